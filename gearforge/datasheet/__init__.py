"""The data sheet: one HTML file that works offline, for a design or, in `family`, for many."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gearforge.io.job import Job


def write(job: "Job") -> None:
    """Writes a design's data sheet."""
    from gearforge.datasheet.design import write_design_page

    write_design_page(job)
