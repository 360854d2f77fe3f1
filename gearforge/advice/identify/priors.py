"""What is believed of a gear before it is measured. Every constant here is an estimate; none is counted or fitted.

Hypotheses start broad, with every unknown free. Those that can meet the readings at all are then split into narrow
ones: unshifted or shifted, worn or not, and so on.
"""

from collections.abc import Callable

import numpy as np

from gearforge.advice.identify.series import FULL_DEPTH, systems
from gearforge.advice.identify.specimen import HYPOTHESIS, Specimens, Unknown
from gearforge.core.arrays import Array, Values
from gearforge.design.gearing import MAX_MODULE, MIN_MODULE
from gearforge.design.readings import CENTRE_DISTANCE, TIP_HELIX_ANGLE, Measure, Readings
from gearforge.kinds.parallel import MAX_HELIX_ANGLE, USUAL_HELIX_ANGLE

# Readings
_RELATIVE_ERROR = 1e-5  # of the longest length, which one degree of warmth changes by as much
_ANGLE_ERROR = 1.0  # degrees, of a protractor on a print of the tips
_CAREFUL_CHANCE, _CAREFUL_SHARE = 0.4, 0.4  # readings are often as good as the callipers' own 0.02 mm, not 0.05
# One diameter in ten is read off a rule, and one calliper reading in ten ends in .0, so a lone whole number of
# millimetres is as likely to be either. The standard deviation of rounding is 1/√12.
_ROUNDED_CHANCE, _ROUNDED_ERROR = 0.5, 12**-0.5
_ACROSS_GAP_CHANCE = 0.6  # that an odd gear's diameter is typed as the callipers show it

# Size
_NEAR_SIZES = (0.55, 1.7)  # how far shift, depth and helix can move the module from that of a plain gear
_MODULE_DECADES = 1.5  # over which most gears' modules are spread, from about 0.25 to 8 mm

# Profile shift
_FEW_TEETH = 17  # below this a 20° gear is undercut, and so more often shifted, and by more
_SHIFTED_CHANCE, _SHIFTED_CHANCE_OF_FEW = 0.25, 0.45
_INCH_SHIFT_SHARE = 0.5  # inch gears are shifted less often than metric ones
_SHIFT_MEAN, _SHIFT_MEAN_OF_FEW, _SHIFT_SPREAD = 0.1, 0.3, 0.35
_SHIFT_RANGE = (-1.0, 1.5)
_DISTANCE_SHIFT = (0.25, 0.45)  # mean and spread, in modules
_MOVED_CHANCE, _MOVED_CHANCE_IF_SHIFTED = 0.1, 0.6  # that a pair is not at its reference centre distance

# Helix
_UNTOLD_HELIX_CHANCE = 0.2  # that a pair is helical although no angle is given
_HELIX_SPREAD, _LEAST_UNTOLD_HELIX = 12.0, 8.0  # degrees; a slighter helix is seldom worth cutting
_ROUND_HELIX_CHANCE, _ROUND_HELIX_STEP = 0.4, 5.0  # many angles are 15°, 20°, 30° and the like

# Depth
_KEPT_CLEARANCE_CHANCE = 0.6
_SHORTENED_CHANCE, _SHORTENED_CHANCE_IF_SHIFTED, _SHORTENING_SPREAD = 0.02, 0.25, 0.12
_LEAST_ADDENDUM = 0.6  # lower teeth would not stay in contact
_USUAL_DEDENDUM_CHANCE, _DEDENDUM_SPREAD = 0.55, 0.1  # the spread covers 1.157, 1.167 and 1.4 modules

# The spreads of the one-sided allowances, each as mm and modules that are added together
_WORN_CHANCE = 0.25
_THINNING, _WORN_THINNING = (0.03, 0.03), (0.06, 0.10)
_TIP_LOSS, _WORN_TIP_LOSS = (0.02, 0.015), (0.06, 0.06)
_SLACK = (0.02, 0.02)

# What few would do, and nobody: each in modules, of a span off the flank or of needless undercut
_UNWISE, _UNWISE_CHANCE, _ABSURD = 0.1, 0.05, 0.5

_Narrowing = Callable[[Array], None]


def error_of(measure: Measure, readings: Readings, share: Values = 1.0) -> Values:
    """The standard deviation of a reading in mm or degrees, where a length's is this share of the stated accuracy."""
    if not measure.is_length:
        return np.asarray(_ANGLE_ERROR * np.minimum(share, 1))
    longest = max(value for own, value in readings.measured.items() if own.is_length)
    error = np.asarray(np.hypot(share * readings.accuracy, _RELATIVE_ERROR * longest))
    if measure == CENTRE_DISTANCE:  # it is worked out from a reading over both shafts, and their diameters
        return np.asarray(error * np.sqrt(1.5))
    return error


def told_helix(readings: Readings) -> float:
    """The tip helix angle in degrees, or 0 if none is given or it cannot be told from 0."""
    angle = readings.tip_helix_angle or 0.0
    return angle if angle >= 2 * _ANGLE_ERROR else 0.0


def fitted_readings(readings: Readings) -> dict[Measure, float]:
    """The readings that are fitted. A helix angle of 0 only rules out helical teeth."""
    return {own: value for own, value in readings.measured.items() if own != TIP_HELIX_ANGLE or told_helix(readings)}


def set_prior(hypotheses: Array, unknown: Unknown, mean: Values, spread: Values = 0.0) -> None:
    """Sets an unknown's prior, in place. Without a spread that fixes it."""
    hypotheses["mean"][:, unknown] = hypotheses["values"][:, unknown] = mean
    hypotheses["spread"][:, unknown] = spread


def is_free(hypotheses: Array, unknown: Unknown) -> Array:
    """Whether each hypothesis leaves an unknown to be fitted."""
    return np.asarray(hypotheses["spread"][..., unknown] > 0)


def _allow(hypotheses: Array, unknown: Unknown, allowance: tuple[float, float]) -> None:
    set_prior(hypotheses, unknown, 0.0, allowance[0] + allowance[1] * hypotheses["values"][:, Unknown.MODULE])


def _split(hypotheses: Array, chance: Values, change: _Narrowing) -> Array:
    """The hypotheses, and a changed copy of each that takes this share of its chance."""
    kept, changed = hypotheses.copy(), hypotheses.copy()
    change(changed)
    kept["chance"] *= 1 - chance
    changed["chance"] *= chance
    return np.concatenate([changed, kept])


def _setting(field: str, value: float) -> _Narrowing:
    def change(hypotheses: Array) -> None:
        hypotheses[field] = value

    return change


def _fixing(unknown: Unknown) -> _Narrowing:
    return lambda hypotheses: set_prior(hypotheses, unknown, hypotheses["mean"][:, unknown])


def _zeroing(unknown: Unknown) -> _Narrowing:
    return lambda hypotheses: set_prior(hypotheses, unknown, 0.0)


def _little_worn(hypotheses: Array) -> None:
    _allow(hypotheses, Unknown.THINNING, _THINNING)
    _allow(hypotheses, Unknown.TIP_LOSS, _TIP_LOSS)


def _wound(hypotheses: Array) -> None:
    set_prior(hypotheses, Unknown.HELIX, USUAL_HELIX_ANGLE, _HELIX_SPREAD)


def plain_modules(readings: Readings) -> Array:
    """The module that each length gives if the gear is of full depth, unshifted and new."""
    unit = np.zeros(1, HYPOTHESIS)
    unit["pressure_angle"], unit["addendum"] = np.radians(FULL_DEPTH.pressure_angle), FULL_DEPTH.addendum
    set_prior(unit, Unknown.MODULE, 1.0)
    set_prior(unit, Unknown.DEDENDUM, FULL_DEPTH.dedendum)
    set_prior(unit, Unknown.HELIX, told_helix(readings))
    gear = Specimens(readings, unit)
    return np.concatenate([value / gear.reading(own) for own, value in readings.measured.items() if own.is_length])


def plain_module(readings: Readings) -> float:
    """A first guess at the module, from all the lengths."""
    return float(np.median(plain_modules(readings)))


def _of_systems(module: float) -> Array:
    """A hypothesis for each system of about this module."""
    low, high = (module * share for share in _NEAR_SIZES)
    places = [place for place, (system, _) in enumerate(systems()) if low < (system.module or module) < high]
    near = [systems()[place][0] for place in places]
    is_standard = np.array([system.module is not None for system in near])
    hypotheses = np.zeros(len(places), HYPOTHESIS)
    hypotheses["system"], hypotheses["error_share"] = places, 1.0
    hypotheses["pressure_angle"] = np.radians([system.pressure_angle for system in near])
    hypotheses["addendum"] = [system.addendum for system in near]
    # A module of no series is as likely in one decade as in the next. Its wide normal prior is scaled to that density.
    density = np.sqrt(2 * np.pi) / (_MODULE_DECADES * np.log(10))
    hypotheses["chance"] = np.where(is_standard, 1.0, density) * [systems()[place][1] for place in places]
    modules = np.array([system.module or module for system in near])
    set_prior(hypotheses, Unknown.MODULE, modules, np.where(is_standard, 0.0, module))
    set_prior(hypotheses, Unknown.DEDENDUM, np.array([system.dedendum for system in near]), _DEDENDUM_SPREAD)
    return hypotheses


def _tells_of_mate(readings: Readings) -> bool:
    return bool(readings.centre_distance or readings.mate_tip_diameter)


def broad_hypotheses(readings: Readings) -> Array:
    """Every system that is near in size, with all the freedom that any narrow hypothesis has."""
    hypotheses = _of_systems(plain_module(readings))
    shift = _SHIFT_MEAN_OF_FEW if readings.teeth < _FEW_TEETH else _SHIFT_MEAN
    set_prior(hypotheses, Unknown.SHIFT, shift, _SHIFT_SPREAD)
    set_prior(hypotheses, Unknown.SHORTENING, 0.0, _SHORTENING_SPREAD)
    _allow(hypotheses, Unknown.THINNING, _WORN_THINNING)
    _allow(hypotheses, Unknown.TIP_LOSS, _WORN_TIP_LOSS)
    _allow(hypotheses, Unknown.SLACK, _SLACK)
    if helix := told_helix(readings):
        set_prior(hypotheses, Unknown.HELIX, helix, _HELIX_SPREAD)
    elif readings.centre_distance and readings.tip_helix_angle is None:
        hypotheses = _split(hypotheses, _UNTOLD_HELIX_CHANCE, _wound)
    if _tells_of_mate(readings):
        set_prior(hypotheses, Unknown.DISTANCE_SHIFT, *_DISTANCE_SHIFT)
        hypotheses = _split(hypotheses, _KEPT_CLEARANCE_CHANCE, _setting("keeps_clearance", True))
    is_odd = readings.teeth % 2 and (readings.tip_diameter or readings.root_diameter)
    if is_odd or (readings.mate_tip_diameter and (readings.mate_teeth or 0) % 2):
        hypotheses = _split(hypotheses, _ACROSS_GAP_CHANCE, _setting("across_gap", True))
    return hypotheses


def may_be_rounded(readings: Readings) -> bool:
    """Whether the only length is a whole number of millimetres, of which the user has not said how good it is."""
    lengths = [value for measure, value in readings.measured.items() if measure.is_length]
    return len(lengths) == 1 and lengths[0].is_integer() and "accuracy" not in readings.model_fields_set


def narrow_hypotheses(readings: Readings, hypotheses: Array) -> Array:
    """The particular cases of some broad hypotheses, among which their chance is shared out."""
    shifted = _SHIFTED_CHANCE_OF_FEW if readings.teeth < _FEW_TEETH else _SHIFTED_CHANCE
    shares = np.array([_INCH_SHIFT_SHARE if system.diametral_pitch else 1.0 for system, _ in systems()])
    hypotheses = _split(hypotheses, 1 - shifted * shares[hypotheses["system"]], _zeroing(Unknown.SHIFT))
    if _tells_of_mate(readings):
        moved = np.where(is_free(hypotheses, Unknown.SHIFT), _MOVED_CHANCE_IF_SHIFTED, _MOVED_CHANCE)
        hypotheses = _split(hypotheses, 1 - moved, _zeroing(Unknown.DISTANCE_SHIFT))
    shortened = np.where(is_free(hypotheses, Unknown.SHIFT), _SHORTENED_CHANCE_IF_SHIFTED, _SHORTENED_CHANCE)
    hypotheses = _split(hypotheses, 1 - shortened, _zeroing(Unknown.SHORTENING))
    if readings.root_diameter:
        hypotheses = _split(hypotheses, _USUAL_DEDENDUM_CHANCE, _fixing(Unknown.DEDENDUM))
    hypotheses = _split(hypotheses, 1 - _WORN_CHANCE, _little_worn)
    hypotheses = _split(hypotheses, _CAREFUL_CHANCE, _setting("error_share", _CAREFUL_SHARE))
    if may_be_rounded(readings):
        return _split(hypotheses, _ROUNDED_CHANCE, _setting("error_share", _ROUNDED_ERROR / readings.accuracy))
    return hypotheses


def with_round_helices(hypotheses: Array) -> Array:
    """Fitted hypotheses, and for each with a free helix angle another that has the nearest round one."""

    def rounding(helical: Array) -> None:
        mean, spread, fitted = (helical[field][:, Unknown.HELIX] for field in ("mean", "spread", "values"))
        angle = _ROUND_HELIX_STEP * np.round(fitted / _ROUND_HELIX_STEP)
        density = np.exp(-(((angle - mean) / spread) ** 2) / 2) / (spread * np.sqrt(2 * np.pi))
        helical["chance"] *= np.where(angle > 0, _ROUND_HELIX_STEP * density, 0.0)
        set_prior(helical, Unknown.HELIX, angle)

    is_helical = is_free(hypotheses, Unknown.HELIX)
    return np.concatenate([hypotheses[~is_helical], _split(hypotheses[is_helical], _ROUND_HELIX_CHANCE, rounding)])


def plausibility(readings: Readings, hypotheses: Array) -> Array:
    """A factor on each fitted hypothesis's chance: under 1 for what few would make or measure, and 0 for the absurd."""
    gears = Specimens(readings, hypotheses)
    factor = np.ones(len(hypotheses))
    for excess in (gears.needless_undercut(), *map(gears.off_flank, readings.span or ())):
        factor *= np.select([excess > _ABSURD, excess > _UNWISE], [0.0, _UNWISE_CHANCE], 1.0)
    ranges = [(gears.module, MIN_MODULE, MAX_MODULE), (gears.shift, *_SHIFT_RANGE)]
    factor *= hypotheses["addendum"] - gears[Unknown.SHORTENING] >= _LEAST_ADDENDUM
    if _tells_of_mate(readings):
        ranges.append((gears.mate_shift, *_SHIFT_RANGE))
    for values, low, high in ranges:
        factor *= (low <= values) & (values <= high)
    helix, least = gears[Unknown.HELIX], 0.0 if told_helix(readings) else _LEAST_UNTOLD_HELIX
    return np.asarray(
        factor * ((hypotheses["mean"][:, Unknown.HELIX] == 0) | ((least < helix) & (helix <= MAX_HELIX_ANGLE)))
    )
