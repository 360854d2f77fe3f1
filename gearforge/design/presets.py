"""The tables that ship with the package."""

import tomllib
from math import inf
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


class ContactLimits(NamedTuple):
    """The contact ratios that a profile should keep."""

    least: float = 1.1  # with the overlap; below it, an error of printing or assembly can break the contact
    least_transverse: float = 0.0
    most_transverse: float = inf


def contact_limits(profile: str | None) -> ContactLimits:
    """Beyond these, an HCR or an LCR pair is an ordinary one."""
    special = {"hcr": ContactLimits(least_transverse=2.0), "lcr": ContactLimits(1.0, most_transverse=1.25)}
    return special.get(profile or "", ContactLimits())
