"""All that one search may choose from, and the limits that it must keep."""

from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from gearforge.analysis.rating.friction import LEAST_DRY, friction_of
from gearforge.analysis.rating.screen import Screen
from gearforge.core.arrays import Array
from gearforge.design.materials import Material
from gearforge.design.printing import FINEST_MODULE
from gearforge.kinds.stage_types.base import Choices, Friction, StageType
from gearforge.kinds.stage_types.need import MOST_STAGES, Need
from gearforge.kinds.stage_types.schemes import TYPES, schemes_for, styles_for

MODULES = (
    0.3,
    0.4,
    0.5,
    0.6,
    0.7,
    0.8,
    0.9,
    1,
    1.25,
    1.5,
    1.75,
    2,
    2.25,
    2.5,
    2.75,
    3,
    3.5,
    4,
    4.5,
    5,
    6,
    7,
    8,
    10,
    12,
    16,
    20,
)
"""The usual ones of ISO 54 and DIN 780."""
USUAL_DENSITY = 1.24
"""g/cm³ of PLA, for the mass of gears whose material is not known."""
EXACT = 1e-13
"""An error of the ratio that is only that of rounding."""

Progress = Callable[[str], None]
"""Is told what the search is doing, many times a second."""


class TeethTable(NamedTuple):
    """All the teeth that a type of stage can have, in the order of their ratios."""

    teeth: Array
    log_ratios: Array


class Sets(NamedTuple):
    """The teeth of whole trains. Beyond a train's last stage they are 0."""

    scheme: Array
    teeth: Array  # (COUNTS, MOST_STAGES, n)


def density_of(material: Material | None) -> float:
    """In g/mm³."""
    return ((material and material.density) or USUAL_DENSITY) / 1000


@lru_cache(maxsize=2 * len(TYPES))
def _table(own: StageType, fewest: int, most: int) -> TeethTable:
    teeth = own.teeth(fewest, most)
    ratios = np.log(own.ratios(teeth))
    order = np.argsort(ratios, kind="stable")
    return TeethTable(teeth[:, order], ratios[order])


class Space:
    """A need, with what follows from it for every train."""

    def __init__(self, need: Need, progress: Progress) -> None:
        self.need, self.progress, self.pair = need, progress, need.pair
        self.schemes = schemes_for(need)
        self.styles = [styles_for(need, own) for own in TYPES]
        self.bed = self.pair.machine.bed
        self.share = 1.0  # of the usual number of sets, if not all can be screened
        self.is_wide = False  # unlikely trains are tried too, as a last resort
        self.demand = 1.0  # the margin that the screen asks for, which is raised if the plans find it too kind
        self.evaluated = 0

    def table(self, type_number: int) -> TeethTable:
        return _table(TYPES[type_number], *self.need.teeth_range)

    @cached_property
    def types(self) -> Array:
        """(MOST_STAGES, schemes): the number of each stage's type, and −1 beyond the last."""
        padded = [(*scheme.types, *[-1] * MOST_STAGES)[:MOST_STAGES] for scheme in self.schemes]
        return np.array(padded, int).reshape(-1, MOST_STAGES).T

    @cached_property
    def doubles_back(self) -> Array:
        """For each scheme, whether its pairs go back and forth."""
        return np.array([scheme.doubles_back for scheme in self.schemes])

    def sets(self, scheme: int, teeth: Array) -> Sets:
        """The sets of one scheme, from teeth (COUNTS, its stages, n)."""
        padded = np.pad(teeth, ((0, 0), (0, MOST_STAGES - teeth.shape[1]), (0, 0)))
        return Sets(np.full(teeth.shape[-1], scheme), padded)

    @property
    def tolerance(self) -> float:
        """Of the ratio, as a share. One on the very limit is left out, since rounding may put it on either side."""
        return max(self.need.ratio_tolerance / 100 - 1e-9, EXACT)

    def error(self, ratios: Array) -> Array:
        """The share by which ratios miss the need's."""
        found = np.abs(ratios / self.need.ratio - 1)
        return np.where(found < EXACT, 0.0, found.round(15))

    def ratios_of(self, sets: Sets) -> Array:
        """(MOST_STAGES, n): that of each stage, and 1 beyond the last."""
        types, ratios = self.types[:, sets.scheme], np.ones(sets.teeth.shape[1:])
        for number, own in enumerate(TYPES):
            ratios[types == number] = own.ratios(sets.teeth[:, types == number])
        return ratios

    def errors_of(self, sets: Sets) -> Array:
        """The share by which each set misses the need's ratio."""
        return self.error(self.ratios_of(sets).prod(axis=0))

    @cached_property
    def modules(self) -> Array:
        if not self.need.module:
            return np.array(MODULES, float)
        low, high = self.need.module
        return np.array(sorted({low, high, *(module for module in MODULES if low < module < high)}), float)

    @cached_property
    def spans_distance(self) -> dict[int, Array]:
        """For each type that takes one, which rows of its table some style and module bring to the need's distance."""
        modules, found = self.modules[self.modules >= FINEST_MODULE * (self.pair.machine.line_width or 0.0)], {}
        for number, own in enumerate(TYPES):
            if own.takes_distance and self.need.centre_distance:
                teeth = self.table(number).teeth
                found[number], none = np.zeros(teeth.shape[1], bool), np.zeros(teeth.shape[1])
                for style in self.styles[number]:
                    reach = own.distances(Choices(teeth, np.full(len(none), style), none, none))
                    low, high = np.searchsorted(modules, self.need.centre_distance / reach[::-1])
                    found[number] |= high > low
        return found

    @cached_property
    def friction(self) -> Friction:
        found = friction_of(self.pair, [material for material in self.pair.materials if material])
        return Friction(found.coefficient, found.least) if found else Friction(0.0, LEAST_DRY)

    @cached_property
    def densities(self) -> Array:
        """Of the two materials, in g/mm³."""
        return np.array([density_of(own) for own in self.pair.materials])

    @cached_property
    def _screens(self) -> dict[bool, Screen]:
        return {is_crossed: Screen(self.pair, is_crossed) for is_crossed in (False, True)}

    def screen(self, in_crossed_train: bool) -> Screen:
        """One stage on crossed axes decides the model of heat for its whole train."""
        own, crossed = self._screens[False], self._screens[True]
        return crossed if in_crossed_train and crossed.heat_model != own.heat_model else own

    @property
    def frees_shafts(self) -> bool:
        """Whether every shaft must be able to run on past the other stages. Change gears stand on studs instead."""
        return bool(self.need.least_bores) or self.need.rank != "ratio"
