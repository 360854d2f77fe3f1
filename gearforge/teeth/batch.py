"""Many stages of one type at once, as a search screens them. Each array has one entry for each stage.

Lengths are in modules, so that a batch serves for teeth of any size.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gearforge.core.arrays import Array, Values

SOME_BACKLASH = 0.2
"""In modules. What depends on the backlash is given without any and with this much, and is linear enough between."""


class Gears(NamedTuple):
    """One gear of each stage. A bevel gear's sizes are those at mid-face."""

    teeth: Array
    pitch: Array  # transverse
    depth: Array
    pitch_radius: Array
    root_radius: Array
    reach: Array  # how far its teeth move toward their mate as it doubles in size
    helix_angle: Array
    length: Array  # along its teeth for the root stress, which is more than the width on crossed axes
    width: Array
    form: Array  # (2, n): Y_Fa·Y_Sa, without and with `SOME_BACKLASH`
    section: Array  # (2, n): s_Fn
    tip: Array  # (2, n): the normal thickness that its tip counts as having
    core: Array  # the radius that a bore and its wall may take
    material: int = 0  # which of the two
    mates: Values = 1.0  # that work on one flank of its teeth
    copies: Values = 1.0
    speed_share: Values = 1.0  # its own pitch speed over its meshes'
    is_ring: bool = False
    is_reversed: bool = False  # its teeth are bent both ways
    is_across_layers: bool = False


class LineOfAction(NamedTuple):
    """The path of contact of two involutes, from the working pitch point; of virtual gears, where the axes cross."""

    angle: Array
    curvatures: Array  # (2, n), of the working pitch circles
    base_pitch: Array
    start: Array
    end: Array
    distance_ratio: Array  # a/a₀

    @property
    def partial_ratios(self) -> tuple[Array, Array]:
        return self.end / self.base_pitch, -self.start / self.base_pitch

    @property
    def ratio(self) -> Array:
        return np.asarray((self.end - self.start) / self.base_pitch)

    def scaled(self, factor: Values) -> "LineOfAction":
        pitch, start, end = (np.asarray(factor * size) for size in (self.base_pitch, self.start, self.end))
        return LineOfAction(self.angle, self.curvatures / factor, pitch, start, end, self.distance_ratio)


class Lengthwise(NamedTuple):
    """What teeth on crossed axes add to their virtual gears. Speeds are over the second gear's pitch speed."""

    normal_speed: Array
    sliding: Array  # along the teeth
    rolling: Array  # (2, n): what moving along the band of contact counts for
    travels: Array  # (2, n): how far the contact moves along the teeth as it climbs them
    load_factor: Array  # the force that bends the teeth, over F_t
    narrowing: Callable[[Array], Array]  # of the width that carries, by the module in mm


class Meshes(NamedTuple):
    """One mesh of each stage. In every one, one of the two is the stage's second gear."""

    gears: tuple[int, int]
    path: LineOfAction
    module: Array  # normal
    helix_angle: Array
    overlap_ratio: Array
    obliquity: Array  # 1/cos β_b
    width: Array  # that carries
    loss_factor: Array
    zone: Array
    flank_lengths: Array  # (2, n): z·l_Fl, of all the teeth together
    force: Array  # F_t in N for each N·m at the stage's input, at a module of 1 mm
    travel: Array  # along the pitch circle, for each radian of that input
    copies: Values = 1.0
    crossing: Lengthwise | None = None


class Room(NamedTuple):
    """The space that a stage takes. It lies along a line from its input to its output, and is `height` high."""

    back: Array  # behind its input
    distance: Array  # between the axes
    front: Array  # beyond its output
    breadth: Array  # to either side
    height: Array
    largest_part: Array  # its diameter
    recess: Array  # by which the next stage may sink in, where it clears the first gear


class Stages(NamedTuple):
    """Stages of one type."""

    gears: tuple[Gears, ...]
    meshes: tuple[Meshes, ...]
    room: Room
    volumes: Array  # (2, n), of each of the two materials
    efficiency: Array
    locks: Array  # its output cannot drive its input
    is_sound: Array  # its teeth can be made, and mesh without a warning
    settings: Array  # (k, n): what its type has chosen, such as profile shifts
