"""Planets round their sun and inside their ring."""

from collections.abc import Sequence
from itertools import islice
from math import pi

import numpy as np

from gearforge.core.dialect import spell
from gearforge.core.errors import Change
from gearforge.core.faults import phrase, refusal
from gearforge.core.poses import move
from gearforge.design.gearing import MAX_TEETH, MIN_TEETH
from gearforge.formulas.planetary import can_be_spaced, planet_gap
from gearforge.gearset.placing import Arrangement
from gearforge.kinds.layout.assembly import spin_of
from gearforge.teeth.cylinder import ParallelPair
from gearforge.teeth.gear import Gear

_LEAST_GAP = 0.2  # modules between the tips of neighbouring planets


def _fit(sun: int, planet: int, count: int) -> bool:
    """Whether so many planets without profile shift can be spaced evenly and clear each other."""
    is_clear = count == 1 or planet_gap((sun + planet) / 2, planet + 2, count) >= _LEAST_GAP
    return bool(can_be_spaced(sun, sun + 2 * planet, count) and is_clear)


def _nearest_teeth(sun: int, planet: int, count: int) -> list[tuple[int, int]]:
    steps = sorted(((a, b) for a in range(-6, 100) for b in range(-100, 7)), key=lambda s: (abs(s[0]) + abs(s[1]), s))
    near = ((sun + a, planet + b) for a, b in steps[1:])
    possible = (teeth for teeth in near if min(teeth) >= MIN_TEETH and teeth[0] + 2 * teeth[1] <= MAX_TEETH)
    return list(islice((teeth for teeth in possible if _fit(*teeth, count)), 4))


def _check(gears: Sequence[Gear], count: int) -> None:
    sun, planet, ring = gears
    gap = planet_gap(ParallelPair(sun, planet).centre_distance, 2 * planet.radius(planet.addendum), count)
    if not can_be_spaced(sun.teeth, ring.teeth, count):
        code = "planets-uneven"
    elif count > 1 and gap < _LEAST_GAP * planet.module:
        code = "planets-collide"
    else:
        return
    near = _nearest_teeth(sun.teeth, planet.teeth, count)
    counts = [n for n in sorted(range(2, count + 2), key=lambda n: abs(n - count - 0.1)) if n != count]
    remedies: list[Change] = [{"planets": n} for n in counts if _fit(sun.teeth, planet.teeth, n)]
    remedies += [{"teeth": teeth} for teeth in near] or [{"planets": 1}]
    hint = [phrase("nearest-teeth", teeth=", ".join(map(spell, near)))] if near else []
    raise refusal(code, remedies, planets=count, together=sun.teeth + ring.teeth, hint=hint)


def round_the_sun(gears: Sequence[Gear], count: int) -> Arrangement:
    """The sun, so many planets on their carrier, and the ring, which is held."""
    _check(gears, count)
    inner, outer = ParallelPair(*gears[:2]), ParallelPair(*gears[1:])
    planets = [inner.mate_pose(2 * pi * n / count, 0.0) for n in range(count)]
    ring = move(inner.centre_distance) @ outer.mate_pose(0.0, spin_of(planets[0]))
    numbers = range(1, count + 1)
    meshes = [*((0, n) for n in numbers), *((n, count + 1) for n in numbers)]
    return Arrangement([(0, np.eye(4)), *((1, pose) for pose in planets), (2, ring)], meshes, numbers, [count + 1])
