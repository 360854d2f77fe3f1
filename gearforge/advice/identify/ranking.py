"""Ranks the gears that the readings may come from, by Bayes' rule."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gearforge.advice.identify import priors
from gearforge.advice.identify.replacement import Replacement, replacement_for
from gearforge.advice.identify.solver import Fit, solve
from gearforge.advice.identify.specimen import Unknown
from gearforge.core.arrays import Array
from gearforge.design.readings import CENTRE_DISTANCE, TIP_HELIX_ANGLE, Readings

_MOST_LISTED, _LEAST_LISTED = 5, 0.01  # candidates, and the odds of the last against the first
_LEAST_FOR_NO_SERIES = 0.1  # at lower odds a fitted module only repeats a standard one that is near it
_HOPELESS = 20.0  # a broad hypothesis whose χ² is so far above the least has odds of under 1 in 20,000 from it
_NEGLIGIBLE = 1e-6  # the odds of a narrow hypothesis against the likeliest
_SLIGHT_SHIFT = 0.1  # a gear with less counts as the same candidate as the unshifted one
_WIDEST_DISAGREEMENT = 5.0  # no gear's lengths give first guesses at the module that are so many times apart
_AS_LIKELY = 0.3  # the odds from which a simpler hypothesis stands for a candidate, in place of its likeliest
_MOST_TRIES = 4  # hypotheses of one candidate, in search of one that can be made


class Ranked(NamedTuple):
    """A candidate, with the fit of the hypothesis that stands for it."""

    replacement: Replacement
    fit: Fit
    probability: float


def chi_square_limit(readings: Readings, exponent: float = 7.0) -> float:
    """The χ² that sound readings exceed with a chance under e^−exponent (Laurent and Massart's bound).

    It is a loose bound: by default the true chance is under 1 in 10,000.
    """
    count = len(priors.fitted_readings(readings))
    return float(count + 2 * np.sqrt(count * exponent) + 2 * exponent)


def _survivors(readings: Readings, hypotheses: Array) -> tuple[Fit, Array]:
    fit = solve(readings, hypotheses)
    fit = fit.only(fit.chi_square < chi_square_limit(readings))
    weights = fit.hypotheses["chance"] * priors.plausibility(readings, fit.hypotheses) * np.exp(fit.log_evidence)
    counts = weights > _NEGLIGIBLE * weights.max(initial=0.0)
    return fit.only(counts), weights[counts]


def weighed(readings: Readings) -> tuple[Fit, Array]:
    """The hypotheses that meet the readings, if any do, and for each its chance times its evidence."""
    limit = chi_square_limit(readings)
    modules, broad = priors.plain_modules(readings), priors.broad_hypotheses(readings)
    fit = solve(readings, broad if modules.max() < _WIDEST_DISAGREEMENT * modules.min() else broad[:0])
    fit = fit.only(fit.chi_square < fit.chi_square.min(initial=limit) + _HOPELESS)
    fit, weights = _survivors(readings, priors.narrow_hypotheses(readings, fit.hypotheses))
    if priors.is_free(fit.hypotheses, Unknown.HELIX).any():
        return _survivors(readings, priors.with_round_helices(fit.hypotheses))
    return fit, weights


def _candidates(readings: Readings, hypotheses: Array, weights: Array) -> Iterator[Array]:
    """The places of the hypotheses that make up each candidate, the likeliest candidate first."""
    shift = hypotheses["values"][:, Unknown.SHIFT]
    tells_shift = bool(readings.measured.keys() - {CENTRE_DISTANCE, TIP_HELIX_ANGLE})  # or only the sum of two
    side = np.where(tells_shift & (np.abs(shift) >= _SLIGHT_SHIFT), np.sign(shift), 0)
    keys = np.column_stack([hypotheses["system"], hypotheses["values"][:, Unknown.HELIX] > 0, side])
    groups = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
    for group in np.argsort(-np.bincount(groups, weights), kind="stable"):
        yield np.flatnonzero(groups == group)


def _simplest_first(hypotheses: Array, weights: Array) -> Array:
    """The order in which a candidate's hypotheses may stand for it.

    Of those that are about as likely as any, the first is unshifted, has the fewest unknowns and needs the least wear.
    """
    wear = hypotheses["values"][:, [Unknown.THINNING, Unknown.TIP_LOSS, Unknown.SLACK]].sum(axis=1)
    unknowns = np.count_nonzero(hypotheses["spread"], axis=1)
    unlikeliness = -np.minimum(weights, _AS_LIKELY * weights.max())
    return np.asarray(np.lexsort((wear, unknowns, priors.is_free(hypotheses, Unknown.SHIFT), unlikeliness)))


def _made(readings: Readings, fit: Fit, weights: Array, places: Array) -> tuple[Replacement, Fit] | None:
    for place in places[_simplest_first(fit.hypotheses[places], weights[places])][:_MOST_TRIES]:
        if replacement := replacement_for(readings, own := fit.only([place])):
            return replacement, own
    return None


def ranked(readings: Readings) -> list[Ranked]:
    """The likeliest gears that can be made, the best first. There are none if the readings contradict each other."""
    fit, weights = weighed(readings)
    found: list[tuple[Replacement, Fit, float]] = []
    total = float(weights.sum())
    for places in _candidates(readings, fit.hypotheses, weights):
        weight = float(weights[places].sum())
        odds = weight / found[0][2] if found else 1.0
        if len(found) == _MOST_LISTED or (odds < _LEAST_LISTED and len(found) > 1):
            break
        if odds < _LEAST_FOR_NO_SERIES and priors.is_free(fit.hypotheses[places[0]], Unknown.MODULE):
            continue
        if made := _made(readings, fit, weights, places):
            found.append((*made, weight))
        else:
            total -= weight
    total = max(total, sum(weight for *_, weight in found))  # against rounding, where a large weight has left
    return [Ranked(replacement, own, weight / total) for replacement, own, weight in found]
