"""What must be said beside the figures: why a check is null, what was assumed, and where a formula is stretched."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearforge.analysis.rating.assessment import (
    REVERSED_BENDING,
    TEMPERATURE,
    Assessment,
    Check,
    Loads,
    Safeties,
    checks,
)
from gearforge.analysis.rating.drive import Drive
from gearforge.analysis.rating.mesh import RatedGear, RatedMesh
from gearforge.analysis.rating.service import Service
from gearforge.analysis.rating.strength import flank_terms
from gearforge.analysis.rating.verdict import Verdict
from gearforge.core.faults import Fault, Phrase, fault, phrase
from gearforge.core.rounding import round_down, round_up
from gearforge.design.design import Design
from gearforge.design.materials import Material
from gearforge.teeth.gear import COAST

_WARM = 35.0  # °C: above this, figures that were measured at room temperature deserve a word
_NOTCH = (1.0, 8.0)  # where the formula for Y_Sa holds


def _method(mesh: RatedMesh) -> Iterator[Phrase]:
    for gear in mesh.gears:
        if gear.is_reversed:
            yield phrase("reversed-bending", title=gear.title, share=REVERSED_BENDING)
    if COAST in mesh.pair.first.sides:
        yield phrase("drive-flanks-rated")
    if mesh.zone is None:
        yield phrase("no-flank-pressure")
    yield from (phrase("no-root-stress", title=gear.title) for gear in mesh.gears if gear.form is None)


def _lacking(own: RatedGear, mate: Material, lubrication: str, is_running: bool) -> list[Phrase]:
    material = own.material
    data: dict[str, object] = {
        "yield-strength": material.strength,
        "modulus": material.modulus or material.modulus_curve,
    }
    data |= {"allowed-key-pressure": material.key_pressure} if own.key else {}
    if is_running:
        data |= {"temperature-limit": material.temperature_limit, "root-fatigue": material.root_fatigue}
        data["dry-flank-strength" if lubrication == "dry" else "flank-strength"] = flank_terms(material, lubrication)
    if is_running and lubrication == "dry":
        data |= (
            {"wear-on-metal": material.wear_on_metal}
            if mate.is_metal
            else {"wear-on-plastic": material.wear_on_plastic}
        )
    return [phrase(code, lubricant=lubrication) for code, value in data.items() if value is None]


def _material(found: Assessment, member: int, service: Service) -> Iterator[Phrase]:
    own, mate = found.mesh.gears[member], found.mesh.gears[1 - member]
    material, name = own.material, own.material.name
    if material.is_metal:
        yield phrase("metal-not-rated", title=own.title, name=name)
        return
    if lacking := _lacking(own, mate.material, found.mesh.lubrication, bool(service.speed)):
        yield phrase("lacks-data", name=name, data=lacking)
    if material.estimate:
        yield phrase("estimated-material", name=name)
    if found.safeties[member].root_safety is not None and not material.fatigue_cycles:
        yield phrase("no-range-of-cycles", name=name)
    if (found.loads[member].root_temperature or 0.0) > _WARM:
        terms = material.root_fatigue if isinstance(material.root_fatigue, tuple) else ()
        cold = {
            "yield-strength": material.strength,
            "modulus": not material.modulus_curve and material.modulus,
            "root-fatigue": terms and not any(term[1] for term in terms),
        }
        if data := [phrase(code) for code, applies in cold.items() if applies]:
            yield phrase("room-temperature-data", name=name, data=data)


def notes(drive: Drive, found: Assessment, service: Service) -> Iterator[Phrase]:
    """A mesh's `notes` in the report, besides those of its kind."""
    mesh = found.mesh
    yield from _method(mesh)
    if not drive.has_materials:
        yield phrase("needs-material")
        return
    if not service.speed:
        yield phrase("needs-speed")
    if mesh.lubrication != "dry":
        yield phrase("wear-only-dry")
    if mesh.friction and mesh.friction.is_assumed:
        yield phrase("assumed-friction", coefficient=mesh.friction.coefficient)
    for member in (0, 1):
        yield from _material(found, member, service)


def _too_hot(gear: RatedGear, temperature: float) -> Phrase | None:
    material = gear.material
    bounds = {
        "melting-point": material.melting_point,
        "short-term-limit": material.short_term_limit,
        "long-term-limit": material.temperature_limit,
    }
    for code, bound in bounds.items():
        if bound and temperature > bound:
            return phrase(
                "too-hot",
                title=gear.title,
                temperature=temperature,
                name=material.name,
                limit=phrase(code),
                bound=bound,
            )
    return None


def _hottest(drive: Drive, found: Sequence[Check]) -> list[Phrase]:
    """What to say of each gear that is too hot."""
    said = []
    for gear in drive.gears:
        own = [check.value for check in found if check.name == TEMPERATURE and check.gear is gear and check.value]
        said.append(_too_hot(gear, max(own)) if own else None)
    return [item for item in said if item]


def figure_of(check: Check, stage_title: str | None) -> Phrase:
    """A check with its value and its bound."""
    assert check.value is not None
    owner = check.gear.title if check.gear else f"{stage_title} teeth" if stage_title else "teeth"
    if check.name == TEMPERATURE:
        shown = round_up(check.value, 3) if check.holds is False else round(check.value)
        return phrase("temperature-figure", owner=owner, value=shown, bound=check.bound)
    return phrase("safety-figure", owner=owner, name=check.name, value=round_down(check.value), bound=check.bound)


def failures(design: Design, drive: Drive, verdict: Verdict) -> Iterator[Fault]:
    """One fault of heat, with the checks that fail by it, and one of the checks that would fail on cool gears too."""
    service, most, peak = verdict.service, verdict.capacity.torque if verdict.capacity else None, verdict.largest_peak

    def failed(found: Sequence[Check]) -> dict[object, Check]:
        weak = [check for check in found if check.holds is False and check.name != TEMPERATURE]
        return {check.identity: check for check in sorted(weak, key=lambda check: -(check.value or 0.0))}

    hot, weak = _hottest(drive, verdict.checks), failed(verdict.checks)
    when_cool = failed(checks(drive, replace(service, duty=0.0))) if hot else weak  # without duty nothing warms up
    figures = [
        (key in when_cool, figure_of(check, design.stage_title(check.stage))) for key, check in reversed(weak.items())
    ]
    change = {"torque": most} if most and most < service.torque else {}
    change |= {"peak_torque": peak} if most and peak and peak < (service.peak_torque or 0) else {}
    limits = [phrase("option-to", option=name, value=value) for name, value in change.items()]
    cure = phrase(
        "other-material" if not change else "lower-load" if service.speed else "lower-static-load", limits=limits
    )
    if by_load := [figure for is_cool, figure in figures if is_cool]:
        yield fault("overloaded", [change], checks=by_load, cure=cure)
    if hot:
        by_heat = [figure for is_cool, figure in figures if not is_cool]
        yield fault(
            "temperature",
            [change],
            first=hot[0],
            said=[*hot[1:], *([phrase("weak-by-heat", checks=by_heat)] if by_heat else []), cure],
        )


def crushed_hubs(assessments: Sequence[Assessment]) -> Iterator[Fault]:
    """Where a material has no allowed key pressure, one above its yield strength is still too high."""
    pressures = {
        gear: loads.key_pressure
        for item in assessments
        for gear, loads in zip(item.mesh.gears, item.loads, strict=True)
    }
    for gear, pressure in pressures.items():
        material = gear.material
        if (
            pressure
            and material.strength
            and pressure > material.strength
            and not (material.key_pressure or material.is_metal)
        ):
            yield fault(
                "key-crushes-hub", title=gear.title, pressure=pressure, name=material.name, strength=material.strength
            )


def _beyond_data(
    material: Material, loads: Loads, safeties: Safeties
) -> Iterator[tuple[str, Sequence[float], float, str]]:
    """(the data, their range, the value, its unit) wherever a gear runs outside its material's data."""
    places = ((safeties.root_safety, loads.root_temperature), (safeties.flank_safety, loads.flank_temperature))
    used = [temperature for safety, temperature in places if safety is not None]
    spans = [("fatigue", material.fatigue_cycles, loads.cycles, "cycles")] if used else []
    spans += [("fatigue", material.fatigue_temperatures, temperature, "°C") for temperature in used]
    if (curve := material.modulus_curve) and (loads.root_temperature or 0.0) > curve[-1][0]:
        spans.append(("modulus", (curve[0][0], curve[-1][0]), loads.root_temperature, "°C"))
    for what, span, value, unit in spans:
        if span and value is not None and not span[0] <= value <= span[1]:
            yield what, span, value, unit


def outside_range(assessments: Sequence[Assessment]) -> Iterator[Fault]:
    """One fault for each formula, and each of a material's data, that is used outside its range.

    It names the first gear that does so.
    """
    found: dict[object, Phrase] = {}
    for item in assessments:
        for own, loads, safeties in zip(item.mesh.gears, item.loads, item.safeties, strict=True):
            if own.material.is_metal:
                continue
            if own.form and not _NOTCH[0] <= own.form.notch <= _NOTCH[1]:
                way = "raise" if own.form.notch > 1 else "lower"
                found.setdefault(
                    way,
                    phrase("odd-notch", title=own.title, notch=own.form.notch, low=_NOTCH[0], high=_NOTCH[1], way=way),
                )
            for what, (low, high), value, unit in _beyond_data(own.material, loads, safeties):
                effect = "nearest-value" if value < low or what == "modulus" else "extrapolated"
                values = {
                    "title": own.title,
                    "name": own.material.name,
                    "what": what,
                    "unit": unit,
                    "effect": phrase(effect),
                }
                found.setdefault(
                    (own.material.name, what, unit, effect),
                    phrase("beyond-data", value=value, low=low, high=high, **values),
                )
        ratio, overlap = item.mesh.ratios
        if ratio + overlap < 1 or ratio > 3:
            found.setdefault("contact ratio", phrase("odd-contact-ratio", ratio=ratio))
    return (fault("outside-range", said=said) for said in found.values())
