import re
from math import pi

import cadquery as cq
import numpy as np
import pytest
import trimesh
from OCP.Interface import Interface_Static
from OCP.Message import Message

from gearforge import GearforgeError, Planetary, Rack, Spur, build
from tests.paths import on_disk


def read(path):
    (solid,) = cq.importers.importStep(str(path)).solids().vals()
    return solid


@pytest.mark.parametrize(
    "kind", ["herringbone", "grooved", "bevel", "spiral", "crown", "internal-bevel", "ring", "rack"]
)
def test_every_kind_reads_back_as_one_valid_solid(kind, built, tmp_path):
    built(kind).export(tmp_path, ["step"])
    gear = built(kind).report["gears"][-1]
    solid = read(tmp_path / gear["files"]["step"])
    assert solid.isValid()
    assert solid.Volume() == pytest.approx(gear["checks"]["volume"], rel=2e-3)  # the mesh's, with its chords
    kinds = [face.geomType() for face in solid.Faces()]
    assert set(kinds) <= {"BSPLINE", "EXTRUSION", "PLANE", "CONE", "CYLINDER"}
    # two splines on each side of a tooth, a fillet and a flank, for each true tip and root
    flanks = kinds.count("BSPLINE") + kinds.count("EXTRUSION")
    assert flanks <= 4 * (len(kinds) - flanks)
    assert solid.faces("<Z").Faces()[0].geomType() == "PLANE"


@pytest.mark.parametrize("kind", ["herringbone", "spiral", "crown", "ring", "rack"])
def test_cadquery_cuts_through_the_teeth(kind, built):
    part = built(kind).gears[-1]
    middle = part.mesh.bounds.mean(axis=0)[0] + 0.37
    piece = part.solid.cut(cq.Solid.makeBox(400, 400, 400, (middle, -200, -200)))
    # the volume of the mesh on one side of the plane, by the divergence theorem
    kept = trimesh.intersections.slice_faces_plane(part.mesh.vertices, part.mesh.faces, (-1, 0, 0), (middle, 0, 0))
    corners = kept[0][kept[1]] - (middle, 0, 0)
    assert piece.isValid() and piece.Volume() == pytest.approx(np.linalg.det(corners).sum() / 6, rel=2e-3)


def test_a_fused_shaft_adds_its_volume(built):
    solid = built("bevel").gears[0].solid
    fused = solid.fuse(cq.Solid.makeCylinder(4, 10, (0, 0, -10)))
    assert fused.isValid() and len(fused.Solids()) == 1
    assert fused.Volume() - solid.Volume() == pytest.approx(pi * 4**2 * 10, rel=1e-3)


def placed(assembly):
    """Each gear's name, colour and centre of mass in the assembly."""
    return {
        name.split("/")[-1]: (np.round(colour.toTuple(), 3).tolist(), shape.moved(location).Center().toTuple())
        for shape, name, location, colour in assembly
    }


def test_the_assembly_has_named_coloured_parts_in_mesh(built, tmp_path):
    result = built("bevel")
    result.export(tmp_path, ["step"])
    in_file = placed(cq.Assembly.importStep(str(tmp_path / result.report["files"]["step"])))
    in_python = placed(result.assembly)
    assert list(in_file) == list(in_python) == [gear.name for gear in result.gears]
    assert len({tuple(colour) for colour, _ in in_file.values()}) == len({name.split()[0] for name in in_file})
    for gear in result.gears:
        assert in_file[gear.name][0] == in_python[gear.name][0]
        for found in (in_file, in_python):
            assert found[gear.name][1] == pytest.approx((gear.placement @ [*gear.mesh.center_mass, 1])[:3], abs=0.01)


def test_the_planets_are_copies_of_one_product(built, tmp_path):
    result = built("planetary")
    result.export(tmp_path, ["step"])
    text = (tmp_path / result.report["files"]["step"]).read_text("ascii")
    names = ["sun", "planet 1", "planet 2", "planet 3", "ring"]
    assert re.findall(r"NEXT_ASSEMBLY_USAGE_OCCURRENCE\('\d+',\s*'(.*?)'", text) == names
    assert [child.name for child in result.assembly.children] == names
    assert text.count("MANIFOLD_SOLID_BREP") == 3


def test_one_gear_has_no_assembly_file(built, tmp_path):
    assert [path.suffix for path in built("ring").export(tmp_path, ["step"])] == [".json", ".step"]


def test_a_design_may_be_named_like_its_gear():
    assert [child.name for child in build(Spur(module=1, teeth=8, name="gear")).assembly.children] == ["gear"]


def test_a_dry_run_has_no_assembly():
    with pytest.raises(GearforgeError, match="dry_run"):
        _ = build(Spur(module=1, teeth=20), dry_run=True).assembly


@pytest.mark.parametrize("key", ["write.step.unit", "xstep.cascade.unit"])
def test_it_is_in_mm_and_silent_and_leaves_the_kernel_as_it_was(key, built, tmp_path, capfd):
    result, printers = built("rack"), Message.DefaultMessenger_s().Printers().Size()
    result.export(tmp_path, ["step"])  # after which the settings exist
    Interface_Static.SetCVal_s(key, "INCH")
    try:
        result.export(tmp_path, ["step"])
        assert Interface_Static.CVal_s(key) == "INCH"
    finally:
        Interface_Static.SetCVal_s(key, "MM")
    assert capfd.readouterr() == ("", "")
    assert Message.DefaultMessenger_s().Printers().Size() == printers > 0
    path = tmp_path / result.report["gears"][1]["files"]["step"]
    assert "SI_UNIT(.MILLI.,.METRE.)" in path.read_text("ascii") and "INCH" not in path.read_text("ascii")
    assert read(path).Volume() == pytest.approx(result.gears[1].mesh.volume, rel=2e-3)


def test_names_in_any_alphabet_survive(tmp_path):
    result = build(Rack(module=1, teeth=(12, 4), width=2, printer="none", name="Jiří's 歯車"))
    result.export(tmp_path / on_disk("nová složka"), ["step"])
    data = (tmp_path / on_disk("nová složka") / on_disk("Jiří's 歯車-assembly.step")).read_bytes()
    (tmp_path / "plain.step").write_bytes(data)
    assert data.isascii()
    assert cq.Assembly.importStep(str(tmp_path / "plain.step")).name == on_disk("Jiří's 歯車")


def test_the_same_design_gives_the_same_bytes(tmp_path):
    design = Planetary(module=1.5, teeth=(12, 12), width=4, printer="none")
    first, second = ([path.read_bytes() for path in build(design).export(tmp_path / own, ["step"])] for own in "ab")
    assert first == second


def test_straight_teeth_are_extruded_and_their_file_is_small(tmp_path):
    result = build(Spur(module=2, teeth=36, width=14, printer="none"))
    path = next(own for own in result.export(tmp_path, ["step"]) if own.suffix == ".step")
    (solid,) = cq.importers.importStep(str(path)).solids().vals()
    assert {face.geomType() for face in solid.Faces()} == {"EXTRUSION", "CYLINDER", "PLANE"}
    assert solid.isValid() and solid.Volume(1e-6) == pytest.approx(result.gears[0].solid.Volume(1e-6), rel=1e-7)
    assert path.stat().st_size <= 1_550_000
