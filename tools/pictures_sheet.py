"""Draws the pictures of the data sheet for the docs, as Chromium shows it."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from gearforge import Bevel, Planetary, Spur, build
from gearforge.datasheet.family import write_family_page
from gearforge.datasheet.search import write_search_page
from gearforge.kinds.stage_types.need import Need
from gearforge.searching import search_for

_FLAGS = (
    *("--headless", "--hide-scrollbars", "--no-first-run", "--enable-logging=stderr"),
    *("--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"),
    "--host-resolver-rules=MAP * ~NOTFOUND",
    *("--use-angle=swiftshader", "--enable-unsafe-swiftshader"),  # WebGL without a graphics card
)


def browse(chromium: str, page: Path, *flags: str) -> subprocess.CompletedProcess[str]:
    """Opens a local page in a Chromium that has a profile of its own and can look no host up."""
    as_root = ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [chromium, *_FLAGS, *as_root, f"--user-data-dir={profile}", *flags, page.resolve().as_uri()]
        return subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", timeout=300, check=True)


def picture_of(page: Path, shown: str, target: Path) -> None:
    """Of those children of the sheet that the CSS selector `shown` names."""
    from PIL import Image, ImageChops

    chromium = shutil.which("chromium")
    if chromium is None:
        raise SystemExit("The pictures of the data sheet need Chromium: apt-get install chromium")
    style = f"<style>main > :not({shown}) {{ display: none }} body {{ background: white }} main {{ box-shadow: none }}"
    cut, shot = page.with_name("cut.html"), page.with_name("shot.png")
    cut.write_text(page.read_text("utf-8").replace("</head>", style + "</style></head>", 1), "utf-8")
    browse(chromium, cut, "--window-size=1080,1900", f"--screenshot={shot}")
    image = Image.open(shot).convert("RGB")
    left, top, right, bottom = ImageChops.invert(image).getbbox() or (0, 0, *image.size)
    image = image.crop((left - 16, top - 16, right + 16, bottom + 16))
    image.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE).save(target, optimize=True)


def draw(folder: Path) -> None:
    """Writes sheet.png, sheet-contact.png, sheet-gearbox.png, sheet-family.png and sheet-search.png."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        pair = Bevel(module=2, teeth=(25, 50), trace="spiral", bore=(12, 20), bore_shape="keyway", printer="none")
        pair = pair.replace(backlash=0.1, lead_crowning=0.015, profile_crowning=0.008, mounting_distance_error=(0.1, 0))
        result = build(pair)
        result.export(scratch, ["html"])
        page = Path(scratch, result.report["files"]["html"])
        picture_of(page, "header, #geometry", folder / "sheet.png")
        picture_of(page, "#contact-pattern", folder / "sheet-contact.png")
        result = build(Planetary(module=1, teeth=(18, 21), width=10, gearbox=True, motor="nema17"))
        result.export(scratch, ["html"])
        picture_of(Path(scratch, result.report["files"]["html"]), "#putting-it-together", folder / "sheet-gearbox.png")
        base = Spur(module=2, teeth=(36, 30), width=(14, 10), torque=2, speed=1385, material="pa66")
        changes = {f"{angle}°": {"pressure_angle": angle} for angle in (20, 25, 30)}
        changes |= {profile.upper(): {"profile": profile} for profile in ("lcr", "hcr")}
        reports = (build(base.replace(name=name, **own), dry_run=True).report for name, own in changes.items())
        write_family_page(reports, page, "profiles")
        picture_of(page, "header, #samples, #tooth-profiles, #stepped-test-plan", folder / "sheet-family.png")
        load = {"output_torque": 1, "speed": 300, "life": 200, "material": "petg", "lubrication": "grease"}
        need = Need(ratio=12, axes="parallel", **load)
        write_search_page(need, search_for(need), page)
        picture_of(page, "header, #candidates, #what-size-buys", folder / "sheet-search.png")


if __name__ == "__main__":
    draw(Path("docs/img"))
