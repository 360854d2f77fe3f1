"""The figures by which samples are compared, out of one report.

A gear's figure is numbered as its values are in the design. Where a gear has several meshes, as in a planetary set, it
is the worst of them.
"""

from collections.abc import Callable, Iterable
from typing import Any

from gearforge.report.reading import TEMPERATURE_LIMITS, gear_option
from gearforge.report.types import PairEntry, Report


def _largest(values: Iterable[float]) -> float:
    return max(values, key=abs)


def _first(values: Iterable[float]) -> float:
    return next(iter(values))


# column: where it stands in a pair of the report, which of several counts, and whether each gear has its own
_OF_PAIRS: dict[str, tuple[str, Callable[..., Any], bool]] = {
    "centre_distance": ("centre_distance", _first, False),
    "shaft_angle": ("shaft_angle", _first, False),
    "working_pressure_angle": ("working_pressure_angle", _first, False),
    "contact_ratio": ("contact_ratio", min, False),
    "true_contact_ratio": ("true_contact_ratio", min, False),
    "overlap_ratio": ("overlap_ratio", min, False),
    "sliding_tip": ("sliding_tip", _largest, True),
    "sliding_root": ("sliding_root", _largest, True),
    "tangential_force": ("forces.tangential", _largest, False),
    "radial_force": ("forces.radial", _largest, True),
    "axial_force": ("forces.axial", _largest, True),
    "efficiency": ("rating.efficiency", min, False),
    "root_temperature": ("rating.root_temperature", max, True),
    "flank_temperature": ("rating.flank_temperature", max, True),
    "root_safety": ("rating.root_safety", min, True),
    "flank_safety": ("rating.flank_safety", min, True),
    "wear_safety": ("rating.wear_safety", min, True),
    "deflection_safety": ("rating.deflection_safety", min, False),
    "backlash_min": ("roll.backlash_min", min, False),
    "backlash_max": ("roll.backlash_max", max, False),
    "transmission_error": ("roll.transmission_error", max, False),
}
_OF_GEARS = {
    "teeth": "teeth",
    "width": "dimensions.width",
    "shift": "dimensions.shift",
    "pitch_diameter": "dimensions.pitch_diameter",
    "tip_diameter": "dimensions.tip_diameter",
    "material": "material.name",
}
_OF_ALL = ("passes", "max_torque", "volume", "mass", "checks", "chord_error", "print_time", "warnings")
_OF_RATING = ("rating", "verdict")
_OF_OUTPUT = {
    "ratio": "ratio",
    "total_efficiency": "efficiency",
    "output_torque": "output_torque",
    "output_backlash": "output_backlash",
}
_OF_FAILURE = ("failure_torque", "teeth_lost")


def at(entry: Any, path: str) -> Any:
    """What a report holds under dotted keys, or None."""
    for key in path.split("."):
        entry = entry.get(key) if isinstance(entry, dict) else None
    return entry


def numbered(name: str, gears: int) -> list[str]:
    """The columns of a figure that each gear has."""
    return [f"{name}_{number}" for number in range(1, gears + 1)]


def figure_columns(gears: int) -> list[str]:
    """The keys of `figures`, in order, for designs of up to so many different gears."""
    of_gears = [column for name in _OF_GEARS for column in numbered(name, gears)]
    of_pairs = [column for name, how in _OF_PAIRS.items() for column in (numbered(name, gears) if how[2] else [name])]
    return ["kind", "module", "pressure_angle", *of_gears, *of_pairs, *_OF_ALL, *_OF_RATING, *_OF_OUTPUT, *_OF_FAILURE]


def _of_parts(report: Report) -> dict[str, Any]:
    """What is measured on the built gears, every planet counted."""
    gears = [report["gears"][part["gears"][0]] for part in report["parts"] if part["gears"]]
    if not all("checks" in gear for gear in gears):
        return {}
    volumes, densities = ([at(gear, path) for gear in gears] for path in ("checks.volume", "material.density"))
    return {
        "volume": sum(volumes),
        "mass": sum(v * d for v, d in zip(volumes, densities, strict=True)) / 1000 if all(densities) else None,
        "checks": "passed",  # a part that fails them is never delivered
        "chord_error": max(gear["checks"]["chord_error"] for gear in gears),
    }


def rating_of(report: Report) -> str | None:
    """In one word, whether a sample carries its load; None if it has no verdict."""
    if at(report, "verdict") is None:
        return None
    return {True: "passes", False: "fails", None: "unknown"}[at(report, "verdict.passes")]


def _as_reached(pair: PairEntry) -> Any:
    """A pair whose temperatures stop at their materials' ceilings, and which says whether a flank has come to that."""
    if "temperature_ceiling" not in (rating := pair.get("rating", {})):
        return pair
    tops = rating["temperature_ceiling"]
    capped = {
        key: [it and min(it, top or it) for it, top in zip(at(rating, key), tops, strict=True)]
        for key in TEMPERATURE_LIMITS
    }
    lost = [flank == top for flank, top in zip(capped["flank_temperature"], tops, strict=True) if flank is not None]
    return {**pair, "rating": {**rating, **capped, "teeth_lost": any(lost) if lost else None}}


def figures(report: Report) -> dict[str, Any]:
    """Those figures that apply to this sample, by column."""
    gears, pairs = report["gears"], list(map(_as_reached, report["pairs"]))
    titles = [gear["title"] for gear in gears]
    numbers = [list(dict.fromkeys(titles)).index(title) + 1 for title in titles]
    row = {
        "kind": report["design"]["kind"],
        "module": gears[0]["dimensions"]["module"],
        "pressure_angle": gear_option(report, gears[0], "pressure_angle"),
        "passes": at(report, "verdict.passes"),
        "rating": rating_of(report),
        "verdict": at(report, "verdict.summary"),
        "max_torque": at(report, "verdict.max_torque"),
        "failure_torque": at(report, "verdict.failure_torque"),
        "teeth_lost": max(
            (lost for pair in pairs if (lost := at(pair, "rating.teeth_lost")) is not None), default=None
        ),
        "print_time": at(report, "slicing.print_time"),
        "warnings": " ".join(dict.fromkeys(warning["code"] for warning in report["warnings"])),
        **_of_parts(report),
        **{column: at(report, key) for column, key in _OF_OUTPUT.items()},
    }
    for number, gear in zip(numbers, gears, strict=True):
        row |= {f"{name}_{number}": at(gear, path) for name, path in _OF_GEARS.items()}
    for name, (path, worst, per_gear) in _OF_PAIRS.items():
        found: dict[str, list[float]] = {}
        for pair in pairs:
            value = at(pair, path)
            columns = [f"{name}_{numbers[place]}" for place in pair["gears"]] if per_gear else [name]
            for column, item in zip(columns, (value or ()) if per_gear else [value], strict=False):
                found.setdefault(column, []).extend([] if item is None else [item])
        row |= {column: worst(values) for column, values in found.items() if values}
    return {column: value for column, value in row.items() if value is not None}
