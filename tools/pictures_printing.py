"""The pictures of the pages on bodies, racks and printing.

python -m tools.pictures_printing docs/img
"""

import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import cadquery
import trimesh
from PIL import Image

from gearforge import Bevel, Design, Printer, Rack, Ring, Spur, build
from gearforge.calibration.gauges import Gauges
from gearforge.calibration.kit import write_kit
from gearforge.design.printing import printers
from tools.render import render


def _whole(design: Design) -> trimesh.Trimesh:
    return build(design).gears[0].mesh


def _halved(design: Design) -> trimesh.Trimesh:
    """The half behind the plane y = 0."""
    half = build(design).gears[0].solid.intersect(cadquery.Solid.makeBox(400, 200, 200, (-200, 0, -1)))
    vertices, faces = half.tessellate(0.02, 0.2)
    return trimesh.Trimesh([vertex.toTuple() for vertex in vertices], faces)


def _save(path: Path, meshes: Sequence[trimesh.Trimesh], azimuth: float, elevation: float, height: int = 280) -> None:
    """Side by side, each as large as its share of the picture allows."""
    picture, width = Image.new("RGB", (900, height)), 900 // len(meshes)
    for number, mesh in enumerate(meshes):
        picture.paste(render([mesh], azimuth, elevation, (width, height)), (number * width, 0))
    picture.quantize(64, dither=Image.Dither.NONE).save(path, optimize=True)


def draw(folder: Path) -> None:
    """Writes every picture into a folder."""
    shapes = ("keyway", "d", "double-d", "hex", "square", "cross")
    bored = [Spur(module=1.5, teeth=14, width=5, bore=8, bore_shape=shape) for shape in shapes]
    _save(folder / "bores.png", [*map(_whole, bored)], -70, 62, 160)

    small = Spur(module=1, teeth=24, width=9)
    fittings = [small.replace(nut_pocket="M8"), small.replace(bore=6, flange_thickness=2, bolts=4, width=6)]
    fittings += [small.replace(module=0.6, shaft="servo-25t", width=6), small.replace(bore=6, set_screws=3, width=5)]
    _save(folder / "fittings.png", [*map(_whole, fittings)], -70, 50, 230)

    bed = Printer(bed=(70, 70))
    first, second = build(Rack(module=2, length=100, width=8, split=True, bolts=2, printer=bed)).gears
    pieces = [first.mesh, second.mesh.apply_translation((first.dimensions["length"] + 10, 0, 0))]
    _save(folder / "rack-joint.png", [trimesh.util.concatenate(pieces)], -85, 62, 180)

    motor = Spur(module=1, teeth=24, width=8, shaft="nema17", hub_diameter=18, hub_length=8, set_screw="M3")
    clamp, idler = Spur(module=1, teeth=30, width=6, bore=8, clamp="M3"), Spur(module=1.5, teeth=24, bearing=608)
    _save(folder / "hubs.png", [_halved(motor), _whole(clamp), _halved(idler)], -65, 32)

    wheel = Spur(module=1.5, teeth=60, width=6, bore=8)
    webs = wheel.replace(spokes=5), wheel.replace(lightening_holes=6, bolts=4), Ring(module=2, teeth=40, bolts=6)
    _save(folder / "webs.png", [*map(_whole, webs)], -90, 55, 260)

    sample = Spur(module=2, teeth=24, width=10, bore=12, label="sample 5 greased")
    _save(folder / "labels.png", [_whole(sample), _whole(Rack(module=2, teeth=8, rim=8, label="X axis"))], -90, 58, 340)

    pair = Bevel(module=2, teeth=(16, 48), width=12, bore=(5, 8))
    _save(folder / "heel.png", [_halved(pair.replace(heel="cone")), _halved(pair)], -90, 0)

    with tempfile.TemporaryDirectory() as scratch:
        kit = write_kit(Gauges(printers()["fdm-0.4"], 5.0), Path(scratch), "gauge")
        plate, tongue = map(trimesh.load_mesh, kit.parts)
    tongue.apply_translation([plate.bounds[:, 0].mean(), -8, 0])
    _save(folder / "calibration.png", [trimesh.util.concatenate([plate, tongue])], -90, 55, 400)


if __name__ == "__main__":
    draw(Path(sys.argv[1]))
