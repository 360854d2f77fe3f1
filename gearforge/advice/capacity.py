"""The change that raises a design's capacity most. Each is laid out and rated in full, so the claim holds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from gearforge.advice.machine import Machine
from gearforge.advice.pipeline import CollisionFree, Pipeline, draft
from gearforge.advice.remedy import Remedy
from gearforge.advice.warnings import refuse_new
from gearforge.analysis.printability import bed_faults
from gearforge.analysis.rating.assessment import assess
from gearforge.analysis.rating.checks import KEY, Check, checks
from gearforge.analysis.rating.drive import drive_of
from gearforge.analysis.rating.faults import binding
from gearforge.analysis.rating.rating import Rating
from gearforge.analysis.rating.service import Service
from gearforge.analysis.rating.verdict import Capacity, Verdict, capacity
from gearforge.core.errors import Change, DesignError
from gearforge.core.faults import Phrase, phrase
from gearforge.core.rounding import round_down, round_up
from gearforge.design.alternatives import growth, resized, same_size
from gearforge.design.design import Design
from gearforge.design.gearing import MAX_MODULE
from gearforge.design.materials import Material, materials
from gearforge.design.options import compact
from gearforge.gearset.gearset import Gearset
from gearforge.teeth.gear import Gear

# Either step takes about half as much material again.
_WIDER, _LARGER = 1.5, 1.25
_WIDEST = 20  # modules: beyond this the load no longer spreads over the face
_ROUND_LIMIT = 0.99 * MAX_MODULE  # a size is rounded up, and must stay one that can be typed
_WORTHWHILE = 1.05
_FILAMENTS = ("petg", "abs", "nylon")  # common ones that may outdo another; fibre-filled nylon runs badly on itself


class Candidate(NamedTuple):
    """A change to the parts of one stage, or without a `stage` to how all of them run."""

    what: Phrase
    change: Change
    stage: int | None = None

    def for_whole(self, design: Design) -> Change:
        """The change that it makes to a whole design."""
        change: Change = {}
        for stage in range(len(design.stage_designs())) if self.stage is None else [self.stage]:
            change = {**change, **design.replace(**change).for_whole(stage, self.change)}
        return change


class Offer(NamedTuple):
    """A candidate that has been tried, and the largest torque that it gives."""

    candidate: Candidate
    torque: float
    remedy: Remedy  # for the resolved design; the candidate's own change suits the typed one as well
    keeps: Sequence[Phrase] = ()  # what it leaves alone, unlike the offers before it


def _sizes(design: Design, gears: Sequence[Gear], stage: int) -> Iterator[Candidate]:
    gear, narrowest = gears[0], min(gear.width for gear in gears)
    room = min(gear.cone_distance / 3 / narrowest, _WIDEST * gear.module / narrowest, _WIDER)
    if room > _WORTHWHILE:
        yield Candidate(
            phrase("wider-face"), {"width": compact([round_down(gear.width * room) for gear in gears])}, stage
        )
    for change in same_size(design, 1 / _LARGER):
        yield Candidate(phrase("fewer-teeth"), {**change, "width": design.width}, stage)
    if gear.module * _LARGER > _ROUND_LIMIT:
        return
    size = resized(design, gear.module * _LARGER)
    factor, backlash = growth(design, size), design.backlash or 0.0
    change = {**size, "width": design.width, **design.scaled_lengths(factor)}
    if 0 < backlash < design.machine.backlash:  # the printer's, which grows with a small module
        change["backlash"] = min(round_up(backlash * factor, 4), design.machine.backlash)
    yield Candidate(phrase("larger-teeth"), change, stage)


def _conditions(designs: Sequence[Design]) -> Iterator[Candidate]:
    has_friction = any(design.friction for design in designs)
    if {design.lubrication for design in designs} - {"grease"} == {"dry"}:
        yield Candidate(phrase("grease"), {"lubrication": "grease"} | ({"friction": None} if has_friction else {}))
    if designs[0].housing_area and not designs[0].gearbox:
        yield Candidate(phrase("open-housing"), {"housing": "open", "housing_area": None})
    if any(design.filling and design.filling.infill < 100 for design in designs):
        yield Candidate(phrase("solid-print"), {"infill": 100.0})
    if not has_friction:
        yield from _materials(designs)


def _materials(designs: Sequence[Design]) -> Iterator[Candidate]:
    """For prints, other filaments in place of theirs; for moulded plastics, POM and PA66."""
    used = [material for design in designs for material in design.materials if material]
    if any(material.is_printed for material in used):
        for name in _FILAMENTS if any(material.made_by == "fdm" for material in used) else ():
            choices = {
                compact([name if own and own.made_by == "fdm" else _typed(own) for own in design.materials])
                for design in designs
            }
            is_typable = all(material.made_by == "fdm" or isinstance(_typed(material), str) for material in used)
            is_dried = name == "nylon" and any(material.name == "nylon-moist" for material in used)
            if len(choices) == 1 and is_typable and not is_dried:
                yield Candidate(
                    phrase("dry-nylon" if name == "nylon" else "other-filament"), {"material": choices.pop()}
                )
    elif not any(material.is_metal for material in used):
        yield Candidate(phrase("machined-pom"), {"material": "pom"})
        if len(counts := {len(design.tooth_counts) for design in designs}) == 1:
            for order in (("pom", "pa66"), ("pa66", "pom")):
                yield Candidate(phrase("pom-against-pa66"), {"material": (order * max(counts))[: max(counts)]})


def _typed(material: Material | None) -> Material | str | None:
    """A preset by its name."""
    return material.name if material and material == materials().get(material.name) else material


def _longer_keys(gearset: Gearset, design: Design, rating: Rating, most: Capacity) -> Iterator[Candidate]:
    """The pressure falls with the length alone, so the keys and their hubs can be sized for what the teeth carry."""
    drive, service = rating.drive, rating.service
    if not (teeth := capacity(drive, service, without=KEY.name)):
        return
    torque, needs = min(teeth.torque, 2 * max(service.torque, most.torque)), []
    change: dict[str, Any] = {}
    for check in checks(drive, replace(service, torque=torque, peak_torque=None)):
        if (
            check.identity[:2] == most.limit.identity[:2]
            and check.holds is False
            and check.value
            and check.gear
            and check.gear.key
        ):
            body, longer = gearset.part_of(check.gear.toothing).body, round_up(check.gear.key.length / check.value)
            more = round_up(longer - check.gear.key.length, 2)
            sizes = {name: round(size + more, 3) for name, size in body.dimensions.items()}
            sizes["hub_diameter"] = body.choice.hub_diameter or round_up(3 * body.bore.reach if body.bore else 0.0, 2)
            sizes["hub_length"] = round((body.choice.hub_length or 0.0) + more, 3)
            change |= design.replace(**change).change_for(check.gear.toothing.index, key_length=longer, **sizes)
            needs.append(phrase("key-in", length=longer, title=check.gear.title))
    if needs:
        yield Candidate(
            phrase("longer-hub", keys=needs), {name: compact(value) for name, value in change.items()}, most.limit.stage
        )


def _rated(found: Sequence[Check]) -> set[object]:
    return {check.identity for check in found if check.holds is not None}


class _Adviser:
    """Tries candidates on a design, both as it was typed and as it was resolved."""

    def __init__(
        self, typed: Design, resolved: Design, running: CollisionFree, verdict: Verdict, pipeline: Pipeline
    ) -> None:
        self._typed, self._resolved, self._running, self._pipeline = typed, resolved, running, pipeline
        self._checked, self._machine, self._is_printed = _rated(verdict.checks), Machine(resolved), verdict.is_printed

    def _change(self, candidate: Candidate) -> Change:
        """The change to the resolved design. The best span and pins change with the teeth, and are chosen again."""
        if candidate.stage is not None:
            own = self._resolved.stage_designs()[candidate.stage]
            chosen: Change = {name: None for name in ("span_teeth", "pin_diameter") if name in own.given()}
            candidate = candidate._replace(change={**candidate.change, **chosen})
        return candidate.for_whole(self._resolved)

    def _leaves_parts(self, candidate: Candidate) -> bool:
        """Whether it changes only how the parts run. In a train, two materials may make two parts of one."""
        is_whole = candidate.stage is None and "backlash" not in candidate.change
        return is_whole and ("material" not in candidate.change or len(self._machine.stages) == 1)

    def _torque(self, gearset: Gearset, service: Service) -> float:
        """A changed gearset's largest torque; 0 if a check that had data no longer has any."""
        after = checks(drive := drive_of(gearset), service)
        lost = {check.identity for check in after} & self._checked - _rated(after)
        most = None if lost else capacity(drive, service)
        return most.torque if most else 0.0

    def _gearset(self, candidate: Candidate) -> Gearset:
        changed = self._resolved.replace(**self._change(candidate))
        return self._running.gearset.running_as(changed) if self._leaves_parts(candidate) else draft(changed)

    def torque(self, candidate: Candidate) -> float:
        """The largest torque after the change; 0 if its parts cannot be laid out."""
        try:
            return self._torque(gearset := self._gearset(candidate), Service.of(gearset))
        except DesignError:
            return 0.0

    def with_backlash(self, candidate: Candidate, torque: float) -> Candidate:
        """A change of material, with the backlash that its growth needs at this torque."""
        gearset = self._gearset(candidate)
        found = assess(drive_of(gearset), replace(Service.of(gearset), torque=torque, peak_torque=None))
        needs = [fault.remedies[0]["backlash"] for fault in binding(found, gearset.design.stage_designs())]
        return candidate._replace(change={**candidate.change, "backlash": max(needs)}) if needs else candidate

    def alters(self, candidate: Candidate) -> set[str]:
        """The codes of the words for what it does not keep."""
        if candidate.stage is None:
            return {"same-material"} if "material" in candidate.change else set()
        has_moved = self._machine.has_moved(Machine(self._resolved.replace(**self._change(candidate))))
        return {"same-shafts"} if has_moved or "mounting_distance" in candidate.change else set()

    def remedy(self, candidate: Candidate, torque: float) -> Remedy | None:
        """None if the changed design would be refused, would get a new warning, or would not carry the torque."""
        change = self._change(candidate)
        if self._leaves_parts(candidate):
            return Remedy(change)
        try:
            resolved, typed = self._resolved.replace(**change), self._typed.replace(**candidate.for_whole(self._typed))
            after, as_typed = self._pipeline.buildable(resolved).gearset, self._pipeline.buildable(typed)
            refuse_new(self._pipeline.faults(as_typed), self._pipeline.faults(self._running))
            if self._is_printed:  # also in a dry run, which does not warn of the bed
                refuse_new(list(bed_faults(after)), list(bed_faults(self._running.gearset)))
        except DesignError:
            return None
        if Machine(typed).has_moved(Machine(resolved)):  # as with a typed centre distance, which resolves to shifts
            return None
        if self._torque(as_typed.gearset, Service.of(after)) < torque:
            return None
        return Remedy(change, self._machine.side_effects(resolved, self._running.gearset, after))


def best_changes(
    typed: Design, resolved: Design, running: CollisionFree, rating: Rating, pipeline: Pipeline
) -> list[Offer]:
    """The best of a wider face, larger teeth or longer keys in the stage that limits, and of grease, an open housing,
    solid teeth and other materials.

    If the best needs another material or other shafts, the best that does not follows it.
    """
    if not (rating.verdict and (most := rating.verdict.capacity)):
        return []
    service, peak = rating.service, rating.verdict.largest_peak
    if peak and most.torque >= service.torque and peak < (service.peak_torque or 0):
        return [Offer(Candidate(phrase("lower-peaks"), {"peak_torque": peak}), peak, Remedy({"peak_torque": peak}))]
    adviser, stage, designs = (
        _Adviser(typed, resolved, running, rating.verdict, pipeline),
        most.limit.stage,
        resolved.stage_designs(),
    )
    gears = [toothing.gear for toothing in running.gearset.stages[stage].toothings]
    candidates = [*_sizes(designs[stage], gears, stage), *_conditions(designs)]
    if most.limit.name == KEY.name:
        candidates += _longer_keys(running.gearset, designs[stage], rating, most)
    offers: list[Offer] = []
    altered: set[str] = set()  # by the offers so far, so that the next must keep it
    for torque, candidate in sorted(((adviser.torque(item), item) for item in candidates), key=lambda pair: -pair[0]):
        if torque <= _WORTHWHILE * most.torque:
            break
        alters = adviser.alters(candidate)
        if "material" in candidate.change and not alters & altered:
            roomy = adviser.with_backlash(candidate, torque)
            candidate, torque = roomy, torque if roomy is candidate else adviser.torque(roomy)
        if torque <= _WORTHWHILE * most.torque:
            continue
        if not alters & altered and (remedy := adviser.remedy(candidate, torque)):
            offers.append(Offer(candidate, torque, remedy, [phrase(code) for code in sorted(altered)]))
            if not alters:
                break
            altered |= alters
    return offers
