"""The forces of a mesh on its two gears, in N."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import tan

import numpy as np

from gearforge.core.faults import Fault, fault
from gearforge.formulas.forces import parting_force
from gearforge.teeth.gear import COAST, DRIVE, SIDES, Gear
from gearforge.teeth.pair import Pair
from gearforge.teeth.path_of_contact import active

ROTATIONS = {DRIVE: "anticlockwise", COAST: "clockwise"}
"""How an external gear turns, seen from its +Z, when it drives with each flank."""


@dataclass(frozen=True)
class Forces:
    """Radial forces part the gears. On a bevel gear they count toward its axis, and axial ones away from the apex."""

    radial: tuple[float, ...]
    axial: tuple[float, ...]


def _on(gear: Gear, side: int, parting: float, tangential: float) -> tuple[float, float]:
    along = 0.0 if gear.trace.kinks else tangential * tan(gear.helix_angle)  # a herringbone's halves cancel
    return gear.bearing_forces(parting, along * gear.hand if side == DRIVE else -along * gear.hand)


def forces(pair: Pair, tangential: float, side: int = DRIVE) -> Forces:
    """The forces when `side` carries. Where the pressure angle changes along the path, its largest value is taken."""
    angle = float(pair.working_path(side).angle(0.0))
    if not pair.first.is_involute:
        contact = active(pair, side)
        angle = float(contact.path.angle(np.linspace(contact.start, contact.end, 21)).max())
    parting = float(parting_force(tangential, angle, pair.centre_distance_ratio))
    radial, axial = zip(*(_on(gear, side, parting, tangential) for gear in pair.gears), strict=True)
    return Forces(radial, axial)


def pinion_of(pair: Pair) -> int:
    """Which of the two has fewer teeth."""
    return int(pair.second.teeth < pair.first.teeth)


def better_side(pair: Pair) -> int:
    """The flank that should carry: an asymmetric tooth's drive flank, or the one that pushes a bevel pinion out."""
    pinion = pair.gears[pinion_of(pair)]
    is_free = pinion.pitch_angle and pinion.helix_angle and not pinion.trace.kinks and COAST not in pinion.sides
    return COAST if is_free and pinion.hand > 0 else DRIVE


def pulled_in(pair: Pair, tangential: float) -> Iterator[Fault]:
    """A fault for each direction in which the axial force draws a bevel pinion toward the apex."""
    member = pinion_of(pair)
    for side in SIDES:
        if (axial := forces(pair, tangential, side).axial[member]) < 0:
            yield fault(
                "pulled-in", driver=pair.first.role, way=ROTATIONS[side], force=-axial, role=pair.gears[member].role
            )
