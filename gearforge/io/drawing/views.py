"""The section and the end view of a part, from its checked triangles, in the part's own mm.

The section has the file's Z to the right. Up is the file's X, where a keyway is, or on a rack its Y. The end view looks
at the top of the print, and so stands to the left of the section in first-angle projection.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from manifold3d import Manifold, Mesh64

from gearforge.core.arrays import Array
from gearforge.io.drawing.marks import Hatch, Layer, Line, Points, as_points, as_xy
from gearforge.io.drawing.subject import Subject
from gearforge.io.drawing.visible import visible_edges
from gearforge.parts.shapes import Revolved

# The rows are the directions in the file of a view's right, its up, and its viewer.
_ROUND = np.array([[0, 0, 1], [1, 0, 0], [0, 1, 0]]), np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]])
_STRAIGHT = np.array([[0, 0, 1], [0, 1, 0], [-1, 0, 0]]), np.eye(3)
_BESIDE = 1e-4  # mm between the axis and the cut, which would else run along the seams of the triangles
_FINE = 1e-3  # mm to which lines are simplified


class Hole(NamedTuple):
    """A round hole beside the axis, in the end view."""

    centre: complex
    radius: float


@dataclass(frozen=True, eq=False)
class View:
    lines: list[Line]
    cut: list[Hatch]

    @property
    def size(self) -> complex:
        return complex(*np.ptp(as_xy(np.concatenate([line.points for line in self.lines])), axis=0))

    def at(self, scale: float) -> list[Line | Hatch]:
        cut = [Hatch([scale * ring for ring in hatch.rings]) for hatch in self.cut]
        return [*cut, *(Line(scale * line.points, line.layer) for line in self.lines)]


def _frames(subject: Subject) -> tuple[Array, Array]:
    return _ROUND if subject.part.is_round else _STRAIGHT


def holes(subject: Subject) -> list[Hole]:
    """Those that go through: for bolts, or to lighten it."""
    found = []
    for tool in subject.part.body.cuts:
        if isinstance(tool, Revolved) and tool.pose[2, 2] > 1 - 1e-9 and tool.pose[:2, 3].any():
            radii, heights = np.transpose(tool.outline)
            if heights.min() + tool.pose[2, 3] <= 0:
                centre = complex(*(_frames(subject)[1] @ tool.pose[:3, 3])[:2])
                found.append(Hole(centre, float(radii[radii > 0].min())))
    return found


def cutting_plane(subject: Subject) -> float:
    """Where it lies in the end view: on the axis, or on a rack through its last hole or its middle."""
    if subject.part.is_round:
        return 0.0
    return max((hole.centre.real for hole in holes(subject)), default=subject.rows[0].sizes["length"] / 2)


def tooth_outlines(subject: Subject) -> list[Points]:
    """What the teeth sweep in the section. They are drawn whole and not hatched, wherever the plane meets them."""
    outlines = ((side, polygon) for row in subject.rows for side in row.sides for polygon in row.toothing.outline)
    return [polygon[:, 1] + 1j * side * polygon[:, 0] for side, polygon in outlines]


def _lines(shape: shapely.Geometry, layer: Layer) -> list[Line]:
    """Joined end to end where they meet."""
    merged = shapely.get_parts(shapely.simplify(shapely.line_merge(shape), _FINE))
    return [Line(as_points(own.coords), layer) for own in merged if own.length > 10 * _FINE]


def _joined(edges: Array) -> shapely.Geometry:
    return shapely.line_merge(shapely.multilinestrings(shapely.linestrings(edges[..., :2].round(6))))


def _seen(subject: Subject, vertices: Array, faces: Array, frame: Array) -> dict[Layer, shapely.Geometry]:
    """The visible edges of the body, and those of the teeth, which are many and get a finer line."""
    edges = visible_edges(vertices, faces, frame[:, 2])
    in_section = subject.rows[0].toothing.flank.wrap.axial(edges.mean(axis=1) @ frame)
    teeth = shapely.union_all([shapely.Polygon(own) for row in subject.rows for own in row.toothing.outline])
    near = teeth.buffer(0.05 * subject.rows[0].toothing.gear.module + 2 * subject.part.tolerance)
    is_tooth = shapely.contains_xy(near, *in_section.T)
    groups: dict[Layer, Array] = {"OUTLINE": edges[~is_tooth], "TEETH": edges[is_tooth]}
    return {layer: _joined(own) for layer, own in groups.items() if len(own)}


def end_view(subject: Subject) -> View:
    built, frame = subject.built.built, _frames(subject)[1]
    seen = _seen(subject, built.vertices @ frame.T, np.asarray(built.faces), frame)
    return View([line for layer, shape in seen.items() for line in _lines(shape, layer)], [])


def section(subject: Subject) -> View:
    built, frame = subject.built.built, _frames(subject)[0]
    mesh = Mesh64(np.ascontiguousarray(built.vertices @ frame.T), np.ascontiguousarray(built.faces, dtype=np.uint64))
    mesh.merge()
    solid, depth = Manifold(mesh), -cutting_plane(subject) - _BESIDE
    cut = shapely.Polygon()
    for ring in solid.slice(depth).to_polygons():
        cut = cut.symmetric_difference(shapely.Polygon(ring).buffer(0))
    outlines = tooth_outlines(subject)
    teeth = shapely.union_all([shapely.Polygon(as_xy(outline)) for outline in outlines])
    sliver = 2 * subject.part.tolerance + 0.005 * subject.rows[0].toothing.gear.module  # between facets and true lands
    cut = cut.difference(teeth).buffer(-sliver, join_style="mitre").buffer(sliver, join_style="mitre").simplify(_FINE)
    hatches = [
        Hatch([as_points(ring.coords) for ring in shapely.get_rings(piece)])
        for piece in shapely.get_parts(cut)
        if not piece.is_empty
    ]
    lines = [Line(ring, "OUTLINE") for hatch in hatches for ring in hatch.rings]
    lines += [Line(np.append(outline, outline[0]), "OUTLINE") for outline in outlines]
    half, covered = solid.trim_by_plane((0, 0, -1), -depth).to_mesh64(), cut.union(teeth).buffer(2 * sliver)
    behind = _seen(subject, np.array(half.vert_properties), np.array(half.tri_verts, dtype=np.int64), frame)
    lines += [line for layer, shape in behind.items() for line in _lines(shape.difference(covered), layer)]
    return View(lines, hatches)
