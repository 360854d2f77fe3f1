"""Each check of a mesh can fail, and a part that fails is not delivered."""

from dataclasses import replace

import numpy as np
import pytest

from gearforge import BuildError, build
from gearforge.core.poses import transformed, turn
from gearforge.solid import builder, sampling
from gearforge.verify.flanks import flank_deviation
from tests.measuring import built, design

SPOILS = {
    "not closed": lambda b: replace(b, faces=b.faces[1:]),
    "not wound consistently": lambda b: replace(b, faces=np.vstack([b.faces[:1, ::-1], b.faces[1:]])),
    "inside out": lambda b: replace(b, faces=b.faces[:, ::-1]),
    "2 bodies": lambda b: replace(
        b,
        vertices=np.vstack([b.vertices, b.vertices + np.array([0, 0, 50])]),
        faces=np.vstack([b.faces, b.faces + len(b.vertices)]),
    ),
    "no area": lambda b: replace(b, faces=np.vstack([b.faces, b.faces[:1, [0, 1, 1]]])),
    "volume": lambda b: replace(b, volume=1.01 * b.volume),
    "tip diameter": lambda b: replace(b, vertices=b.vertices * [1.0002, 1.0002, 1]),
    "off the exact tooth": lambda b: replace(b, vertices=transformed(b.vertices, turn(0.003 / 17))),  # base radius 17
    "does not stand": lambda b: replace(b, vertices=b.vertices - [0, 0, 0.01]),
}


@pytest.mark.parametrize("fault", SPOILS)
def test_a_spoilt_mesh_is_named_and_nothing_is_written(fault, run, monkeypatch, tmp_path):
    sound = builder.build_solid
    monkeypatch.setattr(builder, "build_solid", lambda *arguments: SPOILS[fault](sound(*arguments)))
    ran = run("spur -m 2 -z 18 -b 4")
    assert ran.status == 1
    assert fault in ran.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "line",
    [
        "spur -m 2 -z 18 -b 4",
        "helical -m 2 -z 18 -b 10 --trace double",
        "bevel -m 2 -z 14:15 --trace spiral",
        "ring -m 2 -z 40 -b 4",
        "rack -m 2 -z 5 -b 4 --lead-crowning 0.1",
    ],
)
def test_a_sampler_that_misjudges_its_own_error_is_caught(line, monkeypatch):
    sound = sampling.sample

    def too_coarse(row, tolerance, elsewhere):
        grids, cells, error = sound(row, 3 * tolerance, elsewhere)
        return grids, cells, error / 3

    assert 0.0005 < built(line).report["gears"][0]["checks"]["flank_deviation"] <= 0.002
    monkeypatch.setattr("gearforge.solid.tessellation.sample", too_coarse)
    with pytest.raises(BuildError, match="off the exact tooth"):
        build(design(line))


@pytest.mark.parametrize("slip", [0.0, 0.001, 0.01])
def test_a_rack_that_slips_along_itself_deviates_by_the_slip_times_the_cosine_of_the_pressure_angle(slip):
    result = built("rack -m 2 -z 5 -b 4")
    mesh = result.gears[0].mesh.copy().apply_translation([slip, 0, 0])
    deviation = flank_deviation(result._plan.gearset.toothings[0].flank, mesh, 0.02)
    assert deviation == pytest.approx(slip * np.cos(np.radians(20)), abs=1e-5)
