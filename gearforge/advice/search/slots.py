"""The stages of many sets of teeth, and the load that each will meet.

A slot is one stage of one set, and is numbered `stage × sets + set`.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from gearforge.advice.search.measures import IS_OFFSET
from gearforge.advice.search.sizing import Drafts
from gearforge.advice.search.space import Sets, Space
from gearforge.core.arrays import Array
from gearforge.kinds.stage_types.base import COUNTS
from gearforge.kinds.stage_types.need import MOST_STAGES

_WIDEST_RANGE = 3.0  # the factor by which the losses of the other stages are taken to change a stage's torque, at most


class Slots(NamedTuple):
    """One entry for each slot, also for those beyond a set's last stage, whose type is −1."""

    type: Array
    teeth: Array  # (COUNTS, n)
    ratio: Array
    scheme: Array
    stages: Array  # of its set
    is_first: Array
    is_bound: Array  # it must be made to a distance
    in_crossed_train: Array
    span: Array  # mm: its even part of the need's distance, if it is one of some pairs in a row

    @classmethod
    def of(cls, space: Space, sets: Sets) -> Self:
        types, distance = space.types[:, sets.scheme], space.need.centre_distance or 0.0
        bound = [scheme.bound_stages(bool(distance)) for scheme in space.schemes]
        is_bound = np.array([[stage in own for own in bound] for stage in range(MOST_STAGES)])
        is_crossed = np.array([scheme.stages[0].is_crossed for scheme in space.schemes])
        spans = np.where(IS_OFFSET[types], distance / np.maximum(IS_OFFSET[types].sum(axis=0), 1), 0.0)
        return cls(
            type=types.ravel(),
            teeth=sets.teeth.reshape(COUNTS, -1),
            ratio=space.ratios_of(sets).ravel(),
            scheme=np.tile(sets.scheme, MOST_STAGES),
            stages=np.tile((types >= 0).sum(axis=0), MOST_STAGES),
            is_first=np.arange(types.size) < len(sets.scheme),
            is_bound=is_bound[:, sets.scheme].ravel(),
            in_crossed_train=np.tile(is_crossed[sets.scheme], MOST_STAGES),
            span=spans.ravel(),
        )


def _before(factors: Array) -> Array:
    """For each stage, the product over those before it."""
    return np.asarray(np.cumprod(factors, axis=0) / factors)


def _after(factors: Array) -> Array:
    return _before(factors[::-1])[::-1]


class SlotLoads(NamedTuple):
    """What each slot meets. Its torque depends on the styles of the other stages, through their losses."""

    speed: Array
    torque: Array  # the lightest: at its input, or where the output's is given, before its own losses are added
    torque_range: Array  # the heaviest over that

    @classmethod
    def of(cls, space: Space, slots: Slots, drafts: Sequence[Drafts]) -> Self:
        """Given the drafts of all the slots."""
        need, lowest, highest = space.need, np.ones(len(slots.type)), np.zeros(len(slots.type))
        for own in drafts:
            np.minimum.at(lowest, own.owner, own.stages.efficiency)
            np.maximum.at(highest, own.owner, own.stages.efficiency)
        ratios, worst, best = (
            each.reshape(MOST_STAGES, -1) for each in (slots.ratio, lowest, np.maximum(highest, lowest))
        )
        if need.output_torque:
            torques, ranges = need.output_torque / (ratios * _after(ratios * best)), _after(best / worst)
        else:
            torques, ranges = (need.torque or 0.0) * _before(ratios * worst), _before(best / worst)
        speeds = (need.speed or 0.0) / _before(ratios)
        return cls(speeds.ravel(), torques.ravel(), np.minimum(ranges, _WIDEST_RANGE).ravel())
