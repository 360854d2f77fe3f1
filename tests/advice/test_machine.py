"""A remedy changes as little of the user's machine as it can, and says what else moves."""

import re

import pytest
from pytest import approx

from gearforge import DesignError, build
from tests.measuring import codes, design, numbers


def refusal(line):
    with pytest.raises(DesignError) as refused:
        build(design(line), dry_run=True)
    return refused.value


def cured(line, remedy):
    return build(design(line).replace(**remedy), dry_run=True).report


def layout(report):
    """What the machine fixes: centre distances or cone distances, and ratios."""
    first = report["gears"][0]["dimensions"]
    return [(pair.get("centre_distance") or first["cone_distance"], pair.get("ratio")) for pair in report["pairs"]]


@pytest.mark.parametrize(
    "line",
    [
        "spur -m 1 -z 12:40",
        "spur -m 2 -z 40:11",
        "spur -m 2 -z 12:12",
        "spur -m 1 -z 8:24",
        "spur -m 2 -z 12:40 --shift 0:0.3",
        "spur -m 2 -z 12:50 --centre-distance 62.4 --shift 0:none",
        "helical -m 2 -z 10:45",
        "helical -m 2 -z 10:45 --centre-distance 58",
        "ring -m 2 -z 12:50",
        "rack -m 2 -z 12:10",
        "planetary -m 2 -z 12:30",
        "bevel -m 2 -z 10:30",
    ],
)
def test_the_cure_for_undercut_leaves_the_shafts_and_the_ratio(line):
    before = numbers(line)
    after = cured(line, next(item["remedy"] for item in before["warnings"] if item["code"] == "undercut"))
    assert not codes(after)
    for old, new in zip(layout(before), layout(after), strict=True):
        assert new == approx(old, abs=0.001)


def test_a_single_gear_is_told_that_its_mate_moves():
    (found,) = numbers("spur -m 2 -z 12")["warnings"]
    assert found["remedy"] == {"shift": 0.3} and "shaft out by about 0.6 mm" in found["message"]


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("spur -m 2 -z 12:60 --centre-distance 60", {"teeth": (10, 50)}),
        ("ring -m 2 -z 20:60 --centre-distance 30", {"teeth": (15, 45)}),
        ("bevel -m 2 -z 10:40 --bearing 608", {"bearing": (None, "608")}),
        ("spur -m 0.5 -z 12:60 --shaft nema17", {"shaft": (None, "nema17")}),
        ("planetary -m 1 -z 20:20", {"planets": 4}),
        ("bevel -m 2 -z 20:35 --mounting-distance 42:none --hub-length 12:none", {"hub_length": (5.5, None)}),
    ],
)
def test_a_refusal_keeps_the_machine_where_it_can(line, remedy):
    error = refusal(line)
    assert error.remedy == remedy and "That " not in str(error)


def test_a_typed_centre_distance_outranks_the_ratio():
    line = "spur -m 2 -z 13:61 --centre-distance 60"
    error = refusal(line)
    ((distance, ratio),) = layout(cured(line, error.remedy))
    assert distance == approx(60) and ratio == approx(61 / 13, rel=0.03)
    assert f"the ratio from 4.692 to {ratio:.4g}" in str(error)


def test_what_must_move_is_named_with_its_figures():
    line = "spur -m 0.5 -z 12:40 --shaft nema17:none"
    error = refusal(line)
    old, new = re.search(r"centre distance from ([\d.]+) to ([\d.]+) mm", str(error)).groups()
    assert (float(old), float(new)) == approx((13, layout(cured(line, error.remedy))[0][0]))


@pytest.mark.parametrize(
    ("line", "option"),
    [
        ("bevel -m 2 -z 10:40 --bearing none:608 --flank spherical --shift auto", "mounting_distance"),
        ("spur -m 0.8 -z 40:60 --bearing 608", "width"),
        ("bevel -m 2 -z 20:35 --mounting-distance 42:28 --hub-diameter 25", "hub_length"),
        ("spur -m 1 -z 18:40 -b 6:12 --bore 12:none --hub-length 5:none", "hub_diameter"),
    ],
)
def test_a_default_gives_way_by_itself(line, option):
    report = numbers(line)
    assert "collision" not in codes(report) and report["design"][option]


def test_a_typed_size_does_not_give_way():
    assert list(refusal("spur -m 0.8 -z 40:60 -b 6.4 --bearing 608").remedy) == ["width"]


def _followed(line):
    """The design after the remedies of all its warnings, which must not contradict each other."""
    remedies = [warning.remedy for warning in build(design(line), dry_run=True).warnings]
    merged = {name: value for remedy in remedies for name, value in remedy.items()}
    assert all(remedy and remedy.items() <= merged.items() for remedy in remedies)
    return design(line).replace(**merged)


@pytest.mark.parametrize(
    "line",
    ["planetary -m 1 -z 9:18", "planetary -m 1.5 -z 18:18 --bearing 608", "spur -m 1 -z 14:42 --printer fdm-0.6"],
)
def test_the_remedies_of_several_warnings_go_together(line):
    assert build(_followed(line), dry_run=True).warnings == ()


def test_a_single_gear_keeps_its_teeth_and_its_module():
    cured = _followed("spur -m 1 -z 12")
    assert (cured.teeth, cured.module) == (12, 1)


def test_a_default_hub_that_gives_way_costs_no_gear_its_screw():
    report = numbers("helical -m 2 -z 16:18 -b 5:12 --bore 14 --set-screw M2 --printer none")
    assert [gear["body"].get("set_screw") for gear in report["gears"]] == ["M2", "M2"]


@pytest.mark.parametrize("line", ["bevel -m 1 -z 20:40", "bevel -m 1.5 -z 20:40 --trace spiral"])
def test_a_common_small_bevel_pair_is_not_too_fine(line):
    assert numbers(line)["warnings"] == []
