"""OpenCascade's objects from NumPy arrays, and its shapes put together by hand.

This package uses CadQuery's kernel, OCP, directly: importing all of CadQuery would add a second and 200 MB.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from OCP.BRep import BRep_Builder
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.Geom import Geom_BSplineCurve, Geom_BSplineSurface, Geom_Line, Geom_SurfaceOfLinearExtrusion
from OCP.Geom2d import Geom2d_BSplineCurve, Geom2d_Line
from OCP.gp import gp_Dir, gp_Dir2d, gp_Pnt, gp_Pnt2d, gp_Trsf
from OCP.TColgp import TColgp_Array1OfPnt, TColgp_Array1OfPnt2d, TColgp_Array2OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from OCP.TopAbs import TopAbs_ShapeEnum
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import (
    TopoDS,
    TopoDS_Compound,
    TopoDS_Edge,
    TopoDS_Face,
    TopoDS_Shell,
    TopoDS_Solid,
    TopoDS_Vertex,
    TopoDS_Wire,
)
from scipy.interpolate import BSpline

from gearforge.core.arrays import Array
from gearforge.solid.spline import Sheet

Shape = Any  # OCP has no type information
BUILDER = BRep_Builder()
EXACT = 1e-7  # mm: the kernel's own resolution


def _filled(kind: Any, values: list[Any]) -> Any:
    array = kind(1, len(values))
    for number, value in enumerate(values, 1):
        array.SetValue(number, value)
    return array


def _knots(spline: BSpline) -> tuple[Any, Any]:
    knots, repeats = np.unique(spline.t, return_counts=True)
    return _filled(TColStd_Array1OfReal, knots.tolist()), _filled(TColStd_Array1OfInteger, repeats.tolist())


def spline_curve(spline: BSpline) -> Shape:
    """A curve in space, or on a surface if its poles have two coordinates."""
    if spline.c.shape[1] == 2:
        poles = _filled(TColgp_Array1OfPnt2d, [gp_Pnt2d(*pole) for pole in spline.c.tolist()])
        return Geom2d_BSplineCurve(poles, *_knots(spline), spline.k)
    return Geom_BSplineCurve(
        _filled(TColgp_Array1OfPnt, [gp_Pnt(*pole) for pole in spline.c.tolist()]), *_knots(spline), spline.k
    )


def spline_surface(sheet: Sheet) -> Shape:
    poles = TColgp_Array2OfPnt(1, sheet.poles.shape[0], 1, sheet.poles.shape[1])
    for i, line in enumerate(sheet.poles.tolist(), 1):
        for j, pole in enumerate(line, 1):
            poles.SetValue(i, j, gp_Pnt(*pole))
    (u_knots, u_repeats), (v_knots, v_repeats) = _knots(sheet.across), _knots(sheet.along)
    return Geom_BSplineSurface(poles, u_knots, v_knots, u_repeats, v_repeats, sheet.across.k, sheet.along.k)


def extruded(curve: BSpline, along: Array) -> Shape:
    """The surface that a curve sweeps. Its second parameter is the length along that direction."""
    return Geom_SurfaceOfLinearExtrusion(spline_curve(curve), gp_Dir(*along))


def segment_2d(start: tuple[float, float], end: tuple[float, float]) -> Shape:
    """A straight line on a surface, from parameter 0 to 1 whatever its length."""
    return spline_curve(BSpline([0.0, 0.0, 1.0, 1.0], np.array([start, end]), 1))


def line(start: Array, end: Array) -> tuple[Shape, float]:
    """A straight line, and the parameter at which it reaches `end`."""
    return Geom_Line(gp_Pnt(*start), gp_Dir(*(end - start))), float(np.linalg.norm(end - start))


def line_2d(u: float, v: float, du: float, dv: float) -> Shape:
    return Geom2d_Line(gp_Pnt2d(u, v), gp_Dir2d(du, dv))


def transform(matrix: Array) -> Shape:
    result = gp_Trsf()
    result.SetValues(*matrix[:3].ravel().tolist())
    return result


def scaled(shape: Shape, factor: float) -> Shape:
    """A copy of a shape, enlarged about the origin."""
    motion = gp_Trsf()
    motion.SetScale(gp_Pnt(0, 0, 0), factor)
    return BRepBuilderAPI_Transform(shape, motion, True).Shape()


def vertex(point: Iterable[float], tolerance: float) -> Shape:
    result = TopoDS_Vertex()
    BUILDER.MakeVertex(result, gp_Pnt(*point), tolerance)
    return result


def edge(curve: Shape, length: float, start: Shape, end: Shape, tolerance: float) -> Shape:
    """The stretch of a curve from parameter 0 to `length`, between two vertices."""
    result = TopoDS_Edge()
    BUILDER.MakeEdge(result, curve, tolerance)
    BUILDER.Add(result, start)
    BUILDER.Add(result, end.Reversed())
    BUILDER.Range(result, 0.0, length)
    return result


def face(surface: Shape, flipped: bool) -> Shape:
    """A face without bounds. `flipped` says that the surface's own normal points into the part."""
    result = TopoDS_Face()
    BUILDER.MakeFace(result, surface, EXACT)
    if flipped:
        result.Reverse()
    return result


def bound(target: Shape, edges: Iterable[Shape]) -> None:
    """Adds a loop of edges to a face. Seen from outside the part, the face lies to their left."""
    wire = TopoDS_Wire()
    BUILDER.MakeWire(wire)
    for item in edges:
        BUILDER.Add(wire, item)
    wire.Closed(True)
    BUILDER.Add(target, wire)


def solid(faces: Iterable[Shape]) -> Shape:
    """The solid inside faces that already share their edges."""
    shell, result = TopoDS_Shell(), TopoDS_Solid()
    BUILDER.MakeShell(shell)
    for item in faces:
        BUILDER.Add(shell, item)
    shell.Closed(True)
    BUILDER.MakeSolid(result)
    BUILDER.Add(result, shell)
    return result


def compound(shapes: Iterable[Shape]) -> Shape:
    result = TopoDS_Compound()
    BUILDER.MakeCompound(result)
    for item in shapes:
        BUILDER.Add(result, item)
    return result


def within(shape: Shape, kind: str) -> Iterator[Shape]:
    """A shape's parts of one kind: "Solid", "Face", "Wire", "Edge" or "Vertex"."""
    explorer, cast = TopExp_Explorer(shape, getattr(TopAbs_ShapeEnum, f"TopAbs_{kind.upper()}")), getattr(TopoDS, kind)
    while explorer.More():
        yield cast(explorer.Current())
        explorer.Next()
