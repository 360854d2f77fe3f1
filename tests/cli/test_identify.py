"""`gearforge identify`, as a user types it."""

import subprocess
import sys
from math import sqrt

import pytest

from gearforge.io.designs import design_from

SPANS = "--span 3=15.321 --span 4=21.225"


def test_every_candidates_command_makes_its_design_on_the_measured_shafts(run):
    found = run("identify -z 12 --mate-teeth 24 --tip-diameter 44.84 --center-distance 56.5 --json").report[
        "candidates"
    ]
    assert len(found) > 2
    assert [own["probability"] for own in found] == sorted((own["probability"] for own in found), reverse=True)
    for candidate in found:
        report = run(candidate["command"].removeprefix("gearforge "), "--printer", "none", "--dry-run", "--json").report
        sizes = report["gears"][0]["dimensions"]
        assert report["pairs"][0]["centre_distance"] == pytest.approx(56.5)
        assert (sizes["module"], sizes["shift"]) == pytest.approx((candidate["module"], candidate["shift"]))
        assert candidate["misfit"] == pytest.approx(abs(sizes["tip_diameter"] - 44.84) / sqrt(2), abs=1e-3)
        (gear, _), _ = design_from(candidate["design"]).nominal_gears()
        assert 2 * gear.radius(gear.addendum) == pytest.approx(sizes["tip_diameter"])


def test_the_summary_has_the_candidates_their_commands_and_what_to_measure(run):
    ran = run("identify -z 75 --tip-diameter 122.2")
    assert (ran.status, ran.err) == (0, "")
    assert ran.out.splitlines()[2].split()[:5] == ["1", "16", "DP", "20°", "0"]
    assert "The first two are close" in ran.out
    assert "gearforge spur --diametral-pitch 16 -z 75\n" in ran.out


def test_an_option_that_is_given_twice_is_warned_of(run):
    ran = run("identify -z 20 --tip-diameter 22.1 --tip-diameter 44.02 --json")
    assert ran.report["candidates"][0]["module"] == 2
    assert "--tip-diameter is given more than once" in ran.err


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--tip-diameter 44", "--teeth is missing"),
        ("-z 20:40 --tip-diameter 44", "as --mate-teeth"),
        ("-z 20", "give the --tip-diameter"),
        ("-z 20 --mate-teeth 40 --tip-helix-angle 20", "give the --tip-diameter"),
        ("-z 20 --centre-distance 60", "--centre-distance needs --mate-teeth"),
        ("-z 20 --mate-tip-diameter 60", "--mate-tip-diameter needs --mate-teeth"),
        ("-z 20 --mate-teeth 40 --centre-distance 60 --center-distance 61", "keep one"),
        ("-z 20 --tip-diameter nan", "--tip-diameter: 'nan' is not a number"),
        ("-z 20 --span 15.3", "as in --span 3=15.32"),
        ("-z 20 --span 3=15.3 --span 3=15.4", "as 15.3 and as 15.4 mm; give it once"),
        ("-z 20 --span 20=100", "--span 20=100 is over too many teeth"),
        ("-z 20 --span 3=21.2 --span 4=15.3", "--span 3=21.2 and --span 4=15.3 contradict"),
        ("-z 20 --tip-diameter 35 --root-diameter 44", "--root-diameter 44 and --tip-diameter 35 contradict"),
        ("-z 20 --tip-diameter 44 --root-diameter 25", "--tip-diameter 44 and --root-diameter 25 contradict"),
        ("-z 20 --span 3=15.321 --span 4=25", "--span 3=15.321 and --span 4=25 contradict"),
        (f"-z 20 {SPANS} --tip-diameter 50", "--tip-diameter 50 contradicts the other readings. They fit module 2"),
        (f"-z 20 {SPANS} --tip-diameter 44 --mate-teeth 40 --centre-distance 70", "--centre-distance 70 contradicts"),
        ("-z 200 --tip-diameter 8000 --mate-teeth 4 --mate-tip-diameter 1 --accuracy 0.001", "contradict"),
        ("-z 75 --tip-diameter 4.81", "that the lengths are in mm"),
    ],
)
def test_wrong_readings_are_refused(run, options, said):
    ran = run(f"identify {options} --json")
    assert (ran.status, ran.out) == (2, "")
    assert said in ran.err


def test_the_help_fits_a_screen_and_its_examples_run(run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    lines = [line.strip() for line in run("identify --help").out.strip().splitlines()]
    assert len(lines) <= 32
    examples = [line.removeprefix("gearforge ") for line in lines if line.startswith("gearforge identify")]
    assert {run(example).status for example in examples} == {0}


def test_no_kernel_is_imported():
    script = (
        "import sys; from gearforge.cli.main import main\n"
        "assert 'numpy' not in sys.modules\n"
        f"try: main('identify -z 20 {SPANS}'.split())\n"
        "finally: assert not {'OCP', 'cadquery', 'trimesh', 'scipy', 'shapely'} & set(sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
