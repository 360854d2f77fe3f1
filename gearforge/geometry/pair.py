"""Two gears in mesh without play: where their pitch circles lie."""

from dataclasses import dataclass
from functools import cached_property
from math import acos, cos, tan

import numpy as np

from gearforge.geometry.gear import DRIVE, SIDES, Gear
from gearforge.geometry.path import Involute, Path, involute
from gearforge.geometry.solve import root


@dataclass(frozen=True)
class Pair:
    """Two mates. The first is external."""

    first: Gear
    second: Gear

    @property
    def gears(self) -> tuple[Gear, Gear]:
        return self.first, self.second

    @property
    def width(self) -> float:
        """The face width that both have."""
        return min(self.first.width, self.second.width)

    def at(self, w: float) -> "Pair":
        """The flat pair with the proportions found at `w` along the face."""
        return Pair(self.first.at(w), self.second.at(w))

    @property
    def reference_distance(self) -> float:
        """a₀, the centre distance without shift; negative for a ring."""
        return 1 / self.first.curvature + 1 / self.second.curvature

    def shift_for(self, spread: float) -> float:
        """The sum of the two shifts, in mm toward the tips, that makes the centre distance `spread`·a₀.

        inv α_w = inv α_t + tan α_t·(x₁ + x₂)·m/a₀, with cos α_w = cos α_t/spread; both flanks are averaged.
        """
        angles = [self.first.transverse_angle(side) for side in SIDES]
        gain = sum(involute(acos(min(cos(angle) / spread, 1))) - involute(angle) for angle in angles)
        return self.reference_distance * gain / sum(map(tan, angles))

    @property
    def least_spread(self) -> float:
        """The spread at which a working pressure angle falls to zero."""
        return max(cos(self.first.transverse_angle(side)) for side in SIDES)

    @cached_property
    def spread(self) -> float:
        """a/a₀. Raises NoRoot if no centre distance takes up the play that the shifts leave."""
        total = self.first.offset + self.second.offset
        if self.first.cone or self.second.is_rack or abs(total) < 1e-12:
            return 1.0
        return root(lambda spread: self.shift_for(spread) - total, self.least_spread, 10.0)

    @property
    def centre_distance(self) -> float:
        """Between parallel axes, or from a pinion's axis to a rack's reference line."""
        if self.second.is_rack:
            return self.first.pitch_radius + self.first.offset
        return abs(self.reference_distance) * self.spread

    @property
    def shaft_angle(self) -> float:
        """Zero for parallel axes."""
        return sum(gear.cone.pitch_angle for gear in self.gears if gear.cone)

    @property
    def working_heights(self) -> tuple[float, float]:
        """The heights, on each gear, of the circles that roll on each other."""
        if self.spread == 1:
            return 0.0, self.first.offset if self.second.is_rack else 0.0
        return (self.spread - 1) / self.first.curvature, (self.spread - 1) / self.second.curvature

    def working_path(self, side: int = DRIVE) -> Path:
        """The path of contact about the working pitch point, as the first gear sees it."""
        if self.spread == 1:
            return self.first.paths[side]
        return Involute(acos(cos(self.first.transverse_angle(side)) / self.spread))

    def pitch_points(self, side: int) -> tuple[float, float]:
        """The working pitch point as an `s` on each gear's own path."""
        first, second = (
            float(gear.paths[side].reach(height, gear.curvature))
            for gear, height in zip(self.gears, self.working_heights, strict=True)
        )
        return first, second

    @property
    def clearances(self) -> tuple[float, float]:
        """From each gear's tip to its mate's root."""
        lift = sum(self.working_heights)
        return self.second.dedendum + lift - self.first.addendum, self.first.dedendum + lift - self.second.addendum

    @property
    def lost_clearance(self) -> float:
        """−k·m: how much clearance the shifts take, because the centres part by less than their sum."""
        return max(self.first.offset + self.second.offset - sum(self.working_heights), 0.0)

    @property
    def overlap_ratio(self) -> float:
        """How many pitches a tooth advances over the common face; of a herringbone, over one helix."""
        gear = self.first
        if gear.cone:
            places = gear.cone.distance - np.linspace(0, self.width, 201)
            return float(np.ptp(gear.trace.lead(places)) * gear.cone.distance / gear.pitch)
        return float(np.ptp(gear.trace.lead(np.linspace(-0.5, 0.5, 201) * self.width)) / gear.pitch)
