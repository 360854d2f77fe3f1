"""The room that things take in a housing, as seen from its lid. The frame is the housing's, whose Z is up."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from gearforge.core.arrays import Array
from gearforge.core.poses import Pose, are_parallel, transformed
from gearforge.gearbox.shapes import Tube
from gearforge.parts.part import Toothing

_SEGMENTS = 24  # in a quarter of a circle
_STEP = 0.5  # mm by which a piece is moved on until it is clear
FURTHEST = 300.0
"""Millimetres that a bearing or a collar may stand from its gear."""
PAST = 0.2
"""Millimetres between a spacer and the gear of another shaft."""


class Room(NamedTuple):
    """An area, between two heights."""

    area: shapely.Geometry
    low: float
    high: float
    toothing: Toothing | None = None  # if it is that of teeth

    def meets(self, other: "Room", gap: float) -> bool:
        is_level = self.low < other.high + gap and other.low < self.high + gap
        return bool(is_level and shapely.dwithin(self.area, other.area, gap))


def disc(centre: Sequence[float] | Array, radius: float) -> shapely.Geometry:
    """A polygon that holds the circle."""
    return shapely.Point(centre[0], centre[1]).buffer(radius / np.cos(np.pi / 4 / _SEGMENTS), _SEGMENTS)


def swept(frame: Pose, section: Array, toothing: Toothing | None = None) -> Room:
    """That of a polygon (radius, z) about the Z axis of a frame, which is upright or lies in the plane z = 0."""
    radius, z = section.T
    if are_parallel(frame):
        heights = frame[2, 3] + frame[2, 2] * z
        return Room(disc(frame[:2, 3], radius.max()), float(heights.min()), float(heights.max()), toothing)
    axis, across = frame[:2, 2], np.array([-frame[1, 2], frame[0, 2]])
    centres = frame[:2, 3] + z[:, None] * axis
    area = shapely.MultiPoint(np.vstack([centres + side * radius[:, None] * across for side in (-1, 1)])).convex_hull
    return Room(area, -float(radius.max()), float(radius.max()), toothing)


def of_tube(frame: Pose, tube: Tube) -> Room:
    return swept(frame, np.array([(tube.radius, tube.low), (tube.radius, tube.high)]))


def is_clear(room: Room, others: Iterable[Room], gap: float) -> bool:
    return not any(room.meets(other, gap) for other in others)


def first_where(holds: Callable[[float], bool], start: float, way: int, most: float) -> float | None:
    """The first place from `start` on, one way, at which something holds; None if there is none within `most`."""
    places = (start + way * _STEP * count for count in range(int(most / _STEP) + 1))
    return next((place for place in places if holds(place)), None)


def point_on(frame: Pose, z: float = 0.0) -> Array:
    """A point of a frame's Z axis."""
    return transformed(np.array([0.0, 0.0, z]), frame)
