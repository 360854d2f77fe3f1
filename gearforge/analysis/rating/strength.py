"""What a material bears at a temperature, in MPa."""

from collections.abc import Sequence

import numpy as np

from gearforge.design.materials import Material, Rows
from gearforge.formulas import strength as formulas
from gearforge.teeth.gear import Gear


def modulus(material: Material, temperature: float) -> float | None:
    """E at a temperature. A curve is held level beyond its ends."""
    if material.modulus_curve:
        temperatures, moduli = np.transpose(material.modulus_curve)
        return float(np.interp(temperature, temperatures, moduli))
    return material.modulus


def flank_terms(material: Material, lubrication: str) -> Rows | float | None:
    """The material's σ_HlimN with this lubrication, if it has one."""
    known = {"dry": material.flank_fatigue_dry, "grease": material.flank_fatigue_grease}
    return known.get(lubrication, material.flank_fatigue_oil)


def fatigue_strength(material: Material, terms: Rows | float, temperature: float, cycles: float) -> float:
    """Cooler or shorter service than the data cover earns nothing; hotter or longer may end in 0."""
    if material.melting_point and temperature >= material.melting_point:
        return 0.0
    temperature = max(temperature, (material.fatigue_temperatures or [0.0])[0])
    cycles = max(cycles, (material.fatigue_cycles or [1.0])[0])
    return float(formulas.fatigue_strength(terms, temperature, cycles) if isinstance(terms, Sequence) else terms)


def static_strength(material: Material, gear: Gear) -> float | None:
    """At yield. A print's layers run along the root stress of a cylindrical gear, but cut across a bevel gear's."""
    return (material.strength_across if gear.pitch_angle else None) or material.strength
