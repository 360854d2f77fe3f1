"""The summary's lines on what the slicer said."""

from gearforge.cli.terminal import Report


def print_slicing(report: Report) -> None:
    """Prints nothing if the report has none."""
