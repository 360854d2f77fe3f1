"""From a cell to what was typed into it, undoing what a spreadsheet does to pairs and numbers."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import date, time, timedelta
from typing import Any

from gearforge.core.dialect import spell
from gearforge.core.errors import DesignError
from gearforge.design.options import Reader, shown
from gearforge.design.units import is_own, is_suffix, split
from gearforge.io.designs import all_options
from gearforge.io.table.header import Column, is_unit, unit_of
from gearforge.io.table.xlsx import Uncalculated

_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d)(?:[.,]0+)?)?\s*(?:([ap])\.?m\.?)?", re.IGNORECASE | re.ASCII)
_DATE = re.compile(
    r"(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{2,4})([ T].*)?|\d\d?[-. ]+[A-Z][a-z]{2}|[A-Z][a-z]{2}[- ]\d\d"
)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([\s'’])\d{3})+(?:[.,]\d+)?|[1-9]\d{0,2}(?:([.,])\d{3})+(?!\2)[.,]\d+")
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")  # a thousand and more, or three decimals
_DECIMAL = re.compile(r"[+−-]?\d*([.,])\d+")
_PLAIN = re.compile(r"(?:-?[0-9]++(?:\.[0-9]{1,2}+)?(?::|$))++")  # as most cells are, and in no doubt
_DIGITS = re.compile(r"[+−-]?[\d.,]++(?:[\s'’]\d{3}(?![\d/])[\d.,]*+)++")  # in groups, as in 1 385
_TRAILING_MINUS = re.compile(r"(\d[\d.,]*)\s*[−-]")
_ERROR = re.compile(
    r"#(N/A|NV|DIV/0!|NULL!|NUM!|REF!|VALUE!|NAME\?|SPILL!|CALC!|ERROR!"  # English
    r"|WERT!|BEZUG!|ZAHL!|VALEUR!|NOM\?|NOMBRE!|HODNOTA!|ODKAZ!|NÁZEV\?|ČÍSLO!|¡[A-ZÍ]+(/0)?!|¿NOMBRE\?|[^\W\d_]+/0!)"
    r"|Err:\d{3}"
)
_LONGEST_VALUE = 4096  # characters, which is room for the path of a file
RECALCULATE = "open the file in a spreadsheet, recalculate it (Ctrl+Alt+F9; in LibreOffice Ctrl+Shift+F9) and save it"


def is_error(cell: Any) -> bool:
    """Whether a cell holds what a spreadsheet shows when it has no value to show.

    >>> is_error("#DIV/0!"), is_error("# greased")
    (True, False)
    """
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell))


def _converted(text: str, key: str) -> str:
    """The number in a text that has another unit than its option's; any other text as it is."""
    if text[-1:].isdigit() and text.isascii():
        return text
    amount, unit = split(text)
    return amount if is_unit(unit, key) and not is_own(unit, unit_of(key)) else text


def decimal_marks(cells: Iterable[tuple[str, Any]], delimiter: str) -> set[str]:
    """The decimal marks that these options' cells plainly use. Without an example, semicolons go with commas."""
    texts = (_converted(part, key) for key, cell in cells if isinstance(cell, str) for part in cell.split(":"))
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
    likely = (
        (near or minutes < 4 * 1440)
        if key == "teeth"
        else near and (unit_of(key) == "mm" or key == "ratio") and decimals > 5
    )
    return f"{hours}:{rest}" if likely and hours and (rest or key == "teeth") else None


def _fits(reader: Reader, text: str) -> bool:
    try:
        reader.read(text)
    except ValueError:
        return False
    return True


def plain_letters(text: str) -> str:
    """The text with wide letters and odd spaces made plain. A raised digit stays, since 10² is not 102."""
    if text.isascii():
        return text
    plain = (it if unicodedata.category(it) == "No" else unicodedata.normalize("NFKC", it) for it in text)
    return "".join(plain).replace("–", "-")


def _apart(text: str, key: str) -> tuple[str, str]:
    """A number and the unit after it. A text that does not end in a unit of the option stays whole."""
    if not unit_of(key) or text.replace(".", "").isdecimal():
        return text, ""
    amount = found[0] if (found := _DIGITS.match(text)) else split(text)[0]
    if _GROUPED.fullmatch(longer := text[: len(text) - len(text.lstrip("0123456789.,"))]):
        amount = longer
    unit = text[len(amount) :].strip()
    return (amount, unit) if amount and unit and is_suffix(unit) and is_unit(unit, key) else (text, "")


def ungrouped(text: str, unit: str, key: str, reader: Reader, marks: set[str]) -> str:
    """A number without its thousands separator. What is no number stays as it is."""
    if found := _TRAILING_MINUS.fullmatch(text):
        raise DesignError(f"{key}: {shown(text)} has a minus sign after the number; write -{found[1]} or {found[1]}.")
    if found := _GROUPED.fullmatch(text):
        return text.replace(found[1] or found[2], "")
    found = _EITHER.fullmatch(text)
    if found and marks != {found[1]} and _fits(reader, f"{(whole := text.replace(found[1], ''))} {unit}"):
        if _fits(reader, f"{text} {unit}"):
            raise DesignError(
                f"{key}: {shown(text)} may be {whole} or {text.replace(',', '.')}, since the table uses another "
                f"decimal mark; write {whole} or {text}0."
            )
        return whole
    return text.replace(",", ".") if marks == {","} and _DECIMAL.fullmatch(text) else text


def _numbers(cell: str, column: Column, marks: set[str]) -> str:
    """A cell's values, each with its own unit or else the column's."""
    key = column.key
    if _PLAIN.fullmatch(cell) and not _converts(column):
        return cell
    parts = [_apart(plain_letters(part).strip(), key) for part in cell.split(":")]
    usual = column.unit if _converts(column) or any(unit for _, unit in parts) else ""
    values = []
    for text, typed in parts:
        amount = ungrouped(text, typed or usual, key, all_options()[key].reader, marks)
        unit = typed or (usual if usual and amount and split(amount) == (amount, "") else "")
        values.append(f"{amount} {unit}" if unit else amount)
    return ":".join(values)


def _converts(column: Column) -> bool:
    """Whether a column is in another unit than its option."""
    return bool(column.unit and unit_of(column.key)) and not is_own(column.unit, unit_of(column.key))


def _in_unit(value: Any, column: Column) -> Any:
    """A workbook's number, with the unit of its column."""
    return f"{value} {column.unit}" if type(value) in (int, float) and _converts(column) else value


def _date_remedy(key: str, usual: str) -> str:
    if not is_unit("in", key):
        return usual
    return f"for a fraction of an inch, type its unit too, as in 1/4in; otherwise {usual}"


def value_of(cell: Any, column: Column, marks: set[str], warn: Callable[[str], None]) -> Any:
    """The value of a cell that is not empty. Raises DesignError where it cannot be known."""
    key, option = column.key, all_options().get(column.key)
    if isinstance(cell, Uncalculated):
        raise DesignError(f"{column.title} is a formula without a value; {RECALCULATE}.")
    if is_error(cell):
        raise DesignError(f"{column.title} is {shown(cell)}, a spreadsheet's error; mend its formula, or type a value.")
    if isinstance(cell, str) and len(cell) > _LONGEST_VALUE:
        raise DesignError(f"{column.title} is {len(cell):,} characters long; put long text in a column headed notes.")
    if option is None or option.reader.metavar.startswith("TEXT"):
        if isinstance(cell, time | timedelta):
            return ":".join(f"{part:02}" for part in _clock(cell) or ())
        return str(cell).removesuffix(" 00:00:00") if isinstance(cell, date | bool) else cell
    is_ratio = key == "ratio"  # 5:2 looks like a time as well
    is_pair = option.reader.repeats or is_ratio or (option.reader.per_gear and not column.gear)
    apart = (
        "format the column as text and type it again"
        if option.reader.repeats or is_ratio
        else f"use the columns {key}_1 and {key}_2"
        if is_pair
        else "format the column as numbers and type it again"
    )
    if isinstance(cell, date) or (isinstance(cell, str) and _DATE.fullmatch(cell) and not _apart(cell, key)[1]):
        raise DesignError(
            f"{column.title} is {shown(str(cell))}: the spreadsheet has turned it into a date; "
            f"{_date_remedy(key, apart)}."
        )
    if is_pair and (pair := _clock(cell)):
        warn(f"{key} {spell(pair)}")
        return tuple(_in_unit(part, column) for part in pair)
    if isinstance(cell, time | timedelta):
        raise DesignError(f"{column.title} is {shown(str(cell))}: the spreadsheet has turned it into a time; {apart}.")
    if is_pair and (was := _fraction_of_a_day(cell, key)):
        raise DesignError(
            f"{key} is {shown(cell)}: a spreadsheet turns a pair such as {was} into a time, and saves that as a "
            f"fraction of a day; {apart}."
        )
    if not isinstance(cell, str):
        return _in_unit(cell, column)
    if option.reader.repeats or (not option.reader.unit and re.search(r"[\\/]|\.toml", cell, re.IGNORECASE)):
        return cell
    return _numbers(cell, column, marks)
