"""A mesh on crossed axes as the rating sees it: virtual spur gears at the mean point that slide along their teeth.

F_t and the pitch speed are the second gear's, without losses.
"""

from dataclasses import dataclass
from functools import cached_property
from math import atan, cos, pi, sin, sqrt, tan

import numpy as np

from gearforge.analysis.rating.forces import better_side, lengthwise_friction
from gearforge.analysis.rating.mesh import RatedGear, RatedMesh
from gearforge.analysis.rating.sliding import Rubbing, flank_lengths, loss_factor, rubbing
from gearforge.core.arrays import Array, Values
from gearforge.formulas import crossed as formulas
from gearforge.teeth.crossed import Crossing
from gearforge.teeth.gear import Gear
from gearforge.teeth.path_of_contact import PathOfContact, active


@dataclass(frozen=True, eq=False)
class CrossedMesh(RatedMesh):
    """It is rated on the flanks that push a conical pinion out of the mesh."""

    @property
    def crossing(self) -> Crossing:
        assert self.pair.second.crossing
        return self.pair.second.crossing

    @cached_property
    def _angle(self) -> float:
        return self.crossing.pressure_angles[better_side(self.pair)]

    @cached_property
    def contact(self) -> PathOfContact:
        return active(self.pair, better_side(self.pair))

    @cached_property
    def ratios(self) -> tuple[float, float]:
        return self.contact.ratio, 0.0

    @property
    def helix_angle(self) -> float:
        return 0.0

    @cached_property
    def module(self) -> float:
        return self.contact.pitch / pi

    @cached_property
    def _curvatures(self) -> tuple[float, float]:
        """The relative ones across the teeth and along them, with any crowning."""
        first, second = (point.curvature / sin(self._angle) for point in self.crossing.points)
        crowns = sum(
            8 * own.toothing.flank.relief.lead_crowning * (cos(own.gear.helix_angle) / own.gear.width) ** 2
            for own in self.gears
        )
        if not self.crossing.is_point_contact:
            return first + second, crowns
        between = sum(atan(sin(self._angle) * tan(angle)) for angle in self.crossing.helix_angles)
        across, along = formulas.crossed_curvatures(first, second, between)
        return float(across), max(float(along), 0.0) + crowns

    @cached_property
    def width(self) -> float:
        """The length along the teeth that carries."""
        whole, along = min(gear.width / cos(gear.helix_angle) for gear in self.pair.gears), self._curvatures[1]
        return min(whole, sqrt(8 * formulas.APPROACH * self.module / along)) if along > 0 else whole

    def root_width(self, gear: Gear) -> float:
        return min(gear.width / cos(gear.helix_angle), self.width + 2 * self.module)

    @cached_property
    def obliquity(self) -> float:
        return 1.0

    @cached_property
    def _profile_loss(self) -> float:
        """H_V of the virtual gears."""
        return loss_factor(self.contact, 0.0)

    def _screw_efficiency(self, friction: float, first_drives: bool) -> float:
        angles = self.crossing.helix_angles
        return float(formulas.screw_efficiency(*(angles if first_drives else angles[::-1]), self._angle, friction))

    def efficiency_at(self, friction: float, first_drives: bool) -> float:
        """A hypoid slides about as much up its teeth as along them, and loses both. Of others the greater counts."""
        along, up = 1 - self._screw_efficiency(friction, first_drives), friction * self._profile_loss
        return 1 - (along + up if self.pair.first.pitch_angle else max(along, up))

    @cached_property
    def loss_factor(self) -> float:
        """The share of the power that it loses, over μ."""
        friction = self.coefficient or 1e-6
        return min(1 - self.efficiency_at(friction, True), 1.0) / friction

    @property
    def _speed_ratio(self) -> float:
        """v₁/v₂."""
        first, second = self.crossing.helix_angles
        return cos(second) / cos(first)

    @cached_property
    def load_factor(self) -> float:
        """F_n·cos α_n, for the first gear's tangential force of F_t·v₂/v₁."""
        friction = lengthwise_friction(self.pair, self.coefficient)
        driving = float(formulas.tooth_forces(self.crossing.helix_angles[0], self._angle, friction)[0])
        return cos(self._angle) / (self._speed_ratio * max(driving, 1e-6))

    @property
    def _normal_speed(self) -> float:
        """The pitch speed of the virtual gears, over the second gear's."""
        return cos(self.crossing.helix_angles[1])

    @cached_property
    def _sliding(self) -> float:
        return float(formulas.lengthwise_sliding(*self.crossing.helix_angles))

    @cached_property
    def rubbing(self) -> Rubbing:
        """A flank that moves along the band of contact stays under it far longer than one that crosses it."""
        points, (across, along) = rubbing(self.contact, 0.0, self.width, 1.0), self._curvatures
        slimness = sqrt(max(along, 8 * formulas.APPROACH * self.module / self.width**2) / across)
        lengthwise = slimness * self._normal_speed * np.abs(np.tan(self.crossing.helix_angles))[:, None]
        return points._replace(
            rolling=np.hypot(self._normal_speed * points.rolling, lengthwise),
            sliding=np.hypot(self._normal_speed * points.sliding, self._sliding),
        )

    @property
    def heat_speeds(self) -> tuple[float, float]:
        first, second = self.rubbing.rolling @ self.rubbing.length
        return float(first), float(second)

    @cached_property
    def flank_areas(self) -> list[float]:
        """The contact also travels along the teeth as it climbs them, and most of all on a worm."""
        path, lengths = self.contact.end - self.contact.start, flank_lengths(self.contact)
        areas = []
        for gear, length in zip(self.pair.gears, lengths, strict=True):
            travel = path * cos(self._angle) * tan(gear.helix_angle) / 2
            areas.append(gear.working_teeth * length * min(self.width + travel, gear.width / cos(gear.helix_angle)))
        return areas

    def sliding_at(self, s: Values) -> Array:
        return np.asarray(np.hypot(self._normal_speed * self.contact.sliding_speed(s), self._sliding))

    @cached_property
    def zone(self) -> float:
        """Half as much again as on a line, for a load that falls to nothing at the ends of an ellipse."""
        across, along = self._curvatures
        return across / cos(self._angle) * (formulas.PEAK_OF_ELLIPSE if along > 0 else 1.0)

    def speed_of(self, gear: RatedGear, speed: float) -> float:
        return self.pitch_speed(speed) * (self._speed_ratio if gear is self.gears[0] else 1.0)

    def pitch_speed(self, speed: float) -> float:
        return super().pitch_speed(speed) * self.crossing.points[1].radius / self.pair.second.pitch_radius
