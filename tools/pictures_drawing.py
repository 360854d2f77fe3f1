"""The manual's picture of a workshop drawing. It needs Poppler's pdftoppm."""

import subprocess
import tempfile
from pathlib import Path

from PIL import Image

from gearforge import Bevel, build

_WHEEL = Bevel(
    name="mixer",
    module=2,
    teeth=(18, 27),
    bore=(8, 12),
    bore_shape="keyway",
    hub_diameter=(20, 26),
    material="pom",
    printer="none",
    backlash=0.1,
)


def draw(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        build(_WHEEL).export(scratch, ["drawing"])
        command = ["pdftoppm", "-png", "-singlefile", "-scale-to", "1500", "mixer-wheel-drawing.pdf", "page"]
        subprocess.run(command, cwd=scratch, check=True)
        page = Image.open(Path(scratch, "page.png")).convert("RGB")
        page.quantize(16, dither=Image.Dither.NONE).save(folder / "drawing.png", optimize=True)


if __name__ == "__main__":
    draw(Path(__file__).parents[1] / "docs" / "img")
