"""One side of the flat tooth: its fillet and its flank, anywhere along the face.

Results are (t, h), with t measured from the tooth's middle toward this side, at the heel's module.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import pi

import numpy as np
from numpy.polynomial.polynomial import polyfit, polyval

from gearforge.core.arrays import Array, Values
from gearforge.teeth.gear import COAST, DRIVE, Gear, Side
from gearforge.teeth.generation import fillet, fillet_point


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
        gear, lowest = self.gear, self.gear.flank_limit(self.side)
        places = np.linspace(-gear.overrun, gear.width, 9)
        change = float(np.ptp(gear.heights(places)[1]))
        found = [fillet(gear, self.side, float(w)) for w in (places if change > 1e-9 else [0])]
        values = np.array([(item.centre, item.end, max(item.flank_start, lowest)) for item in found])
        if len(found) == 1:
            return lambda w: np.add.outer(values[0], w * 0.0)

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
        t, h = gear.flank_point(self.side, start + share * (tip - start))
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


def profiles_of(gear: Gear) -> tuple[Side, Side]:
    """The drive side and the coast side of a gear's teeth. They are one object if they are the same."""
    drive = Profile(gear, DRIVE)
    return gear.own_profiles or (drive, Profile(gear, COAST) if COAST in gear.sides else drive)
