"""Bevel pairs: from a design to the two cones and their virtual spur gears."""

from collections.abc import Sequence
from math import atan2, cos, floor, pi, radians, sin, tan
from typing import Any

from gearforge.design.kinds import Bevel
from gearforge.design.options import round_down, round_up
from gearforge.errors import Refusal
from gearforge.geometry import flanks, shift
from gearforge.geometry.fitting import basic_rack, fit, plainer
from gearforge.geometry.gear import Cone, Gear, printable_lean
from gearforge.geometry.roles import roles
from gearforge.geometry.spiral import UNIFORM_DEPTH_TRACES, Face, bevel_trace
from gearforge.geometry.trace import Spiral

_WIDEST = 0.75  # of the cone distance: the teeth at the toe are then a quarter of their size

Two = tuple[float, float]


def pitch_angles(teeth: Sequence[int], shaft_angle: float) -> Two:
    """tan δ₁ = sin Σ/(u + cos Σ), and δ₂ = Σ − δ₁.

    >>> [round(angle * 180 / pi, 3) for angle in pitch_angles((25, 50), pi / 2)]
    [26.565, 63.435]
    """
    first = atan2(sin(shaft_angle), teeth[1] / teeth[0] + cos(shaft_angle))
    exact = [pi / 2 if abs(cos(angle)) < 1e-9 else angle for angle in (first, shaft_angle - first)]
    return exact[0], exact[1]


def gleason_heights(teeth: Sequence[int], angles: Two, is_spiral: bool) -> tuple[Two, Two]:
    """The addenda and the dedenda of Gleason's proportions, in modules.

    >>> [round(3 * value, 3) for value in gleason_heights((20, 40), pitch_angles((20, 40), pi / 2), False)[0]]
    [4.035, 1.965]
    """
    working, whole, least, share = (1.7, 1.888, 0.46, 0.39) if is_spiral else (2.0, 2.188, 0.54, 0.46)
    pinion, wheel = (0, 1) if teeth[0] <= teeth[1] else (1, 0)
    ratio = max(teeth[pinion] * cos(angles[wheel]) / (teeth[wheel] * cos(angles[pinion])), 0.0)
    short = least + share * ratio
    addenda = (working - short, short) if wheel else (short, working - short)
    return addenda, (whole - addenda[0], whole - addenda[1])


def _opposite(design: Bevel, name: str) -> float:
    """The first gear's share of an option whose two values add to zero."""
    first, second = design.each(name)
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
    module, rack, teeth = design.normal_module, basic_rack(design), design.tooth_counts
    distance = trace.mean + width / 2
    unit = module * trace.mean / distance * cos(trace.angle) if taper == "uniform-depth" else module
    if design.proportions == "gleason":
        tips, roots = gleason_heights(teeth, angles, is_spiral=trace.angle > 0)
        first_shift = (tips[0] - tips[1]) / 2
    else:
        tip, root = design.each("addendum", rack.addendum), design.each("dedendum", rack.dedendum)
        tips, roots = (tip[0] + first_shift, tip[1] - first_shift), (root[0] - first_shift, root[1] + first_shift)
    addenda, dedenda = (tips[0] * unit, tips[1] * unit), (roots[0] * unit, roots[1] * unit)
    normal_angles = flanks.pressure_angles(design)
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
        Gear(
            role=roles(design)[index],
            teeth=teeth[index],
            module=module,
            pitch=pi * module,
            curvature=curvatures[index],
            pressure_angles=normal_angles,
            paths=paths[index],
            addendum=addenda[index],
            dedendum=dedenda[index],
            offset=sign * first_shift * unit,
            unit=unit,
            rounding=design.each("root_radius", rack.root_radius)[index] * unit,
            width=width,
            trace=trace,
            helix_angle=trace.angle,
            hand=-sign if design.hand == "left" else sign,
            thickening=sign * _opposite(design, "thickness_shift") * module,
            cone=Cone(angles[index], distance, *slopes[index], spherical=design.flank == "spherical"),
        )
        for index, sign in enumerate((1, -1))
    ]


def _width(design: Bevel, distance: float) -> float:
    module = design.normal_module
    step = 10.0 ** (-1 if module < 1 else 0) / 2
    usual = round(max(floor(min(0.28 * distance, 10 * module) / step + 1e-9) * step, min(0.1, distance / 2)), 9)
    widths = {width for width in design.each("width") if width is not None} or {max(usual, 0.1)}
    if len(widths) > 1:
        raise Refusal("--width: the gears of a bevel pair share one face width.", [{"width": min(widths)}])
    if max(widths) > _WIDEST * distance:
        raise Refusal(
            f"--width {max(widths):g} leaves no teeth at the toe: the cones are {distance:.2f} mm long, "
            "and the face should stay under a third of that.",
            [{"width": round_down(distance / 3, 2)}, {"width": None}],
        )
    return max(widths)


def _check_narrow(gears: Sequence[Gear], distance: float, design: Bevel) -> None:
    """Flanks touch on spheres about the apex, and a back cone leaves its sphere by h²/2R at the height h."""
    least = 1.5 * max(max(gear.addendum, gear.dedendum) for gear in gears) ** 2 / (2 * distance)
    if gears[0].width < least:
        raise Refusal(
            f"--width {gears[0].width:g} is too narrow for these teeth to touch from root to tip.",
            [{"width": None}, {"width": round_up(2 * least, 2)}, *plainer(design)],
        )


def _taper(design: Bevel) -> str | None:
    if design.taper == "constant-slot" and design.flank == "cycloid":
        raise Refusal("--taper constant-slot needs a pressure angle, which cycloid teeth lack.", [{"taper": None}])
    if design.taper or design.proportions == "gleason":
        return design.taper
    return "uniform-depth" if design.trace in UNIFORM_DEPTH_TRACES else "common-apex"


def bevel_gears(design: Bevel) -> tuple[list[Gear], dict[str, Any]]:
    """The two gears of a bevel design, and its options as they were resolved."""
    module, teeth = design.normal_module, design.tooth_counts
    angles = pitch_angles(teeth, radians(design.shaft_angle))
    if not design.shorten_tips and max(angles) <= pi / 2:
        raise Refusal(
            "--no-shorten-tips: only an internal bevel gear has its tips shortened.", [{"shorten_tips": True}]
        )
    distance = teeth[0] * module / (2 * sin(angles[0]))
    width, taper, rack = _width(design, distance), _taper(design), basic_rack(design)
    depth = module * (max(design.each("addendum", rack.addendum)) + max(design.each("dedendum", rack.dedendum)))
    overrun = 1.3 * depth * printable_lean(min(angles)) + depth**2 / (2 * distance)
    face = Face(distance - width, distance - width / 2, distance + overrun, 2 * distance / module)
    trace, resolved = bevel_trace(design, face)

    def share(first_shift: float) -> list[Gear]:
        return _gears(design, angles, width, trace, taper, first_shift)

    solvers = {"auto": shift.shared_without_undercut, "balanced": shift.balanced}
    solver = solvers.get(design.shift) if isinstance(design.shift, str) else None
    first_shift = solver(share, 0.0, design) if solver else _opposite(design, "shift")
    shift.check_limit([first_shift], design)
    gears = fit(share(first_shift), design)
    _check_narrow(gears, distance, design)
    thickness = _opposite(design, "thickness_shift")
    resolved |= flanks.resolved_profile(design, gears) | {"taper": taper, "width": width}
    resolved |= {"shift": (first_shift, 0.0 - first_shift), "thickness_shift": (thickness, 0.0 - thickness)}
    if design.proportions == "gleason":
        resolved |= dict.fromkeys(("addendum", "dedendum", "shift"))
    return gears, resolved
