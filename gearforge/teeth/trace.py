"""Traces: how far a tooth is turned along its face. Each is given for the right hand."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from math import asin, cos, sin, sqrt, tan

import numpy as np

from gearforge.core.arrays import Array, Values


class Trace(ABC):
    """A curve over the face. `place` is the height above mid-face, or on a bevel gear the distance from the apex."""

    @abstractmethod
    def offset(self, place: Values) -> Array:
        """How far the tooth lies ahead of its place at mid-face: in mm, or in radians on a bevel's crown gear."""

    @property
    def kinks(self) -> tuple[float, ...]:
        """The places where the curve has a corner."""
        return ()


@dataclass(frozen=True)
class Helix(Trace):
    """A helix whose hand reverses at each of `reversals`: none, a V, or two Vs. An angle of 0 is a straight tooth."""

    angle: float = 0.0
    reversals: tuple[float, ...] = ()

    def offset(self, place: Values) -> Array:
        def rise(height: Values) -> Array:
            folds = (2 * (-1) ** n * np.maximum(height - at, 0) for n, at in enumerate(self.reversals))
            return np.asarray(height - sum(folds))

        return np.asarray(tan(self.angle) * (rise(place) - rise(0.0)))

    @property
    def kinks(self) -> tuple[float, ...]:
        return self.reversals


@dataclass(frozen=True)
class Spiral(Trace):
    """A curve on the crown gear, with the spiral angle `angle` at the distance `mean` from the apex.

    Its polar angle θ(R) follows dθ/dR = tan β/R. Where the curve does not reach, results are NaN.
    """

    angle: float
    mean: float

    @abstractmethod
    def spiral_angle(self, distance: Values) -> Array:
        """β at this distance from the apex."""

    @abstractmethod
    def _polar(self, distance: Values) -> Array: ...

    def offset(self, place: Values) -> Array:
        return self._polar(self.mean) - self._polar(place)

    @property
    def curvature(self) -> float:
        """1/r of the curve at mid-face: d(sin β)/dR + sin β/R."""
        step = 1e-5 * self.mean
        inner, outer = np.sin(self.spiral_angle(self.mean + np.array([-step, step])))
        return float((outer - inner) / (2 * step) + sin(self.angle) / self.mean)


class Skew(Spiral):
    """A straight line: R·sin β is constant. At an angle of 0 it runs through the apex."""

    def spiral_angle(self, distance: Values) -> Array:
        return np.asarray(np.arcsin(self.mean * sin(self.angle) / np.asarray(distance)))

    def _polar(self, distance: Values) -> Array:
        return -self.spiral_angle(distance)


class Palloid(Spiral):
    """An involute: R·cos β is constant."""

    def spiral_angle(self, distance: Values) -> Array:
        return np.asarray(np.arccos(self.mean * cos(self.angle) / np.asarray(distance)))

    def _polar(self, distance: Values) -> Array:
        angle = self.spiral_angle(distance)
        return np.tan(angle) - angle


class Logarithmic(Spiral):
    """An equiangular spiral: β is constant."""

    def spiral_angle(self, distance: Values) -> Array:
        return np.asarray(np.asarray(distance) * 0.0 + self.angle)

    def _polar(self, distance: Values) -> Array:
        return np.asarray(tan(self.angle) * np.log(np.asarray(distance) / self.mean))


class Chevron(Logarithmic):
    """Two opposed equiangular spirals. The outer one has the hand."""

    def _polar(self, distance: Values) -> Array:
        return np.abs(super()._polar(distance))

    @property
    def kinks(self) -> tuple[float, ...]:
        return (self.mean,)


@dataclass(frozen=True)
class Cutter(Spiral):
    """The path of a face cutter's blade: an extended epicycloid, or with `ratio` 0 a circular arc.

    `ratio` is z₀/z_p, the cutter's blade groups over the crown gear's teeth.
    """

    radius: float
    ratio: float = 0.0

    @property
    def _offset(self) -> float:
        """P, from the crown gear's centre to the cutter's; sin ν = z₀·m_mn/(2·r_c)."""
        sine = self.ratio * self.mean * cos(self.angle) / self.radius
        lead_angle = asin(sine) if sine < 1 else np.nan
        return sqrt(self.mean**2 + self.radius**2 - 2 * self.mean * self.radius * sin(self.angle - lead_angle))

    def _at_apex(self, distance: Values) -> Array:
        """φ, the angle at the apex between the blade and the cutter's centre."""
        offset = self._offset
        return np.asarray(
            np.arccos((np.square(distance) + offset**2 - self.radius**2) / (2 * np.asarray(distance) * offset))
        )

    def spiral_angle(self, distance: Values) -> Array:
        base, at_apex = self._offset / (1 + self.ratio), self._at_apex(distance)
        return np.arctan2(distance - base * np.cos(at_apex), base * np.sin(at_apex))

    def _polar(self, distance: Values) -> Array:
        offset = self._offset
        at_cutter = np.arccos((offset**2 + self.radius**2 - np.square(distance)) / (2 * offset * self.radius))
        return at_cutter * self.ratio - self._at_apex(distance)
