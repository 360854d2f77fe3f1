import zipfile
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
import trimesh

from gearforge import Printer, Rack, Spur, build
from tests.paths import on_disk


def plate(result, folder):
    """The meshes of a result's 3MF file as they lie on the bed, with the file's own vertex numbers."""
    result.export(folder, ["3mf"])
    with zipfile.ZipFile(folder / result.report["files"]["3mf"]) as archive:
        assert all(ElementTree.fromstring(archive.read(name)) is not None for name in archive.namelist())
        model = ElementTree.fromstring(archive.read("3D/3dmodel.model"))
    assert model.get("unit") == "millimeter"
    meshes = []
    for item in model.iterfind(".//{*}item"):
        source = model.find(f".//{{*}}object[@id='{item.get('objectid')}']")
        vertices = np.array([list(row.attrib.values()) for row in source.iterfind(".//{*}vertex")], float)
        faces = np.array([list(row.attrib.values()) for row in source.iterfind(".//{*}triangle")], int)
        matrix = np.array(item.get("transform").split(), float).reshape(4, 3)
        meshes.append(trimesh.Trimesh(vertices @ matrix[:3] + matrix[3], faces, process=False))
    return meshes


def least_gap(meshes):
    shadows = [shapely.union_all(shapely.polygons(m.triangles[m.face_normals[:, 2] > 0.1, :, :2])) for m in meshes]
    return min((first.distance(second) for first, second in combinations(shadows, 2)), default=np.inf)


def on_bed(mesh, width, depth):
    return (mesh.bounds[0] > -1e-9).all() and (mesh.bounds[1, :2] <= (width, depth)).all()


def codes(result):
    return [warning.code for warning in result.warnings]


def test_every_gear_lies_on_the_bed_closed_and_apart(any_kind, tmp_path):
    meshes = plate(any_kind, tmp_path)
    for mesh, gear, entry in zip(meshes, any_kind.gears, any_kind.report["gears"], strict=True):
        assert mesh.is_watertight and mesh.volume == pytest.approx(gear.mesh.volume, rel=1e-6)
        assert on_bed(mesh, 220, 220) and mesh.bounds[0, 2] < 1e-9
        assert entry["files"]["3mf"] == f"{any_kind.name}.3mf"
    assert least_gap(meshes) > 4.9 and "plate-full" not in codes(any_kind)


def test_a_ring_that_fills_the_bed_has_other_parts_inside_it(built, tmp_path):
    design = built("planetary").design.replace(teeth=(24, 15), printer=Printer(bed=(65, 65)))
    result = build(design)
    meshes = plate(result, tmp_path)
    assert on_bed(meshes[-1], 65, 65) and sum(on_bed(mesh, 65, 65) for mesh in meshes) > 1
    assert least_gap(meshes) > 4.9


def test_a_rack_is_turned_to_fit(tmp_path):
    meshes = plate(build(Rack(module=2, teeth=(12, 14), width=3, printer=Printer(bed=(50, 100)))), tmp_path)
    assert all(on_bed(mesh, 50, 100) for mesh in meshes) and least_gap(meshes) > 4.9


@pytest.mark.parametrize(("bed", "beside"), [((40, 40), "pinion"), ((30, 30), "wheel")])
def test_what_does_not_fit_lies_beside_the_bed_with_one_warning(bed, beside, built, tmp_path):
    result = build(built("spur").design.replace(printer=Printer(bed=bed)))
    result.export(tmp_path, ["3mf"])
    meshes = plate(result, tmp_path)
    assert [gear.name for gear, mesh in zip(result.gears, meshes, strict=True) if not on_bed(mesh, *bed)] == [beside]
    assert least_gap(meshes) > 4.9
    (warning,) = (warning for warning in result.warnings if warning.code == "plate-full")
    assert f"beside it: {beside}." in warning.message
    result.export(tmp_path, ["stl"])
    assert "plate-full" not in codes(result) and "files" not in result.report


@pytest.mark.parametrize(
    ("module", "printer", "expected"),
    [(1, "fdm-0.4", 3), (2, "fdm-0.4", 5), (4, "fdm-0.4", 9), (4, "fdm-0.6", 6), (2, "resin", None), (2, "none", None)],
)
def test_perimeters_fill_the_tooth(module, printer, expected, tmp_path):
    # 20 teeth are 1.76 modules thick at the base circle, less half the backlash; a line fills 0.9 of its width
    result = build(Spur(module=module, teeth=20, width=2, printer=printer))
    plate(result, tmp_path)
    assert result.report["gears"][0].get("perimeters") == expected


def test_a_name_stays_text_and_the_bytes_repeat(tmp_path):
    result = build(Spur(module=1, teeth=8, name="R&D's ž"))
    plate(result, tmp_path / "a"), plate(result, tmp_path / "b")
    assert (tmp_path / on_disk("a/R&D's ž.3mf")).read_bytes() == (tmp_path / on_disk("b/R&D's ž.3mf")).read_bytes()
