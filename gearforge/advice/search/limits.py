"""What must give when no design meets a need: each limit is lifted in turn, to see how little of that is enough."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import ceil, floor
from typing import NamedTuple

import numpy as np

from gearforge.advice.pipeline import Pipeline
from gearforge.advice.search.goals import RANKS, Figures, Goal, excess, in_order_of
from gearforge.advice.search.proof import Proof
from gearforge.advice.search.shortlist import shortlist
from gearforge.advice.search.space import Progress, Space
from gearforge.core.arrays import Array
from gearforge.core.errors import Change
from gearforge.core.rounding import round_down, round_up
from gearforge.design.gearing import MAX_TEETH
from gearforge.kinds.stage_types.need import FEWEST_TEETH, Need

_MOST_WAYS = 2  # that are offered
_QUICK = 0.35  # of a search's sets are enough to see whether a lifted limit helps
_SLACKS = 1.0, 1.05, 1.25  # beyond the least, since a narrowed search may not find the one design on the very limit
_LIGHT = 1e-5  # N·m at the slower shaft, which any gears carry
_MORE_TEETH = 3  # times the need's most

Least = Callable[[float], Change]
"""The least change that would do, given a factor of slack."""


class Lifted(NamedTuple):
    """A limit that is taken away."""

    change: Change
    goal: Goal  # of the design that passes it least
    least: Callable[[Figures, float], Change]  # the limit that such a design keeps, with a factor of slack


class WaysOut(NamedTuple):
    """Each change is enough by itself, and has been tried."""

    changes: Sequence[Change]
    part_size: float | None  # in mm, that the bed would have to hold, if a larger one would do


def _outside(values: Array, limits: tuple[float, float]) -> Array:
    """The logarithm of how far ranges (2, n) pass one."""
    return np.asarray(np.log(np.maximum(limits[0] / values[0], 1.0) * np.maximum(values[1] / limits[1], 1.0)))


def _box(box: tuple[float, ...]) -> Lifted:
    def least(own: Figures, slack: float) -> Change:
        sides = zip(box, in_order_of(own.sides, box), strict=True)
        return {"max_size": tuple(max(given, float(ceil(slack * side))) for given, side in sides)}

    return Lifted({"max_size": None}, Goal(lambda own: np.log(excess(own.sides, box)) + 0.01 * own.bulk), least)


def _distance(need: Need, distance: float) -> Lifted:
    def least(own: Figures, slack: float) -> Change:
        found = float(own.distance)
        return {"centre_distance": float(ceil(found * slack) if found > distance else floor(found / slack))}

    kinds = need.kind or (None if need.axes == "right-angle" or need.self_locking else ("spur", "helical"))
    goal = Goal(lambda own: np.abs(np.log(np.maximum(own.distance, 1e-3) / distance)), wants_large=True)
    return Lifted({"centre_distance": None, "kind": kinds}, goal, least)


def _range(name: str, limits: tuple[float, float], wider: object, used: Callable[[Figures], Array]) -> Lifted:
    def least(own: Figures, _: float) -> Change:
        low, high = used(own).tolist()
        return {name: (min(low, limits[0]), max(high, limits[1]))}

    return Lifted({name: wider}, Goal(lambda own: _outside(used(own), limits)), least)


def _dropped(name: str) -> Lifted:
    return Lifted({name: None}, RANKS["size"], lambda *_: {name: None})


def _lifted_limits(need: Need) -> Iterator[Lifted]:
    """Those of the need, the likeliest to be in the way first."""
    if need.max_size:
        yield _box(need.max_size)
    if need.centre_distance:
        yield _distance(need, need.centre_distance)
    if need.module:
        yield _range("module", need.module, None, lambda own: own.modules)
    if need.stages:
        yield _range("stages", need.stages, None, lambda own: np.array([own.stages, own.stages]))
    wider = FEWEST_TEETH, min(_MORE_TEETH * need.teeth_range[1], MAX_TEETH)
    yield _range("teeth_range", need.teeth_range, wider, lambda own: own.teeth.astype(int))
    tolerance = {"ratio_tolerance": max(need.ratio_tolerance, 10)}
    yield Lifted(
        tolerance, RANKS["ratio"], lambda own, _: {"ratio_tolerance": round_up(100 * float(own.error) + 2e-7, 2)}
    )
    given = {"kind": need.kind, "profile": need.profile, "bore": need.bore, "axes": need.axes}
    given_too = {
        "self_locking": need.self_locking,
        "backlash": need.backlash is not None,
        "heat_model": need.heat_model,
    }
    yield from (_dropped(name) for name, value in {**given, **given_too}.items() if value)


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

    def best(self, need: Need, goal: Goal, has_bed: bool = True) -> Proof | None:
        space = self._space(need)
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
        found = self.best(need.replace(**lifted), limits[0].goal)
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
        return float(found.figures.margin) * gain * (light.load or 0.0) / need.load

    def with_load(self, need: Need, least: Least | None) -> Change | None:
        """A change that does for the geometry, with as much less load as it then takes."""
        if not least or not need.load:
            return self.tried(need, least)
        if not (share := self.share_carried(need.replace(**least(_SLACKS[1])))):
            return None
        if share >= 1 and (change := self.tried(need, least)):
            return change
        return self.tried(need, lambda slack: {**least(max(slack, _SLACKS[1])), **_less_load(need, share, slack)})


def _needed(need: Need, limits: Sequence[Lifted], figures: Figures, slack: float) -> Change:
    given, asked = need.given(), (item for limit in limits for item in limit.least(figures, slack).items())
    return {name: value for name, value in asked if value != given[name]}


def _less_load(need: Need, share: float, slack: float) -> Change:
    torques = {"torque": need.torque, "output_torque": need.output_torque, "peak_torque": need.peak_torque}
    share = min(share, 0.99) / slack**2
    return {name: max(round_down(torque * share, 2), 1e-6) for name, torque in torques.items() if torque}


def _is_typed(need: Need, limit: Lifted) -> bool:
    return next(iter(limit.change)) in need.model_fields_set


def _for_geometry(trials: _Trials, need: Need) -> list[Change]:
    """Where not even unloaded gears keep the limits. One that was not typed is touched only if no other helps."""
    light, limits, changes = _lightly(need), list(_lifted_limits(need)), list[Change]()
    for limit in sorted(limits, key=lambda limit: not _is_typed(need, limit)):
        if len(changes) < (_MOST_WAYS if _is_typed(need, limit) or not need.load else 1):
            changes += filter(None, [trials.with_load(need, trials.least(light, [limit]))])
    together = [limit for limit in limits if not limit.goal.is_ratio]
    for count in range(2, len(together) + 1):
        if not changes:
            changes += filter(None, [trials.with_load(need, trials.least(light, together[:count]))])
    return changes


def ways_out(need: Need, progress: Progress, pipeline: Pipeline) -> WaysOut:
    """For a need that no design meets."""
    trials, bed, found = _Trials(progress, pipeline), need.pair.machine.bed, None
    if share := trials.share_carried(need):
        typed = (limit for limit in _lifted_limits(need) if _is_typed(need, limit))
        other = next(filter(None, (trials.tried(need, trials.least(need, [limit])) for limit in typed)), None)
        changes = list(filter(None, [other, trials.tried(need, partial(_less_load, need, share))]))
    else:
        changes = _for_geometry(trials, need)
    if len(changes) < _MOST_WAYS and bed and sorted(need.max_size or [np.inf] * 3)[1] > min(bed[:2]):
        found = trials.best(need, Goal(lambda own: np.log(own.largest_part)), has_bed=False)
    return WaysOut(changes, float(found.figures.largest_part) if found else None)
