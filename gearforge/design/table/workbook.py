"""The table in an XLSX workbook."""

import io
import re
import warnings as python_warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import islice
from pathlib import Path
from typing import Any

from gearforge.design.table.grid import Grid, grid_of
from gearforge.errors import DesignError, Finding

_MAX_UNPACKED = 100_000_000  # bytes


class Uncalculated(str):
    """A formula whose value the file does not hold."""


def _value(cell: Any, formula: Any, epoch: datetime) -> Any:
    from openpyxl.utils.datetime import to_excel

    if cell.value is None and formula.data_type == "f" and cell.data_type != "str":
        return Uncalculated(formula.value)
    if isinstance(cell.value, datetime) and (days := to_excel(cell.value, epoch)) < 42:  # up to 1000 hours
        return timedelta(days=days)
    return cell.value


def _lines(values: Any, formulas: Any) -> Iterator[list[Any]]:
    """A sheet's rows. Each cell of a merged block has the block's value, as it seems to on the screen."""
    from openpyxl.utils import range_boundaries

    with values._get_source() as source:  # a sheet that is read row by row does not list its merged cells
        spans = re.findall(rb"mergeCell ref=\"([A-Z]+\d+:[A-Z]+\d+)\"", source.read())
    waiting = sorted((range_boundaries(span.decode()) for span in spans), key=lambda block: -block[1])
    merged: list[tuple[int, int, int, Any]] = []
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs state them wrongly
    for number, pairs in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=True), 1):
        cells = [_value(cell, formula, values.parent.epoch) for cell, formula in zip(*pairs, strict=True)]
        while waiting and waiting[-1][1] <= number:
            left, _, right, bottom = waiting.pop()
            merged.append((left, right, bottom, cells[left - 1] if left <= len(cells) else None))
        merged = [block for block in merged if block[2] >= number]
        for left, right, _, value in merged:
            cells += [None] * (right - len(cells))
            cells[left - 1 : right] = [value] * (right - left + 1)
        yield cells


def _tables(data: bytes) -> Iterator[tuple[str, Grid]]:
    from openpyxl import load_workbook

    values, formulas = (load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False))
    for sheet in values.worksheets:
        if sheet.sheet_state == "visible" and (grid := grid_of(_lines(sheet, formulas[sheet.title]))):
            yield sheet.title, replace(grid, rows=iter(list(grid.rows)))


def workbook_grid(path: Path, data: bytes, warnings: list[Finding]) -> Grid | None:
    """The first sheet that holds a table of samples."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _MAX_UNPACKED:
                raise DesignError(f"{path} unpacks to over {_MAX_UNPACKED // 1_000_000} MB; save the table as CSV.")
        with python_warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not matter here
            tables = list(islice(_tables(data), 2))
    except DesignError:
        raise
    except Exception:  # a damaged file can fail anywhere in zipfile, the XML parser or openpyxl
        raise DesignError(
            f"{path} is not an XLSX workbook: it is damaged, locked by a password, or in another format such as XLS or "
            "ODS. Save it as XLSX or CSV."
        ) from None
    if len(tables) > 1:
        first, second = (title for title, _ in tables)
        message = f"{path}: only the sheet {first!r} is read. To build {second!r}, put it first or save it by itself."
        warnings.append(Finding("other-sheets", message))
    return tables[0][1] if tables else None
