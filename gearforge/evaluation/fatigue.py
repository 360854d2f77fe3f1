"""A material's fatigue curve from lives: the straight line of lg N on lg σ, as in ASTM E739."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearforge.analysis.rating.properties import ROOM, Properties
from gearforge.core.arrays import Array, Values
from gearforge.design.materials import Material
from gearforge.evaluation.lives import USUAL_LIFE, Life
from gearforge.evaluation.scatter import student

SURVIVING = 0.9
"""The share of gears that outlast the curve which is written."""
FEWEST, ADVISED = 3, 6
"""Broken teeth: for any curve with a scatter, and ASTM E739's least for an exploratory one, from memory."""
_LEAST_SPAN = 1.05  # the highest stress over the lowest
_SLOPES = 0.5, 100.0  # k, between which a line is taken for fatigue
_LEAST_SHARE = 0.25  # of its strength. A tooth that heat has left less did not fail by fatigue.


class NoCurve(ValueError):
    """The lives give no curve. Its words say why, and what would."""


@dataclass(frozen=True, eq=False)
class Curve:
    """Its stresses are root stresses at failure, in solid teeth at the temperature of the hottest test.

    Lives at one ambient cannot tell how heat weakens a material, and the rating's curve for that is a cautious one. So
    a cooler test is brought up to that temperature by it, and none is brought down.
    """

    material: Material
    lives: Sequence[Life]

    def _kept(self, temperature: float) -> float:
        """The share of its fatigue strength at room temperature that the rating leaves it."""
        properties = Properties(self.material)
        cool, warm = (
            properties.root_fatigue(own, USUAL_LIFE) or properties.retention(own) for own in (ROOM, temperature)
        )
        return warm.value / cool.value if cool.value else 0.0

    def is_too_hot(self, life: Life) -> bool:
        return self._kept(life.temperature) < _LEAST_SHARE

    @cached_property
    def temperature(self) -> float:
        return max((max(life.temperature, 0.0) for life in self.broken), default=ROOM)

    def warming_share(self, life: Life) -> float:
        """What is left of a test's stress when it is brought to that temperature."""
        return self._kept(self.temperature) / self._kept(min(life.temperature, self.temperature))

    def stress_of(self, life: Life) -> float | None:
        """None if it ran too hot to be set beside the others."""
        return (
            None if self.is_too_hot(life) else life.stress * self.warming_share(life) / life.gear.strength_share.value
        )

    @property
    def _softening(self) -> float:
        """The share of its strength that each further K takes, on the line that just stays under the rating's curve."""
        warmer = np.arange(5.0, max((self.material.ceiling or 0.0) - self.temperature, 0.0) + 10, 5.0)
        falls = ((1 - self._kept(self.temperature + more) / self._kept(self.temperature)) / more for more in warmer)
        return float(max(0.0, *falls))

    @cached_property
    def broken(self) -> list[Life]:
        """The tests that the line goes through."""
        return [life for life in self.lives if life.ending == "root" and not self.is_too_hot(life)]

    @cached_property
    def _logarithms(self) -> tuple[Array, Array]:
        stresses = [self.stress_of(life) or 0.0 for life in self.broken]
        return np.log10(stresses), np.log10([life.cycles for life in self.broken])

    @cached_property
    def slope(self) -> float:
        """k in N ∝ σ⁻ᵏ. Raises NoCurve, and so do the figures that follow."""
        stresses, cycles = self._logarithms
        if len(cycles) < FEWEST:
            raise NoCurve(f"a curve needs {FEWEST} teeth that broke at the root, and these are {len(cycles)}")
        if np.ptp(stresses) < np.log10(_LEAST_SPAN):
            raise NoCurve("all the teeth broke under about the same stress; test at another torque too")
        centred = stresses - stresses.mean()
        if not _SLOPES[0] <= (slope := -float(centred @ cycles / (centred @ centred))) <= _SLOPES[1]:
            raise NoCurve("the lives do not fall with the load as they do in fatigue; check the table, or test more")
        return slope

    @property
    def scatter(self) -> float:
        """The standard deviation of lg N about the line."""
        stresses, cycles = self._logarithms
        return float(np.std(cycles + self.slope * stresses, ddof=2))

    @property
    def slope_error(self) -> float:
        """Either way, at 95 %."""
        stresses = self._logarithms[0]
        return student(0.975, len(stresses) - 2) * self.scatter / float(np.std(stresses) * np.sqrt(len(stresses)))

    def median(self, cycles: Values) -> Array:
        """The stress at which half the gears break by then."""
        stresses, lives = self._logarithms
        return np.asarray(10 ** (stresses.mean() + (lives.mean() - np.log10(cycles)) / self.slope))

    def lower(self, cycles: Values) -> Array:
        """The parallel line that the next gear outlasts with the chance `SURVIVING`, at the middle of the tests."""
        count = len(self.broken)
        decades = student(SURVIVING, count - 2) * self.scatter * np.sqrt(1 + 1 / count)
        return np.asarray(self.median(cycles) * 10 ** (-decades / self.slope))

    def predicted(self, cycles: float) -> float | None:
        """The same stress as the rating has it without these tests."""
        found = Properties(self.material).root_fatigue(self.temperature, cycles)
        return 2 * found.value if found else None

    @property
    def terms(self) -> list[list[float]]:
        """The lower line as a material file's `root_fatigue`, which is half the stress at failure."""
        half, power, rate = float(self.lower(1.0)) / 2, -1 / self.slope, self._softening
        terms = [[half * (1 + rate * self.temperature), 0, power], [-half * rate, 1, power]]
        if terms[0][0] > 1e6:
            raise NoCurve("the lives fall too little with the load for a curve that the rating can use; test more")
        return [[float(f"{value:.6g}") for value in term] for term in terms if term[0]]

    @property
    def why_not(self) -> str | None:
        """Why there is no curve, if there is none."""
        try:
            _ = self.terms
        except NoCurve as reason:
            return str(reason)
        return None


def curves_of(lives: Sequence[Life]) -> list[Curve]:
    """One for each material, whether or not its lives give a line."""
    groups: dict[str, list[Life]] = {}
    for life in lives:
        groups.setdefault(life.gear.material.name, []).append(life)
    return [Curve(own[0].gear.material, own) for own in groups.values()]
