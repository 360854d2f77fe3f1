"""The few best ways to make each stage of many sets of teeth."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gearforge.advice.search.goals import Goal
from gearforge.advice.search.measures import Trains, measured, rank_of
from gearforge.advice.search.sizing import Drafts, Duty, Options, drafted, sized
from gearforge.advice.search.slots import SlotLoads, Slots
from gearforge.advice.search.space import Space
from gearforge.analysis.rating.screen import Inputs
from gearforge.core.arrays import Array, in_ranges, joined, places_in_groups, rows
from gearforge.kinds.stage_types.base import COUNTS, Choices
from gearforge.kinds.stage_types.schemes import TYPES
from gearforge.teeth.batch import Room

_SHARING = 0.5, 0.9  # powers of the number of stages, by which one stage is taken to have less of the box than all
_THEN_SIZE = 1e-3  # the weight of the bulk, where it only parts near equals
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


def no_stages(*shape: int) -> Options:
    """Options that stand for no stage, and change nothing in a train."""
    return rows(_NO_STAGE, np.zeros(shape, int))


class Effort(NamedTuple):
    """How closely sets are looked at."""

    is_rough: bool  # only the basic styles are tried
    options: Sequence[int]  # that are kept for each stage, in a train of one stage, of two, and so on
    trains: int  # that are kept for each set


class Sifter:
    """Drafts, sizes and sifts the options of some slots."""

    def __init__(self, space: Space, goal: Goal, slots: Slots, effort: Effort) -> None:
        self._space, self._goal, self._slots, self._effort = space, goal, slots, effort
        # before a stage that is made to a distance, a larger module than the least might have been better
        has_free_module = len(space.modules) > 1 and (slots.is_bound & ~slots.is_first).any()
        self.is_whole = not has_free_module  # no option has been left out
        self._drafts = list(self._free_drafts())
        self._loads = SlotLoads.of(space, slots, [own for _, _, own in self._drafts])

    def _choices(self, type_number: int, slots: Array) -> tuple[Array, Choices]:
        """Every style and width for each of these slots, with its place among them."""
        own, styles = TYPES[type_number], self._space.styles[type_number]
        basic = [number for number in styles if own.styles[number].is_basic]
        widths = own.widths if self._space.need.load else (0.0,)
        if self._effort.is_rough and basic and basic != styles and len(slots):
            styles, self.is_whole = basic, False
        grid = np.meshgrid(np.arange(len(slots)), np.array(styles, int), widths, indexing="ij")
        place, style, width = (values.ravel() for values in grid)
        choices = Choices(self._slots.teeth[:, slots[place]], style, width, np.zeros(len(place)))
        return rows((place, choices), np.flatnonzero(own.is_distinct(choices)))

    def _free_drafts(self) -> Iterator[tuple[int, bool, Drafts]]:
        """The drafts of each type at its own distance, in trains with a stage on crossed axes and in others."""
        for number in range(len(TYPES)):
            for is_crossed in (False, True):
                slots = np.flatnonzero((self._slots.type == number) & (self._slots.in_crossed_train == is_crossed))
                place, choices = self._choices(number, slots)
                yield from ((number, is_crossed, own) for own in drafted(self._space, number, slots[place], choices))

    def _torques(self, slots: Array, efficiency: Array) -> Array:
        return np.asarray(self._loads.torque[slots] / (efficiency if self._space.need.output_torque else 1.0))

    def _duty(self, slots: Array, drafts: Drafts, module: Array) -> Duty:
        own, loads = rows((self._slots, self._loads), slots)
        inputs = Inputs(self._torques(slots, drafts.stages.efficiency), loads.speed, 1 / own.stages)
        bore = np.where(own.is_first, *(self._space.need.least_bores or (0.0, 0.0)))
        return Duty(inputs, loads.torque_range, bore, module, own.span)

    def _merits(self, slots: Array, options: Options) -> list[Array]:
        """Several orders of the options, each the lower the better.

        They put first the best that is safe whatever the other stages lose, the best of all, and the smallest.
        """
        space, own = self._space, rows(self._slots, slots)
        alone = measured(space, Trains(slots, own.scheme, rows(options, np.arange(len(slots))[None]))).figures
        margin = options.capacity / np.maximum(self._torques(slots, options.efficiency), 1e-30)
        lightly, heavily = (alone._replace(margin=margin / more) for more in (1.0, self._loads.torque_range[slots]))
        safe_bulk = np.where(heavily.margin < space.demand, np.inf, _THEN_SIZE * alone.bulk)
        merits = [*(rank_of(space, self._goal, figures) for figures in (heavily, lightly)), alone.tightness + safe_bulk]
        if space.need.max_size:
            shares = [heavily._replace(tightness=alone.tightness * own.stages**power) for power in _SHARING]
            merits = [*(rank_of(space, self._goal, figures) for figures in shares), *merits[::-1]]
        if space.need.centre_distance:
            merits.insert(1, np.abs(options.room.distance * space.modules[options.module] - own.span) + safe_bulk)
        return merits

    def _best(self, owners: Array, slots: Array, options: Options) -> tuple[Array, Options]:
        """As many for each owner as the effort allows, by each of the merits in turn. Any that lock come first."""
        is_spare, merits = self._space.need.self_locking & ~options.locks, self._merits(slots, options)
        turns = [len(merits) * places_in_groups(owners, is_spare, merit) + turn for turn, merit in enumerate(merits)]
        most = np.array(self._effort.options)[self._slots.stages[slots] - 1]
        kept = places_in_groups(owners, np.min(turns, axis=0)) < most
        self.is_whole &= bool(kept.all())
        return rows((owners, options), np.flatnonzero(kept))

    def free(self) -> tuple[Array, Options]:
        """The options of every slot that is not bound to a distance, with their slots in rising order."""
        found = [(np.zeros(0, int), no_stages(0))]
        for number, is_crossed, drafts in self._drafts:
            self._space.progress("screening")
            own = rows(drafts, np.flatnonzero(~self._slots.is_bound[drafts.owner]))
            duty = self._duty(own.owner, own, np.full(len(own.owner), -1))
            found.append(sized(self._space, number, own, duty, is_crossed, self._goal.wants_large))
        (slots, options), beyond = joined(found), np.flatnonzero(self._slots.type < 0)
        slots, options = joined([self._best(slots, slots, options), (beyond, no_stages(len(beyond)))])
        return rows((slots, options), np.argsort(slots, kind="stable"))

    def bound(self, slots: Array, distances: Array) -> tuple[Array, Options]:
        """The options of any of these slots that are bound, at these distances in mm, with their places among them."""
        space, found = self._space, [(np.zeros(0, int), no_stages(0))]
        for number, own in enumerate(TYPES):
            among = np.flatnonzero(self._slots.is_bound[slots] & (self._slots.type[slots] == number) & (distances > 0))
            place, choices = self._choices(number, slots[among])
            low, high = np.searchsorted(space.modules, distances[among[place]] / own.distances(choices)[::-1])
            row, module = in_ranges(low, high - low)
            owner = among[place[row]]
            choices = rows(choices, row)._replace(distance=distances[owner] / space.modules[module])
            for drafts in drafted(space, number, np.arange(len(owner)), choices):
                duty = self._duty(slots[owner[drafts.owner]], drafts, module[drafts.owner])
                which, options = sized(space, number, drafts, duty, own.is_crossed, wants_large=False)
                found.append((owner[which], options))
        owners, options = joined(found)
        return self._best(owners, slots[owners], options)
