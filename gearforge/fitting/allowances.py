"""From nominal gears and their bodies to parts as they are printed: backlash, modifications and the foot chamfer."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from gearforge.core.faults import Fault, in_stage, refusal
from gearforge.core.rounding import round_down
from gearforge.design.design import Defaults, Design
from gearforge.design.options import compact
from gearforge.fitting.reliefs import relief_of
from gearforge.fitting.thickness import POINTED, thinnest, too_thin
from gearforge.fitting.tips import thinning_of
from gearforge.parts.context import BodyContext
from gearforge.parts.label import NO_LABEL
from gearforge.parts.part import BodyDraft, Part, Toothing
from gearforge.teeth.gear import Gear
from gearforge.teeth.tooth import Tooth

_LEAST_CHAMFER = 0.01  # modules

Slot = tuple[int, int]
"""The number of a stage, and that of a gear in it."""


@dataclass(frozen=True)
class StageDraft:
    """A stage's nominal gears, before they are put on parts."""

    number: int
    design: Design
    gears: tuple[Gear, ...]
    titles: Sequence[str]
    groove: float
    defaults: Defaults
    faults: Sequence[Fault]

    def context(self, index: int) -> BodyContext:
        return BodyContext(self.gears, index, self.design, self.number)


class PartDraft(NamedTuple):
    """A part's body, and the gear that goes on each of its rows."""

    name: str
    slots: Sequence[Slot]
    body: BodyDraft


def _backlash(design: Design, teeth: Sequence[Tooth]) -> float:
    """As typed; or the printer's, as far as the tips can bear it."""
    usual = design.usual_backlash
    if design.backlash is not None or not usual:
        return usual
    gears = [tooth.gear for tooth in teeth]
    spare = min((thinnest(it)[1] - 2 * POINTED) / thinning_of(it.gear, gears, 2.0) for it in teeth) * design.module_mm
    return usual if usual <= 1.4 * spare or spare <= 0 else round_down(1.4 * spare, 2)


def _chamfer(context: BodyContext, tooth: Tooth, body: BodyDraft) -> float:
    """As typed, or as much of the printer's as the teeth and the walls can bear."""
    gear, design = tooth.gear, context.design
    typed = design.numbers(design.foot_chamfer)[context.index]
    wanted, limit = design.machine.foot_chamfer if typed is None else typed, body.chamfer_limit
    if not wanted:
        return 0.0
    if body.blank.rows[0].is_on_bed:
        first_band = tooth.rows[0][1].w / 2 / replace(tooth, chamfer=1.0).foot
        limit = min(limit, tooth.chamfer_limit(), first_band, gear.module)
    if typed is not None and typed > limit + 1e-8:
        most = round_down(limit, 2)
        raise context.refusal("chamfer-too-large", [context.change(foot_chamfer=most)], foot_chamfer=typed, most=most)
    chamfer = wanted if wanted <= limit + 1e-8 else round_down(limit, 2)
    if chamfer < _LEAST_CHAMFER * gear.module and typed is not None:
        raise context.refusal("chamfer-too-small", [context.change(foot_chamfer=0.0)], foot_chamfer=typed)
    return chamfer if chamfer >= _LEAST_CHAMFER * gear.module else 0.0


def _teeth(
    stage: StageDraft, drafts: Sequence[PartDraft], own: dict[Slot, dict[str, Any]]
) -> tuple[list[Tooth], float]:
    """A stage's teeth in their parts' frames, and its backlash."""
    rows = {slot: row for draft in drafts for slot, row in zip(draft.slots, draft.body.blank.rows, strict=True)}
    teeth = []
    for index, gear in enumerate(stage.gears):
        row = rows[stage.number, index]
        relief, own[stage.number, index] = relief_of(gear, index, stage.design)
        teeth.append(Tooth(gear.wrap(row.origin), 0.0, relief, 0.0, row.heel_lean, stage.groove, row.run_out))
    backlash = _backlash(stage.design, teeth)
    teeth = [replace(tooth, thinning=thinning_of(tooth.gear, stage.gears, backlash)) for tooth in teeth]
    for index, tooth in enumerate(teeth):
        if thinnest(tooth)[1] < POINTED:
            raise too_thin(tooth, stage.gears, index, stage.design)
    return teeth, backlash


def _check_label(parts: Sequence[Part]) -> None:
    """A label may be left off a small part, but not off all."""
    lost = [found for part in parts for found in part.body.faults if found.code == NO_LABEL]
    if lost and not any(part.body.engraving for part in parts):
        raise refusal("label-fits-nowhere", [{"label": None}], causes=lost)


def finished_parts(stages: Sequence[StageDraft], drafts: Sequence[PartDraft]) -> tuple[list[Part], list[Defaults]]:
    """The parts, and for each stage all the defaults that have been chosen for it."""
    own: dict[Slot, dict[str, Any]] = {}
    teeth, backlashes, parts = [], [], []
    for stage in stages:
        with in_stage(stage.number):
            rows, backlash = _teeth(stage, drafts, own)
        teeth.append(rows)
        backlashes.append(backlash)
    for name, slots, draft in drafts:
        number, index = slots[0]
        chamfer = _chamfer(stages[number].context(index), teeth[number][index], draft)
        body, toothings = draft.finish(chamfer), []
        assert body.blank
        for (number, index), row, defaults in zip(slots, body.blank.rows, body.defaults, strict=True):
            tooth = replace(teeth[number][index], chamfer=chamfer if row.is_on_bed else 0.0)
            toothings.append(Toothing(tooth, row.seats, stages[number].titles[index], number, index))
            own[number, index] |= {**defaults, "foot_chamfer": chamfer if (number, index) == slots[0] else 0.0}
        parts.append(Part(name, body, toothings, min(stages[number].design.tolerance for number, _ in slots)))
    _check_label(parts)

    def defaults_of(stage: StageDraft) -> Defaults:
        design, by_gear = stage.design, [own[stage.number, index] for index in range(len(stage.gears))]
        chosen: dict[str, Any] = {
            name: tuple(values.get(name) for values in by_gear) for values in by_gear for name in values
        }
        chosen = {
            name: value if design.options()[name].reader.per_gear else value[-1] for name, value in chosen.items()
        }
        has_holes = any(
            part.body.fits_bought_parts for part in parts for row in part.toothings if row.stage == stage.number
        )
        printing = {"printer": design.machine, "backlash": backlashes[stage.number]}
        printing["bore_allowance"] = design.hole_allowance if has_holes and design.has_holes else None
        options = {**stage.defaults, **chosen, **design.spelt_out(), **printing}
        apart = design.always_each if len(stage.gears) > 1 else ()
        return {
            name: compact(value) if isinstance(value, tuple) and name not in apart else value
            for name, value in options.items()
        }

    return parts, [defaults_of(stage) for stage in stages]
