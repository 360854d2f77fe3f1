"""Friction, and the temperatures that it causes, after VDI 2736."""

from typing import NamedTuple

from gearforge.rating.service import Service
from gearforge.rating.train import Mesh, Train

_LUBRICATED = {"grease": 0.09, "oil-mist": 0.07, "oil": 0.04}
_POM_ON_PA, _PLASTIC_ON_METAL = 0.18, 0.20
STAND_IN_FRICTION = 0.40
"""The highest of VDI 2736's dry pairings. It stands in where none is known, and makes the rating an estimate."""

_HOUSING = {"open": 0.0, "half-open": 0.030, "closed": 0.060}  # R_λ in K·m²/W; half open is 0.015 to 0.045


class Temperatures(NamedTuple):
    """Of one gear's teeth, or the k_ϑ that give them."""

    root: float
    flank: float


_ON_PLASTIC, _ON_METAL, _IN_OIL = Temperatures(2100, 9000), Temperatures(900, 6300), Temperatures(0, 0)


class Friction(NamedTuple):
    coefficient: float
    is_assumed: bool = False


def friction(mesh: Mesh, service: Service) -> Friction | None:
    """μ of a mesh. Two different plastics take the higher of their own; metal on metal has none when dry."""
    if not (service.speed and service.has_materials):
        return None
    if known := service.friction or _LUBRICATED.get(service.lubrication):
        return Friction(known)
    materials = [service.materials[index] for index in mesh.indices]
    families = {material.family for material in materials}
    if "metal" in families:
        return Friction(_PLASTIC_ON_METAL) if len(families) > 1 else None
    if families == {"pa", "pom"}:
        return Friction(_POM_ON_PA)
    own = [Friction(material.friction or STAND_IN_FRICTION, material.friction is None) for material in materials]
    return Friction(max(own).coefficient, any(item.is_assumed for item in own))


def mesh_power(train: Train, service: Service) -> float:
    """P = F_t·v in W, through each mesh."""
    return train.tangential(service.torque) * train.pitch_speed(service.speed or 0.0)


def power_loss(train: Train, mesh: Mesh, service: Service) -> float | None:
    """P·μ·H_V in W."""
    found = friction(mesh, service)
    return None if found is None else mesh_power(train, service) * found.coefficient * mesh.loss_factor


def temperatures(train: Train, mesh: Mesh, index: int, service: Service) -> Temperatures | None:
    """ϑ = ϑ₀ + P·μ·H_V·(k_ϑ/(b·z·(v·m_n)^0.75) + R_λ/A_G)·ED^0.64 of a plastic gear in one of its meshes.

    A sun and a ring take every planet's heat, and the housing that of all meshes. A planet's other mesh warms its
    root, and its flank by as much.
    """
    if service.materials[index].is_metal or not (service.speed and service.has_materials):
        return None
    root = flank = 0.0
    for other in train.meshes:
        loss = power_loss(train, other, service) or 0.0
        air = loss * train.planets * _HOUSING[service.housing] / (service.housing_area or 1.0)
        root, flank = root + air, flank + air
        if index in other.indices:
            on_metal = any(service.materials[number].is_metal for number in other.indices)
            k = _IN_OIL if service.lubrication == "oil" else _ON_METAL if on_metal else _ON_PLASTIC
            cooling = other.width * train.gears[index].teeth * (train.pitch_speed(service.speed) * other.module) ** 0.75
            heat = loss * train.mates_of(index) / cooling
            root, flank = root + k.root * heat, flank + (k.flank if other is mesh else k.root) * heat
    running = service.duty**0.64
    return Temperatures(service.ambient + root * running, service.ambient + flank * running)
