"""The summary's lines on the contact analysis."""

from gearforge.cli.terminal import Report


def print_contact(report: Report) -> None:
    """Prints nothing if the report has none."""
