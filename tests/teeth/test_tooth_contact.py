"""The contact analysis against theory, and against the roll, which shares none of its search."""

from math import acos, cos, radians, sin, sqrt, tan

import numpy as np
import pytest

from gearforge import Bevel, Helical, Planetary, Rack, Ring, Spur
from gearforge.analysis.misalignment import marking_of
from gearforge.analysis.rolling import exact_roll
from gearforge.building import plan_for
from gearforge.core.poses import move
from gearforge.formulas.involute import involute
from gearforge.report.contact import contact_entry

ALPHA, BACKLASH, EXACT = radians(20), 0.2, 2e-5
CONTACT = ("centre_distance_error", "mounting_distance_error", "tilt_error", "skew_error", "marking_thickness")


def planned(kind, **options):
    return plan_for(kind(**{"module": 2, "printer": "none", "backlash": BACKLASH, **options}), dry_run=True)


def contact(kind, pair=0, **options):
    errors = {name: options.pop(name) for name in CONTACT if name in options}
    plan = planned(kind, **options)
    design, mating = plan.design.replace(**errors), plan.gearset.distinct_meshes[pair]
    return contact_entry(mating, marking_of(design, mating), design.compound_thickness)


def error(found):
    return max(found[side]["transmission_error"] for side in ("drive", "coast"))


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        (Spur, {"teeth": "20:40", "shift": "0.4:0.1", "width": "14:10"}),
        (Spur, {"teeth": "20:40", "coast_angle": 30}),
        (Spur, {"teeth": "20:40", "flank": "cycloid"}),
        (Spur, {"teeth": "30:40", "flank": "crc"}),
        (Helical, {"teeth": "20:40", "trace": "double", "foot_chamfer": 0.3}),
        (Ring, {"teeth": "20:50", "trace": "double-herringbone"}),
        (Rack, {"teeth": "20:6", "helix_angle": 30, "hand": "left"}),
        (Bevel, {"teeth": "12:12", "flank": "spherical"}),
        (Bevel, {"teeth": "25:50", "flank": "spherical", "trace": "palloid"}),
        (Bevel, {"teeth": "25:50", "flank": "spherical", "trace": "herringbone", "shaft_angle": 120}),
        (Bevel, {"teeth": "20:60", "flank": "spherical", "trace": "spiral", "shaft_angle": 135}),
    ],
)
def test_conjugate_flanks_run_evenly_and_touch_all_over(kind, options):
    found = contact(kind, **options)
    assert error(found) < 1e-4
    assert (found["backlash_min"], found["backlash_max"]) == pytest.approx((BACKLASH, BACKLASH), abs=1e-4)
    for side in ("drive", "coast"):
        assert found[side]["edges"] == []
        assert found[side]["area"] > 0.6
        assert found[side]["across"][1] == 1


@pytest.mark.parametrize("change", [-0.05, 0.3])
@pytest.mark.parametrize("helix", [0, 25])
def test_involutes_take_a_centre_distance_error_as_backlash_alone(change, helix):
    found = contact(Helical, teeth="30:40", helix_angle=helix, root_radius=0.2, centre_distance_error=change)
    angle, distance = np.arctan(tan(ALPHA) / cos(radians(helix))), 70 / cos(radians(helix))
    gain = 2 * distance * (involute(acos(distance * cos(angle) / (distance + change))) - involute(angle))
    assert error(found) <= EXACT
    assert found["backlash_min"] - BACKLASH == pytest.approx(gain, abs=EXACT)
    assert found["backlash_min"] - BACKLASH == pytest.approx(2 * change * tan(angle), rel=0.02)


@pytest.mark.parametrize(
    ("kind", "teeth", "pair", "sign"),
    [(Rack, "20:10", 0, 1), (Ring, "30:80", 0, -1), (Planetary, "24:24", 0, 1), (Planetary, "24:24", 1, -1)],
)
def test_a_longer_centre_distance_loosens_a_rack_and_tightens_a_ring(kind, teeth, pair, sign):
    found = contact(kind, pair, teeth=teeth, addendum=0.85, centre_distance_error=0.05)
    assert found["backlash_min"] - BACKLASH == pytest.approx(sign * 2 * 0.05 * tan(ALPHA), rel=0.01)


@pytest.mark.parametrize("flank", ["cycloid", "crc"])
def test_other_flanks_run_unevenly_at_a_wrong_centre_distance(flank):
    found = contact(Spur, teeth="20:40", flank=flank, centre_distance_error=0.2)
    (mating,) = planned(Spur, teeth="20:40", flank=flank).gearset.meshes
    rolled = exact_roll(*mating.flanks, move(0.2) @ mating.relative)
    assert error(found) > 0.005
    assert error(found) == pytest.approx(rolled.transmission_error, rel=0.08)  # 32 steps against 24, on a sawtooth
    assert found["backlash_min"] == pytest.approx(rolled.backlash.min(), abs=0.001)


def test_profile_crowning_gives_the_parabola_of_its_depth():
    """A tooth pair lags by k·s²/(2·cos α), and hands over half a base pitch out.

    The contact slips toward the crown, so k is the crowning's curvature and the flanks' own in series, both over s.
    """
    depth, base = 0.02, 40 * cos(ALPHA)
    length = sqrt(42**2 - base**2) - (40 * sin(ALPHA) - 2 * (1.25 - 0.38 * (1 - sin(ALPHA))) / sin(ALPHA))
    found = contact(Spur, teeth="40:40", profile_crowning=(depth, None))
    crowning, flanks = 8 * depth / length**2, 2 * 40 * sin(ALPHA) / base**2
    peak = (np.pi * cos(ALPHA)) ** 2 / (2 * cos(ALPHA) * (1 / crowning + 1 / flanks))
    assert 0.93 * peak < error(found) <= peak  # the nearest of 32 steps may miss the corner by 1/64 of a pitch


@pytest.mark.parametrize(
    ("option", "opening", "drive", "coast"),
    [("skew_error", cos(ALPHA), "top", "bottom"), ("tilt_error", sin(ALPHA), "bottom", "bottom")],
)
def test_misaligned_shafts_mark_a_wedge_at_one_end(option, opening, drive, coast):
    found = contact(Spur, teeth="30:40", width=20, **{option: 0.2})
    low, high = found["drive"]["along"]
    assert (found["drive"]["edges"], found["coast"]["edges"]) == ([drive], [coast])
    assert 20 * (high - low) == pytest.approx(0.006 / (radians(0.2) * opening), abs=0.1)
    assert BACKLASH - found["backlash_min"] == pytest.approx(20 * radians(0.2) * opening / cos(ALPHA), rel=0.01)


def test_crowning_moves_the_contact_off_the_edge():
    """The gap is C·(2x/b)² − θ·cos α·x: least at x = θ·cos α·b²/8C, and under δ within (b/2)·√(δ/C) of it."""
    width, skew, depth = 20, 0.1, 0.03
    assert contact(Spur, teeth="30:40", width=width, skew_error=skew)["drive"]["edges"] == ["top"]
    found = contact(Spur, teeth="30:40", width=width, skew_error=skew, lead_crowning=(depth, None))
    centre, half = radians(skew) * cos(ALPHA) * width / (8 * depth), sqrt(0.006 / depth) / 2
    assert found["drive"]["edges"] == found["coast"]["edges"] == []
    assert found["drive"]["along"] == pytest.approx([0.5 + centre - half, 0.5 + centre + half], abs=0.01)
    assert found["coast"]["along"] == pytest.approx([0.5 - centre - half, 0.5 - centre + half], abs=0.01)


def test_a_leaning_planet_bears_on_the_sun_at_one_end_and_on_the_ring_at_the_other():
    inner, outer = (contact(Planetary, pair, teeth="24:24", tilt_error=0.1)["drive"]["edges"] for pair in (0, 1))
    assert (inner, outer) == (["bottom"], ["top"])


def test_a_herringbone_moved_along_its_axis_loses_backlash():
    found = contact(Helical, teeth="20:40", trace="herringbone", helix_angle=30, mounting_distance_error="0:0.1")
    assert BACKLASH - found["backlash_min"] == pytest.approx(2 * 0.1 * tan(radians(30)), rel=0.01)


def test_spherical_involutes_take_a_shaft_angle_error_as_backlash_alone():
    found = contact(Bevel, teeth="25:50", flank="spherical", tilt_error=0.1)
    assert error(found) <= EXACT
    assert found["backlash_min"] - BACKLASH == pytest.approx(
        2 * sqrt(25**2 + 50**2) * radians(0.1) * tan(ALPHA), rel=0.01
    )


def test_a_bevel_pinion_drawn_back_bears_low_on_its_flank_and_pushed_in_high():
    back, forward = (contact(Bevel, teeth="25:50", mounting_distance_error=(by, 0)) for by in (0.15, -0.15))
    assert "root" in back["drive"]["edges"] and back["drive"]["across"][1] < 0.7
    assert "tip" in forward["drive"]["edges"] and forward["drive"]["across"][0] > 0.3
    assert forward["backlash_max"] < BACKLASH < back["backlash_min"]


def test_both_bevel_gears_drawn_back_along_their_cones_keep_their_pitch():
    """The pitch cones then part without sliding along each other, by Δ₁·sin δ₁ + Δ₂·sin δ₂."""
    found = contact(Bevel, teeth="30:30", flank="spherical", mounting_distance_error=0.1)
    assert error(found) < 0.0005
    assert found["backlash_min"] - BACKLASH == pytest.approx(2 * 0.1 * sqrt(2) * tan(ALPHA), rel=0.03)


@pytest.mark.parametrize("option", ["centre_distance_error", "skew_error"])
def test_bevel_axes_that_miss_each_other_bear_crosswise(option):
    found = contact(Bevel, teeth="25:50", **{option: 0.15})
    ends = [{"heel", "toe"} & set(found[side]["edges"]) for side in ("drive", "coast")]
    assert ends in ([{"heel"}, {"toe"}], [{"toe"}, {"heel"}])
