"""`gearforge calibrate`."""

from pathlib import Path
from typing import Annotated

import typer

from gearforge.cli.completion import one_of
from gearforge.cli.slips import slips
from gearforge.cli.terminal import complain, console, say
from gearforge.design.options import choice, number, read_as, text
from gearforge.design.printing import DEFAULT_PRINTER, PRESETS, read_printer
from gearforge.io.staging import check_writable


def calibrate(
    printer: Annotated[
        str,
        typer.Option(
            metavar="NAME|FILE.toml",
            help="The ladders are centred on this printer's values.",
            autocompletion=one_of(PRESETS),
        ),
    ] = DEFAULT_PRINTER,
    bore: Annotated[
        str, typer.Option(metavar="MM", help="Diameter of a steel shaft or drill that you have, such as 8 or 1/4in.")
    ] = "5",
    name: Annotated[str, typer.Option(metavar="TEXT", help="Name of the files.")] = "calibration",
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="Folder for the files.")] = Path(
        "output"
    ),
    formats: Annotated[
        list[str] | None, typer.Option("--format", "-f", metavar="FORMAT", help="The gauges come as stl.")
    ] = None,
) -> None:
    """A small print that finds your printer's backlash and bore allowance."""
    from gearforge.calibration.gauges import Gauges
    from gearforge.core.filenames import file_stem

    gauges = Gauges(read_as("--printer", read_printer, printer), read_as("--bore", number(2, 20, "mm").read, bore))
    stem = file_stem(read_as("--name", text().read, name))
    for wanted in formats or ():
        read_as("--format", choice("stl").read, wanted)
    check_writable(output)

    from gearforge.calibration.kit import write_kit

    kit = write_kit(gauges, output, stem)
    slots, holes = (f"{marks[0]} to {marks[-1]}" for marks in (gauges.backlashes, gauges.allowances))
    say("Print", "both parts as they lie, with the material and the settings that you use for gears.")
    say(
        "Slots",
        f"({slots}) Find the narrowest that the tongue, lying flat, slides into without force. That is no backlash at "
        "all, so the next slot's mark is your backlash.",
    )
    say(
        "Holes", f"({holes}) The one that fits a steel shaft of {gauges.shaft:g} mm as you want is your bore_allowance."
    )
    say(
        "Then",
        "write both into the printer file (the marks are hundredths: 15 is 0.15), and give its path to --printer. "
        "If a best fit is at the end of its ladder, calibrate again with that file.",
    )
    files = [*zip(("Wrote", ""), kit.parts, strict=True), ("Kept" if kit.is_kept else "", kit.printer_file)]
    for label, path in files:
        console().print(f"{label:10}{path}", soft_wrap=True)
    for warning in slips(output):
        complain("Warning", warning.message, "yellow")


def add_calibrate(app: typer.Typer) -> None:
    """Adds the command."""
    app.command(rich_help_panel="Tools", epilog="Example: gearforge calibrate --printer fdm-0.6 --bore 8")(calibrate)
