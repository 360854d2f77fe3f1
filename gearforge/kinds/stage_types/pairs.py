"""Spur and helical pairs, as a search sees them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gearforge.core.arrays import Array
from gearforge.fitting import batches
from gearforge.fitting.batches import Flat
from gearforge.kinds.stage_types.base import Choices, Friction, StageType, Style, disc, every_two, face_widths
from gearforge.teeth.batch import LineOfAction, Room, Stages

_SHIFT_SUMS = -0.5, 1.5  # that may reach a centre distance; beyond them few pairs keep their contact ratio
LONG_ADDENDUM = 0.4
"""The shift that strengthens a pinion and evens out the sliding, in the middle of the textbooks' range."""


def traded_shifts(first: Flat, second: Flat, wanted: Array, total: Array) -> tuple[Array, Array]:
    """The shifts of two unshifted mates: the smaller gets what it wants or needs, and the other the rest."""
    least = batches.least_shift(first), batches.least_shift(second)
    even, more = np.round(total / 2, 2), np.where(first.radius <= second.radius, wanted, -wanted)
    shift = np.maximum(np.minimum(even + more, np.floor(100 * (total - least[1]) + 1e-6) / 100), least[0])
    return shift, total - shift


def mated(first: Flat, second: Flat, tip_drops: Array) -> tuple[Flat, Flat, LineOfAction]:
    """Two shifted external gears, fitted to each other."""
    ratio = batches.distance_ratio(first, second)
    cut = np.maximum(batches.lost_clearance(first, second, ratio), 0.0)
    both = zip((first, second), tip_drops, strict=True)
    first, second = (gear._replace(addendum=gear.addendum - cut - drop) for gear, drop in both)
    path = batches.path_of(first, second, ratio)
    return *batches.with_fillets_clear(first, second, path), path


def free_total(first: Flat, second: Flat) -> Array:
    """The sum of the shifts where no centre distance sets it: none, unless both gears need some."""
    return np.asarray(np.maximum(batches.least_shift(first) + batches.least_shift(second), 0.0))


class Pairs(StageType):
    """The teeth are the driver's and the driven gear's."""

    styles = (
        Style("spur", is_basic=True),
        Style("spur", shift=LONG_ADDENDUM),
        Style("spur", tip_drop=0.1),
        Style("spur", tip_drop=0.2, is_basic=True),
        Style("spur", "lcr", is_basic=True),
        Style("spur", "hcr"),
        Style("helical", helix_angle=15.0),
        Style("helical", helix_angle=15.0, shift=LONG_ADDENDUM),
        Style("helical", helix_angle=30.0, is_basic=True),
        Style("helical", helix_angle=30.0, shift=LONG_ADDENDUM),
        Style("helical", "lcr", 15.0),
        Style("helical", "hcr", 15.0),
    )
    is_offset = takes_distance = True

    def teeth(self, fewest: int, most: int) -> Array:
        return every_two(range(fewest, most + 1), range(fewest, most + 1))

    def ratios(self, teeth: Array) -> Array:
        return np.asarray(teeth[1] / teeth[0])

    def distances(self, choices: Choices) -> Array:
        plain = choices.teeth[:2].sum(axis=0) / (2 * np.cos(self.helix_angles(choices)))
        return np.array([plain + _SHIFT_SUMS[0] - 0.2, plain + _SHIFT_SUMS[1]])  # they close by more than the shifts

    def stages(self, choices: Choices, friction: Friction) -> Stages:
        racks, helix, teeth = self.racks(choices), self.helix_angles(choices), (choices.teeth[0], choices.teeth[1])
        first, second = (batches.unshifted(count, racks, helix) for count in teeth)
        total, is_set = free_total(first, second), choices.distance > 0
        if is_set.any():
            total = np.where(is_set, batches.shift_sum(first, second, np.maximum(choices.distance, 1.0)), total)
        reaches = (total >= _SHIFT_SUMS[0]) & (total <= _SHIFT_SUMS[1])
        shifts = traded_shifts(first, second, self.wanted_shifts(choices), total.clip(*_SHIFT_SUMS))
        first, second, path = mated(first.shifted(shifts[0]), second.shifted(shifts[1]), self.tip_drops(choices))
        width = face_widths(choices, helix)
        mesh = batches.meshes_of((0, 1), first, teeth, path, width)
        largest = np.maximum(first.tip_radius, second.tip_radius)
        distance = (first.radius + second.radius) * path.distance_ratio
        return Stages(
            gears=(
                batches.gears_of(first, teeth[0], width),
                batches.gears_of(second, teeth[1], width)._replace(material=1),
            ),
            meshes=(mesh,),
            room=Room(first.tip_radius, distance, second.tip_radius, largest, width, 2 * largest, 0 * width),
            volumes=np.array(
                [disc(gear.radius + (gear.addendum - gear.dedendum) / 2, width) for gear in (first, second)]
            ),
            efficiency=1 - friction.usual * mesh.loss_factor,
            locks=np.zeros(len(width), bool),
            is_sound=reaches & batches.is_sound((first, second), (mesh,), racks),
            settings=np.array(shifts),
        )

    def options(self, choice: Choices, settings: Sequence[float], module: float) -> dict[str, Any]:
        first, second = (round(shift, 6) + 0.0 for shift in settings)
        options = {"kind": self.style_of(choice).kind, "module": module, "teeth": tuple(choice.teeth[:2].tolist())}
        options |= self.shape_options(choice, module)
        if choice.distance:
            return options | {"centre_distance": round(float(choice.distance) * module, 4), "shift": (first, None)}
        return options | {"shift": (first, second) if first or second else None}
