"""Finding PrusaSlicer and its settings, and running it."""

import os
import re
import shutil
import subprocess
import tempfile
import textwrap
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from gearforge.design.printing import Printer
from gearforge.errors import BuildError, DesignError
from gearforge.export.slicer.presets import EXPORT, Settings, exported, last_chosen, sections

_VARIABLE = "GEARFORGE_SLICER"
_NAMES = (
    "prusa-slicer-console",  # on Windows only this one waits and prints
    "prusa-slicer",
    "PrusaSlicer",
    "/Applications/PrusaSlicer.app/Contents/MacOS/PrusaSlicer",
    "/Applications/Original Prusa Drivers/PrusaSlicer.app/Contents/MacOS/PrusaSlicer",
    r"C:\Program Files\Prusa3D\PrusaSlicer\prusa-slicer-console.exe",
)
_PATIENCE = 3600  # seconds
_USUAL_FILAMENT = {"filament_density": "1.24", "filament_cost": "25"}  # PLA: g/cm³, and money for a kg
_CONFIG = "settings.ini"
_CHATTER = re.compile(r"\[|\d+ => ")  # its log and its progress


@dataclass(frozen=True)
class Slicer:
    """PrusaSlicer, with settings that it has accepted."""

    program: str
    settings: Settings
    source: str  # "file", "presets" or "defaults"
    name: str  # of the file or the presets
    unknown: tuple[str, ...] = ()  # keys of the file that it passed over

    def run(self, folder: Path, *arguments: str) -> tuple[bool, str]:
        """Runs it in a folder of its own, on plain file names. Gives whether it ended well, and what it said."""
        text = "".join(f"{key} = {value}\n" for key, value in self.settings.items())
        (folder / _CONFIG).write_text(text, encoding="utf-8")
        try:
            done = subprocess.run(
                [self.program, "--config-compatibility", "disable", "--load", _CONFIG, *arguments],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                timeout=_PATIENCE,
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            raise BuildError(f"PrusaSlicer could not be run: {error}") from error
        lines = (done.stderr.strip() or done.stdout).splitlines()
        said = " ".join(re.sub(rf'.*"{_CONFIG}": ', "", line) for line in lines if not _CHATTER.match(line))
        said = textwrap.shorten(said, 400).rstrip(".?")
        return done.returncode == 0, said or f"it ended with status {done.returncode}"


def find_program() -> str:
    """The path of PrusaSlicer. Raises DesignError, which says how to get it, if there is none."""
    named = os.environ.get(_VARIABLE)
    for name in [named] if named else _NAMES:
        if path := shutil.which(name):
            return str(Path(path).absolute())
    raise DesignError(
        f"--slice needs PrusaSlicer, which was not found{f' at {_VARIABLE}={named}' if named else ''}. Get it from "
        "https://www.prusa3d.com/prusaslicer/ or, on Debian or Ubuntu, with `sudo apt-get install prusa-slicer`. "
        f"If you have it, set {_VARIABLE} to the path of the program."
    )


def _from_printer(printer: Printer, is_alone: bool) -> Settings:
    """What gearforge's printer tells the slicer: its bed, and more if the user has no settings."""
    settings = dict(_USUAL_FILAMENT) if is_alone else {}
    if printer.bed:
        width, depth, *height = printer.bed
        settings["bed_shape"] = f"0x0,{width:g}x0,{width:g}x{depth:g},0x{depth:g}"
        settings |= {"max_print_height": f"{height[0]:g}"} if height else {}
    if is_alone and (line := printer.line_width):
        nozzle, layer = f"{line / 1.1:.2g}", f"{0.45 * line:.2g}"
        settings |= {"extrusion_width": f"{line:g}", "nozzle_diameter": nozzle}
        settings |= {"layer_height": layer, "first_layer_height": layer}
    return settings


def prepare(printer: Printer, config: str | PathLike[str] | None) -> Slicer:
    """The slicer with all its settings. It is quick, and raises DesignError for whatever would stop the slicing."""
    if printer.process not in ("fdm", "none"):
        raise DesignError(f"--slice makes G-code for filament printers, not for --printer {printer.name}; use -f 3mf.")
    program, own, source, name = find_program(), Settings(), "defaults", ""
    if config is not None:
        own, source, name = exported(Path(config)), "file", Path(config).name
    elif chosen := last_chosen():
        (own, name), source = chosen, "presets"
    where = f"--slicer-config {config}" if config is not None else f"the presets {name or 'that it comes with'}"
    if own.get("printer_technology", "FFF") != "FFF":
        raise DesignError(f"--slice makes G-code for filament printers, which {where} is not for. {EXPORT}")
    trial = Slicer(program, _from_printer(printer, source == "defaults") | own, source, name)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            accepted, said = trial.run(Path(scratch), "--save", "all.ini")
            if not accepted:
                raise DesignError(f"PrusaSlicer does not accept {where}: {said}. {EXPORT}")
            everything = sections(Path(scratch, "all.ini").read_text("utf-8", "replace"), program)[""]
    except OSError as error:
        raise BuildError(f"{program} did not give its settings: {error.strerror}.") from error
    if config is not None and not own.keys() & everything.keys():
        raise DesignError(f"{where} holds no PrusaSlicer setting. {EXPORT}")
    if "binary_gcode" in everything:  # the figures are read from the text, and every printer takes it
        everything["binary_gcode"] = "0"
    unknown = sorted(own.keys() - everything.keys()) if config is not None else []
    return Slicer(program, everything, source, name, tuple(unknown))
