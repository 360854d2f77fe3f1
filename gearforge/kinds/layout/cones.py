"""Bevel pairs: from a design to the two cones and their virtual spur gears."""

from collections.abc import Sequence
from math import cos, floor, pi, radians, sin, tan
from typing import Any

from gearforge.core.errors import Change
from gearforge.core.faults import refusal
from gearforge.core.rounding import round_down, round_up
from gearforge.design.alternatives import fallback_changes
from gearforge.design.options import Numbers
from gearforge.fitting import flanks, shifts
from gearforge.fitting.mates import fit
from gearforge.formulas.bevel import gleason_depths, pitch_angle, usual_face
from gearforge.kinds.bevel import Bevel
from gearforge.kinds.layout.traces import UNIFORM_DEPTH_TRACES, Face, bevel_trace
from gearforge.teeth.cone import BevelGear, printable_lean
from gearforge.teeth.gear import Gear
from gearforge.teeth.trace import Spiral

_WIDEST = 0.75  # of the cone distance: the teeth at the toe are then a quarter of their size

Two = tuple[float, float]


def _pitch_angles(teeth: Sequence[int], shaft_angle: float) -> Two:
    """Both gears' pitch angles. A crown gear's is exactly π/2."""
    first = float(pitch_angle(teeth[1] / teeth[0], shaft_angle))
    exact = [pi / 2 if abs(cos(angle)) < 1e-9 else angle for angle in (first, shaft_angle - first)]
    return exact[0], exact[1]


def _gleason_heights(teeth: Sequence[int], angles: Two, is_spiral: bool) -> tuple[Two, Two]:
    """The addenda and the dedenda of Gleason's proportions, in modules."""
    pinion, wheel = (0, 1) if teeth[0] <= teeth[1] else (1, 0)
    ratio = max(teeth[pinion] * cos(angles[wheel]) / (teeth[wheel] * cos(angles[pinion])), 0.0)
    short, working, whole = map(float, gleason_depths(ratio, is_spiral))
    addenda = (working - short, short) if wheel else (short, working - short)
    return addenda, (whole - addenda[0], whole - addenda[1])


def _opposite(design: Bevel, option: Numbers) -> float:
    """The first gear's share of an option whose two values add to zero."""
    first, second = design.numbers(option)
    return first if first is not None else 0.0 - (second or 0.0)


def _slopes(taper: str | None, addenda: Two, dedenda: Two, distance: float, slot_angle: float) -> list[Two]:
    """tan of each gear's addendum angle and dedendum angle. No taper stands for Gleason's own cones."""
    if taper == "uniform-depth":
        return [(0.0, 0.0)] * 2
    if taper == "common-apex":
        return [(tip / distance, root / distance) for tip, root in zip(addenda, dedenda, strict=True)]
    roots = [tan(slot_angle * root / sum(dedenda)) if taper else root / distance for root in dedenda]
    return [(roots[1], roots[0]), (roots[0], roots[1])]


def _gears(
    design: Bevel, angles: Two, width: float, trace: Spiral, taper: str | None, first_shift: float
) -> list[Gear]:
    module, rack, teeth = design.module_mm, design.basic_rack, design.tooth_counts
    distance = trace.mean + width / 2
    unit = module * trace.mean / distance * cos(trace.angle) if taper == "uniform-depth" else module
    unit = module if design.transverse_module else unit
    if design.proportions == "gleason":
        tips, roots = _gleason_heights(teeth, angles, is_spiral=trace.angle > 0)
        first_shift = (tips[0] - tips[1]) / 2
    else:
        tip, root = design.addenda, design.dedenda
        tips, roots = (tip[0] + first_shift, tip[1] - first_shift), (root[0] - first_shift, root[1] + first_shift)
    addenda, dedenda = (tips[0] * unit, tips[1] * unit), (roots[0] * unit, roots[1] * unit)
    normal_angles = flanks.pressure_angles(design, trace.angle)
    slot_angle = 0.0
    if taper == "constant-slot":
        closing = 1 - trace.mean * sin(trace.angle) * trace.curvature
        slot_angle = pi * module * closing / (distance * sum(map(tan, normal_angles)) * cos(trace.angle))
    curvatures = [0.0 if angle == pi / 2 else 1 / (distance * tan(angle)) for angle in angles]
    paths, slopes = (
        flanks.paths(design, curvatures, trace.angle),
        _slopes(taper, addenda, dedenda, distance, slot_angle),
    )
    return [
        BevelGear(
            role=design.roles[index],
            teeth=teeth[index],
            module=module,
            pitch=pi * module,
            curvature=curvatures[index],
            pressure_angles=normal_angles,
            paths=paths[index],
            addendum=addenda[index],
            dedendum=dedenda[index],
            profile_shift_mm=sign * first_shift * unit,
            unit=unit,
            tool_tip_radius=design.numbers_or(design.root_radius, rack.root_radius)[index] * unit,
            width=width,
            trace=trace,
            helix_angle=trace.angle,
            hand=-sign if design.hand == "left" else sign,
            thickening=sign * _opposite(design, design.thickness_shift) * module,
            half_angle=angles[index],
            outer_distance=distance,
            tip_slope=slopes[index][0],
            root_slope=slopes[index][1],
            is_spherical=design.flank == "spherical",
        )
        for index, sign in enumerate((1, -1))
    ]


def _width(design: Bevel, distance: float) -> float:
    module = design.module_mm
    step = 10.0 ** (-1 if module < 1 else 0) / 2
    usual = round(max(floor(float(usual_face(distance, module)) / step + 1e-9) * step, min(0.1, distance / 2)), 9)
    widths = {width for width in design.numbers(design.width) if width is not None} or {max(usual, 0.1)}
    if len(widths) > 1:
        raise refusal("widths-differ", [{"width": min(widths)}])
    if max(widths) > _WIDEST * distance:
        remedies: list[Change] = [{"width": round_down(distance / 3, 2)}, {"width": None}]
        raise refusal("no-toe", remedies, width=max(widths), distance=distance)
    return max(widths)


def _check_narrow(gears: Sequence[Gear], distance: float, design: Bevel) -> None:
    """Flanks touch on spheres about the apex, and a back cone leaves its sphere by h²/2R at the height h."""
    least = 1.5 * max(max(gear.addendum, gear.dedendum) for gear in gears) ** 2 / (2 * distance)
    if gears[0].width < least:
        remedies: list[Change] = [{"width": None}, {"width": round_up(2 * least, 2)}, *fallback_changes(design)]
        raise refusal("face-too-narrow", remedies, width=gears[0].width)


def _taper(design: Bevel) -> str | None:
    if design.taper == "constant-slot" and design.flank == "cycloid":
        raise refusal("slot-without-angle", [{"taper": None}])
    if design.taper or design.proportions == "gleason":
        return design.taper
    return "uniform-depth" if design.trace in UNIFORM_DEPTH_TRACES else "common-apex"


def bevel_gears(design: Bevel) -> tuple[list[Gear], dict[str, Any]]:
    """The two gears of a bevel design, and the defaults that were chosen for it."""
    module, teeth = design.module_mm, design.tooth_counts
    angles = _pitch_angles(teeth, radians(design.shaft_angle))
    if not design.shorten_tips and max(angles) <= pi / 2:
        raise refusal("no-internal-tips", [{"shorten_tips": True}])
    distance = teeth[0] * module / (2 * sin(angles[0]))
    width, taper = _width(design, distance), _taper(design)
    depth = module * (max(design.addenda) + max(design.dedenda))
    overrun = 1.3 * depth * printable_lean(min(angles)) + depth**2 / (2 * distance)
    face = Face(distance - width, distance - width / 2, distance + overrun, 2 * distance / module)
    trace, defaults = bevel_trace(design, face)

    def share(first_shift: float) -> list[Gear]:
        return _gears(design, angles, width, trace, taper, first_shift)

    solvers = {"auto": shifts.shared_without_undercut, "balanced": shifts.balanced}
    solver = solvers.get(design.shift) if isinstance(design.shift, str) else None
    first_shift = solver(share, 0.0, design) if solver else _opposite(design, design.shift)
    shifts.check_limit([first_shift], design)
    gears = fit(share(first_shift), design)
    _check_narrow(gears, distance, design)
    thickness = _opposite(design, design.thickness_shift)
    defaults |= flanks.profile_defaults(design, gears) | {"taper": taper, "width": width}
    defaults |= {"shift": (first_shift, 0.0 - first_shift), "thickness_shift": (thickness, 0.0 - thickness)}
    if design.proportions == "gleason":
        defaults |= dict.fromkeys(("addendum", "dedendum", "shift"))
    return gears, defaults
