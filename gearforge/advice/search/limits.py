"""What must give when no design meets a need: each limit is lifted in turn, to see how little of that is enough."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from gearforge.advice.pipeline import Pipeline
from gearforge.advice.search.goals import RANKS, Figures, Goal
from gearforge.advice.search.lifting import Lifted, lifted_limits
from gearforge.advice.search.proof import Proof
from gearforge.advice.search.shortlist import shortlist
from gearforge.advice.search.space import Progress, Space
from gearforge.core.errors import Change
from gearforge.core.rounding import round_down
from gearforge.design.load import LEAST_TORQUE
from gearforge.kinds.stage_types.need import Need
from gearforge.kinds.stage_types.schemes import schemes_for

_MOST_WAYS = 2  # that are offered
_QUICK = 0.35  # of a search's sets are enough to see whether a lifted limit helps
_SLACKS = 1.0, 1.05, 1.25  # beyond the least, since a narrowed search may not find the one design on the very limit
_LIGHT = 1e-5  # N·m at the slower shaft, which any gears carry

Least = Callable[[float], Change]
"""The least change that would do, given a factor of slack."""


class WaysOut(NamedTuple):
    """Each change is enough by itself, and has been tried."""

    changes: Sequence[Change]
    part_size: float | None  # in mm, that the bed would have to hold, if a larger one would do


def _lightly(need: Need) -> Need:
    """With next to no load, so that only the geometry can be in the way."""
    if not need.load:
        return need
    torque = _LIGHT * max(1 / need.ratio, 1.0)
    return need.replace(
        torque=torque, output_torque=None, peak_torque=need.peak_torque and torque * need.peak_torque / need.load
    )


class _Trials:
    def __init__(self, progress: Progress, pipeline: Pipeline) -> None:
        self._progress, self._pipeline = progress, pipeline

    def _space(self, need: Need) -> Space:
        return Space(need.replace(top=1), lambda _: self._progress("finding what is in the way"))

    def best(self, need: Need, goal: Goal, has_bed: bool = True, like: Need | None = None) -> Proof | None:
        """By a quick search, among the schemes of the need `like` if there is one."""
        space = self._space(need)
        space.schemes = schemes_for(like or need)
        space.share, space.bed = _QUICK, space.bed if has_bed else None
        return next(iter(shortlist(space, goal, self._pipeline).proofs), None)

    def tried(self, need: Need, least: Least | None) -> Change | None:
        """The first of some ever wider changes after which the search itself finds a design."""
        changes = [least(slack) for slack in _SLACKS] if least else []
        for change in (change for number, change in enumerate(changes) if change not in changes[:number]):
            if shortlist(self._space(need.replace(**change)), RANKS[need.rank], self._pipeline).proofs:
                return change
        return None

    def least(self, need: Need, limits: Sequence[Lifted]) -> Least | None:
        """What the best design asks of these limits, once they are lifted."""
        lifted = {name: value for limit in limits for name, value in limit.change.items()}
        if limits[0].goal.is_ratio and not self.best(need.replace(**lifted), RANKS["size"]):  # which is quicker to tell
            return None
        kept = {name: value for limit in limits if not limit.keeps_schemes for name, value in limit.change.items()}
        found = self.best(need.replace(**lifted), limits[0].goal, like=need.replace(**kept))
        for step in limits[0].steps if found and len(limits) == 1 else ():
            if self.best(need.replace(**step), RANKS["size"]):
                return lambda slack: step if slack == 1 else lifted
        return partial(_needed, need, limits, found.figures) if found else None

    def share_carried(self, need: Need) -> float | None:
        """How much of its load the strongest gears carry that keep a need's other limits; None if there are none."""
        if not need.load:
            return None
        light, at_output = _lightly(need), bool(need.output_torque)
        goal = Goal(lambda own: -np.log(own.margin * (own.efficiency if at_output else 1.0)), wants_large=True)
        if not (found := self.best(light, goal)):
            return None
        gain = found.ratio * float(found.figures.efficiency) if at_output else 1.0
        share = float(found.figures.margin) * gain * (light.load or 0.0) / need.load
        # a margin is not quite in proportion to the load, so other gears may be the strongest near their limit
        nearer = need.replace(**_less_load(need, share, _SLACKS[1]))
        found = self.best(nearer, Goal(lambda own: -np.log(own.margin), wants_large=True))
        return max(share, float(found.figures.margin) * (nearer.load or 0.0) / need.load if found else 0.0)

    def with_less_load(self, need: Need, least: Least) -> Change | None:
        """A change that does for the geometry, with as much less load as it then takes."""
        if not (share := self.share_carried(need.replace(**least(_SLACKS[1])))):
            return None
        return self.tried(need, lambda slack: {**least(max(slack, _SLACKS[1])), **_less_load(need, share, slack)})


def _needed(need: Need, limits: Sequence[Lifted], figures: Figures, slack: float) -> Change:
    given, asked = need.given(), (item for limit in limits for item in limit.least(figures, slack).items())
    return {name: value for name, value in asked if value != given[name]}


def _less_load(need: Need, share: float, slack: float) -> Change:
    torques = {"torque": need.torque, "output_torque": need.output_torque, "peak_torque": need.peak_torque}
    share = min(share, 0.99) / slack**2
    return {name: max(round_down(torque * share, 2), LEAST_TORQUE) for name, torque in torques.items() if torque}


def _is_typed(need: Need, limit: Lifted) -> bool:
    return next(iter(limit.change)) in need.model_fields_set


def _for_geometry(trials: _Trials, need: Need) -> list[Change]:
    """Where not even unloaded gears keep the limits. The load gives way only if no limit is enough without that."""
    light, limits, changes, helpful = _lightly(need), list(lifted_limits(need)), list[Change](), list[Least]()
    for limit in sorted(limits, key=lambda limit: not _is_typed(need, limit)):
        is_needless = need.load and helpful and not _is_typed(need, limit)
        if len(changes) < _MOST_WAYS and not is_needless and (least := trials.least(light, [limit])):
            helpful.append(least)
            changes += filter(None, [trials.tried(need, trials.least(need, [limit]) if need.load else least)])
    together = [limit for limit in limits if not limit.goal.is_ratio]
    for count in range(2, len(together) + 1):
        if not helpful and (least := trials.least(light, together[:count])):
            helpful.append(least)
            changes += filter(None, [trials.tried(need, trials.least(need, together[:count]) if need.load else least)])
    if helpful and not changes:
        changes += filter(None, [trials.with_less_load(need, helpful[0])])
    return changes


def ways_out(need: Need, progress: Progress, pipeline: Pipeline) -> WaysOut:
    """The changes that would help a need for which no design was found."""
    trials, bed, found = _Trials(progress, pipeline), need.pair.machine.bed, None
    if share := trials.share_carried(need):
        typed = (limit for limit in lifted_limits(need) if _is_typed(need, limit))
        other = next(filter(None, (trials.tried(need, trials.least(need, [limit])) for limit in typed)), None)
        changes = list(filter(None, [other, trials.tried(need, partial(_less_load, need, share))]))
    else:
        changes = _for_geometry(trials, need)
    if len(changes) < _MOST_WAYS and bed and sorted(need.max_size or [np.inf] * 3)[1] > min(bed[:2]):
        found = trials.best(need, Goal(lambda own: np.log(own.largest_part)), has_bed=False)
    size = float(found.figures.largest_part) * need.pair.enlargement if found else 0.0
    return WaysOut(changes, size if bed and size > min(bed[:2]) else None)
