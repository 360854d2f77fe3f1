"""Which sets of teeth are screened: all of a small search; of a large one a spread, then the best's neighbours."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gearforge.advice.search.goals import Goal
from gearforge.advice.search.measures import Measured, rank_of, shortfall
from gearforge.advice.search.nearest import every_set, is_quickly_listed, nearest
from gearforge.advice.search.options import Effort
from gearforge.advice.search.space import Sets, Space
from gearforge.advice.search.teeth import ratio_spans, scattered_about, spread_over
from gearforge.advice.search.trains import best_trains
from gearforge.core.arrays import joined, places_in_groups, rows

# These bound the time and the memory. They were chosen so that three stages take about a second.
ROUGH = Effort(is_rough=True, options=(3, 3, 3, 2), trains=1)
CLOSE = Effort(is_rough=False, options=(60, 12, 6, 4), trains=8)
_WHOLE = Effort(is_rough=False, options=(999, 999, 12, 6), trains=12)
_FEW_SETS = 400  # which are all looked at in full
_FIRST, _FINALISTS = 1000, 160  # sets in the first round, and in the last
_UNLOADED_RESORT = 4000  # in the first round of a wide search, if there is no load to rate
_PARENTS, _CHILDREN = 33, 16  # sets whose neighbours each round between tries, and how many of each
_REACHES, _FURTHER = (0.5, 0.3, 0.15), (0.4, 0.3, 0.2, 0.1)  # of those rounds, and of more while nothing quite fits
_LAGGING = 2.5  # a scheme whose best is worse by a factor has fewer parents, by this power of it
HOPELESS = 1.3  # the factor by which the best train so far misses a limit, beyond which no more are tried
_MOST_TRAINS = 60_000  # that are joined at once
_USUAL_OPTIONS = 60, 6  # that a stage has, with a load and without
_MILDEST = 1.5  # mean ratio of the stages, below which a train has more of them than is any use as a rule


class Pool(NamedTuple):
    """Screened trains. No train outside it is better than `floor`."""

    found: Measured | None
    floor: float


def _sets_of(found: Measured) -> Sets:
    return Sets(found.trains.scheme, found.trains.stages.choices.teeth)


class Rounds:
    """Screens sets of teeth for one goal, each once."""

    def __init__(self, space: Space, goal: Goal) -> None:
        self._space, self._goal, self._seen = space, goal, set[bytes]()
        self.least_skimmed = np.inf  # the least error of a set of which some option was left out

    def new(self, sets: Sets) -> Sets:
        """The sets that it has not been given before."""
        keys, fresh = np.vstack([sets.scheme, *sets.teeth]).T.copy(), []
        for number, key in enumerate(map(bytes, keys)):
            if key not in self._seen:
                self._seen.add(key)
                fresh.append(number)
        return rows(sets, np.array(fresh, int))

    def screened(self, sets: Sets, effort: Effort) -> list[Measured]:
        """The best trains of each set, in batches."""
        space, found = self._space, []
        stages, usual = (space.types[:, sets.scheme] >= 0).sum(axis=0), _USUAL_OPTIONS[0 if space.need.load else 1]
        batches = np.cumsum(np.minimum(np.array(effort.options)[stages - 1], usual) ** stages) // _MOST_TRAINS
        for batch in sorted(set(batches.tolist())):
            own = rows(sets, np.flatnonzero(batches == batch))
            trains, is_whole = best_trains(space, self._goal, own, effort)
            found.append(trains)
            if not is_whole:
                self.least_skimmed = min(self.least_skimmed, float(space.errors_of(own).min()))
        return found

    def leaders(self, found: Measured, count: float) -> Sets:
        """The sets of so many of the best trains. A scheme has the fewer among them the further it lags."""
        rank, schemes = rank_of(self._space, self._goal, found.figures), found.trains.scheme
        best = np.full(len(self._space.schemes), np.inf)
        np.minimum.at(best, schemes, rank)
        lag = (best - best.min())[schemes].clip(max=np.log(count))
        turn = (places_in_groups(schemes, rank) + 0.5) * np.exp(_LAGGING * lag)
        return rows(_sets_of(found), np.lexsort([rank, turn])[: int(count)])

    def neighbours(self, found: Measured, reach: float, start: int) -> Sets:
        """Sets about the leaders. `start` is where the sequence of their offsets begins."""
        parents = self.leaders(found, self._space.share * _PARENTS)
        each = [(own, parents.teeth[..., parents.scheme == own]) for own in sorted(set(parents.scheme.tolist()))]
        return joined([scattered_about(self._space, *own, _CHILDREN * own[1].shape[-1], reach, start) for own in each])


def _likely_schemes(space: Space) -> list[int]:
    """Those that reach the ratio with every stage going the same way, and have no more stages than that takes."""
    reaching = {number: own for number, own in enumerate(space.schemes) if ratio_spans(space, number) is not None}
    most = abs(np.log(space.need.ratio)) / np.log(_MILDEST)
    spare = 1 if space.need.centre_distance else 0  # two small pairs span it in less room than one large one
    fewest = {own.axes: len(own.types) for own in reversed(reaching.values())}
    return [number for number, own in reaching.items() if len(own.types) <= max(most, fewest[own.axes] + spare)]


def _sets_of_scheme(space: Space, scheme: int, count: int) -> tuple[Sets | None, bool]:
    """About so many sets, unless all that it has are few; and whether they are all."""
    if not all(len(space.table(own).log_ratios) for own in space.schemes[scheme].types):
        return None, True
    every = every_set(space, scheme, max(_FEW_SETS, count))
    if every is not None:
        return every, True
    if not count:
        return None, False
    sets = None if ratio_spans(space, scheme) is None else spread_over(space, scheme, count)
    is_missed = sets is None or not len(sets.scheme)  # as under a very tight tolerance
    if (is_missed or space.is_wide) and is_quickly_listed(space, scheme):
        sets = joined([nearest(space, scheme, count).sets, *([] if sets is None else [sets])])
    return sets, False


def _first_sets(space: Space) -> tuple[list[Sets], bool]:
    """The sets of the first round, and whether they are all that there are."""
    schemes, found, is_all = range(len(space.schemes)), list[Sets](), True
    tried = schemes if space.is_wide else _likely_schemes(space)
    each = int(
        space.share * (_UNLOADED_RESORT if space.is_wide and not space.need.load else _FIRST) / max(len(tried), 1)
    )
    for scheme in schemes:
        space.progress("choosing teeth")
        sets, is_every = _sets_of_scheme(space, scheme, each if scheme in tried else 0)
        found, is_all = found + ([] if sets is None else [sets]), is_all and is_every
    return found, is_all


def pool_of(found: Sequence[Measured], floor: float) -> Pool:
    """The trains of several batches."""
    return Pool(joined(found) if any(len(own.is_folded) for own in found) else None, floor)


def least_shortfall(space: Space, found: Sequence[Measured]) -> float:
    """The factor by which the best of these trains misses the limits."""
    return min((float(shortfall(space, own.figures).min(initial=np.inf)) for own in found), default=np.inf)


def by_rounds(space: Space, goal: Goal) -> Pool:
    """The trains that are screened for any goal but the ratio."""
    rounds, (first, is_all) = Rounds(space, goal), _first_sets(space)
    if not first:
        return Pool(None, np.inf if is_all else -np.inf)
    sets = rounds.new(joined(first))
    if is_all and len(sets.scheme) <= _FEW_SETS:
        found = rounds.screened(sets, _WHOLE)
        return pool_of(found, np.inf if rounds.least_skimmed == np.inf else -np.inf)
    # few styles reach a given distance, so there none is left out
    rough = ROUGH._replace(is_rough=not space.need.centre_distance)
    found = rounds.screened(sets, rough)
    if least_shortfall(space, found) == np.inf:
        return pool_of(rounds.screened(sets, CLOSE) if rough.is_rough else [], -np.inf)
    for number, reach in enumerate((*_REACHES, *_FURTHER), 1):
        if number > len(_REACHES) and not 1 < least_shortfall(space, found) < HOPELESS:
            break
        found += rounds.screened(rounds.new(rounds.neighbours(joined(found), reach, number * _FIRST)), rough)
    finalists = rounds.leaders(joined(found), space.share * _FINALISTS)
    return pool_of([*rounds.screened(finalists, CLOSE), *found], -np.inf)
