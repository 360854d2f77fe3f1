"""The change that raises a design's capacity most. Each candidate is rated in full, so the claim holds."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from gearforge.design.gearing import INCH
from gearforge.design.kinds import Design
from gearforge.design.options import as_typed, flag, round_down, round_up
from gearforge.errors import Change, DesignError
from gearforge.geometry.assembly import assemble
from gearforge.geometry.layout import lay_out
from gearforge.plan.loaded import train_of
from gearforge.plan.recipes import recipes_for
from gearforge.rating.assessment import SAFETIES, Check, checks
from gearforge.rating.service import Service
from gearforge.rating.train import Train
from gearforge.rating.verdict import Capacity, capacity

# Either step takes about half as much material again.
_WIDER, _LARGER = 1.5, 1.25
_WIDEST = 20  # modules: beyond this the load no longer spreads over the face
_WORTHWHILE = 1.05


@dataclass(frozen=True)
class Advice:
    """`change` applies to the resolved design."""

    text: str
    change: Change
    torque: float


def _scaled(design: Design, name: str, factor: float) -> Any:
    values = tuple(value and round_up(value * factor, 4) for value in design.each(name))
    return values if isinstance(getattr(design, name), tuple) else values[0]


def _sizes(design: Design, train: Train) -> Iterator[tuple[str, Change]]:
    gear = train.gears[0]
    narrowest = min(gear.width for gear in train.gears)
    room = min(gear.cone.distance / 3 if gear.cone else narrowest * _WIDER, _WIDEST * gear.module) / narrowest
    if room > _WORTHWHILE:
        widths = [round_down(width * min(room, _WIDER)) for width in design.each("width")]
        yield "A wider face", {"width": tuple(widths) if len(set(widths)) > 1 else widths[0]}
    module = float(f"{gear.module * _LARGER:.2g}")
    size = {"module": module} if design.module else {"diametral_pitch": float(f"{INCH / module:.2g}")}
    factor = (size.get("module") or INCH / size["diametral_pitch"]) / gear.module
    lengths = ("cutter_radius", "rolling_circle", "outer_diameter", "mounting_distance")
    others = {name: _scaled(design, name, factor) for name in lengths if getattr(design, name, None)}
    if 0 < (design.backlash or 0) < design.machine.backlash:  # the printer's, which grows with a small module
        others["backlash"] = min(_scaled(design, "backlash", factor), design.machine.backlash)
    yield "Larger teeth", {**size, "width": design.width, **others}


def _running(design: Design) -> Iterator[tuple[str, Change]]:
    if design.lubrication == "dry":
        yield "Grease", {"lubrication": "grease"} | ({"friction": None} if design.friction else {})
    if design.housing_area:
        yield "An open housing", {"housing": "open", "housing_area": None}
    materials = design.each("material")
    if not design.friction and not any(material.is_metal for material in materials):
        yield "Machined POM", {"material": "pom"}
        for order in (("pom", "pa66", "pom"), ("pa66", "pom", "pa66")):
            yield "Machined POM against PA66", {"material": order[: len(materials)]}


def _rated(found: list[Check]) -> set[tuple[str, int | None]]:
    return {(check.name, check.gear) for check in found if check.holds is not None}


def _sentence(what: str, change: Change, torque: float) -> str:
    options = as_typed(change)
    options += "".join(f", without {flag(name)}" for name, value in change.items() if value is None)
    return f"{what} ({options}) would raise the largest torque to {torque:g} N·m."


def _tried(
    design: Design, train: Train, what: str, change: Change, resizes: bool, before: list[Check]
) -> Advice | None:
    """None if the change cannot be made, or would gain only by losing the data for a check."""
    try:
        changed = design.replace(**change)
        if resizes:
            gears, _ = lay_out(changed)
            assemble(changed, gears)
            train = train_of(changed, recipes_for(changed, gears)[0])
    except DesignError:
        return None
    service = Service.of(changed)
    after = checks(train, service)
    lost = {(check.name, check.gear) for check in after} & _rated(before) - _rated(after)
    if lost or not (most := capacity(train, service)):
        return None
    text = _sentence(what, change, most.torque)
    if change.keys() & {"module", "diametral_pitch"} and not train.gears[0].cone:
        text = f"{text[:-1]}, at a centre distance of {train.meshes[0].pair.centre_distance:.5g} mm."
    stale = {name: None for name in ("span_teeth", "pin_diameter") if resizes and getattr(design, name)}
    return Advice(text, {**change, **stale}, most.torque)


def _longer_key(train: Train, service: Service, most: Capacity) -> Advice | None:
    """The pressure falls with the length alone, so the keys can be sized for what the teeth carry."""
    teeth = capacity(replace(train, keys=[None] * len(train.keys)), service)
    if not teeth or teeth.torque < _WORTHWHILE * most.torque:
        return None
    torque = min(teeth.torque, round_down(2 * max(service.torque, most.torque)))
    found = checks(train, replace(service, torque=torque))
    lengths = {
        train.gears[check.gear].role: round_up(seat.length / check.value)
        for check in found
        if check.name == most.limit.name and check.holds is False and check.value and check.gear is not None
        if (seat := train.keys[check.gear])
    }
    needs = " and ".join(f"{length:g} mm in the {role}" for role, length in lengths.items())
    text = f"A longer hub, for a --key-length of {needs}, would raise the largest torque to {torque:g} N·m."
    return Advice(text, {}, torque) if lengths else None


def best_change(design: Design, train: Train, most: Capacity, peak: float | None) -> Advice | None:
    """Of a wider face, larger teeth, grease, an open housing and other materials; or the key, if that is the limit."""
    service = Service.of(design)
    if peak and most.torque >= service.torque and peak < (service.peak_torque or 0):
        text = (
            f"Only the peaks are too high: limit them to {peak:g} N·m (--peak-torque {peak:g}), as with a slip clutch."
        )
        return Advice(text, {"peak_torque": peak}, most.torque)
    if most.limit.name == SAFETIES["key_safety"][0] and (key := _longer_key(train, service, most)):
        return key
    before = checks(train, service)
    candidates = [(*item, True) for item in _sizes(design, train)] + [(*item, False) for item in _running(design)]
    tried = [advice for item in candidates if (advice := _tried(design, train, *item, before))]
    better = [advice for advice in tried if advice.torque > _WORTHWHILE * most.torque]
    better.sort(key=lambda advice: advice.torque, reverse=True)
    keeping = next((advice for advice in better if "material" not in advice.change), None)
    if keeping and keeping is not better[0]:  # another material may be of no use to someone with a printer
        second = keeping.text[0].lower() + keeping.text[1:]
        return replace(better[0], text=f"{better[0].text} In the same material, {second}")
    return better[0] if better else None
