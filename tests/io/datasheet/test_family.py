"""The page that compares a family."""

import pytest
from plotly.graph_objects import Figure

from gearforge import Bevel, Planetary, Rack, Spur, build
from gearforge.datasheet.family import write_family_page

# Sample 1 of Boštička, Problems of Polymer Gears, 2021
STUDY = Spur(module=2, teeth=(36, 30), width=(14, 10), shift=(-0.06, 0.06), material="pa66", torque=2, speed=1385)
STUDY = STUDY.replace(life=20, housing="closed", housing_area=0.0685)


def numbers(design, **changes):
    return build(design.replace(**changes), dry_run=True).report


@pytest.fixture
def family(tmp_path, read_page):
    def family(reports):
        write_family_page(iter(reports), tmp_path / "family.html", "Family")
        return read_page(tmp_path / "family.html")

    return family


def test_the_studys_samples(family):
    changes = {"dry": {}, "greased": {"lubrication": "grease"}, "lcr": {"profile": "lcr"}}
    page = family(numbers(STUDY, name=name, **own) for name, own in changes.items())
    assert page.trace("Temperature", "flank")["y"] == pytest.approx([117.9, 42.0, 87.7], abs=0.4)
    assert page.trace("Temperature", "material's limit")["y"] == [100] * 3
    assert page.trace("Radial force", "radial force")["y"] == pytest.approx([20.2, 20.2, 38.9], abs=0.05)
    assert [trace["name"] for trace in page.figures["Wheel"]["data"]] == ["dry +1", "lcr"]
    assert max(page.trace("Wheel", "lcr")["y"]) == pytest.approx(2 * (0.8 - 0.06), abs=0.002)
    for figure in page.figures.values():
        Figure(figure["data"], figure["layout"])


def test_each_step_is_the_rating_at_its_load(family):
    page = family([numbers(STUDY, name="dry")])
    _, (speed, limit, *steps) = page.rows("dry")
    third = max(numbers(STUDY, torque=1.2)["pairs"][0]["rating"]["flank_temperature"])
    assert (speed, limit) == ("1385", "100")
    assert [step.split()[1] for step in steps] == ["0", "1", "1.2", "1.4", "1.6", "1.8", "2"]
    assert page.trace("Predicted temperature", "dry")["y"][:3:2] == pytest.approx([20, third], abs=1e-3)
    assert '<td class="bad">108<small>1.8' in page.html and "<td>98<small>1.6" in page.html


def test_mixed_kinds_with_and_without_a_load(family):
    designs = {
        "bevel": Bevel(module=2, teeth=(20, 40), trace="spiral", torque=1, tilt_error=0),
        "rack": Rack(module=1, teeth=10),
        "set": Planetary(module=2, teeth=(18, 18), torque=1, speed=100, material="steel:pla:pla"),
    }
    page = family([*(numbers(design, name=name) for name, design in designs.items()), {"name": "x", "error": "Row 4."}])
    assert [value is None for value in page.trace("Temperature", "flank")["y"]] == [True, True, False]
    assert page.rows("rack")[0][:2] == ["rack", "10"] and "no data" in page.rows("rack")[0]
    assert "No data for 2 of the samples" in page.html and "is an estimate" in page.html
    assert "<b>x</b> Row 4." in page.html


@pytest.mark.parametrize("reports", [[], [{"name": "a", "error": "Bad."}]])
def test_a_family_without_a_good_sample(family, reports):
    page = family(reports)
    assert page.figures == {}
    assert f"<dt>Samples</dt><dd>{len(reports)}</dd>" in page.html


def test_the_largest_family_stays_small(family):
    one = numbers(STUDY)
    page = family({**one, "design": {**one["design"], "name": f"s{n}"}} for n in range(10_000))
    drawn = [int(trace["name"][1:]) for trace in page.figures["Predicted temperature"]["data"][:-1]]
    assert len(page.trace("Temperature", "flank")["y"]) == 10_000
    assert len(drawn) == 16 and {number // 1000 for number in drawn} == set(range(10))
    assert "The first 200 of 10000" in page.html
    assert len(page.html) < 1.2e6
