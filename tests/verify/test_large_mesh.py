"""The mesh that `check` keeps small, against trimesh."""

import tracemalloc

import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st

from gearforge.verify.file_check import check_file
from gearforge.verify.large_mesh import LargeMesh
from gearforge.verify.soundness import soundness

BALL = trimesh.creation.icosphere(1, 5).triangles
_FACES = st.lists(st.integers(0, len(BALL) - 1), max_size=3)


@given(missing=_FACES, flipped=_FACES, twice=_FACES, flat=_FACES, apart=st.sampled_from([0, 3, 10, 20]))
def test_it_measures_what_trimesh_does(missing, flipped, twice, flat, apart):
    corners = BALL.copy()
    corners[flipped] = corners[flipped, ::-1]
    corners[flat, 1] = corners[flat, 0]
    other = [BALL + np.array([apart, 0, 0])] if apart else []
    corners = np.vstack([np.delete(corners, missing, axis=0), corners[twice], *other]).astype(np.float32)
    mesh = trimesh.Trimesh(corners.reshape(-1, 3), np.arange(corners.size // 3).reshape(-1, 3))
    uses = np.bincount(mesh.edges_unique_inverse)
    expected = soundness(mesh) | {"open_edges": np.sum(uses == 1), "overused_edges": np.sum(uses > 2)}
    assert LargeMesh(corners).soundness() == pytest.approx(expected)


@pytest.mark.parametrize("bodies", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_a_file_is_checked_in_under_three_times_its_size(bodies, tmp_path):
    ball = trimesh.creation.icosphere(7, 50)
    trimesh.util.concatenate([ball, ball.copy().apply_translation([80, 80, 0])][:bodies]).export(tmp_path / "large.stl")
    trimesh.creation.box().export(tmp_path / "small.stl")
    check_file(tmp_path / "small.stl")  # which imports all that is needed
    tracemalloc.start()
    try:
        found, peak = check_file(tmp_path / "large.stl"), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert found["sound"] and found["checks"]["bodies"] == bodies
    assert peak < 3 * (tmp_path / "large.stl").stat().st_size
    assert found["checks"]["volume"] == pytest.approx(bodies * ball.volume)
