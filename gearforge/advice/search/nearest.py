"""The sets of teeth whose ratios are nearest to the need's, found by meeting in the middle.

A set is split into a head and a tail. With the tails sorted by ratio, the best for each head is one lookup away.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product as every_combination
from math import comb, prod
from typing import NamedTuple

import numpy as np

from gearforge.advice.search.space import EXACT, Sets, Space
from gearforge.core.arrays import Array, in_ranges
from gearforge.core.roots import last_good
from gearforge.kinds.stage_types.base import COUNTS

_MOST_HEADS = 1_500_000  # about 100 MB and half a second
_SURPLUS = 20  # times as many sets as are wanted may be listed, to choose those from
_MOST_PRODUCTS = 12_000_000  # ways to choose the teeth of the drivers; a sixth of them have different products


class Nearest(NamedTuple):
    """Sets in the order of their errors. None that is left out is nearer than `beyond`."""

    sets: Sets
    beyond: float


def has_products(space: Space, scheme: int) -> bool:
    """Whether its ratio is one product of teeth over another, and has enough stages for that to help."""
    return space.schemes[scheme].is_all_offset and len(space.schemes[scheme].types) > 2


def head_count(space: Space, scheme: int) -> int:
    """The ways to choose the teeth of all its stages but the last."""
    return prod(len(space.table(own).log_ratios) for own in space.schemes[scheme].types[:-1])


def can_be_listed(space: Space, scheme: int) -> bool:
    """Whether `nearest` would finish within a second or two."""
    return has_products(space, scheme) or head_count(space, scheme) <= _MOST_HEADS


def is_quickly_listed(space: Space, scheme: int) -> bool:
    """Whether it would within a few hundredths, or is one of the few that have products."""
    return has_products(space, scheme) or head_count(space, scheme) <= _MOST_HEADS / 30


def _meet(space: Space, heads: Array, tails: Array, most: int) -> tuple[Array, Array, float]:
    """The heads and the tails, by their places, whose logarithms add up to the best ratios; and the next best error."""
    wanted = np.log(space.need.ratio) - heads
    above = np.searchsorted(tails, wanted)
    sides = (tails[np.clip(above - step, 0, len(tails) - 1)] for step in (0, 1))
    errors = np.minimum(*(space.error(np.exp(heads + tail)) for tail in sides))
    kept, reach = np.flatnonzero(errors <= space.tolerance), space.tolerance
    if is_cut := len(kept) > most:
        reach = float(np.partition(errors[kept], most)[most])
        kept = kept[errors[kept] <= reach]
        kept = kept[np.argsort(errors[kept], kind="stable")[:most]]

    def window(reach: float) -> tuple[Array, Array]:
        low, high = (np.searchsorted(tails, wanted[kept] + np.log1p(side * (reach + EXACT))) for side in (-1, 1))
        return low, high - low

    if window(reach)[1].sum() > _SURPLUS * most:  # a wide tolerance, with many tails for each head
        reach, is_cut = last_good(lambda own: bool(window(own)[1].sum() <= _SURPLUS * most), 0.0, reach, 30), True
    owners, tail = in_ranges(*window(reach))
    errors = space.error(np.exp(heads[kept[owners]] + tails[tail]))
    order = np.flatnonzero(errors <= reach)
    order = order[np.argsort(errors[order], kind="stable")]
    beyond = errors[order[most]] if len(order) > most else reach if is_cut else np.inf
    return kept[owners[order[:most]]], tail[order[:most]], float(beyond)


def _by_tables(space: Space, scheme: int, most: int) -> tuple[Array, float]:
    *firsts, last = (space.table(own) for own in space.schemes[scheme].types)
    heads, sizes = np.zeros(1), np.zeros(1)
    for table in firsts:
        heads = np.add.outer(heads, table.log_ratios).ravel()
        sizes = np.add.outer(sizes, table.teeth.sum(axis=0)).ravel()
    by_size = np.argsort(sizes, kind="stable")  # so that of equally good sets the smaller are kept
    head, tail, beyond = _meet(space, heads[by_size], last.log_ratios, most)
    places = np.unravel_index(by_size[head], [len(table.log_ratios) for table in firsts]) if firsts else ()
    both = zip((*firsts, last), (*places, tail), strict=True)
    return np.stack([table.teeth[:, place] for table, place in both], axis=1), beyond


@lru_cache(maxsize=4)
def _products(fewest: int, most: int, count: int) -> Array:
    """The different products of so many tooth counts, in rising order."""
    counts = np.arange(fewest, most + 1)
    if count == 1:
        return counts
    shorter = _products(fewest, most, count - 1)
    # the last factor can be taken as the largest, so the others' product is at most its power
    found = np.sort(np.concatenate([own * shorter[shorter <= own ** (count - 1)] for own in counts]))
    return np.asarray(found[np.append(True, np.diff(found) > 0)])


def _factors(products: Array, fewest: int, most: int, count: int) -> Array:
    """(count, n): tooth counts with these products, as even as they can be, the largest first."""
    if count == 1:
        return products[None]
    counts, shorter = np.arange(fewest, most + 1)[:, None], _products(fewest, most, count - 1)
    rest, left = np.divmod(products, counts)
    fits = (left == 0) & (shorter[np.searchsorted(shorter, rest).clip(max=len(shorter) - 1)] == rest)
    chosen = np.argmin(np.where(fits, np.abs(np.log(counts) - np.log(products) / count), np.inf), axis=0) + fewest
    return np.sort(np.vstack([chosen, _factors(products // chosen, fewest, most, count - 1)]), axis=0)[::-1]


def _by_products(space: Space, scheme: int, most: int) -> tuple[Array, float]:
    """The drivers and the driven gears are paired in the order of their sizes, and the stages put both ways round.

    A range of teeth that has too many products is cut off at its top.
    """
    (fewest, top), count = space.need.teeth_range, len(space.schemes[scheme].types)
    limits = fewest, max(own for own in range(fewest, top + 1) if comb(own - fewest + count, count) <= _MOST_PRODUCTS)
    products = _products(*limits, count)
    logarithms = np.log(products)
    drivers, driven, beyond = _meet(space, -logarithms, logarithms, most // 2)
    teeth = np.zeros((COUNTS, count, len(drivers)), int)
    teeth[:2] = [_factors(products[place], *limits, count) for place in (drivers, driven)]
    return np.concatenate([teeth, teeth[:, ::-1]], axis=-1), beyond if limits[1] == top else 0.0


def _orders(product: int, counts: range, length: int) -> Iterator[tuple[int, ...]]:
    """Every row of so many tooth counts with this product."""
    if length == 1:
        yield from [(product,)] if product in counts else []
        return
    for first in (count for count in counts if product % count == 0):
        yield from ((first, *rest) for rest in _orders(product // first, counts, length - 1))


def rearranged(space: Space, sets: Sets, most: int) -> Nearest:
    """`nearest` gives one choice of teeth for two products, and another may keep limits that it breaks.

    These are all the others, in the order of the errors, as far as they stay within `most`.
    """
    scheme, (fewest, top) = int(sets.scheme[0]), space.need.teeth_range
    length, found, beyond = len(space.schemes[scheme].types), list[object](), np.inf
    products = sorted(set(map(tuple, sets.teeth[:2, :length].prod(axis=1).T.tolist())))
    errors = space.error(np.array([driven / drivers for drivers, driven in products]))
    for number in np.argsort(errors, kind="stable").tolist():
        drivers, driven = (list(_orders(own, range(fewest, top + 1), length)) for own in products[number])
        if len(found) + len(drivers) * len(driven) > most:
            beyond = float(errors[number])
            break
        found += every_combination(drivers, driven)
    teeth = np.zeros((COUNTS, length, len(found)), int)
    teeth[:2] = np.array(found, int).reshape(-1, 2, length).transpose(1, 2, 0)
    return Nearest(space.sets(scheme, teeth), beyond)


def nearest(space: Space, scheme: int, most: int) -> Nearest:
    """At most so many sets of a scheme that `can_be_listed`, all within the tolerance."""
    teeth, beyond = (_by_products if has_products(space, scheme) else _by_tables)(space, scheme, most)
    return Nearest(space.sets(scheme, teeth), beyond)


def every_set(space: Space, scheme: int, most: int) -> Sets | None:
    """All those of a scheme within the tolerance, unless they are more than `most` or would be slow to count."""
    if head_count(space, scheme) > _MOST_HEADS / 30:
        return None
    teeth, beyond = _by_tables(space, scheme, most)
    return space.sets(scheme, teeth) if beyond == np.inf else None
