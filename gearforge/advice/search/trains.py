"""From sets of teeth to whole trains: the best options of their stages are joined, with every shaft left free."""

import numpy as np

from gearforge.advice.search.goals import Goal
from gearforge.advice.search.measures import IS_OFFSET, Measured, Trains, measured, rank_of, shaft_room
from gearforge.advice.search.options import Effort, Sifter, no_stages
from gearforge.advice.search.sizing import Options
from gearforge.advice.search.slots import Slots
from gearforge.advice.search.space import Sets, Space
from gearforge.core.arrays import Array, in_ranges, joined, places_in_groups, rows
from gearforge.kinds.stage_types.need import MOST_STAGES

_ENLARGEMENTS = 6  # rounds in which stages grow to clear each other's shafts, before the train is given up


def _clearing_modules(space: Space, trains: Trains) -> Array:
    """The places of the least modules at which each stage's shafts pass its neighbours, as those are now."""
    stages, room = trains.stages, trains.stages.room
    module, wanted = space.modules[stages.module], np.zeros(stages.module.shape)
    is_beside = IS_OFFSET[stages.type] & ~space.doubles_back[trains.scheme]
    rod, distance = shaft_room(space, module), np.where(is_beside, room.distance, np.inf)
    wanted[1:] = ((room.front * module)[:-1] + rod[1:]) / distance[1:]
    for_next = np.where(stages.type[1:] >= 0, ((room.back * module)[1:] + rod[:-1]) / distance[:-1], 0.0)
    wanted[:-1] = np.maximum(wanted[:-1], for_next)
    return np.asarray(np.maximum(stages.module, np.searchsorted(space.modules, wanted)))


def _with_shafts_free(space: Space, trains: Trains) -> Trains:
    """Stages get larger modules where a shaft would meet a neighbour. A train that is made to a distance cannot."""
    before, last = trains.stages.module, len(space.modules) - 1
    for _ in range(_ENLARGEMENTS):
        needed = _clearing_modules(space, trains)
        if not (grows := (needed.clip(max=last) > trains.stages.module).any(axis=0)).any():
            break
        trains = trains._replace(stages=trains.stages._replace(module=needed.clip(max=last)))
    is_moved = (trains.stages.choices.distance > 0).any(axis=0) & (trains.stages.module != before).any(axis=0)
    return rows(trains, np.flatnonzero(~(grows | is_moved) & (needed <= last).all(axis=0)))


def _distances_left(space: Space, trains: Trains) -> Array:
    """What each train's next stage must span in mm, if it is bound to a distance."""
    whole = space.need.centre_distance or 0.0
    earlier = trains.stages.room.distance * space.modules[trains.stages.module]
    return np.where(space.doubles_back[trains.scheme], whole or earlier[:1].sum(axis=0), whole - earlier.sum(axis=0))


def _followed_by(trains: Trains, stages: Options) -> Trains:
    return trains._replace(stages=joined([trains.stages, stages], axis=-2))


def _all_trains(space: Space, sets: Sets, sifter: Sifter) -> Trains:
    count, (slots, free) = len(sets.scheme), sifter.free()
    trains = Trains(np.arange(count), sets.scheme, no_stages(0, count))
    for stage in range(int((space.types[:, sets.scheme] >= 0).sum(axis=0).max())):
        space.progress("screening")
        own = stage * count + trains.set
        low, high = np.searchsorted(slots, [own, own + 1])
        owners, which = in_ranges(low, high - low)
        owners, options = joined([(owners, rows(free, which)), sifter.bound(own, _distances_left(space, trains))])
        trains = _followed_by(rows(trains, owners), rows(options, np.arange(len(owners))[None]))
        if stage and space.frees_shafts:
            trains = _with_shafts_free(space, trains)
    return rows(trains, np.flatnonzero(trains.stages.locks.any(axis=0))) if space.need.self_locking else trains


def best_trains(space: Space, goal: Goal, sets: Sets, effort: Effort) -> tuple[Measured, bool]:
    """The best few of each set, with `MOST_STAGES` rows; and whether every option of every stage was joined."""
    sifter = Sifter(space, goal, Slots.of(space, sets), effort)
    found = measured(space, _all_trains(space, sets, sifter))
    places = places_in_groups(found.trains.set, rank_of(space, goal, found.figures))
    found = rows(found, np.flatnonzero(places < effort.trains))
    length, count = found.trains.stages.type.shape
    return found._replace(trains=_followed_by(found.trains, no_stages(MOST_STAGES - length, count))), sifter.is_whole
