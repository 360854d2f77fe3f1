"""The web between a gear's hub and its rim, and what makes it lighter: round holes, or windows between spokes."""

from cmath import phase, rect
from dataclasses import replace
from math import pi, sin, sqrt

from gearforge.core.poses import move, turn
from gearforge.parts.bore import round_hole
from gearforge.parts.context import BodyContext
from gearforge.parts.shapes import BEYOND, Point, Prism, Revolved, Tool

_RIM = 1.2  # tooth depths under the roots: ISO 6336-3 counts a rim this thick as solid
LEAST_RIB, _LEAST_OPENING = 2.5, 3.0  # mm


def rim_under_roots(context: BodyContext) -> float:
    """What stays whole under the teeth."""
    return max(_RIM * (context.gear.addendum + context.gear.dedendum), LEAST_RIB, context.sound_wall)


def _rib(context: BodyContext, count: int, outer: float) -> float:
    """The width of a spoke, or of what is left between two holes."""
    return max(LEAST_RIB, 2 * context.gear.module, context.sound_wall, 0.7 * outer / count)


def _hole(context: BodyContext, count: int, inner: float, outer: float, height: float) -> Revolved | Prism | None:
    share = sin(pi / count)
    radius = min((outer - inner) / 2, (outer * share - _rib(context, count, outer) / 2) / (1 + share))
    if 2 * radius < _LEAST_OPENING:
        return None
    return replace(round_hole(radius, height, 0.0), pose=turn(pi / count) @ move(outer - radius))


def _window(context: BodyContext, count: int, inner: float, outer: float, height: float) -> Revolved | Prism | None:
    """The window that follows the spoke on +X, with rounded corners."""
    half, middle = _rib(context, count, outer) / 2, pi / count
    corner = min(half, (outer - inner) / 4)
    inner = max(inner, (half + corner) / sin(0.85 * middle) - corner)
    if outer - inner < max(_LEAST_OPENING, 2.5 * corner):
        return None
    near, far = (complex(sqrt(r**2 - (half + corner) ** 2), half + corner) for r in (inner + corner, outer - corner))

    def on_corner(centre: complex, *directions: complex) -> complex:
        return centre + rect(corner, phase(sum(direction / abs(direction) for direction in directions)))

    side = [on_corner(near, -near), on_corner(near, -near, -1j), on_corner(near, -1j)]
    side += [on_corner(far, -1j), on_corner(far, far, -1j), on_corner(far, far)]
    a, b = ([(z.real, z.imag) for z in run] for run in (side, [z.conjugate() * rect(1, 2 * middle) for z in side]))
    top, bottom = ((z.real, z.imag) for z in (rect(outer, middle), rect(inner, middle)))
    sides: list[tuple[Point] | tuple[Point, Point]] = [(a[0], a[1]), (a[2],), (a[3], a[4]), (a[5], top)]
    return Prism([*sides, (b[5], b[4]), (b[3],), (b[2], b[1]), (b[0], bottom)], -BEYOND, height + BEYOND)


def is_lightened(context: BodyContext) -> bool:
    return bool(context.choice.spokes or context.choice.lightening_holes)


def openings(context: BodyContext, inner: float, outer: float, height: float) -> list[Tool]:
    """The holes or windows, as large as they can be between these radii."""
    name, shape = ("spokes", _window) if context.choice.spokes else ("lightening_holes", _hole)
    count = context.choice.spokes or context.choice.lightening_holes or 0

    def first(count: int) -> Revolved | Prism | None:
        return shape(context, count, inner, outer, height) if outer - inner >= _LEAST_OPENING else None

    if tool := first(count):
        return [replace(tool, pose=turn(2 * pi * n / count) @ tool.pose) for n in range(count)]
    fewer = [context.change(**{name: number}) for number in range(count - 1, 2, -1) if first(number)]
    sizes = {"openings": {name: count}, "width": max(outer - inner, 0.0), "least": _LEAST_OPENING}
    raise context.refusal("no-room-in-web", [*fewer[:1], context.without(name)], **sizes)
