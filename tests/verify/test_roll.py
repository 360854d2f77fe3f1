"""The roll check agrees with theory, and catches spoilt pairs."""

from dataclasses import replace
from math import acos, cos, radians, tan

import numpy as np
import pytest

from gearforge import BuildError, DesignError, build
from gearforge.building import prove
from gearforge.core.poses import move, turn
from gearforge.verify.roll import roll_triangles
from tests.measuring import built, codes, design, numbers

SPUR, BEVEL = "spur -m 2 -z 20:31 -b 6", "bevel -m 2 -z 20:31 -b 8"


@pytest.mark.parametrize(
    ("line", "backlash"),
    [
        (SPUR, 0.2),
        (BEVEL, 0.2),
        (f"{BEVEL} --printer none --shift 0.3 --thickness-shift 0.1", 0),
        (f"{BEVEL} --trace spiral --taper constant-slot", 0.2),
        (f"{BEVEL} --flank cycloid --backlash 0.1", 0.1),
        ("bevel -m 2 -z 50:18 -b 6 --shaft-angle 140 --coast-angle 25", 0.2),
        ("spur -m 2 -z 36:30 -b 7:5 --profile hcr --backlash 0.1", 0.1),
        ("spur -m 2 -z 36:30 -b 5 --profile lcr --printer fdm-0.6", 0.3),
        ("spur -m 0.5 -z 14:24 -b 3 --shift 0.5:0.3 --pressure-angle 25 --coast-angle 17", 0.1),
        ("spur -m 2 -z 20:40 -b 5 --flank crc", 0.2),
        ("helical -m 2 -z 15:21 -b 16:12 --helix-angle 25 --trace double-herringbone", 0.2),
        ("ring -m 2 -z 20:50 -b 5 --backlash 0.5 --shift 0.1:0.4", 0.5),
        ("rack -m 3 -z 20:5 -b 8 --helix-angle 10 --shift 0.3", 0.2),
        ("planetary -m 1 -z 17:19 -b 4 --planets 4 --shift 0.1:0.2", 0.2),
    ],
)
def test_pairs_roll_with_the_backlash_asked_for(line, backlash):
    for pair in built(line).report["pairs"]:
        assert [pair["roll"]["backlash_min"], pair["roll"]["backlash_max"]] == pytest.approx([backlash] * 2, abs=0.01)
        assert pair["roll"]["transmission_error"] <= 0.005


def _rolled(line, change=None, mate=None):
    result = built(line)
    mating, (first, second) = result._plan.gearset.meshes[0], result.gears
    relative = change(mating.relative) if change else mating.relative
    return roll_triangles(mating.flanks, first.mesh, second.mesh if mate is None else mate, relative, 5)


@pytest.mark.parametrize("apart", [-0.1, 0.3])
def test_centre_distance_changes_the_backlash_of_involutes_and_nothing_else(apart):
    rolled = _rolled(SPUR, lambda relative: move(apart) @ relative)
    alpha = radians(20)
    working = acos(51 * cos(alpha) / (51 + apart))
    assert rolled.backlash == pytest.approx(0.2 + 102 * (tan(working) - working - tan(alpha) + alpha), abs=0.005)
    assert rolled.transmission_error < 0.005


@pytest.mark.parametrize("line", [SPUR, BEVEL])
def test_a_mate_that_is_turned_shifts_the_backlash(line):
    rolled = _rolled(line, lambda relative: relative @ turn(0.15 / 31))
    assert sorted([rolled.forward.mean(), rolled.back.mean()]) == pytest.approx([-0.05, 0.25], abs=0.005)
    assert rolled.overlap == pytest.approx(0.05, abs=0.005)


def test_a_mate_of_another_pressure_angle_runs_unevenly():
    assert _rolled(SPUR, mate=built(f"{SPUR} --pressure-angle 23").gears[1].mesh).transmission_error > 0.05


def test_relief_shows_as_transmission_error():
    roll = built(f"{SPUR} --tip-relief 0.1 --tip-relief-length 5").report["pairs"][0]["roll"]
    assert roll["transmission_error"] > 0.01


@pytest.mark.parametrize("line", [SPUR, BEVEL])
def test_a_spoilt_pair_is_not_delivered(line):
    result = built(line)
    mating, (first, second) = result._plan.gearset.meshes[0], result._parts
    swollen = second.mesh.copy().apply_scale([1.02, 1.02, 1])
    with pytest.raises(BuildError, match="collide"):
        prove(mating, first, replace(second, mesh=swollen))
    with pytest.raises(BuildError, match="do not touch"):
        prove(mating, first, replace(second, mesh=second.mesh.copy().apply_scale([0.7, 0.7, 1])))


def test_tips_that_strike_the_roots_are_caught():
    line = "spur -m 2 -z 20:31 -b 6 --backlash 1.2"
    assert _rolled(line, lambda relative: move(-0.4) @ relative).overlap == 0
    assert _rolled(line, lambda relative: move(-0.6) @ relative).overlap > 0.02


def test_a_design_that_collides_has_numbers_but_no_parts():
    line = "spur -m 2 -z 25:200 -b 4 --dedendum 1.02 --root-radius 0.55 --printer none"
    assert "collision" in codes(numbers(line))
    with pytest.raises(DesignError, match="collide") as refusal:
        build(design(line))
    assert "collision" not in codes(build(design(line).replace(**refusal.value.remedy), dry_run=True).report)


def test_a_hub_that_would_hit_the_mate_is_refused():
    with pytest.raises(DesignError, match=r"--hub-diameter of 44, runs into the wheel"):
        build(design("spur -m 2 -z 16:30 -b 6:24 --hub-diameter 44:none --hub-length 10:none"))


def test_gears_of_unequal_width_are_centred():
    middles = [
        (part.placement @ [0, 0, part.dimensions["width"] / 2, 1])[2]
        for part in built("spur -m 2 -z 36:30 -b 7:5").gears
    ]
    assert np.ptp(middles) < 1e-9


def test_a_tip_that_just_clears_the_root_is_no_collision():
    teeth = "-m 1 -z 5:5 -b 0.83 --profile hcr --dedendum 1.464 --backlash 0.08"
    roll = built(f"bevel {teeth} --shaft-angle 175 --trace herringbone --taper constant-slot").report["pairs"][0][
        "roll"
    ]
    assert roll["backlash_min"] == pytest.approx(0.08, abs=0.005)
