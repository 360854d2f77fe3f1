"""Modifications and special flanks, measured on the solid."""

from math import radians, sin

import numpy as np
import pytest

from gearforge.teeth.gear import SIDES
from gearforge.teeth.path_of_contact import active
from gearforge.teeth.tooth import Piece
from tests.measuring import built, distance, faces_near, planned


def _ramp(from_edge, length, power=1):
    return max(1 - from_edge / length, 0) ** power


def _rounded(x):
    return (x**2 / 0.8 if x < 0.4 else x - 0.2) / 0.8


# x runs from the start of the flank to the tip, and y along a face of 8 mm; `roll` is the flank's length of roll.
DEPTHS = {
    "--tip-relief 0.05 --tip-relief-length 2": lambda x, y, roll: 0.05 * _ramp((1 - x) * roll, 2),
    "--tip-relief 0.05 --tip-relief-shape arc": lambda x, y, roll: 0.05 * _ramp(1 - x, 0.2, 2),
    "--tip-relief 0.05 --tip-relief-shape progressive": lambda x, y, roll: 0.05 * _ramp(1 - x, 0.2, 3),
    "--tip-relief 0.05 --tip-relief-shape rounded": lambda x, y, roll: 0.05 * _rounded(_ramp(1 - x, 0.2)),
    "--root-relief 0.04 --root-relief-length 3": lambda x, y, roll: 0.04 * _ramp(x * roll, 3),
    "--profile-crowning 0.03": lambda x, y, roll: 0.03 * (2 * x - 1) ** 2,
    "--profile-slope -0.04": lambda x, y, roll: 0.04 * (1 - x),
    "--end-relief 0.05 --end-relief-length 2": lambda x, y, roll: 0.05 * _ramp(8 * min(y, 1 - y), 2),
    "--end-relief 0.05 --end-relief-shape arc": lambda x, y, roll: 0.05 * _ramp(min(y, 1 - y), 0.15, 2),
    "--lead-crowning 0.05 --lead-crowning-offset 1": lambda x, y, roll: 0.05 * ((8 * y - 5) / 5) ** 2,
    "--lead-slope 0.04": lambda x, y, roll: 0.04 * y,
    "--twist 0.06": lambda x, y, roll: 0.06 * (x - 0.5) * (y - 0.5) + 0.015,
}
SPUR, BEVEL = "spur -m 2 -z 24", "bevel -m 2 -z 20:20"
CURVED = ["helical -m 2 -z 20 --helix-angle 30 --trace herringbone", "bevel -m 2 -z 20:20 --trace kurvex"]


@pytest.mark.parametrize(
    ("gear", "options"),
    [(gear, options) for gear in (SPUR, BEVEL) for options in DEPTHS] + [(gear, "--twist 0.06") for gear in CURVED],
)
def test_a_modification_takes_off_what_it_says(gear, options):
    line = f"{gear} -b 8 --printer none --tolerance 0.02"
    nominal = planned(line).gearset.toothings[0].flank
    solid = built(f"{line} {options}").gears[0].solid
    start, tip = nominal.profiles[0].roll_range(4.0)
    roll = float((tip - start) * nominal.gear.scale(4.0))
    faces, deepest = faces_near(solid, nominal.wrap.cartesian(nominal.at(Piece(0), 0.5, 4.0)), 5), 0
    for n, (x, y) in enumerate([(0.12, 0.5), (0.5, 0.04), (0.85, 0.3), (0.96, 0.96), (0.2, 0.9), (0.5, 0.625)]):
        point = nominal.wrap.cartesian(nominal.at(Piece(SIDES[n % 2]), x, 8 * y))
        assert distance(point, faces) == pytest.approx(DEPTHS[options](x, y, roll), abs=0.002)
        deepest = max(deepest, distance(point, faces))
    assert deepest > 0.01


def test_a_modification_can_be_one_gears_alone():
    plain, one = (built(f"spur -m 2 -z 20:24 -b 5 {more}") for more in ("", "--tip-relief none:0.05"))
    assert one.gears[0].mesh.volume == plain.gears[0].mesh.volume
    assert one.gears[1].mesh.volume < plain.gears[1].mesh.volume - 0.5


def _curvature(solid, point):
    """Of the solid's flank across the tooth, at the point nearest to this one; positive where it is convex."""
    from OCP.BRep import BRep_Tool
    from OCP.GeomAPI import GeomAPI_ProjectPointOnSurf
    from OCP.gp import gp_Pnt, gp_Vec

    face = min(faces_near(solid, point, 0.5).Faces(), key=lambda face: distance(point, face))
    surface = BRep_Tool.Surface_s(face.wrapped)
    u, v = GeomAPI_ProjectPointOnSurf(gp_Pnt(*point), surface).LowerDistanceParameters()
    first, second = (np.array(gp_Vec.Coord(surface.DN(u, v, order, 0))) for order in (1, 2))
    return np.cross(first, second)[2] / np.linalg.norm(first) ** 3


@pytest.mark.parametrize(("flank", "is_constant"), [("crc", True), ("involute", False)])
def test_relative_curvature_is_constant_on_crc_flanks_alone(flank, is_constant):
    result = built(f"spur -m 2 -z 20:40 -b 5 --flank {flank} --printer none")
    contact, sums = active(result._plan.gearset.meshes[0].pair), []
    for s in np.linspace(0.9 * contact.start, 0.9 * contact.end, 7):
        total = 0
        for part, toothing, own in zip(result.gears, result._plan.gearset.toothings, (s, -s), strict=True):
            start, tip = toothing.flank.profiles[0].roll_range(0.0)
            point = toothing.flank.wrap.cartesian(toothing.flank.at(Piece(0), (own - start) / (tip - start), 2.5))
            total += _curvature(part.solid, point)
        sums.append(total)
    assert (sums == pytest.approx([(1 / 20 + 1 / 40) / sin(radians(20))] * 7, rel=0.01)) == is_constant
