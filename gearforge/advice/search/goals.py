"""What a train is judged by."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gearforge.core.arrays import Array

_TIE = 1e-9  # the weight of what only parts equals


class Figures(NamedTuple):
    """The figures of many trains, or of one. Lengths are mm."""

    error: Array  # of the ratio, as a share
    stages: Array
    sides: Array  # (3, n), of the box round the gears
    largest_part: Array  # its diameter
    mass: Array
    efficiency: Array
    warming: Array  # of the hottest flank, in K
    margin: Array  # the safe torque over the need's
    tightness: Array  # by what factor it is too large for the need's box or the printer's bed; it fits up to 1
    distance: Array  # between its input and its output, while it lies in line
    teeth: Array  # (2, n): the fewest and the most
    modules: Array  # (2, n): the finest and the coarsest

    @property
    def bulk(self) -> Array:
        """The logarithm of its box's volume."""
        return np.asarray(np.log(self.sides.prod(axis=0)))


class Goal(NamedTuple):
    """What is to be least. `badness` is a logarithm, so that a difference in it is a factor."""

    badness: Callable[[Figures], Array]
    wants_large: bool = False  # a larger module may be better than the least that passes
    is_ratio: bool = False

    def of(self, figures: Figures) -> Array:
        """Of equals, the one with fewer stages is better, and then the smaller."""
        return np.asarray(self.badness(figures) + _TIE * (30 * figures.stages + figures.bulk))


RANKS = {
    "size": Goal(lambda own: own.bulk),
    "mass": Goal(lambda own: np.log(own.mass)),
    "efficiency": Goal(lambda own: np.log(np.maximum(1 - own.efficiency, 1e-9))),
    "temperature": Goal(lambda own: np.log(own.warming + 1e-3), wants_large=True),
    "ratio": Goal(lambda own: np.log(own.error + 1e-16), is_ratio=True),
}


def excess(sides: Array, box: tuple[float, ...]) -> Array:
    """By what factor boxes (3, n) are too large for another, whichever way round they are put in."""
    return np.asarray((np.sort(sides, axis=0).T / sorted(box)).T.max(axis=0))


def in_order_of(sides: Array, box: tuple[float, ...]) -> list[float]:
    """The sides of one box, each in the place of the side of another that it goes along.

    >>> in_order_of(np.array([10, 30, 20]), (50, 5, 40))
    [30, 10, 20]
    """
    return list(np.sort(sides)[np.argsort(np.argsort(box, kind="stable"))].tolist())
