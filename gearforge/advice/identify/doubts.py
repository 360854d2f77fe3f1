"""What to measure next: to decide between two close candidates, or to find the reading that is wrong."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from gearforge.advice.identify.priors import error_of
from gearforge.advice.identify.ranking import Ranked, chi_square_limit, ranked, weighed
from gearforge.advice.identify.solver import slopes
from gearforge.advice.identify.specimen import Specimens, Unknown
from gearforge.core.arrays import Array
from gearforge.core.errors import DesignError
from gearforge.design import readings as measures
from gearforge.design.readings import Measure, Readings

# Each of these is a choice.
_CLOSE = 0.05  # the odds of the second candidate against the first
_TELLING = 0.5  # standard deviations between two forecasts, below which a measurement is not worth taking
_DECISIVE = 3.0  # standard deviations between what two candidates would read
_SOUND_FLANK = -0.05  # modules; a span that is advised rests so far inside the working flank
_CLEAR_SUSPECT = 10.0  # how much likelier the other readings are without one reading than without any other
_STRAINED = 3.0  # the exponent for `chi_square_limit` that sound readings exceed less than once in 100
_MISCOUNT_CHANCE = 0.01  # that the teeth were counted one too many, and likewise one too few
_MOST_SEARCHED = 12  # readings, each of which takes a fit of the others


class Decider(NamedTuple):
    """A measurement, and what it would read on the first candidate and on the second, as worn as they seem."""

    measure: Measure
    first: float
    second: float
    is_decisive: bool


class Suspect(NamedTuple):
    """A reading without which the others agree, the gear that those give, and what it would read on that gear."""

    measure: Measure
    others: Ranked
    expected: float


def _untaken(readings: Readings, rivals: Sequence[Ranked]) -> list[Measure]:
    """What has not been measured, and can be on either gear."""
    gears = [Specimens(readings, rival.fit.hypotheses) for rival in rivals]
    counts = range(2, readings.teeth // 2 + 1)
    possible = [measures.TIP_DIAMETER, measures.ROOT_DIAMETER]
    possible += [measures.span_over(own) for own in counts if all(gear.off_flank(own) < _SOUND_FLANK for gear in gears)]
    if any(gear[Unknown.HELIX].item() for gear in gears):
        possible.append(measures.TIP_HELIX_ANGLE)
    if readings.mate_teeth:
        possible += [measures.CENTRE_DISTANCE, measures.MATE_TIP_DIAMETER]
    return [measure for measure in possible if measure not in readings.measured]


def _forecast(readings: Readings, candidate: Ranked, wanted: Sequence[Measure]) -> tuple[Array, Array]:
    """What the gear would read if it is this candidate, and the variance that its unknowns and the instrument leave."""
    (read,), (jacobian,) = slopes(readings, candidate.fit.hypotheses, wanted)
    variance = np.maximum(np.einsum("mu,uv,mv->m", jacobian, candidate.fit.covariance[0], jacobian), 0)
    return read, variance + np.array([error_of(measure, readings) for measure in wanted]) ** 2


def decider(readings: Readings, candidates: Sequence[Ranked]) -> Decider | None:
    """The measurement that best tells the first two candidates apart, if they are close.

    It is one that has been taken already only if no other tells them apart at all.
    """
    rivals = candidates[:2]
    if len(rivals) < 2 or rivals[1].probability < _CLOSE * rivals[0].probability:
        return None
    by_eye = len({bool(rival.replacement.values[Unknown.HELIX]) for rival in rivals}) == 2  # straight or helical
    wanted = [measures.TIP_HELIX_ANGLE] if by_eye else [*_untaken(readings, rivals), *readings.measured]
    (first, one), (second, other) = (_forecast(readings, rival, wanted) for rival in rivals)
    separation = np.abs(first - second) / np.sqrt((one + other) / 2)
    of_new = np.where([measure in readings.measured for measure in wanted], 0.0, separation)
    best = int((of_new if of_new.max() >= _TELLING else separation).argmax())
    return Decider(wanted[best], float(first[best]), float(second[best]), by_eye or bool(separation[best] >= _DECISIVE))


def is_strained(readings: Readings, candidate: Ranked) -> bool:
    """Whether a candidate needs more error, wear or shift than sound readings of a usual gear do."""
    return bool(candidate.fit.chi_square[0] > chi_square_limit(readings, _STRAINED))


def spans_off_flank(readings: Readings, candidate: Ranked) -> list[int]:
    """The numbers of teeth over which the jaws would not have rested on this candidate's working flanks."""
    gear = Specimens(readings, candidate.fit.hypotheses)
    return [count for count in readings.span or () if gear.off_flank(count) > 0]


def likelier_count(readings: Readings, best: Ranked) -> int | None:
    """One tooth more or less, if an unusual best candidate is less likely than such a slip in counting.

    The gear's own lengths decide. It takes two, since one alone cannot tell a tooth more from half a module of shift.
    """
    gear = best.replacement
    if gear.system.module and not (gear.values[Unknown.SHIFT] or gear.values[Unknown.SHORTENING]):
        return None
    lengths = [*filter(None, (readings.tip_diameter, readings.root_diameter)), *(readings.span or ())]
    if len(lengths) < 2 or (gear.values[Unknown.HELIX] and readings.tip_helix_angle is None):
        return None
    alone = readings.replace(mate_teeth=None, mate_tip_diameter=None, centre_distance=None)
    weights = {readings.teeth: float(weighed(alone)[1].sum())}
    for teeth in (readings.teeth - 1, readings.teeth + 1):
        with suppress(DesignError):  # the count is out of range
            weights[teeth] = _MISCOUNT_CHANCE * float(weighed(alone.replace(teeth=teeth))[1].sum())
    likeliest = max(weights, key=weights.__getitem__)
    return None if likeliest == readings.teeth else likeliest


def suspect(readings: Readings) -> Suspect | None:
    """The one length that is at odds with the others, if one stands out."""
    lengths = [measure for measure in readings.measured if measure.is_length]
    if not 2 < len(lengths) <= _MOST_SEARCHED:  # of two, either may be the wrong one
        return None
    evidence = {measure: float(weighed(readings.without(measure))[1].sum()) for measure in lengths}
    worst, runner_up = sorted(lengths, key=evidence.__getitem__, reverse=True)[:2]
    others = ranked(readings.without(worst)) if evidence[worst] > _CLEAR_SUSPECT * evidence[runner_up] else []
    if not others:
        return None
    return Suspect(worst, others[0], Specimens(readings, others[0].fit.hypotheses).reading(worst).item())
