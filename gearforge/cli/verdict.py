"""The summary's lines on the rating."""

from collections.abc import Iterator
from typing import Any

from gearforge.analysis.rating.checks import SAFETIES
from gearforge.cli.terminal import console, say, table
from gearforge.core.rounding import round_down
from gearforge.report.reading import TEMPERATURE_LIMITS, distinct_pairs, temperature_text
from gearforge.report.types import Entry, ForcesEntry, RatingEntry, Report, SidewaysForces

_FIGURES = {
    "root_temperature": "root temperature, °C",
    "flank_temperature": "flank temperature, °C",
    "root_stress": "root stress, MPa",
    "flank_pressure": "flank pressure, MPa",
    "key_pressure": "key pressure, MPa",
}


def _form(value: float) -> str:
    return "z.0f" if abs(value) >= 100 else "z.3g"


def _number(value: float) -> str:
    return format(value, _form(value))


def _both(values: list[float]) -> str:
    return " and ".join(dict.fromkeys(map(_number, values)))


def _sideways(forces: SidewaysForces) -> str:
    axial = f", axial {_both(forces['axial'])} N" if any(forces["axial"]) else ""
    return f"radial {_both(forces['radial'])} N{axial}, normal {_number(forces['normal'])} N"


def _forces(forces: ForcesEntry, driver: str) -> str:
    around = [forces["tangential"], forces.get("mate_tangential", forces["tangential"])]
    text = f"tangential {_both(around)} N, {_sideways(forces)}"
    if "reverse" in forces:
        text += f" when the {driver} drives {forces['rotation']}; the other way, {_sideways(forces['reverse'])}"
    return text


def _rows(rating: Entry) -> Iterator[list[str]]:
    labels = {key: [label, ""] for key, label in _FIGURES.items()}
    labels |= {key: [key.replace("_", " "), f"{least:g}"] for key, (_, least, _) in SAFETIES.items()}
    for key, limit in TEMPERATURE_LIMITS.items():
        labels[key][1] = _both([value for value in rating[limit] if value is not None])
    for key, (label, bound) in labels.items():
        values: list[Any] = rating[key] if isinstance(rating[key], list) else [rating[key]] * 2
        if key in SAFETIES:  # as in the verdict, so that one that fails never looks enough
            values = [value and round_down(value) for value in values]
        ceilings = rating["temperature_ceiling"] if key in TEMPERATURE_LIMITS else [None, None]
        if values != [None, None]:
            yield [label, *map(_cell, values, ceilings), bound]


def _cell(value: float | None, ceiling: float | None) -> str:
    return "-" if value is None else temperature_text(value, ceiling, _form(value))


def _growth(rating: RatingEntry) -> list[str]:
    losses = {"heat": rating["thermal_backlash_loss"], "moisture": rating["moisture_backlash_loss"]}
    said = [f"{cause} {loss:.2f} mm" for cause, loss in losses.items() if loss and loss >= 0.005]
    return [f"backlash lost to {' and to '.join(said)}"] if said else []


def print_verdict(report: Report, verbose: bool) -> None:
    """Prints nothing if the report has none. The notes, and all advice but the best, come only if `verbose`."""
    notes: list[str] = []
    for prefix, pair in distinct_pairs(report):
        gears = [report["gears"][number] for number in pair["gears"]]
        if "forces" in pair:
            is_rough = "axis_offset" in pair and pair["axis_offset"] and not pair.get("rating", {}).get("friction")
            caveat = "; all without friction, which needs a --speed and a --material" if is_rough else ""
            say("Forces", prefix + _forces(pair["forces"], gears[0]["role"]) + caveat)
        if not (rating := pair.get("rating")):
            continue
        notes += rating["notes"]
        speeds = [speed for speed in rating["sliding_speed"] if speed]
        running = [f"sliding up to {_number(max(speeds))} m/s"] if speeds else []
        if rating["efficiency"] is not None:
            running += [f"efficiency {rating['efficiency']:.1f} %", f"{_number(rating['power_loss'] or 0.0)} W of heat"]
            running[-1] += " at each planet" if "planet" in (gear["role"] for gear in gears) else ""
        if running := running + _growth(rating):
            say("Running", prefix + ", ".join(running))
        if rows := list(_rows(rating)):
            names = [gear["title"] + (f", {gear['material']['name']}" if "material" in gear else "") for gear in gears]
            console().print()
            console().print(
                table(
                    [
                        "estimate" if rating["estimate"] or rating["heat_model"] == "balance" else "after VDI 2736",
                        *names,
                        "limit",
                    ],
                    rows,
                )
            )
            console().print()
    if verdict := report.get("verdict"):
        say("Verdict", verdict["summary"])
        if advice := verdict["advice" if verbose else "best_advice"]:
            say("Advice", advice)
    for number, note in enumerate(dict.fromkeys(notes) if verbose else ()):
        say("" if number else "Notes", note)
