"""`gearforge ui`."""

from importlib.util import find_spec
from typing import Annotated

import typer

from gearforge.core.errors import GearforgeError
from gearforge.design.options import read_as, whole

_NEEDED = "nicegui", "tomli_w"


def ui(
    port: Annotated[str, typer.Option(metavar="N", help="On this machine; 0 takes any that is free.")] = "8642",
    no_browser: Annotated[
        bool, typer.Option("--no-browser", metavar="", help="Only print the page's address.")
    ] = False,
) -> None:
    """A live page in your browser: change a number, see the gears turn, download the parts."""
    number = read_as("--port", whole(0, 65535).read, port)
    if not all(map(find_spec, _NEEDED)):
        raise GearforgeError('The page needs the extra ui: run pip install ".[ui]" in the folder of gearforge.')

    from gearforge.ui.server import serve

    serve(
        number, not no_browser, lambda address: print(f"The page is at {address} until you press Ctrl+C.", flush=True)
    )


def add_ui(app: typer.Typer) -> None:
    """Adds the command."""
    app.command(rich_help_panel="Make gears", epilog="Example: gearforge ui")(ui)
