"""Planetary sets with any ring that profile shift can reach, and split rings."""

from dataclasses import replace
from math import atan2, tan

import numpy as np
import pytest
from trimesh.transformations import transform_points

from gearforge import DesignError, build
from gearforge.building import prove
from gearforge.core.errors import BuildError
from gearforge.core.poses import turn
from gearforge.io.designs import design_from
from tests.measuring import built, codes, numbers

SPLIT = "planetary -m 1.5 -z 18:21 --output-ring 63 -b 3 --tolerance 0.005"
LOAD = "--torque 0.05 --speed 300 --material pom"


def rolls_with(report, backlash):
    return all(
        pair["roll"][key] == pytest.approx(backlash, abs=0.012)
        for pair in report["pairs"]
        for key in ("backlash_min", "backlash_max")
    )


def test_an_extruders_set_with_one_ring_tooth_more_meshes():
    report = built("planetary -m 0.5 -z 9:31:72 -b 2 --printer resin --backlash 0.05").report
    assert (report["ratio"], report["warnings"]) == (9, [])
    assert rolls_with(report, 0.05)


@pytest.mark.parametrize("teeth", ["19:21:59", "19:21:62", "19:22:62", "20:21:64", "18:21:63"])
@pytest.mark.parametrize("shift", ["", "--shift auto", "--shift 0.3:0.25", "--helix-angle 20"])
def test_the_ring_gets_the_shift_of_iso_21771_for_the_suns_centre_distance(teeth, shift):
    report = numbers(f"planetary -m 2 -z {teeth} {shift}")
    planet, ring, inner, outer = report["gears"][1], report["gears"][-1], report["pairs"][0], report["pairs"][-1]
    assert outer["centre_distance"] == pytest.approx(inner["centre_distance"])
    angle = np.radians(ring["dimensions"]["transverse_pressure_angle"])
    working = np.arccos(
        (ring["dimensions"]["base_diameter"] - planet["dimensions"]["base_diameter"]) / (2 * inner["centre_distance"])
    )
    gain = (tan(working) - working) - (tan(angle) - angle)
    difference = (ring["teeth"] - planet["teeth"]) * gain / (2 * tan(np.radians(20)))
    assert ring["dimensions"]["shift"] - planet["dimensions"]["shift"] == pytest.approx(difference, abs=1e-8)
    assert build(design_from(report["design"]), dry_run=True).report["gears"] == report["gears"]


@pytest.mark.parametrize("teeth", ["19:21:59", "19:21:62", "19:22:62", "20:21:64"])
def test_a_ring_that_is_a_tooth_or_two_off_gets_no_warning(teeth):
    assert not codes(numbers(f"planetary -m 2 -z {teeth}"))


@pytest.mark.parametrize(
    ("options", "message", "remedy"),
    [
        ("-z 18:21:90", "the plain ring has 60", {"teeth": (18, 21, 60)}),
        ("-z 18:21:30", "the plain ring has 60", {"teeth": (18, 21, 57)}),
        ("-z 18:21:59", "77 teeth together", {"teeth": (18, 21, 60)}),
        ("-z 18:21 --output-ring 62", "sun and output ring have 80", {"planets": 2}),
        ("-z 18:21 --output-ring 60", "would stand still", {"output_ring": 63}),
        ("-z 18:21 --output-ring 63 -b 5:5:5:5", "both rings", {"width": (5, 10.5, 5, 5)}),
        ("-z 18:21 --output-ring 63 --trace herringbone", "one hand", {"trace": None}),
        ("-z 19:21:62 --shift 0:0:0", "must be -0.4", {"shift": (0, 0)}),
    ],
)
def test_a_ring_that_cannot_mesh_is_refused_with_one_that_can(options, message, remedy):
    with pytest.raises(DesignError, match=message) as refused:
        numbers(f"planetary -m 1.5 {options}")
    assert refused.value.remedy == remedy


@pytest.mark.parametrize(
    ("line", "ratio"), [("planetary -m 1 -z 12:24:60 --output-ring 58 --planets 2", -174), (SPLIT, 91)]
)
def test_a_split_rings_ratio(line, ratio):
    assert numbers(line)["ratio"] == ratio


@pytest.mark.parametrize("helix", ["", "--helix-angle 20 --hand left"])
def test_every_planet_rolls_in_both_rings_which_clear_each_other(helix):
    result = built(f"{SPLIT} {helix}".strip())
    assert len(result.report["pairs"]) == 9 and rolls_with(result.report, 0.2)
    (planet_low, planet_high), (low, below), (above, high) = (
        np.sort(transform_points(gear.mesh.bounds, gear.placement)[:, 2])
        for gear in (result.gears[1], *result.gears[-2:])
    )
    assert (low, above - below, high) == pytest.approx((planet_low, 0.5, planet_high), abs=1e-5)


def test_an_output_ring_that_is_out_of_step_collides():
    result = built(SPLIT)
    gearset = result._plan.gearset
    mesh, ring = gearset.meshes[-1], gearset.members[-1]
    turned = replace(mesh.second, member=replace(ring, placement=ring.placement @ turn(np.pi / 63)))
    with pytest.raises(BuildError, match="collide"):
        prove(replace(mesh, second=turned), result._parts[1], result._parts[3])


def wolfrom(sun, ring, output_ring, a, b, c):
    """The efficiency forward and backward in closed form, from those of the sun's, the ring's and the output's mesh."""
    one, two, both = ring / sun, ring / output_ring, b * c
    if two < 1:
        forward = (1 + a * b * one) * (1 - two) / ((1 + one) * (1 - both * two))
        return forward, a * (1 + one) * (both - two) / (c * (a * b + one) * (1 - two))
    forward = c * (b + a * one) * (1 - two) / ((1 + one) * (both - two))
    return forward, a * (1 + one) * (1 - both * two) / ((a + b * one) * (1 - two))


def test_the_closed_form_gives_its_worked_example():
    """Sun 12, rings 90 and 81, and planet steps 39 and 32, which act as an output ring of 81·39/32."""
    assert wolfrom(12, 90, 81 * 39 / 32, 0.97, 0.99, 0.985) == pytest.approx((0.768, 0.711), abs=0.0005)


@pytest.mark.parametrize("output_ring", [57, 63])
@pytest.mark.parametrize("friction", [0.05, 0.15, 0.6])
def test_a_split_rings_efficiency_both_ways(output_ring, friction):
    report = numbers(f"planetary -m 1.5 -z 18:21 --output-ring {output_ring} {LOAD} --friction {friction}")
    meshes = [pair["rating"] for pair in report["pairs"][::3]]
    forward, backward = wolfrom(18, 60, output_ring, *(mesh["efficiency"] / 100 for mesh in meshes))
    assert report["efficiency"] == pytest.approx(100 * forward)
    assert report["reverse_efficiency"] == pytest.approx(100 * max(backward, 0))
    assert report["self_locking"] == (backward <= 0) == (friction > report["locking_friction"]) == (friction == 0.6)
    power = 0.05 * 300 * np.pi / 30
    assert sum(3 * mesh["power_loss"] for mesh in meshes) == pytest.approx(power * (1 - forward))


def test_a_plain_set_turns_backward_and_says_nothing_of_locking(run):
    report = numbers(f"planetary -m 1.5 -z 18:21 {LOAD}")
    assert report["reverse_efficiency"] == pytest.approx(report["efficiency"], abs=0.2)
    assert not report["self_locking"] and "locking_friction" not in report
    assert "Backward" not in run(f"planetary -m 1.5 -z 18:21 {LOAD} --dry-run").out


def test_the_summary_says_whether_it_locks_and_promises_no_hold(run):
    out = " ".join(run(f"{SPLIT} {LOAD} --friction 0.6 --dry-run").out.split())
    assert "the output cannot drive the input" in out and "Never trust that to hold a load" in out
    assert "locks at a coefficient of friction over" in " ".join(run(f"{SPLIT} --dry-run").out.split())


def test_the_timing_marks_of_the_sun_and_the_held_ring_point_at_the_planets():
    result = built(f"{SPLIT} --helix-angle 20 --hand left")
    planets = sorted(atan2(*gear.placement[1::-1, 3]) for gear in result.gears[1:4])
    for gear in (result.gears[0], result.gears[4]):
        vertices = gear.mesh.vertices
        floors = transform_points(vertices[np.isclose(vertices[:, 2], vertices[:, 2].max() - 0.6)], gear.placement)
        angles = np.arctan2(floors[:, 1], floors[:, 0])
        assert [angles[np.abs(angles - planet) < 0.5].mean() for planet in planets] == pytest.approx(planets, abs=0.005)
    assert [gear["body"].get("timing_marks") for gear in result.report["gears"]] == [3, None, None, None, 3, None]
    assert "timing_marks" not in numbers("planetary -m 1.5 -z 18:21")["gears"][0]["body"]


def test_a_split_ring_drives_the_next_stage_by_its_output_ring():
    report = numbers("train -m 1.5 -b 5 --stage 'planetary 18:21 output-ring=63' --stage 18:36")
    assert report["ratio"] == -182


def test_a_contact_analysis_sees_the_rings_on_their_own_halves():
    contact = numbers(f"{SPLIT} --centre-distance-error 0")["pairs"][-1]["contact"]
    assert (contact["backlash_min"], contact["backlash_max"]) == pytest.approx((0.2, 0.2), abs=0.002)
    assert contact["drive"]["along"][0] == pytest.approx(3.5 / 6.5, abs=0.06)


def test_a_ring_that_is_shifted_far_out_keeps_a_fillet_and_the_usual_clearance():
    report = numbers(f"{SPLIT} {LOAD}")
    assert report["gears"][4]["dimensions"]["root_radius"] > 0.2 and not codes(report)
    assert report["pairs"][3]["clearance"][0] == pytest.approx(0.25 * 1.5, abs=0.01)
