"""The machine round the gears: how much of it a change of options disturbs, and what moves with the change.

What a user types usually describes a machine that exists. Its shafts stand where they stand, and have their diameters.
"""

from collections.abc import Iterator
from enum import IntEnum
from functools import cached_property, lru_cache

from gearforge.core.dialect import listed
from gearforge.core.faults import Phrase, phrase
from gearforge.design.design import Design, Installation
from gearforge.gearset.gearset import Gearset

_SAME_PLACE = 0.001  # modules: a shift that is typed to four places moves the shafts by less
_SAME_RATIO, _NEAR_RATIO = 1e-5, 0.1  # a near one is less trouble than moving a shaft


class Disturbance(IntEnum):
    """What a change asks of the machine, from the least to the most."""

    NONE = 0
    OTHER_TEETH = 1  # on the same shafts, at the same ratio
    OTHER_FITTING = 2  # another shaft or bearing, or one gear without its screws
    NEAR_RATIO = 3
    OTHER_LAYOUT = 4  # a quite different ratio, or shafts whose place was only implied
    OTHER_MACHINE = 5  # both of these
    TYPED_DISTANCE = 6
    LOST_FITTING = 7


@lru_cache(maxsize=64)
def _installation(design: Design) -> Installation:
    """It may have to solve a shift, and a change to a train leaves most of its stages as they are."""
    return design.installation()


def _fittings(design: Design) -> list[list[object]]:
    """For each kind of fitting, what every gear has of it."""
    bodies = [design.body(index) for index in range(len(design.tooth_counts))]
    kinds = [
        (
            it.bore,
            it.shaft,
            it.bearing,
            it.set_screw or it.clamp,
            it.has_bolts,
            it.key_width,
            it.nut_pocket,
            it.has_flange,
            it.sector,
        )
        for it in bodies
    ]
    return [list(kind) for kind in zip(*kinds, strict=True)]


def _has_moved(design: Design, before: Installation, after: Installation) -> bool:
    steps = [abs(new - old) for old, new in zip(before.distances, after.distances, strict=False)]
    return max(steps, default=0.0) > _SAME_PLACE * design.module_mm


def _sizes(gearset: Gearset | None, stage: int, name: str) -> list[float]:
    """A size of a stage's bodies that the machine depends on, for those that have it."""
    bodies = [gearset.part_of(toothing).body for toothing in gearset.stages[stage].toothings] if gearset else []
    sizes = [{**body.dimensions, "bolt_circle": body.choice.bolt_circle}.get(name) for body in bodies]
    return list(filter(None, dict.fromkeys(sizes) if name == "outer_diameter" else sizes))


class Machine:
    """What a design fixes of the machine round it. The design need not be one that can be made."""

    def __init__(self, design: Design) -> None:
        self.design = design

    @cached_property
    def stages(self) -> list[tuple[Design, Installation]]:
        return [(design, _installation(design)) for design in self.design.stage_designs()]

    def has_moved(self, other: "Machine") -> bool:
        """Whether the other machine's shafts stand elsewhere."""
        return any(_has_moved(*own, after) for own, (_, after) in zip(self.stages, other.stages, strict=True))

    def _disturbances(self, stage: int, other: "Machine") -> Iterator[Disturbance]:
        (design, before), (changed, after) = self.stages[stage], other.stages[stage]
        for old, new in zip(_fittings(design), _fittings(changed), strict=True):
            if any(old) and not any(new):
                yield Disturbance.LOST_FITTING
            elif any(was and now != was for was, now in zip(old, new, strict=True)):
                yield Disturbance.OTHER_FITTING
        has_moved, error = _has_moved(design, before, after), abs(after.ratio / before.ratio - 1)
        if any(
            old and (new != old if new else has_moved or old not in before.distances)
            for old, new in zip(before.typed, after.typed, strict=True)
        ):
            yield Disturbance.TYPED_DISTANCE
        if has_moved:
            yield Disturbance.OTHER_MACHINE if error > _NEAR_RATIO else Disturbance.OTHER_LAYOUT
        if error > _SAME_RATIO:
            yield Disturbance.NEAR_RATIO if error <= _NEAR_RATIO else Disturbance.OTHER_LAYOUT
        if changed.tooth_counts != design.tooth_counts:
            yield Disturbance.OTHER_TEETH

    def disturbance(self, changed: Design) -> Disturbance:
        """What it takes to give this machine the changed design's gears."""
        other = Machine(changed)
        found = [item for stage in range(len(self.stages)) for item in self._disturbances(stage, other)]
        if changed.layout_name != self.design.layout_name:
            found.append(Disturbance.OTHER_LAYOUT)
        if changed.gearbox_words != self.design.gearbox_words:
            found.append(Disturbance.LOST_FITTING)
        return max(found, default=Disturbance.NONE)

    def _moves(self, stage: int, other: "Machine", before: Gearset | None, after: Gearset | None) -> Iterator[Phrase]:
        (design, old), (changed, new) = self.stages[stage], other.stages[stage]
        has_moved, title = _has_moved(design, old, new), self.design.stage_title(stage)
        where = [phrase("of-stage", title=title)] if title else []
        if len(design.tooth_counts) == 1:
            if has_moved and changed.module_mm == design.module_mm:  # or else it needs another mate
                step = new.distances[0] - old.distances[0]
                yield phrase("moves-mate", way="out" if step > 0 else "in", step=abs(step))
        elif has_moved:
            sizes = [listed(f"{distance:.5g}" for distance in own.distances) for own in (old, new)]
            yield phrase("moves-shafts", what=phrase(old.measure), where=where, old=sizes[0], new=sizes[1])
        for name in ("mounting_distance", "outer_diameter", "bolt_circle"):
            now = _sizes(after, stage, name)
            if now and (now != _sizes(before, stage, name) if before else has_moved and name == "mounting_distance"):
                yield phrase(f"new-{name}", where=where, sizes=" and ".join(f"{size:.5g}" for size in now))
        if len(design.tooth_counts) > 1 and abs(new.ratio / old.ratio - 1) > _SAME_RATIO:
            code = "changes-ratio" if "bar" not in design.mountings else "changes-travel"
            yield phrase(code, where=where, old=old.ratio, new=new.ratio, percent=100 * (new.ratio / old.ratio - 1))

    def side_effects(self, changed: Design, before: Gearset | None, after: Gearset | None) -> list[Phrase]:
        """What else moves with a change. The gearsets, where there are any, add what only they know."""
        old = Machine(before.resolved) if before else self
        new = Machine(after.resolved if after else changed)
        moves = [item for stage in range(len(self.stages)) for item in old._moves(stage, new, before, after)]
        if before and after and len(after.parts) > len(before.parts):
            compounds = {part.name for part in before.parts if len(part.toothings) > 1}
            lost = compounds - {part.name for part in after.parts}
            moves += [phrase("splits-part", name=name) for name in sorted(lost)]
        return moves
