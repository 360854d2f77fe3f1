"""The room that parts and shafts take in a whole turn, and whether two of them come too near each other."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from gearforge.core.arrays import Array
from gearforge.core.poses import Pose, are_parallel, transformed
from gearforge.gearset.gearset import Member
from gearforge.parts.part import Toothing

_SPACING, _MOST_POINTS = 0.25, 400  # mm between the points that are tried along one side of a polygon, and their number
_ANGLES = 180  # tried round an axis; the circle leaves the polygon through them by 0.00015 of its radius


@lru_cache(maxsize=256)
def _along(corners: tuple[tuple[float, float], ...]) -> Array:
    """Points (n, 2) all round a polygon."""
    starts = np.array(corners)
    sides = np.roll(starts, -1, axis=0) - starts
    counts = np.ceil(np.linalg.norm(sides, axis=1) / _SPACING).clip(1, _MOST_POINTS).astype(int)
    steps = zip(starts, sides, counts, strict=True)
    return np.vstack([start + side * np.arange(count)[:, None] / count for start, side, count in steps])


def _touches(polygon: Array, points: Array, gap: float) -> bool:
    """Whether any of the points (n, 2) lies inside a polygon, or within `gap` of it."""
    points = points[((points > polygon.min(axis=0) - gap) & (points < polygon.max(axis=0) + gap)).all(axis=1)]
    if not len(points):
        return False
    if len(points) > 500 and _touches(polygon, points[::23], gap):  # most contacts show in a few of the points
        return True
    sides, offsets = np.roll(polygon, -1, axis=0) - polygon, points[:, None] - polygon
    shares = (np.sum(offsets * sides, axis=-1) / np.maximum(np.sum(sides**2, axis=-1), 1e-30)).clip(0, 1)
    is_near = np.linalg.norm(offsets - shares[..., None] * sides, axis=-1) < gap
    is_level = (offsets[..., 1] < 0) != (offsets[..., 1] < sides[:, 1])
    is_left = (offsets[..., 0] * sides[:, 1] < offsets[..., 1] * sides[:, 0]) == (sides[:, 1] > 0)
    return bool(is_near.any() or ((is_level & is_left).sum(axis=1) % 2).any())


@dataclass(frozen=True, eq=False)
class Envelope:
    """Polygons (radius, z) that are swept about the Z axis of `frame`, each with the toothing that it belongs to.

    If it is not round they are (y, z), and are swept along X without end.
    """

    frame: Pose
    polygons: Sequence[tuple[Toothing | None, Array]]
    is_round: bool = True

    @classmethod
    def of(cls, member: Member) -> "Envelope":
        """The envelope of a member that turns about its own axis."""
        return cls(member.placement, member.part.envelope, member.part.is_round)

    @classmethod
    def in_orbit(cls, member: Member) -> "Envelope":
        """The envelope of a member, including a planet's orbit."""
        if not (carrier := member.shaft.carrier):
            return cls.of(member)
        radius, height = member.part.reach
        (x, y, low), (_, _, high) = transformed(
            np.array([[0, 0, 0], [0, 0, height]]), np.linalg.inv(carrier.frame) @ member.placement
        )
        return cls.tube(carrier.frame, max(np.hypot(x, y) - radius, 0.0), np.hypot(x, y) + radius, low, high)

    @classmethod
    def of_hub(cls, member: Member) -> "Envelope":
        """The envelope of a member's hub alone, with the cone that carries it."""
        blank = member.part.blank
        assert blank.hub
        low, high = (0.0, blank.hub.high) if blank.hub.is_on_bed else (blank.rows[-1].seats[-1][1][1], blank.height)
        side = [(min(radius, blank.hub.radius), z) for radius, z in blank.section if radius and low <= z <= high]
        return cls(member.placement, [(None, np.array([(0.0, low), *side, (0.0, high)]))])

    @classmethod
    def tube(cls, frame: Pose, inner: float, outer: float, low: float, high: float) -> "Envelope":
        """The envelope of a tube; an `inner` radius of 0 gives a rod."""
        return cls(frame, [(None, np.array([(inner, low), (outer, low), (outer, high), (inner, high)]))])

    @cached_property
    def bounds(self) -> tuple[Array, Array]:
        """The least and the greatest (radius, z)."""
        corners = np.vstack([polygon for _, polygon in self.polygons])
        return corners.min(axis=0), corners.max(axis=0)

    def _angles(self, other: "Envelope") -> Array:
        """The polar angles at which to sample this envelope. Two suffice if the axes are parallel and one is a disc."""
        relative = np.linalg.inv(self.frame) @ other.frame
        has_disc = min(self.bounds[0][0], other.bounds[0][0]) == 0
        if other.is_round and are_parallel(relative) and has_disc:
            return np.asarray(np.arctan2(relative[1, 3], relative[0, 3]) + np.array([0, np.pi]))
        return np.linspace(0, 2 * np.pi, _ANGLES, endpoint=False)

    def _within_reach(self, points: Array, relative: Pose, gap: float) -> Array:
        """Those points (radius, z) of another envelope, at the pose `relative`, whose circles come near its bounds."""
        (_, low), (widest, high) = self.bounds
        x, y, z = (relative[:3, 3] + points[:, 1:] * relative[:3, 2]).T  # the centres of the circles
        rise = points[:, 0] * np.hypot(*relative[2, :2])
        is_level = (z + rise > low - gap) & (z - rise < high + gap)
        return np.asarray(
            points[is_level & (np.hypot(x, y) - points[:, 0] < widest + gap) if self.is_round else is_level]
        )

    def _enters(self, other: "Envelope", gap: float, meshing: Collection[tuple[Toothing, Toothing]]) -> bool:
        """Whether a point of its surface comes within `gap` of the other."""
        if not self.is_round:
            return False
        relative, angles = np.linalg.inv(other.frame) @ self.frame, self._angles(other)[:, None]
        for toothing, polygon in self.polygons:
            radius, z = other._within_reach(_along(tuple(map(tuple, polygon.tolist()))), relative, gap).T
            if not len(radius):
                continue
            turned = np.stack(np.broadcast_arrays(radius * np.cos(angles), radius * np.sin(angles), z), axis=-1)
            x, y, z = transformed(turned.reshape(-1, 3), relative).T
            points = np.column_stack([np.hypot(x, y) if other.is_round else y, z])
            for mate, shape in other.polygons:
                if not ((toothing, mate) in meshing or (mate, toothing) in meshing) and _touches(shape, points, gap):
                    return True
        return False

    def _is_far_from(self, other: "Envelope", gap: float) -> bool:
        """Whether its bounding cylinder lies wholly above or below the other's."""
        relative, ((_, low), (radius, high)) = np.linalg.inv(other.frame) @ self.frame, self.bounds
        heights, tilt = relative[2, 3] + relative[2, 2] * np.array([low, high]), radius * np.hypot(*relative[2, :2])
        return bool(heights.min() - tilt > other.bounds[1][1] + gap or heights.max() + tilt < other.bounds[0][1] - gap)

    def meets(self, other: "Envelope", gap: float, meshing: Collection[tuple[Toothing, Toothing]] = ()) -> bool:
        """Whether the two come within `gap` of each other anywhere, the teeth of `meshing` toothings apart."""
        if (self.is_round and self._is_far_from(other, gap)) or (other.is_round and other._is_far_from(self, gap)):
            return False
        return self._enters(other, gap, meshing) or other._enters(self, gap, meshing)
