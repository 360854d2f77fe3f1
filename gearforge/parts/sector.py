"""A sector gear's body: what lies behind its teeth stays, with a boss round the axis, and the rest is cut away."""

from cmath import rect
from dataclasses import dataclass, replace
from math import acos, pi

import numpy as np

from gearforge.parts.blank import Blank
from gearforge.parts.context import BodyContext
from gearforge.parts.label import Sector
from gearforge.parts.shapes import BEYOND, Point, Prism

_FOR_A_LABEL = 0.8  # of the arc: a straight letter's corners stand out of its own share


def _point(radius: float, angle: float) -> Point:
    point = rect(radius, angle)
    return point.real, point.imag


@dataclass(frozen=True)
class Arc:
    """The angles in the part's file between which it is whole, the lesser first."""

    start: float
    end: float

    @property
    def span(self) -> float:
        return self.end - self.start

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    def field(self, band: Sector) -> Sector:
        """What is left of a band for a label."""
        return replace(band, middle=self.middle, span=_FOR_A_LABEL * self.span)

    def cut(self, blank: Blank, boss: float, knee: float = 0.0) -> Prism:
        """The tool that takes the rest away, down to the radius `boss`.

        Its sides are radial outside the radius `knee`. From there they run along tangents to the boss, since a wedge
        would carry the whole torque on its narrow end.
        """
        far, (first, last) = max(radius for radius, _ in blank.outline) + BEYOND, (self.end, self.start + 2 * pi)
        knees = [[(_point(knee, angle),)] if knee > boss else [] for angle in (first, last)]
        more = min(acos(boss / knee), (last - first) / 3) if knee > boss else 0.0
        sides: list[tuple[Point] | tuple[Point, Point]] = [
            (_point(boss, first + more),),
            *knees[0],
            (_point(far, first), _point(far, self.middle + pi)),
            (_point(far, last),),
            *knees[1],
            (_point(boss, last - more), _point(boss, self.middle + pi)),
        ]
        return Prism(sides, -BEYOND, blank.height + BEYOND)

    def plan_view(self, inner: float, outer: float, has_boss: bool) -> list[Point]:
        """Points round all of a part that lies between these radii."""
        angles = np.linspace(self.start, self.end, 91)
        inside = np.linspace(0, 2 * pi, 73) if has_boss else angles
        return [*(_point(outer, angle) for angle in angles), *(_point(inner, angle) for angle in inside)]


def arc_of(context: BodyContext) -> Arc | None:
    """The arc of a gear that is a sector."""
    if not context.gear.sector_teeth:
        return None
    wrap = context.gear.wrap((0.0, 0.0, 0.0))
    return Arc(*sorted(t * wrap.rate for t in wrap.ends))
