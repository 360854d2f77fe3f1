"""Worms, crossed helical, hypoid and face gears: against published values, theory, and the parts themselves."""

import json
from dataclasses import replace
from math import atan, cos, degrees, radians, tan

import numpy as np
import pytest
from pytest import approx

from gearforge import BuildError, DesignError, build
from gearforge.building import prove
from gearforge.core.poses import move
from gearforge.io.designs import design_from
from tests.measuring import built, codes, design, numbers

WORM = "worm -m 2 -z 2:24 -b 20:10 --worm-form zn --hand left --bore 6:8"
EXACT = {
    "worm": "worm -m 2 -z 4:21 -b 24:10 --worm-form za --lead-crowning 0",
    "helical wheel": "worm -m 2 -z 3:20 -b 22:8 --wheel helical --shaft-end-diameter 8 --hand left",
    "crossed": "crossed -m 2 -z 12:14 -b 12 --shaft-angle 70 --helix-angle 50 --shift 0.3:0.1",
    "hypoid": "hypoid -m 3 -z 9:23 -b 8 --offset 9 --hand left --lead-crowning 0",
    "face": "face -m 2 -z 17:34 --lead-crowning 0 --bore 8",
}
LOAD = "--torque 0.1 --speed 500 --material steel:pom"


def _sizes(line):
    report = numbers(line)
    return *(gear["dimensions"] for gear in report["gears"]), report["pairs"][0]


def test_khks_worm_pair():
    worm, wheel, pair = _sizes("worm -m 3 -z 2:30 --worm-diameter 44 --printer none")
    assert [worm[key] for key in ("lead_angle", "tip_diameter", "root_diameter")] == approx(
        [7.7652, 50, 36.5], abs=1e-4
    )
    assert [wheel[key] for key in ("throat_diameter", "tip_diameter", "root_diameter")] == approx([96, 99, 82.5])
    assert pair["centre_distance"] == approx(67)


def test_khks_screw_gears():
    pair = _sizes("crossed -m 3 -z 15:24 --helix-angle 20:30 --shift 0.4:0.2 --printer none")[2]
    assert (pair["centre_distance"], pair["shaft_angle"]) == approx((67.193, 51.092), abs=1e-3)


def test_the_hypoid_sample_of_iso_23509():
    pinion, wheel, pair = _sizes("hypoid -m 4.047619 -z 13:42 --offset 15 -b 30 --spiral-angle 50 --cutter-radius 63.5")
    found = pinion["pitch_angle"], wheel["pitch_angle"], wheel["spiral_angle"], pair["axis_offset"], pair["shaft_angle"]
    assert found == approx((21.288, 68.324, 38.61, 15, 90), abs=2e-3)


def test_a_small_offset_tends_to_the_spiral_bevel_pair():
    bevel = _sizes("bevel -m 2 -z 15:40 -b 10 --trace spiral --spiral-angle 35")
    for offset, within in ((0, 1e-9), (0.05, 0.1)):
        hypoid = _sizes(f"hypoid -m 2 -z 15:40 -b 10 --spiral-angle 35 --offset {offset}")
        for key in ("pitch_angle", "spiral_angle"):
            assert [own[key] for own in hypoid[:2]] == approx([own[key] for own in bevel[:2]], abs=within)


@pytest.mark.parametrize(
    "line", ["worm -m 2 -z 2:30", "worm -m 2 -z 2:30 --wheel helical", "crossed -m 2 -z 12:16 --shaft-angle 80"]
)
def test_a_centre_distance_is_reached_at_the_same_shaft_angle(line):
    before = _sizes(line)[2]
    after = _sizes(f"{line} --centre-distance {before['centre_distance'] + 0.7}")[2]
    assert (after["centre_distance"], after["shaft_angle"]) == approx(
        (before["centre_distance"] + 0.7, before["shaft_angle"])
    )


@pytest.mark.parametrize("name", EXACT)
def test_an_exact_pair_rolls_evenly_with_its_backlash_and_is_made_of_true_faces(name):
    result = built(EXACT[name])
    roll = result.report["pairs"][0]["roll"]
    assert (roll["backlash_min"], roll["backlash_max"]) == approx((0.2, 0.2), abs=0.006)
    assert roll["transmission_error"] < 0.004
    kinds = {face.geomType() for face in result.gears[1].solid.Faces()}
    assert kinds <= {"PLANE", "CYLINDER", "CONE", "TORUS", "BSPLINE"} and ("TORUS" in kinds) == (name == "worm")


@pytest.mark.parametrize("name", EXACT)
def test_its_report_gives_the_same_teeth(name):
    result = built(EXACT[name])
    again = build(design_from(json.loads(json.dumps(result.report["design"]))), dry_run=True).report
    for gear, before in zip(again["gears"], result.report["gears"], strict=True):
        assert gear["dimensions"] | {"virtual": 0} == approx(before["dimensions"] | {"virtual": 0})


@pytest.mark.parametrize("name", ["worm", "hypoid", "face"])
def test_a_pair_that_is_set_too_close_is_caught(name):
    result = built(EXACT[name])
    mesh = result._plan.gearset.meshes[0]
    inward = -0.6 * mesh.pair.crossing.points[0].frame[:3, 0]
    member = replace(mesh.second.member, placement=move(*inward) @ mesh.second.member.placement)
    with pytest.raises(BuildError, match="collide"):
        prove(replace(mesh, second=replace(mesh.second, member=member)), *result._parts)


def test_no_point_of_a_worm_lies_inside_its_wheel():
    """Apart from the gap engine: the kernel classifies the worm's nearest vertices against the wheel's solid."""
    result = built(WORM)
    worm, wheel = result.gears
    points = worm.mesh.apply_transform(np.linalg.inv(wheel.placement) @ worm.placement).vertices
    near = points[(np.hypot(*points[:, :2].T) < 26) & (np.abs(points[:, 2] - 5) < 5)]
    solid, chosen = wheel.solid, near[:: len(near) // 12]
    assert not any(solid.isInside(tuple(point)) for point in chosen)
    assert any(solid.isInside((x * 0.93, y * 0.93, z)) for x, y, z in chosen)


@pytest.mark.parametrize(
    ("line", "error"),
    [
        ("worm -m 2 -z 1:30", "--mounting-distance-error 0:-0.2"),
        ("worm -m 2 -z 4:31", "--centre-distance-error -0.2"),
        ("hypoid -m 2 -z 13:42", "--mounting-distance-error -0.2:0"),
        ("face -m 2 -z 20:60", "--centre-distance-error 0.2"),
    ],
)
def test_the_default_crowning_keeps_a_misplaced_pair_off_its_edges(line, error):
    assert not numbers(f"{line} {error}")["warnings"]
    assert "edge-contact" in codes(numbers(f"{line} {error} --lead-crowning 0"))


def test_motts_worm_forces():
    line = "worm -m 4.233333 -z 3:52 --worm-diameter 50.8 --pressure-angle 19.44828 --torque 29.878 --speed 1750"
    pair = _sizes(f"{line} --material steel:pom --friction 0.022 --printer none")[2]
    assert (pair["forces"]["axial"][0], pair["forces"]["radial"][0]) == approx((4278.5, 1566.4), rel=0.002)
    assert pair["rating"]["efficiency"] == approx(90.9, abs=0.05)


def test_a_worms_efficiency_both_ways():
    report, lead, friction = (
        numbers(f"worm -m 2 -z 2:30 {LOAD} --lubrication grease"),
        atan(0.2),
        atan(0.09 / cos(radians(20))),
    )
    rating = report["pairs"][0]["rating"]
    expected = 100 * tan(lead) / tan(lead + friction), 100 * tan(lead - friction) / tan(lead)
    assert (rating["efficiency"], rating["reverse_efficiency"]) == approx(expected)
    assert report["output_torque"] == approx(0.1 * 15 * expected[0] / 100)
    assert report["locking_friction"] == approx(0.2 * cos(radians(20)), rel=0.01)
    assert rating["estimate"] and any("not that of VDI 2736 part 3" in note for note in rating["notes"])


@pytest.mark.parametrize(
    ("options", "locks"),
    [("--worm-diameter 24", True), ("--worm-diameter 16", False), ("--worm-diameter 24 --lubrication grease", False)],
)
def test_locking_is_judged_at_the_lowest_friction_and_never_promised(options, locks, run):
    ran = run(f"worm -m 2 -z 1:30 --wheel helical {LOAD} {options} --dry-run")
    assert "Never trust" in " ".join(ran.out.split())
    report = numbers(f"worm -m 2 -z 1:30 --wheel helical {LOAD} {options}")
    assert (report["reverse_efficiency"], report["self_locking"]) == (0, locks)


def test_the_forces_on_two_crossed_gears_balance():
    forces = _sizes(f"crossed -m 2 -z 12:16 --shaft-angle 70 --helix-angle 50 {LOAD}")[2]["forces"]
    first, second = (
        complex(forces[key], axial)
        for key, axial in zip(("tangential", "mate_tangential"), forces["axial"], strict=True)
    )
    assert abs(first) == approx(abs(second)) and degrees(np.angle(first * second)) == approx(70)
    assert forces["tangential"] == approx(100 / (12 / cos(radians(50))))


def test_a_pair_after_a_worm_stands_in_line_with_it():
    worm, wheel, _, last = (
        np.array(gear["placement"])[:3, 3] for gear in numbers("train -m 2 --stage 'worm 1:30' --stage 18:54")["gears"]
    )
    assert (last[0] - worm[0], last[2]) == pytest.approx((40 + 72, wheel[2]))


def test_a_worm_passes_its_load_on_in_a_train():
    report = numbers(f"train -m 1.5 --stage 'worm 2:30' --stage 18:45 {LOAD} --lubrication grease")
    assert abs(report["ratio"]) == approx(37.5)
    assert report["pairs"][1]["forces"]["tangential"] == approx(1000 * report["stages"][0]["output_torque"] / 13.5)


def test_a_steep_worm_must_be_screwed_in():
    usual, steep = (_sizes(f"worm -m 2 -z {z}:31 --worm-diameter 20 --worm-form zn")[2]["instructions"] for z in (2, 8))
    assert "from the side, or" in usual[0] and "too steep" in steep[0] and "upright" in usual[1]


@pytest.mark.parametrize(
    ("line", "option"),
    [
        ("face -m 2 -z 20:60 --outer-diameter 139.2 --printer none", "outer_diameter"),
        ("face -m 2 -z 20:60 --inner-diameter 115.4", "inner_diameter"),
        ("worm -m 2 -z 1:30 --worm-diameter 6", "worm_diameter"),
        ("worm -m 2 -z 1:30 -b 30", "width"),
        ("worm -m 2 -z 1:30 --shaft-end-diameter 16", "shaft_end_diameter"),
        ("hypoid -m 2 -z 13:42 --offset 40", "offset"),
        ("hypoid -m 2 -z 13:42 -b 28:8", "width"),
        ("hypoid -m 2 -z 13:42 --addendum 0.3 --shift 1.5 --cutter-radius 1000", "shift"),
        ("train -m 2 --stages '18:36; worm 1:30 shaft-end-diameter=8' --bore 6", "shaft_end_diameter"),
        ("worm -z 1:30 --centre-distance 8 --worm-diameter 20", "worm_diameter"),
        ("crossed -m 2 -z 15:24 --helix-angle 75:75", "helix_angle"),
        ("crossed -m 2 -z 15:24 --centre-distance 80", "centre_distance"),
    ],
)
def test_what_cannot_be_made_is_refused_with_a_remedy_that_works(line, option):
    with pytest.raises(DesignError, match=option.replace("_", "-")) as refused:
        numbers(line)
    assert "collision" not in codes(build(design(line, **refused.value.remedy), dry_run=True).report)


def test_a_narrow_wheels_throat_runs_out_to_its_ends():
    wheel = built("worm -m 2 -z 2:20 -b 16:6").report["gears"][1]["dimensions"]
    assert wheel["tip_diameter"] == approx(60 - 2 * (8**2 - 3**2) ** 0.5)


def test_tips_are_judged_at_the_edge_of_the_throat():
    """There they are thinnest, and a large shift brings them to a point."""
    tooth = build(design("worm -m 6 -z 4:15 --shift 0.8 -b 33"), dry_run=True)._plan.gearset.toothings[1].flank
    assert min(tooth.thickness(w)[0] for w in np.linspace(0, 33, 34)) > 0.3
    with pytest.raises(DesignError):
        numbers("worm -m 2 -z 6:10 --addendum 1 --printer none --backlash 0.8")


def test_the_summary_names_a_face_gears_bore(run):
    assert "pinion and wheel: round bore of 8 mm" in run("face -m 2 -z 20:60 --bore 8 --dry-run").out


def test_friction_turns_the_forces_only_where_teeth_slide_along_each_other():
    assert _sizes(f"face -m 2 -z 20:60 {LOAD}")[2]["forces"]["axial"][0] == 0
    hypoid = "hypoid -m 2 -z 13:42 --offset 0"
    assert _sizes(f"{hypoid} {LOAD}")[2]["forces"]["axial"] == approx(
        _sizes(f"{hypoid} --torque 0.1")[2]["forces"]["axial"]
    )


@pytest.mark.parametrize(
    ("line", "teeth"),
    [
        ("crossed -m 2 --ratio 2 --centre-distance 60", [14, 28]),
        ("worm -m 2 --ratio 10 --centre-distance 63 --wheel helical", [5, 50]),
        ("worm -m 2 --ratio 10 --wheel helical", [3, 30]),
    ],
)
def test_a_ratio_gives_the_teeth_that_suit_the_distance(line, teeth):
    assert [gear["teeth"] for gear in numbers(line)["gears"]] == teeth


@pytest.mark.parametrize("hand", ["right", "left"])
def test_a_hypoid_pinion_passes_the_wheels_axis_on_the_side_that_is_stated(hand):
    report = numbers(f"hypoid -m 2 -z 13:42 --offset 8 --hand {hand}")
    pinion, wheel = (np.array(gear["placement"]) for gear in report["gears"])
    ahead, start = (np.linalg.inv(wheel) @ pinion)[:3, 2:].T
    assert start[2] > 0 and np.cross(start, ahead)[2] == approx(8 if hand == "right" else -8)
    assert f"8 mm to the {hand}" in report["pairs"][0]["instructions"][0]


def test_defaults_give_way_where_they_cannot_be_cut():
    assert numbers("worm -m 2 -z 6:30 --worm-diameter 20")["design"]["worm_form"] == "zn"
    assert codes(numbers("face -m 1.5 -z 12:36 --shift 0.3")) == {"profile-adjusted"}


def test_a_deep_hypoid_wheel_is_rolled_down_to_its_roots():
    roll = built("hypoid -m 2 -z 13:42 --shift 0.8 --lead-crowning 0").report["pairs"][0]["roll"]
    assert roll["backlash_min"] == approx(0.2, abs=0.006)


def test_a_shifted_helical_wheels_distance_is_the_one_that_is_kept():
    line = "worm -m 2 -z 2:40 --wheel helical --shift -0.7"
    assert design(line).installation().distances == approx((_sizes(line)[2]["centre_distance"],))
