"""The tooth as a beam: its root section by the 30° tangent, found on the real outline."""

from dataclasses import dataclass
from math import cos, pi, tan

import numpy as np

from gearforge.core.arrays import Array, Values
from gearforge.core.roots import find_root
from gearforge.formulas.involute import base_helix_angle
from gearforge.formulas.strength import RING_FORM_FACTOR, form_factor, stress_correction
from gearforge.teeth.cylinder import CylindricalGear
from gearforge.teeth.gear import COAST, DRIVE, Gear
from gearforge.teeth.generation import fillet, fillet_point
from gearforge.teeth.path import Involute
from gearforge.teeth.profile import Profile
from gearforge.teeth.trace import Helix

_TANGENT = pi / 6


@dataclass(frozen=True)
class RootForm:
    """For a load at the tip of the drive flank."""

    form_factor: float  # Y_Fa
    stress_correction: float  # Y_Sa
    notch: float  # q, half the section over the fillet's radius
    section: float  # s_Fn, in mm at the heel

    @property
    def product(self) -> float:
        return self.form_factor * self.stress_correction


def equivalent_spur(gear: Gear, thinning: float = 0.0) -> Gear:
    """The spur gear with the normal section at mid-face: z_n = z_v/(cos²β_b·cos β). Internal teeth become a rack's."""
    flat, squeeze = gear.at(gear.width / 2), cos(gear.helix_angle)
    drive, coast = map(Involute, gear.pressure_angles)
    return CylindricalGear(
        role=gear.role,
        teeth=gear.teeth,
        module=gear.module,
        pitch=gear.pitch * squeeze,
        curvature=max(gear.curvature, 0.0) * cos(base_helix_angle(gear.pressure_angles[DRIVE], gear.helix_angle)) ** 2,
        pressure_angles=gear.pressure_angles,
        paths=(drive, coast) if gear.is_involute else gear.paths,
        addendum=flat.addendum,
        dedendum=flat.dedendum,
        profile_shift_mm=gear.profile_shift_mm,
        unit=gear.unit,
        tool_tip_radius=gear.tool_tip_radius,
        width=gear.width,
        trace=Helix(),
        thickening=(gear.thickening - thinning) * squeeze,
        formed_root=gear.formed_root,
    )


def _plane(gear: Gear, t: Values, h: Values) -> Array:
    """(x, y) from the middle of the tooth on the pitch circle, with y toward the tip."""
    angle, stretch = gear.curvature * np.asarray(t), 1 + gear.curvature * np.asarray(h)
    sag = t * np.sin(angle / 2) * np.sinc(angle / (2 * pi))  # (1 − cos κt)/κ, also at κ = 0
    return np.array([stretch * t * np.sinc(angle / pi), h * np.cos(angle) - sag])


def _critical_point(gear: Gear) -> tuple[Array, float]:
    """Where the drive side's fillet leans by 30° to the tooth's middle, and its radius of curvature there."""
    shape, half = fillet(gear, DRIVE), gear.half_thickness(DRIVE)

    def cut(angle: Values) -> Array:
        t, h = fillet_point(gear, shape.rounding, shape.centre, gear.dedendum, angle)
        return _plane(gear, half + t, h)

    def lean(angle: Values) -> Array:
        if gear.tool_curvature:
            t, h = fillet_point(gear, shape.rounding, shape.centre, gear.dedendum, angle)
            return np.arctan((1 + gear.curvature * h) * np.tan(angle)) - gear.curvature * (half + t)
        along = (shape.rounding * (1 - np.sin(angle)) - gear.dedendum) / np.tan(angle)
        return np.asarray(angle + gear.curvature * (along - shape.centre + shape.rounding * np.cos(angle) - half))

    angles = np.linspace(pi / 2, 0.02, 60)
    leans = lean(angles)
    first = int(np.argmax(leans < _TANGENT))
    if first:
        angle = find_root(lambda angle: lean(angle) - _TANGENT, float(angles[first - 1]), float(angles[first]))
    else:  # a stub of a tooth, whose side is nowhere so steep
        angle = float(angles[np.argmin(leans)])
    close = angle + np.array([-1e-4, 1e-4])
    radius = np.linalg.norm(np.diff(cut(close))) / max(abs(float(np.diff(lean(close))[0])), 1e-12)
    return cut(angle), float(radius)


def _coast_side(gear: Gear, y: float) -> float:
    """From the tooth's middle to its coast side at this height."""
    profile, shares = Profile(gear, COAST), np.linspace(0, 1, 200)
    across, heights = _plane(gear, *np.hstack([profile.root(shares, 0.0), profile.flank(shares, 0.0)]))
    return float(np.interp(y, heights, across))


def root_form(gear: Gear, thinning: float = 0.0) -> RootForm | None:
    """The form of a gear's root. None for curved cycloid teeth, which have no equivalent spur gear."""
    if gear.helix_angle and not gear.is_involute:
        return None
    spur = equivalent_spur(gear, thinning)
    (x, y), radius = _critical_point(spur)
    section = x + (_coast_side(spur, y) if COAST in spur.sides else x)
    path, half = spur.paths[DRIVE], spur.half_thickness(DRIVE)
    s = path.reach(spur.addendum, spur.curvature)
    t, h = path.point(s, spur.curvature)
    tip_x, tip_y = _plane(spur, half + t, h)
    pressure_angle = float(path.angle(s))
    load_angle = pressure_angle + spur.curvature * (float(path.travel(s)) - half)
    arm = float(tip_y - (tip_x - x + section / 2) * tan(load_angle) - y)
    if min(arm, section, cos(load_angle)) <= 0:
        return None
    form = float(form_factor(arm, section, spur.pitch / pi, load_angle, pressure_angle))
    stoutness, notch = float(section / arm), float(section / (2 * radius))
    correction = float(stress_correction(stoutness, notch))
    return RootForm(max(form, RING_FORM_FACTOR) if gear.curvature < 0 else form, correction, notch, float(section))
