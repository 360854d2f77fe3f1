"""Properties that theory demands of any design."""

from math import acos, cos, pi, radians, sin, sqrt, tan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearforge import DesignError
from gearforge.teeth.crc import ConstantRelativeCurvature
from gearforge.teeth.generation import largest_rounding, undercut_shift
from gearforge.teeth.path_of_contact import active
from gearforge.teeth.trace import Chevron, Cutter, Logarithmic, Palloid, Skew
from tests.measuring import codes, numbers, planned

teeth, shifts = st.integers(14, 120), st.floats(-0.2, 0.5)


@given(teeth, teeth, shifts, shifts, st.floats(0, 35))
def test_contact_ratio_and_clearance_follow_the_textbook(z1, z2, x1, x2, helix):
    report = numbers(f"helical -m 2 -z {z1}:{z2} -b 20 --shift {x1}:{x2} --helix-angle {helix}")
    pair, sizes = report["pairs"][0], [gear["dimensions"] for gear in report["gears"]]
    working = radians(pair["working_pressure_angle"])
    tips = [tan(acos(size["base_diameter"] / size["tip_diameter"])) for size in sizes]
    assert pair["contact_ratio"] == pytest.approx((z1 * tips[0] + z2 * tips[1] - (z1 + z2) * tan(working)) / (2 * pi))
    assert pair["overlap_ratio"] == pytest.approx(20 * sin(radians(helix)) / (2 * pi), abs=1e-9)
    assert pair["centre_distance"] - (sizes[0]["tip_diameter"] + sizes[1]["root_diameter"]) / 2 == pytest.approx(0.5)


@given(
    teeth, teeth, st.floats(-0.5, 1.5), st.sampled_from(["", "--shift auto", "--helix-angle 15", "--coast-angle 17"])
)
def test_a_centre_distance_is_reached(z1, z2, more, options):
    target = (z1 + z2) / (cos(radians(15)) if "helix" in options else 1) + more
    kind = "helical" if "helix" in options else "spur"
    pair = numbers(f"{kind} -m 2 -z {z1}:{z2} --centre-distance {target} {options}")["pairs"][0]
    assert pair["centre_distance"] == pytest.approx(target, abs=1e-8)


def test_a_centre_distance_is_reached_by_helix_angle_when_none_is_given():
    report = numbers("helical -m 2 -z 20:40 --centre-distance 64")
    assert report["design"]["helix_angle"] == pytest.approx(np.degrees(acos(60 / 64)))
    assert report["design"]["shift"] == 0


@pytest.mark.parametrize("kind", ["spur", "helical", "bevel", "ring", "rack"])
@pytest.mark.parametrize(("z1", "more"), [(17, 25), (31, 60)])
def test_balanced_shift_equalises_the_sliding(kind, z1, more):
    first, second = numbers(f"{kind} -m 2 -z {z1}:{z1 + more} --profile iso53-b --shift balanced")["pairs"][0][
        "sliding_root"
    ]
    assert first == pytest.approx(second, rel=1e-6)


@given(st.integers(8, 16), st.floats(0, 15))
def test_auto_shift_is_the_least_that_avoids_undercut(z, helix):
    line, normal, beta = f"helical -m 1 -z {z} --helix-angle {helix} --printer none", radians(20), radians(helix)
    transverse = np.arctan(tan(normal) / cos(beta))
    least = 1.25 - 0.38 * (1 - sin(normal)) - z * sin(transverse) ** 2 / (2 * cos(beta))
    assert undercut_shift(planned(line).gearset.toothings[0].gear) == pytest.approx(least)
    report = numbers(f"{line} --shift auto")
    assert report["design"]["shift"] == pytest.approx(max(least, 0))
    assert "undercut" not in codes(report)


@pytest.mark.parametrize(("angle", "dedendum"), [(20, 1.25), (35, 1.1), (19, 1.6)])
def test_largest_root_radius(angle, dedendum):
    gear = (
        planned(f"spur -m 1 -z 60 --pressure-angle {angle} --dedendum {dedendum} --addendum 0.8")
        .gearset.toothings[0]
        .gear
    )
    alpha = radians(angle)
    assert largest_rounding(gear) == pytest.approx((pi / 4 - dedendum * tan(alpha)) * cos(alpha) / (1 - sin(alpha)))


def test_a_presets_root_radius_shrinks_until_the_mate_clears_it_and_a_typed_one_is_warned_of():
    line = "spur -m 2 -z 25:200 --dedendum 1.1"
    report = numbers(line)
    pinion, wheel = (gear["dimensions"] for gear in report["gears"])
    along = 2 * 225 * sin(radians(20)) - sqrt(wheel["tip_diameter"] ** 2 - wheel["base_diameter"] ** 2)
    assert pinion["root_radius"] < 0.38
    assert pinion["form_diameter"] == pytest.approx(np.hypot(pinion["base_diameter"], along))
    assert "tip-in-fillet" not in codes(report)
    assert "tip-in-fillet" in codes(numbers(f"{line} --root-radius 0.38"))


def test_undercut_shortens_the_true_contact():
    pair = numbers("spur -m 2 -z 9:40")["pairs"][0]
    assert pair["true_contact_ratio"] < pair["contact_ratio"] - 0.3


def test_a_slender_cone_tends_to_a_cylinder():
    bevel, spur = numbers("bevel -m 2 -z 20:40 --shaft-angle 5"), numbers("spur -m 2 -z 20:40")
    for key in ("contact_ratio", "sliding_root", "sliding_tip"):
        assert bevel["pairs"][0][key] == pytest.approx(spur["pairs"][0][key], rel=2e-3)


@pytest.mark.parametrize("angle", [119.999, 120.001])
def test_angles_near_a_crown_gear_give_nearly_its_numbers(angle):
    crown, near = (numbers(f"bevel -m 2 -z 20:40 --shaft-angle {value}") for value in (120, angle))
    assert "virtual" not in crown["gears"][1]["dimensions"]
    assert near["pairs"][0]["contact_ratio"] == pytest.approx(crown["pairs"][0]["contact_ratio"], abs=1e-3)


def test_an_internal_first_gear_comes_second_in_its_pair():
    assert numbers("bevel -m 2 -z 60:20 --shaft-angle 135")["pairs"][0]["gears"] == [1, 0]


@pytest.mark.parametrize(
    "curve",
    [kind(0.6, 50) for kind in (Skew, Palloid, Logarithmic, Chevron)] + [Cutter(0.6, 50, 45), Cutter(0.4, 50, 40, 0.2)],
)
def test_a_trace_has_the_spiral_angle_that_it_reports(curve):
    distance = np.array([50.5, 54.0, 58.0])
    slope = (curve.offset(distance - 1e-5) - curve.offset(distance + 1e-5)) / 2e-5
    assert np.arctan(distance * slope) == pytest.approx(curve.spiral_angle(distance), abs=1e-7)
    assert curve.spiral_angle(50.0) == pytest.approx(curve.angle)


def test_tapers():
    line = "bevel -m 2 -z 20:35 -b 11 --trace spiral --cutter-radius 40 --taper"
    uniform = numbers(f"{line} uniform-depth")["gears"][0]["dimensions"]
    outer = uniform["cone_distance"]
    mean, beta = outer - 5.5, radians(35)
    assert uniform["tip_angle"] == uniform["root_angle"] == uniform["pitch_angle"]
    assert uniform["addendum"] == pytest.approx(2 * mean / outer * cos(beta))
    first, second = (gear["dimensions"] for gear in numbers(f"{line} constant-slot")["gears"])
    dedendum_angles = [gear["pitch_angle"] - gear["root_angle"] for gear in (first, second)]
    assert sum(dedendum_angles) == pytest.approx(
        180 * (1 - mean * sin(beta) / 40) / (outer * tan(radians(20)) * cos(beta))
    )
    assert first["tip_angle"] - first["pitch_angle"] == pytest.approx(dedendum_angles[1])


def test_the_toe_is_checked_too():
    line = "bevel -m 2 -z 18:18 -b 8 --taper"
    assert "undercut" not in codes(numbers(f"{line} common-apex"))
    assert "undercut" in codes(numbers("bevel -m 2 -z 13:13 -b 6 --taper uniform-depth"))
    assert "undercut" not in codes(numbers("bevel -m 2 -z 13:13 -b 6"))


def test_crc_path():
    path = ConstantRelativeCurvature(radians(20), 20, 40, 30)
    assert np.degrees(path.angle(np.array([-4, -2, 2, 4]))) == pytest.approx(
        [22.7945, 21.2133, 19.1862, 18.7676], abs=1e-4
    )
    contact = active(planned("spur -m 2 -z 20:40 --flank crc").gearset.meshes[0].pair)
    assert contact.relative_curvature(np.linspace(contact.start, contact.end)) == pytest.approx(0.219285, rel=1e-4)


def test_a_cycloid_slides_evenly():
    """With a rolling circle of radius a, the sliding on the first dedendum is 1 − (1/a + 1/r₂)/(1/a − 1/r₁)."""
    pair = numbers("spur -m 2 -z 10:30 --flank cycloid")["pairs"][0]
    assert pair["sliding_root"][0] == pytest.approx(1 - (1 / 5 + 1 / 30) / (1 / 5 - 1 / 10))


def test_each_flank_of_an_asymmetric_tooth_has_the_contact_ratio_of_its_angle():
    pair = numbers("spur -m 2 -z 27:41 --pressure-angle 28 --coast-angle 18")["pairs"][0]
    drive, coast = (numbers(f"spur -m 2 -z 27:41 --pressure-angle {angle}")["pairs"][0] for angle in (28, 18))
    assert [pair["contact_ratio"], pair["contact_ratio_coast"]] == pytest.approx(
        [drive["contact_ratio"], coast["contact_ratio"]]
    )


def test_a_rings_tips_are_shortened_for_each_kind_of_interference():
    def tips(line):
        return [gear["dimensions"]["tip_diameter"] for gear in numbers(f"ring -m 2 {line}")["gears"]]

    assert 60 * cos(radians(20)) < tips("-z 30")[0] < 56.5  # the base circle
    assert tips("-z 20:50") == pytest.approx([44, 96.6], abs=0.05)  # the pinion's fillet
    assert tips("-z 60:66")[0] < 124  # the pinion's tips
    assert "collision" not in codes(numbers("ring -m 2 -z 60:66 --printer none"))
    assert {"tip-interference", "collision"} <= codes(numbers("ring -m 2 -z 60:66 --shorten-tips false --printer none"))


def test_planetary_sets():
    report = numbers("planetary -m 1 -z 18:21 --planets 3 --shift 0.2:0.1")
    assert [gear["teeth"] for gear in report["gears"]] == [18, 21, 21, 21, 60]
    assert report["ratios"]["ring_held"] == pytest.approx(1 + 60 / 18)
    assert np.ptp([pair["centre_distance"] for pair in report["pairs"]]) < 1e-9
    with pytest.raises(DesignError, match=r"--planets 3 cannot be spaced evenly.*21:21"):
        numbers("planetary -m 1 -z 20:21 --planets 3")
    with pytest.raises(DesignError, match="--planets 6 would hit each other"):
        numbers("planetary -m 1 -z 18:21 --planets 6")
