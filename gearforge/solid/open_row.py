"""Seats a sector gear's row of teeth on its core. The seat's face goes, and four faces join the teeth to what is left:
one at each end of the teeth, and a narrow one in each plane of the cut.
"""

from typing import NamedTuple

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.Geom import Geom_Plane
from OCP.gp import gp_Dir, gp_Pnt
from OCP.TopExp import TopExp

from gearforge.core.arrays import Array
from gearforge.core.errors import BuildError
from gearforge.parts.blank import Seat
from gearforge.solid import kernel
from gearforge.solid.bar import normal_of
from gearforge.solid.kernel import BUILDER, Shape
from gearforge.solid.row import Row
from gearforge.solid.swept import Swept
from gearforge.solid.teeth import Teeth, lay, outline

Corner = tuple[int, int]
"""The side, 0 where the row starts and -1 where it stops; and the end, 0 at the bed or the heel and -1 at the other."""

_CORNERS: tuple[Corner, ...] = ((0, 0), (-1, 0), (-1, -1), (0, -1))  # anticlockwise, seen from outside
_NEAR = 1e-5  # mm


class OpenSeat(NamedTuple):
    """The face of the core that the row covers, and its edges by the corners at which they start."""

    face: Shape
    edges: dict[Corner, Shape]


def seat_corner(row: Row, seat: Seat, corner: Corner) -> Array:
    """(radius, z, sweep) of a corner of the seat."""
    side, end = corner
    return np.array([*seat[end], row.wrap.ends[side] * row.wrap.rate])


def _point(vertex: Shape) -> Array:
    return np.array(BRep_Tool.Pnt_s(vertex).Coord())


def open_seat(faces: list[Shape], row: Row, seat: Seat) -> OpenSeat:
    """Finds the seat among the faces of the core."""
    points = {corner: row.wrap.cartesian(seat_corner(row, seat, corner)) for corner in _CORNERS}
    for face in faces:
        firsts = [(edge, TopExp.FirstVertex_s(edge, True)) for edge in kernel.within(face, "Edge")]
        starts = [(edge, _point(vertex)) for edge, vertex in firsts if not vertex.IsNull()]
        edges = {
            corner: edge
            for edge, start in starts
            for corner, point in points.items()
            if np.abs(start - point).max() < _NEAR
        }
        if len(edges) == len(firsts) == len(_CORNERS):
            return OpenSeat(face, edges)
    raise BuildError("A hole in the body breaks through to the teeth.")


def _lay_arc(arc: Shape, face: Shape, swept: Swept, start: Array, stop: Array, in_space: Array) -> None:
    """Gives an arc of the core, between these two points (radius, z, sweep), its image on a conical end face.

    `in_space` is the first of them as (x, y, z).
    """
    curve = BRepAdaptor_Curve(arc)
    sense, first = curve.Circle().Axis().Direction().Z(), np.array(curve.Value(curve.FirstParameter()).Coord())
    at_first = start if np.abs(first - in_space).max() < _NEAR else stop
    at_zero = at_first - np.array([0, 0, sense * curve.FirstParameter()])
    BUILDER.UpdateEdge(arc, swept.arc_on(at_zero, sense), face, kernel.EXACT)


def closing_faces(row: Row, teeth: Teeth, seat: Seat, covered: OpenSeat) -> list[Shape]:
    """The four faces. They run along the core's edges as the seat did."""
    wrap, tolerance, faces = row.wrap, teeth.tolerance, []
    feet = {corner: seat_corner(row, seat, corner) for corner in _CORNERS}
    tops = {(side, end): np.array([*row.root(end)[:2], foot[2]]) for (side, end), foot in feet.items()}
    posts = {}
    for side, end in _CORNERS:  # from the seat up to the roots
        lower, upper = TopExp.FirstVertex_s(covered.edges[side, end], True), teeth.corners[side][end]
        BUILDER.UpdateVertex(lower, tolerance)
        line = kernel.line(_point(lower), _point(upper))
        posts[side, end] = kernel.edge(*line, lower.Oriented(upper.Orientation()), upper, tolerance)
    for start, stop in zip(_CORNERS, (*_CORNERS[1:], _CORNERS[0]), strict=True):
        side, end = start
        if end == stop[1]:
            swept = Swept.end_face(row, end, seat[end], seam=(feet[start][2] + feet[stop][2]) / 2 - np.pi)
            face, border = kernel.face(swept.surface, swept.flipped), outline(teeth.ends[end], end)
            lay(teeth.ends[end], face, swept, row, tolerance)
            if not swept.is_plane:
                _lay_arc(covered.edges[start], face, swept, feet[start], feet[stop], wrap.cartesian(feet[start]))
                for corner in (start, stop):
                    BUILDER.UpdateEdge(posts[corner], swept.generator_on(feet[corner], tops[corner]), face, tolerance)
        else:
            points = wrap.cartesian(np.array([feet[start], feet[stop], tops[stop], tops[start]]))
            face = kernel.face(Geom_Plane(gp_Pnt(*points[0]), gp_Dir(*normal_of(points))), False)
            border = [rail.Reversed() for rail in teeth.rails[side][::-1]] if side else list(teeth.rails[side])
        kernel.bound(face, [covered.edges[start], posts[stop], *border, posts[start].Reversed()])
        faces.append(face)
    return faces
