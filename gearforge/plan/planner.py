"""From a design to its plan."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from gearforge.design.kinds import Design
from gearforge.design.options import compact, flag, spell
from gearforge.errors import Change, DesignError, Finding, Refusal
from gearforge.geometry.assembly import assemble, move
from gearforge.geometry.layout import lay_out
from gearforge.plan.analysed import analysed
from gearforge.plan.collision import collisions
from gearforge.plan.meshing import meshing_warnings
from gearforge.plan.naming import default_name, file_stem
from gearforge.plan.plan import Mating, Member, Plan
from gearforge.plan.printing import printing_warnings
from gearforge.plan.rated import rated
from gearforge.plan.recipes import recipes_for
from gearforge.plan.remedy import with_remedy

Vet = Callable[[Plan], None]
"""Raises Refusal for what only a later stage can find wrong with a plan."""


def _as_given(design: Design) -> Plan:
    gears, resolved = lay_out(design)
    assembly = assemble(design, gears)
    recipes, more, findings = recipes_for(design, gears)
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
    return Plan(complete, file_stem(name), recipes, members, matings, findings)


def draft_plan(design: Design) -> Plan:
    """The parts and their places alone: not yet rolled, rated or warned of. Raises Refusal."""
    try:
        return _as_given(design)
    except Refusal as refusal:
        if not refusal.adjustment:
            raise
        plan = draft_plan(design.replace(**refusal.adjustment))  # this ends: an adjusted value counts as typed
        (name,) = refusal.adjustment
    used = f"{flag(name)} {spell(getattr(plan.design, name))}"
    fault = "would come to a point" if name == "addendum" else "would leave no room at the root"
    finding = Finding(
        "profile-adjusted",
        f"With the profile's {name} these teeth {fault}, so they get {used}. Type that to accept it, or choose more "
        "--teeth or another --profile.",
    )
    return replace(plan, warnings=list(dict.fromkeys([finding, *plan.warnings])))


def _tried(design: Design, change: Change) -> Plan | None:
    """The plan that following a warning's remedy gives, if it gives one."""
    try:
        return draft_plan(design.replace(**change))
    except DesignError:
        return None


def _sound(design: Design) -> Plan:
    """A plan whose gears turn. Raises Refusal otherwise."""
    draft = draft_plan(design)
    found = collisions(draft)
    for item in found:
        if isinstance(item, Refusal):
            raise item
    return replace(draft, warnings=[*draft.warnings, *(item for item in found if isinstance(item, Finding))])


def remedied(design: Design, refusal: Refusal, vet: Vet | None = None) -> DesignError:
    """The error for a refusal, with a remedy whose plan is sound and passes `vet`."""

    def attempt(changed: Design) -> None:
        plan = rated(_sound(changed), advise=False)
        if vet:
            vet(plan)

    return with_remedy(design, refusal, attempt)


def make_plan(design: Design, *, to_build: bool, vet: Vet | None = None) -> Plan:
    """Works a design out, or raises DesignError with a remedy.

    Gears that collide still have numbers, so unless they are `to_build` a collision is only a warning.
    """
    if not isinstance(design, Design):
        raise DesignError(f"A design is needed, such as Spur(...) or load(path), not {type(design).__name__}.")
    try:
        try:
            plan = _sound(design)
        except Refusal as refusal:
            if to_build:
                raise
            plan = draft_plan(design)  # raises again, unless the fault is a collision
            advice = Finding("collision", f"{remedied(design, refusal)} As it is, it cannot be built.")
            plan = replace(plan, warnings=[advice, *plan.warnings])
        plan = replace(
            plan, warnings=[*meshing_warnings(plan, partial(_tried, design)), *plan.warnings, *printing_warnings(plan)]
        )
        return analysed(rated(plan, advise=True))
    except Refusal as refusal:
        raise remedied(design, refusal, vet) from None
