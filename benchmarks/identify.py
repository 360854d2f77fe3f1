"""How often `identify` puts the right gear first, on seeded gears whose readings are 0.05 mm off.

python -m benchmarks.identify [--count 1000] [--seed 1] [--error exact|within|normal]

The gears are drawn evenly from lists of their own, and measured by formulas of their own: nothing here reads the
weights or the allowances of the fit. A candidate is right if it has the gear's module, pressure angle and depth
(full, or which stub), and its shift within 0.1. A refusal counts as wrong.
"""

import argparse
import time
from collections import Counter
from collections.abc import Callable, Iterable
from math import acos, cos, hypot, isclose, pi, radians, sin, tan
from random import Random
from typing import Any, NamedTuple

import numpy as np

from gearforge import Candidate, DesignError, identify

MODULES = (0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.9, 1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 3, 4)
PITCHES = (6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 32, 48, 64)
FELLOWS = ((4, 5), (5, 7), (6, 8), (7, 9), (8, 10), (9, 11), (10, 12), (12, 14))
MOST_THINNING, MOST_TIP_LOSS = 0.08, 0.04  # modules
ERROR, SHIFT_TOLERANCE = 0.05, 0.1
ERRORS: dict[str, Callable[[Random], float]] = {
    "exact": lambda random: random.choice((-ERROR, ERROR)),
    "within": lambda random: random.uniform(-ERROR, ERROR),
    "normal": lambda random: random.gauss(0, ERROR),
}


class Gear(NamedTuple):
    """A used spur gear. Its span and its tip diameter are less than a new one's by so many modules."""

    teeth: int
    module: float
    pressure_angle: float
    addendum: float
    shift: float
    thinning: float
    tip_loss: float

    @property
    def tip_diameter(self) -> float:
        return self.module * (self.teeth + 2 * (self.addendum + self.shift) - self.tip_loss)

    def span(self, count: int) -> float:
        angle = radians(self.pressure_angle)
        along = cos(angle) * (pi * (count - 0.5) + self.teeth * (tan(angle) - angle))
        return self.module * (along + 2 * self.shift * sin(angle) - self.thinning)

    @property
    def span_counts(self) -> tuple[int, int]:
        """The usual number of teeth and one more, or one less where one more would rest on the tips."""
        angle = radians(self.pressure_angle)
        middle = acos(min(self.teeth * cos(angle) / (self.teeth + 2 * self.shift), 1))
        ideal = (self.teeth * (tan(middle) - tan(angle) + angle) - 2 * self.shift * tan(angle)) / pi + 0.5
        usual = max(round(ideal), 2)
        touch = hypot(self.module * self.teeth * cos(angle), self.span(usual + 1))
        return (usual, usual + 1) if touch < self.tip_diameter else (usual - 1, usual)


class Population(NamedTuple):
    """Gears of any of the 38 sizes and of 12 to 80 teeth. Fellows stubs are always 20°."""

    title: str
    metric_angles: tuple[float, ...]
    inch_angles: tuple[float, ...]
    shifted: float  # the share of the gears

    @property
    def sizes(self) -> list[tuple[float, tuple[float, ...], float]]:
        """Each module, with its pressure angles and its addendum."""
        return [
            *((module, self.metric_angles, 1.0) for module in MODULES),
            *((25.4 / pitch, self.inch_angles, 1.0) for pitch in PITCHES),
            *((25.4 / pitch, (20.0,), pitch / depth) for pitch, depth in FELLOWS),
        ]

    def draw(self, random: Random) -> Gear:
        module, angles, addendum = random.choice(self.sizes)
        teeth = random.randint(12, 80)
        shift = random.uniform(*_shift_range(teeth)) if self.shifted and random.random() < self.shifted else 0.0
        angle, thinning = random.choice(angles), random.uniform(0, MOST_THINNING)
        return Gear(teeth, module, angle, addendum, shift, thinning, random.uniform(0, MOST_TIP_LOSS))


STOCK_GEARS = Population("stock gears", (20.0,), (14.5, 20.0), 0.0)
ANY_GEARS = Population("any gears", (14.5, 20.0, 25.0), (14.5, 20.0, 25.0), 1 / 3)


def _shift_range(teeth: int) -> tuple[float, float]:
    return -0.3 if teeth >= 25 else 0.0, 0.5


def readings_of(gear: Gear, random: Random, error: str) -> dict[str, Any]:
    """A tip diameter and two spans, to 0.01 mm. Half of the odd gears are measured from a tooth to a gap."""
    across = cos(pi / (2 * gear.teeth)) if gear.teeth % 2 and random.random() < 0.5 else 1.0

    def read(length: float) -> float:
        return round(length + ERRORS[error](random), 2)

    spans = {count: read(gear.span(count)) for count in gear.span_counts}
    return {"teeth": gear.teeth, "tip_diameter": read(gear.tip_diameter * across), "span": spans}


def has_size(candidate: Candidate, gear: Gear) -> bool:
    return isclose(candidate.module, gear.module, rel_tol=1e-6)


def is_right(candidate: Candidate, gear: Gear) -> bool:
    return (
        has_size(candidate, gear)
        and candidate.pressure_angle == gear.pressure_angle
        and candidate.size.endswith("stub") == (gear.addendum < 1)
        and (gear.addendum == 1 or isclose(candidate.design.addenda[0], gear.addendum, abs_tol=0.01))
        and abs(candidate.shift - gear.shift) <= SHIFT_TOLERANCE
    )


def trial(population: Population, count: int, seed: int, error: str, with_spans: bool) -> Counter[str]:
    """How many gears had each outcome."""
    random, tally = Random(seed), Counter[str]()
    for _ in range(count):
        gear = population.draw(random)
        readings = readings_of(gear, random, error)
        tally.update(all=1, coarse=int(gear.module >= 1.25))
        try:
            found = identify(**readings | ({} if with_spans else {"span": None}))
        except DesignError:
            tally["refused"] += 1
            continue
        right = is_right(found.candidates[0], gear)
        outcomes = {
            "right": right,
            "coarse and right": right and gear.module >= 1.25,
            "size right": has_size(found.candidates[0], gear),
            "listed": any(is_right(candidate, gear) for candidate in found.candidates),
            "close": found.advice is not None,
            "wrong, and not close": not right and found.advice is None,
        }
        tally.update(name for name, happened in outcomes.items() if happened)
    return tally


def _likelihood(readings: dict[str, Any], shifted: float, module: float, angle: float, addendum: float) -> float:
    """That of the readings for one size, angle and depth, summed on a grid over all else that is drawn."""
    teeth, steps = readings["teeth"], (np.arange(40) + 0.5) / 40
    least, most = _shift_range(teeth)
    shifts, chances = np.append(least + (most - least) * steps, 0), np.append(np.full(40, shifted / 40), 1 - shifted)
    gears = Gear(teeth, module, angle, addendum, shifts[:, None], MOST_THINNING * steps, MOST_TIP_LOSS * steps)
    spans = sum((gears.span(count) - length) ** 2 for count, length in readings["span"].items())
    shares = (1, cos(pi / (2 * teeth))) if teeth % 2 else (1,)
    tips = sum(np.exp(-((gears.tip_diameter * own - readings["tip_diameter"]) ** 2) / (2 * ERROR**2)) for own in shares)
    return float(chances @ (tips.mean(axis=1) * np.exp(-spans / (2 * ERROR**2)).mean(axis=1)))


def ceiling(population: Population, count: int, seed: int) -> float:
    """How often size, angle and depth can be told from lengths with normal errors, at the very best.

    This is Bayes' rule with the very odds that the gears are drawn by.
    """
    random, right = Random(seed), 0
    systems = {
        (module, angle, addendum): 1 / len(angles) for module, angles, addendum in population.sizes for angle in angles
    }
    for _ in range(count):
        gear = population.draw(random)
        readings = readings_of(gear, random, "normal")
        odds = {
            system: chance * _likelihood(readings, population.shifted, *system) for system, chance in systems.items()
        }
        right += max(odds, key=odds.get) == (gear.module, gear.pressure_angle, gear.addendum)
    return right / count


def _shares(tally: Counter[str]) -> Iterable[str]:
    for name in ("right", "size right", "listed", "close", "wrong, and not close", "refused"):
        yield f"{name} {100 * tally[name] / tally['all']:.1f} %"
    yield f"right from module 1.25 up {100 * tally['coarse and right'] / max(tally['coarse'], 1):.1f} %"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--error", choices=ERRORS, default="exact", help="always 0.05 mm, up to it, or its sigma")
    options = parser.parse_args()
    for with_spans in (True, False):
        for population in (STOCK_GEARS, ANY_GEARS):
            start = time.perf_counter()
            tally = trial(population, options.count, options.seed, options.error, with_spans)
            each = (time.perf_counter() - start) / options.count
            taken = "and two spans" if with_spans else "alone"
            print(f"{population.title}, tip diameter {taken}, {1000 * each:.0f} ms each:")
            print("   ", "; ".join(_shares(tally)), flush=True)
            if with_spans and options.error == "normal":
                print(f"    at the very best {100 * ceiling(population, options.count, options.seed):.1f} %")


if __name__ == "__main__":
    main()
