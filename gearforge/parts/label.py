"""Lays a label out, as large as it fits, on the flat faces that look up as the part prints."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, takewhile
from math import hypot, pi
from textwrap import wrap

from gearforge.core.arrays import Array
from gearforge.core.errors import Change
from gearforge.core.faults import Fault, phrase
from gearforge.core.poses import move, turn
from gearforge.design.font import glyphs, lettering
from gearforge.parts.context import BodyContext
from gearforge.parts.shapes import Engraving

NO_LABEL = "no-label"
CLEAR_OF_ROOTS = 1.0
"""Modules between the root circle and the letters."""
EDGE = 0.4
"""Millimetres between the letters and any other edge."""
DEPTH = 0.6
"""Millimetres that the letters are sunk, at most."""

# In pen widths:
_CAPITAL, _INK = 6, 0.75  # the height of the strokes' middles, and how far a corner of ink may reach beyond them
_GAP, _SPACE, _LINE = 2.2, 1.5, 9  # between two letters' strokes; the width of a space; from one line to the next
_TIGHTEST = 7  # the least radius of a curved line
# In mm:
_USUAL_PEN, _FINEST_PEN = 0.7, 0.15
_MOST_LINES = 3


@dataclass(frozen=True)
class Field:
    """A flat place at height `z`, with `thickness` of material under it."""

    z: float
    thickness: float

    def largest_pen(self, length: float, height: float) -> float:
        """For a block of text of this size in pen widths."""
        raise NotImplementedError

    def pose(self, x: float, baseline: float, height: float) -> Array:
        """Of a letter whose foot is at `x` from the block's middle, and `baseline` above its lower edge, in mm."""
        raise NotImplementedError


@dataclass(frozen=True)
class Strip(Field):
    """A rectangle about (x, y)."""

    x: float
    y: float
    length: float
    breadth: float

    def largest_pen(self, length: float, height: float) -> float:
        return min(self.length / length, self.breadth / height)

    def pose(self, x: float, baseline: float, height: float) -> Array:
        return move(self.x + x, self.y + baseline - height / 2)


@dataclass(frozen=True)
class Circle(Field):
    """The middle of a face without a hole."""

    radius: float

    def largest_pen(self, length: float, height: float) -> float:
        return 2 * self.radius / hypot(length, height)

    def pose(self, x: float, baseline: float, height: float) -> Array:
        return move(x, baseline - height / 2)


@dataclass(frozen=True)
class Sector(Field):
    """Part of a band about the axis. The text runs clockwise, along the middle or else as far out as it must."""

    inner: float
    outer: float
    middle: float = pi / 2
    span: float = 1.85 * pi

    def largest_pen(self, length: float, height: float) -> float:
        height += 1  # the corners of a straight letter stand out of its circle
        return min((self.outer - self.inner) / height, self.outer / (height + max(length / self.span, _TIGHTEST)))

    def narrowed(self, length: float, height: float, pen: float) -> "Sector":
        """The same, with its inner edge where the text begins."""
        inner = max((self.inner + self.outer - (height + 1) * pen) / 2, max(length / self.span, _TIGHTEST) * pen)
        return Sector(self.z, self.thickness, inner, self.outer, self.middle, self.span)

    def pose(self, x: float, baseline: float, height: float) -> Array:
        radius = self.inner + baseline
        return turn(self.middle - pi / 2 - x / radius) @ move(0.0, radius)


def _width(letter: str) -> float:
    return _SPACE if letter == " " else max(x for stroke in glyphs()[letter] for x, _ in stroke)


def _length(line: str) -> float:
    return sum(_width(letter) + _GAP for letter in line)


def _block(lines: Sequence[str]) -> tuple[float, float]:
    return max(map(_length, lines)), _LINE * (len(lines) - 1) + _CAPITAL + 2 * _INK


def _settings(words: str) -> Iterator[list[str]]:
    """The text on one line, and then broken as evenly as it can be into more."""
    for count in range(1, _MOST_LINES + 1):
        widths = range(max(len(words) // count, 1), len(words) + 1)
        yield next(lines for width in widths if len(lines := wrap(words, width, break_long_words=False)) <= count)


def _best(label: str, fields: Sequence[Field], usual: float, thrifty: bool) -> tuple[float, Field, list[str]]:
    """The largest pen, with its field and its lines. If `thrifty`, a further line must add a fifth to it."""
    trials = [
        (min(field.largest_pen(*_block(lines)), usual), field, lines)
        for lines in _settings(lettering(label))
        for field in fields
    ]
    return max(trials, key=lambda trial: trial[0] / (1.2 if thrifty else 1.0) ** len(trial[2]))


def laid_out(pen: float, field: Field, lines: list[str]) -> Engraving:
    """These lines, each centred, in the middle of a field."""
    length, height = _block(lines)
    field = field.narrowed(length, height, pen) if isinstance(field, Sector) else field
    letters = []
    for number, line in enumerate(reversed(lines)):
        ends = accumulate(_width(letter) + _GAP for letter in line)
        for letter, end in zip(line, ends, strict=True):
            x = end - (_width(letter) + _GAP + _length(line)) / 2
            foot = field.pose(x * pen, (_INK + number * _LINE) * pen, height * pen)
            letters += [(letter, foot @ move(-_width(letter) * pen / 2))] if letter != " " else []
    return Engraving(letters, pen, field.z, min(DEPTH, field.thickness / 8))


def _legible(context: BodyContext) -> float:
    return max(context.design.machine.line_width or 0.0, _FINEST_PEN)


def is_legible(label: str, fields: Sequence[Field], context: BodyContext) -> bool:
    """Whether the label fits with strokes as wide as the printer's line."""
    return _best(label, fields, _legible(context), thrifty=False)[0] >= _legible(context)


def label_on(
    fields: Sequence[Field], context: BodyContext, room: Change | None = None
) -> tuple[Engraving | None, list[Fault]]:
    """The design's label on the best of these fields, and a fault if it is small or left off.

    `room` is a change that makes room for it.
    """
    if not context.design.label:
        return None, []
    label, legible = context.design.label, _legible(context)
    usual = max(_USUAL_PEN, context.gear.module / 4, legible)
    pen, field, lines = _best(label, fields, usual, thrifty=True)
    if pen < legible:
        pen, field, lines = _best(label, fields, usual, thrifty=False)
    if pen >= legible:
        return laid_out(pen, field, lines), []
    starts = (label[:count] for count in range(1, len(label)) if lettering(label[:count]))
    fits = max(map(len, takewhile(lambda start: is_legible(start, fields, context), starts)), default=0)
    cure = (
        phrase("shorter-label" if fits > 1 else "one-letter-label", count=fits)
        if fits
        else phrase("larger-gear-for-label")
    )
    remedies = [room] if room else []
    if pen < max(legible / 2, _FINEST_PEN):
        return None, [context.fault(NO_LABEL, remedies, cure=cure)]
    small = context.fault("small-label", remedies, cure=cure, height=(_CAPITAL + 1) * pen, line=legible)
    return laid_out(pen, field, lines), [small]
