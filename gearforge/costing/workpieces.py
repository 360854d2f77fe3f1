"""The different gears of a set as a shop sees them, and the blanks that they are cut from."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import pi

import numpy as np

from gearforge.core.errors import DesignError
from gearforge.costing.inputs import Cut, for_each
from gearforge.design.materials import Material
from gearforge.gearset.extent import volume_of
from gearforge.gearset.gearset import Gearset
from gearforge.parts.part import Part

_SLACK = 1e-6  # mm by which a blank may be too small, for rounding


@dataclass(frozen=True)
class Stock:
    """A piece of bar, in mm. Its section is a diameter, or the two sides of a flat bar."""

    section: tuple[float, ...]
    length: float

    @property
    def volume(self) -> float:
        """In cm³."""
        area = pi / 4 * self.section[0] ** 2 if len(self.section) == 1 else self.section[0] * self.section[1]
        return area * self.length / 1000

    @property
    def across(self) -> float:
        """The diameter of the least round bar that holds it."""
        return float(np.linalg.norm(self.section))


@dataclass(frozen=True)
class Shape:
    """What a design says of a gear."""

    teeth: int
    features: frozenset[str]  # of those that an operation may need
    least_stock: Stock
    volume: float  # cm³, solid but for its bore


@dataclass(frozen=True)
class Workpiece:
    """One of the different gears of a set. Planets are copies of one, and a compound gear is one."""

    name: str
    copies: int = 1
    shape: Shape | None = None
    material: Material | None = None  # the design's

    def shape_for(self, key: str) -> Shape:
        """Its shape, which this key cannot do without."""
        if self.shape is None:
            raise DesignError(f'{key} needs the gears; name their file, as in design = "gears.toml", or leave it out.')
        return self.shape


def _shape(part: Part) -> Shape:
    bore, rows = part.body.bore, [toothing.gear for toothing in part.toothings]
    has = {"bore": bore, "keyway": bore and bore.key, "hub": part.blank.hub}
    features = frozenset(name for name, found in has.items() if found)
    teeth = sum(gear.sector_teeth or gear.teeth for gear in rows)
    if part.is_round:
        radius, height = part.reach
        return Shape(teeth, features, Stock((2 * radius,), height), volume_of(part) / 1000)
    depth, width = np.ptp(np.vstack([polygon for _, polygon in part.envelope]), axis=0).tolist()
    bar = Stock((depth, width), teeth * rows[0].pitch)
    gaps = (rows[0].addendum + rows[0].dedendum) / 2 / depth  # the teeth fill half of their depth
    return Shape(teeth, features, bar, bar.volume * (1 - gaps))


def _material(gearset: Gearset, part: Part) -> Material | None:
    """That of the first of its rows of teeth that has one."""
    return next(filter(None, (gearset.stages[row.stage].design.materials[row.index] for row in part.toothings)), None)


def workpieces_of(gearset: Gearset) -> list[Workpiece]:
    """In the order of the design's gears."""
    return [
        Workpiece(
            part.name, sum(member.part is part for member in gearset.members), _shape(part), _material(gearset, part)
        )
        for part in gearset.parts
    ]


def _section(cut: Cut, name: str, least: Stock) -> tuple[float, ...]:
    """With its allowance, and where it is round, the next bar in stock."""
    section = tuple(side + 2 * cut.allowance for side in least.section)
    if not cut.bars or len(section) > 1:
        return section
    if (bar := next((bar for bar in cut.bars if bar >= section[0] - _SLACK), None)) is None:
        raise DesignError(f"bars: the {name} needs {section[0]:.2f} mm with its allowance; add a bar that is so thick.")
    return (bar,)


def blanks_of(cut: Cut, pieces: list[Workpiece]) -> Iterator[Stock | None]:
    """Each gear's blank: as typed, or sized from the gear. None where there is neither a size nor a design."""
    diameters = for_each("blank_diameter", cut.blank_diameter, len(pieces))
    lengths = for_each("blank_length", cut.blank_length, len(pieces))
    for piece, diameter, length in zip(pieces, diameters, lengths, strict=True):
        if piece.shape is None:
            if (diameter is None) != (length is None):
                raise DesignError("blank_diameter and blank_length go together unless there is a design; give both.")
            for key in sorted(cut.model_fields_set & {"allowance", "bars"}):
                piece.shape_for(key)
            yield Stock((diameter,), length) if diameter else None
            continue
        least = piece.shape.least_stock
        for key, typed, needed in (("blank_diameter", diameter, least.across), ("blank_length", length, least.length)):
            if typed and typed < needed - _SLACK:
                raise DesignError(f"{key}: the {piece.name} needs more than {typed:g} mm; give over {needed:.2f}.")
        section = (diameter,) if diameter else _section(cut, piece.name, least)
        yield Stock(section, length or least.length + 2 * cut.allowance)
