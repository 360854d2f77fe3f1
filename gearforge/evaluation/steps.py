"""Finds the steps of a log: the stretches in which the torque and the speed are held."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gearforge.core.arrays import Array

SHORTEST = 60.0
"""Seconds. Anything shorter is taken for the change from one step to the next."""
_FEWEST = 3  # readings
_BAND = 0.03  # of its level, within which a step stays, unless the noise is larger
_NOISES = 5  # standard deviations
_GROUP = 5.0  # seconds of a fast logger, which are taken together to quieten its noise
_PAUSE = 5  # usual intervals between readings, and two minutes at the least, after which a new step begins
_OF_MEDIAN = 1.4826  # a normal distribution's standard deviation over its median deviation


def noise_of(values: Array) -> float:
    """The standard deviation from one reading to the next, to which steps and single spikes add nothing."""
    return float(_OF_MEDIAN * np.median(np.abs(np.diff(values))) / np.sqrt(2)) if len(values) > 1 else 0.0


def is_ordinary(deviations: Array, least: float) -> Array:
    """Which of some deviations from a level or a curve are no spikes. One up to `least` never is."""
    sizes = np.abs(deviations - np.median(deviations))
    return np.asarray(sizes <= max(_NOISES * _OF_MEDIAN * np.median(sizes), least))


def _without_spikes(values: Array) -> Array:
    """The median of each reading and its neighbours, which leaves a step's edge where it is."""
    reach = 1 if len(values) < 200 else 2
    return np.asarray(np.median(sliding_window_view(np.pad(values, reach, "edge"), 2 * reach + 1), axis=1))


def _changes(readings: Array, group: int) -> Iterator[int]:
    """Where the readings, taken in groups, leave the band round their mean so far."""
    values = np.median(readings[: len(readings) // group * group].reshape(-1, group), axis=1)
    least, smooth = max(_NOISES * noise_of(values), 0.002 * values.max()), _without_spikes(values).tolist()
    total, count = smooth[0], 1
    for place, value in enumerate(smooth[1:], 1):
        if abs(value - total / count) > max(_BAND * total / count, least):
            yield place * group
            total = count = 0
        total, count = total + value, count + 1


def steps_in(time: Array, held: Sequence[Array]) -> list[slice]:
    """The stretches in which all of some readings are held. None of those is negative, and time does not go back."""
    intervals = np.diff(time, prepend=time[0])
    pauses = np.flatnonzero(intervals > max(_PAUSE * np.median(intervals), 2 * SHORTEST))
    group = int(np.clip(_GROUP * len(time) / max(np.ptp(time), _GROUP), 1, max(len(time) / 100, 1)))
    edges = sorted({0, len(time), *map(int, pauses), *(place for values in held for place in _changes(values, group))})
    return [
        slice(start, end)
        for start, end in pairwise(edges)
        if end - start >= _FEWEST and time[end - 1] - time[start] >= SHORTEST
    ]
