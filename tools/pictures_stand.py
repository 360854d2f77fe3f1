"""The manual's pictures of the test box, and of an evaluation."""

import tempfile
from contextlib import chdir
from math import pi
from pathlib import Path

import numpy as np
import trimesh
from PIL import Image

from gearforge import evaluate, rig
from gearforge.core.poses import turn
from gearforge.io.colours import colour
from tools.pictures_sheet import picture_of
from tools.render import render

_SIZE = 480, 340
_PROFILE = Path(__file__).parents[1] / "profiles" / "polymer-rig.toml"


def _box(folder: Path) -> None:
    result = rig(_PROFILE)
    gearset, image = result._plan.gearset, Image.new("RGB", (2 * _SIZE[0], _SIZE[1]), "white")
    assert gearset.unit
    standing = turn(pi / 2, 0) @ np.linalg.inv(gearset.unit.frame)
    for number, (without, azimuth) in enumerate([((), 55), (("cover", "screw"), -50)]):
        members = [member for member in gearset.all_members if not member.name.startswith(without)]
        meshes: list[trimesh.Trimesh] = [
            result._parts[gearset.part_number(own)].mesh.copy().apply_transform(standing @ own.placement)
            for own in members
        ]
        colours = 255 * np.array([colour(gearset.part_number(member), member.part) for member in members])
        image.paste(render(meshes, azimuth, 28, _SIZE, colours), (number * _SIZE[0], 0))
    image.quantize(192, dither=Image.Dither.NONE).save(folder / "test-box.png", optimize=True)


def draw(folder: Path) -> None:
    """Writes test-box.png and sheet-evaluation.png."""
    _box(folder)
    target = folder.absolute() / "sheet-evaluation.png"
    with tempfile.TemporaryDirectory() as scratch, chdir(_PROFILE.parent):
        page = evaluate(_PROFILE, ["simulated-run.csv", "simulated-lives.csv"]).export(scratch)[-2]
        picture_of(page, "header, section:nth-of-type(n + 2)", target)


if __name__ == "__main__":
    draw(Path("docs/img"))
