"""Chooses which screened trains are planned in full, so that the list has the best and is varied."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearforge.advice.pipeline import Pipeline
from gearforge.advice.search.by_ratio import by_ratio
from gearforge.advice.search.goals import Goal
from gearforge.advice.search.measures import Measured, shortfall
from gearforge.advice.search.proof import Failure, Proof, proved
from gearforge.advice.search.rounds import by_rounds
from gearforge.advice.search.space import EXACT, Space
from gearforge.core.arrays import Array, rows
from gearforge.design.gearing import MAX_TEETH
from gearforge.kinds.stage_types.schemes import TYPES, Scheme

# After the best, a train is chosen as if it were worse by these logarithms. They are judgements.
_SAME_TYPES, _SAME_AXES = 0.7, 0.15  # for each in the list with those types of stage, however many; and with those axes
_NEAR_COPY = 1.5
_EACH_STAGE = 0.15
_COMMON_FACTOR = 0.04  # for each mesh whose teeth have one, since a print's flaws then wear unevenly
_CLOSE_CALL = 0.15  # for a margin so near 1 that the plan may well find it below, and take its time in vain
_OTHER_LENGTH = 50.0  # by ratio, the best of each number of stages is listed, however much nearer a longer train comes

_AS_GOOD = 1e-6  # of badness
_NEAR_MISS = 1.03  # if nothing passes the screen, what misses a limit by so little is planned: the screen may be wrong
_MOST_REPEATS = 2  # of the same teeth in other styles
_IDLE = 1.2  # the ratio below which a stage does next to nothing
_SAFE_MARGIN = 1.02  # below which it is a close call
_ALIKE = 1.2  # the factor within which teeth and modules are, on average, those of a near copy
_SPARE_PLANS = 14  # beyond two for each in the list
_RIVALS, _RIVALS_OF_ALL = 2, 12  # that are planned for the first place: in a narrowed search, and in a whole one
_AFTER_FAILURE = 0.05  # added to the badness of a scheme for each of its trains that fails its plan
_MORE_MARGIN = 1.05  # beyond what the plans have shown the screen to lack
_ROUNDS = 3  # of screening, each asking for more margin, while the plans find every train too weak


class Found(NamedTuple):
    """The best first."""

    proofs: list[Proof]
    is_exhaustive: bool  # nothing within the limits that could beat the first was left unscreened


class _Chooser:
    def __init__(self, space: Space, goal: Goal, found: Measured, is_whole: bool, pipeline: Pipeline) -> None:
        self._space, self._goal, self._pipeline, self._is_whole = space, goal, pipeline, is_whole
        missing = shortfall(space, found.figures)
        self._found = rows(found, np.flatnonzero(missing <= (1 if missing.min() <= 1 else _NEAR_MISS)))
        self._stages, self._schemes = self._found.trains.stages, self._found.trains.scheme
        self._screened, self._is_open = goal.of(self._found.figures), np.ones(len(self._schemes), bool)
        self._bias = np.zeros(len(space.schemes))  # what the plans have added to each scheme's badness
        self._proofs: dict[int, Proof] = {}
        self.too_kind = 1.0  # the factor by which the screen has overrated a margin

    def _badness(self, row: int) -> float:
        return float(self._goal.of(self._proofs[row].figures))

    def _same_stages(self, row: int) -> Array:
        """(stages, n): where trains have the teeth and the style that this one has."""
        choices = self._stages.choices
        same = (choices.teeth == choices.teeth[..., [row]]).all(axis=0) & (choices.style == choices.style[:, [row]])
        return np.asarray(same & (self._stages.type == self._stages.type[:, [row]]))

    def _same_teeth(self, row: int) -> Array:
        teeth = self._stages.choices.teeth
        return np.asarray((teeth == teeth[..., [row]]).all(axis=(0, 1)) & (self._schemes == self._schemes[row]))

    def _near_copies(self, row: int) -> Array:
        sizes = np.log(np.vstack([*self._stages.choices.teeth[:2] + 1, self._space.modules[self._stages.module]]))
        apart = np.abs(sizes - sizes[:, [row]]).sum(axis=0)
        alike = (apart < np.log(_ALIKE) * 3 * self._found.figures.stages[row]) & (self._schemes == self._schemes[row])
        return np.asarray(alike & (self._found.figures.error == 0) if self._goal.is_ratio else alike)

    def _count_alike(self, listed: list[int], trait: Callable[[Scheme], object]) -> Array:
        """For each train, how many of these share a trait of its scheme."""
        traits = [trait(scheme) for scheme in self._space.schemes]
        return np.array([sum(traits[self._schemes[row]] == own for row in listed) for own in traits])[self._schemes]

    @cached_property
    def _is_padded(self) -> Array:
        """Whether a train has a stage, beside others, that hardly changes the speed or does so the wrong way."""
        stages = self._stages
        gains = stages.ratio if self._space.need.ratio >= 1 else 1 / stages.ratio
        return np.asarray(((stages.type >= 0) & (gains < _IDLE)).any(axis=0) & (self._found.figures.stages > 1))

    @cached_property
    def _own_handicaps(self) -> Array:
        shared = (np.gcd(*self._stages.choices.teeth[:2]) > 1).sum(axis=0)
        figures = self._found.figures
        close = np.where(figures.margin < _SAFE_MARGIN, _CLOSE_CALL, 0.0)
        return np.asarray(_EACH_STAGE * figures.stages + _COMMON_FACTOR * shared + close)

    @cached_property
    def _looks(self) -> Array:
        """(stages, n): a number for all that a list shows of each stage, in an order that is not the train's."""
        stages, shown = self._stages, np.zeros(self._stages.type.shape, int)
        for number, own in enumerate(TYPES):
            shapes = [(style.profile, style.helix_angle, style.quotient) for style in own.styles]
            shown[stages.type == number] = np.array([*map(shapes.index, shapes)])[
                stages.choices.style[stages.type == number]
            ]
        digits = stages.type + 1, shown, stages.module, *stages.choices.teeth[:3]
        return np.sort(np.ravel_multi_index(digits, [MAX_TEETH + 1] * len(digits)), axis=0)

    def _adds_nothing(self, row: int) -> Array:
        """The trains that are not worth listing beside this one."""
        errors = self._found.figures.error
        found = self._same_stages(row).all(axis=0) | (self._looks == self._looks[:, [row]]).all(axis=0)
        if not self._goal.is_ratio:
            return np.asarray(found | (self._is_padded & ~self._is_padded[row]))
        return np.asarray(np.isclose(errors, errors[row], rtol=0, atol=EXACT) if errors[row] else found)

    def _handicaps(self, listed: list[int]) -> Array:
        """What each train is held back by, once these are in the list."""
        found, repeats = np.zeros(len(self._schemes)), np.zeros(len(self._schemes), int)
        for row in listed:
            repeats += self._same_teeth(row)
            found += np.where(self._adds_nothing(row), np.inf, _NEAR_COPY * self._near_copies(row))
        found += np.where(repeats < _MOST_REPEATS, _NEAR_COPY * repeats, np.inf)
        if self._goal.is_ratio:
            return np.asarray(found + _OTHER_LENGTH * (self._count_alike(listed, lambda own: len(own.types)) > 0))
        found += _SAME_TYPES * self._count_alike(listed, lambda own: set(own.types))
        return np.asarray(found + _SAME_AXES * self._count_alike(listed, lambda own: own.axes) + self._own_handicaps)

    def listed(self) -> list[int]:
        """Those of the planned trains that are shown: the best, and then each that is best beside those before it."""
        left, listed = sorted(self._proofs, key=self._badness), list[int]()
        while left and len(listed) < self._space.need.top:
            listed.append(left.pop(0))
            handicaps = self._handicaps(listed)
            left = sorted(
                (row for row in left if handicaps[row] < np.inf), key=lambda row: self._badness(row) + handicaps[row]
            )
        return sorted(listed, key=self._badness)

    def _learn(self, row: int, failure: Failure) -> None:
        """Closes the trains that would fail as this one has. An exhaustive search closes none on a guess."""
        figures, is_alike = self._found.figures, self._schemes == self._schemes[row]
        if failure.margin is not None:
            self.too_kind = max(self.too_kind, kind := float(figures.margin[row]) / max(failure.margin, 0.1))
        if self._is_whole:
            return
        if failure.margin is not None:
            self._is_open &= ~is_alike | (figures.margin > kind)
        elif failure.tightness is not None:
            is_alike &= self._found.is_folded == self._found.is_folded[row]
            self._is_open &= ~is_alike | (figures.tightness * failure.tightness <= figures.tightness[row])
        elif failure.stage is not None:
            same_module = self._stages.module[failure.stage] == self._stages.module[failure.stage, row]
            self._is_open &= ~(self._same_stages(row)[failure.stage] & same_module)
        self._bias[self._schemes[row]] += 0.0 if self._goal.is_ratio else _AFTER_FAILURE

    def _plan(self, row: int) -> None:
        self._space.progress("planning the best")
        is_same = self._same_stages(row) & (self._stages.module == self._stages.module[:, [row]])
        self._is_open &= ~(is_same & (self._stages.choices.width == self._stages.choices.width[:, [row]])).all(axis=0)
        outcome = proved(self._space, rows(self._found, row), self._pipeline)
        if isinstance(outcome, Failure):
            self._learn(row, outcome)
            return
        self._proofs[row] = outcome
        if not self._is_whole:
            self._bias[self._schemes[row]] = self._badness(row) - self._screened[row]

    def _next(self, may_be_rival: bool) -> tuple[int | None, bool]:
        """The train to plan next, and whether that is because it may beat the best so far."""
        expected = np.where(self._is_open, self._screened + self._bias[self._schemes], np.inf)
        best = min(map(self._badness, self._proofs), default=np.inf)
        if expected.min(initial=np.inf) < best - 1e-11 and (may_be_rival or not self._proofs):
            return int(expected.argmin()), bool(self._proofs)
        if not self._proofs or len(listed := self.listed()) == self._space.need.top:
            return None, False
        expected += self._handicaps(listed)
        return int(expected.argmin()) if expected.min() < np.inf else None, False

    @property
    def is_settled(self) -> bool:
        """Whether no train is left whose screened figures beat the best plan."""
        best = min(map(self._badness, self._proofs), default=np.inf)
        return bool(self._screened[self._is_open].min(initial=np.inf) >= best - _AS_GOOD)

    def choose(self) -> list[Proof]:
        rivals = _RIVALS_OF_ALL if self._is_whole else _RIVALS
        for _ in range(2 * self._space.need.top + int(self._space.share * _SPARE_PLANS)):
            row, is_rival = self._next(rivals > 0)
            if row is None:
                break
            rivals -= is_rival
            self._plan(row)
        return [self._proofs[row] for row in self.listed()]


def _shortlist(space: Space, goal: Goal, pipeline: Pipeline) -> Found:
    for _ in range(_ROUNDS):
        found, floor = (by_ratio if goal.is_ratio else by_rounds)(space, goal)
        if found is None:
            return Found([], floor == np.inf)
        chooser = _Chooser(space, goal, found, floor == np.inf, pipeline)
        proofs = chooser.choose()
        if proofs or chooser.too_kind <= space.demand:
            best = float(goal.of(proofs[0].figures)) if proofs else np.inf
            return Found(proofs, best <= floor and chooser.is_settled and space.demand == 1)
        space.demand = _MORE_MARGIN * chooser.too_kind
    return Found([], False)


def shortlist(space: Space, goal: Goal, pipeline: Pipeline, tries_all: bool = False) -> Found:
    """Up to the need's `top` designs that keep all its limits. With `tries_all`, unlikely trains are a last resort."""
    found = _shortlist(space, goal, pipeline)
    if found.proofs or found.is_exhaustive or not tries_all:
        return found
    space.is_wide = True
    return _shortlist(space, goal._replace(is_ratio=False), pipeline)
