"""Planets round their sun, and inside their ring or their two rings."""

from collections.abc import Iterator, Sequence
from itertools import islice
from math import pi

import numpy as np

from gearforge.core.arrays import Array, Values
from gearforge.core.dialect import spell
from gearforge.core.errors import Change
from gearforge.core.faults import Fault, Refusal, fault, phrase, refusal
from gearforge.core.poses import Pose, move, spin_of, turn
from gearforge.core.rounding import round_up
from gearforge.core.tolerances import running_clearance
from gearforge.design.gearing import MAX_SHIFT
from gearforge.formulas.planetary import can_be_spaced, planet_gap
from gearforge.gearset.placing import Arrangement
from gearforge.kinds.layout.parallel import plain_gears
from gearforge.kinds.planetary import Planetary
from gearforge.kinds.ratios import is_possible
from gearforge.teeth.cylinder import ParallelPair
from gearforge.teeth.gear import Gear

LEAST_GAP = 0.2  # modules between the tips of neighbouring planets
_SHARP_ROOT = 0.2  # modules of root radius
_FARTHEST_RING = 4  # teeth by which a ring that is offered may differ from the plain one


def have_room(sun: Values, planet: Values, ring: Values, count: Values) -> Array:
    """Whether so many planets without profile shift can be spaced evenly and clear each other."""
    are_apart = (count == 1) | (planet_gap((sun + planet) / 2, planet + 2, count) >= LEAST_GAP)
    return np.asarray(can_be_spaced(sun, ring, count) & are_apart)


def across_rings(widths: Sequence[float], module: float) -> float:
    """The width of two rings on each other, with the gap between them."""
    return round(sum(widths) + running_clearance(module), 9)


def _fits(teeth: Sequence[int], count: int) -> bool:
    """Whether so many planets go into each ring, given the teeth of all the gears."""
    return all(have_room(teeth[0], teeth[1], ring, count) for ring in teeth[2:]) and is_possible(tuple(teeth))


def _nearest_teeth(design: Planetary) -> list[Change]:
    """Other suns and planets, whose rings keep their difference from the plain one."""
    sun, planet, *rings = design.tooth_counts
    steps = sorted(((a, b) for a in range(-6, 100) for b in range(-100, 7)), key=lambda s: (abs(s[0]) + abs(s[1]), s))
    near = ((sun + a, planet + b, *(ring + a + 2 * b for ring in rings)) for a, b in steps[1:])
    return [design.with_teeth(teeth) for teeth in islice(filter(lambda it: _fits(it, design.planets), near), 4)]


def other_rings(design: Planetary) -> Iterator[Change]:
    """Rings near the typed ones that take the same sun and planets, the nearest first."""
    sun, planet, ring, *output = design.tooth_counts
    plain = sun + 2 * planet
    counts = [plain + step for step in range(-_FARTHEST_RING, _FARTHEST_RING + 1)]
    counts = [count for count in counts if _fits((sun, planet, count), design.planets)]
    for count in sorted(counts, key=lambda count: abs(count - output[0])) if output else ():
        yield {"output_ring": count}
    for count in sorted(counts, key=lambda count: (abs(count - ring), abs(count - plain))):
        yield {"teeth": (sun, planet, count)}


def out_of_reach(design: Planetary, index: int) -> Fault:
    """The fault of a ring that has too many teeth, or too few."""
    sun, planet = design.tooth_counts[:2]
    return fault(
        "ring-out-of-reach", role=design.roles[index], count=design.tooth_counts[index], plain=sun + 2 * planet
    )


def shifts_of_rings(design: Planetary, helix_angle: float, known: Sequence[float]) -> list[float]:
    """For each ring, the profile shift that gives it the centre distance of the sun and the planets."""
    count, found = len(design.tooth_counts), []
    if len(design.free_teeth) == 2:
        return [known[0] + 2 * known[1]]  # which the following gives too, but for its rounding
    sun, planet, *rings = plain_gears(design, helix_angle, [*known[:2], *[0.0] * (count - 2)])
    for index, ring in enumerate(rings, 2):
        pair = ParallelPair(planet, ring)
        ratio = ParallelPair(sun, planet).centre_distance / abs(pair.reference_distance)
        found.append(round(known[1] - pair.shift_for(ratio) / ring.unit, 11) + 0.0)
        if ratio <= pair.least_distance_ratio or abs(found[-1]) > MAX_SHIFT:
            raise Refusal(out_of_reach(design, index))
    return found


def shallower_rings(design: Planetary, gears: Sequence[Gear]) -> Change:
    """The change that takes needless tip clearance from each ring whose deep roots have left no room for a fillet."""
    dedenda, usual = list(design.numbers(design.dedendum)), design.basic_rack.dedendum - design.basic_rack.addendum
    for index, ring in enumerate(gears[2:], 2):
        spare = ParallelPair(gears[1], ring).clearances[0] / ring.unit - usual
        is_sharp = ring.tool_tip_radius < _SHARP_ROOT * ring.unit and design.numbers(design.root_radius)[index] is None
        if dedenda[index] is None and is_sharp and spare > 0.01:
            dedenda[index] = round_up(design.basic_rack.dedendum - spare)
    return {"dedendum": tuple(dedenda)} if tuple(dedenda) != design.numbers(design.dedendum) else {}


def _check_planets(design: Planetary, gears: Sequence[Gear]) -> None:
    (sun, planet, *rings), count = gears, design.planets
    gap = planet_gap(ParallelPair(sun, planet).centre_distance, 2 * planet.radius(planet.addendum), count)
    if uneven := [ring for ring in rings if not can_be_spaced(sun.teeth, ring.teeth, count)]:
        code = "planets-uneven"
    elif count > 1 and gap < LEAST_GAP * planet.module:
        code = "planets-collide"
    else:
        return
    counts = [n for n in sorted(range(2, count + 2), key=lambda n: abs(n - count - 0.1)) if n != count]
    remedies: list[Change] = [{"planets": n} for n in counts if _fits(design.tooth_counts, n)]
    near = _nearest_teeth(design) if len(design.free_teeth) == 2 or not uneven else []
    remedies += [*near, *(other_rings(design) if len(design.free_teeth) > 2 else ())] or [{"planets": 1}]
    hint = [phrase("nearest-teeth", teeth=", ".join(spell(it["teeth"]) for it in near))] if near else []
    ring = (uneven or rings)[0]
    raise refusal(code, remedies, planets=count, role=ring.role, together=sun.teeth + ring.teeth, hint=hint)


def _check_widths(design: Planetary, gears: Sequence[Gear]) -> None:
    needed = across_rings([ring.width for ring in gears[2:]], gears[0].module)
    if design.output_ring and gears[1].width < needed - 1e-9:
        raise refusal("planets-too-narrow", [design.change_for(1, width=needed)], width=gears[1].width, needed=needed)


def _ring_poses(gears: Sequence[Gear], planet_pose: Pose) -> list[Pose]:
    """A single ring stands at mid-face. Of two, the held one lies below, and each is screwed along its helix."""
    sun, planet, *rings = gears
    whole = across_rings([ring.width for ring in rings], sun.module)
    heights = [(rings[0].width - whole) / 2, (whole - rings[-1].width) / 2] if len(rings) > 1 else [0.0]
    poses = []
    for ring, height in zip(rings, heights, strict=True):
        pose = move(ParallelPair(sun, planet).centre_distance)
        pose = pose @ ParallelPair(planet, ring).mate_pose(0.0, spin_of(planet_pose))
        twist = ring.hand * float(ring.trace.offset(height)) * ring.curvature
        poses.append(pose @ turn(twist) @ move(z=height) if height else pose)
    return poses


def round_the_sun(design: Planetary, gears: Sequence[Gear]) -> Arrangement:
    """The sun, its planets on their carrier, the ring, which is held, and any output ring."""
    _check_planets(design, gears)
    _check_widths(design, gears)
    count, inner = design.planets, ParallelPair(*gears[:2])
    planets = [inner.mate_pose(2 * pi * n / count, 0.0) for n in range(count)]
    rings = list(enumerate(_ring_poses(gears, planets[0]), 2))
    numbers = range(1, count + 1)
    meshes = [*((0, n) for n in numbers), *((n, count + index - 1) for index, _ in rings for n in numbers)]
    return Arrangement([(0, np.eye(4)), *((1, pose) for pose in planets), *rings], meshes, numbers, [count + 1])


def toward_planets(design: Planetary, gears: Sequence[Gear], index: int) -> list[float]:
    """The angles, in the file of the sun or of the held ring, at which the planets stand."""
    spin = spin_of(_ring_poses(gears, ParallelPair(*gears[:2]).mate_pose(0.0, 0.0))[0]) if index else 0.0
    return [2 * pi * n / design.planets - spin for n in range(design.planets)]
