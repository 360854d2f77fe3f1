"""The flow of torque through a gearset, less what each stage loses."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import prod
from typing import NamedTuple

from gearforge.analysis.idle import refuse_idle
from gearforge.analysis.rating.crossed_mesh import CrossedMesh
from gearforge.analysis.rating.friction import friction_of
from gearforge.analysis.rating.mesh import UNKNOWN, KeySeat, RatedGear, RatedMesh
from gearforge.analysis.rating.service import Service
from gearforge.core.faults import Refusal, fault
from gearforge.core.roots import last_good
from gearforge.core.rounding import round_down
from gearforge.gearset.gearset import Gearset, Mesh, PlacedGear
from gearforge.gearset.motion import Efficiencies, Motion
from gearforge.parts.bore import Key
from gearforge.parts.part import Part, Toothing

_LEAST_EFFICIENCY = 1e-6  # of a mesh, so that the balance of its stage can still be solved
_MOST_FRICTION = 1.0  # beyond any pairing of gear materials


class Efficiency(NamedTuple):
    """From 0 to 1, when the input drives and when the output does. `backward` is 0 if the gears lock."""

    forward: float
    backward: float
    locks: bool  # a stage on crossed axes must do so at the lowest plausible friction


@dataclass(frozen=True, eq=False)
class Drive:
    """The different gears and meshes. A stage's meshes all carry what comes into it, unless power circulates."""

    gears: Sequence[RatedGear]
    meshes: Sequence[RatedMesh]
    efficiencies: Sequence[Efficiency | None]  # of each stage; None if its friction is not known

    @property
    def has_materials(self) -> bool:
        return self.gears[0].material is not UNKNOWN

    def passed_on(self, stages: int) -> float:
        """The share of the power that so many stages pass on. One whose losses are not known is given none."""
        return prod(shares.forward for shares in self.efficiencies[:stages] if shares)

    def tangential(self, mesh: RatedMesh, torque: float) -> float:
        """F_t in N at mid-face, given the input's torque. Planets share it evenly."""
        return torque * mesh.force_share * self.passed_on(mesh.stage)

    def tooth_force(self, mesh: RatedMesh, torque: float) -> float:
        """The force in N that bends its teeth."""
        return self.tangential(mesh, torque) * mesh.load_factor

    def power(self, mesh: RatedMesh, service: Service) -> float:
        """P = F_t·v in W, through each copy of a mesh."""
        return self.tangential(mesh, service.torque) * mesh.pitch_speed(service.speed or 0.0)

    def power_loss(self, mesh: RatedMesh, service: Service) -> float | None:
        """P·μ·H_V in W."""
        return None if mesh.loss_share is None else self.power(mesh, service) * mesh.loss_share


def key_length(gearset: Gearset, part: Part, key: Key) -> float:
    """The straight length of a part's key: as typed, or that of a key with round ends which is as long as the bore."""
    toothing, room = part.toothings[0], _bore_length(part)
    design = gearset.stages[toothing.stage].design
    return design.numbers(design.key_length)[toothing.index] or round_down(max(room - key.width, room / 2), 4)


def _bore_length(part: Part) -> float:
    on_axis = [z for radius, z in part.blank.outline if radius == 0]  # a bevel gear's toe is hollow
    return max(on_axis) - min(on_axis)


def _key_seat(gearset: Gearset, placed: PlacedGear, motion: Motion) -> KeySeat | None:
    """A part's key counts for its lowest gear, if it passes any torque to its shaft."""
    part, toothing = placed.member.part, placed.toothing
    bore = part.body.bore
    if not (bore and bore.key and toothing is part.toothings[0] and (torque := motion.torque(placed.member))):
        return None
    design, room, length = (
        gearset.stages[toothing.stage].design,
        _bore_length(part),
        key_length(gearset, part, bore.key),
    )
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
    key, bore = _key_seat(gearset, placed, motion), placed.member.part.body.bore
    shaft = bore.diameter if bore else None
    return RatedGear(toothing, material, key, mates.count(mates[0]), len(set(mates)) > 1, shaft, design.filling)


def _rated_mesh(gearset: Gearset, mesh: Mesh, gears: Mapping[Toothing, RatedGear], motion: Motion) -> RatedMesh:
    design, (first, second) = gearset.stages[mesh.stage].design, (gears[toothing] for toothing in mesh.toothings)
    crossing = second.gear.crossing
    scale = crossing.points[1].radius / second.gear.pitch_radius if crossing else mesh.pair.contact_scale
    return (CrossedMesh if crossing else RatedMesh)(
        mesh.pair,
        mesh.flanks[0].groove,
        (first, second),
        mesh.stage,
        copies=sum(other.toothings == mesh.toothings for other in gearset.meshes),
        force_share=abs(motion.force(mesh)) / scale,
        travel=motion.pitch_speed(mesh),
        lubrication=design.lubrication or "dry",
        friction=friction_of(design, (first.material, second.material)),
    )


def _mesh_efficiencies(
    gearset: Gearset, meshes: Sequence[RatedMesh], friction: Callable[[RatedMesh], float]
) -> Efficiencies:
    """Any mesh's efficiency, from the friction in each of the different meshes. Driven backward, one may lock."""

    def efficiency(mesh: Mesh, first_drives: bool) -> float:
        own = meshes[gearset.distinct_number(mesh)]
        least = 0.0 if mesh.is_crossed and not first_drives else _LEAST_EFFICIENCY
        return max(own.efficiency_at(friction(own), first_drives), least)

    return efficiency


def locking_friction(gearset: Gearset, motion: Motion) -> float | None:
    """The coefficient of friction above which the output cannot drive the input, if any real one does that."""
    crossed = {mesh.stage for mesh in gearset.meshes if mesh.is_crossed}
    if not (stages := [stage for stage in range(len(gearset.stages)) if stage in crossed or motion.circulates(stage)]):
        return None
    meshes = drive_of(gearset).meshes

    def turns(friction: float) -> bool:
        of_mesh = _mesh_efficiencies(gearset, meshes, lambda _: friction)
        return all(motion.efficiencies(stage, of_mesh)[1] > 0 for stage in stages)

    return None if turns(_MOST_FRICTION) else last_good(turns, 0.0, _MOST_FRICTION, 20)


def _efficiency(gearset: Gearset, motion: Motion, meshes: Sequence[RatedMesh], stage: int) -> Efficiency | None:
    own = [mesh for mesh in meshes if mesh.stage == stage]
    if not all(mesh.friction for mesh in own):
        return None
    forward, backward = motion.efficiencies(stage, _mesh_efficiencies(gearset, meshes, lambda mesh: mesh.coefficient))
    if own[0].pair.second.crossing and own[0].friction:
        return Efficiency(forward, backward, own[0].efficiency_at(own[0].friction.least, False) <= 0)
    return Efficiency(forward, backward, not backward)


def drive_of(gearset: Gearset) -> Drive:
    """The flow of torque through a gearset that has a mesh. Raises Refusal for a key length that does not fit."""
    motion = Motion(gearset)
    gears = {toothing: _rated_gear(gearset, toothing, motion) for toothing in gearset.toothings}
    refuse_idle(gearset, "key_length", lambda design: design.key_length, lambda toothing: bool(gears[toothing].key))
    ideal = [_rated_mesh(gearset, mesh, gears, motion) for mesh in gearset.distinct_meshes]
    of_mesh, stages = _mesh_efficiencies(gearset, ideal, lambda mesh: mesh.coefficient), range(len(gearset.stages))
    circulating = [stage for stage in stages if motion.circulates(stage)]  # whose losses then count in their forces
    meshes = [
        replace(own, force_share=motion.force_with_losses(mesh, of_mesh)) if mesh.stage in circulating else own
        for mesh, own in zip(gearset.distinct_meshes, ideal, strict=True)
    ]
    return Drive(list(gears.values()), meshes, [_efficiency(gearset, motion, ideal, stage) for stage in stages])
