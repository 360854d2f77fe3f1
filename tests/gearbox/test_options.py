"""What the options make of a gearbox, and what is refused."""

import json

import numpy as np
import pytest

from gearforge import DesignError, build, load, search
from gearforge.io.report import report_bytes
from tests.gearbox.units import KEYED_SUN, LOAD, TWO_ALIKE, housed, names, numbers, shaft
from tests.measuring import design

ORDINARY = (
    "spur -m 1.5 -z 18:45",
    "planetary -m 1 -z 18:21 -b 10 --motor nema17",
    "train -m 1.25 --stage 18:54 --stage 18:45 --motor nema17",
    "bevel -m 2 -z 20:30 --bore 8",
    "worm -m 1.5 -z 1:40 --motor nema17",
    "planetary -m 1.5 -z 18:21:60 --output-ring 63 --motor 775",
    "train -m 1.25 --stage 18:45 --stage 'planetary 18:21' --motor nema23",
    "train -m 1.5 --stage 18:54 --stage 18:45 --motor nema17 --stage '18:36 bore=8'",
    "spur -m 2 -z 20:40 --bore 8:8 --motor nema17",
    "planetary -m 1.5 -z 18:21 --bearing 623 --output-shaft 12 --motor 550",
)


@pytest.mark.parametrize("command", ORDINARY)
def test_an_ordinary_unit_has_no_warning_and_its_report_gives_it_again(command, tmp_path):
    report = numbers(command)
    assert report["warnings"] == []
    assert "No gearbox has been printed" in report["gearbox"]["notes"][0]
    (tmp_path / "unit.json").write_bytes(report_bytes(report))
    again = build(load(tmp_path / "unit.json"), dry_run=True).report
    assert (again["design"], names(again), again["gearbox"]["buy"]) == (
        report["design"],
        names(report),
        report["gearbox"]["buy"],
    )
    assert np.allclose(*([part["placement"] for part in own["parts"]] for own in (report, again)))


def test_a_design_without_a_gearbox_says_nothing_of_one(run):
    report = run("spur -m 2 -z 20:40 --dry-run --json").report
    assert "gearbox" not in json.dumps(report)


@pytest.mark.parametrize(
    ("command", "has_coupling"),
    [
        ("spur -m 1.5 -z 18:45 --motor nema17", False),
        ("spur -m 1.5 -z 18:45 --motor nema17 --bore 8", False),
        ("spur -m 1.5 -z 18:45 --motor nema17 --bore 8:8", True),
        ("spur -m 1.5 -z 18:45 -b 30 --motor 550", True),  # whose shaft is short
        ("spur -m 1.5 -z 18:45 --motor nema17 --set-screw M3", True),
        ("helical -m 2 -z 18:45 --helix-angle 30 --motor nema23 --torque 1", True),
        ("bevel -m 2 -z 20:30 --motor nema17", True),
        ("bevel -m 0.7 -z 12:24 --motor nema23 --printer resin", True),  # which is too small for that shaft
    ],
)
def test_the_first_gear_sits_on_the_motor_where_it_can(command, has_coupling):
    found = names(numbers(command))
    assert [name in found for name in ("coupling", "motor mount", "input shaft")] == [has_coupling] * 3


def test_the_options_reach_the_pieces():
    report = numbers("planetary -m 1.5 -z 18:21 --bearing 623 --output-shaft 12 --motor 'NEMA 23'")
    assert shaft(report, "output shaft")["diameter"] == 12
    assert {item["name"]: item["count"] for item in report["gearbox"]["buy"]}["bearing 623"] == 9
    assert report["gears"][0]["body"]["bore"] == 6.35
    orders = " ".join(
        item["order"] for item in numbers("spur -m 2 -z 20:40 --bore 12 --bore-shape keyway")["gearbox"]["buy"]
    )
    assert "parallel key, 4 × 4" in orders and "keyway 4 wide and 2.5 deep" in orders


def test_one_bore_for_all_leaves_out_a_sun_that_has_no_rod():
    report = numbers(f"{TWO_ALIKE} --bore 4")
    bores = [gear["body"].get("bore") for gear in report["gears"] if gear["role"] != "ring"]
    assert bores == [4, 4, 4, 4, None, 4, 4, 4]


def test_a_typed_flat_is_the_rods_and_not_the_motors():
    report = numbers("spur -m 2 -z 20:40 --motor nema17 --bore 8 --bore-shape d --across-flats 7.5")
    assert report["design"]["across_flats"] == [4.5, 7.5]


@pytest.mark.parametrize(
    ("command", "keys"),
    [
        ("spur -m 2 -z 20:40 --bore 12 --bore-shape keyway", {"key 4x4x12": 2}),
        (f"spur -m 2 -z 20:40 --bore 12 --bore-shape keyway --key-length 9 --torque 1 {LOAD}", {"key 4x4x9": 2}),
        (KEYED_SUN, {"key 2x2x14": 3}),
    ],
)
def test_each_keyed_gear_has_the_key_that_is_rated(command, keys):
    assert {own["name"]: own["count"] for own in numbers(command)["gearbox"]["buy"] if "key " in own["name"]} == keys


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("planetary -m 0.5 -z 12:21 --motor nema23", "--motor nema23 has a shaft of 6.35"),
        ("planetary -m 1.5 -z 18:21 --helix-angle 25 --trace herringbone", "would not go together"),
        ("spur -m 2 -z 20:40 --bore 7", "--bore 7"),
        ("planetary -m 1.5 -z 18:21 --bore none:3.37:none", "--bore 3.37"),
        ("train -m 1.5 --stage 'planetary 18:21' --stage 'planetary 18:21 bore=5:4:none'", "has no shaft"),
        ("bevel -m 2 -z 20:30 --motor nema23 --bore 6.35:8", "--bore 6.35"),
        ("spur -m 2 -z 20:40 --bore-allowance -0.1", "would not go into their holes"),
        ("spur -m 2 -z 20:40 --bore-shape d --across-flats 4", "--across-flats"),
        ("spur -m 2 -z 20:40 --shaft nema17", "--motor"),
        ("spur -m 2 -z 20:40 --bearing 608", "--bearing"),
        ("spur -m 2 -z 20:40 --bore 8 --bore-shape hex", "--bore-shape"),
        ("spur -m 2 -z 20:40 --bore-shape round", "nothing would drive"),
        ("spur -m 2 -z 20:40 --bore 8:8 --output-shaft 10", "--output-shaft 10"),
        ("spur -m 0.3 -z 12:30 --printer resin", "thinnest steel rod"),
        ("planetary -m 1 -z 18:21 --rim 5", "--rim"),
        ("planetary -m 1.5 -z 18:21 --set-screw M3", "--set-screw"),
        ("worm -m 1.5 -z 1:30 --shaft-end-diameter 8", "--shaft-end-diameter"),
        ("crossed -m 1.5 -z 15:24 --shaft-angle 60", "No housing of two halves"),
    ],
)
def test_a_refusal_has_a_remedy_that_keeps_the_gearbox(command, said):
    with pytest.raises(DesignError, match=said) as refused:
        build(asked := housed(command), dry_run=True)
    assert "gearbox" in build(asked.replace(**refused.value.remedy), dry_run=True).report
    assert "motor" not in refused.value.remedy or "--shaft" in command


@pytest.mark.parametrize(
    "command",
    [
        "spur -m 2 -z 20",
        "rack -m 2 -z 20:30",
        "ring -m 1 -z 20:60",
        "train -m 1 --stage 'planetary 18:21' --stage 18:45",
    ],
)
def test_what_no_gearbox_holds_is_refused(command):
    with pytest.raises(DesignError, match="Leave out --gearbox"):
        build(housed(command), dry_run=True)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--motor nema17", "--motor needs --gearbox"),
        ("--output-shaft 8", "--output-shaft needs --gearbox"),
        ("--gearbox --output-shaft 7", "one of 3, 4, 5"),
        ("--gearbox --motor nema34", "nema17"),
        (f"--gearbox --torque 0.1 {LOAD} --housing open", "--housing is closed"),
        ("--gearbox --torque 0.1 --speed 300 --material pom --lubrication oil", "only grease"),
    ],
)
def test_options_that_contradict_are_refused(options, said, run):
    ran = run(f"spur -m 2 -z 20:40 --dry-run {options}")
    assert ran.status == 2 and said in ran.err


def test_one_stage_cannot_have_a_gearbox_of_its_own():
    with pytest.raises(DesignError, match="whole train's"):
        design("train -m 1 --stage '18:45 gearbox=true' --stage 18:45")


def test_a_housing_that_is_larger_than_the_bed_is_warned_of():
    from gearforge.building import plan_for

    asked = housed("train -m 2 --stage 18:54 --stage 18:54")
    (warning,) = plan_for(asked, dry_run=False).warnings
    assert warning.code == "larger-than-bed" and "base" in warning.message
    assert plan_for(asked.replace(**warning.remedy), dry_run=False).warnings == []


@pytest.mark.slow
@pytest.mark.parametrize(
    "need",
    [
        {"ratio": 30, "output_torque": 2, "motor": "nema17"},
        {"ratio": 4, "output_torque": 0.5, "axes": "parallel", "bore": (5, 8), "max_size": (180, 120, 70)},
        {"ratio": 20, "output_torque": 0.5, "axes": "right-angle", "motor": "775"},
    ],
)
def test_a_search_gives_units_that_carry_their_load(need):
    found = search(**need, speed=300, material="petg", lubrication="grease", gearbox=True, top=2).candidates
    for candidate in found:
        report = build(candidate.design, dry_run=True).report
        assert report["verdict"]["passes"] and {own["code"] for own in report["warnings"]} <= {"outside-range"}
        assert sorted(candidate.size) == pytest.approx(sorted(report["gearbox"]["size"]))
        assert all(np.less_equal(candidate.size, need.get("max_size", np.inf)))
        assert "--gearbox" in candidate.command
    assert build(found[0].design).report["gearbox"]["proved"]
