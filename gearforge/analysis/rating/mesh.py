"""Gears and meshes as the rating sees them: all that does not depend on the size of the load."""

from dataclasses import dataclass
from functools import cached_property
from math import cos, pi
from typing import NamedTuple

from gearforge.analysis.rating.form import RootForm, root_form
from gearforge.analysis.rating.friction import Friction
from gearforge.analysis.rating.properties import Figure, Properties
from gearforge.analysis.rating.sliding import Rubbing, flank_lengths, loss_factor, rubbing
from gearforge.core.arrays import Array, Values
from gearforge.design.materials import Material
from gearforge.design.printing import Filling
from gearforge.formulas.involute import base_helix_angle
from gearforge.formulas.strength import solidity
from gearforge.parts.part import Toothing
from gearforge.teeth.gear import DRIVE, Gear
from gearforge.teeth.pair import Pair
from gearforge.teeth.path_of_contact import PathOfContact, active

UNKNOWN = Material(name="unknown")
"""Stands for the material of a design that names none."""


class KeySeat(NamedTuple):
    """A key in a hub, in mm."""

    diameter: float
    length: float
    height: float  # in the hub
    torque_share: float  # of the input's torque, without losses


@dataclass(frozen=True, eq=False)
class RatedGear:
    """One toothing, with its material and its key."""

    toothing: Toothing
    material: Material
    key: KeySeat | None
    mates: int  # that work on one flank of its teeth, as planets do on their sun's
    is_reversed: bool  # its teeth are bent both ways, as an idler's and a planet's are
    shaft: float | None  # the diameter of its bore
    filling: Filling | None

    @property
    def gear(self) -> Gear:
        return self.toothing.gear

    @property
    def title(self) -> str:
        return self.toothing.title

    @cached_property
    def form(self) -> RootForm | None:
        return root_form(self.gear, self.toothing.flank.thinning)

    @cached_property
    def properties(self) -> Properties:
        return Properties(self.material)

    @cached_property
    def solidity(self) -> float:
        """The share of a solid tooth's strength and stiffness that its perimeters and its infill give it."""
        if not (self.filling and self.material.made_by == "fdm"):
            return 1.0
        section = self.form.section if self.form else 2 * self.gear.module
        return float(solidity(section, self.filling.wall, self.filling.infill / 100))

    @property
    def strength_share(self) -> Figure:
        """The share of its material's strength that its root has. A print's layers cross a bevel gear's teeth."""
        return self.properties.layer_share(bool(self.gear.pitch_angle)).times(self.solidity)

    def key_pressure(self, temperature: float) -> Figure | None:
        """What a key or a flat may put on its hub, as full as that is printed."""
        solid = self.properties.key_pressure(temperature)
        return solid and solid.times(self.solidity)


@dataclass(frozen=True, eq=False)
class MeshGeometry:
    """One pair; a bevel pair as its virtual gears at mid-face. Lengths are true ones, in mm."""

    pair: Pair
    groove: float

    @cached_property
    def contact(self) -> PathOfContact:
        """Its lengths are still those at the heel: see `scale`."""
        return active(self.pair)

    @cached_property
    def scale(self) -> float:
        """The size of the teeth at mid-face over that at the heel."""
        return self.pair.contact_scale

    @cached_property
    def ratios(self) -> tuple[float, float]:
        """ε_α and ε_β. Zerol teeth have a little overlap, and are rated as straight ones."""
        return self.contact.ratio, self.pair.overlap_ratio if self.helix_angle else 0.0

    @property
    def helix_angle(self) -> float:
        return self.pair.first.helix_angle

    @cached_property
    def module(self) -> float:
        """The normal module m_n."""
        return self.pair.first.pitch * self.scale * cos(self.helix_angle) / pi

    @property
    def width(self) -> float:
        """The face width b on which both gears have teeth."""
        return self.pair.width - self.groove

    def root_width(self, gear: Gear) -> float:
        """The width that carries at a gear's root. A wider gear carries with at most a module more on each side."""
        return min(gear.width - self.groove, self.width + 2 * self.module)

    @cached_property
    def obliquity(self) -> float:
        """1/cos β_b: how much helical teeth raise the normal force."""
        return 1 / cos(base_helix_angle(self.pair.first.pressure_angles[DRIVE], self.helix_angle))

    @cached_property
    def loss_factor(self) -> float:
        """The tooth loss factor H_V."""
        return loss_factor(self.contact, self.ratios[1]) * self.obliquity

    @cached_property
    def flank_areas(self) -> list[float]:
        """b·z·l_Fl of each gear: all of its flanks that touch, in mm²."""
        lengths = zip(self.pair.gears, flank_lengths(self.contact), strict=True)
        return [self.width * gear.working_teeth * length * self.scale for gear, length in lengths]

    @cached_property
    def rubbing(self) -> Rubbing:
        return rubbing(self.contact, self.ratios[1], self.width, self.scale)

    def sliding_at(self, s: Values) -> Array:
        """The sliding speed along the path of contact, per unit of speed on the pitch circle."""
        return self.contact.sliding_speed(s) * self.pair.centre_distance_ratio

    @cached_property
    def tip_sliding(self) -> list[float]:
        """The same at each gear's tip."""
        return [float(self.sliding_at(s)) for s in (self.contact.end, self.contact.start)]

    @cached_property
    def zone(self) -> float | None:
        """Z_H²·(u + 1)/(d₁·u), which is cos β_b/cos α_t times the relative curvature at the pitch point.

        None for cycloids, whose curvature has no limit there.
        """
        angle = self.pair.first.transverse_angle()
        if not angle:
            return None
        return float(self.contact.relative_curvature(0.0)) / (self.scale * self.obliquity * cos(angle))


@dataclass(frozen=True, eq=False)
class RatedMesh(MeshGeometry):
    """A mesh in its gearset. It stands for all its `copies`, such as one for each planet."""

    gears: tuple[RatedGear, RatedGear]
    stage: int
    copies: int
    force_share: float  # N at mid-face for each N·m at the input, without losses
    travel: float  # mm along the pitch circle at the heel for each radian of the input
    lubrication: str
    friction: Friction | None

    def efficiency_at(self, friction: float, first_drives: bool) -> float:
        """1 − μ·H_V, the share of its power that it passes on."""
        return 1 - friction * self.loss_factor

    @property
    def coefficient(self) -> float:
        """Its coefficient of friction, or 0 if that is not known."""
        return self.friction.coefficient if self.friction else 0.0

    @property
    def load_factor(self) -> float:
        """The force that bends the teeth, over F_t."""
        return 1.0

    @property
    def heat_speeds(self) -> tuple[float, float]:
        """In what ratio the two flanks move through the contact, on the whole."""
        return 1.0, 1.0

    def speed_of(self, gear: RatedGear, speed: float) -> float:
        """One gear's own pitch speed in m/s, given the input's rpm."""
        return self.pitch_speed(speed)

    @property
    def loss_share(self) -> float | None:
        """μ·H_V: the share of its power that becomes heat."""
        return self.friction.coefficient * self.loss_factor if self.friction else None

    def pitch_speed(self, speed: float) -> float:
        """v in m/s at mid-face, given the input's rpm."""
        return self.travel * self.scale * speed * pi / 30_000

    def cycles(self, gear: RatedGear, speed: float, hours: float) -> float:
        """N_L: how often one flank of a tooth is loaded. A rack or a sector is run over from end to end."""
        pitch = self.pair.second.pitch if self.pair.second.crossing else gear.gear.pitch
        return 120 * pi * speed * hours * self.travel / (gear.gear.working_teeth * pitch) * gear.mates
