"""Wraps: how the flat tooth is laid on a cylinder, a back cone or a rack's plane, in the frame of the part's file.

A wrapped point is first (radius, z, sweep). The sweep is an angle about +Z, or on a rack a distance along −X, where
the radius is Y. The flat coordinates (t, h, w) have the same handedness on every wrap.
"""

from dataclasses import dataclass
from math import cos, sin

import numpy as np

from gearforge.geometry.assembly import move, turn
from gearforge.geometry.gear import Gear
from gearforge.geometry.solve import Array, Values


@dataclass(frozen=True)
class Wrap:
    """A gear's teeth on a cylinder. `origin` is where the gear's own origin lies in the file."""

    gear: Gear
    origin: tuple[float, float, float]

    @property
    def rate(self) -> float:
        """Sweep for each mm of t."""
        return self.gear.curvature

    def meridian(self, h: Values, w: Values) -> tuple[Array, Array]:
        """(radius, z) of the flat tooth's height `h` at `w` along the face."""
        return self.gear.pitch_radius * (1 + self.gear.curvature * np.asarray(h)), w + 0 * np.asarray(h)

    def place(self, h: Values, w: Values) -> Array:
        """What the trace depends on; it is the same for two points of mating gears that touch."""
        return w + 0 * np.asarray(h) - self.gear.width / 2

    def along_face(self, h: Values, place: float) -> Array:
        """The `w` at which a point of this height has this place."""
        return place + self.gear.width / 2 + 0 * np.asarray(h)

    def lead(self, h: Values, w: Values) -> Array:
        """What the trace adds to t."""
        return self.gear.hand * self.gear.trace.lead(self.place(h, w))

    def cartesian(self, points: Array) -> Array:
        """(x, y, z) from (radius, z, sweep), both (…, 3)."""
        radius, z, sweep = np.moveaxis(points, -1, 0)
        return np.stack([radius * np.cos(sweep), radius * np.sin(sweep), z], axis=-1)

    def flat(self, points: Array) -> tuple[Array, Array, Array]:
        """(t, h, place) of points (…, 3) in the file's frame; t includes the trace."""
        x, y, z = np.moveaxis(points, -1, 0)
        height = (np.hypot(x, y) / self.gear.pitch_radius - 1) / self.gear.curvature
        return np.arctan2(y, x) / self.rate, height, z - self.origin[2]

    def motion(self, t: float) -> Array:
        """The 4×4 matrix that advances the gear by `t` along its pitch circle."""
        return turn(t * self.rate)


class RackWrap(Wrap):
    """Teeth on a plane."""

    @property
    def rate(self) -> float:
        return 1.0

    def meridian(self, h: Values, w: Values) -> tuple[Array, Array]:
        return self.origin[1] + np.asarray(h), w + 0 * np.asarray(h)

    def cartesian(self, points: Array) -> Array:
        y, z, sweep = np.moveaxis(points, -1, 0)
        return np.stack([self.origin[0] - sweep, y, z], axis=-1)

    def flat(self, points: Array) -> tuple[Array, Array, Array]:
        x, y, z = np.moveaxis(points - self.origin, -1, 0)
        return -x, y, z

    def motion(self, t: float) -> Array:
        return move(-t)


class ConeWrap(Wrap):
    """Teeth on the back cone, carried toward the apex, which is on top."""

    @property
    def rate(self) -> float:
        return 1 / self.gear.pitch_radius

    @property
    def _distance(self) -> float:
        assert self.gear.cone
        return self.gear.cone.distance

    def meridian(self, h: Values, w: Values) -> tuple[Array, Array]:
        assert self.gear.cone
        radius, z = self.gear.cone.meridian(self._distance - w, h * self.gear.scale(w))
        return radius, z + self.origin[2]

    def place(self, h: Values, w: Values) -> Array:
        return self.gear.scale(w) * np.hypot(self._distance, h)  # each point's own distance keeps a curve conjugate

    def along_face(self, h: Values, place: float) -> Array:
        return self._distance * (1 - place / np.hypot(self._distance, h))

    def lead(self, h: Values, w: Values) -> Array:
        return self._distance * super().lead(h, w)

    def flat(self, points: Array) -> tuple[Array, Array, Array]:
        assert self.gear.cone
        x, y, z = np.moveaxis(points - self.origin, -1, 0)
        radius, angle = np.hypot(x, y), self.gear.cone.pitch_angle
        along, above = radius * sin(angle) - z * cos(angle), radius * cos(angle) + z * sin(angle)
        height = self._distance * above / np.maximum(along, 1e-9 * self._distance)
        return np.arctan2(y, x) / self.rate, height, np.hypot(radius, z)


def wrap_for(gear: Gear, origin: tuple[float, float, float]) -> Wrap:
    """The wrap that this kind of gear needs."""
    return (ConeWrap if gear.cone else RackWrap if gear.is_rack else Wrap)(gear, origin)
