"""One gear's nominal teeth. A subclass says what they stand on: a cylinder, a plane or a cone."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from math import cos, degrees, inf, pi, tan
from typing import TYPE_CHECKING, ClassVar, Literal, Protocol, Self

import numpy as np

from gearforge.core.arrays import Array, Values
from gearforge.teeth.path import Involute, Path
from gearforge.teeth.trace import Trace

if TYPE_CHECKING:
    from gearforge.teeth.crossed import Crossing
    from gearforge.teeth.pair import Pair
    from gearforge.teeth.wrap import Origin, Wrap

DRIVE, COAST = SIDES = (0, 1)
"""The two flanks. The drive flank faces +t: it leads when an external gear turns anticlockwise, seen from +Z."""

Dimensions = dict[str, float | dict[str, float]]
"""Sizes in mm and angles in degrees, by their names in the report."""


class Side(Protocol):
    """One side of the flat tooth. Results are (t, h), with t from the tooth's middle toward that side."""

    def root(self, share: Values, w: Values) -> tuple[Array, Array]:
        """The fillet, from 0 on the root to 1 at the start of the flank."""

    def flank(self, share: Values, w: Values) -> tuple[Array, Array]:
        """The flank, from 0 at its start to 1 at the tip."""

    def roll_range(self, w: Values) -> tuple[Array, Array]:
        """The places along the path of contact at which the flank starts and ends."""


@dataclass(frozen=True, kw_only=True)
class Gear(ABC):
    """Teeth as seen in the transverse section; a bevel gear's are those of its virtual spur gear at the heel.

    Heights are in mm from the pitch circle toward the tip, so an internal gear's point inward. `w` runs along the
    face, from 0 at the bed or the heel to `width`. The methods here are those of teeth that do not taper.
    """

    role: str  # what messages call it, such as pinion or planet
    teeth: int
    module: float  # as in the design: normal, or a bevel's outer transverse one
    pitch: float  # transverse
    curvature: float  # of the (virtual) pitch circle: 0 for a rack or a crown gear, negative for internal teeth
    pressure_angles: tuple[float, float]  # normal, of each flank
    paths: tuple[Path, Path]  # transverse, of each flank
    addendum: float
    dedendum: float
    profile_shift_mm: float  # toward the tip
    unit: float  # the length of which the profile shift and the root radius are multiples
    tool_tip_radius: float
    width: float
    trace: Trace
    helix_angle: float = 0.0  # or the spiral angle at mid-face
    hand: int = 1  # the sign of the trace along t; mates have opposite signs
    thickening: float = 0.0  # the thickness shift in mm
    formed_root: bool = False  # deeper than a rack can generate, and so made as a form cutter makes it
    sector_teeth: int = 0  # how many of its teeth a sector gear has
    whole_teeth: int = 0  # of the rack of which this is a piece
    crossing: "Crossing | None" = None  # how it lies to the gear that drives it, if their axes cross
    envelope: tuple[Side, Side] | None = None  # the sides that its mate has cut

    end_names: ClassVar[tuple[str, str]] = ("bottom", "top")
    """What the ends of the teeth are called, at w = 0 and at the other end."""
    gauged_at: ClassVar[float] = 0.5
    """The share of the face at which the tooth's thickness is measured."""
    gauged: ClassVar[bool] = True
    """Whether the formulas for measuring a tooth hold for it."""
    has_curved_lands: ClassVar[bool] = False
    """Whether its tips and roots are arcs in the axial section, between its `corners`."""
    thread_overhangs: ClassVar[bool] = False
    """Whether its flanks overhang however it is made, as a worm's do."""

    @abstractmethod
    def wrap(self, origin: "Origin") -> "Wrap":
        """How the flat tooth is laid into a part's file, in which the gear's own origin lies at `origin`."""

    @abstractmethod
    def driven_by(self, first: "Gear") -> "Pair":
        """The pair of an external gear and this one."""

    @abstractmethod
    def own_dimensions(self) -> Dimensions:
        """The dimensions that only gears of this class have."""

    @property
    def own_profiles(self) -> tuple[Side, Side] | None:
        """Both sides of its teeth, unless they are those that its `paths` and their rack give."""
        return self.envelope

    @property
    def corners(self) -> tuple[float, ...]:
        """The values of `w`, inside the face, at which its faces must end."""
        return ()

    @property
    def tooth_numbers(self) -> range:
        """The teeth that it has, each by its pitches from the one at t = 0. A sector's lie to both sides of that."""
        first = -(self.sector_teeth // 2)
        return range(first, first + (self.sector_teeth or self.teeth))

    @property
    def working_teeth(self) -> int:
        """The number of teeth that take turns at the load."""
        return self.whole_teeth or len(self.tooth_numbers)

    @property
    def is_involute(self) -> bool:
        return isinstance(self.paths[DRIVE], Involute)

    @property
    def is_conjugate(self) -> bool:
        """Whether the flank is the exact one for its mate, and not an approximation."""
        return True

    @property
    def sides(self) -> tuple[int, ...]:
        """The flanks that differ."""
        return (DRIVE,) if self.paths[DRIVE] == self.paths[COAST] else SIDES

    @property
    def pitch_radius(self) -> float:
        """The radius of the real gear's pitch circle. It has no meaning for a rack."""
        return self.teeth * self.pitch / (2 * pi)

    @property
    def pitch_angle(self) -> float:
        """The angle between the pitch surface and the axis."""
        return 0.0

    @property
    def cone_distance(self) -> float:
        """From the point where the teeth would shrink to nothing to their end at w = 0."""
        return inf

    @property
    def shift(self) -> float:
        """The profile shift coefficient, as users give it."""
        return self.profile_shift_mm / self.unit + 0.0

    @property
    def stretch(self) -> float:
        """How much longer the tool's tip rounding is in the transverse section than in the normal one."""
        return 1 / cos(self.helix_angle)

    @property
    def tool_curvature(self) -> float:
        """The curvature of the tool that makes the root: 0 for a rack, or the gear's own for a form cutter."""
        return self.curvature if self.curvature < 0 or self.formed_root else 0.0

    @property
    def gauged_helix_angle(self) -> float:
        """The helix angle where the tooth's thickness is measured."""
        return self.helix_angle

    @property
    def is_curved(self) -> bool:
        """Whether the teeth have a hand."""
        return bool(self.helix_angle)

    @property
    def hand_name(self) -> Literal["right", "left"] | None:
        """None for straight teeth. Internal teeth are named like the pinion that they mesh with."""
        if not self.is_curved:
            return None
        return "right" if (self.hand > 0) == (self.curvature >= 0) else "left"

    def transverse_angle(self, side: int = DRIVE) -> float:
        """The transverse pressure angle at the pitch point."""
        return float(self.paths[side].angle(0.0))

    def half_thickness(self, side: int) -> float:
        """The arc from the tooth's middle to one flank along the pitch circle, without backlash."""
        return self.pitch / 4 + self.profile_shift_mm * tan(self.transverse_angle(side)) + self.thickening / 2

    def radius(self, height: float) -> float:
        """The distance from the axis of a point at this height; on a bevel gear, at the heel."""
        return self.pitch_radius * (1 + self.curvature * height)

    def flank_point(self, side: int, s: Values) -> tuple[Array, Array]:
        """(t, h) of a flank at `s` on its path of contact, with t measured from where it crosses the pitch circle."""
        return self.paths[side].point(s, self.curvature)

    def side_at(self, side: int, h: Values) -> Array:
        """The t, from the tooth's middle, at which a flank has this height. It goes on beyond its ends."""
        return np.asarray(
            self.half_thickness(side) + self.flank_point(side, self.paths[side].reach(h, self.curvature))[0]
        )

    def girth(self, h: Values, w: Values) -> Array:
        """The true length of an arc at (h, w), for each mm of t."""
        return np.asarray((1 + self.curvature * np.asarray(h)) * self.scale(w))

    def normal_share(self, h: Values, w: Values) -> Array:
        """The same across the tooth, with the helix that it has at that height."""
        girth, stretch = self.girth(h, w), 1 + self.curvature * np.asarray(h)
        return np.asarray(girth / np.sqrt(1 + np.square(stretch * tan(self.helix_angle))))

    def under_tips(self, h: Values, w: Values) -> Array:
        """How far a point lies under the tips, in mm."""
        return np.asarray((self.heights(w)[0] - h) * self.scale(w))

    def flank_limit(self, side: int) -> float:
        """The least `s` at which a flank exists."""
        return self.paths[side].regular(self.curvature)[0]

    def scale(self, w: Values) -> Array:
        """The size of the teeth at `w` over their size at w = 0."""
        return np.asarray(1 - w / self.cone_distance)

    def heights(self, w: Values) -> tuple[Array, Array]:
        """The addendum and the dedendum at `w`, scaled up to the module at w = 0."""
        return self.addendum / self.scale(w), self.dedendum / self.scale(w)

    @property
    def overrun(self) -> float:
        """How far before w = 0 the roots may run, as they do on a printable heel."""
        return 0.0

    @cached_property
    def is_tapered(self) -> bool:
        """Whether the proportions of the tooth change along the face."""
        addendum, dedendum = self.heights(self.width)
        return bool(max(abs(addendum - self.addendum), abs(dedendum - self.dedendum)) > 1e-10)

    @property
    def places(self) -> tuple[float, ...]:
        """The values of `w` at which the proportions need checking."""
        return (0.0, self.width / 2, self.width) if self.is_tapered else (0.0,)

    def at(self, w: float) -> Self:
        """The flat gear that has the proportions found at `w`, at the module of w = 0."""
        return self

    def shallower(self, amount: float) -> Self:
        """The gear with roots that are higher by `amount` at w = 0, and in proportion elsewhere."""
        return replace(self, dedendum=self.dedendum - amount)

    def shortened(self, amount: float) -> Self:
        """The gear with tips that are lower by `amount` at w = 0, and in proportion elsewhere."""
        return replace(self, addendum=self.addendum - amount)

    def bearing_forces(self, parting: float, along_tooth: float) -> tuple[float, float]:
        """The radial and the axial force, from those that part the gears and that push toward w = `width`."""
        return parting, abs(along_tooth)

    def circles(self, radius: float) -> dict[str, float]:
        """The diameters of a gear with these teeth whose pitch circle has this radius."""
        circles = {
            "pitch_diameter": 2 * radius,
            "tip_diameter": 2 * radius * (1 + self.curvature * self.addendum),
            "root_diameter": 2 * radius * (1 - self.curvature * self.dedendum),
        }
        for side in self.sides if self.is_involute else ():
            name = "base_diameter" if side == DRIVE else "base_diameter_coast"
            circles[name] = 2 * radius * cos(self.transverse_angle(side))
        return circles

    def dimensions(self) -> Dimensions:
        """The nominal dimensions; a bevel gear's at its outer end."""
        return self.own_dimensions() | {
            "module": self.module,
            "width": self.width,
            "addendum": self.addendum,
            "dedendum": self.dedendum,
            "shift": self.shift,
            "root_radius": self.tool_tip_radius / self.unit,
            "transverse_pitch": self.pitch,
            "transverse_pressure_angle": degrees(self.transverse_angle()),
            "tooth_thickness": self.half_thickness(DRIVE) + self.half_thickness(COAST),
        }
