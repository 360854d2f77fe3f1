"""Where each gear stands when the set is in mesh, in the middle of its play.

Poses are 4×4 matrices from a gear's own frame: a tooth points along +X, and the origin is at mid-face or at the apex.
A rack's first tooth is at the origin, on its reference line, and points along +Y; t and the others run along −X.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import cos, pi, sin

import numpy as np

from gearforge.design.gearing import MAX_TEETH, MIN_TEETH
from gearforge.design.kinds import Design, Planetary
from gearforge.errors import Change, Refusal
from gearforge.geometry.fitting import mates, pairs_of
from gearforge.geometry.gear import COAST, DRIVE, Gear
from gearforge.geometry.pair import Pair
from gearforge.geometry.solve import Array

_PLANET_GAP = 0.2  # modules between the tips of neighbouring planets


@dataclass(frozen=True)
class Assembly:
    """Each member is (index of its gear, pose); each mesh is two indices of members, an external gear first."""

    members: list[tuple[int, Array]]
    meshes: list[tuple[int, int]]


def turn(angle: float, axis: int = 2) -> Array:
    """Rotation about X (0), Y (1) or Z (2)."""
    matrix, a, b = np.eye(4), (axis + 1) % 3, (axis + 2) % 3
    matrix[[a, a, b, b], [a, b, a, b]] = cos(angle), -sin(angle), sin(angle), cos(angle)
    return matrix


def move(x: float = 0.0, y: float = 0.0, z: float = 0.0) -> Array:
    """Translation."""
    matrix = np.eye(4)
    matrix[:3, 3] = x, y, z
    return matrix


def transformed(points: Array, matrix: Array) -> Array:
    """Points (…, 3) under a 4×4 matrix."""
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def _facing(pair: Pair, t: float) -> float:
    """The t of the second gear that is at the pitch point when this t of the first is."""
    middles = 0.0  # an asymmetric tooth leans, so on the working circle its middle is not at t = 0
    for member, gear in enumerate(pair.gears):
        for side, sign in ((DRIVE, 1), (COAST, -1)):
            flank = gear.paths[side].point(pair.pitch_points(side)[member], gear.curvature)[0]
            middles += sign * (gear.half_thickness(side) + float(flank)) / 2
    return pair.first.pitch / 2 + middles - t


def _mate_pose(pair: Pair, direction: float, spin: float = 0.0) -> Array:
    """The second gear's pose. The first is at the origin, turned by `spin`, with the pitch point in `direction`."""
    second, t = pair.second, _facing(pair, (direction - spin) * pair.first.pitch_radius)
    if second.is_rack:
        middle = (second.teeth - 1) / 2 * second.pitch
        return turn(direction + pi / 2) @ move(
            middle + (t - middle + second.pitch / 2) % second.pitch - second.pitch / 2, -pair.centre_distance
        )
    angle = t / second.pitch_radius
    if second.cone:
        return turn(direction) @ turn(-pair.shaft_angle, 1) @ turn(pi - angle)
    if second.is_ring:
        return turn(direction) @ move(-pair.centre_distance) @ turn(angle)
    return turn(direction) @ move(pair.centre_distance) @ turn(pi - angle)


def planets_fit(sun: int, planet: int, count: int) -> bool:
    """Whether so many unshifted planets can be spaced evenly and clear each other."""
    clear = count == 1 or (sun + planet) * sin(pi / count) >= planet + 2 + _PLANET_GAP
    return 2 * (sun + planet) % count == 0 and clear


def _check_planets(gears: Sequence[Gear], count: int) -> None:
    sun, planet, ring = gears
    between = 2 * Pair(sun, planet).centre_distance * sin(pi / count) - 2 * planet.radius(planet.addendum)
    if (sun.teeth + ring.teeth) % count:
        cause = f"cannot be spaced evenly: sun and ring have {sun.teeth + ring.teeth} teeth together, no multiple of it"
    elif count > 1 and between < _PLANET_GAP * planet.module:
        cause = "would hit each other"
    else:
        return
    steps = sorted(((a, b) for a in range(-6, 100) for b in range(-100, 7)), key=lambda s: (abs(s[0]) + abs(s[1]), s))
    near = [(sun.teeth + a, planet.teeth + b) for a, b in steps[1:]]
    near = [teeth for teeth in near if min(teeth) >= MIN_TEETH and teeth[0] + 2 * teeth[1] <= MAX_TEETH]
    near = [teeth for teeth in near if planets_fit(*teeth, count)][:4]
    others = [n for n in sorted(range(2, count + 2), key=lambda n: abs(n - count - 0.1)) if n != count]
    others = [n for n in others if planets_fit(sun.teeth, planet.teeth, n)]
    hint = f" The nearest --teeth that work are {', '.join(f'{a}:{b}' for a, b in near)}." if near else ""
    candidates: list[Change] = [*({"planets": n} for n in others), *({"teeth": teeth} for teeth in near)]
    if not near:
        candidates.append({"planets": 1})
    raise Refusal(f"--planets {count} {cause}.{hint}", candidates)


def _planetary(gears: Sequence[Gear], count: int) -> Assembly:
    _check_planets(gears, count)
    inner, outer = pairs_of(gears)
    planets = [_mate_pose(inner, 2 * pi * n / count) for n in range(count)]
    spin = float(np.arctan2(planets[0][1, 0], planets[0][0, 0]))
    ring = move(inner.centre_distance) @ _mate_pose(outer, 0.0, spin)
    members = [(0, np.eye(4)), *((1, pose) for pose in planets), (2, ring)]
    numbers = range(1, count + 1)
    return Assembly(members, [*((0, n) for n in numbers), *((n, count + 1) for n in numbers)])


def assemble(design: Design, gears: Sequence[Gear]) -> Assembly:
    """The set in mesh, with the first gear at the origin."""
    if isinstance(design, Planetary):
        return _planetary(gears, design.planets)
    if len(gears) == 1:
        return Assembly([(0, np.eye(4))], [])
    (pair,), meshes = pairs_of(gears), mates(gears)
    pose = _mate_pose(pair, -pi / 2 if pair.second.is_rack else 0.0)
    return Assembly([(0, np.eye(4)), (1, np.linalg.inv(pose) if meshes[0][0] else pose)], meshes)
