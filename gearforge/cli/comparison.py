"""The table in the terminal that compares the samples of a family."""

from collections import Counter
from collections.abc import Callable
from itertools import islice
from typing import Any

from gearforge.cli.terminal import complain, console, print_files, say, table
from gearforge.family.figures import figures, numbered, rating_of
from gearforge.family.outcome import FamilyResult
from gearforge.io.leftovers import LEFTOVER
from gearforge.report.reading import teeth_in_words
from gearforge.report.types import Report

_MOST_ROWS, _MOST_WARNINGS = 200, 20

# heading: the figure, which gear's counts, and its form
_COLUMNS: dict[str, tuple[str, Callable[..., Any], str]] = {
    "m": ("module", max, ".4g"),
    "α°": ("pressure_angle", max, ".4g"),
    "ε": ("true_contact_ratio", min, ".2f"),
    "slide": ("sliding_root", min, ".2f"),
    "Fr N": ("radial_force", max, ".1f"),
    "°C": ("flank_temperature", max, ".0f"),
    "SF": ("root_safety", min, ".1f"),
    "SH": ("flank_safety", min, ".1f"),
    "g": ("mass", max, ".1f"),
}
_MEANINGS = {
    "ε": "contact ratio",
    "slide": "specific sliding at the root",
    "Fr N": "radial force",
    "°C": "flank temperature",
    "SF": "root safety",
    "SH": "flank safety",
    "g": "mass of all parts",
}
_RATINGS = {"fails": "fails", "unknown": "unrated"}  # what stands in place of "ok"


def _cells(report: Report) -> dict[str, str]:
    row, gears = figures(report), len(report["gears"])
    cells = {"teeth": teeth_in_words(report)}
    if "stages" in report and "ratio" in report:
        cells["ratio"] = f"{report['ratio']:.4g}"
    for heading, (name, worst, form) in _COLUMNS.items():
        if values := [row[key] for key in (name, *numbered(name, gears)) if key in row]:
            cells[heading] = format(worst(values), form)
    if row.get("teeth_lost"):
        cells["°C"] = f">{cells['°C']}"
    return cells | {"checks": _RATINGS.get(row.get("rating", ""), "ok" if "checks" in row else "")}


def _some(names: list[str], most: int) -> str:
    """The first few names, and the number of the others."""
    others = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + others


def _print_failed_ratings(result: FamilyResult) -> None:
    """Names the samples that will not carry their load, also those beyond the table's last row."""
    reports = zip(result.samples, result.reports(), strict=True)
    if names := [sample.name for sample, report in reports if "error" not in report and rating_of(report) == "fails"]:
        where = "summary.csv" if result.files else "--json"
        say("Rating", f"Will not carry the load: {_some(names, 10)}. The verdict in {where} says why.")


def print_comparison(result: FamilyResult) -> None:
    """A row for each sample, with the columns that any of them fills, and what was written."""
    rows = [
        {"sample": sample.name, **(_cells(report) if "error" not in report else {"checks": sample.status})}
        for sample, report in islice(zip(result.samples, result.reports(), strict=True), _MOST_ROWS)
    ]
    headings = [
        name for name in ("sample", "teeth", "ratio", *_COLUMNS, "checks") if any(row.get(name) for row in rows)
    ]
    drawn = table(headings, ([row.get(name, "") for name in headings] for row in rows))
    drawn.padding = (0, 0)
    for column in drawn.columns[1:]:
        column.no_wrap = True
    console().print("".join(filter(str.isprintable, result.name)), style="bold")
    console().print(drawn)
    if len(result.samples) > len(rows):
        console().print(f"and {len(result.samples) - len(rows)} more, which summary.csv and --json hold")
    console().print()
    if meanings := [f"{name.split()[0]} {_MEANINGS[name]}" for name in headings if name in _MEANINGS]:
        say("Columns", f"{', '.join(meanings)}. Of two gears, the worse is shown.")
    counts = Counter(sample.status for sample in result.samples)
    say("Samples", ", ".join(f"{count} {status}" for status, count in counts.items()))
    _print_failed_ratings(result)
    print_files(result.files)


def print_notes(result: FamilyResult) -> None:
    """The notes of the samples' ratings, each once with the samples that it concerns."""
    notes: dict[str, dict[str, None]] = {}
    for sample, report in islice(zip(result.samples, result.reports(), strict=True), _MOST_ROWS):
        for pair in report["pairs"] if "error" not in report else ():
            for note in pair["rating"]["notes"] if "rating" in pair else ():
                notes.setdefault(note, {})[sample.name] = None
    for number, (note, names) in enumerate(notes.items()):
        say("" if number else "Notes", f"{_some(list(names), 3)}: {note}")


def print_sample_warnings(result: FamilyResult) -> None:
    """The samples' warnings, each once with the samples that it concerns. In a large family, only the first few."""
    shown: dict[str, list[str]] = {}
    hidden: Counter[str] = Counter()
    for sample, report in zip(result.samples, result.reports(), strict=True):
        for warning in report["warnings"] if "error" not in report else ():
            if warning["code"] == LEFTOVER:  # the family's own warning names these files
                continue
            if warning["message"] in shown or len(shown) < _MOST_WARNINGS:
                shown.setdefault(warning["message"], []).append(sample.name)
            else:
                hidden[warning["code"]] += 1
    for message, names in shown.items():
        complain("Warning", f"{_some(names, 3)}: {message}", "yellow")
    if hidden:
        codes = ", ".join(f"{count} {code}" for code, count in hidden.items())
        complain("Warning", f"The samples' reports hold more: {codes}.", "yellow")
