"""PrusaSlicer's settings: from an exported file, or from the presets that were last chosen in its window."""

import os
import re
import sys
from pathlib import Path

from gearforge.core.dialect import flag, words
from gearforge.core.errors import DesignError
from gearforge.design.options import shown
from gearforge.design.text import read_text
from gearforge.io.slicer.command import FLATPAK_ID

Settings = dict[str, str]
Bundle = dict[str, Settings]
"""A vendor's file of presets, by section."""

EXPORT = "In PrusaSlicer choose File > Export > Export Config, and give that file as {@slicer_config}."
_KINDS = ("printer", "print", "filament")
_TEMPLATE = " @Template"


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
                raise DesignError(
                    f"{source}, line {number}: {shown(line)} is not a PrusaSlicer setting. {words(EXPORT)}"
                )
            current[key.strip()] = value.strip()
    return found


def _read(path: Path) -> dict[str, Settings]:
    return sections(read_text(path), path)


def exported(path: Path) -> Settings:
    """The settings in a file that the user named."""
    try:
        found = _read(path)
    except DesignError as error:
        raise DesignError(f"{flag('slicer_config')}: {error}") from None
    if len(found) > 1:
        raise DesignError(f"{flag('slicer_config')}: {path} has sections, as a bundle of presets does. {words(EXPORT)}")
    return {key.lower(): value for key, value in found[""].items()}


def _data_folders(is_flatpak: bool) -> list[Path]:
    """Where PrusaSlicer may keep its presets. The folder of the build that will be run comes first."""
    home = Path(os.path.expanduser("~"))  # noqa: PTH111, since Path.home() fails where there is none
    if sys.platform == "win32":
        return [Path(os.environ.get("APPDATA") or home / "AppData" / "Roaming", "PrusaSlicer")]
    if sys.platform == "darwin":
        return [home / "Library" / "Application Support" / "PrusaSlicer"]
    native = Path(os.environ.get("XDG_CONFIG_HOME") or home / ".config", "PrusaSlicer")
    sandboxed = home / ".var" / "app" / FLATPAK_ID / "config" / "PrusaSlicer"
    return [sandboxed, native] if is_flatpak else [native, sandboxed]


def _not_found(kind: str, name: str) -> DesignError:
    return DesignError(f"PrusaSlicer's {kind} preset {shown(name)} cannot be found. {words(EXPORT)}")


def _inherited(bundle: Bundle, kind: str, name: str, heirs: tuple[str, ...] = ()) -> Settings:
    """A vendor's preset with all that it inherits. A later parent overrides an earlier one."""
    if name in heirs or f"{kind}:{name}" not in bundle:
        raise _not_found(kind, name)
    own, settings = bundle[f"{kind}:{name}"], Settings()
    for parent in filter(None, (word.strip(' "') for word in own.get("inherits", "").split(";"))):
        settings |= _inherited(bundle, kind, parent, (*heirs, name))
    return settings | own


def _section_name(bundle: Bundle, kind: str, name: str) -> str | None:
    """The name of a preset's section in this bundle; None if the preset is not from it.

    The slicer adds " @Template" to the name of every filament in a bundle of templates, but not to its section.
    """
    if kind == "filament" and bundle.get("vendor", {}).get("templates_profile") == "1":
        if not name.endswith(_TEMPLATE):
            return None
        name = name.removesuffix(_TEMPLATE)
    return name if f"{kind}:{name}" in bundle else None


def _preset(folder: Path, bundles: list[Bundle], kind: str, name: str) -> Settings:
    """A preset that the user saved, which is whole, or else that of the first vendor that has it."""
    if (saved := folder / kind / f"{name}.ini").is_file():
        return _read(saved)[""]
    for bundle in bundles:
        if section := _section_name(bundle, kind, name):
            return _inherited(bundle, kind, section)
    raise _not_found(kind, name)


def last_chosen(is_flatpak: bool = False) -> tuple[Settings, str] | None:
    """The settings of the user's current presets, and the presets' names; None if no printer has been set up."""
    for folder in _data_folders(is_flatpak):
        state = folder / "PrusaSlicer.ini"
        chosen = _read(state).get("presets", {}) if os.path.isfile(state) else {}  # noqa: PTH113, which never raises
        names = {kind: name for kind in _KINDS if (name := chosen.get(kind)) and not name.startswith("- default")}
        if "printer" in names:
            bundles, settings = [_read(path) for path in sorted((folder / "vendor").glob("*.ini"))], Settings()
            # vendors may use the same name for a filament, and the printer's own vendor is the one that fits
            bundles.sort(key=lambda bundle: f"printer:{names['printer']}" not in bundle)
            for kind, name in names.items():
                settings |= _preset(folder, bundles, kind, name) | {f"{kind}_settings_id": name}
            if "filament" in names:  # a list, in which a name may hold the separator
                settings["filament_settings_id"] = f'"{names["filament"]}"'
            settings.pop("inherits", None)
            return settings, ", ".join(names.values())
    return None
