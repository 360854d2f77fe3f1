"""Bores, screws and hubs, measured on the built solid with models of the hardware that must go in."""

import json
from math import pi, sqrt

import cadquery as cq
import numpy as np
import pytest

from gearforge import Bevel, DesignError, Helical, Planetary, Ring, Spur, build, load
from gearforge.verify.overhangs import overhang_area

SMALL = {"module": 4, "teeth": 8, "width": 8, "tolerance": 0.01}


def gear(kind=Spur, **options):
    return build(kind(**SMALL | options)).gears[0]


def hole_at(part, z):
    """(area, lower corner, upper corner) of the hole round the axis."""
    (face,) = cq.Workplane(obj=part.solid).section(z).faces().vals()
    (wire,) = face.innerWires()
    box = wire.BoundingBox()
    return cq.Face.makeFromWires(wire).Area(), (box.xmin, box.ymin), (box.xmax, box.ymax)


def segment(radius, distance):
    return radius**2 * np.arccos(distance / radius) - distance * sqrt(radius**2 - distance**2)


def overlap(part, other):
    return part.solid.intersect(other).Volume()


def rod(diameter, start, end, z, y=0.0):
    return cq.Solid.makeCylinder(diameter / 2, end - start, (start, y, z), (1, 0, 0))


def nut(x, z, y=0.0):
    """M3 to ISO 4032, with a corner up."""
    plane = cq.Plane((x, y, z), xDir=(0, 0, 1), normal=(1, 0, 0))
    return cq.Workplane(plane).polygon(6, 11 / sqrt(3)).extrude(2.4).val()


@pytest.mark.parametrize(
    ("options", "radius", "flat", "flats"),
    [
        ({"shaft": "NEMA 17"}, 2.5, 2.0, 1),
        ({"shaft": "n20"}, 1.5, 1.0, 1),
        ({"shaft": "28BYJ-48"}, 2.5, 1.5, 2),
        ({"shaft": "tt"}, 2.7, 1.85, 2),
        ({"bore": 6, "bore_shape": "d"}, 3, 2.5, 1),
        ({"bore": 8, "bore_shape": "double-d", "across_flats": 5}, 4, 2.5, 2),
    ],
)
def test_flats_get_the_allowance_and_the_chamfer(options, radius, flat, flats):
    part = gear(**options)
    for z, growth in ((4, 0.1), (0.1, 0.3)):
        area, _, (right, back) = hole_at(part, z)
        assert (right, back) == pytest.approx((flat + growth, radius + growth), abs=0.002)
        assert area == pytest.approx(pi * back**2 - flats * segment(back, right), rel=0.002)


def test_a_hex_bore_is_measured_across_its_flats():
    part = gear(Helical, bore=8, bore_shape="hex")
    assert hole_at(part, 4)[0] == pytest.approx(sqrt(3) / 2 * 8.2**2)
    assert hole_at(part, 0.1)[0] == pytest.approx(sqrt(3) / 2 * 8.6**2)


def test_a_bearing_sits_flush_on_a_shoulder_that_clears_its_inner_ring():
    part = gear(teeth=10, width=10, bearing="608ZZ")
    assert hole_at(part, 3.01)[2][0] == pytest.approx(11.1, abs=0.002)
    assert 8 < hole_at(part, 2.99)[2][0] < 10
    assert hole_at(gear(teeth=10, width=7, bearing=608), 0.5)[2][0] == pytest.approx(11.1, abs=0.002)


@pytest.mark.parametrize(
    ("design", "z", "x"),
    [
        (Spur(module=1, teeth=12, width=6, shaft="nema17", hub_diameter=16, hub_length=8, set_screw="M3"), 10.65, 2.2),
        (Spur(module=1, teeth=24, width=8, shaft="nema17", hub_diameter=18, hub_length=8, set_screw="M3"), 12.65, 3.1),
        (Bevel(module=1.5, teeth=(16, 16), shaft="nema17:none", set_screw="M3", tolerance=0.01), 3.35, 3.1),
    ],
)
def test_a_set_screw_reaches_the_flat_through_a_nut_that_cannot_turn(design, z, x):
    part = build(design).gears[0]
    assert overlap(part, rod(3, 2.0, 30, z)) == pytest.approx(0, abs=1e-6)
    assert overlap(part, nut(x, z)) == pytest.approx(0, abs=1e-6)
    assert overlap(part, nut(x, z).rotate((0, 0, z), (1, 0, z), 30)) > 0.1
    assert overlap(part, nut(x + 0.5, z)) > 1
    if design.kind == "spur":
        assert overhang_area(part.mesh) < 0.01


def test_a_clamp_parts_the_hub_and_takes_two_screws():
    part = gear(teeth=10, bore=5, clamp="M3", hub_length=10)
    assert len(cq.Workplane(obj=part.solid).section(9.3).faces().vals()) == 2
    for y in (-5.2, 5.2):
        for hardware in (rod(3, -20, 20, 14.65, y), rod(5.5, 3.01, 30, 14.65, y), nut(-5.41, 14.65, y)):
            assert overlap(part, hardware) == pytest.approx(0, abs=1e-6)
        assert overlap(part, rod(5.5, 2.5, 3, 14.65, y)) > 3  # the head has a seat
    assert overhang_area(part.mesh) < 0.01


@pytest.mark.parametrize("name", ["set_screw", "clamp"])
def test_screws_add_no_overhang_to_a_hub_on_the_bed(name):
    plain = Bevel(module=1.5, teeth=(16, 16), bore="5:none", hub_diameter="26:none", hub_length=10, tolerance=0.01)
    before, after = (build(design).gears[0].mesh for design in (plain, plain.replace(**{name: "M3"})))
    assert after.volume < before.volume - 100
    assert overhang_area(after) == pytest.approx(overhang_area(before), abs=0.1)


def test_one_value_serves_the_gears_that_can_take_it():
    design = Spur(module=2, teeth=(20, 40), shaft="nema17:none", bore=8, hub_diameter="30:none", hub_length=10)
    resolved = build(design.replace(set_screw="M3"), dry_run=True).design
    assert resolved.each("bore") == (None, 8)
    assert resolved.each("hub_length") == (10, None)
    assert resolved.each("set_screw") == ("M3", None)
    assert Planetary(module=2, teeth=(18, 21), bore=5).each("bore") == (5, 5, None)


@pytest.mark.parametrize(
    ("options", "holes"),
    [
        ({"shaft": "nema17", "bore": 8}, [(5, "d"), (8, "round")]),
        ({"shaft": "nema17", "bore": "8:none"}, [(8, "round"), (5, "d")]),
        ({"shaft": "nema17", "bearing": 625}, [(5, "d"), (16, "round")]),
        ({"bore": 6, "bore_shape": "hex", "bearing": 625}, [(6, "hex"), (16, "round")]),
    ],
)
def test_of_two_kinds_of_hole_the_first_gear_takes_the_one_that_drives(options, holes):
    result = build(Spur(module=2, teeth=(20, 40), **options), dry_run=True)
    assert [(gear["body"]["bore"], gear["body"]["bore_shape"]) for gear in result.report["gears"]] == holes
    assert build(result.design, dry_run=True).report == result.report


@pytest.mark.parametrize(
    "options",
    [{"shaft": "nema17"}, {"bore": 5, "bore_shape": "d", "set_screw": "M3"}, {"shaft": "nema17", "clamp": "M2"}],
)
def test_planets_turn_on_round_pins(options, tmp_path):
    report = build(Planetary(module=1.5, teeth=(18, 21), **options), dry_run=True).report
    sun, planet, *_ = report["gears"]
    assert sun["body"]["bore_shape"] == "d" and planet["body"] == {"bore": 5, "bore_shape": "round"}
    (tmp_path / "new.json").write_text(json.dumps(report))
    assert build(load(tmp_path / "new.json"), dry_run=True).report == report


def test_a_report_whose_planets_had_flats_rebuilds_with_them(tmp_path):
    """Release 0.1 gave one --shaft or --set-screw to the planets too, and wrote it as one value."""
    design = {"kind": "planetary", "module": 1.5, "teeth": [18, 21], "shaft": "nema17", "set_screw": "M3"}
    (tmp_path / "old.json").write_text(json.dumps({"format_version": 1, "design": design, "gears": []}))
    planet = build(load(tmp_path / "old.json"), dry_run=True).report["gears"][1]["body"]
    assert (planet["bore_shape"], planet["set_screw"]) == ("d", "M3")


@pytest.mark.parametrize(
    ("kind", "options", "name"),
    [
        (Ring, {"teeth": 50, "bore": 5}, "bore"),
        (Ring, {"bore": "5:8"}, "bore"),
        (Ring, {"teeth": 50, "hub_length": 5}, "hub_length"),
        (Ring, {"spokes": "none:5"}, "spokes"),
        (Spur, {"teeth": 20, "bore": 5, "shaft": "n20"}, "bore"),
        (Spur, {"bore": "5:none", "bore_shape": "d:hex"}, "bore_shape"),
        (Spur, {"bore": 5, "across_flats": 4}, "across_flats"),
        (Spur, {"set_screw": "M3"}, "set_screw"),
        (Spur, {"bearing": 608, "clamp": "M3"}, "clamp"),
        (Spur, {"bore": 5, "clamp": "M3", "set_screw": "M3"}, "set_screw"),
        (Spur, {"hub_diameter": "20:none", "hub_length": "8:8"}, "hub_length"),
        (Spur, {"spokes": 5, "lightening_holes": 5}, "lightening_holes"),
        (Spur, {"bolts": "4:4", "bolt_circle": "none:30"}, "bolts"),
        (Spur, {"spokes": 5, "bore_allowance": 0.1}, "bore_allowance"),
    ],
)
def test_what_applies_to_no_gear_is_an_error(kind, options, name):
    options = {"module": 2, "teeth": (20, 50)} | options
    with pytest.raises(DesignError, match="^--" + name.replace("_", "-")) as error:
        kind(**options)
    assert list(error.value.remedy) == [name]
    kind(**options | error.value.remedy)


@pytest.mark.parametrize(
    ("options", "named", "changed"),
    [
        ({"bore": 8, "hub_diameter": 10, "hub_length": 3, "set_screw": "M5"}, "set-screw", "hub_diameter"),
        ({"teeth": (30, 40), "bore": 5, "hub_length": 3, "set_screw": "M3"}, "set-screw", "hub_length"),
        ({"bore": 5, "hub_diameter": 12, "clamp": "M3"}, "clamp", "hub_diameter"),
        ({"bore": 8, "hub_diameter": 8}, "hub-diameter", "hub_diameter"),
        ({"bore": 16, "bore_shape": "hex"}, "bore", "bore"),
        ({"teeth": 7, "shaft": "nema17"}, "shaft", "module"),
        ({"bearing": 608}, "bearing", "bearing"),
        ({"bearing": 624, "width": 3}, "bearing", "width"),
        ({"bore": 5, "bore_shape": "d", "across_flats": 5}, "across-flats", "across_flats"),
        ({"teeth": 40, "bore": 5, "spokes": 24}, "spokes", "spokes"),
        ({"teeth": 40, "bore": 5, "bolt_circle": 38}, "bolt-circle", "bolt_circle"),
    ],
)
def test_what_does_not_fit_is_refused_with_a_size_that_does(options, named, changed):
    design = Spur(**{"module": 1, "teeth": 20} | options)
    with pytest.raises(DesignError, match=f"^--{named}") as error:
        build(design, dry_run=True)
    assert error.value.remedy[changed] is not None
    build(design.replace(**error.value.remedy), dry_run=True)
