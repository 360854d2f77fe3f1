"""`gearforge list`."""

from collections.abc import Callable
from typing import Annotated

import typer

from gearforge.cli.terminal import console, table
from gearforge.design.options import choice
from gearforge.design.presets import PROFILES
from gearforge.design.printing import printers
from gearforge.errors import DesignError


def _profiles() -> None:
    rows = [[name, *(f"{value:g}" for value in rack[:4]), rack.note] for name, rack in PROFILES.items()]
    console().print(table(["profile", "angle", "addendum", "dedendum", "root radius", "for"], rows))


def _printers() -> None:
    rows = [
        [
            name,
            *(f"{value or 0:g}" for value in (p.backlash, p.bore_allowance, p.foot_chamfer, p.line_width)),
            " x ".join(f"{side:g}" for side in p.bed or ()),
        ]
        for name, p in printers().items()
    ]
    console().print(table(["printer (mm)", "backlash", "bore allowance", "foot chamfer", "line width", "bed"], rows))


LISTS: dict[str, Callable[[], None]] = {"profiles": _profiles, "printers": _printers}


def list_presets(
    what: Annotated[str | None, typer.Argument(metavar="|".join(LISTS), help="Default: all.")] = None,
) -> None:
    """Show the presets."""
    try:
        names = [choice(*LISTS).read(what)] if what else list(LISTS)
    except ValueError as error:
        raise DesignError(f"list: {error}.") from None
    for name in names:
        LISTS[name]()
