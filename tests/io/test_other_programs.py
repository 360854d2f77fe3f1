"""Programs that share no code with gearforge's writers open a file of each kind."""

import json
import os
import subprocess
from functools import cache

import lib3mf
import pytest

from gearforge import build
from gearforge.kinds import KINDS
from tests.measuring import design

DESIGNS = {
    "spur": "-m 2 -z 18:20 -b 6 --bore 8 --bore-shape keyway --printer none",
    "helical": "-m 2 -z 14:15 -b 12 --trace herringbone --name Jiří",
    "bevel": "-m 2 -z 14:18 -b 6 --trace spiral",
    "ring": "-m 2 -z 18:36 -b 6",
    "rack": "-m 2 -z 18:6 -b 6",
    "planetary": "-m 1.5 -z 15:15 -b 6 --gearbox yes",
    "compound": "-m 1:1.5 -z 30:12 -b 6",
    "train": "-m 1.5 -b 6 --stage 18:24 --stage 18:24",
    "crossed": "-m 2 -z 12:15 -b 10",
    "worm": "-m 2 -z 2:20",
    "hypoid": "-m 2 -z 11:26",
    "face": "-m 2 -z 18:45",
}
_IN_FREECAD = """
import json, os, Part
solids = Part.read(os.environ["STEP_FILE"]).Solids
with open("found.json", "w") as file:
    json.dump([[solid.isValid(), solid.Volume] for solid in solids], file)
"""


@cache
def built(kind):
    return build(design(f"{kind} {DESIGNS[kind]} --tolerance 0.01"))


def test_each_kind_is_here():
    assert DESIGNS.keys() == KINDS.keys()


@pytest.mark.slow
@pytest.mark.parametrize("kind", DESIGNS)
def test_freecad_finds_every_part_as_a_valid_solid(kind, freecad, tmp_path):
    result = built(kind)
    result.export(tmp_path, ["step"])
    report = result.report
    (tmp_path / "read.py").write_text(_IN_FREECAD)
    name = report.get("files", {}).get("step") or report["gears"][0]["files"]["step"]
    own = {"PATH": os.defpath, "HOME": str(tmp_path), "LANG": "C.UTF-8", "STEP_FILE": name}  # and so its own Python
    subprocess.run([freecad, "read.py"], cwd=tmp_path, env=own, check=True, capture_output=True, timeout=900)
    found, gearset = json.loads((tmp_path / "found.json").read_text()), result._plan.gearset
    assert [is_valid for is_valid, _ in found] == [True] * len(report["parts"])
    volumes = [result._parts[gearset.part_number(member)].built.volume for member in gearset.all_members]
    assert [volume for _, volume in found] == pytest.approx(volumes, rel=0.01)


@pytest.mark.parametrize(
    "kind", [pytest.param(kind, marks=[pytest.mark.slow] * (kind != "helical")) for kind in DESIGNS]
)
def test_lib3mf_reads_each_plate_in_its_strict_mode(kind, tmp_path):
    result, items = built(kind), 0
    for path in (own for own in result.export(tmp_path, ["3mf"]) if own.suffix == ".3mf"):
        model = lib3mf.get_wrapper().CreateModel()
        reader = model.QueryReader("3mf")
        reader.SetStrictModeActive(True)
        reader.ReadFromFile(str(path))
        meshes = model.GetMeshObjects()
        while meshes.MoveNext():
            assert meshes.GetCurrentMeshObject().IsManifoldAndOriented()
        assert reader.GetWarningCount() == 0
        items += model.GetBuildItems().Count()
    assert items == len([part for part in result.report["parts"] if "bought" not in part])
