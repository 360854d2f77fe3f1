"""The summary's lines on the plate and on what the slicer said."""

from collections.abc import Iterator, Sequence

from gearforge.cli.terminal import say
from gearforge.report.types import Entry, Report

_SETTINGS = {
    "file": "the settings in {}",
    "presets": "your PrusaSlicer presets: {}",
    "defaults": "PrusaSlicer's defaults, and PLA at 25 a kg",
}


def duration(seconds: float) -> str:
    """To the minute.

    >>> duration(20), duration(3599), duration(7500)
    ('1 min', '1 h 0 min', '2 h 5 min')
    """
    hours, minutes = divmod(max(round(seconds / 60), 1), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


def settings_in_words(entry: Entry) -> str:
    """Which of the slicer's settings an entry's figures are from."""
    return _SETTINGS[entry["settings"]].format(entry.get("settings_name"))


def _perimeters(report: Report, counts: Sequence[int]) -> str:
    if len(set(counts)) == 1:
        return f"{counts[0]} perimeters"
    roles = dict(zip((gear["title"] for gear in report["gears"]), counts, strict=True))
    return "perimeters: " + ", ".join(f"{role} {count}" for role, count in roles.items())


def _estimates(slicing: Entry) -> Iterator[str]:
    yield duration(slicing["print_time"]) + (
        f" on {len(slicing['plates'])} plates" if len(slicing["plates"]) > 1 else ""
    )
    mass = f" ({slicing['filament_mass']:.1f} g)" if "filament_mass" in slicing else ""
    yield f"{slicing.get('filament_length', 0) / 1000:.2f} m of filament{mass}"
    yield f"cost {slicing['cost']:.2f}" if "cost" in slicing else "no cost without the filament's density and price"


def print_slicing(report: Report) -> None:
    """Prints nothing if the report has none."""
    if all("perimeters" in gear and "infill" not in gear for gear in report["gears"]):
        say("3MF", _perimeters(report, [gear["perimeters"] for gear in report["gears"]]) + ", for solid teeth")
    if slicing := report.get("slicing"):
        say("Sliced", ", ".join(_estimates(slicing)))
        say("", f"with {settings_in_words(slicing)}; {_perimeters(report, slicing['perimeters'])}")
        if slicing.get("post_processed"):
            say("", "the settings' post-processing scripts were run; the figures are from before them")
