"""Gears on crossed axes: their forces and losses, the threads of worms, and the limits of face gears.

Helix angles are those at the point of contact, and of equal sign for equal hands. A worm has β₁ = 90° − γ and β₂ = γ,
and a hypoid wheel a negative β₂. The formulas are at second hand, from SDP/SI's Elements of Metric Gear Technology and
from Mott, or are derived from a balance of power.
"""

import numpy as np

from gearforge.core.arrays import Array, Values

PEAK_OF_ELLIPSE = 1.5
"""The highest load along a contact that falls to nothing at its ends, over the mean."""
APPROACH = 0.01
"""Modules by which plastic flanks flatten and bed in. They are taken to carry where they are so close."""


def tooth_forces(helix_angle: Values, pressure_angle: Values, friction: Values) -> tuple[Array, Array]:
    """The tangential force and that along the pitch surface on a driving gear, for a normal force of 1.

        F_t = cos α_n·cos β + μ·sin β    F_a = cos α_n·sin β − μ·cos β

    A driven gear takes a negative μ.

    >>> print(np.round(tooth_forces(np.radians(45), np.radians(20), 0.1), 4))
    [0.7352 0.5938]
    """
    sine, cosine, across = np.sin(helix_angle), np.cos(helix_angle), np.cos(pressure_angle)
    return np.asarray(across * cosine + friction * sine), np.asarray(across * sine - friction * cosine)


def screw_efficiency(driver_angle: Values, driven_angle: Values, pressure_angle: Values, friction: Values) -> Array:
    """The efficiency that sliding along the teeth leaves, for β₁ + β₂ ≥ 0. At 0 or below, the gears lock.

        η = (1 − μ′·tan β₂)/(1 + μ′·tan β₁)    μ′ = μ/cos α_n

    >>> print(screw_efficiency(np.radians(78.69), np.radians(11.31), np.radians(20), 0.09).round(3))
    0.663
    """
    apparent = friction / np.cos(pressure_angle)
    return np.asarray((1 - apparent * np.tan(driven_angle)) / (1 + apparent * np.tan(driver_angle)))


def lengthwise_sliding(first_angle: Values, second_angle: Values) -> Array:
    """The speed at which the flanks slide along the teeth, over the second gear's pitch speed.

        v_g/v₂ = sin(β₁ + β₂)/cos β₁

    >>> print(lengthwise_sliding(np.radians(45), np.radians(45)).round(4))
    1.4142
    """
    return np.asarray(np.sin(first_angle + second_angle) / np.cos(first_angle))


def crossed_curvatures(first: Values, second: Values, angle: Values) -> tuple[Array, Array]:
    """The greater and the lesser relative curvature of two cylinders that touch with this angle between their axes.

        κ = (κ₁ + κ₂ ± √(κ₁² + κ₂² + 2·κ₁·κ₂·cos 2φ))/2

    >>> print(np.round(crossed_curvatures(0.1, 0.1, np.pi / 3), 3))
    [0.15 0.05]
    """
    spread = np.sqrt(np.maximum(first**2 + second**2 + 2 * first * second * np.cos(2 * angle), 0.0))
    return np.asarray((first + second + spread) / 2), np.asarray((first + second - spread) / 2)


def archimedean_thread(radius: Values, pitch_radius: Values, lead_angle: Values, pressure_angle: Values) -> Array:
    """How far a ZA worm's flank lies along the axis from its place on the pitch cylinder, outward from the thread.

        Δs = −(ρ − r₁)·tan α_n/cos γ

    >>> print(archimedean_thread(12, 10, 0, np.radians(20)).round(3))
    -0.728
    """
    return np.asarray((pitch_radius - radius) * np.tan(pressure_angle) / np.cos(lead_angle))


def worm_base_radius(pitch_radius: Values, lead_angle: Values, pressure_angle: Values) -> Array:
    """The base radius of a ZI worm.

        r_b = r₁·tan γ/tan γ_b    cos γ_b = cos γ·cos α_n

    >>> print(worm_base_radius(10, np.radians(11.31), np.radians(20)).round(3))
    4.743
    """
    return np.asarray(
        pitch_radius * np.tan(lead_angle) / np.tan(np.arccos(np.cos(lead_angle) * np.cos(pressure_angle)))
    )


def involute_thread(radius: Values, pitch_radius: Values, lead_angle: Values, pressure_angle: Values) -> Array:
    """The same for a ZI worm, outside its base cylinder, with p the lead over 2π.

        Δs = −p·(inv acos(r_b/ρ) − inv acos(r_b/r₁))

    >>> print(involute_thread(12, 10, np.radians(11.31), np.radians(20)).round(3))
    -0.76
    """
    base = worm_base_radius(pitch_radius, lead_angle, pressure_angle)
    here, there = (np.sqrt(np.maximum((size / base) ** 2 - 1, 0.0)) for size in (radius, pitch_radius))
    return np.asarray(pitch_radius * np.tan(lead_angle) * (there - np.arctan(there) - here + np.arctan(here)))


def normal_thread(
    radius: Values, pitch_radius: Values, lead_angle: Values, pressure_angle: Values, half_space: Values
) -> Array:
    """The same for a ZN worm, whose space is straight-sided in its normal section and twice `half_space` wide there.

        space/2 = t·cos γ + p·atan(t·sin γ/X)    t = t₀ + (X − r₁)·tan α_n    ρ² = X² + t²·sin²γ

    >>> print(normal_thread(12, 10, np.radians(11.31), np.radians(20), 1.54).round(3))
    -0.726
    """
    slope, sine = np.tan(pressure_angle), np.sin(lead_angle)
    on_axis = half_space - pitch_radius * slope

    def space(size: Values) -> Array:
        a, b = 1 + (slope * sine) ** 2, on_axis * slope * sine**2
        x = (np.sqrt(np.maximum(b**2 - a * ((on_axis * sine) ** 2 - size**2), 0.0)) - b) / a
        t = on_axis + x * slope
        return np.asarray(t * np.cos(lead_angle) + pitch_radius * np.tan(lead_angle) * np.arctan2(t * sine, x))

    return np.asarray(space(pitch_radius) - space(radius))


def drops_in(axial_angle: Values, lead_angle: Values, diameter_ratio: Values) -> Array:
    """Whether a worm can be brought into its throated wheel from the side, given d₁/d_a1. Recalled, for ZA worms.

        tan α_x ≥ tan γ·√(1 − (d₁/d_a1)²)

    >>> print(drops_in(np.radians(20), np.radians([11, 37]), 10 / 12))
    [ True False]
    """
    return np.asarray(np.tan(axial_angle) >= np.tan(lead_angle) * np.sqrt(1 - diameter_ratio**2))


def face_flank(angle: Values, roll: Values, base_radius: Values, ratio: Values) -> tuple[Array, Array, Array]:
    """A point of a face gear's flank, by the local pressure angle φ and the pinion's roll length ξ.

        L = u·r_b/cos φ    X = ξ·cos φ − r_b·sin φ    Y = r_b·cos φ + ξ·sin φ

    L runs along the pinion's axis from the face gear's, X across it, and Y down from it.

    >>> print(np.round(face_flank(np.radians(20), 20 * np.sin(np.radians(20)), 20 * np.cos(np.radians(20)), 3), 6) + 0)
    [60.  0. 20.]
    """
    sine, cosine = np.sin(angle), np.cos(angle)
    along = ratio * base_radius / cosine
    return (
        np.asarray(along),
        np.asarray(roll * cosine - base_radius * sine),
        np.asarray(base_radius * cosine + roll * sine),
    )


def hypoid_misses(
    cones: tuple[Values, Values, Values], wheel_radius: Values, given: tuple[Values, Values, Values, Values, Values]
) -> tuple[Array, Array]:
    """By how much (δ₁, δ₂, ζ) miss the three conditions of ISO 23509's method 1, and the limit pressure angle.

        cos Σ = cos δ₁·cos δ₂·cos ζ − sin δ₁·sin δ₂    a·sin Σ = (r₁·cos δ₂ + r₂·cos δ₁)·sin ζ
        (tan β₁ − tan β₂)/(r_c·cos α_lim) = 1/(R₁·cos β₁) − 1/(R₂·cos β₂) − tan α_lim·Σ tan β/(R·tan δ)

    `given` is (u, Σ, a, β₁, r_c), with a > 0. Lengths are at the mean point, and β₂ = β₁ − ζ.

    >>> given = 42 / 13, np.pi / 2, 15, np.radians(50), 63.5
    >>> print(np.abs(hypoid_misses(np.radians([21.288, 68.324, 11.39]), 70.937, given)[0]).max() < 1e-3)
    True
    """
    (first, second, turn), (ratio, shaft_angle, offset, spiral, cutter) = cones, given
    other = spiral - turn
    radius = wheel_radius * np.cos(other) / (ratio * np.cos(spiral))
    near, far, tan1, tan2 = radius / np.sin(first), wheel_radius / np.sin(second), np.tan(first), np.tan(second)
    limit = -tan1 * tan2 * (near * np.sin(spiral) - far * np.sin(other)) / (np.cos(turn) * (near * tan1 + far * tan2))
    bend = 1 / (near * np.cos(spiral)) - 1 / (far * np.cos(other))
    bend = bend - limit * (np.tan(spiral) / (near * tan1) + np.tan(other) / (far * tan2))
    misses = (
        np.cos(first) * np.cos(second) * np.cos(turn) - np.sin(first) * np.sin(second) - np.cos(shaft_angle),
        ((radius * np.cos(second) + wheel_radius * np.cos(first)) * np.sin(turn) - offset * np.sin(shaft_angle)) / far,
        far * ((np.tan(spiral) - np.tan(other)) * np.hypot(1, limit) / cutter - bend),
    )
    return np.array(misses), np.asarray(np.arctan(limit))


def usual_worm_sizes(module: Values, diameter: Values, teeth: Values) -> tuple[Array, Array]:
    """The length of a worm of this pitch diameter, and the face width of its wheel.

        b₁ = π·m·(4.5 + 0.02·z₂)    b₂ = 2·m·√(q + 1)

    >>> print(np.round(usual_worm_sizes(2, 20, 30), 2))
    [32.04 13.27]
    """
    return np.asarray(np.pi * module * (4.5 + 0.02 * teeth)), np.asarray(2 * module * np.sqrt(diameter / module + 1))
