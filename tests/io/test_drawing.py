"""Workshop drawings, read back from their files and held against the report, the triangles and theory."""

import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from math import atan, cos, degrees, pi, radians, sin
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import matplotlib
import numpy as np
import pytest
import shapely
import trimesh
from ezdxf.math import Vec3
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from gearforge import Bevel, Crossed, Face, Helical, Hypoid, Spur, Worm, build
from gearforge.io.drawing.dimensioning import dimensioned
from gearforge.io.drawing.dxf import _circle
from gearforge.io.drawing.lettering import CAPITAL, FONT, printable
from gearforge.io.drawing.marks import line as straight
from gearforge.io.drawing.sizes import ABOVE, Length
from gearforge.io.drawing.thickness import _from_flanks

NAME = r"%%c {\P} ^I %<x>% $a_b$ ž"
KEYED = Spur(name=NAME, module=2, teeth=18, width=6, bore=8, bore_shape="keyway", hub_diameter=18, shrinkage=2)
BEVEL = Bevel(name="b", module=2, teeth=(10, 20), width=4, bore=5, printer="none")

EVERY_KIND = [
    "spur -m 2 -z 18:47 -b 12 --bore 8:12 --bore-shape keyway --hub-diameter none:26 --set-screw none:M4",
    "spur -m 5 -z 100 -b 40 --bore 60 --lightening-holes 6 --printer none",
    "spur -m 0.3 -z 12 -b 2 --bore 1 --printer resin --flank cycloid",
    "spur -m 1 -z 20 -b 6 --shaft servo-25t --flange-diameter 44 --bolts 4",
    "spur -m 2 -z 40 -b 6 --sector 90 --nut-pocket M4",
    "spur -m 2 -z 30 -b 6 --sector 270 --bore 6 --bore-shape hex",
    "helical -m 2 -z 50 -b 20 --trace double --spokes 5 --bore 10 --bore-shape square --label A1",
    "helical -m 2 -z 20 -b 14 --trace herringbone --bore 8 --clamp M3 --tip-relief 0.03",
    "bevel -m 2 -z 25:50 --bore 12:20 --bore-shape keyway --hub-diameter 30:60",
    "bevel -m 2 -z 18:24 --trace spiral --bore 6 --bore-shape d",
    "bevel -m 2 -z 10:20 -b 3 --shaft-angle 120",
    "bevel -m 2 -z 10:26 -b 5 --shaft-angle 130",
    "bevel -m 2 -z 18:24 -b 8 --shaft-angle 20",
    "hypoid -m 2 -z 11:30 --bore 6:10",
    "face -m 2 -z 18:45 --bore 8",
    "crossed -m 2 -z 12:15 -b 10 --bore 5 --bore-shape cross:double-d",
    "worm -m 2 -z 2:24 --shaft-end-diameter 8 --bore none:10",
    "worm -m 2 -z 1:24 -b 24:10 --wheel helical",
    "ring -m 2 -z 18:40 -b 10 --helix-angle 15",
    "ring -m 2 -z 60 -b 8 --sector 100 --bolts 3",
    "rack -m 2 -z 18:20 -b 12 --helix-angle 15",
    "rack -m 4 --length 300 -b 6 --split --bolts 2",
    "planetary -m 1.5 -z 18:21 --output-ring 63 -b 4",
    "planetary -m 1 -z 18:21 -b 6 --gearbox --motor nema17",
    "bevel -m 1.5 -z 20:30 --gearbox",
    "train -m 1 -b 6 --stage 'planetary 18:21' --stage 'planetary 18:21' --gearbox --motor nema17",
    "compound -m 1:1.5 -z 50:18 -b 6 --bearing 625",
    "compound -m 1 -z 18:50:30 -b 6 --bore 5 --helix-angle 20 --trace helical:herringbone:helical",
    "train -m 1.5 -b 6 --bore 5 --stage 'bevel 18:27' --stage 18:40 --stage 18:30",
]


def entities(document):
    """Those of model space, with what each dimension draws in its place."""
    for entity in document.modelspace():
        yield from entity.get_geometry_block() if entity.dxftype() == "DIMENSION" else [entity]


def ink(text):
    """The box round a text's letters, as the font's own renderer measures them."""
    font, size = FontProperties(fname=FONT, size=100), text.dxf.height / CAPITAL / 100
    width, height, descent = text_to_path.get_text_width_height_descent(printable(text.plain_text()), font, False)
    alignment, at, _ = text.get_placement()
    left = -width / 2 if alignment.name == "CENTER" else 0.0
    corners = [(left, -descent), (left + width, -descent), (left + width, height - descent), (left, height - descent)]
    return shapely.Polygon([(at + size * Vec3(own).rotate_deg(text.dxf.rotation)).vec2 for own in corners])


def shape(entity):
    match entity.dxftype():
        case "TEXT":
            return ink(entity)
        case "LINE":
            return shapely.LineString([entity.dxf.start.vec2, entity.dxf.end.vec2])
        case "CIRCLE":
            return shapely.Point(entity.dxf.center.vec2).buffer(entity.dxf.radius, 90).exterior
        case "SOLID":
            return shapely.MultiPoint([corner.vec2 for corner in entity.vertices()]).convex_hull
        case "LWPOLYLINE":
            return shapely.LineString(entity.get_points("xy"))
    contour, *holes = ([corner[:2] for corner in path.vertices] for path in entity.paths)
    return shapely.Polygon(contour, holes)


def faults(document):
    """Texts that meet a text or anything else, and all that leaves the frame."""
    drawn = list(entities(document))
    shapes = [shape(entity) for entity in drawn]
    tree, found = shapely.STRtree(shapes), set()
    layout, scale = document.paperspace("Layout1").dxf, document.dimstyles.get("GEARFORGE").dxf.dimscale
    frame = shapely.box(*(scale * np.array([20, 10, layout.paper_width - 10, layout.paper_height - 10]))).buffer(1e-6)
    for entity, own in zip(drawn, shapes, strict=True):
        if not frame.contains(own):
            found.add(("outside", entity.dxftype()))
        if entity.dxftype() == "TEXT":
            met = (drawn[number] for number in tree.query(own, "intersects") if drawn[number] is not entity)
            found |= {("text" if other.dxftype() == "TEXT" else other.dxf.layer, entity.dxf.text) for other in met}
    return found


def measured(document):
    """By their names, what the dimensions measure between their points. Each must also show that figure."""
    found = {}
    for dimension in document.modelspace().query("DIMENSION"):
        size, shown = dimension.get_measurement(), dimension.get_geometry_block().query("TEXT")[0].dxf.text
        if angle := re.fullmatch(r"(\d+)°(\d\d)′(\d\d)″", shown):
            assert np.dot([*map(int, angle.groups())], [3600, 60, 1]) == pytest.approx(3600 * size, abs=0.501)
        else:
            figure = re.fullmatch(re.escape(dimension.dxf.text.replace("%%c", "Ø")).replace("<>", r"([\d.]+)"), shown)
            assert float(figure[1]) == pytest.approx(size, abs=0.00501)
        found.setdefault(dimension.get_xdata("GEARFORGE")[0].value, []).append(size)
    return found


def wanted(report, gear):
    """The sizes that a gear's drawing must have, by the report."""
    stage = report["design"]["stages"][gear["stage"] - 1] if "stages" in report["design"] else {}
    sizes, body, more = gear["dimensions"], gear["body"], (report["design"] | stage).get("bore_allowance", 0.0)
    keys = ["pitch_diameter", "tip_diameter", "outer_diameter", "inner_diameter", "throat_diameter", "width"]
    keys += ["pitch_angle", "cone_distance", "mounting_distance", "length", "height", "pitch_line_height"]
    keys += ["tip_angle", "root_angle"] if sizes.get("pitch_angle", 0) > 15 else []
    left_out = ("pitch_diameter", "width") if "inner_diameter" in sizes else ()
    found = {key: sizes[key] for key in keys if key in sizes and key not in left_out}
    found |= {key: body[key] for key in ("flange_diameter", "bolt_circle", "bolt_spacing", "bolt_line") if key in body}
    if "sector_teeth" in body:
        found = {
            key.replace("diameter", "radius"): size / (2 if "diameter" in key else 1) for key, size in found.items()
        }
        found.pop("bolt_circle", None)
    found |= {key: body[key] for key in ("hub_diameter", "hub_length", "shaft_end_diameter") if key in body}
    return found | {key: body[key] + more for key in ("bore", "across_flats", "key_width") if key in body}


def wrong_sizes(document, report, gear):
    found = measured(document)
    return {
        key for key, size in wanted(report, gear).items() if not np.isclose(found.get(key, []), size, atol=1e-5).any()
    }


def words(document):
    return [text.plain_text() for text in document.modelspace().query("TEXT")]


def value(document, name):
    """The first line of a value in the gear table."""
    return words(document)[words(document).index(name) + 2]


def check(folder, report):
    for part in report["parts"]:
        assert ("drawing_pdf" in part.get("files", {})) == bool(part["gears"])
    for gear in report["gears"]:
        document = ezdxf.readfile(folder / gear["files"]["drawing_dxf"])
        assert faults(document) == set()
        assert wrong_sizes(document, report, gear) == set()
        assert document.modelspace().query("HATCH") and not document.audit().has_errors
        assert any(re.fullmatch(r"[\d.]+ (±[\d.]+|[+\d.]+/−[\d.]+)", text) for text in words(document))
        assert (folder / gear["files"]["drawing_pdf"]).read_bytes().startswith(b"%PDF")


class Drawn:
    def __init__(self, design, folder):
        self.result, self.folder = build(design), folder
        self.result.export(folder, ["stl", "drawing"])
        self.report = self.result.report

    def file(self, key, gear=0):
        return self.folder / self.report["gears"][gear]["files"][key]

    def dxf(self, gear=0):
        return ezdxf.readfile(self.file("drawing_dxf", gear))


@pytest.fixture(scope="module")
def keyed(tmp_path_factory):
    return Drawn(KEYED, tmp_path_factory.mktemp("keyed"))


@pytest.fixture(scope="module")
def bevel(tmp_path_factory):
    return Drawn(BEVEL, tmp_path_factory.mktemp("bevel"))


@pytest.fixture(scope="module")
def pdftotext():
    if not shutil.which("pdftotext"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("apt-get install poppler-utils")
    return lambda path, *options: subprocess.check_output(["pdftotext", *options, path, "-"], encoding="utf-8")


def test_sheets_are_clear_and_true(keyed, bevel):
    check(keyed.folder, keyed.report)
    check(bevel.folder, bevel.report)
    assert [bevel.file(key).name for key in ("drawing_pdf", "drawing_dxf")] == [
        "b-pinion-drawing.pdf",
        "b-pinion-drawing.dxf",
    ]


@pytest.mark.slow
@pytest.mark.parametrize("line", EVERY_KIND)
def test_every_kind(line, run):
    report = run(f"{line} -f drawing --json").report
    check(Path("output"), report)


def test_the_checks_can_fail(bevel):
    document = bevel.dxf()
    space = document.modelspace()
    first, second, third, fourth = space.query("TEXT")[:4]
    first.set_placement(second.get_placement()[1])
    third.set_placement(space.query("LWPOLYLINE[layer=='OUTLINE']")[-1].get_points("xy")[0]).translate(-0.1, -0.1, 0)
    fourth.translate(1000, 0, 0)
    assert {"text", "OUTLINE", "outside"} <= {fault for fault, _ in faults(document)}
    gear = bevel.report["gears"][0]
    other = {**gear, "dimensions": gear["dimensions"] | {"mounting_distance": 1.0, "tip_angle": 30.0}}
    assert wrong_sizes(document, bevel.report, other) == {"mounting_distance", "tip_angle"}
    space.query("DIMENSION")[0].dxf.defpoint2 += Vec3(0.1, 0.1)
    with pytest.raises(AssertionError):
        measured(document)


def test_the_cones_are_those_of_theory(bevel):
    assert measured(bevel.dxf())["pitch_angle"] == [pytest.approx(degrees(atan(10 / 20)))]
    assert (value(bevel.dxf(), "Pitch angle"), value(bevel.dxf(1), "Pitch angle")) == ("26°33′54″", "63°26′06″")


def test_the_hatch_is_the_section_of_the_triangles_below_the_roots(keyed):
    mesh = trimesh.load(keyed.file("stl")).apply_scale(1 / keyed.report["enlargement"])
    cut = trimesh.intersections.mesh_plane(mesh, (0, 1, 0), (0, 1e-3, 0))[..., [2, 0]].round(4)
    root = keyed.report["gears"][0]["dimensions"]["root_diameter"] / 2
    material = shapely.build_area(shapely.multilinestrings(cut)) & shapely.box(-1, -root, 99, root)
    hatched = sorted(shape(hatch).area for hatch in keyed.dxf().modelspace().query("HATCH"))
    assert hatched == pytest.approx(sorted(piece.area for piece in material.geoms), rel=2e-3)
    assert hatched[0] < 0.9 * hatched[1]  # the keyway


def test_the_end_view_shows_the_bore_and_hides_the_chamfer_under_it(keyed):
    space = keyed.dxf().modelspace()
    (hub,) = space.query("CIRCLE[layer=='OUTLINE']")
    lines = [shape(line) for line in space.query("LWPOLYLINE LINE").query("*[layer=='OUTLINE']")]
    inside = shapely.get_coordinates([line for line in lines if shapely.Polygon(shape(hub)).contains(line)])
    x, y = (inside - tuple(hub.dxf.center.vec2)).T
    assert hub.dxf.radius == pytest.approx(9, abs=1e-3)
    assert np.hypot(x, y)[y < 3] == pytest.approx(4.1, abs=0.01)
    assert y.max() == pytest.approx(4.1 + 1.0, abs=1e-3)  # DIN 6885 has t₂ = 1 for this shaft


def test_the_sheet_says_which_sizes_it_shows(keyed, bevel):
    printed, nominal = (
        [text.dxf.text for text in entities(own.dxf()) if text.dxftype() == "TEXT"] for own in (keyed, bevel)
    )
    assert {"WITH PRINTER'S ALLOWANCES", "Ø8.20 (nominal 8)", "2.20 (nominal 2)"} <= set(printed)
    assert "after shrinkage" in " ".join(printed) and "H7" not in " ".join(printed)
    assert {"NOMINAL", "Ø5.00 H7"} <= set(nominal) and "NO BACKLASH" in " ".join(nominal)


def test_the_limits_of_the_thickness_follow_from_the_backlash(keyed, bevel):
    """A quarter of 0.2 mm on the pitch circle is cos α of that on the span, and cos²α on the constant chord."""
    inspection, cosine = keyed.report["gears"][0]["inspection"], cos(radians(20))
    assert value(keyed.dxf(), "Span") == f"{inspection['span']:.3f} ±{0.05 * cosine:.3f}"
    assert value(keyed.dxf(), "Constant chord") == f"{(pi - 0.1) * cosine**2:.3f} ±{0.05 * cosine**2:.3f}"
    assert value(bevel.dxf(), "Constant chord") == f"{pi * cosine**2:.3f} 0/−{0.04 * cosine**2:.3f}"


def test_a_thread_is_measured_on_its_flanks():
    worm = build(Worm(module=2, teeth=(2, 24), worm_diameter=20), dry_run=True)._plan.gearset.toothings[0].flank
    found, cosine = _from_flanks(worm), cos(atan(2 * 2 / 20))
    assert (found.size, found.upper, found.lower) == pytest.approx(cosine * np.array([pi - 0.1, 0.05, -0.05]), abs=1e-3)
    assert _from_flanks(replace(worm, thinning=0.0)).size == pytest.approx(pi * cosine, abs=1e-3)


def table(document, *names):
    """The values of these lines, each of which has a symbol."""
    return [value(document, name) for name in names]


def test_a_worm_wheel_has_its_throat_and_what_a_hobber_needs(tmp_path):
    drawn = Drawn(Worm(module=1.5, teeth=(2, 30), worm_diameter=15, worm_form="za"), tmp_path)
    worm, wheel = drawn.dxf(), drawn.dxf(1)
    assert table(wheel, "Throat diameter", "Outside diameter", "Addendum") == ["48.000", "49.500", "1.500"]
    assert table(wheel, "Mate's pitch diameter", "Mate's lead") == ["15.000", f"{2 * 1.5 * pi:.3f}"]
    assert not {"Tip diameter", "Lead"} & set(words(wheel)) and faults(wheel) == set()
    text = " ".join(words(wheel))
    assert "Mate's flank ZA" in text and "depth 1.500 from the throat" in text and "-f step" in text
    assert "Depths are from the throat." in text and "Depths are from the tip." in " ".join(words(worm))
    assert "on the wheel" in words(worm) and "on the wheel" in words(wheel)


@pytest.mark.slow
def test_a_face_gear_says_where_its_thickness_is_taken(tmp_path):
    wheel = Drawn(Face(module=2, teeth=(17, 45)), tmp_path).dxf(1)
    inside, outside = map(float, table(wheel, "Inside diameter", "Outside diameter"))
    assert f"at Ø{(inside + outside) / 2:.3f}" in words(wheel)
    assert table(wheel, "Mate's pitch diameter", "Mate's tip diameter") == ["34.000", "38.000"]


@pytest.mark.slow
def test_a_hypoid_pinion_has_the_wheel_that_generates_it(tmp_path):
    drawn = Drawn(Hypoid(module=2, teeth=(11, 33), offset=8), tmp_path)
    names = "Pitch diameter", "Pitch angle", "Mean spiral angle", "Cutter radius"
    assert table(drawn.dxf(), *(f"Mate's {name.lower()}" for name in names)) == table(drawn.dxf(1), *names)


@pytest.mark.slow
def test_a_crossed_gear_has_its_mates_helix(tmp_path):
    pinion = Drawn(Crossed(module=2, teeth=(12, 15), helix_angle=(30, 60), width=8), tmp_path).dxf()
    assert table(pinion, "Mate's helix angle", "Mate's pitch diameter") == ["60°00′00″", "60.000"]
    assert value(pinion, "Lead") == f"{pi * 2 * 12 / sin(radians(30)):.3f}"


def test_only_helical_teeth_have_a_lead(keyed, bevel, tmp_path):
    gear = Drawn(Helical(module=2, teeth=13, width=4, helix_angle=15, hand="left"), tmp_path).dxf()
    assert value(gear, "Lead") == f"{pi * 2 * 13 / sin(radians(15)):.3f}"
    assert "Lead" not in words(keyed.dxf()) + words(bevel.dxf()) and "Gear type" in words(gear)


def test_the_recess_has_the_diameter_of_its_floor(bevel):
    found, (x, y, z) = measured(bevel.dxf(1)), trimesh.load(bevel.file("stl", 1)).vertices.T
    floor = np.isclose(z, found["back_to_front"][0], atol=1e-4)
    assert found["recess_diameter"] == [pytest.approx(2 * np.hypot(x, y)[floor].max(), abs=1e-3)]


def test_a_name_stays_text(keyed, pdftotext):
    document = keyed.dxf()
    assert NAME in "".join(words(document)) and not document.query("MTEXT")
    assert NAME in pdftotext(keyed.file("drawing_pdf"))


def test_the_pdf_has_the_words_of_the_dxf_in_their_places(bevel, pdftotext):
    page = ElementTree.fromstring(pdftotext(bevel.file("drawing_pdf"), "-bbox")).find(".//{*}page")
    document, mm = bevel.dxf(), 25.4 / 72
    assert [mm * float(page.get(side)) for side in ("width", "height")] == pytest.approx([420, 297])
    scale, texts = document.dimstyles.get("GEARFORGE").dxf.dimscale, document.modelspace().query("TEXT")
    boxes = shapely.STRtree([ink(text).buffer(scale) for text in texts])
    found = set()
    for word in page:
        x, y = (mm * (float(word.get(f"{axis}Min")) + float(word.get(f"{axis}Max"))) / 2 for axis in "xy")
        there = boxes.query(shapely.Point(scale * x, scale * (297 - y)))
        found |= {number for number in there if word.text in texts[int(number)].plain_text()}
    assert len(found) == len(texts) > 50


def test_letters_that_the_font_lacks_are_named(tmp_path):
    drawn = Drawn(Spur(name="歯 " + "W" * 90, module=1, teeth=12, width=2, printer="none"), tmp_path)
    assert ["歯" in warning.message for warning in drawn.result.warnings if warning.code == "drawing-font"] == [True]
    assert any("歯" in text for text in words(drawn.dxf())) and faults(drawn.dxf()) == set()


def test_matplotlibs_settings_change_nothing(keyed, tmp_path):
    with matplotlib.rc_context({"text.usetex": True, "text.color": "red", "savefig.bbox": "tight"}):
        again = keyed.result.export(tmp_path, ["drawing"])
    assert all(path.read_bytes() == (keyed.folder / path.name).read_bytes() for path in again if path.suffix != ".json")


@pytest.mark.slow
def test_every_run_writes_the_same_bytes_and_only_a_drawing_imports_matplotlib(tmp_path):
    script = (
        "import sys; from gearforge import Spur, build; gear = build(Spur(module=1, teeth=12, width=2, bore=3));"
        "gear.export('other', ['stl', 'dxf']); assert 'matplotlib' not in sys.modules;"
        "gear.export(sys.argv[1], ['drawing'])"
    )
    for seed in "123":
        subprocess.run(
            [sys.executable, "-c", script, seed], cwd=tmp_path, env=os.environ | {"PYTHONHASHSEED": seed}, check=True
        )
    first, *others = ({path.name: path.read_bytes() for path in (tmp_path / seed).iterdir()} for seed in "123")
    assert len(first) == 3 and others == [first, first]


@pytest.mark.slow
def test_a_family_has_a_drawing_for_each_sample(run):
    Path("sweep.toml").write_text('kind = "spur"\nmodule = 2\nteeth = 20\n[sweep]\nwidth = [4, 6]\n', "utf-8")
    assert run("build sweep.toml -f drawing -o family").status == 0
    reports = [json.loads(path.read_bytes()) for path in Path("family").glob("*.json")]
    reports = [report for report in reports if "gears" in report]
    assert len(reports) == 2
    for report in reports:
        check(Path("family"), report)


def test_only_a_round_loop_becomes_a_circle():
    turn = np.exp(1j * np.linspace(0, 2 * pi, 60))
    assert _circle(3 + 2 * turn) == pytest.approx((3, 2))
    there_and_back = 50 * np.exp(0.1j * turn.real)
    assert _circle(there_and_back) is None and _circle(turn.real + 1.1j * turn.imag) is None


def test_a_text_without_room_on_its_line_gets_a_leader():
    """The dimension line lies 9 mm above the edge, and another line runs through the place of its text."""
    edge, in_the_way = straight("OUTLINE", 0, 20), straight("CENTRE", -999 + 11j, 999 + 11j)
    *_, dimension = dimensioned([edge, in_the_way], [Length("width", 0j, 20 + 0j, ABOVE)], 1.0)
    assert dimension.text.text == "20.00" and dimension.lines[-1].points[0] == pytest.approx(10 + 9j)
    assert not any(dimension.text.shape.intersects(own.shape) for own in (edge, in_the_way, *dimension.lines))
