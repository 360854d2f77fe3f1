"""One side of the flat tooth: its fillet and its flank, anywhere along the face.

Results are (t, h), with t measured from the tooth's middle toward this side, at the heel's module.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import cos, pi, sin

import numpy as np
from numpy.polynomial.polynomial import polyfit, polyval

from gearforge.geometry.gear import Gear
from gearforge.geometry.generation import fillet, fillet_point
from gearforge.geometry.solve import Array, Values


@dataclass(frozen=True)
class Profile:
    """One side of a gear's teeth."""

    gear: Gear
    side: int

    @cached_property
    def _fillet(self) -> Callable[[Values], Array]:
        """(centre, end, flank_start) over `w`. They depend on the dedendum alone, and without undercut linearly.

        Where undercut sets in part way along a tapered tooth they have a corner, which no smooth face could follow.
        A cubic stands in for them; it moves the seam between fillet and flank, and the flank itself stays exact.
        """
        gear, path = self.gear, self.gear.paths[self.side]
        lowest = path.regular(gear.curvature)[0]
        if gear.cone and gear.cone.spherical and gear.curvature > 0:
            lowest = float(path.reach(_spherical_base(gear, self.side), gear.curvature))
        places = np.linspace(-gear.overrun, gear.width, 9)
        change = float(np.ptp(gear.heights(places)[1]))
        found = [fillet(gear, self.side, float(w)) for w in (places if change > 1e-9 else [0])]
        values = np.array([(item.centre, item.end, max(item.flank_start, lowest)) for item in found])
        if len(found) == 1:
            return lambda w: np.asarray(polyval(w, values))

        def depth(w: Values) -> Array:
            return (gear.heights(w)[1] - gear.dedendum) / change

        cubic = polyfit(depth(places), values, 3)
        cubic[0, 2] += max(lowest - polyval(depth(np.linspace(places[0], places[-1], 200)), cubic[:, 2]).min(), 0)
        return lambda w: np.asarray(polyval(depth(w), cubic))

    def roll_range(self, w: Values) -> tuple[Array, Array]:
        """The path's `s` at the start of the flank and at the tip."""
        return self._fillet(w)[2], self.gear.paths[self.side].reach(self.gear.heights(w)[0], self.gear.curvature)

    def flank(self, share: Values, w: Values) -> tuple[Array, Array]:
        """The flank, from 0 at its start to 1 at the tip, evenly along the path of contact."""
        gear = self.gear
        start, tip = self.roll_range(w)
        t, h = gear.paths[self.side].point(start + share * (tip - start), gear.curvature)
        if gear.cone and gear.cone.spherical:
            t = _spherical(gear, self.side, h)
        return gear.half_thickness(self.side) + t, h

    def root(self, share: Values, w: Values) -> tuple[Array, Array]:
        """The fillet, from 0 on the root circle to 1 at the start of the flank."""
        centre, end, _ = self._fillet(w)
        rounding, dedendum = fillet(self.gear, self.side).rounding, self.gear.heights(w)[1]
        t, h = fillet_point(self.gear, rounding, centre, dedendum, pi / 2 + share * (end - pi / 2))
        end_t, end_h = fillet_point(self.gear, rounding, centre, dedendum, end)
        flank_t, flank_h = self.flank(0.0, w)
        half = self.gear.half_thickness(self.side)
        rise = (h + dedendum) / (end_h + dedendum)  # the two ends differ only on tapered and spherical teeth
        return half + t + rise * (flank_t - half - end_t), h + rise * (flank_h - end_h)


def _spherical_base(gear: Gear, side: int) -> float:
    """Height of the spherical involute's base cone: sin δ_b = sin δ·cos α."""
    assert gear.cone
    base = np.arcsin(sin(gear.cone.pitch_angle) * cos(gear.transverse_angle(side)))
    return float(gear.cone.distance * np.tan(base - gear.cone.pitch_angle))


def _spherical(gear: Gear, side: int, height: Array) -> Array:
    """t of the spherical involute: azimuth(γ) = acos(cos γ/cos δ_b)/sin δ_b − acos(tan δ_b/tan γ)."""
    assert gear.cone
    pitch_angle = gear.cone.pitch_angle
    base = np.arcsin(sin(pitch_angle) * cos(gear.transverse_angle(side)))

    def azimuth(polar: Values) -> Array:
        roll = np.arccos(np.clip(np.cos(polar) / np.cos(base), -1, 1))
        return roll / np.sin(base) - np.arctan2(np.sin(roll), np.sin(base) * np.cos(roll))

    return gear.pitch_radius * (azimuth(pitch_angle) - azimuth(pitch_angle + np.arctan(height / gear.cone.distance)))
