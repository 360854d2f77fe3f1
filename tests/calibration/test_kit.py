import subprocess
from math import cos, radians

import numpy as np
import pytest
import trimesh

from gearforge.design.printing import printers, read_printer


def upper_edge(path):
    """The (x, y) of the vertices in the top face."""
    mesh = trimesh.load_mesh(path)
    assert mesh.is_volume and mesh.body_count == 1 and mesh.bounds[0, 2] == 0
    return mesh.vertices[mesh.vertices[:, 2] == mesh.bounds[1, 2], :2]


@pytest.mark.parametrize(
    ("printer", "backlashes", "allowances"),
    [("fdm-0.4", range(5, 40, 5), range(5, 40, 5)), ("none", range(0, 35, 5), range(-15, 20, 5))],
)
def test_the_ladders_measure_what_the_settings_mean(run, tmp_path, printer, backlashes, allowances):
    assert f"{backlashes[0]} to {backlashes[-1]}" in run(f"calibrate --printer {printer} --bore 8").out
    plate, tongue = (upper_edge(tmp_path / f"output/calibration-{name}.stl") for name in ("plate", "tongue"))
    sides = np.sort(plate[plate[:, 1] == 0, 0])[1:-1].reshape(-1, 2)
    play = sides[:, 1] - sides[:, 0] - np.ptp(tongue[tongue[:, 1] > 1, 0])
    assert play / cos(radians(20)) == pytest.approx(np.array(backlashes) / 100, abs=1e-4)
    for x, allowance in zip(sides.mean(axis=1), allowances, strict=True):
        hole = plate[(np.abs(plate[:, 0] - x) < 4.5) & (plate[:, 1] > 16.5) & (plate[:, 1] < plate[:, 1].max())]
        assert np.ptp(hole, axis=0).max() == pytest.approx(8 + allowance / 100, abs=0.005)


def test_the_printer_file_is_accepted_and_never_overwritten(run, tmp_path):
    assert run("calibrate --printer resin --name ../mine -o here -f STL").status == 0
    path = tmp_path / "here/mine-printer.toml"
    assert read_printer(path).replace(name="resin") == printers()["resin"]
    path.write_text(path.read_text(encoding="utf-8").replace("backlash = 0.08", "backlash = 0.4"), encoding="utf-8")
    again = run("calibrate --name mine -o here --printer", path)
    assert "10 to 70" in again.out and "Kept" in again.out
    assert run("spur -m 2 -z 20:30 --dry-run --json --printer", path).report["pairs"][0]["backlash"] == 0.4


@pytest.mark.parametrize("option", ["--printer laser", "--printer gone.toml", "--bore 0", "--format dxf", "--name ''"])
def test_bad_input_names_the_option_and_writes_nothing(run, tmp_path, option):
    ran = run(f"calibrate {option}")
    assert ran.status == 2 and option.split()[0] in ran.err
    assert not list(tmp_path.iterdir())


def test_the_slicer_needs_no_repairs(run, slicer):
    run("calibrate")
    info = subprocess.run([slicer, "--info", "output/calibration-plate.stl"], capture_output=True, text=True).stdout
    assert "manifold = yes" in info and "_fixed" not in info
