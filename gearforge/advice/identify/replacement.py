"""From a fitted hypothesis to the design of a new gear that can take the old one's place."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import ceil, radians, sin, tan
from typing import Any

import numpy as np

from gearforge.advice.identify.priors import is_free, set_prior
from gearforge.advice.identify.series import FULL_DEPTH, ToothSystem, systems
from gearforge.advice.identify.solver import Fit, solve
from gearforge.advice.identify.specimen import Specimens, Unknown
from gearforge.advice.pipeline import Pipeline
from gearforge.core.arrays import Array
from gearforge.core.errors import DesignError
from gearforge.design.design import Design
from gearforge.design.readings import USUAL_ACCURACY, Readings
from gearforge.kinds import KINDS

_ROUNDING = 0.25  # the share of the accuracy by which a rounded figure may move a diameter
_ONE_UNKNOWN = 2.0  # the χ² that fixing one unknown may cost, by Akaike's criterion
_NO_LOST_CLEARANCE = 0.002  # modules, under which it is the same whether the tips are shortened
_HELICAL_WIDTH = 10  # modules, the default
_SPARE_WIDTH = 1.1  # a helical face is made so much wider than a span needs


@dataclass(frozen=True)
class Replacement:
    """A design, its figures as they were rounded for it, and how the gear that was measured differs from it."""

    design: Design
    system: ToothSystem
    values: Mapping[Unknown, float]
    mate_shift: float | None
    is_across_gap: bool
    misfit: float  # the root mean square in mm of the lengths, less those of the new gear without backlash


def _with_whole_helix(readings: Readings, fit: Fit) -> Fit:
    """The fit with a helix angle of whole degrees, if the readings allow one without a shift to make up for it."""
    angle = round(fit.hypotheses["values"][0, Unknown.HELIX])
    if not (angle and is_free(fit.hypotheses, Unknown.HELIX)[0]) or is_free(fit.hypotheses, Unknown.SHIFT)[0]:
        return fit
    whole = fit.hypotheses.copy()
    set_prior(whole, Unknown.HELIX, angle)
    refitted = solve(readings, whole)
    return refitted if refitted.chi_square[0] < fit.chi_square[0] + _ONE_UNKNOWN else fit


def _shortest(value: float, tolerance: float) -> float:
    """The value with the fewest decimals that keep it within a tolerance."""
    return next((own for digits in range(7) if abs((own := round(value, digits)) - value) <= tolerance), value) + 0.0


def _slack_of_rounding(readings: Readings) -> float:
    return _ROUNDING * min(readings.accuracy, USUAL_ACCURACY)


def _rounded(readings: Readings, hypothesis: Array) -> Array:
    """The hypothesis with no more decimals than the readings warrant."""
    rounded = hypothesis.copy()
    values = rounded["values"][0]
    module, helix = values[Unknown.MODULE], radians(values[Unknown.HELIX])
    diameter = module * max(readings.teeth, readings.mate_teeth or 0)
    leverages = dict.fromkeys((Unknown.SHIFT, Unknown.SHORTENING), 2 * module)
    if readings.root_diameter:  # or else the dedendum is still the system's own
        leverages[Unknown.DEDENDUM] = 2 * module
    leverages |= {Unknown.MODULE: diameter / module, Unknown.HELIX: diameter * radians(max(tan(helix), 0.1))}
    for unknown, leverage in leverages.items():  # mm of a diameter for each unit of the unknown
        if is_free(hypothesis, unknown)[0]:
            values[unknown] = _shortest(float(values[unknown]), _slack_of_rounding(readings) / leverage)
    return rounded


def _mate_shift(readings: Readings, hypothesis: Array) -> float | None:
    if not readings.mate_teeth:
        return None
    pair = Specimens(readings, hypothesis)
    if not is_free(hypothesis, Unknown.DISTANCE_SHIFT)[0]:
        return 0.0 - float(pair.shift.item())
    return _shortest(pair.mate_shift.item(), _slack_of_rounding(readings) / (2 * pair.module.item()))


def _as_new(readings: Readings, hypothesis: Array) -> Specimens:
    """The gear without wear or backlash. Its mate takes the shift that fills the centre distance as it was measured."""
    new = hypothesis.copy()
    new["values"][:, [Unknown.THINNING, Unknown.TIP_LOSS, Unknown.SLACK]] = 0
    if readings.centre_distance:
        gear = Specimens(readings, new)
        new["values"][:, Unknown.DISTANCE_SHIFT] = (readings.centre_distance - gear.reference_distance) / gear.module
    return Specimens(readings, new)


def _options(readings: Readings, system: ToothSystem, hypothesis: Array) -> dict[str, Any]:
    """The options that differ from their defaults."""
    new = _as_new(readings, hypothesis)
    module, shift, helix = new.module.item(), new.shift.item(), new[Unknown.HELIX].item()
    options: dict[str, Any] = {
        "module": None if system.diametral_pitch else module,
        "diametral_pitch": system.diametral_pitch,
        "teeth": (readings.teeth, readings.mate_teeth) if readings.mate_teeth else readings.teeth,
        "helix_angle": helix or None,
    }
    for name, value, usual in (
        ("pressure_angle", system.pressure_angle, FULL_DEPTH.pressure_angle),
        ("addendum", round(system.addendum - new[Unknown.SHORTENING].item(), 4), FULL_DEPTH.addendum),
        ("dedendum", round(new[Unknown.DEDENDUM].item(), 4), FULL_DEPTH.dedendum),
    ):
        options[name] = None if value == usual else value
    if readings.centre_distance:
        options |= {"shift": (shift, None), "centre_distance": readings.centre_distance}
    elif readings.mate_teeth:
        shifts = (shift, _mate_shift(readings, hypothesis))
        options["shift"] = shifts if any(shifts) else None
    else:
        options["shift"] = shift or None
    if not hypothesis["keeps_clearance"][0] and new.lost_clearance.item() > _NO_LOST_CLEARANCE:
        options["shorten_tips"] = False
    # a span on helical teeth runs across the face, so the gear that was measured is at least this wide
    needed = _SPARE_WIDTH * max((readings.span or {}).values(), default=0.0) * sin(new.base_helix_angle.item())
    options["width"] = ceil(needed) if needed > _HELICAL_WIDTH * module else None
    return {name: value for name, value in options.items() if value is not None}


def replacement_for(readings: Readings, fit: Fit) -> Replacement | None:
    """The new gear for a fit of one hypothesis, or None if such a gear cannot be made or cannot turn with its mate."""
    hypothesis = _rounded(readings, _with_whole_helix(readings, fit).hypotheses)
    system, new = systems()[hypothesis["system"][0]][0], _as_new(readings, hypothesis)
    options = _options(readings, system, hypothesis)
    try:
        design = KINDS["helical" if options.get("helix_angle") else "spur"](**options)
        Pipeline().buildable(design)
    except DesignError:
        return None
    errors = [value - new.reading(own) for own, value in readings.measured.items() if own.is_length]
    return Replacement(
        design=design,
        system=system,
        values=dict(zip(Unknown, hypothesis["values"][0].tolist(), strict=True)),
        mate_shift=_mate_shift(readings, hypothesis),
        is_across_gap=bool(hypothesis["across_gap"][0]),
        misfit=float(np.sqrt(np.mean(np.square(errors)))),
    )
