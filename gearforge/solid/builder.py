"""The one way from a recipe to a solid and its mesh, whatever the kind of gear."""

from dataclasses import dataclass

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.Standard import Standard_Failure

from gearforge.errors import BuildError
from gearforge.geometry.solve import Array
from gearforge.plan.plan import Recipe
from gearforge.solid import kernel, volume
from gearforge.solid.bar import bar_faces
from gearforge.solid.core import core_of
from gearforge.solid.kernel import Shape
from gearforge.solid.row import rows_of
from gearforge.solid.seating import seat_face, seated
from gearforge.solid.sectors import with_sectors
from gearforge.solid.teeth import teeth_of
from gearforge.solid.tessellation import rack_mesh, round_mesh
from gearforge.solid.triangles import Indices


@dataclass(frozen=True, eq=False)
class Built:
    """A solid in the kernel's terms, and its tessellation."""

    shape: Shape
    volume: float
    vertices: Array
    faces: Indices
    chord_error: float


def is_valid(shape: Shape) -> bool:
    """The kernel's own verdict."""
    return bool(BRepCheck_Analyzer(shape, True, False).IsValid())


def _build(recipe: Recipe, tolerance: float) -> Built:
    blank, gear = recipe.body.blank, recipe.gear
    rows = rows_of(recipe.tooth, tolerance)
    teeth = [with_sectors(row, teeth_of(row), seat) for row, seat in zip(rows, blank.seats, strict=True)]
    sectors = [face for row in teeth for face in row.sectors]
    # the other teeth are copies of the first; the whole solid is checked when it is handed out
    samples = [face for row in teeth for face in row.samples]
    if gear.is_rack:
        mesh = rack_mesh(rows, blank, tolerance)
        others, checked = bar_faces(rows, teeth, blank), []
        size = volume.of_faces([*others, *sectors]) + gear.teeth / 2 * volume.of_faces(samples, 1e-5)
    else:
        core = core_of(recipe.body, float(rows[0].root(0)[2]))
        others, checked = list(kernel.within(core, "Face")), [core]
        covered = [seat_face(others, seat) for seat in blank.seats]
        bare = [face for face in others if face not in covered]
        mesh = round_mesh(rows, blank, bare, tolerance)
        size = volume.of_faces(bare) + gear.teeth * volume.of_faces(samples, 1e-5)
        for row, own, seat in zip(rows, teeth, blank.seats, strict=True):
            others, size = seated(others, row, own, seat), size + volume.of_ends(row, seat)
    shape = kernel.solid([*others, *sectors, *(face for row in teeth for face in row.faces)])
    if not all(map(is_valid, [*checked, *samples])) or not BRep_Tool.IsClosed_s(next(kernel.within(shape, "Shell"))):
        raise BuildError(f"The {gear.role}'s solid is not valid.")
    return Built(shape, size, mesh.vertices, np.concatenate(mesh.faces), mesh.chord_error)


def build_solid(recipe: Recipe, tolerance: float) -> Built:
    """The part's solid, and its mesh with at most this chord error on the flanks."""
    try:
        return _build(recipe, tolerance)
    except Standard_Failure as error:
        raise BuildError(f"The CAD kernel failed on the {recipe.gear.role}: {error}") from error
