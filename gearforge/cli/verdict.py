"""The summary's lines on the rating."""

from gearforge.cli.terminal import Report


def print_verdict(report: Report) -> None:
    """Prints nothing if the report has none."""
