import numpy as np
import pytest
from pytest import approx

from gearforge import Bevel, DesignError, Helical, Rack, Ring, Spur, build
from gearforge.building import plan_for
from gearforge.core.poses import transformed


def inspection(design, index=0):
    return build(design, dry_run=True).report["gears"][index].get("inspection", {})


def test_handbook_values():
    """From KHK's and SDP/SI's technical references."""
    assert inspection(Spur(module=3, teeth=24, shift=0.4, printer="none", span_teeth=4))["span"] == approx(
        32.8266, abs=1e-4
    )
    found = inspection(Spur(module=1, teeth=20, printer="none", pin_diameter=1.7))
    sizes = found["over_pins"], found["constant_chord"], found["constant_chord_height"]
    assert sizes == approx((22.2941, 1.3870, 0.7476), abs=1e-4)
    found = inspection(Spur(module=10, teeth=12, shift=0.3, printer="none"))
    assert (found["chordal_thickness"], found["chordal_height"]) == approx((17.8256, 13.6657), abs=1e-4)


def built(design):
    """The inspection dimensions, the tooth, and points all over its two flanks."""
    plan = plan_for(design, dry_run=True)
    tooth = plan.gearset.toothings[0].flank
    u = np.linspace(0, 1, 300)[:, None]
    w = tooth.gear.width * (np.linspace(0, 1, 201) if tooth.gear.helix_angle else np.array([0.5]))
    sides = [[tooth.wrap.cartesian(tooth.at(piece, u, w)) for piece in tooth.pieces(side)[1:]] for side in (0, 1)]
    return plan.inspection[plan.gearset.toothings[0]], tooth, [np.concatenate(side).reshape(-1, 3) for side in sides]


EXTERNAL = [
    Spur(module=2, teeth=21, shift=0.3, backlash=0.3),
    Spur(module=2, teeth=90, profile="hcr"),
    Spur(module=2, teeth=20, profile_slope=0.02),
    Helical(module=2, teeth=24, helix_angle=25, width=14, shift=-0.2),
]


@pytest.mark.parametrize(
    "design",
    [*EXTERNAL, Ring(module=2, teeth=50, shift=0.3), Ring(module=2, teeth=61, helix_angle=20), Rack(module=2, teeth=9)],
)
def test_a_ball_rests_on_the_built_flank(design):
    found, tooth, (drive, _) = built(design)
    gear, size, pin = tooth.gear, found["over_pins"], found["pin_diameter"]
    if not gear.curvature:
        radius = size - pin / 2
    else:
        radius = (size + (pin if gear.curvature < 0 else -pin)) / (
            2 * np.cos(np.pi / (2 * gear.teeth) * (gear.teeth % 2))
        )
    centre = tooth.wrap.cartesian(np.array([radius, gear.width / 2, gear.pitch / 2 * tooth.wrap.rate]))
    assert np.linalg.norm(drive - centre, axis=1).min() == approx(pin / 2, abs=0.001)


@pytest.mark.parametrize("design", EXTERNAL)
def test_anvils_rest_on_the_built_flanks(design):
    found, tooth, (drive, coast) = built(design)
    gear = tooth.gear
    half, tilt = (
        (found["span_teeth"] - 1) * gear.pitch / 2,
        np.arcsin(np.sin(gear.helix_angle) * np.cos(gear.pressure_angles[0])),
    )
    normal = np.array([0, np.cos(tilt), -np.sin(tilt)])
    ahead, behind = transformed(drive, tooth.wrap.motion(half)), transformed(coast, tooth.wrap.motion(-half))
    assert (ahead @ normal).max() - (behind @ normal).min() == approx(found["span"], abs=0.001)


@pytest.mark.parametrize(
    "design", [EXTERNAL[0], EXTERNAL[2], Spur(module=2, teeth=20, flank="cycloid"), Ring(module=2, teeth=50)]
)
def test_chord_on_the_built_tooth(design):
    found, tooth, _ = built(design)
    gear, side = tooth.gear, tooth.section(0, 0.0, 2000)
    tip, inward = gear.radius(gear.addendum), -np.sign(gear.curvature)
    for chord, height in (("chordal_thickness", "chordal_height"), ("constant_chord", "constant_chord_height")):
        if chord in found:
            x, order = tip + inward * found[height], np.argsort(side[:, 0])
            assert 2 * abs(np.interp(x, side[order, 0], side[order, 1])) == approx(found[chord], abs=0.002)


def test_bevel_chord_is_that_of_the_virtual_gear():
    found = inspection(Bevel(module=2, teeth=(24, 32), backlash=0.2))
    angle = (np.pi - 0.1) / 60
    assert (found["chordal_thickness"], found["chordal_height"]) == approx(
        (60 * np.sin(angle), 32 - 30 * np.cos(angle))
    )
    assert "span" not in found and "over_pins" not in found


def test_only_what_applies():
    chord = {"chordal_thickness", "chordal_height"}
    assert set(inspection(Spur(module=2, teeth=20, coast_angle=25))) == chord
    assert set(inspection(Spur(module=2, teeth=20, flank="cycloid"))) == chord
    assert not chord & set(inspection(Spur(module=2, teeth=100, shift=1.5)))  # the pitch circle is in the root
    assert "span" not in inspection(Helical(module=2, teeth=30, helix_angle=40, width=2))


def test_best_span_is_the_handbooks():
    assert [inspection(Spur(module=1, teeth=z))["span_teeth"] for z in (14, 22, 40, 103)] == [2, 3, 5, 12]


@pytest.mark.parametrize(
    "design",
    [
        Spur(module=2, teeth=20, span_teeth=9),
        Spur(module=2, teeth=(20, 40), pin_diameter=0.5),
        Spur(module=2, teeth=20, pin_diameter=40),
        Ring(module=2, teeth=50, pin_diameter=40),
        Ring(module=2, teeth=(20, 50), span_teeth=(3, 6)),
        Bevel(module=2, teeth=(20, 40), pin_diameter=3.5),
    ],
)
def test_an_instrument_that_cannot_measure_is_refused_with_one_that_can(design):
    with pytest.raises(DesignError, match=r"--span-teeth|--pin-diameter") as error:
        build(design, dry_run=True)
    assert error.value.remedy
    assert inspection(design.replace(**error.value.remedy))
