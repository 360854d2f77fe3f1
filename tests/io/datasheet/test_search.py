from math import prod

import pytest


def test_the_page_plots_each_figure_against_the_size(run, tmp_path, read_page):
    line = "search --ratio 3 --stages 1 --torque 0.1 --speed 200 --life 50 --material petg --top 3 --name ../a"
    report = run(line, "-f", "html", "-o", "out", "--json").report
    page, candidates = read_page(tmp_path / "out" / report["files"]["html"]), report["candidates"]
    for title, key in {"Mass": "mass", "Efficiency": "efficiency", "Flank": "temperature", "Margin": "margin"}.items():
        (trace,) = page.figures[title]["data"]
        assert trace["x"] == pytest.approx([prod(own["size"]) / 1000 for own in candidates], abs=1e-3)
        assert trace["y"] == pytest.approx([own[key] for own in candidates])
    assert page.html.count("gearforge ") >= 3
