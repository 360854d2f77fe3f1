"""Proof of mesh: rolls the very triangles that are exported."""

import numpy as np
from trimesh import Trimesh

from gearforge.geometry.assembly import transformed
from gearforge.geometry.contact import active
from gearforge.geometry.solve import Array
from gearforge.plan.plan import Mating
from gearforge.tooth.rolling import Play, Section, places, roll
from gearforge.tooth.tooth import Tooth

_ON_FLANK = 0.08  # the least share of a triangle's normal that lies along t; a land has none


def _cut(
    mesh: Trimesh, faces: np.ndarray, levels: Array, level: float, about: Array | None
) -> tuple[Array, np.ndarray]:
    """Segments (n, 2, 3) in which these faces cross a level, and the face of each.

    The level is a plane, or a sphere `about` a point.
    """
    above = (levels > level)[faces]
    crossing = np.flatnonzero((above[:, 0] != above[:, 1]) | (above[:, 1] != above[:, 2]))
    corners, above = faces[crossing], above[crossing]
    cut = above != np.roll(above, -1, axis=1)
    starts, ends = corners[cut], np.roll(corners, -1, axis=1)[cut]
    vertices = np.asarray(mesh.vertices)
    start, edge = vertices[starts], vertices[ends] - vertices[starts]
    share = (level - levels[starts]) / (levels[ends] - levels[starts])
    if about is not None:  # one step of Newton's method brings the point from the chord onto the sphere
        point = start + share[:, None] * edge - about
        slope = np.einsum("ij,ij->i", point, edge)
        miss = (np.einsum("ij,ij->i", point, point) - level**2) / 2
        share = np.clip(share - np.divide(miss, slope, out=np.zeros_like(miss), where=slope != 0), 0, 1)
    return (start + share[:, None] * edge).reshape(-1, 2, 3), corners


def _flanks(
    tooth: Tooth, mesh: Trimesh, segments: Array, corners: np.ndarray, place: float
) -> tuple[tuple[Array, Array], float]:
    """The ends of the segments that lie on drive flanks and on coast flanks, and the height of the roots."""
    gear, wrap = tooth.gear, tooth.wrap
    triangles, middles = np.asarray(mesh.vertices)[corners], segments.mean(axis=1)
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    along = (normals[:, 1] * middles[:, 0] - normals[:, 0] * middles[:, 1]) / np.hypot(*middles[:, :2].T)
    (t, h, _), root = wrap.flat(segments), tooth.root_height(place)
    steep = np.abs(h[:, 1] - h[:, 0]) > _ON_FLANK * np.abs(
        (t[:, 1] - t[:, 0] + gear.pitch / 2) % gear.pitch - gear.pitch / 2
    )
    on_teeth = h.min(axis=1) > root - 0.05 * gear.module
    on_flanks = on_teeth & steep & (np.abs(along) > _ON_FLANK * np.linalg.norm(normals, axis=1))
    drive, coast = (segments[on_flanks & facing].reshape(-1, 3) for facing in (along > 0, along < 0))
    return (drive, coast), float(h[on_teeth].min(initial=np.inf))


def _facing(mesh: Trimesh, heights: Array, below: float) -> np.ndarray:
    faces = np.asarray(mesh.faces)
    near = (heights < below)[faces]
    return faces[near[:, 0] | near[:, 1] | near[:, 2]]


def roll_meshes(mating: Mating, first: Trimesh, second: Trimesh, relative: Array | None = None) -> Play:
    """The play of a pair's meshes through one pitch, as the plan places them or as `relative` does."""
    relative = mating.relative if relative is None else relative
    tooth, mate = mating.teeth
    gear, wrap, pair = tooth.gear, tooth.wrap, mating.pair
    own_t, _, own_levels = wrap.flat(np.asarray(first.vertices))
    mate_t, mate_heights, mate_levels = wrap.flat(transformed(np.asarray(second.vertices), relative))
    # the first gear's teeth about the line of centres, and all of the mate that comes near its tips
    centre = mate_t[np.abs(mate_heights - gear.addendum / 2).argmin()] if gear.cone else mate_t[mate_heights.argmin()]
    whole = gear.teeth * gear.pitch
    own_faces = _facing(first, np.abs((own_t - centre + whole / 2) % whole - whole / 2), 1.5 * gear.pitch)
    mate_faces = _facing(second, mate_heights, gear.addendum + 1.5 * gear.pitch)
    apex = np.array([*wrap.origin, 1.0]) if gear.cone else None
    about = (None, None) if apex is None else (apex[:3], (np.linalg.inv(relative) @ apex)[:3])
    # where the contact passes from tooth to tooth only thanks to the overlap, a few sections would miss it
    ratio = min(active(pair, side).ratio for side in gear.sides)
    count = 5 if ratio > 1.05 else min(5 + int(4 * pair.overlap_ratio / max(ratio, 0.3)), 25)
    sections = []
    for place in places(tooth, mate, count):
        flanks, floor = _flanks(tooth, first, *_cut(first, own_faces, own_levels, place, about[0]), place)
        sections.append(Section(flanks, _cut(second, mate_faces, mate_levels, place, about[1])[0], floor))
    return roll(wrap, mate.wrap, relative, sections)
