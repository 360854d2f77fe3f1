"""Ways to fill a boundary with triangles. Each takes vertex numbers, and gives (n, 3) of them."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from gearforge.core.arrays import Array
from gearforge.core.errors import BuildError

Indices = NDArray[np.int64]


def grid_triangles(numbers: Indices, diagonals: NDArray[np.bool_]) -> Indices:
    """Two for each cell of a grid, anticlockwise when its first index runs to the right and its second upward."""
    a, b, c, d = numbers[:-1, :-1], numbers[1:, :-1], numbers[1:, 1:], numbers[:-1, 1:]
    halves = [a, b, np.where(diagonals, c, d), np.where(diagonals, a, b), c, d]
    return np.stack(halves, axis=-1).reshape(-1, 3)


def polygon_triangles(outline: Array, inner: Array | None = None) -> Indices:
    """The Delaunay triangles of a flat polygon, wound like it. Points inside it are numbered after its corners."""
    inner = np.empty((0, 2)) if inner is None else inner
    # Shapely takes no inner points, but it takes holes: each point goes in as a tiny one, which is then closed up.
    holes = inner[:, None] + 1e-7 * np.ptp(outline, axis=0).max() * np.array([[0, 1], [-1, -0.6], [0.9, -0.5]])
    polygon = shapely.Polygon(outline, holes)
    if not polygon.is_valid:
        raise BuildError(f"The outline of a face crosses itself: {shapely.is_valid_reason(polygon)}.")
    corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(polygon)).reshape(-1, 4, 2)[:, :3]
    keys = np.concatenate([outline, holes.reshape(-1, 2)]) @ np.array([1, 1j])
    numbers = np.concatenate([np.arange(len(outline)), len(outline) + np.repeat(np.arange(len(inner)), 3)])
    order = np.argsort(keys)
    found = numbers[order[np.searchsorted(keys[order], corners @ np.array([1, 1j]))]]
    (x1, y1), (x2, y2) = (corners[:, 1] - corners[:, 0]).T, (corners[:, 2] - corners[:, 0]).T
    found = np.where(((x1 * y2 > x2 * y1) == polygon.exterior.is_ccw)[:, None], found, found[:, ::-1])
    return np.asarray(found[(found != np.roll(found, 1, axis=1)).all(axis=1)])


def holed_triangles(points: Array, rings: Sequence[Indices]) -> Indices:
    """The triangles, anticlockwise seen from +Z, inside the first of these level rings and outside the rest."""
    numbers = {(x, y): number for ring in rings for number, (x, y) in zip(ring, points[ring, :2].tolist(), strict=True)}
    polygon = shapely.Polygon(points[rings[0], :2], [points[ring, :2] for ring in rings[1:]])
    corners = shapely.get_coordinates(shapely.orient_polygons(shapely.constrained_delaunay_triangles(polygon)))
    return np.array([numbers[x, y] for x, y in corners.tolist()]).reshape(-1, 4)[:, :3]


def ring_triangles(vertices: Array, lower: Indices, upper: Indices) -> Indices:
    """The band between two rings about the axis, wound like a grid that runs anticlockwise and from lower to upper."""
    rings, middles = [], []
    for ring in (lower, upper):
        angles = np.arctan2(vertices[ring, 1], vertices[ring, 0])
        ring, angles = ring[np.argsort(angles)], np.sort(angles)
        middle = (angles + np.diff(angles, append=angles[0] + 2 * np.pi) / 2) % (2 * np.pi)
        rings.append(np.roll(ring, -np.argmin(middle)))
        middles.append(np.sort(middle))
    # each side of one ring takes the vertex of the other ring that is nearest to its middle
    above = rings[1][np.searchsorted(middles[1], middles[0], side="left") % len(upper)]
    below = rings[0][np.searchsorted(middles[0], middles[1], side="right") % len(lower)]
    return np.vstack(
        [
            np.column_stack([rings[0], np.roll(rings[0], -1), above]),
            np.column_stack([np.roll(rings[1], -1), rings[1], below]),
        ]
    )
