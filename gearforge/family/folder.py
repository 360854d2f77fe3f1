"""The output folder of a family, and its record of what has been built, which lets the next run go on from there."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from gearforge.core.errors import BuildError
from gearforge.core.filenames import file_stem
from gearforge.design.text import FORMAT_VERSION
from gearforge.family.names import folded
from gearforge.io.leftovers import LEFTOVER, endings, leftover_warning, leftovers
from gearforge.io.report import report_bytes
from gearforge.io.staging import staged
from gearforge.report.types import Report, warning_entry

RECORD, SUMMARY, PAGE = ".built.jsonl", "summary.csv", "summary.html"
_SPOILT = (OSError, ValueError, TypeError, KeyError, AttributeError, RecursionError)  # what a spoilt record may raise


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


class Folder:
    """Each line of the record holds a sample's file stem, a fingerprint of its inputs, and its files' checksums.

    Lines are only added while samples are built, so a run that is killed spoils at most the last one.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._owners: dict[str, str] = {}  # of the files of this run
        self._delivered: dict[str, list[str]] = {}  # each sample that this run has built or kept, with its leftovers
        self._lines = self._read()
        self.endings = endings(path)

    def _read(self) -> dict[str, bytes]:
        lines = {}
        with suppress(OSError), (self.path / RECORD).open("rb") as file:
            for line in file:
                with suppress(*_SPOILT):
                    stem = json.loads(line)["stem"]
                    if stem == file_stem(stem):  # or else it could not name a file in this folder
                        lines[stem] = line.strip()
        return lines

    def _claim(self, stem: str, names: Iterable[str]) -> None:
        claims = {folded(name): name for name in names}
        for key, name in claims.items():
            if self._owners.get(key, stem) != stem:
                raise BuildError(f"{name} would overwrite a file of {self._owners[key]}; give it another name.")
        self._owners |= dict.fromkeys(claims, stem)

    def _recorded(self, stem: str) -> dict[str, str]:
        """The checksum of each file that the record holds of a sample."""
        with suppress(*_SPOILT):
            return dict(json.loads(self._lines[stem])["files"].items())
        return {}

    def holds_report(self, stem: str) -> bool:
        """Whether the sample's report is there, as a family's run wrote it."""
        with suppress(*_SPOILT):
            return self._recorded(stem)[f"{stem}.json"] == _checksum((self.path / f"{stem}.json").read_bytes())
        return False

    def earlier(self, stem: str, fingerprint: str) -> Report | None:
        """The sample's report, if it was built from the same inputs and all its files are as they were written."""
        with suppress(*_SPOILT, BuildError):
            entry: dict[str, Any] = json.loads(self._lines[stem])
            if (entry["format_version"], entry["inputs"]) == (FORMAT_VERSION, fingerprint) and all(
                _checksum((self.path / Path(name).name).read_bytes()) == was for name, was in entry["files"].items()
            ):
                self._claim(stem, entry["files"])
                return self.with_leftovers(stem, fingerprint, json.loads((self.path / f"{stem}.json").read_bytes()))
        return None

    def store(self, stem: str, fingerprint: str, files: Mapping[str, bytes]) -> None:
        """Writes a sample's files, all of them or none, and enters them in the record."""
        self._claim(stem, files)
        self._write(stem, fingerprint, files, {})

    def _write(self, stem: str, fingerprint: str, files: Mapping[str, bytes], kept: Mapping[str, str]) -> None:
        """`kept` has the checksums of the sample's files that stay as they are."""
        names = {name: Path(name).name for name in files}
        with staged(self.path) as stage:
            for name, data in files.items():
                (stage / names[name]).write_bytes(data)
        sums = {**kept, **{names[name]: _checksum(data) for name, data in files.items()}}
        line = json.dumps({"format_version": FORMAT_VERSION, "stem": stem, "inputs": fingerprint, "files": sums})
        self._lines[stem] = line.encode()
        with suppress(OSError), (self.path / RECORD).open("ab") as file:  # without it the sample is only built again
            file.write(b"\n" + self._lines[stem])

    def _leftovers(self, stem: str, current: Iterable[str]) -> list[str]:
        return leftovers(self.path, stem, {*current, PAGE}, self.endings)  # the page is no file of a sample "summary"

    def with_leftovers(self, stem: str, fingerprint: str, report: Report) -> Report:
        """The report of a sample that is in the folder, naming the other files that now bear its name there.

        The report's file is brought up to date with it.
        """
        recorded = self._recorded(stem)
        warnings = [warning for warning in report["warnings"] if warning["code"] != LEFTOVER]
        if names := self._leftovers(stem, recorded):
            warnings.append(warning_entry(leftover_warning(names)))
        if warnings != report["warnings"]:
            report = report | {"warnings": warnings}
            self._write(stem, fingerprint, {f"{stem}.json": report_bytes(report)}, recorded)
        self._delivered[stem] = names
        return report

    def all_leftovers(self, stems: Iterable[str], with_page: bool) -> list[str]:
        """What earlier runs left beside the samples with these stems, at the end of this one.

        That is also every file of a sample that could not be made this time, or that the family no longer has.
        """
        names = [PAGE] if not with_page and (self.path / PAGE).is_file() else []
        for stem in dict.fromkeys([*stems, *self._lines]):
            found = self._delivered[stem] if stem in self._delivered else self._leftovers(stem, ())
            names += [name for name in found if folded(name) not in self._owners]
        return list(dict.fromkeys(names))

    def tidy(self, stage: Path) -> None:
        """Puts a record without outdated lines among the files in `stage`."""
        (stage / RECORD).write_bytes(b"\n".join(self._read().values()))
