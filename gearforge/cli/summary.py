"""The short account of a report that a person reads."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from gearforge.cli.bodies import print_bodies
from gearforge.cli.contact import print_contact
from gearforge.cli.gearbox import print_gearbox
from gearforge.cli.slicing import print_slicing
from gearforge.cli.terminal import complain, console, print_files, say, table
from gearforge.cli.verdict import print_verdict
from gearforge.core.dialect import listed, spell
from gearforge.design.options import compact
from gearforge.report.dimensions import gear_tables
from gearforge.report.reading import backlash_in_words, carrier_ratios, distinct_gears, distinct_pairs, gear_option
from gearforge.report.types import POWER_FLOWS, PairEntry, Report

_BARELY = 10  # per cent of efficiency, which the friction of the bearings may well use up


def _output(report: Report) -> Iterator[str]:
    if "ratio" in report:
        yield f"ratio {abs(report['ratio']):.5g}" + (", turning against the input" if report["ratio"] < 0 else "")
        yield f"backlash {report['output_backlash']:.3g}°"
    else:
        yield f"{report['travel']:.5g} mm for each turn of the input, backlash {report['output_backlash']:.3g} mm"
    if "output_speed" in report:
        yield f"{report['output_speed']:.4g} {'rpm' if 'ratio' in report else 'mm/s'}"
    if "output_torque" in report or "output_force" in report:
        load = f"{report['output_torque']:.4g} N·m" if "ratio" in report else f"{report['output_force']:.4g} N"
        yield (
            f"{load}, at an efficiency of {report['efficiency']:.1f} %"
            if "efficiency" in report
            else f"{load} before losses"
        )


def _backward(report: Report) -> str:
    """What happens when the output drives, for gears that may lock."""
    text = f"it locks at a coefficient of friction over {report['locking_friction']:.2g}"
    if "self_locking" not in report:
        text += " (about 0.09 greased, 0.2 to 0.4 dry); --torque, --speed and --material give the efficiency"
    elif not (report["self_locking"] or report["reverse_efficiency"]):
        text = f"it locks at the usual friction, but not at the lowest that is plausible: {text}"
    elif not report["self_locking"]:
        barely = "barely " if report["reverse_efficiency"] < _BARELY else ""
        return f"the output can {barely}drive the input, at {report['reverse_efficiency']:.2g} % efficiency; {text}"
    else:
        text = f"the output cannot drive the input: {text}"
    return f"{text}. Never trust that to hold a load: vibration lowers friction"


def _mesh(pair: PairEntry) -> Iterator[str]:
    if "shaft_angle" in pair:
        yield f"shaft angle {pair['shaft_angle']:g}°"
    if "centre_distance" in pair:
        yield f"centre distance {pair['centre_distance']:.3f} mm"
    elif pair.get("axis_offset"):
        yield f"offset {pair['axis_offset']:g} mm"
    if "ratio" in pair:
        yield f"ratio {pair['ratio']:.4g}"
    is_undercut = pair["contact_ratio"] - pair["true_contact_ratio"] > 0.005
    full = f" ({pair['contact_ratio']:.2f} with full flanks)" if is_undercut else ""
    yield f"contact ratio {pair['true_contact_ratio']:.2f}{full}"
    if "contact_ratio_coast" in pair:
        yield f"{pair['true_contact_ratio_coast']:.2f} on the coast flank"
    if pair["overlap_ratio"] > 0.005:
        yield f"overlap ratio {pair['overlap_ratio']:.2f}"


def _allowances(report: Report) -> str:
    gears = distinct_gears(report)

    def millimetres(name: str) -> str | None:
        values = [round(gear_option(report, gear, name) or 0.0, 3) for gear in gears]
        shown = (
            spell(compact(values))
            if "stages" not in report
            else listed(f"{value:g}" for value in values if value or not any(values))
        )
        return f"{name.replace('_', ' ')} {shown} mm" if any(values) else None

    found = [*map(millimetres, ("backlash", "bore_allowance", "foot_chamfer"))]
    steep = [gear for gear in gears if gear["dimensions"].get("pitch_angle", 90) < 44.999]
    if any(gear_option(report, gear, "heel") == "printable" for gear in steep):
        found.append("printable heel")
    if (enlargement := report.get("enlargement", 1.0)) != 1:
        found.append(
            f"files {enlargement:.5g} times the size above, for a shrinkage of {100 - 100 / enlargement:.4g} %"
        )
    if fillings := [
        f"{gear['perimeters']} perimeters and {gear['infill']:g} % infill" for gear in gears if "infill" in gear
    ]:
        found.append(listed(fillings))
    printers = listed(gear_option(report, gear, "printer")["name"] for gear in gears)
    return f"{printers}: {', '.join(filter(None, found)) or 'no allowances, the nominal gear'}"


def print_summary(report: Report, files: Sequence[Path], verbose: bool = False) -> None:
    """The main dimensions, how the gears mesh, what is in the parts, and where they are."""
    console().print(report["design"]["name"], style="bold")
    for header, rows in gear_tables(report):
        console().print(table(header, rows))
        console().print()
    print_bodies(report)
    for prefix, pair in distinct_pairs(report):
        say("Mesh", prefix + ", ".join(_mesh(pair)))
        if "drive_direction" in pair:
            driver = report["gears"][pair["gears"][0]]["name"]
            say("Drive", f"the {driver} drives turning {pair['drive_direction']}, seen from above as it prints")
        if roll := pair.get("roll"):
            measured = f"backlash {backlash_in_words(roll)}"
            say("Rolled", f"{prefix}{measured}, transmission error {roll['transmission_error']:.4f} mm")
    steps = [prefix + text for prefix, pair in distinct_pairs(report) for text in pair.get("instructions", ())]
    for number, step in enumerate(steps):
        say("" if number else "Assembly", step)
    if ratios := carrier_ratios(report):
        say(
            "Ratios", "; ".join(f"{key.replace('_', ' ')}, {way} {ratios[key]:.4g}" for key, way in POWER_FLOWS.items())
        )
    if len(report["pairs"]) > 1:
        say("Output", "; ".join(_output(report)))
    if "locking_friction" in report:
        say("Backward", _backward(report))
    print_contact(report)
    print_verdict(report, verbose)
    print_gearbox(report, verbose)
    say("Printer", _allowances(report))
    if checks := [gear["checks"] for gear in report["gears"] if "checks" in gear]:
        worst = max(check["flank_deviation"] for check in checks)
        say("Checked", f"closed, one body, true to size; flanks within {worst:.4f} mm where sampled")
    print_slicing(report)
    print_files(files)


def print_warnings(report: Report) -> None:
    for warning in report["warnings"]:
        complain("Warning", warning["message"], "yellow")
