"""A size that is to be dimensioned, in the part's own mm and the coordinates of its view."""

from typing import NamedTuple

LEFT, RIGHT, ABOVE, BELOW = -1 + 0j, 1 + 0j, 1j, -1j
DIAMETER = "Ø<>"


class Length(NamedTuple):
    """The distance between two points, square to the direction `side`, in which its dimension line lies."""

    name: str  # the report's key, where the report has it
    start: complex
    end: complex
    side: complex
    wording: str = "<>"

    @property
    def size(self) -> float:
        return abs(((self.end - self.start) / self.side).imag)


class Angle(NamedTuple):
    """The angle about a vertex, anticlockwise from one point to another."""

    name: str
    vertex: complex
    start: complex
    end: complex


def figure(value: float, places: int = 3) -> str:
    """A number without idle zeros.

    >>> figure(8.0), figure(-0.25), figure(-1e-9), figure(100)
    ('8', '−0.25', '0', '100')
    """
    return f"{round(value, places) + 0.0:.{places}f}".rstrip("0").rstrip(".").replace("-", "−")


def with_nominal(wording: str, nominal: float, allowance: float, fit: str = "") -> str:
    """The wording of a size that holds the printer's allowance. Only a nominal size can have a fit."""
    return f"{wording} (nominal {figure(nominal)})" if allowance else f"{wording} {fit}".rstrip()
