"""From a cell to what was typed into it, undoing what a spreadsheet does to pairs and numbers."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import date, time, timedelta
from typing import Any

from gearforge.design.files import all_options
from gearforge.design.options import shown, spell
from gearforge.design.table.header import Column, is_unit, unit_of
from gearforge.design.table.workbook import Uncalculated
from gearforge.errors import DesignError

_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d)(?:[.,]0+)?)?\s*(?:([ap])\.?m\.?)?", re.IGNORECASE | re.ASCII)
_DATE = re.compile(
    r"(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{2,4})([ T].*)?|\d\d?[-. ]+[A-Z][a-z]{2}|[A-Z][a-z]{2}[- ]\d\d"
)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([\s'’])\d{3})+(?:[.,]\d+)?|[1-9]\d{0,2}(?:([.,])\d{3})+(?!\2)[.,]\d+")
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")  # a thousand and more, or three decimals
_DECIMAL = re.compile(r"[+−-]?\d*([.,])\d+")


def decimal_marks(cells: Iterable[Any], delimiter: str) -> set[str]:
    """The decimal marks that a table plainly uses. Without an example, semicolons go with commas."""
    texts = (part for cell in cells if isinstance(cell, str) for part in cell.split(":"))
    marks = {found[1] for text in texts if (found := _DECIMAL.fullmatch(text)) and not _EITHER.fullmatch(text)}
    return marks or {"," if delimiter == ";" else "."}


def _clock(cell: Any) -> tuple[int, ...] | None:
    """Hours, minutes and any seconds of a cell that a spreadsheet has taken for a time."""
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second, microseconds=cell.microsecond)
    if isinstance(cell, timedelta):
        total = round(cell.total_seconds())
        hours, minutes, seconds = total // 3600, total // 60 % 60, total % 60
    elif isinstance(cell, str) and (found := _CLOCK.fullmatch(cell)):
        hours, minutes, seconds = (int(part or 0) for part in found.groups()[:3])
        if found[4]:
            hours = hours % 12 + 12 * (found[4].lower() == "p")
        elif not re.search(r"(^|:)0\d", cell):  # as it would be typed
            return None
    else:
        return None
    return (hours, minutes, seconds) if seconds else (hours, minutes)


def _fraction_of_a_day(cell: Any, key: str) -> str | None:
    """The pair that a bare number probably was: 20:40 is 0.861111 of a day."""
    text = str(cell).replace(",", ".")
    if not re.fullmatch(r"\d{0,2}\.\d*[1-9]\d*", text):
        return None
    minutes, decimals = float(text) * 1440, len(text.partition(".")[2])
    hours, rest = divmod(round(minutes), 60)
    near = abs(minutes - round(minutes)) <= 720 * 10.0 ** -min(decimals, 9)
    likely = (near or minutes < 4 * 1440) if key == "teeth" else near and unit_of(key) == "mm" and decimals > 5
    return f"{hours}:{rest}" if likely and hours and (rest or key == "teeth") else None


def _fits(key: str, text: str) -> bool:
    try:
        all_options()[key].reader.read(text)
    except ValueError:
        return False
    return True


def _number(text: str, key: str, marks: set[str]) -> str:
    """One value without its unit or its thousands separator. What is no number stays as it is."""
    text = unicodedata.normalize("NFKC", text).strip().replace("–", "-")
    if (found := re.fullmatch(r"(.*?\d)\s*([^\d\s.,'’].*)", text)) and is_unit(found[2], key):
        text = found[1]
    if found := _GROUPED.fullmatch(text):
        return text.replace(found[1] or found[2], "")
    if (found := _EITHER.fullmatch(text)) and marks != {found[1]} and _fits(key, whole := text.replace(found[1], "")):
        if _fits(key, text):
            raise DesignError(
                f"{key}: {shown(text)} may be {whole} or {text.replace(',', '.')}, since the table uses another "
                f"decimal mark; write {whole} or {text}0."
            )
        return whole
    return text


def value_of(cell: Any, column: Column, marks: set[str], warn: Callable[[str], None]) -> Any:
    """The value of a cell that is not empty. Raises DesignError where it cannot be known."""
    key, option = column.key, all_options().get(column.key)
    if isinstance(cell, Uncalculated):
        raise DesignError(f"{column.title} is a formula without a value; open the file in a spreadsheet and save it.")
    if option is None or option.reader.metavar.startswith("TEXT"):
        if isinstance(cell, time | timedelta):
            return ":".join(f"{part:02}" for part in _clock(cell) or ())
        return str(cell).removesuffix(" 00:00:00") if isinstance(cell, date | bool) else cell
    is_pair = option.reader.per_gear and not column.gear
    apart = f"use the columns {key}_1 and {key}_2" if is_pair else "format the column as numbers and type it again"
    if isinstance(cell, date) or (isinstance(cell, str) and _DATE.fullmatch(cell)):
        raise DesignError(f"{column.title} is {shown(str(cell))}: the spreadsheet has turned it into a date; {apart}.")
    if is_pair and (pair := _clock(cell)):
        warn(f"{key} {spell(pair)}")
        return pair
    if isinstance(cell, time | timedelta):
        raise DesignError(f"{column.title} is {shown(str(cell))}: the spreadsheet has turned it into a time; {apart}.")
    if is_pair and (was := _fraction_of_a_day(cell, key)):
        raise DesignError(
            f"{key} is {shown(cell)}: a spreadsheet turns a pair such as {was} into a time, and saves that as a "
            f"fraction of a day; {apart}."
        )
    if not isinstance(cell, str) or re.search(r"[\\/]|\.toml", cell, re.IGNORECASE):
        return cell
    return ":".join(_number(part, key, marks) for part in cell.split(":"))
