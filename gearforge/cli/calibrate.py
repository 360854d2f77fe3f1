"""`gearforge calibrate`."""

import typer


def add_calibrate(app: typer.Typer) -> None:
    """Adds the command."""
