"""Wraps: how the flat tooth is laid on a cylinder, a plane or a cone, in the frame of the part's file.

A wrapped point is first (radius, z, sweep). The sweep is an angle about +Z, or on a rack a distance along −X, where
the radius is Y. The flat coordinates (t, h, w) have the same handedness on every wrap.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from gearforge.core.arrays import Array, Values
from gearforge.core.poses import Pose, turn
from gearforge.teeth.gear import Gear

Origin = tuple[float, float, float]

_BEYOND_LAST_TOOTH = 0.75  # pitches from its middle, which no fillet reaches


@dataclass(frozen=True)
class Wrap(ABC):
    """`origin` is where the gear's own origin lies in the file: on the axis at mid-face, or at a cone's apex.

    The methods here are those of teeth that go round an axis, with their face along it.
    """

    gear: Gear
    origin: Origin

    is_closed: ClassVar[bool] = True
    """Whether the row of teeth comes round to its start."""

    @property
    @abstractmethod
    def rate(self) -> float:
        """The sweep for each mm of t."""

    @abstractmethod
    def meridian(self, h: Values, w: Values) -> tuple[Array, Array]:
        """(radius, z) of the flat tooth's height `h` at `w` along the face."""

    @abstractmethod
    def flat(self, points: Array) -> tuple[Array, Array, Array]:
        """(t, h, place) of points (…, 3) in the file's frame; t includes the trace."""

    def place(self, h: Values, w: Values) -> Array:
        """The coordinate along the face on which the trace depends: the height above mid-face."""
        return np.asarray(w + 0 * np.asarray(h) - self.gear.width / 2)

    def along_face(self, h: Values, place: Values) -> Array:
        """The `w` at which a point of this height has this place."""
        return np.asarray(place + self.gear.width / 2 + 0 * np.asarray(h))

    def whole_places(self, foot: float) -> tuple[float, float]:
        """The range of places at which the tooth is whole from root to tip, above a chamfer of this height."""
        return foot - self.gear.width / 2, self.gear.width / 2

    def level_crossing(self, starts: Array, ends: Array, place: float) -> Array:
        """The points (n, 3) at which straight edges, whose ends lie on both sides of it, pass this place."""
        low, high = self.flat(starts)[2], self.flat(ends)[2]
        return np.asarray(starts + ((place - low) / (high - low))[:, None] * (ends - starts))

    def trace_offset(self, h: Values, w: Values) -> Array:
        """What the trace adds to t."""
        return self.gear.hand * self.gear.trace.offset(self.place(h, w))

    @property
    def ends(self) -> tuple[float, float]:
        """The values of t at which a sector is cut off: in the gaps beyond its teeth, however they wind."""
        gear, numbers = self.gear, self.gear.tooth_numbers
        h, w = np.meshgrid([-gear.dedendum, gear.addendum], np.linspace(-gear.overrun, gear.width, 41))
        offsets, beyond = self.trace_offset(h, w), _BEYOND_LAST_TOOTH * gear.pitch
        start, end = numbers[0] * gear.pitch + offsets.min(), numbers[-1] * gear.pitch + offsets.max()
        return float(start - beyond), float(end + beyond)

    def cartesian(self, points: Array) -> Array:
        """(x, y, z) from (radius, z, sweep), both (…, 3)."""
        radius, sweep, found = points[..., 0], points[..., 2], np.empty(points.shape)
        found[..., 0], found[..., 1], found[..., 2] = radius * np.cos(sweep), radius * np.sin(sweep), points[..., 1]
        return found

    def axial(self, points: Array) -> Array:
        """(radius, z), as (…, 2), of points (…, 3) in the file's frame."""
        return np.stack([np.hypot(points[..., 0], points[..., 1]), points[..., 2]], axis=-1)

    def motion(self, t: float) -> Pose:
        """The motion that advances the gear by `t` along its pitch circle."""
        return turn(t * self.rate)

    def _height_in_file(self, h: Values, w: Values) -> Array:
        """The z of teeth whose face runs along Z."""
        return np.asarray(w + 0 * np.asarray(h) + (self.origin[2] - self.gear.width / 2))
