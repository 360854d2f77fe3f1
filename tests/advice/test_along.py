import numpy as np
import pytest
from pytest import approx

from gearforge import Bevel, Helical, Planetary, Spur, build

LOAD = {"module": 2, "torque": 2, "speed": 600, "material": "pom"}


@pytest.mark.parametrize(
    "design",
    [
        Spur(teeth=(30, 45), shift=0.4, **LOAD),
        Spur(teeth=(36, 30), profile="hcr", **LOAD),
        Spur(teeth=(20, 40), flank="cycloid", **LOAD),
        Spur(teeth=(20, 40), flank="crc", **LOAD),
        Helical(teeth=(20, 40), **LOAD),
        Bevel(teeth=(50, 20), shaft_angle=135, **LOAD),
        Planetary(teeth=(18, 21), **LOAD),
    ],
    ids=lambda design: design.kind,
)
def test_arrays_agree_with_the_report(design):
    result = build(design, dry_run=True)
    pair, path = result.report["pairs"][-1], result.along_path(len(result.report["pairs"]) - 1)
    assert path["specific_sliding"].shape == (2, len(path["position"]))
    assert path["specific_sliding"][0, -1] == approx(pair["sliding_tip"][0])
    assert path["sliding_speed"][[-1, 0]] == approx(pair["rating"]["sliding_speed"])
    # each tooth pair is in mesh for ε pitches, so together they carry the whole load and make all the heat
    assert path["load_share"].mean() * pair["true_contact_ratio"] == approx(1, rel=0.02)
    assert path["heat"].mean() * pair["true_contact_ratio"] == approx(pair["rating"]["power_loss"], rel=0.04)


def test_heat_is_friction_times_normal_force_times_sliding():
    path = build(Spur(teeth=(20, 40), **LOAD), dry_run=True).along_path()
    assert path["sliding_speed"] == approx(np.abs(path["position"]) / 1000 * 20 * np.pi * 1.5)
    assert path["heat"] == approx(0.28 * 100 / np.cos(np.radians(20)) * path["load_share"] * path["sliding_speed"])


def test_without_a_load_there_is_only_geometry():
    path = build(Bevel(module=2, teeth=(24, 32), width=8), dry_run=True).along_path()
    assert set(path) == {"position", "specific_sliding", "relative_curvature", "load_share"}
    at_pitch_point = np.interp(0, path["position"], path["relative_curvature"])
    assert at_pitch_point == approx((1 / 27 + 1 / 48) / np.sin(np.radians(20)), rel=1e-4)
