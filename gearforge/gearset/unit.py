"""A gearbox as data: the pieces that hold the gears, and how it goes together. Pieces are known by their names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from gearforge.core.arrays import Array
from gearforge.core.faults import Phrase
from gearforge.core.poses import Pose

if TYPE_CHECKING:
    from gearforge.gearset.gearset import Member

ALLOWED_STRESS = 120.0
"""MPa in plain steel rod: about half its yield strength, for notches and fatigue. An estimate."""


def piece_name(name: str) -> str:
    """What a piece is called without the number of its copy.

    >>> piece_name("nut M3 #2")
    'nut M3'
    """
    return name.partition(" #")[0]


class Move(NamedTuple):
    """Pieces go straight to their places, each with all that it has been joined to, and so join the piece `onto`.

    Several go at once where their teeth must be brought into mesh beforehand.
    """

    names: Sequence[str]
    onto: str
    direction: Array


class Tightening(NamedTuple):
    """A key turns the screw that is, or is in, this piece."""

    name: str
    socket: Pose  # with Z the way that the screw is driven in
    radius: float  # of the room that the key needs


class Step(NamedTuple):
    """One step of the assembly, in words and as what is done."""

    said: Phrase
    actions: Sequence[Move | Tightening]


class Screwed(NamedTuple):
    """A screw, and the nut or the motor that it goes into. The screw's Z is the way that it is driven in."""

    name: str
    size: str
    into: str
    has_head: bool = True


class BearingLoad(NamedTuple):
    """What one bearing carries, in N."""

    name: str
    size: str
    radial: float
    axial: float
    static_safety: float | None  # None without a load
    life: float | None  # in hours; None without a speed too


class ShaftLoad(NamedTuple):
    """What a rod, the motor's shaft or a planet's pin carries, in N·m and MPa."""

    name: str
    gear: str | None  # the smallest on it; None on the output of a planetary unit
    diameter: float
    torque: float
    stress: float
    pressure: float | None  # of its flat or its key on the hub, or of a planet on its pin
    allowed_pressure: float | None
    bearings: Sequence[BearingLoad]
    speed: float | None
    is_pin: bool = False


@dataclass(frozen=True, eq=False)
class Unit:
    """All that a gearbox adds to its gears."""

    members: Sequence["Member"]
    steps: Sequence[Step]
    screws: Sequence[Screwed]
    locks: Sequence[Sequence[str]]  # pieces that are clamped to each other
    shafts: Sequence[ShaftLoad]
    torque: float  # at the input, for which those are sized
    motor: str | None  # the piece, whose shaft turns with the input
    most_float: float  # in mm, that anything may slide along its axis either way
    size: Sequence[float]  # of the housing with its feet, along the axes of the `frame`
    printed_sizes: Mapping[str, Sequence[float]]  # of each part of the housing, as it lies on the bed
    frame: Pose  # with Z up as it is put together
    area: float  # of the housing's outside, in m²
    notes: Sequence[Phrase]
