"""A mesh that takes less memory than its STL file. Trimesh's takes many times that."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components
from trimesh.triangles import nondegenerate

from gearforge.core.arrays import Array
from gearforge.verify.stl_file import Triangles

Numbers = NDArray[np.integer[Any]]

_BATCH = 10_000  # items that are worked on at once
_DECIMALS = 8  # to which two corners must agree to be one vertex, as in trimesh
_STIRRING = np.uint64(0x9E3779B97F4A7C15)  # 2⁶⁴ over the golden ratio, which spreads the bits of a number


def batches(count: int) -> Iterator[slice]:
    """Of so many items."""
    return (slice(start, min(start + _BATCH, count)) for start in range(0, count, _BATCH))


def _rounded(points: Triangles) -> Numbers:
    return np.asarray((points.astype(float) * 10**_DECIMALS).round().astype(np.int64))


def _digests(triangles: Triangles) -> Numbers:
    """A number for each corner, the same for corners that coincide."""
    digests = np.zeros((len(triangles), 3), np.uint64)
    for own in batches(len(triangles)):
        for coordinates in np.moveaxis(_rounded(triangles[own]).view(np.uint64), -1, 0):
            stirred = (digests[own] ^ coordinates) * _STIRRING
            digests[own] = stirred ^ (stirred >> np.uint64(32))
    return digests.ravel()


def _components(targets: Numbers, starts: Numbers) -> tuple[int, Numbers]:
    """Of a graph whose links lie on circles. Those from node i go to targets[starts[i]:starts[i + 1]]."""
    graph = csr_matrix((np.ones(len(targets)), targets, starts), shape=(len(starts) - 1,) * 2)
    graph.sum_duplicates()  # with which the search would never end
    count, labels = connected_components(graph, connection="strong")
    return int(count), labels


class EdgeCounts(NamedTuple):
    """How many edges are not shared by two triangles that run opposite ways along them."""

    open: int
    overused: int
    same_way: int


class LargeMesh:
    """Triangles whose coincident corners have been merged."""

    def __init__(self, triangles: Triangles) -> None:
        order = np.argsort(_digests(triangles))
        numbers, vertices, count = np.empty(len(order), np.int32), [], 0
        last = np.full((1, 3), np.iinfo(np.int64).min)
        for own in batches(len(order)):
            corners = triangles[order[own] // 3, order[own] % 3]
            rounded = np.vstack([last, _rounded(corners)])
            is_new, last = (rounded[1:] != rounded[:-1]).any(axis=1), rounded[-1:]
            numbers[order[own]] = count + np.cumsum(is_new) - 1
            vertices.append(corners[is_new])
            count += len(vertices[-1])
        del order
        self.vertices, self.faces = np.vstack(vertices), numbers.reshape(-1, 3)

    def triangles(self, faces: Numbers | slice) -> Array:
        """The corners (n, 3, 3) of some faces."""
        return self.vertices[self.faces[faces]].astype(float)

    def crosses(self, faces: Numbers | slice) -> Array:
        """Their normals, each twice as long as its face is large."""
        corners = self.triangles(faces)
        return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])

    @cached_property
    def bounds(self) -> Array:
        return np.array([self.vertices.min(axis=0), self.vertices.max(axis=0)], float)

    def _edges(self, is_directed: bool) -> Numbers:
        """A number for each side of each face. Undirected, the two sides of an edge differ only in the last bit."""
        keys, count = np.empty(self.faces.shape, np.int64), len(self.vertices)
        for own in batches(len(keys)):
            start = self.faces[own].astype(np.int64)
            end = np.roll(start, -1, axis=1)
            undirected = 2 * (np.minimum(start, end) * count + np.maximum(start, end)) + (start < end)
            keys[own] = start * count + end if is_directed else undirected
        return keys.ravel()

    def edge_counts(self) -> EdgeCounts:
        keys = self._edges(is_directed=False)
        keys.sort()
        is_repeated = np.append(keys[1:] == keys[:-1], False)
        keys >>= 1
        is_first = np.concatenate([[True], keys[1:] != keys[:-1], [True, True]])
        alone, paired = is_first[:-2] & is_first[1:-1], is_first[:-2] & ~is_first[1:-1] & is_first[2:]
        same_way = keys[paired & is_repeated] % (len(self.vertices) + 1) > 0  # an edge without length runs no way
        return EdgeCounts(int(alone.sum()), int(is_first[:-2].sum() - alone.sum() - paired.sum()), int(same_way.sum()))

    def body_count(self) -> int:
        """Of those that share not even a vertex."""
        keys, count = self._edges(is_directed=True), len(self.vertices)
        keys.sort()
        keys = keys[np.append(True, keys[1:] != keys[:-1])]
        starts = np.searchsorted(keys, np.arange(count + 1) * count).astype(np.int32)
        keys %= count
        keys = keys.astype(np.int32)
        return _components(keys, starts)[0]

    def body_numbers(self) -> Numbers:
        """For each face of a closed mesh, the number of the surface that it is joined to by edges."""
        sides = np.argsort(self._edges(is_directed=False)).astype(np.int32).reshape(-1, 2)
        neighbours = np.empty(sides.size, np.int32)
        for own in batches(len(sides)):
            neighbours[sides[own]] = sides[own, ::-1] // 3
        del sides
        return _components(neighbours, np.arange(0, len(neighbours) + 1, 3, dtype=np.int32))[1]

    def soundness(self) -> dict[str, Any]:
        """The measurements of `soundness.soundness`, and the numbers of the edges that keep it from being closed."""
        edges, everything = self.edge_counts(), list(batches(len(self.faces)))
        return {
            "watertight": not (edges.open or edges.overused),
            "winding_consistent": not edges.same_way,
            "bodies": self.body_count(),
            "degenerate_faces": sum(int(np.sum(~nondegenerate(self.triangles(own)))) for own in everything),
            "triangles": len(self.faces),
            "volume": sum(float(np.vdot(self.triangles(own)[:, 0], self.crosses(own))) for own in everything) / 6,
            "open_edges": edges.open,
            "overused_edges": edges.overused,
        }
