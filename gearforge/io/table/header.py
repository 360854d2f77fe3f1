"""What the heading of a column means: an option, perhaps for one gear, perhaps with its unit."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from gearforge.core.errors import DesignError
from gearforge.design.options import shown
from gearforge.design.text import tidy_key
from gearforge.io.designs import all_options, is_key, not_a_key

_SHORT = {"m": "module", "z": "teeth", "b": "width", "sample": "name", "sample_name": "name", "stage": "stages"}
_REMARKS = re.compile(r"#.*|(note|comment|remark)s?", re.IGNORECASE | re.DOTALL)
_BRACKETS = re.compile(r"(.+?)[(\[]([^()\[\]]*)[)\]]", re.DOTALL)
_SAME_UNITS = (
    ("mm", "millimetre", "millimetres", "millimeter", "millimeters"),
    ("deg", "°", "o", "degree", "degrees"),
    ("modules", "module", "m", "mn", "xm", "×m", ""),
    ("rpm", "1/min", "min1", "r/min", "rev/min"),
    ("h", "hr", "hrs", "hour", "hours"),
    ("°c", "c", "oc", "degc"),
    ("m2", "sqm"),
)


@dataclass(frozen=True)
class Column:
    """A column of an option. `gear` counts gears or stages from 1, and is 0 where the cell speaks for all."""

    key: str
    gear: int = 0
    unit: str = ""  # as its heading states it

    @property
    def title(self) -> str:
        return f"{self.key}_{self.gear}" if self.gear else self.key


def _bare(unit: str) -> str:
    return re.sub(r"[\s·⋅.*^_−()\[\]-]", "", unicodedata.normalize("NFKC", unit).lower())


def unit_of(key: str) -> str:
    """The unit in which an option is given, if it has one."""
    return all_options()[key].reader.unit if key in all_options() else ""


def is_unit(text: str, key: str) -> bool:
    """Whether this is a way to write the unit of an option.

    >>> is_unit("°", "pressure_angle"), is_unit("in", "width")
    (True, False)
    """
    own = _bare(unit_of(key))
    return bool(own) and _bare(text) in next((same for same in _SAME_UNITS if own in same), (own,))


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


def column(heading: Any) -> Column | None:
    """What a heading names, or None.

    >>> column("Module (mm)"), column("Teeth 2")
    (Column(key='module', gear=0, unit='mm'), Column(key='teeth', gear=2, unit=''))
    """
    text = unicodedata.normalize("NFKC", str(heading)).strip(" :*")[:200]
    if found := _BRACKETS.fullmatch(text):
        return _named(tidy_key(found[1]), found[2].strip())
    if plain := _named(tidy_key(text), ""):
        return plain
    found = re.fullmatch(r"(.+?)(?:[ _]in)?[\s_,/-]+([^\s_,-]+)", text)  # width_mm, "Width / mm"
    named = found and _named(tidy_key(found[1]), found[2])
    return named if named and is_unit(named.unit, named.key) else None


def columns(headings: Mapping[int, Any]) -> dict[int, Column | None]:
    """The meaning of each column that has a heading, by its place; None for one of remarks."""
    found: dict[int, Column | None] = {}
    for place, heading in headings.items():
        if _REMARKS.fullmatch(str(heading)):
            found[place] = None
            continue
        meaning = column(heading)
        if meaning is None:
            name = tidy_key(re.split(r"[(\[]", str(heading))[0])
            raise DesignError(f"column {not_a_key(name, str(heading))} A column of remarks is headed notes.")
        own = unit_of(meaning.key)
        if meaning.unit and (not is_unit(meaning.unit, meaning.key) if own else "%" in meaning.unit):
            raise DesignError(
                f"column {shown(heading)}: {meaning.key} is given in {own or 'plain numbers'}, "
                f"not in {shown(meaning.unit)}; convert the values and change the heading."
            )
        if any(other and other.title == meaning.title for other in found.values()):
            raise DesignError(f"two columns give {meaning.title}; keep one, or number them as in teeth_1 and teeth_2.")
        found[place] = meaning
    return found
