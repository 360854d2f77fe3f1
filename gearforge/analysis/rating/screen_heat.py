"""The temperatures of many stages at once, by the same two models that `heat` has for one gearset.

Each stage is warmed alone: nothing flows to its neighbours, and it fills its share of a housing.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gearforge.analysis.rating.balance import PERIOD, WALL_RESISTANCE, contact_heat
from gearforge.analysis.rating.cooling import Body, cooling_of
from gearforge.analysis.rating.heat import VDI_HOUSING, vdi_coefficients
from gearforge.analysis.rating.properties import Properties
from gearforge.analysis.rating.service import Service
from gearforge.analysis.rating.sliding import NEAR_ENDS, Rubbing
from gearforge.core.arrays import Array, Values
from gearforge.formulas.heat import duty_factor, housing_warming, tooth_warming
from gearforge.teeth.batch import Meshes, Stages

_AT_REST = 0.5  # of its cooling is left to a gear that stands; an estimate, which the full plan does not use
_HUB = 1  # the gear that is in every mesh


class ContactHeat(NamedTuple):
    """A mesh's flash and conductance at a module of 1 mm, a force of 1 N and a speed of 1 m/s."""

    flash: Array
    conductance: Array
    first_share: Array  # of its heat goes into its first gear


class Working(NamedTuple):
    """One mesh of each stage under its load."""

    force: Array  # N, that bends the teeth
    speed: Array  # m/s
    power: Array  # W, through one copy
    width: Array  # mm that carry


class Rises(NamedTuple):
    """In K, of each gear's roots, and in each mesh of its two flanks."""

    roots: Sequence[Array]
    flanks: Sequence[tuple[Array, Array]]


def _rubbing(mesh: Meshes) -> Rubbing:
    """Four points: just inside the ends of the path, and where one pair of teeth begins and ends to carry alone."""
    path, ratio = mesh.path, mesh.path.ratio
    ends = path.start + (path.end - path.start) * NEAR_ENDS[:, None]
    s = np.vstack([ends, np.clip([path.end - path.base_pitch, path.start + path.base_pitch], *ends)])
    # until the overlap is nearly whole, some stretch of a helical tooth still carries alone: hence the high power
    alone, evenness = (
        np.array([[0.5], [0.5], [1.0], [1.0]]),
        np.where(ratio >= 2, 1.0, np.minimum(mesh.overlap_ratio, 1) ** 4),
    )
    sine, (bend, other) = np.sin(path.angle), path.curvatures
    rolling, sliding = np.maximum([sine + s * bend, sine - s * other], 1e-6), np.abs(s) * (bend + other)
    curvature = bend / rolling[0] + other / rolling[1]
    if crossing := mesh.crossing:
        rolling = np.hypot(crossing.normal_speed * rolling, crossing.rolling[:, None])
        sliding = np.hypot(crossing.normal_speed * sliding, crossing.sliding)
    share = alone + evenness * (1 / ratio - alone)
    lengths = mesh.width * np.array([ratio - 1, ratio - 1, np.ones_like(ratio), np.ones_like(ratio)]) / 2
    return Rubbing(lengths, share / (mesh.width * np.cos(path.angle)), curvature, rolling, sliding)


def contact_of(mesh: Meshes, own: Sequence[Properties], ambient: float, friction: float) -> ContactHeat:
    """What the heat balance needs of a mesh, whatever its size and its load."""
    points = _rubbing(mesh)
    speeds = (points.rolling * points.length).sum(axis=1) if mesh.crossing else np.ones((2, len(mesh.width)))
    first, second = (item.effusivity * np.sqrt(speed) for item, speed in zip(own, speeds, strict=True))
    return ContactHeat(*contact_heat(points, own, ambient, friction, 1.0, 1.0), first / (first + second))


class Heating(NamedTuple):
    """Stages that run, with what their temperatures depend on."""

    stages: Stages
    module: Array
    working: Sequence[Working]
    made_of: Sequence[Properties]  # each gear
    service: Service
    friction: float
    lubrication: str
    area: Values  # m² of housing for each

    def _losses(self) -> list[Array]:
        """In W, in one copy of each mesh."""
        both = zip(self.stages.meshes, self.working, strict=True)
        return [own.power * self.friction * mesh.loss_factor for mesh, own in both]

    def _of_air(self, resistance: float) -> Values:
        lost = sum(loss * mesh.copies for loss, mesh in zip(self._losses(), self.stages.meshes, strict=True))
        return housing_warming(lost, resistance, self.area) if resistance else 0.0

    def after_vdi(self) -> Rises:
        on_metal = any(own.material.is_metal for own in self.made_of)
        (k_root, k_flank), running = vdi_coefficients(self.lubrication, on_metal), duty_factor(self.service.duty)
        air = running * self._of_air(VDI_HOUSING[self.service.housing])
        roots, heats = [air + 0 * self.module for _ in self.stages.gears], list[list[Array]]()
        for mesh, own, loss in zip(self.stages.meshes, self.working, self._losses(), strict=True):
            heats.append([])
            for number in mesh.gears:
                gear, module = self.stages.gears[number], mesh.module * self.module
                heats[-1].append(
                    running * tooth_warming(loss * gear.mates, 1.0, own.width, gear.teeth, own.speed, module)
                )
                roots[number] = roots[number] + k_root * heats[-1][-1]
        flanks = [
            (roots[first] + (k_flank - k_root) * one, roots[second] + (k_flank - k_root) * other)
            for (first, second), (one, other) in zip((mesh.gears for mesh in self.stages.meshes), heats, strict=True)
        ]
        return Rises(roots, flanks)

    def _cooling(self, number: int, solidity: Values) -> tuple[Array, Array]:
        """The conductance and the capacity of all the copies of a gear."""
        gear, metres, speed = self.stages.gears[number], self.module / 1000, self.working[0].speed
        sizes = gear.pitch * metres, gear.depth * metres, gear.width * metres, gear.helix_angle
        radii = gear.pitch_radius * metres, gear.root_radius * metres
        body = Body(gear.teeth, *sizes, *radii, not gear.is_ring, None, gear.mates, solidity)
        swept = speed * metres * (self.stages.gears[1] if self.stages.meshes[0].crossing else gear).width
        found = cooling_of(body, self.made_of[number], speed * gear.speed_share, swept, self.lubrication == "oil")
        return gear.copies * (found.to_air + found.to_outside), gear.copies * found.capacity

    def _reached(self, seconds: Array) -> Array:
        """The share of its settled warming that a gear of this time constant has at the end of its last run."""
        life, duty = 3600 * self.service.life, self.service.duty
        run = life if duty == 1 else min(PERIOD * duty, life)
        period, runs = run + _AT_REST * (PERIOD - run) if run < life else life, np.ceil(life / run)
        return np.asarray(np.expm1(-run / seconds) * np.expm1(-runs * period / seconds) / -np.expm1(-period / seconds))

    def by_balance(self, contacts: Sequence[ContactHeat], solidities: Sequence[Values]) -> Rises:
        """Every mesh joins the second gear to one other, so the network is a star, and is solved at its hub."""
        cooled, stored = zip(*map(self._cooling, range(len(solidities)), solidities), strict=True)
        heats, links, flashes = [0 * self.module for _ in cooled], {}, []
        for mesh, own, contact, loss in zip(self.stages.meshes, self.working, contacts, self._losses(), strict=True):
            (first, second), width = mesh.gears, own.width / mesh.width  # which is the module, unless it is narrowed
            band = np.sqrt(own.speed * np.sqrt(own.force * self.module / width))
            flashes.append(contact.flash * own.force * own.speed / (width * band))
            links[first + second - _HUB] = mesh.copies * contact.conductance * width * band
            heats[first] = heats[first] + mesh.copies * loss * contact.first_share
            heats[second] = heats[second] + mesh.copies * loss * (1 - contact.first_share)
        passed = {number: link / (link + cooled[number]) for number, link in links.items()}
        into_hub = heats[_HUB] + sum(share * heats[number] for number, share in passed.items())
        hub = into_hub / (cooled[_HUB] + sum(share * cooled[number] for number, share in passed.items()))
        air, roots = self._of_air(WALL_RESISTANCE.get(self.service.housing, 0.0)), []
        for number, (heat, conductance, capacity) in enumerate(zip(heats, cooled, stored, strict=True)):
            settled = air + (hub if number == _HUB else (heat + links[number] * hub) / (links[number] + conductance))
            roots.append(settled * self._reached(capacity * settled / np.maximum(heat, 1e-30) + 1e-9))
        both = zip((mesh.gears for mesh in self.stages.meshes), flashes, strict=True)
        return Rises(roots, [(roots[first] + flash, roots[second] + flash) for (first, second), flash in both])
