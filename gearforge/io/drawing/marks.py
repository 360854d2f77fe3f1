"""What a sheet is made of. A point is a complex number, in mm on the paper."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from gearforge.io.drawing.lettering import ABOVE, BELOW, HEIGHT, width

Points = NDArray[np.complex128]
Layer = Literal["OUTLINE", "TEETH", "CENTRE", "HATCH", "DIMENSIONS", "FRAME", "TABLE"]

LINE_WIDTHS: dict[Layer, float] = {
    "OUTLINE": 0.5,
    "TEETH": 0.25,
    "CENTRE": 0.18,
    "HATCH": 0.18,
    "DIMENSIONS": 0.18,
    "FRAME": 0.7,
    "TABLE": 0.25,
}
CHAIN = (8.0, 1.0, 0.5, 1.0)
"""The dash, gap, dot and gap of a centre line."""
HATCH_SPACING = 2.5
_ARROW = 3.0 * np.array([0, -1 + 0.15j, -1 - 0.15j])


def as_xy(points: Points) -> NDArray[np.float64]:
    return np.column_stack([points.real, points.imag])


def as_points(xy: ArrayLike) -> Points:
    return np.asarray(np.asarray(xy, dtype=float) @ np.array([1, 1j]))


@dataclass(frozen=True, eq=False)
class Line:
    points: Points
    layer: Layer
    is_filled: bool = False  # as an arrowhead is

    def moved(self, by: complex) -> Self:
        return replace(self, points=self.points + by)

    @property
    def shape(self) -> shapely.Geometry:
        return shapely.LineString(as_xy(self.points))


@dataclass(frozen=True, eq=False)
class Text:
    """One line of lettering. `at` is the start of its baseline, or the middle of that."""

    text: str
    at: complex
    height: float = HEIGHT  # of a capital
    along: complex = 1
    is_centred: bool = False
    layer: Layer = "TABLE"

    def moved(self, by: complex) -> Self:
        return replace(self, at=self.at + by)

    @property
    def degrees(self) -> float:
        return float(np.angle(self.along, deg=True))

    @property
    def shape(self) -> shapely.Geometry:
        """The box that holds its letters."""
        length, low, high = width(self.text, self.height), -1j * BELOW * self.height, 1j * ABOVE * self.height
        corners = np.array([low, length + low, length + high, high]) - (length / 2 if self.is_centred else 0.0)
        return shapely.Polygon(as_xy(self.at + self.along * corners))


@dataclass(frozen=True, eq=False)
class Hatch:
    """Cut material: its contour, and then its holes."""

    rings: list[Points]

    def moved(self, by: complex) -> Self:
        return replace(self, rings=[ring + by for ring in self.rings])

    @property
    def shape(self) -> shapely.Geometry:
        return shapely.Polygon(as_xy(self.rings[0]), [as_xy(ring) for ring in self.rings[1:]])


@dataclass(frozen=True, eq=False)
class Dimension:
    """A length along a direction, or an angle anticlockwise about a vertex, between two points; and how it is drawn."""

    name: str
    ends: tuple[complex, complex]
    through: complex  # a point of the dimension line
    along: complex | None
    vertex: complex | None
    wording: str  # with <> for the figure
    lines: list[Line]
    text: Text

    def moved(self, by: complex) -> Self:
        return replace(
            self,
            ends=(self.ends[0] + by, self.ends[1] + by),
            through=self.through + by,
            vertex=None if self.vertex is None else self.vertex + by,
            lines=[line.moved(by) for line in self.lines],
            text=self.text.moved(by),
        )


Mark = Line | Text | Hatch | Dimension


@dataclass(frozen=True, eq=False)
class Sheet:
    title: str
    size: complex
    scale: float  # mm on the paper for each mm of the part
    marks: list[Mark]


def line(layer: Layer, *points: complex) -> Line:
    return Line(np.array(points, dtype=complex), layer)


def box(layer: Layer, low: complex, high: complex) -> Line:
    return line(layer, low, complex(high.real, low.imag), high, complex(low.real, high.imag), low)


def arc(layer: Layer, centre: complex, radius: float, start: float = 0.0, end: float = 2 * np.pi) -> Line:
    """In steps of at most a degree."""
    angles = np.linspace(start, end, 2 + int(np.degrees(abs(end - start))))
    return Line(centre + radius * np.exp(1j * angles), layer)


def arrowhead(tip: complex, toward: complex) -> Line:
    return Line(tip + toward * _ARROW, "DIMENSIONS", is_filled=True)


def flattened(marks: Iterable[Mark]) -> Iterator[Line | Text | Hatch]:
    """The marks, with each dimension as its lines and its text."""
    for mark in marks:
        if isinstance(mark, Dimension):
            yield from mark.lines
            yield mark.text
        else:
            yield mark


def bounds(marks: Iterable[Mark]) -> tuple[complex, complex]:
    """The lower left and the upper right corner."""
    left, low, right, high = shapely.total_bounds([mark.shape for mark in flattened(marks)])
    return complex(left, low), complex(right, high)
