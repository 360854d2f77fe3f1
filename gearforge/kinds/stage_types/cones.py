"""Straight bevel pairs at a right angle, as a search sees them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gearforge.core.arrays import Array
from gearforge.core.rounding import round_up
from gearforge.fitting import batches
from gearforge.fitting.tips import AT_AN_END
from gearforge.formulas.bevel import pitch_angle, usual_face
from gearforge.kinds.stage_types.base import Choices, Friction, StageType, Style, disc, every_two
from gearforge.kinds.stage_types.pairs import LONG_ADDENDUM, mated, traded_shifts
from gearforge.parts.conical import RECESS, WEB
from gearforge.teeth.batch import Room, Stages

_STEEPEST = 6.0  # ratio; beyond it the pinion is too slim for a shaft, as a judgement


def _mounting_distance(gear: batches.Flat, cosine: Array, length: Array, width: Array) -> Array:
    """About what `parts.conical` chooses: it leaves a web behind the toe, and room for a heel that prints."""
    sine, toe = np.sqrt(1 - cosine**2), 1 - width / length
    lean = np.tan(np.maximum(np.pi / 4 - np.arccos(cosine), 0.0))
    of_heel = (length + lean * (gear.addendum + gear.dedendum)) * cosine + gear.dedendum * sine
    return np.asarray(np.maximum(toe * (length * cosine + (gear.dedendum + RECESS) * sine) + WEB, of_heel))


class Cones(StageType):
    """The teeth are the driver's and the driven gear's. They are rated as virtual spur gears at mid-face."""

    styles = (
        Style("bevel", is_basic=True),
        Style("bevel", shift=LONG_ADDENDUM),
        Style("bevel", tip_drop=0.2),
        Style("bevel", "lcr", is_basic=True),
        Style("bevel", "hcr"),
    )
    widths = (0.0,)
    turns_corner = True

    def teeth(self, fewest: int, most: int) -> Array:
        teeth = every_two(range(fewest, most + 1), range(fewest, most + 1))
        return teeth[:, teeth[:2].max(axis=0) <= _STEEPEST * teeth[:2].min(axis=0)]

    def ratios(self, teeth: Array) -> Array:
        return np.asarray(teeth[1] / teeth[0])

    def stages(self, choices: Choices, friction: Friction) -> Stages:
        racks, teeth = self.racks(choices), (choices.teeth[0], choices.teeth[1])
        angle, none = pitch_angle(teeth[1] / teeth[0], np.pi / 2), np.zeros(len(racks.angle))
        cosines, length = (np.cos(angle), np.sin(angle)), np.hypot(*teeth) / 2
        width = usual_face(length, 1.0)
        middle, toe = 1 - width / (2 * length), 1 - width / length
        first, second = (batches.unshifted(z / cosine, racks, none) for z, cosine in zip(teeth, cosines, strict=True))
        shift = traded_shifts(first, second, self.wanted_shifts(choices), none)[0]
        first, second, path = mated(first.shifted(shift), second.shifted(-shift), self.tip_drops(choices))
        mesh, gears, tips, backs, volumes = batches.meshes_of((0, 1), first, teeth, path, width, middle), [], [], [], []
        for number, (flat, count, cosine) in enumerate(zip((first, second), teeth, cosines, strict=True)):
            own = batches.gears_of(flat, count, width, middle)
            gears.append(
                own._replace(
                    tip=own.tip * np.minimum(toe / (middle * AT_AN_END), 1.0),
                    section=own.section / middle,  # the rating takes the heel's, which holds more infill
                    reach=count / 2 * cosine,
                    core=own.root_radius * toe / middle,
                    material=number,
                    is_across_layers=True,
                )
            )
            tips.append(count / 2 + flat.addendum * cosine)
            backs.append(_mounting_distance(flat, cosine, length, width))
            volumes.append(disc(count / 2 * middle, width * cosine) + disc(count / 2, backs[-1] - length * cosine))
        back, height = backs[0], tips[0] + backs[1]
        return Stages(
            gears=tuple(gears),
            meshes=(mesh,),
            room=Room(back, none, tips[1], np.maximum(*tips), height, 2 * np.maximum(*tips), none),
            volumes=np.array(volumes),
            efficiency=1 - friction.usual * mesh.loss_factor,
            locks=np.zeros(len(none), bool),
            is_sound=batches.is_sound((first, second), (mesh,), racks),
            settings=np.array([shift, width]),
        )

    def options(self, choice: Choices, settings: Sequence[float], module: float) -> dict[str, Any]:
        shift, width = settings
        options = {"kind": "bevel", "module": module, "teeth": tuple(choice.teeth[:2].tolist())}
        options |= self.shape_options(choice, module)
        return options | {"width": round_up(width * module), "shift": round(shift, 6) or None}
