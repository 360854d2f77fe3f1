"""Planetary sets with evenly spaced planets."""

import numpy as np

from gearforge.core.arrays import Array, Values


def ratios(sun: Values, ring: Values) -> tuple[Array, Array, Array]:
    """Input speed over output speed with the ring, the sun and the carrier held, from the teeth (Willis).

        1 + z_r/z_s    1 + z_s/z_r    −z_r/z_s

    >>> print(np.round(ratios(20, 60), 3))
    [ 4.     1.333 -3.   ]
    """
    quotient = np.asarray(ring / sun)
    return 1 + quotient, np.asarray(1 + sun / ring), -quotient


def split_ring_ratio(sun: Values, ring: Values, output_ring: Values) -> Array:
    """The sun's speed over that of a second ring on the same planets, with the first ring held (Wolfrom).

        (1 + z_r/z_s)/(1 − z_r/z_o)

    The two rings must differ.

    >>> print(split_ring_ratio(12, 60, 58).round(6))
    -174.0
    """
    return np.asarray((1 + ring / sun) / (1 - ring / output_ring))


def can_be_spaced(sun: Values, ring: Values, planets: Values) -> Array:
    """Whether one or more planets can be put in at even steps (the textbooks' assembly condition).

        (z_s + z_r) mod n = 0

    >>> print(can_be_spaced(18, 60, np.array([3, 4])))
    [ True False]
    """
    return np.asarray((sun + ring) % planets == 0)


def planet_gap(centre_distance: Values, tip_diameter: Values, planets: Values) -> Array:
    """The gap in mm between the tips of two neighbouring planets, for two planets or more.

        2·a·sin(π/n) − d_a

    >>> print(planet_gap(30, 24, 6).round(3))
    6.0
    """
    return np.asarray(2 * centre_distance * np.sin(np.pi / planets) - tip_diameter)
