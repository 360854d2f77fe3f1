"""The table in an XLSX workbook."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

from gearforge.core.errors import DesignError, Finding
from gearforge.io.table.grid import Grid, Row, grid_of
from gearforge.io.table.xlsx import Workbook

_MAX_UNPACKED = 100_000_000  # bytes


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except DesignError:
        raise
    except Exception:  # a damaged file can fail anywhere in zipfile or the XML parser
        raise DesignError(
            f"{path} is not an XLSX workbook: it is damaged, locked by a password, or in another format such as XLS or "
            "ODS. Save it as XLSX or CSV."
        ) from None


def _rows(path: Path, book: Workbook, title: str) -> Iterator[Row]:
    with _refusing_damage(path):
        yield from book.rows(title)


def workbook_grid(path: Path, data: bytes, warnings: list[Finding]) -> Grid | None:
    """The first sheet that holds a table of samples. Its rows are read as they are taken."""
    with _refusing_damage(path):
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(entry.file_size for entry in archive.infolist()) > _MAX_UNPACKED:
            raise DesignError(f"{path} unpacks to over {_MAX_UNPACKED // 1_000_000} MB; save the table as CSV.")
        book = Workbook(archive)
    grids = ((title, grid_of(_rows(path, book, title))) for title in book.sheets)
    tables = list(islice(((title, grid) for title, grid in grids if grid), 2))
    if len(tables) > 1:
        first, second = (title for title, _ in tables)
        message = f"{path}: only the sheet {first!r} is read. To build {second!r}, put it first or save it by itself."
        warnings.append(Finding("other-sheets", message))
    return tables[0][1] if tables else None
