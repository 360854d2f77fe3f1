"""`gearforge cost`."""

import typer


def cost() -> None:
    """Time and price of printing against cutting, for a batch."""


def add_cost(app: typer.Typer) -> None:
    """Adds the command."""
    app.command(rich_help_panel="Tools", epilog="Example: gearforge cost profiles/bevel-cost.toml --quantity 20")(cost)
