"""The seven samples of M. Boštička, Problems of Polymer Gears, CTU Prague, 2021, rated there with KISSsoft."""

import re
from pathlib import Path

import pytest
from pytest import approx

from gearforge import Spur, build

RIG = {"module": 2, "teeth": (36, 30), "width": (14, 10), "shift": (-0.06, 0.06), "printer": "none"}
RIG |= {"torque": 2, "speed": 1385, "life": 20, "housing": "closed", "housing_area": 0.0685}
SAMPLES = {
    1: {"material": "pa66"},
    2: {"material": "pa66", "pressure_angle": 25, "root_radius": 0.3},
    3: {"material": "pa66", "pressure_angle": 30, "root_radius": 0.1},
    4: {"material": "pa66", "profile": "lcr"},
    5: {"material": "pa66", "profile": "hcr"},
    6: {"material": "pom", "profile": "hcr"},
    7: {"material": "pa66:pom", "profile": "hcr"},
}
# root temperatures, flank temperatures, root safeties, efficiency
PUBLISHED = {
    (1, "dry"): ((50.5, 53.7), (103.9, 117.9), (11.52, 7.75), 94.4),
    (1, "grease"): ((26.9, 27.6), (38.9, 42.0), (14.77, 10.25), 98.7),
    (2, "dry"): ((46.0, 48.7), (91.5, 103.4), (12.28, 8.27), 95.2),
    (2, "grease"): ((25.8, 26.5), (36.1, 38.8), (15.17, 10.44), 98.9),
    (3, "dry"): ((43.8, 46.3), (85.4, 96.3), (12.15, 8.13), 95.6),
    (3, "grease"): ((25.3, 25.9), (34.7, 37.2), (14.75, 10.07), 99.0),
    (4, "dry"): ((41.1, 43.3), (78.1, 87.7), (10.98, 7.29), 96.1),
    (4, "grease"): ((24.7, 25.2), (33.1, 35.2), (13.03, 8.81), 99.1),
    (5, "dry"): ((69.3, 74.6), (155.9, 178.5), (9.06, 5.84), 90.9),
    (5, "grease"): ((31.1, 32.3), (50.6, 55.7), (13.9, 9.51), 97.9),
    (6, "dry"): ((54.5, 58.2), (115.1, 131.0), (13.87, 9.42), 93.6),
    (6, "grease"): ((31.1, 32.3), (50.6, 55.7), (15.56, 10.8), 97.9),
    (7, "grease"): ((31.1, 32.3), (50.6, 55.7), (13.9, 10.8), 97.9),
}


def sample(number, lubrication):
    return build(Spur(**RIG, **SAMPLES[number], lubrication=lubrication), dry_run=True).report


@pytest.mark.parametrize(("number", "lubrication"), PUBLISHED)
def test_sample(number, lubrication):
    root, flank, safety, efficiency = PUBLISHED[number, lubrication]
    report = sample(number, lubrication)
    rating = report["pairs"][0]["rating"]
    assert rating["root_temperature"] == approx(root, abs=0.1)
    assert rating["flank_temperature"] == approx(flank, abs=0.1)
    assert rating["root_safety"] == approx(safety, rel=0.04 if number >= 5 else 0.03)
    assert 0 <= rating["efficiency"] - efficiency < 0.1  # the study cuts its efficiencies off
    too_hot = flank[1] > 100
    assert any(warning["code"] == "temperature" for warning in report["warnings"]) == too_hot
    assert report["verdict"]["passes"] != too_hot


def test_sample_7_dry_follows_the_coefficients_and_not_the_study():
    """It differs from sample 5 by its friction alone: 0.18 for POM on PA, against 0.40."""
    expected = [20 + (flank - 20) * 0.18 / 0.40 for flank in PUBLISHED[5, "dry"][1]]
    assert sample(7, "dry")["pairs"][0]["rating"]["flank_temperature"] == approx(expected, abs=0.1)


@pytest.mark.parametrize(
    ("number", "sliding", "radial"), [(1, (1.51, 1.64), 20.2), (4, (0.793, 0.909), 38.9), (5, (2.189, 2.277), 19.1)]
)
def test_sliding_and_radial_force(number, sliding, radial):
    pair = sample(number, "dry")["pairs"][0]
    assert pair["rating"]["sliding_speed"] == approx(sliding, abs=0.005)
    assert pair["forces"]["radial"] == approx([radial] * 2, abs=0.05)


def test_gearpie_report():
    design = Spur(module=2, teeth=(30, 30), width=15, root_radius=0.375, printer="none", torque=10, speed=1000)
    rating = build(design.replace(material="pom", ambient=23, life=1667), dry_run=True).report["pairs"][0]["rating"]
    assert rating["root_stress"][0] == approx(32.17, abs=0.1)
    assert rating["flank_temperature"][0] == approx(243.5, abs=0.6)


def test_the_page_shows_todays_figures():
    page = (Path(__file__).parents[2] / "docs" / "study.md").read_text(encoding="utf-8")
    rows = [
        [cell.strip() for cell in line.split("|")] for line in page.splitlines() if re.match(r"\| \d \| [dg]", line)
    ]
    assert len(rows) == 14
    for row in rows:
        rating = sample(int(row[1]), row[2])["pairs"][0]["rating"]
        for column, key in ((3, "flank_temperature"), (5, "root_temperature"), (7, "root_safety")):
            assert [float(value) for value in row[column].split("/")] == approx(rating[key], abs=0.05)
