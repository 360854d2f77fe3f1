"""Bought parts as simple solids, each about its Z axis, with what to order. Equal ones are the same part."""

from collections.abc import Sequence
from functools import cache, lru_cache
from math import pi

from gearforge.core.poses import Pose, turn
from gearforge.design.hardware import BEARINGS, MOTORS, RODS, SCREWS, SHAFTS, thread_diameter
from gearforge.gearbox.shapes import Tube, box, cylinder, hexagonal, on_circle, sleeve, stepped
from gearforge.parts.bore import Bore, Key
from gearforge.parts.part import Body, Part
from gearforge.parts.shapes import BEYOND, Fused, Point, Tool, moved

_TOLERANCE = 0.01  # mm
SHAFT_SLACK = 1.0
"""Millimetres by which a motor's shaft may be longer than the one that is drawn."""


def _part(name: str, order: str, stock: Tool, cuts: Sequence[Tool] = ()) -> Part:
    return Part(name, Body(stock, cuts), (), _TOLERANCE, order)


@cache
def bearing(size: str) -> Part:
    bore, outside, width = BEARINGS[size]
    shields = "open" if size == "688" else "shielded or sealed"
    order = f"ball bearing {size.upper()}, {bore:g} × {outside:g} × {width:g} mm, {shields}"
    return _part(f"bearing {size}", order, sleeve(bore / 2, outside / 2, 0.0, width))


@cache
def screw(size: str, length: float) -> Part:
    """The seat of its head is at the origin."""
    diameter = thread_diameter(size)
    solid = stepped([Tube(SCREWS[size].head / 2, -diameter, 0.0), Tube(diameter / 2, 0.0, length)])
    return _part(f"screw {size}x{length:g}", f"socket head screw ISO 4762 {size} × {length:g}", solid)


@cache
def set_screw(size: str, length: float) -> Part:
    """Its tip is at the origin."""
    solid = cylinder(thread_diameter(size) / 2, -length, 0.0)
    return _part(f"set screw {size}x{length:g}", f"set screw ISO 4029 {size} × {length:g}", solid)


@cache
def nut(size: str) -> Part:
    own = SCREWS[size]
    hole = cylinder(thread_diameter(size) / 2, -BEYOND, own.nut_height + BEYOND)
    return _part(f"nut {size}", f"hexagon nut ISO 4032 {size}", hexagonal(own.nut_flats, 0.0, own.nut_height), [hole])


@cache
def collar(diameter: float) -> Part:
    own = RODS[diameter]
    order = f"shaft collar DIN 705 A with its set screw, {diameter:g} × {own.collar:g} × {own.collar_width:g} mm"
    return _part(f"collar {diameter:g}", order, sleeve(diameter / 2, own.collar / 2, 0.0, own.collar_width))


@cache
def coupling(diameter: float, motor_shaft: float) -> Part:
    """The rod goes in at the origin, and the motor's shaft at the other end."""
    outside, length = RODS[diameter].coupling, RODS[diameter].coupling_length
    hole = stepped([Tube(diameter / 2, -BEYOND, length / 2), Tube(motor_shaft / 2, length / 2, length + BEYOND)])
    order = f"flexible clamp coupling, {outside:g} × {length:g} mm, with bores of {motor_shaft:g} and {diameter:g} mm"
    return _part("coupling", order, cylinder(outside / 2, 0.0, length), [hole])


@lru_cache(maxsize=64)
def key(size: Key, length: float) -> Part:
    """It stands on the plane x = 0."""
    solid = box((0.0, size.height), (-size.width / 2, size.width / 2), (0.0, length))
    sizes = f"{size.width:g} × {size.height:g} × {length:g}"
    return _part(f"key {sizes.replace(' × ', 'x')}", f"parallel key, {sizes} mm, with square ends", solid)


@lru_cache(maxsize=64)
def pin(diameter: float, length: float) -> Part:
    order = f"steel rod {diameter:g} × {length:g} mm"
    return _part(f"pin {diameter:g}x{length:g}", order, cylinder(diameter / 2, 0.0, length))


def _flats(bore: Bore, low: float, high: float) -> list[Tool]:
    flat = box((bore.shaft_toward(0.0), bore.diameter), (-bore.diameter, bore.diameter), (low, high))
    return [flat, moved(flat, turn(pi))][: {"d": 1, "double-d": 2}.get(bore.shape, 0)]


def _stretches(places: Sequence[Point], length: float, end_a: int) -> str:
    measured = sorted((length - high, length - low) if end_a > 0 else (low, high) for low, high in places)
    said = " and ".join(f"{round(low, 1) + 0.0:g} to {round(high, 1):g}" for low, high in measured)
    return f"at {said} mm from end A"


def rod(name: str, bore: Bore, length: float, flats: Sequence[Point], keys: Sequence[Point], end_a: int) -> Part:
    """The shaft for such a bore. Its flats or its keyways, whichever that needs, lie between each two heights.

    The order measures them from end A, from which its parts go on: the upper end if `end_a` is positive.
    """
    order = f"steel rod {bore.diameter:g} × {length:g} mm"
    ends = [(max(low, 0.0), min(high, length)) for low, high in flats]

    def run_out(stretches: Sequence[Point]) -> list[Point]:
        """A cut that reaches an end of the rod goes on beyond it."""
        return [
            (low if low > 1e-6 else -BEYOND, high if high < length - 1e-6 else length + BEYOND)
            for low, high in stretches
        ]

    if cuts := [cut for low, high in run_out(ends) for cut in _flats(bore, low, high)]:
        across = "a flat" if bore.shape == "d" else "two flats"
        order += f", filed to {bore.flats:g} across {across} {_stretches(ends, length, end_a)}"
    if size := bore.key:
        depths, sides = (bore.diameter / 2 - size.shaft_depth, bore.diameter), (-size.width / 2, size.width / 2)
        cuts += [box(depths, sides, ends) for ends in run_out(keys)]
        if keys:
            order += (
                f", with a keyway {size.width:g} wide and {size.shaft_depth:g} deep {_stretches(keys, length, end_a)}"
            )
    return _part(name, order, cylinder(bore.diameter / 2, 0.0, length), cuts)


def motor(name: str, bore: Bore | None, spin: float) -> Part:
    """Its face is on the plane z = 0. Its shaft has the flat of a bore that sits on it, at the angle `spin`."""
    own, shaft = MOTORS[name], SHAFTS[name]
    half, diameter = own.size / 2, thread_diameter(own.screw)
    tubes = [Tube(own.boss / 2, -BEYOND, own.boss_height), Tube(shaft.diameter / 2, 0.0, own.shaft_length)]
    flange = box((-half, half), (-half, half), (-own.length if own.is_tapped else -own.depth, 0.0))
    if own.is_square:
        body = [] if own.is_tapped else [Tube(half - 1, -own.length, -BEYOND)]
        stock: Tool = Fused([flange, stepped([*tubes, *body])])
    else:
        stock = stepped([*tubes, Tube(half, -own.length, 0.0)])
    hole = cylinder(diameter / 2, -own.depth, BEYOND) if own.is_tapped else cylinder(2.5, -own.depth - BEYOND, BEYOND)
    cuts = [moved(hole, place) for place in motor_holes(name)]
    longest = own.shaft_length + SHAFT_SLACK
    order = f"{own.title}, with a shaft of {shaft.diameter:g} mm that ends at most {longest:g} mm from its face"
    if bore and bore.has_flats:
        cuts += [moved(flat, turn(spin)) for flat in _flats(bore, own.boss_height + 0.5, own.shaft_length + BEYOND)]
        order += f"; it needs a flat, {bore.flats:g} across, which a round shaft gets with a file"
    return _part("motor", order, stock, cuts)


def motor_holes(name: str) -> list[Pose]:
    """The places of a motor's screws on its face."""
    own = MOTORS[name]
    return on_circle(own.hole_radius, own.holes, pi / 4 if own.is_square else 0.0)
