"""The bought parts that a body can be made to fit, in mm."""

from typing import NamedTuple

from gearforge.design.presets import table


class Shaft(NamedTuple):
    """A motor's shaft."""

    diameter: float
    shape: str
    flats: float | None = None


class Spline(NamedTuple):
    """A servo's output."""

    teeth: int
    tooth_height: float
    tooth_tip: float
    length: float
    screw: str


class Bearing(NamedTuple):
    """A ball bearing."""

    bore: float
    outside: float
    width: float


class Screw(NamedTuple):
    """A metric screw and its nut."""

    close_hole: float
    normal_hole: float
    head: float
    nut_flats: float
    nut_height: float


_TABLES = table("hardware")
SHAFTS = {name: Shaft(**values) for name, values in _TABLES["shafts"].items()}
BEARINGS = {name: Bearing(*values) for name, values in _TABLES["bearings"].items()}
SCREWS = {name: Screw(*values) for name, values in _TABLES["screws"].items()}
SPLINE = Spline(**_TABLES["spline"])


def thread_diameter(screw: str) -> float:
    """The nominal diameter of a metric screw.

    >>> thread_diameter("M2.5")
    2.5
    """
    return float(screw.removeprefix("M"))
