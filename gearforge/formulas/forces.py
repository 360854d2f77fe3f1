"""The forces of a mesh, without friction."""

import numpy as np

from gearforge.core.arrays import Array, Values


def parting_force(tangential: Values, working_angle: Values, centre_distance_ratio: Values) -> Array:
    """The force that parts two gears, given F_t on the reference circle and a/a₀, for α_w under π/2 (ISO 6336-1).

        F_p = F_t·sin α_w/cos α_t = F_t·tan α_w·a₀/a

    >>> print(parting_force(555.6, np.radians(26.089), 56.5 / 54).round(1))
    260.0
    """
    return np.asarray(tangential / centre_distance_ratio * np.tan(working_angle))


def normal_force(
    tangential: Values, working_angle: Values, centre_distance_ratio: Values, helix_angle: Values
) -> Array:
    """The resultant on the flank, given F_t and β on the reference circle, a/a₀, and the transverse α_w under π/2.

        F_n = F_t·√((a₀/(a·cos α_w))² + tan² β)

    Its two terms are the forces in the transverse plane and along the tooth. On an involute it is F_t/(cos α_n·cos β).

    >>> print(normal_force(100, np.radians(22.796), 1, np.radians(30)).round(1))
    122.9
    """
    transverse = tangential / centre_distance_ratio / np.cos(working_angle)
    return np.asarray(np.hypot(transverse, tangential * np.tan(helix_angle)))


def on_cone(parting: Values, along: Values, pitch_angle: Values) -> tuple[Array, Array]:
    """The radial and the axial force on a bevel gear, for pitch angles from 0 to π (ISO 23509).

        F_r = F_p·cos δ + F_l·sin δ    F_a = F_p·sin δ − F_l·cos δ

    F_l = ±F_t·tan β acts along the pitch cone toward the apex. F_r counts toward the axis, and F_a away from the apex.

    >>> print(np.round(on_cone(33.28, 0, np.radians(26.565)), 2))
    [29.77 14.88]
    """
    sine, cosine = np.sin(pitch_angle), np.cos(pitch_angle)
    return np.asarray(parting * cosine + along * sine), np.asarray(parting * sine - along * cosine)
