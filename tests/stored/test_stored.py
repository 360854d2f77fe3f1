"""Files as users stored them with each format version still open, whole. Add folders here; never edit one.

What is held is every input, every key and the geometry. Computed results, such as forces and temperatures, may be
corrected, so only their keys and their shapes are held.
"""

import json
from pathlib import Path

import pytest

from gearforge import build, build_family, load, load_family

VERSION_1 = Path(__file__).parent / "v1"
NOT_IN_A_DRY_RUN = {"files", "checks", "roll"}
RESULTS = {"forces", "rating", "verdict", "contact"}
PROSE = {"warnings", "notes", "edges", "change"}  # these may be longer or shorter than they were
LEFT_TO_BE_SOLVED = {"shift", "addendum", "root_radius", "key_length"}  # a shift and a tip, and the defaults after them
FIXED_BY_THE_CONES = ("pitch_diameter", "pitch_angle", "cone_distance", "width", "module", "mounting_distance")


def _holds(stored, now, *, values=True):
    """Every stored key is still there, and unless it holds a result, with its value. New keys may have come."""
    if isinstance(stored, dict):
        for key in stored.keys() - NOT_IN_A_DRY_RUN:
            assert key in now
            if key not in PROSE:
                _holds(stored[key], now[key], values=values and key not in RESULTS)
    elif isinstance(stored, list):
        for old, new in zip(stored, now, strict=True):
            _holds(old, new, values=values)
    elif values:
        assert now == (pytest.approx(stored, rel=1e-6, abs=1e-9) if isinstance(stored, float) else stored)


def _stored(name):
    return json.loads((VERSION_1 / name).read_text(encoding="utf-8"))


def test_a_report_rebuilds_unchanged():
    _holds(_stored("bevel.json"), build(load(VERSION_1 / "bevel.json"), dry_run=True).report)


def test_a_design_with_its_printer_and_material():
    stored, now = _stored("bevel.json"), build(load(VERSION_1 / "design.toml"), dry_run=True).report
    _holds({key: value for key, value in stored["design"].items() if key not in LEFT_TO_BE_SOLVED}, now["design"])
    _holds({**stored, "design": dict.fromkeys(stored["design"])}, now, values=False)
    for old, new in zip(stored["gears"], now["gears"], strict=True):
        _holds({key: old[key] for key in ("name", "teeth", "hand", "placement")}, new)
        _holds({key: old["dimensions"][key] for key in FIXED_BY_THE_CONES}, new["dimensions"])


def test_a_design_differs_from_its_report_by_its_shift_and_its_tips_alone():
    stored = _stored("bevel.json")
    solved = {key: stored["design"][key] for key in ("shift", "addendum")}
    _holds(stored, build(load(VERSION_1 / "design.toml").replace(**solved), dry_run=True).report)


@pytest.mark.parametrize("name", ["family.toml", "family.json"])
def test_a_family_and_its_report(name):
    _holds(_stored("family.json")["samples"], list(build_family(load_family(VERSION_1 / name), dry_run=True).reports()))
