"""Sector gears: the teeth of the whole gear on part of its circle, and a body that is cut away beside them."""

import cadquery as cq
import ezdxf
import numpy as np
import pytest
from scipy.spatial import KDTree
from trimesh.intersections import mesh_plane

from gearforge import DesignError, build
from tests.measuring import built, codes, design, laid_out, numbers

QUADRANT = "spur -m 2 -z 18:60 -b 4 --sector 90 --bore 8 --tolerance 0.005"


def tooth_angles(part):
    """Those of the middles of the teeth, from the vertices of their tips on top."""
    x, y, z = part.mesh.vertices.T
    angles = np.sort(np.arctan2(y, x)[(np.hypot(x, y) > part.dimensions["tip_diameter"] / 2 - 1e-3) & (z == z.max())])
    return [
        (own[0] + own[-1]) / 2 for own in np.split(angles, np.flatnonzero(np.diff(angles) > np.pi / part.teeth) + 1)
    ]


def test_it_has_the_teeth_of_its_angle_about_plus_x_and_a_boss_round_its_bore():
    pinion, sector = built(QUADRANT).gears
    assert np.degrees(tooth_angles(sector)) == pytest.approx(np.arange(-7, 8) * 6, abs=0.01)
    assert pinion.mesh.bounds[0, 0] == pytest.approx(-20, abs=0.01)  # it is whole
    assert sector.mesh.bounds[0, 0] == pytest.approx(-(4.1 + 2.5), abs=0.01)
    assert built(QUADRANT).report["gears"][1]["body"]["sector_teeth"] == 15


def test_a_narrow_sector_is_as_broad_as_its_boss_where_it_leaves_that():
    part = built("spur -m 2 -z 90 -b 4 --sector 20 --bore 8 --tolerance 0.005").gears[0]
    assert np.ptp(mesh_plane(part.mesh, [1, 0, 0], [8, 0, 0])[..., 1]) > 2 * (4.1 + 2.5)


def test_its_teeth_are_those_of_the_whole_gear():
    sector, whole = (built(line).gears[1].mesh.vertices for line in (QUADRANT, QUADRANT.replace("--sector 90", "")))
    own = sector[(np.hypot(*sector[:, :2].T) > 57.6) & (np.abs(np.arctan2(*sector[:, 1::-1].T)) < np.radians(45))]
    assert len(own) > 15 * 20 and KDTree(whole).query(own)[0].max() < 1e-4


@pytest.mark.parametrize(
    "line",
    [
        "spur -m 2 -z 40:18 --sector 300 --label A --bolts 3:none --bore 6",
        "helical -m 2 -z 18:20:40 --sector 60 --trace double --set-screw M3 --bore 6",
        "ring -m 2 -z 18:50 --sector 90 --bolts 2 --helix-angle 20 --label A",
        "rack -m 2 -z 30:8 --sector 90",
        "bevel -m 2 -z 18:30 --sector 150:100 --trace spiral --bore 6",
        "train -m 2 --stage 18:30 --stage '18:45 sector=70'",
    ],
)
def test_a_sector_of_any_kind_faces_its_mate_rolls_and_reads_back_as_one_solid(line, tmp_path):
    result = build(design(f"{line} -b 5 --tolerance 0.005"))
    for pair in result.report["pairs"]:
        assert (pair["roll"]["backlash_min"], pair["roll"]["backlash_max"]) == pytest.approx((0.2, 0.2), abs=0.015)
    part = next(
        part for part, gear in zip(result.gears, result.report["gears"], strict=True) if "sector" in gear["body"]
    )
    cq.exporters.export(part.solid, str(tmp_path / "sector.step"))
    (solid,) = cq.importers.importStep(str(tmp_path / "sector.step")).solids().vals()
    assert solid.isValid() and solid.Volume(1e-4) == pytest.approx(part.mesh.volume, rel=0.003)


def test_a_trains_sector_is_its_output():
    gears = numbers("train -m 2 --stage 18:54 --stage 18:60 --sector 90")["gears"]
    assert ["sector" in gear["body"] for gear in gears] == [False, False, False, True]


def test_very_many_teeth():
    part = built("spur -m 0.5 -z 400 -b 1 --sector 120 --printer none --tolerance 0.01").gears[0]
    assert len(tooth_angles(part)) == 133 and part.solid.isValid()


def test_its_own_size_counts_for_the_bed_and_the_plate(tmp_path):
    result = built("spur -m 3 -z 17:120 -b 3 --sector 40 --bore 8 --tolerance 0.01")
    result.export(tmp_path, ["dxf"])
    assert not codes(result.report)
    assert [(plate.fits, len(plate.poses)) for plate in laid_out(result)] == [(True, 2)]
    assert len(ezdxf.readfile(tmp_path / f"{result.name}-wheel.dxf").modelspace()) == 2


def test_its_few_teeth_take_all_the_load_cycles():
    line = "spur -m 2 -z 20:60 --torque 1 --speed 100 --material pom"
    whole, sector = (numbers(own)["pairs"][0]["rating"]["cycles"] for own in (line, f"{line} --sector 90"))
    assert sector == pytest.approx([whole[0], 4 * whole[1]])


def test_it_is_measured_over_teeth_that_it_has():
    inspection = numbers("spur -m 2 -z 90 --sector 40")["gears"][0]["inspection"]
    assert inspection["span_teeth"] <= 10 and "over_pins" not in inspection


@pytest.mark.parametrize(
    ("line", "message", "remedy"),
    [
        ("spur -m 2 -z 20 --sector 10", "needs 3 or more", {"sector": 54}),
        ("spur -m 2 -z 20 --sector 355", "room for the cut", {"sector": 342}),
        ("spur -m 2 -z 20 --sector 90 --hub-diameter 40", "would cut into it", {"hub_diameter": 32}),
        ("spur -m 2 -z 20:30:40 --sector none:90:none", "either end", {"sector": None}),
        ("spur -m 2 -z 60 --sector 90 --spokes 4", "no --sector", {"spokes": None}),
        ("planetary -m 2 -z 18:21 --sector 90", "no planetary set", {"sector": None}),
        ("compound -m 2 -z 40:18 --sector 90", "one row", {"sector": None}),
    ],
)
def test_a_sector_that_cannot_be_is_refused(line, message, remedy):
    with pytest.raises(DesignError, match=message) as refused:
        numbers(line)
    assert refused.value.remedy == remedy
