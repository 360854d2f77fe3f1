"""Profile shifts that are solved: the least that avoid undercut, and those that balance the sliding."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from gearforge.core.faults import Refusal, refusal
from gearforge.core.roots import NoRoot, find_root
from gearforge.design.alternatives import fallback_changes
from gearforge.design.design import Design
from gearforge.design.gearing import MAX_SHIFT
from gearforge.fitting.mates import fit, keep_clearance, pairs_of
from gearforge.teeth.gear import Gear
from gearforge.teeth.generation import undercut_shift
from gearforge.teeth.path_of_contact import between_tips

Share = Callable[[float], Sequence[Gear]]
"""The gears that result from a shift of the first one, when the others' shifts follow from it."""


def check_limit(shifts: Sequence[float], design: Design) -> None:
    """Refuses shifts that were worked out and could not be typed."""
    if max(map(abs, shifts)) > MAX_SHIFT:
        raise refusal("shift-too-large", fallback_changes(design), most=MAX_SHIFT)


def least_shifts(gears: Sequence[Gear], design: Design) -> list[float]:
    """For each gear, the shift at which undercut begins."""
    with suppress(Refusal):  # unshifted, the teeth may be past making; the preset's radius then gives a start
        gears = fit(gears, design)  # for the root radius that will be used
    return [undercut_shift(gear) for gear in gears]


def without_undercut(make: Callable[[Sequence[float]], Sequence[Gear]], count: int, design: Design) -> list[float]:
    """The least shifts, none negative, that free `count` gears of undercut."""
    shifts = [0.0] * count
    for _ in range(8):  # a shift can change the root radius, and that the limit
        least = least_shifts(make(shifts), design)[:count]
        if all(limit <= shift + 1e-9 for limit, shift in zip(least, shifts, strict=True)):
            break
        shifts = [max(pair) for pair in zip(least, shifts, strict=True)]
    return shifts


def shared_without_undercut(share: Share, even: float, design: Design) -> float:
    """The first gear's shift nearest to `even` that frees both of undercut, or else shares the undercut equally."""
    shift = even
    for _ in range(8):
        gears = share(shift)
        first, second = (
            limit - gear.shift for limit, gear in zip(least_shifts(gears, design)[:2], gears, strict=False)
        )
        step = (first - second) / 2 if first + second > 0 else max(first, 0) - max(second, 0)
        if abs(step) < 1e-9:
            break
        shift += step
    return shift


def balanced(share: Share, even: float, design: Design) -> float:
    """The first gear's shift at which the specific sliding is the same at both roots."""

    def imbalance(shift: float) -> float:
        gears = keep_clearance(share(shift), design)
        if any(gear.curvature < 0 for gear in gears[:2]):
            with suppress(Refusal):  # internal tips are shortened further; far from the answer that may fail
                gears = fit(share(shift), design)
        contact = between_tips(pairs_of(gears)[0].at(gears[0].width / 2))
        at_start, at_end = contact.rolling_speeds(contact.start), contact.rolling_speeds(contact.end)
        return float(at_start[0] * at_end[0] - at_start[1] * at_end[1])

    for reach in (0.5, 1.0, 1.5):
        try:
            return find_root(imbalance, even - reach, even + reach)
        except NoRoot:
            continue
    raise refusal("no-balance", fallback_changes(design))
