"""Design files and earlier reports, read into designs."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from gearforge.design.kinds import KINDS, Design
from gearforge.design.options import choice
from gearforge.design.text import read_document, tidy_keys
from gearforge.errors import DesignError

_MAY_NAME_FILES = ("printer", "material", "material_file")


def _beside(value: Any, folder: Path) -> Any:
    if isinstance(value, list | tuple):
        return [_beside(item, folder) for item in value]
    return str(folder / value.strip()) if isinstance(value, str) and value.strip().lower().endswith(".toml") else value


def design_from(keys: Mapping[str, Any], folder: Path = Path()) -> Design:
    """The design that a table of keys describes. Files that it names are looked for in `folder`."""
    options = tidy_keys(keys)
    if "kind" not in options:
        raise DesignError(f'kind is missing; add kind = "spur", or one of {", ".join(list(KINDS)[1:])}.')
    try:
        model = KINDS[choice(*KINDS).read(options.pop("kind"))]
    except ValueError as error:
        raise DesignError(f"kind: {error}.") from None
    return model(**{key: _beside(value, folder) if key in _MAY_NAME_FILES else value for key, value in options.items()})


def load(path: str | PathLike[str]) -> Design:
    """The design in a TOML design file, or in the JSON report of an earlier run."""
    path = Path(path)
    document = read_document(path)
    keys = document["design"] if isinstance(document.get("design"), dict) and "gears" in document else document
    try:
        return design_from(keys, path.parent)
    except DesignError as error:
        raise DesignError(f"{path}: {error}", error.remedy) from None
