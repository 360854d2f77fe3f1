"""Worms with throated wheels, as a search sees them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gearforge.core.arrays import Array
from gearforge.fitting import batches
from gearforge.formulas import crossed as formulas
from gearforge.formulas.involute import base_helix_angle
from gearforge.kinds.layout.worms import ABOVE_THROAT
from gearforge.kinds.skew import CROWNED_AS_MODULE
from gearforge.kinds.stage_types.base import Choices, Friction, StageType, Style, disc, every_two
from gearforge.kinds.worm import THROATED_CROWNING
from gearforge.teeth.batch import Lengthwise, LineOfAction, Room, Stages

_MOST_STARTS = 4
_FEWEST_TEETH = 20  # which leaves a wheel clear of undercut
_QUOTIENTS = 7.0, 25.0  # from the slimmest usual worm to one that locks in grease
_STEEPEST = np.radians(22.0)


def _narrowing(module: Array) -> Array:
    """Fine teeth are crowned as coarser ones are, so that less of their width carries."""
    return np.asarray(np.sqrt(module / np.maximum(module, np.minimum(2 * module, CROWNED_AS_MODULE))))


def _in_normal_section(worm: batches.Flat, wheel: batches.Flat, scale: Array) -> LineOfAction:
    """The mid-plane is a rack and a spur gear, whose path of contact is taken into the normal section."""
    angle, lead = wheel.normal_angle, wheel.helix_angle
    squeeze = scale * np.cos(lead) * np.cos(angle) / np.cos(wheel.angle)
    bend = np.cos(base_helix_angle(angle, lead)) ** 2 / (wheel.radius * scale)
    end = np.minimum(squeeze * worm.addendum / np.sin(wheel.angle), np.sin(angle) / bend)
    start = -squeeze * wheel.reach(wheel.addendum)
    return LineOfAction(
        angle, np.array([0 * bend, bend]), np.pi * scale * np.cos(angle), start, end, np.ones(len(bend))
    )


class Worms(StageType):
    """The numbers are the worm's starts and the wheel's teeth. Lengths are in axial modules."""

    styles = tuple(Style("worm", quotient=size, is_basic=size in (10, 22)) for size in (8.0, 10.0, 14.0, 22.0))
    widths = (0.0,)
    turns_corner = takes_distance = is_crossed = may_lock = True

    def teeth(self, fewest: int, most: int) -> Array:
        return every_two(range(1, _MOST_STARTS + 1), range(max(fewest, _FEWEST_TEETH), most + 1))

    def ratios(self, teeth: Array) -> Array:
        return np.asarray(teeth[1] / teeth[0])

    def counts(self, teeth: Array) -> Array:
        return teeth[1:2]

    def distances(self, choices: Choices) -> Array:
        return np.asarray(np.add.outer(_QUOTIENTS, choices.teeth[1]) / 2)

    def stages(self, choices: Choices, friction: Friction) -> Stages:
        racks, (starts, teeth, *_) = self.racks(choices), choices.teeth
        free = np.array([style.quotient for style in self.styles])[choices.style]
        needed = np.where(choices.distance > 0, 2 * choices.distance - teeth, free)
        quotient = needed.clip(*_QUOTIENTS)
        lead = np.arctan(starts / quotient)
        scale, helix, (length, width) = np.cos(lead), np.pi / 2 - lead, formulas.usual_worm_sizes(1.0, quotient, teeth)
        deep = racks._replace(addendum=racks.addendum / scale, dedendum=racks.dedendum / scale)
        worm, wheel = batches.unshifted(starts, deep, helix), batches.unshifted(teeth, deep, lead)
        path = _in_normal_section(worm, wheel, scale)

        along = 8 * THROATED_CROWNING.lead * (scale / width) ** 2  # the curvature of the crowning
        carrying, straight = np.sqrt(8 * formulas.APPROACH * scale / along), wheel._replace(helix_angle=0 * lead)
        mesh = batches.meshes_of((0, 1), straight._replace(angle=path.angle), (starts, teeth), path, carrying)
        screw = formulas.screw_efficiency(helix, lead, racks.angle, friction.usual)
        efficiency = np.minimum(screw, 1 - friction.usual * mesh.loss_factor)
        travels = (path.end - path.start) * np.cos(path.angle) * np.tan([helix, lead]) / 2
        lengths = np.array([length / np.sin(lead), width / scale])
        slimness = np.sqrt(along * np.sin(path.angle) / path.curvatures[1])
        driving = formulas.tooth_forces(helix, racks.angle, friction.usual)[0]
        mesh = mesh._replace(
            module=scale,
            loss_factor=(1 - efficiency) / max(friction.usual, 1e-6),
            zone=formulas.PEAK_OF_ELLIPSE * mesh.zone,
            crossing=Lengthwise(
                normal_speed=scale,
                sliding=formulas.lengthwise_sliding(helix, lead),
                rolling=slimness * scale * np.tan([helix, lead]),
                travels=travels,
                load_factor=np.cos(racks.angle) * np.tan(lead) / driving,
                narrowing=_narrowing,
            ),
        )
        gears = (
            batches.gears_of(worm, starts, length, scale, lead)._replace(
                length=lengths[0], speed_share=1 / np.tan(lead)
            ),
            batches.gears_of(wheel, teeth, width, scale)._replace(length=lengths[1], material=1),
        )
        tips = quotient / 2 + 1, teeth / 2 + 1 + ABOVE_THROAT
        return Stages(
            gears=gears,
            meshes=(mesh,),
            room=Room(
                tips[0],
                (quotient + teeth) / 2,
                tips[1],
                np.maximum(tips[1], length / 2),
                2 * tips[0],
                2 * tips[1],
                tips[0] - width / 2,
            ),
            volumes=np.array([disc(quotient / 2, length), disc(teeth / 2, width)]),
            efficiency=efficiency,
            locks=formulas.screw_efficiency(lead, helix, racks.angle, friction.least) <= 0,
            is_sound=(needed == quotient) & (lead <= _STEEPEST) & (path.ratio > racks.least_ratio),
            settings=quotient[None],
        )

    def options(self, choice: Choices, settings: Sequence[float], module: float) -> dict[str, Any]:
        teeth = tuple(choice.teeth[:2].tolist())
        return {"kind": "worm", "module": module, "teeth": teeth, "worm_diameter": round(settings[0] * module, 6)}
