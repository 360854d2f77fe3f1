"""A test stand: its flow of power, the fatigue of its shafts, and its toothed belt.

Lengths are mm, forces N, moments N·m, speeds rpm, powers W and stresses MPa. Efficiencies are shares of 1.
The source is M. Boštička, Problems of Polymer Gears, CTU Prague, 2021, with the corrections in docs/rig.md.
"""

import numpy as np

from gearforge.core.arrays import Array, Values
from gearforge.formulas.shafts import shaft_stress

_SLACK_SIDE = 0.15  # of a toothed belt's pull
_MOST_TEETH_IN_MESH = 12  # of a pulley, that share the pull
_BELT_SERVICE_FACTOR = 1.2


def power(torque: Values, speed: Values) -> Array:
    """P = T·ω.

    >>> print(power(2, 1385).round(2))
    290.07
    """
    return np.asarray(torque * speed * np.pi / 30)


def before_shaft(at_gear: Values, bearing: Values, seal: Values) -> Array:
    """The power that goes into a shaft with two bearings and two seals, so that its gear gets a power P.

        P_in = P/η_L² + 2·P_G

    >>> print(before_shaft(290.07, 0.98, 10).round(2))
    322.03
    """
    return np.asarray(at_gear / bearing**2 + 2 * seal)


def behind_shaft(at_gear: Values, bearing: Values, seal: Values) -> Array:
    """The power that comes out of such a shaft, when its gear gives it a power P.

        P_out = P·η_L² − 2·P_G

    >>> print(behind_shaft(0.94 * 290.07, 0.98, 10).round(2))
    241.87
    """
    return np.asarray(at_gear * bearing**2 - 2 * seal)


def at_gears(taken: Values, given: Values, bearing: Values, seal: Values) -> tuple[Array, Array]:
    """Those two formulas the other way round: the powers at the two gears, from those that go in and come out.

    >>> first, second = at_gears(322.03, 241.87, 0.98, 10)
    >>> print((second / first).round(3))
    0.94
    """
    return np.asarray((taken - 2 * seal) * bearing**2), np.asarray((given + 2 * seal) / bearing**2)


def notched_limit(limit: Values, size: Values, surface: Values, concentration: Values, sensitivity: Values) -> Array:
    """The fatigue limit of a real shaft in rotating bending, from that of a polished test bar.

        σ_c = σ_c0·ε·η/β    β = 1 + q·(α − 1)

    >>> print(notched_limit(345, 0.95, 0.85, 2.76, 0.485).round(1))
    150.3
    """
    return np.asarray(limit * size * surface / (1 + sensitivity * (concentration - 1)))


def fatigue_safety(bending: Values, torque: Values, diameter: Values, limit: Values, strength: Values) -> Array:
    """The safety of a round shaft in rotating bending under a steady torque. `strength` is that at yield.

        k = 1/√((σ_b/σ_c)² + (τ/(0.8·R_e))²)

    >>> print(fatigue_safety(2.475, 2.22, 14.8, 150.3, 490).round(1))
    19.0
    """
    shear = shaft_stress(0.0, torque, diameter) / np.sqrt(3)
    return np.asarray(1 / np.hypot(shaft_stress(bending, 0.0, diameter) / limit, shear / (0.8 * strength)))


def belt_forces(torque: Values, diameter: Values) -> tuple[Array, Array, Array]:
    """The pull, the pretension and the load on each shaft of a toothed belt round two equal pulleys.

        F_U = 2·T/d    F₂ = 0.15·F_U    F₁ = F_U + F₂    pretension F₁ − F_U/2    load F₁ + F₂

    >>> print(np.round(belt_forces(2.2, 63.66), 2))
    [69.12 44.93 89.85]
    """
    pull = np.asarray(2000 * torque / diameter)
    return pull, pull * (0.5 + _SLACK_SIDE), pull * (1 + 2 * _SLACK_SIDE)


def belt_width(torque: Values, teeth: Values, rating: Values) -> Array:
    """The width that such a belt needs at the largest torque. `rating` is its maker's M_spec in N·cm/cm.

        b = 1000·1.2·T/(z·z_e·M_spec), with z_e the teeth in mesh, 12 at the most

    >>> print(belt_width(8.36, 40, 1.198).round(1))
    17.4
    """
    in_mesh = np.minimum(teeth // 2, _MOST_TEETH_IN_MESH)
    return np.asarray(1000 * _BELT_SERVICE_FACTOR * torque / (teeth * in_mesh * rating))
