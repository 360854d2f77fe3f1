"""Puts sizes on a view. Every dimension line gets a lane, and then each text slides along it until it is clear."""

from abc import ABC, abstractmethod
from cmath import phase, rect
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import degrees, pi, radians

import numpy as np
import shapely

from gearforge.core.errors import BuildError
from gearforge.io.angles import dms
from gearforge.io.drawing.lettering import ABOVE, BELOW, HEIGHT, width
from gearforge.io.drawing.marks import (
    Dimension,
    Hatch,
    Line,
    Mark,
    Points,
    Text,
    arc,
    arrowhead,
    as_points,
    flattened,
    line,
)
from gearforge.io.drawing.sizes import Angle, Length

PLACES = 2
"""The decimals of a length."""
# In mm on the paper:
_FIRST_LANE, _LANE = 9.0, 7.0
_OVERSHOOT = 1.5  # of an extension line
_CLEAR = 0.45  # round a text
_ROOM_FOR_ARROWS, _TAIL = 8.0, 5.0
_LIFT = BELOW * HEIGHT + 1.2 * _CLEAR  # from a line to the baseline of its text
_SHORTEST_LEADER = 8
_FARTHEST = 250  # that a text slides


@dataclass(frozen=True)
class _Track(ABC):
    """A dimension line. A place on it is counted from its start, in mm."""

    name: str
    ends: tuple[complex, complex]
    wording: str

    @property
    @abstractmethod
    def length(self) -> float: ...

    @property
    @abstractmethod
    def figure(self) -> str: ...

    @abstractmethod
    def at(self, place: float) -> tuple[complex, complex]:
        """The point, and the direction of the line there."""

    @abstractmethod
    def stretch(self, start: float, end: float) -> Line: ...

    @abstractmethod
    def dimension(self, lines: list[Line], text: Text) -> Dimension: ...

    @property
    def tail(self) -> float:
        """How far it runs past its ends, where the arrowheads must stand outside."""
        return _TAIL if self.length < _ROOM_FOR_ARROWS else 0.0

    def lines(self) -> list[Line]:
        found = [self.stretch(-self.tail, self.length + self.tail)]
        for origin, place, way in zip(self.ends, (0.0, self.length), (-1, 1), strict=True):
            point, along = self.at(place)
            found.append(line("DIMENSIONS", origin, point + _OVERSHOOT * (point - origin) / abs(point - origin)))
            found.append(arrowhead(point, along * (-way if self.tail else way)))
        return found

    def texts(self) -> Iterator[tuple[Text, list[Line]]]:
        """Places for the text, the best first, each with what the line must grow by to reach it.

        Where there is none along the line, the text stands on a leader.
        """
        words = self.wording.replace("<>", self.figure)
        half = width(words) / 2
        for slide in sorted(range(-_FARTHEST, _FARTHEST), key=lambda slide: (abs(slide), -slide)):
            place = self.length / 2 + slide
            point, along = self.at(place)
            along = along if -pi / 2 + 1e-6 < phase(along) <= pi / 2 + 1e-6 else -along  # read from below or the right
            more = [self.stretch(place - half, -self.tail)] if place - half < -self.tail else []
            more += [self.stretch(self.length + self.tail, place + half)] if place + half > self.length else []
            for lift in self.lifts(half):
                yield Text(words, point + 1j * along * lift, HEIGHT, along, True, "DIMENSIONS"), more
        middle = self.at(self.length / 2)[0]
        for distance, turn in product(range(_SHORTEST_LEADER, _FARTHEST, 3), range(0, 360, 15)):
            knee = middle + rect(distance, radians(turn))
            way = 1 if knee.real >= middle.real else -1
            text = Text(words, knee + way * (half + _CLEAR) + 1j * _LIFT, HEIGHT, 1, True, "DIMENSIONS")
            yield text, [line("DIMENSIONS", middle, knee, knee + 2 * way * (half + _CLEAR))]

    def lifts(self, half: float) -> list[float]:
        """From the line to the baseline of a text of this half width."""
        return [_LIFT]


@dataclass(frozen=True)
class _Straight(_Track):
    start: complex
    along: complex
    size: float
    scale: float

    @property
    def length(self) -> float:
        return self.size * self.scale

    @property
    def figure(self) -> str:
        return f"{self.size:.{PLACES}f}"

    def at(self, place: float) -> tuple[complex, complex]:
        return self.start + place * self.along, self.along

    def stretch(self, start: float, end: float) -> Line:
        return line("DIMENSIONS", self.at(start)[0], self.at(end)[0])

    def dimension(self, lines: list[Line], text: Text) -> Dimension:
        return Dimension(self.name, self.ends, self.at(self.length)[0], self.along, None, self.wording, lines, text)


@dataclass(frozen=True)
class _Curved(_Track):
    vertex: complex
    radius: float

    @property
    def length(self) -> float:
        return self.radius * (phase((self.ends[1] - self.vertex) / (self.ends[0] - self.vertex)) % (2 * pi))

    @property
    def figure(self) -> str:
        return dms(degrees(self.length / self.radius))

    def _angle(self, place: float) -> float:
        return phase(self.ends[0] - self.vertex) + place / self.radius

    def at(self, place: float) -> tuple[complex, complex]:
        outward = rect(1.0, self._angle(place))
        return self.vertex + self.radius * outward, 1j * outward

    def stretch(self, start: float, end: float) -> Line:
        return arc("DIMENSIONS", self.vertex, self.radius, self._angle(start), self._angle(end))

    def lifts(self, half: float) -> list[float]:
        """On the hollow side of the arc, a straight text needs more."""
        (lift,) = super().lifts(half)
        return [lift, lift + half**2 / (2 * self.radius)]

    def dimension(self, lines: list[Line], text: Text) -> Dimension:
        middle = self.at(self.length / 2)[0]
        return Dimension(self.name, self.ends, middle, None, self.vertex, self.wording, lines, text)


def _reach(points: Points, side: complex, low: float, high: float) -> float:
    """How far the points go toward a side, of those that lie across from a stretch."""
    turned = points / side
    return float(turned.real[(turned.imag >= low) & (turned.imag <= high)].max(initial=-np.inf))


def _straight_tracks(sizes: Iterable[Length], outline: Points, scale: float) -> Iterator[_Straight]:
    """The shortest lie nearest to the part. Two share a lane if their texts cannot meet."""
    taken: dict[complex, list[tuple[float, float, float]]] = {}
    for size in sorted(sizes, key=lambda size: round(size.size, 6)):
        start, end = sorted((scale * size.start, scale * size.end), key=lambda point: (point / size.side).imag)
        low, high = (start / size.side).imag, (end / size.side).imag
        spare = width(size.wording.replace("<>", "000.00")) + 2 * _OVERSHOOT
        spare = 0.0 if spare < high - low else spare
        is_slanting = abs(size.side.real * size.side.imag) > 1e-9
        span = (low - spare, high + spare) if is_slanting else (-np.inf, np.inf)
        level = max(_reach(outline, size.side, *span), (start / size.side).real, (end / size.side).real) + _FIRST_LANE
        lanes = taken.setdefault(size.side, [])
        inner = (own for first, last, own in lanes if first < high + spare - 1e-6 and last > low - spare + 1e-6)
        level = max([level, *(own + _LANE for own in inner)])
        lanes.append((low - spare, high + spare, level))
        origin = complex(level, low) * size.side
        yield _Straight(size.name, (start, end), size.wording, origin, 1j * size.side, size.size, scale)


def _curved_tracks(sizes: Iterable[Angle], drawn: Points, scale: float) -> Iterator[_Curved]:
    """Each arc passes outside all that is drawn within its angle."""
    for size in sizes:
        vertex, start, end = scale * size.vertex, scale * size.start, scale * size.end
        turned = np.append(drawn - vertex, start - vertex) / (start - vertex)
        is_within = (np.angle(turned) + 0.05) % (2 * pi) <= phase((end - vertex) / (start - vertex)) % (2 * pi) + 0.1
        radius = float(np.abs(turned[is_within]).max()) * abs(start - vertex) + _LANE
        track = _Curved(size.name, (start, end), "<>", vertex, radius)
        drawn = np.append(drawn, track.stretch(0.0, track.length).points)
        yield track


class Space:
    """What is on a view so far, which further texts must keep clear of."""

    def __init__(self, marks: Sequence[Mark]) -> None:
        self._drawn = shapely.STRtree([mark.shape for mark in flattened(marks)])
        self._texts: list[shapely.Geometry] = []
        self._lines: list[shapely.Geometry] = []

    def place(self, choices: Iterable[tuple[Text, list[Line]]]) -> tuple[Text, list[Line]]:
        """Takes the first text that is clear, and whose lines cross no other text."""
        for text, lines in choices:
            room, shapes = text.shape.buffer(_CLEAR, join_style="mitre"), [own.shape for own in lines]
            if self._drawn.query(room, "intersects").size or shapely.intersects(room, self._texts + self._lines).any():
                continue
            if not any(shapely.intersects(shape, [text.shape, *self._texts]).any() for shape in shapes):
                self._texts.append(room)
                self._lines += shapes
                return text, lines
        raise BuildError("A drawing has no room for one of its dimensions. Nothing was written.")


def dimensioned(
    marks: Sequence[Line | Hatch], sizes: Sequence[Length | Angle], scale: float, letters: Sequence[Text] = ()
) -> list[Mark]:
    """A view's marks with its dimensions, and with letters that move to the right until they are clear."""
    outlines = [mark.shape for mark in marks if isinstance(mark, Line) and mark.layer != "CENTRE"]
    outline = as_points(shapely.get_coordinates(shapely.segmentize(outlines, 2.0)))
    straight = list(_straight_tracks((size for size in sizes if isinstance(size, Length)), outline, scale))
    beside = [track.stretch(0.0, track.length).points for track in straight if abs(track.along + 1j) < 1e-9]
    drawn: Points = np.concatenate([outline, *(np.linspace(start, end, 20) - ABOVE * HEIGHT for start, end in beside)])
    tracks = [*straight, *_curved_tracks((size for size in sizes if isinstance(size, Angle)), drawn, scale)]
    lines = [track.lines() for track in tracks]
    space = Space([*marks, *(own for group in lines for own in group)])
    found: list[Mark] = [*marks]
    found += [space.place((letter.moved(step), []) for step in range(_FARTHEST))[0] for letter in letters]
    for track, own in zip(tracks, lines, strict=True):
        text, more = space.place(track.texts())
        found.append(track.dimension([*own, *more], text))
    return found
