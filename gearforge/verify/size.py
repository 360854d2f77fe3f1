"""Checks of a mesh against the design and the solid that it came from."""

from typing import Any

import numpy as np
from trimesh import Trimesh

from gearforge.core.tolerances import ELSEWHERE, SINGLE_PRECISION
from gearforge.parts.part import Part, Toothing
from gearforge.solid.builder import SolidAndMesh
from gearforge.verify.flanks import flank_deviation

_FARTHEST = 10  # tolerances: a flank's deviation is measured up to this, which is enough to show how it failed


def _tip(toothing: Toothing, mesh: Trimesh) -> tuple[str, float, float]:
    """The name of the dimension that tells where the tips are, as measured and as designed."""
    gear, wrap = toothing.gear, toothing.flank.wrap
    radii, z = wrap.axial(np.asarray(mesh.vertices)).T
    radius, crown = (float(value) for value in wrap.meridian(gear.addendum, 0.0))
    if not wrap.is_closed:
        return "tip_height", float(radii.max()), radius
    if gear.pitch_angle > np.pi / 3:  # the tips point up, and need not be the widest part
        away = np.hypot(radii - radius, z - crown)
        return "tip_diameter", 2 * float(radii[away.argmin()] + away.min()), 2 * radius
    if gear.curvature < 0:
        return "tip_diameter", 2 * float(radii.min()), 2 * radius
    # between the ends of the teeth, since a hub or a shoulder beside them may be wider
    heights = np.vstack(toothing.outline)[:, 1]
    level = (z > heights.min() + 1e-3 * gear.module) & (z <= heights.max() * (1 + SINGLE_PRECISION))
    return "tip_diameter", 2 * float(radii[level].max(initial=0.0)), 2 * radius


def size(part: Part, built: SolidAndMesh, mesh: Trimesh, volume: float) -> tuple[list[dict[str, Any]], list[str]]:
    """The measurements for each of a part's toothings, and what is wrong with the part."""
    tolerance, rounding = part.tolerance, SINGLE_PRECISION * float(np.abs(mesh.bounds).max())
    faults, measurements = [], []
    if abs(volume - built.volume) > mesh.area * (ELSEWHERE * tolerance + rounding):
        faults.append(f"its volume is {volume:.1f} mm³ and its solid's {built.volume:.1f}")
    if abs(mesh.bounds[0, 2]) > tolerance / 10 and not part.bought:
        faults.append("it does not stand on z = 0")
    for toothing in part.toothings:
        name, measured, designed = _tip(toothing, mesh)
        if abs(measured - designed) > tolerance + 2 * rounding:
            faults.append(f"its {name.replace('_', ' ')} is {measured:.4f} mm, not {designed:.4f}")
        deviation = flank_deviation(toothing.flank, mesh, _FARTHEST * (tolerance + rounding))
        if deviation > tolerance + rounding:
            faults.append(f"its flanks are at least {deviation:.4f} mm off the exact tooth")
        measurements.append(
            {
                name: measured,
                "solid_volume": built.volume,
                "chord_error": built.chord_error,  # the sampler's own figure, which it refines until it holds: no check
                "flank_deviation": deviation,
                "size": mesh.extents.tolist(),
            }
        )
    return measurements, faults
