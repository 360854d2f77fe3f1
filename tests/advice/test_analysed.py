"""The contact analysis as users meet it: its options, the report, the summary and the warnings."""

import re
import subprocess
import sys

import pytest

from gearforge import Spur, build
from gearforge.io.designs import design_from

PAIR = "spur -m 2 -z 30:40 --dry-run"


def warning(report, code):
    (message,) = (item["message"] for item in report["warnings"] if item["code"] == code)
    return message


def codes(report):
    return {item["code"] for item in report["warnings"]}


def test_it_runs_only_when_asked_and_zero_asks(run):
    assert "contact" not in run(f"{PAIR} --json").report["pairs"][0]
    report = run(f"{PAIR} --json --centre-distance-error 0 --backlash 0").report
    contact = report["pairs"][0]["contact"]
    assert contact["backlash_min"] == contact["drive"]["transmission_error"] == 0
    assert len(contact["coast"]["transmission_curve"]) == 32
    assert not codes(report) & {"edge-contact", "no-backlash"}


def test_it_keeps_the_rating_and_rebuilds_from_its_report():
    report = build(
        Spur(module=2, teeth=(12, 40), torque=1, speed=100, material="pom", tilt_error=0), dry_run=True
    ).report
    assert {"contact", "forces", "rating"} <= set(report["pairs"][0])
    assert "undercut" in codes(report)
    assert report["design"]["marking_thickness"] == 0.006
    assert build(design_from(report["design"]), dry_run=True).report == report


def test_every_planet_has_it(run):
    pairs = run("planetary -m 2 -z 24:24 --dry-run --json --tilt-error 0").report["pairs"]
    assert [pair["contact"]["backlash_min"] for pair in pairs] == pytest.approx([0.2] * 6, abs=2e-4)


def test_a_thicker_compound_marks_more(run):
    lines = (f"{PAIR} --json --lead-crowning 0.05:0 --marking-thickness {size}" for size in (0.005, 0.02))
    thin, thick = (run(line).report["pairs"][0]["contact"]["drive"]["area"] for line in lines)
    assert thick / thin == pytest.approx(2, rel=0.1)


def test_the_summary_draws_the_pattern(run):
    out = run(f"{PAIR} --skew-error 0.1").out
    assert "on an edge (top)" in out
    assert re.search(r"tip +\.+#+ +[.#]#+\.+", out)
    assert re.search(r"bottom +drive +top +bottom +coast +top", out)


@pytest.mark.parametrize(
    "line", [f"{PAIR} --skew-error 0.1", "bevel -m 2 -z 25:50 --trace spiral --dry-run --mounting-distance-error 0.2:0"]
)
def test_the_cure_for_edge_contact_works(run, line):
    cure = re.search(r"give them (.*)\.$", warning(run(f"{line} --json").report, "edge-contact"))[1]
    assert "edge-contact" not in codes(run(f"{line} --json {cure}").report)


def test_the_cure_for_lost_backlash_works(run):
    line = f"{PAIR} --json --root-radius 0.2 --centre-distance-error -0.1"
    message = warning(run(f"{line} --backlash 0.05").report, "no-backlash")
    assert "jam by 0.022 mm" in message
    cure = re.search(r"raise --backlash to (.*)\.$", message)[1]
    assert "no-backlash" not in codes(run(f"{line} --backlash {cure}").report)


def test_gears_far_too_close_or_too_far_apart(run):
    assert "--centre-distance-error" in warning(
        run(f"{PAIR} --json --centre-distance-error -0.6").report, "no-clearance"
    )
    report = run(f"{PAIR} --json --centre-distance-error 5").report
    assert "out-of-mesh" in codes(report)
    assert "contact" not in report["pairs"][0]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-z 20 --skew-error 0", "--skew-error needs a pair"),
        ("-z 20:40 --tilt-error 30", "--tilt-error"),
        ("-z 20:40 --marking-thickness 0", "--marking-thickness"),
        ("-z 20:40 --mounting-distance-error 0:0:1", "--mounting-distance-error has 3 values"),
    ],
)
def test_bad_input_is_named(run, options, cause):
    ran = run(f"spur -m 2 --dry-run {options}")
    assert ran.status == 2
    assert cause in ran.err


def test_it_needs_numpy_alone():
    code = (
        "import sys, gearforge as g; g.build(g.Bevel(module=2, teeth=(25, 50), tilt_error=0), dry_run=True);"
        "print(sorted({'OCP', 'cadquery', 'plotly', 'scipy', 'shapely', 'trimesh'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"
