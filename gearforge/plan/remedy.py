"""Turns a refusal into an error whose remedy has been tried."""

import re
from collections.abc import Callable

from gearforge.design.kinds import Design
from gearforge.design.options import flag, spell
from gearforge.errors import Change, DesignError, Refusal

_TRIALS = 150  # plans, at a few milliseconds each
_DEPTH = 5  # faults that one remedy may cure


def in_words(change: Change) -> str:
    """A change of options as an instruction.

    >>> in_words({"root_radius": 0.3, "shift": None})
    'Use --root-radius 0.3, and leave out --shift.'
    """
    dropped = [flag(name) for name, value in change.items() if value is None]
    dropped += ["--no-shorten-tips"] * ("shorten_tips" in change)
    used = [
        f"{flag(name)} {spell(value)}" for name, value in change.items() if value is not None and name != "shorten_tips"
    ]
    parts = [f"use {' '.join(used)}"] * bool(used) + [f"leave out {' and '.join(dropped)}"] * bool(dropped)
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


def with_remedy(design: Design, refusal: Refusal, attempt: Callable[[Design], object]) -> DesignError:
    """The error for a refusal. Its remedy is the first candidate that works, or else a chain of them."""
    budget = _TRIALS

    def search(refusal: Refusal, so_far: Change, seen: frozenset[str]) -> Change | None:
        nonlocal budget
        further: dict[str, tuple[Refusal, Change]] = {}
        for candidate in refusal.candidates:
            useful = {
                name: value
                for name, value in candidate.items()
                if value != so_far.get(name, getattr(design, name, None))
            }
            applied = _applied(design, {**so_far, **useful}) if useful and budget > 0 else None
            if not applied:
                continue
            budget -= 1
            try:
                attempt(applied[0])
            except Refusal as next_fault:
                if _fault(next_fault) not in seen:
                    further.setdefault(_fault(next_fault), (next_fault, applied[1]))
            except DesignError:
                continue
            else:
                return applied[1]
        chains = (search(*step, seen | {fault}) for fault, step in further.items() if len(seen) < _DEPTH)
        return next(filter(None, chains), None)

    remedy = search(refusal, {}, frozenset([_fault(refusal)]))
    remedy = {name: value for name, value in (remedy or {}).items() if value != getattr(design, name)}
    return DesignError(f"{refusal} {in_words(remedy)}" if remedy else str(refusal), remedy)
