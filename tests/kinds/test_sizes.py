"""Sizes as users know them: each gives gears that have exactly that size."""

from math import atan, cos, degrees, pi, radians, tan

import numpy as np
import pytest

from gearforge import DesignError, Spur, build
from gearforge.io.designs import design_from
from tests.measuring import built, codes, design, numbers, warning


def sizes(line, gear=0):
    return numbers(line)["gears"][gear]["dimensions"]


def teeth(line):
    return tuple(dict.fromkeys(gear["teeth"] for gear in numbers(line)["gears"]))


def test_the_transverse_system_has_its_depths_in_transverse_modules():
    """A printed extruder's herringbone pair: 56 teeth of 1.4889 mm, and an addendum of one such module."""
    report = numbers("helical --transverse-module 1.4889 -z 9:47 --transverse-pressure-angle 30 --helix-angle 27.5")
    wheel = report["gears"][1]["dimensions"]
    assert report["pairs"][0]["centre_distance"] == pytest.approx(28 * 1.4889)
    assert (wheel["tip_diameter"], wheel["root_diameter"]) == pytest.approx((49 * 1.4889, 44.5 * 1.4889))
    assert wheel["module"] == pytest.approx(1.4889 * cos(radians(27.5)))
    assert wheel["transverse_pressure_angle"] == pytest.approx(30)


def test_transverse_helical_teeth_have_the_section_of_a_spur_pair():
    common = "-z 17:40 --shift 0.4:0.2 --printer none"
    spur = numbers(f"spur -m 2 --pressure-angle 22 {common}")
    helical = numbers(f"helical --transverse-module 2 --transverse-pressure-angle 22 --helix-angle 30 {common}")
    for key in ("centre_distance", "contact_ratio", "working_pressure_angle"):
        assert helical["pairs"][0][key] == pytest.approx(spur["pairs"][0][key])


def test_a_transverse_module_leaves_the_centre_distance_to_the_shift():
    report = numbers("helical --transverse-module 2 -z 20:40 --centre-distance 61")
    assert report["pairs"][0]["centre_distance"] == pytest.approx(61)
    assert report["design"]["helix_angle"] == 20


def test_a_spiral_bevel_gear_takes_its_transverse_pressure_angle_at_mid_face():
    angle = degrees(atan(tan(radians(20)) / cos(radians(35))))
    line = "bevel -m 2 -z 20:40 --trace spiral"
    assert sizes(f"{line} --transverse-pressure-angle {angle}")["base_diameter"] == pytest.approx(
        sizes(line)["base_diameter"]
    )


def test_a_circular_pitch_is_from_tooth_to_tooth():
    assert sizes("rack --circular-pitch 5 -z 20")["length"] == pytest.approx(100)
    assert sizes("spur --circular-pitch 0.1245in -z 30")["pitch_diameter"] == pytest.approx(30 * 0.1245 * 25.4 / pi)


def test_a_mean_module_gives_the_outer_one_of_iso_23509():
    """Its first sample: m_mn 3.213 at 35° on a face of 25.4 mm is a wheel of 176.893 mm."""
    line = "bevel --mean-module 3.213 -z 14:39 -b 25.4 --trace spiral --spiral-angle 35"
    assert sizes(line, 1)["pitch_diameter"] == pytest.approx(176.893, abs=0.03)  # the module is given to four digits


@pytest.mark.parametrize("trace", ["straight", "palloid", "skew"])
def test_a_mean_module_holds_with_the_default_width_and_angle(trace):
    gear = sizes(f"bevel --mean-module 2 -z 20:40 --trace {trace}")
    mean = gear["module"] * (1 - gear["width"] / 2 / gear["cone_distance"]) * cos(radians(gear["spiral_angle"]))
    assert mean == pytest.approx(2)


@pytest.mark.parametrize(
    "line",
    [
        "spur -z 23",
        "spur -z 12:20 --shift auto",
        "spur -z 14:31 --shift 0.5:0.4",
        "helical -z 20:30 --helix-angle 25 --profile hcr",
        "ring -z 24",
        "rack -z 20 --length 100",
        "planetary -z 19:21:62",
        "bevel -z 40:20 --trace kurvex",
        "bevel -z 15:40 --proportions gleason",
        "spur --ratio 3",
    ],
)
def test_a_tip_diameter_is_met_whatever_shifts_or_shortens_the_tips(line):
    result = build(design(f"{line} --tip-diameter 50"), dry_run=True)
    assert result.gears[0].dimensions["tip_diameter"] == pytest.approx(50, abs=1e-7)
    again = build(design_from(result.report["design"]), dry_run=True)
    assert again.report["gears"] == result.report["gears"]


def test_the_part_measures_the_tip_diameter_that_was_typed():
    x, y, _ = built("spur -z 24 -b 3 --tip-diameter 1in").gears[0].mesh.vertices.T
    assert 2 * np.hypot(x, y).max() == pytest.approx(25.4, abs=1e-4)


@pytest.mark.parametrize(
    "line",
    ["spur -z 12:24", "spur -z 12:24 --shift 0.5:0.2", "helical -z 20:31", "ring -z 20:60", "planetary -z 19:21:62"],
)
def test_a_centre_distance_without_a_module_gives_the_module(line):
    report = numbers(f"{line} --centre-distance 40")
    assert report["pairs"][0]["centre_distance"] == pytest.approx(40)
    assert report["design"].get("centre_distance") is None


def test_that_module_needs_no_shift_and_so_serves_cycloids_too():
    for flank in ("involute", "cycloid"):
        gear = sizes(f"spur -z 18:36 --centre-distance 30 --flank {flank}")
        assert (gear["module"], gear["shift"]) == (pytest.approx(60 / 54), 0)


@pytest.mark.parametrize("size", ["--tip-diameter 28", "--centre-distance 52"])
def test_a_remedy_keeps_the_module_that_a_size_gave(size):
    typed = design(f"spur -z 12:40 {size}")
    (found,) = build(typed, dry_run=True).warnings
    cured = build(typed.replace(**found.remedy), dry_run=True)
    assert (found.code, cured.warnings) == ("undercut", ())
    assert (cured.gears[0].dimensions["module"], cured.report["pairs"][0]["centre_distance"]) == pytest.approx((2, 52))


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("spur -m 1 --ratio 5 --centre-distance 60", (20, 100)),
        ("spur -m 2 --ratio 2 --centre-distance 62", (21, 42)),  # exact, though 21:41 would need no shift
        ("spur -m 2 --ratio 1.5 --centre-distance 172", (68, 102)),
        ("helical -m 2 --ratio 2 -z 20 --centre-distance 70", (20, 40)),  # by a helix of 31°
        ("spur -m 2 --ratio 2.5", (18, 45)),
        ("spur -m 2 --ratio 3600:1200", (17, 51)),
        ("spur -m 2 --ratio 5:2", (18, 45)),
        ("spur -m 2 --ratio 22/7", (21, 66)),
        ("spur -m 2 --ratio 0.4", (45, 18)),
        ("spur -m 2 --ratio 3 -z 25", (25, 75)),
        ("spur -m 2 --ratio 2 --pressure-angle 14.5", (32, 64)),
        ("ring -m 2 --ratio 3 --centre-distance 40", (20, 60)),
        ("bevel -m 2 --ratio 1.5", (18, 27)),
        ("planetary -m 1.5 --ratio 5", (18, 27, 72)),
    ],
)
def test_a_ratio_gives_the_teeth(line, expected):
    assert teeth(line) == expected
    assert not codes(numbers(line))


def test_equal_teeth_stay_two_gears_in_the_report():
    assert numbers("spur -m 2 --ratio 1")["design"]["teeth"] == [17, 17]


def test_a_ratio_that_whole_teeth_miss_is_warned_of():
    report = numbers("spur -m 4 --ratio 1.02 --centre-distance 76")
    assert "give a ratio of 1 and not 1.02" in warning(report, "ratio-missed")
    assert not codes(numbers("spur -m 2 --ratio 3.14159"))


def test_stages_and_rows_take_these_sizes_too():
    train = numbers("train --centre-distance 45 --stage 18:54 --stage ratio=2")
    assert [pair["centre_distance"] for pair in train["pairs"]] == pytest.approx([45, 45])
    assert train["ratio"] == 6
    rows = numbers("compound -z 40:18 -m 1:none --tip-diameter none:30")["gears"]
    assert [row["dimensions"]["module"] for row in rows] == [1, 1.5]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("spur -m 2 -z 20 --circular-pitch 5", "--circular-pitch says the same as --module"),
        ("spur -m 2 -z 20 --tip-diameter 44", "--tip-diameter says the same as --module"),
        ("spur -m 2 -z 20 --pressure-angle 20 --transverse-pressure-angle 20", "says the same as --pressure-angle"),
        ("spur -z 20:40 --tip-diameter 44 --centre-distance 60", "each give the module"),
        ("spur --ratio 2 --tip-diameter 44 --centre-distance 60", "each give the module"),
        ("spur -z 20:40 --centre-distance 1", "a module of 0.0333 mm"),
        ("spur -m 2 -z 20:40 --ratio 2", "--ratio follows from the --teeth"),
        ("train -m 2 --stage 18 --stage 18 --ratio 4", "--ratio belongs to one stage"),
        ("planetary -m 2 --ratio 15", "--planets 3 would hit each other"),
        ("planetary -m 2 -z 18:21:60:63", "a second ring is the --output-ring"),
        ("train --stage '18:54 tip-diameter=30' --stage '20:50 tip-diameter=34' --layout coaxial", "Stage 1 cannot"),
        ("spur --diametral-pitch 6/8 -z 20", "--diametral-pitch 6 --addendum 0.75 --dedendum 0.9375"),
        ("spur -m 48dp -z 20", "write --diametral-pitch 48"),
        ("spur -m 2 --ratio 900", "make a train"),
        ("spur -m 2 --ratio 1:2:3", "as in 2.5 or 5:2"),
        ("rack -m 2 --ratio 2", "no meaning for a rack"),
        ("rack -z 20 --tip-diameter 44", "a rack alone has none"),
        ("planetary -m 2 --ratio 90 --output-ring 63", "cannot choose a split ring's teeth"),
    ],
)
def test_sizes_that_contradict_each_other_are_refused(line, message):
    with pytest.raises(DesignError, match=message):
        design(line)


def test_a_missing_size_points_to_identify():
    with pytest.raises(DesignError, match="gearforge identify"):
        Spur(teeth=20)


@pytest.mark.parametrize(
    ("line", "changed"),
    [
        ("spur -m 2 -z 20 --ratio 2 --centre-distance 70", {"teeth", "ratio"}),
        ("bevel -z 20:40 --tip-diameter 44 -b 60", {"width"}),
        ("spur -z 20:40 --centre-distance 62 --shift 0.5:0.5 --root-radius 0.6", {"root_radius"}),
    ],
)
def test_a_refusal_changes_no_more_than_it_must(line, changed):
    with pytest.raises(DesignError) as refused:
        numbers(line)
    assert refused.value.remedy.keys() == changed


def test_the_printer_has_no_say_in_the_module():
    line = "spur -z 8:30 --tip-diameter 12 --shift auto"
    assert sizes(line)["module"] == sizes(f"{line} --printer none")["module"]
    assert "tips are" in warning(numbers(line), "backlash-reduced")


def test_a_coaxial_train_is_named_by_the_teeth_that_it_gets():
    report = numbers("train -m 1.5 --stage ratio=3 --stage ratio=4 --layout coaxial")
    assert "-".join(str(gear["teeth"]) for gear in report["gears"]) in report["name"]


def test_teeth_that_miss_the_shafts_give_way_to_those_of_the_ratio_asked_for():
    with pytest.raises(DesignError) as refused:
        numbers("spur -m 1 -z 12 --ratio 3 --centre-distance 30")
    assert refused.value.remedy == {"teeth": (15, 45), "ratio": None}


@pytest.mark.parametrize(("cell", "status"), [("5:2", 0), ("05:02:00", 0), ("0.209722", 2)])
def test_a_ratio_that_a_spreadsheet_took_for_a_time_is_read_back_or_refused(cell, status, run, tmp_path):
    (tmp_path / "a.csv").write_text(f"kind,module,ratio\nspur,2,{cell}\n", encoding="utf-8")
    ran = run("build a.csv --dry-run")
    assert ran.status == status
    assert ("fraction of a day" if status else "z18-45") in " ".join((ran.out + ran.err).split())
