"""The samples and the stand in a file, or from Python."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from gearforge.core.errors import DesignError, Finding
from gearforge.design.design import Design
from gearforge.design.text import read_document, tidy_keys
from gearforge.family.names import named
from gearforge.io.designs import STAND_TABLE, is_report, is_table
from gearforge.io.families import Family, family_of, read_file
from gearforge.stand.options import Stand

Source = str | PathLike[str] | Design | Iterable[Design]
"""A design or family file, a stand's report, a design, or several."""


class Setup(NamedTuple):
    """What is tested, and on what. Each design has a name of its own."""

    name: str
    designs: list[Design]
    stand: Stand
    warnings: list[Finding]


def _in_file(path: Path, encoding: str | None, warnings: list[Finding]) -> tuple[Design | Family, Mapping[str, Any]]:
    document = {} if is_table(path, encoding) else tidy_keys(read_document(path, encoding, []))
    keys = document.get(STAND_TABLE, {})
    if not isinstance(keys, dict):
        raise DesignError(f"{path}: {STAND_TABLE} is one table: begin it with the line [{STAND_TABLE}].")
    if not (keys and is_report(document)):
        return read_file(path, encoding, None, warnings), keys
    try:
        family = family_of([dict(sample["design"]) for sample in keys["samples"]])
        return replace(family, name=str(keys["name"])), dict(keys["inputs"])
    except (KeyError, TypeError, ValueError):
        raise DesignError(f"{path}: this report's {STAND_TABLE} is not whole; give the design file.") from None


def _named(family: Family, warnings: list[Finding]) -> list[Design]:
    samples, renamed = named(family.samples)
    warnings += renamed
    return [design.replace(name=sample.name) for design, sample in zip(family, samples, strict=True)]


def setup_of(source: Source, encoding: str | None, changes: Mapping[str, Any]) -> Setup:
    """The `changes` are to the keys of the file's `[rig]` table."""
    warnings: list[Finding] = []
    if isinstance(source, str | PathLike):
        (found, keys), where = _in_file(Path(source), encoding, warnings), f"{source}, [{STAND_TABLE}]: "
    else:
        found, keys, where = source if isinstance(source, Design) else family_of(source), {}, ""
    try:
        stand = Stand(**tidy_keys(keys) | dict(changes))
    except DesignError as error:
        raise DesignError(f"{where}{error}") from None
    if isinstance(found, Design):
        name = found.name or found.default_name
        return Setup(name, [found.replace(name=name)], stand, warnings)
    return Setup(found.name, _named(found, warnings), stand, warnings)
