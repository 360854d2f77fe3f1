"""The path of contact along which two flanks have a constant relative curvature (CRC)."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import cos, radians, sin, sqrt, tan
from typing import Any

import numpy as np

from gearforge.core.arrays import Array, Values
from gearforge.teeth.path import Path

_STEEPEST = radians(75)
_SLOWEST = 0.02  # rolling speed at which a flank is about to form a cusp, where the equation is singular


def _bend(s: float, angle: float, own: float, mate: float, pitch_angle: float) -> float:
    """w in dφ/ds = w·tan φ. From Euler–Savary, with 1/ρ₁ + 1/ρ₂ held at (1/r₁ + 1/r₂)/sin φ₀."""
    if abs(s) < 1e-6 * own:
        return -(1 / own - 1 / mate) / (3 * sin(pitch_angle))
    sine = max(sin(angle), 1e-3)
    first, second = 1 + s / (own * sine), 1 - s / (mate * sine)
    return (sqrt((first - second) ** 2 + 4 * sin(pitch_angle) / sine) - first - second) / (2 * s)


@lru_cache(maxsize=16)
def _integrate(own: float, mate: float, pitch_angle: float, length: float) -> Any:
    """A spline of (φ, ξ) over s, as far as `length` each way or as the path goes."""
    from scipy.integrate import solve_ivp
    from scipy.interpolate import CubicSpline

    def slope(s: float, state: Array) -> tuple[float, float]:
        return _bend(s, state[0], own, mate, pitch_angle) * tan(state[0]), 1 / cos(state[0])

    def alive(s: float, state: Array) -> float:
        angle = state[0]
        shared = sin(angle) * (1 + s * _bend(s, angle, own, mate, pitch_angle))
        return min(_STEEPEST - angle, angle - radians(2), min(shared + s / own, shared - s / mate) - _SLOWEST)

    alive.terminal = True  # type: ignore[attr-defined]
    halves = [
        solve_ivp(slope, (0, end), [pitch_angle, 0], dense_output=True, events=alive, rtol=1e-10, atol=1e-12)
        for end in (-length, length)
    ]
    below, above = (np.linspace(0, half.t[-1], 200) for half in halves)
    states = np.hstack([halves[0].sol(below)[:, :0:-1], halves[1].sol(above)])
    return CubicSpline(np.concatenate([below[:0:-1], above]), states, axis=1)


@dataclass(frozen=True)
class ConstantRelativeCurvature(Path):
    """The CRC path between pitch circles of radius `own` and `mate`, at most `length` from the pitch point."""

    pressure_angle: float
    own: float
    mate: float
    length: float

    @cached_property
    def _spline(self) -> Any:
        return _integrate(self.own, self.mate, self.pressure_angle, self.length)

    def angle(self, s: Values) -> Array:
        return np.asarray(self._spline(s)[0])

    def travel(self, s: Values) -> Array:
        return np.asarray(self._spline(s)[1])

    def turning(self, s: Values) -> Array:
        return np.asarray(self._spline(s, 1)[0] * np.cos(self.angle(s)))

    def reach(self, height: Values, curvature: float) -> Array:
        s = np.interp(height, self.point(self._spline.x, curvature)[1], self._spline.x)
        for _ in range(3):  # Newton's method
            here, ahead = self.point(s, curvature)[1], self.point(s + 1e-6, curvature)[1]
            s = np.clip(s - (here - height) * 1e-6 / (ahead - here), *self.domain)
        return np.asarray(s)

    @property
    def domain(self) -> tuple[float, float]:
        return float(self._spline.x[0]), float(self._spline.x[-1])
