"""One gear's nominal teeth, whatever its kind."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import atan, cos, pi, sin, tan
from typing import Self

import numpy as np

from gearforge.geometry.path import Involute, Path
from gearforge.geometry.solve import Array, Values
from gearforge.geometry.trace import Trace

DRIVE, COAST = SIDES = (0, 1)
"""The two flanks. The drive flank faces +t: it leads when an external gear turns anticlockwise, seen from +Z."""


def printable_lean(pitch_angle: float) -> float:
    """tan of the angle from a back cone to the 45° cone that prints without support; 0 if it is steep enough."""
    return tan(max(pi / 4 - pitch_angle, 0.0))


@dataclass(frozen=True)
class Cone:
    """What a bevel gear has besides its virtual spur gear."""

    pitch_angle: float
    distance: float  # from the apex to the heel
    tip_slope: float  # tan of the addendum angle
    root_slope: float  # tan of the dedendum angle
    spherical: bool = False  # the flank is the spherical involute

    @property
    def tip_angle(self) -> float:
        return self.pitch_angle + atan(self.tip_slope)

    @property
    def root_angle(self) -> float:
        return self.pitch_angle - atan(self.root_slope)

    def meridian(self, distance: Values, height: Values) -> tuple[Array, Array]:
        """(radius, z), apex at the origin, of the point `height` above the pitch cone at this cone distance."""
        sine, cosine = sin(self.pitch_angle), cos(self.pitch_angle)
        return np.asarray(distance * sine + height * cosine), np.asarray(height * sine - distance * cosine)


@dataclass(frozen=True)
class Gear:
    """Teeth as seen in the transverse section; a bevel gear's are those of its virtual spur gear at the heel.

    Heights are in mm from the pitch circle toward the tip, so an internal gear's point inward. `w` runs along the
    face, from 0 at the bed or the heel to `width`.
    """

    role: str  # gear, pinion, wheel, ring, rack, sun or planet
    teeth: int
    module: float  # as in the design: normal, or a bevel's outer transverse one
    pitch: float  # transverse
    curvature: float  # of the (virtual) pitch circle: 0 for a rack or a crown gear, negative for internal teeth
    pressure_angles: tuple[float, float]  # normal, of each flank
    paths: tuple[Path, Path]  # transverse, of each flank
    addendum: float
    dedendum: float
    offset: float  # the profile shift in mm, toward the tip
    unit: float  # the length of which shift and root radius are multiples
    rounding: float  # radius of the rack's tip
    width: float
    trace: Trace
    helix_angle: float = 0.0  # or the spiral angle at mid-face
    hand: int = 1  # the sign of the trace along t; mates have opposite signs
    thickening: float = 0.0  # the thickness shift in mm
    cone: Cone | None = None
    formed_root: bool = False  # deeper than a rack can generate, and so made as a form cutter makes it

    @property
    def is_rack(self) -> bool:
        return not self.curvature and not self.cone

    @property
    def is_ring(self) -> bool:
        return self.curvature < 0 and not self.cone

    @property
    def is_involute(self) -> bool:
        return isinstance(self.paths[DRIVE], Involute)

    @property
    def sides(self) -> tuple[int, ...]:
        """The flanks that differ."""
        return (DRIVE,) if self.paths[DRIVE] == self.paths[COAST] else SIDES

    @property
    def pitch_radius(self) -> float:
        """Of the real gear. It has no meaning for a rack."""
        return self.teeth * self.pitch / (2 * pi)

    @property
    def shift(self) -> float:
        """As users give it: in modules, and outward on a ring."""
        return (-self.offset if self.is_ring else self.offset) / self.unit + 0.0

    @property
    def stretch(self) -> float:
        """How much longer the rack's tip rounding is in the transverse section than in the normal one."""
        return 1.0 if self.cone else 1 / cos(self.helix_angle)

    @property
    def tool_curvature(self) -> float:
        """Of the tool that makes the root: 0 for a rack, or the gear's own for a tool that has the shape of the gap."""
        return self.curvature if self.curvature < 0 or self.formed_root else 0.0

    def transverse_angle(self, side: int = DRIVE) -> float:
        """The pressure angle at the pitch point."""
        return float(self.paths[side].angle(0.0))

    def half_thickness(self, side: int) -> float:
        """From the tooth's middle to one flank along the pitch circle, without backlash."""
        return self.pitch / 4 + self.offset * tan(self.transverse_angle(side)) + self.thickening / 2

    def radius(self, height: float) -> float:
        """Distance from the axis of a point at this height; on a bevel gear, at the heel."""
        return self.pitch_radius * (1 + self.curvature * height)

    def scale(self, w: Values) -> Array:
        """Size of the teeth at `w` over their size at the heel."""
        return 1 - np.asarray(w) / self.cone.distance if self.cone else np.asarray(w) * 0.0 + 1

    def heights(self, w: Values) -> tuple[Array, Array]:
        """Addendum and dedendum at `w`, scaled up to the heel's module."""
        tip_slope, root_slope = (self.cone.tip_slope, self.cone.root_slope) if self.cone else (0.0, 0.0)
        return (self.addendum - w * tip_slope) / self.scale(w), (self.dedendum - w * root_slope) / self.scale(w)

    @property
    def printable_lean(self) -> float:
        return printable_lean(self.cone.pitch_angle) if self.cone else 0.0

    def beyond_heel(self, lean: float) -> float:
        """How far past the back cone the roots run, if the teeth end on a cone that leans so far from it."""
        return lean * (self.addendum + self.dedendum) / (1 - lean * self.cone.root_slope) if self.cone else 0.0

    @property
    def overrun(self) -> float:
        """The same for a printable heel, whether the gear gets one or not."""
        return self.beyond_heel(self.printable_lean)

    @cached_property
    def is_tapered(self) -> bool:
        """Whether the proportions of the tooth change along the face."""
        return not np.allclose(self.heights(self.width), (self.addendum, self.dedendum), rtol=0, atol=1e-10)

    @property
    def places(self) -> tuple[float, ...]:
        """The values of `w` at which the proportions need checking."""
        return (0.0, self.width / 2, self.width) if self.is_tapered else (0.0,)

    def at(self, w: float) -> Self:
        """The flat gear that has the proportions found at `w`, at the heel's module."""
        addendum, dedendum = self.heights(w)
        return replace(self, addendum=float(addendum), dedendum=float(dedendum)) if w and self.cone else self

    def shallower(self, amount: float) -> Self:
        """With roots higher by `amount` at the heel, and in proportion elsewhere."""
        cone = self.cone and replace(self.cone, root_slope=self.cone.root_slope - amount / self.cone.distance)
        return replace(self, dedendum=self.dedendum - amount, cone=cone)

    def shortened(self, amount: float) -> Self:
        """With tips lower by `amount` at the heel, and in proportion elsewhere."""
        cone = self.cone and replace(self.cone, tip_slope=self.cone.tip_slope - amount / self.cone.distance)
        return replace(self, addendum=self.addendum - amount, cone=cone)
