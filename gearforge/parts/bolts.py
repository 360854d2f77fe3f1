"""A circle of bolt holes, in a gear's web or a ring's rim."""

from dataclasses import dataclass, replace
from math import asin, ceil, floor, pi, sin
from typing import Any

from gearforge.core.errors import Change
from gearforge.core.poses import move, turn
from gearforge.design.body import BOLT_OPTIONS
from gearforge.design.hardware import SCREWS
from gearforge.parts.bore import round_hole
from gearforge.parts.context import BodyContext
from gearforge.parts.label import EDGE, Sector
from gearforge.parts.shapes import Tool

_LEAST_WALL, _USUAL_WALL = 1.0, 2.0  # mm
_CLEAR_OF_ROOTS = 1.5  # modules


@dataclass(frozen=True)
class Bolts:
    """Evenly spaced holes. None lies on +X, where a keyway or a set screw is."""

    count: int
    size: str
    hole: float  # radius
    wall: float  # the least round each hole
    radius: float = 0.0  # of the circle
    start: float = 0.0  # the arc that they share, where that is not the whole circle
    span: float = 2 * pi

    @property
    def head(self) -> float:
        """The radius that a bolt's head takes on the face."""
        return max(SCREWS[self.size].head / 2, self.hole) + 0.25

    @property
    def to_edge(self) -> float:
        """The least distance from a bolt to another hole or to the outside."""
        return self.hole + self.wall

    @property
    def ample(self) -> float:
        """The distance to the outside, where that is free to choose."""
        return self.hole + max(_USUAL_WALL, self.wall + 0.1)

    def to_roots(self, module: float) -> float:
        """The least distance from a bolt to the roots. Its head must clear the mate's tips too."""
        return max(self.hole + _CLEAR_OF_ROOTS * module, self.to_edge, self.head)

    @property
    def closest(self) -> float:
        """The radius of the smallest circle that holds them all."""
        return max(self.head, self.hole + self.wall / 2) / sin(self.span / 2 / self.count)

    @property
    def resolved(self) -> dict[str, Any]:
        return dict(zip(BOLT_OPTIONS, (2 * self.radius, self.count, self.size), strict=True))

    def tools(self, height: float, chamfer: float) -> list[Tool]:
        hole = round_hole(self.hole, height, chamfer)
        angles = [self.start + (2 * n + 1) * (self.span / 2) / self.count for n in range(self.count)]
        return [replace(hole, pose=turn(angle) @ move(self.radius)) for angle in angles]

    def fields(self, band: Sector) -> list[Sector]:
        """What the bolts' heads leave of a band for a label: inside them, outside them and between two."""
        clear, step = self.head + EDGE, self.span / self.count
        between = step - 2 * asin(min(clear / self.radius, 1.0))
        beside = [replace(band, outer=self.radius - clear), replace(band, inner=self.radius + clear)]
        middle = self.start + step * (round(self.count / 4) if self.span == 2 * pi else self.count // 2)
        return beside + ([replace(band, middle=middle, span=between)] if between > 0 else [])


def bolts_of(context: BodyContext, usual_count: int) -> Bolts | None:
    """The gear's bolts, on the circle that was typed or else on none yet."""
    if not context.choice.has_bolts:
        return None
    size, count = context.choice.bolt_size or "M3", context.choice.bolts or usual_count
    hole = (SCREWS[size].normal_hole + context.allowance) / 2
    return Bolts(count, size, hole, max(_LEAST_WALL, context.sound_wall), (context.choice.bolt_circle or 0.0) / 2)


def least_circle(bolts: Bolts, inner: float) -> float:
    """The diameter, to half a millimetre, of the smallest circle outside this radius."""
    return ceil(4 * max(inner, bolts.closest)) / 2


def placed(context: BodyContext, bolts: Bolts, inner: float, outer: float, more_room: list[Change]) -> Bolts:
    """The bolts on a circle whose radius lies between these two."""
    least, most = least_circle(bolts, inner), floor(4 * outer) / 2
    radius = bolts.radius or least / 2
    if max(inner, bolts.closest) <= radius <= outer:
        return replace(bolts, radius=radius)
    fewer = [context.change(bolts=count) for count in (6, 4, 3) if count < bolts.count and context.choice.bolts]
    remedies = [*more_room, *fewer, context.without(*BOLT_OPTIONS)]
    values = {"count": bolts.count, "size": bolts.size, "bolt_circle": 2 * radius, "least": least, "most": most}
    if least > most:
        raise context.refusal("no-room-for-bolts", remedies, excess=least - 2 * outer, **values)
    remedies.insert(0, context.change(bolt_circle=min(max(2 * radius, least), most)))
    raise context.refusal("bolt-circle-small" if radius < least / 2 else "bolt-circle-large", remedies, **values)
