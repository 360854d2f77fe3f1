"""`gearforge build`."""

from pathlib import Path
from typing import Annotated

import typer

from gearforge.cli.common import Output, deliver
from gearforge.design.files import load


def build(
    output: Output,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A TOML design, or the JSON report of an earlier run.")],
    name: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Name of the files.", rich_help_panel="Output")
    ] = None,
) -> None:
    """Build what a file describes."""
    design = load(file)
    deliver(design if name is None else design.replace(name=name), output)
