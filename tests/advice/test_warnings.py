"""Warnings come when they should, and their remedies work when followed."""

import re

import pytest

from gearforge import DesignError, build
from tests.measuring import codes, design, numbers, warning


@pytest.mark.parametrize(
    ("code", "line"),
    [
        ("undercut", "spur -m 2 -z 12"),
        ("undercut", "spur -m 2 -z 40:11"),
        ("undercut", "spur -m 2 -z 6"),
        ("undercut", "spur -m 2 -z 20:40 --profile hcr"),
        ("undercut", "bevel -m 2 -z 18:36 --profile hcr"),
        ("undercut", "bevel -m 1.5 -z 10:30 --pressure-angle 14.5"),
        ("undercut", "ring -m 2 -z 12:24"),
        ("fine-module", "bevel -m 0.85 -z 15:15"),
        ("undercut", "bevel -m 2 -z 12:12"),
        ("undercut", "bevel -m 2 -z 8:9"),
        ("thin-tip", "spur --diametral-pitch 24 -z 18:40 --shift 0.5:-0.5"),
        ("low-contact-ratio", "spur -m 2 -z 20:20 --addendum 0.6"),
        ("not-hcr", "spur -m 3 -z 18:18 --profile hcr"),
        ("not-lcr", "spur -m 2 -z 80:80 --profile lcr --pressure-angle 25"),
        ("backlash-reduced", "spur -m 1 -z 14 --shift 0.8"),
        ("thin-wall", "spur -m 1 -z 18:40 --bore 14"),
        ("fine-module", "spur --diametral-pitch 48 -z 20:40"),
        ("undercut", "rack -m 2 -z 12:10"),
        ("undercut", "bevel -m 2 -z 30:12 -b 10"),
        ("undercut", "planetary -m 2 -z 12:18"),
        ("tip-in-fillet", "spur -m 2 -z 25:200 --dedendum 1.1 --root-radius 0.38"),
        ("wide-face", "bevel -m 2 -z 20:20 -b 12"),
        ("back-cone-error", "bevel -m 10 -z 13:13 --printer none"),
    ],
)
def test_a_remedy_with_a_value_works(code, line):
    report = numbers(line)
    found = next(item for item in report["warnings"] if item["code"] == code)
    typed = re.search(r": use (--.*?)\.(?: |$)", found["message"])[1]
    assert design(f"{line} {typed}") == design(line).replace(**found["remedy"])
    after = codes(numbers(f"{line} {typed}"))
    assert code not in after and after <= codes(report)


@pytest.mark.parametrize(
    ("code", "bad", "cured"),
    [
        ("low-contact-ratio", "spur -m 2 -z 20:20 --addendum 0.6", "spur -m 2 -z 20:20"),
        ("low-contact-ratio", "spur -m 2 -z 14:14 --profile lcr", "spur -m 2 -z 36:30 --profile lcr"),
        (
            "low-contact-ratio",
            "spur -m 2 -z 20:20 --addendum 0.75 --coast-angle 35",
            "spur -m 2 -z 20:20 --addendum 0.75",
        ),
        ("not-hcr", "spur -m 2 -z 18:18 --profile hcr", "spur -m 1 -z 36:36 --profile hcr"),
        ("not-lcr", "spur -m 2 -z 80:80 --profile lcr --pressure-angle 25", "spur -m 2 -z 80:80 --profile lcr"),
        ("exact-centre-distance", "spur -m 2 -z 20:30 --flank crc", "spur -m 2 -z 20:30"),
        ("exact-centre-distance", "bevel -m 2 -z 20:30 --flank cycloid", "bevel -m 2 -z 20:30"),
        (
            "herringbone-assembly",
            "planetary -m 2 -z 18:21 --trace herringbone",
            "planetary -m 2 -z 18:21 --trace helical",
        ),
        ("backlash-reduced", "spur -m 1 -z 14 --shift 0.8", "spur -m 4 -z 14 --shift 0.8"),
    ],
)
def test_a_warning_comes_and_goes(code, bad, cured):
    assert code in codes(numbers(bad))
    assert code not in codes(numbers(cured))


@pytest.mark.parametrize(
    "line",
    [
        "ring -m 2 -z 20:50 --profile lcr",
        "planetary -m 2 -z 24:24 --profile lcr",
        "bevel -m 2 -z 25:50 --profile lcr --trace spiral",
        "spur -m 2 -z 20:40 --profile hcr --shift auto",
        "spur -m 2 -z 25:50 --profile hcr --shift balanced",
        "spur -m 2 -z 7:30 --shift auto",
    ],
)
def test_a_preset_that_does_not_fit_gives_way_and_says_so(line):
    report = numbers(line)
    option, value = re.search(r"they get --(\w+) ([\d:.]*\d)", warning(report, "profile-adjusted")).groups()
    assert "collision" not in codes(report)
    typed = numbers(f"{line} --{option} {value}")
    assert "profile-adjusted" not in codes(typed)
    assert typed["gears"] == report["gears"]


@pytest.mark.parametrize(
    "line",
    [
        "bevel -m 2 -z 25:50 -b 14",
        "spur -m 2 -z 20:40 --bore 8",
        "spur -m 1 -z 17:40 --bore 5",
        "spur -m 0.8 -z 24:60",
        "helical -m 1 -z 18:37 --trace herringbone",
        "ring -m 1 -z 20:60",
        "rack -m 1 -z 20:30",
        "planetary -m 1 -z 18:21 --shaft nema17",
        "spur -m 1 -z 12:40 --shift auto",
    ],
)
def test_an_ordinary_design_has_no_warning(line):
    assert not codes(numbers(line))


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("spur -m 0.5 -z 20:40", "fine-module"),
        ("spur -m 2 -z 12:14", "undercut"),
        ("spur -m 2 -z 9:60", "undercut"),
        ("spur -m 1 -z 14 --shift 0.8", "backlash-reduced"),
        ("planetary -m 2 -z 24:24 --addendum 0.5", "low-contact-ratio"),
        ("spur -m 2 -z 30:32 --torque 6 --speed 500 --material pom --housing closed --housing-area 1", "temperature"),
    ],
)
def test_one_cause_gets_one_warning(line, code):
    assert [item["code"] for item in numbers(line)["warnings"] if item["code"] != "outside-range"] == [code]


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("spur -m 2 -z 36 --profile lcr --root-radius 0.25", "--root-radius"),
        ("spur -m 2 -z 30 --pressure-angle 40", "--pressure-angle"),
        ("spur -m 2 -z 10 --shift 1.2", "come to a point"),
        ("spur -m 2 -z 5 --shift -0.9", "--shift"),
        ("spur -m 2 -z 20:30 --addendum 1.3", "--dedendum"),
        ("spur -m 1 -z 20 --backlash 2", "--backlash"),
        ("spur -m 1 -z 20 --tip-relief 0.5", "--tip-relief"),
        ("spur -m 1 -z 20 --foot-chamfer 2", "--foot-chamfer"),
        ("spur -m 1 -z 12 --bore 10", "--bore"),
        ("spur -m 2 -z 20:40 --centre-distance 80", "--centre-distance"),
        ("spur -m 2 -z 20:40 --centre-distance 61 --shift 0.1:0.1", "disagree"),
        ("helical -m 2 -z 20:40 --centre-distance 59.5", "--centre-distance"),
        ("helical -m 2 -z 20 -b 10 --trace double --groove 9", "--groove"),
        ("ring -m 2 -z 20:40 --shift 0.5:0", "too thick"),
        ("bevel -m 2 -z 20:40 --shorten-tips false", "--no-shorten-tips"),
        ("ring -m 2 -z 30:32", "--teeth"),
        ("ring -m 2 -z 50 --outer-diameter 104", "--outer-diameter"),
        ("bevel -m 1 -z 20:20 -b 15", "--width"),
        ("bevel -m 2 -z 12:15 -b 0.1", "--width 0.1 is too narrow"),
        ("helical -m 0.1 -z 12 -b 2000", "--width 2000 winds the gear's teeth 181 times"),
        ("spur -m 2 -z 12:15 --hub-diameter 50000", "--hub-diameter.*the most is 560"),
        ("ring -m 0.1 -z 30 --outer-diameter 100000", "--outer-diameter"),
        ("ring -m 0.5 -z 30 --bolt-circle 9000", "--bolt-circle"),
        ("bevel -m 2 -z 12:15 --hub-diameter 30 --mounting-distance 1e6", "--mounting-distance.*boss"),
        ("bevel -m 2 -z 12:15 --hub-diameter 10 --hub-length 50000", "--hub-length"),
        ("spur --diametral-pitch 48 -z 12 --shaft nema17", r"Use --diametral-pitch \d+\.$"),
        ("spur -m 2 -z 20:40 --pin-diameter 1", r"as it does at 3\.\d"),
        ("bevel -m 2 -z 20:35 --mounting-distance 10", "--mounting-distance"),
        ("bevel -m 2 -z 20:35 -b 11 --trace palloid --spiral-angle 15", r"does not reach.*--spiral-angle 3\d to"),
        ("bevel -m 2 -z 20:35 -b 11 --trace spiral --cutter-radius 4", "does not reach.*--cutter-radius"),
        ("planetary -m 2 -z 18:21 --shift 0.1:0.1:0.1", "--shift"),
    ],
)
def test_a_refusal_names_the_cause_and_its_remedy_works(line, named):
    with pytest.raises(DesignError, match=named) as refusal:
        build(design(line), dry_run=True)
    assert refusal.value.remedy
    assert "collision" not in codes(build(design(line).replace(**refusal.value.remedy), dry_run=True).report)
