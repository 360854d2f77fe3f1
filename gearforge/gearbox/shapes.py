"""The plain shapes that a gearbox is drawn with, and the directions in which its pieces go."""

from collections.abc import Sequence
from itertools import pairwise
from math import cos, pi, sin
from typing import NamedTuple

import numpy as np

from gearforge.core.arrays import Array
from gearforge.core.poses import Pose, move, transformed, turn
from gearforge.parts.bore import hexagon, rectangle
from gearforge.parts.shapes import Common, Fused, Point, Prism, Revolved, Stack, Tool

FLIP = turn(pi, 0)
"""Turns a frame over about its X axis."""
FAR = 5000.0
"""Millimetres beyond any housing."""
ROOF = 0.9
"""The rise of a roof for each millimetre that it closes: 48° from the vertical, which prints without support."""


class Tube(NamedTuple):
    """A stretch along an axis, out to a radius."""

    radius: float
    low: float
    high: float


def turned(side: Sequence[Point]) -> Revolved:
    """The solid between the axis and a line of (radius, z)."""
    corners = [(0.0, side[0][1]), *side, (0.0, side[-1][1])]
    return Revolved([corner for corner, after in pairwise([*corners, corners[0]]) if corner != after])


def cylinder(radius: float, low: float, high: float) -> Revolved:
    return turned([(radius, low), (radius, high)])


def sleeve(inner: float, outer: float, low: float, high: float) -> Revolved:
    return Revolved([(inner, low), (outer, low), (outer, high), (inner, high)])


def stepped(tubes: Sequence[Tube]) -> Revolved:
    """Tubes on one axis as one solid. They must leave no gap."""
    levels = sorted({round(z, 6) for tube in tubes for z in (tube.low, tube.high)})
    side: list[Point] = []
    for low, high in pairwise(levels):
        radius = max(tube.radius for tube in tubes if tube.low < (low + high) / 2 < tube.high)
        side = (
            [*side[:-1], (radius, high)] if side and side[-1][0] == radius else [*side, (radius, low), (radius, high)]
        )
    return turned(side)


def block(corners: Sequence[Point], low: float, high: float) -> Prism:
    return Prism([(corner,) for corner in corners], low, high)


def box(x: Point, y: Point, z: Point) -> Prism:
    """Between two values along each axis."""
    return block(rectangle(*x, *y), *z)


def hexagonal(flats: float, low: float, high: float) -> Prism:
    """With its flats across X."""
    return block(hexagon(flats / 2), low, high)


def rounded_box(x: Point, y: Point, z: Point, radius: float) -> Prism:
    """A box whose edges along Z are rounded."""
    centres = rectangle(x[0] + radius, x[1] - radius, y[0] + radius, y[1] - radius)
    sides: list[tuple[Point] | tuple[Point, Point]] = []
    for quarter, (u, v) in enumerate(centres, 2):
        angles = [(quarter + share) * pi / 2 for share in (0, 0.5, 1)]
        start, middle, end = ((u + radius * cos(angle), v + radius * sin(angle)) for angle in angles)
        sides += [(start, middle), (end,)]
    return Prism(sides, *z)


def on_circle(radius: float, count: int, start: float = 0.0) -> list[Pose]:
    """Evenly spaced frames, each with its X pointing outward."""
    return [turn(start + 2 * pi * number / count) @ move(radius) for number in range(count)]


def along(pose: Pose, sign: float = 1.0) -> Array:
    """The direction of a frame's Z axis, or the opposite one."""
    return sign * pose[:3, 2]


def corners_of(tool: Tool) -> Array:
    """Points (n, 3) that reach as far as a shape does, to a thousandth of its radius."""
    if isinstance(tool, Fused):
        return np.vstack([corners_of(shape) for shape in tool.shapes])
    if isinstance(tool, Common):
        return corners_of(tool.first)
    if isinstance(tool, Prism):
        points = [(x, y, z) for side in tool.sides for x, y in side for z in (tool.low, tool.high)]
    elif isinstance(tool, Stack):
        points = [(x, y, z) for z, corners in tool.levels for x, y in corners]
    else:
        angles = np.linspace(0, 2 * pi, 72, endpoint=False)
        points = [(radius * cos(angle), radius * sin(angle), z) for radius, z in tool.outline for angle in angles]
    return transformed(np.array(points), tool.pose)
