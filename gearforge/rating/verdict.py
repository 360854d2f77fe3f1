"""Whether a set of gears will last, what limits it, and how much it could carry."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import exp, log

from gearforge.design.options import listed, round_down, round_up
from gearforge.geometry.solve import last_good
from gearforge.rating.assessment import SAFETIES, TEMPERATURE, Check, checks
from gearforge.rating.service import Service
from gearforge.rating.train import Train

_ESSENTIAL = (TEMPERATURE, SAFETIES["root_safety"][0])  # without these, nobody can say that a gear will last
_STATIC = (SAFETIES["peak_safety"][0], SAFETIES["key_safety"][0])
_LEAST, _MOST = 1e-9, 1e9  # N·m


@dataclass(frozen=True)
class Capacity:
    """The largest running torque, and the check that fails first above it."""

    torque: float
    limit: Check


def capacity(train: Train, service: Service) -> Capacity | None:
    """By the checks that have data, at the same speed and life; None if there are none. A peak torque stands apart."""

    def failing(torque: float) -> list[Check]:
        found = checks(train, replace(service, torque=torque, peak_torque=None))
        return [check for check in found if check.holds is False]

    if not failing(_MOST):
        return None
    if at_rest := failing(_LEAST):
        return Capacity(0.0, at_rest[0])
    low, high = (_LEAST, service.torque) if failing(service.torque) else (service.torque, _MOST)
    most = max(exp(last_good(lambda power: not failing(exp(power)), log(low), log(high), 17)), low)
    return Capacity(max(round_down(most), low), (failing(most * 1.001) or failing(high))[0])


def largest_peak(service: Service, found: Sequence[Check]) -> float | None:
    """The torque that may be met now and then. Both stresses that it causes are in proportion to it."""
    shares = [check.value / check.bound for check in found if check.name in _STATIC and check.value and check.bound]
    return round_down(service.peak * min(shares)) if shares else None


def passes(found: Sequence[Check]) -> bool | None:
    """False if a check fails; None if none does, but temperature or root strength could not be checked."""
    if any(check.holds is False for check in found):
        return False
    return True if found and all(check.holds for check in found if check.name in _ESSENTIAL) else None


def limit_of(found: Sequence[Check], most: Capacity | None) -> Check | None:
    """The check that limits the gears, with its value at the design's own load."""
    failed = [check for check in found if check.holds is False]
    same = [
        check for check in failed or found if most and (check.name, check.gear) == (most.limit.name, most.limit.gear)
    ]
    known = [check for check in same or failed if check.holds is not None]
    worst = max if known and known[0].name == TEMPERATURE else min
    return worst((c for c in known if c.name == known[0].name), key=lambda check: check.value or 0.0, default=None)


def in_figures(train: Train, check: Check) -> str:
    """Such as "the pinion's flank temperature (118 °C, limit 100 °C)"."""
    assert check.value is not None
    owner = "the teeth's" if check.gear is None else f"the {train.gears[check.gear].role}'s"
    if check.name == TEMPERATURE:
        shown = round_up(check.value, 3) if check.holds is False else round(check.value)
        return f"{owner} flank temperature ({shown:g} °C, limit {check.bound:g} °C)"
    return f"{owner} {check.name} (safety {round_down(check.value):g}, needs {check.bound:g})"


def _most(most: Capacity, verdict: bool | None, service: Service) -> str:
    if not most.torque:
        return "no torque is small enough"
    if not service.speed:
        return f"the largest torque at a standstill is {most.torque:g} N·m"
    return f"the largest torque{' by the checks made' * (verdict is None)} is {most.torque:g} N·m"


def _unchecked(service: Service, found: Sequence[Check]) -> str:
    missing = [check.name for check in found if check.holds is None]
    if not service.speed:
        return f" Gears that run carry far less: give the --speed. Not checked without it: {listed(missing)}."
    return f" Not checked, for lack of data: {listed(missing)}." if missing else ""


def summary(train: Train, service: Service, found: Sequence[Check], most: Capacity | None, estimate: bool) -> str:
    """The verdict in one or two sentences."""
    verdict, limit = passes(found), limit_of(found, most)
    if not service.has_materials:
        return "Not rated: give a --material to learn whether the gears will last."
    if not found:
        return "Not rated: the method is for plastic gears, and these are all of metal."
    if most is None or limit is None:
        return "Not rated: the materials have no data for any check."
    load = f"{service.torque:g} N·m" + (f" at {service.speed:g} rpm for {service.life:g} h" if service.speed else "")
    load += f" with peaks of {service.peak_torque:g} N·m" if service.peak_torque else ""
    lead = {True: "Carries", False: "Will not carry", None: "Not known whether it carries"}[verdict]
    text = f"{lead} {load}{', as an estimate' * estimate}: the limit is {in_figures(train, limit)}, and "
    text += _most(most, verdict, service)
    if (peak := largest_peak(service, found)) and service.peak_torque:
        text += f", with peaks of {peak:g} N·m"
    return f"{text}.{_unchecked(service, found)}"
