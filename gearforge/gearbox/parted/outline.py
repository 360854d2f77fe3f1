"""The outline of a parted housing, and the places of the screws that close it."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
import shapely

from gearforge.core.arrays import Array
from gearforge.parts.shapes import Point

_MOST_GROWTH = 120  # mm, at one corner
_WIDEST_SPAN = 90.0  # mm between two screws, beyond which a printed joint gapes. An estimate.
_GROWTHS = np.array(sorted(product(range(_MOST_GROWTH), repeat=2), key=lambda more: (sum(more), max(more))), float)


def _first_clear(points: Array, taken: shapely.Geometry, radius: float) -> int | None:
    clear = np.flatnonzero(~shapely.dwithin(taken, shapely.points(points), radius))
    return int(clear[0]) if len(clear) else None


def _corner(bounds: Array, ends: Sequence[int], inset: float) -> Array:
    return np.array([bounds[end, axis] + (-inset if end else inset) for axis, end in enumerate(ends)])


def _between(start: Array, end: Array, taken: shapely.Geometry, radius: float) -> Iterator[Array]:
    """Further screws along one side, each as near to its even place as there is room."""
    length = float(np.linalg.norm(end - start))
    count = int(np.ceil(length / _WIDEST_SPAN))
    offsets = np.array(sorted(np.arange(-int(length / count / 3), int(length / count / 3) + 1), key=abs))
    for number in range(1, count):
        points = start + (number / count + offsets[:, None] / length) * (end - start)
        if (found := _first_clear(points, taken, radius)) is not None:
            yield points[found]


def outline_round(
    bounds: Array, taken: shapely.Geometry, radius: float, inset: float
) -> tuple[Array, list[Point]] | None:
    """Bounds (2, 2) that are widened until a screw stands in each corner, and the places of all the screws.

    Each is `inset` from the outside and clear of what is `taken` by `radius`. None if there is no such outline.
    """
    bounds, corners = bounds.copy(), [(0, 0), (1, 0), (1, 1), (0, 1)]
    shapely.prepare(taken)
    for ends in corners * 6:  # room for one corner moves its two neighbours
        outward, point = np.where(ends, 1.0, -1.0), _corner(bounds, ends, inset)
        if shapely.dwithin(taken, shapely.Point(point), radius):
            if (found := _first_clear(point + outward * _GROWTHS, taken, radius)) is None:
                return None
            bounds[ends, (0, 1)] += outward * _GROWTHS[found]
    points = [_corner(bounds, ends, inset) for ends in corners]
    if shapely.dwithin(taken, shapely.points(points), radius).any():
        return None
    points += [
        point for number in range(4) for point in _between(points[number - 1], points[:4][number], taken, radius)
    ]
    return bounds, [(float(x), float(y)) for x, y in points]
