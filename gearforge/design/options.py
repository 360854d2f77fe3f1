"""How an option is declared: once, with its help, its limits and the way that typed text becomes its value."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from gearforge.core.errors import DesignError
from gearforge.design.guesses import Misspelt, kind_hint, meant_values, offer, option_hint
from gearforge.design.units import Doubtful, check_each_has_unit, measure

Numbers = float | Sequence[float | None] | str | None
"""One number for every gear, a number for each, or the same as text: "14:10"."""
Words = str | Sequence[str | None] | None
"""One word for every gear, or a word for each."""

LONGEST_NAME = 100
MOST_GEARS = 8  # of one design

# What people put between two gears' values, from the likeliest on. The last two also stand inside 1 1/4.
_SEPARATORS = (r"[;|&]", r", ", r"(?<![a-z])[x×*]|(?<=mm|in)x| to | and ", "/", ",", r"[+_]", " ", r"(?<=[\w\"])[-–]")
_PLACEHOLDER = re.compile(r"FILE|[A-Z]+(\[|$)")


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

    @property
    def choices(self) -> list[str]:
        """The words that it takes, if it lists them."""
        return [word for word in self.metavar.split("|") if "|" in self.metavar and not _PLACEHOLDER.match(word)]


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
    """A sentence that offers the known option that a word may stand for, or nothing."""
    return option_hint(word, dict.fromkeys(known, ()))


def shown(value: Any) -> str:
    """A user's value, quoted and cut short for a message."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def _about(value: Any, error: Misspelt) -> Misspelt:
    """An error from `units`, with the value as the subject of its sentence."""
    return type(error)(f"{shown(value)} {error}", error.spelling)


def _as_float(value: Any, unit: str = "") -> float:
    if isinstance(value, str):
        return measure(value, unit)
    if isinstance(value, bool) or not isinstance(value, Real):
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return math.inf


def number(low: float, high: float, unit: str = "") -> Reader:
    """A finite number within limits, in this unit or with another after it. A decimal comma is read as a point."""

    def read(value: Any) -> float:
        try:
            result = _as_float(value, unit)
        except Misspelt as error:
            raise _about(value, error) from None
        if not low <= result <= high:
            remedy = f"give one from {low:g} to {high:g} {unit}".rstrip()
            if math.isnan(result):
                once = ", which serves all the gears" if isinstance(value, str) and ":" in value else ""
                raise ValueError(f"{shown(value)} is not a number; {remedy}{once}")
            is_converted = isinstance(value, str) and unit and not value.strip()[-1:].isdigit()
            said = f"is {result:g} {unit}, which is" if is_converted else "is"
            raise Doubtful(f"{shown(value)} {said} out of range; {remedy}")
        return result + 0.0  # turns -0.0 into 0.0

    return Reader(read, (unit or "number").upper(), unit, limits=f"{low:.7g} to {high:.7g} {unit}".rstrip())


def tooth_length(low: float, high: float) -> Reader:
    """A length in mm that people also think of in modules, so that a bare "m" after it may mean either."""
    length = number(low, high, "mm")

    def read(value: Any) -> Any:
        if isinstance(value, str) and (found := re.fullmatch(r"\s*([\d.,]{1,20})\s?m\s*", value)):
            raise Doubtful(f"{shown(value)} may be modules or metres; give it in mm, such as {found[1]} × the module")
        return length.read(value)

    return replace(length, read=read)


def whole(low: int, high: int) -> Reader:
    """A whole number within limits."""

    def read(value: Any) -> int:
        try:
            result = _as_float(value)
        except Misspelt:
            result = math.nan
        if not (low <= result <= high and result.is_integer()):
            raise ValueError(f"{shown(value)} will not do; give a whole number from {low} to {high}")
        return int(result)

    return Reader(read, "N", limits=f"{low} to {high}")


def unknown_word(value: Any, known: Sequence[str], otherwise: str = "") -> Misspelt:
    """The error for a word that is none of the known ones. `otherwise` ends its list of them."""
    meant = meant_values(str(value), known)
    choose = f".{offer(meant)} Choose" if meant else "; choose"
    return Misspelt(
        f"{shown(value)} is not known{choose} from {', '.join(known)}{otherwise}", meant[0] if len(meant) == 1 else None
    )


def choice(*names: str) -> Reader:
    """One of a few names, in any letter case."""
    by_key = {name.lower(): name for name in names}

    def read(value: Any) -> str:
        key = str(value).strip().lower().replace("_", "-").replace(" ", "-")
        if key not in by_key:
            raise unknown_word(value, names)
        return by_key[key]

    return Reader(read, "|".join(names))


def read_kind(value: Any, kinds: Sequence[str]) -> str:
    """One of these kinds of design. Raises DesignError, with the kind that may have been meant."""
    try:
        return str(choice(*kinds).read(value))
    except ValueError:
        hint = kind_hint(str(value), kinds)
        raise DesignError(f"kind: {shown(value)} is not known.{hint} Choose from {', '.join(kinds)}.") from None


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


def check_units(parts: Sequence[str], unit: str, between: str = ":") -> None:
    """Refuses values in one text of which only some have a unit, as in 1/4:3/8in."""
    try:
        check_each_has_unit(parts, unit, between)
    except Misspelt as error:
        raise _about(between.join(parts), error) from None


def spelling(read: Callable[[Any], Any], typed: str) -> str | None:
    """A text as it is if it can be read, or else as it must be spelt, if that is known."""
    for _ in range(MOST_GEARS + 1):  # each gear's value may have a slip of its own
        try:
            read(typed)
        except ValueError as error:
            if not (isinstance(error, Misspelt) and error.spelling):
                break
            typed = error.spelling
        else:
            return typed
    return None


def _with_colons(typed: str, read: Callable[[Any], Any], separators: Sequence[str]) -> str | None:
    """A text with colons in place of another separator, if that gives a value for each of several gears."""
    line, found = " ".join(typed.split()).strip("[]()"), list[list[str]]()
    for separator in separators if len(line) <= LONGEST_NAME else ():
        parts = [part.strip() for part in re.split(f":|{separator}", line, flags=re.IGNORECASE)]
        if not line.count(":") + 1 < len(parts) <= MOST_GEARS:
            continue
        signed = [parts[0], *(f"-{part}" for part in parts[1:])]  # in a shift of 0.3-0.3, the dash is a sign
        for trial in (signed, parts) if separator == _SEPARATORS[-1] else (parts,):
            spelt = [spelling(read, part) or "" for part in trial]
            if all(part and part.startswith(given) for part, given in zip(spelt, trial, strict=True)):
                found.append(spelt)
    found.sort(key=len)  # 1,5/2,5 is two values, and so is 1/4,3/8
    return ":".join(found[0]) if found else None


def _respelt(error: ValueError, items: Sequence[Any], failed: int, read: Callable[[Any], Any]) -> ValueError:
    """The error for each gear's values, of which one could not be read: with the right separator, if that helps."""
    if not all(isinstance(item, str) for item in items):
        return error
    typed, is_doubt = ":".join(items), isinstance(error, Doubtful)
    own = error.spelling if isinstance(error, Misspelt) else None
    whole = own and ":".join([*items[:failed], own, *items[failed + 1 :]])
    colons = _with_colons(typed, read, _SEPARATORS[:-2] if is_doubt else _SEPARATORS)
    if colons and is_doubt:
        return Misspelt(f"{error}. For a value for each gear, write {colons}", whole or colons)
    if colons:
        return Misspelt(f"{shown(typed)} needs a colon between the values of its gears; write {colons}", colons)
    return Misspelt(str(error), whole)


def each(reader: Reader) -> Reader:
    """One value for all gears, kept as it is, or a tuple with one for each, where None leaves a gear out."""

    def one(value: Any) -> Any:
        left_out = value is None or (isinstance(value, str) and value.strip().lower() == "none")
        return None if left_out else reader.read(value)

    def read(value: Any) -> Any:
        if isinstance(value, str) and not re.match(r"[A-Za-z]:[\\/]", value):  # a Windows drive is not a gear
            has_letters = ":" in value and value.strip("0123456789.,:+- ")
            value = value.split(":")
            if has_letters and reader.unit and len(value) <= MOST_GEARS:
                check_units(value, reader.unit)
        elif hasattr(value, "tolist"):
            value = value.tolist()
        items = value if isinstance(value, list | tuple) else [value]
        if not 1 <= len(items) <= MOST_GEARS:
            raise ValueError(f"it has {len(items)} values; give one for all gears, or one for each")
        values: list[Any] = []
        for item in items:
            try:
                values.append(one(item))
            except ValueError as error:
                raise _respelt(error, items, len(values), one) from None
        if all(item is None for item in values):
            return None
        return values[0] if len(values) == 1 else tuple(values)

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
            if isinstance(error, Misspelt) and error.spelling:
                raise
            meant = meant_values(value, words) if isinstance(value, str) else []
            raise Misspelt(f"{error}, or {' or '.join(words)}", next(iter(meant), None)) from None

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
