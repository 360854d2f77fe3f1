"""PrusaSlicer's settings: from an exported file, or from the presets that were last chosen in its window."""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from gearforge.design.options import shown
from gearforge.design.text import read_text
from gearforge.errors import DesignError

Settings = dict[str, str]

EXPORT = "In PrusaSlicer choose File > Export > Export Config, and give that file as --slicer-config."
_KINDS = ("printer", "print", "filament")


def sections(text: str, source: object) -> dict[str, Settings]:
    """The keys of an INI file by section; those before the first heading are under ""."""
    found: dict[str, Settings] = {"": {}}
    current = found[""]
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if heading := re.fullmatch(r"\[(.*)\]", line):
            current = found.setdefault(heading[1], {})
        elif line and line[0] not in "#;":
            key, equals, value = line.partition("=")
            if not equals:
                raise DesignError(f"{source}, line {number}: {shown(line)} is not a PrusaSlicer setting. {EXPORT}")
            current[key.strip()] = value.strip()
    return found


def _read(path: Path) -> dict[str, Settings]:
    return sections(read_text(path), path)


def exported(path: Path) -> Settings:
    """The settings in a file that the user named."""
    try:
        found = _read(path)
    except DesignError as error:
        raise DesignError(f"--slicer-config: {error}") from None
    if len(found) > 1:
        raise DesignError(f"--slicer-config: {path} has sections, as a bundle of presets does. {EXPORT}")
    return {key.lower(): value for key, value in found[""].items()}


def _data_folders() -> Iterator[Path]:
    home = Path(os.path.expanduser("~"))  # noqa: PTH111, since Path.home() fails where there is none
    if sys.platform == "win32":
        yield Path(os.environ.get("APPDATA") or home / "AppData" / "Roaming", "PrusaSlicer")
    elif sys.platform == "darwin":
        yield home / "Library" / "Application Support" / "PrusaSlicer"
    else:
        yield Path(os.environ.get("XDG_CONFIG_HOME") or home / ".config", "PrusaSlicer")
        yield home / ".var" / "app" / "com.prusa3d.PrusaSlicer" / "config" / "PrusaSlicer"


def _inherited(bundle: dict[str, Settings], kind: str, name: str, heirs: tuple[str, ...] = ()) -> Settings:
    """A vendor's preset with all that it inherits. A later parent overrides an earlier one."""
    if name in heirs or f"{kind}:{name}" not in bundle:
        raise DesignError(f"PrusaSlicer's {kind} preset {shown(name)} cannot be found. {EXPORT}")
    own, settings = bundle[f"{kind}:{name}"], Settings()
    for parent in filter(None, (word.strip(' "') for word in own.get("inherits", "").split(";"))):
        settings |= _inherited(bundle, kind, parent, (*heirs, name))
    return settings | own


def _preset(folder: Path, bundles: list[dict[str, Settings]], kind: str, name: str) -> Settings:
    """A preset that the user saved, which is whole, or else a vendor's."""
    if (saved := folder / kind / f"{name}.ini").is_file():
        return _read(saved)[""]
    return _inherited(next((bundle for bundle in bundles if f"{kind}:{name}" in bundle), {}), kind, name)


def last_chosen() -> tuple[Settings, str] | None:
    """The settings of the user's current presets, and the presets' names; None if no printer has been set up."""
    for folder in _data_folders():
        state = folder / "PrusaSlicer.ini"
        chosen = _read(state).get("presets", {}) if os.path.isfile(state) else {}  # noqa: PTH113, which never raises
        names = {kind: name for kind in _KINDS if (name := chosen.get(kind)) and not name.startswith("- default")}
        if "printer" in names:
            bundles, settings = [_read(path) for path in sorted((folder / "vendor").glob("*.ini"))], Settings()
            for kind, name in names.items():
                settings |= _preset(folder, bundles, kind, name) | {f"{kind}_settings_id": name}
            if "filament" in names:  # a list, in which a name may hold the separator
                settings["filament_settings_id"] = f'"{names["filament"]}"'
            settings.pop("inherits", None)
            return settings, ", ".join(names.values())
    return None
