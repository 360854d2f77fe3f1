"""The time and the price of printing each gear, from typed times or from the slicer."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from gearforge.core.errors import DesignError, Finding
from gearforge.costing.inputs import Printed, for_each
from gearforge.costing.tariff import Line
from gearforge.plan import Plan

if TYPE_CHECKING:
    from gearforge.costing.slicing import Sliced


@dataclass(frozen=True)
class Prints:
    """Each different gear in print. Its lines are for all its copies, with their share of the one set-up."""

    minutes: Sequence[float]
    grams: Sequence[float] | None
    times: list[Line]
    prices: list[Line]
    sliced: "Sliced | None"
    warnings: list[Finding]


def _check(printed: Printed, has_design: bool) -> None:
    """Refuses a table that is not complete, before anything is built for it."""
    if printed.time is None and not has_design:
        raise DesignError('time is missing; give each gear\'s minutes, or a design to slice, as design = "gears.toml".')
    if printed.price is None and printed.hourly_rate is None:
        raise DesignError(
            "Printing has no price; give the printer's hourly_rate, which may be 0, or each gear's price."
        )
    if printed.filament_mass is not None and printed.filament_price is None:
        raise DesignError("filament_mass needs a filament_price; give that of a kg.")
    if printed.time is not None and printed.filament_price and printed.filament_mass is None:
        raise DesignError("filament_price needs each gear's filament_mass beside a typed time; give it in g.")


def _filament_costs(printed: Printed, grams: Sequence[float] | None, sliced: "Sliced | None") -> Sequence[float] | None:
    if printed.filament_price is None:
        return sliced.filament_costs if sliced else None
    return [printed.filament_price * mass / 1000 for mass in grams] if grams else None


def prints_of(printed: Printed, copies: Sequence[int], plan: Plan | None) -> Prints:
    """Only where the times are not typed are the gears built and sliced."""
    _check(printed, plan is not None)
    count, sliced, warnings = len(copies), None, list[Finding]()
    quoted = None if printed.price is None else for_each("price", printed.price, count)
    grams: Sequence[float] | None = None
    if printed.filament_mass is not None:
        grams = for_each("filament_mass", printed.filament_mass, count)
    if printed.time is None and plan:
        from gearforge.costing.slicing import slice_gears

        sliced = slice_gears(plan, printed)
        grams, warnings = grams or sliced.grams, list(sliced.warnings)
    minutes = sliced.minutes if sliced else for_each("time", printed.time, count)
    times = [Line(printed.setup_time * n / sum(copies), n * own) for n, own in zip(copies, minutes, strict=True)]
    if quoted:
        prices = [Line(0.0, n * price) for n, price in zip(copies, quoted, strict=True)]
        return Prints(minutes, grams, times, prices, sliced, warnings)
    rate, filament = (printed.hourly_rate or 0.0) / 60, _filament_costs(printed, grams, sliced)
    if filament is None and printed.filament_price is None:
        message = "The printed price is the printer's time alone. Give filament_price in [printed]"
        warnings.append(Finding("filament-not-priced", f"{message}, or 0 there if the hourly_rate covers it."))
    each = zip(times, copies, filament or [0.0] * count, strict=True)
    prices = [Line(rate * time.fixed, rate * time.per_set + n * own) for time, n, own in each]
    return Prints(minutes, grams, times, prices, sliced, warnings)
