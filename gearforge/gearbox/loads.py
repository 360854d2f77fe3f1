"""What the teeth put on each shaft and on each planet's pin."""

from collections.abc import Iterator, Sequence
from math import hypot
from typing import NamedTuple

import numpy as np

from gearforge.analysis.rating.drive import drive_of
from gearforge.analysis.rating.forces import forces
from gearforge.analysis.rating.mesh import RatedGear
from gearforge.analysis.rating.service import Service
from gearforge.core.arrays import Array
from gearforge.core.poses import transformed
from gearforge.core.rounding import round_down
from gearforge.design.hardware import MOTORS
from gearforge.gearbox.rules import has_carrier
from gearforge.gearset.gearset import Gearset, Member, PlacedGear, Shaft, Stage
from gearforge.gearset.motion import Motion
from gearforge.gearset.unit import ALLOWED_STRESS
from gearforge.parts.part import Toothing
from gearforge.teeth.gear import SIDES

# Without a load or a material, these stand in. Both are estimates for a print that is to last.
_USUAL_FORCE = 2.0  # N on the teeth, for each mm of face and each mm of module
_USUAL_PRESSURE = 20.0  # MPa of steel on a hub
_LEAST_PRESSURE = 0.01  # MPa, for a plastic so warm that it has no strength left


class Push(NamedTuple):
    """The force of one mesh on a gear, in N, in whichever direction of turning it is the larger."""

    point: Array  # on the gear's axis, at mid-face
    radius: float  # at which it acts
    tangential: float
    across: float  # the shaft
    axial: float


class Loads:
    """Under the design's torque, or without one under a light load for teeth of their size."""

    def __init__(self, gearset: Gearset) -> None:
        design, self.gearset = gearset.design, gearset
        self._drive, self._motion = drive_of(gearset), Motion(gearset)
        self._service = Service.asked_by(design, False) if design.torque else None
        if service := self._service:
            self.torque, self.peak = service.torque * service.application_factor, service.peak
        else:
            usual = [
                _USUAL_FORCE * mesh.pair.width * mesh.module / self._drive.tangential(mesh, 1.0)
                for mesh in self._drive.meshes
            ]
            self.torque = self.peak = round_down(
                min(*usual, MOTORS[str(design.motor)].torque if design.motor else 1e6), 2
            )

    @property
    def is_given(self) -> bool:
        return bool(self._service)

    @property
    def life(self) -> float:
        """The hours that the bearings should last."""
        return self._service.life if self._service else 0.0

    def own(self, gear: Member) -> Member:
        """The gear as it was before the gearbox moved it, or gave it another body."""
        return next(member for member in self.gearset.members if member.name == gear.name)

    def speed(self, shaft: Shaft) -> float | None:
        """In rpm, of a planet on its carrier, and of any other shaft in the housing."""
        turns = self._motion.speed(shaft) - (self._motion.speed(shaft.carrier) if shaft.carrier else 0.0)
        return abs(turns) * self._service.speed if self._service and self._service.speed else None

    def twist(self, shaft: Shaft) -> float:
        """The most that a rod passes on, in N·m at the peak: nothing in an idler, or between rows of one part."""
        stages = self.gearset.stages
        if shaft is stages[-1].output:
            return self.peak * self._drive.passed_on(len(stages)) / abs(self._motion.speed(shaft))
        own = [member for member in self.gearset.members if member.shaft is shaft]
        return max((self.at_hub(member) for member in own), default=0.0)

    def at_hub(self, member: Member) -> float:
        """What one part passes to its rod, in N·m at the peak."""
        stage = member.part.toothings[0].stage
        stages_passed = stage + 1 if member.shaft is self.gearset.stages[stage].output else stage
        if not self._motion.torque(self.own(member)):
            return 0.0
        return self.peak * self._drive.passed_on(stages_passed) / abs(self._motion.speed(member.shaft))

    def _allowed_on(self, gear: RatedGear) -> float:
        """What the rating allows a key in it, at the temperature of the air. In metal the rod itself is the limit."""
        if found := gear.key_pressure(self._service.ambient if self._service else 20.0):
            return max(found.value, _LEAST_PRESSURE)
        return ALLOWED_STRESS if gear.material.is_metal else _USUAL_PRESSURE * gear.solidity

    def allowed_pressure(self, row: Toothing) -> float:
        """On the hub of one gear."""
        place = row.stage, row.index
        return self._allowed_on(next(g for g in self._drive.gears if (g.toothing.stage, g.toothing.index) == place))

    def allowed_on_carrier(self, stage: Stage) -> float:
        """A carrier is printed whatever its gears are made of, and is taken to be of their weakest plastic."""
        own = [gear for gear in self._drive.gears if gear.toothing.stage == stage.toothings[0].stage]
        return min((self._allowed_on(gear) for gear in own if not gear.material.is_metal), default=_USUAL_PRESSURE)

    def _on(self, gear: PlacedGear) -> Iterator[Push]:
        wrap = gear.toothing.flank.wrap
        radius, z = (float(value) for value in wrap.meridian(0.0, wrap.gear.width / 2))
        point = transformed(np.array([0.0, 0.0, z]), gear.member.placement)
        for mesh in (mesh for mesh in self.gearset.meshes if gear in mesh.gears):
            rated, own = self._drive.meshes[self.gearset.distinct_number(mesh)], mesh.gears.index(gear)
            tangential = self._drive.tangential(rated, self.torque)
            both = [forces(mesh.pair, tangential, side, rated.coefficient) for side in SIDES]
            across = max(hypot(found.tangential[own], found.radial[own]) for found in both)
            around, axial = max(found.tangential[own] for found in both), max(abs(found.axial[own]) for found in both)
            yield Push(point, radius, around, across, axial)

    def pushes(self, members: Sequence[Member]) -> list[Push]:
        """Those on some gears, under the running load."""
        own = list(map(self.own, members))
        return [push for gear in self.gearset.gears if gear.member in own for push in self._on(gear)]

    def on_rod(self, members: Sequence[Member]) -> list[Push]:
        """Those that reach their shaft. Round a sun or a ring the planets' forces cancel, and leave the thrust."""
        return [
            push._replace(radius=0.0, across=0.0) if has_carrier(stage) else push
            for member in members
            for stage in [self.gearset.stages[member.part.toothings[0].stage]]
            for push in self.pushes([member])
        ]

    def on_shaft(self, shaft: Shaft) -> list[Push]:
        """The same for all gears on a shaft."""
        return self.on_rod([member for member in self.gearset.members if member.shaft is shaft])
