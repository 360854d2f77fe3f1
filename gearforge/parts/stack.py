"""The turned blank of external gears on a parallel axis: one row of teeth, or several on top of each other."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, radians
from typing import NamedTuple

from gearforge.core.errors import Change
from gearforge.core.faults import Phrase, phrase
from gearforge.parts.blank import MARGIN, Blank, Hub, Row, Web, seats
from gearforge.parts.context import BodyContext
from gearforge.parts.flange import Flange, flange_of
from gearforge.parts.label import CLEAR_OF_ROOTS
from gearforge.parts.on_shaft import Form
from gearforge.parts.shapes import Point
from gearforge.teeth.gear import Gear

_CONE_SHARE = 0.75  # of a wide hub's length that its 45° cone may take
_SAFE_HELIX = 45.0  # degrees at which teeth print without support


class Tier(NamedTuple):
    """One row of teeth in a stack."""

    context: BodyContext
    groove: float = 0.0
    run_out: float = 0.0  # by which its teeth are lengthened down to the shoulder, for their mate to clear that


def _seat_radius(gear: Gear) -> float:
    return gear.radius(-gear.dedendum) - MARGIN * gear.module


def _footing(gear: Gear) -> float:
    """The radius of the shoulder that teeth take when they stand on it."""
    return gear.radius(gear.addendum) + MARGIN * gear.module


def stands_on(upper: Gear, lower: Gear) -> bool:
    """Whether one gear's teeth fit on the top face of another, inside its roots."""
    return _footing(upper) + MARGIN * upper.module <= _seat_radius(lower)


def teeth_overhangs(gear: Gear, groove: float) -> list[Phrase]:
    """What to do where cylindrical teeth themselves need support."""
    found = [phrase("overhang-groove")] if groove else []
    if gear.helix_angle > radians(_SAFE_HELIX) + 1e-9:
        found.append(phrase("overhang-helix", helix_angle=_SAFE_HELIX))
    return found


@dataclass(frozen=True)
class Stack(Form):
    """The rows from the bed up, with the hub on top.

    What is wider than the roots below it, a hub or further teeth, grows out of the core on a 45° cone, so that it
    prints without support and clears the mate. Where a hub is too short for that, its cone is flatter.
    """

    tiers: Sequence[Tier]

    @property
    def contexts(self) -> list[BodyContext]:
        return [tier.context for tier in self.tiers]

    @cached_property
    def flange(self) -> Flange | None:
        return flange_of(self.contexts[0], _footing(self.contexts[0].gear))

    def core(self, context: BodyContext) -> float:
        return _seat_radius(context.gear)

    def usual_hub_length(self, diameter: float, for_screws: float) -> float:
        cone = max(diameter / 2 - _seat_radius(self.contexts[-1].gear), 0.0)
        return float(ceil(max(diameter / 3, cone + for_screws, cone / _CONE_SHARE + 0.01)))

    def thicker(self, blank: Blank, lacking: float) -> Change:
        context = self.contexts[-1]
        return context.change(width=float(ceil(context.gear.width + lacking + 1)))

    def _top_radius(self, hub: Point | None) -> float:
        """A hub that is about as wide as the top seat runs straight on from it."""
        gear = self.contexts[-1].gear
        seat, margin = _seat_radius(gear), MARGIN * gear.module
        return hub[0] if hub and seat - margin < hub[0] <= seat + margin / 2 else seat

    def _shoulder(self, number: int, z: float, chamfer: float) -> list[Point]:
        """The outline of what a row stands on, from the height `z` up, unless that is the bed or the row below."""
        gear = self.contexts[number].gear
        if not number and self.flange:
            edge = self.flange.radius
            foot = [(edge - chamfer, 0.0), (edge, chamfer)] if chamfer else [(edge, 0.0)]
            return [*foot, (edge, self.flange.thickness)]
        if not number or stands_on(gear, below := self.contexts[number - 1].gear):
            return []
        edge, lip = _footing(gear) + MARGIN * gear.module, 2 * MARGIN * gear.module
        rise = max(edge - _seat_radius(below), lip)
        return [(edge, z + rise), (edge, z + rise + lip)]

    def blank(self, hub: Point | None, reach: float, chamfer: float) -> Blank:
        outline, true_outline, rows, z = [(0.0, 0.0)], [(0.0, 0.0)], list[Row](), 0.0
        for number, (context, groove, run_out) in enumerate(self.tiers):
            gear, seat = context.gear, _seat_radius(context.gear)
            shoulder, is_on_bed = self._shoulder(number, z, chamfer), not (number or self.flange)
            z = shoulder[-1][1] if shoulder else z
            run_out = run_out if number or is_on_bed else max(run_out, context.run_out)
            top = self._top_radius(hub) if number == len(self.tiers) - 1 else seat
            foot = seat - chamfer if is_on_bed else _footing(gear)
            own = seats((foot, seat, top), z + run_out, gear.width, groove, run_out)
            corners = [point for ends in own for point in ends]
            outline += [*shoulder, *corners]
            true_outline += [*shoulder, corners[0] if is_on_bed else (seat, z), *corners[1:]]
            rows.append(Row(own, (0.0, 0.0, z + run_out + gear.width / 2), is_on_bed=is_on_bed, run_out=run_out))
            z = corners[-1][1]
        above, cylinder = [(0.0, z)], None
        if hub:
            (radius, length), top = hub, self._top_radius(hub)
            step = max(radius - top, 0.0)
            cylinder = Hub(radius, z + (step if step <= _CONE_SHARE * length else length / 2), z + length)
            above = [(radius, cylinder.low)] if radius != top else []
            above += [(radius, cylinder.high), (0.0, cylinder.high)]
        disc = Hub(self.flange.radius, 0.0, self.flange.thickness) if self.flange else None
        bed_radius = disc.radius if disc else _seat_radius(self.contexts[0].gear)
        blank = Blank([*outline, *above], rows, bed_radius, cylinder, None, [*true_outline, *above], disc)
        return replace(blank, web=self._web(blank))

    def _web(self, blank: Blank) -> Web:
        """The web is the lowest row's. All that stands on it counts as its boss."""
        module, (flat, top) = self.contexts[0].gear.module, blank.rows[0].seats[-1][1]
        boss = max(radius for radius, z in blank.outline if z >= top and (radius, z) != (flat, top))
        boss = max(boss, blank.hub.radius if blank.hub else 0.0)
        return Web(0.0, top, flat + MARGIN * module, flat - (CLEAR_OF_ROOTS - MARGIN) * module, boss)

    def overhangs(self, blank: Blank) -> list[Phrase]:
        found = [item for tier in self.tiers for item in teeth_overhangs(tier.context.gear, tier.groove)]
        radius, top = blank.rows[-1].seats[-1][1]
        if blank.hub and (step := blank.hub.radius - radius) > blank.hub.low - top + 1e-6:
            found.append(phrase("overhang-short-hub", hub_length=float(ceil(step / _CONE_SHARE + 1e-6))))
        return found
