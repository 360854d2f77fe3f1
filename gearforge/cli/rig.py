"""`gearforge rig`."""

from pathlib import Path
from typing import Annotated

import typer

from gearforge.cli.common import Output, hand_over
from gearforge.cli.signature import with_output
from gearforge.cli.slips import slips
from gearforge.cli.terminal import console, print_files, say, table
from gearforge.report.types import Report

_MOST_SAMPLES = 20  # that are listed without --verbose


def _print_stand(report: Report, files: list[Path], verbose: bool) -> None:
    from gearforge.cli.gearbox import print_gearbox
    from gearforge.cli.slicing import print_slicing
    from gearforge.report.stand import sample_table, shaft_table, stand_lines

    stand = report["rig"]
    console().print(report["design"]["name"], style="bold")
    header, rows = sample_table(stand)
    console().print(table(header, rows if verbose else rows[:_MOST_SAMPLES]))
    if len(rows) > _MOST_SAMPLES and not verbose:
        console().print(f"and {len(rows) - _MOST_SAMPLES} more, which --verbose lists")
    console().print()
    console().print(table(*shaft_table(stand)))
    console().print()
    for label, text in stand_lines(stand):
        say(label, text)
    print_gearbox(report, verbose)
    for number, note in enumerate(stand["notes"]):
        say("" if number or "gearbox" in report else "Note", note)
    print_slicing(report)
    print_files(files)


def rig(
    output: Output,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A design or a family with a load, and perhaps with a [rig] table.")
    ],
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Code page of a file that is not Unicode, such as cp1250.")
    ] = None,
) -> None:
    """The stand that tests a design or a family, and its printable test box."""
    from gearforge.stand.reading import setup_of
    from gearforge.stand.run import stand_for

    setup = setup_of(file, encoding, {})
    formats = output.check(setup.designs[0])
    hand_over(stand_for(setup, output.dry_run, slips(output.output)), output, formats, _print_stand)


def add_rig(app: typer.Typer) -> None:
    """Adds the command."""
    example = "Example: gearforge rig profiles/polymer-rig.toml -f step -f html"
    app.command("rig", rich_help_panel="Tools", epilog=example)(with_output(rig))
