"""Chooses the paper and the scale, and lays out the views, the table, the notes and the title block."""

from collections.abc import Iterator, Sequence

from gearforge.core.errors import BuildError
from gearforge.io.drawing.dimensioning import dimensioned
from gearforge.io.drawing.end_sizes import end_centre_lines, end_sizes
from gearforge.io.drawing.marks import Line, Mark, Sheet, Text, arrowhead, bounds, box, line
from gearforge.io.drawing.section_sizes import section_centre_lines, section_sizes
from gearforge.io.drawing.subject import Subject
from gearforge.io.drawing.tables import TITLE_WIDTH, gear_table, note_lines, title_block
from gearforge.io.drawing.views import View, cutting_plane, end_view, section

PAPERS = {"A3": 420 + 297j, "A2": 594 + 420j, "A1": 841 + 594j, "A0": 1189 + 841j}
SCALES = (100, 50, 20, 10, 5, 2, 1, 1 / 2, 1 / 5, 1 / 10, 1 / 20, 1 / 50, 1 / 100, 1 / 200)
# In mm on the paper:
_FRAME_LOW, _FRAME_HIGH = 20 + 10j, 10 + 10j  # from the corners; the left edge has room for filing
_GAP = 4.0
_BEYOND = 3.0  # by which centre lines stand out
_LETTER = 3.5


def _choices() -> Iterator[tuple[str, float]]:
    """The smallest paper first. A part is drawn smaller than 1:2 only if it does not fit on A2."""
    yield from ((paper, scale) for paper in ("A3", "A2") for scale in SCALES if scale >= 1 / 2)
    yield from ((paper, scale) for paper in ("A2", "A1", "A0") for scale in SCALES)


def _scaled(lines: Iterator[Line], scale: float) -> list[Line]:
    return [Line(scale * own.points, own.layer) for own in lines]


def _end(subject: Subject, view: View, scale: float) -> list[Mark]:
    """With the trace of the cutting plane."""
    marks, x = view.at(scale), scale * cutting_plane(subject)
    low, high = bounds(marks)
    marks += _scaled(end_centre_lines(subject, low / scale, high / scale, _BEYOND / scale), scale)
    ends, letters = (complex(x, min(low.imag, 0.0) - 1), complex(x, high.imag + 1)), []
    marks.append(line("CENTRE", *ends))
    for end, outward in zip(ends, (-1j, 1j), strict=True):
        tip = end + 2.5 * outward
        marks += [line("FRAME", end, end + 4 * outward), line("DIMENSIONS", tip - 7, tip), arrowhead(tip, 1)]
        letters.append(Text("A", tip + 1.5 - 0.35j * _LETTER + 0.7 * outward, _LETTER, layer="DIMENSIONS"))
    return dimensioned(marks, list(end_sizes(subject)), scale, letters)


def _section(subject: Subject, view: View, scale: float) -> list[Mark]:
    lines = _scaled(section_centre_lines(subject, _BEYOND / scale), scale)
    marks = dimensioned([*view.at(scale), *lines], section_sizes(subject), scale)
    above = complex(scale * subject.part.reach[1] / 2, bounds(marks)[1].imag + _GAP)
    return [*marks, Text("A–A", above, _LETTER, is_centred=True, layer="DIMENSIONS")]


def _moved(marks: Sequence[Mark], by: complex) -> list[Mark]:
    return [mark.moved(by) for mark in marks]


def _size(marks: Sequence[Mark]) -> complex:
    low, high = bounds(marks)
    return high - low


def _fits(size: complex, room: complex) -> bool:
    return size.real < room.real and size.imag < room.imag


def _side_by_side(end: list[Mark], cut: list[Mark], low: complex, high: complex) -> list[Mark] | None:
    """The two views on one axis, spread over the room between two corners; None if they do not fit."""
    (end_low, end_high), (cut_low, cut_high), room = bounds(end), bounds(cut), high - low
    bottom, top = min(end_low.imag, cut_low.imag), max(end_high.imag, cut_high.imag)
    gap = (room - (end_high - end_low) - (cut_high - cut_low)).real / 3
    if gap < _GAP or top - bottom > room.imag - 2 * _GAP:
        return None
    y = (low.imag + high.imag - bottom - top) / 2
    left, right = low.real + gap - end_low.real, high.real - gap - cut_high.real
    return [*_moved(end, complex(left, y)), *_moved(cut, complex(right, y))]


def sheet_of(subject: Subject) -> Sheet:
    """The table stands at the upper right, the title block under it, and the notes to the left of that."""
    end, cut, table = end_view(subject), section(subject), gear_table(subject)
    table_size, least = _size(table), complex(end.size.real + cut.size.real, max(end.size.imag, cut.size.imag))
    for paper, scale in _choices():
        low, high = _FRAME_LOW, PAPERS[paper] - _FRAME_HIGH
        if not _fits(scale * least, high - low):
            continue
        title, notes = (
            title_block(subject, paper, scale),
            note_lines(subject, (high - low).real - TITLE_WIDTH - 2 * _GAP),
        )
        title_top, notes_top = low.imag + _size(title).imag, low.imag + _size(notes).imag + _GAP
        if high.imag - table_size.imag < title_top:
            continue
        floor = complex(low.real, max(title_top, notes_top))
        corners = high - table_size.real, high - 1j * table_size.imag  # of the room beside the table, and under it
        if not (rooms := [corner for corner in corners if _fits(scale * least, corner - floor)]):
            continue
        drawn = _end(subject, end, scale), _section(subject, cut, scale)
        if views := next(filter(None, (_side_by_side(*drawn, floor, corner) for corner in rooms)), None):
            marks = [box("FRAME", low, high), *views, *_moved(table, high - table_size.real)]
            marks += _moved(title, complex(high.real - TITLE_WIDTH, title_top))
            marks += _moved(notes, complex(low.real + _GAP, notes_top))
            return Sheet(subject.stem, PAPERS[paper], scale, marks)
    raise BuildError(f"The {subject.part.name}'s drawing fits on no sheet. Nothing was written.")
