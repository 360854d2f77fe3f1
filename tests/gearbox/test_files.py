"""The files of a gearbox, read back."""

import csv
import json
import subprocess
import zipfile
from collections import Counter

import numpy as np
import pytest
import trimesh
from manifold3d import Manifold

from gearforge import Spur, build
from gearforge.verify.overhangs import overhang_area
from gearforge.verify.unit.pieces import placed
from tests.gearbox.units import KEYED_SUN, PAIR, PLANETARY, built, housed, pieces_of
from tools.pictures_sheet import browse

EVERY_SORT = (
    "train -m 1.25 --stage 18:54 --stage 18:45 --motor nema17",
    "train -m 1.5 --stage 18:54 --stage 20:52 --layout coaxial --motor nema23",
    "spur -m 2 -z 20:41 --clamp M3 --printer none",
    "helical -m 2 -z 20:41 --bore 10:15 --bore-shape keyway",
    "bevel -m 1.5 -z 20:20 --motor nema23",
    "train -m 1.5 --stage 18:45 --stage 'bevel 20:40 shaft-angle=60' --motor 550",
    "worm -m 1.5 -z 1:30 --motor nema17",
    "planetary -m 1.5 -z 18:21 --bearing 623 --helix-angle 20",
    "train -m 1 --stage 'planetary 18:21' --stage 'planetary 18:21:60 output-ring=63' --motor 775",
    "train -m 1.5 --stage 'bevel 20:30' --stage 'planetary 18:18 planets=4 module=1' --motor nema17",
    KEYED_SUN,
)


def test_every_piece_is_printed_or_bought_and_the_list_counts_the_bought_ones(tmp_path):
    result = build(housed(PAIR))
    result.export(tmp_path, ["stl", "3mf", "svg"])
    report = result.report
    assert all(("files" in part) != ("bought" in part) for part in report["parts"])
    for part in (part for part in report["parts"] if "files" in part):
        mesh = trimesh.load_mesh(tmp_path / part["files"]["stl"])
        assert mesh.is_volume and mesh.body_count == 1 and mesh.bounds[0, 2] == pytest.approx(0, abs=1e-4)
        assert ("svg" in part["files"]) == bool(part["gears"])
        assert part["name"].encode() in zipfile.ZipFile(tmp_path / part["files"]["3mf"]).read("3D/3dmodel.model")
    with (tmp_path / report["files"]["buy"]).open(encoding="utf-8-sig") as file:
        listed = {row["order"]: int(row["count"]) for row in csv.DictReader(file)}
    assert listed == Counter(part["bought"] for part in report["parts"] if "bought" in part)
    gears_alone = build(Spur(module=2, teeth=(20, 40), name=result.name, tolerance=0.01))
    gears_alone.export(tmp_path)
    assert all(ending in gears_alone.warnings[-1].message for ending in ("-base.stl", "-spacer-1.stl", "-buy.csv"))


def test_a_bearings_seat_has_the_printers_allowance():
    pieces = pieces_of(built(PAIR))
    bearing = next(member for name, member in pieces.members.items() if name == "bearing 608 #1")
    loops = (
        placed(pieces.solids["base"] + pieces.solids["lid"], np.linalg.inv(bearing.placement)).slice(3.5).to_polygons()
    )
    assert 2 * np.hypot(*np.vstack(loops).T).min() == pytest.approx(22.2, abs=0.01)


def test_a_planet_has_clearance_on_its_pin_besides_the_allowance():
    pieces = pieces_of(built(PLANETARY))
    planet, pin = pieces.members["planet 1"], next(own for own in pieces.unit.shafts if own.is_pin)
    loops = placed(pieces.solids[planet.name], np.linalg.inv(planet.placement)).slice(3).to_polygons()
    assert 2 * np.hypot(*np.vstack(loops).T).min() == pytest.approx(pin.diameter + 0.2 + 0.1, abs=2 * 0.01)  # chords


def leaks(pieces):
    """Whether a ball of 0.9 mm can roll from the first gear to the outside, as found on a grid of 0.3 mm."""
    from PIL import Image, ImageDraw
    from scipy import ndimage

    inward, cell = np.linalg.inv(pieces.unit.frame), 0.3
    solids = [
        placed(solid, inward)
        for name, solid in pieces.solids.items()
        if not pieces.members[name].part.toothings or pieces.members[name].shaft.is_held
    ]
    boxes = np.array([solid.bounding_box() for solid in solids])
    low, high = boxes[:, :3].min(axis=0) - 2, boxes[:, 3:].max(axis=0) + 2
    shape, layers = np.ceil((high - low) / cell).astype(int), []
    for z in low[2] + cell * (np.arange(shape[2]) + 0.37):
        layer = np.zeros(shape[1::-1], bool)
        for solid in (solid for solid, box in zip(solids, boxes, strict=True) if box[2] < z < box[5]):
            own = np.zeros_like(layer)
            for loop in solid.slice(z).to_polygons():
                ImageDraw.Draw(image := Image.new("1", tuple(shape[:2]))).polygon(
                    ((loop - low[:2]) / cell).ravel().tolist(), fill=1
                )
                own ^= np.array(image)
            layer |= own
        layers.append(layer)
    rooms, _ = ndimage.label(~ndimage.binary_dilation(np.array(layers), np.ones((3, 3, 3))))
    gear = pieces.gearset.members[-1 - (pieces.gearset.members[-1].shaft.is_held)]
    point = (inward @ gear.placement @ [0.8 * gear.part.blank.least_seat, 0, gear.part.blank.axis_height / 2, 1])[:3]
    inside = rooms[tuple(((point - low) / cell).astype(int)[::-1])]
    assert inside
    return inside == rooms[0, 0, 0]


@pytest.mark.slow
@pytest.mark.parametrize("command", [PAIR, PLANETARY, "bevel -m 1.5 -z 20:30 --tolerance 0.01"])
def test_grease_has_no_way_out_until_a_hole_is_drilled(command):
    pieces = pieces_of(built(command))
    assert not leaks(pieces)
    gear = pieces.gearset.members[-1 - (pieces.gearset.members[-1].shaft.is_held)]
    drill = placed(
        Manifold.cylinder(400, 1.5, -1, 16, True).translate([gear.part.reach[0] - 0.5, 0, 0]), gear.placement
    )
    pieces.solids = {name: solid - drill for name, solid in pieces.solids.items()}
    assert leaks(pieces)


@pytest.mark.slow
@pytest.mark.parametrize("command", EVERY_SORT)
def test_each_sort_of_unit_is_proved_and_its_housing_needs_no_support(command):
    result = build(housed(f"{command} --tolerance 0.01"))
    assert result.report["gearbox"]["proved"] and result.warnings == ()
    assert (
        max(overhang_area(part.mesh) for part in result._parts if not (part.part.toothings or part.part.bought)) < 0.5
    )


@pytest.mark.slow
def test_a_bevel_gear_cannot_go_back_from_its_mounting_distance():
    from gearforge.verify.unit.holding import travels

    found = travels(pieces_of(built("bevel -m 1.5 -z 20:30 --tolerance 0.01")))
    assert [found[name][1] for name in ("pinion", "wheel")] == [0, 0]
    assert max(found[name][0] for name in ("pinion", "wheel")) <= 0.45


@pytest.mark.slow
def test_the_step_assembly_holds_every_piece_in_its_place(tmp_path):
    import cadquery

    result = build(housed(PLANETARY))
    result.export(tmp_path, ["step"])
    solids = cadquery.importers.importStep(str(tmp_path / result.report["files"]["step"])).solids().vals()
    assert len(solids) == len(result.report["parts"]) == len(result.assembly.children)
    assert all(solid.isValid() for solid in solids)
    boxes = np.array(
        [[box.xmin, box.ymin, box.zmin, box.xmax, box.ymax, box.zmax] for box in (own.BoundingBox() for own in solids)]
    )
    for name, box in pieces_of(result).boxes.items():
        assert np.abs(boxes - box.ravel()).max(axis=1).min() < 0.3, name


@pytest.mark.slow
def test_the_sheet_shows_it_taken_apart_with_its_steps(tmp_path, chromium):
    result = build(housed(PLANETARY))
    result.export(tmp_path, ["html"])
    page = browse(chromium, tmp_path / result.report["files"]["html"], "--dump-dom").stdout
    assert 'data-figures="drawn"' in page and "Taken apart" in page and "No gearbox has been printed" in page
    assert all(
        step["text"].replace("'", "&#39;") in page or step["text"] in page for step in result.report["gearbox"]["steps"]
    )


def test_taken_apart_no_two_pieces_overlap():
    from itertools import combinations

    from gearforge.datasheet.exploded import offsets
    from gearforge.verify.unit.pieces import box_of, overlap

    pieces = pieces_of(built(PAIR))
    solids = {name: placed(solid, np.linalg.inv(pieces.unit.frame)) for name, solid in pieces.solids.items()}
    moved = offsets(pieces.unit, {name: box_of(solid) for name, solid in solids.items()})
    apart = [solid.translate(moved[name]) for name, solid in solids.items()]
    assert not any(overlap(*pair) for pair in combinations(apart, 2))
    assert sum(np.abs(offset).max() > 3 for offset in moved.values()) == len(moved) - 1


@pytest.mark.slow
def test_the_plates_of_a_unit_slice(tmp_path, slicer, run):
    report = run("spur -m 2 -z 20:50 --gearbox --tolerance 0.01 -f 3mf --slice --json").report
    printed = [number for number, part in enumerate(report["parts"]) if "bought" not in part]
    assert sorted(number for plate in report["slicing"]["plates"] for number in plate["parts"]) == printed
    assert "3mf_2" in report["files"] and "plate-full" not in json.dumps(report["warnings"])
    info = subprocess.run(
        [slicer, "--info", tmp_path / "output" / report["files"]["3mf_2"]], capture_output=True, text=True
    )
    assert "manifold = yes" in info.stdout and "manifold = no" not in info.stdout


@pytest.mark.slow
def test_a_family_sizes_each_unit_for_its_own_load(tmp_path, run):
    rows = [f"spur,2,20:30,0.01,yes,{torque},{name}" for torque, name in ((0.1, "light"), (2, "heavy"))]
    (tmp_path / "units.csv").write_text("\n".join(["kind,module,teeth,tolerance,gearbox,torque,name", *rows]))
    assert run("build units.csv --jobs 1").status == 0
    light, heavy = (json.loads(next(tmp_path.rglob(f"{name}.json")).read_text("utf-8")) for name in ("light", "heavy"))
    assert light["gearbox"]["proved"] and heavy["gearbox"]["proved"]
    assert light["gears"][1]["body"]["bore"] < heavy["gears"][1]["body"]["bore"]
