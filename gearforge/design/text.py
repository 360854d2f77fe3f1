"""The one place where a user's file becomes text, and TOML or JSON becomes a table of keys."""

import codecs
import json
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gearforge.design.options import shown
from gearforge.errors import DesignError

MAX_BYTES = 5_000_000
FORMAT_VERSION = 1

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    """The whole of an input file that is within the size limit."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise DesignError(f"{path} cannot be read: {getattr(error, 'strerror', error)}. Check the path.") from None
    if len(data) > MAX_BYTES:
        raise DesignError(f"{path} is larger than the limit of {MAX_BYTES // 1_000_000} MB; split it.")
    return data


def read_text(path: Path) -> str:
    """A file's text, from UTF-8 or UTF-16 with or without a mark, with plain line ends."""
    data = read_bytes(path)
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:200]:
        encoding = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    try:
        content = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise DesignError(f"{path}, line {line}: the encoding is not known; save the file as UTF-8.") from None
    return re.sub(r"\r\n?", "\n", content.lstrip("\ufeff"))


def read_document(path: Path) -> dict[str, Any]:
    """The keys of a TOML or JSON file, brought up to the current format, without `format_version`."""
    content = read_text(path)
    is_json = content.lstrip().startswith("{")
    try:
        document = json.loads(content) if is_json else tomllib.loads(content)
    except (ValueError, RecursionError) as error:
        hint = "" if is_json else ' Text and pairs are written as kind = "spur" and teeth = [20, 40], decimals as 1.5.'
        raise DesignError(f"{path} is not valid {'JSON' if is_json else 'TOML'}: {error}.{hint}") from None
    version = document.pop("format_version", FORMAT_VERSION)
    if type(version) is not int or version < 1:
        raise DesignError(f"{path}: format_version {shown(version)} will not do; write {FORMAT_VERSION}.")
    if version > FORMAT_VERSION:
        raise DesignError(
            f"{path} has format_version {version}, from a later gearforge; this one reads up to {FORMAT_VERSION}. "
            "Upgrade gearforge."
        )
    return document


def tidy_keys(table: Mapping[str, Any]) -> dict[str, Any]:
    """The same table with keys as Python spells them: "Pressure-Angle" becomes "pressure_angle"."""
    tidy: dict[str, Any] = {}
    for key, value in table.items():
        name = re.sub(r"[\s-]+", "_", str(key).strip().lower())
        if name in tidy:
            raise DesignError(f"{shown(name)} is given twice; keep one.")
        tidy[name] = value
    return tidy
