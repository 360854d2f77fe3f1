"""The screen's arrays against the full pipeline, stage by stage."""

import numpy as np
import pytest

from gearforge import Spur
from gearforge.advice.pipeline import CollisionFree, Pipeline, draft
from gearforge.analysis.rating.checks import FLANK, TEMPERATURE, checks
from gearforge.analysis.rating.drive import drive_of
from gearforge.analysis.rating.form import root_form
from gearforge.analysis.rating.friction import friction_of
from gearforge.analysis.rating.screen import Inputs, Screen, has_sound_tips
from gearforge.analysis.rating.service import Service
from gearforge.core.arrays import rows
from gearforge.fitting import batches
from gearforge.formulas.involute import inverse_involute, involute
from gearforge.gearset.extent import box_of, volume_of
from gearforge.kinds.stage_types.base import Choices, Friction
from gearforge.kinds.stage_types.designs import design_of
from gearforge.kinds.stage_types.schemes import TYPES
from tests.measuring import built, planned

STEADY = {
    "worn": {"material": "petg", "speed": 100, "life": 100},
    "greased, by VDI": {"material": "pom", "speed": 500, "lubrication": "grease", "life": 20},
}
LOADS = STEADY | {
    "in bursts, housed": {"material": "abs", "speed": 500, "life": 2, "duty": 0.3, "housing": "closed", "friction": 0.1}
}
TORQUE = 0.05


def _stages(own, load, count=24):
    """Some seeded ones that the screen finds sound: each one's screened figures, and its gearset."""
    chance, pair = np.random.default_rng(len(own.styles)), Spur(module=2, teeth=(20, 40), torque=TORQUE, **load)
    teeth = own.teeth(12, 80)
    teeth = teeth[:, chance.choice(np.flatnonzero(teeth[:2].min(axis=0) < 30), count)]
    choices = Choices(teeth, np.arange(count) % len(own.styles), chance.choice(own.widths, count), np.zeros(count))
    friction, screen = friction_of(pair, pair.materials), Screen(pair, own.is_crossed)
    stages, ones = own.stages(choices, Friction(friction.coefficient, friction.least)), np.ones(count)
    modules = chance.choice([1.5, 2.0, 3.0], count)
    rated = screen.rated(screen.prepared(stages), modules, Inputs(TORQUE * ones, load["speed"] * ones, ones))
    sound = np.flatnonzero(stages.is_sound & has_sound_tips(pair, stages, modules, 0.2 / modules))
    assert len(sound) >= 6
    for row in sound[: 3 if own.is_crossed else 6]:
        options = own.options(rows(choices, row), stages.settings[:, row].tolist(), float(modules[row]))
        options = {name: value for name, value in options.items() if value is not None}
        gearset = draft(design_of({**options, **load, "torque": TORQUE, "backlash": 0.2}))
        yield rows(stages, row), rows(rated, row), modules[row], gearset


@pytest.mark.parametrize("load", LOADS)
@pytest.mark.parametrize("own", TYPES, ids=lambda own: type(own).__name__)
def test_the_screen_agrees_with_the_pipeline(own, load):
    for stage, rated, module, gearset in _stages(own, LOADS[load]):
        assert Pipeline().faults(CollisionFree(gearset, [])) == []
        drive, design = drive_of(gearset), gearset.design
        found = checks(drive, Service.of(gearset))
        margin = min(check.reserve ** (2 if check.name == FLANK.name else 1) for check in found)
        warming = max(check.value for check in found if check.name == TEMPERATURE) - 20
        is_plain = load in STEADY and design.kind in ("spur", "bevel")
        assert rated.margin == pytest.approx(margin, rel=0.03 if is_plain else 0.15), design.default_name
        assert rated.temperature - 20 == pytest.approx(warming, rel=0.04 if is_plain else 0.16), design.default_name
        assert stage.efficiency == pytest.approx(drive.passed_on(1), abs=0.015)
        assert stage.locks == drive.efficiencies[0].locks
        room = stage.room
        sides = module * np.array([room.back + room.distance + room.front, 2 * room.breadth, room.height])
        assert np.sort(sides) == pytest.approx(np.sort(box_of(gearset)), abs=1e-4 if own.is_offset else 0.7 * module)


@pytest.mark.parametrize(("teeth", "shift", "helix"), [(12, 0.3, 0), (20, 0, 0), (35, 0.4, 30), (100, -0.4, 15)])
def test_the_closed_form_of_the_root_is_that_of_the_real_outline(teeth, shift, helix):
    line = f"helical -m 1 -z {teeth} --shift {shift} --helix-angle {helix} --printer none"
    gear = planned(line).gearset.toothings[0].gear
    racks = batches.Racks(*np.array([[np.radians(20), 1, 1.25, 0.38, 0, 3]]).T)
    flat = batches.unshifted(np.array([teeth]), racks, np.radians([helix])).shifted(shift)
    form = batches.gears_of(flat, np.array([teeth]), np.ones(1)).form[:, 0]
    assert form == pytest.approx([root_form(gear, thinning).product for thinning in (0, 0.1)], rel=2e-3)


def test_the_involute_is_inverted():
    angles = np.radians(np.linspace(1, 60, 60))
    assert inverse_involute(involute(angles)) == pytest.approx(angles, abs=1e-9)


@pytest.mark.parametrize(
    "line",
    ["train -m 1.5 --stage 'bevel 14:30' --stage 'planetary 18:21' --bore 4", "worm -m 2 -z 1:30 --bore 6:8"],
)
def test_volume_and_box_are_those_of_the_built_parts(line):
    result = built(line)
    gearset, corners = result._plan.gearset, []
    for gear, placed in zip(result.gears, gearset.gears, strict=True):
        assert volume_of(placed.member.part) == pytest.approx(gear.mesh.volume, rel=0.03), gear.name
        corners.append(gear.mesh.apply_transform(gear.placement).bounds)
    assert box_of(gearset) == pytest.approx(np.ptp(np.vstack(corners), axis=0), abs=0.3)
