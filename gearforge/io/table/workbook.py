"""The tables in a file: the sheets of an XLSX workbook, or the one of a text."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gearforge.core.dialect import flag
from gearforge.core.errors import DesignError
from gearforge.design.text import decode, read_bytes
from gearforge.io.table.grid import Grid, Meaning, Row, grid_of, text_grid
from gearforge.io.table.xlsx import Workbook

_MAX_UNPACKED = 100_000_000  # bytes
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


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


def _sheets(path: Path, data: bytes, column: Meaning) -> Iterator[tuple[str, Grid]]:
    with _refusing_damage(path):
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(entry.file_size for entry in archive.infolist()) > _MAX_UNPACKED:
            raise DesignError(f"{path} unpacks to over {_MAX_UNPACKED // 1_000_000} MB; save the table as CSV.")
        book = Workbook(archive)
    grids = ((title, grid_of(_rows(path, book, title), column)) for title in book.sheets)
    return ((title, grid) for title, grid in grids if grid)


def grids_in(path: Path, encoding: str | None, column: Meaning) -> tuple[Iterator[tuple[str, Grid]], str | None]:
    """The tables of a text file or a workbook, each with the title of its sheet, and the code page if that was a guess.

    Their rows are read as they are taken.
    """
    if not (data := read_bytes(path)).startswith(_WORKBOOKS):
        content, guess = decode(path, encoding)
        grid = text_grid(path, content, column)
        return iter([("", grid)] if grid else []), guess
    if encoding:
        raise DesignError(f"{flag('encoding')} is for text files, and {path} is a workbook; leave it out.")
    return _sheets(path, data, column), None
