"""The tables that ship with the package."""

import tomllib
from pathlib import Path
from typing import Any, NamedTuple


def table(name: str) -> dict[str, Any]:
    """The contents of one of the package's data files."""
    return tomllib.loads((Path(__file__).parent / "data" / f"{name}.toml").read_text(encoding="utf-8"))


class BasicRack(NamedTuple):
    """A profile preset: an angle in degrees, the rest in modules."""

    pressure_angle: float
    addendum: float
    dedendum: float
    root_radius: float
    note: str


PROFILES = {name: BasicRack(**values) for name, values in table("profiles").items()}
