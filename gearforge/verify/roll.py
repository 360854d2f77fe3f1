"""Proof of mesh: gives the gap engine the very triangles that are exported, and rolls them."""

import numpy as np
from trimesh import Trimesh

from gearforge.analysis.rolling import STEPS, Roll, roll, section_places
from gearforge.core.arrays import Array
from gearforge.core.poses import Pose, transformed
from gearforge.teeth.flank import Mask, PolarMap, Section
from gearforge.teeth.pair import Pair
from gearforge.teeth.path_of_contact import active
from gearforge.teeth.tooth import Tooth
from gearforge.teeth.wrap import Wrap

_ON_FLANK = 0.08  # the least share of a triangle's normal that lies along t; a land has none


class _Cutter:
    """Cuts some of a part's triangles at the places of one of its toothings."""

    def __init__(self, wrap: Wrap, triangles: Trimesh, chosen: Mask, levels: Array) -> None:
        """`chosen` tells the vertices whose triangles count, and `levels` the place of each vertex."""
        faces = np.asarray(triangles.faces)
        corners = chosen[faces]
        self._faces = faces[corners[:, 0] | corners[:, 1] | corners[:, 2]]
        self._wrap, self._levels, self.vertices = wrap, levels, np.asarray(triangles.vertices)

    def cut(self, place: float) -> tuple[Array, Array]:
        """The segments (n, 2, 3) at this place, and the vertex numbers of the triangle of each."""
        above = (self._levels > place)[self._faces]
        crossing = np.flatnonzero((above[:, 0] != above[:, 1]) | (above[:, 1] != above[:, 2]))
        corners, above = self._faces[crossing], above[crossing]
        is_cut = above != np.roll(above, -1, axis=1)
        starts, ends = self.vertices[corners[is_cut]], self.vertices[np.roll(corners, -1, axis=1)[is_cut]]
        return self._wrap.level_crossing(starts, ends, place).reshape(-1, 2, 3), corners


def _section(tooth: Tooth, cutter: _Cutter, place: float) -> tuple[tuple[Section, Section], float] | None:
    """Both sides of a tooth as the triangles have them at one place, and the height of the roots."""
    (segments, corners), wrap, pitch = cutter.cut(place), tooth.wrap, tooth.gear.pitch
    triangles, middles = cutter.vertices[corners], segments.mean(axis=1)
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    along = (normals[:, 1] * middles[:, 0] - normals[:, 0] * middles[:, 1]) / np.hypot(*middles[:, :2].T)
    t, h, _ = wrap.flat(segments)
    is_steep = np.abs(h[:, 1] - h[:, 0]) > _ON_FLANK * np.abs((t[:, 1] - t[:, 0] + pitch / 2) % pitch - pitch / 2)
    on_teeth = h.min(axis=1) > tooth.root_height(place) - 0.05 * tooth.gear.module
    on_flanks = on_teeth & is_steep & (np.abs(along) > _ON_FLANK * np.linalg.norm(normals, axis=1))
    sides, offset = [], wrap.trace_offset(0.0, wrap.along_face(0.0, place))
    for facing in (on_flanks & (along > 0), on_flanks & (along < 0)):
        if not facing.any():
            return None
        order = np.argsort(h[facing].ravel())
        sides.append((np.unwrap(t[facing].ravel()[order], period=pitch) - offset, h[facing].ravel()[order]))
    # the sections of a polar map must all be those of one tooth
    (drive, drive_heights), (coast, coast_heights) = sides
    drive = drive - pitch * np.round(drive[-1] / pitch)
    coast = coast + pitch * ((drive[-1] - coast[-1]) // pitch)
    return ((drive, drive_heights), (coast, coast_heights)), float(h[on_teeth].min())


def roll_triangles(teeth: tuple[Tooth, Tooth], first: Trimesh, second: Trimesh, relative: Pose, count: int) -> Roll:
    """The roll of two parts' triangles, in at least `count` sections. `relative` is the pose of the second's file."""
    (tooth, mate), gear = teeth, teeth[0].gear
    own_places, mate_places = section_places(tooth, mate, relative, count)
    own_t, _, own_levels = tooth.wrap.flat(np.asarray(first.vertices))
    mate_levels = mate.wrap.flat(np.asarray(second.vertices))[2]
    t, heights, _ = tooth.wrap.flat(transformed(np.asarray(second.vertices), relative))
    # the first gear's teeth about the line of centres, and all of the mate that comes near their tips
    centre, whole = t[np.abs(heights).argmin()], gear.teeth * gear.pitch
    is_facing = np.abs((own_t - centre + whole / 2) % whole - whole / 2) < 1.5 * gear.pitch
    own = _Cutter(tooth.wrap, first, is_facing, own_levels)
    other = _Cutter(mate.wrap, second, heights < gear.addendum + 1.5 * gear.pitch, mate_levels)
    found = {place: section for place in own_places if (section := _section(tooth, own, place))}
    if not found:
        return Roll(*np.full((2, STEPS), gear.pitch))
    sections, roots = zip(*found.values(), strict=True)
    polar_map = PolarMap(tooth.wrap, list(found), sections, roots, tooth.covers)
    return roll(polar_map, mate.wrap, relative, (other.cut(place)[0] for place in mate_places))


def section_count(pair: Pair) -> int:
    """The number of sections to roll: 5, or up to 25 where only the overlap keeps the teeth in contact."""
    ratio = min(active(pair, side).ratio for side in pair.first.sides)
    return 5 if ratio > 1.05 else min(5 + int(4 * pair.overlap_ratio / max(ratio, 0.3)), 25)
