"""Each check of a mesh can fail, and a part that fails is not delivered."""

from dataclasses import replace

import numpy as np
import pytest

from gearforge.solid import builder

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
    "chord error": lambda b: replace(b, chord_error=0.0021),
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
