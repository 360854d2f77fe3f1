"""Turns a plan's concerns into warnings: one for each cause, with a remedy that has been tried."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from gearforge.design.kinds import Design
from gearforge.errors import Change, Concern, Finding, Refusal
from gearforge.plan.machine import Machine
from gearforge.plan.plan import Plan
from gearforge.plan.remedy import FOR_A_WARNING, Remedy, Search, in_words


class Steps(NamedTuple):
    """The planner's own steps, through which every remedy and all advice are tried."""

    draft: Callable[[Design], Plan]
    concerns: Callable[[Design, Plan], Sequence[Concern]]
    buildable: Callable[[Design], Plan]

    def refuse_new(self, design: Design, plan: Plan, tolerated: Sequence[Concern]) -> None:
        """Raises Refusal, with its candidates, for a concern about the plan that is not among those tolerated."""
        keys = {concern.key for concern in tolerated}
        for concern in self.concerns(design, plan):
            if concern.key not in keys:
                raise Refusal(concern.cause, concern.candidates)


def _remedy(
    machine: Machine, concern: Concern, tolerated: Sequence[Concern], first: Sequence[Change], steps: Steps
) -> Remedy | None:
    """A change that leaves no concern but those tolerated. The changes in `first` are tried before the concern's."""

    def attempt(changed: Design) -> Plan:
        steps.refuse_new(changed, steps.draft(changed), tolerated)  # which is quicker than rolling the teeth
        plan = steps.buildable(changed)
        steps.refuse_new(changed, plan, [*tolerated, *(item for item in plan.concerns if item.key != concern.key)])
        return plan

    if not concern.candidates:
        return None
    return Search(machine, attempt, FOR_A_WARNING).remedy(Refusal(concern.cause, [*first, *concern.candidates]))


def warnings_for(design: Design, plan: Plan, steps: Steps) -> Iterator[Finding]:
    """A warning for each concern. One that follows from an earlier one, and shares its remedy, joins that warning."""
    found = steps.concerns(design, plan)
    machine, waiting, remedies = Machine(design), list(found), list[Change]()
    while waiting:
        head = waiting[0]
        followers = [concern for concern in waiting[1:] if head.code in concern.follows]
        for group in ([head, *followers], [head]) if followers else ([head],):
            # a remedy that has been given already comes first, since two that differ may not go together
            if remedy := _remedy(machine, head, [item for item in found if item not in group], remedies, steps):
                break
        else:
            group = [head, *followers]
        waiting = [concern for concern in waiting if concern not in group]
        causes = ". ".join(concern.cause for concern in group)
        if remedy:
            remedies.append(remedy.change)
            moves = machine.side_effects(remedy.design, plan, remedy.plan)
            yield Finding(head.code, f"{causes}: {in_words(remedy.change)}.{moves}", remedy.change)
        else:
            yield Finding(head.code, f"{causes}: {head.otherwise}.")
