"""The solid and its mesh, measured."""

import subprocess
import sys
from collections import Counter
from math import cos, pi, radians, sin, tan

import numpy as np
import pytest

from gearforge import DesignError, build
from tests.measuring import built, design, distance, faces_near, numbers, tooth_middle

KINDS = [
    "spur -m 2 -z 9:14 -b 6:8 --bore 6 --bore-shape keyway",
    "spur -m 2 -z 10:14 -b 5 --flank cycloid",
    "helical -m 2 -z 14:17 -b 12 --helix-angle 25 --trace double --hub-diameter 12 --hub-length 4",
    "ring -m 2 -z 14:36 -b 8 --helix-angle 20 --trace double-herringbone",
    "rack -m 2 -z 14:6 -b 10 --helix-angle 20 --trace double",
    "bevel -m 2 -z 14:20 -b 6 --bore 6",
    "bevel -m 2 -z 14:20 -b 6 --trace eloid --hub-diameter 12 --hub-length 5",
    "bevel -m 2 -z 14:20 -b 6 --trace herringbone --proportions gleason",
    "bevel -m 2 -z 14:28 -b 6 --shaft-angle 120",
    "bevel -m 2 -z 14:28 -b 6 --shaft-angle 120.0001",
    "bevel -m 2 -z 40:14 -b 6 --shaft-angle 140",
    # so many teeth that the end faces come in sectors
    "bevel -m 1 -z 126:14 -b 5 --trace spiral",
    "ring -m 1 -z 121 -b 3 --printer none",
    "rack -m 1 -z 130 -b 3 --printer none --label A",
]


@pytest.mark.parametrize("line", KINDS)
def test_one_valid_solid_with_true_surfaces_off_the_flanks(line):
    for part, entry in zip(built(line).gears, built(line).report["gears"], strict=True):
        solid = part.solid
        assert solid.ShapeType() == "Solid"
        assert solid.isValid()
        volume = solid.Volume(1e-5)  # without a precision the kernel is off by 0.02 % on cycloids
        assert volume == pytest.approx(part.mesh.volume, rel=1e-3)
        assert volume == pytest.approx(entry["checks"]["solid_volume"], rel=1e-4)
        assert part.mesh.is_volume
        assert part.mesh.bounds[0, 2] == pytest.approx(0, abs=1e-6)
        kinds = Counter(face.geomType() for face in solid.Faces())
        assert set(kinds) <= {"BSPLINE", "EXTRUSION", "PLANE", "CONE", "CYLINDER"}
        flanks = kinds["BSPLINE"] + kinds["EXTRUSION"]
        assert flanks % (2 * part.teeth) == 0
        assert kinds.total() - flanks > 2 * part.teeth


@pytest.mark.parametrize("tolerance", [0.002, 0.01])
@pytest.mark.parametrize(
    "line", ["spur -m 2 -z 12", "helical -m 2 -z 12 --helix-angle 35", "bevel -m 2 -z 14:15 --trace spiral"]
)
def test_the_mesh_lies_on_the_solid_within_the_tolerance(line, tolerance):
    result = built(f"{line} --tolerance {tolerance} --foot-chamfer 0")
    part, wrap = result.gears[0], result._plan.gearset.toothings[0].flank.wrap
    mesh, (t, h, _) = part.mesh, wrap.flat(part.mesh.triangles_center)
    around = np.cross([0, 0, 1], mesh.triangles_center)
    facing = np.abs((mesh.face_normals * around).sum(axis=1)) / np.linalg.norm(around, axis=1)
    flanks = np.flatnonzero((h > -0.4) & (facing > 0.4) & (np.abs(t) < 6))
    triangles = mesh.triangles[np.random.default_rng(1).choice(flanks, 25)]
    faces = faces_near(part.solid, triangles.mean(axis=(0, 1)), 8)
    assert max(distance(corner, faces) for corner in triangles[:5, 0]) < 1e-5
    middles = (triangles + np.roll(triangles, 1, axis=1)).reshape(-1, 3) / 2
    measured = max(distance(point, faces) for point in middles)
    assert tolerance / 4 < measured <= result.report["gears"][0]["checks"]["chord_error"] <= tolerance


def test_a_spur_flank_is_the_involute_thinned_by_its_share_of_the_backlash():
    solid, base = built("spur -m 2 -z 20 -b 5 --backlash 0.3").gears[0].solid, 20 * cos(radians(20))
    for radius in (19.2, 20, 21, 21.9):
        angle = np.arccos(base / radius)
        turned = (pi - 0.15) / 40 + tan(radians(20)) - radians(20) - (tan(angle) - angle)
        point = np.array([radius * cos(turned), radius * sin(turned), 2.5])
        assert distance(point, faces_near(solid, point, 1)) < 1e-4


@pytest.mark.parametrize(("kind", "teeth", "signs"), [("helical", "16:20", (1, -1)), ("ring", "16:40", (1, 1))])
@pytest.mark.parametrize(("hand", "sign"), [("right", 1), ("left", -1)])
def test_hand_and_helix_angle(kind, teeth, signs, hand, sign):
    result = built(f"{kind} -m 2 -z {teeth} -b 6 --helix-angle 25 --hand {hand}")
    for part, entry, own in zip(result.gears, result.report["gears"], signs, strict=True):
        radius = part.dimensions["pitch_diameter"] / 2
        low = tooth_middle(part.mesh, radius, 1.1, 0)
        rise = tooth_middle(part.mesh, radius, 4.9, low) - low
        # a right-hand screw turns anticlockwise, seen from above, as it rises
        assert np.degrees(np.arctan(rise * radius / 3.8)) == pytest.approx(25 * sign * own, abs=0.05)
        assert entry["hand"] == ("right" if sign * own > 0 else "left")


@pytest.mark.parametrize(("trace", "reversals"), [("herringbone", 1), ("double-herringbone", 3)])
def test_herringbones_reverse(trace, reversals):
    part = built(f"helical -m 2 -z 16 -b 16 --helix-angle 20 --trace {trace}").gears[0]
    angles = [tooth_middle(part.mesh, part.dimensions["pitch_diameter"] / 2, z, 0) for z in np.arange(0.6, 16, 1.0)]
    steps = np.sign(np.diff(angles))
    assert steps[0] > 0
    assert np.count_nonzero(np.diff(steps)) == reversals


@pytest.mark.parametrize(
    "trace", ["skew", "spiral", "zerol", "kurvex", "palloid", "eloid", "cyclo-palloid", "logarithmic"]
)
def test_hand_and_spiral_angle_at_toe_middle_and_heel(trace):
    hand = 1 if len(trace) % 2 else -1
    result = built(f"bevel -m 2 -z 16:20 -b 7 --trace {trace} --hand {'right' if hand > 0 else 'left'}")
    for part, sign in zip(result.gears, (hand, -hand), strict=True):
        size = part.dimensions
        cone, distances, angles = (
            radians(size["pitch_angle"]),
            size["cone_distance"] - np.linspace(0.01, 6.99, 11),
            [0.0],
        )
        for along in distances:
            angles.append(
                tooth_middle(part.mesh, along * sin(cone), size["mounting_distance"] - along * cos(cone), angles[-1])
            )
        slope = np.polynomial.Polynomial.fit(distances, angles[1:], 5).deriv()
        # seen from the apex, which is on top, a right-hand tooth curves clockwise going outward
        at = size["cone_distance"] - np.array([0, 3.5, 7])
        measured = -sign * np.degrees(np.arctan(at * sin(cone) * slope(at)))
        assert measured == pytest.approx([size[f"spiral_angle{end}"] for end in ("_outer", "", "_inner")], abs=0.4)


def test_a_rack_has_a_whole_number_of_pitches_and_ends_in_the_middle_of_a_gap():
    mesh, pitch = built("rack -m 3 -z 5 -b 8 --helix-angle 10").gears[0].mesh, 3 * pi / cos(radians(10))
    outline = mesh.section([0, 0, 1], [0, 0, 4]).vertices
    assert [outline[:, 0].min(), outline[:, 0].max()] == pytest.approx([0, 5 * pitch], abs=1e-4)
    tips = outline[outline[:, 1] > outline[:, 1].max() - 1e-4, 0]
    assert (tips.min() + tips.max()) / 2 == pytest.approx(2.5 * pitch, abs=1e-3)


def test_the_printable_heel_needs_no_support_and_changes_no_dimension():
    from gearforge.verify.overhangs import overhang_area

    printable, cone = (built(f"bevel -m 2 -z 16:48 -b 12 --heel {heel}").gears[0] for heel in ("printable", "cone"))
    assert overhang_area(printable.mesh) < 0.1 < 100 < overhang_area(cone.mesh)
    assert printable.dimensions == cone.dimensions
    assert np.hypot(*printable.mesh.vertices[:, :2].T).max() == pytest.approx(
        cone.dimensions["tip_diameter"] / 2, abs=1e-4
    )


def test_the_mounting_distance_is_from_the_apex_to_the_bed():
    result = built("bevel -m 2 -z 16:24 --mounting-distance 33:none")
    apexes = [part.placement @ [0, 0, part.dimensions["mounting_distance"], 1] for part in result.gears]
    assert apexes[0] == pytest.approx(apexes[1])
    pinion = result.gears[0]
    crown = pinion.mesh.vertices[np.hypot(*pinion.mesh.vertices[:, :2].T).argmax()]
    assert crown[2] == pytest.approx(33 - pinion.dimensions["apex_to_crown"], abs=1e-4)


def test_the_foot_chamfer_takes_the_same_from_tips_flanks_roots_and_bore():
    import shapely
    from trimesh.intersections import mesh_plane

    mesh = built("spur -m 3 -z 20 -b 5 --bore 10").gears[0].mesh
    low, high = (mesh_plane(mesh, [0, 0, 1], [0, 0, z])[..., :2] for z in (0.001, 1))
    assert shapely.distance(shapely.multilinestrings(high), shapely.points(low[:, 0])) == pytest.approx(0.3, abs=0.03)


def test_the_same_input_gives_the_same_bytes_in_another_process(tmp_path):
    line = KINDS[0]
    subprocess.run(
        [sys.executable, "-m", "gearforge", *line.split(), "-o", tmp_path / "there"], check=True, capture_output=True
    )
    files = [path for path in built(line).export(tmp_path / "here") if path.suffix == ".stl"]
    assert len(files) == 2
    assert all(path.read_bytes() == (tmp_path / "there" / path.name).read_bytes() for path in files)


def test_a_thousand_teeth():
    report = built("spur -m 0.5 -z 1000 -b 3 --printer none").report
    assert report["gears"][0]["checks"]["tip_diameter"] == pytest.approx(501, abs=1e-3)
    assert report["gears"][0]["dimensions"] == numbers("spur -m 0.5 -z 1000 -b 3")["gears"][0]["dimensions"]


@pytest.mark.parametrize(
    ("more", "remedy"),
    [("", {"tolerance"}), ("--bore 45", {"bore", "tolerance"}), ("-b 200 --tolerance 0.5", {"width"})],
)
def test_a_mesh_past_the_limit_is_refused_and_no_remedy_runs_into_it(monkeypatch, more, remedy):
    monkeypatch.setattr("gearforge.solid.sampling.MOST_TRIANGLES", 20_000)
    monkeypatch.setattr("gearforge.building._SURELY_FEW", 2_500)
    wanted = design(f"helical -m 2 -z 20 --helix-angle 30 {more}")
    with pytest.raises(DesignError) as refusal:
        build(wanted)
    assert refusal.value.remedy.keys() == remedy
    assert build(wanted.replace(**refusal.value.remedy)).gears[0].mesh.is_volume


@pytest.mark.parametrize(
    "line", ["-z 13:24 --trace spiral", "-z 9:17 --trace skew", "-z 14:15 --trace herringbone --hand left"]
)
def test_cadquery_can_go_on_cutting(line):
    import cadquery

    solid = built(f"bevel -m 2 {line}").gears[0].solid
    box = cadquery.Solid.makeBox(50, 100, 100, (4.1, -50, -1))
    rest, removed = solid.cut(box), solid.intersect(box)
    assert rest.isValid()
    assert 0.05 < removed.Volume() / solid.Volume() < 0.5
    assert rest.Volume() + removed.Volume() == pytest.approx(solid.Volume(), rel=1e-3)


def test_the_ends_of_tightly_curved_teeth_stay_on_their_cones():
    teeth = "-m 1 -z 11:17 --shift -0.78 --root-radius 0.43 --flank spherical --printer resin"
    assert built(f"bevel {teeth} --trace zerol --taper constant-slot --cutter-radius 3.14").gears[0].solid.isValid()


def test_a_chamfer_leaves_a_waist_that_is_thicker_than_the_tip():
    line = "spur -m 0.417 -z 8:20 --pressure-angle 13.352 --dedendum 1.597 --profile iso53-c --flank crc"
    assert built(line).gears[0].solid.isValid()
