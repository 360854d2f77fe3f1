"""The manual's picture of four gearboxes that are cut open."""

from math import pi
from pathlib import Path

import numpy as np
import trimesh
from PIL import Image

from gearforge import Bevel, Planetary, Train, Worm
from gearforge.building import make_parts, plan_for
from gearforge.core.poses import move, turn
from gearforge.design.design import Design
from gearforge.io.colours import colour
from gearforge.verify.unit.pieces import Pieces, placed
from tools.render import render

_SIZE = 480, 340


def _cut_open(design: Design, is_lying: bool) -> Image.Image:
    """A unit that lies has the upper half of its housing taken off, and any other its lid."""
    gearset = (plan := plan_for(design, dry_run=False)).gearset
    pieces = Pieces(gearset, {own.part: (own.built.vertices, own.built.faces) for own in make_parts(design, plan)})
    inward = np.linalg.inv(pieces.unit.frame)
    if is_lying:
        inward = turn(pi / 2, 1) @ turn(pi / 2) @ move(y=-(inward @ gearset.members[0].placement)[1, 3]) @ inward
    meshes, colours = [], []
    for name, member in pieces.members.items():
        solid = placed(pieces.solids[name], inward)
        if is_lying and member.shaft.is_held and name != pieces.unit.motor:
            solid = solid.trim_by_plane([0, 0, -1], 0.0)
        if not (solid.is_empty() or (name == "lid" and not is_lying)):
            mesh = solid.to_mesh64()
            meshes.append(trimesh.Trimesh(mesh.vert_properties, mesh.tri_verts, process=False))
            colours.append(colour(gearset.part_number(member), member.part))
    return render(meshes, -65 if is_lying else -125, 42, _SIZE, 255 * np.array(colours))


def draw(folder: Path) -> None:
    """Writes gearboxes.png."""
    stepper = {"gearbox": True, "motor": "nema17"}
    units = [
        (Planetary(module=1, teeth=(18, 21), width=10, **stepper), True),
        (Train(module=1.25, stages=["18:54", "18:45"], **stepper), True),
        (Bevel(module=2, teeth=(20, 30), bore=8, gearbox=True), False),
        (Worm(module=1.5, teeth=(1, 40), **stepper), False),
    ]
    image = Image.new("RGB", (2 * _SIZE[0], 2 * _SIZE[1]), "white")
    for number, unit in enumerate(units):
        image.paste(_cut_open(*unit), (number % 2 * _SIZE[0], number // 2 * _SIZE[1]))
    image.quantize(192, dither=Image.Dither.NONE).save(folder / "gearboxes.png", optimize=True)


if __name__ == "__main__":
    draw(Path("docs/img"))
