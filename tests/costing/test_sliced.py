"""Printing times and filament from the real PrusaSlicer."""

import pytest
from pytest import approx

from tests.io.test_slicing import COARSE, PLAIN, saved, settings_folder  # noqa: F401, keeps the user's presets out

FILE = """[design]
kind = "spur"
module = 2
teeth = [18, 24]
width = 2
[cut]
blank_price = 1
operation = [{name = "hob", time = 1, hourly_rate = 60}]
[printed]
hourly_rate = 60
"""


@pytest.mark.usefixtures("slicer")
def test_each_gear_takes_what_it_takes_when_it_is_sliced_alone(run, tmp_path):
    config = saved(tmp_path / "job" / "own.ini", COARSE + PLAIN + "filament_density = 2\nfilament_cost = 1000\n")
    found = run("cost --quantity 3 --json", saved(config.with_name("cost.toml"), FILE + 'slicer_config = "own.ini"'))
    printed, alone = (
        found.report["printed"],
        run("spur -m 2 -z 24 -b 2 --json --slicer-config", config).report["slicing"],
    )
    assert (60 * printed["time"][1], printed["filament_mass"][1]) == approx(
        (alone["print_time"], alone["filament_mass"]), rel=0.03
    )
    assert printed["filament_mass"][0] / printed["filament_mass"][1] == approx((18 / 24) ** 2, rel=0.1)
    assert printed["price"] == approx(
        list(map(sum, zip(printed["time"], printed["filament_mass"], strict=True))), abs=0.02
    )
    assert printed["minutes"] == approx(3 * sum(printed["time"]))
    assert (printed["source"], printed["settings_name"], found.report["warnings"]) == ("slicer", "own.ini", [])


@pytest.mark.usefixtures("slicer")
def test_a_filament_price_needs_a_density(run, tmp_path):
    config = saved(tmp_path / "own.ini", COARSE)
    ran = run("cost --slicer-config", config, saved(tmp_path / "cost.toml", FILE + "filament_price = 20"))
    assert ran.status == 2 and "have no filament_density" in ran.err


def test_without_a_slicer_the_times_can_be_typed(run, tmp_path, monkeypatch):
    monkeypatch.setenv("GEARFORGE_SLICER", str(tmp_path / "nothing"))
    ran = run("cost", saved(tmp_path / "cost.toml", FILE))
    assert ran.status == 2 and "Slicing needs PrusaSlicer" in ran.err and "give each gear's time" in ran.err
