"""Fits many involute gears to their mates at once, as `fitting.mates` does one stage, and in closed form.

Lengths are in normal modules. A ring has a negative radius, and its shift counts toward its tips.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gearforge.core.arrays import Array, Values
from gearforge.core.tolerances import SLIGHT_UNDERCUT
from gearforge.formulas import involute, strength
from gearforge.formulas.heat import loss_factor
from gearforge.teeth.batch import SOME_BACKLASH, Gears, LineOfAction, Meshes
from gearforge.teeth.internal import BASE_MARGIN

_AS_RACK = 1e5  # teeth of a gear that is as good as a rack, whose form factor a ring is given
_THINNEST = 0.2  # of a tip without backlash, and of the space at a ring's roots


class Racks(NamedTuple):
    """Basic racks, with the range of the contact ratio in which each deserves its name."""

    angle: Array
    addendum: Array
    dedendum: Array
    root_radius: Array
    least_ratio: Array
    most_ratio: Array

    @property
    def rounding(self) -> Array:
        """The root radius, as far as it fits."""
        room = (np.pi / 4 - self.dedendum * np.tan(self.angle)) * np.cos(self.angle) / (1 - np.sin(self.angle))
        return np.asarray(np.minimum(self.root_radius, room))


class Flat(NamedTuple):
    """Teeth in the transverse section; of bevel gears, the virtual ones."""

    radius: Array
    shift: Array
    addendum: Array
    dedendum: Array
    rounding: Array
    normal_angle: Array
    angle: Array
    helix_angle: Array

    @property
    def flank_depth(self) -> Array:
        """How far below the pitch circle the rack's straight flank reaches."""
        return np.asarray(self.dedendum - self.rounding * (1 - np.sin(self.normal_angle)))

    @property
    def undercut(self) -> Array:
        """The further shift that would free it of undercut."""
        return involute.least_shift(self.radius, self.flank_depth, self.angle)

    @property
    def thickness(self) -> Array:
        """s_n."""
        return np.asarray(np.pi / 2 + 2 * self.shift * np.tan(self.normal_angle))

    @property
    def tip_radius(self) -> Array:
        return np.asarray(np.abs(self.radius + self.addendum))

    @property
    def root_radius(self) -> Array:
        return np.asarray(np.abs(self.radius - self.dedendum))

    def shifted(self, shift: Values) -> "Flat":
        return self._replace(shift=self.shift + shift, addendum=self.addendum + shift, dedendum=self.dedendum - shift)

    def reach(self, height: Values) -> Array:
        return involute.path_to_height(height, 1 / self.radius, np.sin(self.angle))

    def thickness_at(self, height: Values) -> Array:
        """The arc across a tooth; on a ring, that across a space."""
        sign, stretch = np.sign(self.radius), 1 / np.cos(self.helix_angle)
        own = np.where(sign > 0, self.thickness, np.pi - self.thickness) * stretch
        return involute.thickness_at(sign * height, sign * self.radius, own, self.angle)


def unshifted(teeth: Array, racks: Racks, helix_angle: Array) -> Flat:
    """Gears of so many teeth; negative on a ring."""
    angle = involute.transverse_pressure_angle(racks.angle, helix_angle)
    radius, shift = teeth / (2 * np.cos(helix_angle)), np.zeros(len(teeth))
    return Flat(radius, shift, racks.addendum, racks.dedendum, racks.rounding, racks.angle, angle, helix_angle)


def least_shift(gear: Flat) -> Array:
    """The least that frees an unshifted gear of undercut, as it would be typed."""
    return np.asarray(np.floor(100 * (gear.undercut - SLIGHT_UNDERCUT) + 1) / 100)


def distance_ratio(first: Flat, second: Flat) -> Array:
    """The a/a₀ that the shifts of two mates give."""
    gain = (first.shift + second.shift) * np.tan(first.angle) / (first.radius + second.radius)
    working = involute.inverse_involute(np.maximum(involute.involute(first.angle) + gain, 1e-9))
    return np.where(gain == 0, 1.0, np.cos(first.angle) / np.cos(working))


def shift_sum(first: Flat, second: Flat, distance: Array) -> Array:
    """The sum of the shifts that gives a centre distance."""
    reference = first.radius + second.radius
    return involute.shift_sum(first.angle, first.angle, reference, distance / np.abs(reference))


def lost_clearance(first: Flat, second: Flat, ratio: Array) -> Array:
    """By how much the tips of two mates are shortened at this a/a₀. If it is negative, they gain clearance."""
    return np.asarray(first.shift + second.shift - (first.radius + second.radius) * (ratio - 1))


def _pitch_points(first: Flat, second: Flat, ratio: Array) -> tuple[Array, Array]:
    return first.reach(first.radius * (ratio - 1)), second.reach(second.radius * (ratio - 1))


def clear_of_fillet(pinion: Flat, ring: Flat, ratio: Array) -> Flat:
    """The ring, with its tips shortened to its base circle and to where the pinion's flank begins."""
    sine, cosine = np.sin(ring.angle), np.cos(ring.angle)
    allowed = sum(_pitch_points(pinion, ring, ratio)) + pinion.flank_depth / sine
    radius = np.hypot(ring.radius * cosine, np.minimum(ring.radius * sine + allowed, 0.0))
    radius = np.maximum(radius, BASE_MARGIN - ring.radius * cosine)
    return ring._replace(addendum=np.minimum(ring.addendum, -ring.radius - radius))


def path_of(first: Flat, second: Flat, ratio: Array) -> LineOfAction:
    """The contact between their tips."""
    points = _pitch_points(first, second, ratio)
    return LineOfAction(
        involute.working_pressure_angle(first.angle, ratio),
        1 / (ratio * np.array([first.radius, second.radius])),
        np.pi * np.cos(first.angle) / np.cos(first.helix_angle),
        points[1] - second.reach(second.addendum),
        first.reach(first.addendum) - points[0],
        ratio,
    )


def with_fillets_clear(first: Flat, second: Flat, path: LineOfAction) -> tuple[Flat, Flat]:
    """Two external mates, each with no larger a root radius than the other's tips pass."""

    def own(gear: Flat, pitch_point: Array, lowest: Array) -> Flat:
        clear = (gear.dedendum + (pitch_point + lowest) * np.sin(gear.angle)) / (1 - np.sin(gear.normal_angle))
        return gear._replace(rounding=np.minimum(gear.rounding, clear))

    points = _pitch_points(first, second, path.distance_ratio)
    return own(first, points[0], path.start), own(second, points[1], -path.end)


def is_sound(gears: Sequence[Flat], meshes: Sequence[Meshes], racks: Racks) -> Array:
    """Whether the gears are free of undercut and of pointed teeth, and every mesh keeps its contact."""
    found = np.ones(len(racks.angle), bool)
    for gear in gears:
        land = gear.thickness_at(np.where(gear.radius > 0, gear.addendum, -gear.dedendum))
        found &= (land > _THINNEST) & (gear.rounding > 0) & ((gear.radius < 0) | (gear.undercut < SLIGHT_UNDERCUT))
    for mesh in meshes:
        found &= (mesh.path.ratio > racks.least_ratio) & (mesh.path.ratio < racks.most_ratio)
    return found


def gears_of(flat: Flat, teeth: Array, width: Array, scale: Values = 1.0, mates_helix: Array | None = None) -> Gears:
    """What the rating needs of these teeth, whose normal module is `scale` times the stage's module.

    On crossed axes the backlash is along the mate's pitch circle, so that its helix angle counts.
    """
    squeeze, is_ring = np.cos(flat.helix_angle), bool(np.any(flat.radius < 0))
    thinning = np.array([[0.0], [SOME_BACKLASH / 2]]) * (squeeze if mates_helix is None else np.cos(mates_helix))
    virtual = 2 * flat.radius / np.cos(involute.base_helix_angle(flat.normal_angle, flat.helix_angle)) ** 2
    heights = flat.addendum, flat.dedendum
    root = strength.root_section(
        _AS_RACK if is_ring else virtual, heights, flat.thickness - thinning, flat.rounding, flat.normal_angle
    )
    form = strength.form_factor(root.arm, root.section, 1.0, root.load_angle, flat.normal_angle)
    form = np.maximum(form, strength.RING_FORM_FACTOR) if is_ring else form
    correction = strength.stress_correction(root.section / root.arm, root.section / (2 * root.fillet_radius))
    tip, girth = flat.thickness_at(flat.addendum) * squeeze, flat.tip_radius / np.abs(flat.radius)
    return Gears(
        teeth=teeth,
        pitch=np.pi * scale / squeeze,
        depth=(flat.addendum + flat.dedendum) * scale,
        pitch_radius=teeth * scale / (2 * squeeze),
        root_radius=teeth * scale / (2 * squeeze) * flat.root_radius / np.abs(flat.radius),
        reach=flat.radius * scale,
        helix_angle=flat.helix_angle,
        length=width,
        width=width,
        form=form * correction,
        section=root.section * scale,
        tip=((np.pi * girth - tip if is_ring else tip) - thinning * girth) * scale,
        core=np.full(len(teeth), np.inf) if is_ring else flat.root_radius * scale,
        is_ring=is_ring,
    )


def meshes_of(
    gears: tuple[int, int],
    first: Flat,
    teeth: tuple[Array, Array],
    path: LineOfAction,
    width: Array,
    scale: Values = 1.0,
) -> Meshes:
    """What the rating needs of a mesh whose first gear is the stage's input."""
    helix, (bend, other) = first.helix_angle, path.curvatures
    obliquity = 1 / np.cos(involute.base_helix_angle(first.normal_angle, helix))
    overlap, sine, cosine = width * np.sin(helix) / np.pi, np.sin(path.angle), np.cos(path.angle)
    length, middle = path.end - path.start, (path.start + path.end) / 2
    flanks = np.abs([sine + middle * bend, sine - middle * other]) * length / cosine
    radius = teeth[0] * scale / (2 * np.cos(helix))
    return Meshes(
        gears=gears,
        path=path.scaled(scale),
        module=scale + np.zeros(len(width)),
        helix_angle=helix,
        overlap_ratio=overlap,
        obliquity=obliquity,
        width=width,
        loss_factor=loss_factor(path.base_pitch / cosine * (bend + other) / 2, path.partial_ratios, overlap)
        * obliquity,
        zone=(bend + other) / (sine * scale * obliquity * np.cos(first.angle)),
        flank_lengths=flanks * scale * np.array(teeth),
        force=1000 / radius,
        travel=radius,
    )
