"""The core of a round gear: its turned blank with the holes cut. These are the only booleans: none touches a tooth."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from OCP.BRepAlgoAPI import BRepAlgoAPI_Common, BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakePolygon,
    BRepBuilderAPI_MakeSolid,
    BRepBuilderAPI_MakeWire,
    BRepBuilderAPI_Sewing,
    BRepBuilderAPI_Transform,
)
from OCP.BRepLib import BRepLib
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
from OCP.GC import GC_MakeArcOfCircle
from OCP.gp import gp_Ax1, gp_Dir, gp_Pnt, gp_Vec
from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
from OCP.TopTools import TopTools_ListOfShape

from gearforge.core.errors import BuildError
from gearforge.core.poses import turn
from gearforge.parts.part import Body
from gearforge.parts.shapes import Common, Engraving, Fused, Prism, Revolved, Stack, Tool
from gearforge.solid import kernel
from gearforge.solid.engraving import engraved
from gearforge.solid.kernel import Shape


def _polygon(corners: Sequence[Sequence[float]]) -> Shape:
    wire = BRepBuilderAPI_MakePolygon()
    for corner in corners:
        wire.Add(gp_Pnt(*corner))
    wire.Close()
    return BRepBuilderAPI_MakeFace(wire.Wire(), True).Face()


def _stack(stack: Stack) -> Shape:
    levels = [[(x, y, z) for x, y in corners] for z, corners in stack.levels]
    sewing = BRepBuilderAPI_Sewing()
    for low, high in pairwise(levels):
        for n in range(len(low)):
            sewing.Add(_polygon([low[n - 1], low[n], high[n], high[n - 1]]))
    sewing.Add(_polygon(levels[0]))
    sewing.Add(_polygon(levels[-1]))
    sewing.Perform()
    result = BRepBuilderAPI_MakeSolid(next(kernel.within(sewing.SewedShape(), "Shell"))).Solid()
    BRepLib.OrientClosedSolid_s(result)
    return result


def _prism(prism: Prism) -> Shape:
    wire = BRepBuilderAPI_MakeWire()
    for side, following in pairwise([*prism.sides, prism.sides[0]]):
        points = [gp_Pnt(x, y, prism.low) for x, y in (*side, following[0])]
        wire.Add(BRepBuilderAPI_MakeEdge(*(points if len(side) == 1 else [GC_MakeArcOfCircle(*points).Value()])).Edge())
    floor = BRepBuilderAPI_MakeFace(wire.Wire(), True).Face()
    return BRepPrimAPI_MakePrism(floor, gp_Vec(0, 0, prism.high - prism.low)).Shape()


def _boolean(operation: Shape, target: Shape, tools: Sequence[Shape]) -> Shape:
    lists = TopTools_ListOfShape(), TopTools_ListOfShape()
    for shapes, items in zip(lists, ([target], tools), strict=True):
        for item in items:
            shapes.Append(item)
    operation.SetArguments(lists[0])
    operation.SetTools(lists[1])
    operation.SetRunParallel(False)  # the kernel's threads can hang a worker process
    operation.Build()
    solids = list(kernel.within(operation.Shape(), "Solid")) if operation.IsDone() else []
    if len(solids) != 1:
        raise BuildError(f"Cutting the holes left {len(solids)} bodies in place of one.")
    return solids[0]


def shape_of(tool: Tool) -> Shape:
    """A tool as a solid."""
    if isinstance(tool, Common):
        return _boolean(BRepAlgoAPI_Common(), shape_of(tool.first), [shape_of(tool.second)])
    if isinstance(tool, Fused):
        first, *others = map(shape_of, tool.shapes)
        merged = ShapeUpgrade_UnifySameDomain(_boolean(BRepAlgoAPI_Fuse(), first, others) if others else first)
        merged.Build()  # faces that lie in one plane become one
        return next(kernel.within(merged.Shape(), "Solid"))
    if isinstance(tool, Stack):
        shape = _stack(tool)
    elif isinstance(tool, Prism):
        shape = _prism(tool)
    else:
        section = _polygon([(radius, 0.0, z) for radius, z in tool.outline])
        shape = BRepPrimAPI_MakeRevol(section, gp_Ax1(gp_Pnt(0, 0, 0), gp_Dir(0, 0, 1))).Shape()
    return BRepBuilderAPI_Transform(shape, kernel.transform(tool.pose), True).Shape()


def worked(blank: Tool, tools: Sequence[Tool], engraving: Engraving | None) -> Shape:
    """A solid with these tools cut out of it, and then engraved."""
    shape = shape_of(blank)
    if tools:
        shape = _boolean(BRepAlgoAPI_Cut(), shape, [shape_of(tool) for tool in tools])
    return kernel.solid(engraved(list(kernel.within(shape, "Face")), engraving)) if engraving else shape


def core_of(body: Body, seam: float) -> Shape:
    """The core, with the seams of its round faces at this angle."""
    assert isinstance(body.stock, Revolved)
    return worked(replace(body.stock, pose=turn(seam)), body.cuts, body.engraving)
