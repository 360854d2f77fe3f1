"""Warnings that only the finished mesh can give: overhangs, and a part larger than the bed."""

from collections.abc import Iterator, Sequence
from math import ceil, floor, radians, sin

import numpy as np
from trimesh import Trimesh

from gearforge.body.blank import CONE_SHARE
from gearforge.body.cone import usual_back
from gearforge.design.gearing import MIN_MODULE, MIN_TEETH, resized
from gearforge.design.kinds import Design
from gearforge.design.options import compact
from gearforge.errors import Change, Finding
from gearforge.plan.machine import Machine
from gearforge.plan.plan import Plan, Recipe
from gearforge.plan.remedy import in_words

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


def _smaller(recipe: Recipe, design: Design, size: Sequence[float], room: Sequence[float]) -> tuple[Change, list[str]]:
    """What makes a part fit: a change of options, and what cannot be said as one.

    Both `size` and `room` are the shorter side, the longer side and the height.
    """
    gear, blank, change, words = recipe.gear, recipe.body.blank, dict[str, object](), []
    if size[2] > room[2]:
        option = "mounting-distance" if gear.cone else "width"
        words.append(f"take {ceil(size[2] - room[2])} mm off its height by --{option}")
    if size[0] <= room[0] and size[1] <= room[1]:
        return change, words
    if gear.is_rack:
        teeth = gear.teeth - ceil((size[1] - room[1]) / gear.pitch)
        fits = size[0] <= room[0] and teeth >= MIN_TEETH
        return change, [
            *words,
            f"print it in lengths of {teeth} --teeth, which join" if fits else "lower --module and --rim",
        ]
    if blank.hub and 2 * blank.hub.radius > room[0]:
        change["hub_diameter"] = compact([size and min(size, floor(room[0])) for size in design.each("hub_diameter")])
    rim = 2 * recipe.body.wall if gear.is_ring else 0.0  # it need not shrink with the teeth
    toothed = 2 * gear.radius(-gear.dedendum if gear.is_ring else gear.addendum) if not gear.cone else size[1]
    module = gear.module * (room[0] - rim) / toothed
    if module < MIN_MODULE:
        words.append("use fewer --teeth and a thinner --rim" if gear.is_ring else "use fewer --teeth")
    elif module < gear.module:
        change |= resized(design, module)
        change |= {"outer_diameter": floor(room[0])} if getattr(design, "outer_diameter", None) and rim else {}
    return change, words


def _overhang(recipe: Recipe, mesh: Trimesh, design: Design) -> Iterator[tuple[str, str]]:
    """(how much of the part overhangs, the remedy)."""
    # the foot chamfer rests on the flare of the first layer, and no support could go under it
    if design.machine.process == "fdm" and (area := overhang_area(mesh, recipe.tooth.foot)) > _NEGLIGIBLE:
        causes = _bevel_causes(recipe, design) if recipe.gear.cone else _cylinder_causes(recipe)
        yield f"{area:.0f} mm² of the {recipe.gear.role}", "; and ".join(causes) or "print it with supports"


def _larger_than_bed(plan: Plan, meshes: Sequence[Trimesh], bed: Sequence[float]) -> Iterator[Finding]:
    """One warning, whose remedy is for the part that is largest."""
    room = [*sorted(bed[:2]), *(bed[2:] or [np.inf])]
    sizes = [[*sorted(mesh.extents[:2]), mesh.extents[2]] for mesh in meshes]
    excess = [max(side / limit for side, limit in zip(size, room, strict=True)) for size in sizes]
    if max(excess) <= 1:
        return
    worst = excess.index(max(excess))
    others = [
        f"the {plan.recipes[index].gear.role}" for index, share in enumerate(excess) if share > 1 and index != worst
    ]
    change, words = _smaller(plan.recipes[worst], plan.design, sizes[worst], room)
    part, bed_size = (" × ".join(f"{side:.4g}" for side in sides) for sides in (meshes[worst].extents, bed))
    moves = Machine(plan.design).side_effects(plan.design.replace(**change), None, None)
    cause = f"The {plan.recipes[worst].gear.role} is {part} mm, larger than the bed of {bed_size} mm"
    cause += f", and so is {' and '.join(others)}" if others else ""
    remedy = " and ".join(filter(None, [*words, in_words(change)]))
    yield Finding("larger-than-bed", f"{cause}: {remedy}, or give your own bed in a --printer file.{moves}", change)


def printability(plan: Plan, meshes: Sequence[Trimesh]) -> Iterator[Finding]:
    """What will stand in the way of printing a plan's parts, given a mesh of each."""
    by_remedy: dict[str, list[str]] = {}
    for recipe, mesh in zip(plan.recipes, meshes, strict=True):
        for area, remedy in _overhang(recipe, mesh, plan.design):
            by_remedy.setdefault(remedy, []).append(area)
    for remedy, areas in by_remedy.items():
        yield Finding("overhang", f"{' and '.join(areas)} overhang by more than {_STEEPEST}°: {remedy}.")
    if bed := plan.design.machine.bed:
        yield from _larger_than_bed(plan, meshes, bed)
