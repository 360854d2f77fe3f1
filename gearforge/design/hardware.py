"""The bought parts that a body can be made to fit, and those of a gearbox, in mm."""

from math import sqrt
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

    @property
    def shoulder(self) -> float:
        """How far inward from its outside a shoulder may reach, and touch the outer ring alone. An estimate."""
        return (self.outside - self.bore) / 8

    @property
    def inner_ring(self) -> float:
        """The radius out to which a spacer touches the inner ring alone. An estimate."""
        return self.bore / 2 + 0.15 * (self.outside - self.bore)


class Screw(NamedTuple):
    """A metric screw and its nut."""

    close_hole: float
    normal_hole: float
    head: float
    nut_flats: float
    nut_height: float


class Rod(NamedTuple):
    """What goes with steel rod of one diameter."""

    flats: float
    collar: float
    collar_width: float
    coupling: float
    coupling_length: float


class Motor(NamedTuple):
    """A motor's outside. Its shaft is among the `SHAFTS`."""

    title: str
    size: float  # the side of a square face, which has four holes, or else the diameter
    length: float
    boss: float
    boss_height: float
    holes: int
    spacing: float
    screw: str
    depth: float  # of its threads, or of the plain holes through its flange
    shaft_length: float
    torque: float
    is_tapped: bool = True

    @property
    def is_square(self) -> bool:
        return self.holes == 4

    @property
    def hole_radius(self) -> float:
        """From its axis to each hole."""
        return self.spacing / (sqrt(2) if self.is_square else 2)


_TABLES = table("hardware")
SHAFTS = {name: Shaft(**values) for name, values in _TABLES["shafts"].items()}
BEARINGS = {name: Bearing(*values) for name, values in _TABLES["bearings"].items()}
SCREWS = {name: Screw(*values) for name, values in _TABLES["screws"].items()}
SPLINE = Spline(**_TABLES["spline"])
RODS = {float(diameter): Rod(*values) for diameter, values in _TABLES["rods"].items()}
MOTORS = {name: Motor(**values) for name, values in _TABLES["motors"].items()}
BEARING_RATINGS: dict[str, tuple[float, float]] = {
    name: (1000 * dynamic, 1000 * static) for name, (dynamic, static) in _TABLES["bearing_ratings"].items()
}
"""C and C₀ in N."""


def stock_lengths(size: str, is_set_screw: bool = False) -> list[float]:
    """The lengths in which a screw can be bought, the shortest first.

    >>> stock_lengths("M2")
    [4, 5, 6, 8, 10, 12, 16, 20]
    """
    lengths = _TABLES["lengths"]
    return [own for own in lengths["set_screws" if is_set_screw else "screws"] if own <= lengths["longest"][size]]


def thread_diameter(screw: str) -> float:
    """The nominal diameter of a metric screw.

    >>> thread_diameter("M2.5")
    2.5
    """
    return float(screw.removeprefix("M"))
