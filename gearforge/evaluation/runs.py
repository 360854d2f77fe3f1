"""From a log to its steps, each with its efficiency, its temperatures and its friction beside the prediction."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from gearforge.analysis.rating.assessment import Assessment
from gearforge.core.arrays import Array
from gearforge.core.errors import DesignError
from gearforge.design.materials import FRICTION_RANGE
from gearforge.evaluation.cells import DAY
from gearforge.evaluation.settling import Settling, settling_of
from gearforge.evaluation.specimens import Specimen, Specimens
from gearforge.evaluation.steps import SHORTEST, is_ordinary, steps_in
from gearforge.evaluation.tables import Key, Table
from gearforge.formulas.stand import at_gears, power
from gearforge.stand.options import Stand

_IDLE = 0.03  # of the designed torque or speed, under which the gears count as unloaded, or as standing
_LEAST_RISE = 2.0  # K, under which a temperature says nothing of the friction


class Heat(NamedTuple):
    """One column of temperatures in one step."""

    key: Key
    settling: Settling
    predicted: float | None


@dataclass(frozen=True, eq=False)
class Step:
    """A stretch of a run at one load. Its figures are the means of its later half."""

    specimen: Specimen
    place: slice  # in its run
    speed: float
    sensed: float  # the input torque as it was read
    torque: float  # at the first gear
    seal_loss: float  # that is assumed at this speed, in each seal
    ambient: float
    output_speed: float | None
    efficiency: float | None  # of the teeth; None without an output torque, or without load
    efficiency_error: float | None  # the standard error of that mean
    heats: Sequence[Heat]
    is_idle: bool

    @property
    def friction_by_losses(self) -> float | None:
        return None if self.efficiency is None else self.specimen.friction_for(self.efficiency)

    @property
    def friction_by_heat(self) -> float | None:
        """μ = μ_assumed·measured rise/predicted rise, for the temperatures that are known."""
        rises = [
            (heat.settling.temperature - self.ambient, heat.predicted - self.ambient)
            for heat in self.heats
            if heat.settling.is_known and heat.predicted is not None and heat.predicted > self.ambient
        ]
        is_misread = self.efficiency is not None and self.friction_by_losses is None  # and then so may the torque be
        if self.is_idle or is_misread or not rises or max(measured for measured, _ in rises) < _LEAST_RISE:
            return None
        measured, predicted = np.sum(rises, axis=0)
        friction = float(self.specimen.mesh.coefficient * measured / predicted)
        return friction if FRICTION_RANGE[0] <= friction <= FRICTION_RANGE[1] else None


@dataclass(frozen=True, eq=False)
class Run:
    """The readings of one sample in one log."""

    table: Table
    specimen: Specimen
    time: Array  # from its start
    columns: dict[Key, Array]
    steps: Sequence[Step]

    @property
    def share_in_steps(self) -> float:
        """Of its readings at which the gears turn."""
        turning = np.count_nonzero(self.columns["speed", ""] > _IDLE * (self.specimen.service.speed or 0.0))
        return min(sum(step.place.stop - step.place.start for step in self.steps) / max(int(turning), 1), 1.0)


def predicted_temperature(found: Assessment, key: Key, specimen: Specimen, source: str) -> float | None:
    """What a column should read: a camera sees what a flank keeps. Without a gear's name, it is of the hotter one."""
    name, gear = key
    both = [
        found.lasting_on_flank(index) if name == "temperature" else found.loads[index].root_temperature
        for index in (0, 1)
    ]
    if not gear:
        return max((own for own in both if own is not None), default=None)
    if (index := specimen.gear_called(gear)) is None:
        raise DesignError(f"{source}: {specimen.name} has no {gear}; head the column {name}_1 or {name}_2.")
    return both[index]


def _later_half(values: Array) -> Array:
    """Those of its readings that are there, and are no spikes."""
    half = values[len(values) // 2 :]
    half = half[np.isfinite(half)]
    return half[is_ordinary(half, 0.01 * np.abs(np.median(half)))] if len(half) else half


def _mean(values: Array | None) -> float | None:
    return float(half.mean()) if values is not None and len(half := _later_half(values)) else None


def _efficiency(first: Array, second: Array) -> tuple[float | None, float | None]:
    """With its standard error, from the powers at the two gears. Noise would raise the mean of their ratios."""
    taken, given = _mean(first), _mean(second)
    if not taken or given is None:
        return None, None
    misses = _later_half(second - given / taken * first)
    return given / taken, float(misses.std(ddof=1) / np.sqrt(len(misses)) / taken) if len(misses) > 1 else None


def _step(
    specimen: Specimen, place: slice, time: Array, read: dict[Key, Array], stand: Stand, source: str
) -> Step | None:
    """None while the gears stand. A seal's drag is taken as constant, so that its loss follows the speed."""
    designed, sensed, speed = specimen.service, _mean(read["torque", ""]) or 0.0, _mean(read["speed", ""]) or 0.0
    assert designed.speed
    if speed <= _IDLE * designed.speed:
        return None
    seal, braking = (
        stand.seal_loss * speed / designed.speed,
        read.get(("output_torque", ""), np.full(len(time), np.nan)),
    )
    flows = power(read["torque", ""], speed), power(braking, speed / specimen.ratio)
    first, second = at_gears(*flows, stand.bearing_efficiency / 100, seal)
    torque, braked = (_mean(first) or 0.0) / float(power(1.0, speed)), _mean(braking)
    is_idle = min(torque, np.inf if braked is None else braked / specimen.ratio) <= _IDLE * designed.torque
    ambient = _mean(read.get(("ambient", "")))
    ambient = designed.ambient if ambient is None else ambient
    found = None if is_idle else specimen.at(torque, speed, ambient)
    heats = [
        Heat(key, settling, predicted_temperature(found, key, specimen, source) if found else None)
        for key, readings in read.items()
        if key[0].endswith("temperature") and (settling := settling_of(time, readings, ambient))
    ]
    return Step(
        specimen,
        place,
        speed,
        sensed,
        torque,
        seal,
        ambient,
        _mean(read.get(("output_speed", ""))),
        *((None, None) if is_idle else _efficiency(first, second)),
        heats,
        is_idle,
    )


def _elapsed(table: Table, rows: Array) -> Array:
    """A clock that goes back by more than half a day has passed midnight."""
    time = table.get("time")[rows]
    intervals = np.diff(time, prepend=time[0])
    intervals[(intervals < -DAY / 2) & (time.max() < DAY)] += DAY
    if (back := np.flatnonzero(intervals < 0)).size:
        raise DesignError(
            f"{table.source}, row {table.rows[rows][back[0]]}: the time goes back. Put each run in a file or a sheet "
            "of its own, with its readings in order."
        )
    return np.cumsum(intervals)


def runs_in(table: Table, specimens: Specimens, stand: Stand) -> Iterator[Run]:
    """One for each stretch of rows that name the same sample. Torques and speeds count whichever their sign."""
    for key in ("torque", "speed"):
        if (key, "") not in table.numbers:
            raise DesignError(
                f"{table.source}: a log needs a column headed {key}, with that of the input shaft.{table.unread}"
            )
    names, complete = table.said("sample"), np.isfinite(table.get("time") + table.get("torque") + table.get("speed"))
    for row in range(1, len(names)):  # a name may stand in its first row alone
        names[row] = names[row] or names[row - 1]
    if not complete.any():
        raise DesignError(f"{table.source}: no row has a time, a torque and a speed.")
    for name, group in groupby(np.flatnonzero(complete), names.__getitem__):
        rows, specimen = np.array(list(group)), specimens.of(table, name)
        time = _elapsed(table, rows)
        columns = {key: own[rows] for key, own in table.numbers.items()}
        columns |= {key: np.abs(own) for key, own in columns.items() if key[0].endswith(("torque", "speed"))}
        steps = [
            _step(specimen, at, time[at], {key: own[at] for key, own in columns.items()}, stand, table.source)
            for at in steps_in(time, [columns["torque", ""], columns["speed", ""]])
        ]
        if not any(steps):
            raise DesignError(
                f"{table.source}: the torque and the speed are nowhere held for {SHORTEST:g} s and three readings. If "
                "the time is not in seconds, give its unit in the heading, as in time (min)."
            )
        yield Run(table, specimen, time, columns, [step for step in steps if step])
