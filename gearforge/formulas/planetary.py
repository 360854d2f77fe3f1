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


def efficiency(sun: Values, ring: Values, of_meshes: Values) -> Array:
    """The efficiency from the sun to the carrier with the ring held, given the product η₀ of the two meshes' (Willis).

        η = (1 + η₀·z_r/z_s)/(1 + z_r/z_s)

    >>> print(efficiency(20, 60, 0.9).round(3))
    0.925
    """
    return np.asarray((sun + of_meshes * ring) / (sun + ring))


def split_ring_torques(
    sun: Values, rings: tuple[Values, Values], of_meshes: tuple[Values, Values, Values]
) -> tuple[Array, Array]:
    """The torques on the larger and the smaller of two rings, over the sun's, given each mesh's efficiency.

        T_l = (η_s + k)/(k − η_l·z_s/z_l)    T_m = T_l − 1    k = z_s/(η_m·z_m)

    They follow from a balance of torque, and of power as the planets' axes see it, where the larger ring drives.

    >>> print(np.round(split_ring_torques(12, (60, 58), (1, 1, 1)), 6))
    [175. 174.]
    """
    (larger, smaller), (of_sun, of_larger, of_smaller) = rings, of_meshes
    driven = sun / (of_smaller * smaller)
    torque = np.asarray((of_sun + driven) / (driven - of_larger * sun / larger))
    return torque, torque - 1
