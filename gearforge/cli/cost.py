"""`gearforge cost`."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated

import typer

from gearforge.cli.common import print_json
from gearforge.cli.slicing import duration, settings_in_words
from gearforge.cli.slips import slips
from gearforge.cli.terminal import complain, console, say, table
from gearforge.core.dialect import listed
from gearforge.report.types import Entry

_EXAMPLES = (
    "Examples:",
    "gearforge cost profiles/bevel-cost.toml --quantity 20",
    "gearforge cost profiles/bevel-study.toml --shop profiles/example-shop.toml --quantity 5",
)


def _sets(count: int) -> str:
    return "1 set" if count == 1 else f"{count} sets"


def _rows(report: Entry) -> Iterator[list[str]]:
    ways, money = (report["printed"], report["cut"]), f", {report['currency']}" if report["currency"] else ""
    names = [gear["name"] + (f" ({gear['copies']} in a set)" if gear["copies"] > 1 else "") for gear in report["gears"]]
    for number, name in enumerate(names):
        yield [f"{name}, price each{money}", *(f"{way['price'][number]:.2f}" for way in ways)]
    yield [f"price of the batch{money}", *(f"{way['total']:.2f}" for way in ways)]
    for number, name in enumerate(names):
        yield [f"{name}, min each", *(f"{way['time'][number]:.1f}" for way in ways)]
    yield ["set-up, min", *(f"{way['setup_time']:.1f}" for way in ways)]
    yield ["time of the batch", *(duration(60 * way["minutes"]) for way in ways)]


def _range(first: int, last: int | None) -> str:
    if last is None:
        return f"from {_sets(first)} on"
    return f"for {_sets(first)}" if first == last else f"from {first} to {_sets(last)}"


def _verdict(ranges: Sequence[Sequence[int]], break_even: float | None, better: str) -> str:
    """Where cutting wins.

    >>> _verdict([[6, 9], [21, None]], 20.0, "cheaper")
    'Cutting is cheaper from 6 to 9 sets and from 21 sets on; they break even at 20.00.'
    """
    if not ranges:
        return f"Cutting is never {better}."
    if list(ranges[0]) == [1, None]:
        return f"Cutting is {better} at every quantity."
    tie = "" if break_even is None else f"; they break even at {break_even:.2f}"
    return f"Cutting is {better} {listed(_range(*ends) for ends in ranges)}{tie}."


def _blanks(report: Entry) -> Iterator[str]:
    for gear, blank in zip(report["gears"], report["cut"]["blanks"], strict=True):
        sides = [f"{blank[key]:.4g}" for key in ("diameter", "height", "width", "length") if key in blank]
        size = f"{'Ø' if 'diameter' in blank else ''}{' × '.join(sides)} mm " if sides else ""
        material = blank["material"] or (blank["density"] and f"{blank['density']:g} g/cm³")
        yield f"{gear['name']} {size}{f'of {material} ' if material else ''}for {blank['price']:.2f}"


def _print(report: Entry) -> None:
    printed = report["printed"]
    console().print(table([_sets(report["quantity"]), "printed", "cut"], _rows(report)))
    console().print()
    say("Blanks", ", ".join(_blanks(report)))
    if "filament_mass" in printed:
        masses = zip(report["gears"], printed["filament_mass"], strict=True)
        say("Filament", ", ".join(f"{gear['name']} {mass:.1f} g" for gear, mass in masses))
    if "settings" in printed:
        settings = "PrusaSlicer's defaults" if printed["settings"] == "defaults" else settings_in_words(printed)
        say("Sliced", f"each gear alone, with {settings}. The times are the slicer's estimates.")
    for key, better in (("price", "cheaper"), ("time", "faster")):
        say(key.capitalize(), _verdict(report["cutting_wins"][key], report["break_even"][key], better))


def cost(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A cost file; or with --shop, a design or its report.")],
    quantity: Annotated[str, typer.Option(metavar="N", help="Sets of gears in the batch.")] = "1",
    shop: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A shop's rates, in place of those that the cost file names.")
    ] = None,
    slicer_config: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Slice with these settings, from PrusaSlicer's File > Export > Export Config."
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", metavar="", help="Print JSON, and nothing else.")] = False,
) -> None:
    """Time and price of printing against cutting, for a batch, and where they break even."""
    from gearforge.costing import run

    found = run.cost(file, quantity, shop=shop, slicer_config=slicer_config)
    if as_json:
        print_json(found.report)
    else:
        _print(found.report)
    for warning in (*slips(None), *found.warnings):
        complain("Warning", warning.message, "yellow")


def add_cost(app: typer.Typer) -> None:
    """Adds the command."""
    app.command(rich_help_panel="Tools", epilog="\n\n".join(_EXAMPLES))(cost)
