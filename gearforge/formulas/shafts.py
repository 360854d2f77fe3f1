"""Shafts and their ball bearings. Lengths are mm, forces N, moments N·m and stresses MPa."""

import numpy as np

from gearforge.core.arrays import Array, Values

# For deep-groove ball bearings of normal clearance (ISO 281, from memory): F_a/C₀, and the factor Y
_AXIAL_SHARES = 0.014, 0.028, 0.056, 0.084, 0.11, 0.17, 0.28, 0.42, 0.56
_AXIAL_FACTORS = 2.30, 1.99, 1.71, 1.55, 1.45, 1.31, 1.15, 1.04, 1.00


def shaft_stress(bending: Values, torque: Values, diameter: Values) -> Array:
    """The equivalent stress in a solid round shaft (von Mises), without notches.

        σ = √(σ_b² + 3·τ²)    σ_b = 32·M/(π·d³)    τ = 16·T/(π·d³)

    >>> print(shaft_stress(10, 0, 10).round(1), shaft_stress(0, 10, 10).round(1))
    101.9 88.2
    """
    return np.asarray(32_000 / (np.pi * diameter**3) * np.sqrt(bending**2 + 0.75 * torque**2))


def pin_stress(force: Values, length: Values, diameter: Values) -> Array:
    """The bending stress in a pin that is held at one end, under a force that is spread evenly over its length.

        σ = 32·M/(π·d³)    M = F·L/2

    >>> print(pin_stress(100, 10, 4).round(1))
    79.6
    """
    return shaft_stress(force * length / 2000, 0.0, diameter)


def bearing_life(rating: Values, static_rating: Values, radial: Values, axial: Values, speed: Values) -> Array:
    """The hours at a speed in rpm that nine in ten deep-groove ball bearings outlast (ISO 281), for a load above 0.

        L₁₀ₕ = (C/P)³·10⁶/(60·n)    P = max(F_r, 0.56·F_r + Y·F_a)

    >>> print(bearing_life(3300, 1400, 330, 0, 1000).round())
    16667.0
    """
    factor = np.interp(axial / static_rating, _AXIAL_SHARES, _AXIAL_FACTORS)
    return np.asarray((rating / np.maximum(radial, 0.56 * radial + factor * axial)) ** 3 * 1e6 / (60 * speed))


def static_load(radial: Values, axial: Values) -> Array:
    """The load on such a bearing that is set against its C₀ (ISO 76).

        P₀ = max(F_r, 0.6·F_r + 0.5·F_a)

    >>> print(static_load(100, 200))
    160.0
    """
    return np.asarray(np.maximum(radial, 0.6 * radial + 0.5 * axial))


def flat_pressure(torque: Values, diameter: Values, depth: Values, length: Values) -> Array:
    """The pressure of a shaft's flat on a hub, which yields until half the flat's width w bears evenly.

        p = 8·T/(L·w²)    w = 2·√(depth·(d − depth))

    It follows from the balance of moments. No standard covers it.

    >>> print(flat_pressure(0.7, 8, 1, 10).round(1))
    20.0
    """
    return np.asarray(2000 * torque / (length * depth * (diameter - depth)))
