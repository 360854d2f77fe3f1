"""Paths of contact. A path fixes a flank, its mate, and the rack that would generate both.

A point of a path is named by `s`, its distance from the pitch point: positive toward the gear's tip. Points of a
flat tooth are (t, h): the arc along the pitch circle, and the height above it toward the tip. The pitch circle enters
through its curvature κ = 1/r alone, so that a rack (κ = 0) and an internal gear (κ < 0) are no special cases.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from math import cos, inf, sin

import numpy as np

from gearforge.core.arrays import Array, Values
from gearforge.formulas.involute import path_to_height


def on_gear(along: Values, above: Values, travel: Values, curvature: float) -> tuple[Array, Array]:
    """(t, h) of the point that lies `along` and `above` the pitch point after rolling by `travel`."""
    across, outward = curvature * along, 1 + curvature * above
    arc = np.arctan2(across, outward) / curvature if curvature else along
    height = (2 * above + curvature * (above * above + along * along)) / (1 + np.hypot(across, outward))
    return np.asarray(arc - travel), np.asarray(height)


class Path(ABC):
    """The path of contact of one flank, as its own gear sees it."""

    @abstractmethod
    def angle(self, s: Values) -> Array:
        """The pressure angle φ: the contact lies at (s·cos φ, s·sin φ) from the pitch point."""

    @abstractmethod
    def travel(self, s: Values) -> Array:
        """ξ, how far the pitch circle has rolled since the contact was at the pitch point: dξ/ds = 1/cos φ."""

    @abstractmethod
    def turning(self, s: Values) -> Array:
        """dφ/dξ."""

    @abstractmethod
    def reach(self, height: Values, curvature: float) -> Array:
        """The `s` at which the flank has this height, or the end of the flank if it never has."""

    @property
    @abstractmethod
    def domain(self) -> tuple[float, float]:
        """The range of `s` in which the path exists."""

    def regular(self, curvature: float) -> tuple[float, float]:
        """The range of `s` in which the flank on such a pitch circle has no cusp."""
        return self.domain

    def point(self, s: Values, curvature: float) -> tuple[Array, Array]:
        """(t, h) of the flank, with t measured from where it crosses the pitch circle."""
        angle = self.angle(s)
        return on_gear(s * np.cos(angle), s * np.sin(angle), self.travel(s), curvature)

    def rolling_speed(self, s: Values, curvature: float) -> Array:
        """How fast the contact moves over the flank, per unit of pitch-line speed: sin φ + s·(κ + dφ/dξ)."""
        return np.sin(self.angle(s)) + s * (curvature + self.turning(s))


@dataclass(frozen=True)
class Involute(Path):
    """A straight path at a fixed pressure angle."""

    pressure_angle: float

    def angle(self, s: Values) -> Array:
        return np.asarray(s * 0.0 + self.pressure_angle)

    def travel(self, s: Values) -> Array:
        return np.asarray(s / cos(self.pressure_angle))

    def turning(self, s: Values) -> Array:
        return np.asarray(s * 0.0)

    def point(self, s: Values, curvature: float) -> tuple[Array, Array]:
        """The same as any path's, with the functions of its one angle taken once."""
        cosine = cos(self.pressure_angle)
        return on_gear(s * cosine, s * sin(self.pressure_angle), s / cosine, curvature)

    def reach(self, height: Values, curvature: float) -> Array:
        return path_to_height(height, curvature, sin(self.pressure_angle))

    @property
    def domain(self) -> tuple[float, float]:
        return -inf, inf

    def regular(self, curvature: float) -> tuple[float, float]:
        if not curvature:
            return self.domain
        base_circle = -sin(self.pressure_angle) / curvature
        return (base_circle, inf) if curvature > 0 else (-inf, base_circle)


@dataclass(frozen=True)
class Cycloid(Path):
    """Arcs of two rolling circles, given by their diameters: one makes the dedendum, the other the addendum."""

    inner: float
    outer: float

    def _diameter(self, s: Values) -> Array:
        """Signed like `s`."""
        return np.where(np.asarray(s) < 0, -self.inner, self.outer)

    def angle(self, s: Values) -> Array:
        return np.arcsin(np.clip(s / self._diameter(s), 0, 1))

    def travel(self, s: Values) -> Array:
        return self._diameter(s) * self.angle(s)

    def turning(self, s: Values) -> Array:
        return 1 / self._diameter(s)

    def reach(self, height: Values, curvature: float) -> Array:
        square = (2 * height + curvature * np.square(height)) / (2 / self._diameter(height) + curvature)
        return np.asarray(np.clip(np.sign(height) * np.sqrt(np.abs(square)), *self.domain))

    @property
    def domain(self) -> tuple[float, float]:
        return -0.98 * self.inner, 0.98 * self.outer  # at the far side of a rolling circle φ is 90°
