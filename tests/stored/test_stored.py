"""Files as users stored them with each format version still open, whole. Add folders here; never edit one."""

import json
from pathlib import Path

import pytest

from gearforge import build, build_family, load, load_family

VERSION_1 = Path(__file__).parent / "v1"


def _holds(stored, now):
    """Every stored key is still there with its value. New keys may have come."""
    if isinstance(stored, dict):
        for key in stored.keys() - {"warnings", "files", "checks", "roll", "verdict", "notes", "contact"}:
            _holds(stored[key], now[key])
    elif isinstance(stored, list):
        for old, new in zip(stored, now, strict=True):
            _holds(old, new)
    else:
        assert now == (pytest.approx(stored, rel=1e-6, abs=1e-9) if isinstance(stored, float) else stored)


def _stored(name):
    return json.loads((VERSION_1 / name).read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", ["design.toml", "bevel.json"])
def test_a_design_with_its_printer_and_material_and_its_report(name):
    _holds(_stored("bevel.json"), build(load(VERSION_1 / name), dry_run=True).report)


@pytest.mark.parametrize("name", ["family.toml", "family.json"])
def test_a_family_and_its_report(name):
    _holds(_stored("family.json")["samples"], list(build_family(load_family(VERSION_1 / name), dry_run=True).reports()))
