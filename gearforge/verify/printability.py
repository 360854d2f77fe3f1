"""Warnings that only the finished mesh can give: overhangs, and a part larger than the bed."""

from collections.abc import Iterator, Sequence
from math import ceil, floor, radians, sin

import numpy as np
from trimesh import Trimesh

from gearforge.body.blank import CONE_SHARE
from gearforge.body.cone import usual_back
from gearforge.design.gearing import MIN_MODULE, MIN_TEETH, resized
from gearforge.design.kinds import Design
from gearforge.design.options import as_typed
from gearforge.errors import Finding
from gearforge.plan.plan import Recipe

_STEEPEST = 50  # degrees from the vertical that an FDM printer lays without support
_SAFE_HELIX = 45
_NEGLIGIBLE = 1.0  # mm²


def overhang_area(mesh: Trimesh, foot: float = 0.0) -> float:
    """The area that overhangs by more than 50°, off the bed and above a `foot` of this height."""
    down = -mesh.triangles_cross[:, 2] > 2 * mesh.area_faces * sin(radians(_STEEPEST))
    return float(mesh.area_faces[down & (mesh.triangles[:, :, 2].max(axis=1) > foot + 0.01)].sum())


def _bevel_causes(recipe: Recipe, design: Design) -> Iterator[str]:
    gear, blank = recipe.gear, recipe.body.blank
    if blank.hub:
        yield "its back stands on the hub; print it with supports under the back only, or leave out the hub"
    if blank.heel_lean < gear.printable_lean - 0.05:
        distance = usual_back(gear) + blank.face[0]
        cures = ["--heel printable"] * (getattr(design, "heel", None) == "cone")
        cures += [f"--mounting-distance {distance:g} for it"] * (blank.origin[2] < distance - 1e-9)
        yield f"its heel is too flat; use {' and '.join(cures)}"
    elif not blank.hub:
        yield "lower the --spiral-angle, or print it with supports" if gear.helix_angle else "print it with supports"


def _cylinder_causes(recipe: Recipe) -> Iterator[str]:
    gear, hub = recipe.gear, recipe.body.blank.hub
    if recipe.tooth.groove:
        yield "the upper teeth start above the groove; use --trace herringbone"
    step = hub.radius - recipe.body.blank.seat_radii[1] if hub else 0.0
    if hub and step > hub.low - gear.width + 1e-6:
        yield f"the hub is too short to widen on a 45° cone; use --hub-length {ceil(step / CONE_SHARE + 1e-6)} for it"
    if gear.helix_angle > radians(_SAFE_HELIX) + 1e-9:
        yield f"the teeth lean too far; use --helix-angle {_SAFE_HELIX}"


def _smaller(recipe: Recipe, design: Design, size: Sequence[float], room: Sequence[float]) -> Iterator[str]:
    """What makes a part fit. Both `size` and `room` are the shorter side, the longer side and the height."""
    gear, blank = recipe.gear, recipe.body.blank
    if size[2] > room[2]:
        yield f"take {ceil(size[2] - room[2])} mm off its height by --{'mounting-distance' if gear.cone else 'width'}"
    if size[0] <= room[0] and size[1] <= room[1]:
        return
    if gear.is_rack:
        teeth = gear.teeth - ceil((size[1] - room[1]) / gear.pitch)
        fits = size[0] <= room[0] and teeth >= MIN_TEETH
        yield f"print it in lengths of {teeth} --teeth, which join" if fits else "lower --module and --rim"
        return
    if blank.hub and 2 * blank.hub.radius > room[0]:
        yield f"use --hub-diameter {floor(room[0])}"
    rim = 2 * recipe.body.wall if gear.is_ring else 0.0  # it need not shrink with the teeth
    toothed = 2 * gear.radius(-gear.dedendum if gear.is_ring else gear.addendum) if not gear.cone else size[1]
    module = gear.module * (room[0] - rim) / toothed
    if module < MIN_MODULE:
        yield "use fewer --teeth" + " and a thinner --rim" * gear.is_ring
    elif module < gear.module:
        outside = f" --outer-diameter {floor(room[0])}" if getattr(design, "outer_diameter", None) and rim else ""
        yield f"use {as_typed(resized(design, module))}{outside}"


def printability(recipe: Recipe, mesh: Trimesh, design: Design) -> Iterator[Finding]:
    """What will stand in the way of printing this part."""
    printer, role = design.machine, recipe.gear.role
    # the foot chamfer rests on the flare of the first layer, and no support could go under it
    if printer.process == "fdm" and (area := overhang_area(mesh, recipe.tooth.foot)) > _NEGLIGIBLE:
        causes = _bevel_causes(recipe, design) if recipe.gear.cone else _cylinder_causes(recipe)
        remedy = "; and ".join(causes) or "print it with supports"
        yield Finding("overhang", f"{area:.0f} mm² of the {role} overhang by more than {_STEEPEST}°: {remedy}.")
    if printer.bed:
        size = [*sorted(mesh.extents[:2]), mesh.extents[2]]
        room = [*sorted(printer.bed[:2]), *(printer.bed[2:] or [np.inf])]
        if any(side > limit for side, limit in zip(size, room, strict=True)):
            part, bed = (" × ".join(f"{side:.4g}" for side in sides) for sides in (mesh.extents, printer.bed))
            yield Finding(
                "larger-than-bed",
                f"The {role} is {part} mm, larger than the bed of {bed} mm: "
                f"{' and '.join(_smaller(recipe, design, size, room))}, or give your own bed in a --printer file.",
            )
