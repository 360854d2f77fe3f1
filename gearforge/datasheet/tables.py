"""The tables of a design's sheet. They show the report, and work nothing out."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from gearforge.analysis.rating.checks import SAFETIES
from gearforge.datasheet import glossary
from gearforge.datasheet.glossary import Heading
from gearforge.datasheet.page import Block, Cell, Notes, Row, Table, number
from gearforge.io.angles import dms
from gearforge.report.reading import TEMPERATURE_LIMITS, carrier_ratios, gear_option, temperature_text
from gearforge.report.types import POWER_FLOWS, Entry, GearEntry, PairEntry, Report

_ABSENT = object()  # the key does not apply; None is a value that is not known
Judge = Callable[[str, int, float], bool]  # whether a key's value in a column is beyond its limit


def _value(source: Any, key: str) -> Any:
    for part in key.split("."):
        source = source.get(part, _ABSENT) if source is not _ABSENT else source
    return source


def _cell(value: Any, form: str, bad: bool = False) -> Cell:
    if isinstance(value, Cell):
        return value
    if value is _ABSENT:
        return Cell("–", "faint")
    if isinstance(value, bool | str):
        return Cell(value if isinstance(value, str) else "yes" if value else "no")
    if form == "dms":
        return Cell(number(value, ".4f").text + "°", note=dms(value))
    return number(value, ".0f" if form == "d" else form, bad)


def _by_gear(title: str, gears: Sequence[GearEntry], sources: Sequence[Entry], keys: Mapping[str, Heading]) -> Table:
    return _by_column(title, [gear["title"] for gear in gears], sources, keys)


def _by_column(title: str, names: Sequence[str], sources: Sequence[Entry], keys: Mapping[str, Heading]) -> Table:
    rows = []
    for key, (label, symbol, unit, form) in keys.items():
        values = [_value(source, key) for source in sources]
        if any(value is not _ABSENT for value in values):
            rows.append(Row(label, [_cell(value, form) for value in values], symbol, unit))
    return Table(title, [Cell(name) for name in names], rows)


def _by_pair(
    title: str, gears: Sequence[GearEntry], source: Entry, keys: Mapping[str, Heading], judge: Judge | None = None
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
    return Table(title, [Cell(gear["title"]) for gear in gears], rows)


def _nominal(report: Report, gear: GearEntry) -> Entry:
    """All that a gear's column shows, without what says nothing about straight teeth."""
    angles = {key: value for key in ("pressure_angle", "coast_angle") if (value := gear_option(report, gear, key))}
    numbers = {**gear, **angles, **gear["dimensions"]}
    if "hand" not in gear:
        numbers = {key: value for key, value in numbers.items() if not key.startswith(("spiral_", "transverse_pre"))}
    return numbers


def _by_stage(gears: Sequence[GearEntry]) -> list[list[GearEntry]]:
    return [list(own) for _, own in groupby(gears, lambda gear: gear.get("stage"))]


def _output(report: Report) -> Table:
    """What each stage of a train makes of its input, and what all do. A single pair has no need of it."""
    columns: dict[str, Entry] = {f"stage {number}": own for number, own in enumerate(report.get("stages", ()), 1)}
    columns |= {"all": report} if len(report["pairs"]) > 1 else {}
    keys = glossary.OUTPUT if "ratio" in report else glossary.OUTPUT | glossary.RACK_OUTPUT
    return _by_column("Output", list(columns), list(columns.values()), keys)


def dimension_tables(
    report: Report, gears: list[GearEntry], pairs: list[tuple[PairEntry, list[GearEntry]]]
) -> list[Block]:
    """For the drawing. `gears` are the different ones, and each of `pairs` comes with its two gears."""
    tables = [_output(report)]
    for own in _by_stage(gears):
        sources = [_nominal(report, gear) for gear in own]
        cones = _by_gear("Cones", own, sources, glossary.CONES)
        caption = "Nominal, without backlash" + ("; at the heel." if cones.rows else ".")
        tables.append(replace(_by_gear("Teeth", own, sources, glossary.DIMENSIONS), caption=caption))
        tables += [_by_gear("Body", own, [gear["body"] for gear in own], glossary.BODY), cones]
        tables += [_by_pair("Mesh", both, pair, glossary.MESH) for pair, both in pairs if both[0] in own]
    if ratios := carrier_ratios(report):
        rows = [
            Row(f"{key.replace('_', ' ')}, {way}".capitalize(), [number(ratios[key], ".4f")])
            for key, way in POWER_FLOWS.items()
        ]
        tables.append(Table("Ratios", [Cell("")], rows))
    return [table for table in tables if table.rows]


def inspection_tables(gears: list[GearEntry], pairs: list[tuple[PairEntry, list[GearEntry]]]) -> list[Block]:
    """What to measure on the parts, and what was measured on their meshes."""
    rolls = [_by_pair("Rolled together", both, pair.get("roll", {}), glossary.ROLL) for pair, both in pairs]
    stages = _by_stage(gears)
    sizes = [
        _by_gear("To measure", own, [gear.get("inspection", {}) for gear in own], glossary.INSPECTION) for own in stages
    ]
    tables = [
        *(replace(table, caption="As built, with the backlash taken off.") for table in sizes),
        *(
            _by_gear("Checked on the mesh", own, [gear.get("checks", {}) for gear in own], glossary.CHECKS)
            for own in stages
        ),
        *(replace(table, caption="On sections of the STL meshes, so their facets are included.") for table in rolls),
    ]
    return [table for table in tables if table.rows]


def _rated(gears: list[GearEntry], rating: Entry) -> list[Table]:
    def judge(key: str, column: int, value: float | Cell) -> bool:
        if isinstance(value, Cell):
            return True
        if key in TEMPERATURE_LIMITS:
            return (limit := rating[TEMPERATURE_LIMITS[key]][column]) is not None and value > limit
        return key in SAFETIES and value < SAFETIES[key][1]

    safeties = {key: (f"Safety: {name}", "", f"≥ {least:g}", ".2f") for key, (name, least, _) in SAFETIES.items()}
    keys = glossary.STRENGTH | safeties
    if rating["key_pressure"] == [None, None]:  # there is no key
        keys = {key: entry for key, entry in keys.items() if not key.startswith("key_")}
    rating = {**rating, "cycles": [count and count / 1e6 for count in rating["cycles"]]}
    for key in TEMPERATURE_LIMITS:
        both = zip(rating[key], rating["temperature_ceiling"], strict=True)
        cells = [Cell(temperature_text(it, top), "bad") if it and top and it >= top else it for it, top in both]
        rating = {**rating, key: cells}
    module = gears[0]["dimensions"]["module"]  # a tooth that has worn or bent so far is gone
    gone = Cell(f"over {module:.3g}", "bad")
    worn = [gone if depth and depth > module else depth for depth in rating["wear"]]
    rating = {
        **rating,
        "wear": worn,
        "deflection": gone if (rating["deflection"] or 0) > module else rating["deflection"],
    }
    header = [Cell(gear["title"], note=gear["material"]["name"] if "material" in gear else "") for gear in gears]
    mark = ", an estimate" if rating["estimate"] else ""
    return [
        replace(_by_pair(title + mark, gears, rating, shown, judge), header=header)
        for title, shown in (("Running", glossary.RUNNING), ("Strength", keys))
    ]


def rating_blocks(report: Report, pairs: list[tuple[PairEntry, list[GearEntry]]]) -> list[Block]:
    """The verdict, the forces and the rating."""
    blocks: list[Block] = []
    if verdict := report.get("verdict"):
        tag, tone = {True: ("Passes.", "good"), False: ("Fails.", "bad"), None: ("No verdict.", "")}[verdict["passes"]]
        advice = [("Advice.", verdict["advice"])] if verdict["advice"] else []
        blocks.append(Notes([(tag, verdict["summary"]), *advice], tone))
    notes: list[str] = []
    for pair, gears in pairs:
        blocks += [_by_pair("Forces", gears, pair["forces"], glossary.FORCES)] if "forces" in pair else []
        if rating := pair.get("rating"):
            blocks += _rated(gears, rating)
            notes += ["Stresses and wear are after VDI 2736 part 2.", *rating["notes"]]
    if pairs and not notes:
        notes = ["No data: a rating needs a torque, a speed and a material."]
    return [*blocks, Notes([("", note) for note in dict.fromkeys(notes)])] if notes else blocks
