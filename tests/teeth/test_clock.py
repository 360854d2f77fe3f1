"""A clock's pinion has radial flanks that go deeper than any rack could generate them."""

import numpy as np
import pytest
from pytest import approx

from gearforge import DesignError, Spur, build

CLOCK = Spur(
    module=0.8, teeth=(8, 100), width=3, flank="cycloid", rolling_circle=(3.2, 40), printer="none", backlash=0.05
).replace(addendum=(0.855, 1.38), dedendum=(1.9, 2))


def test_the_leaves_are_radial_down_to_their_fillets_and_the_pair_rolls():
    result = build(CLOCK)
    x, y, _ = result.gears[0].mesh.vertices.T
    radius, angle = np.hypot(x, y), np.abs((np.arctan2(y, x) + np.pi / 8) % (np.pi / 4) - np.pi / 8)
    on_flank = (radius > 1.68 + 0.38 * 0.8 - 1e-4) & (radius < 3.2)
    assert radius[on_flank].min() < 2.1
    assert angle[on_flank] == approx((np.pi * 0.8 / 2 - 0.025) / 6.4, abs=1e-5)
    assert radius[radius > 1.65].min() == approx(1.68, abs=1e-5)
    roll = result.report["pairs"][0]["roll"]
    assert (roll["backlash_min"], roll["backlash_max"]) == approx((0.05, 0.05), abs=0.005)


def test_a_deeper_leaf_is_weaker():
    stresses = [
        build(CLOCK.replace(dedendum=(depth, 2), torque=0.01, material="pom"), dry_run=True).report["pairs"][0][
            "rating"
        ]
        for depth in (1.7, 1.9, 2.2)
    ]
    assert np.all(np.diff([rating["root_stress"][0] for rating in stresses]) > 0)


def test_a_rack_that_comes_to_a_point_is_named_as_the_cause():
    with pytest.raises(DesignError, match="rack that generates"):
        build(Spur(module=2, teeth=30, pressure_angle=30, dedendum=1.5), dry_run=True)
