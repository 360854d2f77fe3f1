"""Groups a gearset's faults into warnings: one for each cause, with a remedy that has been tried."""

from collections.abc import Iterable, Sequence
from functools import partial
from math import inf
from typing import NamedTuple

from gearforge.advice.machine import Machine
from gearforge.advice.pipeline import CollisionFree, Pipeline, draft
from gearforge.advice.remedy import FOR_A_WARNING, Effort, Remedy, Search
from gearforge.core.errors import Change, DesignError
from gearforge.core.faults import Fault, Refusal
from gearforge.design.design import Design
from gearforge.gearset.gearset import Gearset

_FOLLOWS = {
    "tip-in-fillet": ("undercut",),
    "low-contact-ratio": ("undercut",),
    "backlash-reduced": ("fine-module",),
    "thin-tip": ("fine-module", "backlash-reduced"),
}
"""The faults that each of these may be an effect of."""

_NO_WORSE = 0.01  # by which a remedy may raise the severity of a fault that it leaves
_FOR_SEVERAL = Effort(12, 24, 5, is_forced=False)


class Advised(NamedTuple):
    """A fault, followed by its effects, and their remedy if one was found."""

    faults: Sequence[Fault]
    remedy: Remedy | None


def refuse_new(faults: Iterable[Fault], tolerated: Iterable[Fault]) -> None:
    """Raises Refusal for a fault that is not among those tolerated, or has grown worse."""
    severities = {found.identity: found.severity for found in tolerated}
    for found in faults:
        if found.severity > severities.get(found.identity, -inf) + _NO_WORSE:
            raise Refusal(found)


class _Adviser:
    """Looks for remedies to the faults of one design."""

    def __init__(self, design: Design, running: CollisionFree, pipeline: Pipeline) -> None:
        self._machine, self._gearset, self._pipeline = Machine(design), running.gearset, pipeline
        self.faults = pipeline.faults(running)

    def _attempt(self, cured: Sequence[Fault], changed: Design) -> Gearset:
        tolerated = [found for found in self.faults if found not in cured]
        drafted = draft(changed)
        refuse_new(
            self._pipeline.faults(CollisionFree(drafted, [])), tolerated
        )  # which is quicker than rolling the teeth
        running = self._pipeline.buildable(changed, drafted)
        refuse_new(running.faults, tolerated)
        return running.gearset

    def remedy(self, cured: Sequence[Fault], given: Sequence[Advised], effort: Effort = FOR_A_WARNING) -> Remedy | None:
        """A change that cures these faults, and neither brings nor worsens another. One that is `given` comes first."""
        if not cured[0].remedies:
            return None
        earlier = Fault(
            cured[0].code,
            remedies=tuple(
                item.remedy.change for item in given if item.remedy and item.faults[0].stage == cured[0].stage
            ),
        )
        search = Search(self._machine, partial(self._attempt, cured), effort, self._gearset)
        return search.remedy(earlier, cured[0])

    def _go_together(self, changes: Sequence[Change], cured: Sequence[Fault]) -> bool:
        merged = {name: value for change in changes for name, value in change.items()}
        if any(merged[name] != value for change in changes for name, value in change.items()):
            return False
        try:
            return bool(self._attempt(cured, self._machine.design.replace(**merged)))
        except DesignError:
            return False

    def reconciled(self, warnings: Sequence[Advised]) -> list[Advised]:
        """The warnings with one remedy for all that change the same stage, where their own would spoil each other."""
        groups: dict[object, list[int]] = {}
        for number, (_, remedy) in enumerate(warnings):
            stages = remedy and tuple(title for title, _ in self._machine.design.by_stage(remedy.change))
            groups.setdefault(stages, []).append(number)
        found: dict[int, Advised] = {}
        for numbers in groups.values():
            found.update(zip(numbers, self._joined([warnings[number] for number in numbers]), strict=True))
        return [found[number] for number in range(len(warnings))]

    def _joined(self, warnings: Sequence[Advised]) -> list[Advised]:
        cured = [found for item in warnings if item.remedy for found in item.faults]
        changes = [item.remedy.change for item in warnings if item.remedy]
        if all(change == changes[0] for change in changes) or self._go_together(changes, cured):
            return list(warnings)
        joint = self.remedy(cured, warnings, _FOR_SEVERAL)
        return [item._replace(remedy=joint) if joint and item.remedy else item for item in warnings]


def warnings_for(design: Design, running: CollisionFree, pipeline: Pipeline) -> list[Advised]:
    """A warning for each fault. One that follows from an earlier one, and shares its remedy, joins that warning."""
    adviser, warnings = _Adviser(design, running, pipeline), list[Advised]()
    waiting = list(adviser.faults)
    while waiting:
        head = waiting[0]
        followers = [
            found for found in waiting[1:] if found.stage == head.stage and head.code in _FOLLOWS.get(found.code, ())
        ]
        for group in ([head, *followers], [head]) if followers else ([head],):
            if remedy := adviser.remedy(group, warnings):
                break
        else:
            group = [head, *followers]
        waiting = [found for found in waiting if found not in group]
        warnings.append(Advised(group, remedy))
    return adviser.reconciled(warnings)
