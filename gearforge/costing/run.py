"""`cost`, and what it gives."""

from copy import deepcopy
from os import PathLike
from pathlib import Path
from typing import Any

from gearforge.building import plan_for
from gearforge.core.dialect import flag
from gearforge.core.errors import DesignError, Finding
from gearforge.costing.cutting import routings_of
from gearforge.costing.files import Order, read_order, within
from gearforge.costing.inputs import QUANTITY
from gearforge.costing.materials import material_warnings
from gearforge.costing.printing import prints_of
from gearforge.costing.report import batch_entry, cut_entry, printed_entry
from gearforge.costing.tariff import break_even, cutting_wins, discounted
from gearforge.costing.workpieces import Workpiece, workpieces_of
from gearforge.design.design import Design
from gearforge.design.options import read_as, shown
from gearforge.design.text import FORMAT_VERSION
from gearforge.report.types import warning_entry

_GEARS_ONLY = Finding(
    "gears-only", "Only the gears are costed. Add the gearbox's housing and its bought parts to either price yourself."
)


class Costing:
    """Printing against cutting, for one batch. `cost` makes it."""

    def __init__(self, document: dict[str, Any]) -> None:
        self._report = document

    def __repr__(self) -> str:
        printed, cut = (self._report[way]["total"] for way in ("printed", "cut"))
        return f"<Costing of {self._report['quantity']}: printed {printed:.2f}, cut {cut:.2f}>"

    @property
    def report(self) -> dict[str, Any]:
        """A copy of all that the command prints as JSON."""
        return deepcopy(self._report)

    @property
    def printed(self) -> dict[str, Any]:
        """The `price` of each gear, the batch's `total` and its `minutes`, and what they are made of."""
        return dict(self.report["printed"])

    @property
    def cut(self) -> dict[str, Any]:
        """The same for cutting."""
        return dict(self.report["cut"])

    @property
    def break_even(self) -> dict[str, float | None]:
        """The quantities above which cutting wins on `price` and on `time`; None for one that never comes."""
        return dict(self._report["break_even"])

    @property
    def warnings(self) -> tuple[Finding, ...]:
        return tuple(Finding(**warning) for warning in self._report["warnings"])


def _costing(order: Order, quantity: int) -> Costing:
    plan = plan_for(order.design, dry_run=order.printed.time is not None) if order.design else None
    pieces = workpieces_of(plan.gearset) if plan else [Workpiece(f"gear {n + 1}") for n in range(order.gear_count)]
    copies, routings = [piece.copies for piece in pieces], routings_of(order, pieces)
    with within("[cut]"):
        cut_prices = discounted([routing.price for routing in routings], order.cut_discounts, copies)
    with within("[printed]"):
        prints = prints_of(order.printed, copies, plan)
        print_prices = discounted(prints.prices, order.print_discounts, copies)
    cut_times = [routing.time for routing in routings]
    rivals = {"price": (print_prices, cut_prices), "time": ({0: prints.times}, {0: cut_times})}
    warnings = [*prints.warnings, *material_warnings(pieces, [routing.material for routing in routings])]
    warnings += [_GEARS_ONLY] if plan and plan.gearset.unit else []
    return Costing(
        {
            "format_version": FORMAT_VERSION,
            "quantity": quantity,
            "currency": order.currency,
            "gears": [{"name": piece.name, "copies": piece.copies} for piece in pieces],
            "printed": batch_entry(print_prices, prints.times, copies, quantity) | printed_entry(prints),
            "cut": batch_entry(cut_prices, cut_times, copies, quantity) | cut_entry(routings),
            "break_even": {key: break_even(*both) for key, both in rivals.items()},
            "cutting_wins": {key: [list(ends) for ends in cutting_wins(*both)] for key, both in rivals.items()},
            "warnings": [warning_entry(warning) for warning in warnings],
        }
    )


def _path(name: str, value: Any) -> Path:
    if not isinstance(value, str | PathLike):
        raise DesignError(f"{name}: {shown(value)} is not a file's name; give a path.")
    return Path(value)


def cost(
    source: str | PathLike[str] | Design,
    quantity: int | str = 1,
    *,
    shop: str | PathLike[str] | None = None,
    slicer_config: str | PathLike[str] | None = None,
) -> Costing:
    """Time and price of printing against cutting `quantity` sets of gears, and where they break even.

    `source` is a cost file; or a design or its file, with the rates in the file `shop`. Unless the printing times are
    typed, the gears are built and sliced. Raises DesignError if the input is wrong, and BuildError if that fails.
    """
    sets = read_as(flag("quantity"), QUANTITY.read, quantity)
    order = read_order(
        source if isinstance(source, Design) else _path("source", source),
        None if shop is None else _path(flag("shop"), shop),
        None if slicer_config is None else _path(flag("slicer_config"), slicer_config),
    )
    with within(order.source):
        return _costing(order, sets)
