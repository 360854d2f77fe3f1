"""Starts `gearforge ui` and opens it in Chromium, for the tests, the benchmark and the manual's picture."""

import re
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, Locator, Page, ViewportSize, sync_playwright

LAPTOP: ViewportSize = {"width": 1366, "height": 768}
PHONE: ViewportSize = {"width": 390, "height": 844}
# WebGL without a graphics card, and no host can be looked up.
_FLAGS = [
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
DRAWN = """([words, before]) => {
    const view = document.querySelector(".view"), drawn = view?.querySelector(".viewer")?.dataset.drawn;
    return view?.dataset.state === "ready" && view.textContent.includes(words) && drawn && drawn !== before;
}"""
"""Whether the parts whose name holds some words are on the screen, in another scene than before."""


class Served(NamedTuple):
    address: str
    process: "subprocess.Popen[str]"


@contextmanager
def served(folder: Path) -> Iterator[Served]:
    """The command, on a free port, with a folder to run in. What it complains of goes to errors.txt there."""
    command = [sys.executable, "-m", "gearforge", "ui", "--port", "0", "--no-browser"]
    with (
        (folder / "errors.txt").open("w") as errors,
        subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=errors, text=True) as process,
    ):
        try:
            assert process.stdout
            if not (found := re.search(r"http://\S+", process.stdout.readline())):
                raise RuntimeError((folder / "errors.txt").read_text())
            yield Served(found[0], process)
        finally:
            process.send_signal(signal.SIGINT)
            try:
                process.wait(20)
            finally:
                process.kill()


@contextmanager
def chromium() -> Iterator[Browser]:
    """The system's own."""
    if not (path := shutil.which("chromium")):
        raise SystemExit("This needs Chromium: apt-get install chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_FLAGS)


def field(page: Page, name: str) -> Locator:
    """The input of an option, on the tab that is open."""
    return page.locator(f"[data-option={name}]").locator("input, textarea").first


def wait_for_parts(page: Page, words: str = "", before: str = "") -> str:
    """Gives the address of the scene that is then drawn."""
    page.wait_for_function(DRAWN, arg=[words, before], timeout=90_000, polling=20)
    return page.locator(".viewer").get_attribute("data-drawn") or ""


def draw(folder: Path) -> None:
    """Writes page.png."""
    with tempfile.TemporaryDirectory() as scratch, served(Path(scratch)) as server, chromium() as browser:
        page = browser.new_page(viewport=LAPTOP, reduced_motion="reduce")
        page.goto(server.address)
        wait_for_parts(page)
        page.screenshot(path=folder / "page.png")


if __name__ == "__main__":
    draw(Path("docs/img"))
