"""Every figure of the rating at one load. None means that the data for it are missing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gearforge.analysis.rating.drive import Drive
from gearforge.analysis.rating.heat import temperatures
from gearforge.analysis.rating.mesh import RatedGear, RatedMesh
from gearforge.analysis.rating.service import Service
from gearforge.analysis.rating.strength import fatigue_strength, flank_terms, modulus, static_strength
from gearforge.design.materials import Rows
from gearforge.formulas import strength as formulas


class Safety(NamedTuple):
    """What a safety is called as a limit, and the least that passes."""

    name: str
    least: float


ROOT, FLANK, WEAR = Safety("root strength", 2.0), Safety("flank pressure", 1.4), Safety("wear", 1.0)
PEAK, KEY, DEFLECTION = Safety("peak load", 1.5), Safety("key pressure", 1.0), Safety("deflection", 1.0)

SAFETIES = {
    "root_safety": ROOT,
    "flank_safety": FLANK,
    "wear_safety": WEAR,
    "peak_safety": PEAK,
    "key_safety": KEY,
    "deflection_safety": DEFLECTION,
}
"""By their keys in the report."""

TEMPERATURE = "temperature"
REVERSED_BENDING = 0.7  # of the root's fatigue strength, on a tooth that is bent both ways (ISO 6336-3)
_WEAR, _DEFLECTION = 0.1, 0.07  # allowed, in modules


class Loads(NamedTuple):
    """What one gear has to bear in one mesh."""

    sliding_speed: float | None
    cycles: float | None
    root_temperature: float | None
    flank_temperature: float | None
    temperature_limit: float | None
    root_stress: float | None
    wear: float | None
    key_pressure: float | None


class Safeties(NamedTuple):
    """One gear's safety factors: the allowable value over the acting one."""

    root_safety: float | None = None
    flank_safety: float | None = None
    wear_safety: float | None = None
    peak_safety: float | None = None
    key_safety: float | None = None


@dataclass(frozen=True)
class Assessment:
    """One mesh at one load. The lists follow its gears."""

    mesh: RatedMesh
    power_loss: float | None
    loads: Sequence[Loads]
    safeties: Sequence[Safeties]
    flank_pressure: float | None
    deflection: float | None

    @property
    def deflection_safety(self) -> float | None:
        return _over(_DEFLECTION * self.mesh.module, self.deflection)

    @property
    def is_estimate(self) -> bool:
        friction = self.mesh.friction
        return any(gear.material.estimate for gear in self.mesh.gears) or bool(friction and friction.is_assumed)


@dataclass(frozen=True)
class Check:
    """One figure against its bound: a temperature must stay under it, a safety reach it."""

    name: str
    stage: int
    gear: RatedGear | None  # None for the teeth of both
    value: float | None
    bound: float | None

    @property
    def identity(self) -> tuple[str, int, int | None]:
        """The same for the same check at another load, or in a changed design."""
        return self.name, self.stage, self.gear.toothing.index if self.gear else None

    @property
    def holds(self) -> bool | None:
        if self.value is None or self.bound is None:
            return None
        return self.value <= self.bound if self.name == TEMPERATURE else self.value >= self.bound


def _over(allowed: float | None, acting: float | None) -> float | None:
    return allowed / acting if allowed is not None and acting else None


def _loads(drive: Drive, mesh: RatedMesh, member: int, service: Service) -> Loads:
    own, mate, speed = mesh.gears[member], mesh.gears[1 - member], service.speed
    heat, stress, wear, pressure = temperatures(drive, mesh, own, service), None, None, None
    if own.form:
        force, form = service.application_factor * drive.tangential(mesh, service.torque), own.form.product
        stress = float(
            formulas.root_stress(force, form, mesh.root_width(own.gear), mesh.module, mesh.ratios, mesh.helix_angle)
        )
    coefficient = own.material.wear_on_metal if mate.material.is_metal else own.material.wear_on_plastic
    if heat and coefficient and mesh.lubrication == "dry":
        work = drive.power(mesh, service) * 3600 * service.life * own.mates
        wear = float(formulas.wear_depth(work, mesh.loss_factor, coefficient, mesh.flank_areas[member]))
    if key := own.key:
        torque = service.peak * key.torque_share * drive.passed_on(mesh.stage)
        pressure = float(formulas.key_pressure(torque, key.diameter, key.length, key.height))
    return Loads(
        mesh.pitch_speed(speed) * mesh.tip_sliding[member] if speed else None,
        mesh.cycles(own, speed, service.life) if speed and drive.has_materials else None,
        heat.root if heat else None,
        heat.flank if heat else None,
        own.material.temperature_limit,
        stress,
        wear,
        pressure,
    )


def _safeties(mesh: RatedMesh, own: RatedGear, loads: Loads, pressure: float | None, service: Service) -> Safeties:
    material = own.material
    if material.is_metal:
        return Safeties()

    def fatigue(terms: Rows | float | None, temperature: float | None, factor: float = 1.0) -> float | None:
        if not terms or temperature is None or loads.cycles is None:
            return None
        return factor * fatigue_strength(material, terms, temperature, loads.cycles)

    # VDI 2736 gives both root strengths as half the stress at failure
    root = fatigue(material.root_fatigue, loads.root_temperature, 2 * REVERSED_BENDING if own.is_reversed else 2)
    static = static_strength(material, own.gear)
    peak = loads.root_stress and loads.root_stress * service.peak / (service.application_factor * service.torque)
    return Safeties(
        _over(root, loads.root_stress),
        _over(fatigue(flank_terms(material, mesh.lubrication), loads.flank_temperature), pressure),
        _over(_WEAR * mesh.module, loads.wear),
        _over(static and 2 * static, peak),
        _over(material.key_pressure, loads.key_pressure),
    )


def assess(drive: Drive, mesh: RatedMesh, service: Service) -> Assessment:
    """The figures of one mesh."""
    loads, force = [_loads(drive, mesh, member, service) for member in (0, 1)], drive.tangential(mesh, service.torque)
    both, materials = list(zip(mesh.gears, loads, strict=True)), [gear.material for gear in mesh.gears]
    moduli = [found for gear, own in both if (found := modulus(gear.material, own.root_temperature or service.ambient))]
    pressure = deflection = None
    if len(moduli) == 2 and mesh.zone:
        elasticity = formulas.elasticity_factor(moduli, [material.poisson_ratio for material in materials])
        peak = service.application_factor * force
        pressure = float(
            formulas.flank_pressure(peak, elasticity, mesh.zone, mesh.width, mesh.ratios, mesh.helix_angle)
        )
    if len(moduli) == 2 and not all(material.is_metal for material in materials):
        deflection = float(formulas.tip_deflection(force, mesh.width, mesh.helix_angle, moduli))
    safeties = [_safeties(mesh, gear, own, pressure, service) for gear, own in both]
    return Assessment(mesh, drive.power_loss(mesh, service), loads, safeties, pressure, deflection)


def _checks(found: Assessment) -> Iterator[Check]:
    mesh = found.mesh
    plastic = [
        item for item in zip(mesh.gears, found.loads, found.safeties, strict=True) if not item[0].material.is_metal
    ]
    for gear, loads, _ in plastic:
        yield Check(TEMPERATURE, mesh.stage, gear, loads.flank_temperature, loads.temperature_limit)
    for number, safety in enumerate((ROOT, FLANK, WEAR, PEAK, KEY)):
        for gear, _, safeties in plastic:
            if (safety is not WEAR or mesh.lubrication == "dry") and (safety is not KEY or gear.key):
                yield Check(safety.name, mesh.stage, gear, safeties[number], safety.least)
    if plastic:
        yield Check(DEFLECTION.name, mesh.stage, None, found.deflection_safety, DEFLECTION.least)


def checks(drive: Drive, service: Service) -> list[Check]:
    """Every check that applies to the plastic gears, whether or not there are data for it."""
    return (
        [check for mesh in drive.meshes for check in _checks(assess(drive, mesh, service))]
        if drive.has_materials
        else []
    )
