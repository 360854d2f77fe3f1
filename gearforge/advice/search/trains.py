"""From sets of teeth to whole trains: every stage is sized for its load, and the best of each are joined."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, cast

import numpy as np

from gearforge.advice.search.goals import Figures, Goal
from gearforge.advice.search.measures import IS_OFFSET, Measured, Trains, measured, shaft_room, shortfall
from gearforge.advice.search.sizing import Drafts, Duty, Options, drafted, sized
from gearforge.advice.search.space import Sets, Space
from gearforge.analysis.rating.screen import Inputs
from gearforge.core.arrays import Array, in_ranges, joined, places_in_groups, rows
from gearforge.kinds.stage_types.base import COUNTS, Choices
from gearforge.kinds.stage_types.need import MOST_STAGES
from gearforge.kinds.stage_types.schemes import TYPES
from gearforge.teeth.batch import Room

_WIDEST_RANGE = 3.0  # the factor by which the losses of the other stages are taken to change a stage's torque, at most
_ENLARGEMENTS = 6  # rounds in which stages grow to clear each other's shafts, before the train is given up
_BEYOND = 100.0  # added to the badness of a train that misses a limit
_NO_STAGE = Options(
    type=np.array([-1]),
    choices=Choices(np.zeros((COUNTS, 1), int), np.zeros(1, int), np.zeros(1), np.zeros(1)),
    module=np.zeros(1, int),
    room=Room(*np.zeros((len(Room._fields), 1))),
    mass=np.zeros(1),
    ratio=np.ones(1),
    efficiency=np.ones(1),
    locks=np.zeros(1, bool),
    capacity=np.full(1, np.inf),
    warming=np.zeros(1),
    counts=np.zeros((2, 1), int),
)


class Effort(NamedTuple):
    """How closely sets are looked at."""

    is_rough: bool  # only the basic styles are tried
    options: Sequence[int]  # that are kept for each stage, in a train of one stage, of two, and so on
    trains: int  # that are kept for each set


def rank_of(space: Space, goal: Goal, figures: Figures) -> Array:
    """The lower the better. Trains that miss a limit come last, in the order of how far."""
    missing = shortfall(space, figures)
    return np.where(missing > 1, _BEYOND + np.log(np.maximum(missing, 1.0)), goal.of(figures))


class _Builder:
    """A slot is one stage of one set, and is numbered `stage × sets + set`."""

    def __init__(self, space: Space, goal: Goal, sets: Sets, effort: Effort) -> None:
        self._space, self._goal, self._sets, self._effort = space, goal, sets, effort
        self._count, self._types = len(sets.scheme), space.types[:, sets.scheme]
        self._stages, self._teeth = (self._types >= 0).sum(axis=0), sets.teeth.reshape(COUNTS, -1)
        self._doubles_back = np.array([scheme.doubles_back for scheme in space.schemes])[sets.scheme]
        bound = [scheme.bound_stages(bool(space.need.centre_distance)) for scheme in space.schemes]
        self._closes = np.array([[stage in own for own in bound] for stage in range(MOST_STAGES)])[
            :, sets.scheme
        ].ravel()
        spanning = np.maximum(IS_OFFSET[self._types].sum(axis=0), 1)
        self._spans = (IS_OFFSET[self._types] * (space.need.centre_distance or 0.0) / spanning).ravel()
        self._is_crossed = np.array([scheme.stages[0].is_crossed for scheme in space.schemes])[sets.scheme]
        # before a stage that is made to a distance, a larger module than the least might have been better
        has_free_module = len(space.modules) > 1 and self._closes[self._count :].any()
        self.is_whole = not has_free_module  # no option has been left out

    def _choices(self, type_number: int, slots: Array) -> tuple[Array, Choices]:
        """Every style and width for each of the slots, with its place among those."""
        own, styles = TYPES[type_number], self._space.styles[type_number]
        basic = [number for number in styles if own.styles[number].is_basic]
        widths = own.widths if self._space.need.load else (0.0,)
        if self._effort.is_rough and basic and basic != styles and len(slots):
            styles, self.is_whole = basic, False
        grid = np.meshgrid(
            np.arange(len(slots)),
            np.array(styles, int),
            widths,
            indexing="ij",
        )
        place, style, width = (values.ravel() for values in grid)
        choices = Choices(self._teeth[:, slots[place]], style, width, np.zeros(len(place)))
        return rows((place, choices), np.flatnonzero(own.is_distinct(choices)))

    def _free_drafts(self) -> Iterator[tuple[int, bool, Drafts]]:
        """Those of each type, in trains with a stage on crossed axes and in others."""
        in_crossed = np.tile(self._is_crossed, MOST_STAGES)
        for number in range(len(TYPES)):
            for is_crossed in (False, True):
                slots = np.flatnonzero((self._types.ravel() == number) & (in_crossed == is_crossed))
                place, choices = self._choices(number, slots)
                yield from ((number, is_crossed, own) for own in drafted(self._space, number, slots[place], choices))

    def _expect_losses(self, drafts: Sequence[Drafts]) -> None:
        """Finds each slot's speed, and the range of its torque between the best and the worst of the others' styles."""
        need, ones = self._space.need, np.ones_like(self._types, float).ravel()
        ratios, worst, best = cast("list[Array]", [ones, ones.copy(), (self._types.ravel() < 0) * ones])
        for own in drafts:
            np.minimum.at(worst, own.owner, own.stages.efficiency)
            np.maximum.at(best, own.owner, own.stages.efficiency)
        for number, stage_type in enumerate(TYPES):
            slots = np.flatnonzero(self._types.ravel() == number)
            ratios[slots] = stage_type.ratios(self._teeth[:, slots])
        ratios, worst, best = (each.reshape(MOST_STAGES, -1) for each in (ratios, worst, np.maximum(best, worst)))
        self._speeds = ((need.speed or 0.0) / _before(ratios)).ravel()
        if need.output_torque:  # its own losses are still to be added
            torques, ranges = need.output_torque / (ratios * _after(ratios * best)), _after(best / worst)
        else:
            torques, ranges = (need.torque or 0.0) * _before(ratios * worst), _before(best / worst)
        self._torques, self._ranges = torques.ravel(), np.minimum(ranges, _WIDEST_RANGE).ravel()

    def _duty(self, slots: Array, drafts: Drafts, module: Array) -> Duty:
        need = self._space.need
        torque = self._torques[slots] / (drafts.stages.efficiency if need.output_torque else 1.0)
        loads = Inputs(torque, self._speeds[slots], 1 / self._stages[slots % self._count])
        return Duty(
            loads,
            self._ranges[slots],
            np.where(slots < self._count, *(need.bore or (0.0, 0.0))),
            module,
            self._spans[slots],
        )

    def _free_options(self) -> tuple[Array, Options]:
        """For every slot whose distance is free, with those slots in rising order."""
        drafts, found = list(self._free_drafts()), [(np.zeros(0, int), rows(_NO_STAGE, np.zeros(0, int)))]
        self._expect_losses([own for _, _, own in drafts])
        for number, is_crossed, own in drafts:
            self._space.progress("screening")
            own = rows(own, np.flatnonzero(~self._closes[own.owner]))
            duty = self._duty(own.owner, own, np.full(len(own.owner), -1))
            found.append(sized(self._space, number, own, duty, is_crossed, self._goal.wants_large))
        slots, options = joined(found)
        slots, options = self._best_options(slots, slots, options)
        beyond = np.flatnonzero(self._types.ravel() < 0)
        slots, options = joined([(slots, options), (beyond, rows(_NO_STAGE, 0 * beyond))])
        return rows((slots, options), np.argsort(slots, kind="stable"))

    def _best_options(self, owners: Array, slots: Array, options: Options) -> tuple[Array, Options]:
        """For each owner, in turn: the best that are safe whatever the others lose, the best of all, the smallest."""
        sets, space = slots % self._count, self._space
        alone = measured(
            space, Trains(sets, self._sets.scheme[sets], rows(options, np.arange(len(slots))[None]))
        ).figures
        torque = self._torques[slots] / (options.efficiency if space.need.output_torque else 1.0)
        margin = options.capacity / np.maximum(torque, 1e-30)
        lightly, heavily = (alone._replace(margin=margin / more) for more in (1.0, self._ranges[slots]))
        # a train that must lock is of no use without a stage that does
        is_spare = space.need.self_locking & ~options.locks
        smallest = np.where(heavily.margin < space.demand, np.inf, alone.tightness + 1e-3 * alone.bulk)
        keys = [*(rank_of(space, self._goal, figures) for figures in (heavily, lightly)), smallest]
        if space.need.max_size:  # which it must share with the other stages
            shares = [heavily._replace(tightness=alone.tightness * self._stages[sets] ** power) for power in (0.5, 0.9)]
            keys = [*(rank_of(space, self._goal, figures) for figures in shares), *keys[::-1]]
        if space.need.centre_distance:  # of which it may have to span its part
            apart = np.abs(options.room.distance * space.modules[options.module] - self._spans[slots])
            keys.insert(1, np.where(heavily.margin < space.demand, np.inf, apart + 1e-3 * alone.bulk))
        turns = [len(keys) * places_in_groups(owners, is_spare, key) + turn for turn, key in enumerate(keys)]
        kept = places_in_groups(owners, np.min(turns, axis=0)) < np.array(self._effort.options)[self._stages[sets] - 1]
        self.is_whole &= bool(kept.all())
        return rows((owners, options), np.flatnonzero(kept))

    def _closing_options(self, stage: int, trains: Trains) -> tuple[Array, Options]:
        """For the trains in which this stage must be made to a distance. Each comes with its train."""
        space, found = self._space, [(np.zeros(0, int), rows(_NO_STAGE, np.zeros(0, int)))]
        slots, whole = stage * self._count + trains.set, space.need.centre_distance or 0.0
        earlier = trains.stages.room.distance * space.modules[trains.stages.module]
        left = np.where(self._doubles_back[trains.set], whole or earlier[:1].sum(axis=0), whole - earlier.sum(axis=0))
        for number, own in enumerate(TYPES):
            among = np.flatnonzero(self._closes[slots] & (self._types.ravel()[slots] == number) & (left > 0))
            place, choices = self._choices(number, slots[among])
            low, high = np.searchsorted(space.modules, left[among[place]] / own.distances(choices)[::-1])
            row, module = in_ranges(low, high - low)
            owner, choices = among[place[row]], rows(choices, row)
            choices = choices._replace(distance=left[owner] / space.modules[module])
            for drafts in drafted(space, number, np.arange(len(owner)), choices):
                duty = self._duty(slots[owner[drafts.owner]], drafts, module[drafts.owner])
                which, options = sized(space, number, drafts, duty, own.is_crossed, False)
                found.append((owner[which], options))
        owners, options = joined(found)
        return self._best_options(owners, slots[owners], options)

    def _clearing_modules(self, stages: Options, applies: Array) -> Array:
        """The places of the least modules at which each stage's shafts pass its neighbours, as those are now."""
        space, room = self._space, stages.room
        module, wanted = space.modules[stages.module], np.zeros(stages.module.shape)
        rod, distance = shaft_room(space, module), np.where(IS_OFFSET[stages.type] & applies, room.distance, np.inf)
        wanted[1:] = ((room.front * module)[:-1] + rod[1:]) / distance[1:]
        wanted[:-1] = np.maximum(
            wanted[:-1], ((room.back * module)[1:] + rod[:-1]) / distance[:-1] * (stages.type[1:] >= 0)
        )
        return np.asarray(np.maximum(stages.module, np.searchsorted(space.modules, wanted)))

    def _with_shafts_free(self, trains: Trains) -> Trains:
        """Stages get larger modules where a shaft would meet a neighbour. A train that is made to a distance cannot."""
        stages, applies, last = trains.stages, ~self._doubles_back[trains.set], len(self._space.modules) - 1
        for _ in range(_ENLARGEMENTS):
            needed = self._clearing_modules(stages, applies)
            if not (grows := (needed.clip(max=last) > stages.module).any(axis=0)).any():
                break
            stages = stages._replace(module=needed.clip(max=last))
        is_moved = (stages.choices.distance > 0).any(axis=0) & (stages.module != trains.stages.module).any(axis=0)
        return rows(trains._replace(stages=stages), np.flatnonzero(~(grows | is_moved) & (needed <= last).all(axis=0)))

    def trains(self) -> Trains:
        slots, free = self._free_options()
        trains = Trains(np.arange(self._count), self._sets.scheme, rows(_NO_STAGE, np.zeros((0, self._count), int)))
        for stage in range(int(self._stages.max())):
            self._space.progress("screening")
            low, high = (np.searchsorted(slots, stage * self._count + trains.set + more) for more in (0, 1))
            owners, which = in_ranges(low, high - low)
            owners, options = joined([(owners, rows(free, which)), self._closing_options(stage, trains)])
            trains = rows(trains, owners)
            trains = trains._replace(stages=_with_stage(trains.stages, options))
            if stage and self._space.frees_shafts:
                trains = self._with_shafts_free(trains)
        if self._space.need.self_locking:
            trains = rows(trains, np.flatnonzero(trains.stages.locks.any(axis=0)))
        return trains


def _before(factors: Array) -> Array:
    """For each stage, the product over those before it."""
    return np.asarray(np.cumprod(factors, axis=0) / factors)


def _after(factors: Array) -> Array:
    return _before(factors[::-1])[::-1]


def _with_stage(stages: Options, more: Options) -> Options:
    return joined([stages, rows(more, np.arange(len(more.type))[None])], axis=-2)


def best_trains(space: Space, goal: Goal, sets: Sets, effort: Effort) -> tuple[Measured, bool]:
    """The best few of each set, with `MOST_STAGES` rows; and whether every option of every stage was joined."""
    builder = _Builder(space, goal, sets, effort)
    found = measured(space, builder.trains())
    places = places_in_groups(found.trains.set, rank_of(space, goal, found.figures))
    found = rows(found, np.flatnonzero(places < effort.trains))
    stages, count = found.trains.stages, len(found.trains.set)
    padding = rows(_NO_STAGE, np.zeros((MOST_STAGES - len(stages.type), count), int))
    return found._replace(trains=found.trains._replace(stages=joined([stages, padding], axis=-2))), builder.is_whole
