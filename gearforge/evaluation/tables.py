"""A CSV or XLSX file of measurements, read into columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import nan
from pathlib import Path
from typing import Any

import numpy as np

from gearforge.core.arrays import Array
from gearforge.core.errors import DesignError, Finding
from gearforge.design.options import shown
from gearforge.design.text import doubt, unknown_encoding
from gearforge.design.units import quantity_of, unit_named, wrong_unit
from gearforge.evaluation.cells import is_clock_form, is_lower_bound, number_in
from gearforge.evaluation.columns import READERS, Column, column, hint, is_unit
from gearforge.io.table.cells import decimal_marks, is_error
from gearforge.io.table.grid import Grid, Row
from gearforge.io.table.header import REMARKS
from gearforge.io.table.workbook import grids_in

_MOST_UNREAD = 0.5  # of a column of a log, that may be passed over with a warning
_MOST_HOURS = 10_000  # of a life without a unit
_SIMULATED = re.compile(r"(?<!not[ _-])(?<!non[ _-])(?<![a-z])simulated", re.IGNORECASE)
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
    open_ended: set[int]  # the rows whose life is written as a lower bound
    is_simulated: bool  # by its own word
    unread: str  # a sentence on the columns that are not read, after a space, or nothing

    @property
    def has_lives(self) -> bool:
        return bool({("life", ""), ("cycles", "")} & self.numbers.keys())

    @cached_property
    def is_log(self) -> bool:
        """Raises DesignError for a table that may be either: a logger may count cycles, and lives may have a time."""
        has_time, has_results = ("time", "") in self.numbers, bool(self.words.keys() & {"result", "runout"})
        if np.count_nonzero(np.diff(self.get("time")) >= 0) > max(_MOST_LIVES, 0.9 * len(self.rows)):
            return True
        intervals = np.diff(self.get("life"))
        is_timed = len(intervals) > 3 and intervals.min() > 0 and np.allclose(intervals, intervals[0], rtol=0.1)
        if is_timed or has_time == self.has_lives or (has_time and has_results):
            raise DesignError(
                f"{self.source}: it is not clear whether this is a log or a table of lives. A log has a column headed "
                f"time, and lives have one headed cycles or life; head any other of these notes.{self.unread}"
            )
        return has_time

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
    if own.key == "cycles" and unit.lower() not in ("", "-", "1", "n", "cycles", "count"):
        raise DesignError(f"cycles are plain numbers, and not {shown(unit)}; write them out, as in 2.5e6.")
    found = unit_named(unit, usual) if usual and not is_clock_form(unit) else None
    return own._replace(unit=found.name if found else unit)


def _columns(header: Row) -> tuple[dict[int, Column], str]:
    """Those that are read, and a sentence on any others, such as a logger's further channels."""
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
    names, hints = ", ".join(map(shown, others[:8])), "".join(dict.fromkeys(map(hint, others[:8])))
    return found, f" These columns are not read: {names}.{hints}" if others else ""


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
        elif any(str(cell).strip("[]()") != "-" for place, cell in row.cells.items() if place in columns):
            yield row, columns


def _values(row: Row, columns: dict[int, Column], marks: set[str], faults: dict[int, list[str]]) -> list[Any]:
    """A cell that cannot be read is a gap, and its fault is added to those of its column."""
    values: list[Any] = []
    for place, own in columns.items():
        try:
            values.append(
                number_in(row.cells.get(place), own, marks) if own.key in READERS else str(row.cells.get(place, ""))
            )
        except DesignError as error:
            values.append(nan)
            faults.setdefault(place, []).append(f"row {row.number}: {error}")
    return values


def _check_rows(readings: Sequence[tuple[Row, dict[int, Column]]], grid: Grid) -> None:
    if not readings:
        raise DesignError(f"row {grid.header.number}: there are no readings under this header.")
    for row, columns in readings:
        if grid.delimiter == "," and max(row.cells) >= grid.header.length:
            cause = "it has more cells than the header. A decimal comma splits a number in two: write 1.5."
            raise DesignError(f"row {row.number}: {cause}")
        for cell in (row.cells.get(place) for place, own in columns.items() if own == Column("life")):
            if str(cell).isdecimal() and float(str(cell)) > _MOST_HOURS:
                raise DesignError(
                    f"row {row.number}: a life of {cell} may be cycles or hours; head it cycles, or life (h)."
                )


def _table(source: str, names: Sequence[str], grid: Grid, warnings: list[Finding]) -> Table:
    try:
        columns, unread = _columns(grid.header)
    except DesignError as error:
        raise DesignError(f"{source}, row {grid.header.number}: {error}") from None
    readings, faults = list(_readings(source, grid, columns)), dict[int, list[str]]()
    try:
        _check_rows(readings, grid)
    except DesignError as error:
        raise DesignError(f"{source}, {error}") from None
    places = [place for place, own in columns.items() if own.key in READERS]
    marks = decimal_marks(
        (("", row.cells.get(at)) for row, _ in readings[:_LOOKED_AT] for at in places), grid.delimiter
    )
    values = (_values(row, in_force, marks, faults) for row, in_force in readings)
    found = dict(zip(columns.values(), zip(*values, strict=True), strict=True))
    title = " ".join([*names, *(str(cell) for row in grid.above for cell in row.cells.values())])
    table = Table(
        source,
        names,
        np.array([row.number for row, _ in readings]),
        {(own.key, own.gear): np.array(cells) for own, cells in found.items() if own.key in READERS},
        {own.key: list(cells) for own, cells in found.items() if own.key not in READERS},
        {row.number for row, _ in readings for at in places if is_lower_bound(row.cells.get(at), columns[at])},
        bool(_SIMULATED.search(title)),
        unread,
    )
    for own in faults.values():
        if len(own) > _MOST_UNREAD * len(readings) or not table.is_log:
            raise DesignError(f"{source}, {own[0]}")
        warnings.append(
            Finding("unread-cells", f"{source}, {own[0]} Such cells are left out: {len(own)} of {len(readings)}.")
        )
    if unread:
        warnings.append(
            Finding("unread-columns", f"{source}:{unread} To pass over a column in silence, head it notes.")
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
