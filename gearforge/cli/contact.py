"""The summary's lines on the contact analysis."""

from gearforge.cli.terminal import say
from gearforge.report.reading import distinct_pairs
from gearforge.report.types import SIDE_NAMES, ContactEntry, FlankContact, Report


def _flank(name: str, side: FlankContact) -> str:
    edge = f", on an edge ({', '.join(side['edges'])})" if side["edges"] else ""
    return f"{name}: transmission error {side['transmission_error']:.4f} mm, pattern {100 * side['area']:.0f} %{edge}"


def _picture(contact: ContactEntry, ends: tuple[str, str]) -> str:
    """Both flanks side by side, with their tips up."""
    drive, coast = (contact[name]["pattern"] for name in SIDE_NAMES)
    between = len(drive[0]) - len(ends[0]) - len(ends[1])
    legend = [f"{ends[0]}{name.center(between)}{ends[1]}" for name in SIDE_NAMES]
    labels = ["tip", *[""] * (len(drive) - 2), "root", ""]
    rows = [*zip(drive, coast, strict=True), legend]
    return "\n".join(f"{label:5}{left}   {right}" for label, (left, right) in zip(labels, rows, strict=True))


def print_contact(report: Report) -> None:
    """Prints nothing if the report has none."""
    for prefix, pair in distinct_pairs(report):
        if contact := pair.get("contact"):
            mounted = (
                f"{prefix}as mounted, backlash {contact['backlash_min']:z.3f} to {contact['backlash_max']:z.3f} mm"
            )
            say("Contact", "\n".join([mounted, *(_flank(name, contact[name]) for name in SIDE_NAMES)]))
            gear = report["gears"][pair["gears"][1 if "axis_offset" in pair else 0]]
            ends = ("heel", "toe") if "mounting_distance" in gear["dimensions"] else ("bottom", "top")
            say("Pattern", f"on the {gear['title']}\n{_picture(contact, ends)}")
