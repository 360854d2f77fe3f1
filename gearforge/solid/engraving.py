"""Letters sunk into a flat face. Their walls and floors are put together by hand, so no boolean is needed."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import numpy as np
import shapely
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepClass import BRepClass_FaceClassifier
from OCP.Geom import Geom_Plane
from OCP.GeomAbs import GeomAbs_SurfaceType
from OCP.gp import gp_Dir, gp_Pnt
from OCP.TopAbs import TopAbs_State
from OCP.TopoDS import TopoDS

from gearforge.core.arrays import Array
from gearforge.core.errors import BuildError
from gearforge.core.poses import transformed
from gearforge.design.font import glyphs
from gearforge.parts.shapes import Engraving
from gearforge.solid import kernel
from gearforge.solid.kernel import BUILDER, EXACT, Shape
from gearforge.solid.triangles import Indices, grid_triangles, holed_triangles

Pocket = list[Array]
"""Rings of (x, y, z) in the face: the pocket's outline, anticlockwise, and then its islands, clockwise."""


@cache
def _drawn(letter: str) -> list[Pocket]:
    """A letter's pockets, for a pen of width 1."""
    strokes = [shapely.LineString(run) if len(run) > 1 else shapely.Point(run) for run in glyphs()[letter]]
    inked = shapely.union_all(shapely.buffer(strokes, 0.5, cap_style="square", join_style="mitre", mitre_limit=1.42))
    parts = shapely.get_parts(shapely.force_3d(shapely.orient_polygons(inked.simplify(0.08))))
    return [[np.array(ring.coords[:-1]) for ring in shapely.get_rings(part)] for part in parts]


def pockets(engraving: Engraving) -> list[Pocket]:
    """Every pocket, in its place on the part."""
    return [
        [transformed(ring * engraving.pen, pose) + np.array([0, 0, engraving.z]) for ring in pocket]
        for letter, pose in engraving.letters
        for pocket in _drawn(letter)
    ]


def _flat(point: Array, normal: Array, *loops: list[Shape]) -> Shape:
    face = kernel.face(Geom_Plane(gp_Pnt(*point), gp_Dir(*normal)), False)
    for loop in loops:
        kernel.bound(face, loop)
    return face


def _walls(ring: Array, depth: float) -> tuple[list[Shape], list[Shape], list[Shape]]:
    """The walls that hang from a ring, the loop of the face above them, and the loop of the floor."""
    count, points = len(ring), np.vstack([ring, ring - np.array([0, 0, depth])])
    vertices = [kernel.vertex(point, EXACT) for point in points]

    def edge(start: int, end: int) -> Shape:
        return kernel.edge(*kernel.line(points[start], points[end]), vertices[start], vertices[end], EXACT)

    sides = list(pairwise([*range(count), 0]))
    upper, lower = ([edge(level + a, level + b) for a, b in sides] for level in (0, count))
    down = [edge(a, count + a) for a in range(count)]
    walls = []
    for a, b in sides:
        x, y, _ = ring[b] - ring[a]
        walls.append(_flat(ring[a], np.array([-y, x, 0]), [upper[a], down[b], lower[a].Reversed(), down[a].Reversed()]))
    return walls, [item.Reversed() for item in upper[::-1]], lower


def _holds(face: Shape, point: Array) -> bool:
    surface = BRepAdaptor_Surface(face, False)
    return bool(
        surface.GetType() == GeomAbs_SurfaceType.GeomAbs_Plane
        and abs(surface.Plane().Axis().Direction().Z()) > 0.999
        and surface.Plane().Distance(gp_Pnt(*point)) < EXACT
        and BRepClass_FaceClassifier(face, gp_Pnt(*point), EXACT).State() == TopAbs_State.TopAbs_IN
    )


def engraved(faces: list[Shape], engraving: Engraving) -> list[Shape]:
    """The faces of a solid, with the letters sunk into the one that they lie on."""
    sunk, up = pockets(engraving), np.array([0.0, 0.0, 1.0])
    plain = next((face for face in faces if _holds(face, sunk[0][0][0])), None)
    if plain is None:
        raise BuildError("The label does not lie on a flat face.")
    top = TopoDS.Face(plain.EmptyCopied())
    for wire in kernel.within(plain, "Wire"):
        BUILDER.Add(top, wire)
    added = []
    for pocket in sunk:
        walls, rims, floors = zip(*(_walls(ring, engraving.depth) for ring in pocket), strict=True)
        kernel.bound(top, rims[0])
        added += [wall for ring in walls for wall in ring]
        added += [_flat(pocket[0][0], up, island) for island in rims[1:]]
        added.append(_flat(pocket[0][0] - engraving.depth * up, up, *floors))
    return [*(top if face is plain else face for face in faces), *added]


def engraved_face(points: Array, rings: Sequence[Indices], engraving: Engraving) -> tuple[Array, Indices]:
    """The letters' vertices, numbered after `points`, and the triangles of them and of the face round them.

    `rings` are the outline of that face and its holes.
    """
    sunk = pockets(engraving)
    upper = np.concatenate([ring for pocket in sunk for ring in pocket])
    numbers = iter(range(len(points), len(points) + len(upper)))
    numbered = [[np.fromiter(numbers, np.int64, len(ring)) for ring in pocket] for pocket in sunk]
    points, below = np.vstack([points, upper]), len(upper)
    faces = [holed_triangles(points, [*rings, *(pocket[0] for pocket in numbered)])]
    for pocket in numbered:
        faces += [holed_triangles(points, pocket) + below, *(holed_triangles(points, [ring]) for ring in pocket[1:])]
        for ring in pocket:
            closed = np.append(ring, ring[0])
            faces.append(grid_triangles(np.column_stack([closed, closed + below]), np.ones((len(ring), 1), bool)))
    return np.vstack([upper, upper - np.array([0, 0, engraving.depth])]), np.concatenate(faces)
