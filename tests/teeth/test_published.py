"""Published examples, each to one unit of its last printed digit."""

import pytest

from tests.measuring import numbers

POLYMER = "spur -m 2 -z 36:30 -b 14:10 --shift -0.06:0.06"
EXAMPLES = {
    # A thesis at Brno University of Technology, 2015. It prints 111.804 for the wheel's 111.8034 virtual teeth.
    "bevel -m 2 -z 25:50 -b 14 --dedendum 1.167": {
        "pitch_angle": "26.565 63.435",
        "tip_angle": "28.614 65.484",
        "root_angle": "24.174 61.044",
        "tip_diameter": "53.578 101.789",
        "cone_distance": "55.902 55.902",
        "virtual.teeth": "27.951 111.804",
        "virtual.pitch_diameter": "55.902 223.607",
        "virtual.base_diameter": "52.530 210.122",
        "virtual.tip_diameter": "59.902 227.607",
        "virtual.root_diameter": "51.234 218.939",
    },
    # M. Boštička, Problems of Polymer Gears, CTU Prague, 2021. Sample 3's -0.561 is misprinted there as -0.215.
    POLYMER: {"contact_ratio": "1.67", "sliding_tip": "0.611 0.611", "sliding_root": "-1.573 -1.569"},
    f"{POLYMER} --pressure-angle 25 --root-radius 0.3": {"contact_ratio": "1.48", "sliding_root": "-0.902 -0.855"},
    f"{POLYMER} --pressure-angle 30 --root-radius 0.1": {"contact_ratio": "1.36", "sliding_root": "-0.606 -0.561"},
    f"{POLYMER} --profile lcr": {
        "contact_ratio": "1.03",
        "sliding_tip": "0.236 0.260",
        "sliding_root": "-0.352 -0.309",
    },
    f"{POLYMER} --profile hcr": {
        "contact_ratio": "2.35",
        "sliding_tip": "0.812 0.774",
        "sliding_root": "-3.425 -4.328",
    },
    "spur -m 2 -z 36:30 --shift balanced": {"shift": "-0.06 0.06"},
    # Worked examples of KHK's gear handbook.
    "spur -m 3 -z 12:24 --shift 0.6:0.36": {
        "tip_diameter": "44.840 79.400",
        "root_diameter": "32.100 66.660",
        "base_diameter": "33.8289 67.6579",
        "centre_distance": "56.4999",
        "working_pressure_angle": "26.0886",
        "contact_ratio": "1.202",
    },
    "spur -m 3 -z 12:24 --centre-distance 56.4999 --shift 0.6:none": {"shift": "0.600 0.360"},
    "helical -m 3 -z 12:60 --helix-angle 30 --shift 0.09809:0": {
        "pitch_diameter": "41.569 207.846",
        "base_diameter": "38.322 191.611",
        "tip_diameter": "48.153 213.842",
        "centre_distance": "125.000",
        "working_pressure_angle": "23.1126",
        "contact_ratio": "1.2939",
    },
    "bevel -m 3 -z 20:40 -b 22": {
        "tip_angle": "29.12569 65.99559",
        "root_angle": "23.36545 60.23535",
        "tip_diameter": "65.3666 122.6833",
        "apex_to_crown": "58.6584 27.3167",
    },
    "bevel -m 3 -z 20:40 -b 22 --proportions gleason": {
        "addendum": "4.035 1.965",
        "dedendum": "2.529 4.599",
        "tip_diameter": "67.2180 121.7575",
        "apex_to_crown": "58.1955 28.2425",
    },
    # SDP/SI's internal pair.
    "ring -m 3 -z 16:24 --shift 0:0.5 --shorten-tips false": {
        "tip_diameter": "54.000 69.000",
        "root_diameter": "40.500 82.500",
        "centre_distance": "13.1683",
        "contact_ratio": "1.6795",
    },
    # ISO 23509, examples F.2 and F.4.
    "bevel -m 4.53572 -z 14:39 -b 25.4 --trace spiral --spiral-angle 35 --cutter-radius 114.3": {
        "cone_distance": "93.973",
        "spiral_angle_outer": "36.846",
        "spiral_angle_inner": "33.946",
    },
    "bevel -m 4.99733 -z 17:34 --shaft-angle 89.7211 -b 26 --trace eloid --spiral-angle 21.009 --cutter-radius 76 "
    "--blade-groups 13": {"spiral_angle_outer": "31.33", "spiral_angle_inner": "8.16"},
}


def _found(report, key):
    if key in report["pairs"][0]:
        value = report["pairs"][0][key]
        return value if isinstance(value, list) else [value]
    inner, _, name = key.rpartition(".")
    return [gear["dimensions"].get(inner, gear["dimensions"])[name] for gear in report["gears"]]


@pytest.mark.parametrize("line", EXAMPLES)
def test_example(line):
    report = numbers(line)
    for key, printed in EXAMPLES[line].items():
        for value, text in zip(_found(report, key), printed.split(), strict=False):
            assert value == pytest.approx(float(text), abs=1.001 * 10 ** -len(text.partition(".")[2])), key
