"""Every figure of the rating at one load. None means that the data for it are missing."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from gearforge.rating import strength
from gearforge.rating.heat import friction, mesh_power, power_loss, temperatures
from gearforge.rating.service import Service
from gearforge.rating.train import Mesh, Train

Figures = dict[str, Any]

SAFETIES = {
    "root_safety": ("root strength", 2.0),
    "flank_safety": ("flank pressure", 1.4),
    "wear_safety": ("wear", 1.0),
    "peak_safety": ("peak load", 1.5),
    "key_safety": ("key pressure", 1.0),
    "deflection_safety": ("deflection", 1.0),
}
"""What each safety is called as a limit, and the least that passes."""
TEMPERATURE = "temperature"

REVERSED_BENDING = 0.7  # of the root's fatigue strength, on a tooth that is bent both ways
_WEAR, _DEFLECTION = 0.1, 0.07  # allowed, in modules


@dataclass(frozen=True)
class Check:
    """One figure against its bound: a temperature must stay under it, a safety reach it."""

    name: str
    gear: int | None  # its index, or None for the pair
    value: float | None
    bound: float | None

    @property
    def holds(self) -> bool | None:
        if self.value is None or self.bound is None:
            return None
        return self.value <= self.bound if self.name == TEMPERATURE else self.value >= self.bound


def _over(allowed: float | None, acting: float | None) -> float | None:
    return allowed / acting if allowed is not None and acting else None


def _loads(train: Train, mesh: Mesh, member: int, service: Service) -> Figures:
    """What one gear has to bear."""
    index = mesh.indices[member]
    gear, material, form, seat = train.gears[index], service.materials[index], train.forms[index], train.keys[index]
    heat, force = (
        temperatures(train, mesh, index, service),
        service.application_factor * train.tangential(service.torque),
    )
    on_metal = service.materials[mesh.indices[1 - member]].is_metal
    coefficient = material.wear_on_metal if on_metal else material.wear_on_plastic
    work = mesh_power(train, service) * 3600 * service.life * train.mates_of(index)
    wears = heat and coefficient and service.lubrication == "dry"
    return {
        "sliding_speed": service.speed and train.pitch_speed(service.speed) * mesh.tip_sliding[member],
        "cycles": train.cycles(index, service.speed, service.life) if service.speed and service.has_materials else None,
        "root_temperature": heat and heat.root,
        "flank_temperature": heat and heat.flank,
        "temperature_limit": material.temperature_limit,
        "root_stress": form and strength.root_stress(mesh, gear, form, force),
        "wear": strength.wear(mesh, member, work, coefficient) if wears and coefficient else None,
        "key_pressure": seat and strength.key_pressure(seat, service.peak * gear.teeth / train.gears[0].teeth),
    }


def _safeties(train: Train, mesh: Mesh, index: int, service: Service, own: Figures, pressure: float | None) -> Figures:
    material = service.materials[index]
    if material.is_metal:
        return {key: None for key in SAFETIES if key != "deflection_safety"}

    def fatigue(terms: Any, temperature: float | None, factor: float = 1.0) -> float | None:
        if not terms or temperature is None:
            return None
        return factor * strength.fatigue_strength(material, terms, temperature, own["cycles"])

    root = fatigue(material.root_fatigue, own["root_temperature"], 2 * REVERSED_BENDING ** train.is_planet(index))
    flank = fatigue(strength.flank_terms(material, service.lubrication), own["flank_temperature"])
    static = strength.static_strength(material, train.gears[index])
    peak = own["root_stress"] and own["root_stress"] * service.peak / (service.application_factor * service.torque)
    return {
        "root_safety": _over(root, own["root_stress"]),
        "flank_safety": _over(flank, pressure),
        "wear_safety": _over(_WEAR * mesh.module, own["wear"]),
        "peak_safety": _over(static and 2 * static, peak),
        "key_safety": _over(material.key_pressure, own["key_pressure"]),
    }


def assess(train: Train, mesh: Mesh, service: Service) -> Figures:
    """A mesh's `rating` in the report. Lists hold a value for each of its gears."""
    both = [_loads(train, mesh, member, service) for member in (0, 1)]
    materials, force = [service.materials[index] for index in mesh.indices], train.tangential(service.torque)
    moduli = [
        found
        for material, own in zip(materials, both, strict=True)
        if (found := strength.modulus(material, own["root_temperature"] or service.ambient))
    ]
    pressure = deflection = None
    if len(moduli) == 2:
        poisson = [material.poisson_ratio for material in materials]
        pressure = strength.flank_pressure(mesh, service.application_factor * force, moduli, poisson)
        if not all(material.is_metal for material in materials):
            deflection = strength.deflection(mesh, force, moduli)
    for index, own in zip(mesh.indices, both, strict=True):
        own |= _safeties(train, mesh, index, service, own, pressure)
    rubbing = friction(mesh, service)
    return {
        "estimate": any(material.estimate for material in materials) or bool(rubbing and rubbing.is_assumed),
        "friction": rubbing and rubbing.coefficient,
        "loss_factor": mesh.loss_factor,
        "efficiency": rubbing and max(100 * (1 - rubbing.coefficient * mesh.loss_factor), 0.0),
        "power_loss": power_loss(train, mesh, service),
        **{key: [own[key] for own in both] for key in both[0]},
        "flank_pressure": pressure,
        "deflection": deflection,
        "deflection_safety": _over(_DEFLECTION * mesh.module, deflection),
    }


def _checks(train: Train, mesh: Mesh, service: Service) -> Iterator[Check]:
    figures = assess(train, mesh, service)
    plastic = [(member, index) for member, index in enumerate(mesh.indices) if not service.materials[index].is_metal]
    for member, index in plastic:
        yield Check(TEMPERATURE, index, figures["flank_temperature"][member], figures["temperature_limit"][member])
    for key, (name, least) in SAFETIES.items():
        for member, index in plastic[:1] if key == "deflection_safety" else plastic:
            if key == "deflection_safety":
                yield Check(name, None, figures[key], least)
            elif {"wear_safety": service.lubrication == "dry", "key_safety": train.keys[index]}.get(key, True):
                yield Check(name, index, figures[key][member], least)


def checks(train: Train, service: Service) -> list[Check]:
    """Every check that applies to the plastic gears, whether or not there are data for it."""
    return [check for mesh in train.meshes for check in _checks(train, mesh, service)]
