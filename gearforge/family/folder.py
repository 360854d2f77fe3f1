"""The output folder of a family, and its record of what has been built, which lets the next run go on from there."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from gearforge.design.text import FORMAT_VERSION
from gearforge.errors import BuildError
from gearforge.export.staging import staged
from gearforge.family.names import folded
from gearforge.plan.report import Report

RECORD = ".built.jsonl"


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


class Folder:
    """Each line of the record holds a sample's file stem, a fingerprint of its inputs, and its files' checksums.

    Lines are only added while samples are built, so a run that is killed spoils at most the last one.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._owners: dict[str, str] = {}  # of the files of this run
        self._lines = self._read()

    def _read(self) -> dict[str, bytes]:
        lines = {}
        with suppress(OSError), (self.path / RECORD).open("rb") as file:
            for line in file:
                with suppress(ValueError, TypeError, KeyError):
                    lines[json.loads(line)["stem"]] = line.strip()
        return lines

    def _claim(self, stem: str, names: Iterable[str]) -> None:
        claims = {folded(name): name for name in names}
        for key, name in claims.items():
            if self._owners.get(key, stem) != stem:
                raise BuildError(f"{name} would overwrite a file of {self._owners[key]}; give it another name.")
        self._owners |= dict.fromkeys(claims, stem)

    def earlier(self, stem: str, fingerprint: str) -> Report | None:
        """The sample's report, if it was built from the same inputs and all its files are as they were written."""
        with suppress(OSError, ValueError, KeyError, AttributeError, BuildError):
            entry: dict[str, Any] = json.loads(self._lines[stem])
            if (entry["format_version"], entry["inputs"]) == (FORMAT_VERSION, fingerprint) and all(
                _checksum((self.path / Path(name).name).read_bytes()) == was for name, was in entry["files"].items()
            ):
                self._claim(stem, entry["files"])
                return json.loads((self.path / f"{stem}.json").read_bytes())
        return None

    def store(self, stem: str, fingerprint: str, files: Mapping[str, bytes]) -> None:
        """Writes a sample's files, all of them or none, and enters them in the record."""
        self._claim(stem, files)
        names = {name: Path(name).name for name in files}
        with staged(self.path) as stage:
            for name, data in files.items():
                (stage / names[name]).write_bytes(data)
        sums = {names[name]: _checksum(data) for name, data in files.items()}
        line = json.dumps({"format_version": FORMAT_VERSION, "stem": stem, "inputs": fingerprint, "files": sums})
        with suppress(OSError), (self.path / RECORD).open("ab") as file:  # without it the sample is only built again
            file.write(b"\n" + line.encode())

    def tidy(self, stage: Path) -> None:
        """Puts a record without outdated lines among the files in `stage`."""
        (stage / RECORD).write_bytes(b"\n".join(self._read().values()))
