"""What `build_family` gives."""

import json
import os
import tempfile
import weakref
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from gearforge.core.errors import BuildError, Finding
from gearforge.report.types import Failure, Report

Status = Literal["built", "unchanged", "planned", "refused", "failed"]


@dataclass(frozen=True, slots=True)
class Outcome:
    """What became of one sample: `refused` if its input is wrong, `failed` if its build did, `planned` in a dry run."""

    name: str
    source: str
    status: Status
    error: str | None = None


class Spool:
    """The samples' reports, kept in a temporary file so that memory does not fill with them."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115 - it lives as long as this object
        self._places: dict[int, int] = {}
        weakref.finalize(self, self._file.close)

    def put(self, number: int, report: Report | Failure) -> None:
        try:
            self._places[number] = self._file.seek(0, os.SEEK_END)
            self._file.write(json.dumps(report).encode() + b"\n")
            self._file.flush()
        except OSError as error:
            raise BuildError(f"Cannot write to {tempfile.gettempdir()}: {error.strerror}. Make room there.") from None

    def __iter__(self) -> Iterator[Report | Failure]:
        for number in sorted(self._places):
            self._file.seek(self._places[number])
            yield json.loads(self._file.readline())


class FamilyResult:
    """The outcome of each sample, in the family's order, and the files that compare them."""

    def __init__(self, name: str, samples: list[Outcome], spool: Spool, warnings: list[Finding]) -> None:
        self.name = name
        self.samples: tuple[Outcome, ...] = tuple(samples)
        self.warnings: tuple[Finding, ...] = tuple(warnings)  # of the family as a whole; a sample's are in its report
        self.files: tuple[Path, ...] = ()
        self._spool = spool

    def __repr__(self) -> str:
        return f"<FamilyResult {self.name}: {len(self.samples)} samples, {len(self.failures)} not built>"

    @property
    def failures(self) -> tuple[Outcome, ...]:
        """The samples that were refused or failed."""
        return tuple(sample for sample in self.samples if sample.error is not None)

    def reports(self) -> Iterator[Report | Failure]:
        """Each sample's report, or its name and error, one at a time."""
        return iter(self._spool)
