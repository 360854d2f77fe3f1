"""One gear of a result, and how it is made and checked. The kernel and trimesh are imported only when that happens."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from gearforge.design.kinds import Design
from gearforge.errors import BuildError, GearforgeError, Refusal
from gearforge.geometry.solve import Array
from gearforge.plan.collision import allowed_overlap
from gearforge.plan.plan import Mating, Member, Plan, Recipe
from gearforge.plan.planner import make_plan, remedied
from gearforge.plan.report import dimensions

if TYPE_CHECKING:
    import cadquery
    from trimesh import Trimesh

    from gearforge.solid.builder import Built

_SURELY_FEW = 500_000  # teeth × width / tolerance, which is about twice the triangles of curved teeth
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
            f"`sudo apt-get install {_DEBIAN_PACKAGES[missing]}`. --dry-run works without it."
        ) from error


@dataclass(frozen=True, eq=False)
class Made:
    """A part that has been built and has passed its checks."""

    recipe: Recipe
    built: "Built"
    mesh: "Trimesh"
    checks: dict[str, Any]

    @cached_property
    def shape(self) -> Any:
        """The kernel's solid, after a check of the whole of it."""
        from gearforge.solid.builder import is_valid

        if not is_valid(self.built.shape):
            raise BuildError(f"The {self.recipe.gear.role}'s solid is not valid.")
        return self.built.shape


def _make(recipe: Recipe, tolerance: float) -> Made:
    """Builds a part and checks its mesh. Raises BuildError if that fails."""
    with loading_kernel():
        from gearforge.solid.builder import build_solid
    from trimesh import Trimesh

    from gearforge.verify.size import size
    from gearforge.verify.soundness import faults, soundness

    built = build_solid(recipe, tolerance)
    # rounded and merged as a slicer will find them in the file
    mesh = Trimesh(built.vertices.astype(np.float32) + np.float32(0), built.faces)
    checks = soundness(mesh)
    sizes, wrong = size(recipe, built, mesh, checks["volume"], tolerance)
    if wrong := faults(checks) + wrong:
        raise BuildError(f"The {recipe.gear.role}'s mesh failed its checks: {'; '.join(wrong)}. Nothing was written.")
    return Made(recipe, built, mesh, checks | sizes)


def _vet(plan: Plan) -> None:
    """Refuses a mesh of too many triangles, without building it."""
    tolerance = plan.design.tolerance
    for recipe in plan.recipes:
        gear = recipe.gear
        if gear.teeth * max(gear.width, gear.module) / min(tolerance, gear.module / 100) > _SURELY_FEW:
            from gearforge.solid.row import rows_of
            from gearforge.solid.sampling import land_error, sample

            rows = rows_of(recipe.tooth, tolerance)
            for row in rows:
                sample(row, tolerance, land_error(rows, recipe.body.blank, tolerance))


def plan_for(design: Design, dry_run: bool) -> Plan:
    """The design's plan. Unless this is a dry run, the remedy of a refusal can also be meshed."""
    return make_plan(design, to_build=not dry_run, vet=None if dry_run else _vet)


def make_parts(design: Design, plan: Plan) -> list[Made]:
    """Builds and checks each different part of the design's plan."""
    try:
        return [_make(recipe, design.tolerance) for recipe in plan.recipes]
    except Refusal as refusal:
        raise remedied(design, refusal, _vet) from None


def prove(mating: Mating, first: Made, second: Made, tolerance: float) -> dict[str, float]:
    """Rolls a pair's meshes and gives what was measured. Raises BuildError if they collide or miss each other."""
    from gearforge.verify.roll import roll_meshes

    play, gear = roll_meshes(mating, first.mesh, second.mesh), mating.pair.first
    names = f"The {mating.first.name} and the {mating.second.name}"
    facets = 4 * tolerance  # the chords of four hollow flanks stand in the gap
    if play.overlap > allowed_overlap(gear) + facets:
        raise BuildError(f"{names} collide by {play.overlap:.3f} mm when they are rolled. Nothing was written.")
    if play.backlash.min() >= gear.pitch:
        raise BuildError(f"{names} do not touch when they are rolled. Nothing was written.")
    return {
        "backlash_min": float(play.backlash.min()),
        "backlash_max": float(play.backlash.max()),
        "transmission_error": play.transmission_error,
    }


class Part:
    """One gear of a `Result`. Its solid and its mesh lie as they print; `placement` takes them into the assembly."""

    def __init__(self, member: Member, made: Made | None) -> None:
        self._member, self._made = member, made

    def __repr__(self) -> str:
        return f"<Part {self.name}, {self.teeth} teeth>"

    def _built(self) -> Made:
        if self._made is None:
            raise GearforgeError("A dry run has numbers only; build the design without dry_run.")
        return self._made

    @property
    def name(self) -> str:
        """Its role, such as "pinion" or "planet 2"."""
        return self._member.name

    @property
    def teeth(self) -> int:
        return self._member.recipe.gear.teeth

    @property
    def dimensions(self) -> dict[str, Any]:
        """As in the report."""
        return dimensions(self._member.recipe)

    @property
    def placement(self) -> Array:
        """4×4, into the assembly: in mesh, in the middle of the play."""
        return self._member.placement.copy()

    @cached_property
    def solid(self) -> "cadquery.Solid":
        """Your own copy of the solid, to go on modelling with."""
        shape = self._built().shape
        with loading_kernel():
            import cadquery

        return cadquery.Solid(shape).copy()

    @cached_property
    def mesh(self) -> "Trimesh":
        """Your own copy of the checked mesh."""
        return self._built().mesh.copy()
