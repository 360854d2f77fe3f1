"""The flat tooth as it is built, for drawing: a transverse section, or a bevel gear's virtual one."""

import numpy as np

from gearforge.core.arrays import Array, Values
from gearforge.teeth.gear import COAST, DRIVE
from gearforge.teeth.tooth import Tooth


def side_of(tooth: Tooth, side: int, w: float) -> Array:
    """(t, h) of one side, from the root to the tip, as (2, n)."""
    return np.hstack([tooth.flat(piece, np.linspace(0, 1, 25), w) for piece in tooth.pieces(side)])


def one_pitch(tooth: Tooth, w: float) -> Array:
    """(t, h) of a tooth, along +t from the middle of one root to the next."""
    coast, drive = side_of(tooth, COAST, w) * [[-1], [1]], side_of(tooth, DRIVE, w)[:, ::-1]
    tip = np.linspace(coast[:, -1], drive[:, 0], 6, axis=1)
    half_root = np.linspace([0, 0], [(tooth.gear.pitch + coast[0, 0] - drive[0, -1]) / 2, 0], 4, axis=1)[:, 1:]
    return np.hstack([coast[:, :1] - half_root[:, ::-1], coast, tip[:, 1:-1], drive, drive[:, -1:] + half_root])


def unrolled(t: Values, h: Values, curvature: float) -> Array:
    """(x, y) in the plane, with the pitch circle through the origin and the tooth at t = 0 pointing up."""
    t, h = np.broadcast_arrays(t, h)
    if not curvature:
        return np.array([t, h])
    angle = curvature * t
    return np.array([(1 / curvature + h) * np.sin(angle), h * np.cos(angle) - 2 * np.sin(angle / 2) ** 2 / curvature])
