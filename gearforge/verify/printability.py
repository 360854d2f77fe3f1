"""Warnings that only the finished mesh can give: overhangs, and a part larger than the bed."""

from collections.abc import Iterator
from math import radians, sin

import numpy as np
from trimesh import Trimesh

from gearforge.body.cone import printable_lean, usual_back
from gearforge.design.kinds import Design
from gearforge.design.options import round_down
from gearforge.errors import Finding
from gearforge.plan.plan import Recipe

_STEEPEST = 50  # degrees from the vertical that an FDM printer lays without support
_NEGLIGIBLE = 1.0  # mm²


def _hanging(mesh: Trimesh) -> np.ndarray:
    down = -mesh.triangles_cross[:, 2] > 2 * mesh.area_faces * sin(radians(_STEEPEST))
    return down & (mesh.triangles[:, :, 2].max(axis=1) > 0.01)


def overhang_area(mesh: Trimesh) -> float:
    """The area, off the bed, that overhangs by more than 50°."""
    return float(mesh.area_faces[_hanging(mesh)].sum())


def _overhang_remedy(recipe: Recipe, design: Design) -> str:
    gear, blank = recipe.gear, recipe.body.blank
    if gear.cone and blank.hub:
        return "its back stands on the hub; print it with supports under the back only, or leave out the hub"
    if gear.cone and blank.heel_lean < printable_lean(gear) - 0.05:
        if getattr(design, "heel", None) == "cone":
            return "use --heel printable"
        return f"raise its --mounting-distance to {usual_back(gear):g}"
    if recipe.tooth.groove:
        return "the upper teeth start above the groove; use --trace herringbone"
    if blank.hub and blank.hub.radius - blank.seat_radii[1] > blank.hub.low - gear.width + 1e-6:
        return "lengthen the hub with --hub-length, or lower --hub-diameter"
    if gear.helix_angle:
        return f"lower the --{'spiral' if gear.cone else 'helix'}-angle, or print it with supports"
    return "print it with supports there"


def printability(recipe: Recipe, mesh: Trimesh, design: Design) -> Iterator[Finding]:
    """What will stand in the way of printing this part."""
    printer, role = design.machine, recipe.gear.role
    if printer.process == "fdm":
        hanging = _hanging(mesh)
        centres = mesh.triangles[hanging].mean(axis=1)
        hub = recipe.body.blank.hub
        # roofs of holes inside a hub are short bridges
        outside = (
            np.hypot(*centres[:, :2].T) > hub.radius if hub and not recipe.gear.cone else np.ones(len(centres), bool)
        )
        outside |= centres[:, 2] < recipe.gear.width
        area = float(mesh.area_faces[hanging][outside].sum())
        if area > _NEGLIGIBLE:
            remedy = _overhang_remedy(recipe, design)
            yield Finding("overhang", f"{area:.0f} mm² of the {role} overhang by more than {_STEEPEST}°: {remedy}.")
    if printer.bed:
        extents = [*sorted(mesh.extents[:2]), mesh.extents[2]]
        share = min(
            room / size for room, size in zip([*sorted(printer.bed[:2]), *printer.bed[2:]], extents, strict=False)
        )
        if share < 1:
            size, bed = (" × ".join(f"{side:.0f}" for side in sides) for sides in (mesh.extents, printer.bed))
            yield Finding(
                "larger-than-bed",
                f"The {role} is {size} mm, larger than the bed of {bed} mm: scale --module and --width by "
                f"{round_down(share, 2):g}, use fewer --teeth, or give your own bed in a --printer file.",
            )
