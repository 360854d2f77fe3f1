"""The coefficient of friction of a mesh, after VDI 2736."""

from collections.abc import Sequence
from typing import NamedTuple

from gearforge.design.load import Load
from gearforge.design.materials import Material

_LUBRICATED = {"grease": 0.09, "oil-mist": 0.07, "oil": 0.04}
_POM_ON_PA, _PLASTIC_ON_METAL = 0.18, 0.20
STAND_IN_FRICTION = 0.40
"""The highest of VDI 2736's dry pairings. It stands in where none is known, and makes the rating an estimate."""


class Friction(NamedTuple):
    coefficient: float
    is_assumed: bool = False


def friction_of(design: Load, materials: Sequence[Material]) -> Friction | None:
    """Two different plastics take the higher of their own; metal on metal has none when dry."""
    if not (design.speed and design.material):
        return None
    if known := design.friction or _LUBRICATED.get(design.lubrication or "dry"):
        return Friction(known)
    families = {material.family for material in materials}
    if "metal" in families:
        return Friction(_PLASTIC_ON_METAL) if len(families) > 1 else None
    if families == {"pa", "pom"}:
        return Friction(_POM_ON_PA)
    own = [Friction(material.friction or STAND_IN_FRICTION, material.friction is None) for material in materials]
    return Friction(max(own).coefficient, any(item.is_assumed for item in own))
