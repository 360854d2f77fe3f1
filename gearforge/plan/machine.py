"""The machine round the gears: how much of it a change of options disturbs, and what moves with the change.

What a user types usually describes a machine that exists. Its shafts stand where they stand, and have their diameters.
"""

from collections.abc import Iterator
from enum import IntEnum
from functools import cached_property
from math import radians, sin

from gearforge.design.body import BOLT_OPTIONS
from gearforge.design.kinds import Bevel, Design
from gearforge.design.options import listed
from gearforge.geometry.bevel import pitch_angles
from gearforge.geometry.cylindrical import shaft_distance
from gearforge.plan.plan import Plan

_FITTINGS = (("bore", "shaft", "bearing"), BOLT_OPTIONS)
_SAME_PLACE = 0.001  # modules: a shift that is typed to four places moves the shafts by less
_NEAR_RATIO = 0.1  # the change of ratio that is less trouble than moving a shaft


class Disturbance(IntEnum):
    """What a change asks of the machine, from the least to the most."""

    NONE = 0
    OTHER_TEETH = 1  # on the same shafts, at the same ratio
    NEAR_RATIO = 2
    OTHER_LAYOUT = 3  # a quite different ratio, or shafts whose place was only implied
    TYPED_DISTANCE = 4
    LOST_FITTING = 5


class Machine:
    """What a design fixes of the machine round it. The design need not be one that can be made."""

    def __init__(self, design: Design) -> None:
        self.design = design

    @cached_property
    def distance(self) -> float:
        """The centre distance, or a bevel pair's cone distance."""
        design = self.design
        if not isinstance(design, Bevel):
            return shaft_distance(design)
        angle = pitch_angles(design.tooth_counts, radians(design.shaft_angle))[0]
        return design.tooth_counts[0] * design.normal_module / (2 * sin(angle))

    @property
    def ratio(self) -> float:
        """Of a planetary set, with the ring held. A single gear's and a rack's follow the first gear's teeth."""
        teeth = self.design.tooth_counts
        if len(teeth) == 1 or self.design.kind == "rack":
            return teeth[0] * self.design.normal_module if self.design.kind == "rack" else teeth[0]
        return teeth[1] / teeth[0] if len(teeth) == 2 else 1 + teeth[2] / teeth[0]

    def has_moved(self, other: "Machine") -> bool:
        """Whether the other machine's shafts stand elsewhere."""
        is_lone_rack = self.design.kind == "rack" and len(self.design.tooth_counts) == 1
        return not is_lone_rack and abs(other.distance - self.distance) > _SAME_PLACE * self.design.normal_module

    def disturbance(self, changed: Design) -> Disturbance:
        """What it takes to give this machine the changed design's gears."""
        design, other = self.design, Machine(changed)
        for names in _FITTINGS:
            kinds = [sum(any(each.each(name)) for name in names) for each in (design, changed)]
            if kinds[1] < min(kinds[0], 1 if names is BOLT_OPTIONS else kinds[0]):
                return Disturbance.LOST_FITTING
        typed = zip(design.each("mounting_distance"), changed.each("mounting_distance"), strict=True)
        if any(old is not None and new != old for old, new in typed):
            return Disturbance.TYPED_DISTANCE
        if self.has_moved(other):
            return Disturbance.TYPED_DISTANCE if getattr(design, "centre_distance", None) else Disturbance.OTHER_LAYOUT
        if (error := abs(other.ratio / self.ratio - 1)) > 1e-5:
            return Disturbance.NEAR_RATIO if error <= _NEAR_RATIO else Disturbance.OTHER_LAYOUT
        return Disturbance.NONE if changed.tooth_counts == design.tooth_counts else Disturbance.OTHER_TEETH

    def _moves(self, other: "Machine", before: Plan | None, after: Plan | None) -> Iterator[str]:
        design, has_moved = self.design, self.has_moved(other)
        if len(design.tooth_counts) == 1:
            if has_moved and other.design.normal_module == design.normal_module:  # or else it needs another mate
                step = other.distance - self.distance
                way = "out" if step > 0 else "in"
                yield f"moves its mate's shaft {way} by about {abs(step):.3g} mm, unless the mate changes to match"
            return
        if has_moved and not isinstance(design, Bevel):
            what = "the pinion's axis from the rack's pitch line" if design.kind == "rack" else "the centre distance"
            yield f"takes {what} from {self.distance:.5g} to {other.distance:.5g} mm"
        if isinstance(design, Bevel):
            now = after and after.design.each("mounting_distance")
            if has_moved:
                yield f"takes the cone distance from {self.distance:.5g} to {other.distance:.5g} mm"
            if now and (now != before.design.each("mounting_distance") if before else has_moved):
                yield f"makes the mounting distances {now[0]:g} and {now[1]:g} mm"
        if abs(other.ratio / self.ratio - 1) > 1e-5:
            if design.kind == "rack":
                yield f"changes the travel in a turn by {100 * (other.ratio / self.ratio - 1):+.3g} %"
            else:
                yield f"changes the ratio from {self.ratio:.4g} to {other.ratio:.4g}"

    def side_effects(self, changed: Design, before: Plan | None, after: Plan | None) -> str:
        """A sentence, after a space, on what else moves with a change, or nothing. Plans add what only they know."""
        moves = list(self._moves(Machine(changed), before, after))
        return f" That {listed(moves)}." if moves else ""
