"""Bores: the hole for the shaft, with the printer's allowance and the chamfer at the bed."""

from collections.abc import Callable
from dataclasses import dataclass
from math import hypot
from typing import NamedTuple

from gearforge.body.shapes import Point, Revolved, Stack, Tool
from gearforge.design.kinds import Design
from gearforge.design.presets import table
from gearforge.errors import Refusal

_KEYS = table("keys")
_BEYOND = 1.0  # mm by which a tool stands out of the part, so that no two faces coincide


class Key(NamedTuple):
    """A parallel key of DIN 6885-1, in mm."""

    width: float
    height: float
    shaft_depth: float
    hub_depth: float


def key_for(diameter: float) -> Key | None:
    """The key for a shaft, or None if the standard's table has none."""
    rows = [row for row in _KEYS["keys"] if _KEYS["smallest_shaft"] <= diameter <= row[0]]
    return Key(*rows[0][1:]) if rows else None


def _levels(height: float, chamfer: float) -> list[Point]:
    """(z, growth) up a hole: the chamfer widens it toward the bed, and goes on below."""
    below = [(-chamfer / 4, 1.25 * chamfer), (chamfer, 0.0)] if chamfer else [(-_BEYOND, 0.0)]
    return [*below, (height + _BEYOND, 0.0)]


def round_hole(radius: float, height: float, chamfer: float) -> Revolved:
    """A round hole up the axis."""
    wall = [(radius + growth, z) for z, growth in _levels(height, chamfer)]
    return Revolved([(0.0, wall[0][1]), *wall, (0.0, wall[-1][1])])


def polygon_hole(corners: Callable[[float], list[Point]], height: float, chamfer: float) -> Stack:
    """A hole whose section, grown by some mm on every side, has these corners."""
    return Stack([(z, corners(growth)) for z, growth in _levels(height, chamfer)])


@dataclass(frozen=True)
class Bore:
    """The hole for a shaft of this nominal diameter."""

    diameter: float
    shape: str
    allowance: float

    @property
    def radius(self) -> float:
        return (self.diameter + self.allowance) / 2

    @property
    def key(self) -> Key | None:
        return key_for(self.diameter) if self.shape == "keyway" else None

    def _slot(self, growth: float) -> list[Point]:
        assert self.key
        half, far = (self.key.width + self.allowance) / 2 + growth, self.radius + self.key.hub_depth + growth
        return [(0.0, -half), (far, -half), (far, half), (0.0, half)]

    @property
    def reach(self) -> float:
        """How far from the axis it goes."""
        return hypot(*self._slot(0.0)[1]) if self.key else self.radius

    def tools(self, height: float, chamfer: float) -> list[Tool]:
        """What to cut from a core of this height. A keyway lies along +X, under a tooth."""
        hole = round_hole(self.radius, height, chamfer)
        return [hole, polygon_hole(self._slot, height, chamfer)] if self.key else [hole]


def bore_of(design: Design, index: int, allowance: float) -> Bore | None:
    """One gear's bore, if it has one."""
    diameter = design.each("bore")[index]
    if diameter is None or not design.external[index]:
        return None
    bore = Bore(diameter, design.each("bore_shape", "round")[index], allowance)
    if bore.shape == "keyway" and not bore.key:
        raise Refusal(
            f"--bore-shape keyway: DIN 6885 is known for a --bore of {_KEYS['smallest_shaft']:g} to "
            f"{_KEYS['keys'][-1][0]:g} mm, not {diameter:g}.",
            [design.change_for(index, "bore_shape", "round")],
        )
    if bore.radius < 0.05:
        raise Refusal("--bore-allowance closes the --bore.", [{"bore_allowance": 0.0}])
    return bore
