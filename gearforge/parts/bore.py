"""Bores: the hole for a shaft or a bearing, with the printer's allowance and the chamfer at the bed."""

from collections.abc import Callable
from dataclasses import dataclass
from math import cos, hypot, pi, sin
from typing import NamedTuple

from gearforge.design.hardware import BEARINGS, SHAFTS, Bearing
from gearforge.design.presets import table
from gearforge.parts.context import BodyContext
from gearforge.parts.shapes import BEYOND, Common, Point, Revolved, Stack, Tool

_KEYS = table("keys")
_USUAL_FLAT = 0.5  # mm deep
_LEAST_SHOULDER = 0.6  # mm under a bearing; a part with less to spare gets a plain hole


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
    below = [(-chamfer / 4, 1.25 * chamfer), (chamfer, 0.0)] if chamfer else [(-BEYOND, 0.0)]
    return [*below, (height + BEYOND, 0.0)]


def _turned(wall: list[Point]) -> Revolved:
    return Revolved([(0.0, wall[0][1]), *wall, (0.0, wall[-1][1])])


def round_hole(radius: float, height: float, chamfer: float) -> Revolved:
    """A round hole up the axis."""
    return _turned([(radius + growth, z) for z, growth in _levels(height, chamfer)])


def polygon_hole(corners: Callable[[float], list[Point]], height: float, chamfer: float) -> Stack:
    """A hole whose section, grown by some mm on every side, has these corners."""
    return Stack([(z, corners(growth)) for z, growth in _levels(height, chamfer)])


def rectangle(left: float, right: float, front: float, back: float) -> list[Point]:
    """Its corners, anticlockwise."""
    return [(left, front), (right, front), (right, back), (left, back)]


@dataclass(frozen=True)
class Bore:
    """The hole for a shaft of this nominal diameter, or for a bearing. A flat or a keyway lies along +X."""

    diameter: float  # a hex's across its flats; a bearing's outside
    shape: str
    allowance: float
    flats: float | None = None  # across a d or a double-d shaft
    bearing: Bearing | None = None

    @property
    def radius(self) -> float:
        return (self.diameter + self.allowance) / 2

    @property
    def shaft_radius(self) -> float:
        """The radius of the shaft or the pin that goes through it."""
        if self.bearing:
            return self.bearing.bore / 2
        return self.diameter / 2 / (cos(pi / 6) if self.shape == "hex" else 1)

    @property
    def key(self) -> Key | None:
        return key_for(self.diameter) if self.shape == "keyway" else None

    @property
    def face(self) -> float:
        """How far it goes along +X, where a set screw comes in."""
        if self.flats:
            return self.radius - (self.diameter - self.flats) / (1 if self.shape == "d" else 2)
        return self.radius + (self.key.hub_depth if self.key else 0.0)

    def _corners(self, growth: float) -> list[Point]:
        """Of the hexagon, of the keyway, or of a box whose sides are the flats."""
        face, clear = self.face + growth, self.radius + growth + BEYOND
        if self.shape == "hex":
            angles = [pi / 6 + n * pi / 3 for n in range(6)]
            return [(face * cos(angle) / cos(pi / 6), face * sin(angle) / cos(pi / 6)) for angle in angles]
        if self.key:
            half = (self.key.width + self.allowance) / 2 + growth
            return rectangle(0.0, face, -half, half)
        return rectangle(-clear if self.shape == "d" else -face, face, -clear, clear)

    @property
    def reach(self) -> float:
        """How far from the axis it goes."""
        return hypot(*self._corners(0.0)[1]) if self.key or self.shape == "hex" else self.radius

    def _seat(self, bearing: Bearing, height: float, chamfer: float) -> Revolved:
        """Open at the top. The shoulder touches the bearing's outer ring alone."""
        floor = height - bearing.width
        if floor < _LEAST_SHOULDER:
            return round_hole(self.radius, height, chamfer)
        through = self.radius - (bearing.outside - bearing.bore) / 8
        foot = [(through + growth, z) for z, growth in _levels(height, min(chamfer, floor / 2))[:-1]]
        return _turned([*foot, (through, floor), (self.radius, floor), (self.radius, height + BEYOND)])

    def tools(self, height: float, chamfer: float) -> list[Tool]:
        """What to cut from a core of this height."""
        if self.bearing:
            return [self._seat(self.bearing, height, chamfer)]
        hole = round_hole(self.radius, height, chamfer)
        if self.shape == "round":
            return [hole]
        if self.flats:
            return [Common(hole, polygon_hole(self._corners, height + BEYOND, chamfer))]
        polygon = polygon_hole(self._corners, height, chamfer)
        return [hole, polygon] if self.key else [polygon]


def _flats(context: BodyContext, diameter: float, shape: str) -> float | None:
    if shape not in ("d", "double-d"):
        return None
    usual = round(diameter - (1 if shape == "d" else 2) * min(_USUAL_FLAT, diameter / 6), 6)
    flats = context.choice.across_flats or usual
    least, most = max(diameter * (0.6 if shape == "d" else 0.2), 0.1), max(0.995 * diameter, usual)
    if not least <= flats <= most:
        remedies = [context.change(across_flats=usual), context.change(bore_shape="round")]
        raise context.refusal(
            "odd-flats", remedies, across_flats=flats, shape=shape, bore=diameter, least=least, most=most
        )
    return flats


def _chosen(context: BodyContext) -> Bore | None:
    choice, allowance = context.choice, context.allowance
    if choice.bearing:
        return Bore(BEARINGS[choice.bearing].outside, "round", allowance, bearing=BEARINGS[choice.bearing])
    if choice.shaft:
        return Bore(SHAFTS[choice.shaft].diameter, SHAFTS[choice.shaft].shape, allowance, SHAFTS[choice.shaft].flats)
    shape = choice.bore_shape or "round"
    return Bore(choice.bore, shape, allowance, _flats(context, choice.bore, shape)) if choice.bore else None


def bore_of(context: BodyContext) -> Bore | None:
    """One gear's bore, if it has one."""
    bore = _chosen(context)
    if bore and bore.shape == "keyway" and not bore.key:
        sizes = {"least": _KEYS["smallest_shaft"], "most": _KEYS["keys"][-1][0], "diameter": bore.diameter}
        raise context.refusal("no-key", [context.change(bore_shape="round")], **sizes)
    if bore and min(bore.radius, bore.face) < 0.05 and context.allowance < 0:
        raise context.refusal("bore-closed", [{"bore_allowance": 0.0}])
    return bore
