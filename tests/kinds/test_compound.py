"""Compound gears, measured on their solids and their triangles."""

import cadquery
import numpy as np
import pytest

from gearforge import Compound, DesignError, build, load
from gearforge.verify.overhangs import overhang_area
from tests.measuring import built, codes, design, numbers

STACKS = [
    "compound -m 0.5:0.8 -z 40:18 -b 3:4 --bore 4 --printer none",
    "compound -m 1.5 -z 18:30 -b 4 --bore 5",  # the larger one on top
    "compound -m 1.5 -z 24:23 -b 4 --helix-angle 20:30 --hand left:right",
    "compound -m 1.5:1:1.25 -z 34:18:24 -b 3:4:3 --trace none:herringbone:none --bearing 623",
    "compound -m 1.25 -z 50:18 -b 4 --bore 5 --bore-shape d --set-screw M3 --spokes 4 --label A1",
]


@pytest.mark.parametrize("line", STACKS)
def test_it_is_one_valid_solid_that_needs_no_support(line):
    result = built(line)
    solid, mesh = result.gears[0].solid, result.gears[0].mesh
    assert solid.isValid() and len(solid.Solids()) == 1
    assert mesh.is_volume and mesh.body_count == 1
    assert mesh.volume == pytest.approx(solid.Volume(), rel=0.005)
    assert overhang_area(mesh, 0.6) < 1
    assert result.warnings == ()


@pytest.mark.parametrize("line", STACKS[:4])
def test_each_row_has_its_own_teeth(line):
    result = built(line)
    vertices = result.gears[0].mesh.vertices @ [[1, 0], [1j, 0], [0, 1]]
    for part, toothing in zip(result.gears, result._plan.gearset.toothings, strict=True):
        top = toothing.flank.wrap.origin[2] + part.dimensions["width"] / 2
        points = vertices[np.abs(vertices[:, 1] - top) < 1e-4, 0]
        tips = np.sort(np.angle(points[np.abs(np.abs(points) - part.dimensions["tip_diameter"] / 2) < 1e-4]))
        assert np.sum(np.diff(tips, append=tips[0] + 2 * np.pi) > np.pi / part.teeth) == part.teeth


def test_its_volume_is_that_of_its_rows():
    rows = ("spur -m 0.5 -z 40 -b 3 --bore 4 --printer none", "spur -m 0.8 -z 18 -b 4 --bore 4 --printer none")
    expected = sum(built(row).gears[0].mesh.volume for row in rows)
    assert built(STACKS[0]).gears[0].mesh.volume == pytest.approx(expected, rel=1e-3)


def test_a_row_of_very_many_teeth_can_stand_on_another():
    assert built("compound -m 1:0.4 -z 60:125 -b 2 --printer none").gears[1].solid.isValid()


def test_its_rows_share_their_files_and_its_report_builds_it_again(tmp_path):
    result = build(design(STACKS[3]))
    result.export(tmp_path, ["stl", "step"])
    first, *others = result.report["gears"]
    assert all((gear["files"], gear["placement"]) == (first["files"], first["placement"]) for gear in others)
    assert len(cadquery.importers.importStep(str(tmp_path / first["files"]["step"])).solids().vals()) == 1
    assert build(load(tmp_path / f"{result.name}.json"), dry_run=True).design == result.design


def test_a_fault_names_its_row_and_its_remedy_leaves_the_other_alone():
    report = numbers("compound -m 1.5 -z 40:13")
    assert codes(report) == {"undercut"}
    (warning,) = report["warnings"]
    assert warning["message"].startswith("Row 2: ")
    assert warning["remedy"]["shift"][0] is None


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"teeth": 40}, "two or more rows"),
        ({"bore": (4, 5)}, "one part"),
        ({"width": (4, 5, 6)}, "3 values"),
        ({"torque": 1}, "No row takes --torque"),
        ({"hand": (None, "left")}, "Row 2: --hand"),
        ({"hand": "left:left", "helix_angle": (None, 20)}, "That is --hand none:left"),
        ({"bore": 30}, "Row 2: --bore 30 cuts through"),
    ],
)
def test_refusals(options, said):
    with pytest.raises(DesignError, match=said):
        build(Compound(**{"module": 1.5, "teeth": (40, 18), **options}), dry_run=True)
