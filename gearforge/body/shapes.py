"""The tools that are cut out of a blank. Each is drawn about +Z and then moved by its `pose`."""

from dataclasses import dataclass, field

import numpy as np

from gearforge.geometry.solve import Array

Point = tuple[float, float]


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
class Common:
    """What two tools share."""

    first: "Tool"
    second: "Tool"


Tool = Revolved | Stack | Common
