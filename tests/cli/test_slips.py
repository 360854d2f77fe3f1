"""What is accepted but may not be what was meant gets a warning, and the summary shows what is in the parts."""

import pytest

from gearforge import Spur, build, build_family, load_family


def warnings(run, line):
    return {item["code"]: item for item in run(f"{line} --dry-run --json").report["warnings"]}


def test_a_comma_is_a_decimal_mark_with_a_warning(run):
    report = run("spur -m 2 -z 20:40 --bore 5,8 --dry-run --json").report
    (warning,) = report["warnings"]
    assert (
        report["design"]["bore"] == 5.8 and warning["remedy"] == {"bore": [5, 8]} and "--bore 5:8" in warning["message"]
    )
    assert "--speed 1385" in warnings(run, "spur -m 2 -z 20:40 --torque 1 --speed 1,385")["decimal-comma"]["message"]
    design = Spur(module=2, teeth=(20, 40), bore="5,8")
    assert design == design.replace(bore=5.8) and not build(design.replace(bore=5.8), dry_run=True).warnings
    assert [warning.code for warning in build(design.replace(name="a"), dry_run=True).warnings] == ["decimal-comma"]


@pytest.mark.parametrize(
    "options", ["-z 20 --bore 5,8", "-z 30:40 --shift 0,3", "-z 20:40 --bore 5,5:8", "-z 20:40 --name 5,8"]
)
def test_a_comma_that_can_mean_one_thing_only(run, options):
    assert not warnings(run, f"spur -m 1,5 {options}")


def test_a_table_with_decimal_commas_is_not_warned_of(tmp_path):
    (tmp_path / "a.csv").write_text("kind;module;teeth_1;teeth_2;bore\nspur;1,5;20;40;5,8\n")
    (report,) = build_family(load_family(tmp_path / "a.csv"), dry_run=True).reports()
    assert report["design"]["bore"] == 5.8 and not report["warnings"]


def test_an_option_given_twice(run):
    assert "--teeth 25:45" in warnings(run, "spur -m 2 -z25 --teeth=45")["repeated-option"]["message"]
    assert "--module" in warnings(run, "spur -m 2 -z 20 --module 3")["repeated-option"]["message"]
    assert not warnings(run, "spur -m 2 -z 20 -f stl -f step --dry-run")


def test_an_output_folder_named_like_a_file(run):
    assert "--name gear --format step" in warnings(run, "spur -m 2 -z 20 -o gear.STP")["output-is-folder"]["message"]
    assert not warnings(run, "spur -m 2 -z 20 -o gears-m1.5")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("", ["pinion and wheel: no hole"]),
        (
            "--bore 12:none --bore-shape keyway",
            ["pinion: round bore of 12 mm, keyway 4 wide and 1.8 deep", "wheel: no hole"],
        ),
        (
            "--shaft nema17 --bearing 608 --set-screw M3",
            ["4.5 across the flat; hub of 18 mm", "M3 set screw", "608 bearing"],
        ),
    ],
)
def test_the_summary_shows_the_body(run, options, words):
    text = " ".join(run(f"spur -m 2 -z 20:40 {options} --dry-run").out.split())
    assert [part for part in words if part not in text] == []
