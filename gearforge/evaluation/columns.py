"""What the heading of a column means in a log, or in a table of lives."""

import re
from functools import cache
from typing import Any, NamedTuple

from gearforge.design.guesses import nearest, offer
from gearforge.design.options import number
from gearforge.design.text import tidy_key
from gearforge.design.units import unit_named
from gearforge.io.table.header import with_unit_in

_TORQUE, _SPEED, _TEMPERATURE = number(-1e6, 1e6, "N·m"), number(-1e6, 1e6, "rpm"), number(-100, 600, "°C")
READERS = {
    "time": number(-1e12, 1e12, "s"),
    "torque": _TORQUE,
    "output_torque": _TORQUE,
    "speed": _SPEED,
    "output_speed": _SPEED,
    "temperature": _TEMPERATURE,
    "root_temperature": _TEMPERATURE,
    "ambient": _TEMPERATURE,
    "life": number(1e-6, 1e7, "h"),
    "cycles": number(1, 1e13),
}
"""The columns of numbers. The others hold words."""

_OTHER_NAMES = {
    "time": "elapsed elapsed_time timestamp time_stamp date_time datetime clock time_of_day zeit uhrzeit",
    "torque": "input_torque torque_in torque_input torque_1 drive_torque tin m1",
    "output_torque": "torque_out torque_output torque_2 brake_torque tout m2",
    "speed": "input_speed speed_in speed_input speed_1 drive_speed rpm n1",
    "output_speed": "speed_out speed_output speed_2 brake_speed n2",
    "temperature": "flank_temperature tooth_temperature surface_temperature gear_temperature flank ir_temperature",
    "root_temperature": "bulk_temperature temperature_root root",
    "ambient": "ambient_temperature room room_temperature air air_temperature temperature_ambient",
    "life": "hours lifetime time_to_failure duration",
    "cycles": "load_cycles cycles_to_failure life_cycles nf",
    "result": "failure failed broke broken outcome status mode failure_mode",
    "runout": "run_out survived",
    "gear": "failed_gear broken_gear",
    "sample": "name sample_name design",
}
_OF_A_GEAR = re.compile(r"(?:(?P<before>pinion|wheel|gear_?[12])_?)?(?P<name>.+?)(?:_?(?P<after>pinion|wheel|[12]))?")


class Column(NamedTuple):
    """A column that is read. `gear` is "1", "2", "pinion" or "wheel" for a temperature that is of one gear."""

    key: str
    gear: str = ""
    unit: str = ""  # as its heading or a row of units states it

    @property
    def title(self) -> str:
        return f"{self.key}_{self.gear}" if self.gear else self.key


def _squeezed(name: str) -> str:
    return re.sub(r"temp(erature?)?", "temperature", name.replace("_", "").replace(".", ""))


@cache
def _keys() -> dict[str, str]:
    return {_squeezed(name): key for key, others in _OTHER_NAMES.items() for name in (key, *others.split())}


def is_unit(text: str, column: Column) -> bool:
    """Whether this is a unit that a column takes."""
    return column.key in READERS and unit_named(text, READERS[column.key].unit) is not None


def _named(name: str, unit: str) -> Column | None:
    if (name, unit.lower()) == ("life", "cycles"):
        return Column("cycles")
    if key := _keys().get(_squeezed(name)):
        return Column(key, "", unit)
    if name == "n":  # which is a speed or a count of cycles
        return Column("speed", "", unit) if is_unit(unit, Column("speed")) else None
    if name in ("t", "t1", "t2", "t_1", "t_2"):  # which the trade has for time, torque and temperature
        meant = [_named(f"{key}{name[1:]}", unit) for key in ("time", "torque", "temperature")]
        return next((own for own in meant if own and is_unit(unit, own)), None)
    found = _OF_A_GEAR.fullmatch(name)
    if found and (of_gear := _keys().get(_squeezed(found["name"]), "")).endswith("temperature"):
        return Column(of_gear, (found["before"] or found["after"] or "").removeprefix("gear").strip("_"), unit)
    return None


def column(heading: Any) -> Column | None:
    """What a heading names, or None.

    >>> column("Torque out [N·cm]"), column("Pinion temp").title, column("T1 / °C").title
    (Column(key='output_torque', gear='', unit='N·cm'), 'temperature_pinion', 'temperature_1')
    """
    return with_unit_in(heading, _named, is_unit)


def hint(heading: Any) -> str:
    """A sentence that offers the columns that a heading may stand for, or nothing."""
    name = _squeezed(tidy_key(re.split(r"[(\[]", str(heading)[:200])[0]))
    if "temperatur" in name:
        return offer(["temperature", "root_temperature", "ambient"])
    return offer(list(dict.fromkeys(_keys()[near] for near in nearest(name, _keys(), 0.75))))
