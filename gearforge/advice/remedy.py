"""Finds the change of options that cures a fault, and disturbs the user's machine least. Each has been tried."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gearforge.advice.machine import Disturbance, Machine
from gearforge.core.errors import Change, DesignError
from gearforge.core.faults import Fault, Phrase, Refusal
from gearforge.design.design import Design
from gearforge.design.gearing import SIZES
from gearforge.gearset.gearset import Gearset

Attempt = Callable[[Design], Gearset]
"""Lays a changed design out, or raises DesignError for the fault that is left."""

_DEPTH = 14  # faults that one remedy may cure


class Effort(NamedTuple):
    """How hard a search tries. A trial takes some 20 ms for a pair, and up to a second for a folded train."""

    gentle_trials: int  # for each degree of disturbance but the last
    trials: int
    depth: int
    is_forced: bool  # the design cannot stay as it is, so options may be taken away


FOR_A_REFUSAL = Effort(30, 400, _DEPTH, is_forced=True)
FOR_A_WARNING = Effort(8, 24, 3, is_forced=False)


@dataclass
class Trial:
    """A changed design, and once it has been tried, its gearset or its fault."""

    change: Change
    design: Design
    disturbance: Disturbance
    outcome: Gearset | DesignError | None = None


class Remedy(NamedTuple):
    """A change to the whole design that works, and what else moves with it."""

    change: Change
    side_effects: Sequence[Phrase] = ()


def _gear_counts(design: Design) -> list[int]:
    return [len(stage.tooth_counts) for stage in design.stage_designs()]


def _settled(design: Design, change: Change) -> Change:
    """A change, with the options taken away that it leaves without a meaning. Raises DesignError if that fails."""
    while True:
        try:
            design.replace(**change)
        except DesignError as error:
            if not error.remedy or error.remedy.keys() & change.keys():
                raise
            change = {**change, **error.remedy}
        else:
            return change


class Search:
    """Depth first through a fault's remedies: a change that leaves another fault is carried on with that fault's.

    It looks among the changes that leave the machine alone, and only then among those that disturb it ever more.
    """

    def __init__(self, machine: Machine, attempt: Attempt, effort: Effort, before: Gearset | None = None) -> None:
        self._machine, self._attempt, self._effort, self._before = machine, attempt, effort, before
        self._known: list[Trial] = []
        self._visited: set[int] = set()
        self._put_off: set[Disturbance] = set()
        self._budget = 0

    def _trial(self, start: Trial, stage: int | None, step: Change) -> Trial | None:
        """A trial carried on by a change to one stage; None if that gives no design, or no new one."""
        design = self._machine.design
        try:
            own = start.design if stage is None else start.design.stage_designs()[stage]
            of_stage = {name: value for name, value in step.items() if name in own.options()}
            of_whole = {name: value for name, value in step.items() if name in design.options()}
            step = {**of_whole, **own.keeping_module(_settled(own, of_stage))}
            changed = design.replace(**(change := {**start.change, **start.design.for_whole(stage, step)}))
        except DesignError:
            return None
        if _gear_counts(changed) != _gear_counts(design):  # as when a ratio goes, and leaves the first gear alone
            return None
        old, new = design.given(), changed.given()
        if not (change := {name: value for name, value in change.items() if new.get(name) != old.get(name)}):
            return None
        if not (trial := next((trial for trial in self._known if trial.change == change), None)):
            self._known.append(trial := Trial(change, changed, self._machine.disturbance(changed)))
        return trial

    def _outcome(self, trial: Trial) -> Gearset | DesignError:
        if trial.outcome is None:
            self._budget -= 1
            try:
                trial.outcome = self._attempt(trial.design)
            except DesignError as error:
                trial.outcome = error
        return trial.outcome

    def _variants(self, start: Trial, cause: Fault) -> Iterator[Trial]:
        """A trial for each remedy. Where leaving out the shift moves the shafts, also one that keeps their distance."""
        for step in cause.remedies:
            takes_away = None in step.values() and not self._effort.is_forced
            resizes_again = "teeth" in step and all(change.keys() & SIZES for change in (step, start.change))
            if not (takes_away or resizes_again) and (trial := self._trial(start, cause.stage, step)):
                yield trial
                if step == {"shift": None} and trial.disturbance == Disturbance.OTHER_LAYOUT:
                    design, installation = self._machine.stages[cause.stage or 0]
                    if kept := self._trial(trial, cause.stage, design.distance_kept(installation.distances[0])):
                        yield kept

    def _descend(self, cause: Fault, start: Trial, limit: Disturbance, depth: int) -> Trial | None:
        further: dict[object, tuple[Fault, Trial]] = {}
        for trial in sorted(self._variants(start, cause), key=lambda trial: trial.disturbance):
            if trial.disturbance > limit:
                self._put_off.add(trial.disturbance)
            elif id(trial) not in self._visited and (self._budget > 0 or trial.outcome):
                self._visited.add(id(trial))
                outcome = self._outcome(trial)
                if isinstance(outcome, Gearset):
                    return trial
                if isinstance(outcome, Refusal) and depth < self._effort.depth:
                    further.setdefault(
                        (outcome.fault.identity, outcome.fault.values.get("role")), (outcome.fault, trial)
                    )
        # the same fault again comes last: the change may have done nothing
        steps = sorted(further.items(), key=lambda step: step[0] == (cause.identity, cause.values.get("role")))
        return next(filter(None, (self._descend(*step, limit, depth + 1) for _, step in steps)), None)

    def _trimmed(self, trial: Trial, unchanged: Trial) -> Trial:
        """A change that works, without the parts that it does not need."""
        for name in list(trial.change):
            less = self._trial(
                unchanged, None, {other: value for other, value in trial.change.items() if other != name}
            )
            if less and less.disturbance <= trial.disturbance and isinstance(self._outcome(less), Gearset):
                trial = less
        return trial

    def remedy(self, *causes: Fault) -> Remedy | None:
        """The gentlest cure that the remedies of any of these faults lead to, if there is one."""
        limit, unchanged = Disturbance.NONE, Trial({}, self._machine.design, Disturbance.NONE)
        while True:
            is_last = limit == max(Disturbance)
            self._visited, self._put_off = set(), set()
            self._budget = self._effort.trials if is_last else self._effort.gentle_trials
            if found := next(filter(None, (self._descend(cause, unchanged, limit, 0) for cause in causes)), None):
                found = self._trimmed(found, unchanged) if self._effort.is_forced else found
                assert isinstance(found.outcome, Gearset)
                return Remedy(found.change, self._machine.side_effects(found.design, self._before, found.outcome))
            if is_last or (not self._put_off and self._budget > 0):
                return None
            limit = min(self._put_off, default=max(Disturbance))


def remedy_for(design: Design, refused: Fault, attempt: Attempt) -> Remedy | None:
    """A change of options for which `attempt` raises nothing."""
    machine = Machine(design)
    typed = {name: design.options()[name].group for name in design.given() if name not in design.essential_options}
    no_body = {name: None for name, group in typed.items() if group == "Body"}
    # where many faults defeat the search, it starts again without the body, and then without any choice at all
    starts = (refused, *(Fault(refused.code, remedies=(change,)) for change in (no_body, dict.fromkeys(typed))))
    return next(filter(None, (Search(machine, attempt, FOR_A_REFUSAL).remedy(start) for start in starts)), None)
