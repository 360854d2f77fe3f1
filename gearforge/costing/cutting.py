"""The time and the price of cutting each gear, from a shop's operations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gearforge.core.errors import DesignError
from gearforge.costing.files import Order, within
from gearforge.costing.inputs import Cut, Operation, for_each
from gearforge.costing.materials import BlankMaterial, blank_materials
from gearforge.costing.tariff import Line
from gearforge.costing.workpieces import Stock, Workpiece, blanks_of
from gearforge.design.options import shown

_TIMES = ("time", "time_per_tooth", "time_per_diameter", "removal_rate")
_NO_BLANK = "needs the size of the blanks; give a design, or blank_diameter and blank_length in [cut]."


class Step(NamedTuple):
    """One operation on one gear, in minutes."""

    name: str
    setup_time: float
    time: float
    hourly_rate: float


@dataclass(frozen=True)
class Routing:
    """How one of the different gears is cut."""

    copies: int
    blank: Stock | None
    material: BlankMaterial
    blank_price: float
    steps: Sequence[Step]

    @property
    def run_time(self) -> float:
        """Of one gear."""
        return sum(step.time for step in self.steps)

    @property
    def time(self) -> Line:
        return Line(sum(step.setup_time for step in self.steps), self.copies * self.run_time)

    @property
    def price(self) -> Line:
        """One gear of a batch of n costs its blank + Σ rate·(run + set-up/n)."""
        setup = sum(step.hourly_rate * step.setup_time for step in self.steps) / 60
        run = sum(step.hourly_rate * step.time for step in self.steps) / 60
        return Line(setup, self.copies * (self.blank_price + run))


def _density(material: BlankMaterial) -> float:
    if material.density:
        return material.density
    if material.name:
        raise DesignError(f"material_price needs the density, and {shown(material.name)} has none; give it in g/cm³.")
    raise DesignError('material_price needs the density; give it, or a material that has one, as material = "pom".')


def _blank_prices(cut: Cut, blanks: Sequence[Stock | None], materials: Sequence[BlankMaterial]) -> Sequence[float]:
    if cut.blank_price is not None:
        return for_each("blank_price", cut.blank_price, len(blanks))
    if cut.material_price is None:
        raise DesignError("The stock has no price; give material_price for a kg, or each gear's blank_price.")
    prices, densities = for_each("material_price", cut.material_price, len(blanks)), list(map(_density, materials))
    volumes = [blank.volume for blank in blanks if blank]
    if len(volumes) < len(blanks):
        raise DesignError(f"material_price {_NO_BLANK}")
    return [price * density * volume / 1000 for price, density, volume in zip(prices, densities, volumes, strict=True)]


def _minutes(key: str, value: float, piece: Workpiece, blank: Stock | None) -> float:
    """What one of an operation's times comes to on one gear."""
    if key == "time":
        return value
    if key == "time_per_tooth":
        return value * piece.shape_for(key).teeth
    if blank is None:
        raise DesignError(f"{key} {_NO_BLANK}")
    if key == "time_per_diameter":
        return value * max(blank.section)
    return max(blank.volume - piece.shape_for(key).volume, 0.0) / value


def _steps(
    operation: Operation, usual_rate: float | None, pieces: Sequence[Workpiece], blanks: Sequence[Stock | None]
) -> Iterator[Step | None]:
    """An operation on each gear; None for a gear that it leaves out, which then has no set-up for it either."""
    rate = usual_rate if operation.hourly_rate is None else operation.hourly_rate
    if rate is None:
        raise DesignError("hourly_rate is missing; give it here, or in [cut] for all operations.")
    typed = {key: value for key, value in operation if key in operation.model_fields_set}
    times = {key: for_each(key, typed[key], len(pieces)) for key in _TIMES if key in typed}
    if not times:
        raise DesignError(f"It takes no time; give one or more of {', '.join(_TIMES)}.")
    setups = for_each("setup_time", operation.setup_time, len(pieces))
    for number, (piece, blank) in enumerate(zip(pieces, blanks, strict=True)):
        own = {key: values[number] for key, values in times.items() if values[number] is not None}
        is_left_out = not own or ("time" in times and "time" not in own)
        if is_left_out or (operation.needs and operation.needs not in piece.shape_for("needs").features):
            yield None
        else:
            minutes = sum(_minutes(key, value, piece, blank) for key, value in own.items())
            yield Step(operation.name, setups[number] or 0.0, minutes, rate)


def routings_of(order: Order, pieces: list[Workpiece]) -> list[Routing]:
    """One for each different gear."""
    if not order.operations:
        raise DesignError(
            "There is no operation; add a table [[cut.operation]] with a name, a time and an hourly_rate."
        )
    with within("[cut]"):
        blanks = list(blanks_of(order.cut, pieces))
        materials = blank_materials(order.cut, pieces)
        prices = _blank_prices(order.cut, blanks, materials)
    by_operation = []
    for operation in order.operations:
        with within(f"[[cut.operation]] {shown(operation.name)}"):
            by_operation.append(list(_steps(operation, order.cut.hourly_rate, pieces, blanks)))
    routings = []
    by_gear = zip(*by_operation, strict=True)
    for piece, blank, material, price, steps in zip(pieces, blanks, materials, prices, by_gear, strict=True):
        if not any(steps):
            raise DesignError(f"No [[cut.operation]] is for {shown(piece.name)}; give it a time in one of them.")
        routings.append(Routing(piece.copies, blank, material, price, [step for step in steps if step]))
    return routings
