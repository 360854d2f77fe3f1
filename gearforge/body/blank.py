"""The turned blank of a gear on a parallel axis, and the bar behind a rack."""

from dataclasses import dataclass
from itertools import pairwise
from math import hypot, inf

from gearforge.body.shapes import Engraving, Point
from gearforge.geometry.gear import Gear

MARGIN = 0.1
"""Modules of plain face between the roots and the core. It keeps every cut away from the teeth."""
CONE_SHARE = 0.75
"""How much of a wide hub's length its 45° cone may take."""


@dataclass(frozen=True)
class Hub:
    """A cylinder about the axis, between two heights in the part's file."""

    radius: float
    low: float
    high: float


@dataclass(frozen=True)
class Blank:
    """A gear without its teeth and its holes, in the frame of the part's file.

    Each row of teeth sits on one side of the core's outline, its seat. The row's two end faces reach down to the
    seat's ends, and the seat itself vanishes inside the gear.
    """

    outline: list[Point]  # closed, as (radius, z); on a rack (y, z)
    seats: list[tuple[Point, Point]]  # for each row: the end at the bed or the heel, then the other
    origin: tuple[float, float, float]  # where the gear's own origin lies
    face: tuple[float, float]  # the z of the two flat faces between the hub and the teeth
    hub: Hub | None = None  # its cylindrical part
    heel_lean: float = 0.0
    bed_radius: float = 0.0  # the outside of the face that stands on the bed, before the chamfer
    engraving: Engraving | None = None

    @property
    def height(self) -> float:
        """Of the core."""
        return max(z for _, z in self.outline)

    @property
    def seat_radii(self) -> tuple[float, float]:
        """The least and the greatest radius of the seats. Cuts must stay outside this range."""
        radii = [radius for seat in self.seats for radius, _ in seat]
        return min(radii), max(radii)

    def depth(self, radius: float, z: float, open_end: float) -> float:
        """How far inside the outline a point lies, negative outside. The face at z = `open_end` does not count."""
        nearest, inside = inf, False
        for (r1, z1), (r2, z2) in pairwise([*self.outline, self.outline[0]]):
            if (z1 > z) != (z2 > z) and radius < r1 + (z - z1) * (r2 - r1) / (z2 - z1):
                inside = not inside
            if (r1 or r2) and not z1 == z2 == open_end:
                along = ((radius - r1) * (r2 - r1) + (z - z1) * (z2 - z1)) / ((r2 - r1) ** 2 + (z2 - z1) ** 2)
                along = min(max(along, 0.0), 1.0)
                nearest = min(nearest, hypot(r1 + along * (r2 - r1) - radius, z1 + along * (z2 - z1) - z))
        return nearest if inside else -nearest


def _seats(first: float, other: float, last: float, width: float, groove: float) -> list[tuple[Point, Point]]:
    if not groove:
        return [((first, 0.0), (last, width))]
    return [((first, 0.0), (other, (width - groove) / 2)), ((other, (width + groove) / 2), (last, width))]


def disc(gear: Gear, hub: Point | None, chamfer: float, groove: float) -> Blank:
    """An external gear's blank. `hub` is (radius, length); it stands on top.

    A hub that is wider than the root circle grows out of the core on a 45° cone, so that it prints without support
    and clears the mate. Where it is too short for that, the cone is flatter.
    """
    margin, width = MARGIN * gear.module, gear.width
    seat = top = gear.radius(-gear.dedendum) - margin
    above: list[Point] = [(0.0, width)]
    cylinder = None
    if hub:
        radius, length = hub
        top = radius if seat - margin < radius <= seat + margin / 2 else seat
        step = max(radius - top, 0.0)
        cylinder = Hub(radius, width + (step if step <= CONE_SHARE * length else length / 2), width + length)
        above = [(radius, cylinder.low)] * (radius != top) + [(radius, cylinder.high), (0.0, cylinder.high)]
    seats = _seats(seat - chamfer, seat, top, width, groove)
    outline = [(0.0, 0.0), *(point for ends in seats for point in ends), *above]
    return Blank(outline, seats, (0.0, 0.0, width / 2), (0.0, width), cylinder, bed_radius=seat)


def rim(gear: Gear, thickness: float, chamfer: float, groove: float) -> Blank:
    """A ring's blank, `thickness` behind its roots."""
    root, width = gear.radius(-gear.dedendum), gear.width
    seat, outside = root + MARGIN * gear.module, root + thickness
    seats = _seats(seat + chamfer, seat, seat, width, groove)
    foot = [(outside, chamfer), (outside - chamfer, 0.0)] if chamfer else [(outside, 0.0)]
    outline = [*(point for ends in seats for point in ends), (outside, width), *foot]
    return Blank(outline, seats, (0.0, 0.0, width / 2), (0.0, width), bed_radius=outside)


def bar(gear: Gear, thickness: float, chamfer: float, groove: float) -> Blank:
    """A rack's bar, with its back on y = 0. At mid-face it runs from x = 0 for a whole number of pitches."""
    seat, width = thickness - MARGIN * gear.module, gear.width
    seats = _seats(seat - chamfer, seat, seat, width, groove)
    outline = [(0.0, 0.0), *(point for ends in seats for point in ends), (0.0, width)]
    origin = ((gear.teeth - 0.5) * gear.pitch, thickness + gear.dedendum, width / 2)
    return Blank(outline, seats, origin, (0.0, width), bed_radius=seat)
