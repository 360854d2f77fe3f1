"""A gearbox's shafts and bearings, against sums by hand."""

from math import cos, pi, radians, tan

import numpy as np
import pytest

from gearforge import build
from gearforge.design.hardware import BEARING_RATINGS, BEARINGS, RODS
from gearforge.formulas.shafts import bearing_life
from gearforge.gearbox.loads import Push
from gearforge.gearbox.sizing import span_of
from gearforge.parts.bore import key_for
from tests.gearbox.units import LOAD, housed, names, numbers, shaft
from tests.measuring import codes, design


def push(z, across=100.0, axial=0.0):
    return Push(np.array([0.0, 0.0, z]), 20.0, across, across, axial)


@pytest.mark.parametrize(
    ("force", "radial", "bending"),
    [
        (push(10), (75, 25), 0.75),  # between the bearings: F·a·b/L
        (push(-20), (150, 50), 2.0),  # overhung: F·a
        (push(20, 0, 50), (25, 25), 0.5),  # a thrust at the pitch circle: half its moment on each side
    ],
)
def test_a_beam_on_two_bearings(force, radial, bending):
    span = span_of([force], np.eye(4), 0.0, 40.0)
    assert (*span.radial, span.bending) == pytest.approx((*radial, bending))


def test_a_thrust_counts_in_a_bearings_life_only_beyond_its_limit():
    assert bearing_life(3300, 1400, 400, 39.2, 1000) == bearing_life(3300, 1400, 400, 0, 1000)
    load = 0.56 * 100 + 1.71 * 78.4  # F_a/C₀ = 0.056
    assert bearing_life(3300, 1400, 100, 78.4, 1000) == pytest.approx((3300 / load) ** 3 * 1e6 / 60_000)


def test_every_rod_has_a_bearing_and_every_bearing_a_rating():
    assert {size.bore for size in BEARINGS.values()} == set(RODS)
    assert BEARING_RATINGS.keys() == BEARINGS.keys()


def test_a_spur_pinions_shaft_by_hand():
    report = numbers("spur -m 2 -z 20:40 --bore 10 --torque 0.5 --speed 1000")
    own, places = shaft(report, "input shaft"), {part["name"]: part["placement"][2][3] for part in report["parts"]}
    low, high = (places[bearing["part"]] + 4 for bearing in own["bearings"])  # a 6000 is 8 wide
    force, middle = 500 / 20 / cos(radians(20)), 8.0
    loads = force * (high - middle) / (high - low), force * (middle - low) / (high - low)
    assert [bearing["radial"] for bearing in own["bearings"]] == pytest.approx(loads)
    assert own["bearings"][0]["life"] == pytest.approx((4600 / loads[0]) ** 3 * 1e6 / 60_000)
    bending, twist = 32 * loads[0] * (middle - low) / (pi * 8.5**3), 16 * 500 / (pi * 8.5**3)
    assert own["stress"] == pytest.approx((bending**2 + 3 * twist**2) ** 0.5)
    assert own["hub_pressure"] == pytest.approx(8 * 500 / (16 * 4 * (5**2 - 3.5**2)))


def test_a_worms_bearings_take_its_wheels_tangential_force():
    report = numbers(f"worm -m 2 -z 1:30 --torque 0.05 {LOAD}")
    assert shaft(report, "input shaft")["bearings"][0]["axial"] == pytest.approx(
        1000 * report["output_torque"] / 30, rel=0.02
    )
    assert shaft(report, "output shaft")["torque"] == pytest.approx(report["output_torque"])


def test_the_planets_pins_carry_the_output():
    report = numbers("planetary -m 1.5 -z 18:21 --torque 0.3")
    pin = shaft(report, "pin")
    assert 3 * pin["hub_pressure"] * pin["diameter"] * 12 * 29.25 / 1000 == pytest.approx(report["output_torque"])


def test_a_motors_shaft_drives_only_the_length_that_it_reaches():
    report = numbers("spur -m 1.5 -z 18:45 -b 14 --motor nema17 --torque 0.02")
    own, places = shaft(report, "motor"), {part["name"]: part["placement"][2][3] for part in report["parts"]}
    start = places["pinion"] - places["motor"]
    assert 7 <= 24 - start < 14
    assert own["hub_pressure"] == pytest.approx(8 * 20 / ((24 - start) * 4 * (2.5**2 - 2**2)))
    bending, twist = 20 / 13.5 / cos(radians(20)) * (start + 7), 20
    assert own["stress"] == pytest.approx(32 / (pi * 4.5**3) * (bending**2 + 0.75 * twist**2) ** 0.5)


def test_a_first_gear_leaves_the_motor_only_for_a_shaft_that_carries_more():
    command = "planetary -m 0.7 -z 12:24 -b 8 --motor nema17 --printer resin --torque 2"
    assert "coupling" not in names(numbers(command))
    assert shaft(numbers("planetary -m 1.5 -z 18:21 -b 8 --motor nema17 --torque 0.5"), "input")["diameter"] > 5


def test_a_helical_suns_thrust_reaches_the_bearings_of_the_pair_before_it():
    straight, helical = (
        shaft(numbers(f"train -m 1.5 --stage 18:30 --stage 'planetary 18:21 {own}' --torque 0.1"), "shaft 2")
        for own in ("", "helix_angle=20")
    )
    assert straight["bearings"][0]["axial"] == pytest.approx(0)
    radius = 13.5 / cos(radians(20))
    assert helical["bearings"][0]["axial"] == pytest.approx(1000 * helical["torque"] / radius * tan(radians(20)))


def test_a_key_is_sized_like_a_flat():
    own = shaft(numbers("spur -m 3 -z 20:40 --bore-shape keyway --torque 4"), "input")
    key = key_for(own["diameter"])
    pressure = 8000 / (own["diameter"] * (24 - key.width) * (key.height - key.shaft_depth))
    assert own["hub_pressure"] == pytest.approx(pressure) and pressure <= own["allowed_pressure"]


def test_a_rod_grows_until_a_bearing_for_it_lasts():
    command = "spur -m 2 -z 20:40 --material steel:pom --torque 0.3 --speed 3000 --life"
    short, long = (shaft(numbers(f"{command} {life}"), "input") for life in (100, 50_000))
    assert short["allowed_pressure"] == 120
    assert min(own["life"] for own in long["bearings"]) >= 50_000


def test_a_printed_carrier_is_not_given_the_strength_of_a_steel_sun():
    steel, plastic = (
        shaft(numbers(f"planetary -m 1.5 -z 18:21 --torque 0.2 --speed 100 --material {own}"), "output")
        for own in ("steel:petg:petg", "petg")
    )
    assert steel["allowed_pressure"] == plastic["allowed_pressure"]


def test_a_higher_load_gets_thicker_shafts():
    light, heavy = (numbers(f"spur -m 3 -z 20:40 --torque {torque}") for torque in (0.1, 5))
    assert (shaft(light, "input")["diameter"], shaft(light, "output")["diameter"]) == (5, 8)
    assert shaft(heavy, "input")["diameter"] > 8
    assert all(
        own["hub_pressure"] <= own["allowed_pressure"] and own["safety"] >= 1 for own in heavy["gearbox"]["shafts"]
    )


@pytest.mark.parametrize("option", ["--output-shaft 5", "--bore 8:5"])
def test_a_typed_shaft_that_is_too_thin_gets_a_remedy_that_works(option):
    asked = housed(f"spur -m 2 -z 20:40 --torque 0.5 {option}")
    (warning,) = build(asked, dry_run=True).warnings
    assert warning.code == "shaft-overloaded"
    assert build(asked.replace(**warning.remedy), dry_run=True).warnings == ()


def test_where_no_shaft_holds_the_warning_names_the_torque_that_does():
    (warning,) = numbers("spur -m 1 -z 18:36 --torque 5")["warnings"]
    most = float(warning["message"].partition("--torque ")[2].partition(";")[0])
    assert codes(numbers(f"spur -m 1 -z 18:36 --torque {most}")) == set()
    assert codes(numbers(f"spur -m 1 -z 18:36 --torque {1.05 * most}")) == {"shaft-overloaded"}


def test_the_rating_has_the_area_of_the_real_housing():
    command = f"bevel -m 2 -z 20:30 --torque 0.2 {LOAD}"
    report = numbers(command)
    (length, breadth, height), area = report["gearbox"]["size"], report["gearbox"]["housing_area"]
    breadth -= 24  # its feet
    assert area == pytest.approx(2e-6 * (length * breadth + (length + breadth) * height), rel=0.03)
    assert (report["design"]["housing"], report["design"]["housing_area"]) == ("closed", area)
    bare = build(
        design(command, housing="closed", housing_area=area, bore=report["design"]["bore"]), dry_run=True
    ).report
    assert report["pairs"][0]["rating"]["root_temperature"] == pytest.approx(
        bare["pairs"][0]["rating"]["root_temperature"]
    )


def test_a_hub_is_allowed_what_its_infill_and_its_warmth_leave():
    def allowed(options):
        line = f"spur -m 3 -z 20:40 --torque 0.5 --speed 100 --material pla {options}"
        return shaft(numbers(line), "input shaft")["allowed_pressure"]

    solid = allowed("--infill 100")
    assert allowed("--infill 15 --perimeters 2") < 0.9 * solid
    assert allowed("--infill 100 --ambient 65") < 0.2 * solid


@pytest.mark.parametrize(
    "line",
    [
        "bevel -m 3 -z 20:20 --torque 6.5 --speed 1000",
        "train -m 2 --stage 18:54 --stage 18:45 --torque 2.2 --speed 100",
    ],
)
def test_a_rod_that_proves_too_thin_between_its_real_bearings_is_chosen_again(line):
    report = numbers(f"{line} --material steel")
    assert "shaft-overloaded" not in [warning["code"] for warning in report["warnings"]]
    assert max(own["stress"] for own in report["gearbox"]["shafts"]) <= 120


def test_a_grip_by_friction_is_said_not_to_be_rated():
    def is_said(options):
        return any("slips" in note for note in numbers(f"spur -m 2 -z 24:30 {options}")["gearbox"]["notes"])

    assert is_said("--bore 6 --bore-shape round --set-screw M3")
    assert not is_said("--bore 6 --set-screw M3")


@pytest.mark.parametrize("options", ["--motor nema17", "--output-shaft 3"])
def test_without_a_load_the_figures_are_for_one_that_the_unit_bears(options):
    unit = numbers(f"planetary -m 1 -z 18:21 -b 10 {options}")["gearbox"]
    shares = [max(own["stress"] / 120, own["hub_pressure"] / own["allowed_pressure"]) for own in unit["shafts"]]
    assert 0.9 < max(shares) <= 1
    assert f"for {unit['torque']:g} N·m at the input, which is all" in " ".join(unit["notes"])


def test_a_motor_that_could_wreck_the_unit_is_named():
    def is_said(line):
        return any("limit its current" in note for note in numbers(f"{line} --motor nema17")["gearbox"]["notes"])

    assert is_said("worm -m 1.5 -z 1:40")
    assert not is_said("spur -m 2 -z 20:30 -b 20 --bore 10:10")


def test_every_rods_flats_are_measured_from_the_end_where_its_parts_go_on():
    report = numbers("worm -m 1.5 -z 1:40 --motor nema17")
    orders = [own["order"] for own in report["gearbox"]["buy"] if "steel rod" in own["order"]]
    assert len(orders) == 2 and all(" at 0 to " in order for order in orders)
    assert "thrust bearing" not in " ".join(report["pairs"][0]["instructions"])
