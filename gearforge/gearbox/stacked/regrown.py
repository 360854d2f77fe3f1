"""The gears that become parts of a planetary unit itself, and the gearset that has them in their new places."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from gearforge.core.poses import Pose, move
from gearforge.gearbox.bores import context_of
from gearforge.gearset.gearset import Gearset, Member, Mesh, PlacedGear
from gearforge.parts.flange import Flange
from gearforge.parts.on_shaft import on_shaft
from gearforge.parts.part import BodyDraft, Part
from gearforge.parts.rimmed import ring
from gearforge.parts.stack import Stack, Tier


@dataclass(frozen=True)
class _OnPlate(Stack):
    """A sun that stands on the plate which drives it."""

    plate: Flange | None = None

    @cached_property
    def flange(self) -> Flange | None:
        return self.plate


def _with_body(gear: Member, draft: BodyDraft, chamfer: float) -> Member:
    """The same teeth in the same place, on another body."""
    (old,), body = gear.part.toothings, draft.finish(chamfer)
    assert body.blank
    (row,), rise = body.blank.rows, body.blank.rows[0].origin[2] - old.flank.wrap.origin[2]
    tooth = replace(
        old.flank, wrap=old.gear.wrap(row.origin), run_out=row.run_out, chamfer=chamfer if row.is_on_bed else 0.0
    )
    choice = body.choice._replace(flange_diameter=None, flange_thickness=None)
    part = Part(
        gear.part.name, replace(body, choice=choice), [replace(old, flank=tooth, seats=row.seats)], gear.part.tolerance
    )
    return replace(gear, part=part, placement=gear.placement @ move(z=-rise))


def sun_on_plate(gearset: Gearset, sun: Member, radius: float, thickness: float, run_out: float) -> Member:
    """Its teeth go on for `run_out` below their face, down to a plate of this size."""
    (row,) = sun.part.toothings
    form = _OnPlate([Tier(context_of(gearset, row), row.flank.groove, run_out)], Flange(radius, thickness, None))
    return _with_body(sun, on_shaft(form), 0.0)


def bolted_ring(gearset: Gearset, gear: Member, radius: float, circle: float, count: int, size: str) -> Member:
    """A ring of this outer radius, with holes for so many screws on a circle of the radius `circle`."""
    (row,) = gear.part.toothings
    context = context_of(gearset, row)
    design = context.design.replace(**context.change(bolt_circle=2 * circle, bolts=count, bolt_size=size))
    draft = ring(replace(context, design=design), None, 2 * radius, row.flank.groove)
    return _with_body(gear, draft, row.flank.chamfer)


def carried_by(gear: Member, pose: Pose) -> Member:
    """A gear of a planetary stage after the whole stage has been turned about its axis and moved along it."""
    shaft = replace(gear.shaft, frame=pose @ gear.shaft.frame) if gear.shaft.carrier else gear.shaft
    return replace(gear, placement=pose @ gear.placement, shaft=shaft)


def with_members(gearset: Gearset, new: Mapping[str, Member]) -> Gearset:
    """The gearset with these in place of its members of the same names. Their sizes are no longer options."""
    members = {old: new.get(old.name, old) for old in gearset.members}
    rows = {
        row: own
        for old, member in members.items()
        for row, own in zip(old.part.toothings, member.part.toothings, strict=True)
    }
    gears = {gear: PlacedGear(gear.name, members[gear.member], rows[gear.toothing]) for gear in gearset.gears}
    stages = [
        replace(
            stage,
            toothings=[rows[row] for row in stage.toothings],
            defaults={name: value for name, value in stage.defaults.items() if name not in ("rim", "outer_diameter")},
        )
        for stage in gearset.stages
    ]
    changed = dict.fromkeys((old.part, own.part) for old, own in members.items() if old.part is not own.part)
    gone = [found for part, _ in changed for found in part.body.faults]
    faults = [
        *(found for found in gearset.faults if found not in gone),
        *(found for _, part in changed for found in part.body.faults),
    ]
    meshes = [Mesh(gears[mesh.first], gears[mesh.second]) for mesh in gearset.meshes]
    return replace(gearset, stages=stages, gears=list(gears.values()), meshes=meshes, faults=faults)
