"""A set of gears as the rating sees it: all that does not depend on the load."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import cos, pi

from gearforge.geometry.contact import Contact, active
from gearforge.geometry.fitting import mates
from gearforge.geometry.gear import Gear
from gearforge.geometry.pair import Pair
from gearforge.rating.forces import mean_diameter
from gearforge.rating.form import RootForm, base_helix_angle, root_form
from gearforge.rating.sliding import flank_lengths, loss_factor


@dataclass(frozen=True)
class Mesh:
    """One pair; a bevel pair as its virtual gears at mid-face. Lengths are true ones, in mm."""

    indices: tuple[int, int]  # of its gears in the train
    pair: Pair
    groove: float = 0.0

    @cached_property
    def contact(self) -> Contact:
        """Its lengths are still those at the heel: see `scale`."""
        return active(self.pair)

    @cached_property
    def scale(self) -> float:
        return float(self.pair.first.scale(self.pair.width / 2))

    @cached_property
    def ratio(self) -> float:
        """ε_α."""
        return self.contact.ratio

    @cached_property
    def overlap_ratio(self) -> float:
        """ε_β. Zerol teeth have a little, and are rated as straight ones."""
        return self.pair.overlap_ratio if self.helix_angle else 0.0

    @property
    def overlap(self) -> float:
        """ε_β as far as it lowers the stresses."""
        return min(self.overlap_ratio, 1.0)

    @property
    def helix_angle(self) -> float:
        return self.pair.first.helix_angle

    @property
    def module(self) -> float:
        """m_n."""
        return self.pair.first.pitch * self.scale * cos(self.helix_angle) / pi

    @property
    def width(self) -> float:
        """b, what both gears have of teeth."""
        return self.pair.width - self.groove

    def root_width(self, gear: Gear) -> float:
        """A wider gear carries with at most a module more on each side."""
        return min(gear.width - self.groove, self.width + 2 * self.module)

    @cached_property
    def obliquity(self) -> float:
        """1/cos β_b: how much helical teeth raise the normal force."""
        return 1 / cos(base_helix_angle(self.pair.first))

    @cached_property
    def loss_factor(self) -> float:
        """H_V."""
        return loss_factor(self.contact, self.overlap_ratio) * self.obliquity

    @cached_property
    def flank_lengths(self) -> list[float]:
        return [length * self.scale for length in flank_lengths(self.contact)]

    @cached_property
    def tip_sliding(self) -> list[float]:
        """The sliding speed at each gear's tip, per unit of speed on the pitch circle."""
        ends = self.contact.end, self.contact.start
        return [float(self.contact.sliding_speed(s)) * self.pair.spread for s in ends]

    @cached_property
    def zone(self) -> float | None:
        """Z_H²·(u + 1)/(d₁·u), which is cos β_b/cos α_t times the relative curvature at the pitch point.

        None for cycloids, whose curvature has no limit there.
        """
        angle = self.pair.first.transverse_angle()
        if not angle:
            return None
        return float(self.contact.relative_curvature(0.0)) / (self.scale * self.obliquity * cos(angle))


@dataclass(frozen=True)
class KeySeat:
    """A key in a hub, in mm."""

    diameter: float
    length: float
    height: float  # in the hub


@dataclass(frozen=True)
class Train:
    """The design's different gears. The torque and the speed are the first one's; a planetary set's ring is held."""

    gears: Sequence[Gear]
    keys: Sequence[KeySeat | None]
    planets: int = 1
    thinning: float = 0.0
    groove: float = 0.0

    @cached_property
    def meshes(self) -> list[Mesh]:
        return [Mesh((a, b), Pair(self.gears[a], self.gears[b]), self.groove) for a, b in mates(self.gears)]

    @cached_property
    def forms(self) -> list[RootForm | None]:
        return [root_form(gear, self.thinning) for gear in self.gears]

    @cached_property
    def _diameter(self) -> float:
        return mean_diameter(self.gears[0])

    def is_planet(self, index: int) -> bool:
        return self.gears[index].role == "planet"

    def mates_of(self, index: int) -> int:
        """How many gears work on one flank of this gear's teeth."""
        return 1 if self.is_planet(index) else self.planets

    def tangential(self, torque: float) -> float:
        """F_t = 2000·T/d_m in each mesh; planets share it evenly."""
        return 2000 * torque / (self._diameter * self.planets)

    def _turns(self, speed: float) -> float:
        """The first gear's rpm against whatever holds its mates' axes."""
        first, last = self.gears[0].teeth, self.gears[-1].teeth
        return speed * last / (first + last) if self.is_planet(1) else speed

    def pitch_speed(self, speed: float) -> float:
        """v in m/s."""
        return pi * self._diameter * self._turns(speed) / 60_000

    def cycles(self, index: int, speed: float, hours: float) -> float:
        """N_L: how often one flank of a tooth is loaded. A rack is taken to be run over from end to end."""
        return 60 * self._turns(speed) * hours * self.gears[0].teeth / self.gears[index].teeth * self.mates_of(index)
