"""The array types of the numerical layers, and tables of arrays."""

from collections.abc import Sequence
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Values = float | Array
"""One number, or an array of them."""
_Table = TypeVar("_Table")


def distinct(values: Array) -> Array:
    """The different values, in rising order. `np.unique` would import NumPy's masked arrays, which slows a dry run."""
    return np.array(sorted(set(values.ravel().tolist())))


def _rebuilt(like: Any, fields: list[Any]) -> Any:
    return like._make(fields) if hasattr(like, "_make") else tuple(fields)


def rows(table: _Table, index: Array | int, axis: int = -1) -> _Table:
    """Some rows of a table: a nest of tuples whose arrays have the rows along their last axis.

    Whatever in it is no array holds for all the rows.

    >>> rows((np.arange(3), "all", (np.eye(3)[:2],)), np.array([2, 0]))
    (array([2, 0]), 'all', (array([[0., 1.],
           [0., 0.]]),))
    """
    if isinstance(table, np.ndarray) and table.ndim:
        return cast("_Table", table.take(index, axis=axis))
    if isinstance(table, tuple):
        return cast("_Table", _rebuilt(table, [rows(field, index, axis) for field in table]))
    return table


def joined(tables: Sequence[_Table], axis: int = -1) -> _Table:
    """The rows of several such tables, one after the other."""
    if isinstance(first := tables[0], tuple):
        return cast("_Table", _rebuilt(first, [joined(fields, axis) for fields in zip(*tables, strict=True)]))
    return cast("_Table", np.concatenate(cast("Sequence[Array]", tables), axis=axis))


def in_ranges(starts: Array, counts: Array) -> tuple[Array, Array]:
    """Many ranges in one: for each member of each, the number of its range, and the member.

    >>> in_ranges(np.array([5, 0, 2]), np.array([2, 0, 1]))
    (array([0, 0, 2]), array([5, 6, 2]))
    """
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) + np.repeat(starts - np.cumsum(counts) + counts, counts)


def places_in_groups(groups: Array, *keys: Array) -> Array:
    """Each row's place among those of its group, counted from 0 in the order of the keys.

    >>> places_in_groups(np.array([7, 3, 7, 7]), np.array([2.0, 9.0, 1.0, 3.0]))
    array([1, 0, 0, 2])
    """
    order, places = np.lexsort([*keys[::-1], groups]), np.empty(len(groups), int)
    places[order] = np.arange(len(order)) - np.searchsorted(groups[order], groups[order])
    return places


def box_surface(sides: Array) -> float:
    """The area of the six faces of a box with these three sides."""
    return 2 * float(sides @ np.roll(sides, 1))
