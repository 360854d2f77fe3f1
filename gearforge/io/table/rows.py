"""A CSV or XLSX table, read into the keys of one design for each row."""

from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from gearforge.core.dialect import spell
from gearforge.core.errors import DesignError, Finding
from gearforge.design.options import shown
from gearforge.design.text import doubt, unknown_encoding
from gearforge.io.table.cells import RECALCULATE, decimal_marks, is_error, value_of
from gearforge.io.table.grid import Grid, Row
from gearforge.io.table.header import Column, Columns, column, columns
from gearforge.io.table.unit_rows import is_row_of_units, with_units
from gearforge.io.table.workbook import grids_in
from gearforge.io.table.xlsx import Uncalculated


def _is_merged_remark(row: Row, meanings: Columns) -> bool:
    """Whether all that a row adds is one cell, merged across the columns of different options, or of remarks."""
    own = [place for place in row.cells if meanings.get(place, True)]
    for block in row.blocks:
        if own == [block.places[0]] and not isinstance(block.value, Uncalculated):
            return len({meaning and meaning.key for place, meaning in meanings.items() if place in block.places}) > 1
    return False


def _is_remark(row: Row, meanings: Columns) -> bool:
    first, text = next((place, str(cell)) for place, cell in row.cells.items())
    named = (meaning := meanings.get(first)) and meaning.key == "name"
    is_remark = text.startswith("#") and not is_error(text) and (len(row.cells) == 1 or not named)
    return is_remark and bool(meanings.get(first, True))


def _samples(path: Path, grid: Grid, headed: Columns) -> Iterator[tuple[Row, Columns]]:
    """The rows that describe a design, with merged cells filled in, and what their columns mean."""
    options = [place for place, meaning in headed.items() if meaning]
    rows = (row.spread(options) for row in grid.rows if not (row.blocks and _is_merged_remark(row, headed)))
    meanings, is_first = headed, True
    for row in rows:
        if _is_remark(row, headed):
            continue
        cells = {  # all but remarks, dashes, and the header once more
            place: cell
            for place, cell in row.cells.items()
            if headed.get(place, True) and cell != grid.header.cells.get(place) and str(cell).strip("[]()") != "-"
        }
        if is_row_of_units(cells, headed, is_first):
            try:
                meanings = with_units(cells, headed, meanings)
            except DesignError as error:
                raise DesignError(f"{path}, row {row.number}: {error}") from None
        elif cells:
            is_first = False
            yield row, meanings


def _check_length(row: Row, grid: Grid, meanings: Columns, shortest: int) -> None:
    stray = [cell for place, cell in row.cells.items() if place not in meanings]
    longer = grid.delimiter == "," and row.length > grid.header.length
    split = longer and any(
        cell.lstrip("-").isdigit() and row.cells.get(place + 1, "").isdigit() for place, cell in row.cells.items()
    )
    if split and (stray or row.length > shortest):
        raise DesignError("it has more cells than the header. A decimal comma splits a number in two: write 1.5.")
    if stray:
        raise DesignError(f"{shown(stray[0])} stands in a column without a heading; give it one, or clear the cell.")


def _keys(row: Row, meanings: Columns, marks: set[str], warn: Callable[[str], None]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    apart: dict[str, dict[int, Any]] = {}
    for place, cell in row.cells.items():
        if own := meanings.get(place):
            value = value_of(cell, own, marks, warn)
            if own.gear:
                apart.setdefault(own.key, {})[own.gear] = value
            else:
                keys[own.key] = spell(value) if own.key == "stages" else value
    teeth = keys.get("teeth", "")
    gears = max(apart.get("teeth", [len(teeth if isinstance(teeth, tuple) else str(teeth).split(":"))]))
    for key, values in apart.items():
        if key in keys:
            raise DesignError(f"both {key} and {key}_{min(values)} are filled in; clear one.")
        keys[key] = [values.get(gear) for gear in range(1, max(gears, *values) + 1)]
    return keys


def _times(path: Path, found: list[str]) -> Finding:
    more = f" and {len(found) - 5} more" if len(found) > 5 else ""
    return Finding(
        "time-as-pair",
        f"{path}: the spreadsheet took pairs for times, and they are read back as {', '.join(found[:5])}{more}. Check "
        "them, since 20:75 becomes 21:15. Separate columns, such as teeth_1 and teeth_2, are safe.",
    )


def _open(path: Path, encoding: str | None, warnings: list[Finding]) -> tuple[Grid, Columns, str | None]:
    """A file's table, the meaning of its columns, and its code page if that was a guess."""
    grids, guess = grids_in(path, encoding, column)
    if not (tables := list(islice(grids, 2))):
        raise DesignError(
            f"{path} has no header: a row near the top must name columns such as kind, module and teeth."
            + unknown_encoding(guess)
        )
    first, grid = tables[0]
    for second, _ in tables[1:]:
        message = f"{path}: only the sheet {first!r} is read. To build {second!r}, put it first or save it by itself."
        warnings.append(Finding("other-sheets", message))
    try:
        meanings = columns(grid.header.cells)
        if Column("kind") not in [Column(own.key) for own in meanings.values() if own]:
            raise DesignError("the column kind is missing; add it, with spur, bevel or another kind in each row.")
    except DesignError as error:
        note = "" if str(error).isascii() else unknown_encoding(guess)
        raise DesignError(f"{path}, row {grid.header.number}: {error}{note}") from None
    return grid, meanings, guess


def is_sample_table(path: Path) -> bool:
    """Whether there is a file here whose header is that of a table of samples."""
    try:
        _open(path, None, [])
    except DesignError:
        return False
    return True


def read_table(
    path: Path, encoding: str | None, most: int, warnings: list[Finding]
) -> list[tuple[int, dict[str, Any], str | None]]:
    """For each sample: its row, its keys, and what is wrong with the row, if anything.

    A table of more than `most` samples is refused as soon as one more is found.
    """
    grid, meanings, guess = _open(path, encoding, warnings)
    found_rows = list(islice(_samples(path, grid, meanings), most + 1))
    rows = [row for row, _ in found_rows]
    if len(rows) > most:
        raise DesignError(f"{path}: There are too many samples, and the limit is {most:,}; split the family.")
    numeric = {place: it.key for place, it in meanings.items() if it and it.key not in ("name", "label")}
    cells = ((key, row.cells.get(place)) for row in rows for place, key in numeric.items())
    marks = decimal_marks(cells, grid.delimiter)
    shortest = min((row.length for row in rows), default=0)
    samples, times = [], []
    for row, in_force in found_rows:
        found: list[str] = []
        try:
            _check_length(row, grid, meanings, shortest)
            keys, problem = _keys(row, in_force, marks, found.append), None
        except DesignError as error:
            names = (cell for place, cell in row.cells.items() if (it := meanings.get(place)) and it.key == "name")
            keys, problem = {"name": str(next(names, ""))}, str(error)
        times += [f"{pair} (row {row.number})" for pair in found]
        samples.append((row.number, keys, problem))
    doubt(path, guess, [keys for _, keys, _ in samples], warnings)
    if times:
        warnings.append(_times(path, times))
    if old := next((row for row in rows if row.may_be_old), None):
        cause = f"{path} asks to be calculated again, so the values of its formulas, from row {old.number}, may be old"
        warnings.append(Finding("old-values", f"{cause}; {RECALCULATE}."))
    return samples
