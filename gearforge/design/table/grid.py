"""The cells of a table, from its header down, and how a text file is split into them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from gearforge.design.table.header import column
from gearforge.errors import DesignError

_TITLE_ROWS = 50  # that may stand above the header


class Row(NamedTuple):
    """A row that is not empty, numbered as a spreadsheet shows it. An empty cell is ""."""

    number: int
    cells: list[Any]


@dataclass(frozen=True)
class Grid:
    """A header and the rows under it. `known` counts the headings that name options."""

    header: Row
    known: int
    rows: Iterator[Row]
    delimiter: str = ""


def _trimmed(cell: Any) -> Any:
    return re.sub("[\u200b\ufeff]", "", cell).strip() if type(cell) is str else "" if cell is None else cell


def grid_of(lines: Iterable[Iterable[Any]], delimiter: str = "") -> Grid | None:
    """The table in these rows. Its header is the row near the top that names the most options."""
    every = (Row(number, list(map(_trimmed, cells))) for number, cells in enumerate(lines, 1))
    rows = (row for row in every if any(cell != "" for cell in row.cells))
    top = list(islice(rows, _TITLE_ROWS))
    counts = [len({column(cell) for cell in row.cells[:500] if isinstance(cell, str)} - {None}) for row in top]
    if max(counts, default=0) < 2:
        return None
    place = counts.index(max(counts))
    return Grid(top[place], counts[place], chain(top[place + 1 :], rows), delimiter)


def _split(path: Path, content: str, delimiter: str) -> Iterator[list[str]]:
    reader, start = csv.reader(io.StringIO(content), delimiter=delimiter, skipinitialspace=True), 1
    try:
        for cells in reader:
            if any(cell.count(delimiter) > 2 and "\n" in cell for cell in cells) and content.count('"') % 2:
                raise csv.Error("a quotation mark is not closed")
            yield cells
            start = reader.line_num + 1
    except csv.Error as error:
        raise DesignError(f"{path}, line {start}: {error}; check the quotation marks there.") from None


def text_grid(path: Path, content: str) -> Grid | None:
    """The table in a text, split at whichever delimiter gives the best header."""
    grids, problems = [], []
    for delimiter in ",;\t|":
        try:
            grids.append(grid_of(_split(path, content, delimiter), delimiter))
        except DesignError as error:
            problems.append(error)
    if problems and not any(grids):
        raise problems[0]
    return max(filter(None, grids), key=lambda grid: grid.known, default=None)
