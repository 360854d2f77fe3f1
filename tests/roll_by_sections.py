"""An oracle for the gap engine, with which it shares no lookup. It serves parallel and meeting axes alone.

Both gears are cut by the same planes, or by the same spheres about a bevel pair's apex, and rolled section by section.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from trimesh import Trimesh

from gearforge.analysis.rolling import Roll
from gearforge.core.arrays import Array
from gearforge.core.poses import transformed
from gearforge.gearset.gearset import Mesh
from gearforge.teeth.gear import COAST, DRIVE
from gearforge.teeth.path_of_contact import active
from gearforge.teeth.tooth import Tooth
from gearforge.teeth.wrap import Wrap

STEPS = 24
SPACING = 0.03  # modules between the mate's points; a flank falls 0.00005 modules short of its chord over that


@dataclass(frozen=True)
class Section:
    """One cut through a pair."""

    flanks: tuple[Array, Array]  # points (n, 3) on the first gear's drive and coast flanks, of any of its teeth
    segments: Array  # (m, 2, 3): the mate's outline, in its own frame
    floor: float = np.inf  # the height of the first gear's roots, if its flanks do not reach down to them


def _gap_table(wrap: Wrap, flanks: tuple[Array, Array]) -> Callable[[Array], tuple[Array, Array]]:
    """For heights h: the t of the drive flank, and the width of the gap that follows it."""
    pitch, tables = wrap.gear.pitch, []
    for points in flanks:
        t, h, _ = wrap.flat(points)
        order = np.argsort(h)
        tables.append((h[order], np.unwrap(t[order], period=pitch)))
    tip = min(h[-1] for h, _ in tables)
    gap_at_tip = np.interp(tip, *tables[COAST]) - np.interp(tip, *tables[DRIVE])
    whole_pitches = gap_at_tip - gap_at_tip % pitch

    def gap(h: Array) -> tuple[Array, Array]:
        drive = np.interp(h, *tables[DRIVE])
        return drive, np.interp(h, *tables[COAST]) - whole_pitches - drive

    return gap


def _near_points(first: Wrap, segments: Array, poses: Array, tip: float) -> Array:
    """Points along the mate's segments that come below the first gear's tips."""
    middles, lengths = segments.mean(axis=1), np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1)
    heights = np.min([first.flat(transformed(middles, pose))[1] for pose in poses[[0, STEPS // 2, -1]]], axis=0)
    near = heights < tip + 2 * lengths + 0.1 * first.gear.pitch
    segments = segments[near]
    counts = np.ceil(lengths[near] / (SPACING * first.gear.module)).astype(int).clip(1, 40) + 1
    index = np.repeat(np.arange(len(counts)), counts)
    share = (np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)) / (counts[index] - 1)
    return segments[index, 0] + share[:, None] * (segments[index, 1] - segments[index, 0])


def _roll(first: Wrap, second: Wrap, relative: Array, sections: list[Section]) -> Roll:
    """The backlash over one pitch at the exact ratio. `relative` takes the second gear's file into the first's."""
    pitch = first.gear.pitch
    steps = (np.arange(STEPS) / STEPS - 0.5) * pitch
    poses = np.array([first.motion(-step) @ relative @ second.motion(-step) for step in steps])
    forward, back = np.full(STEPS, pitch), np.full(STEPS, pitch)
    for section in sections:
        if not all(map(len, (*section.flanks, section.segments))):
            continue
        heights = first.flat(np.vstack(section.flanks))[1]
        points = _near_points(first, section.segments, poses, heights.max())
        t, h, _ = first.flat(points @ poses[:, :3, :3].transpose(0, 2, 1) + poses[:, None, :3, 3])
        step, point = np.nonzero(h < heights.max())
        t, h = t[step, point], h[step, point]
        drive, width = _gap_table(first, section.flanks)(h)
        floor = min(section.floor, heights.min())
        width = np.where(h < floor, h - floor, width)  # below the root there is no gap at all
        off_centre = (t - drive - width / 2 + pitch / 2) % pitch - pitch / 2
        np.minimum.at(forward, step, width / 2 + off_centre)
        np.minimum.at(back, step, width / 2 - off_centre)
    return Roll(forward, back)


def places(first: Tooth, second: Tooth, count: int) -> list[float]:
    """Where to cut a pair: evenly over the face that both have, and at the peak of any crowning."""
    gear, width = first.gear, min(first.gear.width, second.gear.width)
    if gear.pitch_angle:
        reach = max(np.hypot(1, abs(each.gear.addendum) / (gear.cone_distance - width)) for each in (first, second))
        low, high = (gear.cone_distance - width) * reach, gear.cone_distance
    else:
        low = max(tooth.foot - tooth.gear.width / 2 for tooth in (first, second))
        high = width / 2
    cuts = [*(low + (high - low) * np.linspace(0.02, 0.98, count))] if count > 1 else [(low + high) / 2]
    for tooth in (first, second):
        if tooth.relief.lead_crowning:
            cuts.append(np.clip(tooth.wrap.place(0.0, tooth.relief.peak * tooth.gear.width), min(cuts), max(cuts)))
    edge = first.groove / 2 + 0.01 * width if first.groove else 0.0
    return [float(np.copysign(max(abs(cut), edge), cut)) for cut in cuts]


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


def roll_by_sections(mating: Mesh, first: Trimesh, second: Trimesh, relative: Array | None = None) -> Roll:
    """The backlash of a pair's meshes through one pitch, as the plan places them or as `relative` does."""
    relative = mating.relative if relative is None else relative
    tooth, mate = mating.flanks
    gear, wrap, pair = tooth.gear, tooth.wrap, mating.pair
    own_t, _, own_levels = wrap.flat(np.asarray(first.vertices))
    mate_t, mate_heights, mate_levels = wrap.flat(transformed(np.asarray(second.vertices), relative))
    # the first gear's teeth about the line of centres, and all of the mate that comes near its tips
    centre = (
        mate_t[np.abs(mate_heights - gear.addendum / 2).argmin()] if gear.pitch_angle else mate_t[mate_heights.argmin()]
    )
    whole = gear.teeth * gear.pitch
    own_faces = _facing(first, np.abs((own_t - centre + whole / 2) % whole - whole / 2), 1.5 * gear.pitch)
    mate_faces = _facing(second, mate_heights, gear.addendum + 1.5 * gear.pitch)
    apex = np.array([*wrap.origin, 1.0]) if gear.pitch_angle else None
    about = (None, None) if apex is None else (apex[:3], (np.linalg.inv(relative) @ apex)[:3])
    # where the contact passes from tooth to tooth only thanks to the overlap, a few sections would miss it
    ratio = min(active(pair, side).ratio for side in gear.sides)
    count = 5 if ratio > 1.05 else min(5 + int(4 * pair.overlap_ratio / max(ratio, 0.3)), 25)
    sections = []
    for place in places(tooth, mate, count):
        flanks, floor = _flanks(tooth, first, *_cut(first, own_faces, own_levels, place, about[0]), place)
        sections.append(Section(flanks, _cut(second, mate_faces, mate_levels, place, about[1])[0], floor))
    return _roll(wrap, mate.wrap, relative, sections)
