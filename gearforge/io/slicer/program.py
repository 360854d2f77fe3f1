"""PrusaSlicer with its settings, and running it."""

import re
import subprocess
import tempfile
import textwrap
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Self

from gearforge.core.dialect import flag, words
from gearforge.core.errors import BuildError, DesignError
from gearforge.design.printing import Printer
from gearforge.io.slicer.command import Command, find_command
from gearforge.io.slicer.presets import EXPORT, Settings, exported, last_chosen, sections

_PATIENCE = 3600  # seconds
_USUAL_FILAMENT = {"filament_density": "1.24", "filament_cost": "25"}  # PLA: g/cm³, and money for a kg
_CONFIG = "settings.ini"
_CHATTER = re.compile(r"\[|\d+ => ")  # its log and its progress


@dataclass(frozen=True)
class Slicer:
    """PrusaSlicer, with settings that it has accepted."""

    command: Command
    settings: Settings
    source: str  # "file", "presets" or "defaults"
    name: str  # of the file or the presets
    unknown: tuple[str, ...] = ()  # keys of the file that it passed over

    @property
    def has_scripts(self) -> bool:
        """Whether the settings name post-processing scripts, which the slicer runs on its G-code."""
        return bool(self.settings.get("post_process"))

    def without_scripts(self) -> Self:
        return replace(self, settings=self.settings | {"post_process": ""})

    def run(self, folder: Path, *arguments: str) -> tuple[bool, str]:
        """Runs it in a folder of its own, on plain file names. Gives whether it ended well, and what it said."""
        text = "".join(f"{key} = {value}\n" for key, value in self.settings.items())
        (folder / _CONFIG).write_text(text, encoding="utf-8")
        try:
            done = subprocess.run(
                [*self.command.working_in(folder), "--config-compatibility", "disable", "--load", _CONFIG, *arguments],
                cwd=folder,
                # Since 2.7 it asks before it runs scripts. Without a yes it does nothing, and exits with 0.
                input="Y\n" if self.has_scripts else "",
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


def prepare(printer: Printer, config: str | PathLike[str] | None, asker: str = "") -> Slicer:
    """The slicer with all its settings. It is quick, and raises DesignError for whatever would stop the slicing.

    `asker` is the subject of such messages, where the user has not given the option `slice`.
    """
    asker, instead = (asker, "") if asker else (flag("slice"), "; use the format 3mf")
    if printer.process not in ("fdm", "none"):
        raise DesignError(
            f"{asker} makes G-code for filament printers, not for {flag('printer')} {printer.name}{instead}."
        )
    command, own, source, name = find_command(asker), Settings(), "defaults", ""
    if config is not None:
        own, source, name = exported(Path(config)), "file", Path(config).name
    elif chosen := last_chosen(command.is_flatpak):
        (own, name), source = chosen, "presets"
    where = f"{flag('slicer_config')} {config}" if config is not None else f"the presets {name or 'that it comes with'}"
    if own.get("printer_technology", "FFF") != "FFF":
        raise DesignError(f"{asker} makes G-code for filament printers, which {where} is not for. {words(EXPORT)}")
    trial = Slicer(command, _from_printer(printer, source == "defaults") | own, source, name)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            accepted, said = trial.run(Path(scratch), "--save", "all.ini")
            if not accepted:
                raise DesignError(f"PrusaSlicer does not accept {where}: {said}. {words(EXPORT)}")
            if not Path(scratch, "all.ini").exists():
                raise BuildError(
                    f"{command} did not give its settings: {said}. Set GEARFORGE_SLICER to PrusaSlicer itself."
                )
            everything = sections(Path(scratch, "all.ini").read_text("utf-8", "replace"), command)[""]
    except OSError as error:
        raise BuildError(f"{command} did not give its settings: {error.strerror}.") from error
    if config is not None and not own.keys() & everything.keys():
        raise DesignError(f"{where} holds no PrusaSlicer setting. {words(EXPORT)}")
    if "binary_gcode" in everything:  # the figures are read from the text, and every printer takes it
        everything["binary_gcode"] = "0"
    unknown = sorted(own.keys() - everything.keys()) if config is not None else []
    return Slicer(command, everything, source, name, tuple(unknown))
