"""The flow of torque through a gearset, less what each stage loses."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod

from gearforge.analysis.idle import refuse_idle
from gearforge.analysis.rating.friction import friction_of
from gearforge.analysis.rating.mesh import UNKNOWN, KeySeat, RatedGear, RatedMesh
from gearforge.analysis.rating.service import Service
from gearforge.core.faults import Refusal, fault
from gearforge.core.rounding import round_down
from gearforge.design.design import Design
from gearforge.gearset.gearset import Gearset, Mesh, PlacedGear
from gearforge.gearset.motion import Motion
from gearforge.parts.part import Toothing


@dataclass(frozen=True, eq=False)
class Drive:
    """The different gears and meshes of a gearset. The meshes of one stage all carry what comes into that stage."""

    gears: Sequence[RatedGear]
    meshes: Sequence[RatedMesh]

    @property
    def has_materials(self) -> bool:
        return self.gears[0].material is not UNKNOWN

    @cached_property
    def stage_efficiencies(self) -> list[float | None]:
        """Each stage's efficiency, from 0 to 1; None if its friction is not known.

        Only the power that passes through the teeth is subject to losses, which in a planetary set is not all of it.
        """
        found: list[float | None] = []
        for stage in range(self.meshes[-1].stage + 1):
            meshes = [mesh for mesh in self.meshes if mesh.stage == stage]
            losses = [loss for mesh in meshes if (loss := mesh.loss_share) is not None]
            rolling = meshes[0].copies * meshes[0].force_share * meshes[0].travel * meshes[0].scale / 1000
            kept = prod(max(1 - loss, 0.0) for loss in losses)
            found.append(1 - rolling * (1 - kept) if len(losses) == len(meshes) else None)
        return found

    def passed_on(self, stages: int) -> float:
        """The share of the power that so many stages pass on. One whose losses are not known is given none."""
        return prod(1.0 if share is None else share for share in self.stage_efficiencies[:stages])

    def tangential(self, mesh: RatedMesh, torque: float) -> float:
        """F_t in N at mid-face, given the input's torque. Planets share it evenly."""
        return torque * mesh.force_share * self.passed_on(mesh.stage)

    def power(self, mesh: RatedMesh, service: Service) -> float:
        """P = F_t·v in W, through each copy of a mesh."""
        return self.tangential(mesh, service.torque) * mesh.pitch_speed(service.speed or 0.0)

    def power_loss(self, mesh: RatedMesh, service: Service) -> float | None:
        """P·μ·H_V in W."""
        return None if mesh.loss_share is None else self.power(mesh, service) * mesh.loss_share


def _key_seat(design: Design, placed: PlacedGear, motion: Motion) -> KeySeat | None:
    """A part's key counts for its lowest gear, if it passes any torque to its shaft."""
    part, toothing = placed.member.part, placed.toothing
    bore = part.body.bore
    if not (bore and bore.key and toothing is part.toothings[0] and (torque := motion.torque(placed.member))):
        return None
    on_axis = [z for radius, z in part.blank.outline if radius == 0]  # a bevel gear's toe is hollow
    room = max(on_axis) - min(on_axis)
    length = design.numbers(design.key_length)[toothing.index] or round_down(max(room - bore.key.width, room / 2), 4)
    if length > room + 1e-9:
        remedies = [design.change_for(toothing.index, key_length=round_down(room))]
        found = fault("key-too-long", remedies, key_length=length, role=toothing.gear.role, room=room)
        raise Refusal(found.of_stage(toothing.stage))
    return KeySeat(bore.diameter, length, bore.key.height - bore.key.shaft_depth, torque)


def _rated_gear(gearset: Gearset, toothing: Toothing, motion: Motion) -> RatedGear:
    design = gearset.stages[toothing.stage].design
    placed = next(gear for gear in gearset.gears if gear.toothing is toothing)
    mates = [
        gear.toothing for mesh in gearset.meshes if placed in mesh.gears for gear in mesh.gears if gear is not placed
    ]
    material = design.materials[toothing.index] or UNKNOWN
    return RatedGear(toothing, material, _key_seat(design, placed, motion), mates.count(mates[0]), len(set(mates)) > 1)


def _rated_mesh(gearset: Gearset, mesh: Mesh, gears: Mapping[Toothing, RatedGear], motion: Motion) -> RatedMesh:
    design, (first, second) = gearset.stages[mesh.stage].design, (gears[toothing] for toothing in mesh.toothings)
    return RatedMesh(
        mesh.pair,
        mesh.flanks[0].groove,
        (first, second),
        mesh.stage,
        copies=sum(other.toothings == mesh.toothings for other in gearset.meshes),
        force_share=abs(motion.force(mesh)) / float(first.gear.scale(first.gear.width / 2)),
        travel=motion.pitch_speed(mesh),
        lubrication=design.lubrication or "dry",
        friction=friction_of(design, (first.material, second.material)),
    )


def drive_of(gearset: Gearset) -> Drive:
    """The flow of torque through a gearset that has a mesh. Raises Refusal for a key length that does not fit."""
    motion = Motion(gearset)
    gears = {toothing: _rated_gear(gearset, toothing, motion) for toothing in gearset.toothings}
    refuse_idle(gearset, "key_length", lambda design: design.key_length, lambda toothing: bool(gears[toothing].key))
    return Drive(list(gears.values()), [_rated_mesh(gearset, mesh, gears, motion) for mesh in gearset.distinct_meshes])
