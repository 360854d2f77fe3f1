"""Blanks, and the tools that are cut out of them. Each is drawn about +Z and then moved by its `pose`."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import sqrt

import numpy as np

from gearforge.core.arrays import Array

Point = tuple[float, float]

BEYOND = 1.0
"""By how many mm a tool stands out of the part, so that no two faces coincide."""


@dataclass(frozen=True, eq=False)
class Revolved:
    """A closed outline of (radius, z), turned about the axis. Its seam lies along +X."""

    outline: list[Point]
    pose: Array = field(default_factory=lambda: np.eye(4))


@dataclass(frozen=True, eq=False)
class Stack:
    """Polygons of (x, y) at rising heights, joined by flat faces. Matching sides must be parallel."""

    levels: list[tuple[float, list[Point]]]
    pose: Array = field(default_factory=lambda: np.eye(4))


@dataclass(frozen=True, eq=False)
class Prism:
    """A closed outline of (x, y), drawn up from one height to another.

    Each side is its first corner, followed by a point half way along it if it is an arc.
    """

    sides: list[tuple[Point] | tuple[Point, Point]]
    low: float
    high: float
    pose: Array = field(default_factory=lambda: np.eye(4))


@dataclass(frozen=True, eq=False)
class Common:
    """What two tools share."""

    first: "Tool"
    second: "Tool"


@dataclass(frozen=True, eq=False)
class Fused:
    """Several shapes as one. They must hang together."""

    shapes: Sequence["Tool"]


Tool = Revolved | Stack | Prism | Common | Fused


def moved(tool: Tool, pose: Array) -> Tool:
    """The same shape, carried on by a pose."""
    if isinstance(tool, Common):
        return Common(moved(tool.first, pose), moved(tool.second, pose))
    if isinstance(tool, Fused):
        return Fused([moved(shape, pose) for shape in tool.shapes])
    return replace(tool, pose=pose @ tool.pose)


def teardrop(radius: float, low: float, high: float, pose: Array) -> Prism:
    """A hole that prints lying down: its roof, toward +Y, slopes at 45°."""
    corner = radius / sqrt(2)
    return Prism([((-corner, corner), (0.0, -radius)), ((corner, corner),), ((0.0, 2 * corner),)], low, high, pose)


@dataclass(frozen=True, eq=False)
class Engraving:
    """Letters sunk into a flat face that looks up. Each has a 4×4 pose, for its strokes scaled by `pen`."""

    letters: list[tuple[str, Array]]
    pen: float  # the width of a stroke
    z: float
    depth: float
