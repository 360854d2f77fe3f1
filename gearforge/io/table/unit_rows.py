"""A row that gives the units of the columns, for the rows below it."""

from collections.abc import Mapping
from typing import Any

from gearforge.core.errors import DesignError
from gearforge.design.units import quantity_of
from gearforge.io.table.cells import is_error
from gearforge.io.table.header import Columns, check_unit, is_unit, unit_of
from gearforge.kinds import KINDS


def is_row_of_units(cells: Mapping[int, Any], meanings: Columns, is_first: bool) -> bool:
    """Whether a row has no kind and no number, and has a unit.

    Above the first sample, any word under an option that has a unit counts as one: if that row were refused alone, the
    others would be built in the wrong unit.
    """
    has_unit = False
    for place, cell in cells.items():
        if not isinstance(cell, str) or is_error(cell):
            return False
        key = column.key if (column := meanings.get(place)) else ""
        if unit_of(key) and (is_unit(cell, key) or quantity_of(cell)):
            has_unit = True
        elif cell.lower() in KINDS or any(letter.isdigit() for letter in cell):
            return False
        elif unit_of(key) and is_first:
            has_unit = True
    return has_unit


def with_units(cells: Mapping[int, Any], headed: Columns, before: Columns) -> Columns:
    """The columns below a row of units. `headed` is what the header says, and `before` what held above the row."""
    meanings = dict(before)
    for place, cell in cells.items():
        if (column := headed.get(place)) and unit_of(column.key):
            check_unit(cell, column.key)
            meanings[place] = stated = column.with_unit(cell)
            if column.unit and column.unit != stated.unit:
                raise DesignError(
                    f"{column.title} is in {stated.unit} here, and in {column.unit} in its heading; keep one."
                )
    return meanings
