"""The faces that close a rack: its two sides, its ends with their joints, its back, and its holes."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.Geom import Geom_Plane
from OCP.GeomAbs import GeomAbs_SurfaceType
from OCP.gp import gp_Dir, gp_Pnt
from OCP.TopoDS import TopoDS

from gearforge.core.arrays import Array
from gearforge.parts.part import Body
from gearforge.parts.shapes import Revolved, Tool
from gearforge.solid import kernel
from gearforge.solid.core import shape_of
from gearforge.solid.engraving import engraved
from gearforge.solid.kernel import Shape
from gearforge.solid.row import Row
from gearforge.solid.teeth import Teeth


class Corner(NamedTuple):
    """A corner of the bar. Those at the level of the roots belong to the rows of teeth."""

    row: int
    station: int
    side: int  # 0 where the rack begins, 1 where it ends
    level: str | int  # "root", "groove" or "back", or the number of a corner of that end's joint


class Hole(NamedTuple):
    """A hole through the bar: its wall, and its rims as the faces on the bed and on top run along them."""

    centre: Array
    walls: list[Shape]
    rims: tuple[list[Shape], list[Shape]]


def hole_faces(tool: Tool) -> Hole:
    """The hole that a tool leaves, which ends exactly on both faces."""
    assert isinstance(tool, Revolved)
    faces = list(kernel.within(shape_of(tool), "Face"))
    flat = [face for face in faces if BRepAdaptor_Surface(face).GetType() == GeomAbs_SurfaceType.GeomAbs_Plane]
    flat.sort(key=lambda face: BRepAdaptor_Surface(face).Plane().Location().Z())
    low, high = ([edge.Reversed() for edge in kernel.within(face, "Edge")] for face in flat)
    return Hole(tool.pose[:2, 3], [TopoDS.Face(face.Reversed()) for face in faces if face not in flat], (low, high))


def position(corner: Corner, rows: Sequence[Row], body: Body) -> Array:
    """(x, y, z) of a corner."""
    assert body.blank
    row = rows[corner.row]
    strips, numbers = row.runs[-corner.side]
    rails = [patch.rail(-corner.side) for patch in strips[-corner.side]]
    node = [rails[0].nodes[0], *(rail.nodes[-1] for rail in rails)][corner.station]
    if isinstance(corner.level, int):
        along, y = body.joints[corner.side][corner.level]
    else:
        along, y = 0.0, {"root": node[0], "groove": body.blank.rows[0].seats[0][1][0], "back": 0.0}[corner.level]
    return row.wrap.cartesian(np.array([y, node[1], node[2] + numbers[0] * row.sweep - along]))


def loops(rows: Sequence[Row], body: Body) -> list[list[Corner]]:
    """Each flat face as its corners, anticlockwise seen from outside. Those on the bed and on top come first."""
    stations = [(number, station) for number, row in enumerate(rows) for station in range(len(row.strips[0]) + 1)]
    grooves = [(low, high) for low, high in pairwise(stations) if low[0] != high[0]]
    at_groove = {station for groove in grooves for station in groove}

    def across(low: tuple[int, int], low_level: str, high: tuple[int, int], high_level: str) -> list[Corner]:
        return [
            Corner(*low, 0, low_level),
            Corner(*low, 1, low_level),
            Corner(*high, 1, high_level),
            Corner(*high, 0, high_level),
        ]

    def joint(station: tuple[int, int], side: int) -> list[Corner]:
        return [Corner(*station, side, number) for number in range(len(body.joints[side]))]

    def down(station: tuple[int, int], side: int, from_groove: bool) -> list[list[Corner]]:
        """The corners of an end from the teeth to the back, in a stretch for each of its flat faces."""
        levels = (["root"] if not from_groove else []) + (["groove"] if station in at_groove else [])
        first, *others = *joint(station, side), Corner(*station, side, "back")
        stretches = [list(ends) for ends in pairwise([first, *others])]
        return [[*(Corner(*station, side, level) for level in levels), first], *stretches]

    bed, top = across(stations[0], "back", stations[0], "root"), across(stations[-1], "root", stations[-1], "back")
    faces = [
        [*bed[:2], *joint(stations[0], 1)[::-1], *bed[2:], *joint(stations[0], 0)],
        [*top[:2], *joint(stations[-1], 1), *top[2:], *joint(stations[-1], 0)[::-1]],
    ]
    for low, high in grooves:
        faces += [
            across(low, "root", low, "groove"),
            across(low, "groove", high, "groove"),
            across(high, "groove", high, "root"),
        ]
    for low, high in pairwise(stations):
        in_groove = (low, high) in grooves
        for side, (one, other) in enumerate(((low, high), (high, low))):
            stretches = zip(down(one, side, in_groove), down(other, side, in_groove), strict=True)
            faces += [[*near[::-1], *far] for near, far in stretches]
    return [*faces, [*(Corner(*s, 0, "back") for s in stations), *(Corner(*s, 1, "back") for s in stations[::-1])]]


def normal_of(points: Array) -> Array:
    """The unit normal of a flat loop of points."""
    normal = np.cross(points - points[0], np.roll(points, -1, axis=0) - points[0]).sum(axis=0)
    return np.asarray(normal / np.linalg.norm(normal))


def bar_faces(rows: Sequence[Row], teeth: Sequence[Teeth], body: Body, holes: Sequence[Hole]) -> list[Shape]:
    """The faces, sharing the edges of the teeth."""
    tolerance, faces = teeth[0].tolerance, []
    vertices: dict[Corner, Shape] = {}
    sides: dict[tuple[Corner, Corner], list[Shape]] = {}
    for number, row in enumerate(teeth):
        for side in (0, 1):
            corners = [Corner(number, station, side, "root") for station in range(len(row.corners[side]))]
            vertices |= zip(corners, row.corners[side], strict=True)
            sides |= {ends: [rail] for ends, rail in zip(pairwise(corners), row.rails[side], strict=True)}
        for corner, ribs in zip((corners[0], corners[-1]), row.ends, strict=True):
            sides[corner._replace(side=0), corner] = [rib.edge for rib in ribs]
    for loop in loops(rows, body):
        points = {corner: position(corner, rows, body) for corner in loop}
        vertices |= {corner: kernel.vertex(points[corner], tolerance) for corner in loop if corner not in vertices}
        edges = []
        for start, end in pairwise([*loop, loop[0]]):
            if (start, end) not in sides and (end, start) not in sides:
                line = kernel.line(points[start], points[end])
                sides[start, end] = [kernel.edge(*line, vertices[start], vertices[end], tolerance)]
            edges += sides.get((start, end)) or [edge.Reversed() for edge in sides[end, start][::-1]]
        normal = normal_of(np.array(list(points.values())))
        faces.append(kernel.face(Geom_Plane(gp_Pnt(*points[loop[0]]), gp_Dir(*normal)), False))
        kernel.bound(faces[-1], edges)
    for hole in holes:
        for face, rim in zip(faces, hole.rims, strict=False):
            kernel.bound(face, rim)
        faces += hole.walls
    return engraved(faces, body.engraving) if body.engraving else faces
