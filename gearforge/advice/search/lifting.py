"""The limits of a need: how each is lifted, and how little of that a design asks for."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from math import ceil, floor
from typing import NamedTuple

import numpy as np

from gearforge.advice.search.goals import RANKS, Figures, Goal, excess, in_order_of
from gearforge.core.arrays import Array
from gearforge.core.errors import Change
from gearforge.core.rounding import round_down, round_up
from gearforge.design.gearing import MAX_TEETH
from gearforge.kinds.stage_types.need import FEWEST_TEETH, Need

_WIDE_TOLERANCE = 10.0  # per cent
_SHARES = 0.85, 0.7, 0.55, 0.4, 0.25  # of a bore or a backlash that is too large
_MORE_TEETH = 3  # times the need's most


class Lifted(NamedTuple):
    """A limit that is taken away."""

    change: Change
    goal: Goal  # of the design that passes it least
    least: Callable[[Figures, float], Change]  # the limit that such a design keeps, with a factor of slack
    steps: Sequence[Change] = ()  # that are tried in turn first, where a design does not show the least
    keeps_schemes: bool = False  # only those are tried that the limit allows


def _outside(values: Array, limits: tuple[float, float]) -> Array:
    """The logarithm of how far ranges (2, n) pass one."""
    return np.asarray(np.log(np.maximum(limits[0] / values[0], 1.0) * np.maximum(values[1] / limits[1], 1.0)))


def _box(box: tuple[float, ...]) -> Lifted:
    def least(own: Figures, slack: float) -> Change:
        sides = zip(box, in_order_of(own.sides, box), strict=True)
        return {"max_size": tuple(max(given, float(ceil(slack * side))) for given, side in sides)}

    return Lifted({"max_size": None}, Goal(lambda own: np.log(excess(own.sides, box)) + 0.01 * own.bulk), least)


def _distance(distance: float) -> Lifted:
    def least(own: Figures, slack: float) -> Change:
        found = float(own.distance)
        return {"centre_distance": float(ceil(found * slack) if found > distance else floor(found / slack))}

    goal = Goal(lambda own: np.abs(np.log(np.maximum(own.distance, 1e-3) / distance)), wants_large=True)
    return Lifted({"centre_distance": None}, goal, least, keeps_schemes=True)


def _range(name: str, limits: tuple[float, float], wider: object, used: Callable[[Figures], Array]) -> Lifted:
    def least(own: Figures, _: float) -> Change:
        low, high = used(own).tolist()
        return {name: (min(low, limits[0]), max(high, limits[1]))}

    return Lifted({name: wider}, Goal(lambda own: _outside(used(own), limits)), least)


def _dropped(name: str, steps: Iterable[object] = ()) -> Lifted:
    return Lifted({name: None}, RANKS["size"], lambda *_: {name: None}, [{name: value} for value in steps])


def _tolerance(need: Need) -> Lifted:
    def least(own: Figures, slack: float) -> Change:
        # a few more per cent would let in no more teeth, so here the slack goes by powers of ten
        return {"ratio_tolerance": min(round_up(100 * (float(own.error) + 2e-9) * slack**30, 2), widest)}

    widest = max(need.ratio_tolerance, _WIDE_TOLERANCE)
    return Lifted({"ratio_tolerance": widest}, RANKS["ratio"], least)


def lifted_limits(need: Need) -> Iterator[Lifted]:
    """Every limit that a need has, the likeliest to be in the way first."""
    if need.max_size:
        yield _box(need.max_size)
    if need.housing_area:
        yield _dropped("housing_area")
    if need.centre_distance:
        yield _distance(need.centre_distance)
    if need.module:
        limit = _range("module", need.module, None, lambda own: own.modules)
        yield limit._replace(goal=limit.goal._replace(wants_large=True))
    if need.stages:
        yield _range("stages", need.stages, None, lambda own: np.array([own.stages, own.stages]))
    wider = FEWEST_TEETH, min(_MORE_TEETH * need.teeth_range[1], MAX_TEETH)
    yield _range("teeth_range", need.teeth_range, wider, lambda own: own.teeth.astype(int))
    yield _tolerance(need)
    if need.bore:
        yield _dropped("bore", (tuple(max(round_down(share * own, 2), 0.5) for own in need.bore) for share in _SHARES))
    if need.output_shaft:
        yield _dropped("output_shaft")
    if need.backlash is not None:
        yield _dropped("backlash", (round_down(share * need.backlash, 2) for share in _SHARES if need.backlash))
    given = {
        "centre_distance": need.centre_distance,
        "kind": need.kind,
        "profile": need.profile,
        "axes": need.axes,
        "self_locking": need.self_locking,
    }
    yield from (_dropped(name) for name, value in {**given, "heat_model": need.heat_model}.items() if value)
