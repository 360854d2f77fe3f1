"""The temperatures that friction causes: after VDI 2736, or from the heat balance."""

from typing import NamedTuple

from gearforge.analysis.rating.balance import warming
from gearforge.analysis.rating.drive import Drive
from gearforge.analysis.rating.mesh import RatedGear, RatedMesh
from gearforge.analysis.rating.service import Service
from gearforge.formulas.heat import duty_factor, housing_warming, tooth_warming

VDI_HOUSING = {"open": 0.0, "half-open": 0.030, "closed": 0.060}  # R_λ in K·m²/W; half open is 0.015 to 0.045


class Temperatures(NamedTuple):
    """The root and the flank temperature of one gear's teeth, in °C."""

    root: float
    flank: float


_ON_PLASTIC, _ON_METAL, _IN_OIL = (2100, 9000), (900, 6300), (0, 0)


def vdi_coefficients(lubrication: str, on_metal: bool) -> tuple[float, float]:
    """k_ϑ of the root and of the flank."""
    return _IN_OIL if lubrication == "oil" else _ON_METAL if on_metal else _ON_PLASTIC


def _after_vdi(drive: Drive, mesh: RatedMesh, own: RatedGear, service: Service) -> Temperatures | None:
    """The temperatures of a plastic gear in one of its meshes.

    A sun and a ring take every planet's heat, and the housing that of all meshes. The other mesh of a planet or an
    idler warms its root, and its flank by as much.
    """
    if own.material.is_metal or not service.speed:
        return None
    root = flank = 0.0
    for other in drive.meshes:
        loss = drive.power_loss(other, service) or 0.0
        air = float(housing_warming(loss * other.copies, VDI_HOUSING[service.housing], service.housing_area or 1.0))
        root, flank = root + air, flank + air
        if own in other.gears:
            on_metal = any(gear.material.is_metal for gear in other.gears)
            k_root, k_flank = vdi_coefficients(other.lubrication, on_metal)
            speed = other.pitch_speed(service.speed)
            heat = float(tooth_warming(loss * own.mates, 1.0, other.width, own.gear.working_teeth, speed, other.module))
            root, flank = root + k_root * heat, flank + (k_flank if other is mesh else k_root) * heat
    running = float(duty_factor(service.duty))
    return Temperatures(service.ambient + root * running, service.ambient + flank * running)


def temperatures(drive: Drive, service: Service) -> list[list[Temperatures | None]]:
    """For each mesh, those of its two gears. VDI's formula has none for a metal gear."""
    if not (service.speed and drive.has_materials):
        return [[None, None] for _ in drive.meshes]
    if service.heat_model == "vdi" or not service.duty:  # without duty nothing warms up, by either model
        return [[_after_vdi(drive, mesh, own, service) for own in mesh.gears] for mesh in drive.meshes]
    found = warming(drive, service)
    bulk = dict(zip(drive.gears, (service.ambient + found.bulk).tolist(), strict=True))
    return [
        [Temperatures(bulk[own], bulk[own] + flash) if mesh.friction else None for own in mesh.gears]
        for mesh, flash in zip(drive.meshes, found.flash, strict=True)
    ]
