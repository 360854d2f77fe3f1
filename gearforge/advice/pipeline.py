"""From a design to a gearset that turns, and its faults. The planner, every remedy and all advice go this one way."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, TypeVar

from gearforge.analysis.collision import running_faults
from gearforge.analysis.inspection import inspected
from gearforge.analysis.meshing import meshing_faults
from gearforge.analysis.printability import bed_faults, printing_faults
from gearforge.analysis.rating.drive import drive_of
from gearforge.core.errors import Change, DesignError
from gearforge.core.faults import Fault, Refusal
from gearforge.design.design import Design
from gearforge.fitting.tips import adjusted
from gearforge.gearset.gearset import Gearset

_Outcome = TypeVar("_Outcome")

# Sizes that nobody has a claim on while they are left to their defaults.
_YIELDING = {"width", "mounting_distance", "hub_diameter", "hub_length", "cutter_radius", "spiral_angle"}
_MOST_YIELDS = 4


class CollisionFree(NamedTuple):
    """A gearset in which nothing collides, and what else was found while it was turned."""

    gearset: Gearset
    faults: Sequence[Fault]


def _with_preset_adjusted(design: Design) -> Gearset:
    try:
        return design.gearset()
    except Refusal as refused:
        stage, adjustment = refused.fault.stage or 0, refused.fault.adjustment
        if not adjustment:
            raise
        gearset = _with_preset_adjusted(
            design.replace(**design.for_whole(stage, adjustment))
        )  # it then counts as typed
    (name,) = adjustment
    cause = "come-to-a-point" if name == "addendum" else "no-room-at-root"
    found = adjusted(name, cause, gearset.stages[stage].defaults).of_stage(stage)
    return replace(gearset, faults=[found, *(other for other in gearset.faults if other.identity != found.identity)])


def _sets_only_defaults(design: Design, change: Change) -> bool:
    if not change.keys() <= _YIELDING:
        return False
    try:
        changed = design.replace(**change)
    except DesignError:
        return False
    pairs = [pair for name in change for pair in zip(design.each(name), changed.each(name), strict=True)]
    return any(old != new for old, new in pairs) and all(old in (None, new) for old, new in pairs)


def _giving_way(step: Callable[[Design], _Outcome], design: Design, depth: int = 0) -> _Outcome:
    """A step for a design whose default sizes give way, without a word, where they alone would have it refused."""
    try:
        return step(design)
    except Refusal as refused:
        stage = refused.fault.stage or 0
        for change in refused.fault.remedies if depth < _MOST_YIELDS else ():
            if _sets_only_defaults(design.stage_designs()[stage], change):
                with suppress(DesignError):
                    return _giving_way(step, design.replace(**design.for_whole(stage, change)), depth + 1)
        raise


def gears_alone(design: Design) -> Gearset:
    """A design's `draft` without any gearbox."""
    return _giving_way(_with_preset_adjusted, design)


def draft(design: Design) -> Gearset:
    """The parts and their places alone: not yet rolled, rated or warned of. Raises Refusal."""
    if design.gearbox:
        from gearforge.gearbox.unit import housed

        return housed(design, gears_alone)
    return gears_alone(design)


def collision_free(design: Design, drafted: Gearset | None = None) -> CollisionFree:
    """A gearset that turns. `drafted` is the design's draft, if that is at hand. Raises Refusal."""

    def step(trial: Design) -> CollisionFree:
        gearset = drafted if drafted and trial is design else draft(trial)
        return CollisionFree(gearset, running_faults(gearset))

    return _giving_way(step, design)


def check_load_options(gearset: Gearset) -> None:
    """Raises Refusal for a key length, a span or a pin that does not fit the gears."""
    designs = [stage.design for stage in gearset.stages]
    if any(design.key_length for design in designs):
        drive_of(gearset)
    if any(design.span_teeth or design.pin_diameter for design in designs):
        inspected(gearset)


class Pipeline(NamedTuple):
    """The steps that depend on whether the parts are to be built.

    If they are, `check_triangle_limit` raises Refusal for a gearset that could not be meshed.
    """

    check_triangle_limit: Callable[[Gearset], None] | None = None

    def buildable(self, design: Design, drafted: Gearset | None = None) -> CollisionFree:
        """A gearset that turns, and whose options all fit. Raises Refusal otherwise."""
        running = collision_free(design, drafted)
        check_load_options(running.gearset)
        if self.check_triangle_limit:
            self.check_triangle_limit(running.gearset)
        return running

    def faults(self, running: CollisionFree) -> list[Fault]:
        """All that is amiss with a gearset. A cause comes before what follows from it."""
        gearset = running.gearset
        of_stages = [
            found.of_stage(number)
            for number, stage in enumerate(gearset.stages)
            for found in (*meshing_faults(stage), *printing_faults(stage))
        ]
        of_bed = bed_faults(gearset) if self.check_triangle_limit else ()
        return [*of_stages, *gearset.faults, *running.faults, *of_bed]
