"""Pictures of meshes, by casting rays. It needs no display.

python -m tools.render picture.png output/NAME.json [azimuth elevation]   # or STL files in place of the report
"""

import json
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import trimesh
from PIL import Image
from trimesh.ray.ray_pyembree import RayMeshIntersector

COLOURS = np.array([(232, 140, 48), (86, 140, 200), (120, 180, 110), (190, 110, 170), (200, 190, 90), (150, 150, 160)])


def render(
    meshes: Sequence[trimesh.Trimesh],
    azimuth: float = -65,
    elevation: float = 32,
    size: tuple[int, int] = (800, 560),
    palette: np.ndarray = COLOURS,
) -> Image.Image:
    """An orthographic view on white, with shadows and dark creases."""
    whole = trimesh.util.concatenate(meshes)
    colours = np.repeat(palette[np.arange(len(meshes)) % len(palette)], [len(mesh.faces) for mesh in meshes], axis=0)
    turn, tilt = np.radians([azimuth, elevation])
    toward = np.array([np.cos(turn) * np.cos(tilt), np.sin(turn) * np.cos(tilt), np.sin(tilt)])
    right = np.array([-np.sin(turn), np.cos(turn), 0])
    frame = np.array([right, np.cross(toward, right), toward])
    seen = whole.vertices @ frame.T
    width, height = 2 * size[0], 2 * size[1]
    pixel = 1.06 * max(np.ptp(seen[:, 0]) / width, np.ptp(seen[:, 1]) / height)
    x, y = np.meshgrid(np.arange(width) - width / 2, height / 2 - np.arange(height))
    middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
    origins = (middle + np.column_stack([x.ravel() * pixel, y.ravel() * pixel, np.full(x.size, whole.scale)])) @ frame
    rays = RayMeshIntersector(whole)
    face = rays.intersects_first(origins, np.broadcast_to(-toward, origins.shape))
    hit, normals = face >= 0, whole.face_normals[face]
    depth = np.einsum("ij,ij->i", normals, origins - whole.triangles[face, 0]) / np.maximum(normals @ toward, 1e-6)
    lamp = np.array([-0.4, 0.6, 0.69]) @ frame
    points = (origins - depth[:, None] * toward + normals * pixel)[hit]
    lit = np.ones(len(face))
    lit[hit] -= 0.6 * rays.intersects_any(points, np.broadcast_to(lamp, points.shape))
    shade = 0.42 + 0.28 * np.abs(normals @ toward) + 0.42 * lit * np.maximum(normals @ lamp, 0)
    image = np.where(hit[:, None], colours[face] * shade[:, None], 255).reshape(height, width, 3)
    field = np.where(hit[:, None], np.column_stack([normals, depth / (40 * pixel)]), 9).reshape(height, width, 4)
    crease = np.max([np.abs(field - np.roll(field, 1, axis)).max(axis=2) for axis in (0, 1)], axis=0) > 0.4
    image[crease] *= 0.5
    return Image.fromarray(image.clip(0, 255).astype(np.uint8)).resize(size, Image.Resampling.LANCZOS)


def placed(report: Path) -> list[trimesh.Trimesh]:
    """The STL files of a report, in mesh."""
    parts = json.loads(report.read_text(encoding="utf-8"))["parts"]
    return [
        trimesh.load_mesh(report.parent / part["files"]["stl"]).apply_transform(part["placement"])
        for part in parts
        if "files" in part
    ]


def main(picture: str, *arguments: str) -> None:
    files = [Path(name) for name in arguments if name.endswith((".json", ".stl"))]
    meshes = [
        mesh for file in files for mesh in (placed(file) if file.suffix == ".json" else [trimesh.load_mesh(file)])
    ]
    azimuth, elevation = map(float, arguments[len(files) :] or (-65, 32))
    render(meshes, azimuth, elevation).save(picture)


if __name__ == "__main__":
    main(*sys.argv[1:])
