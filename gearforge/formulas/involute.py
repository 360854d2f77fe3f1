"""The geometry of involute gears."""

import numpy as np

from gearforge.core.arrays import Array, Values


def involute(angle: Values) -> Array:
    """The involute function, for angles from 0 up to π/2 (ISO 21771).

        inv α = tan α − α

    >>> print(involute(np.radians(20)).round(6))
    0.014904
    """
    return np.asarray(np.tan(angle) - angle)


def inverse_involute(value: Values) -> Array:
    """The angle whose involute function has this value, for values from 1e-9 to 1, by Newton's method.

    >>> print(np.degrees(inverse_involute(0.014904384)).round(4))
    20.0
    """
    root = np.cbrt(3 * value)
    angle = root / (1 + 2 * root**2 / 15)  # the start of its series
    for _ in range(3):
        tangent = np.tan(angle)
        angle = angle - (tangent - angle - value) / tangent**2
    return np.asarray(angle)


def transverse_pressure_angle(pressure_angle: Values, helix_angle: Values) -> Array:
    """The pressure angle in the transverse section, for helix angles under π/2 (ISO 21771).

        tan α_t = tan α_n/cos β

    >>> print(np.degrees(transverse_pressure_angle(np.radians(20), np.radians(30))).round(4))
    22.7959
    """
    return np.asarray(np.arctan(np.tan(pressure_angle) / np.cos(helix_angle)))


def normal_pressure_angle(transverse_angle: Values, helix_angle: Values) -> Array:
    """The pressure angle in the normal section, for helix angles under π/2 (ISO 21771).

        tan α_n = tan α_t·cos β

    >>> print(np.degrees(normal_pressure_angle(np.radians(22.7959), np.radians(30))).round(3))
    20.0
    """
    return np.asarray(np.arctan(np.tan(transverse_angle) * np.cos(helix_angle)))


def base_helix_angle(pressure_angle: Values, helix_angle: Values) -> Array:
    """The helix angle on the base cylinder, for helix angles under π/2 (ISO 21771).

        sin β_b = sin β·cos α_n

    >>> print(np.degrees(base_helix_angle(np.radians(20), np.radians(30))).round(4))
    28.0243
    """
    return np.asarray(np.arcsin(np.sin(helix_angle) * np.cos(pressure_angle)))


def working_pressure_angle(pressure_angle: Values, centre_distance_ratio: Values) -> Array:
    """The transverse pressure angle at a centre distance a, given a/a₀. It is 0 where a/a₀ ≤ cos α_t (ISO 21771).

        cos α_w = cos α_t·a₀/a

    >>> print(np.degrees(working_pressure_angle(np.radians(20), 56.5 / 54)).round(3))
    26.089
    """
    return np.asarray(np.arccos(np.minimum(np.cos(pressure_angle) / centre_distance_ratio, 1)))


def shift_sum(drive_angle: Values, coast_angle: Values, reference_distance: Values, distance_ratio: Values) -> Array:
    """The sum of two profile shifts, in mm, that gives the centre distance a without backlash (ISO 21771).

        (x₁ + x₂)·m_n = a₀·Σ(inv α_w − inv α_t)/Σ tan α_t

    The sums are over the transverse pressure angles of both flanks, which differ on asymmetric teeth. a₀ is negative
    for an internal pair, and a/a₀ must exceed cos α_t.

    >>> print((shift_sum(np.radians(20), np.radians(20), 54, 56.5 / 54) / 3).round(3))
    0.96
    """
    angles = (drive_angle, coast_angle)
    gain = sum(involute(working_pressure_angle(angle, distance_ratio)) - involute(angle) for angle in angles)
    return np.asarray(reference_distance * gain / (np.tan(drive_angle) + np.tan(coast_angle)))


def path_to_height(height: Values, curvature: Values, sine: Values) -> Array:
    """The line of action from the pitch point to a height above the pitch circle, given sin α_t (ISO 21771).

        g = √(r_y² − r_b²) − r·sin α_t

    `curvature` is 1/r: 0 on a rack, and negative on internal teeth. The line ends at the base circle.

    >>> print(path_to_height(1, 1 / 10, np.sin(np.radians(20))).round(4))
    2.298
    """
    rise = 2 * height + curvature * (height * height)
    radicand, to_base_circle = sine**2 + curvature * rise, -sine / (curvature + (curvature == 0))
    is_on_line = (radicand > 0) & (1 + curvature * height > 0)
    return np.where(is_on_line, rise / (sine + np.sqrt(np.abs(radicand))), to_base_circle)


def least_shift(radius: Values, flank_depth: Values, transverse_angle: Values) -> Array:
    """The profile shift below which a rack undercuts a gear of this pitch radius, all in modules (ISO 21771).

        x = h_FfP − r·sin²α_t    h_FfP = h_fP − ρ_fP·(1 − sin α_n)

    >>> print(least_shift(6, 1, np.radians(20)).round(3))
    0.298
    """
    return np.asarray(flank_depth - radius * np.sin(transverse_angle) ** 2)


def thickness_at(height: Values, radius: Values, thickness: Values, transverse_angle: Values) -> Array:
    """The arc across an external tooth at a height above its pitch circle, where it has `thickness` (ISO 21771).

        s_y = d_y·(s/d + inv α_t − inv α_y)    cos α_y = d_b/d_y

    >>> print(thickness_at(1, 10, np.pi / 2, np.radians(20)).round(4))
    0.6949
    """
    angle = working_pressure_angle(transverse_angle, 1 + height / radius)
    return np.asarray(2 * (radius + height) * (thickness / (2 * radius) + involute(transverse_angle) - involute(angle)))


def span(count: Values, teeth: Values, module: Values, thickness: Values, normal: Values, transverse: Values) -> Array:
    """The span in mm over `count` teeth, fewer than the gear has, whose normal `thickness` is s_n (ISO 21771).

        W_k = cos α_n·((k − 1)·π·m_n + s_n + m_n·z·inv α_t)

    >>> print(span(3, 20, 1, np.pi / 2, np.radians(20), np.radians(20)).round(4))
    7.6604
    """
    return np.asarray(np.cos(normal) * (module * ((count - 1) * np.pi + teeth * involute(transverse)) + thickness))


def chordal_thickness(thickness: Values, curvature: Values) -> tuple[Array, Array]:
    """The chord under a tooth's arc s_n, and the arc's height over it, in mm (ISO 21771).

        chord = 2·r·sin(s_n/2r)    height = r·(1 − cos(s_n/2r))

    `curvature` is 1/r of the pitch circle in the normal section: 0 on a rack, and negative on internal teeth.

    >>> print(np.round(chordal_thickness(np.pi / 2, 1 / 10), 4))
    [1.5692 0.0308]
    """
    half = np.asarray(curvature * thickness / 2)
    return thickness * np.sinc(half / np.pi), thickness / 2 * np.sin(half / 2) * np.sinc(half / (2 * np.pi))


def constant_chord(thickness: Values, pressure_angle: Values) -> Array:
    """The chord in mm between the points where a rack touches a symmetric tooth of normal thickness s_n (DIN 3960).

        s_c = s_n·cos²α_n

    >>> print(constant_chord(np.pi / 2, np.radians(20)).round(4))
    1.387
    """
    return np.asarray(thickness * np.cos(pressure_angle) ** 2)
