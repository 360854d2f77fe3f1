"""The commands that make gears: one for each kind of design."""

from collections.abc import Iterable
from inspect import Parameter
from typing import Annotated, Any

import typer

from gearforge.cli.commands import Command
from gearforge.cli.common import Output, deliver
from gearforge.cli.help import whole_help
from gearforge.cli.signature import model_parameters, with_output
from gearforge.design.design import Design
from gearforge.kinds import KINDS


def _show_all(context: typer.Context, wanted: bool) -> None:
    if wanted and not context.resilient_parsing:
        typer.echo(whole_help(context, has_values=True))
        raise typer.Exit


def _add(app: typer.Typer, model: type[Design], parameters: Iterable[Parameter] | None) -> None:
    def run(output: Output, help_all: bool, **options: Any) -> None:
        deliver(model(**options), output)

    def listed() -> None:
        """Stands in the list of commands."""

    command = listed if parameters is None else with_output(run, parameters)
    examples = "\n".join(f"gearforge {model.kind} {example}" for example in model.examples)
    app.command(model.kind, cls=Command, help=model.__doc__, epilog=examples, rich_help_panel="Make gears")(command)


def add_gear_commands(app: typer.Typer, names: Iterable[str]) -> None:
    """Adds the name and the summary of each of these kinds. `with_options` gives the command that runs."""
    for name in names:
        _add(app, KINDS[name], None)


def with_options(model: type[Design]) -> Any:
    """The command for one kind, with all its options."""
    declared = typer.Option("--help-all", callback=_show_all, is_eager=True, help="Show every option.")
    help_all = Parameter("help_all", Parameter.KEYWORD_ONLY, default=False, annotation=Annotated[bool, declared])
    app = typer.Typer(add_completion=False)
    _add(app, model, [*model_parameters(model), help_all])
    return typer.main.get_command(app)
