"""A costing's numbers, as its JSON holds them."""

from collections.abc import Sequence
from typing import Any

from gearforge.costing.cutting import Routing
from gearforge.costing.printing import Prints
from gearforge.costing.tariff import Line, Tariff, lines_at, total

Entry = dict[str, Any]


def batch_entry(prices: Tariff, times: Sequence[Line], copies: Sequence[int], quantity: int) -> Entry:
    """What either way of making the batch comes to."""
    lines, time = lines_at(prices, quantity), total(times)
    return {
        "price": [line.at(quantity) / (count * quantity) for line, count in zip(lines, copies, strict=True)],
        "total": total(lines).at(quantity),
        "minutes": time.at(quantity),
        "setup_time": time.fixed,
    }


def printed_entry(prints: Prints) -> Entry:
    entry: Entry = {"time": list(prints.minutes), "source": "slicer" if prints.sliced else "typed"}
    if prints.grams:
        entry["filament_mass"] = list(prints.grams)
    if sliced := prints.sliced:
        entry["settings"] = sliced.settings
        entry |= {"settings_name": sliced.settings_name} if sliced.settings_name else {}
    return entry


def _blank(routing: Routing) -> Entry:
    entry: Entry = {
        "price": routing.blank_price,
        "material": routing.material.name,
        "density": routing.material.density,
    }
    if blank := routing.blank:
        sides = ("diameter",) if len(blank.section) == 1 else ("height", "width")
        entry |= {**dict(zip(sides, blank.section, strict=True)), "length": blank.length}
    return entry


def cut_entry(routings: Sequence[Routing]) -> Entry:
    return {
        "time": [routing.run_time for routing in routings],
        "blanks": [_blank(routing) for routing in routings],
        "operations": [[step._asdict() for step in routing.steps] for routing in routings],
    }
