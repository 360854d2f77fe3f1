from math import radians, tan

import numpy as np
import pytest
from pytest import approx

from gearforge import Bevel, Helical, Planetary, Rack, Ring, Spur, build
from gearforge.building import plan_for


def report(design):
    return build(design, dry_run=True).report


def forces(design, pair=0):
    return report(design)["pairs"][pair]["forces"]


def test_bevel_study():
    found = forces(Bevel(module=2, teeth=(25, 50), width=14, torque=2))
    assert found == {
        "tangential": approx(91.45, abs=0.01),
        "radial": approx([29.77, 14.89], abs=0.01),
        "axial": approx([14.89, 29.77], abs=0.01),
        "normal": approx(91.45 / np.cos(radians(20)), abs=0.01),
    }


def test_helical_thrust_cancels_on_a_herringbone():
    design = Helical(module=2, teeth=(20, 40), helix_angle=30, torque=3)
    found, tangential = forces(design), 6000 / (40 / np.cos(radians(30)))
    assert found["tangential"] == approx(tangential)
    assert found["axial"] == approx([tangential * tan(radians(30))] * 2)
    assert found["radial"] == approx([tangential * tan(radians(20)) / np.cos(radians(30))] * 2)
    assert found["normal"] == approx(tangential / np.cos(radians(20)) / np.cos(radians(30)))
    assert forces(design.replace(trace="herringbone")) == found | {"axial": [0, 0]}


@pytest.mark.parametrize(
    "design",
    [
        Spur(module=3, teeth=(12, 24), shift=(0.6, 0.36), torque=10),
        Spur(module=2, teeth=(40, 50), shift=-0.3, torque=10),
        Ring(module=3, teeth=(16, 24), shift=(0, 0.5), torque=10),
        Rack(module=2, teeth=(14, 10), shift=0.4, torque=10),
        Helical(module=2, teeth=(18, 30), shift=0.4, torque=10),
        Planetary(module=2, teeth=(18, 21), shift=(0.4, 0.2), planets=1, torque=10),
    ],
    ids=lambda design: design.kind,
)
def test_radial_force_lies_along_the_working_line_of_action(design):
    """F_r = T/r_b·sin α_w."""
    found = report(design)
    along_line = 2000 * 10 / found["gears"][0]["dimensions"]["base_diameter"]
    for pair in found["pairs"]:
        assert pair["forces"]["radial"] == approx([along_line * np.sin(radians(pair["working_pressure_angle"]))] * 2)
        thrust = pair["forces"]["axial"][0]
        assert pair["forces"]["normal"] == approx(np.hypot(along_line, thrust))


def test_asymmetric_teeth_have_two_directions():
    found = forces(Spur(module=2, teeth=(25, 40), pressure_angle=30, coast_angle=18, torque=2.5))
    assert found["rotation"] == "anticlockwise"
    assert (found["radial"][0], found["reverse"]["radial"][0]) == approx(
        (100 * tan(radians(30)), 100 * tan(radians(18)))
    )
    assert (found["normal"], found["reverse"]["normal"]) == approx(100 / np.cos(np.radians([30, 18])))


def test_planets_share_the_torque():
    design = Planetary(module=2, teeth=(18, 21), planets=3, torque=5.4)
    assert [pair["forces"]["tangential"] for pair in report(design)["pairs"]] == approx([100] * 6)


def pitch_point_and_normal(tooth, side):
    """On the pitch cone at mid-face."""
    piece, w, u = tooth.pieces(side)[-1], tooth.gear.width / 2, np.linspace(0, 1, 200)
    at = np.interp(0, tooth.flat(piece, u, w)[1], u)
    here, up, along = (tooth.wrap.cartesian(tooth.at(piece, at + du, w + dw)) for du, dw in np.eye(3, 2, -1) * 1e-6)
    return here, np.cross(up - here, along - here)


def force_along(normal, point, side, tangential):
    """(radial, axial) of the force that presses along the normal. The drive flank faces anticlockwise."""
    outward = np.append(point[:2], 0) / np.hypot(*point[:2])
    force = normal * tangential * (1 if side else -1) / (normal @ np.cross([0, 0, 1], outward))
    return -force @ outward, -force[2]


def by_side(found):
    both = found, found["reverse"]
    return both if found["rotation"] == "anticlockwise" else both[::-1]


@pytest.mark.parametrize(
    "options",
    [
        {"trace": "spiral"},
        {"trace": "spiral", "hand": "left"},
        {"trace": "palloid", "shaft_angle": 60},
        {"trace": "skew", "teeth": (40, 20)},
        {"trace": "eloid", "shaft_angle": 120},
        {"trace": "logarithmic", "teeth": (50, 20), "shaft_angle": 135},
        {"trace": "spiral", "pressure_angle": 25, "coast_angle": 17},
    ],
)
def test_bevel_forces_follow_the_flanks_normal(options):
    design = Bevel(**{"module": 2, "teeth": (20, 40), "torque": 2, "printer": "none"} | options)
    plan, found = plan_for(design, dry_run=True), forces(design)
    first = plan.gearset.toothings[0].gear
    diameter = 2 * design.teeth[0] - first.width * np.sin(first.pitch_angle)
    assert found["tangential"] == approx(4000 / diameter)
    for side, expected in enumerate(by_side(found)):
        for member, tooth in enumerate(plan.gearset.meshes[0].flanks):
            point, normal = pitch_point_and_normal(tooth, side)
            measured = force_along(normal, point, side, found["tangential"])
            assert measured == approx((expected["radial"][member], expected["axial"][member]), abs=0.01)
            assert np.linalg.norm([found["tangential"], *measured]) == approx(expected["normal"], abs=0.01)


def test_spiral_forces_follow_the_normals_of_the_mesh():
    design = Bevel(module=2, teeth=(14, 20), trace="spiral", torque=1, printer="none")
    result, plan = build(design), plan_for(design, dry_run=True)
    found = result.report["pairs"][0]["forces"]
    for side, expected in enumerate(by_side(found)):
        for member, part in enumerate(result.gears):
            point, _ = pitch_point_and_normal(plan.gearset.toothings[member].flank, side)
            normal = part.mesh.face_normals[np.argmin(np.linalg.norm(part.mesh.triangles_center - point, axis=1))]
            wanted = expected["radial"][member], expected["axial"][member]
            assert force_along(normal, point, side, found["tangential"]) == approx(
                wanted, abs=0.08 * found["tangential"]
            )


@pytest.mark.parametrize(("hand", "bad"), [("right", "anticlockwise"), ("left", "clockwise")])
def test_pinion_is_pulled_in_one_way(hand, bad):
    found = report(Bevel(module=2, teeth=(20, 40), trace="spiral", hand=hand, torque=2))
    (message,) = (warning["message"] for warning in found["warnings"] if warning["code"] == "pulled-in")
    both = found["pairs"][0]["forces"]
    assert f"turning {bad}," in message
    assert both["rotation"] != bad
    assert both["axial"][0] > 0 > both["reverse"]["axial"][0]


@pytest.mark.parametrize("trace", ["straight", "zerol", "herringbone"])
def test_no_pull_without_a_spiral_angle(trace):
    found = report(Bevel(module=2, teeth=(20, 40), trace=trace, torque=2))
    assert "reverse" not in found["pairs"][0]["forces"]
    assert "pulled-in" not in {warning["code"] for warning in found["warnings"]}


@pytest.mark.parametrize(
    "line",
    [
        "spur -m 2 -z 20:30 --flank cycloid",
        "worm -m 2 -z 2:30",
        "crossed -m 2 -z 15:24",
        "hypoid -m 2 -z 13:42 --offset 10",
        "face -m 2 -z 20:60",
    ],
)
def test_without_friction_the_normal_force_is_the_resultant_on_each_gear(run, line):
    found = run(f"{line} --torque 1 --dry-run --json").report["pairs"][0]["forces"]
    around = found["tangential"], found.get("mate_tangential", found["tangential"])
    assert np.linalg.norm([around, found["radial"], found["axial"]], axis=0) == approx([found["normal"]] * 2)


def test_a_worms_friction_is_not_part_of_its_normal_force(run):
    line = "worm -m 2 -z 2:30 --torque 0.2 --speed 500 --material steel:pom --friction 0.1 --dry-run --json"
    found = run(line).report["pairs"][0]["forces"]
    whole = np.linalg.norm([found["tangential"], found["radial"][0], found["axial"][0]])
    assert whole == approx(found["normal"] * np.hypot(1, 0.1))


def test_the_summary_and_the_data_sheet_show_the_normal_force(run, tmp_path):
    """2·1000/40 = 50 N, over cos 20°."""
    assert "normal 53.2 N" in run("spur -m 2 -z 20:20 -b 2 --torque 1 -f html --name pair").out
    page = (tmp_path / "output" / "pair.html").read_text(encoding="utf-8")
    assert "53.2" in page.partition("Normal, on the flank")[2].partition("</tr>")[0]
