"""Stresses and strengths after VDI 2736, in MPa."""

from collections.abc import Sequence
from math import cos, pi, radians, sqrt
from typing import Any

import numpy as np

from gearforge.design.materials import Material
from gearforge.geometry.gear import Gear
from gearforge.rating.form import RootForm
from gearforge.rating.train import KeySeat, Mesh


def root_stress(mesh: Mesh, gear: Gear, form: RootForm, force: float) -> float:
    """σ_F = Y_Fa·Y_Sa·Y_ε·Y_β·F/(b·m_n); Y_ε = 0.25 + 0.75/ε_α; Y_β = 1 − min(ε_β, 1)·min(β, 30°)/120°."""
    sharing = 0.25 + 0.75 / max(mesh.ratio, 1.0)
    helix = 1 - mesh.overlap * min(mesh.helix_angle, radians(30)) / radians(120)
    return form.form_factor * form.stress_correction * sharing * helix * force / (mesh.root_width(gear) * mesh.module)


def flank_pressure(mesh: Mesh, force: float, moduli: Sequence[float], poisson: Sequence[float]) -> float | None:
    """σ_H = Z_E·Z_H·Z_ε·Z_β·√(F·(u + 1)/(b·d₁·u)), the Hertzian pressure at the pitch point.

    Z_E² = 1/(π·Σ(1 − ν²)/E); Z_ε² = (4 − ε_α)·(1 − ε_β)/3 + ε_β/ε_α; Z_β² = cos β. Z_ε gains nothing beyond ε_α = 3.
    """
    if mesh.zone is None:
        return None
    compliance = pi * sum((1 - ratio**2) / modulus for modulus, ratio in zip(moduli, poisson, strict=True))
    sharing = (4 - min(max(mesh.ratio, 1.0), 3.0)) * (1 - mesh.overlap) / 3 + mesh.overlap / mesh.ratio
    return sqrt(sharing * cos(mesh.helix_angle) * mesh.zone * force / (mesh.width * compliance))


def deflection(mesh: Mesh, force: float, moduli: Sequence[float]) -> float:
    """λ = 7.5·F/(b·cos β)·(1/E₁ + 1/E₂) at the tip, in mm."""
    return 7.5 * force / (mesh.width * cos(mesh.helix_angle)) * sum(1 / modulus for modulus in moduli)


def wear(mesh: Mesh, member: int, work: float, coefficient: float) -> float:
    """W_m = 2π·T·N_L·H_V·k_W/(b·z·l_Fl) in mm; `work` is 2π·T·N_L, all that passes through the gear, in N·m."""
    area = mesh.width * mesh.pair.gears[member].teeth * mesh.flank_lengths[member]
    return work * mesh.loss_factor * coefficient / area


def key_pressure(seat: KeySeat, torque: float) -> float:
    """p = 2000·T/(d·l·t) on the hub.

    >>> round(key_pressure(KeySeat(15, 7, 2.1), 2), 2)
    18.14
    """
    return 2000 * torque / (seat.diameter * seat.length * seat.height)


def modulus(material: Material, temperature: float) -> float | None:
    """E at a temperature. A curve is held level beyond its ends."""
    if material.modulus_curve:
        temperatures, moduli = np.transpose(material.modulus_curve)
        return float(np.interp(temperature, temperatures, moduli))
    return material.modulus


def flank_terms(material: Material, lubrication: str) -> Any:
    """The material's σ_HlimN with this lubrication, or None."""
    return getattr(material, f"flank_fatigue_{lubrication.removesuffix('-mist')}")


def fatigue_strength(material: Material, terms: Any, temperature: float, cycles: float) -> float:
    """Σ c·ϑ^p·N^q. Cooler or shorter service than the data cover earns nothing; hotter or longer may end in 0."""
    if material.melting_point and temperature >= material.melting_point:
        return 0.0
    temperature = max(temperature, (material.fatigue_temperatures or [0.0])[0])
    cycles = max(cycles, (material.fatigue_cycles or [1.0])[0])
    return max(float(sum(factor * temperature**p * cycles**q for factor, p, q in terms)), 0.0)


def static_strength(material: Material, gear: Gear) -> float | None:
    """At yield. A print's layers run along the root stress of a cylindrical gear, but cut across a bevel gear's."""
    return (material.strength_across if gear.cone else None) or material.strength
