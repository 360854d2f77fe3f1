"""Looks things up in a finished report, for the summary, the data sheet and the tables of a family."""

from itertools import groupby
from math import isclose
from typing import Any

from gearforge.core.rounding import round_down
from gearforge.report.types import GearEntry, PairEntry, Report, RollEntry


def carrier_ratios(report: Report) -> dict[str, float]:
    """A planetary set's `ratios`, unless a split ring makes them beside the point."""
    ratios = report.get("ratios", {})
    return ratios if ratios and isclose(ratios["ring_held"], report["ratio"]) else {}


def distinct_gears(report: Report) -> list[GearEntry]:
    """One entry for each different row of teeth: the first planet stands for all."""
    firsts: dict[str, GearEntry] = {}
    for gear in report["gears"]:
        firsts.setdefault(gear["title"], gear)
    return list(firsts.values())


def distinct_pairs(report: Report) -> list[tuple[str, PairEntry]]:
    """Each different pair, with a prefix that names it if there are several."""
    pairs: dict[str, PairEntry] = {}
    for pair in report["pairs"]:
        names = " and ".join(report["gears"][number]["role"] for number in pair["gears"])
        is_alone = len([gear for gear in report["gears"] if gear.get("stage") == pair.get("stage")]) == 2
        pairs.setdefault(f"stage {pair['stage']}{'' if is_alone else f', {names}'}" if "stage" in pair else names, pair)
    return [(f"{name}: " if len(pairs) > 1 else "", pair) for name, pair in pairs.items()]


def backlash_in_words(roll: RollEntry) -> str:
    """As it was measured when the pair's triangles were rolled."""
    within = " (below 0, but within the triangles' tolerance)" if round(roll["backlash_min"], 3) < 0 else ""
    return f"{roll['backlash_min']:z.3f} to {roll['backlash_max']:z.3f} mm{within}"


def rack_pieces(report: Report) -> list[GearEntry]:
    """A rack, or the pieces that it is made in."""
    return [gear for gear in report["gears"] if "length" in gear["dimensions"]]


def teeth_in_words(report: Report) -> str:
    """The numbers of teeth, such as "18:54, 18:45" for two stages."""
    stages = groupby(distinct_gears(report), lambda gear: gear.get("stage"))
    return ", ".join(":".join(str(gear["teeth"]) for gear in gears) for _, gears in stages)


def gear_option(report: Report, gear: GearEntry, name: str) -> Any:
    """A gear's own value of one of the resolved options, be that its stage's or the whole design's."""
    options = report["design"]
    value = {**options, **(options["stages"][gear["stage"] - 1] if "stage" in gear else {})}.get(name)
    if not isinstance(value, list) or name == "stages":
        return value
    titles = [other["title"] for other in distinct_gears(report) if other.get("stage") == gear.get("stage")]
    return dict(zip(titles, value, strict=False)).get(gear["title"])


TEMPERATURE_LIMITS = {"root_temperature": "safe_root_temperature", "flank_temperature": "safe_flank_temperature"}
"""The keys of a rating's temperatures, each with that of the highest that is safe."""


def temperature_text(value: float, ceiling: float | None, form: str = ".0f") -> str:
    """A temperature for a person to read. One at which the teeth are lost is not shown as if it could be reached.

    >>> temperature_text(81.2, 175), temperature_text(243.5, 175)
    ('81', 'over 175')
    """
    return f"over {ceiling:g}" if ceiling and value >= ceiling else format(value, form)


def hours_in_words(life: float) -> str:
    """The life of a bearing. Beyond 100,000 h its grease ends it, and not its load.

    >>> hours_in_words(12345.6), hours_in_words(1e9)
    ('12,000 h', 'over 100,000 h')
    """
    return "over 100,000 h" if life > 1e5 else f"{round_down(life, 2):,g} h"
