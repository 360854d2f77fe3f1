import pytest

from gearforge import DesignError, Printer, Spur, build
from gearforge.design.printing import read_printer

FILE = '# Jiří\'s printer\nbase = "fdm-0.6"\nbacklash = 0.15\nbed = [180, 180, 180]\n'


def allowances(printer, **options):
    design = build(Spur(**{"module": 3, "teeth": 20, "bore": 8} | options, printer=printer), dry_run=True).design
    return design.backlash, design.bore_allowance, design.foot_chamfer


@pytest.mark.parametrize(
    ("name", "values"),
    [
        (None, (0.2, 0.2, 0.3)),
        ("FDM-0.6", (0.3, 0.3, 0.4)),
        ("resin", (0.08, 0.1, 0.2)),
        ("sls", (0.25, 0.2, 0)),
        ("none", (0, 0, 0)),
    ],
)
def test_presets(name, values):
    assert allowances(name) == values


def test_a_preset_shrinks_on_fine_teeth_and_yields_to_options():
    backlash, _, chamfer = allowances("fdm-0.4", module=0.5, bore=3)
    assert backlash == pytest.approx(0.1) and chamfer < 0.3
    assert allowances("fdm-0.4", backlash=0, bore_allowance=-0.1, foot_chamfer=0) == (0, -0.1, 0)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_overrides_its_base(tmp_path, encoding):
    path = tmp_path / "mini.toml"
    path.write_bytes(FILE.replace("\n", "\r\n").encode(encoding))
    assert allowances(path) == (0.15, 0.3, 0.4)
    assert (read_printer(path).name, read_printer(path).bed) == ("mini", (180, 180, 180))


@pytest.mark.parametrize("make", [dict, Printer])
def test_keys_from_python_are_filled_in_like_a_file(make):
    assert allowances(make(backlash=0.15)) == (0.15, 0.2, 0.3)
    assert allowances(make(process="resin", backlash=0.05)) == (0.05, 0.1, 0.2)
    assert allowances(make(base="fdm-0.6", backlash=0.05)) == (0.05, 0.3, 0.4)
    assert read_printer(make(backlash=0.15)).line_width == 0.45


def test_a_printer_without_a_bed_stays_so_in_its_report():
    report = build(Spur(module=2, teeth=20, printer=Printer().replace(bed=None)), dry_run=True).report
    assert read_printer(report["design"]["printer"]).bed is None


def test_a_report_holds_the_printer_and_not_its_path(run, tmp_path):
    (tmp_path / "mini.toml").write_text(FILE, encoding="utf-8")
    design = run("spur -m 2 -z 20 --printer mini.toml --dry-run --json").report["design"]
    assert read_printer(design["printer"]) == read_printer("mini.toml")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("backlsh = 0.1", "Did you mean backlash"),
        ("", "has no settings"),
        ("backlash = -1", "out of range"),
        ("backlash = 0,15", "not valid TOML"),
        ("bed = [200]", "width, depth and height"),
        ('base = "laser"', "choose from"),
        ("format_version = 2", "later gearforge"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, content, words):
    (tmp_path / "bad.toml").write_text(content, encoding="utf-8")
    with pytest.raises(DesignError, match=f"bad.toml.*{words}"):
        allowances(tmp_path / "bad.toml")
