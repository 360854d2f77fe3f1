"""The tools that are cut out of a blank. Each is drawn about +Z and then moved by its `pose`."""

from dataclasses import dataclass, field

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


Tool = Revolved | Stack | Prism | Common


@dataclass(frozen=True, eq=False)
class Engraving:
    """Letters sunk into a flat face that looks up. Each has a 4×4 pose, for its strokes scaled by `pen`."""

    letters: list[tuple[str, Array]]
    pen: float  # the width of a stroke
    z: float
    depth: float
