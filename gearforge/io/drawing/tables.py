"""The gear table, the title block and the notes as marks. Each hangs from its upper left corner, at the origin."""

from collections.abc import Sequence
from typing import NamedTuple

from gearforge.io.drawing.data import basis, gear_data, notes
from gearforge.io.drawing.lettering import HEIGHT, width, wrapped
from gearforge.io.drawing.marks import Mark, Text, arc, bounds, box, line
from gearforge.io.drawing.subject import Subject
from gearforge.version import __version__

TITLE_WIDTH = 180.0
_PADDING = 1.2
_LEADING = 1.6  # heights from one baseline to the next
_CAPTION, _LARGE = 1.8, 3.5
_WIDEST_VALUE = 52.0


class Cell(NamedTuple):
    width: float
    text: str
    height: float = HEIGHT
    caption: str = ""


def _grid(rows: Sequence[Sequence[Cell]]) -> list[Mark]:
    """Each row is as high as its fullest cell."""
    marks: list[Mark] = []
    top = 0.0
    for row in rows:
        lefts, bottom = [sum(cell.width for cell in row[:number]) for number in range(len(row))], top
        for left, cell in zip(lefts, row, strict=True):
            room, y = cell.width - 2 * _PADDING, top
            lines = [(own, cell.height) for part in cell.text.split("\n") for own in wrapped(part, room, cell.height)]
            for words, height in [(cell.caption, _CAPTION), *lines] if cell.caption else lines:
                y -= _LEADING * height
                marks += [Text(words, complex(left + _PADDING, y + 0.15 * height), height)] if words else []
            bottom = min(bottom, y - _PADDING)
        marks += [line("TABLE", complex(left, top), complex(left, bottom)) for left in lefts[1:]]
        marks.append(line("TABLE", 1j * bottom, complex(lefts[-1] + row[-1].width, bottom)))
        top = bottom
    return [*marks[:-1], box("FRAME", 1j * top, complex(sum(cell.width for cell in rows[0])))]


def gear_table(subject: Subject) -> list[Mark]:
    data = gear_data(subject)
    columns = zip(*(cells for lines in data.values() for cells in lines), strict=True)
    widths = [max(width(part) for text in column for part in text.split("\n")) for column in columns]
    widths = [min(own, _WIDEST_VALUE) + 2 * _PADDING + 0.1 for own in widths]
    rows = []
    for heading, lines in data.items():
        rows.append([Cell(sum(widths), heading.upper())])
        rows += [[Cell(own, text) for own, text in zip(widths, cells, strict=True)] for cells in lines]
    return _grid(rows)


def _first_angle(middle: complex) -> list[Mark]:
    """The symbol of the projection: a cone, and to the right its view from the narrow end."""
    cone = [middle + point for point in (-7 - 1.2j, -1.5 - 2.4j, -1.5 + 2.4j, -7 + 1.2j, -7 - 1.2j)]
    circles = [arc("TABLE", middle + 3.5, radius) for radius in (1.2, 2.4)]
    return [line("TABLE", *cone), *circles, line("CENTRE", middle - 8, middle + 7)]


def title_block(subject: Subject, paper: str, scale: float) -> list[Mark]:
    """The date is left for whoever releases the drawing, so that every run writes the same bytes."""
    materials = dict.fromkeys(row.entry["material"]["name"] for row in subject.rows if "material" in row.entry)
    ratio = f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"
    marks = _grid(
        [
            [Cell(120, subject.name, _LARGE, "Design"), Cell(60, subject.part.name, _LARGE, "Part")],
            [
                Cell(60, subject.design.description, caption="Gear type"),
                Cell(60, ", ".join(materials), caption="Material"),
                Cell(60, basis(subject), caption="Sizes, in mm"),
            ],
            [
                Cell(20, str(subject.count), caption="Quantity"),
                Cell(20, ratio, caption="Scale"),
                Cell(20, paper, caption="Sheet"),
                Cell(60, "", caption="Approved, date"),
                Cell(40, f"gearforge {__version__}", caption="Drawn by"),
                Cell(20, ""),
            ],
        ]
    )
    return [*marks, *_first_angle(complex(TITLE_WIDTH - 9.5, bounds(marks)[0].imag + 4))]


def note_lines(subject: Subject, room: float) -> list[Mark]:
    marks: list[Mark] = []
    y, indent = 0.0, 2 * HEIGHT
    for number, note in enumerate(notes(subject), start=1):
        marks.append(Text(f"{number}.", 1j * (y - _LEADING * HEIGHT)))
        for words in wrapped(note, room - indent):
            y -= _LEADING * HEIGHT
            marks.append(Text(words, complex(indent, y)))
    return marks
