"""summary.csv: one row for each sample."""

import csv
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from gearforge.design.files import all_options
from gearforge.design.kinds import Design
from gearforge.design.options import plain, spell
from gearforge.family.figures import figure_columns, figures, numbered
from gearforge.family.outcome import FamilyResult
from gearforge.plan.report import Report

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
    good = [design for design in designs if design]
    return [
        name
        for name in all_options()
        if name != "name" and any(getattr(design, name, None) != getattr(good[0], name, None) for design in good[1:])
    ]


def _inputs(report: Report, names: Sequence[str]) -> dict[str, Any]:
    """These options as they were resolved, with a column for each gear, since a spreadsheet spoils 20:40."""
    row: dict[str, Any] = {}
    count = len({gear["role"] for gear in report["gears"]})
    for name in names:
        value = plain(report["design"].get(name))
        if all_options()[name].reader.per_gear:
            row |= zip(numbered(name, count), value if isinstance(value, list) else [value] * count, strict=False)
        else:
            row[name] = value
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
            if sample.error is None:
                row |= _inputs(report, names) | figures(report) | {"report": f"{report['name']}.json"}
            writer.writerow([cell(row.get(column)) for column in columns])
