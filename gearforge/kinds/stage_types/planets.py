"""Planetary sets and split rings, as a search sees them."""

from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple

import numpy as np

from gearforge.core.arrays import Array, Values
from gearforge.core.tolerances import RUNNING_SHARE
from gearforge.fitting import batches
from gearforge.fitting.batches import Flat
from gearforge.formulas import planetary as formulas
from gearforge.kinds.layout.planets import LEAST_GAP, have_room
from gearforge.kinds.stage_types.base import Choices, Friction, StageType, Style, disc, every_two, face_widths
from gearforge.kinds.stage_types.pairs import mated
from gearforge.parts.rimmed import USUAL_RIM
from gearforge.teeth.batch import Gears, LineOfAction, Meshes, Room, Stages

_PLANETS = (3, 4)  # more would not share the load as evenly as the rating takes them to
_HARMLESS = 0.05  # modules of needless clearance at the roots of a ring
_SPLIT = 3  # planets of a split ring, and so the teeth by which its two rings differ


class _Set(NamedTuple):
    """A sun, its planets and their rings."""

    gears: tuple[Gears, ...]
    meshes: tuple[Meshes, ...]
    room: Room
    volumes: Array
    is_sound: Array
    settings: Array  # the shifts of the sun and the planets, and each ring's dedendum


def _suns_and_planets(fewest: int, most: int) -> Array:
    teeth = every_two(range(fewest, most + 1), range(fewest, most // 2 + 1))
    teeth[2] = teeth[0] + 2 * teeth[1]
    return teeth


def _ring(planet: Flat, plain: Flat, distance: Array) -> tuple[Flat, LineOfAction, Array]:
    """The ring at this centre distance, its path of contact, and its dedendum with no more clearance than is usual."""
    ring = plain.shifted(batches.shift_sum(planet, plain, distance) - planet.shift)
    ratio = distance / np.abs(planet.radius + ring.radius)
    spare = np.floor(-100 * batches.lost_clearance(planet, ring, ratio)) / 100
    spare = np.where(spare > _HARMLESS, spare, 0.0)
    ring = batches.clear_of_fillet(planet, ring._replace(dedendum=ring.dedendum - spare), ratio)
    return ring, batches.path_of(planet, ring, ratio), plain.dedendum - spare


def _laid_out(own: StageType, choices: Choices, rings: Sequence[Array], planets: Array) -> _Set:
    racks, helix, (sun_teeth, planet_teeth, *_) = own.racks(choices), own.helix_angles(choices), choices.teeth
    sun, planet = (batches.unshifted(count, racks, helix) for count in (sun_teeth, planet_teeth))
    shifts = [np.maximum(batches.least_shift(gear), 0.0) for gear in (sun, planet)]
    sun, planet, path = mated(sun.shifted(shifts[0]), planet.shifted(shifts[1]), own.tip_drops(choices))
    distance, width = (sun.radius + planet.radius) * path.distance_ratio, face_widths(choices, helix)
    across = len(rings) * width + (len(rings) - 1) * RUNNING_SHARE
    first = batches.meshes_of((0, 1), sun, (sun_teeth, planet_teeth), path, across)
    travel = first.travel * rings[0] / (sun_teeth + rings[0])  # as the carrier sees it
    shared: dict[str, Any] = {"force": first.force / planets, "travel": travel, "copies": planets}
    gears = [
        batches.gears_of(sun, sun_teeth, across)._replace(mates=planets),
        batches.gears_of(planet, planet_teeth, across)._replace(material=1, copies=planets, is_reversed=True),
    ]
    flats, meshes, dedenda = [sun, planet], [first._replace(**shared)], []
    for number, count in enumerate(rings, 2):
        ring, path, dedendum = _ring(planet, batches.unshifted(-count, racks, helix), distance)
        gears.append(batches.gears_of(ring, count, width)._replace(mates=planets))
        meshes.append(batches.meshes_of((1, number), planet, (planet_teeth, count), path, width)._replace(**shared))
        flats.append(ring)
        dedenda.append(dedendum)
    outside = np.max([ring.root_radius for ring in flats[2:]], axis=0) + USUAL_RIM
    in_rings = sum(disc(outside, width) - disc(ring.radius + ring.shift, width) for ring in flats[2:])
    is_apart = formulas.planet_gap(distance, 2 * planet.tip_radius, planets) >= LEAST_GAP
    return _Set(
        tuple(gears),
        tuple(meshes),
        Room(outside, 0 * outside, outside, outside, across, 2 * outside, 0 * outside),
        np.array(
            [disc(sun.radius + sun.shift, across) + in_rings, planets * disc(planet.radius + planet.shift, across)]
        ),
        is_apart & batches.is_sound(flats, meshes, racks),
        np.array([*shifts, *dedenda]),
    )


class Planets(StageType):
    """The numbers are the teeth of the sun, a planet and the ring, and the count of the planets."""

    styles: ClassVar[Sequence[Style]] = (
        Style("planetary", is_basic=True),
        Style("planetary", tip_drop=0.2, is_basic=True),
        Style("planetary", "lcr"),
        Style("planetary", "hcr"),
        Style("planetary", helix_angle=20.0),
    )
    has_carrier = True

    def teeth(self, fewest: int, most: int) -> Array:
        plain = _suns_and_planets(fewest, most)
        teeth = np.hstack([np.vstack([plain[:3], np.full(plain.shape[1], count)]) for count in _PLANETS])
        return teeth[:, (teeth[2] <= most) & have_room(*teeth)]

    def ratios(self, teeth: Array) -> Array:
        return formulas.ratios(teeth[0], teeth[2])[0]

    def counts(self, teeth: Array) -> Array:
        return teeth[:3]

    def stages(self, choices: Choices, friction: Friction) -> Stages:
        sun, _, ring, planets = choices.teeth
        found = _laid_out(self, choices, [ring], planets)
        of_meshes = np.prod([1 - friction.usual * mesh.loss_factor for mesh in found.meshes], axis=0)
        return Stages(
            *found[:4],
            formulas.efficiency(sun, ring, of_meshes),
            np.zeros(len(sun), bool),
            found.is_sound,
            found.settings,
        )

    def _options(self, choice: Choices, settings: Sequence[float], module: float) -> dict[str, Any]:
        sun, planet, *dedenda = (round(value, 6) for value in settings)
        usual = float(self.racks(choice).dedendum)
        own = [None if dedendum == usual else dedendum for dedendum in dedenda]
        options = {"kind": "planetary", "module": module, "teeth": tuple(choice.teeth[:2].tolist())}
        options |= self.shape_options(choice, module)
        return options | {"shift": (sun, planet), "dedendum": (None, None, *own) if any(own) else None}

    def options(self, choice: Choices, settings: Sequence[float], module: float) -> dict[str, Any]:
        options, planets = self._options(choice, settings, module), int(choice.teeth[3])
        shift = options["shift"] if any(options["shift"]) else None
        return options | {"shift": shift, "planets": None if planets == _PLANETS[0] else planets}

    def for_each_gear(self, first: Any, second: Any) -> tuple[Any, ...]:
        return first, second, first

    def bores(self, first: Values, second: float) -> tuple[Values, Values]:
        """The planets turn on pins of the thinner shaft."""
        return first, np.minimum(first, second)


class SplitRings(Planets):
    """The numbers are the teeth of the sun, a planet, the held ring and the output ring."""

    styles = (Style("split-ring", is_basic=True), Style("split-ring", tip_drop=0.2, is_basic=True))
    may_lock = True

    def teeth(self, fewest: int, most: int) -> Array:
        """The larger ring is the plain one, or has a tooth more. Either of the two may be the output."""
        plain = _suns_and_planets(fewest, most)
        larger = np.hstack([plain, plain + np.array([[0], [0], [1], [0]])])
        larger = larger[:, (larger[2] <= most) & have_room(larger[0], larger[1], larger[2], _SPLIT)]
        larger[3] = larger[2] - _SPLIT
        return np.hstack([larger, larger[[0, 1, 3, 2]]])

    def ratios(self, teeth: Array) -> Array:
        return np.asarray(np.abs(formulas.split_ring_ratio(teeth[0], teeth[2], teeth[3])))

    def counts(self, teeth: Array) -> Array:
        return teeth

    def stages(self, choices: Choices, friction: Friction) -> Stages:
        sun, _, held, output = choices.teeth
        found = _laid_out(self, choices, [held, output], np.full(len(sun), _SPLIT))
        of_sun, *of_rings = (1 - friction.usual * mesh.loss_factor for mesh in found.meshes)
        is_output_larger, larger, smaller = output > held, np.maximum(held, output), np.minimum(held, output)
        of_larger, of_smaller = np.where(is_output_larger, of_rings[::-1], of_rings)
        torques = formulas.split_ring_torques(sun, (larger, smaller), (of_sun, of_larger, of_smaller))
        locking = friction.usual or friction.least
        shares = np.array([torques[0] / larger, torques[1] / (smaller * of_smaller)]) * sun  # of the sun's force
        with_rings = zip(found.meshes[1:], np.where(is_output_larger, shares[::-1], shares), strict=True)
        return Stages(
            found.gears,
            (found.meshes[0], *(mesh._replace(force=mesh.force * share) for mesh, share in with_rings)),
            found.room,
            found.volumes,
            np.where(is_output_larger, *torques) / self.ratios(choices.teeth),
            np.prod([1 - locking * mesh.loss_factor for mesh in found.meshes[1:]], axis=0) * larger <= smaller,
            found.is_sound,
            found.settings,
        )

    def options(self, choice: Choices, settings: Sequence[float], module: float) -> dict[str, Any]:
        *teeth, output = choice.teeth.tolist()
        return self._options(choice, settings, module) | {"teeth": tuple(teeth), "output_ring": output}

    def for_each_gear(self, first: Any, second: Any) -> tuple[Any, ...]:
        return first, second, first, first
