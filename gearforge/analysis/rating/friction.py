"""The coefficient of friction of a mesh: the materials' own, or VDI 2736's for the pairing."""

from collections.abc import Sequence
from typing import NamedTuple

from gearforge.design.load import Load
from gearforge.design.materials import Material

_LUBRICATED = {"grease": 0.09, "oil-mist": 0.07, "oil": 0.04}
_POM_ON_PA, _MOULDED_ON_METAL = 0.18, 0.20
LEAST_DRY = 0.1  # a judgement: half of VDI 2736's figure for a plastic on steel
STAND_IN_FRICTION = 0.66
"""The highest that a preset has. It stands in where none is known, and makes the rating an estimate."""


class Friction(NamedTuple):
    coefficient: float
    is_assumed: bool = False
    is_typed: bool = False

    @property
    def least(self) -> float:
        """The lowest that is plausible, by which self-locking is judged: flanks run in, and dry ones catch some oil."""
        return self.coefficient if self.is_typed else min(self.coefficient / 2, LEAST_DRY)


def _own(known: float | None) -> Friction:
    return Friction(known or STAND_IN_FRICTION, known is None)


def friction_of(design: Load, materials: Sequence[Material]) -> Friction | None:
    """Two different plastics take the higher of their own; metal on metal has none when dry."""
    if not (design.speed and design.material):
        return None
    if known := design.friction or _LUBRICATED.get(design.lubrication or "dry"):
        return Friction(known, is_typed=bool(design.friction))
    plastics = [material for material in materials if not material.is_metal]
    if not plastics:
        return None
    if len(plastics) == 1:
        return _own(plastics[0].friction_on_metal or (None if plastics[0].is_printed else _MOULDED_ON_METAL))
    if {material.family for material in plastics} == {"pa", "pom"} and not any(it.is_printed for it in plastics):
        return Friction(_POM_ON_PA)
    own = [_own(material.friction) for material in plastics]
    return Friction(max(own).coefficient, any(item.is_assumed for item in own))
