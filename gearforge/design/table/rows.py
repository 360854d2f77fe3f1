"""A CSV or XLSX table, read into the keys of one design for each row."""

from collections.abc import Callable, Iterator
from itertools import islice, pairwise
from pathlib import Path
from typing import Any

from gearforge.design.options import shown
from gearforge.design.table.cells import decimal_marks, value_of
from gearforge.design.table.grid import Grid, Row, text_grid
from gearforge.design.table.header import Column, columns, is_unit
from gearforge.design.table.workbook import workbook_grid
from gearforge.design.text import decode, doubt, read_bytes
from gearforge.errors import DesignError, Finding

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
Columns = dict[int, Column | None]


def _is_sample(row: Row, grid: Grid, meanings: Columns) -> bool:
    """False for a remark, a row of units, or the header once more."""
    filled = {place: str(cell) for place, cell in enumerate(row.cells) if cell != ""}
    first = min(filled)
    named = (meaning := meanings.get(first)) and meaning.key == "name"
    if filled[first].startswith("#") and (len(filled) == 1 or not named) and meanings.get(first, True):
        return False
    data = [(text, meanings.get(place, Column(""))) for place, text in filled.items()]
    units = all(meaning is None or text.strip("[]()") == "-" or is_unit(text, meaning.key) for text, meaning in data)
    return not units and row.cells != grid.header.cells


def _check_length(row: Row, grid: Grid, meanings: Columns, shortest: int) -> None:
    stray = [cell for place, cell in enumerate(row.cells) if cell != "" and place not in meanings]
    longer = grid.delimiter == "," and len(row.cells) > len(grid.header.cells)
    split = longer and any(a.lstrip("-").isdigit() and b.isdigit() for a, b in pairwise(row.cells))
    if split and (stray or len(row.cells) > shortest):
        raise DesignError("it has more cells than the header. A decimal comma splits a number in two: write 1.5.")
    if stray:
        raise DesignError(f"{shown(stray[0])} stands in a column without a heading; give it one, or clear the cell.")


def _keys(row: Row, meanings: Columns, marks: set[str], warn: Callable[[str], None]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    apart: dict[str, dict[int, Any]] = {}
    for place, cell in enumerate(row.cells):
        if cell != "" and (column := meanings.get(place)):
            value = value_of(cell, column, marks, warn)
            if column.gear:
                apart.setdefault(column.key, {})[column.gear] = value
            else:
                keys[column.key] = value
    teeth = keys.get("teeth", "")
    gears = max(apart.get("teeth", [len(teeth if isinstance(teeth, tuple) else str(teeth).split(":"))]))
    for key, values in apart.items():
        if key in keys:
            raise DesignError(f"both {key} and {key}_{min(values)} are filled in; clear one.")
        keys[key] = [values.get(gear) for gear in range(1, max(gears, *values) + 1)]
    return keys


def _times(path: Path, found: list[str]) -> Finding:
    more = f" and {len(found) - 5} more" * (len(found) > 5)
    return Finding(
        "time-as-pair",
        f"{path}: the spreadsheet took pairs for times, and they are read back as {', '.join(found[:5])}{more}. Check "
        "them, since 20:75 becomes 21:15. Separate columns, such as teeth_1 and teeth_2, are safe.",
    )


def read_table(
    path: Path, encoding: str | None, most: int, warnings: list[Finding]
) -> Iterator[tuple[int, dict[str, Any], str | None]]:
    """For each of up to `most` samples: its row, its keys, and what is wrong with the row, if anything."""
    data, guess = read_bytes(path), None
    if data.startswith(_WORKBOOKS):
        if encoding:
            raise DesignError(f"--encoding is for text files, and {path} is a workbook; leave it out.")
        grid = workbook_grid(path, data, warnings)
    else:
        content, guess = decode(path, encoding)
        grid = text_grid(path, content)
    if grid is None:
        raise DesignError(f"{path} has no header: a row near the top must name columns such as kind, module and teeth.")
    try:
        meanings = columns(grid.header.cells)
        if Column("kind") not in [Column(column.key) for column in meanings.values() if column]:
            raise DesignError("the column kind is missing; add it, with spur, bevel or another kind in each row.")
    except DesignError as error:
        raise DesignError(f"{path}, row {grid.header.number}: {error}") from None
    rows = list(islice((row for row in grid.rows if _is_sample(row, grid, meanings)), most))

    def under(*, words: bool) -> list[Any]:
        places = [place for place, it in meanings.items() if it and (it.key in ("name", "label")) == words]
        return [row.cells[place] for row in rows for place in places if place < len(row.cells)]

    doubt(path, guess, under(words=True), warnings)
    marks, times = decimal_marks(under(words=False), grid.delimiter), []
    shortest = min((len(row.cells) for row in rows), default=0)
    for row in rows:
        found: list[str] = []
        try:
            _check_length(row, grid, meanings, shortest)
            keys, problem = _keys(row, meanings, marks, found.append), None
        except DesignError as error:
            names = (cell for place, cell in enumerate(row.cells) if (it := meanings.get(place)) and it.key == "name")
            keys, problem = {"name": str(next(names, ""))}, str(error)
        times += [f"{pair} (row {row.number})" for pair in found]
        yield row.number, keys, problem
    if times:
        warnings.append(_times(path, times))
