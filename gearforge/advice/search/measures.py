"""The size, the mass and the margin of screened trains, as `gearset.placing` will lay them out."""

from typing import NamedTuple

import numpy as np

from gearforge.advice.search.goals import Figures, Goal, excess
from gearforge.advice.search.sizing import Options
from gearforge.advice.search.space import Space
from gearforge.core.arrays import Array
from gearforge.core.tolerances import running_clearance
from gearforge.gearset.placing import THINNEST_SHAFT, carrier_room
from gearforge.kinds.stage_types.schemes import TYPES

_BESIDE_SHAFT = 0.25  # mm, a little over the gap that `gearset.obstacles` asks for
_BEYOND = 100.0  # added to the badness of a train that misses a limit
_FOLDED_AREA = 0.95  # over that in line, as is usual for three and four pairs. It only decides which are planned
# By the number of a type. The last is for −1, beyond a train's last stage.
_HAS_CARRIER = np.array([*(own.has_carrier for own in TYPES), False])
IS_OFFSET = np.array([*(own.is_offset for own in TYPES), False])


class Trains(NamedTuple):
    """Whole trains. Each array of `stages` has a row for each stage, and the type is −1 beyond a train's last."""

    set: Array
    scheme: Array
    stages: Options


class Measured(NamedTuple):
    trains: Trains
    figures: Figures
    is_folded: Array


def shaft_room(space: Space, module: Array) -> Array:
    """The radius in mm that is kept free round a shaft."""
    if space.need.bore:
        return np.full(module.shape, max(space.need.bore) / 2 + _BESIDE_SHAFT)
    return THINNEST_SHAFT * module


def _height(space: Space, stages: Options, module: Array) -> Array:
    gaps = np.array([running_clearance(own) for own in space.modules])
    plates = 2 * gaps + [carrier_room(own) for own in space.modules]
    between = np.where(_HAS_CARRIER[stages.type[:-1]], plates[stages.module[1:]], gaps[stages.module[1:]])
    room = stages.room
    clears = (room.back * module)[1:] < ((room.distance - room.back) * module)[:-1]
    between = (between - clears * (room.recess * module)[:-1]) * (stages.type[1:] >= 0)
    return np.asarray((room.height * module).sum(axis=0) + between.sum(axis=0))


def _torques(space: Space, stages: Options) -> Array:
    """At each stage's input."""
    gains = np.cumprod(stages.ratio * stages.efficiency, axis=0)
    first = space.need.torque or (space.need.output_torque or 1.0) / gains[-1]
    return np.asarray(first * gains / (stages.ratio * stages.efficiency))


def _tightness(space: Space, sides: Array, largest_part: Array) -> Array:
    found = excess(sides, space.need.max_size) if space.need.max_size else np.zeros(len(largest_part))
    return np.maximum(found, largest_part * space.pair.enlargement / min(space.bed[:2])) if space.bed else found


def _folded(sides: Array, spans: Array) -> Array:
    """A folded train's box is about square, and no shorter than the two wheels that stand furthest apart."""
    area = _FOLDED_AREA * sides[0] * sides[1]
    length = np.maximum(np.sqrt(area), spans)
    return np.array([length, np.maximum(area / length, sides[1]), sides[2]])


def measured(space: Space, trains: Trains) -> Measured:
    """A train lies in line, unless only folding would bring it into the need's box."""
    stages, room = trains.stages, trains.stages.room
    is_there, module = stages.type >= 0, space.modules[stages.module]
    doubles_back = space.doubles_back[trains.scheme]
    steps = room.distance * module
    steps[1::2] *= np.where(doubles_back, -1, 1)
    outputs, behind, beyond = np.cumsum(steps, axis=0), room.back * module, room.front * module
    inputs = outputs - steps
    length = np.maximum(inputs + behind * (steps < 0), outputs + beyond).max(axis=0)
    length -= np.minimum(inputs - behind, outputs - beyond).min(axis=0)
    sides = np.array([length, 2 * (room.breadth * module).max(axis=0), _height(space, stages, module)])
    largest, count = (room.largest_part * module).max(axis=0), is_there.sum(axis=0)
    tightness = _tightness(space, sides, largest)
    is_folded = (tightness > 1) & (count > 2) & (IS_OFFSET[stages.type] == is_there).all(axis=0)
    is_folded &= not space.need.centre_distance
    if is_folded.any():
        folded = _folded(sides, (beyond[:-1] + steps[1:] + beyond[1:]).max(axis=0))
        is_folded &= (tighter := _tightness(space, folded, largest)) < tightness
        sides, tightness = np.where(is_folded, folded, sides), np.where(is_folded, tighter, tightness)
    figures = Figures(
        error=space.error(stages.ratio.prod(axis=0)),
        stages=count,
        sides=sides,
        largest_part=largest,
        mass=(stages.mass * module**3).sum(axis=0),
        efficiency=stages.efficiency.prod(axis=0),
        warming=stages.warming.max(axis=0),
        margin=(stages.capacity / _torques(space, stages)).min(axis=0),
        tightness=tightness,
        distance=outputs[-1],
        teeth=np.array([np.where(is_there, stages.counts[0], np.inf).min(axis=0), stages.counts[1].max(axis=0)]),
        modules=np.array([np.where(is_there, module, np.inf).min(axis=0), (module * is_there).max(axis=0)]),
    )
    return Measured(trains, figures, is_folded)


def shortfall(space: Space, figures: Figures) -> Array:
    """About the factor by which trains miss their limits, in length. They keep them up to 1."""
    return np.asarray(np.maximum(figures.tightness, np.cbrt(space.demand / np.maximum(figures.margin, 1e-30))))


def rank_of(space: Space, goal: Goal, figures: Figures) -> Array:
    """The lower the better. Trains that miss a limit come last, in the order of how far."""
    missing = shortfall(space, figures)
    return np.where(missing > 1, _BEYOND + np.log(np.maximum(missing, 1.0)), goal.of(figures))
