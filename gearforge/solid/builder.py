"""The one way from a part to its solid and its triangles, whatever teeth it has, or none."""

from dataclasses import dataclass

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.Standard import Standard_Failure

from gearforge.core.arrays import Array
from gearforge.core.errors import BuildError
from gearforge.parts.part import Part
from gearforge.solid import kernel, volume
from gearforge.solid.bar import bar_faces
from gearforge.solid.core import core_of, worked
from gearforge.solid.kernel import Shape
from gearforge.solid.row import seated_rows
from gearforge.solid.sampling import land_error
from gearforge.solid.seating import seat_face, seated
from gearforge.solid.sectors import with_sectors
from gearforge.solid.teeth import teeth_of
from gearforge.solid.tessellation import Triangles, add_core, rack_mesh, round_mesh
from gearforge.solid.triangles import Indices


@dataclass(frozen=True, eq=False)
class SolidAndMesh:
    """A solid in the kernel's terms, and its tessellation."""

    shape: Shape
    volume: float
    vertices: Array
    faces: Indices
    chord_error: float


def is_valid(shape: Shape) -> bool:
    """The kernel's own verdict."""
    return bool(BRepCheck_Analyzer(shape, True, False).IsValid())


def _without_teeth(part: Part, tolerance: float) -> SolidAndMesh:
    shape, triangles = worked(part.body.stock, part.body.cuts, part.body.engraving), Triangles()
    faces = list(kernel.within(shape, "Face"))
    add_core(triangles, faces, tolerance)
    return SolidAndMesh(shape, volume.of_faces(faces), triangles.vertices, np.concatenate(triangles.faces), 0.0)


def _with_teeth(part: Part, tolerance: float) -> SolidAndMesh:
    rows, seats = seated_rows(part, tolerance)
    teeth = [with_sectors(row, teeth_of(row), seat) for row, seat in zip(rows, seats, strict=True)]
    sectors = [face for row in teeth for face in row.sectors]
    # the other teeth are copies of the first; the whole solid is checked when it is handed out
    samples = [face for row in teeth for face in row.samples]
    size = sum(row.wrap.gear.teeth * volume.of_faces(own.samples, 1e-5) for row, own in zip(rows, teeth, strict=True))
    error = land_error(rows, seats, part.blank, tolerance)
    if part.is_round:
        core = core_of(part.body, float(rows[0].root(0)[2]))
        others, checked = list(kernel.within(core, "Face")), [core]
        covered = [seat_face(others, seat) for seat in seats]
        bare = [face for face in others if face not in covered]
        triangles = round_mesh(rows, seats, bare, tolerance, error)
        size += volume.of_faces(bare)
        for row, own, seat in zip(rows, teeth, seats, strict=True):
            others, size = seated(others, row, own, seat), size + volume.of_ends(row, seat)
    else:
        triangles = rack_mesh(rows, part.body, tolerance, error)
        others, checked = bar_faces(rows, teeth, part.body), []
        size = size / 2 + volume.of_faces([*others, *sectors])  # a rack's samples are two teeth
    shape = kernel.solid([*others, *sectors, *(face for row in teeth for face in row.faces)])
    if not all(map(is_valid, [*checked, *samples])) or not BRep_Tool.IsClosed_s(next(kernel.within(shape, "Shell"))):
        raise BuildError(f"The {part.name}'s solid is not valid.")
    return SolidAndMesh(shape, size, triangles.vertices, np.concatenate(triangles.faces), triangles.chord_error)


def build_solid(part: Part, tolerance: float) -> SolidAndMesh:
    """The part's solid, and its triangles with at most this chord error on the flanks."""
    try:
        return (_with_teeth if part.toothings else _without_teeth)(part, tolerance)
    except Standard_Failure as error:
        raise BuildError(f"The CAD kernel failed on the {part.name}: {error}") from error
