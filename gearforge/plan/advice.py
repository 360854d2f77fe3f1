"""The change that raises a design's capacity most. Each is planned and rated in full, so the claim holds."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from gearforge.design.gearing import MAX_MODULE, resized
from gearforge.design.kinds import Design
from gearforge.design.options import as_typed, compact, flag, listed, round_down, round_up
from gearforge.errors import Change, DesignError
from gearforge.geometry.fitting import same_size
from gearforge.plan.loaded import train_of
from gearforge.plan.machine import Machine
from gearforge.plan.plan import Plan
from gearforge.plan.warnings import Steps
from gearforge.rating.assessment import SAFETIES, Check, checks
from gearforge.rating.service import Service
from gearforge.rating.train import Train
from gearforge.rating.verdict import Capacity, capacity

# Either step takes about half as much material again.
_WIDER, _LARGER = 1.5, 1.25
_WIDEST = 20  # modules: beyond this the load no longer spreads over the face
_ROUND_LIMIT = 0.99 * MAX_MODULE  # a size is rounded up, and must stay one that can be typed
_WORTHWHILE = 1.05
_WITH_THE_MODULE = ("cutter_radius", "rolling_circle", "outer_diameter", "mounting_distance")


@dataclass(frozen=True)
class Advice:
    """`change` applies to the resolved design, and the options in `text` to the typed one as well."""

    text: str
    change: Change


@dataclass(frozen=True)
class _Candidate:
    what: str
    change: Change
    reshapes: bool = True  # the parts, and not only how they run


def _scaled(design: Design, name: str, factor: float) -> Any:
    return compact([value and round_up(value * factor, 4) for value in design.each(name)])


def _sizes(design: Design, train: Train) -> Iterator[_Candidate]:
    gear = train.gears[0]
    narrowest = min(gear.width for gear in train.gears)
    room = min(gear.cone.distance / 3 if gear.cone else narrowest * _WIDER, _WIDEST * gear.module) / narrowest
    if room > _WORTHWHILE:
        widths = [round_down(width * min(room, _WIDER)) for width in design.each("width")]
        yield _Candidate("A wider face", {"width": compact(widths)})
    for change in same_size(design, 1 / _LARGER):
        yield _Candidate("Fewer, larger teeth", {**change, "width": design.width})
    if gear.module * _LARGER > _ROUND_LIMIT:
        return
    size = resized(design, gear.module * _LARGER)
    factor = design.replace(**size).normal_module / gear.module
    others = {name: _scaled(design, name, factor) for name in _WITH_THE_MODULE if getattr(design, name, None)}
    if 0 < (design.backlash or 0) < design.machine.backlash:  # the printer's, which grows with a small module
        others["backlash"] = min(_scaled(design, "backlash", factor), design.machine.backlash)
    yield _Candidate("Larger teeth", {**size, "width": design.width, **others})


def _running(design: Design) -> Iterator[_Candidate]:
    if design.lubrication == "dry":
        yield _Candidate("Grease", {"lubrication": "grease"} | ({"friction": None} if design.friction else {}), False)
    if design.housing_area:
        yield _Candidate("An open housing", {"housing": "open", "housing_area": None}, False)
    materials = design.each("material")
    if not design.friction and not any(material.is_metal for material in materials):
        yield _Candidate("Machined POM", {"material": "pom"}, False)
        for order in (("pom", "pa66", "pom"), ("pa66", "pom", "pa66")):
            yield _Candidate("Machined POM against PA66", {"material": order[: len(materials)]}, False)


def _longer_keys(design: Design, plan: Plan, train: Train, most: Capacity) -> Iterator[_Candidate]:
    """The pressure falls with the length alone, so the keys and their hubs can be sized for what the teeth carry."""
    service = Service.of(design)
    teeth = capacity(replace(train, keys=[None] * len(train.keys)), service)
    if not teeth:
        return
    torque = min(teeth.torque, 2 * max(service.torque, most.torque))
    keys, hubs, backs = (list(design.each(name)) for name in ("key_length", "hub_length", "mounting_distance"))
    diameters, needs = list(design.each("hub_diameter")), []
    for check in checks(train, replace(service, torque=torque, peak_torque=None)):
        index = check.gear
        if check.name == most.limit.name and check.holds is False and check.value and index is not None:
            longer = round_up(keys[index] / check.value)
            more = round_up(longer - keys[index], 2)
            keys[index], hubs[index] = longer, round((hubs[index] or 0.0) + more, 3)
            backs[index] = backs[index] and round(backs[index] + more, 3)
            needs.append(f"{longer:g} mm in the {train.gears[index].role}")
            bore = plan.recipes[index].body.bore
            diameters[index] = diameters[index] or (bore and round_up(3 * bore.reach, 2))
    change = {"key_length": keys, "hub_diameter": diameters, "hub_length": hubs, "mounting_distance": backs}
    if needs:
        yield _Candidate(
            f"A longer hub, for a key of {listed(needs)}",
            {name: compact(values) for name, values in change.items() if any(values)},
        )


def _rated(found: list[Check]) -> set[tuple[str, int | None]]:
    return {(check.name, check.gear) for check in found if check.holds is not None}


class _Adviser:
    """Tries candidates on a design, both as it was typed and as it was resolved."""

    def __init__(self, typed: Design, plan: Plan, train: Train, steps: Steps) -> None:
        self._typed, self._plan, self._train, self._steps = typed, plan, train, steps
        self._checked = _rated(checks(train, Service.of(plan.design)))
        self._machine = Machine(plan.design)

    def _for_resolved(self, candidate: _Candidate) -> Change:
        """The best span and pins change with the teeth, so those that were chosen are chosen again."""
        chosen = [name for name in ("span_teeth", "pin_diameter") if getattr(self._plan.design, name)]
        return {**candidate.change, **dict.fromkeys(chosen if candidate.reshapes else ())}

    def _torque(self, train: Train, changed: Design) -> float:
        """0 if the change would gain only by losing the data for a check."""
        service = Service.of(changed)
        after = checks(train, service)
        lost = {(check.name, check.gear) for check in after} & self._checked - _rated(after)
        most = None if lost else capacity(train, service)
        return most.torque if most else 0.0

    def torque(self, candidate: _Candidate) -> float:
        """The largest torque after the change; 0 if its parts cannot be laid out."""
        try:
            changed = self._plan.design.replace(**self._for_resolved(candidate))
            train = train_of(changed, self._steps.draft(changed).recipes) if candidate.reshapes else self._train
        except DesignError:
            return 0.0
        return self._torque(train, changed)

    def moves_shafts(self, candidate: _Candidate) -> bool:
        changed = self._plan.design.replace(**candidate.change)
        return self._machine.has_moved(Machine(changed)) or "mounting_distance" in candidate.change

    def offer(self, candidate: _Candidate, torque: float) -> Advice | None:
        """None if the changed design would be refused, would get a new warning, or would not carry the torque."""
        change, moves = self._for_resolved(candidate), ""
        if candidate.reshapes:
            resolved, steps = self._plan.design.replace(**change), self._steps
            try:
                typed = self._typed.replace(**candidate.change)
                plan, as_typed_plan = steps.buildable(resolved), steps.buildable(typed)
                steps.refuse_new(typed, as_typed_plan, steps.concerns(self._typed, self._plan))
            except DesignError:
                return None
            if Machine(typed).has_moved(Machine(resolved)):  # as with a typed centre distance, which resolves to shifts
                return None
            if self._torque(train_of(as_typed_plan.design, as_typed_plan.recipes), resolved) < torque:
                return None
            moves = self._machine.side_effects(resolved, self._plan, plan)
        options = as_typed(candidate.change)
        options += "".join(f", without {flag(name)}" for name, value in candidate.change.items() if value is None)
        largest = "the largest torque" if self._typed.speed else "the largest torque at a standstill"
        return Advice(f"{candidate.what} ({options}) would raise {largest} to {torque:g} N·m.{moves}", change)


def best_change(
    typed: Design, plan: Plan, train: Train, most: Capacity, peak: float | None, steps: Steps
) -> Advice | None:
    """Of a wider face, larger teeth, longer keys, grease, an open housing and other materials.

    If the best needs another material or other shafts, the best that does not is named after it.
    """
    design = plan.design
    service, adviser = Service.of(design), _Adviser(typed, plan, train, steps)
    if peak and most.torque >= service.torque and peak < (service.peak_torque or 0):
        text = (
            f"Only the peaks are too high: limit them to {peak:g} N·m (--peak-torque {peak:g}), as with a slip clutch."
        )
        return Advice(text, {"peak_torque": peak})
    candidates = [*_sizes(design, train), *_running(design)]
    if most.limit.name == SAFETIES["key_safety"][0]:
        candidates += _longer_keys(design, plan, train, most)
    ranked = sorted(((adviser.torque(item), item) for item in candidates), key=lambda pair: -pair[0])
    offers: list[Advice] = []
    kept: set[str] = set()  # what the advice so far has all changed, and the next must keep
    for torque, candidate in ranked:
        if torque <= _WORTHWHILE * most.torque:
            break
        changes = {"in the same material"} if "material" in candidate.change else set()
        changes |= {"on the same shafts"} if candidate.reshapes and adviser.moves_shafts(candidate) else set()
        if changes & kept or not (offer := adviser.offer(candidate, torque)):
            continue
        lead = f"{listed(sorted(kept)).capitalize()}, {offer.text[0].lower()}" if kept else offer.text[0]
        offers.append(replace(offer, text=lead + offer.text[1:]))
        if not changes:
            break
        kept |= changes
    return Advice(" ".join(offer.text for offer in offers), offers[0].change) if offers else None
