"""Puts stages in their places, each in mesh and on the shaft that the one before it drives."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import isfinite, pi
from typing import Literal, NamedTuple

import numpy as np

from gearforge.core.arrays import Array
from gearforge.core.poses import Pose, move, transformed, turn
from gearforge.core.tolerances import running_clearance
from gearforge.gearset.envelopes import Envelope
from gearforge.gearset.gearset import Member, Mesh, PlacedGear, Shaft
from gearforge.gearset.obstacles import blocked, collide, is_in_line
from gearforge.parts.part import Part, Toothing
from gearforge.teeth.pair import pitch_point

Layout = Literal["inline", "folded", "coaxial"]

_DIRECTIONS = 72  # in which a folded stage is tried
THINNEST_SHAFT = 1.5  # modules of radius that is left round the axis of a gear without a bore
_MOST_LIFTS = 60  # of a stage along its shaft, each further than the last


def carrier_room(module: float) -> float:
    """The room in mm that is left for a carrier's plate, or for the disc that joins a ring to its shaft."""
    return max(3.0, 2 * module)


class Arrangement(NamedTuple):
    """One stage in mesh, with its first gear at the origin and its first mesh toward +X."""

    gears: list[tuple[int, Pose]]  # for each copy of a gear: its index, and the pose of its own frame
    meshes: list[tuple[int, int]]  # two copies, an external gear first
    carried: Sequence[int] = ()  # the copies that ride on a carrier, which is the output if the last gear is held
    held: Sequence[int] = ()


class Unplaced(NamedTuple):
    """A stage's finished gears, in the order of its teeth."""

    arrangement: Arrangement
    toothings: Sequence[Toothing]
    parts: Sequence[Part]


@dataclass(frozen=True)
class Placed:
    """A stage in the assembly."""

    gears: list[PlacedGear]
    meshes: list[Mesh]
    input: Shaft
    output: Shaft
    heading: Array  # the way from its input to its output
    is_descending: bool = False  # it lies below the stage before it

    @property
    def members(self) -> list[Member]:
        return [gear.member for gear in self.gears]


class NoRoom(Exception):
    """The stage `number` cannot be placed clear of those before it."""

    def __init__(self, number: int) -> None:
        super().__init__(number)
        self.number = number


def _with_sectors_in_mesh(gears: list[PlacedGear], meshes: Sequence[tuple[int, int]]) -> list[PlacedGear]:
    """Each sector is turned by whole pitches, until its middle tooth faces its mate."""
    gears = list(gears)
    for pair in meshes:
        for number in (number for number in pair if gears[number].toothing.gear.sector_teeth):
            mesh, own = Mesh(gears[pair[0]], gears[pair[1]]), gears[number]
            point = pitch_point(mesh.flanks[0].wrap, mesh.pair, mesh.relative)
            point = transformed(point, np.linalg.inv(own.member.placement) @ mesh.first.member.placement)
            wrap, pitch = own.toothing.flank.wrap, own.toothing.gear.pitch
            pitches = round(float(wrap.flat(point)[0]) / pitch - float(np.mean(wrap.gear.tooth_numbers)))
            member = replace(own.member, placement=own.member.placement @ wrap.motion(pitches * pitch))
            gears[number] = replace(own, member=member)
    return gears


def _placed(stage: Unplaced, file: Pose, direction: float, shaft: Shaft, shared: Member | None = None) -> Placed:
    """The stage with its first gear's part at the pose `file`, and its mate in `direction` about that part's axis.

    Each other gear is turned on by as much of a pitch as keeps it in mesh. `shared` is that part, if it is placed.
    """
    arrangement, wraps = stage.arrangement, [toothing.flank.wrap for toothing in stage.toothings]
    frame, carrier = file @ move(*wraps[0].origin) @ turn(direction), Shaft(file)
    advance, first = -direction / wraps[0].rate % wraps[0].gear.pitch, wraps[0].gear
    gears, senses = [], {0: 1}
    for one, other in arrangement.meshes:  # mates advance opposite ways
        known, unknown = (one, other) if one in senses else (other, one)
        senses[unknown] = -senses[known]
    for number, (index, pose) in enumerate(arrangement.gears):
        toothing, part, wrap = stage.toothings[index], stage.parts[index], wraps[index]
        own_advance = advance * wrap.gear.pitch / first.pitch if wrap.gear.crossing else advance
        placement = frame @ pose @ wrap.motion(senses[number] * own_advance) @ move(*(-value for value in wrap.origin))
        copy = f" {number}" if number in arrangement.carried else ""
        own = Shaft(placement, carrier if copy else None, number in arrangement.held)
        member = (
            Member(part.name + copy, part, placement, own) if number else shared or Member(part.name, part, file, shaft)
        )
        gears.append(PlacedGear(toothing.title + copy, member, toothing))
    gears = _with_sectors_in_mesh(gears, arrangement.meshes)
    last = gears[-1]
    end = transformed(np.array(last.toothing.flank.wrap.origin), last.member.placement)
    heading = end - file[:3, 3] if last.member.part.is_round else -last.member.placement[:3, 1]
    if (crossing := last.toothing.gear.crossing) and crossing.offset and not first.pitch_angle:
        heading = end - frame[:3, 3]  # straight across a worm, and not from its end
    meshes = [Mesh(gears[a], gears[b]) for a, b in arrangement.meshes]
    return Placed(gears, meshes, shaft, carrier if last.member.shaft.is_held else last.member.shaft, heading)


def _onward(file: Pose, before: Sequence[Placed]) -> float:
    """The polar angle, in a part's frame, of the last line of centres before it."""
    for stage in reversed(before):
        x, y, _ = file[:3, :3].T @ stage.heading
        if np.hypot(x, y) > 1e-6:
            return float(np.arctan2(y, x))
    return 0.0


def _members(stages: Sequence[Placed]) -> list[Member]:
    return list(dict.fromkeys(member for stage in stages for member in stage.members))


def _is_clear(stage: Placed, before: Sequence[Placed]) -> bool:
    old, meshes = _members(before), [mesh for each in (*before, stage) for mesh in each.meshes]
    return not any(collide(new, other, meshes) for new in stage.members if new not in old for other in old)


def _frees_shafts(stage: Placed, before: Sequence[Placed]) -> bool:
    """Whether the stage has an axis of its own, and leaves every shaft free to run on at both ends."""
    old, everything = _members(before), _members([*before, stage])
    new = stage.members[1:]  # the first one stands where it does in any direction
    pairs = [*((member.shaft, new) for member in old), *((member.shaft, old) for member in new)]
    output, least = Envelope.of(stage.members[-1]), THINNEST_SHAFT * stage.gears[0].toothing.gear.module
    if any(is_in_line(member.shaft, output) for member in old):
        return False
    return not any(any(blocked(shaft, everything, among, least)) for shaft, among in pairs)


def _footprint(stage: Placed, before: Sequence[Placed]) -> float:
    """The mean width of all the parts together, seen along the stage's input: their girth over π."""
    inward, corners = np.linalg.inv(stage.input.frame), []
    for envelope in map(Envelope.in_orbit, _members([*before, stage])):
        centre, radius = (inward @ envelope.frame)[:2, 3], envelope.bounds[1][0]
        corners.append((*centre, radius))
    (x, y, radius), angles = np.transpose(corners), np.linspace(0, 2 * pi, _DIRECTIONS, endpoint=False)[:, None]
    return 2 * float(np.max(x * np.cos(angles) + y * np.sin(angles) + radius, axis=1).mean())


def _turned(at: Callable[[float], Placed], file: Pose, before: Sequence[Placed], layout: Layout) -> Placed | None:
    """The stage in the direction that the layout asks for; None if it is not clear there."""
    x, y, _ = file[:3, :3].T @ (first := at(0.0)).heading  # a ring's axis lies away from its mesh
    ahead = _onward(file, before) - (np.arctan2(y, x) if np.hypot(x, y) > 1e-6 else 0.0)
    if layout == "folded" and not first.gears[1].member.shaft.carrier:
        trials = [at(ahead + 2 * pi * step / _DIRECTIONS) for step in range(_DIRECTIONS)]
        # of equal sizes, the one whose output lies furthest from the first input leaves most room for the next stage
        origin = before[0].input.frame[:3, 3]
        trials.sort(
            key=lambda t: (
                round(_footprint(t, before), 3),
                -round(float(np.linalg.norm(t.output.frame[:3, 3] - origin)), 3),
            )
        )
        if free := next((trial for trial in trials if _frees_shafts(trial, before) and _is_clear(trial, before)), None):
            return free
    stage = at(ahead + pi if layout == "coaxial" else ahead)
    return stage if _is_clear(stage, before) else None


def _seats_on_shaft(stage: Unplaced, before: Placed) -> Iterator[Pose]:
    """Poses for a stage's first part on the shaft that drives it, ever further along it."""
    last, module = before.gears[-1], stage.toothings[0].gear.module
    gap, base = running_clearance(module), before.output.frame
    has_web = last.member.shaft is before.output and last.toothing.gear.curvature >= 0
    heights = [
        (np.linalg.inv(base) @ member.placement)[2, 3] + z
        for member in ([last.member] if has_web or isfinite(last.toothing.gear.cone_distance) else before.members)
        for z in (0.0, member.part.reach[1])
    ]
    is_coned = isfinite(last.toothing.gear.cone_distance)  # so that its mate stands in front of it
    lift = gap if has_web or is_coned else 2 * gap + carrier_room(module)
    for step in range(_MOST_LIFTS):
        if is_coned or before.is_descending:
            yield base @ move(z=min(heights) - lift) @ turn(pi, 0)
        else:
            yield base @ move(z=max(heights) + lift)
        lift += gap * 1.15**step


def _next(stage: Unplaced, before: Sequence[Placed], layout: Layout) -> Placed:
    shaft, last = before[-1].output, before[-1].gears[-1]
    if stage.parts[0] is last.member.part:
        file = last.member.placement
        if placed := _turned(
            lambda direction: _placed(stage, file, direction, shaft, last.member), file, before, layout
        ):
            return replace(placed, is_descending=last.toothing is not last.member.part.toothings[0])
        raise NoRoom(len(before))
    for file in _seats_on_shaft(stage, before[-1]):
        if _turned(
            partial(_placed, stage, file, shaft=shaft), file, before, "coaxial" if layout == "coaxial" else "inline"
        ):
            placed = _turned(partial(_placed, stage, file, shaft=shaft), file, before, layout)
            assert placed
            return placed
    raise NoRoom(len(before))


def place(stages: Sequence[Unplaced], layout: Layout) -> list[Placed]:
    """The stages in series, with the first gear's file as the frame of the assembly. Raises NoRoom.

    A stage whose first gear is on the same part as the last one before it has its place along the shaft by that. Any
    other is moved along the shaft until it is clear of all before it.
    """
    placed = [_placed(stages[0], np.eye(4), 0.0, Shaft(np.eye(4)))]
    for stage in stages[1:]:
        placed.append(_next(stage, placed, layout))
    return placed
