"""`gearforge build`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gearforge.cli.common import Output, deliver
from gearforge.core.dialect import flag
from gearforge.core.errors import DesignError, Finding


def _option(metavar: str, help: str, panel: str = "Family") -> Any:
    return typer.Option(metavar=metavar, help=help, rich_help_panel=panel)


def build(
    output: Output,
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="A TOML design or family, a CSV or XLSX table, or an earlier JSON report."),
    ],
    name: Annotated[str | None, _option("TEXT", "Name of the files, or of the family.", "Output")] = None,
    encoding: Annotated[
        str | None, _option("NAME", "Code page of a file that is not Unicode, such as cp1250.", "Input")
    ] = None,
    labels: Annotated[
        bool,
        typer.Option(
            "--labels", metavar="", help="Engrave each sample's name, unless it has a label.", rich_help_panel="Family"
        ),
    ] = False,
    jobs: Annotated[str | None, _option("N", "Worker processes. Default: one for each core.")] = None,
    timeout: Annotated[str | None, _option("SECONDS", "After which a sample is given up. Default: 300.")] = None,
    scheduler: Annotated[str | None, _option("ADDRESS", "Build on this Dask cluster: tcp://HOST:PORT.")] = None,
) -> None:
    """Build what a file describes: one design, or a family of samples."""
    from gearforge.family.names import labelled
    from gearforge.io.families import Family, read_file

    warnings: list[Finding] = []
    found = read_file(file, encoding, name, warnings)
    if isinstance(found, Family):
        from gearforge.cli.family import deliver_family

        deliver_family(found, output, scheduler, labels=labels, jobs=jobs, timeout=timeout)
        return
    for option, value in {"jobs": jobs, "timeout": timeout, "scheduler": scheduler}.items():
        if value is not None:
            raise DesignError(f"{flag(option)} is for a family, and {file} is one design; leave it out.")
    deliver(labelled(found) if labels else found, output, warnings)
