"""The pictures of docs/identify.md, drawn from the outlines of real designs.

python -m tools.pictures_measuring docs/img
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from PIL import Image

from gearforge import Design, Helical, Spur, build
from gearforge.building import plan_for
from gearforge.core.arrays import Array
from gearforge.core.poses import transformed
from gearforge.formulas.measuring import helix_angle_at
from gearforge.teeth.gear import SIDES
from tools.render import COLOURS

GEAR, MATE = COLOURS[:2] / 255
STEEL, INK, MARK = "#9aa0a6", "#202124", "#c5221f"
Point = tuple[float, float]


def _outlines(design: Design) -> list[Array]:
    """Each gear's section as complex numbers, where it is in mesh."""
    outlines = []
    for member in plan_for(design, dry_run=True).gearset.members:
        tooth = member.part.toothings[0].flank
        drive, coast = (tooth.section(side, 0.0) for side in SIDES)
        motions = [member.placement @ tooth.wrap.motion(n * tooth.gear.pitch) for n in range(tooth.gear.teeth)]
        x, y, _ = np.vstack([transformed(np.vstack([coast, drive[::-1]]), motion) for motion in motions]).T
        outlines.append(x + 1j * y)
    return outlines


def _gear(axes: Axes, teeth: int, direction: float, bore: float = 0.0) -> Array:
    """Draws a gear of module 1 with a tooth that points so many degrees from +X, and gives its outline."""
    (outline,) = _outlines(Spur(module=1, teeth=teeth, printer="none"))
    first = outline[: len(outline) // teeth].mean()
    outline = outline * np.exp(1j * (np.radians(direction) - np.angle(first)))
    axes.fill(outline.real, outline.imag, color=GEAR, linewidth=0)
    axes.add_patch(plt.Circle((0, 0), bore / 2, color="white"))
    return outline


def _jaws(axes: Axes, left: float, right: float, low: float, high: float, width: float) -> None:
    """Callipers whose faces stand at `left` and `right`, with their points at `low` and their beam over `high`."""
    for face, out in ((left, -width), (right, width)):
        x = [face, face + out / 4, face + out, face + out, face]
        axes.fill(x, [low, low, low + 2.5 * width, high, high], color=STEEL, linewidth=0)
    ends = [left - width, right + 2 * width]
    axes.fill_between(ends, high, high + width, color=STEEL, linewidth=0)


def _dimension(axes: Axes, start: Point, end: Point, text: str, lift: float) -> None:
    axes.annotate("", start, end, arrowprops={"arrowstyle": "<|-|>", "color": INK, "shrinkA": 0, "shrinkB": 0})
    axes.text((start[0] + end[0]) / 2, start[1] + lift, text, ha="center", va="center", color=INK)


@contextmanager
def _picture(path: Path, titles: list[str], height: float) -> Iterator[list[Axes]]:
    """Panels side by side, each over its title."""
    with plt.rc_context({"font.size": 11}):
        figure, (panels,) = plt.subplots(1, len(titles), figsize=(9, height), squeeze=False, layout="constrained")
        yield list(panels)
        for axes, title in zip(panels, titles, strict=True):
            axes.set(aspect="equal", xticks=[], yticks=[], frame_on=False, xlabel=title)
        figure.savefig(path, dpi=100)
    plt.close(figure)
    Image.open(path).convert("RGB").quantize(64, dither=Image.Dither.NONE).save(path, optimize=True)


def _tips(path: Path) -> None:
    titles = [
        "Even teeth: tip to tip",
        "Odd teeth: a tip faces a gap,\nand the callipers read short",
        "Odd teeth, exactly:\nthe bore and twice c",
    ]
    with _picture(path, titles, 3.6) as (even, odd, exact):
        for axes, teeth in ((even, 14), (odd, 13)):
            outline = _gear(axes, teeth, 0, bore=5)
            left, right = outline.real.min(), outline.real.max()
            _jaws(axes, left, right, -4.5, 11, 1.3)
            _dimension(axes, (left, 9), (right, 9), "tip diameter" if axes is even else "reading", 0.9)
        odd.add_patch(plt.Circle((0, 0), right, fill=False, color=MARK, linestyle="--", linewidth=0.9))
        tip = _gear(exact, 13, 0, bore=5).real.max()
        _dimension(exact, (-2.5, 0), (2.5, 0), "bore", 0.9)
        _dimension(exact, (2.5, 0), (tip, 0), "c", 0.9)
        for axes in (even, odd, exact):
            axes.set(xlim=(-10, 11), ylim=(-8.5, 12.6))


def _spans(path: Path) -> None:
    teeth = 30
    titles = [
        "Over 4 teeth: the jaws lie flat\non the middle of the flanks",
        "Over 5 teeth: they still lie flat.\nTake this one too",
        "Over 7 teeth: they rest on\nthe corners. Too many",
    ]
    with _picture(path, titles, 2.9) as panels:
        for axes, count in zip(panels, (4, 5, 7), strict=True):
            pitch = 360 / teeth
            outline = _gear(axes, teeth, 90 + pitch * (count - 1) / 2)
            spanned = outline[(np.abs(np.angle(outline / 1j, deg=True)) < pitch * count / 2) & (abs(outline) > 14.3)]
            touch = spanned[spanned.real.argmax()]
            _jaws(axes, -touch.real, touch.real, touch.imag - 0.35, 19.5, 0.9)
            axes.plot([-touch.real, touch.real], [touch.imag] * 2, "o", color=MARK, markersize=4)
            _dimension(axes, (-touch.real, 17.3), (touch.real, 17.3), f"span, K = {count}", 0.9)
            for number in range(count):
                place = 13j * np.exp(1j * np.radians(pitch * ((count - 1) / 2 - number)))
                axes.text(place.real, place.imag, number + 1, ha="center", va="center", color=INK, size=9)
            axes.set(xlim=(-11.8, 11.8), ylim=(6.5, 21))


def _helix(path: Path) -> None:
    design = Helical(module=2, teeth=18, helix_angle=25, width=20, printer="none")
    (outline,) = _outlines(design)
    sizes = build(design, dry_run=True).report["gears"][0]["dimensions"]
    radius, width = sizes["tip_diameter"] / 2, design.width
    angle = float(helix_angle_at(2 * radius, sizes["pitch_diameter"], np.radians(design.helix_angle)))
    tooth = outline[: len(outline) // design.teeth]
    land = np.angle(tooth[abs(tooth) > radius - 1e-6] / tooth.mean())
    step, along = 2 * np.pi / design.teeth, np.linspace(0, width, 30)
    titles = [
        "A right-hand gear: with its axis upright,\nthe teeth rise to the right",
        "Its inked tips, rolled on paper",
    ]
    with _picture(path, titles, 2.9) as (side, paper):
        side.fill_between([-radius, radius], 0, width, color=GEAR, linewidth=0)
        side.plot([0, 0], [-4, width + 4], "-.", color=INK, linewidth=0.8)
        for number in range(-design.teeth // 2, design.teeth // 2):
            turns = [number * step + edge + along * np.tan(angle) / radius for edge in (land.min(), land.max())]
            side.fill_betweenx(along, *(radius * np.sin(turns)), where=np.cos(turns[0]) > 0, color=INK, linewidth=0)
        paper.fill_between([-14, 44], -3, width + 6, color="#f1efe7", linewidth=0)
        for number in range(6):  # a print is the mirror image of the side that made it
            edges = [radius * (number * step + edge) - along * np.tan(angle) for edge in (land.min(), land.max())]
            paper.fill_betweenx(along, *edges, color=INK, linewidth=0)
        foot, arc = 3 * radius * step, np.linspace(0, angle, 20)
        paper.plot([foot, foot], [0, width + 1], color=MARK)
        paper.plot([-12, 42], [0, 0], color=MARK, linewidth=0.8)
        paper.plot(foot - 0.75 * width * np.sin(arc), 0.75 * width * np.cos(arc), color=MARK)
        paper.text(foot - 4, width + 2.5, "tip helix angle", color=MARK, ha="center")
        side.set(xlim=(-29, 29), ylim=(-4, width + 6))
        paper.set(xlim=(-14, 44), ylim=(-4, width + 6))


def _centres(path: Path) -> None:
    design, shafts = Spur(module=1, teeth=(18, 28), printer="none"), (5.0, 8.0)
    outlines = _outlines(design)
    centres = [outline.mean() for outline in outlines]
    distance = abs(centres[1] - centres[0])
    with _picture(path, ["centre distance = over both shafts − (d₁ + d₂)/2"], 4) as (axes,):
        for outline, colour, x, shaft, name in zip(
            outlines, (GEAR, MATE), (0, distance), shafts, ("d₁", "d₂"), strict=True
        ):
            placed = (outline - centres[0]) * distance / (centres[1] - centres[0])
            axes.fill(placed.real, placed.imag, color=colour, linewidth=0)
            axes.add_patch(plt.Circle((x, 0), shaft / 2, color="#dadce0"))
            _dimension(axes, (x - shaft / 2, 0), (x + shaft / 2, 0), name, 1.2)
            axes.plot([x, x], [-1, -17.5], "-.", color=INK, linewidth=0.8)
        left, right = -shafts[0] / 2, distance + shafts[1] / 2
        _jaws(axes, left, right, -2, 19.5, 1.8)
        _dimension(axes, (left, 16.3), (right, 16.3), "over both shafts", 1.3)
        _dimension(axes, (0, -17), (distance, -17), "centre distance", 1.3)


def draw(folder: Path) -> None:
    """Writes every picture into a folder."""
    _tips(folder / "measure-tips.png")
    _spans(folder / "measure-span.png")
    _helix(folder / "measure-helix.png")
    _centres(folder / "measure-centres.png")


if __name__ == "__main__":
    draw(Path(sys.argv[1]))
