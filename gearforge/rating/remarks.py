"""What must be said beside the figures: why a check is null, what was assumed, and where a formula is stretched."""

from collections.abc import Iterator, Sequence

from gearforge.design.materials import Material
from gearforge.errors import Finding
from gearforge.geometry.gear import COAST
from gearforge.rating.assessment import REVERSED_BENDING, Figures
from gearforge.rating.heat import friction
from gearforge.rating.service import Service
from gearforge.rating.strength import flank_terms
from gearforge.rating.train import Mesh, Train
from gearforge.rating.verdict import listed

_WARM = 35.0  # °C: above this, figures that were measured at room temperature deserve a word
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


def _too_hot(role: str, material: Material, temperature: float) -> Iterator[Finding]:
    bounds = {
        "melting point": material.melting_point,
        "short-term limit": material.short_term_limit,
        "long-term limit": material.temperature_limit,
    }
    if passed := [f"{name} of {bound:g} °C" for name, bound in bounds.items() if bound and temperature > bound]:
        yield Finding(
            "temperature",
            f"The {role}'s flank temperature, {temperature:.1f} °C, passes {material.name}'s {passed[0]}.",
        )


def _stretched(train: Train, mesh: Mesh, member: int, service: Service, figures: Figures) -> Iterator[str]:
    index = mesh.indices[member]
    material, form, role = service.materials[index], train.forms[index], train.gears[index].role
    if form and not _NOTCH[0] <= form.notch <= _NOTCH[1]:
        yield (
            f"The {role}'s notch parameter is {form.notch:.3g}, outside the {_NOTCH[0]:g} to {_NOTCH[1]:g} of the root "
            f"stress formula: {'raise' if form.notch > 1 else 'lower'} --root-radius, or treat that stress as rough."
        )
    used = [place for place in ("root", "flank") if figures[f"{place}_safety"][member] is not None]
    spans = [("fatigue", material.fatigue_cycles, figures["cycles"][member], "cycles")] * bool(used)
    spans += [("fatigue", material.fatigue_temperatures, figures[f"{p}_temperature"][member], "°C") for p in used]
    if material.modulus_curve and (temperature := figures["root_temperature"][member]):
        hottest = material.modulus_curve[-1][0]
        spans += [("modulus", (material.modulus_curve[0][0], hottest), temperature, "°C")] * (temperature > hottest)
    for what, span, value, unit in {(span[0], span[3]): span for span in spans if _outside(span[2], span[1])}.values():
        assert span
        effect = "the nearest value is used" if value < span[0] or what == "modulus" else "the result is extrapolated"
        yield (
            f"The {role} sees {value:.3g} {unit}, outside the range of {material.name}'s {what} data "
            f"({span[0]:.3g} to {span[1]:.3g}): {effect}."
        )


def _outside(value: float, span: Sequence[float] | None) -> bool:
    return span is not None and not span[0] <= value <= span[1]


def warnings(train: Train, mesh: Mesh, service: Service, figures: Figures) -> Iterator[Finding]:
    """Temperature limits that are passed, and formulas that are used outside their range."""
    if not service.has_materials:
        return
    for member, index in enumerate(mesh.indices):
        material, temperature = service.materials[index], figures["flank_temperature"][member]
        if temperature is not None:
            yield from _too_hot(train.gears[index].role, material, temperature)
        if not material.is_metal:
            yield from (Finding("outside-range", text) for text in _stretched(train, mesh, member, service, figures))
    if mesh.ratio + mesh.overlap < 1 or mesh.ratio > 3:
        yield Finding(
            "outside-range",
            f"A contact ratio of {mesh.ratio:.2f} is outside the range of the rating, 1 to 3: treat it as rough.",
        )
