"""The tables of a cost file. Times are in minutes, and money is in the file's one currency."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, ClassVar

from gearforge.core.errors import DesignError
from gearforge.design.guesses import option_hint
from gearforge.design.materials import Material, read_materials
from gearforge.design.model import Model
from gearforge.design.options import Option, Reader, choice, number, shown, text, whole
from gearforge.design.per_gear import each
from gearforge.design.units import measure, unit_named

PerGear = float | tuple[float | None, ...] | None
"""One number for every gear, or one for each."""

QUANTITY = whole(1, 10**6)
_MOST_BARS = 200
_TERM = re.compile(r"(\d{1,9}(?:[.,]\d{1,9})?)\s*+([a-z]++)(?:,?\s++(?:and\s++)?)?")
_CLOCK = re.compile(r"\s*\d{1,2}(:[0-5]\d){1,2}\s*")


def _unambiguous(reader: Reader) -> Reader:
    """Prices and minutes run into thousands, so that "1,200" may be either of two numbers."""

    def read(value: Any) -> Any:
        for item in value if isinstance(value, list | tuple) else [value]:
            if isinstance(item, str) and (found := re.search(r"(?<![\d.])([1-9]\d{0,2}),(\d{3})(?![\d.])", item)):
                units, rest = found.groups()
                raise ValueError(f"{shown(item)} may be read in two ways; write {units}{rest} or {units}.{rest}")
        return reader.read(value)

    return replace(reader, read=read)


def _summed(typed: str) -> float | None:
    """The minutes of a time as slicers print it, with its units from the largest down; None for any other text.

    >>> _summed("1h 20m 30s"), _summed("45m"), _summed("20m 1h"), _summed("1h 20")
    (80.5, 45.0, None, None)
    """
    typed = typed.strip().lower()
    terms = [(amount, "min" if unit in ("m", "mins") else unit) for amount, unit in _TERM.findall(typed)]
    sizes = [unit.size for _, spelling in terms if (unit := unit_named(spelling, "min"))]
    if not terms or _TERM.sub("", typed) or len(sizes) < len(terms) or sizes != sorted(set(sizes), reverse=True):
        return None
    return sum(measure(amount + unit, "min") for amount, unit in terms)


def _check_units(typed: str) -> None:
    """Refuses a time that leaves a unit to be guessed, as "1:20" and "1h 20" do."""
    if _CLOCK.fullmatch(typed):
        raise ValueError(f"{shown(typed)} may be a clock's time; {_with_units(typed)}")
    if typed.strip()[-1:].isdigit() and _summed(typed.strip().rstrip("0123456789")) is not None:
        raise ValueError(f'{shown(typed)} has no unit on its last number; give each one its own, as in "1h 20m"')


def _duration(reader: Reader) -> Reader:
    """Minutes, which may also be given as in "1h 20m". A bare "m" is no metre here."""

    def read(value: Any) -> Any:
        if not isinstance(value, str):
            return reader.read(value)
        _check_units(value)
        minutes = _summed(value)
        return reader.read(value if minutes is None else f"{minutes:.12g} min")

    return replace(reader, read=read)


def _with_units(clock: str) -> str:
    """
    >>> _with_units("0:45")
    'write "0h 45m" or "0m 45s"'
    """
    parts = [int(part) for part in clock.split(":")]
    readings = (zip(parts, units, strict=True) for units in ("hm", "ms", "hms") if len(units) == len(parts))
    return "write " + " or ".join('"' + " ".join(f"{part}{unit}" for part, unit in own) + '"' for own in readings)


def _not_a_clock(reader: Reader) -> Reader:
    """A time of "1:52" would otherwise be taken for the minutes of two gears."""

    def read(value: Any) -> Any:
        if isinstance(value, str) and _CLOCK.fullmatch(value):
            apart = [int(part) for part in value.split(":")]
            raise ValueError(
                f"{shown(value)} may be a clock's time; {_with_units(value)}, or {apart} for several gears"
            )
        for item in value if isinstance(value, list | tuple) else [value]:
            if isinstance(item, str):
                _check_units(item)
        return reader.read(value)

    return replace(reader, read=read)


def _each(reader: Reader) -> Reader:
    """A value for all gears or for each, where "none" leaves one out."""
    return _unambiguous(_not_a_clock(each(reader)) if reader.unit == "min" else each(reader))


def _without_gaps(reader: Reader) -> Reader:
    def read(value: Any) -> Any:
        found = reader.read(value)
        if found is None or (isinstance(found, tuple) and None in found):
            raise ValueError(f"{shown(value)} leaves a gear out; give one value for all, or one for each")
        return found

    return replace(reader, read=read)


def _every(reader: Reader) -> Reader:
    """A value that no gear can do without."""
    return _without_gaps(_each(reader))


def _read_bars(value: Any) -> tuple[float, ...]:
    if not isinstance(value, list | tuple) or not 1 <= len(value) <= _MOST_BARS:
        raise ValueError(f"{shown(value)} will not do; give a list of diameters, such as [20, 40, 60]")
    return tuple(sorted(map(_LENGTH.read, value)))


def _key(reader: Reader, meaning: str) -> Option:
    return Option("Cost", reader, meaning)


_MONEY, _MINUTES = _unambiguous(number(0, 1e9)), _unambiguous(_duration(number(0, 1e6, "min")))
_LENGTH = number(0.1, 1e5, "mm")


def not_a_key(key: str, known: tuple[str, ...]) -> str:
    """What to say of a key that a table does not take."""
    hint = option_hint(key, dict.fromkeys(known, ())) or " Remove it, or move it into its own table."
    return f"{shown(key)} is not a key here.{hint} The keys are {', '.join(known)}."


def for_each(key: str, value: Any, count: int) -> tuple[Any, ...]:
    """Each gear's value of a key; None for a gear that it leaves out."""
    if not isinstance(value, tuple):
        return (value,) * count
    if len(value) != count:
        gears = "is one gear" if count == 1 else f"are {count} different gears"
        raise DesignError(f"{key} has {len(value)} values, and there {gears}; give one for all, or one for each.")
    return value


class Table(Model):
    """One table of a cost file. It may lack keys that a shop's file gives."""

    on_command_line = False
    lists: ClassVar[tuple[str, ...]] = ()  # the keys of the tables inside it
    displaces: ClassVar[Mapping[tuple[str, ...], tuple[str, ...]]] = {}  # keys that together leave others no use

    @classmethod
    def _unknown(cls, key: str) -> str:
        return not_a_key(key, (*cls.options(), *cls.lists))

    @classmethod
    def displaced(cls, keys: Mapping[str, Any]) -> dict[str, str]:
        """The keys for which these leave no use, each with the one that displaces it."""
        return {idle: own[-1] for own, idles in cls.displaces.items() if keys.keys() >= set(own) for idle in idles}

    def _check(self) -> None:
        given = {name: value for name, value in self if name in self.model_fields_set}
        for idle, rival in self.displaced(given).items():
            if idle in given:
                raise DesignError(f"{idle} has no effect beside {rival}; keep one of them.")

    @property
    def gear_count(self) -> int:
        """For how many gears it has values."""
        lists = [value for name, value in self if self.options()[name].reader.per_gear and isinstance(value, tuple)]
        return max(map(len, lists), default=1)


class Discount(Table):
    """What a batch costs from some quantity on."""

    quantity: Annotated[int, _key(QUANTITY, "It is the number of sets from which the discount holds.")]
    percent: Annotated[float | None, _key(number(0, 100, "%"), "Off the whole price.")] = None
    price: Annotated[PerGear, _key(_every(_MONEY), "Of each gear, with everything in it.")] = None

    def _check(self) -> None:
        if (self.percent is None) == (self.price is None):
            raise DesignError("A discount needs either percent, or the price of each gear; give one of them.")


class Printed(Table):
    """How long the gears take to print, and what that costs."""

    lists = ("discount",)
    displaces: ClassVar = {
        ("price",): ("hourly_rate", "filament_price", "filament_mass"),
        ("time",): ("slicer_config",),
    }

    setup_time: Annotated[float, _key(_MINUTES, "Once for the batch.")] = 0.0
    time: Annotated[PerGear, _key(_every(_MINUTES), "Of each gear. Without it the design is sliced.")] = None
    slicer_config: Annotated[Path | None, _key(Reader(Path, "FILE"), "PrusaSlicer's exported settings.")] = None
    price: Annotated[PerGear, _key(_every(_MONEY), "Of each gear, as quoted, with everything in it.")] = None
    hourly_rate: Annotated[float | None, _key(_MONEY, "Of the printer.")] = None
    filament_price: Annotated[float | None, _key(_MONEY, "For a kg.")] = None
    filament_mass: Annotated[PerGear, _key(_every(number(0, 1e6, "g")), "Of each gear.")] = None


class Cut(Table):
    """The stock that the gears are cut from, and the shop's usual rate."""

    lists = ("operation", "discount")
    displaces: ClassVar = {
        ("blank_price",): ("material_price", "density", "material"),
        ("density",): ("material",),
        ("material",): ("density",),
        ("blank_diameter",): ("bars",),
        ("blank_diameter", "blank_length"): ("allowance",),
    }

    hourly_rate: Annotated[float | None, _key(_MONEY, "Of each operation that has none of its own.")] = None
    blank_price: Annotated[PerGear, _key(_every(_MONEY), "Of each gear's blank.")] = None
    material_price: Annotated[PerGear, _key(_every(_MONEY), "For a kg.")] = None
    material: Annotated[
        Material | tuple[Material, ...] | None,
        _key(_without_gaps(Reader(read_materials, "NAME[:NAME]", per_gear=True)), "Without it, the design's."),
    ] = None
    density: Annotated[PerGear, _key(_every(number(0.05, 25, "g/cm³")), "Of the stock.")] = None
    blank_diameter: Annotated[PerGear, _key(_every(_LENGTH), "Without it, the gear's with its allowance.")] = None
    blank_length: Annotated[PerGear, _key(_every(_LENGTH), "Without it, the gear's with its allowance.")] = None
    allowance: Annotated[float, _key(number(0, 100, "mm"), "Left on every face of a blank.")] = 2.0
    bars: Annotated[tuple[float, ...] | None, _key(Reader(_read_bars, "[MM, …]"), "The diameters in stock.")] = None


class Operation(Table):
    """One step in cutting a gear. Its times add up."""

    name: Annotated[str, _key(text(), 'Give one such as name = "turn".')]
    hourly_rate: Annotated[float | None, _key(_MONEY, "For its set-up and its run.")] = None
    setup_time: Annotated[PerGear, _key(_each(_MINUTES), "Once for each different gear.")] = None
    time: Annotated[PerGear, _key(_each(_MINUTES), "For each gear; none leaves a gear out of the operation.")] = None
    time_per_tooth: Annotated[PerGear, _key(_each(_MINUTES), "For each tooth.")] = None
    time_per_diameter: Annotated[PerGear, _key(_each(_MINUTES), "For each mm across the blank.")] = None
    removal_rate: Annotated[PerGear, _key(_each(number(1e-3, 1e5, "cm³/min")), "From the blank to the gear.")] = None
    needs: Annotated[str | None, _key(choice("bore", "keyway", "hub"), "It is only for gears with this.")] = None
