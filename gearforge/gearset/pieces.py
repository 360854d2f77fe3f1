"""A rack that is made in pieces: each becomes a part of its own, in its place in the row."""

from dataclasses import replace
from itertools import accumulate

from gearforge.core.poses import move
from gearforge.gearset.gearset import Gearset, Member, Mesh, PlacedGear
from gearforge.parts.part import Part


def _placed_pieces(whole: PlacedGear, meshing: int) -> list[PlacedGear]:
    """The rack slides by whole pitches, so that its pinion stands at the middle of the piece number `meshing`."""
    member, toothing, pitch = whole.member, whole.toothing, whole.toothing.gear.pitch
    pieces = member.part.body.pieces
    starts = [0, *accumulate(gear.teeth for gear, _ in pieces)]
    slide, placed = round((starts[-1] - starts[meshing] - starts[meshing + 1]) / 2), []
    for number, (gear, body) in enumerate(pieces):
        assert body.blank
        own = replace(toothing, flank=replace(toothing.flank, wrap=gear.wrap(body.blank.rows[0].origin)))
        part = Part(f"{member.name} {number + 1}", body, [own], member.part.tolerance)
        placement = member.placement @ move((starts[number] + slide) * pitch)
        placed.append(PlacedGear(part.name, Member(part.name, part, placement, member.shaft), own))
    return placed


def in_pieces(gearset: Gearset) -> Gearset:
    """The same gearset, with its pieces in place of a rack that has any. A rack is always the last gear."""
    *others, whole = gearset.gears
    if not (count := len(whole.member.part.body.pieces)):
        return gearset
    pieces = _placed_pieces(whole, (count - 1) // 2)
    meshing, (*before, last) = pieces[(count - 1) // 2], gearset.stages
    meshes = [Mesh(mesh.first, meshing) if mesh.second is whole else mesh for mesh in gearset.meshes]
    stages = [*before, replace(last, toothings=[*last.toothings[:-1], meshing.toothing])]
    return replace(gearset, stages=stages, gears=[*others, *pieces], meshes=meshes)
