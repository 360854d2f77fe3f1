"""`gearforge evaluate`."""

from pathlib import Path
from typing import Annotated

import typer

from gearforge.cli.common import print_json
from gearforge.cli.slips import slips
from gearforge.cli.terminal import complain, console, print_files, say, table
from gearforge.io.staging import check_writable

_EXAMPLE = (
    "Example: gearforge evaluate profiles/polymer-rig.toml profiles/simulated-run.csv profiles/simulated-lives.csv"
)


def evaluate(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The design or the family that was tested.")],
    logs: Annotated[list[Path], typer.Argument(metavar="LOG", help="Logs and tables of lives, as CSV or XLSX.")],
    bearing_efficiency: Annotated[
        str | None, typer.Option(metavar="%", help="Of each of the four bearings. Default: that of the file's stand.")
    ] = None,
    seal_loss: Annotated[
        str | None, typer.Option(metavar="W", help="Of each of four seals, at the design's speed. Default: likewise.")
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Code page of files that are not Unicode, such as cp1250.")
    ] = None,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="Folder for the files.")] = Path(
        "output"
    ),
    as_json: Annotated[bool, typer.Option("--json", metavar="", help="Print the report, and nothing else.")] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", metavar="", help="The numbers only, and no files.")] = False,
) -> None:
    """Measured runs against the prediction: efficiency, friction and fatigue, and a material file that has them."""
    from gearforge.evaluation import run
    from gearforge.evaluation.words import STEP_COLUMNS, by_run, findings, step_cells

    if not dry_run:
        check_writable(output)
    found = run.evaluate(file, logs, bearing_efficiency=bearing_efficiency, seal_loss=seal_loss, encoding=encoding)
    files = [] if dry_run else found.export(output)
    if as_json:
        print_json(found.report)
    else:
        for title, steps in by_run(found.report["steps"]):
            console().print(title, style="bold")
            console().print(table(STEP_COLUMNS, map(step_cells, steps)))
            console().print()
        for label, text in findings(found.report):
            say(label, text)
        print_files(files)
    for warning in (*slips(output), *found.warnings):
        complain("Warning", warning.message, "yellow")


def add_evaluate(app: typer.Typer) -> None:
    """Adds the command."""
    app.command(rich_help_panel="Tools", epilog=_EXAMPLE)(evaluate)
