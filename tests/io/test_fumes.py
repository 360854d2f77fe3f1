"""The warning on the formaldehyde of POM, with the real PrusaSlicer."""

import pytest

from gearforge.io.slicer.fumes import formaldehyde_warning
from tests.io.test_slicing import COARSE, PLAIN, saved, settings_folder  # noqa: F401, which keeps the user's presets out

pytestmark = pytest.mark.usefixtures("slicer")
WARM = "temperature = 220\nfirst_layer_temperature = 227\n"


def _warnings(run, tmp_path, options, settings):
    config = saved(tmp_path / "own.ini", COARSE + PLAIN + settings)
    report = run(f"spur -m 2 -b 2 {options} --json --slicer-config", config).report
    return [warning["message"] for warning in report["warnings"] if warning["code"] == "formaldehyde"]


def test_the_warning_names_the_parts_of_pom_and_the_hottest_layer(run, tmp_path):
    (message,) = _warnings(run, tmp_path, "-z 18:19 --material petg:pom", WARM)
    assert "of the wheel, gives off formaldehyde above 230 °C" in message
    assert "nozzle to 227 °C: do not go above" in message


@pytest.mark.parametrize("filaments", ["POM", pytest.param("PLA;POM", marks=pytest.mark.slow)])
def test_a_filament_of_pom_is_warned_of_whatever_the_design_names(run, tmp_path, filaments):
    (message,) = _warnings(run, tmp_path, "-z 18 --material petg", f"{WARM}filament_type = {filaments}\n")
    assert "POM, the slicer's filament for the gear, gives off formaldehyde" in message


@pytest.mark.slow
def test_the_temperature_is_the_g_codes_and_not_the_settings(run, tmp_path):
    (message,) = _warnings(
        run, tmp_path, "-z 18", WARM + "filament_type = POM\nstart_gcode = M109 S245 ; not M104 S300"
    )
    assert "nozzle to 245 °C, which is above that" in message and "--slicer-config" in message


@pytest.mark.parametrize("options", ["-z 18 --material petg", pytest.param("-z 18", marks=pytest.mark.slow)])
def test_other_materials_get_no_warning(run, tmp_path, options):
    assert _warnings(run, tmp_path, options, "temperature = 250\n") == []


def test_an_unknown_temperature_is_said_to_be_so():
    assert "sets no nozzle temperature" in formaldehyde_warning(["gear"], None)
