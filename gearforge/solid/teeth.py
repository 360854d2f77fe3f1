"""The faces of a row of teeth. They share their edges from the start, so nothing is sewn and nothing is cut."""

from dataclasses import dataclass, field

import numpy as np
from OCP.gp import gp_Vec2d

from gearforge.core.arrays import Array
from gearforge.core.poses import transformed
from gearforge.solid import kernel
from gearforge.solid.kernel import BUILDER, Shape
from gearforge.solid.row import Land, Row, Strip
from gearforge.solid.spline import Curve, Sheet
from gearforge.solid.swept import Swept, arc, land_surface
from gearforge.teeth.wrap import Wrap

_EDGE_TOLERANCE = 4  # times the sheets': an edge and its image on a cone each miss the exact curve between nodes


@dataclass(frozen=True)
class Rib:
    """An edge of a row's end. It is that of the first tooth, moved on by `number` pitches."""

    edge: Shape
    start: Array  # (radius, z, sweep)
    curve: Curve | None = None  # an arc has none
    number: int = 0


def outline(ribs: list[Rib], end: int) -> list[Shape]:
    """The ribs as the face at this end of the row runs along them."""
    return [rib.edge for rib in ribs] if end else [rib.edge.Reversed() for rib in ribs[::-1]]


def lay(ribs: list[Rib], face: Shape, swept: Swept, row: Row, tolerance: float) -> None:
    """Gives each rib its image on an end face. A plane needs none."""
    images: dict[int, Shape] = {}
    for rib in ribs if not swept.is_plane else ():
        if id(rib.start) not in images:
            images[id(rib.start)] = swept.curve_on(rib.curve) if rib.curve else swept.arc_on(rib.start)
        image = images[id(rib.start)].Translated(gp_Vec2d(swept.shift(rib.number * row.sweep), 0))
        BUILDER.UpdateEdge(rib.edge, image, face, tolerance)


@dataclass(frozen=True)
class Teeth:
    """A row's faces, and its open border."""

    faces: list[Shape]
    samples: list[Shape]  # the faces of the first pitch, which all others repeat; and of an open row's last
    ends: tuple[list[Rib], list[Rib]]  # at the bed or the heel, and at the other end; in the order of rising t
    rails: tuple[list[Shape], list[Shape]]  # an open row's first and last edges along the face, one for each band
    corners: tuple[list[Shape], list[Shape]]  # and their vertices, one for each station
    tolerance: float
    sectors: list[Shape] = field(default_factory=list)  # parts of the end faces


class _Pattern:
    """One patch's geometry in the kernel's terms, from which each tooth's face is copied."""

    def __init__(self, wrap: Wrap, patch: Sheet | Land) -> None:
        start, end = patch.rail(0), patch.rail(-1)
        self.borders = [(start.nodes[side], patch.rib(side) if isinstance(patch, Sheet) else None) for side in (0, -1)]
        if isinstance(patch, Sheet):
            self.ribs = [(kernel.spline_curve(patch.rib(side).spline), 1.0) for side in (0, -1)]
            self.flipped = False
            if (along := patch.extrusion) is None:
                self.surface, length = kernel.spline_surface(patch), 1.0
                rails = [kernel.line_2d(u, 0, 0, 1) for u in (0, 1)]
            else:
                self.surface, length = kernel.extruded(patch.rib(0).spline, along), float(np.linalg.norm(along))
                rails = [kernel.segment_2d((u, 0.0), (u, length)) for u in (0.0, 1.0)]
            self.images = [kernel.line_2d(0, 0, 1, 0), rails[1], kernel.line_2d(0, length, 1, 0), rails[0]]
        else:
            sweeps = np.concatenate([start.nodes[:, 2], end.nodes[:, 2]])
            swept = land_surface(wrap, start, seam=(sweeps.min() + sweeps.max()) / 2 - np.pi)
            self.surface, self.flipped = swept.surface, swept.flipped
            self.ribs = [arc(wrap, start.nodes[side], end.nodes[side]) for side in (0, -1)]
            self.images = [
                swept.arc_on(start.nodes[0]),
                swept.curve_on(end),
                swept.arc_on(start.nodes[-1]),
                swept.curve_on(start),
            ]

    def face(self, motion: Shape, edges: tuple[Shape, Shape, Shape, Shape], tolerance: float) -> Shape:
        """The face between the low rib, the end rail, the high rib and the start rail."""
        face = kernel.face(self.surface.Transformed(motion), self.flipped)
        for edge, image in zip(edges, self.images, strict=True):
            if image is not None:
                BUILDER.UpdateEdge(edge, image, face, tolerance)
        kernel.bound(face, (edges[0], edges[1], edges[2].Reversed(), edges[3].Reversed()))
        return face


class _Rails:
    """The line along the face at one side of a strip, from which each tooth's vertices and edges are copied."""

    def __init__(self, strip: Strip, side: int) -> None:
        rails = [patch.rail(side).spline for patch in strip]
        self.curves = [kernel.spline_curve(rail) for rail in rails]
        self.points = np.array([rails[0].c[0], *(rail.c[-1] for rail in rails)])

    def copy(self, matrix: np.ndarray, motion: Shape, tolerance: float) -> tuple[list[Shape], list[Shape]]:
        corners = [kernel.vertex(point, tolerance) for point in transformed(self.points, matrix).tolist()]
        return corners, [
            kernel.edge(curve.Transformed(motion), 1.0, corners[band], corners[band + 1], tolerance)
            for band, curve in enumerate(self.curves)
        ]


def teeth_of(row: Row) -> Teeth:
    """All the faces of a row."""
    wrap, tolerance = row.wrap, _EDGE_TOLERANCE * row.tolerance
    present = wrap.gear.tooth_numbers
    matrices = {number: wrap.motion(number * wrap.gear.pitch) for number in present}
    motions = {number: kernel.transform(matrix) for number, matrix in matrices.items()}
    patterns = {id(strip): [_Pattern(wrap, patch) for patch in strip] for strip in row.strips}
    rails = {id(strip): _Rails(strip, 0) for strip in row.strips}
    columns = [(strip, number) for strips, numbers in row.runs for number in numbers for strip in strips]
    lines = [rails[id(strip)].copy(matrices[number], motions[number], tolerance) for strip, number in columns]
    last = present[0] if row.is_closed else present[-1]
    lines.append(
        lines[0] if row.is_closed else _Rails(columns[-1][0], -1).copy(matrices[last], motions[last], tolerance)
    )
    faces, samples, ends = [], [], (list[Rib](), list[Rib]())
    for (strip, number), (starts, start_rails), (stops, stop_rails) in zip(columns, lines, lines[1:], strict=False):
        motion, own = motions[number], patterns[id(strip)]
        curves = [own[0].ribs[0], *(pattern.ribs[1] for pattern in own)]
        ribs = [
            kernel.edge(curve.Transformed(motion), length, start, stop, tolerance)
            for (curve, length), start, stop in zip(curves, starts, stops, strict=True)
        ]
        made = [
            pattern.face(motion, (ribs[band], stop_rails[band], ribs[band + 1], start_rails[band]), tolerance)
            for band, pattern in enumerate(own)
        ]
        faces += made
        samples += made if number in (present[0], last) else []
        for end in (0, -1):
            ends[end].append(Rib(ribs[end], *own[end].borders[end], number))
    return Teeth(faces, samples, ends, (lines[0][1], lines[-1][1]), (lines[0][0], lines[-1][0]), tolerance)
