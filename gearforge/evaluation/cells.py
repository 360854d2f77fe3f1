"""From a cell of a log to its number."""

import re
from contextlib import suppress
from datetime import datetime, time, timedelta
from math import nan
from typing import Any

from gearforge.core.errors import DesignError
from gearforge.design.options import read_as, shown
from gearforge.design.units import split
from gearforge.evaluation.columns import READERS, Column
from gearforge.io.table.cells import RECALCULATE, is_error, plain_letters, ungrouped
from gearforge.io.table.xlsx import Uncalculated

DAY = 86_400.0
_NOTHING = ("-", "--", "---", "–", "nan", "n/a", "na", "null", "none")
_CLOCK = re.compile(
    r"(\d{1,5}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?\s*(?:([ap])\.?m\.?)?", re.IGNORECASE | re.ASCII
)
_DATE_FORMS = "%d.%m.%Y", "%Y/%m/%d"  # besides ISO 8601. With slashes and the year last, the order is in doubt.
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,]\d{3})+")
_ORIGIN = datetime(2000, 1, 1)


def _on_clock(text: str, unit: str) -> float | None:
    if not (found := _CLOCK.fullmatch(text)):
        return None
    hours, minutes, seconds = (float((part or "0").replace(",", ".")) for part in found.groups()[:3])
    if found[4]:
        hours = hours % 12 + 12 * (found[4].lower() == "p")
    is_minutes = not found[3] and re.fullmatch(r"(mm?|min):(ss?|sec)", unit.lower())
    return (3600 * hours + 60 * minutes + seconds) / (60 if is_minutes else 1)


def _dated(text: str) -> float | None:
    day, _, clock = text.partition(" ")
    for form in _DATE_FORMS:
        with suppress(ValueError):
            if (seconds := _on_clock(clock.strip(), "")) is not None:
                return (datetime.strptime(day, form) - _ORIGIN).total_seconds() + seconds
    with suppress(ValueError, OverflowError):
        return _seconds(datetime.fromisoformat(text), "")
    return None


def _seconds(cell: Any, unit: str) -> float | None:
    """Those of a time on a clock or in a calendar, from some origin; None for any other cell."""
    if isinstance(cell, datetime):
        return (cell.replace(tzinfo=None) - _ORIGIN - (cell.utcoffset() or timedelta())).total_seconds()
    if isinstance(cell, time):
        return 3600 * cell.hour + 60 * cell.minute + cell.second + cell.microsecond / 1e6
    if isinstance(cell, timedelta):
        return cell.total_seconds()
    if not (isinstance(cell, str) and ":" in cell):
        return None
    seconds = _on_clock(cell, unit)
    return _dated(cell) if seconds is None else seconds


def is_clock_form(unit: str) -> bool:
    """Whether a heading's unit tells how a clock is written, as h:mm does."""
    return ":" in unit


def is_lower_bound(cell: Any, column: Column) -> bool:
    """Whether a life is written as >500, as that of a runout may be."""
    return column.key in ("life", "cycles") and str(cell).startswith((">", "≥"))


def number_in(cell: Any, column: Column, marks: set[str]) -> float:
    """In the column's usual unit, or NaN where there is no reading. `marks` are the table's decimal marks.

    Raises DesignError for what is no number.
    """
    reader = READERS[column.key]
    if isinstance(cell, Uncalculated):
        raise DesignError(f"{column.title} is a formula without a value; {RECALCULATE}.")
    if cell is None or is_error(cell) or (isinstance(cell, str) and cell.lower() in _NOTHING):
        return nan
    if column.key in ("time", "life") and (seconds := _seconds(cell, column.unit)) is not None:
        return seconds if column.key == "time" else float(read_as(column.title, reader.read, seconds / 3600))
    if column.key == "time" and isinstance(cell, str) and ":" in cell:
        raise DesignError(f"time: {shown(cell)} is not understood; write it as 14:05:00, or as 2025-03-01 14:05:00.")
    unit = column.unit if reader.unit and not is_clock_form(column.unit) else ""
    text = plain_letters(str(cell))
    if is_lower_bound(cell, column):
        text = text[1:].strip()
    if column.key == "cycles" and isinstance(cell, str) and _THOUSANDS.fullmatch(text):  # a count has no decimals
        text = re.sub("[.,]", "", text)
    text = ungrouped(text, unit, column.title, reader, marks) if isinstance(cell, str) else text
    return float(read_as(column.title, reader.read, f"{text} {unit}" if unit and not split(text)[1] else text))
