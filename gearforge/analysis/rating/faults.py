"""What a load does wrong: checks that fail, formulas that are stretched, and backlash that is used up."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearforge.analysis.rating.assessment import Assessment
from gearforge.analysis.rating.checks import TEMPERATURE, Check, checks
from gearforge.analysis.rating.drive import Drive
from gearforge.analysis.rating.growth import NEARLY_ALL, backlash_lost
from gearforge.analysis.rating.verdict import Verdict
from gearforge.core.faults import Fault, Phrase, fault, phrase
from gearforge.core.rounding import round_down, round_up
from gearforge.design.design import Design
from gearforge.design.materials import materials
from gearforge.design.options import compact

_NOTCH = (1.0, 8.0)  # where the formula for Y_Sa holds
_SLOW = 0.1  # m/s; slower than this, VDI's formula cools ordinary teeth less than still air does
_SHORT = 1 / 6  # h; it takes every run of ten minutes to have settled
_NOTICEABLE = 10.0  # K of warming


def _too_hot(check: Check) -> Phrase:
    """The highest of its material's limits that a temperature passes, or else that it comes too near one."""
    assert check.gear and check.value is not None
    material = check.gear.material
    values = {"title": check.gear.title, "place": check.place, "name": material.name, "temperature": check.value}
    bounds = {
        "melting-point": material.melting_point,
        "short-term-limit": material.short_term_limit,
        "long-term-limit": material.temperature_limit,
    }
    for code, bound in bounds.items():
        is_own = code != "long-term-limit" or bound in (check.bound, check.failing_bound)  # a flash may pass that
        if bound and is_own and check.value > bound:
            return phrase(
                "teeth-lost" if bound == material.ceiling else "too-hot", limit=phrase(code), bound=bound, **values
            )
    return phrase("too-warm", bound=check.failing_bound, safe=check.bound, **values)


def _hottest(drive: Drive, found: Sequence[Check]) -> list[Phrase]:
    """What to say of each gear that is too hot."""
    hot = [check for check in found if check.name == TEMPERATURE and check.holds is False]
    of_each = ([check for check in hot if check.gear is gear] for gear in drive.gears)
    return [_too_hot(min(own, key=lambda check: check.reserve)) for own in of_each if own]


def owner_of(check: Check, stage_title: str | None) -> str:
    """The gear of a check, or the teeth of its stage."""
    return check.gear.title if check.gear else f"{stage_title} teeth" if stage_title else "teeth"


def failures(design: Design, drive: Drive, verdict: Verdict) -> Iterator[Fault]:
    """One fault of heat, with the checks that fail by it, and one of the checks that would fail on cool gears too."""
    service, most, peak = verdict.service, verdict.capacity.torque if verdict.capacity else None, verdict.largest_peak

    def failed(found: Sequence[Check]) -> dict[object, Check]:
        weak = [check for check in found if verdict.condemns(check) and check.name != TEMPERATURE]
        worst = {check.name: check for check in sorted(weak, key=lambda check: -check.reserve)}  # of each kind
        return {check.identity: check for check in sorted(worst.values(), key=lambda check: -check.reserve)}

    def figure(check: Check) -> Phrase:
        owner, value = owner_of(check, design.stage_title(check.stage)), round_down(check.value or 0.0)
        return phrase("safety-figure", owner=owner, name=check.name, value=value, bound=check.bound)

    hot, weak = _hottest(drive, verdict.checks), failed(verdict.checks)
    cool = checks(drive, replace(service, duty=0.0)) if hot else verdict.checks  # without duty nothing warms up
    when_cool = {check.identity for check in cool if check.holds is False}
    figures = [(key in when_cool, figure(check)) for key, check in reversed(weak.items())]
    change = {"torque": most} if most and most < service.torque else {}
    change |= {"peak_torque": peak} if most and peak and peak < (service.peak_torque or 0) else {}
    limits = [phrase("option-to", option=name, value=value) for name, value in change.items()]
    cure = phrase(
        "less-load"
        if most is None
        else "other-material"
        if not change
        else "lower-load"
        if service.speed
        else "lower-static-load",
        limits=limits,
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


def beyond_data(found: Assessment, member: int) -> dict[object, Phrase]:
    """What to say wherever a gear runs outside its material's data, by what makes two such remarks the same."""
    own, loads = found.mesh.gears[member], found.loads[member]
    material, flank = own.material, found.lasting_on_flank(member)
    places = (
        (material.root_fatigue, loads.root_temperature),
        (own.properties.flank_terms(found.mesh.lubrication), flank),
    )
    used = [temperature for terms, temperature in places if terms and temperature is not None]
    spans = [("fatigue", material.fatigue_cycles, loads.cycles, "cycles")] if used else []
    warm = [value for value in (*used, loads.root_temperature) if value is not None]
    if any(material.reaches(value) < value for value in warm):  # the warning of heat says all
        used = []
    elif (curve := material.modulus_curve) and (loads.root_temperature or 0.0) > curve[-1][0]:
        spans.append(("modulus", (curve[0][0], curve[-1][0]), loads.root_temperature, "°C"))
    spans += [("fatigue", material.fatigue_temperatures, temperature, "°C") for temperature in used]
    said: dict[object, Phrase] = {}
    for what, span, value, unit in spans:
        if span and value is not None and not span[0] <= value <= span[1]:
            is_held = what == "modulus" or (value < span[0] and not (material.is_printed and unit == "cycles"))
            effect = "nearest-value" if is_held else "extrapolated"
            values = {"title": own.title, "name": material.name, "what": what, "unit": unit, "effect": phrase(effect)}
            said.setdefault(
                (material.name, what, unit, effect),
                phrase("beyond-data", value=value, low=span[0], high=span[1], **values),
            )
    return said


def outside_range(assessments: Sequence[Assessment]) -> Iterator[Fault]:
    """One fault for each formula, and each curve of a moulded or a user's material, that is used outside its range.

    It names the first gear that does so.
    """
    found: dict[object, Phrase] = {}
    for item in assessments:
        for member, own in enumerate(item.mesh.gears):
            if own.material.is_metal:
                continue
            if own.form and not _NOTCH[0] <= own.form.notch <= _NOTCH[1]:
                way = "raise" if own.form.notch > 1 else "lower"
                found.setdefault(
                    way,
                    phrase("odd-notch", title=own.title, notch=own.form.notch, low=_NOTCH[0], high=_NOTCH[1], way=way),
                )
            is_own = all(own.material.root_fatigue != preset.root_fatigue for preset in materials().values())
            for key, said in beyond_data(item, member).items():
                if not own.material.is_printed or (is_own and said.values["effect"] == phrase("extrapolated")):
                    found.setdefault(key, said)
        ratio, overlap = item.mesh.ratios
        if ratio + overlap < 1 or ratio > 3:
            found.setdefault("contact ratio", phrase("odd-contact-ratio", ratio=ratio))
    return (fault("outside-range", said=said) for said in found.values())


def overstated_heat(assessments: Sequence[Assessment]) -> Iterator[Fault]:
    """One fault, if VDI's formula warms a mesh noticeably that runs too slowly or too briefly for it."""
    for found in assessments:
        service, flanks = found.service, [own.flank_temperature for own in found.loads if own.flank_temperature]
        if service.heat_model != "vdi" or max(flanks, default=service.ambient) < service.ambient + _NOTICEABLE:
            continue
        speed = found.mesh.pitch_speed(service.speed or 0.0)
        if speed < _SLOW or service.life < _SHORT:
            said = phrase("vdi-too-slow", speed=speed, least=_SLOW) if speed < _SLOW else phrase("vdi-too-short")
            yield fault("outside-range", [{"heat_model": "balance"}], said=said)
            return


def binding(assessments: Sequence[Assessment], stages: Sequence[Design]) -> Iterator[Fault]:
    """A fault for each stage in which heat and moisture take nearly all the backlash, unless its gears are nominal."""
    for number, design in enumerate(stages):
        own = [
            (found.mesh, backlash_lost(found))
            for found in assessments
            if found.mesh.stage == number and not found.melts
        ]
        if not own or not (design.usual_backlash or design.machine.backlash):
            continue
        mesh, (thermal, moisture) = max(own, key=lambda item: (item[1].thermal or 0.0) + item[1].moisture)
        backlash, lost = 2 * mesh.gears[1].toothing.flank.thinning, (thermal or 0.0) + moisture
        if lost > NEARLY_ALL * backlash:
            needed = round_up(lost + min(backlash, design.machine.backlash or backlash) + 1e-3, 2)
            shares = {"heat-takes": thermal or 0.0, "moisture-takes": moisture}
            causes = [phrase(code, loss=loss) for code, loss in shares.items() if loss > lost / 20]
            cure = phrase("more-backlash", backlash=needed)
            yield fault(
                "backlash-used-up", [{"backlash": needed}], causes=causes, backlash=backlash, cure=cure
            ).of_stage(number)


def old_presets(stages: Sequence[Design]) -> Iterator[Fault]:
    """A stored report holds its materials whole, so an earlier release's filament lacks the newer figures."""
    for number, design in enumerate(stages):
        old = [own for own in design.materials if own and own.estimate and not own.process and own.name in materials()]
        if old:
            change = {"material": compact([own.name if own and own in old else own for own in design.materials])}
            names = compact([own and own.name for own in design.materials])
            yield fault("old-preset", [change], name=old[0].name, change={"material": names}).of_stage(number)
