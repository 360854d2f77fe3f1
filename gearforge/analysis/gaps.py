"""The gap engine: how far a gear can turn before it meets a point, whatever axis that point moves about.

It serves the collision check, the proof of mesh and the tooth contact analysis. Each gives it one gear's polar map
and points of the other.
"""

from typing import NamedTuple

import numpy as np

from gearforge.core.arrays import Array, Values
from gearforge.teeth.flank import PolarMap


class Gaps(NamedTuple):
    """For each point, in mm. All three are infinite for a point that no tooth passes."""

    drive: Array  # along the pitch circle, until a drive flank meets it; negative inside a tooth
    coast: Array  # the same the other way
    above_root: Array


def gaps(polar_map: PolarMap, points: Array, advance: Values = 0.0) -> Gaps:
    """The gaps at points (…, 3) in a gear's file, when the gear has advanced so far along its pitch circle."""
    t, h, place = polar_map.wrap.flat(points)
    pitch, found = polar_map.wrap.gear.pitch, np.full((3, h.size), np.inf)
    near = np.flatnonzero(h <= polar_map.highest + 1e-9)
    passed, (drive, coast), above_root = polar_map.sides(h.ravel()[near], place.ravel()[near])
    space, near = pitch + coast - drive, near[passed]
    off_centre = ((t - advance).ravel()[near] - drive - space / 2 + pitch / 2) % pitch - pitch / 2
    found[:, near] = space / 2 + off_centre, space / 2 - off_centre, above_root
    return Gaps(*np.where(np.isnan(found), np.inf, found).reshape(3, *h.shape))
