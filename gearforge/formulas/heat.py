"""The warming of plastic gears after VDI 2736, in K over the air, and the backlash that their growth takes."""

import numpy as np

from gearforge.core.arrays import Array, Values


def loss_factor(bend: Values, partial_ratios: tuple[Values, Values], overlap_ratio: Values) -> Array:
    """H_V·cos β_b of involute teeth with ε_α ≥ 1 and ε₁, ε₂ ≥ 0, given `bend` = π·(1/z₁ + 1/z₂) (VDI 2736 part 2).

        straight teeth: bend·(1 − ε_α + ε₁² + ε₂²)    ε_β ≥ 1, or ε_α ≥ 2: bend·(ε₁² + ε₂²)/ε_α

    Between the two it is interpolated. The rating of one pair integrates along the real path instead.

    >>> print(loss_factor(np.pi * (1 / 20 + 1 / 40), (0.778, 0.857), 0).round(3))
    0.166
    """
    first, second = partial_ratios
    ratio, squares = first + second, first**2 + second**2
    evenness = np.where(ratio >= 2, 1.0, np.sin(np.pi / 2 * np.minimum(overlap_ratio, 1.0)) ** 2)
    return np.asarray(bend * ((1 - evenness) * (1 - ratio + squares) + evenness * squares / ratio))


def tooth_warming(
    loss: Values, coefficient: Values, width: Values, teeth: Values, speed: Values, module: Values
) -> Array:
    """What a mesh's loss P·μ·H_V, in W, adds to a gear's root or flank (VDI 2736 part 2).

        Δϑ = P·μ·H_V·k_ϑ/(b·z·(v·m_n)^0.75)

    The pitch-line speed v is in m/s and must be positive; the formula overstates the heat as v nears 0.

    >>> print(tooth_warming(16.2, 9000, 10, 30, 5.22, 2).round(1))
    83.7
    """
    return np.asarray(loss * coefficient / (width * teeth * (speed * module) ** 0.75))


def housing_warming(loss: Values, resistance: Values, area: Values) -> Array:
    """What the losses in a housing, in W, add to its air, for R_λ in K·m²/W and an area in m² (VDI 2736 part 2).

        Δϑ = P·μ·H_V·R_λ/A_G

    >>> print(housing_warming(16.2, 0.06, 0.0685).round(1))
    14.2
    """
    return np.asarray(loss * resistance / area)


def duty_factor(duty: Values) -> Array:
    """The share of its warming left to a gear that runs for the share ED, 0 to 1, of ten minutes (VDI 2736 part 2).

        ED^0.64

    >>> print(duty_factor(0.5).round(3))
    0.642
    """
    return np.asarray(duty**0.64)


def backlash_loss(growth: Values, pressure_angle: Values) -> Array:
    """The backlash that goes when the two pitch radii together grow by Δa and the shafts stay where they are.

        Δj = 2·Δa·tan α_w

    >>> print(backlash_loss(0.19, np.radians(20)).round(3))
    0.138
    """
    return np.asarray(2 * growth * np.tan(pressure_angle))
