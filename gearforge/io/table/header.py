"""What the heading of a column means: an option, perhaps for one gear, perhaps with its unit."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, TypeVar

from gearforge.core.errors import DesignError
from gearforge.design.options import shown
from gearforge.design.text import tidy_key
from gearforge.design.units import unit_named, wrong_unit
from gearforge.io.designs import all_options, is_key, not_a_key

_SHORT = {"m": "module", "z": "teeth", "b": "width", "sample": "name", "sample_name": "name", "stage": "stages"}
REMARKS = re.compile(r"#.*|(note|comment|remark)s?", re.IGNORECASE | re.DOTALL)
_BRACKETS = re.compile(r"(.+?)[(\[]([^()\[\]]*)[)\]]", re.DOTALL)
_GAP = re.compile(r"[\s_,/-]+")
_Named = TypeVar("_Named")
_UNIT_WORDS = 4  # the most that a unit has after a name, as in "Torque in oz in"


@dataclass(frozen=True)
class Column:
    """A column of an option. `gear` counts gears or stages from 1, and is 0 where the cell speaks for all."""

    key: str
    gear: int = 0
    unit: str = ""  # as its heading or a row of units states it

    def with_unit(self, text: str) -> "Column":
        """The column in the unit that is spelt so, which its option takes."""
        unit = unit_named(text, unit_of(self.key))
        return replace(self, unit=unit.name if unit else "")

    @property
    def title(self) -> str:
        return f"{self.key}_{self.gear}" if self.gear else self.key


Columns = dict[int, Column | None]
"""The meaning of each column that has a heading, by its place; None for one of remarks."""


def unit_of(key: str) -> str:
    """The unit in which an option is given, if it has one."""
    return all_options()[key].reader.unit if key in all_options() else ""


def is_unit(text: str, key: str) -> bool:
    """Whether this is a unit that an option takes.

    >>> is_unit("in", "width"), is_unit("°", "width")
    (True, False)
    """
    return unit_named(text, unit_of(key)) is not None


def check_unit(text: str, key: str) -> None:
    """Refuses a column's unit that its option does not take. One without a unit may have any remark but %."""
    own = unit_of(key)
    if not is_unit(text, key) if own else "%" in text:
        raise DesignError(f"{key} is given in {own or 'plain numbers'}, and {shown(text)} {wrong_unit(text, own)}.")


@cache
def _run_together() -> dict[str, str]:
    """The options by their names without underscores, as in the heading PressureAngle."""
    return {name.replace("_", ""): name for name in all_options()}


def _named(name: str, unit: str) -> Column | None:
    stem, gear = (found[1], int(found[2])) if (found := re.fullmatch(r"(.+?)_?([1-8])", name)) else (name, 0)
    key = _SHORT.get(stem, stem)
    key = _run_together().get(key, key)
    reader = all_options()[key].reader if key in all_options() else None
    fits = reader and (reader.per_gear or reader.repeats) if gear else is_key(key)
    return Column(key, gear, unit) if fits else None


def with_unit_in(
    heading: Any, named: Callable[[str, str], _Named | None], takes: Callable[[str, _Named], bool]
) -> _Named | None:
    """What a heading names, with any unit that follows the name.

    `named` is given a tidy name and a unit, and `takes` says whether a text is a unit of what it has found.
    """
    text = unicodedata.normalize("NFKC", str(heading)).strip(" :*")[:200]
    if found := _BRACKETS.fullmatch(text):
        return named(tidy_key(found[1]), found[2].strip())
    if plain := named(tidy_key(text), ""):
        return plain
    for gap in list(_GAP.finditer(text))[: -_UNIT_WORDS - 1 : -1]:  # width_mm, "Width / mm", "Width in mm"
        name, rest = tidy_key(text[: gap.start()]), text[gap.end() :]
        for unit in (rest, re.sub(r"^in[\s_,/-]+", "", rest)) if rest else ():
            if (own := named(name, unit)) and takes(unit, own):
                return own
    return None


def column(heading: Any) -> Column | None:
    """The option that a heading names, or None.

    >>> column("Module (mm)"), column("Teeth 2")
    (Column(key='module', gear=0, unit='mm'), Column(key='teeth', gear=2, unit=''))
    """
    return with_unit_in(heading, _named, lambda unit, own: is_unit(unit, own.key))


def columns(headings: Mapping[int, Any]) -> Columns:
    """What these headings mean. Raises DesignError for one that is not understood."""
    found: Columns = {}
    for place, heading in headings.items():
        if REMARKS.fullmatch(str(heading)):
            found[place] = None
            continue
        meaning = column(heading)
        if meaning is None:
            name = tidy_key(re.split(r"[(\[]", str(heading))[0])
            raise DesignError(f"column {not_a_key(name, str(heading))} A column of remarks is headed notes.")
        try:
            if meaning.unit:
                check_unit(meaning.unit, meaning.key)
        except DesignError as error:
            raise DesignError(f"column {shown(heading)}: {error}") from None
        if any(other and other.title == meaning.title for other in found.values()):
            raise DesignError(f"two columns give {meaning.title}; keep one, or number them as in teeth_1 and teeth_2.")
        found[place] = meaning.with_unit(meaning.unit) if meaning.unit else meaning
    return found
