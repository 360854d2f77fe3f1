"""Which sets of teeth are screened for the best ratio: those of each scheme, in the order of their errors."""

import numpy as np

from gearforge.advice.search.goals import Goal
from gearforge.advice.search.measures import Measured, shortfall
from gearforge.advice.search.nearest import can_be_listed, has_products, nearest, rearranged
from gearforge.advice.search.rounds import CLOSE, HOPELESS, ROUGH, Pool, Rounds, by_rounds, least_shortfall, pool_of
from gearforge.advice.search.space import EXACT, Sets, Space
from gearforge.advice.search.teeth import ratio_spans, spread_over
from gearforge.core.arrays import Array, distinct, rows

_NEAREST = 200, 1600, 12_000  # sets of each scheme that are tried, until enough of them keep the limits
_REARRANGED, _UNLISTED = (
    6000,
    400,
)  # further sets of a scheme that has products, and all of one that is too large to list
_AT_A_TIME = 5  # schemes that get so many each; more of them share that


def _kept_errors(space: Space, found: list[Measured]) -> Array:
    """The different errors of the trains that keep the limits, in rising order."""
    return distinct(np.concatenate([[], *(own.figures.error[shortfall(space, own.figures) <= 1] for own in found)]))


def _with_other_teeth(space: Space, rounds: Rounds, sets: Sets, found: list[Measured]) -> tuple[list[Measured], float]:
    """Trains of other teeth for the products that are nearer than any within the limits, and how far they go."""
    best = _kept_errors(space, found).min(initial=np.inf)
    if not len(nearer := np.flatnonzero(space.errors_of(sets) < best - EXACT)):
        return [], float(best)
    others, beyond = rearranged(space, rows(sets, nearer), _REARRANGED)
    return rounds.screened(rounds.new(others), ROUGH), min(beyond, float(best))


def _of_scheme(space: Space, rounds: Rounds, scheme: int) -> tuple[list[Measured], float]:
    """Its trains, and the error below which none of its sets was left out."""
    if not all(len(space.table(own).log_ratios) for own in space.schemes[scheme].types):
        return [], np.inf
    if not can_be_listed(space, scheme):
        is_in_reach = ratio_spans(space, scheme) is not None
        return rounds.screened(spread_over(space, scheme, _UNLISTED), ROUGH) if is_in_reach else [], 0.0
    found, crowd = list[Measured](), 1 + len(space.schemes) // _AT_A_TIME
    for count in _NEAREST:
        space.progress("choosing teeth")
        sets, beyond = nearest(space, scheme, count // crowd)
        found += rounds.screened(rounds.new(sets), CLOSE if count == _NEAREST[0] else ROUGH)
        kept = _kept_errors(space, found)
        if beyond == np.inf or 0 in kept or len(kept) >= space.need.top:
            break
        if HOPELESS < least_shortfall(space, found) < np.inf:
            break
    if has_products(space, scheme) and len(sets.scheme):
        others, reached = _with_other_teeth(space, rounds, sets, found)
        return found + others, min(beyond, reached)
    return found, beyond


def by_ratio(space: Space, goal: Goal) -> Pool:
    """Scheme by scheme, the shortest first. None is longer than one whose ratio is exact."""
    rounds, found, beyond = Rounds(space, goal), list[Measured](), np.inf
    for number, scheme in enumerate(space.schemes):
        if number and len(scheme.types) > len(space.schemes[number - 1].types) and 0 in _kept_errors(space, found):
            break
        own, reached = _of_scheme(space, rounds, number)
        found, beyond = found + own, min(beyond, reached)
    if not len(_kept_errors(space, found)) and (wider := by_rounds(space, goal).found):
        found.append(wider)
    # a goal adds a trifle to part equals, and two errors that are equal may be rounded differently
    return pool_of(found, float(np.log(min(beyond, rounds.least_skimmed) + EXACT / 10)) + 1e-6)
