"""Anyone's STL file, binary or ASCII, as triangles. What is cut short or is something else is refused as such."""

import codecs
import re
import stat
from array import array
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from gearforge.core.errors import DesignError

MAX_BYTES = 1_000_000_000  # five times the largest STL file that gearforge writes
_FARTHEST = 1e9  # mm
_AGAIN = "Export or copy it again."
_HEADER = 84
_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_OTHERS = {
    b"PK\x03\x04": "a 3MF file or another ZIP archive",
    b"\x1f\x8b": "a gzip archive",
    b"ISO-10303-21": "a STEP file",
    b"ply\n": "a PLY file",
    b"version https://git-lfs": "a Git LFS pointer, which `git lfs pull` replaces with the file",
}

# Normals are not read: slicers work them out anew, and writers put all sorts of things there.
_FACET = re.compile(
    rb"\s*facet(?:\s+normal(?:\s+\S+){3})?\s+outer\s+loop"
    + rb"\s+vertex\s+(\S+)\s+(\S+)\s+(\S+)" * 3
    + rb"\s+end *loop\s+end *facet",
    re.IGNORECASE,
)
_START = re.compile(rb"\s*solid[^\n]*?(?=\n|\Z|[ \t]facet[ \t]+normal\s)", re.IGNORECASE)
_END = re.compile(rb"\s*end *solid[^\n]*[\s\0\x1a]*", re.IGNORECASE)

Triangles = NDArray[np.float32]


def _content(path: Path) -> bytes:
    try:
        status = path.stat()
        if stat.S_ISREG(status.st_mode) and status.st_size <= MAX_BYTES:
            return path.read_bytes()
    except (OSError, ValueError) as error:
        raise DesignError(f"{path} cannot be read: {getattr(error, 'strerror', error)}. Check the path.") from None
    if status.st_size > MAX_BYTES:
        raise DesignError(f"{path} is larger than the limit of 1 GB; export it as binary STL, or more coarsely.")
    raise DesignError(f"{path} is not a file; name the STL files themselves.")


def _as_text(data: bytes) -> bytes | None:
    """The file as UTF-8 or the like with plain line ends, or None if it is not text."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", "replace").encode()
    elif data[:11].lower().startswith(("solid".encode("utf-16-le"), "solid".encode("utf-16-be"))):
        data = data.decode("utf-16-le" if data[0] else "utf-16-be", "replace").encode()
    if b"\0" in data[:1000].rstrip(b"\0") or data[_HEADER - 1 : _HEADER] == b"\0":  # the top byte of a count
        return None
    return data.removeprefix(codecs.BOM_UTF8).replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _unreadable(path: Path, text: bytes, position: int, count: int) -> DesignError:
    """Why ASCII STL cannot be read on from this position, after `count` triangles."""
    rest = text[position:].lstrip()
    is_begun = any(word.startswith(rest[:5].lower()) for word in (b"facet", b"endsolid"))
    if is_begun and not re.search(rb"(?i)end *(facet|solid)", rest):
        return DesignError(f"{path} is truncated: it ends after {count:,} triangles, without endsolid. {_AGAIN}")
    line = text.count(b"\n", 0, len(text) - len(rest)) + 1
    return DesignError(
        f"{path} is damaged: no facet with three corners of three numbers begins at line {line}. {_AGAIN}"
    )


def _ascii(path: Path, text: bytes) -> Triangles:
    numbers, position = array("d"), 0

    def damaged() -> DesignError:
        return _unreadable(path, text, position, len(numbers) // 9)

    while position < len(text):  # a file may hold several solids
        if not (start := _START.match(text, position)):
            raise damaged()
        position = start.end()
        while facet := _FACET.match(text, position):
            try:
                numbers.extend([float(word.replace(b",", b".")) for word in facet.groups()])
            except ValueError:
                raise damaged() from None
            position = facet.end()
        if not (end := _END.match(text, position)):
            raise damaged()
        position = end.end()
    with np.errstate(over="ignore"):
        return np.array(numbers, np.float32).reshape(-1, 3, 3)


def _records(data: bytes, count: int) -> Triangles:
    return np.frombuffer(data, _RECORD, count, _HEADER)["corners"]


def _are_lengths(triangles: Triangles) -> bool:
    return bool(triangles.min(initial=0) > -_FARTHEST and triangles.max(initial=0) < _FARTHEST)


def _triangles(path: Path, data: bytes) -> tuple[Triangles, str]:
    promised, present = int.from_bytes(data[80:_HEADER], "little"), (len(data) - _HEADER) // _RECORD.itemsize
    if len(data) == _HEADER + promised * _RECORD.itemsize:  # whatever the header says: many begin with "solid"
        return _records(data, present), "binary"
    text = _as_text(data)
    if text is not None and _START.match(text):
        return _ascii(path, text), "ascii"
    other = next((name for mark, name in _OTHERS.items() if data.startswith(mark)), None)
    if not other and text is None and present >= 0 and _are_lengths(_records(data, min(present, promised or 100, 100))):
        if promised > present:
            raise DesignError(f"{path} is truncated: it holds {present:,} of its {promised:,} triangles. {_AGAIN}")
        if promised == present or not data[_HEADER + promised * _RECORD.itemsize :].strip(b"\0\r\n \x1a"):
            return _records(data, promised), "binary"  # padded
        raise DesignError(f"{path} is damaged: it is longer than its {promised:,} triangles. {_AGAIN}")
    if not other and len(data) < _HEADER:
        cause = f"has only {len(data)} bytes: it is truncated, or not an STL file" if data else "is empty"
        raise DesignError(f"{path} {cause}. {_AGAIN}")
    raise DesignError(f"{path} is not an STL file{f' but {other}' if other else ''}. Give a binary or ASCII STL file.")


def read_stl(path: Path) -> tuple[Triangles, str]:
    """The corners (n, 3, 3) in single precision, as a slicer holds them; and "binary" or "ascii"."""
    with np.errstate(invalid="ignore"):
        triangles, encoding = _triangles(path, _content(path))
        if not len(triangles):
            raise DesignError(f"{path} holds no triangles. Export it again, with the part selected.")
        if not _are_lengths(triangles):
            raise DesignError(f"{path} is damaged: some of its coordinates are not lengths. {_AGAIN}")
    return triangles, encoding
