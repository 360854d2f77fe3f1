"""A second run names the files that it leaves of the first."""

import json
import re
from pathlib import Path

import pytest

from gearforge import Spur, build
from gearforge.io.formats import WRITERS

GEAR = Spur(name="a", module=2, teeth=20, width=2)


@pytest.fixture(scope="module")
def gear():
    return build(GEAR)


def named(result):
    messages = [warning.message for warning in result.warnings if warning.code == "leftover-files"]
    return {name for message in messages for name in re.search(r": (.*)\. Delete", message)[1].split(", ")}


def test_every_file_of_an_earlier_pair_is_named_and_kept(gear, tmp_path):
    earlier = {path.name for path in build(GEAR.replace(teeth=(20, 21))).export(tmp_path, WRITERS)}
    assert {"a-wheel.stl", "a-assembly.step", "a-pinion.dxf", "a.3mf", "a.html"} < earlier
    for name in ("a.gcode", "a-plate-2.gcode"):
        (tmp_path / name).write_text("G28")
        earlier.add(name)
    gear.export(tmp_path)
    assert named(gear) == earlier - {"a.json"}
    assert json.loads((tmp_path / "a.json").read_bytes())["warnings"] == gear.report["warnings"]
    assert {path.name for path in tmp_path.iterdir()} == earlier | {"a.stl"}


def test_other_designs_and_replaced_files_are_not_named(gear, tmp_path):
    for name in ("a.stl", "a.html", "a.json", "a.toml", "ab.3mf", "a-2.stl", "a-wheel.stl", "a-wheel.json", "a.step"):
        (tmp_path / name).write_text("earlier")
    gear.export(tmp_path, ["stl", "html"])
    assert named(gear) == {"a.step"}
    assert "earlier design: a.step." in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_a_results_own_files_are_named_only_once_something_else_has_changed_them(gear, tmp_path):
    gear.export(tmp_path, ["svg"])
    gear.export(tmp_path, ["stl"])
    assert named(gear) == set()
    (tmp_path / "a.svg").write_text("another design")
    gear.export(tmp_path, ["stl"])
    assert named(gear) == {"a.svg"}


def test_the_command_names_them(run):
    assert "3mf" not in run("spur -m 2 -z 20 -b 2 -f stl -f 3mf").err
    ran = run("spur -m 2 -z 20 -b 3")
    assert ran.status == 0 and "spur-m2-z20.3mf" in ran.err and Path("output/spur-m2-z20.3mf").exists()
