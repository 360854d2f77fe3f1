"""summary.csv: one row for each sample."""

import csv
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from gearforge.core.dialect import spell
from gearforge.design.design import Design
from gearforge.family.figures import figure_columns, figures, numbered
from gearforge.family.outcome import FamilyResult
from gearforge.io.designs import all_options
from gearforge.report.reading import distinct_gears, gear_option
from gearforge.report.types import Report

_FORMULA = re.compile(r"(^|[;\t\n])(?=[\s\"]*[=+\-@＝＋－＠])")  # some spreadsheets split cells at semicolons


def cell(value: Any) -> str:
    """A value as a spreadsheet should read it: text never becomes a formula.

    >>> cell(-0.06), cell("=1+1"), cell(True), cell(None)
    ('-0.06', "'=1+1", 'true', '')
    """
    if isinstance(value, dict):
        value = value.get("name")
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return f"{value + 0.0:.7g}"
    return "" if value is None else _FORMULA.sub(r"\1'", spell(value))


def varied(designs: Sequence[Design | None]) -> list[str]:
    """The options in which the samples differ."""
    good = [[stage.given() for stage in (design, *design.stage_designs())] for design in designs if design]

    def values(name: str, stages: list[dict[str, Any]]) -> set[Any]:
        return {options[name] for options in stages if name in options}

    names = [name for name in all_options() if name not in ("name", "stages")]
    return [name for name in names if any(values(name, stages) != values(name, good[0]) for stages in good[1:])]


def _inputs(report: Report, names: Sequence[str]) -> dict[str, Any]:
    """These options as they were resolved, with a column for each gear, since a spreadsheet spoils 20:40."""
    row: dict[str, Any] = {}
    gears = distinct_gears(report)
    for name in names:
        values = [gear_option(report, gear, name) for gear in gears]
        if all_options()[name].reader.per_gear:
            row |= zip(numbered(name, len(gears)), values, strict=True)
        else:  # the stages of a train, or the rows of a compound gear, may differ in it
            row[name] = (
                values[0]
                if all(value == values[0] for value in values)
                else " ".join(cell(value) or "none" for value in values)
            )
    return row


def write_summary(path: Path, result: FamilyResult, designs: Sequence[Design | None]) -> None:
    """The columns are the same for every family, and after them come the other options in which its samples differ."""
    gears = max([2, *(len(design.tooth_counts) for design in designs if design)])
    names, fixed = varied(designs), ["source", "name", "report", "error", *figure_columns(gears)]
    more = [column for n in names for column in (numbered(n, gears) if all_options()[n].reader.per_gear else [n])]
    columns = list(dict.fromkeys([*fixed, *more]))
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:  # Excel needs the mark
        writer = csv.writer(file)
        writer.writerow(columns)
        for sample, report in zip(result.samples, result.reports(), strict=True):
            row: dict[str, Any] = {"source": sample.source, "name": sample.name, "error": sample.error}
            if "error" not in report:
                row |= _inputs(report, names) | figures(report) | {"report": f"{report['name']}.json"}
            writer.writerow([cell(row.get(column)) for column in columns])
