"""The cells of a table, from its header down, and how a text file is split into them."""

import csv
import io
import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, compress, islice
from pathlib import Path
from typing import Any, NamedTuple

from gearforge.core.errors import DesignError

_TITLE_ROWS = 50  # that may stand above the header
MAX_COLUMNS = 500  # in which a header or a merged block is looked for
_INVISIBLE = re.compile("[\u200b\ufeff]")

Meaning = Callable[[Any], Hashable | None]
"""What a heading names, or None."""


class Block(NamedTuple):
    """Cells of a workbook that are merged into one."""

    places: range  # of its columns
    last_row: int
    value: Any


class Row(NamedTuple):
    """A row, numbered as a spreadsheet shows it. It holds the cells that are not empty, by their place from 0."""

    number: int
    cells: dict[int, Any]
    length: int = 0  # of a text file's row, with its empty cells
    blocks: tuple[Block, ...] = ()
    may_be_old: bool = False  # it has a formula's value, in a workbook that asks to be calculated again

    def spread(self, places: Iterable[int]) -> "Row":
        """The row as it looks on the screen: at each of `places`, a merged block has its value."""
        if not self.blocks:
            return self
        shown = {place: block.value for place in places for block in self.blocks if place in block.places}
        return self._replace(cells=dict(sorted((self.cells | shown).items())))


@dataclass(frozen=True)
class Grid:
    """A header and the rows under it. `known` counts the headings that mean something."""

    header: Row
    known: int
    rows: Iterator[Row]
    delimiter: str = ""
    above: tuple[Row, ...] = ()  # the header, such as a title


def _trimmed(cell: Any) -> Any:
    return _INVISIBLE.sub("", cell).strip() if type(cell) is str else cell


def row_of(number: int, cells: Iterable[tuple[int, Any]], length: int = 0) -> Row:
    """The row that has these values at these places, without blanks round them."""
    trimmed = ((place, _trimmed(cell)) for place, cell in cells)
    return Row(number, {place: cell for place, cell in trimmed if cell not in ("", None)}, length)


def _known(row: Row, column: Meaning) -> int:
    headings = {cell for place, cell in row.cells.items() if place < MAX_COLUMNS and isinstance(cell, str)}
    return len(set(map(column, headings)) - {None})


def grid_of(rows: Iterator[Row], column: Meaning, delimiter: str = "") -> Grid | None:
    """The table in these rows, none of which is empty. Its header is the row near the top with most known headings."""
    top = list(islice(rows, _TITLE_ROWS))
    counts = [_known(row, column) for row in top]
    if max(counts, default=0) < 2:
        return None
    place = counts.index(max(counts))
    header = top[place].spread(range(MAX_COLUMNS))
    return Grid(header, counts[place], chain(top[place + 1 :], rows), delimiter, tuple(top[:place]))


def _split(path: Path, content: str, delimiter: str) -> Iterator[Row]:
    reader, start = csv.reader(io.StringIO(content), delimiter=delimiter, skipinitialspace=True), 1
    has_odd_quote = content.count('"') % 2
    try:
        for number, cells in enumerate(reader, 1):
            if any(cells):
                if has_odd_quote and any(cell.count(delimiter) > 2 and "\n" in cell for cell in cells):
                    raise csv.Error("a quotation mark is not closed")
                row = row_of(number, compress(enumerate(cells), cells), len(cells))
                if row.cells:
                    yield row
            start = reader.line_num + 1
    except csv.Error as error:
        raise DesignError(f"{path}, line {start}: {error}; check the quotation marks there.") from None


def text_grid(path: Path, content: str, column: Meaning) -> Grid | None:
    """The table in a text, split at whichever delimiter gives the best header."""
    grids, problems = [], []
    for delimiter in ",;\t|":
        try:
            grids.append(grid_of(_split(path, content, delimiter), column, delimiter))
        except DesignError as error:
            problems.append(error)
    if problems and not any(grids):
        raise problems[0]
    return max(filter(None, grids), key=lambda grid: grid.known, default=None)
