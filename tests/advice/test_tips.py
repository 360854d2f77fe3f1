"""A shift that gearforge solves leaves a tip that the printer can lay."""

from math import acos, cos, radians, tan

import pytest
from pytest import approx

from tests.measuring import codes, numbers

LINE = 0.45


def tip(gear, backlash):
    """The textbook's s_a = d_a·(s/d + inv α − inv α_a), of a spur gear that gives half of the backlash."""
    size = gear["dimensions"]
    angle, at_tip = radians(20), acos(size["pitch_diameter"] * cos(radians(20)) / size["tip_diameter"])
    half = (size["tooth_thickness"] - backlash / 2) / size["pitch_diameter"]
    return size["tip_diameter"] * (half + tan(angle) - angle - tan(at_tip) + at_tip)


@pytest.mark.parametrize(
    "line",
    [
        "spur -m 2 -z 10:50 --centre-distance 60",
        "spur -m 1 -z 8:24 --shift auto",
        "spur -m 1 -z 24:9 --shift auto",
        "spur -m 1 -z 10 --shift auto",
        "spur -m 1 -z 12:60 --shift balanced",
        "spur -m 1 -z 14:60 --centre-distance 37.5 --addendum 1",
        "spur -m 1 -z 30:12 --centre-distance 21.6 --shift 0:none",
        "planetary -m 1 -z 12:18 --shift auto",
        "rack -m 1 -z 10:10 --shift auto",
    ],
)
def test_the_tip_is_one_line_thick_and_no_more_is_taken(line):
    report = numbers(line)
    external = [gear for gear in report["gears"] if gear["role"] not in ("ring", "rack")]
    assert report["design"]["backlash"] == 0.2 and not codes(report)
    assert LINE <= min(tip(gear, 0.2) for gear in external) < LINE + 0.04


def test_a_balanced_shift_still_balances():
    (pair,) = numbers("spur -m 1 -z 12:60 --shift balanced")["pairs"]
    assert pair["sliding_root"][0] == approx(pair["sliding_root"][1])


def test_a_typed_addendum_stays_and_the_balance_gives_way():
    report = numbers("spur -m 1 -z 16:60 --shift balanced --addendum 1")
    assert report["design"]["addendum"] == 1 and codes(report) == {"profile-adjusted"}
    assert tip(report["gears"][0], 0.2) >= LINE


@pytest.mark.parametrize(
    "line",
    [
        "spur -m 1 -z 10:40 --shift auto --printer none",
        "spur -m 0.5 -z 20:40 --shift auto",
        "spur -m 1 -z 10 --shift 0.45",
    ],
)
def test_nominal_unshifted_and_typed_teeth_keep_their_tips(line):
    assert numbers(line)["design"]["addendum"] == 1


@pytest.mark.parametrize("line", ["bevel -m 1.5 -z 10:40 --shift auto", "helical -m 1 -z 8:40 --shift balanced"])
def test_other_kinds_have_no_thin_tip(line):
    assert not codes(numbers(line)) & {"thin-tip", "backlash-reduced"}


def test_the_warning_comes_under_one_line():
    thick, thin = (numbers(f"spur -m 1 -z 20 --shift {shift}") for shift in (0.3, 0.35))
    assert tip(thin["gears"][0], 0.2) < LINE < tip(thick["gears"][0], 0.2)
    assert (codes(thick), codes(thin)) == (set(), {"thin-tip"})
