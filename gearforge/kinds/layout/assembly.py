"""From the stages of a design to its gearset: which gears share a part, and where the parts stand."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

import numpy as np

from gearforge.core.faults import Fault, Refusal, fault, in_stage, refusal
from gearforge.core.poses import move, spin_of
from gearforge.core.roots import NoRoot
from gearforge.design.alternatives import fallback_changes, roomier
from gearforge.design.design import Design
from gearforge.design.options import compact
from gearforge.fitting.allowances import PartDraft, Slot, StageDraft, finished_parts
from gearforge.fitting.mates import mates, pairs_of
from gearforge.fitting.sectors import with_sectors
from gearforge.fitting.tips import with_printable_tips
from gearforge.gearset.gearset import Gearset, Member, PlacedGear, Shaft, Stage
from gearforge.gearset.pieces import in_pieces
from gearforge.gearset.placing import Arrangement, Layout, NoRoom, Placed, Unplaced, place
from gearforge.kinds.stage import OneStage
from gearforge.parts.bore import bore_of
from gearforge.parts.context import BodyContext
from gearforge.parts.on_shaft import on_shaft
from gearforge.parts.stack import Stack, Tier, stands_on
from gearforge.teeth.gear import Gear


def in_a_row(gears: Sequence[Gear]) -> Arrangement:
    """Each gear in mesh with the next, and all their axes in one plane."""
    poses = [np.eye(4)]
    for pair, (external, other) in zip(pairs_of(gears), mates(gears), strict=True):
        pose = pair.mate_pose(pair.usual_direction, spin_of(poses[-1]))
        poses.append(move(*poses[-1][:3, 3]) @ pose if external < other else np.linalg.inv(pose))
    return Arrangement(list(enumerate(poses)), mates(gears))


def _draft(whole: Design, design: OneStage, number: int) -> StageDraft:
    title = whole.stage_title(number)
    with in_stage(number):
        try:
            (adjusted, gears, defaults), faults = with_printable_tips(design)
        except NoRoot:
            raise refusal("no-tooth", fallback_changes(design)) from None
        gears = with_sectors(adjusted, gears)
        titles = [f"{title} {gear.role}" if title and len(gears) > 1 else title or gear.role for gear in gears]
        faults = [found.of_stage(number) for found in (*faults, *design.ratio_faults(), *design.own_faults(gears))]
        defaults = {**defaults, **adjusted.worked_out}
        return StageDraft(number, adjusted, tuple(gears), titles, design.groove_width(gears), defaults, faults)


def _joint(stages: Sequence[StageDraft], number: int) -> tuple[BodyContext, BodyContext]:
    """The gear that drives a stage's shaft, and the stage's own first gear."""
    return stages[number - 1].context(len(stages[number - 1].gears) - 1), stages[number].context(0)


def _check_shared_shaft(driving: BodyContext, driven: BodyContext) -> None:
    bores = bore_of(driving), bore_of(driven)
    if bores[0] and bores[1] and abs(bores[0].shaft_radius - bores[1].shaft_radius) > 1e-9:
        sizes = {"own": 2 * bores[1].shaft_radius, "other": 2 * bores[0].shaft_radius}
        hole = {name: value for name, value in driving.choice.hole.items() if value != driven.choice.hole[name]}
        remedy = {name: compact(values) for name, values in driven.change(**hole).items()}
        raise driven.refusal("shafts-differ", [remedy], **sizes)


def _stacking(designs: Sequence[OneStage], stages: Sequence[StageDraft], number: int) -> list[BodyContext] | None:
    """The two gears on a stage's input shaft from the bed up, if they print as one part without losing an option."""
    one, other = _joint(stages, number)
    if not (designs[number - 1].can_be_stacked(one.index) and designs[number].can_be_stacked(0)):
        return None
    lower, upper = (one, other) if stands_on(other.gear, one.gear) else (other, one)
    made_of = [(each.design.materials[each.index], each.design.machine, bore_of(each)) for each in (lower, upper)]
    hubs = [
        (it.hub_diameter, it.hub_length, it.set_screw, it.set_screws, it.clamp) for it in (lower.choice, upper.choice)
    ]
    has_web = upper.choice.spokes or upper.choice.lightening_holes or upper.choice.has_bolts or upper.choice.has_flange
    if any(each.choice.sector for each in (lower, upper)) or lower.choice.nut_pocket not in (
        None,
        upper.choice.nut_pocket,
    ):
        return None
    labels_agree = upper.design.label in (None, lower.design.label)
    suits = made_of[0] == made_of[1] and (not lower.choice.has_hub or hubs[0] == hubs[1]) and labels_agree
    return [lower, upper] if suits and not has_web and stands_on(upper.gear, lower.gear) else None


def _compound(stages: Sequence[StageDraft], number: int, lower: BodyContext, upper: BodyContext) -> PartDraft:
    tiers = [Tier(lower, stages[lower.stage].groove), Tier(upper, stages[upper.stage].groove, upper.run_out)]
    return PartDraft(
        f"compound {number}", [(each.stage, each.index) for each in (lower, upper)], on_shaft(Stack(tiers))
    )


def _part_drafts(designs: Sequence[OneStage], stages: Sequence[StageDraft], apart: Collection[int]) -> list[PartDraft]:
    """A part for each gear, and one for two gears where they can be one. The joints `apart` stay two parts."""
    drafts: dict[Slot, PartDraft] = {}
    for number in range(1, len(stages)):
        if number not in apart and (rows := _stacking(designs, stages, number)):
            with suppress(Refusal):  # what does not fit on one part may fit on two
                draft = _compound(stages, number, *rows)
                drafts |= dict.fromkeys(draft.slots, draft)
    ordered = []
    for design, stage in zip(designs, stages, strict=True):
        for index, title in enumerate(stage.titles):
            slot = stage.number, index
            draft = drafts.get(slot) or PartDraft(title, [slot], design.body_of(stage.context(index), stage.groove))
            if draft.slots[0] == slot:
                ordered.append(draft)
    return ordered


def _loose_gears(placed: Sequence[Placed]) -> Iterator[Fault]:
    """A stage that is not one part with the one before is driven through their shaft, and not through a bearing."""
    for before, stage in pairwise(placed):
        one, other = before.gears[-1], stage.gears[0]
        for gear in (one, other) if one.member is not other.member else ():
            if (bore := gear.member.part.body.bore) and bore.bearing:
                yield fault("loose-on-shaft", title=gear.toothing.title, subject=gear.toothing.title)


def _gearset(
    whole: Design, designs: Sequence[OneStage], stages: Sequence[StageDraft], layout: Layout, apart: Collection[int]
) -> Gearset:
    arrangements = []
    for design, stage in zip(designs, stages, strict=True):
        with in_stage(stage.number):
            arrangements.append(design.arrange(stage.gears))
    parts, defaults = finished_parts(stages, _part_drafts(designs, stages, apart))
    homes = {(toothing.stage, toothing.index): (toothing, part) for part in parts for toothing in part.toothings}
    unplaced = []
    for stage, arrangement in zip(stages, arrangements, strict=True):
        toothings, own_parts = zip(*(homes[stage.number, index] for index in range(len(stage.gears))), strict=True)
        unplaced.append(Unplaced(arrangement, toothings, own_parts))
    try:
        placed = place(unplaced, layout)
    except NoRoom as error:
        if error.number not in apart:
            return _gearset(whole, designs, stages, layout, {*apart, error.number})
        raise Refusal(fault("no-room-for-stage", roomier(designs[error.number])).of_stage(error.number)) from None
    gears = [gear for stage in placed for gear in stage.gears]
    faults = [*(found for stage in stages for found in stage.faults), *_loose_gears(placed)]
    return Gearset(
        whole,
        [
            Stage(stage.design, own.toothings, chosen, where.input, where.output)
            for stage, own, chosen, where in zip(stages, unplaced, defaults, placed, strict=True)
        ],
        gears,
        [mesh for stage in placed for mesh in stage.meshes],
        [*faults, *(found for part in parts for found in part.body.faults)],
    )


def assemble(whole: Design, designs: Sequence[OneStage], layout: Layout) -> Gearset:
    """The gearset of stages in series."""
    stages = [_draft(whole, design, number) for number, design in enumerate(designs)]
    for number in range(1, len(stages)):
        if designs[number - 1].mountings[-1] == "shaft":
            _check_shared_shaft(*_joint(stages, number))
    return in_pieces(_gearset(whole, designs, stages, layout, ()))


def stack(whole: Design, designs: Sequence[OneStage]) -> Gearset:
    """The gearset of one part, which has a row of teeth for each of these single gears."""
    stages = [_draft(whole, design, number) for number, design in enumerate(designs)]
    body = on_shaft(Stack([Tier(stage.context(0), stage.groove) for stage in stages]))
    (part,), defaults = finished_parts(
        stages, [PartDraft("compound gear", [(stage.number, 0) for stage in stages], body)]
    )
    member = Member(part.name, part, np.eye(4), Shaft(np.eye(4)))
    rows = zip(stages, part.toothings, defaults, strict=True)
    return Gearset(
        whole,
        [Stage(stage.design, [toothing], chosen, member.shaft, member.shaft) for stage, toothing, chosen in rows],
        [PlacedGear(toothing.title, member, toothing) for toothing in part.toothings],
        [],
        [*(found for stage in stages for found in stage.faults), *part.body.faults],
    )
