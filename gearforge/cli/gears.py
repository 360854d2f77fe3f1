"""The commands that make gears: one for each kind of design."""

from typing import Any

import typer

from gearforge.cli.common import Output, deliver
from gearforge.cli.signature import model_parameters, with_output
from gearforge.cli.slips import WatchfulCommand
from gearforge.design.design import Design
from gearforge.kinds import KINDS


def _add(app: typer.Typer, model: type[Design], with_options: bool) -> None:
    def run(output: Output, **options: Any) -> None:
        deliver(model(**options), output)

    run.__doc__ = (
        f"{model.__doc__}\n\nLengths are mm and angles degrees. Where each gear can have its own value, write them as "
        "14:10; one value serves all, and none leaves a gear out."
    )
    examples = "\n\n".join(["Examples:", *(f"gearforge {model.kind} {example}" for example in model.examples)])
    command = with_output(run, model_parameters(model) if with_options else [])
    app.command(model.kind, cls=WatchfulCommand, epilog=examples, rich_help_panel="Make gears")(command)


def add_gear_commands(app: typer.Typer, arguments: list[str]) -> None:
    """Only a command that is named in `arguments` gets its options: declaring those of all is slow."""
    for model in KINDS.values():
        _add(app, model, model.kind in arguments)
