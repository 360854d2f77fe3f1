"""How a batch's time or price grows with its quantity, and where two ways of making it break even."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil, floor, inf, isclose
from typing import NamedTuple

from gearforge.costing.inputs import Discount, for_each

_DIGITS = 9  # decimals of a quantity that count, so that a tie is not decided by rounding


class Line(NamedTuple):
    """A time or a price that is F + u·N for N sets."""

    fixed: float
    per_set: float

    def at(self, quantity: float) -> float:
        return self.fixed + self.per_set * quantity


def total(lines: Sequence[Line]) -> Line:
    return Line(sum(line.fixed for line in lines), sum(line.per_set for line in lines))


Tariff = dict[int, list[Line]]
"""A line for each different gear with all its copies, by the quantity from which they hold. The first key is 0."""


def lines_at(tariff: Tariff, quantity: int) -> list[Line]:
    return tariff[max(start for start in tariff if start <= quantity)]


def discounted(lines: list[Line], discounts: Sequence[Discount], copies: Sequence[int]) -> Tariff:
    """Prices with their discounts. Each is taken off the full price, and holds for the whole batch."""
    tariff = {0: lines}
    for discount in discounts:
        if discount.percent is None:
            prices = for_each(f"price of the discount from {discount.quantity}", discount.price, len(copies))
            own = [Line(0.0, price * count) for price, count in zip(prices, copies, strict=True)]
        else:
            share = 1 - discount.percent / 100
            own = [Line(share * line.fixed, share * line.per_set) for line in lines]
        tariff[discount.quantity if discount.quantity > 1 else 0] = own
    return tariff


class _Band(NamedTuple):
    """Quantities between two discounts, and what cutting saves in them."""

    start: int
    end: float  # the first that is not in it
    saving: Line

    @property
    def tie(self) -> float:
        """N* = (F_cut − F_print)/(u_print − u_cut)."""
        return round(-self.saving.fixed / self.saving.per_set, _DIGITS)

    @property
    def wins(self) -> tuple[int, float]:
        """The least and the greatest whole quantity at which cutting saves. They cross if there is none."""
        first, last = max(self.start, 1), self.end - 1
        if self.saving.per_set > 0:
            return max(first, floor(self.tie) + 1), last
        if self.saving.per_set < 0:
            return first, min(last, ceil(self.tie) - 1)
        return first, last if self.saving.fixed > 0 else 0


def _bands(printed: Tariff, cut: Tariff) -> Iterator[_Band]:
    starts = sorted(printed.keys() | cut.keys())
    for start, (_, end) in zip(starts, pairwise([*starts, inf]), strict=True):
        both = zip(total(lines_at(printed, start)), total(lines_at(cut, start)), strict=True)
        yield _Band(start, end, Line(*(0.0 if isclose(own, other) else own - other for own, other in both)))


def cutting_wins(printed: Tariff, cut: Tariff) -> list[tuple[int, int | None]]:
    """The ranges of whole quantities in which cutting takes less, with both ends; None where there is no end.

    >>> cutting_wins({0: [Line(0, 30)], 10: [Line(0, 15)]}, {0: [Line(100, 10)]})
    [(6, 9), (21, None)]
    """
    ranges: list[tuple[int, float]] = []
    for first, last in (band.wins for band in _bands(printed, cut)):
        if first <= last:
            ranges.append((ranges.pop()[0] if ranges and ranges[-1][1] + 1 == first else first, last))
    return [(first, None if last == inf else int(last)) for first, last in ranges]


def break_even(printed: Tariff, cut: Tariff) -> float | None:
    """The quantity above which cutting takes less for good; None if each further set takes no less when it is cut.

    >>> round(break_even({0: [Line(10, 455)]}, {0: [Line(540, 99.15)]}), 2)
    1.49
    """
    bands = list(_bands(printed, cut))
    if bands[-1].saving.per_set <= 0:
        return None
    first = cutting_wins(printed, cut)[-1][0]
    band = next(band for band in bands if first < band.end)
    return float(max(band.start, band.tie if band.saving.per_set > 0 else 0))
