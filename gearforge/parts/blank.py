"""A gear without its teeth and its holes."""

from dataclasses import dataclass, field
from itertools import pairwise
from math import hypot, inf

from gearforge.parts.shapes import Point
from gearforge.teeth.wrap import Origin

MARGIN = 0.1
"""Modules of plain face between the roots and the core. It keeps every cut away from the teeth."""

Seat = tuple[Point, Point]
"""The side of a blank's outline that a row of teeth covers: its end at the bed or the heel, and then the other.

The row's two end faces reach to the seat's ends, and the seat itself vanishes inside the gear. Where the teeth stand
on a shoulder, the seat's first end lies on that shoulder, outside their tips.
"""


@dataclass(frozen=True)
class Hub:
    """A cylinder about the axis, between two heights in the part's file."""

    radius: float
    low: float
    high: float

    @property
    def is_on_bed(self) -> bool:
        return self.low == 0


@dataclass(frozen=True)
class Row:
    """The place on a blank of one toothing."""

    seats: list[Seat]  # two if a groove parts the teeth
    origin: Origin  # where the gear's own origin lies
    is_on_bed: bool = True  # so that its teeth take the foot chamfer
    heel_lean: float = 0.0
    run_out: float = 0.0


@dataclass(frozen=True)
class Web:
    """The room between the two flat faces of an external gear, for bolts, openings and a label."""

    back: float  # z
    top: float
    roots: float  # the radius out to which holes may go
    clear: float  # and a label
    boss: float = 0.0  # the radius of the hub, or of further teeth, that stand on either face
    boss_on_top: bool = True


@dataclass(frozen=True)
class Blank:
    """In the frame of the part's file."""

    outline: list[Point]  # closed, as (radius, z); on a rack (y, z)
    rows: list[Row]
    bed_radius: float  # the outside of the face that stands on the bed, before the chamfer
    hub: Hub | None = None  # its cylindrical part
    web: Web | None = None
    true_outline: list[Point] = field(default_factory=list)  # where a seat cuts across the teeth that stand on it
    flange: Hub | None = None

    @property
    def section(self) -> list[Point]:
        """The outline of the material."""
        return self.true_outline or self.outline

    @property
    def height(self) -> float:
        return max(z for _, z in self.outline)

    @property
    def axis_height(self) -> float:
        """Its height on the axis. A bevel gear's toe is hollow."""
        return max(z for radius, z in self.outline if not radius)

    def narrowest_above(self, low: float) -> float:
        """Its least outside radius from this height up to `axis_height`."""
        radii = []
        for (r1, z1), (r2, z2) in pairwise(self.section):
            ends = [z for z in (max(min(z1, z2), low), min(max(z1, z2), self.axis_height)) if r1 and r2 and z1 != z2]
            radii += [r1 + (r2 - r1) * (z - z1) / (z2 - z1) for z in ends if ends[0] <= ends[1]]
        return min(radii, default=inf)

    @property
    def least_seat(self) -> float:
        """The least radius of the seats. A bore must stay within it."""
        return min(radius for row in self.rows for seat in row.seats for radius, _ in seat)

    def depth(self, radius: float, z: float, open_end: float) -> float:
        """How far inside the material a point lies, negative outside. The face at z = `open_end` does not count."""
        nearest, inside = inf, False
        for (r1, z1), (r2, z2) in pairwise([*self.section, self.section[0]]):
            if (z1 > z) != (z2 > z) and radius < r1 + (z - z1) * (r2 - r1) / (z2 - z1):
                inside = not inside
            if (r1 or r2) and not z1 == z2 == open_end:
                along = ((radius - r1) * (r2 - r1) + (z - z1) * (z2 - z1)) / ((r2 - r1) ** 2 + (z2 - z1) ** 2)
                along = min(max(along, 0.0), 1.0)
                nearest = min(nearest, hypot(r1 + along * (r2 - r1) - radius, z1 + along * (z2 - z1) - z))
        return nearest if inside else -nearest


def seats(
    radii: tuple[float, float, float], low: float, width: float, groove: float, run_out: float = 0.0
) -> list[Seat]:
    """The seats of straight-sided teeth from the height `low` up. `radii` are at the bottom, groove and top."""
    first, middle, last = radii
    bottom, top = (first, low - run_out), (last, low + width)
    if not groove:
        return [(bottom, top)]
    return [(bottom, (middle, low + (width - groove) / 2)), ((middle, low + (width + groove) / 2), top)]
