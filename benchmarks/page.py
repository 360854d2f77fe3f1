"""How long a change in the live page takes to reach the screen, beside the warm build of the same pair.

python -m benchmarks.page
"""

import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import Page

from gearforge import build
from gearforge.io.designs import design_from
from tools.live_page import DRAWN, LAPTOP, chromium, field, served, wait_for_parts

PAIRS = ({"kind": "spur", "module": "2", "bore": "8"}, {"kind": "bevel", "module": "2", "bore": "8"})
TEETH = [f"25:{count}" for count in range(44, 57)]  # each is new to the worker; the first two are not counted
# From the last key to the end of the first picture: reading a pixel back waits until that has been drawn.
_TIMED = f"""async ([input, text, words]) => {{
    const canvas = document.querySelector("canvas"), before = canvas.parentElement.dataset.drawn;
    const start = performance.now();
    input.value = text;
    input.dispatchEvent(new Event("input", {{ bubbles: true }}));
    let numbers;
    while (!({DRAWN})([words, before])) {{
        await new Promise((done) => setTimeout(done, 4));
        const headline = document.querySelector(".headline").textContent;
        if (headline.includes(text.replace(":", " : "))) numbers ??= performance.now();
    }}
    const gl = canvas.stage.renderer.getContext();
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    return [numbers - start, performance.now() - start];
}}"""


def _warm_build(pair: dict[str, str], teeth: str) -> float:
    start = time.perf_counter()
    build(design_from({**pair, "teeth": teeth}))
    return time.perf_counter() - start


def _change(page: Page, teeth: str) -> list[float]:
    page.wait_for_timeout(500)
    arguments = [field(page, "teeth").element_handle(), teeth, f"z{teeth.replace(':', '-')}"]
    return [milliseconds / 1000 for milliseconds in page.evaluate(_TIMED, arguments)]


def main() -> None:
    """Prints the medians. The gears are turning when each change is made."""
    builds = [median([_warm_build(pair, teeth) for teeth in TEETH][2:]) for pair in PAIRS]
    print("| pair | warm build, s | numbers shown, s | parts shown, s | over the build |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch, served(Path(scratch)) as server, chromium() as browser:
        for pair, warm in zip(PAIRS, builds, strict=True):
            page = browser.new_page(viewport=LAPTOP)
            page.goto(f"{server.address}?teeth=25:43&{'&'.join(map('='.join, pair.items()))}")
            wait_for_parts(page)
            page.wait_for_timeout(5000)  # for the second worker to start
            numbers, parts = map(median, zip(*[_change(page, teeth) for teeth in TEETH][2:], strict=True))
            print(f"| {pair['kind']} | {warm:.2f} | {numbers:.2f} | {parts:.2f} | {parts / warm:.1f} |")
            page.close()


if __name__ == "__main__":
    main()
