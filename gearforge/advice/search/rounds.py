"""Which sets of teeth are screened: all of a small search; of a large one a spread, then the best's neighbours."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gearforge.advice.search.goals import Goal
from gearforge.advice.search.measures import Measured, shortfall
from gearforge.advice.search.nearest import can_be_listed, every_set, nearest
from gearforge.advice.search.space import Sets, Space
from gearforge.advice.search.teeth import ratio_spans, scattered_about, spread_over
from gearforge.advice.search.trains import Effort, best_trains, rank_of
from gearforge.core.arrays import Array, joined, places_in_groups, rows

# These bound the time, and the last the memory. They were chosen so that three stages take about a second.
_ROUGH, _CLOSE, _WHOLE = (
    Effort(True, (3, 3, 3, 2), 1),
    Effort(False, (60, 12, 6, 4), 8),
    Effort(False, (999, 999, 12, 6), 12),
)
_FEW_SETS = 400  # which are all looked at in full
_SPREAD, _SCATTERED, _FINALISTS = 1000, 400, 160  # sets in the first round, in each later one, and in the last
_REACHES, _FURTHER = (0.5, 0.3, 0.15), (0.4, 0.3, 0.2, 0.1)  # of the later rounds, and of more while nothing quite fits
_NEAREST = 200, 1600, 12_000  # sets of each scheme that are tried for the best ratio, until some keep the limits
_HOPELESS = 1.3  # the factor by which the best train so far misses a limit, beyond which no more are tried
_MOST_TRAINS = 60_000  # that are joined at once
_MILDEST = 1.5  # mean ratio of the stages, below which a train has more of them than is any use


class Pool(NamedTuple):
    """Screened trains. No train outside it is better than `floor`."""

    found: Measured
    floor: float


def _sets_of(found: Measured) -> Sets:
    return Sets(found.trains.scheme, found.trains.stages.choices.teeth)


class _Rounds:
    def __init__(self, space: Space, goal: Goal) -> None:
        self._space, self._goal, self._seen = space, goal, set[bytes]()
        self.is_whole = True

    def new(self, sets: Sets) -> Sets:
        """Those that it has not been given before."""
        keys, fresh = np.vstack([sets.scheme, *sets.teeth]).T.copy(), []
        for number, key in enumerate(map(bytes, keys)):
            if key not in self._seen:
                self._seen.add(key)
                fresh.append(number)
        return rows(sets, np.array(fresh, int))

    def screened(self, sets: Sets, effort: Effort) -> Iterator[Measured]:
        stages = (self._space.types[:, sets.scheme] >= 0).sum(axis=0)
        joins = np.minimum(np.array(effort.options)[stages - 1], 60 if self._space.need.load else 6) ** stages
        batches = np.cumsum(joins) // _MOST_TRAINS
        for batch in sorted(set(batches.tolist())):
            found, is_whole = best_trains(self._space, self._goal, rows(sets, np.flatnonzero(batches == batch)), effort)
            self.is_whole &= is_whole
            yield found

    def leaders(self, found: Measured, count: int) -> Sets:
        """The sets of so many of the best trains. A scheme has the fewer among them the further it lags."""
        rank, schemes = rank_of(self._space, self._goal, found.figures), found.trains.scheme
        best = np.full(len(self._space.schemes), np.inf)
        np.minimum.at(best, schemes, rank)
        lag = (best - best.min())[schemes].clip(max=3.0)
        turn = (places_in_groups(schemes, rank) + 0.5) * np.exp(2.5 * lag)
        return rows(_sets_of(found), np.lexsort([rank, turn])[:count])

    def neighbours(self, found: Measured, reach: float, start: int) -> Sets:
        parents = self.leaders(found, int(self._space.share * _SCATTERED / 12))
        each = [
            (scheme, parents.teeth[..., parents.scheme == scheme]) for scheme in sorted(set(parents.scheme.tolist()))
        ]
        return joined(
            [scattered_about(self._space, scheme, own, 16 * own.shape[-1], reach, start) for scheme, own in each]
        )


def _is_useful(space: Space, scheme: int) -> bool:
    own = space.schemes[scheme]
    fewest = min(len(other.types) for other in space.schemes if other.axes == own.axes)
    is_spare = len(own.types) > max(fewest, 1 + own.doubles_back)
    return not is_spare or abs(np.log(space.need.ratio)) >= len(own.types) * np.log(_MILDEST)


def _first_sets(space: Space) -> tuple[list[Sets], bool]:
    """Those of the first round, and whether they are all that there are."""
    schemes = [number for number in range(len(space.schemes)) if _is_useful(space, number)]
    schemes = [number for number in schemes if ratio_spans(space, number) is not None]
    found, is_all = [], True
    for scheme in schemes:
        space.progress("choosing teeth")
        share = int(space.share * _SPREAD / len(schemes))
        sets = every_set(space, scheme, _FEW_SETS)
        if not sets:
            sets, is_all = spread_over(space, scheme, share), False
        if not len(sets.scheme) and not is_all and can_be_listed(space, scheme):  # the tolerance is very tight
            sets = nearest(space, scheme, share).sets
        found.append(sets)
    return found, is_all


def _pool(found: Sequence[Measured], floor: float) -> Pool | None:
    return Pool(joined(found), floor) if any(len(own.is_folded) for own in found) else None


def _least_shortfall(space: Space, found: Sequence[Measured]) -> float:
    return min((float(shortfall(space, own.figures).min(initial=np.inf)) for own in found), default=np.inf)


def _by_rounds(space: Space, goal: Goal) -> Pool | None:
    rounds, (first, is_all) = _Rounds(space, goal), _first_sets(space)
    if not first:
        return None
    sets = rounds.new(joined(first))
    if is_all and len(sets.scheme) <= _FEW_SETS:
        found = list(rounds.screened(sets, _WHOLE))
        return _pool(found, np.inf if rounds.is_whole else -np.inf)
    # few styles reach a given distance, so there none is left out
    rough = _ROUGH._replace(is_rough=not space.need.centre_distance)
    found = list(rounds.screened(sets, rough))
    for number, reach in enumerate((*_REACHES, *_FURTHER), 1):
        if number > len(_REACHES) and not 1 < _least_shortfall(space, found) < _HOPELESS:
            break
        if not (pool := _pool(found, -np.inf)):
            return _pool(list(rounds.screened(sets, _CLOSE)), -np.inf)
        found += rounds.screened(rounds.new(rounds.neighbours(pool.found, reach, number * _SPREAD)), rough)
    return _pool(
        [*rounds.screened(rounds.leaders(joined(found), int(space.share * _FINALISTS)), _CLOSE), *found], -np.inf
    )


def _kept_errors(space: Space, goal: Goal, found: Sequence[Measured]) -> Array:
    """The error of the ratio of each set that has a train within the limits."""
    errors = [np.zeros(0)]
    for own in found:
        ranks = rank_of(space, goal, own.figures)
        is_kept = (ranks == goal.of(own.figures)) & (places_in_groups(own.trains.set, ranks) == 0)
        errors.append(own.figures.error[is_kept])
    return np.concatenate(errors)


def _by_ratio(space: Space, goal: Goal) -> Pool | None:
    """Scheme by scheme, the shortest first, until there are enough whose ratio is exact."""
    rounds, found, floor = _Rounds(space, goal), list[Measured](), np.inf
    crowd = 1 + len(space.schemes) // 5  # among which the time is shared
    for number, scheme in enumerate(space.schemes):
        is_longer = number and len(scheme.types) > len(space.schemes[number - 1].types)
        if is_longer and (_kept_errors(space, goal, found) == 0).any():
            break
        if not all(len(space.table(own).log_ratios) for own in scheme.types):
            continue
        own, beyond = list[Measured](), 0.0
        for count in _NEAREST if can_be_listed(space, number) else ():
            space.progress("choosing teeth")
            sets, beyond = nearest(space, number, count // crowd)
            own += rounds.screened(rounds.new(sets), _CLOSE if count == _NEAREST[0] else _ROUGH)
            is_enough = len(_kept_errors(space, goal, own)) >= space.need.top
            if beyond == np.inf or is_enough or _HOPELESS < _least_shortfall(space, own) < np.inf:
                break
        if not can_be_listed(space, number) and ratio_spans(space, number) is not None:
            own += rounds.screened(rounds.new(spread_over(space, number, _SCATTERED)), _ROUGH)
        found, floor = found + own, min(floor, float(np.log(beyond + 1e-16)) + 1e-6)
    if len(_kept_errors(space, goal, found)) or not (wider := _by_rounds(space, goal)):
        return _pool(found, floor)
    return _pool([*found, wider.found], floor)


def screened_pool(space: Space, goal: Goal) -> Pool | None:
    """None if no teeth within the tolerance can be made."""
    return (_by_ratio if goal.is_ratio else _by_rounds)(space, goal)
