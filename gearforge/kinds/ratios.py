"""Tooth counts for a ratio: the fewest that give it, or those that also suit a centre distance."""

from collections.abc import Callable, Iterable
from math import isclose, log

from gearforge.design.gearing import MAX_TEETH, MIN_TEETH

Teeth = tuple[int, ...]

SHIFT_SUMS = (-0.5, 1.0)
"""By how many modules an ordinary pair's shifts move its shafts."""
RATIO_PER_TOOTH = 0.005
"""The error of ratio that is as bad as one tooth which profile shift must make up for."""

# Other things that are as bad as so much error of ratio. They are judgements, and only put the candidates in order.
_INEXACT = 0.005  # missing the ratio at all, which puts a clock or a camshaft out of step
_PER_TOOTH_MORE, _PER_TOOTH_LESS = 0.0003, 0.02  # of the smaller gear, than it needs to be free of undercut


def is_possible(teeth: Teeth) -> bool:
    """Whether gears of so many teeth can be made."""
    return MIN_TEETH <= min(teeth) <= max(teeth) <= MAX_TEETH


def ratio_misfit(ratio: float, wanted: float) -> float:
    """How badly a ratio misses the one that is wanted."""
    return 0.0 if isclose(ratio, wanted) else _INEXACT + abs(log(ratio / wanted))


def size_misfit(teeth: Teeth, least: int) -> float:
    """How badly the smaller gear misses the `least` teeth that are free of undercut."""
    return max(_PER_TOOTH_MORE * (min(teeth) - least), _PER_TOOTH_LESS * (least - min(teeth)))


def reach_misfit(needed: float, least: float, most: float) -> float:
    """How badly teeth suit a centre distance that takes this change of shift or of helix angle.

    Within the limits it counts for less than missing the ratio, and beyond them for more than anything else.
    """
    beyond = max(least - needed, needed - most)
    return 0.8 * _INEXACT * abs(needed) / max(most, -least) + (1 if beyond > 1e-9 else 0)


def best_teeth(candidates: Iterable[Teeth], misfit: Callable[[Teeth], float]) -> Teeth | None:
    """The possible candidate of the least misfit, if there is one."""
    return min(filter(is_possible, candidates), key=misfit, default=None)
