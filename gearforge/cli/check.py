"""`gearforge check`."""

import typer


def add_check(app: typer.Typer) -> None:
    """Adds the command."""
