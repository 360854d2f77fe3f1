"""The tables of a design's sheet. They show the report, and work nothing out."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from gearforge.export.sheet import glossary
from gearforge.export.sheet.glossary import Entry
from gearforge.export.sheet.page import Block, Cell, Notes, Row, Table, number
from gearforge.plan.report import POWER_FLOWS, Report
from gearforge.rating.assessment import SAFETIES

_ABSENT = object()  # the key does not apply; None is a value that is not known
Judge = Callable[[str, int, float], bool]  # whether a key's value in a column is beyond its limit


def dms(angle: float) -> str:
    """Degrees, minutes and seconds.

    >>> dms(26.56505), dms(19.99999), dms(-0.5)
    ('26°33′54″', '20°00′00″', '−0°30′00″')
    """
    seconds = round(abs(angle) * 3600)
    return f"{'−' * (angle < 0 < seconds)}{seconds // 3600}°{seconds // 60 % 60:02}′{seconds % 60:02}″"


def _value(source: Any, key: str) -> Any:
    for part in key.split("."):
        source = source.get(part, _ABSENT) if source is not _ABSENT else source
    return source


def _cell(value: Any, form: str, bad: bool = False) -> Cell:
    if value is _ABSENT:
        return Cell("–", "faint")
    if isinstance(value, bool | str):
        return Cell(value if isinstance(value, str) else "yes" if value else "no")
    if form == "dms":
        return Cell(number(value, ".4f").text + "°", note=dms(value))
    return number(value, ".0f" if form == "d" else form, bad)


def _by_gear(title: str, gears: Sequence[Report], sources: Sequence[Report], keys: Mapping[str, Entry]) -> Table:
    rows = []
    for key, (label, symbol, unit, form) in keys.items():
        values = [_value(source, key) for source in sources]
        if any(value is not _ABSENT for value in values):
            rows.append(Row(label, [_cell(value, form) for value in values], symbol, unit))
    return Table(title, [Cell(gear["role"]) for gear in gears], rows)


def _by_pair(
    title: str, gears: Sequence[Report], source: Report, keys: Mapping[str, Entry], judge: Judge | None = None
) -> Table:
    """A value that the two gears share spans both columns."""
    rows = []
    for key, (label, symbol, unit, form) in keys.items():
        if (found := _value(source, key)) is not _ABSENT:
            values = found if isinstance(found, list) else [found]
            cells = [
                _cell(value, form, bool(judge and value is not None and judge(key, column, value)))
                for column, value in enumerate(values)
            ]
            rows.append(Row(label, [replace(cell, span=2 // len(cells)) for cell in cells], symbol, unit))
    return Table(title, [Cell(gear["role"]) for gear in gears], rows)


def _nominal(report: Report, gear: Report) -> Report:
    """All that a gear's column shows, without what says nothing about straight teeth."""
    angles = {key: value for key, value in report["design"].items() if key in ("pressure_angle", "coast_angle")}
    numbers = gear | angles | gear["dimensions"]
    if "hand" not in gear:
        numbers = {key: value for key, value in numbers.items() if not key.startswith(("spiral_", "transverse_pre"))}
    return numbers


def dimension_tables(report: Report, gears: list[Report], pairs: list[tuple[Report, list[Report]]]) -> list[Block]:
    """For the drawing. `gears` are the different ones, and each of `pairs` comes with its two gears."""
    sources = [_nominal(report, gear) for gear in gears]
    cones = _by_gear("Cones", gears, sources, glossary.CONES)
    caption = "Nominal, without backlash" + ("; at the heel." if cones.rows else ".")
    teeth = replace(_by_gear("Teeth", gears, sources, glossary.DIMENSIONS), caption=caption)
    meshes = [_by_pair("Mesh", both, pair, glossary.MESH) for pair, both in pairs]
    body = _by_gear("Body", gears, [gear["body"] for gear in gears], glossary.BODY)
    tables = [teeth, body, cones, *meshes]
    if ratios := report.get("ratios"):
        rows = [
            Row(f"{key.replace('_', ' ')}, {way}".capitalize(), [number(ratios[key], ".4f")])
            for key, way in POWER_FLOWS.items()
        ]
        tables.append(Table("Ratios", [Cell("")], rows))
    return [table for table in tables if table.rows]


def inspection_tables(gears: list[Report], pairs: list[tuple[Report, list[Report]]]) -> list[Block]:
    """What to measure on the parts, and what was measured on their meshes."""
    sizes = _by_gear("To measure", gears, [gear.get("inspection", {}) for gear in gears], glossary.INSPECTION)
    rolls = [_by_pair("Rolled together", both, pair.get("roll", {}), glossary.ROLL) for pair, both in pairs]
    tables = [
        replace(sizes, caption="As built, with the backlash taken off."),
        _by_gear("Checked on the mesh", gears, [gear.get("checks", {}) for gear in gears], glossary.CHECKS),
        *(replace(table, caption="On sections of the STL meshes, so their facets are included.") for table in rolls),
    ]
    return [table for table in tables if table.rows]


def _rated(gears: list[Report], rating: Report) -> list[Table]:
    def judge(key: str, column: int, value: float) -> bool:
        if key == "flank_temperature":
            return (limit := rating["temperature_limit"][column]) is not None and value > limit
        return key in SAFETIES and value < SAFETIES[key][1]

    safeties = {key: (f"Safety: {name}", "", f"≥ {least:g}", ".2f") for key, (name, least) in SAFETIES.items()}
    keys = glossary.STRENGTH | safeties
    if rating["key_pressure"] == [None, None]:  # there is no key
        keys = {key: entry for key, entry in keys.items() if not key.startswith("key_")}
    rating = rating | {"cycles": [count and count / 1e6 for count in rating["cycles"]]}
    header = [Cell(gear["role"], note=gear.get("material", {}).get("name", "")) for gear in gears]
    mark = ", an estimate" * rating["estimate"]
    return [
        replace(_by_pair(title + mark, gears, rating, shown, judge), header=header)
        for title, shown in (("Running", glossary.RUNNING), ("Strength", keys))
    ]


def rating_blocks(report: Report, pairs: list[tuple[Report, list[Report]]]) -> list[Block]:
    """The verdict, the forces and the rating."""
    blocks: list[Block] = []
    if verdict := report.get("verdict"):
        tag, tone = {True: ("Passes.", "good"), False: ("Fails.", "bad"), None: ("No verdict.", "")}[verdict["passes"]]
        blocks.append(
            Notes([(tag, verdict["summary"]), *[("Advice.", verdict["advice"])] * bool(verdict["advice"])], tone)
        )
    notes: list[str] = []
    for pair, gears in pairs:
        blocks += [_by_pair("Forces", gears, pair["forces"], glossary.FORCES)] if "forces" in pair else []
        if rating := pair.get("rating"):
            blocks += _rated(gears, rating)
            notes += ["Rated after VDI 2736.", *rating["notes"]]
    if pairs and not notes:
        notes = ["No data: a rating needs --torque, --speed and --material."]
    return [*blocks, *[Notes([("", note) for note in dict.fromkeys(notes)])] * bool(notes)]
