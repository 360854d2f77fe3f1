"""Each warning about printing goes away when its remedy is followed."""

import re

import pytest

from gearforge import Bevel, Helical, Rack, Ring, Spur, build

LITTLE_BED = {"bed": [40, 50, 30]}


def messages(design, code):
    result = build(design, dry_run=code not in ("overhang", "larger-than-bed"))
    return [warning.message for warning in result.warnings if warning.code == code]


def followed(design, message):
    advice = message.partition(": ")[2].partition(", or ")[0]
    found = re.findall(r"--([a-z-]+) (?:to )?([-\d.:]*\d|herringbone|printable)", advice)
    assert found, message
    return design.replace(**{name.replace("-", "_"): value.rstrip(".") for name, value in found})


@pytest.mark.parametrize(
    ("code", "design"),
    [
        ("thin-wall", Spur(module=1, teeth=14, bore=10)),
        ("thin-wall", Spur(module=1, teeth=(16, 40), bore=9, bore_shape="keyway")),
        ("thin-wall", Spur(module=1, teeth=9, shaft="nema17")),
        ("thin-wall", Spur(module=1, teeth=20, bearing=625)),
        ("thin-wall", Spur(module=1, teeth=30, bore=8, hub_diameter=10)),
        ("thin-wall", Spur(module=1, teeth=30, bore=5, hub_diameter=14.2, set_screw="M3")),
        ("thin-wall", Bevel(module=1, teeth=(16, 32), bore=8)),
        ("thin-wall", Ring(module=1, teeth=40, outer_diameter=44)),
        ("thin-wall", Rack(module=1, teeth=10, rim=1)),
        ("thin-tip", Spur(module=1.5, teeth=(36, 30), profile="hcr")),
        ("thin-tip", Bevel(module=2, teeth=(14, 30), shift=0.7)),
        ("fine-module", Spur(module=0.3, teeth=30)),
        ("fine-module", Bevel(module=0.8, teeth=(20, 30))),
        ("small-label", Ring(module=1.5, teeth=40, label="sample 5")),
        ("overhang", Spur(module=1, teeth=12, hub_diameter=24, hub_length=4)),
        ("overhang", Helical(module=2, teeth=12, width=8, trace="double")),
        ("overhang", Helical(module=2, teeth=12, width=5, helix_angle=60)),
        ("overhang", Bevel(module=2, teeth=(12, 30), heel="cone")),
        ("overhang", Bevel(module=2, teeth=(12, 30), mounting_distance="31.6:none")),
        ("larger-than-bed", Spur(module=2, teeth=24, printer=LITTLE_BED)),
        ("larger-than-bed", Spur(diametral_pitch=12, teeth=24, printer=LITTLE_BED)),
        ("larger-than-bed", Spur(module=1, teeth=24, hub_diameter=45, printer=LITTLE_BED)),
        ("larger-than-bed", Bevel(module=2, teeth=(24, 24), printer=LITTLE_BED)),
        ("larger-than-bed", Ring(module=1, teeth=30, rim=8, printer=LITTLE_BED)),
        ("larger-than-bed", Ring(module=1, teeth=30, outer_diameter=46, printer=LITTLE_BED)),
    ],
)
def test_the_remedy_works(code, design):
    design = design.replace(tolerance=0.02)
    assert not messages(followed(design, messages(design, code)[0]), code)


def test_a_long_rack_is_printed_in_pieces():
    design = Rack(module=1, teeth=40, helix_angle=20, printer=LITTLE_BED)
    assert "use --split" in messages(design, "larger-than-bed")[0]
    assert not messages(design.replace(split=True), "larger-than-bed")


def test_gears_too_large_for_the_bed_get_one_remedy_that_says_what_moves():
    design = Spur(module=2, teeth=(24, 36), width=4, printer=LITTLE_BED | {"line_width": 0.2}, tolerance=0.02)
    (warning,) = build(design).warnings
    assert "so is the pinion" in warning.message and "the centre distance from 60 to 30 mm" in warning.message
    assert not build(design.replace(**warning.remedy)).warnings


def test_a_tall_gear_is_told_how_much_too_tall():
    assert "take 5 mm off" in messages(Spur(module=2, teeth=12, width=35, printer=LITTLE_BED), "larger-than-bed")[0]


def test_only_fdm_has_overhangs():
    design = Bevel(module=2, teeth=(12, 30), hub_length="5:none", tolerance=0.02)
    assert "stands on the hub" in messages(design, "overhang")[0]
    assert not messages(design.replace(printer="sls"), "overhang")


def test_a_label_shortened_as_advised_is_legible():
    design = Spur(module=1, teeth=20, bore=5, label="sample 5 greased")
    count = int(re.search(r"to (\d+) characters", messages(design, "small-label")[0])[1])
    assert not messages(design.replace(label=design.label[:count]), "small-label")
