"""From a design to its plan."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from gearforge.design.kinds import Design
from gearforge.design.options import compact
from gearforge.errors import Change, Concern, DesignError, Finding, Refusal
from gearforge.geometry.assembly import assemble, move
from gearforge.plan.analysed import analysed
from gearforge.plan.collision import collisions
from gearforge.plan.meshing import meshing_concerns
from gearforge.plan.naming import default_name, file_stem
from gearforge.plan.plan import Mating, Member, Plan
from gearforge.plan.printing import printing_concerns
from gearforge.plan.rated import check_load_options, rated
from gearforge.plan.recipes import recipes_for
from gearforge.plan.remedy import with_remedy
from gearforge.plan.tips import adjusted, lay_out_printable
from gearforge.plan.warnings import Steps, warnings_for

Vet = Callable[[Plan], None]
"""Raises Refusal for what only a later stage can find wrong with a plan."""

# Sizes that nobody has a claim on while they are left to their defaults.
_YIELDING = ("width", "mounting_distance", "hub_diameter", "hub_length", "cutter_radius", "spiral_angle")
_MOST_YIELDS = 4


def _as_given(design: Design) -> Plan:
    (design, gears, resolved), concerns = lay_out_printable(design)
    assembly = assemble(design, gears)
    recipes, more = recipes_for(design, gears)
    name = design.name or default_name(design)
    origins = [recipe.body.blank.origin for recipe in recipes]
    members = []
    for number, (index, pose) in enumerate(assembly.members):
        role = gears[index].role
        placement = move(*origins[0]) @ pose @ move(*(-value for value in origins[index]))
        members.append(Member(f"{role} {number}" if role == "planet" else role, index, recipes[index], placement))
    matings = [Mating((a, b), members[a], members[b]) for a, b in assembly.meshes]
    options = {key: compact(value) if isinstance(value, tuple) else value for key, value in (resolved | more).items()}
    complete = design.replace(**options, name=name)
    concerns += [concern for recipe in recipes for concern in recipe.body.concerns]
    return Plan(complete, file_stem(name), recipes, members, matings, concerns)


def _with_preset_adjusted(design: Design) -> Plan:
    try:
        return _as_given(design)
    except Refusal as refusal:
        if not refusal.adjustment:
            raise
        plan = _with_preset_adjusted(design.replace(**refusal.adjustment))  # an adjusted value counts as typed
        (name,) = refusal.adjustment
    fault = "come to a point" if name == "addendum" else "leave no room at the root"
    concern = adjusted(name, fault, plan.design.given())
    return replace(plan, concerns=[concern, *(other for other in plan.concerns if other.key != concern.key)])


def _sets_only_defaults(design: Design, change: Change) -> bool:
    if not change.keys() <= set(_YIELDING):
        return False
    try:
        changed = design.replace(**change)
    except DesignError:
        return False
    pairs = [pair for name in change for pair in zip(design.each(name), changed.each(name), strict=True)]
    return any(old != new for old, new in pairs) and all(old in (None, new) for old, new in pairs)


def _giving_way(plan_of: Callable[[Design], Plan], design: Design, depth: int = 0) -> Plan:
    """The plan of a design whose default sizes give way, without a word, where they alone would have it refused."""
    try:
        return plan_of(design)
    except Refusal as refusal:
        for change in refusal.candidates if depth < _MOST_YIELDS else ():
            if _sets_only_defaults(design, change):
                try:
                    return _giving_way(plan_of, design.replace(**change), depth + 1)
                except Refusal:
                    continue
        raise


def draft_plan(design: Design) -> Plan:
    """The parts and their places alone: not yet rolled, rated or warned of. Raises Refusal."""
    return _giving_way(_with_preset_adjusted, design)


def _without_collisions(design: Design) -> Plan:
    draft = draft_plan(design)
    found = collisions(draft)
    for item in found:
        if isinstance(item, Refusal):
            raise item
    return replace(draft, concerns=[*draft.concerns, *(item for item in found if isinstance(item, Concern))])


def buildable_plan(design: Design, vet: Vet | None = None) -> Plan:
    """A plan whose gears turn, and whose options for loading and measuring them all fit. Raises Refusal otherwise."""
    plan = _giving_way(_without_collisions, design)
    check_load_options(plan)
    if vet:
        vet(plan)
    return plan


def concerns_of(design: Design, plan: Plan) -> list[Concern]:
    """All that is amiss with a design's plan. A cause comes before what follows from it."""
    return [*meshing_concerns(design, plan), *printing_concerns(design, plan), *plan.concerns]


def remedied(design: Design, refusal: Refusal, vet: Vet | None = None) -> DesignError:
    """The error for a refusal, with a remedy whose plan is sound and passes `vet`."""
    return with_remedy(design, refusal, partial(buildable_plan, vet=vet))


def make_plan(design: Design, *, to_build: bool, vet: Vet | None = None) -> Plan:
    """Works a design out, or raises DesignError with a remedy.

    Gears that collide still have numbers, so unless they are `to_build` a collision is only a warning.
    """
    if not isinstance(design, Design):
        raise DesignError(f"A design is needed, such as Spur(...) or load(path), not {type(design).__name__}.")
    steps, warnings = Steps(draft_plan, concerns_of, buildable_plan), design.doubtful_commas()
    try:
        try:
            plan = _giving_way(_without_collisions, design)
        except Refusal as refusal:
            if to_build:
                raise
            plan = draft_plan(design)  # raises again, unless the fault is a collision
            error = remedied(design, refusal)
            warnings.append(Finding("collision", f"{error} As it is, it cannot be built.", error.remedy))
        check_load_options(plan)
        plan = replace(plan, warnings=[*warnings, *warnings_for(design, plan, steps)])
        return analysed(rated(design, plan, steps))
    except Refusal as refusal:
        raise remedied(design, refusal, vet) from None
