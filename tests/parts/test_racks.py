"""Racks by their length, with holes for screws, and in pieces that keep the pitch."""

from itertools import combinations
from math import cos, pi, radians

import cadquery as cq
import numpy as np
import pytest
import shapely
from trimesh.transformations import transform_points

from gearforge import DesignError, build
from gearforge.io.designs import design_from
from gearforge.verify.overhangs import overhang_area
from tests.measuring import built, codes, design, laid_out, numbers

SPLIT = "rack -m 5 -z 17 -b 6 --length 500 --split true --bolts none:2 --tolerance 0.005"


def placed(part, along=0.0, up=0.0):
    return part.solid.translate((part.placement[0, 3] + along, 0, up))


def test_a_length_is_met_to_half_a_pitch():
    (rack,) = numbers("rack -m 2 --length 200")["gears"]
    assert (rack["teeth"], rack["dimensions"]["length"]) == (32, pytest.approx(64 * pi))
    pinion, rack = numbers("rack -m 2 -z 20 --length 6in --helix-angle 30")["gears"]
    assert (pinion["teeth"], rack["teeth"]) == (20, round(152.4 * cos(radians(30)) / (2 * pi)))


@pytest.mark.parametrize("options", ["", "--helix-angle 20 --trace double --label AB"])
def test_screws_pass_through_it_and_their_heads_clear_the_roots(options):
    result = build(design(f"rack -m 3 -b 8 --length 100 --bolts 3 --bolt-size M4 --tolerance 0.01 {options}"))
    (part,), body = result.gears, result.report["gears"][0]["body"]
    assert body["bolt_spacing"] == pytest.approx(part.dimensions["length"] / 3)
    places = [((n + 0.5) * body["bolt_spacing"], body["bolt_line"], -1) for n in range(3)]
    screws = [
        cq.Compound.makeCompound([cq.Solid.makeCylinder(size / 2, 10, at) for at in places]) for size in (4.6, 4.8)
    ]
    assert part.solid.intersect(screws[0]).Volume() < 1e-6 < part.solid.intersect(screws[1]).Volume()
    assert body["bolt_line"] + 3.5 < part.dimensions["pitch_line_height"] - part.dimensions["dedendum"]


def test_beside_a_pinion_one_value_is_the_pinions():
    for bolts, has in (("4", [True, False]), ("none:4", [False, True]), ("4:4", [True, True])):
        report = numbers(f"rack -m 2 -z 30:20 --bolts {bolts}")
        assert ["bolts" in gear["body"] for gear in report["gears"]] == has
        assert build(design_from(report["design"]), dry_run=True).report == report


def test_one_value_is_the_racks_where_that_has_a_length():
    report = numbers("rack -m 1 -z 20 --length 200 --bolts 2 --bore 5")
    assert ["bolts" in gear["body"] for gear in report["gears"]] == [False, True]
    assert build(design_from(report["design"]), dry_run=True).report == report


def test_the_pieces_fit_the_bed_and_their_teeth_keep_the_pitch():
    result = built(SPLIT)
    _, *pieces = result.gears
    assert [piece.teeth for piece in pieces] == [11, 11, 10] and not codes(result.report)
    assert all(piece.mesh.extents[0] <= 210 and overhang_area(piece.mesh) < 0.01 for piece in pieces)
    x, y, z = np.vstack([transform_points(piece.mesh.vertices, piece.placement) for piece in pieces]).T
    corners = np.unique(x[np.isclose(y, y.max()) & np.isclose(z, z.max())].round(3))
    assert np.diff(corners.reshape(-1, 2).mean(axis=1)) == pytest.approx([5 * pi] * 31, abs=0.002)
    assert result.report["pairs"][0]["roll"]["backlash_min"] == pytest.approx(0.2, abs=0.02)


@pytest.mark.parametrize("options", ["", "--helix-angle 20"])
def test_a_joint_butts_at_the_pitch_holds_and_slides_in_along_the_teeth(options):
    one, other = built(f"{SPLIT} {options}".strip()).gears[1:3]
    lean = np.ptp(other.mesh.vertices[np.isclose(other.mesh.vertices[:, 1], 0), 0]) - other.dimensions["length"]

    def overlap(along, up=0.0):
        return placed(one).intersect(placed(other, along, up)).Volume()

    assert overlap(0.0) < 1e-4 and overlap(0.09) < 1e-4
    assert overlap(-0.02) > 0.1 and overlap(0.15) > 0.1
    assert min(overlap(sign * lean / 2, 3) for sign in (1, -1)) < 1e-4


def test_herringbone_pieces_push_together():
    one, other = built("rack -m 5 -b 6 --length 300 --split true --trace herringbone --tolerance 0.02").gears
    assert all(placed(one).intersect(placed(other, along)).Volume() < 1e-4 for along in (0, 2))


def test_each_piece_has_its_file_and_its_place_on_a_plate(tmp_path):
    result = built(SPLIT)
    names = {path.name.removeprefix(result.name) for path in result.export(tmp_path, ["stl", "3mf"])}
    assert names == {"-pinion.stl", "-rack-1.stl", "-rack-2.stl", "-rack-3.stl", ".3mf", ".json"}
    (plate,) = laid_out(result)
    outlines = [transform_points(result.gears[number].mesh.vertices, pose) for number, pose in plate.poses.items()]
    hulls = [shapely.MultiPoint(points[:, :2]).convex_hull for points in outlines]
    assert len(hulls) == 4 and all(one.distance(other) > 4.9 for one, other in combinations(hulls, 2))


def test_a_rack_that_fits_stays_whole_and_one_that_does_not_is_offered_pieces():
    assert len(numbers("rack -m 2 --length 200 --split true")["gears"]) == 1
    (found,) = build(design("rack -m 2 --length 300")).warnings
    assert (found.code, found.remedy) == ("larger-than-bed", {"split": True})


def test_pieces_are_rated_as_the_whole_rack():
    line = "rack -m 2 -z 20 --length 600 --rim 8 --torque 1 --speed 60 --material pom"
    assert numbers(f"{line} --split true")["pairs"][0]["rating"] == numbers(line)["pairs"][0]["rating"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("rack -m 2 --length 10", "25.2 to 6280 mm"),
        ("rack -m 2 -z 20:30 --length 100", "follows from the rack's --teeth"),
        ("rack -m 2 --length 50 --bolts 12", "no room for 12 M3 screws"),
        ("rack -m 2 --length 100 --bolts 2 --rim 5", "no room for M3 screws"),
        ("rack -m 1 --length 300 --split true --rim 1.5", "too thin for the joints"),
        ("rack -m 20 --length 600 --split true", "do not fit a bed"),
        ("rack -m 2 --length 100 --split true --bore-allowance 0.3", "fits the bed in one piece"),
        ("rack -m 2 --length 100 --bolt-circle 20", "applies to no gear"),
    ],
)
def test_a_rack_that_cannot_be_is_refused_with_a_remedy(line, message):
    with pytest.raises(DesignError, match=message) as refused:
        numbers(line)
    assert refused.value.remedy
