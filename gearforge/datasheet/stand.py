"""A test stand on the data sheet."""

from gearforge.datasheet.page import Block, Cell, Notes, Row, Section, Table
from gearforge.report.stand import sample_table, shaft_table, stand_lines
from gearforge.report.types import Report

_LAYOUT = (
    "The drive turns the countershaft by the belt. Then come a coupling, a torque sensor, a coupling and the input "
    "shaft; and behind the output shaft a coupling, a sensor, a coupling and the brake."
)


def _table(title: str, header: list[str], rows: list[list[str]]) -> Table:
    return Table(title, list(map(Cell, header[1:])), [Row(label, list(map(Cell, cells))) for label, *cells in rows])


def stand_sections(report: Report) -> list[Section]:
    """None without a stand."""
    if not (stand := report.get("rig")):
        return []
    blocks: list[Block] = [
        Notes([("Layout", _LAYOUT), *stand_lines(stand), *(("Note", note) for note in stand["notes"])]),
        _table("Shafts, each at its worst", *shaft_table(stand)),
        _table("Samples", *sample_table(stand)),
    ]
    return [Section("Test stand", blocks)]
