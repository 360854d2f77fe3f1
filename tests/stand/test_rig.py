"""The test stand against sums by hand, and its box against the proof."""

import json
import re
from functools import cache
from math import cos, pi, radians, tan
from pathlib import Path

import cadquery as cq
import pytest
from hypothesis import given
from hypothesis import strategies as st
from manifold3d import Manifold

from gearforge import DesignError, Spur, load, load_family, rig
from gearforge.core.poses import move, turn
from gearforge.gearset.unit import Move
from gearforge.stand.options import Stand
from gearforge.verify.unit.pieces import placed
from tests.gearbox.units import pieces_of
from tests.measuring import codes, design

ROOT = Path(__file__).parents[2]
STUDY = ROOT / "profiles" / "polymer-rig.toml"
LOAD = "--torque 0.5 --speed 600"
PAIR = Spur(module=2, teeth=(30, 20), width=8, torque=1, speed=900, tolerance=0.01)


@cache
def study():
    return rig(STUDY, dry_run=True).report


def stand(samples=PAIR, **keys):
    return rig(samples, dry_run=True, **keys).report


@cache
def small_box():
    return rig([PAIR, PAIR.replace(width=(14, 10))])


def test_the_manuals_table_is_the_studys_stand():
    found, page = study()["rig"], (ROOT / "docs" / "rig.md").read_text(encoding="utf-8")
    belt, counter = found["belt"], found["shafts"][2]
    figures = [
        *(found[key] for key in ("input_power", "input_torque", "output_power")),
        *found["bearing_loads"],
        *(found[key] for key in ("shaft_stress", "static_safety", "fatigue_safety")),
        found["bearing_life"] / 1e6,
        *(found[key]["motor_power"] for key in ("drive", "brake")),
        found["coupling_torques"][0],
        *(belt[key] for key in ("length", "width", "pull", "shaft_load")),
        *(counter["bearing_loads"][0], counter["shaft_stress"], counter["fatigue_safety"]),
    ]
    printed = re.findall(r"^\| [^|]+ \| [\d.]+ \| ([\d.]+) \|", page, re.MULTILINE)
    assert [f"{value:.{len(text.partition('.')[2])}f}" for value, text in zip(figures, printed, strict=True)] == printed
    assert study()["warnings"] == []


def test_another_stand_by_hand():
    keys = {"span": 60, "overhang": 40, "bearing_efficiency": 99, "seal_loss": 2, "mesh_efficiency": 95}
    found = stand(PAIR.replace(bore=10, application_factor=1.5, material="pom"), least_diameter=9, **keys)["rig"]
    at_gear, force = 900 * pi / 30, 1000 / 30 / cos(radians(20))
    taken = at_gear / 0.99**2 + 4
    assert (found["input_power"], found["output_power"]) == pytest.approx((taken, 0.95 * at_gear * 0.99**2 - 4))
    assert found["bearing_loads"] == pytest.approx([force * 100 / 60, force * 40 / 60])
    bending, shear = 32 * force * 40 / (pi * 9**3), 16_000 * taken / at_gear / (pi * 9**3)
    assert found["static_safety"] == pytest.approx(490 / (bending**2 + 3 * shear**2) ** 0.5)
    limit = 345 * 0.95 * 0.85 / (1 + 0.485 * 1.76)
    assert found["fatigue_safety"] == pytest.approx(((bending / limit) ** 2 + (shear / 392) ** 2) ** -0.5)
    assert found["bearing_life"] == pytest.approx((4600 / (force * 100 / 60)) ** 3 * 1e6 / (60 * 1350))
    assert found["belt"]["pull"] == pytest.approx(2000 * taken / at_gear / (200 / pi))


def test_a_helical_gears_thrust_tilts_its_shaft():
    (shaft, *_) = stand(design(f"helical -m 2 -z 20:30 --helix-angle 20 {LOAD}"), span=50, overhang=30)["rig"]["shafts"]
    radius = 20 / cos(radians(20))
    tangential = 500 / radius
    across, thrust = tangential * (1 + (tan(radians(20)) / cos(radians(20))) ** 2) ** 0.5, tangential * tan(radians(20))
    assert (shaft["axial_load"], shaft["bending"]) == pytest.approx((thrust, (30 * across + radius * thrust) / 1000))


def test_a_rod_that_is_chosen_carries_its_own_gear():
    found = stand(design("worm -m 2 -z 1:40 --worm-diameter 30 --torque 0.2 --speed 1400 --material steel:pom"))
    assert "stand-shaft-weak" not in codes(found) and found["rig"]["shafts"][1]["diameter"] > 30 / 4


def test_the_brake_is_sized_for_the_sample_that_loses_least():
    samples = [PAIR.replace(material="pom", lubrication=how) for how in ("dry", "grease")]
    found = stand(samples)["rig"]
    dry, greased = found["samples"]
    assert dry["output_power"] < greased["output_power"] == found["brake"]["power"]
    assert greased["output_power"] == pytest.approx(30 * pi * greased["efficiency"] / 100 * 0.99**2)


_OTHER = {"bearing": "6200", "pulley_teeth": 30, "bearing_efficiency": 97, "mesh_efficiency": 90, "seal_loss": 1}
_OTHER |= {"least_diameter": 8, "bearing_rating": 3000, "span": 70, "overhang": 50, "sensor_speed": 100}
_OTHER |= dict.fromkeys(("countershaft_span", "pulley_overhang"), 80)


@pytest.mark.parametrize("key", Stand.options())
def test_no_key_is_ignored(key):
    def figures(**keys):
        report = stand(**{"belt_rating": 1.2, **keys})
        return {**report["rig"], "inputs": None}, report["warnings"]

    assert figures(**{key: _OTHER.get(key) or 0.8 * (getattr(Stand(), key) or 0.5)}) != figures()


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"overhang": 400}, "stand-shaft-weak"),
        ({"bearing_rating": 100}, "stand-bearing-short-lived"),
        ({"sensor_range": 0.5}, "stand-too-small"),
        ({"drive_torque": 1.1, "samples": PAIR.replace(speed=3000)}, "stand-too-small"),
        ({"samples": PAIR.replace(speed=3000)}, "stand-too-fast"),
        ({"belt_rating": 0.05}, "no-stock-belt"),
        ({"seal_loss": 60}, "losses-take-all"),
        ({"overhang": 10}, "no-test-box"),
    ],
)
def test_a_stand_that_falls_short_is_warned_of(keys, code):
    assert code in codes(stand(**keys))
    assert stand()["warnings"] == []


@pytest.mark.parametrize(
    ("samples", "keys", "said"),
    [
        (["spur -m 2 -z 20:40"], {}, "a torque and a speed"),
        ([f"planetary -m 1 -z 18:21 {LOAD}"], {}, "one pair of gears"),
        ([f"rack -m 2 -z 20:30 {LOAD}"], {}, "one pair of gears"),
        ([f"spur -m 2 -z 20:40 --gearbox yes {LOAD}"], {}, "Leave out --gearbox"),
        ([f"spur -m 2 -z 20:40 --bore 7 {LOAD}"], {}, "Use --bore"),
        ([f"spur -m 2 -z 20:40 --bore {bore} {LOAD}" for bore in (8, 10)], {}, "different bores"),
        ([f"spur -m 2 -z 20:40 --bore 8 {LOAD}"], {"bearing": 6002}, "give 608"),
        ([f"spur -m 2 -z 20:40 --bore 8 {LOAD}"], {"least_diameter": 9}, "bore of 8 mm"),
        ([f"spur -m 2 -z 20:40 {LOAD}"], {"bearing_efficiency": 0.98}, "50 to 100 %"),
        ([f"spur -m 2 -z 20:40 {LOAD}"], {"overhnag": 30}, "overhang"),
        ([f"spur -m 2 -z 20:40 {LOAD}"], {"belt_pitch": 2}, "needs its belt_rating"),
    ],
)
def test_what_no_stand_runs_is_refused(samples, keys, said):
    with pytest.raises(DesignError, match=said):
        stand(list(map(design, samples)), **keys)


@pytest.mark.parametrize(
    ("samples", "said"),
    [(["bevel -m 2 -z 20:30"], "parallel axes"), (["spur -m 2 -z 20:30", "spur -m 2 -z 20:32"], "50.00 mm")],
)
def test_without_a_box_there_are_figures_and_no_files(samples, said):
    designs = [design(f"{line} {LOAD}") for line in samples]
    report = stand(designs)
    assert said in report["warnings"][0]["message"] and report["rig"]["shaft_stress"] > 0 and "gearbox" not in report
    with pytest.raises(DesignError, match="A dry run gives"):
        rig(designs)


def test_the_least_overhang_that_is_named_gives_a_box():
    least = float(re.search(r"to be ([\d.]+) mm", stand(overhang=10)["warnings"][0]["message"])[1])
    assert "gearbox" in stand(overhang=least) and "gearbox" not in stand(overhang=least - 0.2)


def test_the_sample_comes_off_with_all_else_in_place():
    """The proof has passed for these steps, and they can be undone from the last one back."""
    report, steps = small_box().report, small_box()._plan.gearset.unit.steps
    last = {
        name.split()[0] for step in steps[-2:] for own in step.actions if isinstance(own, Move) for name in own.names
    }
    assert report["gearbox"]["proved"] and last == {"pinion", "wheel", "collar", "cover", "screw"}
    assert max(part["end_float"] for part in report["parts"] if "shaft" in part["name"]) < 0.3


def test_the_camera_sees_each_gear_and_the_widest_sample_has_room():
    pieces, (narrow, wide) = pieces_of(small_box()), small_box().report["rig"]["samples"]
    frame = pieces.unit.frame
    for x, gear in ((15, "wheel"), (40, "pinion")):
        sight = placed(Manifold.cylinder(200, 3, -1, 16), frame @ move(x) @ turn(-pi / 2, 0))
        assert pieces.hits(sight, list(pieces.members)) == [gear]
    assert [one - other for one, other in zip(narrow["from_block"], wide["from_block"], strict=True)] == [3, 1]
    room = placed(Manifold.cylinder(14, 32, -1, 64, True), frame)
    assert pieces.hits(room, ["cover", "bearing block"]) == []


def test_the_files_and_the_report_that_gives_the_stand_again(tmp_path, run):
    names = {path.name for path in small_box().export(tmp_path, ["stl", "html"])}
    assert {f"family-rig-{end}" for end in ("bearing-block.stl", "cover.stl", "pinion.stl", "buy.csv")} <= names
    assert "Test stand" in (tmp_path / "family-rig.html").read_text(encoding="utf-8")
    again = run("rig --dry-run --json", tmp_path / "family-rig.json").report["rig"]
    stored = json.loads((tmp_path / "family-rig.json").read_text(encoding="utf-8"))["rig"]
    assert {**again, "notes": None} == {**stored, "notes": None}
    assert "Couplings" in run("rig --dry-run", tmp_path / "family-rig.json").out


def test_a_file_with_a_stand_still_makes_its_gears(tmp_path):
    assert len(list(load_family(STUDY))) == 7
    (path := tmp_path / "one.toml").write_text('kind = "spur"\nmodule = 2\nteeth = [20, 30]\n[Rig]\nspan = 50\n')
    assert load(path) == Spur(module=2, teeth=(20, 30))


@given(st.dictionaries(st.sampled_from(list(Stand.options())), st.floats(0, 600) | st.text(max_size=4), max_size=2))
def test_any_keys_give_a_stand_or_a_refusal(keys):
    try:
        report = stand(**keys)
    except DesignError as error:
        assert any(key in str(error) for key in keys)
    else:
        assert json.dumps(report, allow_nan=False)


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "spur -m 1 -z 14:40",
        "spur -m 3 -z 40:25 --bore 20:15 --bore-shape keyway",
        "helical -m 1.5 -z 24:24 --helix-angle 25 --trace herringbone",
        "helical -m 1.5 -z 24:36 --helix-angle 15 --bore 6 --set-screw M3",
        "spur -m 2 -z 24:30 --bore 8 --clamp M3 --shrinkage 1",
        "spur -m 2 -z 24:30 --flange-diameter 56:none --printer resin",
    ],
)
def test_other_boxes_pass_the_proof_and_print_without_support(line):
    result = rig(design(f"{line} --torque 0.1 --speed 600 --tolerance 0.01"))
    assert result.report["gearbox"]["proved"]
    assert not [own for own in result.warnings if own.code == "overhang" and re.search("block|cover", own.message)]


@pytest.mark.slow
def test_the_studys_box_as_a_step_assembly(tmp_path):
    result = rig(STUDY)
    result.export(tmp_path, ["step"])
    solids = cq.importers.importStep(str(tmp_path / "polymer-rig-assembly.step")).solids().vals()
    assert len(solids) == len(result.report["parts"]) and all(solid.isValid() for solid in solids)
