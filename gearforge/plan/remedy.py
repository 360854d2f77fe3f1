"""Finds the change of options that cures a fault, and disturbs the user's machine least. Each has been tried."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from gearforge.design.kinds import Design
from gearforge.design.options import as_typed, flag
from gearforge.errors import Change, DesignError, Refusal
from gearforge.plan.machine import Disturbance, Machine
from gearforge.plan.plan import Plan

Attempt = Callable[[Design], Plan]
"""Plans a changed design, or raises DesignError for the fault that is left."""

_DEPTH = 14  # faults that one remedy may cure
_SIZES = ("module", "diametral_pitch")
_ESSENTIAL = ("name", "teeth", *_SIZES)


class Effort(NamedTuple):
    """How hard a search tries. Trials are plans, at a few milliseconds each."""

    gentle_trials: int  # for each degree of disturbance but the last
    trials: int
    depth: int
    is_forced: bool  # the design cannot stay as it is, so options may be taken away


FOR_A_REFUSAL = Effort(30, 400, _DEPTH, is_forced=True)
FOR_A_WARNING = Effort(8, 12, 3, is_forced=False)


def in_words(change: Change) -> str:
    """A change of options as an instruction.

    >>> in_words({"root_radius": 0.3, "shift": None})
    'use --root-radius 0.3, and leave out --shift'
    """
    dropped = [flag(name) for name, value in change.items() if value is None and name != "shorten_tips"]
    if "shorten_tips" in change:
        dropped.append("--no-shorten-tips")
    used = as_typed({**change, "shorten_tips": None})
    parts = [f"use {used}" if used else "", f"leave out {' and '.join(dropped)}" if dropped else ""]
    return ", and ".join(filter(None, parts))


def fault_of(error: DesignError) -> str:
    """The message without its numbers: two designs with the same fault give the same."""
    return re.sub(r"[-+]?\d[\d.e]*", "", str(error))


@dataclass
class Trial:
    """A changed design, and once it has been tried, its plan or its fault."""

    change: Change
    design: Design
    disturbance: Disturbance
    outcome: Plan | DesignError | None = None


@dataclass(frozen=True)
class Remedy:
    """A change that works."""

    change: Change
    design: Design
    plan: Plan


class Search:
    """Depth first through the candidates: a change that leaves another fault is carried on with that fault's.

    It looks among the changes that leave the machine alone, and only then among those that disturb it ever more.
    """

    def __init__(self, machine: Machine, attempt: Attempt, effort: Effort) -> None:
        self._machine, self._attempt, self._effort = machine, attempt, effort
        self._known: list[Trial] = []
        self._visited: set[int] = set()
        self._put_off: set[Disturbance] = set()
        self._budget = 0

    def _trial(self, change: Change) -> Trial | None:
        """The change with the options that it leaves without a meaning; None if it gives no design, or no new one."""
        design = self._machine.design
        for _ in range(_DEPTH):
            try:
                changed = design.replace(**change)
                break
            except DesignError as error:
                if not error.remedy or error.remedy.keys() & change.keys():
                    return None
                change = {**change, **error.remedy}
        else:
            return None
        change = {name: value for name, value in change.items() if getattr(changed, name) != getattr(design, name)}
        if not change:
            return None
        if not (trial := next((trial for trial in self._known if trial.change == change), None)):
            self._known.append(trial := Trial(change, changed, self._machine.disturbance(changed)))
        return trial

    def _outcome(self, trial: Trial) -> Plan | DesignError:
        if trial.outcome is None:
            self._budget -= 1
            try:
                trial.outcome = self._attempt(trial.design)
            except DesignError as fault:
                trial.outcome = fault
        return trial.outcome

    def _variants(self, so_far: Change, candidates: Iterable[Change]) -> Iterator[Trial]:
        """Each candidate; and where leaving out a shift moves the shafts, the shift that is solved to keep them."""
        for candidate in candidates:
            takes_away = None in candidate.values() and not self._effort.is_forced
            resizes_again = "teeth" in candidate and all(change.keys() & set(_SIZES) for change in (candidate, so_far))
            if takes_away or resizes_again:
                continue
            if trial := self._trial({**so_far, **candidate}):
                yield trial
                if candidate == {"shift": None} and trial.disturbance == Disturbance.OTHER_LAYOUT:
                    kept = self._trial({**trial.change, "centre_distance": round(self._machine.distance, 4)})
                    yield from [kept] if kept else []

    def _descend(self, refusal: Refusal, so_far: Change, limit: Disturbance, depth: int) -> Trial | None:
        further: dict[str, tuple[Refusal, Change]] = {}
        for trial in sorted(self._variants(so_far, refusal.candidates), key=lambda trial: trial.disturbance):
            if trial.disturbance > limit:
                self._put_off.add(trial.disturbance)
            elif id(trial) not in self._visited and (self._budget > 0 or trial.outcome):
                self._visited.add(id(trial))
                outcome = self._outcome(trial)
                if isinstance(outcome, Plan):
                    return trial
                if isinstance(outcome, Refusal) and depth < self._effort.depth:
                    further.setdefault(fault_of(outcome), (outcome, trial.change))
        # the same fault again comes last: it may be the other gear's, or the change may have done nothing
        steps = sorted(further.values(), key=lambda step: fault_of(step[0]) == fault_of(refusal))
        return next(filter(None, (self._descend(*step, limit, depth + 1) for step in steps)), None)

    def _trimmed(self, trial: Trial) -> Trial:
        """A change that works, without the parts that it does not need."""
        for name in list(trial.change):
            less = self._trial({other: value for other, value in trial.change.items() if other != name})
            if less and less.disturbance <= trial.disturbance and isinstance(self._outcome(less), Plan):
                trial = less
        return trial

    def remedy(self, refusal: Refusal) -> Remedy | None:
        """The gentlest cure that the refusal's candidates lead to, if any."""
        limit = Disturbance.NONE
        while True:
            is_last = limit == max(Disturbance)
            self._visited, self._put_off = set(), set()
            self._budget = self._effort.trials if is_last else self._effort.gentle_trials
            if found := self._descend(refusal, {}, limit, 0):
                found = self._trimmed(found) if self._effort.is_forced else found
                assert isinstance(found.outcome, Plan)
                return Remedy(found.change, found.design, found.outcome)
            if is_last or (not self._put_off and self._budget > 0):
                return None
            limit = min(self._put_off, default=max(Disturbance))


def with_remedy(design: Design, refusal: Refusal, attempt: Attempt) -> DesignError:
    """The error for a refusal, with a change of options for which `attempt` raises nothing."""
    machine = Machine(design)
    typed = {name: design.options()[name].group for name in design.given() if name not in _ESSENTIAL}
    no_body = {name: None for name, group in typed.items() if group == "Body"}
    # where many faults defeat the search, it starts again without the body, and then without any choice at all
    for start in (refusal, Refusal("", [no_body]), Refusal("", [dict.fromkeys(typed)])):
        if remedy := Search(machine, attempt, FOR_A_REFUSAL).remedy(start):
            words, moves = in_words(remedy.change), machine.side_effects(remedy.design, None, remedy.plan)
            return DesignError(f"{refusal} {words[0].upper()}{words[1:]}.{moves}", remedy.change)
    return DesignError(str(refusal))
