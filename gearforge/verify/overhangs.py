"""Faces that an FDM printer cannot lay without support, as the finished triangles show them."""

from collections.abc import Iterator, Sequence
from math import radians, sin

import numpy as np
from trimesh import Trimesh

from gearforge.core.arrays import Array
from gearforge.core.faults import Fault, Phrase, fault, phrase
from gearforge.gearset.gearset import Gearset

_STEEPEST = 50  # degrees from the vertical that an FDM printer lays without support
_WITH_THREAD = 0.9  # of a worm's root radius: the end face under its thread reaches a little inside the roots
_NEGLIGIBLE = 1.0  # mm²


def overhang_area(mesh: Trimesh, foot: float = 0.0, thread: Array | None = None) -> float:
    """The area that overhangs by more than 50°, off the bed and above a `foot` of this height.

    A `thread`, given by its corners (radius, z), is left out.
    """
    down = -mesh.triangles_cross[:, 2] > 2 * mesh.area_faces * sin(radians(_STEEPEST))
    if thread is not None:
        x, y, z = mesh.triangles_center.T
        (low, high), root = (thread[:, 1].min() - 0.01, thread[:, 1].max() + 0.01), thread[:, 0].min()
        down &= ~((z > low) & (z < high) & (np.hypot(x, y) > _WITH_THREAD * root))
    return float(mesh.area_faces[down & (mesh.triangles[:, :, 2].max(axis=1) > foot + 0.01)].sum())


def overhang_faults(gearset: Gearset, meshes: Sequence[Trimesh]) -> Iterator[Fault]:
    """Given the triangles of each part. Parts that need the same cure share one fault."""
    groups: list[tuple[Sequence[Phrase], list[Phrase]]] = []
    for part, mesh in zip(gearset.all_parts, meshes, strict=True):
        lowest = part.toothings[0] if part.toothings else None
        if part.bought or gearset.stages[lowest.stage if lowest else 0].design.machine.process != "fdm":
            continue
        # the foot chamfer rests on the flare of the first layer, and no support could go under it
        foot, thread = (lowest.flank.foot, lowest.gear.thread_overhangs) if lowest else (0.0, False)
        if (area := overhang_area(mesh, foot, lowest.outline[0] if lowest and thread else None)) > _NEGLIGIBLE:
            cures = part.body.overhangs or [phrase("overhang-support")]
            if cures not in (known for known, _ in groups):
                groups.append((cures, []))
            next(areas for known, areas in groups if known == cures).append(
                phrase("area-of", area=area, name=part.name)
            )
    return (fault("overhang", areas=areas, cures=cures, steepest=_STEEPEST) for cures, areas in groups)
