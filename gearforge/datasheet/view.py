"""The gears in 3D, from meshes that are light enough for a browser."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gearforge.building import CheckedPart
from gearforge.core.arrays import Array
from gearforge.core.poses import Pose, transformed, turn
from gearforge.datasheet import chart
from gearforge.datasheet.page import Figure
from gearforge.gearset.gearset import Gearset, Member
from gearforge.io.colours import hex_colour
from gearforge.io.job import Job
from gearforge.solid.builder import build_solid
from gearforge.solid.triangles import Indices

_FINE = 30_000  # triangles of a part up to which its own mesh is shown
_MOST = 120_000
_COARSE = 0.01  # modules of chord error, which no screen shows


def clustered(vertices: Array, faces: Indices, most: int) -> tuple[Array, Indices]:
    """At most so many triangles, by merging the vertices in each cell of an ever coarser grid."""
    cell, points, kept = float(np.ptp(vertices, axis=0).max()) / 4000, vertices, faces
    while len(kept) > most:
        places = ((vertices - vertices.min(axis=0)) / cell).astype(np.int64) @ np.array([1, 1 << 20, 1 << 40])
        _, first, merged = np.unique(places, return_index=True, return_inverse=True)
        points, kept, cell = vertices[first], merged[faces], 1.4 * cell
        kept = kept[(kept != np.roll(kept, 1, axis=1)).all(axis=1)]
    return points, kept


def _light(part: CheckedPart) -> tuple[Array, Indices]:
    """Its vertices and its faces."""
    built, coarse = part.built, _COARSE * min((toothing.gear.module for toothing in part.part.toothings), default=0.0)
    if len(built.faces) > _FINE and built.chord_error < coarse / 2:
        built = build_solid(part.part, coarse)
    return clustered(built.vertices, built.faces, _MOST)


def _packed(vertices: Array, faces: Indices) -> dict[str, Any]:
    """As page.js reads it."""
    small = len(vertices) <= 1 << 16
    points, corners = (
        [b64encode(column.astype(kind).tobytes()).decode() for column in array.T]
        for array, kind in ((vertices, "<f4"), (faces, "<u2" if small else "<u4"))
    )
    return {"points": points, "corners": corners, "small": small}


def _ground(gearset: Gearset) -> Array:
    """Turns the teeth toward the eye: a bevel pair's larger gear lies flat, with its mate behind it on the right."""
    if not gearset.parts[-1].is_round:
        return turn(np.pi)
    if not (angled := [mesh for mesh in gearset.meshes if mesh.pair.shaft_angle]):
        return np.eye(4)
    pinion, wheel = (gear.member for gear in sorted(angled[0].gears, key=lambda gear: gear.toothing.gear.teeth))
    flat = np.linalg.inv(wheel.placement)
    x, y = -(flat @ pinion.placement)[:2, 2]
    return turn(np.pi / 4 - np.arctan2(y, x)) @ flat


def in_space(job: Job, poses: Mapping[Member, Pose], eye: Sequence[float], with_legend: bool) -> chart.Plot:
    """Each part is stored once, and placed by the page for every copy. Without a legend, the pointer names them."""
    parts = list(dict.fromkeys(map(job.index, poses)))
    meshes = [_light(job.parts[index]) for index in parts]
    traces = [
        {
            "type": "mesh3d",
            "name": member.name,
            "color": hex_colour(job.index(member), member.part),
            "flatshading": True,
            "hoverinfo": "skip" if with_legend else "name",
            "showlegend": with_legend and len(poses) > 1,
            "lighting": {"ambient": 0.5, "diffuse": 0.6, "specular": 0.1, "facenormalsepsilon": 0},
            "lightposition": {"x": -2000, "y": 4000, "z": 100_000},
        }
        for member in poses
    ]
    placements = [(parts.index(job.index(member)), pose) for member, pose in poses.items()]
    points = np.vstack([transformed(meshes[index][0], placement) for index, placement in placements])
    margin = 0.01 * np.ptp(points, axis=0).max()  # Plotly cuts off a face that lies on the end of an axis
    low, size = points.min(axis=0) - margin, np.ptp(points, axis=0) + 2 * margin
    reach = np.linalg.norm(points - low - size / 2, axis=1).max()
    hidden = {"visible": False, "showspikes": False}
    scene = {
        **{f"{name}axis": {**hidden, "range": [low[n], low[n] + size[n]]} for n, name in enumerate("xyz")},
        "aspectmode": "manual",
        "aspectratio": dict(zip("xyz", (0.8 * size / reach).tolist(), strict=True)),
        "camera": {"eye": dict(zip("xyz", eye, strict=True))},
        "dragmode": "orbit",
    }
    plot = chart.plot(traces, {}, {}, scene=scene, margin={"l": 0, "r": 0, "t": 28, "b": 0})
    plot["parts"] = [_packed(*mesh) for mesh in meshes]
    plot["members"] = [{"part": index, "placement": placement.tolist()} for index, placement in placements]
    return plot


def view(job: Job, wide: bool) -> Figure:
    """The gears alone."""
    gearset = job.plan.gearset
    eye = (0.0, -1.7, 1.2) if any(mesh.pair.shaft_angle for mesh in gearset.meshes) else (0.3, -1.4, 1.5)
    plot = in_space(job, {member: _ground(gearset) @ member.placement for member in gearset.members}, eye, True)
    return Figure("In mesh" if gearset.meshes else "As it prints", plot, "Drag to turn, scroll to zoom.", wide, 440)
