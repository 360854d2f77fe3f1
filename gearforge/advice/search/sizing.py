"""For each style and width of many stages, the least module that the printer lays and that carries the load."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gearforge.advice.search.space import Space
from gearforge.analysis.rating.screen import Inputs, Prepared, Screen, Screened, backlash_of, has_sound_tips
from gearforge.core.arrays import Array, in_ranges, joined, rows
from gearforge.design.printing import FINEST_MODULE
from gearforge.kinds.stage_types.base import Choices
from gearforge.kinds.stage_types.schemes import TYPES
from gearforge.parts.context import LINES_IN_A_WALL
from gearforge.teeth.batch import Room, Stages

_CHUNK = 8192  # rows that are worked on together, whose arrays then stay in the processor's cache
_GROWTH = 2.5  # about the power of the module by which a margin grows
_LEAST_WALL = 0.5  # modules between a bore and the roots, whatever the printer


class Options(NamedTuple):
    """Stages that are sized and rated."""

    type: Array
    choices: Choices
    module: Array  # its place among the space's
    room: Room
    mass: Array  # g, at a module of 1 mm
    ratio: Array
    efficiency: Array
    locks: Array
    capacity: Array  # N·m at its input, about
    warming: Array
    counts: Array  # (2, n): its fewest teeth and its most


class Drafts(NamedTuple):
    """Stages of one type that can be made, before they have a module."""

    owner: Array  # whatever they were drafted for
    choices: Choices
    stages: Stages


class Duty(NamedTuple):
    """What is asked of each of some drafts."""

    loads: Inputs  # with the lightest torque that it may meet, since that depends on the other stages' losses
    torque_range: Array  # the heaviest torque over that
    bore: Array  # of its input
    module: Array  # its place among the space's, or −1 if it is to be found
    span: Array  # mm: its even part of a distance that several pairs span in a row


def drafted(space: Space, type_number: int, owner: Array, choices: Choices) -> Iterator[Drafts]:
    """Those of the choices that are sound, a few thousand at a time."""
    for start in range(0, len(owner), _CHUNK):
        chunk = np.arange(start, min(start + _CHUNK, len(owner)))
        with np.errstate(all="ignore"):  # teeth that cannot exist have no figures, and are not sound
            stages = TYPES[type_number].stages(rows(choices, chunk), space.friction)
            kept = np.flatnonzero(stages.is_sound & (stages.efficiency > 0))
        space.evaluated += len(chunk) - len(kept)
        if len(kept):
            yield Drafts(owner[chunk[kept]], rows(choices, chunk[kept]), rows(stages, kept))


def _finest(space: Space, type_number: int, stages: Stages, bore: Array) -> Array:
    """The place of the finest module at which the printer lays the teeth, and a wall round each bore."""
    line, modules = space.pair.machine.line_width or 0.0, space.modules[:, None]
    backlash = backlash_of(space.pair, modules) / modules
    fits = modules * stages.meshes[0].module >= FINEST_MODULE * line
    fits &= has_sound_tips(space.pair, stages, modules, backlash)
    if bores := space.need.least_bores:
        wall = np.maximum(LINES_IN_A_WALL * line, _LEAST_WALL * modules)
        for gear, own in zip(stages.gears, TYPES[type_number].bores(bore, bores[1]), strict=False):
            fits &= gear.core * modules >= (own + space.pair.hole_allowance) / 2 + wall
    return np.asarray(len(modules) - fits.sum(axis=0))


def _coarsest(space: Space, stages: Stages) -> Array:
    """The place of the coarsest module at which each stage's largest part might fit the bed and the box."""
    room = min(min(space.bed[:2]) if space.bed else np.inf, max(space.need.max_size or [np.inf]))
    return np.asarray(np.searchsorted(space.modules, room / stages.room.largest_part, side="right") - 1)


class _Rater(NamedTuple):
    space: Space
    screen: Screen
    prepared: Prepared
    loads: Inputs

    def at(self, which: Array, module: Array) -> Screened:
        self.space.evaluated += len(which)
        if not len(which):
            return Screened(np.zeros(0), np.zeros(0))
        with np.errstate(over="ignore", under="ignore"):
            return self.screen.rated(rows(self.prepared, which), self.space.modules[module], rows(self.loads, which))

    def least(self, low: Array, high: Array, wanted: Array) -> tuple[Array, Screened]:
        """Between two places, that of the least module with the wanted margin; the higher one if none has it."""
        modules, found = self.space.modules, Screened(np.zeros(len(low)), np.zeros(len(low)))
        failed, passed, trial, which = low - 1, high + 1, low, np.arange(len(low))
        while len(which):
            rated = self.at(which, trial)
            passes = rated.margin >= wanted[which]
            passed[which[passes]], failed[which[~passes]] = trial[passes], trial[~passes]
            is_kept = passes | (trial == high[which])
            found.margin[which[is_kept]], found.temperature[which[is_kept]] = rows(rated, np.flatnonzero(is_kept))
            guess = modules[trial] * (wanted[which] / rated.margin.clip(1e-3, 1e6)) ** (1 / _GROWTH)
            is_open = passed[which] - failed[which] > 1
            which = which[is_open]
            trial = np.searchsorted(modules, guess[is_open]).clip(failed[which] + 1, passed[which] - 1)
        return np.minimum(passed, high), found


def _spanning(space: Space, stages: Stages, duty: Duty, least: Array, high: Array) -> tuple[Array, Array]:
    """Which drafts need a larger module than the least to span their part of a distance, and its place."""
    module = np.searchsorted(space.modules, duty.span / np.maximum(stages.room.distance, 1.0)).clip(max=high)
    which = np.flatnonzero(module > least)
    return which, module[which]


def _rated(
    rater: _Rater, duty: Duty, low: Array, high: Array, largest: Array
) -> Iterator[tuple[Array, Array, Screened]]:
    """Which drafts get which module: the least, any that a heavier torque needs, and all up to the `largest`."""
    wanted, which = np.full(len(low), rater.space.demand), np.arange(len(low))
    least, rated = rater.least(low, high, wanted)
    yield which, least, rated
    module = least
    while (lacks := (rated.margin < (wanted * duty.torque_range)[which]) & (module < high[which])).any():
        which, module = which[lacks], module[lacks] + 1
        yield which, module, (rated := rater.at(which, module))
    larger = in_ranges(least + 1, np.maximum(np.minimum(largest, high) - least, 0))
    which, module = joined([larger, _spanning(rater.space, rater.prepared.stages, duty, least, high)])
    yield which, module, rater.at(which, module)


def sized(
    space: Space, type_number: int, drafts: Drafts, duty: Duty, in_crossed_train: bool, wants_large: bool
) -> tuple[Array, Options]:
    """The options that the drafts give, each with its draft's owner. Where no module will do, the largest stands."""
    own, low = TYPES[type_number], np.maximum(_finest(space, type_number, drafts.stages, duty.bore), duty.module)
    high = np.where(duty.module < 0, len(space.modules) - 1, duty.module)
    kept = np.flatnonzero(low <= high)
    space.evaluated += len(low) - len(kept)
    (owner, choices, stages), duty, low, high = rows((drafts, duty, low, high), kept)
    if space.need.load and len(kept):
        screen = space.screen(in_crossed_train)
        rater = _Rater(space, screen, screen.prepared(stages), duty.loads)
        largest = np.where(wants_large & (choices.width == max(own.widths)), _coarsest(space, stages), 0)
        which, module, (margin, temperature) = joined(list(_rated(rater, duty, low, high, largest)))
        capacity, warming = margin * duty.loads.torque[which], temperature - screen.ambient
    else:
        plain = in_ranges(low, high - low + 1 if wants_large else np.ones(len(low), int))
        which, module = joined([plain, _spanning(space, stages, duty, low, high)])
        capacity, warming = np.full(len(which), np.inf), np.zeros(len(which))
        space.evaluated += len(which)
    choices, counts = rows(choices, which), own.counts(choices.teeth)[:, which]
    return owner[which], Options(
        np.full(len(which), type_number),
        choices,
        module,
        rows(stages.room, which),
        (space.densities @ stages.volumes)[which],
        own.ratios(choices.teeth),
        stages.efficiency[which],
        stages.locks[which],
        capacity,
        warming,
        np.array([counts.min(axis=0), counts.max(axis=0)]),
    )
