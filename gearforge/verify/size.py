"""Checks of a mesh against the design and the solid that it came from."""

from typing import Any

import numpy as np
from trimesh import Trimesh

from gearforge.plan.plan import Recipe
from gearforge.solid.builder import Built
from gearforge.solid.sampling import ELSEWHERE, SINGLE_PRECISION
from gearforge.verify.flanks import flank_deviation

_FARTHEST = 10  # tolerances: a flank's deviation is measured up to this, which is enough to show how it failed


def _tip(recipe: Recipe, mesh: Trimesh) -> tuple[str, float, float]:
    """The name of the dimension that tells where the tips are, as measured and as designed."""
    gear, wrap = recipe.gear, recipe.tooth.wrap
    x, y, z = mesh.vertices.T
    radius, crown = (float(value) for value in wrap.meridian(gear.addendum, 0.0))
    if gear.is_rack:
        return "tip_height", float(y.max()), radius
    radii = np.hypot(x, y)
    if gear.is_ring:
        return "tip_diameter", 2 * float(radii.min()), 2 * radius
    if gear.cone and gear.cone.pitch_angle > np.pi / 3:  # the tips point up, and need not be the widest part
        away = np.hypot(radii - radius, z - crown)
        return "tip_diameter", 2 * float(radii[away.argmin()] + away.min()), 2 * radius
    low, high = recipe.body.blank.face
    beside_hub = z > low + 1e-3 * gear.module if gear.cone else z <= high * (1 + SINGLE_PRECISION)
    return "tip_diameter", 2 * float(radii[beside_hub].max()), 2 * radius


def size(
    recipe: Recipe, built: Built, mesh: Trimesh, volume: float, tolerance: float
) -> tuple[dict[str, Any], list[str]]:
    """The measurements, and what is wrong with them."""
    name, measured, designed = _tip(recipe, mesh)
    rounding = SINGLE_PRECISION * float(np.abs(mesh.bounds).max())
    faults = []
    if abs(measured - designed) > tolerance + 2 * rounding:
        faults.append(f"its {name.replace('_', ' ')} is {measured:.4f} mm, not {designed:.4f}")
    if abs(volume - built.volume) > mesh.area * (ELSEWHERE * tolerance + rounding):
        faults.append(f"its volume is {volume:.1f} mm³ and its solid's {built.volume:.1f}")
    deviation = flank_deviation(recipe.tooth, mesh, _FARTHEST * (tolerance + rounding))
    if deviation > tolerance + rounding:
        faults.append(f"its flanks are at least {deviation:.4f} mm off the exact tooth")
    if abs(mesh.bounds[0, 2]) > tolerance / 10:
        faults.append("it does not stand on z = 0")
    return {
        name: measured,
        "solid_volume": built.volume,
        "chord_error": built.chord_error,  # the sampler's own figure, which it refines until it holds: no check
        "flank_deviation": deviation,
        "size": mesh.extents.tolist(),
    }, faults
