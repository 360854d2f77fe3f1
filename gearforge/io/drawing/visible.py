"""The edges of a mesh that are seen from +Z: its creases and its contours, less what the mesh itself hides."""

import numpy as np
import shapely
from trimesh import Trimesh

from gearforge.core.arrays import Array

_CREASE = np.radians(28)  # more than the angle between two facets of a fillet, and less than a chamfer's
_BLUNTEST = np.radians(0.5)
_EDGE_ON = 1e-3  # the Z of a normal below which a facet is not seen
_STEPS = 400  # across the view, in which an edge is tried
_BATCH = 4000  # points or triangles at a time, which bounds the memory


def _cross(first: Array, second: Array) -> Array:
    return np.asarray(first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0])


def _hidden(points: Array, triangles: Array, slack: float) -> Array:
    """The indices of the points that lie behind a triangle. Each triangle runs anticlockwise."""
    tree = shapely.STRtree(shapely.box(*triangles[:, :, :2].min(axis=1).T, *triangles[:, :, :2].max(axis=1).T))
    tops, found = triangles[:, :, 2].max(axis=1), [np.zeros(0)]
    for start in range(0, len(points), _BATCH):
        point, triangle = tree.query(shapely.points(points[start : start + _BATCH, :2]))
        is_higher = tops[triangle] > points[start + point, 2] + slack
        point, triangle = start + point[is_higher], triangle[is_higher]
        corners = triangles[triangle] - points[point, None]
        shares = _cross(np.roll(corners, -1, axis=1), np.roll(corners, -2, axis=1))
        is_over = (shares >= 0).all(axis=1) & ((shares * corners[..., 2]).sum(axis=1) > slack * shares.sum(axis=1))
        found.append(point[is_over])
    return np.concatenate(found)


def visible_edges(vertices: Array, faces: Array, axis: Array) -> Array:
    """Straight pieces, as (n, 2, 3). A face square to the `axis` has its whole border, however blunt that is."""
    mesh = Trimesh(vertices, faces, process=False)
    size, is_facing = float(mesh.extents[:2].max()), mesh.face_normals[:, 2] > _EDGE_ON
    first, second = is_facing[mesh.face_adjacency].T
    is_whole = (mesh.area_faces[mesh.face_adjacency] > (1e-7 * size) ** 2).all(axis=1)  # a cut may leave slivers
    is_square = (np.abs(mesh.face_normals @ axis) > 1 - 1e-9)[mesh.face_adjacency].any(axis=1)
    is_crease = mesh.face_adjacency_angles > np.where(is_square, _BLUNTEST, _CREASE)
    is_contour = (first != second) & mesh.face_adjacency_convex  # the foot of a wall lies under its top
    is_drawn = is_contour | (first & second & is_whole & is_crease)
    starts, ends = vertices[mesh.face_adjacency_edges[is_drawn]].transpose(1, 0, 2)
    counts = np.ceil(np.linalg.norm((ends - starts)[:, :2], axis=1) * _STEPS / size).astype(int)
    edge = np.repeat(np.arange(len(counts)), counts)
    step = np.arange(len(edge)) - np.repeat(np.cumsum(counts) - counts, counts)
    shares = ((step[:, None] + np.array([0, 1])) / counts[edge, None])[..., None]
    pieces = starts[edge, None] * (1 - shares) + ends[edge, None] * shares
    triangles = mesh.triangles[is_facing]
    triangles = triangles[np.argsort(-triangles[:, :, 2].max(axis=1), kind="stable")]
    for first_one in range(0, len(triangles), _BATCH):  # from the top, where one turn of a worm hides all the others
        hidden = _hidden(pieces.mean(axis=1), triangles[first_one : first_one + _BATCH], 2e-4 * size)
        pieces = np.delete(pieces, hidden.astype(int), axis=0)
    return np.asarray(pieces)
