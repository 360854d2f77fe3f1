"""The statistics of a few measurements."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np


def student(probability: float, freedom: int) -> float:
    """A quantile of Student's t.

    >>> round(student(0.975, 4), 3)
    2.776
    """
    from scipy.special import stdtrit

    return float(stdtrit(freedom, probability))


class Mean(NamedTuple):
    """Of some values. A single one has no scatter."""

    value: float
    scatter: float | None  # their standard deviation
    points: int


def mean_of(values: Sequence[float]) -> Mean:
    """For one value or more."""
    return Mean(float(np.mean(values)), float(np.std(values, ddof=1)) if len(values) > 1 else None, len(values))
