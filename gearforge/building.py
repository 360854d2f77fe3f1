"""Builds parts, checks them and rolls them. The kernel and trimesh are imported only when that happens."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from gearforge.advice.pipeline import Pipeline
from gearforge.core.dialect import flag
from gearforge.core.errors import BuildError
from gearforge.core.faults import Refusal, in_stage
from gearforge.core.tolerances import allowed_overlap
from gearforge.design.design import Design
from gearforge.gearset.gearset import Gearset, Mesh
from gearforge.parts.part import Part
from gearforge.plan import Plan
from gearforge.planner import make_plan, remedied
from gearforge.report.types import ChecksEntry, RollEntry

if TYPE_CHECKING:
    from trimesh import Trimesh

    from gearforge.solid.builder import SolidAndMesh

_SURELY_FEW = 500_000  # teeth × width / tolerance, which is about twice the triangles of curved teeth
_MOST_TOLD = 5  # faults of a gearbox
_DEBIAN_PACKAGES = {"libGL": "libgl1", "libX11": "libx11-6", "libXrender": "libxrender1", "libexpat": "libexpat1"}


@contextmanager
def loading_kernel() -> Iterator[None]:
    """Explains an import of the CAD kernel that fails for want of a system library."""
    try:
        yield
    except ImportError as error:
        missing = next((name for name in _DEBIAN_PACKAGES if name in str(error)), None)
        if missing is None:
            raise BuildError(f"CadQuery cannot be loaded: {error}. Install gearforge again.") from error
        raise BuildError(
            f"CadQuery needs the system library {missing}, which is not installed. On Debian or Ubuntu run "
            f"`sudo apt-get install {_DEBIAN_PACKAGES[missing]}`. A dry run works without it."
        ) from error


@dataclass(frozen=True, eq=False)
class CheckedPart:
    """A part that has been built and has passed its checks."""

    part: Part
    built: "SolidAndMesh"
    mesh: "Trimesh"
    checks: Sequence[ChecksEntry]  # for each of its toothings, with those of the whole part; one if it has none
    enlargement: float  # of its files, to allow for shrinkage

    @cached_property
    def file_mesh(self) -> "Trimesh":
        """The triangles as the files hold them."""
        return self.mesh if self.enlargement == 1 else _as_in_file(self.built, self.enlargement)

    @cached_property
    def file_shape(self) -> Any:
        """The solid as the files hold it."""
        from gearforge.solid.kernel import scaled

        return self.shape if self.enlargement == 1 else self._valid(scaled(self.shape, self.enlargement))

    @cached_property
    def shape(self) -> Any:
        """The kernel's solid, after a check of the whole of it."""
        return self._valid(self.built.shape)

    def _valid(self, shape: Any) -> Any:
        from gearforge.solid.builder import is_valid

        if not is_valid(shape):
            raise BuildError(f"The {self.part.name}'s solid is not valid.")
        return shape


def _as_in_file(built: "SolidAndMesh", enlargement: float = 1.0) -> "Trimesh":
    """Its triangles, rounded and merged as a slicer will find them."""
    from trimesh import Trimesh

    return Trimesh((enlargement * built.vertices).astype(np.float32) + np.float32(0), built.faces)


def checked(part: Part, enlargement: float = 1.0) -> CheckedPart:
    """Builds a part and checks its triangles. Raises BuildError if that fails."""
    with loading_kernel():
        from gearforge.solid.builder import build_solid
    from gearforge.verify.size import size
    from gearforge.verify.soundness import faults, soundness

    built = build_solid(part, part.tolerance)
    mesh = _as_in_file(built)
    checks = soundness(mesh)
    sizes, wrong = size(part, built, mesh, checks["volume"])
    sizes = sizes or [{"solid_volume": built.volume, "size": mesh.extents.tolist()}]
    made = CheckedPart(part, built, mesh, [cast("ChecksEntry", checks | own) for own in sizes], enlargement)
    if wrong := faults(checks) + wrong or (faults(soundness(made.file_mesh)) if enlargement != 1 else []):
        raise BuildError(f"The {part.name}'s mesh failed its checks: {'; '.join(wrong)}. Nothing was written.")
    return made


def check_triangle_limit(gearset: Gearset) -> None:
    """Refuses a gear of too many triangles, without building it."""
    for part in gearset.parts:
        for toothing in part.toothings:
            gear = toothing.gear
            if gear.teeth * max(gear.width, gear.module) / min(part.tolerance, gear.module / 100) > _SURELY_FEW:
                from gearforge.solid.row import rows_of
                from gearforge.solid.sampling import land_error, sample

                rows = rows_of(toothing.flank, part.tolerance)
                with in_stage(toothing.stage):
                    for row in rows:
                        sample(row, part.tolerance, land_error(rows, toothing.seats, part.blank, part.tolerance))


_TO_BUILD = Pipeline(check_triangle_limit)


def plan_for(design: Design, dry_run: bool) -> Plan:
    """The design's plan. Unless this is a dry run, every remedy can also be meshed."""
    return make_plan(design, Pipeline() if dry_run else _TO_BUILD)


def make_parts(design: Design, plan: Plan) -> list[CheckedPart]:
    """Builds and checks each different part of the design's plan."""
    parts = []
    try:
        for part in plan.gearset.all_parts:
            with in_stage(part.toothings[0].stage if part.toothings else 0):
                parts.append(checked(part, plan.design.enlargement))
    except Refusal as refused:
        raise remedied(design, refused, _TO_BUILD) from None
    return parts


def prove(mesh: Mesh, first: CheckedPart, second: CheckedPart) -> RollEntry:
    """Rolls a mesh's triangles and gives what was measured. Raises BuildError if they collide or miss each other."""
    from gearforge.verify.roll import roll_triangles, section_count

    triangles, gear = (second.mesh, first.mesh) if mesh.is_crossed else (first.mesh, second.mesh), mesh.measured[0].gear
    rolled = roll_triangles(mesh.measured, *triangles, mesh.as_measured(mesh.relative), section_count(mesh.pair))
    names = f"The {mesh.first.name} and the {mesh.second.name}"
    facets = 2 * (first.part.tolerance + second.part.tolerance)  # the chords of four hollow flanks stand in the gap
    if rolled.overlap > allowed_overlap(gear.module) + facets:
        raise BuildError(f"{names} collide by {rolled.overlap:.3f} mm when they are rolled. Nothing was written.")
    if rolled.backlash.min() >= gear.pitch:
        raise BuildError(f"{names} do not touch when they are rolled. Nothing was written.")
    return {
        "backlash_min": float(rolled.backlash.min()),
        "backlash_max": float(rolled.backlash.max()),
        "transmission_error": rolled.transmission_error,
    }


def prove_gearbox(gearset: Gearset, parts: Sequence[CheckedPart]) -> dict[str, float]:
    """Gives the end float of each piece that turns. Raises BuildError if the unit would not go together, or not run."""
    from gearforge.verify.unit.proof import prove_unit

    for part in (part for part in parts if not part.part.toothings):
        _ = part.shape  # which is checked as it is asked for; a gear's faces have been checked as they were made
    proof = prove_unit(gearset, {part.part: (part.built.vertices, part.built.faces) for part in parts})
    if proof.faults:
        more = f"; and {len(proof.faults) - _MOST_TOLD} more" if len(proof.faults) > _MOST_TOLD else ""
        cure = f" The gears alone can be made without {flag('gearbox')}." if gearset.design.gearbox else ""
        told = "; ".join(proof.faults[:_MOST_TOLD])
        raise BuildError(f"The gearbox failed its proof: {told}{more}. Nothing was written.{cure}")
    return proof.end_floats
