"""Stresses, wear and deflection of plastic gears."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gearforge.core.arrays import Array, Values
from gearforge.formulas.involute import involute

RING_FORM_FACTOR = 2.0
"""The least Y_Fa of internal teeth."""


class RootSection(NamedTuple):
    """Where a tooth breaks, in normal modules, under a load at its tip."""

    section: Array  # s_Fn
    arm: Array  # h_Fa
    fillet_radius: Array  # ρ_F
    load_angle: Array  # α_Fan


def root_section(
    teeth: Values, heights: tuple[Values, Values], thickness: Values, rounding: Values, pressure_angle: Values
) -> RootSection:
    """That of a rack-cut spur tooth, by the 30° tangent, given `heights` = (h_a, h_f) and s_n (DIN 3990 part 3).

        s_Fn = z·sin(π/3 − ϑ) + √3·(G/cos ϑ − ρ)    ϑ = 2·G/z·tan ϑ − H    G = ρ − h_f

    It holds for 8 teeth and more. The rating of one gear finds the same on the real outline, of any profile.

    >>> print(np.round(root_section(20, (1, 1.25), np.pi / 2, 0.38, np.radians(20))[:3], 3))
    [1.945 1.906 0.573]
    """
    (addendum, dedendum), cosine = heights, np.cos(pressure_angle)
    land = (
        (np.pi - thickness) / 2 - dedendum * np.tan(pressure_angle) - (1 - np.sin(pressure_angle)) * rounding / cosine
    )
    centre, start = rounding - dedendum, np.pi / 3 - 2 / teeth * (np.pi / 2 - land)
    angle, slope = start + 0.0, 2 * centre / teeth
    for _ in range(3):  # Newton's method
        tangent = np.tan(angle)
        angle = angle - (angle - slope * tangent - start) / (1 - slope * (1 + tangent**2))
    upright, at_tip = np.cos(angle), np.arccos(teeth * cosine / (teeth + 2 * addendum))
    load_angle = np.tan(at_tip) - thickness / teeth - involute(pressure_angle)
    reach = centre / upright - rounding
    return RootSection(
        np.asarray(teeth * np.sin(np.pi / 3 - angle) + np.sqrt(3) * reach),
        np.asarray((teeth * (cosine / np.cos(load_angle) - np.cos(np.pi / 3 - angle)) - reach) / 2),
        np.asarray(rounding + 2 * centre**2 / (upright * (teeth * upright**2 - 2 * centre))),
        np.asarray(load_angle),
    )


def form_factor(arm: Values, section: Values, module: Values, load_angle: Values, pressure_angle: Values) -> Array:
    """Y_Fa, of a tooth that is loaded at its tip, for a positive arm h_Fa and root section s_Fn (DIN 3990 part 3).

        Y_Fa = 6·h_Fa·m_n·cos α_Fan/(s_Fn²·cos α_n)

    >>> print(form_factor(1.9, 1.95, 1, np.radians(29.5), np.radians(20)).round(2))
    2.78
    """
    return np.asarray(6 * arm * module * np.cos(load_angle) / (section**2 * np.cos(pressure_angle)))


def stress_correction(stoutness: Values, notch: Values) -> Array:
    """Y_Sa, given L = s_Fn/h_Fa and the notch parameter q = s_Fn/2ρ_F, for 1 ≤ q ≤ 8 (DIN 3990 part 3).

        Y_Sa = (1.2 + 0.13·L)·q^(1/(1.21 + 2.3/L))

    >>> print(stress_correction(1.026, 1.7).round(2))
    1.55
    """
    return np.asarray((1.2 + 0.13 * stoutness) * notch ** (1 / (1.21 + 2.3 / stoutness)))


def root_stress(
    force: Values, form: Values, width: Values, module: Values, ratios: tuple[Values, Values], helix_angle: Values
) -> Array:
    """The bending stress at the root, given `form` = Y_Fa·Y_Sa and `ratios` = (ε_α, ε_β) (VDI 2736 part 2).

        σ_F = Y_Fa·Y_Sa·Y_ε·Y_β·F/(b·m_n)    Y_ε = 0.25 + 0.75/ε_α    Y_β = 1 − min(ε_β, 1)·min(β, 30°)/120°

    It holds for 1 ≤ ε_α ≤ 3. Below that one tooth takes all the load.

    >>> print(root_stress(100, 2.8 * 1.55, 10, 2, (1.5, 0), 0).round(3))
    16.275
    """
    sharing = 0.25 + 0.75 / np.maximum(ratios[0], 1.0)
    helix = 1 - np.minimum(ratios[1], 1.0) * np.minimum(helix_angle, np.pi / 6) / (2 * np.pi / 3)
    return np.asarray(form * sharing * helix * force / (width * module))


def solidity(section: Values, wall: Values, infill: Values) -> Array:
    """The share of a solid root's strength that two walls and a core of the density ρ, 0 to 1, have. An estimate.

        1 − (1 − ρ²)·max(1 − 2·t/s_Fn, 0)

    The core counts by its area and not by its section modulus, since a sparse one hardly ties the walls together.
    Its strength goes as ρ², as that of a foam does (Gibson and Ashby).

    >>> print(solidity(4, 0.8, 0.2).round(3))
    0.424
    """
    return np.asarray(1 - (1 - infill**2) * np.maximum(1 - 2 * wall / section, 0.0))


def elasticity_factor(moduli: Sequence[Values], poisson_ratios: Sequence[Values]) -> Array:
    """Z_E in √MPa, of two elastic materials (ISO 6336-2).

        Z_E = 1/√(π·Σ(1 − ν²)/E)

    >>> print(elasticity_factor((206_000, 206_000), (0.3, 0.3)).round(1))
    189.8
    """
    compliance = sum((1 - ratio**2) / modulus for modulus, ratio in zip(moduli, poisson_ratios, strict=True))
    return np.asarray((np.pi * compliance) ** -0.5)


def flank_pressure(
    force: Values, elasticity: Values, zone: Values, width: Values, ratios: tuple[Values, Values], helix_angle: Values
) -> Array:
    """The Hertzian pressure at the pitch point, given Z_E and `zone` = Z_H²·(u + 1)/(d₁·u) (VDI 2736 part 2).

        σ_H = Z_E·Z_H·Z_ε·Z_β·√(F·(u + 1)/(b·d₁·u))    Z_ε² = (4 − ε_α)·(1 − ε_β)/3 + ε_β/ε_α    Z_β² = cos β

    It holds for 1 ≤ ε_α ≤ 3, and ε_β counts up to 1.

    >>> print(flank_pressure(100, 23.8, 2.495**2 * 1.5 / 40, 10, (1.6, 0), 0).round(1))
    32.5
    """
    overlap = np.minimum(ratios[1], 1.0)
    sharing = (4 - np.minimum(np.maximum(ratios[0], 1.0), 3.0)) * (1 - overlap) / 3 + overlap / ratios[0]
    return np.asarray(elasticity * np.sqrt(sharing * np.cos(helix_angle) * zone * force / width))


def tip_deflection(force: Values, width: Values, helix_angle: Values, moduli: Sequence[Values]) -> Array:
    """How far a pair of teeth of ordinary depth gives way at the tip, in mm (VDI 2736 part 2).

        λ = 7.5·F/(b·cos β)·(1/E₁ + 1/E₂)

    >>> print(tip_deflection(100, 10, 0, (3000, 3000)).round(3))
    0.05
    """
    return np.asarray(7.5 * force / (width * np.cos(helix_angle)) * sum(1 / modulus for modulus in moduli))


def wear_depth(work: Values, loss_factor: Values, coefficient: Values, flank_area: Values) -> Array:
    """The mean wear in mm of dry flanks, given the work 2π·T·N_L in N·m and k_W in mm³/(N·m) (VDI 2736 part 2).

        W_m = 2π·T·N_L·H_V·k_W/(b·z·l_Fl)

    >>> print(wear_depth(1e8, 0.15, 3.4e-6, 10 * 30 * 3.4).round(3))
    0.05
    """
    return np.asarray(work * loss_factor * coefficient / flank_area)


def key_pressure(torque: Values, diameter: Values, length: Values, height: Values) -> Array:
    """The pressure of a parallel key on the hub, given its straight length and its height in the hub (DIN 6892).

        p = 2000·T/(d·l·t)

    It is taken as even, which holds for a key up to about 1.3 diameters long.

    >>> print(key_pressure(2, 15, 7, 2.1).round(2))
    18.14
    """
    return np.asarray(2000 * torque / (diameter * length * height))


def fatigue_strength(terms: Sequence[Sequence[float]], temperature: Values, cycles: Values) -> Array:
    """A fatigue strength as VDI 2736 part 2 gives them, at ϑ ≥ 0 °C and N ≥ 1 cycles. It is never negative.

        σ_lim = Σ c·ϑ^p·N^q, for each of the terms (c, p, q)

    >>> print(fatigue_strength([(26, 0, 0), (-0.0025, 2, 0), (400, 0, -0.2)], 20, 1e5).round(1))
    65.0
    """
    return np.asarray(np.maximum(sum(factor * temperature**p * cycles**q for factor, p, q in terms), 0.0))
