"""A CSV or XLSX file of measurements, read into columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import nan
from pathlib import Path
from typing import Any

import numpy as np

from gearforge.core.arrays import Array
from gearforge.core.errors import DesignError, Finding
from gearforge.design.options import shown
from gearforge.design.text import doubt, unknown_encoding
from gearforge.design.units import quantity_of, unit_named, wrong_unit
from gearforge.evaluation.cells import is_clock_form, number_in
from gearforge.evaluation.columns import READERS, Column, column, hint, is_unit
from gearforge.io.table.cells import decimal_marks, is_error
from gearforge.io.table.grid import Grid, Row
from gearforge.io.table.header import REMARKS
from gearforge.io.table.workbook import grids_in

_MOST_UNREAD = 0.1  # of a log's rows, that may be passed over with a warning
_MOST_ROWS = 500_000
_MOST_LIVES = 30  # in a table that has them in the order of a time
_LOOKED_AT = 500  # rows, from which the decimal mark is known

Key = tuple[str, str]
"""The `key` and the `gear` of a column."""


@dataclass(frozen=True)
class Table:
    """A log, or a table of lives. Its numbers are in the units of `READERS`, and NaN where a cell is empty."""

    source: str  # the file, and the sheet of a workbook
    names: Sequence[str]  # of that sheet and that file, which may be a sample's
    rows: Array  # the number of each
    numbers: dict[Key, Array]
    words: dict[str, list[str]]
    is_simulated: bool  # by its own word

    @property
    def is_log(self) -> bool:
        """A logger may count cycles too, and a table of lives may have a time: then their length tells them apart."""
        is_long = np.count_nonzero(np.diff(self.get("time")) >= 0) > max(_MOST_LIVES, 0.9 * len(self.rows))
        return bool(is_long or (("time", "") in self.numbers and not self.has_lives))

    @property
    def has_lives(self) -> bool:
        return bool({("life", ""), ("cycles", "")} & self.numbers.keys())

    def get(self, key: str) -> Array:
        """A column that is of no one gear; all NaN if there is none."""
        return self.numbers.get((key, ""), np.full(len(self.rows), nan))

    def said(self, key: str) -> list[str]:
        """A column of words; all empty if there is none."""
        return self.words.get(key, [""] * len(self.rows))


def _with_unit(own: Column, unit: str) -> Column:
    usual = READERS[own.key].unit if own.key in READERS else ""
    if usual and unit and not (is_unit(unit, own) or (usual in ("s", "h") and is_clock_form(unit))):
        raise DesignError(f"{own.title} is given in {usual}, and {shown(unit)} {wrong_unit(unit, usual)}.")
    if (
        not usual
        and own.key in READERS
        and any(letter.isdigit() or letter in "kM" for letter in unit.replace("[1]", ""))
    ):
        raise DesignError(f"{own.title} are plain numbers, and not {shown(unit)}; write them out, as in 2.5e6.")
    found = unit_named(unit, usual) if usual and not is_clock_form(unit) else None
    return own._replace(unit=found.name if found else unit)


def _columns(source: str, header: Row, warnings: list[Finding]) -> dict[int, Column]:
    """A logger's other channels are passed over, and named."""
    found: dict[int, Column] = {}
    others = []
    for place, heading in header.cells.items():
        if own := column(heading):
            if any(other[:2] == own[:2] for other in found.values()):
                raise DesignError(
                    f"two columns give {own.title}; keep one, or name them as in torque and output_torque."
                )
            found[place] = _with_unit(own, own.unit)
        elif not REMARKS.fullmatch(str(heading)):
            others.append(heading)
    if others:
        names, hints = ", ".join(map(shown, others[:8])), "".join(dict.fromkeys(map(hint, others[:8])))
        message = f"{source}: these columns are not read: {names}.{hints} One that is headed notes gets no warning."
        warnings.append(Finding("unread-columns", message))
    return found


def _is_row_of_units(row: Row, columns: dict[int, Column]) -> bool:
    cells = [cell for place, cell in row.cells.items() if place in columns and columns[place].key in READERS]
    has_number = any(
        not isinstance(cell, str) or (cell.lstrip("+-−.,")[:1].isdigit() and not quantity_of(cell)) for cell in cells
    )
    return not has_number and any(quantity_of(cell) for cell in cells)


def _readings(source: str, grid: Grid, columns: dict[int, Column]) -> Iterator[tuple[Row, dict[int, Column]]]:
    """The rows that are no remark, no row of units and not the header once more, and what their columns then mean."""
    for count, found in enumerate(grid.rows):
        if count > _MOST_ROWS:
            raise DesignError(f"{source} has over {_MOST_ROWS:,} rows; a reading every few seconds is enough.")
        row, first = found.spread(columns), next(iter(found.cells.values()), "")
        if (str(first).startswith("#") and not is_error(first)) or row.cells == grid.header.cells:
            continue
        if _is_row_of_units(row, columns):
            try:
                stated = {place: str(cell).strip("[]()") for place, cell in row.cells.items() if place in columns}
                columns = columns | {at: _with_unit(columns[at], unit) for at, unit in stated.items() if unit != "-"}
            except DesignError as error:
                raise DesignError(f"{source}, row {row.number}: {error}") from None
        elif row.cells.keys() & columns.keys():
            yield row, columns


def _values(row: Row, columns: dict[int, Column], grid: Grid, marks: set[str]) -> list[Any]:
    if grid.delimiter == "," and max(row.cells) >= grid.header.length:
        raise DesignError("it has more cells than the header. A decimal comma splits a number in two: write 1.5.")
    return [
        number_in(row.cells.get(place), own, marks) if own.key in READERS else str(row.cells.get(place, ""))
        for place, own in columns.items()
    ]


def _table(source: str, names: Sequence[str], grid: Grid, warnings: list[Finding]) -> Table:
    try:
        columns = _columns(source, grid.header, warnings)
    except DesignError as error:
        raise DesignError(f"{source}, row {grid.header.number}: {error}") from None
    readings, values, unread = list(_readings(source, grid, columns)), {}, []
    places = [place for place, own in columns.items() if own.key in READERS]
    marks = decimal_marks(
        (("", row.cells.get(at)) for row, _ in readings[:_LOOKED_AT] for at in places), grid.delimiter
    )
    for row, in_force in readings:
        try:
            values[row.number] = _values(row, in_force, grid, marks)
        except DesignError as error:
            unread.append(f"{source}, row {row.number}: {error}")
    if not values:
        raise DesignError(unread[0] if unread else f"{source} has no readings under its header.")
    found = dict(zip(columns.values(), zip(*values.values(), strict=True), strict=True))
    title = " ".join([*names, *(str(cell) for row in grid.above for cell in row.cells.values())])
    table = Table(
        source,
        names,
        np.array(list(values)),
        {(own.key, own.gear): np.array(cells) for own, cells in found.items() if own.key in READERS},
        {own.key: list(cells) for own, cells in found.items() if own.key not in READERS},
        "simulated" in title.lower(),
    )
    if unread and (not table.is_log or len(unread) > _MOST_UNREAD * len(readings)):
        raise DesignError(unread[0])
    if unread:
        warnings.append(
            Finding("unread-rows", f"{unread[0]} Such rows are left out: {len(unread)} of {len(readings)}.")
        )
    return table


def read_tables(path: Path, encoding: str | None, warnings: list[Finding]) -> list[Table]:
    """That of a text file, or one for each sheet of a workbook that has a header."""
    grids, guess = grids_in(path, encoding, column)
    tables = [
        _table(f"{path}, sheet {shown(title)}" if title else str(path), [title, path.stem], grid, warnings)
        for title, grid in grids
    ]
    if not tables:
        raise DesignError(
            f"{path} has no header: a row near the top must name the columns time, torque and speed of a log, or "
            f"torque and cycles of a table of lives.{unknown_encoding(guess)}"
        )
    doubt(path, guess, [sorted(set(table.said("sample"))) for table in tables], warnings)
    return tables
