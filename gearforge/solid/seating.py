"""Seats rows of teeth on a round core: the seat's face goes, and two end faces join the teeth to what is left."""

from math import pi

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_CurveType, GeomAbs_SurfaceType
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS

from gearforge.core.arrays import Array
from gearforge.core.errors import BuildError
from gearforge.parts.shapes import Point
from gearforge.solid import kernel
from gearforge.solid.kernel import BUILDER, Shape
from gearforge.solid.row import Row
from gearforge.solid.swept import Swept, arc
from gearforge.solid.teeth import Teeth, lay, outline


def _circle(face: Shape, point: Point) -> Shape | None:
    """The face's edge that goes all round the axis through this (radius, z)."""
    for edge in kernel.within(face, "Edge"):
        curve = BRepAdaptor_Curve(edge)
        if curve.GetType() == GeomAbs_CurveType.GeomAbs_Circle and curve.IsClosed():
            circle = curve.Circle()
            if (
                max(map(abs, np.subtract((circle.Radius(), *circle.Location().Coord()), (point[0], 0, 0, point[1]))))
                < 1e-6
            ):
                return edge
    return None


def seat_face(faces: list[Shape], seat: tuple[Point, Point]) -> Shape:
    """The face of the core that a row of teeth covers."""
    for face in faces:
        if all(_circle(face, point) is not None for point in seat) and len(list(kernel.within(face, "Edge"))) == 4:
            return face
    raise BuildError("A hole in the body breaks through to the teeth.")


def _rebound(face: Shape, circle: Shape, loop: list[Shape]) -> Shape:
    """A flat face of the core, with another loop in the place of this circle."""
    changed = TopoDS.Face(face.EmptyCopied())
    kernel.bound(changed, loop)
    for wire in kernel.within(face, "Wire"):
        if not next(kernel.within(wire, "Edge")).IsSame(circle):
            BUILDER.Add(changed, wire)
    return changed


def _conical(row: Row, teeth: Teeth, end: int, swept: Swept, circle: Shape, corner: Array) -> Shape:
    """An end face on a cone. It goes all the way round, so it has a seam: from the circle's start to the first root."""
    face, ribs, tolerance = kernel.face(swept.surface, swept.flipped), teeth.ends[end], teeth.tolerance
    lay(ribs, face, swept, row, tolerance)
    curve = BRepAdaptor_Curve(circle)
    sense = curve.Circle().Axis().Direction().Z()
    at_zero = corner + np.array([0, 0, (0 if sense > 0 else 2 * pi) - sense * curve.FirstParameter()])
    BUILDER.UpdateEdge(circle, swept.arc_on(at_zero, sense), face, kernel.EXACT)
    inner, outer = TopExp.FirstVertex_s(circle), TopExp.FirstVertex_s(ribs[0].edge)
    BUILDER.UpdateVertex(inner, tolerance)
    seam = kernel.edge(*kernel.line(*row.wrap.cartesian(np.array([corner, ribs[0].start]))), inner, outer, tolerance)
    near, far = (swept.generator_on(corner + np.array([0, 0, turn]), ribs[0].start) for turn in (0, 2 * pi))
    BUILDER.UpdateEdge(seam, *((near, far) if bool(end) != swept.flipped else (far, near)), face, tolerance)
    kernel.bound(face, [circle, seam, *outline(ribs, end), seam.Reversed()])
    return face


def seated(faces: list[Shape], row: Row, teeth: Teeth, seat: tuple[Point, Point]) -> list[Shape]:
    """The core's faces without the seat, and with the end faces of its row of teeth.

    The core's own seams must lie at the angle of the row's first root at the heel.
    """
    covered = seat_face(faces, seat)
    faces = [face for face in faces if face is not covered]
    for end in (0, -1):
        corner = np.array([*seat[end], row.root(end)[2]])
        swept = Swept.end_face(row, end, seat[end], seam=corner[2])
        circle, border = _circle(covered, seat[end]), outline(teeth.ends[end], end)
        beside = next(number for number, face in enumerate(faces) if _circle(face, seat[end]) is not None)
        if not swept.is_plane:
            if end:  # a curved tooth's toe is turned from its heel, so the flat front gets a circle that starts there
                start = kernel.vertex(row.wrap.cartesian(corner), kernel.EXACT)
                turned = kernel.edge(arc(row.wrap, corner, corner)[0], 2 * pi, start, start, kernel.EXACT)
                faces[beside], circle = _rebound(faces[beside], circle, [turned]), TopoDS.Edge(turned.Reversed())
            faces.append(_conical(row, teeth, end, swept, circle, corner))
        elif BRepAdaptor_Surface(faces[beside]).GetType() == GeomAbs_SurfaceType.GeomAbs_Plane:
            faces[beside] = _rebound(faces[beside], circle, border)
        else:
            faces.append(kernel.face(swept.surface, swept.flipped))
            kernel.bound(faces[-1], border)
            kernel.bound(faces[-1], [circle])
    return faces
