"""Design files and earlier reports, read into designs."""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

from gearforge.core.errors import DesignError
from gearforge.design.body import GRIPS
from gearforge.design.body_rules import Mounting
from gearforge.design.design import Design
from gearforge.design.guesses import option_hint
from gearforge.design.materials import materials
from gearforge.design.model import choices_of
from gearforge.design.options import Option, read_as, read_kind, shown
from gearforge.design.text import decode, read_document, tidy_key, tidy_keys
from gearforge.kinds import KINDS
from gearforge.kinds.stage_list import raw_stages

STAND_TABLE = "rig"
"""The heading under which a design or family file describes its test stand."""
_TABLES = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods")
_MAY_NAME_FILES = ("printer", "material", "material_file")


@cache
def all_options() -> dict[str, Option]:
    """The options of every kind of design, by name, each as the first kind that has it declares it."""
    options: dict[str, Option] = {}
    for model in KINDS.values():
        options |= {name: option for name, option in model.options().items() if name not in options}
    return options


@cache
def all_choices() -> dict[str, list[str]]:
    """The words that each option takes in any kind of design."""
    choices: dict[str, list[str]] = {}
    for model in KINDS.values():
        for name, words in choices_of(model.options()).items():
            choices[name] = list(dict.fromkeys([*choices.get(name, ()), *words]))
    return choices


def words_for(name: str, option: Option) -> list[str]:
    """The words that may be offered for an option."""
    if name == "material":
        return list(materials())
    return option.reader.choices or all_choices().get(name, [])  # a train takes the traces of every kind


def is_key(name: str) -> bool:
    """Whether a design of some kind takes this key."""
    return name in ("kind", "no_shorten_tips", "stage") or name in all_options()


def not_a_key(name: str, typed: str | None = None) -> str:
    """What to say of a key that no design takes."""
    hint = option_hint(name, {"kind": (), **all_choices()})
    return f"{shown(typed or name)} is not an option.{hint or ' Remove it.'}"


def _beside(value: Any, folder: Path) -> Any:
    if isinstance(value, list | tuple):
        return [_beside(item, folder) for item in value]
    if not isinstance(value, str) or ".toml" not in value.lower():
        return value
    parts = [part.strip() for part in re.split(r"(?<!^[A-Za-z])(?<!:[A-Za-z]):", value.strip())]  # not at a drive
    found = [str(folder / part) if part.lower().endswith(".toml") else part for part in parts]
    return found if len(found) > 1 else found[0]


def _with_files_beside(keys: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """The keys, and those of any stages among them, with the files that they name looked for in a folder."""
    found = {key: _beside(value, folder) if key in _MAY_NAME_FILES else value for key, value in keys.items()}
    for key in found.keys() & {"stage", "stages"}:
        found[key] = [_with_files_beside(stage, folder) for stage in read_as(key, raw_stages, found[key])]
    return found


def design_from(keys: Mapping[str, Any], folder: Path = Path()) -> Design:
    """The design that a table of keys describes. Files that it names are looked for in `folder`; "" is a default."""
    options = {key: value for key, value in tidy_keys(keys).items() if not (isinstance(value, str) and value == "")}
    if "kind" not in options:
        raise DesignError(f'kind is missing; add kind = "spur", or one of {", ".join(list(KINDS)[1:])}.')
    model = KINDS[read_kind(options.pop("kind"), list(KINDS))]
    return model(**_with_files_beside(options, folder))


def is_table(path: Path, encoding: str | None) -> bool:
    """Whether a file is a table. Excel saves one as .txt, and so does Notepad a TOML file."""
    if path.suffix.lower() == ".txt":
        return not re.search(r"^[^\S\n]*(kind\s*=|\{)", decode(path, encoding)[0], re.IGNORECASE | re.MULTILINE)
    return path.suffix.lower() in _TABLES


def is_family(document: Mapping[str, Any]) -> bool:
    """Whether the keys of a file describe several designs."""
    return any(tidy_key(key) in ("sample", "samples", "sweep") for key in document)


def _mountings(keys: Mapping[str, Any]) -> tuple[Mounting, ...]:
    with suppress(DesignError):  # which is raised again when the design is read
        return design_from(keys).mountings
    return ()


def _as_it_was_built(keys: Mapping[str, Any]) -> Mapping[str, Any]:
    """In a report of a planetary set, one value of an option that grips a shaft stands for the sun and the planets.

    Reports of release 0.1 hold such values. Later ones spell the value out for each gear.
    """
    for name in GRIPS if "pin" in _mountings(keys) else ():
        if isinstance(keys.get(name), str):
            both = {**keys, name: [keys[name]] * 2}
            with suppress(DesignError):  # unless one of the two cannot take it
                design_from(both)
                keys = both
    return keys


def is_report(document: Mapping[str, Any]) -> bool:
    return isinstance(document.get("design"), dict) and "gears" in document


def without_stand(document: Mapping[str, Any]) -> Mapping[str, Any]:
    """The keys of a file that describe its gears."""
    return {
        key: value for key, value in document.items() if tidy_key(key) != STAND_TABLE or not isinstance(value, dict)
    }


def keys_in(document: Mapping[str, Any]) -> Mapping[str, Any]:
    """The keys of a design, out of a design file or a report."""
    return _as_it_was_built(document["design"]) if is_report(document) else document


def design_in(document: Mapping[str, Any], path: Path) -> Design:
    """The design in the contents of a design file or a report."""
    try:
        return design_from(keys_in(without_stand(document)), path.parent)
    except DesignError as error:
        raise DesignError(f"{path}: {error}", error.remedy) from None


def load(path: str | PathLike[str], *, encoding: str | None = None) -> Design:
    """The design in a TOML design file, or in the JSON report of an earlier run.

    `encoding` names the code page of a file that is not Unicode.
    """
    path = Path(path)
    if is_table(path, encoding) or is_family(document := read_document(path, encoding)):
        raise DesignError(f"{path} describes a family, not one design; read it with load_family.")
    return design_in(document, path)
