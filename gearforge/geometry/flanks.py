"""From a design's choice of flank to each gear's paths of contact."""

from collections.abc import Sequence
from math import atan, cos, radians, tan
from typing import Any

from gearforge.design.kinds import Design
from gearforge.design.options import round_down
from gearforge.errors import Refusal
from gearforge.geometry.crc import ConstantRelativeCurvature
from gearforge.geometry.fitting import basic_rack
from gearforge.geometry.gear import Gear
from gearforge.geometry.path import Cycloid, Involute, Path

_LARGEST_ROLLING_CIRCLE = 1.3  # of the pitch radius; at 1 the flanks are radial, and beyond it the teeth get a waist


def pressure_angles(design: Design) -> tuple[float, float]:
    """The normal pressure angle of each flank. A cycloid's is zero at the pitch point."""
    if getattr(design, "flank", "") == "cycloid":
        return 0.0, 0.0
    drive = design.pressure_angle or basic_rack(design).pressure_angle
    return radians(drive), radians(getattr(design, "coast_angle", None) or drive)


def _rolling_circles(design: Design, curvatures: Sequence[float]) -> tuple[float, ...]:
    circles = design.each("rolling_circle", 1 / max(curvatures))
    for index, (circle, curvature) in enumerate(zip(circles, curvatures, strict=True)):
        if circle * abs(curvature) > _LARGEST_ROLLING_CIRCLE:
            most = round_down(_LARGEST_ROLLING_CIRCLE / abs(curvature))
            raise Refusal(
                f"--rolling-circle {circle:g} would cut the teeth off at the root; the most is {most:g} mm.",
                [design.change_for(index, "rolling_circle", most), {"rolling_circle": None}],
            )
    return circles


def paths(design: Design, curvatures: Sequence[float], helix_angle: float) -> list[tuple[Path, Path]]:
    """The transverse paths of both flanks of each gear: tan α_t = tan α_n/cos β."""
    flank = getattr(design, "flank", "involute")
    drive, coast = (atan(tan(angle) / cos(helix_angle)) for angle in pressure_angles(design))
    special: list[Path]
    if flank == "cycloid":
        circles = _rolling_circles(design, curvatures)
        special = [Cycloid(own, mate) for own, mate in zip(circles, circles[::-1], strict=True)]
    elif flank == "crc":
        radii, length = [1 / curvature for curvature in curvatures], 15 * design.normal_module
        special = [
            ConstantRelativeCurvature(drive, *pair, length) for pair in ((radii[0], radii[1]), (radii[1], radii[0]))
        ]
    else:
        return [(Involute(drive), Involute(coast))] * len(curvatures)
    return [(path, path) for path in special]


def resolved_profile(design: Design, gears: Sequence[Gear]) -> dict[str, Any]:
    """The profile's options with every default filled in."""
    rack = basic_rack(design)
    radii = zip((round(gear.rounding / gear.unit, 9) for gear in gears), design.each("root_radius"), strict=True)
    options: dict[str, Any] = {
        "profile": design.profile or "standard",
        "addendum": design.each("addendum", rack.addendum),
        "dedendum": design.each("dedendum", rack.dedendum),
        "root_radius": tuple(own if typed is None else typed for own, typed in radii),
        "width": tuple(gear.width for gear in gears),
    }
    cycloids = [path.inner for gear in gears if isinstance(path := gear.paths[0], Cycloid)]
    if cycloids:
        return options | {"rolling_circle": tuple(cycloids)}
    return options | {"pressure_angle": design.pressure_angle or rack.pressure_angle}
