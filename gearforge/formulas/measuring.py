"""What simple instruments read on an external involute gear."""

import numpy as np

from gearforge.core.arrays import Array, Values


def reference_diameter(teeth: Values, module: Values, helix_angle: Values) -> Array:
    """The diameter of the reference circle in mm, for helix angles under π/2 (ISO 21771).

        d = z·m_n/cos β

    >>> print(reference_diameter(20, 2, np.radians(60)).round(6))
    80.0
    """
    return np.asarray(teeth * module / np.cos(helix_angle))


def normal_thickness(module: Values, shift: Values, pressure_angle: Values) -> Array:
    """The arc in mm across a tooth without backlash, on the reference cylinder and square to the tooth (ISO 21771).

        s_n = m_n·(π/2 + 2·x·tan α_n)

    >>> print(normal_thickness(2, 0.3, np.radians(20)).round(4))
    3.5784
    """
    return np.asarray(module * (np.pi / 2 + 2 * shift * np.tan(pressure_angle)))


def calliper_share(teeth: int) -> float:
    """The share of a tip or root diameter that lies between callipers, taking the tips and the roots as narrow.

    It is 1 for even z. For odd z a tooth faces a gap, and it is cos(π/2z), as for the size over pins (ISO 21771).

    >>> calliper_share(24), round(calliper_share(15), 4)
    (1.0, 0.9945)
    """
    return float(np.cos(np.pi / (2 * teeth))) if teeth % 2 else 1.0


def helix_angle_at(diameter: Values, reference: Values, helix_angle: Values) -> Array:
    """The helix angle on a cylinder of any diameter, given that on the reference cylinder (ISO 21771).

        tan β_y = tan β·d_y/d

    >>> print(np.degrees(helix_angle_at(44, 40, np.radians(45))).round(3))
    47.726
    """
    return np.asarray(np.arctan(np.tan(helix_angle) * diameter / reference))


def span_contact_diameter(span: Values, reference: Values, transverse: Values, base_helix_angle: Values) -> Array:
    """The diameter in mm at which the jaws touch the flanks when they measure a span evenly (ISO 21771).

        d_M = √((d·cos α_t)² + (W_k·cos β_b)²)

    >>> print(span_contact_diameter(7.6604, 20, np.radians(20), 0).round(3))
    20.295
    """
    return np.asarray(np.hypot(reference * np.cos(transverse), span * np.cos(base_helix_angle)))


def undercut_limit(teeth: Values, addendum: Values, transverse: Values, helix_angle: Values) -> Array:
    """The profile shift below which a rack undercuts a gear, if its flanks are straight for `addendum` modules.

        x_min = h_a* − z·sin²α_t/(2·cos β)

    >>> print(undercut_limit(12, 1, np.radians(20), 0).round(3))
    0.298
    """
    return np.asarray(addendum - teeth * np.sin(transverse) ** 2 / (2 * np.cos(helix_angle)))
