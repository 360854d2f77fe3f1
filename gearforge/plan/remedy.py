"""Turns a refusal into an error whose remedy has been tried."""

import re
from collections.abc import Callable

from gearforge.design.kinds import Design
from gearforge.design.options import as_typed, flag
from gearforge.errors import Change, DesignError, Refusal

_TRIALS = 400  # plans, at a few milliseconds each
_DEPTH = 14  # faults that one remedy may cure
_ESSENTIAL = ("name", "module", "diametral_pitch", "teeth")


def in_words(change: Change) -> str:
    """A change of options as an instruction.

    >>> in_words({"root_radius": 0.3, "shift": None})
    'Use --root-radius 0.3, and leave out --shift.'
    """
    dropped = [flag(name) for name, value in change.items() if value is None and name != "shorten_tips"]
    dropped += ["--no-shorten-tips"] * ("shorten_tips" in change)
    used = as_typed({**change, "shorten_tips": None})
    parts = [f"use {used}"] * bool(used) + [f"leave out {' and '.join(dropped)}"] * bool(dropped)
    sentence = ", and ".join(parts)
    return f"{sentence[0].upper()}{sentence[1:]}."


def _fault(error: DesignError) -> str:
    """The message without its numbers: two designs with the same fault give the same."""
    return re.sub(r"[-+]?\d[\d.e]*", "", str(error))


def _applied(design: Design, change: Change) -> tuple[Design, Change] | None:
    """The changed design, and the change together with the options that it leaves without a meaning."""
    for _ in range(_DEPTH):
        try:
            return design.replace(**change), change
        except DesignError as error:
            if not error.remedy or error.remedy.keys() & change.keys():
                return None
            change = {**change, **error.remedy}
    return None


class _Search:
    """Depth first through the candidates: a change that leaves another fault is carried on with that fault's."""

    def __init__(self, design: Design, attempt: Callable[[Design], object]) -> None:
        self._design, self._attempt, self._budget = design, attempt, _TRIALS
        self._tried: list[Change] = [{}]

    def _outcome(self, change: Change) -> tuple[Change, DesignError | None] | None:
        """The change in full and the fault that it leaves; None if it is no design, or has been tried."""
        applied = _applied(self._design, change)
        if not applied:
            return None
        change = {
            name: value
            for name, value in applied[1].items()
            if getattr(applied[0], name) != getattr(self._design, name)
        }
        if change in self._tried:
            return None
        self._tried.append(change)
        self._budget -= 1
        try:
            self._attempt(applied[0])
        except DesignError as fault:
            return change, fault
        return change, None

    def trimmed(self, change: Change) -> Change:
        """A change that works, without the parts that it does not need."""
        for name in list(change):
            outcome = self._outcome({other: value for other, value in change.items() if other != name})
            change = outcome[0] if outcome and outcome[1] is None else change
        return change

    def remedy(self, refusal: Refusal, so_far: Change, depth: int = 0) -> Change | None:
        further: dict[str, tuple[Refusal, Change]] = {}
        for candidate in refusal.candidates:
            outcome = self._outcome({**so_far, **candidate}) if self._budget > 0 else None
            if outcome and outcome[1] is None:
                return outcome[0]
            if outcome and isinstance(outcome[1], Refusal):
                further.setdefault(_fault(outcome[1]), (outcome[1], outcome[0]))
        # the same fault again comes last: it may be the other gear's, or the change may have done nothing
        steps = sorted(further.values(), key=lambda step: _fault(step[0]) == _fault(refusal))
        return next(filter(None, (self.remedy(*step, depth + 1) for step in steps if depth < _DEPTH)), None)


def with_remedy(design: Design, refusal: Refusal, attempt: Callable[[Design], object]) -> DesignError:
    """The error for a refusal, with a change of options for which `attempt` raises nothing."""
    typed = {name: design.options()[name].group for name in design.given() if name not in _ESSENTIAL}
    no_body = {name: None for name, group in typed.items() if group == "Body"}
    remedy: Change = {}
    # where many faults defeat the search, it starts again without the body, and then without any choice at all
    for start in (refusal, Refusal("", [no_body]), Refusal("", [dict.fromkeys(typed)])):
        search = _Search(design, attempt)
        if remedy := search.trimmed(search.remedy(start, {}) or {}):
            break
    return DesignError(f"{refusal} {in_words(remedy)}" if remedy else str(refusal), remedy)
