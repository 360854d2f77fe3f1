"""Sees to it that a family's files do not replace what it was read from."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from gearforge.core.dialect import flag
from gearforge.core.errors import DesignError
from gearforge.design.text import read_document
from gearforge.family.folder import PAGE, RECORD, SUMMARY, Folder
from gearforge.io.table.rows import is_sample_table


def _is_input_document(path: Path) -> bool:
    """Whether there is a file here that holds a design, a family or materials, as against one sample's report."""
    try:
        return path.is_file() and "gears" not in read_document(path, warnings=[])
    except (DesignError, OSError):
        return False


def _endangered(folder: Folder, stems: Sequence[str], inputs: Iterable[Path]) -> Iterator[Path]:
    for path in inputs:
        with suppress(OSError):  # the folder is not there yet, or the input is gone
            if path.resolve().parent.samefile(folder.path) or path.parent.samefile(folder.path):
                names = (SUMMARY, PAGE, RECORD, *(stem + ending for stem in stems for ending in folder.endings))
                targets = (folder.path / name for name in names)
                yield from (target for target in targets if target.exists() and target.samefile(path))
    # Designs that were taken out of their family no longer say where they came from, but the file tells what it is.
    if is_sample_table(folder.path / SUMMARY):
        yield folder.path / SUMMARY
    reports = (folder.path / f"{stem}.json" for stem in stems if not folder.holds_report(stem))
    yield from filter(_is_input_document, reports)


def protect_inputs(folder: Folder, stems: Sequence[str], inputs: Iterable[Path]) -> None:
    """Raises DesignError if the files of samples with these stems, or the family's own, would replace an input."""
    if path := next(_endangered(folder, stems, inputs), None):
        raise DesignError(
            f"The family's output would replace the input file {path}; rename that, or choose another {flag('output')}."
        )
