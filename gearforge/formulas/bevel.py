"""The cones and the proportions of bevel gears."""

import numpy as np

from gearforge.core.arrays import Array, Values


def pitch_angle(ratio: Values, shaft_angle: Values) -> Array:
    """The first gear's pitch angle, given u = z₂/z₁, for shaft angles between 0 and π (ISO 23509).

        tan δ₁ = sin Σ/(u + cos Σ)

    >>> print(np.degrees(pitch_angle(2, np.pi / 2)).round(3))
    26.565
    """
    return np.asarray(np.arctan2(np.sin(shaft_angle), ratio + np.cos(shaft_angle)))


def gleason_depths(virtual_ratio: Values, is_spiral: bool | Array) -> tuple[Array, Array, Array]:
    """The wheel's addendum, the working depth and the whole depth, in outer modules, in Gleason's system.

        straight: h_a2 = 0.54 + 0.46/u_v, 2 and 2.188    spiral: h_a2 = 0.46 + 0.39/u_v, 1.7 and 1.888

    `virtual_ratio` is 1/u_v, the pinion's virtual teeth over the wheel's, from 0 to 1.

    >>> print(np.round(gleason_depths(0.25, False), 3))
    [0.655 2.    2.188]
    """
    addendum = np.where(is_spiral, 0.46 + 0.39 * virtual_ratio, 0.54 + 0.46 * virtual_ratio)
    return addendum, np.where(is_spiral, 1.7, 2.0), np.where(is_spiral, 1.888, 2.188)


def usual_face(cone_distance: Values, module: Values) -> Array:
    """The face width of an ordinary pair, a little under the textbooks' limit of a third of R_e.

        b = min(0.28·R_e, 10·m)

    >>> print(usual_face(np.array([50, 100]), 2).round(6))
    [14. 20.]
    """
    return np.asarray(np.minimum(0.28 * cone_distance, 10 * module))
