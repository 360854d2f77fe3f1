"""Temperatures from a balance of loss and cooling: one for the bulk of each gear, and Blok's flash on its flanks.

The gears and the air round them are the nodes of a network. All is in SI units, and temperatures are over the ambient.
"""

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

import numpy as np

from gearforge.analysis.rating.cooling import STILL, cooling
from gearforge.analysis.rating.drive import Drive
from gearforge.analysis.rating.mesh import RatedMesh
from gearforge.analysis.rating.properties import Properties
from gearforge.analysis.rating.service import Service
from gearforge.analysis.rating.sliding import Rubbing
from gearforge.core.arrays import Array, Values
from gearforge.formulas import cooling as formulas
from gearforge.formulas.strength import elasticity_factor

_CLOSED = 1 / STILL + 0.003 / 0.2  # K·m²/W: still air outside a printed wall of 3 mm
WALL_RESISTANCE = {"half-open": _CLOSED / 2, "closed": _CLOSED}
PERIOD = 600.0  # s, of which the duty is a share
_STIFFEST = 5000.0  # MPa, for a plastic without a modulus: the flash is highest on a stiff one


class Warming(NamedTuple):
    """In K."""

    bulk: Array  # of each of the drive's gears
    flash: list[float]  # of each of its meshes


def contact_heat(
    points: Rubbing, own: Sequence[Properties], ambient: float, friction: float, force: Values, speed: Values
) -> tuple[Array, Array]:
    """The highest flash in a mesh, and the conductance from one gear to the other where they touch.

    The points may be those of many meshes, along a last axis.
    """
    moduli = [1e6 * (item.modulus(ambient) or _STIFFEST) for item in own]
    elasticity = elasticity_factor(moduli, [item.material.poisson_ratio for item in own])
    load = 1000 * points.line_load * force
    band = formulas.contact_band(load, 1000 * points.curvature, elasticity)
    uptakes = [item.effusivity * np.sqrt(speed * rolling) for item, rolling in zip(own, points.rolling, strict=True)]
    flash = formulas.flash_temperature(friction * load * speed * points.sliding, uptakes[0] + uptakes[1], band)
    resistance = formulas.band_resistance(uptakes[0], band) + formulas.band_resistance(uptakes[1], band)
    return flash.max(axis=0), (points.length / 1000 / resistance).sum(axis=0)


def _contact(drive: Drive, mesh: RatedMesh, service: Service) -> tuple[float, float]:
    """The same for one copy of a mesh."""
    force, speed = drive.tooth_force(mesh, service.torque), mesh.pitch_speed(service.speed or 0.0)
    own = [gear.properties for gear in mesh.gears]
    flash, conductance = contact_heat(mesh.rubbing, own, service.ambient, mesh.coefficient, force, speed)
    return float(flash), float(conductance)


def _link(network: Array, one: int, other: int, conductance: float) -> None:
    network[one, one] += conductance
    network[other, other] += conductance
    network[one, other] -= conductance
    network[other, one] -= conductance


def _network(drive: Drive, service: Service, rpm: float) -> tuple[Array, Array]:
    """The conductances and the capacities, without the contacts. A gear's node stands for all its copies, and a last
    one for the air in a housing.
    """
    air, area = len(drive.gears), service.housing_area
    network, capacities = np.zeros((air + 1, air + 1)), np.ones(air + 1)
    for node, gear in enumerate(drive.gears):
        mesh = next(mesh for mesh in drive.meshes if gear in mesh.gears)
        swept = mesh.pitch_speed(rpm) * (mesh.pair.width if mesh.pair.second.crossing else gear.gear.width) / 1000
        found, copies = (
            cooling(gear, mesh.speed_of(gear, rpm), swept, mesh.lubrication == "oil"),
            mesh.copies / gear.mates,
        )
        network[node, node] += copies * found.to_outside
        capacities[node] = copies * found.capacity
        if area:
            _link(network, node, air, copies * float(found.to_air))
        else:
            network[node, node] += copies * found.to_air
    network[air, air] += area / WALL_RESISTANCE[service.housing] if area else 1.0
    capacities[air] = 1e-3 * capacities[:air].min()  # the air stores next to nothing, and the walls are left out
    return network, capacities


def _decay(network: Array, capacities: Array, seconds: float) -> Array:
    """exp(−C⁻¹·G·t): what is left of any warming after a time without heat."""
    root = np.sqrt(capacities)
    rates, modes = np.linalg.eigh(network / np.outer(root, root))
    return np.asarray((modes * np.exp(-np.maximum(rates, 0.0) * seconds)) @ modes.T * root / root[:, None])


def warming(drive: Drive, service: Service) -> Warming:
    """At the end of the last run within the life. Between two runs the gears cool at rest."""
    network, capacities = _network(drive, service, service.speed or 0.0)
    heat, flashes = np.zeros(len(capacities)), []
    for mesh in drive.meshes:
        flash, conductance = _contact(drive, mesh, service)
        first, second = map(drive.gears.index, mesh.gears)
        _link(network, first, second, mesh.copies * conductance)
        shares = np.array([gear.properties.effusivity for gear in mesh.gears]) * np.sqrt(mesh.heat_speeds)
        heat[[first, second]] += mesh.copies * (drive.power_loss(mesh, service) or 0.0) * shares / shares.sum()
        flashes.append(flash)
    settled, life, same = np.linalg.solve(network, heat), 3600 * service.life, np.eye(len(heat))
    run = life if service.duty == 1 else min(PERIOD * service.duty, life)
    running = _decay(network, capacities, run)
    found = settled - running @ settled
    if run < life:
        period = running @ _decay(_network(drive, service, 0.0)[0], capacities, PERIOD - run)
        found = np.linalg.solve(same - period, found - np.linalg.matrix_power(period, ceil(life / run)) @ found)
    return Warming(np.maximum(found[:-1], 0.0), flashes)
