"""Every figure of the rating at one load. None means that it cannot be given."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gearforge.analysis.rating.drive import Drive
from gearforge.analysis.rating.heat import Temperatures, temperatures
from gearforge.analysis.rating.mesh import RatedGear, RatedMesh
from gearforge.analysis.rating.properties import ROOM, Figure
from gearforge.analysis.rating.service import Service
from gearforge.formulas import strength as formulas

REVERSED_BENDING = 0.7  # of the root's fatigue strength, on a tooth that is bent both ways (ISO 6336-3)
ALLOWED_WEAR, ALLOWED_DEFLECTION = 0.1, 0.07  # in modules


class Loads(NamedTuple):
    """What one gear has to bear in one mesh."""

    sliding_speed: float | None
    cycles: float | None
    root_temperature: float | None
    flank_temperature: float | None
    root_stress: float | None
    wear: float | None
    key_pressure: float | None


class Safeties(NamedTuple):
    """One gear's safety factors: the allowable value over the acting one."""

    root_safety: Figure | None = None
    flank_safety: Figure | None = None
    wear_safety: Figure | None = None
    peak_safety: Figure | None = None
    key_safety: Figure | None = None


@dataclass(frozen=True)
class Assessment:
    """One mesh at one load. The lists follow its gears."""

    mesh: RatedMesh
    service: Service
    power_loss: float | None
    loads: Sequence[Loads]
    safeties: Sequence[Safeties]
    flank_pressure: float | None
    deflection: Figure | None

    @property
    def deflection_safety(self) -> Figure | None:
        if not self.deflection:
            return None
        return self.deflection._replace(value=ALLOWED_DEFLECTION * self.mesh.module / self.deflection.value)

    @property
    def is_estimate(self) -> bool:
        friction, materials = self.mesh.friction, [gear.material for gear in self.mesh.gears]
        is_rough = bool(self.mesh.pair.second.crossing or (friction and friction.is_assumed))
        return is_rough or any(it.estimate or it.is_printed for it in materials)

    @property
    def melts(self) -> bool:
        """Whether a flank would be hotter than its material can be."""
        flanks = zip(self.mesh.gears, (own.flank_temperature for own in self.loads), strict=True)
        return any(flank and gear.material.reaches(flank) < flank for gear, flank in flanks)

    def lasting_on_flank(self, member: int) -> float | None:
        return _lasting_on_flank(self.loads[member], self.service)


def _lasting_on_flank(loads: Loads, service: Service) -> float | None:
    """The temperature that a flank keeps. VDI's lasts, and the heat balance's flash does not."""
    return loads.flank_temperature if service.heat_model == "vdi" else loads.root_temperature


def _over(allowed: Figure | None, acting: float | None) -> Figure | None:
    return allowed._replace(value=allowed.value / acting) if allowed and acting else None


def _loads(drive: Drive, mesh: RatedMesh, member: int, service: Service, heat: Temperatures | None) -> Loads:
    own, mate, speed = mesh.gears[member], mesh.gears[1 - member], service.speed
    stress = wear = pressure = None
    if own.form:
        force, form = service.application_factor * drive.tooth_force(mesh, service.torque), own.form.product
        stress = float(
            formulas.root_stress(force, form, mesh.root_width(own.gear), mesh.module, mesh.ratios, mesh.helix_angle)
        )
    if heat and mesh.lubrication == "dry" and not own.material.is_metal:
        work, coefficient = (
            drive.power(mesh, service) * 3600 * service.life * own.mates,
            own.properties.wear(mate.material),
        )
        wear = float(formulas.wear_depth(work, mesh.loss_factor, coefficient.value, mesh.flank_areas[member]))
    if key := own.key:
        torque = service.peak * key.torque_share * drive.passed_on(mesh.stage)
        pressure = float(formulas.key_pressure(torque, key.diameter, key.length, key.height))
    return Loads(
        mesh.pitch_speed(speed) * mesh.tip_sliding[member] if speed else None,
        mesh.cycles(own, speed, service.life) if speed and drive.has_materials else None,
        heat.root if heat else None,
        heat.flank if heat else None,
        stress,
        wear,
        pressure,
    )


def _bulk(loads: Loads) -> float:
    """The temperature of the teeth. Gears that stand still are taken at that of a room."""
    return ROOM if loads.root_temperature is None else loads.root_temperature


def _safeties(mesh: RatedMesh, member: int, loads: Loads, pressure: float | None, service: Service) -> Safeties:
    own, mate = mesh.gears[member], mesh.gears[1 - member]
    if own.material.is_metal:
        return Safeties()
    properties, root, flank = own.properties, None, None
    # VDI 2736 gives both root strengths as half the stress at failure.
    at_failure = own.strength_share.times(2)
    if loads.cycles and (lasting := _lasting_on_flank(loads, service)) is not None:
        root = properties.root_fatigue(_bulk(loads), loads.cycles)
        flank = properties.flank_fatigue(mesh.lubrication, lasting, loads.cycles)
    static, key = properties.strength(_bulk(loads)), own.key_pressure(_bulk(loads))
    peak = loads.root_stress and loads.root_stress * service.peak / (service.application_factor * service.torque)
    return Safeties(
        _over(root and root.times(at_failure).times(REVERSED_BENDING if own.is_reversed else 1), loads.root_stress),
        _over(flank, pressure),
        _over(properties.wear(mate.material)._replace(value=ALLOWED_WEAR * mesh.module), loads.wear),
        _over(static and static.times(at_failure), peak),
        _over(key, loads.key_pressure),
    )


def _pressure(mesh: RatedMesh, both: Sequence[tuple[RatedGear, Loads]], force: float) -> float | None:
    moduli = [found for gear, loads in both if (found := gear.properties.modulus(_bulk(loads)))]
    if len(moduli) < 2:
        return None
    zone = mesh.zone or float(
        mesh.rubbing.curvature[mesh.rubbing.length > 0].max()
    )  # a cycloid's, near its pitch point
    elasticity = formulas.elasticity_factor(moduli, [gear.material.poisson_ratio for gear in mesh.gears])
    return float(formulas.flank_pressure(force, elasticity, zone, mesh.width, mesh.ratios, mesh.helix_angle))


def _deflection(mesh: RatedMesh, both: Sequence[tuple[RatedGear, Loads]], force: float) -> Figure | None:
    moduli = [found.times(gear.solidity) for gear, own in both if (found := gear.properties.least_modulus(_bulk(own)))]
    if len(moduli) < 2 or all(gear.material.is_metal for gear in mesh.gears):
        return None
    depth = formulas.tip_deflection(force, mesh.width, mesh.helix_angle, [modulus.value for modulus in moduli])
    return Figure(float(depth), max(modulus.slack for modulus in moduli))


def _assessment(drive: Drive, mesh: RatedMesh, service: Service, heats: Sequence[Temperatures | None]) -> Assessment:
    loads = [_loads(drive, mesh, member, service, heat) for member, heat in enumerate(heats)]
    both, force = list(zip(mesh.gears, loads, strict=True)), drive.tooth_force(mesh, service.torque)
    pressure = _pressure(mesh, both, service.application_factor * force)
    safeties = [_safeties(mesh, member, own, pressure, service) for member, own in enumerate(loads)]
    loss = drive.power_loss(mesh, service)
    return Assessment(
        mesh, service, loss, loads, safeties, pressure if mesh.zone else None, _deflection(mesh, both, force)
    )


def assess(drive: Drive, service: Service) -> list[Assessment]:
    """The figures of each of the drive's meshes."""
    meshes = zip(drive.meshes, temperatures(drive, service), strict=True)
    return [_assessment(drive, mesh, service, heats) for mesh, heats in meshes]
