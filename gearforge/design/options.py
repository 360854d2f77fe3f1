"""How an option is declared: once, with its help, its limits and the way that typed text becomes its value."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from numbers import Real
from typing import Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from gearforge.errors import Change, DesignError

Numbers = float | Sequence[float | None] | str | None
"""One number for every gear, a number for each, or the same as text: "14:10"."""
Words = str | Sequence[str | None] | None
"""One word for every gear, or a word for each."""

LONGEST_NAME = 100

_DECIMAL = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)


@dataclass(frozen=True)
class Reader:
    """Turns what a user gave into a value, or raises ValueError with what would have been right."""

    read: Callable[[Any], Any]
    metavar: str
    unit: str = ""
    per_gear: bool = False
    limits: str = ""

    @property
    def takes(self) -> str:
        """Its values, in words."""
        return self.limits or self.metavar.replace("|", ", ")


@dataclass(frozen=True)
class Option:
    """Annotation of a model's field. The command line and the reference page are made from these."""

    group: str
    reader: Reader
    help: str
    default: str = ""  # in words, where the default depends on the rest of the design
    flags: tuple[str, ...] = ()  # spellings besides --the-field-name

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.reader.read)


def flag(name: str) -> str:
    """The command line's spelling of an option.

    >>> flag("pressure_angle")
    '--pressure-angle'
    """
    return "--" + name.replace("_", "-")


def british(name: str) -> str:
    """An option's own name, also from its American spelling."""
    return re.sub("^center_", "centre_", name)


def spell(value: Any) -> str:
    """A value as it is typed on the command line.

    >>> spell((0.25, None))
    '0.25:none'
    """
    if isinstance(value, tuple | list):
        return ":".join(map(spell, value))
    if isinstance(value, float):
        return f"{value:.10g}"
    return "none" if value is None else str(value)


def as_typed(change: Change) -> str:
    """The options that a change sets, as on the command line.

    >>> as_typed({"shift": (0.25, None), "bore": None, "module": 2.0})
    '--shift 0.25:none --module 2'
    """
    return " ".join(f"{flag(name)} {spell(value)}" for name, value in change.items() if value is not None)


def listed(words: Iterable[str]) -> str:
    """Words as a list in a sentence, each once.

    >>> listed(["wear", "heat", "wear", "noise"])
    'wear, heat and noise'
    """
    *others, last = dict.fromkeys(words)
    return f"{', '.join(others)} and {last}" if others else last


def compact(values: Sequence[Any]) -> Any:
    """Each gear's value of an option as a design holds it: one value if all are the same."""
    return values[0] if len(set(values)) == 1 else tuple(values)


def read_as(name: str, read: Callable[[Any], Any], value: Any) -> Any:
    """A value that no model reads. Raises DesignError under this name."""
    try:
        return read(value)
    except ValueError as error:
        raise DesignError(f"{name}: {error}".rstrip(".") + ".") from None


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or nothing."""
    nearest = get_close_matches(word, list(known), n=1)
    return f" Did you mean {nearest[0]}?" if nearest else ""


def shown(value: Any) -> str:
    """A user's value, quoted and cut short for a message."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def _as_float(value: Any) -> float:
    if isinstance(value, str):
        text = value.strip().replace(",", ".").replace("−", "-")
        return float(text) if _DECIMAL.fullmatch(text) else math.nan
    if isinstance(value, bool) or not isinstance(value, Real):
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return math.inf


def number(low: float, high: float, unit: str = "") -> Reader:
    """A finite number within limits. A decimal comma is read as a point."""

    def read(value: Any) -> float:
        result = _as_float(value)
        if not low <= result <= high:
            problem = "is not a number" if math.isnan(result) else "is out of range"
            raise ValueError(f"{shown(value)} {problem}; give one from {low:g} to {high:g} {unit}".rstrip())
        return result + 0.0  # turns -0.0 into 0.0

    return Reader(read, (unit or "number").upper(), unit, limits=f"{low:.7g} to {high:.7g} {unit}".rstrip())


def whole(low: int, high: int) -> Reader:
    """A whole number within limits."""

    def read(value: Any) -> int:
        result = _as_float(value)
        if not (low <= result <= high and result.is_integer()):
            hint = ", with a colon between two gears" if isinstance(value, str) and "," in value else ""
            raise ValueError(f"{shown(value)} will not do; give a whole number from {low} to {high}{hint}")
        return int(result)

    return Reader(read, "N", limits=f"{low} to {high}")


def choice(*names: str) -> Reader:
    """One of a few names, in any letter case."""
    by_key = {name.lower(): name for name in names}

    def read(value: Any) -> str:
        key = str(value).strip().lower().replace("_", "-").replace(" ", "-")
        if key not in by_key:
            raise ValueError(f"{shown(value)} is not known; choose from {', '.join(names)}")
        return by_key[key]

    return Reader(read, "|".join(names))


def switch() -> Reader:
    """Yes or no."""
    meanings = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}

    def read(value: Any) -> bool:
        key = str(value).strip().lower()
        if key not in meanings:
            raise ValueError(f"{shown(value)} will not do; give true or false")
        return meanings[key]

    return Reader(read, "")


def text(longest: int = LONGEST_NAME) -> Reader:
    """One line of printable text."""

    def read(value: Any) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise ValueError(f"{shown(value)} is not text; put it in quotes")
        line = " ".join(str(value).split())
        visible = line.replace("\u200c", "").replace("\u200d", "")  # joiners belong to Persian words and to emoji
        if not (visible and len(line) <= longest and visible.isprintable()):
            raise ValueError(f"{shown(value)} will not do; give 1 to {longest} printable characters")
        return line

    return Reader(read, "TEXT")


def each(reader: Reader) -> Reader:
    """One value for all gears, kept as it is, or a tuple with one for each, where None leaves a gear out."""

    def one(value: Any) -> Any:
        left_out = value is None or (isinstance(value, str) and value.strip().lower() == "none")
        return None if left_out else reader.read(value)

    def read(value: Any) -> Any:
        if isinstance(value, str) and not re.match(r"[A-Za-z]:[\\/]", value):  # a Windows drive is not a gear
            value = value.split(":")
        elif hasattr(value, "tolist"):
            value = value.tolist()
        values = tuple(map(one, value if isinstance(value, list | tuple) else [value]))
        if not 1 <= len(values) <= 3:
            raise ValueError(f"it has {len(values)} values; give one for all gears, or one for each")
        if all(item is None for item in values):
            return None
        return values[0] if len(values) == 1 else values

    metavar = reader.metavar if "|" in reader.metavar else f"{reader.metavar}[:{reader.metavar}]"
    return replace(reader, read=read, metavar=metavar, per_gear=True, limits=reader.takes)


def word_or(words: Sequence[str], reader: Reader) -> Reader:
    """One of a few words, or else what `reader` takes."""

    def read(value: Any) -> Any:
        if isinstance(value, str) and value.strip().lower() in words:
            return value.strip().lower()
        parts = value if isinstance(value, list | tuple) else str(value).split(":")
        if word := next((word for word in words for part in parts if str(part).strip().lower() == word), None):
            raise ValueError(f"{word} serves all the gears together, so give it alone, or else give numbers")
        try:
            return reader.read(value)
        except ValueError as error:
            raise ValueError(f"{error}, or {' or '.join(words)}") from None

    return replace(
        reader, read=read, metavar="|".join([reader.metavar, *words]), limits=", ".join([reader.takes, *words])
    )


def plain(value: Any) -> Any:
    """A value as JSON holds it: lists and dictionaries in place of tuples and models."""
    if hasattr(value, "given"):
        value = value.given()
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, tuple | list) else value


def round_up(value: float, digits: int = 3) -> float:
    """The next number upward with so many significant digits, for a remedy that must reach a limit.

    >>> round_up(0.29812, 2), round_up(-0.0549, 2)
    (0.3, -0.054)
    """
    places = digits - 1 - math.floor(math.log10(abs(value))) if value else 0
    return round(math.ceil(value * 10.0**places - 1e-9) / 10.0**places, places) + 0.0


def round_down(value: float, digits: int = 3) -> float:
    """The counterpart of `round_up`, for a remedy that must stay under a limit."""
    return 0.0 - round_up(-value, digits)
