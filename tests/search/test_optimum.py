"""The search against published optima and against brute force."""

import tracemalloc
from fractions import Fraction
from itertools import combinations_with_replacement, product
from math import ceil, prod, radians, sin

import numpy as np
import pytest

from gearforge import DesignError, Spur, Train, search
from gearforge.advice.pipeline import Pipeline, draft
from gearforge.advice.search.nearest import nearest
from gearforge.advice.search.space import Space
from gearforge.analysis.rating.checks import checks
from gearforge.analysis.rating.drive import drive_of
from gearforge.analysis.rating.service import Service
from gearforge.kinds.stage_types.need import Need


@pytest.mark.parametrize(
    ("ratio", "teeth", "best"),
    [(6.931, (12, 60), Fraction(43 * 49, 16 * 19)), (2.105399, (20, 120), Fraction(64 * 103, 31 * 101))],
    ids=["Sandgren 1990", "with a stage that speeds up"],
)
def test_known_optima_of_two_stages(ratio, teeth, best):
    found = search(ratio=ratio, stages=2, teeth_range=teeth, rank="ratio", top=2)
    assert found.candidates[0].ratio == pytest.approx(float(best), rel=1e-12)
    assert found.is_exhaustive


@pytest.mark.parametrize(("stages", "most"), [(1, 90), (2, 45), (3, 32), (4, 27)])
@pytest.mark.parametrize("ratio", [2.718282, 0.57721])
def test_the_nearest_ratios_are_those_of_brute_force(stages, most, ratio):
    products = np.unique([prod(teeth) for teeth in combinations_with_replacement(range(17, most + 1), stages)])
    errors = np.unique(np.abs(np.divide.outer(products, products) / ratio - 1).round(13))
    found = search(ratio=ratio, stages=stages, teeth_range=(17, most), rank="ratio", module=1, top=3)
    assert [abs(own.ratio / ratio - 1) for own in found.candidates] == pytest.approx(errors[:3], abs=1e-12)


def test_an_exact_ratio_takes_no_more_stages_than_it_needs():
    """The motion work of a clock: the hands share an axis."""
    found = search(ratio=12, axes="coaxial", kind="spur", rank="ratio", module=1, top=2)
    assert [(own.ratio, len(own.stages), own.design.layout) for own in found.candidates] == [(12, 2, "coaxial")] * 2


def _pairs(first, second, modules):
    """Each standard spur pair of the manual's table, with its tip radii and its centre distance."""
    least = ceil(100 * (1 - first * sin(radians(20)) ** 2 / 2 - 0.006)) / 100
    room = int(100 * (second * sin(radians(20)) ** 2 / 2 - 1 + 0.006)) / 100
    shapes = {(max(least, 0), 1), (max(least, min(0.4, room)), 1), *((least, tip) for tip in (0.9, 0.8) if first < 17)}
    for module, width, (shift, tip) in product(modules, (6, 9, 12), sorted(shapes)):
        options = {"module": module, "teeth": (first, second), "width": width * module, "shift": (shift, -shift)}
        options["addendum"] = tip, 1
        yield (
            options,
            module * (first / 2 + tip + shift),
            module * (first + second) / 2,
            module * (second / 2 + 1 - shift),
        )


def _works(design):
    try:
        gearset = draft(design)
        if not all(check.holds for check in checks(drive_of(gearset), Service.of(gearset))):
            return False
        return not Pipeline().faults(Pipeline().buildable(design, gearset))
    except DesignError:
        return False


@pytest.mark.parametrize("torque", [0.02, 0.15, 0.6])
def test_the_smallest_pair_is_that_of_brute_force(torque):
    load = {"torque": torque, "speed": 200, "life": 50, "material": "petg"}
    modules, designs = (1, 1.25, 1.5, 1.75, 2, 2.25, 2.5), []
    for first, second in product(range(12, 46), repeat=2):
        for options, pinion, distance, wheel in (
            _pairs(first, second, modules) if abs(second / first / 2.5 - 1) < 0.01 else ()
        ):
            designs.append(((pinion + distance + wheel) * 2 * wheel * options["width"], options))
    designs.sort(key=lambda item: item[0])
    least = next(volume for volume, options in designs if _works(Spur(**options, **load)))
    found = search(
        ratio=2.5, stages=1, kind="spur", profile="standard", teeth_range=(12, 45), module=(1, 2.5), top=1, **load
    )
    assert least > designs[0][0]  # so that the load had a say
    assert (prod(found.candidates[0].size), found.is_exhaustive) == (pytest.approx(least, rel=1e-3), True)


def test_the_smallest_train_is_that_of_brute_force():
    load = {"torque": 0.045, "speed": 200, "life": 100, "material": "petg", "bore": 3}
    designs = []
    for a, b, c, d in product(range(20, 31), repeat=4):
        if abs(b * d / (a * c) / 2.1 - 1) < 1e-4:
            for (one, back, first, middle), (other, _, second, front) in product(
                _pairs(a, b, (1, 1.25)), _pairs(c, d, (1, 1.25))
            ):
                sides = back + first + second + front, 2 * max(middle, front), one["width"] + other["width"] + 0.5
                designs.append((prod(sides), [one, other]))
    designs.sort(key=lambda item: item[0])
    least = next(volume for volume, stages in designs if _works(Train(stages=stages, **load)))
    limits = {"stages": 2, "kind": "spur", "profile": "standard", "teeth_range": (20, 30), "module": (1, 1.25)}
    found = search(ratio=2.1, ratio_tolerance=0.01, axes="parallel", top=1, **limits, **load)
    assert least > designs[0][0]
    assert (prod(found.candidates[0].size), found.is_exhaustive) == (pytest.approx(least, rel=1e-3), True)


def test_a_large_search_is_narrowed_and_says_so():
    found = search(ratio=3.14159, stages=4, teeth_range=(17, 1000), rank="ratio", top=1)
    assert (found.is_exhaustive, "narrowed" in [note.code for note in found.notes]) == (False, True)
    assert found.candidates[0].ratio == pytest.approx(3.14159, rel=1e-8)


def test_few_teeth_get_lower_tips_at_a_fine_module():
    best = search(ratio=7.77, stages=1, module=1, rank="ratio", top=1).candidates[0]
    assert (best.design.teeth, best.design.addendum[1]) == ((13, 101), None)
    assert best.design.addendum[0] < 1


def test_other_teeth_of_the_same_products_are_tried_for_a_distance():
    """25:28, 32:39 and 45:57 are exact, and span 113 mm."""
    found = search(ratio=1.729, rank="ratio", stages=3, module=1, teeth_range=(18, 60), centre_distance=113, top=1)
    assert (found.candidates[0].ratio, found.is_exhaustive) == (pytest.approx(1.729, rel=1e-12), True)


def test_a_search_that_leaves_schemes_out_is_not_exhaustive():
    assert search(ratio=2, kind="spur", stages=1, top=1).is_exhaustive
    assert not search(ratio=2, kind="spur", top=1).is_exhaustive


def test_a_wide_tolerance_lists_only_the_nearest_sets():
    space = Space(Need(ratio=3.14159, rank="ratio", stages=2, ratio_tolerance=50), lambda _: None)
    tracemalloc.start()
    sets, beyond = nearest(space, 0, 12_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6 and len(sets.scheme) == 12_000
    assert space.errors_of(sets).max() <= beyond + 1e-13 < 1e-3


def test_a_large_shift_reaches_a_distance_for_an_exact_ratio():
    best = search(ratio="22:7", ratio_tolerance=0, stages=1, centre_distance=60, kind="spur", top=1).candidates[0]
    assert best.ratio == pytest.approx(22 / 7, rel=1e-12)
