"""Each fitting against a model of the part that goes into it: it fits, and it cannot turn in the gear."""

from math import cos, pi, sin, sqrt

import cadquery as cq
import numpy as np
import pytest

from gearforge import Bevel, DesignError, Planetary, Spur, build
from gearforge.verify.overhangs import overhang_area
from tests.measuring import codes, design, numbers

SMALL = {"module": 5, "teeth": 8, "width": 12, "tolerance": 0.02}
NUTS = {"M2": (4, 1.6), "M3": (5.5, 2.4), "M5": (8, 4.7), "M8": (13, 6.8), "M10": (16, 8.4)}  # ISO 4032


def gear(**options):
    return build(Spur(**SMALL | options)).gears[0]


def overlap(part, other):
    return part.solid.intersect(other).Volume()


def fits(part, other):
    return overlap(part, other) < 1e-6


def turned(shape, degrees):
    return shape.rotate((0, 0, 0), (0, 0, 1), degrees)


def prism(corners, low=-5.0, high=30.0):
    return cq.Workplane().workplane(low).polyline(corners).close().extrude(high - low).val()


def rod(diameter, low=-5.0, high=30.0, x=0.0, y=0.0):
    return cq.Solid.makeCylinder(diameter / 2, high - low, (x, y, low))


def box(left, right, half, low=-5.0, high=30.0):
    return prism([(left, -half), (right, -half), (right, half), (left, half)], low, high)


def hexagon(flats, low, high):
    return prism(
        [(flats / sqrt(3) * cos(a), flats / sqrt(3) * sin(a)) for a in pi / 6 + np.arange(6) * pi / 3], low, high
    )


def spline(low, high):
    """25 teeth, 5.92 mm outside and 0.3 high, 0.1 wide at the tip, that meet at their feet."""
    tooth = ((2.96, -0.05 / 2.96), (2.96, 0.05 / 2.96), (2.66, pi / 25))
    return prism(
        [(r * cos(a + n * 2 * pi / 25), r * sin(a + n * 2 * pi / 25)) for n in range(25) for r, a in tooth], low, high
    )


@pytest.mark.parametrize(
    ("options", "width", "depth"),
    [
        ({"bore": 12, "key_width": 3, "key_depth": 1.4}, 3, 1.4),  # a small lathe's change gear
        ({"bore": "1/2in", "key_width": "1/8in"}, 3.175, 1.5875),  # a square key, half in the hub
        ({"bore": 5, "key_width": 2}, 2, 1.0),  # DIN 6885's depth for that width, on a shaft below its table
        ({"bore": 12, "bore_shape": "keyway", "key_depth": 2.5}, 4, 2.5),
    ],
)
def test_a_key_of_any_size_fits_and_drives(options, width, depth):
    part = gear(**options, printer="resin")
    radius = Spur(**SMALL | options).bore / 2
    keyed = rod(2 * radius).fuse(box(0, radius + depth, width / 2))
    assert fits(part, keyed)
    assert not fits(part, turned(keyed, 2))
    assert not fits(part, box(0, radius + depth + 0.1, width / 2))


def test_a_key_of_ones_own_is_rated_by_its_own_depth():
    line = "spur -m 2 -z 30:40 -b 20 --bore 12 --bore-shape keyway --key-length 10 --torque 3 --material pom"
    pressure = numbers(f"{line} --key-width 3 --key-depth 2")["pairs"][0]["rating"]["key_pressure"][0]
    assert pressure == pytest.approx(2 * 3000 / (12 * 10 * 0.8 * 2))


@pytest.mark.parametrize(
    ("options", "shaft"),
    [
        ({"bore": 8, "bore_shape": "square"}, lambda: box(-4, 4, 4)),
        ({"shaft": "cross-axle"}, lambda: box(-2.4, 2.4, 0.9).fuse(turned(box(-2.4, 2.4, 0.9), 90))),
        ({"bore": 12, "bore_shape": "cross", "across_flats": 3}, lambda: box(-6, 6, 1.5).fuse(box(-1.5, 1.5, 6))),
    ],
)
def test_a_square_or_a_cross_fits_and_drives(options, shaft):
    part = gear(**options)
    assert fits(part, shaft())
    assert not fits(part, turned(shaft(), 4))
    assert overhang_area(part.mesh) < 0.01


@pytest.mark.parametrize(("name", "diameter"), [("NEMA 23", 6.35), (775, 5), ("RS-550", 3.175)])
def test_a_motors_shaft_fits_with_the_allowance_and_no_more(name, diameter):
    part = gear(shaft=name)
    assert fits(part, rod(diameter + 0.19)) and not fits(part, rod(diameter + 0.21))


@pytest.mark.parametrize(
    ("name", "bore", "outside", "width"),
    [(688, 8, 16, 4), ("688-2RS", 8, 16, 5), ("6201ZZ", 12, 32, 10), (6804, 20, 32, 7)],
)
def test_a_bearing_goes_in_flush_and_no_further(name, bore, outside, width):
    part = gear(teeth=10, bearing=name)
    assert fits(part, rod(outside, 12 - width, 12).fuse(rod((bore + outside) / 2)))
    assert not fits(part, rod(outside, 11.9 - width, 12))


def test_a_bearing_that_is_too_large_gives_way_to_one_for_the_same_shaft():
    with pytest.raises(DesignError) as refused:
        numbers("spur -m 1 -z 24 --bearing 608")
    assert refused.value.remedy == {"bearing": "688zz"}


@pytest.mark.parametrize("size", NUTS)
def test_a_nut_lies_flush_in_its_pocket_and_cannot_turn_or_be_pulled_through(size):
    part, (flats, height) = gear(nut_pocket=size), NUTS[size]
    assert fits(part, hexagon(flats, 12 - height, 12).fuse(rod(float(size[1:]))))
    assert not fits(part, turned(hexagon(flats, 12 - height, 12), 15))
    assert not fits(part, hexagon(flats, 11.7 - height, 12))
    assert overhang_area(part.mesh) < 0.01


def test_a_pocket_is_shallower_in_a_thin_gear_and_gets_a_hub_in_a_small_one():
    assert numbers("spur -m 1.5 -z 47 -b 6 --nut-pocket M8")["gears"][0]["body"]["nut_pocket_depth"] == 4.5
    part = build(Spur(module=1.25, teeth=14, width=5, nut_pocket="M8", tolerance=0.01)).gears[0]
    top = part.mesh.bounds[1, 2]
    assert top > 5 + 6.8 and fits(part, hexagon(13, top - 6.8, top))
    assert overlap(part, rod(17, top - 6.8, top).cut(rod(15.4))) == pytest.approx(pi / 4 * (17**2 - 15.4**2) * 6.8)


def test_a_bevel_gears_pocket_lies_in_its_front():
    part = build(Bevel(module=3, teeth=(14, 14), nut_pocket="M5", tolerance=0.02)).gears[0]
    top = part.solid.intersect(rod(0.2, x=6, high=60)).BoundingBox().zmax
    assert fits(part, hexagon(8, top - 4.7, 60)) and not fits(part, turned(hexagon(8, top - 4.7, top), 15))


def test_a_servos_spline_goes_in_drives_and_takes_its_screw():
    part = gear(shaft="servo", width=6, printer="resin")
    assert fits(part, spline(2.3, 6.3).fuse(rod(3)))
    assert not fits(part, turned(spline(2.3, 6.3), 3))
    assert not fits(part, spline(2.2, 6.2))  # it bottoms, so that the gear clears the servo's case
    assert not fits(part, rod(5.5, -3, 0.1))  # the screw's head bears on the bed face


def test_a_bevel_gears_spline_opens_at_its_back_and_needs_no_support():
    options = {"module": 3, "teeth": (14, 14), "tolerance": 0.02, "mounting_distance": 28}
    part, plain = (build(Bevel(**options, shaft=shaft)).gears[0] for shaft in ("servo-25t:none", None))
    assert fits(part, spline(-0.3, 3.7)) and not fits(part, turned(spline(-0.3, 3.7), 6))
    assert overhang_area(part.mesh) == pytest.approx(overhang_area(plain.mesh), abs=0.01)


def test_only_a_coarse_printer_is_warned_off_the_spline():
    assert codes(numbers("spur -m 1 -z 24 --shaft servo")) == {"fine-spline"}
    assert not codes(numbers("spur -m 1 -z 24 --shaft servo --printer resin"))


@pytest.mark.parametrize(
    ("options", "angles", "wall"),
    [
        ({"bore": 6, "set_screws": 2}, (0, 90), 3),
        ({"bore": 6, "set_screws": 3}, (0, 120, 240), 3),
        ({"bore": 6, "set_screws": 4, "bore_shape": "square"}, (0, 90, 180, 270), 3),
        ({"shaft": "tt", "set_screws": 2}, (0, 180), 1.85),
    ],
)
def test_each_of_several_set_screws_reaches_the_shaft_through_a_nut_of_its_own(options, angles, wall):
    part = gear(**options, width=4)
    top = part.mesh.bounds[1, 2]
    pockets = cq.Workplane(obj=part.solid).section(top - 0.1).faces().val().innerWires()
    assert len(pockets) == 1 + len(angles)
    x = max(wire.Center().x for wire in pockets)
    plane = cq.Plane((x - 1.2, 0, top - 3.35), xDir=(0, 0, 1), normal=(1, 0, 0))
    nut = cq.Workplane(plane).polygon(6, 11 / sqrt(3)).extrude(2.4).val()
    screw = cq.Solid.makeCylinder(1.5, 30, (wall, 0, top - 3.35), (1, 0, 0))
    assert fits(part, cq.Compound.makeCompound([turned(nut.fuse(screw), angle) for angle in angles]))
    assert overhang_area(part.mesh) < 0.01


def test_a_flange_takes_the_bolts_of_a_servos_horn_with_their_heads():
    line = "spur -m 0.5 -z 26 -b 5 --bore 6 --flange-diameter 28 --flange-thickness 2 --printer resin --tolerance 0.005"
    part = build(design(f"{line} --bolt-circle 21 --bolts 4 --bolt-size M2.5")).gears[0]
    bolt = rod(2.5, x=10.5).fuse(rod(4.5, 2, 30, x=10.5))
    assert fits(part, cq.Compound.makeCompound([turned(bolt, 45 + 90 * n) for n in range(4)]))
    assert not fits(part, bolt)
    assert part.mesh.extents == pytest.approx((28, 28, 7), abs=0.01)
    assert overhang_area(part.mesh) < 0.01


def test_a_mate_passes_over_the_flange():
    pinion, wheel = build(design("helical -m 3 -z 17:20 -b 6:8 --flange-thickness 3:none --tolerance 0.01")).gears
    assert wheel.placement[2, 3] == pytest.approx(3 + 1.0)  # a third of a module above it
    assert pinion.mesh.extents[2] == pytest.approx(3 + 1 + 1 + 6)


def test_one_value_of_a_fitting_that_grips_serves_the_sun_alone():
    typed = Planetary(module=2, teeth=(18, 21), bore=8, key_width=3, flange_thickness=3, set_screws=2)
    result = build(typed, dry_run=True)
    sun, planet = (gear["body"] for gear in result.report["gears"][:2])
    assert {"key_width", "flange_diameter", "set_screws"} <= sun.keys() and planet.keys() == {"bore", "bore_shape"}
    assert build(result.design, dry_run=True).report == result.report


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("spur -m 2 -z 20 --bore 6 --key-width 5", "too little of --bore 6"),
        ("spur -m 2 -z 20 --bore 5 --bore-shape keyway", "Use --key-width 1.2"),
        ("spur -m 2 -z 20 --bore 8 --nut-pocket M4", "fall through"),
        ("spur -m 2 -z 20 -b 3 --nut-pocket M8", "at least 4.65 mm thick"),
        ("spur -m 1 -z 14 -b 8 --nut-pocket M8 --hub-diameter 12", "breaks out"),
        ("spur -m 2 -z 20 -b 2 --shaft servo", "at least 3.05 mm thick"),
        ("spur -m 2 -z 20 --flange-diameter 40", "too small"),
        ("spur -m 2 -z 20 --flange-diameter 50 --bolts 4", "no room for a --bolt-circle"),
        ("spur -m 2 -z 20:30 --flange-thickness 3", "flange runs into"),
        ("spur -m 2 -z 20 --bore 6 --set-screws 4 --hub-diameter 12", "no room"),
    ],
)
def test_a_fitting_that_does_not_fit_is_refused_with_a_remedy_that_works(line, message):
    with pytest.raises(DesignError, match=message) as refused:
        build(design(line))
    assert build(design(line).replace(**refused.value.remedy), dry_run=True).gears


def test_a_flange_in_the_way_of_the_mates_shaft_is_warned_of():
    assert codes(numbers("spur -m 2 -z 20:20 --bore 8 --flange-diameter 80:none")) == {"shaft-one-sided"}


@pytest.mark.parametrize(
    "line",
    [
        "spur -m 2 -z 20 --key-width 3",
        "spur -m 2 -z 20 --bore 8 --bore-shape hex --key-width 3",
        "spur -m 2 -z 20 --set-screws 2",
        "spur -m 2 -z 20 --bearing 608 --nut-pocket M8",
        "spur -m 2 -z 20 --bore 5 --set-screw M3 --nut-pocket M5",
        "ring -m 2 -z 40 --flange-diameter 120",
        "bevel -m 2 -z 20:20 --flange-diameter 60",
    ],
)
def test_a_fitting_that_serves_no_gear_is_refused(line):
    with pytest.raises(DesignError, match=f"{line.split()[-2]} .*leave it out"):
        design(line)


def test_the_bolt_of_a_nut_pocket_passes_the_bore_also_after_a_remedy():
    (found,) = build(design("spur -m 1 -z 40 --nut-pocket M8 --bore 5"), dry_run=True).warnings
    assert (found.code, found.remedy) == ("bolt-does-not-pass", {"nut_pocket": "M5"})
    tight = build(design("spur -m 1.25 -z 11 --shift 0.4 --nut-pocket M10"), dry_run=True).warnings
    assert next(found.remedy for found in tight if found.code == "thin-wall").keys() <= {
        "nut_pocket",
        "module",
        "addendum",
    }
