"""What each gear of a design is called, in messages, in the report and in the names of its files."""

from gearforge.design.kinds import Design

_OF_PAIRS = ("pinion", "wheel")
_BY_KIND = {"ring": ("pinion", "ring"), "rack": ("pinion", "rack"), "planetary": ("sun", "planet", "ring")}
ROLES = {*_OF_PAIRS, *(role for names in _BY_KIND.values() for role in names)}
"""Those of gears that have a mate."""


def roles(design: Design) -> tuple[str, ...]:
    """In the order of --teeth."""
    counts = design.tooth_counts
    if design.kind in _BY_KIND:
        return _BY_KIND[design.kind][-len(counts) :]
    return ("gear",) if len(counts) == 1 else _OF_PAIRS[:: 1 if counts[0] <= counts[1] else -1]
