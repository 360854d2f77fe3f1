"""The pages in Chromium. A script is added to a copy of each, and reports what the browser made of it."""

import json
import re
from html import unescape

import pytest

from gearforge import Bevel, Spur, build
from gearforge.datasheet.family import write_family_page
from gearforge.datasheet.search import write_search_page
from gearforge.kinds.stage_types.need import Need
from gearforge.searching import search_for
from tools.pictures_sheet import browse

NAME = "</script><b id=x>A</b> &amp; <br>%{y} $x$ {{7*7}} \"č'"
LABEL = "<i>é</i>&lt;%{y}$a$"
PROBE = """<script>
const refused = [];
addEventListener("securitypolicyviolation", (event) => refused.push(event.effectiveDirective));
const pause = () => new Promise((go) => setTimeout(go, 100));
addEventListener("load", async () => {
  while (!document.body.dataset.figures) await pause();
  const plots = [...document.querySelectorAll(".plot")];
  const texts = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent);
  const found = {
    state: document.body.dataset.figures,
    title: [document.title, ...texts("h1")],
    empty: plots.filter((plot) => !plot.querySelector(".trace, .contour, canvas")).length,
    markup: document.querySelectorAll("#x, main a, main i, main img").length,
    buttons: [...new Set([...document.querySelectorAll(".modebar-btn")].map((button) => button.dataset.title))],
    legends: texts(".legendtext"), ticks: texts(".xtick text"), cells: texts("tbody th, li"),
    loaded: performance.getEntriesByType("resource").length,
    refused: [...refused],
  };
  const canvas = document.querySelector(".gl-container canvas");
  if (canvas) {
    const scene = plots[0]._fullLayout.scene._scene;
    scene.glplot.redraw();
    const copy = new OffscreenCanvas(100, 100).getContext("2d");
    copy.drawImage(canvas, 0, 0, 100, 100);
    const pixels = copy.getImageData(0, 0, 100, 100).data;
    const count = (a, b) => pixels.filter((_, n) => n % 4 == 0 && pixels[n + a] > pixels[n + b] + 40).length;
    found.painted = [count(0, 2), count(2, 0)];
    const eye = () => (scene.camera.view.recalcMatrix(1e15), Array.from(scene.camera.view.computedEye));
    const { left, top } = canvas.getBoundingClientRect();
    const at = (x, buttons) => ({ clientX: left + x, clientY: top + 200, buttons, bubbles: true, cancelable: true });
    found.eyes = [eye()];
    for (const [type, x, buttons] of [["mousedown", 200, 1], ["mousemove", 260, 1], ["mouseup", 260, 0]]) {
      canvas.dispatchEvent(new MouseEvent(type, at(x, buttons)));
      await pause();
    }
    found.eyes.push(eye());
    canvas.dispatchEvent(new WheelEvent("wheel", { ...at(260, 0), deltaY: -200 }));
    found.eyes.push(eye());
  } else {
    Plotly.Fx.hover(plots[2], [{ curveNumber: 0, pointNumber: 0 }]);
    await pause();
    found.hover = texts(".hovertext text");
  }
  new Image().src = "beside-the-page.png";
  await pause();
  found.control = refused.slice(found.refused.length);
  document.body.replaceChildren(Object.assign(document.createElement("pre"), { textContent: JSON.stringify(found) }));
});
</script>"""


def opened(chromium, path):
    copy = path.with_name("probed.html")
    copy.write_text(path.read_text("utf-8").replace("</head>", PROBE + "</head>", 1), "utf-8")
    ran = browse(chromium, copy, "--virtual-time-budget=5000", "--dump-dom")
    assert "Uncaught" not in ran.stderr
    return json.loads(unescape(re.search(r"<pre>(.*)</pre></body>", ran.stdout)[1]))


@pytest.fixture(scope="module")
def design_page(chromium, tmp_path_factory):
    material = {"base": "pom", "name": LABEL}
    result = build(Bevel(name=NAME, module=2, teeth=(14, 20), tolerance=0.02, torque=1, speed=99, material=material))
    folder = tmp_path_factory.mktemp("design")
    result.export(folder, ["html"])
    return opened(chromium, folder / result.report["files"]["html"])


@pytest.fixture(scope="module")
def family_page(chromium, tmp_path_factory):
    design = Spur(name=LABEL, module=2, teeth=(20, 30), torque=1, speed=99, material="pom")
    reports = [build(design, dry_run=True).report, {"name": NAME, "error": LABEL}]
    path = tmp_path_factory.mktemp("family") / "family.html"
    write_family_page(reports, path, NAME)
    return opened(chromium, path)


@pytest.fixture(scope="module")
def search_page(chromium, tmp_path_factory):
    need, path = (
        Need(ratio=2, stages=1, top=2, name=NAME, torque=0.1, speed=99, material="pom"),
        tmp_path_factory.mktemp("search") / "search.html",
    )
    write_search_page(need, search_for(need), path)
    return opened(chromium, path)


@pytest.fixture(params=["design_page", "family_page", "search_page"])
def page(request):
    return request.getfixturevalue(request.param)


def test_every_figure_is_drawn(page):
    assert (page["state"], page["empty"]) == ("drawn", 0)


def test_it_asks_for_nothing_and_could_not(page):
    assert (page["loaded"], page["refused"]) == (0, [])
    assert page["control"] == ["img-src"]
    assert page["buttons"] and not re.search("share|cloud|studio|plotly", " ".join(page["buttons"]), re.IGNORECASE)


def test_a_name_stays_text(page):
    assert page["title"] == [NAME, NAME]
    assert page["markup"] == 0


def test_a_samples_name_stays_text_in_the_figures(family_page):
    assert family_page["legends"].count(LABEL) == 3
    assert family_page["ticks"].count(LABEL) == 2
    assert any(text.startswith(f"{LABEL}: ") for text in family_page["hover"])
    assert {LABEL, f"{NAME} {LABEL}"} <= set(family_page["cells"])


def test_both_gears_are_painted_and_can_be_turned_and_zoomed(design_page):
    start, turned, zoomed = design_page["eyes"]
    distances = [sum(part**2 for part in eye) ** 0.5 for eye in design_page["eyes"]]
    assert min(design_page["painted"]) > 300
    assert turned != pytest.approx(start, abs=0.1) and distances[1] == pytest.approx(distances[0], rel=0.01)
    assert distances[2] < 0.99 * distances[1], zoomed
