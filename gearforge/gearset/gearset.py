"""What a gearset holds: parts on shafts, and meshes between their toothings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearforge.core.faults import Fault
from gearforge.core.poses import Pose
from gearforge.design.design import Defaults, Design
from gearforge.gearset.unit import Unit
from gearforge.parts.part import Part, Toothing
from gearforge.teeth.gear import Gear
from gearforge.teeth.pair import Pair
from gearforge.teeth.tooth import Tooth


@dataclass(frozen=True, eq=False)
class Shaft:
    """What turns as one, about the Z axis of `frame`. A rack's slides instead."""

    frame: Pose
    carrier: "Shaft | None" = None  # that takes its axis round, as a planet's
    is_held: bool = False


@dataclass(frozen=True, eq=False)
class Member:
    """One copy of a part in the assembly. Planets are several members of one part."""

    name: str
    part: Part
    placement: Pose  # from the part's file into the assembly
    shaft: Shaft


@dataclass(frozen=True, eq=False)
class PlacedGear:
    """One toothing of one member."""

    name: str
    member: Member
    toothing: Toothing


@dataclass(frozen=True, eq=False)
class Mesh:
    """Two gears in mesh, an external one first."""

    first: PlacedGear
    second: PlacedGear

    @property
    def gears(self) -> tuple[PlacedGear, PlacedGear]:
        return self.first, self.second

    @property
    def toothings(self) -> tuple[Toothing, Toothing]:
        return self.first.toothing, self.second.toothing

    @property
    def flanks(self) -> tuple[Tooth, Tooth]:
        return self.first.toothing.flank, self.second.toothing.flank

    @property
    def stage(self) -> int:
        return self.first.toothing.stage

    @cached_property
    def pair(self) -> Pair:
        return self.second.toothing.gear.driven_by(self.first.toothing.gear)

    @property
    def backlash(self) -> float:
        """As designed, in mm along the second gear's pitch circle."""
        return sum(flank.thinning * self.share_of(flank.gear) for flank in self.flanks)

    def share_of(self, gear: Gear) -> float:
        """How far the second gear advances for each mm of one of the two. On crossed axes their pitches differ."""
        return self.second.toothing.gear.pitch / gear.pitch if self.is_crossed else 1.0

    @property
    def is_crossed(self) -> bool:
        return self.second.toothing.gear.crossing is not None

    @property
    def measured(self) -> tuple[Tooth, Tooth]:
        """The flank on which backlash and contact are measured, and then its mate. On crossed axes it is the second."""
        first, second = self.flanks
        return (second, first) if self.is_crossed else (first, second)

    def as_measured(self, relative: Pose) -> Pose:
        """The mate's pose in the file of the measured gear, given the second's in the first's."""
        return np.linalg.inv(relative) if self.is_crossed else relative

    @property
    def relative(self) -> Pose:
        """The pose of the second gear's file in the first's."""
        return np.asarray(np.linalg.inv(self.first.member.placement) @ self.second.member.placement)


@dataclass(frozen=True, eq=False)
class Stage:
    """The gears that one design describes, between the shaft that drives them and the one that they drive."""

    design: Design
    toothings: Sequence[Toothing]  # in the order of its teeth
    defaults: Defaults
    input: Shaft
    output: Shaft


@dataclass(frozen=True, eq=False)
class Gearset:
    """A design's parts in their places. `faults` are those that were met on the way, and do not stop it."""

    design: Design
    stages: Sequence[Stage]
    gears: Sequence[PlacedGear]
    meshes: Sequence[Mesh]
    faults: Sequence[Fault]
    unit: Unit | None = None  # of a gearbox

    @cached_property
    def members(self) -> list[Member]:
        """Those that have teeth."""
        return list(dict.fromkeys(gear.member for gear in self.gears))

    @cached_property
    def all_members(self) -> list[Member]:
        """Every piece of the assembly: the gears, then a gearbox's printed parts, and then its bought ones."""
        others = self.unit.members if self.unit else ()
        return [*self.members, *sorted(others, key=lambda member: bool(member.part.bought))]

    @cached_property
    def all_parts(self) -> list[Part]:
        """The distinct parts of those, in the same order."""
        return list(dict.fromkeys(member.part for member in self.all_members))

    @cached_property
    def parts(self) -> list[Part]:
        """The distinct parts that have teeth. Planets count once."""
        return list(dict.fromkeys(member.part for member in self.members))

    @cached_property
    def toothings(self) -> list[Toothing]:
        """The distinct toothings, in the order of the stages."""
        return [toothing for stage in self.stages for toothing in stage.toothings]

    @cached_property
    def distinct_meshes(self) -> list[Mesh]:
        """One mesh for each pair of toothings: every planet meshes as the first does."""
        firsts: dict[tuple[Toothing, Toothing], Mesh] = {}
        for mesh in self.meshes:
            firsts.setdefault(mesh.toothings, mesh)
        return list(firsts.values())

    def distinct_number(self, mesh: Mesh) -> int:
        """Which of the `distinct_meshes` stands for this one."""
        return [other.toothings for other in self.distinct_meshes].index(mesh.toothings)

    def gear_numbers(self, member: Member) -> list[int]:
        """Which of the `gears` are on a member."""
        return [number for number, gear in enumerate(self.gears) if gear.member is member]

    def part_number(self, member: Member) -> int:
        """Which of the `all_parts` a member is a copy of."""
        return self.all_parts.index(member.part)

    def part_of(self, toothing: Toothing) -> Part:
        return next(part for part in self.parts if toothing in part.toothings)

    def running_as(self, design: Design) -> "Gearset":
        """The same parts, for a design that differs only in how they run."""
        stages = zip(self.stages, design.stage_designs(), strict=True)
        return replace(self, design=design, stages=[replace(own, design=new) for own, new in stages])

    @cached_property
    def resolved(self) -> Design:
        """The design with the defaults of its geometry filled in."""
        return self.design.resolved([stage.defaults for stage in self.stages], {})
