"""A gear as it is found, thinned and worn, and what instruments read on it. Many are worked out at once."""

from collections.abc import Sequence
from enum import IntEnum
from functools import cached_property

import numpy as np

from gearforge.core.arrays import Array
from gearforge.design.readings import (
    CENTRE_DISTANCE,
    MATE_TIP_DIAMETER,
    ROOT_DIAMETER,
    TIP_DIAMETER,
    TIP_HELIX_ANGLE,
    Measure,
    Readings,
)
from gearforge.formulas import involute, measuring


class Unknown(IntEnum):
    """The figures that are fitted, by their places along the last axis of an array."""

    MODULE = 0  # normal, in mm
    SHIFT = 1
    HELIX = 2  # in degrees
    DEDENDUM = 3  # in modules
    DISTANCE_SHIFT = 4  # y, the modules by which the sum of both profile shifts moves the axes apart
    SHORTENING = 5  # of the addendum by design, in modules
    THINNING = 6  # mm that backlash and wear take from a span
    TIP_LOSS = 7  # mm that tolerance and wear take from a tip diameter
    SLACK = 8  # mm by which the shafts stand too far apart


ONE_SIDED = (Unknown.SHORTENING, Unknown.THINNING, Unknown.TIP_LOSS, Unknown.SLACK)

HYPOTHESIS = np.dtype(
    [
        ("system", int),  # its place in `systems()`
        ("pressure_angle", float),  # in radians
        ("addendum", float),
        ("across_gap", bool),  # the diameters of odd gears are as callipers read them, from a tooth to a gap
        ("keeps_clearance", bool),  # the tips of a shifted pair are shortened so as to keep the tip clearance
        ("error_share", float),  # the readings' standard deviation, as a share of the stated accuracy
        ("chance", float),  # before anything is measured
        ("mean", float, len(Unknown)),  # of each unknown's normal prior
        ("spread", float, len(Unknown)),  # its standard deviation; 0 fixes the unknown at its mean
        ("values", float, len(Unknown)),  # the best so far
    ]
)
"""One account of how the readings came about."""


class Specimens:
    """The gears of n hypotheses. `values` has the shape (..., n, unknowns), and by default is the hypotheses' own."""

    def __init__(self, readings: Readings, hypotheses: Array, values: Array | None = None) -> None:
        self._teeth, self._mate_teeth = readings.teeth, readings.mate_teeth or 0
        self._hypotheses = hypotheses
        self._values = hypotheses["values"] if values is None else values
        self.module, self.shift = self[Unknown.MODULE], self[Unknown.SHIFT]
        self._helix, self._normal = np.radians(self[Unknown.HELIX]), hypotheses["pressure_angle"]
        self._transverse = involute.transverse_pressure_angle(self._normal, self._helix)
        self.diameter = measuring.reference_diameter(self._teeth, self.module, self._helix)

    def __getitem__(self, unknown: Unknown) -> Array:
        return self._values[..., unknown]

    @cached_property
    def reference_distance(self) -> Array:
        return self.diameter * (1 + self._mate_teeth / self._teeth) / 2

    @cached_property
    def _shift_sum(self) -> Array:
        if not self._mate_teeth:
            return np.zeros_like(self.shift)
        ratio = np.maximum(1 + self[Unknown.DISTANCE_SHIFT] * self.module / self.reference_distance, 0.5)
        return np.asarray(
            involute.shift_sum(self._transverse, self._transverse, self.reference_distance, ratio) / self.module
        )

    @property
    def mate_shift(self) -> Array:
        return np.asarray(self._shift_sum - self.shift)

    @property
    def lost_clearance(self) -> Array:
        """The modules that a pair's shifts take from the tip clearance, unless the tips are shortened."""
        return np.asarray(self._shift_sum - self[Unknown.DISTANCE_SHIFT])

    def _over_tips(self, teeth: int, shift: Array) -> Array:
        kept = self._hypotheses["keeps_clearance"] * self.lost_clearance
        height = self._hypotheses["addendum"] + shift - kept - self[Unknown.SHORTENING]
        return np.asarray(self.diameter * teeth / self._teeth + 2 * self.module * height - self[Unknown.TIP_LOSS])

    @cached_property
    def tip_diameter(self) -> Array:
        return self._over_tips(self._teeth, self.shift)

    @property
    def root_diameter(self) -> Array:
        return np.asarray(self.diameter + 2 * self.module * (self.shift - self[Unknown.DEDENDUM]))

    @property
    def base_helix_angle(self) -> Array:
        return involute.base_helix_angle(self._normal, self._helix)

    def span(self, count: int) -> Array:
        thickness = measuring.normal_thickness(self.module, self.shift, self._normal)
        new = involute.span(count, self._teeth, self.module, thickness, self._normal, self._transverse)
        return np.asarray(new - self[Unknown.THINNING])

    def off_flank(self, count: int) -> Array:
        """By how many modules jaws over `count` teeth miss the working flank; negative where they rest on it."""
        touch = measuring.span_contact_diameter(
            self.span(count), self.diameter, self._transverse, self.base_helix_angle
        )
        lowest = self.diameter + 2 * self.module * (self.shift - self._hypotheses["addendum"])
        return np.asarray(np.maximum(touch - self.tip_diameter, lowest - touch) / (2 * self.module))

    def needless_undercut(self) -> Array:
        """By how many modules a negative shift undercuts the gear or its mate, beyond what no shift would."""
        gears = [(self._teeth, self.shift), *([(self._mate_teeth, self.mate_shift)] if self._mate_teeth else [])]
        addendum = self._hypotheses["addendum"]
        excess = [
            np.minimum(measuring.undercut_limit(teeth, addendum, self._transverse, self._helix), 0) - shift
            for teeth, shift in gears
        ]
        return np.asarray(np.max(excess, axis=0))

    def _between_jaws(self, diameter: Array, teeth: int) -> Array:
        return np.asarray(diameter * np.where(self._hypotheses["across_gap"], measuring.calliper_share(teeth), 1.0))

    def reading(self, measure: Measure) -> Array:
        """What an exact instrument reads, in mm or degrees."""
        if measure == TIP_DIAMETER:
            return self._between_jaws(self.tip_diameter, self._teeth)
        if measure == ROOT_DIAMETER:
            return self._between_jaws(self.root_diameter, self._teeth)
        if measure == MATE_TIP_DIAMETER:
            return self._between_jaws(self._over_tips(self._mate_teeth, self.mate_shift), self._mate_teeth)
        if measure == CENTRE_DISTANCE:
            return np.asarray(
                self.reference_distance + self[Unknown.DISTANCE_SHIFT] * self.module + self[Unknown.SLACK]
            )
        if measure == TIP_HELIX_ANGLE:
            return np.asarray(np.degrees(measuring.helix_angle_at(self.tip_diameter, self.diameter, self._helix)))
        return self.span(measure.teeth)

    def readings(self, measures: Sequence[Measure]) -> Array:
        """The same for several measures, along a new last axis."""
        return np.stack([self.reading(measure) for measure in measures], axis=-1)
