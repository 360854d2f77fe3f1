"""The commands that make gears: one for each kind of design."""

from typing import Any

import typer

from gearforge.cli.common import Output, deliver
from gearforge.cli.signature import model_parameters, with_output
from gearforge.cli.slips import WatchfulCommand
from gearforge.design.kinds import KINDS, Design

EXAMPLES = {
    "spur": (
        "-m 2 -z 20:40 -b 10 --bore 8",
        "-m 2 -z 36:30 -b 14:10 --profile hcr --torque 2 --speed 1385 --material pom",
    ),
    "helical": ("-m 2 -z 18:37 -b 20 --helix-angle 25", "-m 1.5 -z 20:41 --trace herringbone --shift balanced"),
    "bevel": ("-m 2 -z 25:50 -b 14 --bore 12:20 --bore-shape keyway -f stl -f step", "-m 2 -z 20:35 --trace spiral"),
    "ring": ("-m 2 -z 20:50 -b 10", "-m 2 -z 50 --outer-diameter 130"),
    "rack": ("-m 2 -z 20:15 -b 10 --bore 8", "-m 2 -z 30 --rim 10"),
    "planetary": ("-m 1.5 -z 18:21 --planets 3 --bore 5", "-m 1.5 -z 18:21 --helix-angle 25 --trace herringbone"),
}


def _add(app: typer.Typer, model: type[Design], with_options: bool) -> None:
    def run(output: Output, **options: Any) -> None:
        deliver(model(**options), output)

    run.__doc__ = (
        f"{model.__doc__}\n\nLengths are mm and angles degrees. Where each gear can have its own value, write them as "
        "14:10; one value serves all, and none leaves a gear out."
    )
    examples = "\n\n".join(["Examples:", *(f"gearforge {model.kind} {example}" for example in EXAMPLES[model.kind])])
    command = with_output(run, model_parameters(model) if with_options else [])
    app.command(model.kind, cls=WatchfulCommand, epilog=examples, rich_help_panel="Make gears")(command)


def add_gear_commands(app: typer.Typer, arguments: list[str]) -> None:
    """Only a command that is named in `arguments` gets its options: declaring those of all six is slow."""
    for model in KINDS.values():
        _add(app, model, model.kind in arguments)
