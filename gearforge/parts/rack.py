"""The body of a rack: a bar behind the roots, with holes for screws, in one piece or in several that join.

The back lies on y = 0. At mid-face the bar runs from x = 0 for a whole number of pitches. A joint is the corners of
one end, from the teeth toward the back, each as (how far along +X it lies from that end, y).
"""

from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, floor, pi

import numpy as np

from gearforge.core.errors import Change
from gearforge.core.faults import Fault, phrase
from gearforge.core.poses import move, turn
from gearforge.core.rounding import round_up
from gearforge.design.alternatives import resized
from gearforge.design.gearing import MIN_TEETH
from gearforge.parts.blank import MARGIN, Blank, Row, seats
from gearforge.parts.bolts import Bolts, bolts_of
from gearforge.parts.context import BodyContext
from gearforge.parts.label import EDGE, Field, Strip
from gearforge.parts.part import CHAMFERS_IN_A_WALL, Body, BodyDraft
from gearforge.parts.rimmed import USUAL_RIM, check_rim, label_breadth, rim_label
from gearforge.parts.shapes import Engraving, Point, Prism, Revolved, Tool
from gearforge.parts.stack import teeth_overhangs
from gearforge.teeth.gear import Gear

# In mm:
_USUAL_SPACING = 60.0  # of the screws
_USUAL_JOINED_RIM = 8.0
_BED_MARGIN = 5.0  # at each end of a piece, for a skirt
_THINNEST_CHEEK = 0.4  # beside a socket
# Shares of the bar's thickness: half the breadth of a joint's neck and of its head, and where each of them ends.
_NECK, _HEAD, _NECK_END, _HEAD_END = 0.14, 0.26, 0.25, 0.5


def _rim_of(thickness: float) -> Change:
    return {"rim": round_up(thickness, 2)}


def _leans(gear: Gear) -> tuple[float, float]:
    """How far along +X its ends lie from their place at mid-face, at the least and at the most."""
    along = -gear.hand * gear.trace.offset(np.linspace(-0.5, 0.5, 5) * gear.width)
    return float(along.min()), float(along.max())


@dataclass(frozen=True)
class _Bar:
    """One piece of a rack, or all of it."""

    context: BodyContext
    gear: Gear
    thickness: float
    groove: float
    has_tenon: bool = False  # at its far end
    has_socket: bool = False  # at x = 0
    bolts: Bolts | None = None

    @property
    def length(self) -> float:
        return self.gear.teeth * self.gear.pitch

    @property
    def _seat(self) -> float:
        return self.thickness - MARGIN * self.gear.module

    @property
    def _clearance(self) -> float:
        return self.context.allowance / 2

    @property
    def cheek(self) -> float:
        """The wall on each side of a socket."""
        return (0.5 - _HEAD) * self._seat - self._clearance

    @property
    def joint_length(self) -> float:
        return _HEAD_END * self._seat

    def _joint(self, clearance: float) -> list[Point]:
        """A T, which slides in along the teeth. Herringbone teeth cannot slide, and get a plain tongue."""
        size, neck = self._seat, _NECK * self._seat + clearance
        head, shoulder, end = _HEAD * size + clearance, _NECK_END * size - clearance, self.joint_length + clearance
        half = [(0.0, neck), (shoulder, neck), (shoulder, head), (end, head)]
        half = [(0.0, head), (end, head)] if self.gear.trace.kinks else half
        return [(x, size / 2 + y) for x, y in (*half, *((x, -y) for x, y in reversed(half)))]

    @property
    def _free(self) -> tuple[float, float]:
        """The range of x in which the bar is whole from the bed to the top."""
        least, most = _leans(self.gear)
        return most + (self.joint_length + self._clearance if self.has_socket else 0.0), self.length + least

    def hole_places(self, count: int) -> list[float]:
        """Evenly spaced, so that two racks end to end keep the spacing."""
        return [(number + 0.5) * self.length / count for number in range(count)]

    def takes(self, bolts: Bolts) -> bool:
        """Whether so many holes clear each other and the ends."""
        (start, end), places = self._free, self.hole_places(bolts.count)
        to_ends = min(places[0] - start, end - places[-1])
        return to_ends >= bolts.to_edge and places[1] - places[0] >= max(2 * bolts.head, bolts.to_edge + bolts.hole)

    def _holes(self, chamfer: float) -> list[Tool]:
        """They end exactly on both faces, since a rack is put together without booleans."""
        if not (bolts := self.bolts):
            return []
        foot = [(bolts.hole + chamfer, 0.0), (bolts.hole, chamfer)] if chamfer else [(bolts.hole, 0.0)]
        hole = Revolved([(0.0, 0.0), *foot, (bolts.hole, self.gear.width), (0.0, self.gear.width)])
        return [replace(hole, pose=move(x, self._hole_line(bolts))) for x in self.hole_places(bolts.count)]

    def _hole_line(self, bolts: Bolts) -> float:
        return round((bolts.to_edge + self.thickness - bolts.to_roots(self.gear.module)) / 2, 1)

    def _fields(self, thickness: float) -> list[Field]:
        gear, breadth = self.gear, label_breadth(self.gear, thickness)
        middle, length = self.length / 2 - gear.hand * float(gear.trace.offset(gear.width / 2)), self.length - 2 * EDGE
        if self.bolts:
            first, second = self.hole_places(self.bolts.count)[self.bolts.count // 2 - 1 :][:2]
            middle, length = (first + second) / 2, second - first - 2 * (self.bolts.head + EDGE)
        elif self.has_socket:
            length -= 2 * (self.joint_length + self._clearance)
        return [Strip(gear.width, gear.width, middle, EDGE + breadth / 2, length, breadth)]

    @cached_property
    def label(self) -> tuple[Engraving | None, list[Fault]]:
        return rim_label(self.context, self.thickness, self._fields, _rim_of)

    def blank(self, chamfer: float) -> Blank:
        gear, seat = self.gear, self._seat
        own = seats((seat - chamfer, seat, seat), 0.0, gear.width, self.groove)
        outline = [(0.0, 0.0), *(point for ends in own for point in ends), (0.0, gear.width)]
        origin = (gear.teeth - 0.5) * gear.pitch, self.thickness + gear.dedendum, gear.width / 2
        return Blank(outline, [Row(own, origin)], seat)

    def body(self, chamfer: float) -> Body:
        blank, line, bolts = self.blank(chamfer), self.thickness + self.gear.dedendum, self.bolts
        holes = {"bolts": bolts.count, "bolt_size": bolts.size} if bolts else {}
        return Body(
            Prism([(point,) for point in blank.outline], 0.0, self.length, turn(pi / 2) @ turn(pi / 2, 0)),
            self._holes(chamfer),
            self.label[0],
            blank,
            choice=self.context.choice._replace(**holes),  # type: ignore[arg-type]
            fits_bought_parts=bool(bolts),
            defaults=[{"rim": self.thickness, **holes}],
            dimensions={"pitch_line_height": line, "height": line + self.gear.addendum},
            overhangs=teeth_overhangs(self.gear, self.groove),
            faults=self.label[1],
            features={"bolt_spacing": self.length / bolts.count, "bolt_line": self._hole_line(bolts)} if bolts else {},
            joints=(
                self._joint(0.0) if self.has_tenon else (),
                self._joint(self._clearance) if self.has_socket else (),
            ),
        )


def _is_too_long(gear: Gear, room: float | None) -> bool:
    least, most = _leans(gear)
    return bool(room and gear.teeth * gear.pitch + most - least > room)


def _pieces(whole: _Bar, room: float) -> list[_Bar]:
    """The fewest pieces that fit in this length, as equal as they can be."""
    (least, most), gear, context = _leans(whole.gear), whole.gear, whole.context
    longest = floor((room - 2 * _BED_MARGIN - whole.joint_length - most + least) / gear.pitch)
    count = ceil(gear.teeth / max(longest, 1))
    if gear.teeth // count < MIN_TEETH:
        remedies = [resized(context.design, gear.module * max(longest, 1) / (2 * MIN_TEETH)), {"split": None}]
        raise context.refusal("pieces-too-short", remedies, least=MIN_TEETH, room=room)
    if whole.cheek < _THINNEST_CHEEK:
        raise context.refusal(
            "no-room-for-joint", [_rim_of(_USUAL_JOINED_RIM), {"bore_allowance": 0.0}], rim=whole.thickness
        )
    counts = [gear.teeth // count + (1 if number < gear.teeth % count else 0) for number in range(count)]
    gears = [replace(gear, teeth=teeth, whole_teeth=gear.teeth) for teeth in counts]
    return [replace(whole, gear=own, has_tenon=n < count - 1, has_socket=n > 0) for n, own in enumerate(gears)]


def _with_bolts(bars: list[_Bar], bolts: Bolts) -> list[_Bar]:
    """Every piece gets as many."""
    first = bars[0]
    context, least = first.context, bolts.to_edge + bolts.to_roots(first.gear.module) + 0.1
    if first.thickness < least:
        remedies = [_rim_of(least), context.without("bolts", "bolt_size")]
        raise context.refusal("rim-without-room", remedies, rim=first.thickness, size=bolts.size, least=round_up(least))
    wanted = context.choice.bolts or min(max(round(first.length / _USUAL_SPACING), 2), 48)
    fitting = [n for n in range(wanted, 1, -1) if all(bar.takes(replace(bolts, count=n)) for bar in bars)]
    if not fitting or (context.choice.bolts and fitting[0] != wanted):
        remedies = [*(context.change(bolts=count) for count in fitting[:1]), context.without("bolts", "bolt_size")]
        raise context.refusal("too-many-holes", remedies, count=wanted, size=bolts.size, length=bars[-1].length)
    return [replace(bar, bolts=replace(bolts, count=fitting[0])) for bar in bars]


def bar(context: BodyContext, rim: float | None, groove: float, room: float | None) -> BodyDraft:
    """A rack's body, in pieces if it is longer than the `room` on the bed. A default rim holds screws and joints."""
    gear, bolts, is_split = context.gear, bolts_of(context, 2), _is_too_long(context.gear, room)
    design = context.design
    has_holes = bolts or any(design.body(0).hole.values()) or design.body(0).has_bolts
    if design.bore_allowance is not None and not (is_split or has_holes):
        raise context.refusal(
            "idle-option", [{"bore_allowance": None}], option="bore_allowance", gears=phrase("holes-and-joints")
        )
    usual = max(USUAL_RIM * gear.module, _USUAL_JOINED_RIM if is_split else 0.0)
    usual = max(usual, ceil(2 * (bolts.ample + bolts.to_roots(gear.module) + 0.1)) / 2) if bolts else usual
    whole = _Bar(context, gear, rim or usual, groove)
    check_rim(context, whole.thickness, _rim_of(usual))
    bars = _pieces(whole, room) if room and is_split else [whole]
    bars = _with_bolts(bars, bolts) if bolts else bars
    walls = [whole.thickness - MARGIN * gear.module, *([bolts.wall] if bolts else [])]
    thin = context.thin_wall("at-joint", whole.cheek, [_rim_of(usual), _rim_of(1.5 * usual)]) if is_split else []

    def finish(chamfer: float) -> Body:
        pieces = [(own.gear, own.body(chamfer)) for own in bars]
        if not is_split:
            return pieces[0][1]
        first, faults = pieces[0][1], [*pieces[-1][1].faults, *thin]
        return replace(first, blank=whole.blank(chamfer), faults=faults, fits_bought_parts=True, pieces=pieces)

    return BodyDraft(whole.blank(0.0), min([*walls, whole.cheek] if is_split else walls) / CHAMFERS_IN_A_WALL, finish)
