"""The three ways in which internal teeth interfere, and how much shorter the tips must be to cure each."""

from math import acos

from gearforge.core.roots import last_good
from gearforge.teeth.gear import Gear
from gearforge.teeth.generation import fillet
from gearforge.teeth.pair import Pair
from gearforge.teeth.path_of_contact import lowest_contact

BASE_MARGIN = 0.02  # modules between a tip and the base circle, where the involute has no curvature left to model


def inside_base_circle(gear: Gear) -> float:
    """How far an internal gear's tips reach inside the base circle, where there is no involute."""
    if gear.curvature >= 0 or not gear.is_involute:
        return 0.0
    base = min(float(path.point(path.regular(gear.curvature)[1], gear.curvature)[1]) for path in gear.paths)
    return max(0.0, *(gear.at(w).addendum - base + BASE_MARGIN * gear.unit for w in gear.places))


def into_fillet(pair: Pair) -> float:
    """How far the internal gear's tips reach below the start of the pinion's flank."""
    pinion, ring = pair.gears
    excess = 0.0
    for w in {*pinion.places, *ring.places}:
        for side in pinion.sides:
            start = fillet(pinion, side, w).flank_start
            if lowest_contact(pair, side, w)[0] < start:
                allowed = ring.paths[side].point(sum(pair.pitch_points(side)) - start, ring.curvature)[1]
                excess = max(excess, ring.at(w).addendum - float(allowed))
    return excess


def _tip_margin(pair: Pair, side: int) -> float:
    """The arc by which the ring's tip has passed when the pinion's tip corner crosses the ring's tip circle."""
    pinion_tip, ring_tip = (abs(1 / gear.curvature + gear.addendum) for gear in pair.gears)
    distance = abs(1 / pair.first.curvature + 1 / pair.second.curvature) * pair.centre_distance_ratio
    at_pinion = (ring_tip**2 - pinion_tip**2 - distance**2) / (2 * distance * pinion_tip)
    at_ring = (ring_tip**2 - pinion_tip**2 + distance**2) / (2 * distance * ring_tip)
    if at_pinion >= 1 or at_pinion <= -1:  # the tip circles do not cross
        return at_pinion
    lag = 0.0  # each tip corner trails the point where its flank crosses the working pitch circle
    for gear, pitch_point in zip(pair.gears, pair.pitch_points(side), strict=True):
        path = gear.paths[side]
        tip = path.reach(gear.addendum, gear.curvature)
        lag += float(path.point(pitch_point, gear.curvature)[0] - path.point(tip, gear.curvature)[0])
    return acos(at_pinion) / pair.first.curvature + acos(min(at_ring, 1)) / pair.second.curvature + lag


def tips_foul(pair: Pair) -> bool:
    """Whether the tips hit each other as they leave the mesh."""
    if pair.second.curvature > -0.1 * pair.first.curvature:  # a ring ten times the pinion is as safe as a rack
        return False
    return any(_tip_margin(pair.at(w), side) < 0 for w in pair.first.places for side in pair.first.sides)


def fouling_cure(pair: Pair) -> float:
    """How much to take off both gears' tips so that they pass, with 0.02 modules to spare; 0 if they do."""
    if not tips_foul(pair):
        return 0.0

    def passes(amount: float) -> bool:
        return not tips_foul(pair.second.shortened(amount).driven_by(pair.first.shortened(amount)))

    return last_good(passes, (pair.first.addendum + pair.second.addendum) / 2, 0.0) + 0.02 * pair.first.unit
