"""Whether a gearset will last, what limits it, and how much it could carry."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import exp, log
from typing import Self

from gearforge.analysis.rating.assessment import KEY, PEAK, ROOT, TEMPERATURE, Check, checks
from gearforge.analysis.rating.drive import Drive
from gearforge.analysis.rating.service import Service
from gearforge.core.roots import last_good
from gearforge.core.rounding import round_down

_LEAST, _MOST = 1e-9, 1e9  # N·m


@dataclass(frozen=True)
class Capacity:
    """The largest running torque, and the check that fails first above it."""

    torque: float
    limit: Check


def capacity(drive: Drive, service: Service) -> Capacity | None:
    """The largest running torque that passes every check with data, at the same speed and life; None without any."""

    def failing(torque: float) -> list[Check]:
        found = checks(drive, replace(service, torque=torque, peak_torque=None))
        return [check for check in found if check.holds is False]

    if not failing(_MOST):
        return None
    if at_rest := failing(_LEAST):
        return Capacity(0.0, at_rest[0])
    low, high = (_LEAST, service.torque) if failing(service.torque) else (service.torque, _MOST)
    most = max(exp(last_good(lambda power: not failing(exp(power)), log(low), log(high), 17)), low)
    return Capacity(max(round_down(most), low), (failing(most * 1.001) or failing(high))[0])


@dataclass(frozen=True)
class Verdict:
    """The checks at the design's own load, and what follows from them."""

    service: Service
    checks: Sequence[Check]
    capacity: Capacity | None

    @classmethod
    def of(cls, drive: Drive, service: Service) -> Self:
        return cls(service, checks(drive, service), capacity(drive, service))

    @property
    def passes(self) -> bool | None:
        """False if a check fails; None if none does, but temperature or root strength could not be checked."""
        if any(check.holds is False for check in self.checks):
            return False
        essential = [check.holds for check in self.checks if check.name in (TEMPERATURE, ROOT.name)]
        return True if essential and all(essential) else None

    @property
    def largest_peak(self) -> float | None:
        """The torque that may be met now and then. Both stresses that it causes are in proportion to it."""
        static = [check for check in self.checks if check.name in (PEAK.name, KEY.name)]
        shares = [check.value / check.bound for check in static if check.value and check.bound]
        return round_down(self.service.peak * min(shares)) if shares else None

    @property
    def limit(self) -> Check | None:
        """The check that limits the gears, with its value at the design's own load."""
        failed, most = [check for check in self.checks if check.holds is False], self.capacity
        same = [check for check in failed or self.checks if most and check.identity == most.limit.identity]
        known = [check for check in same or failed if check.holds is not None]
        worst = max if known and known[0].name == TEMPERATURE else min
        return worst(
            (check for check in known if check.name == known[0].name),
            key=lambda check: check.value or 0.0,
            default=None,
        )
