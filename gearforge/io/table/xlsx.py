"""The cells of an XLSX file (ECMA-376, part 1, section 18), read only as far as they are asked for.

openpyxl reads a sheet either whole, or without its merged cells, and it pads each row to its last formatted cell. A
small file can make either way take minutes. Here only the cells that hold something cost time.
"""

import io
import posixpath
import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from gearforge.io.table.grid import MAX_COLUMNS, Block, Row, row_of

_MERGED = re.compile(rb"mergeCell\s+ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_TRUE, _FALSE = ("1", "true"), ("0", "false")
_LONGEST_TIME = 42  # days. An earlier date is a time of up to 1000 hours, which is what a spreadsheet makes of 36:30.


class Uncalculated(str):
    """A formula whose value the file does not hold."""


def _tag(element: Element) -> str:
    """An element's name without its namespace, which differs between the strict and the usual format."""
    return element.tag.rpartition("}")[2]


def _elements(xml: bytes, name: str) -> Iterator[Element]:
    """Each element of this name. The XML is parsed only as far as they are taken."""
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag.endswith(name) and _tag(element) == name:
            yield element
            element.clear()


def _text(string: Element) -> str:
    """A string whose pieces may each have a font of their own."""
    from openpyxl.utils.escape import unescape

    pieces = [*string, *(piece for run in string if _tag(run) == "r" for piece in run)]
    return str(unescape("".join(piece.text or "" for piece in pieces if _tag(piece) == "t")))


def _without_empty_end(xml: bytes) -> bytes:
    """A sheet without the rows after its last value. Formatting a sheet can leave a million of those."""
    end = xml.rfind(b"</sheetData>")
    last_value = max(xml.rfind(closing, 0, end) for closing in (b"</v>", b"</is>", b"</f>", b"<f "))
    last_row = xml.find(b"</row>", last_value, end)
    return xml if min(end, last_value, last_row) < 0 else xml[: last_row + len(b"</row>")] + xml[end:]


class Workbook:
    """An open XLSX file. Where it is damaged, any method may raise whatever zipfile or the XML parser does."""

    def __init__(self, archive: ZipFile) -> None:
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

        self._archive = archive
        main = dict(self._links("").values())["officeDocument"]
        links, book = self._links(main), fromstring(archive.read(main))
        parts, settings = dict(links.values()), {_tag(element): element.attrib for element in book}
        self.sheets: dict[str, str] = {}
        """The place in the archive of each visible sheet, by its title."""
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            kind, place = links[next(value for key, value in sheet.items() if key.endswith("}id"))]
            if kind == "worksheet" and sheet.get("state", "visible") == "visible":
                self.sheets[sheet.attrib["name"]] = place
        calculation = settings.get("calcPr", {})
        self._awaits_calculation = (
            calculation.get("fullCalcOnLoad") in _TRUE
            or calculation.get("calcOnSave") in _FALSE
            or calculation.get("calcCompleted") in _FALSE
        )
        self._epoch = MAC_EPOCH if settings.get("workbookPr", {}).get("date1904") in _TRUE else WINDOWS_EPOCH
        self._formats = self._number_formats(parts.get("styles"))
        self._strings: list[str] = []
        self._unread_strings = map(_text, _elements(self._part(parts.get("sharedStrings")), "si"))

    def _part(self, place: str | None) -> bytes:
        """A part that a workbook can do without."""
        return self._archive.read(place) if place and place in self._archive.namelist() else b"<none/>"

    def _links(self, source: str) -> dict[str, tuple[str, str]]:
        """The kind and the place of each part that the part `source` refers to, by the reference's id."""
        folder, name = posixpath.split(source)
        links = {}
        for link in fromstring(self._archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))):
            place = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            links[link.attrib["Id"]] = (posixpath.basename(link.attrib["Type"]), place)
        return links

    def _number_formats(self, place: str | None) -> dict[int, str]:
        """The number format of each style that shows a date or a time."""
        from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

        styles = fromstring(self._part(place))
        own = {int(it.attrib["numFmtId"]): it.get("formatCode") for it in styles.iterfind("{*}numFmts/{*}numFmt")}
        dates = {number: code for number, code in (BUILTIN_FORMATS | own).items() if is_date_format(code)}
        used = (int(style.get("numFmtId", 0)) for style in styles.iterfind("{*}cellXfs/{*}xf"))
        return {style: dates[number] for style, number in enumerate(used) if number in dates}

    def _string(self, index: int) -> str:
        while len(self._strings) <= index:
            self._strings.append(next(self._unread_strings))
        return self._strings[index]

    def _number(self, text: str, style: int) -> Any:
        """A number, or the date or time that its style shows it as."""
        number = int(text) if text.lstrip("-").isdigit() else float(text)
        if style not in self._formats:
            return number
        from openpyxl.styles.numbers import is_timedelta_format
        from openpyxl.utils.datetime import from_excel

        try:
            if 1 <= number < _LONGEST_TIME or is_timedelta_format(self._formats[style]):
                return timedelta(days=number)
            return from_excel(number, self._epoch)
        except (OverflowError, ValueError):
            return "#VALUE!"

    def _value(self, cell: Element, parts: dict[str, Element]) -> Any:
        kind, text = cell.get("t", "n"), (parts["v"].text or "") if "v" in parts else ""
        if "f" in parts:
            # A program that writes formulas without calculating them leaves the value out, or puts 0 in its place.
            is_placeholder = self._awaits_calculation and re.fullmatch(r"(0(\.0*)?)?", text) and kind != "s"
            if is_placeholder or not (text or "is" in parts or (kind == "str" and "v" in parts)):
                return Uncalculated(f"={parts['f'].text or ''}")
        if "is" in parts:
            return _text(parts["is"])
        if not text:
            return None
        match kind:
            case "n":
                return self._number(text, int(cell.get("s") or 0))
            case "s":
                return self._string(int(text))
            case "b":
                return text in _TRUE
            case "d":
                from openpyxl.utils.datetime import from_ISO8601, to_excel

                moment = from_ISO8601(text)
                days = to_excel(moment, self._epoch) if isinstance(moment, datetime) else _LONGEST_TIME
                return timedelta(days=days) if days < _LONGEST_TIME else moment
        return text

    def _cells(self, row: Element) -> Iterator[tuple[int, Any, Element | None]]:
        """Each filled cell's place, value and formula."""
        from openpyxl.utils import column_index_from_string

        place = -1
        for cell in row:
            letters = cell.get("r", "").rstrip("0123456789")
            place = column_index_from_string(letters) - 1 if letters else place + 1
            if len(cell):
                parts = {_tag(part): part for part in cell}
                yield place, self._value(cell, parts), parts.get("f")

    def rows(self, title: str) -> Iterator[Row]:
        """The rows of a sheet that hold a value of their own, each with the merged blocks that reach into it."""
        from openpyxl.utils import range_boundaries

        xml = self._archive.read(self.sheets[title])
        merged: dict[int, list[str]] = {}  # by their top row. They are listed after the last row.
        for span in map(bytes.decode, _MERGED.findall(xml, max(xml.rfind(b"sheetData>"), 0))):
            merged.setdefault(range_boundaries(span)[1], []).append(span)
        blocks: dict[int, Block] = {}  # by their left column
        number = 0
        for element in _elements(_without_empty_end(xml), "row"):
            number = int(float(element.get("r", number + 1)))
            cells = list(self._cells(element))
            row = row_of(number, ((place, value) for place, value, _ in cells))
            if not row.cells:
                continue
            formulas = {place: formula for place, _, formula in cells if formula is not None and place in row.cells}
            missing = [it for place, it in formulas.items() if isinstance(row.cells[place], Uncalculated)]
            # The other cells of an array formula hold no formula, and lack their values just as its first cell does.
            arrays = [formula.attrib["ref"] for formula in missing if formula.get("t") == "array"]
            for span in [*merged.get(number, ()), *arrays]:
                left, _, right, bottom = range_boundaries(span)
                if left - 1 in row.cells and left <= MAX_COLUMNS:
                    blocks[left] = Block(range(left - 1, right), bottom, row.cells[left - 1])
            blocks = {left: block for left, block in blocks.items() if block.last_row >= number}
            may_be_old = self._awaits_calculation and len(formulas) > len(missing)
            yield row._replace(blocks=tuple(blocks.values()), may_be_old=may_be_old)
