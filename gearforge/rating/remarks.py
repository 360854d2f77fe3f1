"""What must be said beside the figures: why a check is null, what was assumed, and where a formula is stretched."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearforge.design.materials import Material
from gearforge.design.options import listed
from gearforge.errors import Finding
from gearforge.geometry.gear import COAST
from gearforge.rating.assessment import REVERSED_BENDING, TEMPERATURE, Check, Figures, checks
from gearforge.rating.heat import friction
from gearforge.rating.service import Service
from gearforge.rating.strength import flank_terms
from gearforge.rating.train import Mesh, Train
from gearforge.rating.verdict import in_figures

_WARM = 35.0  # °C: above this, figures that were measured at room temperature deserve a word
_NO_FRICTION = 1e-9  # which leaves the gears at the temperature of the air
_NOTCH = (1.0, 8.0)  # where the formula for Y_Sa holds


def _method(train: Train, mesh: Mesh) -> Iterator[str]:
    first, second = mesh.pair.gears
    if first.cone:
        spur = ", and their roots as the equivalent spur gears'" if first.helix_angle else ""
        yield f"Bevel gears are rated as their virtual gears at mid-face{spur}."
    if train.is_planet(1):
        yield (
            "The ring is held, and the planets share the load evenly: allow for uneven sharing with "
            f"--application-factor. A planet's teeth bend both ways, and get {REVERSED_BENDING:g} of the root strength."
        )
    if second.is_rack:
        yield "The pinion is taken to travel the rack's whole length; a shorter stroke loads fewer teeth more often."
    if COAST in first.sides:
        yield "The drive flanks are rated, with the root section of the real outline; the coast flanks are not."
    if mesh.zone is None:
        yield "Cycloid flanks have no finite curvature at the pitch point, so there is no flank pressure."
    for index in mesh.indices:
        if train.forms[index] is None:
            yield f"The {train.gears[index].role} has no root stress: its teeth are not those of any spur gear's beam."


def _lacking(material: Material, mate: Material, service: Service, has_key: bool) -> Iterator[str]:
    wear = material.wear_on_metal if mate.is_metal else material.wear_on_plastic
    data = {"yield strength": material.strength, "modulus": material.modulus or material.modulus_curve}
    data |= {"allowed key pressure": material.key_pressure} if has_key else {}
    if service.speed:
        lubricant = {"dry": "when dry"}.get(service.lubrication, f"in {service.lubrication}")
        data |= {
            "temperature limit": material.temperature_limit,
            "root fatigue strength": material.root_fatigue,
            f"flank strength {lubricant}": flank_terms(material, service.lubrication),
            f"wear on {'metal' if mate.is_metal else 'plastic'}": wear or service.lubrication != "dry",
        }
    return (name for name, value in data.items() if value is None or value is False)


def _material(train: Train, mesh: Mesh, member: int, service: Service, figures: Figures) -> Iterator[str]:
    index = mesh.indices[member]
    material, mate = service.materials[index], service.materials[mesh.indices[1 - member]]
    if material.is_metal:
        yield f"The {train.gears[index].role} is of {material.name}, and is not rated: the method is for plastics."
        return
    if lacking := list(_lacking(material, mate, service, bool(train.keys[index]))):
        yield f"{material.name} has no data for {listed(lacking)}."
    if material.estimate:
        yield f"Figures for {material.name} are an estimate: a print's strength depends on how it is made."
    if figures["root_safety"][member] is not None and not material.fatigue_cycles:
        yield f"{material.name}'s fatigue data state no range of cycles, so they may be extrapolated far."
    if (figures["root_temperature"][member] or 0.0) > _WARM:
        terms = material.root_fatigue if isinstance(material.root_fatigue, tuple) else ()
        cold = {
            "yield strength": material.strength,
            "modulus": not material.modulus_curve and material.modulus,
            "root fatigue strength": terms and not any(term[1] for term in terms),
        }
        if names := [name for name, applies in cold.items() if applies]:
            yield f"{material.name} is taken at its room-temperature {listed(names)}, which flatters a warm gear."


def notes(train: Train, mesh: Mesh, service: Service, figures: Figures) -> list[str]:
    """A mesh's `notes` in the report."""
    found = list(_method(train, mesh))
    if not service.has_materials:
        return [*found, "Temperatures and safeties need a --material."]
    if not service.speed:
        found.append("Temperatures, fatigue and wear need a --speed.")
    if service.lubrication != "dry":
        found.append("Wear is rated only for dry running.")
    if (rubbing := friction(mesh, service)) and rubbing.is_assumed:
        found.append(
            f"The dry friction of these materials is not known. {rubbing.coefficient:g} is assumed, so the "
            "temperatures are an estimate; give your own with --friction."
        )
    found += [note for member in (0, 1) for note in _material(train, mesh, member, service, figures)]
    return list(dict.fromkeys(found))


def _too_hot(role: str, material: Material, temperature: float) -> str | None:
    bounds = {
        "melting point": material.melting_point,
        "short-term limit": material.short_term_limit,
        "long-term limit": material.temperature_limit,
    }
    passed = next((f"{name} of {bound:g} °C" for name, bound in bounds.items() if bound and temperature > bound), None)
    return passed and f"The {role}'s flank temperature, {temperature:.1f} °C, passes {material.name}'s {passed}."


def _hottest(train: Train, service: Service) -> dict[int, str]:
    """What to say of each gear that is too hot, by its index."""
    found = [check for check in checks(train, service) if check.name == TEMPERATURE]
    said = {
        check.gear: _too_hot(train.gears[check.gear].role, service.materials[check.gear], check.value)
        for check in sorted(found, key=lambda check: (check.gear, check.value or 0.0))
        if check.gear is not None and check.value is not None
    }
    return {index: text for index, text in said.items() if text}


def failures(train: Train, service: Service) -> Iterator[Finding]:
    """One warning of heat, with the checks that fail by it, and one of the checks that would fail on cool gears too."""

    def failed(service: Service) -> dict[tuple[str, int | None], Check]:
        found = [check for check in checks(train, service) if check.holds is False and check.name != TEMPERATURE]
        return {(check.name, check.gear): check for check in sorted(found, key=lambda check: -(check.value or 0.0))}

    hot, weak = _hottest(train, service), failed(service)
    when_cool = failed(replace(service, friction=_NO_FRICTION)) if hot else weak
    by_load = [in_figures(train, check) for key, check in weak.items() if key in when_cool]
    by_heat = [in_figures(train, check) for key, check in weak.items() if key not in when_cool]
    if by_load:
        yield Finding("overloaded", f"The load is too high for {'; '.join(reversed(by_load))}.")
    if hot:
        effect = f" That heat leaves too little of {'; '.join(reversed(by_heat))}." if by_heat else ""
        yield Finding("temperature", " ".join(hot.values()) + effect)


def _beyond_data(
    material: Material, member: int, figures: Figures
) -> Iterator[tuple[str, Sequence[float], float, str]]:
    """(the data, their range, the value, its unit) wherever a gear runs outside its material's data."""
    used = [place for place in ("root", "flank") if figures[f"{place}_safety"][member] is not None]
    spans = [("fatigue", material.fatigue_cycles, figures["cycles"][member], "cycles")] if used else []
    spans += [("fatigue", material.fatigue_temperatures, figures[f"{p}_temperature"][member], "°C") for p in used]
    if (curve := material.modulus_curve) and (figures["root_temperature"][member] or 0.0) > curve[-1][0]:
        spans.append(("modulus", (curve[0][0], curve[-1][0]), figures["root_temperature"][member], "°C"))
    return ((what, span, value, unit) for what, span, value, unit in spans if span and not span[0] <= value <= span[1])


def outside_range(train: Train, service: Service, ratings: Sequence[Figures]) -> Iterator[Finding]:
    """One warning for each formula, and each of a material's data, that is used outside its range.

    It names the first gear that does so.
    """
    found: dict[object, str] = {}
    for mesh, figures in zip(train.meshes, ratings, strict=True):
        for member, index in enumerate(mesh.indices):
            material, form, role = service.materials[index], train.forms[index], train.gears[index].role
            if material.is_metal:
                continue
            if form and not _NOTCH[0] <= form.notch <= _NOTCH[1]:
                found.setdefault(
                    form.notch > 1,
                    f"The {role}'s notch parameter is {form.notch:.3g}, outside the {_NOTCH[0]:g} to {_NOTCH[1]:g} of "
                    f"the root stress formula: {'raise' if form.notch > 1 else 'lower'} --root-radius, or treat that "
                    "stress as rough.",
                )
            for what, (low, high), value, unit in _beyond_data(material, member, figures):
                effect = (
                    "the nearest value is used" if value < low or what == "modulus" else "the result is extrapolated"
                )
                found.setdefault(
                    (material.name, what, unit, effect),
                    f"The {role} sees {value:.3g} {unit}, outside the range of {material.name}'s {what} data "
                    f"({low:.3g} to {high:.3g}): {effect}.",
                )
        if mesh.ratio + mesh.overlap < 1 or mesh.ratio > 3:
            found.setdefault(
                "contact ratio",
                f"A contact ratio of {mesh.ratio:.2f} is outside the range of the rating, 1 to 3: treat it as rough.",
            )
    return (Finding("outside-range", message) for message in found.values())
