import re
import subprocess
from math import acos, cos, pi, radians, tan
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
import shapely
import trimesh
from ezdxf import path as paths

from gearforge import DesignError, Ring, Spur, build
from tests.paths import on_disk


def drawn(result, folder, number=0):
    """The entities of a gear's DXF file, and the area that they bound."""
    result.export(folder, ["dxf"])
    drawing = ezdxf.readfile(folder / result.report["gears"][number]["files"]["dxf"])
    assert drawing.units == ezdxf.units.MM and not drawing.audit().has_errors
    entities = list(drawing.modelspace())
    assert [entity.dxf.layer for entity in entities] == ["OUTLINE"] + ["HOLES"] * (len(entities) - 1)
    assert all(entity.dxftype() == "CIRCLE" or entity.closed for entity in entities)
    contour, *holes = ([point.vec2 for point in paths.make_path(entity).flattening(1e-4)] for entity in entities)
    area = shapely.Polygon(contour, holes)
    assert area.is_valid
    return entities, area


@pytest.mark.parametrize(
    ("kind", "number", "height", "holes"),
    [
        ("spur", 1, 1.5, 1),
        ("herringbone", 0, 1.996, 1),
        ("ring", 0, 1, 1),
        ("rack", 0, 1.5, 0),
        ("rack", 1, 1.5, 0),
        ("planetary", 1, 1, 1),
    ],
)
def test_the_outline_is_the_section_of_the_mesh(kind, number, height, holes, built, tmp_path):
    entities, area = drawn(built(kind), tmp_path, number)
    cut = trimesh.intersections.mesh_plane(built(kind).gears[number].mesh, (0, 0, 1), (0, 0, height))[:, :, :2]
    assert len(entities) == 1 + holes
    assert area.length == pytest.approx(shapely.multilinestrings(cut).length, rel=2e-3)
    # ezdxf draws an arc as Bézier curves, which miss it by 0.03 % of its radius
    assert shapely.distance(shapely.points(cut[::7, 0]), area.boundary).max() < 0.015


def test_a_groove_is_not_drawn(built, tmp_path):
    _, area = drawn(built("grooved"), tmp_path)
    tip = built("grooved").gears[0].dimensions["tip_diameter"]
    assert 2 * shapely.minimum_bounding_radius(area) == pytest.approx(tip, abs=1e-3)


@pytest.mark.parametrize("tolerance", [0.01, 0.0005])
def test_flanks_are_involutes_less_the_backlash_within_the_tolerance(tolerance, tmp_path):
    design = Spur(module=3, teeth=20, width=2, bore=8, backlash=0.3, foot_chamfer=0.5, tolerance=tolerance)
    (contour, bore), _ = drawn(build(design), tmp_path)
    x, y, bulges = np.transpose(contour.get_points("xyb"))
    corners, base = x + 1j * y, 30 * cos(radians(20))
    points = np.concatenate([corners, ((corners + np.roll(corners, -1)) / 2)[bulges == 0]])
    points = points[np.abs(points) > 28.5]
    pressure = np.array([acos(base / radius) for radius in np.abs(points)])
    half = (3 * pi / 2 - 0.15) / 60 + tan(radians(20)) - radians(20) - (np.tan(pressure) - pressure)
    miss = np.abs(np.abs(np.angle(points**20)) / 20 - half).max() * base
    assert tolerance / 10 < miss <= tolerance
    assert np.abs(corners).max() == pytest.approx(33, abs=1e-3) and np.count_nonzero(bulges) == 40
    assert (bore.dxftype(), bore.dxf.radius, bore.dxf.center) == ("CIRCLE", 4.1, (0, 0, 0))


@pytest.mark.parametrize(
    ("options", "radii"),
    [
        ({"bore": 5, "hub_diameter": 18, "hub_length": 8, "set_screw": "M3", "label": "A1"}, [2.6]),
        ({"bore": 5, "bolt_circle": 20, "bolts": 3}, [1.8, 1.8, 1.8, 2.6]),
        ({"bore": 5, "spokes": 4}, [2.6, None, None, None, None]),
    ],
)
def test_only_holes_that_go_through_are_drawn(options, radii, tmp_path):
    (_, *holes), _ = drawn(build(Spur(module=2, teeth=26, width=3, **options)), tmp_path)
    found = sorted(hole.dxf.radius for hole in holes if hole.dxftype() == "CIRCLE")
    assert found + [None] * (len(holes) - len(found)) == pytest.approx(radii)


def test_a_rings_contour_is_its_outside(tmp_path):
    (outside, teeth), _ = drawn(build(Ring(module=1, teeth=30, width=2, outer_diameter=44)), tmp_path)
    assert (outside.dxftype(), outside.dxf.radius, teeth.dxftype()) == ("CIRCLE", 22, "LWPOLYLINE")


def test_a_browser_draws_the_svg_as_the_dxf_at_true_size(built, chromium, tmp_path):
    result = built("spur")
    _, area = drawn(result, tmp_path, 1)
    result.export(tmp_path, ["svg"])
    svg = (tmp_path / result.report["gears"][1]["files"]["svg"]).read_text("utf-8").partition("?>")[2]
    script = """const path = document.querySelector("path"), page = path.getScreenCTM(), points = [];
        for (let n = 0; n < 300; n++) points.push(path.getPointAtLength(path.getTotalLength() * n / 300));
        document.body.textContent = [page.a, page.d, ...points.flatMap(point => [point.x, point.y])].join(" ");"""
    (tmp_path / "page.html").write_text(f"<body>{svg}<script>{script}</script></body>", "utf-8")
    flags = ["--headless", "--no-sandbox", f"--user-data-dir={tmp_path / 'browser'}", "--disable-background-networking"]
    page = subprocess.run([chromium, *flags, "--dump-dom", (tmp_path / "page.html").as_uri()], capture_output=True)
    scale, *points = np.array(re.search(rb"<body>([^<]*)", page.stdout)[1].split(), float).reshape(-1, 2)
    assert scale == pytest.approx(96 / 25.4, rel=1e-3)  # CSS has 96 pixels to the inch
    assert shapely.distance(shapely.points(np.array(points) * (1, -1)), area.boundary).max() < 0.01


def test_a_name_stays_text_in_the_svg(tmp_path):
    build(Spur(module=1, teeth=8, name="R&D ž")).export(tmp_path, ["svg"])
    assert ElementTree.parse(tmp_path / on_disk("R&D ž.svg")).findtext("{*}title") == on_disk("R&D ž")


@pytest.mark.parametrize("name", ["dxf", "svg"])
def test_a_bevel_gear_has_no_outline(name, built, tmp_path):
    with pytest.raises(DesignError, match="use stl or step"):
        built("bevel").export(tmp_path, [name])
