"""The options that ask for a contact analysis of a pair that is mounted with errors."""

from typing import Annotated

from gearforge.design.gearing import Gearing
from gearforge.design.options import Numbers, Option, each, number

_GROUP = "Contact analysis"
_LENGTH, _ANGLE = number(-50, 50, "mm"), number(-5, 5, "deg")

ERRORS = ("centre_distance_error", "mounting_distance_error", "tilt_error", "skew_error")
OPTIONS = (*ERRORS, "marking_thickness")
MARKING_THICKNESS = 0.006


class Alignment(Gearing):
    """Errors of assembly. They change no part, only the analysis."""

    centre_distance_error: Annotated[
        float | None,
        Option(
            _GROUP,
            _LENGTH,
            "Added to the centre distance; a bevel pair's axes miss each other by it. "
            "Any option of this group, even at 0, asks for the analysis.",
            flags=("--center-distance-error",),
        ),
    ] = None
    mounting_distance_error: Annotated[
        Numbers,
        Option(
            _GROUP, each(_LENGTH), "Moves a gear along its axis toward its bed face: a bevel gear away from the apex."
        ),
    ] = None
    tilt_error: Annotated[
        float | None,
        Option(_GROUP, _ANGLE, "Of the second shaft, in the plane of the axes; added to a bevel pair's shaft angle."),
    ] = None
    skew_error: Annotated[
        float | None, Option(_GROUP, _ANGLE, "Of the second shaft, across the plane of the axes.")
    ] = None
    marking_thickness: Annotated[
        float | None,
        Option(_GROUP, number(0.001, 1, "mm"), "A gap under this belongs to the pattern.", f"{MARKING_THICKNESS}"),
    ] = None

    @property
    def asks_for_contact(self) -> bool:
        """Whether the report is to hold a contact analysis."""
        return any(getattr(self, name) is not None for name in OPTIONS)

    def _check(self) -> None:
        super()._check()
        self._needs(len(self.tooth_counts) > 1, "needs a pair of gears", *OPTIONS)
