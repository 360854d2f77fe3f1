"""A material's figures for many gears at once: those of `Properties`, looked up in a table."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from gearforge.analysis.rating.properties import Figure, Properties
from gearforge.core.arrays import Array

_TEMPERATURES = 25
_DECADE = 2  # points to each, so that one falls on every limit of the presets' data
_NOTHING = 1e-9  # MPa, for a strength of none


def _value(found: Figure | float | None) -> float:
    return max((found.value if isinstance(found, Figure) else found) or 0.0, _NOTHING)


class Tables:
    """Of one material, from the ambient temperature up to its long-term limit. No gear that is hotter passes."""

    def __init__(self, properties: Properties, ambient: float, lubrication: str) -> None:
        self.properties, self._lubrication = properties, lubrication
        hottest = max(properties.lasting_limit or 0.0, ambient + 1)
        self._temperatures = np.linspace(ambient, hottest, _TEMPERATURES)
        self._columns: dict[tuple[str, int], Array] = {}

    def _column(self, figure: Callable[[float], Figure | float | None]) -> Array:
        return np.array([_value(figure(temperature)) for temperature in self._temperatures.tolist()])

    @cached_property
    def _by_temperature(self) -> Array:
        own = self.properties
        return np.array([self._column(figure) for figure in (own.strength, own.modulus, own.least_modulus)])

    def _place(self, temperature: Array) -> tuple[Array, Array]:
        """The row at or below each temperature, and the share of the way to the next."""
        low, high = self._temperatures[[0, -1]]
        place = ((temperature - low) * ((_TEMPERATURES - 1) / (high - low))).clip(0, _TEMPERATURES - 1 - 1e-9)
        row = place.astype(int)
        return row, place - row

    def static(self, temperature: Array) -> Array:
        """Its strength, its modulus and its least modulus, as (3, n)."""
        (row, share), table = self._place(temperature), self._by_temperature
        return np.asarray(table.take(row, axis=1) + share * np.diff(table).take(row, axis=1))

    def _fatigue(self, name: str, figure: Callable[..., Figure | None], heat: Array, cycles: Array) -> Array:
        """A column is worked out when its number of cycles is first met."""
        place = _DECADE * np.log10(np.maximum(cycles, 1.0))
        column, (row, share) = place.astype(int), self._place(heat)
        steps = range(int(column.min()), int(column.max()) + 2)
        for step in (step for step in steps if (name, step) not in self._columns):
            self._columns[name, step] = self._column(partial(figure, cycles=10 ** (step / _DECADE)))
        table = np.concatenate([self._columns[name, step] for step in steps])
        at = (column - steps[0]) * _TEMPERATURES + row
        fewer, more = (table[cell] + share * (table[cell + 1] - table[cell]) for cell in (at, at + _TEMPERATURES))
        return np.asarray(fewer * (more / fewer) ** (place - column))

    def root_fatigue(self, temperature: Array, cycles: Array) -> Array:
        return self._fatigue("root", self.properties.root_fatigue, temperature, cycles)

    def flank_fatigue(self, temperature: Array, cycles: Array) -> Array:
        return self._fatigue("flank", partial(self.properties.flank_fatigue, self._lubrication), temperature, cycles)
