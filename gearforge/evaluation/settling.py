"""The temperature at which a step settles, from ϑ = ϑ∞ − (ϑ∞ − ϑ₀)·exp(−t/τ)."""

from typing import Literal, NamedTuple

import numpy as np

from gearforge.core.arrays import Array
from gearforge.evaluation.scatter import student
from gearforge.evaluation.steps import is_ordinary

State = Literal["settled", "extrapolated", "unsettled", "too few readings"]

# These limits are judgements.
_FEWEST = 5  # readings, for the curve's three constants and its scatter
_SETTLED = 0.5  # K that may be left to go
_STEADY = 1 / 1800  # K/s, under which readings count as level
_MOST_ERROR = 0.05  # of an extrapolation, as a share of the rise over the air, unless it is under `_SETTLED`
_TIME_CONSTANTS = np.geomspace(0.005, 50, 400)  # that are tried, as shares of the step's length
_MOST_FITTED = 1000  # readings; more are averaged in groups


class Settling(NamedTuple):
    """Unless it is settled or extrapolated, the temperature is the last one that was read."""

    state: State
    temperature: float
    error: float | None = None  # either way, at 95 %
    time_constant: float | None = None

    @property
    def is_known(self) -> bool:
        return self.error is not None


class _Curves(NamedTuple):
    """The best curve for each of the time constants."""

    limits: Array
    rises: Array
    deviations: Array  # of each reading from each curve
    leverage: Array  # the variance of its limit over that of a reading


def _curves(time: Array, readings: Array) -> _Curves:
    decay = np.exp(-time / time[-1] / _TIME_CONSTANTS[:, None])
    mean = decay.mean(axis=1)
    centred = decay - mean[:, None]
    spread = np.sum(centred**2, axis=1)
    rises = -(centred @ readings) / spread
    limits = readings.mean() + rises * mean
    return _Curves(limits, rises, readings - limits[:, None] + rises[:, None] * decay, 1 / len(time) + mean**2 / spread)


def _resolution(readings: Array) -> float:
    """The step in which they were written down."""
    return next((step for step in (1.0, 0.5, 0.1) if np.allclose(readings / step, np.round(readings / step))), 0.0)


def _drift(time: Array, values: Array, resolution: float) -> tuple[float, float, float]:
    """Of the later half of some values: its slope, the error of that, and the error of its mean."""
    time, values = time[len(time) // 2 :], values[len(time) // 2 :]
    centred, count = time - time.mean(), len(time)
    if not (spread := float(centred @ centred)):
        return 0.0, np.inf, np.inf
    slope = float(centred @ values) / spread
    scatter = student(0.975, count - 2) * float(np.std(values - slope * centred, ddof=2))
    hidden = resolution if np.ptp(values) <= resolution else 0.0  # a change that the readings would not show
    return slope, max(scatter / spread**0.5, hidden / np.ptp(time)), max(scatter / count**0.5, hidden / 2)


def _level(time: Array, readings: Array, resolution: float) -> Settling | None:
    """The mean of the later half, if that is surely level."""
    slope, slope_error, error = _drift(time, readings, resolution)
    if abs(slope) + slope_error > _STEADY:
        return None
    return Settling("settled", float(readings[len(time) // 2 :].mean()), float(error + abs(slope) * np.ptp(time) / 2))


def _grouped(values: Array) -> Array:
    size = -(-len(values) // _MOST_FITTED)
    return np.asarray(values[: len(values) // size * size].reshape(-1, size).mean(axis=1))


def settling_of(time: Array, readings: Array, ambient: float) -> Settling | None:
    """None without any reading. The error holds every limit whose curve fits nearly as well as the best one."""
    time, readings = time[np.isfinite(readings)] - time[0], readings[np.isfinite(readings)]
    if len(time) < _FEWEST or time[-1] == time[0]:
        return Settling("too few readings", float(readings[-1])) if len(time) else None
    start, resolution = time[0], _resolution(readings)
    time, readings = _grouped(time), _grouped(readings)
    deviations = _curves(time - start, readings).deviations
    kept = is_ordinary(deviations[np.abs(deviations).sum(axis=1).argmin()], _SETTLED)
    if kept.sum() >= 2 * _FEWEST and np.ptp(time[kept]):
        time, readings = time[kept], readings[kept]
    time = time - time[0]
    curves, freedom = _curves(time, readings), len(time) - 3
    squares = np.sum(curves.deviations**2, axis=1)
    best = int(squares.argmin())
    room = squares[best] * (1 + student(0.975, freedom) ** 2 / freedom) - squares
    limit, rise, share = float(curves.limits[best]), float(curves.rises[best]), float(_TIME_CONSTANTS[best])
    error = float((np.abs(curves.limits - limit) + np.sqrt(np.abs(room) * curves.leverage))[room >= 0].max())
    missed, missed_error, _ = _drift(time, curves.deviations[best], 0.0)
    follows = abs(missed) - missed_error <= _STEADY  # which it does not if a slower warming goes on under it
    if (
        follows
        and abs(rise) > 2 * max(resolution, error)
        and share <= 1
        and error <= max(_SETTLED, _MOST_ERROR * abs(limit - ambient))
    ):
        state: State = "settled" if abs(rise) * np.exp(-1 / share) <= _SETTLED else "extrapolated"
        return Settling(state, limit, error, share * float(time[-1]))
    return _level(time, readings, resolution) or Settling("unsettled", float(readings[-1]))
