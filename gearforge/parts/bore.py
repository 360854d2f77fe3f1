"""Bores: the hole for a shaft or a bearing, with the printer's allowance and the chamfer at the bed."""

from collections.abc import Callable
from dataclasses import dataclass
from math import cos, hypot, isclose, pi, sin
from typing import NamedTuple

from gearforge.core.rounding import round_down
from gearforge.design.hardware import BEARINGS, SHAFTS, Bearing
from gearforge.design.presets import table
from gearforge.parts.context import BodyContext
from gearforge.parts.shapes import BEYOND, Common, Point, Revolved, Stack, Tool

_KEYS = table("keys")
_USUAL_FLAT = 0.5  # mm deep
_USUAL_ARM = 0.375  # of a cross's diameter, as on the toy axle
_WIDEST_KEY = 0.75  # of the bore
_KEY_IN_HUB = 0.8  # the share of t₂ that a key fills: the least in DIN 6885-1
_POLYGONS = ("hex", "square", "cross")
_LEAST_SHOULDER = 0.6  # mm under a bearing; a part with less to spare gets a plain hole


class Key(NamedTuple):
    """A parallel key, in mm."""

    width: float
    height: float
    shaft_depth: float
    hub_depth: float


def key_for(diameter: float) -> Key | None:
    """The key for a shaft, or None if the standard's table has none."""
    rows = [row for row in _KEYS["keys"] if _KEYS["smallest_shaft"] <= diameter <= row[0]]
    return Key(*rows[0][1:]) if rows else None


def _own_key(diameter: float, width: float | None, depth: float | None) -> Key:
    """A key of these sizes. One that is left open is the standard's, or else that of a square key."""
    usual = key_for(diameter)
    width = width or (usual.width if usual else round(diameter / 4, 1))
    alike = next((Key(*row[1:]) for row in _KEYS["keys"] if row[1] == width), None)
    if alike and depth in (None, alike.hub_depth):
        return alike
    depth = depth or width / 2
    return Key(width, (1 + _KEY_IN_HUB) * depth, depth, depth)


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


def hexagon(face: float) -> list[Point]:
    """Its corners, anticlockwise, with a flat at x = `face`."""
    angles = [pi / 6 + n * pi / 3 for n in range(6)]
    return [(face * cos(angle) / cos(pi / 6), face * sin(angle) / cos(pi / 6)) for angle in angles]


def rectangle(left: float, right: float, front: float, back: float) -> list[Point]:
    """Its corners, anticlockwise."""
    return [(left, front), (right, front), (right, back), (left, back)]


@dataclass(frozen=True)
class Bore:
    """The hole for a shaft of this nominal diameter, or for a bearing. A flat or a keyway lies along +X."""

    diameter: float  # a hex's or a square's across its flats; a bearing's outside
    shape: str
    allowance: float
    flats: float | None = None  # across a d or a double-d shaft, or an arm of a cross
    bearing: Bearing | None = None
    key_size: tuple[float | None, float | None] = (None, None)  # the width and the depth, where they are typed
    bearings: int = 1  # that lie on each other in its seat

    @property
    def radius(self) -> float:
        return (self.diameter + self.allowance) / 2

    @property
    def shaft_radius(self) -> float:
        """The radius of the shaft or the pin that goes through it."""
        if self.bearing:
            return self.bearing.bore / 2
        return self.diameter / 2 / {"hex": cos(pi / 6), "square": cos(pi / 4)}.get(self.shape, 1)

    @property
    def key(self) -> Key | None:
        if self.shape != "keyway":
            return None
        return _own_key(self.diameter, *self.key_size) if any(self.key_size) else key_for(self.diameter)

    @property
    def has_flats(self) -> bool:
        """Whether it is a d or a double-d."""
        return self.shape in ("d", "double-d")

    @property
    def face(self) -> float:
        """How far it goes along +X, where a set screw comes in."""
        if self.flats and self.has_flats:
            return self.radius - (self.diameter - self.flats) / (1 if self.shape == "d" else 2)
        return self.radius + (self.key.hub_depth if self.key else 0.0)

    def screw_angles(self, count: int) -> list[float]:
        """Where so many set screws come in: on flats, and two of them at a right angle, so that they do not rock."""
        steps = {"hex": (3, 3, 6), "square": (4, 4, 4), "cross": (4, 4, 4), "double-d": (2, 3, 4)}
        return [2 * pi * n / steps.get(self.shape, (4, 3, 4))[count - 2] for n in range(count)]

    def wall_toward(self, angle: float) -> float:
        """How far it goes at one of those angles."""
        is_on_face = not angle or self.shape in _POLYGONS or (self.shape == "double-d" and isclose(angle, pi))
        return self.face if is_on_face else self.radius

    def shaft_toward(self, angle: float) -> float:
        """How far the shaft goes there, with its key."""
        if self.key and not angle:
            return self.diameter / 2 - self.key.shaft_depth + self.key.height
        return self.wall_toward(angle) - self.allowance / 2

    def _corners(self, growth: float) -> list[Point]:
        """Of the polygon, of the keyway, or of a box whose sides are the flats."""
        face, clear = self.face + growth, self.radius + growth + BEYOND
        if self.shape == "square":
            return rectangle(-face, face, -face, face)
        if self.flats and self.shape == "cross":
            half = (self.flats + self.allowance) / 2 + growth
            arm = (complex(face, -half), complex(face, half), complex(half, half))
            return [(point.real, point.imag) for quarter in range(4) for point in (z * 1j**quarter for z in arm)]
        if self.shape == "hex":
            return hexagon(face)
        if self.key:
            half = (self.key.width + self.allowance) / 2 + growth
            return rectangle(0.0, face, -half, half)
        return rectangle(-clear if self.shape == "d" else -face, face, -clear, clear)

    @property
    def reach(self) -> float:
        """How far from the axis it goes."""
        return hypot(*self._corners(0.0)[1]) if self.key or self.shape in _POLYGONS else self.radius

    def _seat(self, bearing: Bearing, height: float, chamfer: float) -> Revolved:
        """Open at the top. The shoulder touches the bearing's outer ring alone."""
        floor = height - self.bearings * bearing.width
        if floor < _LEAST_SHOULDER:
            return round_hole(self.radius, height, chamfer)
        through = self.radius - bearing.shoulder
        foot = [(through + growth, z) for z, growth in _levels(height, min(chamfer, floor / 2))[:-1]]
        return _turned([*foot, (through, floor), (self.radius, floor), (self.radius, height + BEYOND)])

    def tools(self, height: float, chamfer: float) -> list[Tool]:
        """What to cut from a core of this height."""
        if self.bearing:
            return [self._seat(self.bearing, height, chamfer)]
        hole = round_hole(self.radius, height, chamfer)
        if self.shape == "round":
            return [hole]
        if self.has_flats:
            return [Common(hole, polygon_hole(self._corners, height + BEYOND, chamfer))]
        polygon = polygon_hole(self._corners, height, chamfer)
        return [hole, polygon] if self.key else [polygon]


def _flats(context: BodyContext, diameter: float, shape: str) -> float | None:
    if shape == "cross":
        usual, least, most = round(_USUAL_ARM * diameter, 6), max(0.1 * diameter, 0.1), 0.8 * diameter
    elif shape in ("d", "double-d"):
        usual = round(diameter - (1 if shape == "d" else 2) * min(_USUAL_FLAT, diameter / 6), 6)
        least, most = max(diameter * (0.6 if shape == "d" else 0.2), 0.1), max(0.995 * diameter, usual)
    else:
        return None
    flats = context.choice.across_flats or usual
    if not least <= flats <= most:
        remedies = [context.change(across_flats=usual), context.change(bore_shape="round")]
        raise context.refusal(
            "odd-flats", remedies, across_flats=flats, shape=shape, bore=diameter, least=least, most=most
        )
    return flats


def _chosen(context: BodyContext) -> Bore | None:
    choice, allowance = context.choice, context.allowance
    if choice.bearing:
        bearing = BEARINGS[choice.bearing]
        count = max(int(context.gear.width // bearing.width), 1) if context.design.gearbox else 1  # so as not to tilt
        return Bore(bearing.outside, "round", allowance, bearing=bearing, bearings=count)
    if choice.shaft:
        return Bore(SHAFTS[choice.shaft].diameter, SHAFTS[choice.shaft].shape, allowance, SHAFTS[choice.shaft].flats)
    shape = choice.bore_shape or "round"
    if not choice.bore:
        return None
    flats, key_size = _flats(context, choice.bore, shape), (choice.key_width, choice.key_depth)
    return Bore(choice.bore, shape, allowance, flats, key_size=key_size)


def bore_of(context: BodyContext) -> Bore | None:
    """One gear's bore, if it has one."""
    bore = _chosen(context)
    if bore and bore.shape == "keyway" and not bore.key:
        sizes = {"least": _KEYS["smallest_shaft"], "most": _KEYS["keys"][-1][0], "diameter": bore.diameter}
        quarter = context.change(key_width=_own_key(bore.diameter, None, None).width)
        raise context.refusal("no-key", [quarter, context.change(bore_shape="round")], **sizes)
    if bore and bore.key and bore.key.width > (most := round_down(_WIDEST_KEY * bore.diameter)):
        remedies = [context.change(key_width=_own_key(bore.diameter, None, None).width)]
        raise context.refusal("key-too-wide", remedies, key_width=bore.key.width, bore=bore.diameter, most=most)
    narrowest = (bore.key.width if bore.key else bore.flats or bore.diameter) if bore else 0.0
    if bore and min(bore.radius, bore.face, (narrowest + bore.allowance) / 2) < 0.05 and context.allowance < 0:
        raise context.refusal("bore-closed", [{"bore_allowance": 0.0}])
    return bore
