"""The forces of a mesh on its two gears, in N."""

from dataclasses import dataclass
from math import cos, sin, tan

import numpy as np

from gearforge.geometry.contact import active
from gearforge.geometry.gear import COAST, DRIVE, Gear
from gearforge.geometry.pair import Pair

ROTATIONS = {DRIVE: "anticlockwise", COAST: "clockwise"}
"""How an external gear turns, seen from its +Z, when it drives with each flank."""


@dataclass(frozen=True)
class Forces:
    """Radial forces part the gears. On a bevel gear they count toward its axis, and axial ones away from the apex."""

    radial: tuple[float, ...]
    axial: tuple[float, ...]


def mean_diameter(gear: Gear) -> float:
    """Of the pitch circle at mid-face: d_m = d − b·sin δ."""
    return 2 * gear.pitch_radius * float(gear.scale(gear.width / 2))


def _on(gear: Gear, side: int, parting: float, tangential: float) -> tuple[float, float]:
    along = 0.0 if gear.trace.kinks else tangential * tan(gear.helix_angle)  # a herringbone's halves cancel
    if not gear.cone:
        return parting, along
    along *= gear.hand if side == DRIVE else -gear.hand  # toward the apex
    sine, cosine = sin(gear.cone.pitch_angle), cos(gear.cone.pitch_angle)
    return round(parting * cosine + along * sine, 12) + 0.0, round(parting * sine - along * cosine, 12) + 0.0


def forces(pair: Pair, tangential: float, side: int = DRIVE) -> Forces:
    """F_r = F_p·cos δ ± F_t·tan β·sin δ and F_a = F_p·sin δ ∓ F_t·tan β·cos δ, when `side` carries.

    F_t acts on the reference circle. The force that parts the gears is F_p = F_t·sin α_w/cos α_t, which is
    F_t·tan α_t only at the standard centre distance. Where the pressure angle changes along the path, its largest
    value is taken.
    """
    angle = float(pair.working_path(side).angle(0.0))
    if not pair.first.is_involute:
        contact = active(pair, side)
        angle = float(contact.path.angle(np.linspace(contact.start, contact.end, 21)).max())
    parting = tangential / pair.spread * tan(angle)
    radial, axial = zip(*(_on(gear, side, parting, tangential) for gear in pair.gears), strict=True)
    return Forces(radial, axial)


def pinion_of(pair: Pair) -> int:
    """Which of the two has fewer teeth."""
    return int(pair.second.teeth < pair.first.teeth)


def better_side(pair: Pair) -> int:
    """The flank that should carry: an asymmetric tooth's drive flank, or the one that pushes a bevel pinion out."""
    pinion = pair.gears[pinion_of(pair)]
    is_free = pinion.cone and pinion.helix_angle and not pinion.trace.kinks and COAST not in pinion.sides
    return COAST if is_free and pinion.hand > 0 else DRIVE
