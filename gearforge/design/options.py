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

from gearforge.core.errors import DesignError

Numbers = float | Sequence[float | None] | str | None
"""One number for every gear, a number for each, or the same as text: "14:10"."""
Words = str | Sequence[str | None] | None
"""One word for every gear, or a word for each."""

LONGEST_NAME = 100
MOST_GEARS = 8  # of one design

_DECIMAL = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)


@dataclass(frozen=True)
class Reader:
    """Turns what a user gave into a value, or raises ValueError with what would have been right."""

    read: Callable[[Any], Any]
    metavar: str
    unit: str = ""
    per_gear: bool = False
    limits: str = ""
    repeats: bool = False  # it is given once for each of its values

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
    is_hidden: bool = False  # it is taken only to tell the user what to give instead

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.reader.read)


def british(name: str) -> str:
    """An option's own name, also from its American spelling."""
    return re.sub("^center_", "centre_", name)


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
        if not 1 <= len(values) <= MOST_GEARS:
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
