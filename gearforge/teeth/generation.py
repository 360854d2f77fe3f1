"""The root of a tooth: what the rounded tip of the generating rack leaves, undercut included.

A rack cannot generate internal teeth, nor the deep radial flanks of a clock's pinion. Their root is the same rounding,
laid into the corner between flank and root.
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from math import atan, atan2, cos, pi, sin, tan

import numpy as np

from gearforge.core.arrays import Array, Values
from gearforge.core.roots import NoRoot, find_root
from gearforge.teeth.gear import SIDES, Gear
from gearforge.teeth.path import on_gear

# In modules. A face without width cannot be part of a solid, so a sharp rack keeps this much rounding, and a rack
# that is fully rounded this much land. Either moves the root by less than 0.002 modules.
_LEAST_ROUNDING, _LEAST_LAND = 0.004, 0.002


@dataclass(frozen=True)
class Fillet:
    """One side's root, with t measured from where the flank crosses the pitch circle."""

    rounding: float
    centre: float  # t of the rounding's centre, where the fillet leaves the root circle
    end: float  # the rounding's normal, as an angle from the pitch line, where the fillet meets the flank
    flank_start: float  # the path's `s` there


def fillet_point(gear: Gear, rounding: float, centre: Values, dedendum: Values, angle: Values) -> tuple[Array, Array]:
    """(t, h) of the point cut by the rounding where its normal has this angle: when that meets the pitch point."""
    above = rounding * (1 - np.sin(angle)) - dedendum
    if gear.tool_curvature:
        return np.asarray(centre - rounding * gear.stretch * np.cos(angle)), np.asarray(above)
    along = above / (gear.stretch * np.tan(angle))
    return on_gear(along, above, along - centre + rounding * gear.stretch * np.cos(angle), gear.curvature)


def _tool(gear: Gear, side: int, s: float) -> tuple[float, float, float]:
    """(t, h, angle of the normal in the normal section) of the flank that the rounding must touch."""
    path, curvature = gear.paths[side], gear.tool_curvature
    angle = float(path.angle(s))
    t, h = map(float, path.point(s, curvature))
    slope = tan(angle + atan2(curvature * s * cos(angle), 1 + curvature * s * sin(angle))) / (1 + curvature * h)
    return t, h, atan(slope / gear.stretch)


def rounding_that_ends_at(gear: Gear, side: int, s: float) -> float:
    """The root radius whose rounding leaves the rack's flank at `s`: ρ = (h_f + h)/(1 − sin α)."""
    _, height, angle = _tool(gear, side, s)
    return (gear.dedendum + height) / (1 - sin(angle))


def tangent_point(gear: Gear, side: int, rounding: float) -> float:
    """The `s` at which the rounding leaves the rack's flank. Raises NoRoot if the path does not go so deep."""
    path = gear.paths[side]
    far = (abs(gear.dedendum) + rounding + gear.unit) / sin(max(gear.transverse_angle(side), 0.05))
    low, high = path.regular(gear.tool_curvature)

    def excess(s: float) -> float:
        _, height, angle = _tool(gear, side, s)
        return gear.dedendum + height - rounding * (1 - sin(angle))

    return find_root(excess, max(low, -far), min(high, far))


def _centre(gear: Gear, side: int, rounding: float, s: float) -> tuple[float, float]:
    t, _, angle = _tool(gear, side, s)
    return t + rounding * gear.stretch * cos(angle), angle


def root_land(gear: Gear, rounding: float) -> float:
    """Width of the flat between two fillets, along the pitch circle. Negative where the rounding does not fit."""
    reach = [
        gear.half_thickness(side) + _centre(gear, side, rounding, tangent_point(gear, side, rounding))[0]
        for side in gear.sides
    ]
    return gear.pitch - reach[0] - reach[-1]


@lru_cache(maxsize=256)
def largest_rounding(gear: Gear, land: float = 0.0) -> float:
    """The largest root radius that leaves this much land all along the face; negative if none does.

    For a symmetric involute rack it is (π/4 − h_fP·tan α)·cos α/(1 − sin α) modules.
    """

    def largest(flat: Gear) -> float:
        most = 1.5 * gear.unit
        try:
            if root_land(flat, 0.0) < land:
                return -1.0
            return most if root_land(flat, most) >= land else find_root(lambda r: root_land(flat, r) - land, 0.0, most)
        except NoRoot:
            return -1.0

    return min(largest(gear.at(w)) for w in {*gear.places, -gear.overrun * gear.is_tapered})


def is_cuttable(gear: Gear) -> bool:
    """Whether the rack's teeth reach the root before they come to a point."""
    return largest_rounding(replace(gear, tool_tip_radius=0.0), _LEAST_LAND * gear.unit) >= _LEAST_ROUNDING * gear.unit


def built_rounding(gear: Gear) -> float:
    """The root radius that is used: the gear's, kept just clear of the two extremes."""
    largest = largest_rounding(replace(gear, tool_tip_radius=0.0), _LEAST_LAND * gear.unit)
    return max(min(gear.tool_tip_radius, largest), _LEAST_ROUNDING * gear.unit)


@lru_cache(maxsize=256)
def fillet(gear: Gear, side: int, w: float = 0.0) -> Fillet:
    """The fillet of one flank, at one place along the face."""
    rounding, flat, path = built_rounding(gear), gear.at(w), gear.paths[side]
    tangent = tangent_point(flat, side, rounding)
    centre, end = _centre(flat, side, rounding, tangent)
    cusp = path.regular(gear.curvature)[0]
    if tangent >= cusp:
        return Fillet(rounding, centre, end, tangent)

    def cut(angle: float) -> tuple[Array, Array]:
        return fillet_point(flat, rounding, centre, flat.dedendum, angle)

    def beyond_flank(angle: float) -> Array:
        t, h = cut(angle)
        return t - path.point(path.reach(h, gear.curvature), gear.curvature)[0]

    lowest = float(path.point(cusp, gear.curvature)[1])
    try:
        at_cusp = find_root(lambda angle: cut(angle)[1] - lowest, end, pi / 2)
        end = find_root(beyond_flank, end, at_cusp)
    except NoRoot:  # so slight that fillet and flank differ by rounding errors alone
        pass
    return Fillet(rounding, centre, end, float(path.reach(cut(end)[1], gear.curvature)))


def undercut_shift(gear: Gear) -> float:
    """The least shift that avoids undercut: x = h_fP − ρ_fP·(1 − sin α_n) − z·sin²α_t/(2·cos β)."""
    if gear.curvature <= 0 or not gear.is_involute or gear.own_profiles:
        return -np.inf

    def lacking(w: float, side: int) -> float:
        cusp = gear.paths[side].regular(gear.curvature)[0]
        _, height, angle = _tool(gear, side, cusp)
        depth = gear.at(w).dedendum - built_rounding(gear) * (1 - sin(angle))
        return depth + height

    return gear.shift + max(lacking(w, side) for w in gear.places for side in SIDES) / gear.unit
