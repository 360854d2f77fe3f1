"""The `gearforge` command: its subcommands, and how errors become messages and exit statuses."""

import io
import os
import sys
from typing import Annotated

import typer

from gearforge.cli.build import build
from gearforge.cli.calibrate import add_calibrate
from gearforge.cli.check import add_check
from gearforge.cli.commands import Command
from gearforge.cli.cost import add_cost
from gearforge.cli.evaluate import add_evaluate
from gearforge.cli.gears import add_gear_commands
from gearforge.cli.identify import add_identify
from gearforge.cli.listing import list_presets
from gearforge.cli.program import Program
from gearforge.cli.rig import add_rig
from gearforge.cli.search import add_search
from gearforge.cli.signature import with_output
from gearforge.cli.terminal import complain
from gearforge.cli.ui import add_ui
from gearforge.core.dialect import speaking
from gearforge.core.errors import DesignError, GearforgeError, unexpected
from gearforge.kinds import KINDS
from gearforge.version import __version__


def _version(wanted: bool) -> None:
    if wanted:
        print(f"gearforge {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", metavar="", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Gears that print and run: checked STL for the slicer, clean STEP for CAD, and proof that each pair meshes."""


def _add_build(app: typer.Typer) -> None:
    example = "Example: gearforge build profiles/hcr-pair.toml"
    app.command("build", rich_help_panel="Make gears", epilog=example)(with_output(build))


def _add_list(app: typer.Typer) -> None:
    app.command("list", rich_help_panel="Tools", epilog="Example: gearforge list materials")(list_presets)


_OTHER_COMMANDS = {
    "ui": add_ui,
    "search": add_search,
    "build": _add_build,
    "list": _add_list,
    "identify": add_identify,
    "check": add_check,
    "calibrate": add_calibrate,
    "cost": add_cost,
    "rig": add_rig,
    "evaluate": add_evaluate,
}


def make_app(asked: str = "") -> typer.Typer:
    """The program with the one command that is `asked` for, which is quicker to start; or else with all."""
    app = typer.Typer(
        name="gearforge",
        callback=_root,
        cls=Program,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
        epilog="gearforge spur -m 2 -z 20:40 -b 10 --bore 1/4in\ngearforge bevel -m 2 -z 25:50 -b 14 -f stl -f step",
    )
    if asked in _OTHER_COMMANDS:
        _OTHER_COMMANDS[asked](app)
    elif asked in KINDS:
        add_gear_commands(app, [asked])
    else:
        add_gear_commands(app, KINDS)
        for add in _OTHER_COMMANDS.values():
            add(app)
    for command in app.registered_commands:
        command.cls = Command
    return app


def main(arguments: list[str] | None = None) -> None:
    """Exits with 0 when done, 2 if the input is wrong, and 1 if a build, a check or a write failed."""
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a terminal need not know ° or the user's alphabet
    try:
        with speaking("command"):
            make_app(*arguments[:1])(args=arguments, prog_name="gearforge")
    except GearforgeError as error:
        complain("Error", str(error), "red")
        sys.exit(2 if isinstance(error, DesignError) else 1)
    except Exception as error:
        if os.environ.get("GEARFORGE_DEBUG"):
            raise
        complain("Error", unexpected(error), "red")
        sys.exit(1)
