"""Teeth on a plane, and the pair of a pinion and such a rack."""

from dataclasses import dataclass
from math import degrees, pi

import numpy as np

from gearforge.core.arrays import Array, Values
from gearforge.core.poses import Pose, move, turn
from gearforge.teeth.gear import Dimensions, Gear
from gearforge.teeth.pair import Pair
from gearforge.teeth.wrap import Origin, Wrap


class PlaneWrap(Wrap):
    """Teeth that point along +Y, and follow each other along −X."""

    is_closed = False

    @property
    def rate(self) -> float:
        return 1.0

    def meridian(self, h: Values, w: Values) -> tuple[Array, Array]:
        return self.origin[1] + np.asarray(h), self._height_in_file(h, w)

    def cartesian(self, points: Array) -> Array:
        y, z, sweep = np.moveaxis(points, -1, 0)
        return np.stack([self.origin[0] - sweep, y, z], axis=-1)

    def axial(self, points: Array) -> Array:
        return points[..., 1:]

    def flat(self, points: Array) -> tuple[Array, Array, Array]:
        x, y, z = np.moveaxis(points - self.origin, -1, 0)
        return -x, y, z

    def motion(self, t: float) -> Pose:
        return move(-t)


@dataclass(frozen=True)
class RackPair(Pair):
    """A pinion, which stands at the middle of its rack."""

    usual_direction = -pi / 2

    @property
    def ratio(self) -> None:
        return None

    @property
    def centre_distance(self) -> float:
        """From the pinion's axis to the rack's reference line."""
        return self.first.pitch_radius + self.first.profile_shift_mm

    @property
    def working_heights(self) -> tuple[float, float]:
        return 0.0, self.first.profile_shift_mm

    def mounting(self) -> dict[str, float]:
        return {"centre_distance": self.centre_distance}

    def _pose(self, direction: float, t: float) -> Pose:
        pitch = self.second.pitch
        middle = (self.second.teeth - 1) / 2 * pitch
        along = middle + (t - middle + pitch / 2) % pitch - pitch / 2
        return turn(direction + pi / 2) @ move(along, -self.centre_distance)

    def toward_mesh(self, relative: Pose) -> float:
        x, y = -relative[:2, 1]
        return float(np.arctan2(y, x))


@dataclass(frozen=True, kw_only=True)
class RackGear(Gear):
    """A rack, whose curvature is 0."""

    def wrap(self, origin: Origin) -> Wrap:
        return PlaneWrap(self, origin)

    def driven_by(self, first: Gear) -> Pair:
        return RackPair(first, self)

    def own_dimensions(self) -> Dimensions:
        helix = {"helix_angle": degrees(self.helix_angle)} if self.helix_angle else {}
        return {"length": self.teeth * self.pitch, **helix}
