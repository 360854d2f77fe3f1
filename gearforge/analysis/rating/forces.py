"""The forces of a mesh on its two gears, in N."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import cos, sin, tan

import numpy as np

from gearforge.core.faults import Fault, fault
from gearforge.formulas.crossed import lengthwise_sliding, tooth_forces
from gearforge.formulas.forces import normal_force, parting_force
from gearforge.teeth.crossed import Crossing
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
    tangential: tuple[float, ...]
    normal: float  # square to the flanks, so without the friction along them; of a herringbone, on both halves together


def _on(gear: Gear, side: int, parting: float, tangential: float) -> tuple[float, float]:
    along = 0.0 if gear.trace.kinks else tangential * tan(gear.helix_angle)  # a herringbone's halves cancel
    return gear.bearing_forces(parting, along * gear.hand if side == DRIVE else -along * gear.hand)


def lengthwise_friction(pair: Pair, friction: float) -> float:
    """The part of μ that acts along the teeth: all of it where they slide faster that way than up their profiles."""
    assert pair.second.crossing
    (first, second), contact = pair.second.crossing.helix_angles, active(pair, DRIVE)
    upward = cos(second) * float(contact.sliding_speed(np.array([contact.start, contact.end])).max())
    return friction * min(float(lengthwise_sliding(first, second)) / max(upward, 1e-9), 1.0)


def _on_crossed_axes(pair: Pair, crossing: Crossing, tangential: float, side: int, friction: float) -> Forces:
    """Friction turns the forces, as the teeth slide along each other. `tangential` is the second gear's without it."""
    (first, second), angle = crossing.helix_angles, crossing.pressure_angles[side]
    shares = tooth_forces(first, angle, friction), tooth_forces(second, angle, -friction)
    normal = tangential * cos(first) / cos(second) / max(float(shares[0][0]), 1e-6)
    sense = (1 if side == DRIVE else -1) * (1 if crossing.twist >= 0 else -1)
    found = [
        gear.bearing_forces(normal * sin(angle), sense * normal * float(along))
        for gear, (_, along) in zip(pair.gears, shares, strict=True)
    ]
    radial, axial = zip(*found, strict=True)
    return Forces(radial, axial, tuple(normal * max(float(around), 0.0) for around, _ in shares), normal)


def forces(pair: Pair, tangential: float, side: int = DRIVE, friction: float = 0.0) -> Forces:
    """The forces when `side` carries. Where the pressure angle changes along the path, its largest value is taken."""
    if crossing := pair.second.crossing:
        return _on_crossed_axes(pair, crossing, tangential, side, lengthwise_friction(pair, friction))
    angle = float(pair.working_path(side).angle(0.0))
    if not pair.first.is_involute:
        contact = active(pair, side)
        angle = float(contact.path.angle(np.linspace(contact.start, contact.end, 21)).max())
    parting = float(parting_force(tangential, angle, pair.centre_distance_ratio))
    radial, axial = zip(*(_on(gear, side, parting, tangential) for gear in pair.gears), strict=True)
    normal = float(normal_force(tangential, angle, pair.centre_distance_ratio, pair.first.helix_angle))
    return Forces(radial, axial, (tangential, tangential), normal)


def pinion_of(pair: Pair) -> int:
    """Which of the two has fewer teeth."""
    return int(pair.second.teeth < pair.first.teeth)


def better_side(pair: Pair) -> int:
    """The flank that should carry: an asymmetric tooth's drive flank, or the one that pushes a bevel pinion out."""
    pinion = pair.gears[pinion_of(pair)]
    is_spiral = pinion.pitch_angle and pinion.helix_angle and not pinion.trace.kinks
    has_choice = COAST not in pinion.sides or pair.second.crossing
    return COAST if is_spiral and has_choice and pinion.hand > 0 else DRIVE


def pulled_in(pair: Pair, tangential: float, friction: float) -> Iterator[Fault]:
    """A fault for each direction in which the axial force draws a bevel pinion toward the apex."""
    member = pinion_of(pair)
    # a hypoid's steep spiral always pulls it in one way, which its instructions allow for
    for side in (better_side(pair),) if pair.second.crossing else SIDES:
        if (axial := forces(pair, tangential, side, friction).axial[member]) < 0:
            yield fault(
                "pulled-in", driver=pair.first.role, way=ROTATIONS[side], force=-axial, role=pair.gears[member].role
            )
