import json
import re
from pathlib import Path

import numpy as np
import pytest
import trimesh
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.measuring import built
from tests.paths import on_disk

BOX = trimesh.creation.box((1.5, 2, 4))
BINARY, ASCII = BOX.export(file_type="stl"), BOX.export(file_type="stl_ascii")


@pytest.fixture
def check(run):
    def check(content, *options):
        Path(on_disk("díl.stl")).write_bytes(content.encode() if isinstance(content, str) else content)
        return run("check", on_disk("díl.stl"), *options)

    return check


def as_stl(triangles):
    return trimesh.Trimesh(**trimesh.triangles.to_kwargs(np.array(triangles)), process=False).export(file_type="stl")


SOUND = {
    "binary": BINARY,
    "binary that begins with solid": b"solid part".ljust(80) + BINARY[80:],
    "binary padded": b"solid part".ljust(80) + BINARY[80:] + b"\0" * 100,
    "ascii": ASCII,
    "ascii from Windows": "\ufeff" + ASCII.replace("\n", "\r\n") + "\x1a",
    "ascii from an old Mac": ASCII.replace("\n", "\r"),
    "ascii in UTF-16": ASCII.encode("utf-16"),
    "ascii in UTF-16 without a mark": ASCII.encode("utf-16-be"),
    "ascii in capitals": ASCII.upper(),
    "ascii with decimal commas": ASCII.replace(".", ","),
    "ascii on one line": ASCII.replace("\n", " "),
    "ascii with a name in a code page": ASCII.replace("solid", "solid vertex č", 1).encode("cp1250"),
    "ascii in two solids": ASCII.replace("endfacet", "endfacet\nendsolid a\nsolid b", 1),
}


@pytest.mark.parametrize("form", SOUND)
def test_a_sound_file_passes_in_any_form(form, check):
    found = check(SOUND[form], "--json").report
    assert (found["sound"], found["faults"], found["encoding"]) == (True, [], form.split()[0])
    assert (found["size"], found["checks"]["volume"], found["checks"]["triangles"]) == ([1.5, 2, 4], 12, 12)


def test_the_summary_gives_size_and_volume(check):
    ran = check(BINARY)
    assert ran.status == 0 and "1.500 × 2.000 × 4.000 mm" in ran.out and "12 mm³" in ran.out and not ran.err


def test_a_gear_measures_as_in_its_report(run):
    (gear,) = run("spur -m 1 -z 20 --bore 5 --name own --json").report["gears"]
    checks = run("check output/own.stl --json").report["checks"]
    assert all(checks[key] == pytest.approx(gear["checks"][key]) for key in ("triangles", "volume", "bodies"))


def test_a_file_may_be_larger_than_a_design_file(check):
    content = trimesh.creation.cylinder(50, 5, sections=26_000).export(file_type="stl")
    assert len(content) > 5e6 and check(content, "--json").report["checks"]["triangles"] == 104_000


@pytest.mark.parametrize(
    ("triangles", "fault", "open_edges"),
    [
        (BOX.triangles[1:], "not closed", 3),
        ([BOX.triangles[0, ::-1], *BOX.triangles[1:]], "not wound consistently", 0),
        (BOX.triangles[:, ::-1], "inside out", 0),
        ([*(3 * BOX.triangles), *(BOX.triangles[:, ::-1] + 9)], "inside out or has no volume in 1 of its 2", 0),
        ([*BOX.triangles, *(BOX.triangles[1:] + 9)], "not closed", 3),
        ([*BOX.triangles, BOX.triangles[0] + 9.1, BOX.triangles[0, ::-1] + 9.1], "no volume in 1 of its 2", 0),
        ([*(3 * BOX.triangles[:, ::-1]), *BOX.triangles], "inside out", 0),
        ([*(3 * BOX.triangles), *BOX.triangles], "overlap", 0),
        ([*BOX.triangles, *(BOX.triangles + 0.3)], "overlap", 0),
        (
            [*(BOX.triangles * [9, 1, 1]), *(BOX.triangles * [1, 9, 0.5])],
            "overlap",
            0,
        ),  # crossed, with no corner inside
        ([*BOX.triangles, [[0, 0, 0], [1, 1, 1], [2, 2, 2]]], "no area", 3),
    ],
)
def test_a_spoilt_mesh_fails(triangles, fault, open_edges, check):
    ran = check(as_stl(triangles), "--json")
    found = json.loads(ran.out)
    assert ran.status == 1 and fault in ran.err and fault in " ".join(found["faults"])
    assert not found["sound"] and found["checks"]["open_edges"] == open_edges
    assert "not sound" in check(as_stl(triangles)).out


SEVERAL = {
    "side by side": ([*BOX.triangles, *(BOX.triangles + 9)], 2, 2 * 12),
    "one standing on the other": ([*(2 * BOX.triangles), *(BOX.triangles + np.array([0, 0, 6]))], 2, 9 * 12),
    "a cavity": ([*(3 * BOX.triangles), *BOX.triangles[:, ::-1]], 2, 26 * 12),
    "a body in a cavity": ([*(3 * BOX.triangles), *(2 * BOX.triangles[:, ::-1]), *BOX.triangles], 3, 20 * 12),
}


@pytest.mark.parametrize("case", SEVERAL)
def test_several_closed_bodies_are_sound(case, check):
    triangles, bodies, volume = SEVERAL[case]
    found = check(as_stl(triangles), "--json").report
    assert (found["sound"], found["checks"]["bodies"], found["checks"]["volume"]) == (True, bodies, volume)


def test_a_plate_of_gears_is_sound_until_their_teeth_run_into_each_other(check):
    gears = built("planetary -m 1.5 -z 18:18 -b 4 --planets 3").gears
    meshes = [gear.mesh.copy().apply_transform(gear.placement) for gear in gears]
    ran = check(trimesh.util.concatenate(meshes).export(file_type="stl"))
    assert ran.status == 0 and re.search(r"Bodies +5\b", ran.out) and not ran.err
    meshes[0].apply_transform(trimesh.transformations.rotation_matrix(np.pi / 18, [0, 0, 1]))  # by half a pitch
    ran = check(trimesh.util.concatenate(meshes).export(file_type="stl"), "--json")
    assert ran.status == 1 and "Move them apart" in ran.err and "repair" not in ran.err
    assert json.loads(ran.out)["checks"]["overlapping_bodies"] == 4  # the sun and its planets


@pytest.mark.parametrize(
    ("names", "status"), [("good good", 0), ("open good", 1), ("missing open good", 2), ("good missing", 2)]
)
def test_several_files_are_all_checked_and_the_worst_gives_the_status(names, status, run):
    Path("good").write_bytes(BINARY)
    Path("open").write_bytes(as_stl(BOX.triangles[1:]))
    ran, files = run(f"check {names} --json"), names.split()
    found = json.loads(ran.out)
    assert [(one["file"], one["sound"], "error" in one) for one in found] == [
        (name, name == "good", name == "missing") for name in files
    ]
    assert found[files.index("good")] == run("check good --json").report
    assert [line.split()[1] for line in ran.err.splitlines()] == [name for name in files if name != "good"]
    summary = run(f"check {names}")
    assert ran.status == summary.status == status and f"{files.count('good')} of {len(files)} sound" in summary.out


WRONG = [
    (b"", "is empty"),
    (BINARY[:40], "truncated"),
    (BINARY[:-1], "truncated: it holds 11 of its 12 triangles"),
    (b"solid part".ljust(80) + BINARY[80:334], "truncated: it holds 5 of its 12 triangles"),
    (BINARY + BINARY[84:], "longer than its 12 triangles"),
    (BINARY[:80] + bytes(4), "no triangles"),
    (BINARY[:100] + np.float32("nan").tobytes() + BINARY[104:], "not lengths"),
    (ASCII[: ASCII.index("endsolid")], "truncated: it ends after 12 triangles"),
    (ASCII[: ASCII.rindex("vertex") + 9], "truncated: it ends after 11 triangles"),
    (ASCII.replace("vertex ", "vertex x", 1), "line 2"),
    (ASCII.replace("endloop", "vertex 0 0 0\nendloop", 1), "line 2"),
    (ASCII.replace("0.75", "1e99"), "not lengths"),
    ("solid a\nendsolid a\n", "no triangles"),
    (b"PK\x03\x04" + bytes(300), "3MF"),
    ("ISO-10303-21;\nHEADER;\n" * 9, "a STEP file"),
    (BOX.export(file_type="obj"), "not an STL file"),
    (np.random.default_rng(1).bytes(5000), "not an STL file"),
]


@pytest.mark.parametrize(("content", "message"), WRONG, ids=[message for _, message in WRONG])
def test_a_truncated_or_foreign_file_is_named_as_such(content, message, check):
    ran = check(content, "--json")
    assert (ran.status, ran.out) == (2, "") and message in ran.err and on_disk("díl.stl") in ran.err


@pytest.mark.parametrize(("path", "message"), [("missing.stl", "cannot be read"), (".", "not a file")])
def test_a_wrong_path_is_exit_2(path, message, run):
    ran = run("check", path)
    assert ran.status == 2 and message in ran.err


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.sampled_from([BINARY, ASCII.encode()]), st.integers(0, 700), st.integers(0, 9), st.binary(max_size=9))
def test_no_damage_gives_a_traceback(check, content, start, length, patch):
    ran = check(content[:start] + patch + content[start + length :], "--json")
    assert ran.status == 2 or json.loads(ran.out)["sound"] == (ran.status == 0)
