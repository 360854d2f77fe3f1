"""Rounding in one direction, so that a figure in a remedy is on the right side of its limit."""

import math


def round_up(value: float, digits: int = 3) -> float:
    """The next number upward with so many significant digits, for a remedy that must reach a limit.

    >>> round_up(0.29812, 2), round_up(-0.0549, 2)
    (0.3, -0.054)
    """
    places = digits - 1 - math.floor(math.log10(abs(value))) if value else 0
    return round(math.ceil(value * 10.0**places - 1e-9) / 10.0**places, places) + 0.0


def round_down(value: float, digits: int = 3) -> float:
    """The counterpart of `round_up`, for a remedy that must stay under a limit."""
    return 0.0 - round_up(-value, digits)


def half_up(size: float) -> float:
    """The next whole or half millimetre."""
    return math.ceil(2 * size - 1e-9) / 2
