"""Errors and warnings, from faults and their remedies."""

from collections.abc import Sequence

from gearforge.advice.remedy import Remedy
from gearforge.core.dialect import as_typed, dialect, flag, listed, speaking
from gearforge.core.errors import Change, DesignError, Finding
from gearforge.core.faults import Fault
from gearforge.design.design import Design
from gearforge.wording.catalogue import capitalised, catalogue, filled, text_of


def in_words(change: Change) -> str:
    """A change of options as an instruction.

    >>> with speaking("command"):
    ...     in_words({"root_radius": 0.3, "shift": None})
    'use --root-radius 0.3, and leave out --shift'
    """
    dropped = [flag(name) for name, value in change.items() if value is None and name != "shorten_tips"]
    if "shorten_tips" in change:
        dropped.append(as_typed({"shorten_tips": False}))
    used = as_typed({**change, "shorten_tips": None})
    parts = [f"use {used}" if used else "", f"leave out {' and '.join(dropped)}" if dropped else ""]
    return ", and ".join(filter(None, parts))


def _instruction(design: Design, change: Change) -> str:
    parts = []
    for title, own in design.by_stage(change):
        with speaking("stage" if title and dialect() == "command" else dialect()):
            parts.append(f"in {title}, {in_words(own)}" if title else in_words(own))
    return "; and ".join(parts)


def consequences(remedy: Remedy) -> str:
    """A sentence, after a space, on what else moves with a remedy; or nothing."""
    return f" That {listed(map(text_of, remedy.side_effects))}." if remedy.side_effects else ""


def _of_stage(design: Design, found: Fault, text: str) -> str:
    title = design.stage_title(found.stage)
    return f"{capitalised(title)}: {text}" if title else text


def error_for(design: Design, refused: Fault, remedy: Remedy | None) -> DesignError:
    """The error for a design that cannot be made."""
    cause = _of_stage(design, refused, filled(catalogue("refusals")[refused.code], refused))
    if not remedy:
        return DesignError(cause)
    return DesignError(
        f"{cause} {capitalised(_instruction(design, remedy.change))}.{consequences(remedy)}", remedy.change
    )


def warning_for(design: Design, faults: Sequence[Fault], remedy: Remedy | None) -> Finding:
    """The warning of a fault and of those that follow from it."""
    head, entry = faults[0], catalogue("warnings")[faults[0].code]
    causes = ". ".join(filled(catalogue("warnings")[found.code]["cause"], found) for found in faults)
    cure = _instruction(design, remedy.change) if remedy else filled(entry["otherwise"], head)
    if remedy and "besides" in entry:
        cure += f", or {filled(entry['besides'], head)}"
    message = _of_stage(design, head, f"{causes}: {cure}.{consequences(remedy) if remedy else ''}")
    return Finding(head.code, message, remedy.change if remedy else {})


def notice_for(design: Design, found: Fault) -> Finding:
    """The warning of a fault whose words hold its remedy."""
    change = design.for_whole(found.stage, found.remedies[0]) if found.remedies else {}
    return Finding(found.code, _of_stage(design, found, filled(catalogue("notices")[found.code], found)), change)
