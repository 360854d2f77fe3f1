"""Draws the pictures in docs/img. A picture in the gallery or the flanks page is made by the command beside it."""

import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from PIL import Image

from gearforge import load
from gearforge.building import plan_for
from gearforge.core.poses import transformed, turn
from gearforge.teeth.gear import SIDES
from tools import (
    live_page,
    pictures_drawing,
    pictures_gearbox,
    pictures_measuring,
    pictures_printing,
    pictures_sheet,
    pictures_stand,
)
from tools.render import COLOURS, placed, render

ROOT = Path(__file__).parents[1]
FOLDER = ROOT / "docs" / "img"
_FIGURE = re.compile(r"!\[[^\]]*\]\(img/([\w-]+)\.png\)\s+```sh\ngearforge (.+)")


def _run(command: str, folder: Path) -> Path:
    """Runs a command, and gives its report."""
    subprocess.run(
        [sys.executable, "-m", "gearforge", *shlex.split(command), "-o", folder],
        check=True,
        capture_output=True,
        cwd=ROOT,
    )
    return next(folder.glob("*.json"))


def _save(image: Image.Image, name: str) -> None:
    image.convert("RGB").quantize(128, dither=Image.Dither.NONE).save(FOLDER / f"{name}.png", optimize=True)


def _in_space(report: Path, size: tuple[int, int]) -> Image.Image:
    meshes, gearset = placed(report), plan_for(load(report), dry_run=True).gearset
    if not any(mesh.pair.shaft_angle for mesh in gearset.meshes):
        return render(meshes, -70, 38, size)
    wheel = gearset.members[1].placement  # it lies flat, with the pinion behind
    meshes = [mesh.apply_transform(np.linalg.inv(wheel)) for mesh in meshes]
    middle = meshes[0].centroid
    return render([mesh.apply_transform(turn(-np.arctan2(middle[1], middle[0]))) for mesh in meshes], -140, 33, size)


def _in_section(report: Path, path: Path) -> Image.Image:
    """The teeth in mesh, over the outline of standard ones."""
    design = load(report)
    standard = type(design)(module=design.module, teeth=design.teeth, printer="none")
    figure, axes = plt.subplots(figsize=(6, 3), dpi=100)
    for shown in (design, standard):
        plan = plan_for(shown, dry_run=True)
        for member, colour in zip(plan.gearset.members, COLOURS / 255, strict=False):
            tooth = member.part.toothings[0].flank
            drive, coast = (tooth.section(side, 0.0) for side in SIDES)
            motions = [member.placement @ tooth.wrap.motion(n * tooth.gear.pitch) for n in range(tooth.gear.teeth)]
            x, y, _ = np.vstack([transformed(np.vstack([coast, drive[::-1]]), motion) for motion in motions]).T
            if shown is design:
                axes.fill(y, x, color=colour, linewidth=0)
            elif member is plan.gearset.members[0]:
                axes.plot(y, x, "k--", linewidth=0.7)
    middle, reach = plan.gearset.toothings[0].gear.pitch_radius, 2.5 * design.module_mm
    axes.set(xlim=(-2 * reach, 2 * reach), ylim=(middle - reach, middle + reach), aspect="equal")
    axes.set_axis_off()
    figure.subplots_adjust(0, 0, 1, 1)
    figure.savefig(path)
    plt.close(figure)
    return Image.open(path)


def _figures() -> Iterator[tuple[str, str]]:
    yield "bevel-study", "build profiles/bevel-study.toml"
    for page in ("gallery", "flanks"):
        yield from _FIGURE.findall((ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8"))


def main(*only: str) -> None:
    for name, command in _figures():
        if only and not name.startswith(only):
            continue
        with tempfile.TemporaryDirectory() as scratch:
            report = _run(command, Path(scratch))
            if name.startswith("flank-"):
                _save(_in_section(report, Path(scratch, "section.png")), name)
            else:
                _save(_in_space(report, (720, 420) if name == "bevel-study" else (520, 340)), name)
    if not only:
        live_page.draw(FOLDER)
        pictures_drawing.draw(FOLDER)
        pictures_gearbox.draw(FOLDER)
        pictures_measuring.draw(FOLDER)
        pictures_printing.draw(FOLDER)
        pictures_stand.draw(FOLDER)
        pictures_sheet.draw(FOLDER)


if __name__ == "__main__":
    main(*sys.argv[1:])
