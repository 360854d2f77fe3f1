"""The summary's lines on a gearbox."""

from collections import Counter
from collections.abc import Iterator

from gearforge.cli.terminal import say
from gearforge.core.rounding import round_down
from gearforge.gearset.unit import piece_name
from gearforge.report.reading import hours_in_words
from gearforge.report.types import Report, ShaftEntry


def _shaft(shaft: ShaftEntry) -> Iterator[str]:
    yield f"{piece_name(shaft['part'])}: {shaft['diameter']:g} mm, {shaft['stress']:.0f} MPa"
    if shaft["hub_pressure"]:
        pressure, allowed = round_down(shaft["hub_pressure"]), round_down(shaft["allowed_pressure"] or 0.0)
        yield f"{pressure:g} MPa on its hub, of {allowed:g}"
    if bearings := shaft["bearings"]:
        lives = [bearing["life"] for bearing in bearings if bearing["life"]]
        yield f"{bearings[0]['size']} bearings" + (f" last {hours_in_words(min(lives))}" if lives else "")


def print_gearbox(report: Report, verbose: bool) -> None:
    """The steps of its assembly are printed only if `verbose`."""
    if not (unit := report.get("gearbox")):
        return
    printed = Counter(piece_name(part["name"]) for part in report["parts"] if not ("bought" in part or part["gears"]))
    spacers = sum(count for name, count in printed.items() if name.startswith("spacer"))
    names = ", ".join(name for name in printed if not name.startswith("spacer"))
    say(
        "Gearbox", f"{' × '.join(f'{side:g}' for side in unit['size'])} mm with its feet; {names} and {spacers} spacers"
    )
    if "rig" not in report:  # a test stand has its own figures for them
        say("Shafts", "\n".join("; ".join(_shaft(shaft)) for shaft in unit["shafts"]))
    say("Buy", "\n".join(f"{item['count']} × {item['order']}" for item in unit["buy"]))
    steps = "\n".join(f"{number}. {step['text']}" for number, step in enumerate(unit["steps"], 1))
    say("Steps", steps if verbose else f"{len(unit['steps'])}; --verbose lists them, and -f html shows them too")
    if unit["proved"]:
        say("Proved", "nothing overlaps at rest or in a turn, every shaft is held, and the steps can be done in order")
    for number, note in enumerate(unit["notes"]):
        say("" if number else "Note", note)
