import json
import re
import shlex
import subprocess
import sys
import zipfile
from math import pi
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from gearforge import BuildError, DesignError, Spur, build
from gearforge.io.slicer.presets import last_chosen
from tests.paths import on_disk

SMALL = "spur -m 2 -z 12 -b 1.6"
HOLLOW = "layer_height = 0.3\ntop_solid_layers = 0\nbottom_solid_layers = 0\nfill_density = 0%\nskirts = 0\n"
COARSE = (
    "nozzle_diameter = 1\nlayer_height = 1\nfirst_layer_height = 1\nresolution = 0.05\nperimeter_generator = classic\n"
)
PLAIN = (
    "gap_fill_enabled = 0\nthin_walls = 0\noverhangs = 0\nextra_perimeters = 0\nseam_position = nearest\nthreads = 1\n"
)


@pytest.fixture(autouse=True)
def settings_folder(tmp_path, monkeypatch):
    """PrusaSlicer's own folder, in a home that is empty."""
    for name in ("HOME", "XDG_CONFIG_HOME", "APPDATA"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    monkeypatch.delenv("GEARFORGE_SLICER", raising=False)
    return tmp_path / "home" / ("Library/Application Support" if sys.platform == "darwin" else "") / "PrusaSlicer"


@pytest.fixture
def stand_in(slicer, tmp_path):
    """Makes a program that plays one of the roles in stand_ins.py, and gives its path."""

    def stand_in(role, name="prusa-slicer"):
        words = [sys.executable, str(Path(__file__).with_name("stand_ins.py")), role, slicer]
        program = saved(tmp_path / "my programs" / name, f'#!/bin/sh\nexec {shlex.join(words)} "$@"\n')
        program.chmod(0o755)
        return program

    return stand_in


def with_script(folder, expression):
    """A settings file whose post-processing script replaces the G-code's `text` by this Python expression."""
    code = "import pathlib, re, sys\npath = pathlib.Path(sys.argv[1])\ntext = path.read_text('utf-8')\n"
    script = saved(folder / "script.py", code + f"path.write_text({expression}, 'utf-8')\n")
    return saved(folder / "own.ini", COARSE + PLAIN + f'post_process = "{shlex.join([sys.executable, str(script)])}"')


def saved(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")
    return path


def extruded(gcode, height=None):
    """The starts, the ends and the widths of the lines that are laid, in one layer or in all."""
    moves, width, z, here = [], None, None, None
    for line in gcode.read_text("utf-8").splitlines():
        width = float(line[7:]) if line.startswith(";WIDTH:") else width
        z = float(line[3:]) if line.startswith(";Z:") else z
        if move := re.match(r"G1 X(\S+) Y(\S+)( E)?", line):
            start, here = here, complex(float(move[1]), float(move[2]))
            moves += [(start, here, width)] if move[3] and height in (None, z) else []
    return (np.array(column) for column in zip(*moves, strict=True))


def test_stl_and_3mf_load_without_repairs_and_slice(any_kind, slicer, tmp_path):
    any_kind.export(tmp_path, ["stl", "3mf"])
    gears = any_kind.report["gears"]
    files = [*(tmp_path / gear["files"]["stl"] for gear in gears), tmp_path / f"{any_kind.name}.3mf"]
    info = subprocess.check_output([slicer, "--info", *files], text=True)
    assert set(re.findall(r"(?:manifold|number_of_parts) = +(\w+)", info)) == {"yes", "1"}
    assert not re.search(r"fixed|removed|reversed|degenerate|backwards|open_edges", info)
    volumes = [float(volume) for volume in re.findall(r"volume = (\S+)", info)]
    assert volumes == pytest.approx([gear["checks"]["volume"] for gear in gears] * 2, rel=1e-4)
    config = saved(tmp_path / "quick.ini", COARSE + HOLLOW.partition("\n")[2] + PLAIN)
    for path in (files[0], files[-1]):
        subprocess.run([slicer, "-g", "--load", config, "-o", tmp_path / "part.gcode", path], check=True)
        assert len(next(extruded(tmp_path / "part.gcode"))) > 30


def test_the_slicer_lays_the_perimeters_that_the_3mf_asks_for_and_they_fill_the_teeth(slicer, tmp_path):
    result = build(Spur(module=3, teeth=16, width=1, foot_chamfer=0))
    result.export(tmp_path, ["3mf"])
    config = saved(tmp_path / "own.ini", HOLLOW + "perimeters = 2\nextrusion_width = 0.45\n")
    flags = ["--layer-height", "0.2", "--first-layer-height", "0.2", "--dont-arrange", "-o", tmp_path / "part.gcode"]
    subprocess.run([slicer, "-g", "--load", config, *flags, tmp_path / f"{result.name}.3mf"], check=True)
    starts, ends, widths = extruded(tmp_path / "part.gcode", 0.6)
    starts, ends = starts - (110 + 110j), ends - (110 + 110j)
    # from the middle of a gap to the axis, a ray crosses each perimeter once
    start, end = (points * np.exp(-1j * pi / 16) for points in (starts, ends))
    crossings = np.sum(((start.imag > 0) != (end.imag > 0)) & (start.real > 0))
    assert crossings == result.report["gears"][0]["perimeters"] == 7
    laid = starts + np.linspace(0, 1, 50)[:, None] * (ends - starts)
    bare = [(np.abs(laid - radius) - widths / 2).min() for radius in np.linspace(22.5, 26.5, 20)]
    assert max(bare) < 0.45 / 2  # nowhere along a tooth's middle is there room for another line


@pytest.mark.parametrize("printer", ["fdm-0.4", "resin", "none"])
def test_each_object_has_the_two_settings_that_keep_it_from_being_merged(printer, slicer, tmp_path):
    # PrusaSlicer 2.7.2 and later do not take objects for parts of one if they have more than one setting
    result = build(Spur(module=2, teeth=(18, 20), width=2, printer=printer))
    result.export(tmp_path, ["3mf"])
    subprocess.run([slicer, "--export-3mf", "-o", tmp_path / "read.3mf", tmp_path / f"{result.name}.3mf"], check=True)
    with zipfile.ZipFile(tmp_path / "read.3mf") as archive:
        objects = ElementTree.fromstring(archive.read("Metadata/Slic3r_PE_model.config"))
    settings = [{item.get("key"): item.get("value") for item in one.iterfind("metadata")} for one in objects]
    assert [(len(own.keys() - {"name"}), own["extruder"]) for own in settings] == [(2, "0")] * 2


def test_slice_reports_what_the_gcode_says_with_the_users_settings(run, slicer):
    saved(
        Path(on_disk("mé nastavení.ini")),
        "filament_density = 2\nfilament_cost = 500\nstart_gcode = M117 mine\nperimeters = 9",
    )
    report = run(SMALL, "--slice", "--slicer-config", on_disk("mé nastavení.ini"), "--json", "--name", "kolečko").report
    slicing, gcode = report["slicing"], Path("output", report["files"]["gcode"]).read_text("utf-8")
    assert "\nM117 mine" in gcode and f"(normal mode) = {slicing['print_time'] // 60}m" in gcode
    assert (slicing["settings"], slicing["settings_name"], slicing["perimeters"]) == (
        "file",
        on_disk("mé nastavení.ini"),
        [9],
    )
    volume = slicing["filament_length"] * pi * 1.75**2 / 4
    assert volume == pytest.approx(report["gears"][0]["checks"]["volume"], rel=0.15)  # so thin a part is solid
    assert slicing["filament_mass"] == pytest.approx(volume * 0.002, abs=0.01)
    assert slicing["cost"] == pytest.approx(slicing["filament_mass"] / 2, abs=0.01)
    assert sorted(path.name for path in Path("output").iterdir()) == [
        on_disk(f"kolečko.{suffix}") for suffix in ("gcode", "json", "stl")
    ]


def test_without_settings_the_summary_says_that_it_is_an_estimate(run, slicer):
    ran = run(SMALL, "--slice")
    assert re.search(r"Sliced +\d+ min, 0\.\d\d m of filament \(\d\.\d g\), cost 0\.\d\d", ran.out)
    assert "PrusaSlicer's defaults" in ran.out and "not made for your machine" in ran.err


def test_a_missing_price_and_a_misspelt_setting_are_told(run, slicer):
    ran = run(SMALL, "--slicer-config", saved(Path("own.ini"), "\ufeff" + COARSE + "Skirts = 0\r\nfilament_prize = 20"))
    assert "no cost without" in ran.out and "settings of own.ini: filament_prize." in ran.err


def test_the_presets_last_chosen_are_used(run, slicer, settings_folder):
    saved(settings_folder / "PrusaSlicer.ini", "version = 2.5\n[presets]\nprint = Mine\nfilament = F\nprinter = P\n")
    saved(settings_folder / "print" / "Mine.ini", HOLLOW + "inherits = Other\n")
    bundle = (
        "[printer:*a*]\nstart_gcode = M117 a\nend_gcode = M117 end\n[printer:*b*]\nstart_gcode = M117 b\n"
        "[printer:P]\ninherits = *a*; *b*\n[filament:F]\ntemperature = 233\n"
    )
    saved(settings_folder / "vendor" / "Maker.ini", bundle)
    ran = run(SMALL, "--slice")
    gcode = Path("output/spur-m2-z12.gcode").read_text("utf-8")
    assert "your PrusaSlicer presets: P, Mine, F" in ran.out and "not made for your machine" not in ran.err
    assert all(text in gcode for text in ("\nM117 b", "\nM117 end", " S233", "; layer_height = 0.3"))


@pytest.mark.parametrize(("filament", "temperature"), [("PLA @Template", "205"), ("PLA", "220"), ("PETG", "240")])
def test_a_filament_comes_from_the_bundle_that_the_slicer_takes_it_from(filament, temperature, settings_folder):
    bundles = {
        "Another": "[filament:PLA]\ntemperature = 190\n",
        "Templates": "[vendor]\ntemplates_profile = 1\n[filament:*PLA*]\ntemperature = 205\n"
        "[filament:PLA]\ninherits = *PLA*\n[filament:PETG]\ntemperature = 230\n",
        "Voron": "[printer:P]\n[filament:PLA]\ntemperature = 220\n",
        "Zonestar": "[filament:PETG]\ntemperature = 240\n",
    }
    for vendor, text in bundles.items():
        saved(settings_folder / "vendor" / f"{vendor}.ini", text)
    saved(settings_folder / "PrusaSlicer.ini", f"[presets]\nprinter = P\nfilament = {filament}\n")
    settings, names = last_chosen()
    assert (settings["temperature"], settings["filament_settings_id"]) == (temperature, f'"{filament}"')
    assert names == f"P, {filament}"


@pytest.mark.parametrize("bundle", ["", "[printer:P]\ninherits = P\n"])
def test_a_preset_that_cannot_be_found_is_not_passed_over(bundle, settings_folder):
    saved(settings_folder / "PrusaSlicer.ini", "[presets]\nprinter = P\n")
    saved(settings_folder / "vendor" / "Maker.ini", bundle)
    with pytest.raises(DesignError, match=r"printer preset .P. cannot be found.*--slicer-config"):
        last_chosen()


def test_parts_that_need_two_plates_stay_on_the_slicers_own_bed(built, slicer, tmp_path):
    config = saved(tmp_path / "round.ini", COARSE + "bed_shape = 42x0,0x42,-42x0,0x-42\n")
    result = built("spur")
    result.export(tmp_path, [], slicer_config=config)
    slicing = result.report["slicing"]
    assert [plate["gears"] for plate in slicing["plates"]] == [[1], [0]]
    assert slicing["print_time"] == sum(plate["print_time"] for plate in slicing["plates"])
    assert list(result.report["files"].values()) == [f"{result.name}-plate-{number}.gcode" for number in (1, 2)]
    for name in result.report["files"].values():
        _, ends, _ = extruded(tmp_path / name)
        assert np.max(np.abs(ends.real) + np.abs(ends.imag)) < 42


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("bed_shape = 0x0,30x0,30x30,0x30", "gear does not fit"),
        ("max_print_height = 1", "gear does not fit"),
        ("layer_height = thin", "does not accept .*layer_height: thin"),
        ("fill_pattern = plaid", "does not accept .*fill_pattern"),
        ("module = 2", "holds no PrusaSlicer setting"),
        ("", "holds no PrusaSlicer setting"),
        ("[print:Mine]\nperimeters = 2", "bundle"),
        ("G28\n", "line 1"),
        ("printer_technology = SLA", "filament printers"),
    ],
)
def test_wrong_settings_are_refused_and_nothing_is_written(text, message, run, slicer):
    ran = run(SMALL, "--slicer-config", saved(Path("own.ini"), text))
    assert ran.status == 2 and re.search(message, ran.err) and "--slicer-config" in ran.err
    assert not list(Path().glob("output/*"))


def test_a_failure_of_the_slicer_is_passed_on(built, slicer, tmp_path):
    config = saved(tmp_path / "own.ini", COARSE + "start_gcode = {no_such_value}")
    with pytest.raises(BuildError, match=r"made no G-code.*no_such_value"):
        built("grooved").export(tmp_path / "out", slicer_config=config)
    assert not list((tmp_path / "out").iterdir())


def test_gcode_that_is_cut_short_is_not_delivered(built, stand_in, tmp_path, monkeypatch):
    monkeypatch.setenv("GEARFORGE_SLICER", str(stand_in("full_disk")))
    with pytest.raises(BuildError, match="cut short"):
        built("grooved").export(tmp_path / "out", slicer_config=saved(tmp_path / "own.ini", COARSE))


@pytest.mark.parametrize("expression", ["text[: len(text) // 2]", "''"])
def test_gcode_that_a_script_cuts_short_is_not_delivered(expression, built, slicer, tmp_path):
    with pytest.raises(BuildError, match=r"cut short after the post-processing scripts of own\.ini"):
        built("grooved").export(tmp_path / "out", slicer_config=with_script(tmp_path, expression))
    assert not list((tmp_path / "out").iterdir())


@pytest.mark.parametrize("start", ["", "M117 processed\n"])
def test_a_slicer_that_asks_runs_a_script_that_strips_the_comments(start, run, stand_in, tmp_path, monkeypatch):
    monkeypatch.setenv("GEARFORGE_SLICER", str(stand_in("asking")))
    plain = run(SMALL, "--json", "--slicer-config", saved(Path("plain.ini"), COARSE + PLAIN)).report["slicing"]
    ran = run(SMALL, "--slicer-config", with_script(tmp_path, f"{start!r} + re.sub(';.*', '', text)"))
    assert ran.status == 0 and "post-processing scripts were run" in ran.out
    gcode = Path("output/spur-m2-z12.gcode").read_text("utf-8")
    assert gcode.startswith(start) and "\nG1 X" in gcode and ";" not in gcode
    slicing = json.loads(Path("output/spur-m2-z12.json").read_text("utf-8"))["slicing"]
    assert slicing["plates"] == plain["plates"] and slicing["post_processed"] and "post_processed" not in plain


def test_a_script_that_fails_is_named(run, slicer, tmp_path):
    ran = run(SMALL, "--slicer-config", with_script(tmp_path, "sys.exit(3)"))
    assert ran.status == 1 and "script.py" in ran.err and not list(Path().glob("output/*"))


def test_a_program_that_ends_well_without_doing_anything_is_no_slicer(run, stand_in, monkeypatch):
    monkeypatch.setenv("GEARFORGE_SLICER", str(stand_in("silent")))
    ran = run(SMALL, "--slice")
    assert ran.status == 1 and "did not give its settings" in ran.err and "GEARFORGE_SLICER" in ran.err


@pytest.mark.skipif(sys.platform != "linux", reason="Flatpak is for Linux")
@pytest.mark.parametrize(
    "named",
    [
        "",
        "com.prusa3d.PrusaSlicer",
        "/var/lib/flatpak/exports/bin/com.prusa3d.PrusaSlicer",
        "flatpak run com.prusa3d.PrusaSlicer",
        "'{folder}/flatpak' run --branch=beta com.prusa3d.PrusaSlicer",
    ],
)
def test_the_flatpak_slices_outside_the_home_folder_with_its_own_presets(
    named, run, stand_in, settings_folder, monkeypatch
):
    folder = stand_in("flatpak", "flatpak").parent
    monkeypatch.setenv("PATH", str(folder))
    monkeypatch.setenv("GEARFORGE_SLICER", named.format(folder=folder))
    sandboxed = settings_folder.parent / ".var/app/com.prusa3d.PrusaSlicer/config/PrusaSlicer"
    for presets, name in ((settings_folder, "Native"), (sandboxed, "Sandboxed")):
        saved(presets / "PrusaSlicer.ini", f"[presets]\nprinter = {name}\n")
        saved(presets / "printer" / f"{name}.ini", COARSE + f"start_gcode = M117 {name}\n")
    report = run(SMALL, "--slice", "--json", "-o", "20:40 a\\b").report
    assert "\nM117 Sandboxed" in Path("20:40 a\\b", report["files"]["gcode"]).read_text("utf-8")
    assert last_chosen()[1] == "Native"


def test_flatpak_without_the_slicer_is_no_slicer(run, stand_in, monkeypatch):
    monkeypatch.setenv("PATH", str(stand_in("empty_flatpak", "flatpak").parent))
    ran = run(SMALL, "--slice")
    assert ran.status == 2 and "flatpak install com.prusa3d.PrusaSlicer" in ran.err


@pytest.mark.parametrize(("named", "message"), [("'flatpak run", "does not end"), (" ", "not found")])
def test_a_command_that_cannot_be_read_is_refused(named, message, run, monkeypatch):
    monkeypatch.setenv("GEARFORGE_SLICER", named)
    ran = run(SMALL, "--slice")
    assert ran.status == 2 and message in ran.err and "GEARFORGE_SLICER" in ran.err


def test_a_missing_slicer_is_told_before_the_build(run, monkeypatch):
    monkeypatch.setenv("GEARFORGE_SLICER", "no-such-slicer")
    monkeypatch.setattr("gearforge.result.build", None)
    ran = run(SMALL, "--slice")
    assert ran.status == 2 and "apt-get install prusa-slicer" in ran.err and not Path("output").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--slice --dry-run", "leave out --dry-run"),
        ("--slicer-config own.ini --dry-run", "leave out --dry-run"),
        ("--slice --printer resin", "use the format 3mf"),
    ],
)
def test_slicing_is_refused_where_it_cannot_apply(options, message, run):
    ran = run(f"{SMALL} {options}")
    assert ran.status == 2 and message in ran.err
