"""The short account of a report that a person reads."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from gearforge.cli.bodies import print_bodies
from gearforge.cli.contact import print_contact
from gearforge.cli.slicing import print_slicing
from gearforge.cli.terminal import Report, complain, console, distinct_pairs, say, table
from gearforge.cli.verdict import print_verdict
from gearforge.design.options import spell
from gearforge.design.presets import PROFILES
from gearforge.plan.report import POWER_FLOWS

_ROWS = {
    "pitch_diameter": "{:.3f}",
    "tip_diameter": "{:.3f}",
    "root_diameter": "{:.3f}",
    "outer_diameter": "{:.3f}",
    "length": "{:.3f}",
    "pitch_line_height": "{:.3f}",
    "width": "{:g}",
    "shift": "{:.4g}",
    "pitch_angle": "{:.3f}°",
    "helix_angle": "{:.5g}°",
    "spiral_angle": "{:.4g}°",
    "mounting_distance": "{:.3f}",
}


def _gear_table(report: Report) -> Any:
    gears = {gear["role"]: gear for gear in report["gears"]}
    rows = [["teeth", *(str(gear["teeth"]) for gear in gears.values())]]
    for key, form in _ROWS.items():
        values = [gear["dimensions"].get(key) for gear in gears.values()]
        if any(values):
            rows.append([key.replace("_", " "), *("" if value is None else form.format(value) for value in values)])
    design = report["design"]
    if design.get("addendum") not in (None, PROFILES[design["profile"]].addendum):
        addenda = design["addendum"] if isinstance(design["addendum"], list) else [design["addendum"]] * len(gears)
        rows.append(["addendum, modules", *(f"{addendum:g}" for addendum in addenda)])
    if any("hand" in gear for gear in gears.values()):
        rows.append(["hand", *(gear["hand"] for gear in gears.values())])
    return table(["mm", *gears], rows)


def _mesh(pair: Report) -> Iterator[str]:
    if "shaft_angle" in pair:
        yield f"shaft angle {pair['shaft_angle']:g}°"
    else:
        yield f"centre distance {pair['centre_distance']:.3f} mm"
    if "ratio" in pair:
        yield f"ratio {pair['ratio']:.4g}"
    undercut = pair["contact_ratio"] - pair["true_contact_ratio"] > 0.005
    yield (
        f"contact ratio {pair['true_contact_ratio']:.2f}"
        + f" ({pair['contact_ratio']:.2f} with full flanks)" * undercut
    )
    if "contact_ratio_coast" in pair:
        yield f"{pair['true_contact_ratio_coast']:.2f} on the coast flank"
    if pair["overlap_ratio"] > 0.005:
        yield f"overlap ratio {pair['overlap_ratio']:.2f}"


def _allowances(report: Report) -> str:
    design = report["design"]

    def millimetres(name: str) -> str | None:
        values = design.get(name) if isinstance(design.get(name), list) else [design.get(name)]
        rounded = [round(value or 0.0, 3) for value in values or ()]
        return f"{name.replace('_', ' ')} {spell(rounded)} mm" if any(rounded) else None

    found = [*map(millimetres, ("backlash", "bore_allowance", "foot_chamfer"))]
    is_steep = any(gear["dimensions"].get("pitch_angle", 90) < 44.999 for gear in report["gears"])
    found += ["printable heel"] * (design.get("heel") == "printable" and is_steep)
    return f"{design['printer']['name']}: {', '.join(filter(None, found)) or 'no allowances, the nominal gear'}"


def print_summary(report: Report, files: Sequence[Path]) -> None:
    """The main dimensions, how the gears mesh, what is in the parts, and where they are."""
    console().print(report["design"]["name"], style="bold")
    console().print(_gear_table(report))
    console().print()
    print_bodies(report)
    for prefix, pair in distinct_pairs(report):
        say("Mesh", prefix + ", ".join(_mesh(pair)))
        if "drive_direction" in pair:
            driver = report["gears"][pair["gears"][0]]["name"]
            say("Drive", f"the {driver} drives turning {pair['drive_direction']}, seen from above as it prints")
        if roll := pair.get("roll"):
            play = f"backlash {roll['backlash_min']:z.3f} to {roll['backlash_max']:z.3f} mm"
            say("Rolled", f"{prefix}{play}, transmission error {roll['transmission_error']:.4f} mm")
    if ratios := report.get("ratios"):
        say(
            "Ratios", "; ".join(f"{key.replace('_', ' ')}, {way} {ratios[key]:.4g}" for key, way in POWER_FLOWS.items())
        )
    print_contact(report)
    print_verdict(report)
    say("Printer", _allowances(report))
    if checks := [gear["checks"] for gear in report["gears"] if "checks" in gear]:
        worst = max(check["flank_deviation"] for check in checks)
        say("Checked", f"closed, one body, true to size; flanks within {worst:.4f} mm where sampled")
    print_slicing(report)
    for number, path in enumerate(files):
        console().print(f"{'Wrote' if number == 0 else '':10}{path}", soft_wrap=True)


def print_warnings(report: Report) -> None:
    for warning in report["warnings"]:
        complain("Warning", warning["message"], "yellow")
