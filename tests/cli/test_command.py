"""The command as a user meets it."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import gearforge
from gearforge.kinds import KINDS
from tests.paths import on_disk

PROFILES = Path(__file__).parents[2] / "profiles"


def _in_new_process(arguments, folder, before="", **environment):
    """Runs the command, and lists on standard error the modules that it imported."""
    script = f"import sys, atexit\n{before}\natexit.register(lambda: print(*sys.modules, file=sys.stderr))\n"
    script += "from gearforge.cli.main import main\nmain()"
    command = [sys.executable, "-c", script, *arguments]
    return subprocess.run(
        command, cwd=folder, capture_output=True, text=True, errors="replace", env=os.environ | environment
    )


def test_the_main_job(run, tmp_path):
    folder = on_disk("nová složka")
    ran = run("bevel -m 2 -z 25:50 -b 14 -f stl -f STEP -o", folder)
    assert ran.status == 0
    assert all(word in ran.out for word in ("53.578", "101.789", "Rolled", "backlash 0.2 mm", "printable heel"))
    report = json.loads((tmp_path / folder / "bevel-m2-z25-50.json").read_text(encoding="utf-8"))
    for gear in report["gears"]:
        assert all((tmp_path / folder / gear["files"][kind]).stat().st_size for kind in ("stl", "step"))


def test_a_report_builds_the_same_bytes(run, tmp_path):
    first = run("spur --diametral-pitch 12 -z 12:25 -b 4 --center-distance 40 --bore 6:none --json -o one").report
    second = run(f"build one/{first['name']}.json --json -o two").report
    assert second == first
    assert not {"centre_distance", "module"} & first["design"].keys()
    for gear in first["gears"]:
        assert (tmp_path / "one" / gear["files"]["stl"]).read_bytes() == (
            tmp_path / "two" / gear["files"]["stl"]
        ).read_bytes()


@pytest.mark.parametrize(("name", "low", "high"), [("bevel-study", 1.7, 1.8), ("hcr-pair", 2, 3), ("lcr-pair", 1, 1.1)])
def test_the_ready_designs(run, tmp_path, name, low, high):
    assert low < run("build --dry-run --json", PROFILES / f"{name}.toml").report["pairs"][0]["contact_ratio"] < high
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("kind", KINDS)
def test_help_is_grouped_and_its_examples_work(run, kind):
    text = run(f"{kind} --help-all").out
    assert all(word in text for word in ("Size", "Profile", "Print", "--pressure-angle", "Default: 0.002", "Examples"))
    assert all(run(f"{kind} {example} --dry-run").status == 0 for example in KINDS[kind].examples)


def test_version_and_lists(run):
    assert run("--version").out.split() == ["gearforge", gearforge.__version__]
    assert "1.45" in run("list profiles").out
    assert "fdm-0.6" in run("list Printers").out


def test_text_is_read_as_people_type_it(run):
    design = run("spur -m 1,5 -z 20:30 --profile HCR --shift -0,1:0,1 --no-shorten-tips --dry-run --json").report[
        "design"
    ]
    assert (design["module"], design["profile"], design["shift"], design["shorten_tips"]) == (
        1.5,
        "hcr",
        [-0.1, 0.1],
        False,
    )


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("spur -m nan -z 20", "--module"),
        ("spur -m 1e999 -z 20", "--module"),
        ("spur -m 51 -z 20", "0.1 to 50"),
        ("spur -z 20", "--module"),
        ("spur -m 2", "--teeth"),
        ("spur -m 2 -z 3", "4 to 1000"),
        ("spur -m 2 -z 20.5", "--teeth"),
        ("spur -m 2 -z 20:none", "--teeth"),
        ("ring -m 2 -z 20:30:80", "--teeth"),
        ("spur -m 2 -z 20 -b 5:6", "--width"),
        ("spur -m 2 -z 20 --diametral-pitch 12", "--diametral-pitch"),
        ("spur -m 2 -z 4 --pressure-angle 60", "--pressure-angle"),
        ("spur -m 2 -z 20 --profile hrc", "hcr"),
        ("spur -m 2 -z 20 --shift balanced", "--shift"),
        ("spur -m 2 -z 20:40 --shift auto:0", "give it alone"),
        ("spur -m 2 -z 20:40 --centre-distance 61 --center-distance 62", "keep one"),
        ("spur -m 2 -z 20 --tip-relief-length 1", "--tip-relief"),
        ("spur -m 2 -z 20 --helix-angle 10", "--helix-angle"),
        ("spur -m 2 -z 20 -f obj", "--format"),
        ("spur -m 1 -z 12 --bore 10", "--bore"),
        ("bevel -m 2 -z 20", "--teeth"),
        ("bevel -m 2 -z 20:30 --shift 0.2:0.2", "0.2:-0.2"),
        ("bevel -m 2 -z 20:30 --hand left", "--hand"),
        ("bevel -m 2 -z 20:30 -f dxf", "dxf"),
        ("ring -m 2 -z 50:20", "--teeth"),
        ("build missing.toml", "missing.toml"),
        ("list gears", "profiles"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(run, tmp_path, line, named):
    ran = run(line)
    assert (ran.status, ran.out) == (2, "")
    assert named in ran.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ('kind = "spur"\nmodul = 2\nteeth = 20', "Did you mean module?"),
        ('kind = "spur"\nmodule = 2\nteeth = 20\nshaft_angle = 90', "applies to bevel"),
        ("module = 2\nteeth = 20", "kind"),
        ('kind = "spur"\nmodule = nan\nteeth = 20', "module"),
        ('format_version = 2\nkind = "spur"', "later gearforge"),
        ("kind = spur", "line 1"),
    ],
)
def test_a_bad_design_file(run, tmp_path, content, named):
    (tmp_path / "design.toml").write_text(content, encoding="utf-8")
    ran = run("build design.toml")
    assert ran.status == 2
    assert named in ran.err


def test_a_folder_that_cannot_be_written(run, tmp_path):
    (tmp_path / "taken").write_text("mine", encoding="utf-8")
    ran = run("spur -m 2 -z 20 -o taken/parts")
    assert ran.status == 1
    assert "--output" in ran.err


def test_a_name_may_hold_joiners(run):
    name = "a چرخ\u200cدنده"
    assert run("spur -m 2 -z 20 --dry-run --json --name", name).report["name"] == on_disk(name)


def test_gears_of_either_hand_get_names_of_their_own(run):
    names = [run(f"helical -m 2 -z 20 --hand {hand} --dry-run --json").report["name"] for hand in ("right", "left")]
    assert names == ["helical-m2-z20", "helical-m2-z20-left"]


def test_the_summary_names_no_heel_that_is_not_there(run):
    assert "printable" not in run("bevel -m 2 -z 20:20 --dry-run").out


def test_a_name_stays_text_and_inside_the_folder(run, tmp_path):
    ran = run("spur -m 2 -z 20 -b 3 --name '../[bold]x'")
    assert "../[bold]x" in ran.out
    assert {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.*")} == {
        "output/[bold]x.stl",
        "output/[bold]x.json",
    }


@pytest.mark.parametrize(
    "line",
    [
        "bevel --help",
        "spur -m 1 -z 12 --bore 10",
        "bevel -m 2 -z 25:50 --dry-run --torque 2 --speed 100 --material pom",
    ],
)
def test_help_errors_and_dry_runs_import_nothing_heavy(line, tmp_path):
    modules = set(_in_new_process(line.split(), tmp_path).stderr.split())
    assert "gearforge.design.design" in modules
    assert not modules & {"cadquery", "OCP", "trimesh", "scipy"}


def test_a_missing_libgl_is_explained(tmp_path):
    (tmp_path / "OCP.py").write_text(
        "raise ImportError('libGL.so.1: cannot open shared object file')", encoding="utf-8"
    )
    done = _in_new_process(["spur", "-m", "2", "-z", "20"], tmp_path, before="sys.path.insert(0, '.')")
    assert done.returncode == 1
    assert "apt-get install libgl1" in done.stderr
    assert "Traceback" not in done.stderr


def test_an_ascii_locale(tmp_path):
    (tmp_path / "d.toml").write_text('kind = "bevel"\nname = "kužel"\nmodule = 2\nteeth = [14, 15]', encoding="utf-8")
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = _in_new_process(["build", "d.toml"], tmp_path, **ascii_only)
    assert done.returncode == 0, done.stderr[:300]
    (report,) = (tmp_path / "output").glob("*.json")
    assert json.loads(report.read_text(encoding="utf-8"))["design"]["name"] == "kužel"
