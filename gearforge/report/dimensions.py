"""The main dimensions of a report's gears as text, for the terminal and for the live page."""

from collections.abc import Sequence
from itertools import groupby

from gearforge.design.presets import PROFILES
from gearforge.report.reading import distinct_gears, gear_option
from gearforge.report.types import GearEntry, Report

TextTable = tuple[list[str], list[list[str]]]
"""A header and its rows."""

_ROWS = {
    "pitch_diameter": "{:.3f}",
    "tip_diameter": "{:.3f}",
    "root_diameter": "{:.3f}",
    "throat_diameter": "{:.3f}",
    "inner_diameter": "{:.3f}",
    "outer_diameter": "{:.3f}",
    "length": "{:.3f}",
    "pitch_line_height": "{:.3f}",
    "width": "{:g}",
    "shift": "{:.4g}",
    "pitch_angle": "{:.3f}°",
    "helix_angle": "{:.5g}°",
    "lead_angle": "{:.5g}°",
    "spiral_angle": "{:.4g}°",
    "mounting_distance": "{:.3f}",
}


def _gear_table(report: Report, gears: Sequence[GearEntry]) -> TextTable:
    """That of one stage's gears, or of the rows of a compound gear."""
    rows = [["teeth", *(str(gear["teeth"]) for gear in gears)]]
    if len({gear["dimensions"]["module"] for gear in report["gears"]}) > 1:
        rows.append(["module", *(f"{gear['dimensions']['module']:.4g}" for gear in gears)])
    for key, form in _ROWS.items():
        values = [gear["dimensions"].get(key) for gear in gears]
        if any(values):
            rows.append([key.replace("_", " "), *("" if value is None else form.format(value) for value in values)])
    addenda = [gear_option(report, gear, "addendum") for gear in gears]
    if any(addenda) and addenda != [PROFILES[gear_option(report, gear, "profile")].addendum for gear in gears]:
        rows.append(["addendum, modules", *(f"{addendum:g}" for addendum in addenda)])
    if any("hand" in gear for gear in gears):
        rows.append(["hand", *(gear.get("hand", "") for gear in gears)])
    if "stage" in gears[0]:
        return [f"stage {gears[0]['stage']}, mm", *(gear["role"] for gear in gears)], rows
    return ["mm", *(gear["title"] for gear in gears)], rows


def gear_tables(report: Report) -> list[TextTable]:
    """One for each stage."""
    stages = groupby(distinct_gears(report), lambda gear: gear.get("stage"))
    return [_gear_table(report, list(gears)) for _, gears in stages]
