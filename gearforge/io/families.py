"""Families: many designs, from a TOML file of samples and sweeps, a table, or Python."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice, product
from math import prod
from os import PathLike
from pathlib import Path
from typing import Any

from gearforge.core.dialect import spell
from gearforge.core.errors import DesignError, Finding
from gearforge.design.design import Design
from gearforge.design.options import LONGEST_NAME, shown
from gearforge.design.text import check_depth, read_document, tidy_keys
from gearforge.io.designs import design_from, design_in, is_family, is_key, is_table, keys_in, not_a_key, without_stand
from gearforge.io.table.rows import read_table

MAX_SAMPLES = 10_000


@dataclass(frozen=True, slots=True)
class Sample:
    """One member of a family: a design, or the reason why there is none."""

    source: str  # where it was given, such as "row 5"
    design: Design | None
    name: str = ""  # if it was given one
    swept: tuple[tuple[str, str], ...] = ()  # each option of the sweep, and its value as a word for the name
    error: str | None = None


@dataclass(frozen=True)
class Family:
    """The samples of a file. Iterating over it gives the designs, and raises DesignError at one that is wrong."""

    name: str
    samples: tuple[Sample, ...]
    warnings: tuple[Finding, ...] = ()
    path: Path | None = field(default=None, compare=False)  # of the file that it was read from

    def __len__(self) -> int:
        return len(self.samples)

    def __iter__(self) -> Iterator[Design]:
        for sample in self.samples:
            if sample.design is None:
                raise DesignError(f"{sample.source}: {sample.error}")
            yield sample.design


def _check_count(count: int, said: str = "") -> None:
    if count == 0:
        raise DesignError("There are no samples; give at least one.")
    if count > MAX_SAMPLES:
        raise DesignError(
            f"{said or 'There are too many samples'}, and the limit is {MAX_SAMPLES:,}; split the family."
        )


def _sample(source: str, keys: Mapping[str, Any], folder: Path, swept: tuple[tuple[str, str], ...] = ()) -> Sample:
    try:
        design = design_from(keys, folder)
    except DesignError as error:
        return Sample(source, None, str(keys.get("name") or ""), swept, str(error))
    return Sample(source, design, design.name or "", swept)


def family_of(designs: Iterable[Design | Mapping[str, Any]]) -> Family:
    """The family of these designs, each of which may also be the keys of a design file."""
    if isinstance(designs, Family):
        return designs
    if isinstance(designs, str | Design | Mapping) or not isinstance(designs, Iterable):
        raise DesignError(f"Designs are needed, in a list or from load_family(path), not {type(designs).__name__}.")
    samples = []
    for number, item in enumerate(islice(designs, MAX_SAMPLES + 1), 1):
        source = f"sample {number}"
        if isinstance(item, Design):
            samples.append(Sample(source, item, item.name or ""))
        elif isinstance(item, Mapping):
            try:
                check_depth(item)
                samples.append(_sample(source, item, Path()))
            except DesignError as error:
                samples.append(Sample(source, None, error=str(error)))
        else:
            samples.append(Sample(source, None, error=f"{shown(item)} is not a design; give one such as Spur(...)."))
    _check_count(len(samples))
    return Family("family", tuple(samples))


def _word(value: Any, number: int) -> str:
    """A value of a sweep, as part of a name."""
    if isinstance(value, list):
        return "_".join(_word(item, number) for item in value)
    if isinstance(value, dict):
        return str(value.get("name", number))
    text = spell(value).replace(" ", "_") if ":" in spell(value) else spell(value)
    return Path(text).stem if text.lower().endswith(".toml") else text.replace(":", "_") or "default"


def _parts(document: Mapping[str, Any]) -> tuple[dict[str, Any], list[dict[str, Any]], dict[str, list[Any]]]:
    """The keys that all samples share, each sample's own, and the sweep."""
    shared = tidy_keys(without_stand(document))
    tables = shared.pop("sample" if "sample" in shared else "samples", [{}])
    tables, sweep = [tables] if isinstance(tables, dict) else tables, shared.pop("sweep", {})
    if not (isinstance(tables, list) and all(isinstance(table, dict) for table in tables)):
        raise DesignError("sample is a heading: begin each sample with the line [[sample]].")
    if not isinstance(sweep, dict):
        raise DesignError("sweep is one table: begin it with the line [sweep].")
    tables, sweep = [tidy_keys(keys_in(table)) for table in tables], tidy_keys(sweep)
    for key in (*shared, *sweep):
        if not is_key(key):
            raise DesignError(not_a_key(key))
    for key, values in sweep.items():
        if not (isinstance(values, list) and values):
            raise DesignError(f"[sweep] {key} needs a list of values, as in [5, 6]; a fixed one goes at the top.")
        if any(key in table for table in tables):
            raise DesignError(f"{key} is in both a [[sample]] and the [sweep]; keep one.")
    count = len(tables) * prod(map(len, sweep.values()))
    _check_count(count, f"The family would have {count:,} samples" if count < 10**15 else "")
    return shared, tables, sweep


def _expanded(document: Mapping[str, Any], path: Path, name: str | None) -> tuple[str, list[Sample]]:
    shared, tables, sweep = _parts(document)
    own = shared.pop("name", "")
    base, samples = str(name or own), []
    for number, table in enumerate(tables, 1):
        if table.keys() == {"name", "error"}:  # from the report of a family
            samples.append(Sample(f"sample {number}", None, str(table["name"]), error=str(table["error"])))
            continue
        named = {"name": f"{base[: LONGEST_NAME - 6]}-{number}" if base and len(tables) > 1 else base}
        for chosen in product(*(enumerate(values, 1) for values in sweep.values())):
            values = {key: value for key, (_, value) in zip(sweep, chosen, strict=True)}
            words = tuple((key, _word(value, place)) for key, (place, value) in zip(sweep, chosen, strict=True))
            source = [f"sample {number}"] if len(tables) > 1 or not sweep else []
            source += [f"{key} {spell(value)}" for key, value in values.items()]
            samples.append(_sample(", ".join(source), shared | named | table | values, path.parent, words))
    return base, samples


def _rows(path: Path, encoding: str | None, name: str | None, warnings: list[Finding]) -> Iterator[Sample]:
    for row, keys, problem in read_table(path, encoding, MAX_SAMPLES, warnings):
        keys = keys if not name or keys.get("name", "") != "" else keys | {"name": f"{name[: LONGEST_NAME - 6]}-{row}"}
        source = f"row {row}"
        yield Sample(source, None, keys["name"], error=problem) if problem else _sample(source, keys, path.parent)


def read_file(path: Path, encoding: str | None, name: str | None, warnings: list[Finding]) -> Design | Family:
    """Whatever a file describes, under another `name` if one is given. What is doubtful is added to `warnings`."""
    document = None if is_table(path, encoding) else read_document(path, encoding, warnings)
    if document is not None and not is_family(document):
        try:
            design = design_in(document, path)
        except DesignError as error:  # a wrongly guessed code page may be the cause, and no warning follows an error
            raise DesignError(" ".join([str(error), *(it.message for it in warnings)]), error.remedy) from None
        return design if name is None else design.replace(name=name)
    samples = list(_rows(path, encoding, name, warnings)) if document is None else []
    try:
        if document is not None:
            name, samples = _expanded(document, path, name)
        _check_count(len(samples))
    except DesignError as error:
        raise DesignError(f"{path}: {error}") from None
    return Family(name or path.stem, tuple(samples), tuple(warnings), path.absolute())


def load_family(path: str | PathLike[str], *, encoding: str | None = None) -> Family:
    """The family in a TOML file, a CSV or XLSX table, or a family's JSON report. One design is a family of one.

    `encoding` names the code page of a file that is not Unicode.
    """
    warnings: list[Finding] = []
    found = read_file(Path(path), encoding, None, warnings)
    if isinstance(found, Family):
        return found
    return Family(Path(path).stem, family_of([found]).samples, tuple(warnings), Path(path).absolute())
