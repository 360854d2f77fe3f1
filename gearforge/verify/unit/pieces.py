"""A gearbox's pieces as solids in their places, and the questions that every check asks of them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from manifold3d import CrossSection, Manifold, Mesh64

from gearforge.core.arrays import Array
from gearforge.core.poses import Pose, are_parallel, move, turn
from gearforge.gearset.gearset import Gearset, Member
from gearforge.parts.part import Part
from gearforge.solid.triangles import Indices

Solid = Any  # manifold3d has no type information

_LEAST_OVERLAP = 0.025
"""Millimetres of mean thickness. Two round faces that touch overlap by less, since each is made of flat triangles."""
_SLICES = 0.5  # mm between the sections from which the room of a turning piece is found
_SIDES = 180  # of that room; its faces lie inside the circle by 0.00015 of the radius


def placed(solid: Solid, pose: Pose) -> Solid:
    return solid.transform(np.ascontiguousarray(pose[:3]))


def box_of(solid: Solid) -> Array:
    """Its least and its greatest corner."""
    return np.reshape(solid.bounding_box(), (2, 3))


def overlap(one: Solid, other: Solid) -> float:
    """The volume that two solids share in mm³, without the films where they merely touch."""
    (low, high), (other_low, other_high) = box_of(one), box_of(other)
    if (np.minimum(high, other_high) - np.maximum(low, other_low) < _LEAST_OVERLAP).any():
        return 0.0
    shared = one ^ other
    lumps = shared.decompose() if shared.volume() > 1e-4 else []
    return float(
        sum(
            lump.volume()
            for lump in lumps
            if 2 * lump.volume() > _LEAST_OVERLAP * lump.surface_area() and lump.volume() > 1e-4
        )
    )


def area_of(section: CrossSection) -> shapely.Geometry:
    """A flat section as Shapely has it. Its holes run clockwise."""
    rings = [shapely.Polygon(points) for points in section.to_polygons() if len(points) > 2]
    rings.sort(key=lambda ring: -ring.area)
    area = shapely.Polygon()
    for ring in rings:
        area = area | shapely.make_valid(ring) if ring.exterior.is_ccw else area - shapely.make_valid(ring)
    return area


def _radii(section: CrossSection) -> tuple[float, float] | None:
    """How near to the origin and how far from it a flat section reaches."""
    if not (loops := [np.asarray(points) for points in section.to_polygons()]):
        return None
    starts, sides = np.vstack(loops), np.vstack([np.roll(loop, -1, axis=0) - loop for loop in loops])
    shares = (-np.sum(starts * sides, axis=1) / np.maximum(np.sum(sides**2, axis=1), 1e-30)).clip(0, 1)
    ends = starts + sides
    turns = np.arctan2(starts[:, 0] * ends[:, 1] - starts[:, 1] * ends[:, 0], np.sum(starts * ends, axis=1)).sum()
    nearest = 0.0 if abs(turns) > np.pi else float(np.linalg.norm(starts + shares[:, None] * sides, axis=1).min())
    return nearest, float(np.linalg.norm(starts, axis=1).max())


def swept(solid: Solid) -> Solid:
    """The room that a solid takes as it turns about the Z axis, from sections at its level faces and between them."""
    mesh = solid.to_mesh64()
    heights = np.asarray(mesh.vert_properties)[:, 2].round(5)
    levels = np.unique(heights)
    if len(levels) > 40:
        corners = heights[np.asarray(mesh.tri_verts)]
        flat = corners[np.ptp(corners, axis=1) == 0, 0]
        levels = np.unique([*flat, *np.arange(levels[0], levels[-1], _SLICES).round(5), levels[-1]])
    bands = []
    for low, high in (ends for ends in pairwise(levels) if ends[1] - ends[0] > 1e-3):
        if (lower := _radii(solid.slice(low + 1e-4))) and (upper := _radii(solid.slice(high - 1e-4))):
            bands.append([(lower[0], low), (lower[1], low), (upper[1], high), (upper[0], high)])
    return CrossSection(bands).simplify(0.002).revolve(_SIDES)


def is_on_axis(member: Member, frame: Pose) -> bool:
    """Whether its own Z axis is that of the frame."""
    relative = np.linalg.inv(frame) @ member.placement
    return are_parallel(relative) and bool(np.hypot(*relative[:2, 3]) < 1e-4)


class Pieces:
    """`triangles` has the vertices and the faces of each different part."""

    def __init__(self, gearset: Gearset, triangles: Mapping[Part, tuple[Array, Indices]]) -> None:
        assert gearset.unit
        self.gearset, self.unit = gearset, gearset.unit
        self.members = {member.name: member for member in gearset.all_members}
        self.own = {
            part: Manifold(Mesh64(np.array(vertices, np.float64), np.array(faces, np.uint64)))
            for part, (vertices, faces) in triangles.items()
        }
        self.solids = {name: placed(self.own[member.part], member.placement) for name, member in self.members.items()}
        self.boxes = {name: box_of(solid) for name, solid in self.solids.items()}
        self.meshes = {frozenset(gear.member.name for gear in mesh.gears): mesh for mesh in gearset.meshes}
        self._rooms: dict[object, Solid] = {}
        self._sections: dict[object, shapely.Geometry] = {}

    def turned(self, name: str, axis_of: str | None = None) -> Solid:
        """The room of a piece as it turns about its own axis, or about that of another piece."""
        member, frame = self.members[name], self.members[axis_of or name].placement
        if is_on_axis(member, frame):
            if member.part not in self._rooms:
                self._rooms[member.part] = swept(self.own[member.part])
            return placed(self._rooms[member.part], member.placement)
        if (name, axis_of) not in self._rooms:
            solid = self.turned(name) if member.shaft.carrier else self.solids[name]
            self._rooms[name, axis_of] = placed(swept(placed(solid, np.linalg.inv(frame))), frame)
        return self._rooms[name, axis_of]

    def section(self, name: str, axis_of: str, angle: float) -> shapely.Geometry:
        """Of a piece, in a plane through another's axis, as (across, along)."""
        if (key := (name, axis_of, angle)) not in self._sections:
            plane = self.members[axis_of].placement @ turn(angle) @ turn(np.pi / 2, 0) @ move(z=1e-4)
            self._sections[key] = area_of(placed(self.solids[name], np.linalg.inv(plane)).slice(0.0))
        return self._sections[key]

    def near(self, box: Array, among: Sequence[str]) -> Iterator[str]:
        """Those pieces whose boxes meet this one."""
        return (
            name
            for name in among
            if (np.minimum(box[1], self.boxes[name][1]) > np.maximum(box[0], self.boxes[name][0])).all()
        )

    def hits(self, solid: Solid, among: Sequence[str]) -> list[str]:
        """Those pieces that overlap a solid."""
        return [name for name in self.near(box_of(solid), among) if overlap(solid, self.solids[name])]
