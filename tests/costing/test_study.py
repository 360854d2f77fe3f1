"""The bevel study's costing, and the manual's tables of it."""

import re
import subprocess
import sys
from pathlib import Path

from pytest import approx

from gearforge import Costing, cost

ROOT = Path(__file__).parents[2]
STUDY = ROOT / "profiles" / "bevel-cost.toml"
PAGE = (ROOT / "docs" / "cost.md").read_text(encoding="utf-8")


def test_the_manuals_prices_are_the_codes_and_within_half_a_crown_of_the_studys():
    rows = re.findall(r"^\| (\d+) \| (\d+) \| ([\d.]+) \| (\d+) \| ([\d.]+) \|$", PAGE, re.MULTILINE)
    assert len(rows) == 8
    for pairs, *figures in rows:
        prices = cost(STUDY, pairs).cut["price"]
        assert [f"{price:.1f}" for price in prices] == figures[1::2]
        assert prices == approx(list(map(float, figures[::2])), abs=0.51)


def test_the_manuals_times_and_saving_are_the_codes():
    found = cost(STUDY)
    rows = re.findall(r"^\| [^|]*one pair[^|]* \| ([\d.]+) \| ([\d.]+) \|$", PAGE, re.MULTILINE)
    figures = found.cut["minutes"], found.printed["minutes"], 100 * (1 - found.printed["total"] / found.cut["total"])
    assert [ours for _, ours in rows] == [f"{figure:.2f}" for figure in figures]
    assert [float(study) for study, _ in rows] == approx(figures, rel=0.002)
    assert found.break_even == {"price": None, "time": approx(530 / (455 - 99.15))}
    assert f"= {found.break_even['time']:.2f})" in PAGE and isinstance(found, Costing)


def test_the_quotes_for_printing_fall_in_steps():
    prices = [cost(STUDY, pairs).printed["price"] for pairs in (19, 20, 99, 100)]
    assert prices == [[200, 700], [190, 680], [190, 680], [180, 650]]


def test_the_summary(run):
    said = " ".join(run("cost --quantity 20", STUDY).out.split())
    for words in ("pinion, price each, CZK 190.00 420.00", "Ø55 × 32 mm", "never cheaper", "faster from 2 sets on"):
        assert words in said


def test_typed_times_need_no_kernel():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "gearforge", "cost", STUDY], capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0 and "gearforge.costing.run" in done.stderr
    assert not re.search(r"\| +(OCP|cadquery|trimesh|manifold3d)$", done.stderr, re.MULTILINE)
