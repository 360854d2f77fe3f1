"""Finding PrusaSlicer, and the command line that starts it, as a program of its own or as a Flatpak."""

import os
import shlex
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from gearforge.core.errors import DesignError

FLATPAK_ID = "com.prusa3d.PrusaSlicer"

_VARIABLE = "GEARFORGE_SLICER"
_NAMES = (
    "prusa-slicer-console",  # on Windows only this one waits and prints
    "prusa-slicer",
    "PrusaSlicer",
    "/Applications/PrusaSlicer.app/Contents/MacOS/PrusaSlicer",
    "/Applications/Original Prusa Drivers/PrusaSlicer.app/Contents/MacOS/PrusaSlicer",
    r"C:\Program Files\Prusa3D\PrusaSlicer\prusa-slicer-console.exe",
    FLATPAK_ID,
)
_PATIENCE = 60  # seconds for Flatpak to list its applications


@dataclass(frozen=True)
class Command:
    """The words that start PrusaSlicer. They never pass through a shell."""

    words: tuple[str, ...]

    def __str__(self) -> str:
        return " ".join(self.words)

    @property
    def _flatpak_options_at(self) -> int | None:
        """The place after `flatpak run`, where its options go; None if this is no Flatpak."""
        names = [Path(word).name for word in self.words]
        if "flatpak" in names and "run" in names[names.index("flatpak") :]:
            return names.index("run", names.index("flatpak")) + 1
        return None

    @property
    def is_flatpak(self) -> bool:
        return self._flatpak_options_at is not None

    def working_in(self, folder: Path) -> list[str]:
        """The words for a run in this folder.

        A Flatpak has a /tmp of its own and sees little outside the home folder, so it is granted this one folder.
        Its usual entry point is passed by, since that may start the slicer in the background and drop what it says.
        """
        place = self._flatpak_options_at
        if place is None:
            return list(self.words)
        path = str(folder.resolve())
        escaped = path.replace("\\", "\\\\").replace(":", "\\:")  # a bare colon would begin a mode, as in :ro
        options = ["--command=prusa-slicer", f"--filesystem={escaped}", f"--cwd={path}"]
        return [*self.words[:place], *options, *self.words[place:]]


def _program(name: str, *arguments: str) -> Command | None:
    path = shutil.which(name)
    return Command((str(Path(path).absolute()), *arguments)) if path else None


def _installed_flatpak() -> Command | None:
    flatpak = _program("flatpak")
    if flatpak is None:
        return None
    try:
        listing = [*flatpak.words, "list", "--app", "--columns=application"]
        listed = subprocess.run(listing, stdin=subprocess.DEVNULL, capture_output=True, timeout=_PATIENCE).stdout
    except (OSError, subprocess.TimeoutExpired):
        return None
    return Command((*flatpak.words, "run", FLATPAK_ID)) if FLATPAK_ID.encode() in listed.split() else None


def _named(name: str) -> Command | None:
    """The slicer that a program's name or path stands for. Flatpak's launcher is named after the application's id."""
    return _installed_flatpak() if Path(name).name == FLATPAK_ID else _program(name)


def _command_line(text: str) -> Command | None:
    """The slicer that a program with arguments stands for, quoted as in a shell."""
    try:
        words = shlex.split(text.replace("\\", "\\\\") if os.name == "nt" else text)
    except ValueError:
        raise DesignError(f"{_VARIABLE}={text} has a quotation that does not end. Close it, or give a path.") from None
    return _program(*words) if words else None


def find_command(asker: str) -> Command:
    """How to start PrusaSlicer. Raises DesignError, which says that `asker` needs it and how to get it."""
    if named := os.environ.get(_VARIABLE):
        found = _named(named) or _command_line(named)
    else:
        found = next(filter(None, map(_named, _NAMES)), None)
    if found is None:
        raise DesignError(
            f"{asker} needs PrusaSlicer, which was not found"
            f"{f' at {_VARIABLE}={named}' if named else ''}. Get it from "
            f"https://www.prusa3d.com/prusaslicer/, with `flatpak install {FLATPAK_ID}` or, on Debian or Ubuntu, with "
            f"`sudo apt-get install prusa-slicer`. If you have it, set {_VARIABLE} to its path or its command."
        )
    return found
