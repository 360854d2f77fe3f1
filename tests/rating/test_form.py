from math import acos, asin, cos, pi, radians, sin, sqrt, tan

import numpy as np
import pytest
from pytest import approx

from gearforge import Bevel, Helical, Rack, Ring, Spur
from gearforge.analysis.rating.form import root_form
from gearforge.building import plan_for
from gearforge.formulas.involute import involute


def factors(design, index=0, thinning=0.0):
    form = root_form(design.nominal_gears()[0][index], thinning)
    return form.form_factor, form.stress_correction


def closed_form(teeth, shift=0.0, angle=20, tip=1.0, root=1.25, rounding=0.38):
    """Y_Fa and Y_Sa of a symmetric involute spur gear, by the standard's equations."""
    a = radians(angle)
    e = pi / 4 - root * tan(a) - (1 - sin(a)) * rounding / cos(a)
    g, h, theta = rounding - root + shift, 2 / teeth * (pi / 2 - e) - pi / 3, pi / 6
    for _ in range(200):
        theta = 2 * g / teeth * tan(theta) - h
    section = teeth * sin(pi / 3 - theta) + sqrt(3) * (g / cos(theta) - rounding)
    radius = rounding + 2 * g**2 / (cos(theta) * (teeth * cos(theta) ** 2 - 2 * g))
    outside = teeth + 2 * (tip + shift)
    at_tip = acos(teeth * cos(a) / outside)
    gamma = (pi / 2 + 2 * shift * tan(a)) / teeth + involute(a) - involute(at_tip)
    load = at_tip - gamma
    arm = (
        (cos(gamma) - sin(gamma) * tan(load)) * outside - teeth * cos(pi / 3 - theta) - g / cos(theta) + rounding
    ) / 2
    ratio = section / arm
    correction = (1.2 + 0.13 * ratio) * (section / (2 * radius)) ** (1 / (1.21 + 2.3 / ratio))
    return 6 * arm * cos(load) / (section**2 * cos(a)), correction


@pytest.mark.parametrize(("teeth", "expected"), [(20, (2.80, 1.55)), (40, (2.40, 1.67)), (100, (2.18, 1.79))])
def test_textbook_values(teeth, expected):
    assert factors(Spur(module=3, teeth=teeth)) == approx(expected, rel=0.01)


@pytest.mark.parametrize(("teeth", "shift"), [(10, 0.0), (14, 0.5), (30, -0.4), (60, 1.0), (400, 0.0)])
def test_outline_gives_the_closed_form(teeth, shift):
    assert factors(Spur(module=2, teeth=teeth, shift=shift)) == approx(closed_form(teeth, shift), rel=1e-5)


def test_helical_and_bevel_teeth_are_their_equivalent_spur_gears():
    beta = radians(30)
    teeth = 20 / (cos(asin(sin(beta) * cos(radians(20)))) ** 2 * cos(beta))
    assert factors(Helical(module=2, teeth=20, helix_angle=30)) == approx(closed_form(teeth), rel=1e-5)
    assert factors(Bevel(module=2, teeth=(25, 50))) == approx(closed_form(25 / cos(np.arctan(0.5))), rel=1e-5)
    eloid = Bevel(module=2, teeth=(20, 20), trace="eloid", spiral_angle=30, root_radius=0.3, width=8)
    at_mid_face = 1 - 4 / (20 * sqrt(2))  # the fillet shrinks toward the toe, also where the depth does not
    assert factors(eloid) == approx(closed_form(teeth * sqrt(2), rounding=0.3 * at_mid_face), rel=1e-5)


def test_rack_crown_and_ring():
    rack = factors(Rack(module=2, teeth=15))
    assert rack == approx(closed_form(1e7), rel=1e-4)
    assert factors(Bevel(module=2, teeth=(20, 40), shaft_angle=120), 1) == approx(rack, rel=1e-4)
    assert factors(Ring(module=2, teeth=(20, 50)), 1)[0] == 2


def test_backlash_and_the_coast_flank_count():
    plain = Spur(module=1, teeth=30, root_radius=0.2)
    symmetric = factors(plain)
    assert factors(plain, thinning=0.1)[0] > 1.08 * symmetric[0]
    assert factors(plain.replace(coast_angle=20.0001)) == approx(symmetric, rel=1e-3)
    assert factors(plain.replace(coast_angle=28))[0] < symmetric[0] < factors(plain.replace(coast_angle=15))[0]


@pytest.mark.parametrize("flank", ["cycloid", "crc"])
def test_other_flanks_against_their_built_outline(flank):
    tooth = (
        plan_for(Spur(module=2, teeth=(20, 40), flank=flank, printer="none"), dry_run=True).gearset.toothings[0].flank
    )
    along, across, _ = tooth.section(0, 0.0, 4000).T
    lean = np.arctan2(-np.gradient(across), np.gradient(along))
    at = np.argmax(lean < pi / 6)
    arm = along[-1] - across[-1] * np.tan(lean[-1]) - along[at]
    path = tooth.gear.paths[0]
    angle = path.angle(path.reach(tooth.gear.addendum, tooth.gear.curvature))
    measured = 6 * arm * 2 * cos(lean[-1]) / ((2 * across[at]) ** 2 * cos(angle))
    assert root_form(tooth.gear).form_factor == approx(measured, rel=0.003)
