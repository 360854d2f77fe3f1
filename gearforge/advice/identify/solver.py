"""Fits the unknowns of many hypotheses at once, and says how well each accounts for the readings.

The readings' errors and the unknowns' priors are normal, and those of the one-sided unknowns are cut off at 0.
Inside this module each unknown is counted in spreads from its mean, and each reading in its standard deviations.
"""

from collections.abc import Sequence
from math import erfc
from typing import NamedTuple

import numpy as np

from gearforge.advice.identify.priors import error_of, fitted_readings
from gearforge.advice.identify.specimen import ONE_SIDED, Specimens, Unknown
from gearforge.core.arrays import Array
from gearforge.design.readings import Measure, Readings

_STEP = 1e-6  # of the finite differences, in spreads
_SETTLED = 0.01  # the share of χ² by which a step may miss its linear forecast, to be the last
_MOST_STEPS = 8
_STEEPEST, _SMALLEST_MODULE = 75.0, 1e-3  # between steps, these keep the formulas in their range
_FAR_TAIL = 25.0  # standard deviations, from where the normal distribution's asymptote is used
_ONE_SIDED = np.array(ONE_SIDED)


class Fit(NamedTuple):
    """n hypotheses with their best values."""

    hypotheses: Array
    chi_square: Array  # the squared errors of the readings and deviations of the unknowns, at those values
    log_evidence: Array  # the logarithm of the readings' probability density, over all values
    covariance: Array  # (n, unknowns, unknowns), in spreads

    def only(self, chosen: Array | list[int]) -> "Fit":
        """Some of the hypotheses, by a mask or by their places."""
        return Fit(*(field[chosen] for field in self))


def slopes(readings: Readings, hypotheses: Array, measures: Sequence[Measure]) -> tuple[Array, Array]:
    """What each hypothesis reads, (n, measures), and how that changes by a spread of each unknown, (n, measures, u)."""
    steps = np.vstack([np.zeros(len(Unknown)), _STEP * np.eye(len(Unknown))])
    values = hypotheses["values"] + steps[:, None, :] * hypotheses["spread"]
    read = Specimens(readings, hypotheses, values).readings(measures)
    return read[0], np.moveaxis(read[1:] - read[0], 0, -1) / _STEP


def _held_at_zero(mean: Array, covariance: Array) -> Array:
    """The likeliest values with no one-sided unknown below 0. Those below are held there in turn, the worst first."""
    mean, covariance = mean.copy(), covariance.copy()
    for _ in ONE_SIDED:
        depth = mean[:, _ONE_SIDED] / np.sqrt(np.maximum(covariance[:, _ONE_SIDED, _ONE_SIDED], 1e-12))
        (rows,) = np.nonzero(depth.min(axis=1) < -1e-6)
        if not len(rows):
            break
        worst = _ONE_SIDED[depth[rows].argmin(axis=1)]
        column = covariance[rows, :, worst]
        gain = column / np.maximum(covariance[rows, worst, worst], 1e-18)[:, None]
        mean[rows] -= gain * mean[rows, worst][:, None]
        covariance[rows] -= gain[:, :, None] * column[:, None, :]
    mean[:, _ONE_SIDED] = np.maximum(mean[:, _ONE_SIDED], 0)
    return mean


def _cut_off(mean: Array, covariance: Array) -> tuple[Array, Array]:
    """The logarithm of the factor by which cutting the one-sided priors off changes the evidence, and the covariance.

    Each is cut off in turn, and what is left is taken as normal again (Mendell and Elston's approximation).
    """
    log_factor = np.zeros(len(mean))
    for unknown in ONE_SIDED:
        deviation = np.sqrt(np.maximum(covariance[:, unknown, unknown], 1e-18))
        height = mean[:, unknown] / deviation
        near = np.maximum(height, -_FAR_TAIL)
        share = np.array([erfc(value) for value in (-near / np.sqrt(2)).tolist()]) / 2
        hazard = np.exp(-(near**2) / 2) / np.sqrt(2 * np.pi) / share
        log_factor += np.log(2 * share) - (height**2 - near**2) / 2
        column = covariance[:, :, unknown] / deviation[:, None]
        mean = mean + column * (hazard + near - height)[:, None]
        covariance = covariance - (hazard * (hazard + near))[:, None, None] * column[:, :, None] * column[:, None, :]
    return log_factor, covariance


def _linear_chi_square(jacobian: Array, target: Array, point: Array) -> Array:
    residuals = target - np.einsum("nmu,nu->nm", jacobian, point)
    return np.asarray((residuals**2).sum(axis=1) + (point**2).sum(axis=1))


def _deviations(hypotheses: Array) -> Array:
    spread = hypotheses["spread"]
    return np.asarray((hypotheses["values"] - hypotheses["mean"]) / np.where(spread > 0, spread, 1))


def _step(readings: Readings, hypotheses: Array) -> tuple[Fit, Array]:
    """One Gauss-Newton step with Laplace's approximation of the evidence, and which hypotheses have not settled."""
    hypotheses, measured = hypotheses.copy(), fitted_readings(readings)
    measures, observed = list(measured), np.array(list(measured.values()))
    errors = np.column_stack([error_of(measure, readings, hypotheses["error_share"]) for measure in measures])
    read, jacobian = slopes(readings, hypotheses, measures)
    jacobian /= errors[:, :, None]
    target = (observed - read) / errors + np.einsum("nmu,nu->nm", jacobian, _deviations(hypotheses))
    scatter = np.eye(len(measures)) + jacobian @ jacobian.mT  # the readings' covariance, before they are taken
    gain = np.linalg.solve(scatter, jacobian).mT
    mean, covariance = np.einsum("num,nm->nu", gain, target), np.eye(len(Unknown)) - gain @ jacobian

    best, values = _held_at_zero(mean, covariance), hypotheses["values"]
    values[:] = hypotheses["mean"] + hypotheses["spread"] * best
    values[:, Unknown.HELIX] = np.clip(values[:, Unknown.HELIX], 0, _STEEPEST)
    values[:, Unknown.MODULE] = np.maximum(values[:, Unknown.MODULE], _SMALLEST_MODULE)
    residuals = (observed - Specimens(readings, hypotheses).readings(measures)) / errors
    chi_square = (residuals**2).sum(axis=1) + (_deviations(hypotheses) ** 2).sum(axis=1)
    surprise = np.abs(chi_square - _linear_chi_square(jacobian, target, best))

    log_factor, covariance = _cut_off(mean, covariance)
    volume = np.linalg.slogdet(scatter).logabsdet + np.log(2 * np.pi * errors**2).sum(axis=1)
    log_evidence = log_factor - (_linear_chi_square(jacobian, target, mean) + surprise + volume) / 2
    return Fit(hypotheses, chi_square, log_evidence, covariance), surprise > _SETTLED * (1 + chi_square)


def solve(readings: Readings, hypotheses: Array) -> Fit:
    """The best values of each hypothesis, starting from its present ones.

    χ² is that of the values which are reached, so a hypothesis that does not settle is only judged as a poor one.
    """
    fit, is_moving = _step(readings, hypotheses)
    places = np.flatnonzero(is_moving)
    for _ in range(_MOST_STEPS):
        if not len(places):
            break
        further, is_moving = _step(readings, fit.hypotheses[places])
        for field, better in zip(fit, further, strict=True):
            field[places] = better
        places = places[is_moving]
    return fit
