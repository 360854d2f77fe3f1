"""The flat tooth against one that is cut out by a rack, step by step."""

from math import cos, pi, radians, sin, tan

import numpy as np
import pytest
import shapely

from gearforge.analysis.rolling import exact_roll
from gearforge.teeth.gear import DRIVE
from tests.measuring import planned


def _rack_tooth(angle, dedendum, radius, shift, helix):
    """A tooth of module 1 that cuts the gap at t = p/2, as points (t, h)."""
    sharp = [
        (pi / 2 + side * (pi / 4 + h * tan(angle)), h) for side, h in ((-1, 3), (-1, -dedendum), (1, -dedendum), (1, 3))
    ]
    rounded = shapely.Polygon(sharp).buffer(-radius, join_style="mitre").buffer(radius, quad_segs=64)
    return shapely.get_coordinates(rounded) / [cos(helix), 1] + [0, shift]


@pytest.mark.parametrize(
    ("teeth", "angle", "dedendum", "radius", "shift", "helix"),
    [(6, 20, 1.25, 0.38, 0, 0), (25, 20, 1.25, 0.38, 0, 0), (12, 19, 1.6, 0.3, -0.2, 0), (10, 20, 1.25, 0.2, 0.1, 35)],
)
def test_the_outline_is_the_envelope_of_the_rack(teeth, angle, dedendum, radius, shift, helix):
    options = f"--pressure-angle {angle} --dedendum {dedendum} --root-radius {radius} --shift {shift}"
    tooth = (
        planned(f"helical -m 1 -z {teeth} {options} --helix-angle {helix} --printer none").gearset.toothings[0].flank
    )
    pitch_radius = teeth / 2 / cos(radians(helix))
    t, h = _rack_tooth(radians(angle), dedendum, radius, shift, radians(helix)).T
    cuts = []
    for travel in np.arange(-7, 5, 0.02):
        points = (pitch_radius + h + 1j * (t + travel)) * np.exp(-1j * travel / pitch_radius)
        cuts.append(shapely.Polygon(np.column_stack([points.real, points.imag])))
    gap = shapely.union_all(cuts)
    assert shapely.distance(gap.boundary, shapely.points(tooth.section(DRIVE, 0.0)[:, :2])).max() < 3e-4


def test_a_spherical_flank_is_what_a_plane_unrolls_from_the_base_cone():
    tooth = planned("bevel -m 2 -z 15:15 -b 6 --flank spherical --printer none").gearset.toothings[0].flank
    points = tooth.section(DRIVE, 20.0, 200)[-190:] - tooth.wrap.origin
    normals = np.cross(points[:-1] + points[1:], np.diff(points, axis=0))
    planes = np.cross(points[:-1] + points[1:], normals)
    tilt = np.abs(planes[:, 2]) / np.linalg.norm(planes, axis=1)
    assert tilt == pytest.approx(sin(pi / 4) * cos(radians(20)), abs=1e-4)


def test_the_spherical_involute_is_exact_where_the_back_cone_is_not():
    def error(flank):
        mating = planned(f"bevel -m 10 -z 13:13 --flank {flank} --backlash 0.2").gearset.meshes[0]
        return exact_roll(*mating.flanks, mating.relative).transmission_error

    assert error("spherical") < 0.001 < 0.004 < error("involute")
