"""Seats rows of teeth on a round core: the seat's face goes, and two end faces join the teeth to what is left."""

from math import atan2, pi

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_CurveType, GeomAbs_SurfaceType
from OCP.gp import gp_Vec2d
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS
from scipy.interpolate import make_interp_spline

from gearforge.body.shapes import Point
from gearforge.errors import BuildError
from gearforge.solid import kernel
from gearforge.solid.kernel import BUILDER, Shape
from gearforge.solid.row import Row
from gearforge.solid.spline import Curve, Sheet
from gearforge.solid.swept import Swept
from gearforge.solid.teeth import Rib, Teeth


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


def _outline(ribs: list[Rib], end: int) -> list[Shape]:
    return [rib.edge for rib in ribs] if end else [rib.edge.Reversed() for rib in ribs[::-1]]


def _widened(face: Shape, circle: Shape, outline: list[Shape]) -> Shape:
    """A flat face of the core, carried on to the teeth's outline."""
    wider = TopoDS.Face(face.EmptyCopied())
    kernel.bound(wider, outline)
    for wire in kernel.within(face, "Wire"):
        if not next(kernel.within(wire, "Edge")).IsSame(circle):
            BUILDER.Add(wider, wire)
    return wider


def _conical(row: Row, teeth: Teeth, end: int, swept: Swept, circle: Shape, corner: Point) -> Shape:
    """An end face on a cone. It goes all the way round, so it needs a seam: from the circle to the nearest root."""
    face, ribs, tolerance = kernel.face(swept.surface, swept.flipped), teeth.ends[end], teeth.tolerance
    curve, start = BRepAdaptor_Curve(circle), TopExp.FirstVertex_s(circle)
    point, root, count = BRep_Tool.Pnt_s(start), row.root(end), row.wrap.gear.teeth
    angle = root[2] + (atan2(point.Y(), point.X()) - root[2] + row.sweep / 2) % (2 * pi) - row.sweep / 2
    first = round((angle - root[2]) / row.sweep)
    split = len(ribs) // count * (first % count)
    ribs = ribs[split:] + ribs[:split]
    images: dict[int, Shape] = {}
    for rib in ribs:
        if id(patch := rib.patch) not in images:
            images[id(patch)] = (
                swept.curve_on(patch.rib(end)) if isinstance(patch, Sheet) else swept.arc_on(patch.start.nodes[end])
            )
        sweep = ((rib.number - first) % count + first) * row.sweep
        BUILDER.UpdateEdge(rib.edge, images[id(rib.patch)].Translated(gp_Vec2d(swept.shift(sweep), 0)), face, tolerance)
    sense = curve.Circle().Axis().Direction().Z()
    at_zero = angle + (0 if sense > 0 else 2 * pi) - sense * curve.FirstParameter()
    BUILDER.UpdateEdge(circle, swept.arc_on(np.array([*corner, at_zero]), sense), face, kernel.EXACT)
    shares = np.linspace(0, 1, 12)
    nodes = np.array([*corner, angle]) + shares[:, None] * (
        root + np.array([0, 0, first * row.sweep]) - [*corner, angle]
    )
    line = Curve(make_interp_spline(shares, row.wrap.cartesian(nodes), k=5), shares, nodes)
    inner = TopoDS.Vertex(start.Oriented(ribs[0].edge.Orientation()))
    seam = kernel.edge(kernel.spline_curve(line.spline), 1.0, inner, TopExp.FirstVertex_s(ribs[0].edge), tolerance)
    BUILDER.UpdateVertex(inner, tolerance)
    near = swept.curve_on(line)
    assert near is not None
    far = near.Translated(gp_Vec2d(swept.shift(2 * pi), 0))
    outward, inward = (near, far) if end else (far, near)
    BUILDER.UpdateEdge(seam, *((inward, outward) if swept.flipped else (outward, inward)), face, tolerance)
    kernel.bound(face, [circle, seam, *_outline(ribs, end), seam.Reversed()])
    return face


def seated(faces: list[Shape], row: Row, teeth: Teeth, seat: tuple[Point, Point]) -> list[Shape]:
    """The core's faces without the seat, and with the end faces of its row of teeth."""
    covered = seat_face(faces, seat)
    faces = [face for face in faces if face is not covered]
    for end in (0, -1):
        corner, tip = np.array(seat[end]), row.tip(end)
        swept = Swept(row.wrap, tip, corner) if end else Swept(row.wrap, corner, tip)
        circle = _circle(covered, seat[end])
        if not swept.is_plane:
            faces.append(_conical(row, teeth, end, swept, circle, seat[end]))
            continue
        beside = next(face for face in faces if _circle(face, seat[end]) is not None)
        outline = _outline(teeth.ends[end], end)
        if BRepAdaptor_Surface(beside).GetType() == GeomAbs_SurfaceType.GeomAbs_Plane:
            faces = [_widened(face, circle, outline) if face is beside else face for face in faces]
        else:
            faces.append(kernel.face(swept.surface, swept.flipped))
            kernel.bound(faces[-1], outline)
            kernel.bound(faces[-1], [circle])
    return faces
