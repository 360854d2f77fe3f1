"""No option is accepted and ignored."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from gearforge import DesignError
from gearforge.building import plan_for
from gearforge.core.dialect import flag
from gearforge.design.gearbox import GEARBOX_OPTIONS
from gearforge.design.gearing import SIZES
from gearforge.kinds import KINDS
from gearforge.report.document import report_of
from tests.measuring import design

BASES = {
    "spur": "spur -m 2 -z 40",
    "helical": "helical -m 2 -z 40:45",
    "bevel": "bevel -m 2 -z 40:45",
    "ring": "ring -m 2 -z 60",
    "rack": "rack -m 2 -z 40:9",
    "planetary": "planetary -m 2 -z 40:32",
    "crossed": "crossed -m 2 -z 30:32",
    "worm": "worm -m 2 -z 4:40 --worm-diameter 50",
    "hypoid": "hypoid -m 2 -z 30:45",
    "face": "face -m 2 -z 40:90",
    "compound": "compound -m 2 -z 60:30",
    "train": "train -m 2 --stages '40:45; 40:48'",
}
LOAD = "--torque 2 --speed 500 --material pom"
# option: a value, and the other options without which it may be refused
TRIALS = {
    "name": ("mine", ""),
    "module": ("3", ""),
    "diametral_pitch": ("10", ""),
    "transverse_module": ("2.1", ""),
    "circular_pitch": ("7", ""),
    "mean_module": ("2", ""),
    "tip_diameter": ("90", ""),
    "normal_module": ("2", ""),
    "worm_diameter": ("40", ""),
    "worm_form": ("za", ""),
    "wheel": ("helical", ""),
    "shaft_end_diameter": ("9", ""),
    "shaft_end_length": ("9", ""),
    "offset": ("5", ""),
    "inner_diameter": ("184", ""),
    "ratio": ("4", ""),
    "length": ("100", ""),
    "split": ("true", "-z 40:90"),
    "output_ring": ("107", ""),
    "transverse_pressure_angle": ("24", ""),
    "key_width": ("4", "--bore 10"),
    "key_depth": ("2", "--bore 10 --bore-shape keyway"),
    "set_screws": ("2", "--bore 10 --set-screw M3"),
    "nut_pocket": ("M6", ""),
    "flange_diameter": ("110:none", ""),
    "flange_thickness": ("4:none", ""),
    "sector": ("100", ""),
    "teeth": ("44:46", ""),
    "width": ("7", ""),
    "planets": ("4", ""),
    "stages": ("40:45; 40:50", ""),
    "layout": ("folded", ""),
    "profile": ("iso53-d", ""),
    "pressure_angle": ("22", ""),
    "addendum": ("0.9", ""),
    "dedendum": ("1.35", ""),
    "root_radius": ("0.2", ""),
    "shift": ("0.1", ""),
    "shorten_tips": ("false", "--shift 0.4"),
    "centre_distance": ("88", ""),
    "thickness_shift": ("0.05", ""),
    "printer": ("resin", ""),
    "backlash": ("0.1", ""),
    "bore_allowance": ("0.4", "--bore 10"),
    "foot_chamfer": ("0.1", ""),
    "heel": ("cone", ""),
    "bore": ("10", ""),
    "bore_shape": ("hex", "--bore 10"),
    "across_flats": ("8", "--bore 10 --bore-shape d"),
    "shaft": ("nema17", ""),
    "bearing": ("608", ""),
    "hub_diameter": ("25", ""),
    "hub_length": ("6", "--hub-diameter 25"),
    "set_screw": ("M3", "--bore 10"),
    "clamp": ("M3", "--bore 10"),
    "lightening_holes": ("5", ""),
    "spokes": ("5", ""),
    "bolt_circle": ("40", ""),
    "bolts": ("5", "--bolt-circle 40"),
    "bolt_size": ("M4", "--bolt-circle 40"),
    "label": ("A", ""),
    "rim": ("9", ""),
    "outer_diameter": ("240", ""),
    **dict.fromkeys(("tip_relief", "root_relief", "end_relief", "profile_crowning", "lead_crowning"), ("0.03", "")),
    **dict.fromkeys(("profile_slope", "lead_slope", "twist"), ("0.03", "")),
    **{f"{end}_relief_length": ("1.2", f"--{end}-relief 0.03") for end in ("tip", "root", "end")},
    **{f"{end}_relief_shape": ("arc", f"--{end}-relief 0.03") for end in ("tip", "root", "end")},
    "lead_crowning_offset": ("1", "--lead-crowning 0.03"),
    "torque": ("2", ""),
    "speed": ("500", "--torque 2"),
    "material": ("pom", ""),
    "material_file": ("mine.toml", "--material pom"),
    "life": ("10", LOAD),
    "lubrication": ("grease", LOAD),
    "friction": ("0.1", LOAD),
    "ambient": ("40", LOAD),
    "housing": ("closed", LOAD),
    "housing_area": ("0.01", f"{LOAD} --housing closed"),
    "duty": ("0.5", LOAD),
    "heat_model": ("balance", LOAD),
    "shrinkage": ("1", ""),
    "perimeters": ("2", ""),
    "infill": ("30", ""),
    "application_factor": ("1.5", LOAD),
    "peak_torque": ("9", LOAD),
    "key_length": ("4", "--torque 2 --speed 500 --bore 10 --bore-shape keyway"),
    "span_teeth": ("4:none", ""),
    "pin_diameter": ("3.6", ""),
    "centre_distance_error": ("0.1", ""),
    "mounting_distance_error": ("0.1:none", ""),
    "tilt_error": ("0.1", ""),
    "skew_error": ("0.1", ""),
    "marking_thickness": ("0.02", "--skew-error 0.05"),
    "flank": ("cycloid", ""),
    "rolling_circle": ("20", "--flank cycloid"),
    "coast_angle": ("24", ""),
    "helix_angle": ("12", ""),
    "hand": ("left", "--trace herringbone"),
    "trace": ("herringbone", ""),
    "groove": ("2", "--trace double"),
    "shaft_angle": ("80", ""),
    "spiral_angle": ("20", "--trace spiral"),
    "cutter_radius": ("70", "--trace spiral"),
    "blade_groups": ("9", "--trace eloid"),
    "taper": ("uniform-depth", ""),
    "proportions": ("gleason", ""),
    "mounting_distance": ("60", ""),
}
# These say how to work, and need not change a given design. Each is shown to take effect below, or by its own test.
CONDITIONAL = {"shorten_tips", "tolerance", "split", *GEARBOX_OPTIONS}
IN_PLACE_OF_TEETH = ("ratio", "length")


@pytest.fixture(autouse=True)
def _material_file(tmp_path, monkeypatch):
    (tmp_path / "mine.toml").write_text('[pom]\nbase = "pom"\ndensity = 1.5', encoding="utf-8")
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _no_search_for_remedies(monkeypatch):
    """It takes most of the time, and a refusal must name its option without the help of its remedy."""
    monkeypatch.setattr("gearforge.planner.remedy_for", lambda *_: None)
    monkeypatch.setattr("gearforge.planner.warnings_for", lambda *_: [])


@cache
def _result(line, **changes):
    """All that follows from a design, without the design itself."""
    plan = plan_for(design(line, **changes), dry_run=False)
    shapes = []
    for toothing in plan.gearset.toothings:
        tooth, grid = toothing.flank, np.linspace(0, 1, 15)
        patches = [tooth.patch(piece, (row[0], row[-1]), grid, grid) for row in tooth.rows for piece in tooth.pieces(1)]
        shapes.append(np.round(patches, 7).tolist())
    shapes += [repr(replace(part.body, defaults=(), faults=())) for part in plan.gearset.parts]
    return report_of(plan) | {"design": None, "name": changes.get("name"), "warnings": None}, shapes


def _trial(name):
    return {name: TRIALS[name][0]} | (
        {"module": None}
        if name in (*SIZES[1:], "normal_module")
        else {"teeth": None}
        if name in IN_PLACE_OF_TEETH
        else {}
    )


def test_every_option_has_a_trial():
    assert {name for model in KINDS.values() for name in model.options()} == TRIALS.keys() | CONDITIONAL


@pytest.mark.parametrize("name", TRIALS)
def test_an_option_takes_effect(name):
    kinds = "helical", "bevel", "planetary", "train", "rack", "worm", "hypoid", "face"
    kind = next(kind for kind in kinds if name in KINDS[kind].options())
    line = f"{BASES[kind]} {TRIALS[name][1]}"
    assert _result(line, **_trial(name)) != _result(line)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_an_option_given_alone_takes_effect_or_is_refused_by_name(kind):
    ignored = []
    for name in TRIALS.keys() - CONDITIONAL:
        try:
            ignored += [name] * (_result(BASES[kind], **_trial(name)) == _result(BASES[kind]))
        except DesignError as error:
            assert flag(name) in str(error)
    assert not ignored
