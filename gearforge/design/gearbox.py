"""The options that ask for a whole unit round the gears."""

import re
from typing import Annotated, Any

from gearforge.design.gearing import Gearing
from gearforge.design.hardware import MOTORS, RODS
from gearforge.design.options import Option, Reader, choice, number, shown, switch

GEARBOX_OPTIONS = ("gearbox", "motor", "output_shaft")
GEARBOX_PARTS = (
    *("base", "lid", "cap", "motor plate", "input plate", "adapter plate", "motor mount", "distance tube"),
    *("lower carrier", "upper carrier", "output plate", "output spacer", "spacer N"),
    "bearing block",
    "cover",
)
"""What its printed parts are called in the names of files, with N for a number."""
MOTOR_SPELLING = r"(?<=nema)[ _-]|^rs[ _-]?(?=\d{3})|(?<=\d{3})\.0$"
"""What is left out of a motor's name, as in "NEMA 17" or "RS-550"."""
_MOTOR, _DIAMETER = choice(*MOTORS), number(0.1, 500, "mm")
_STOCK = ", ".join(f"{diameter:g}" for diameter in RODS)


def _read_motor(value: Any) -> Any:
    return _MOTOR.read(re.sub(MOTOR_SPELLING, "", str(value).strip().lower()))


def _read_rod(value: Any) -> Any:
    if (diameter := _DIAMETER.read(value)) not in RODS:
        raise ValueError(f"no bearing here fits a rod of {shown(value)}; give one of {_STOCK} mm")
    return diameter


def _read_gearbox(value: Any) -> bool | None:
    """A design without a gearbox does not mention it."""
    return switch().read(value) or None


class Housed(Gearing):
    """Whether the gears come with all that holds them, and what drives them then."""

    gearbox: Annotated[
        bool | None,
        Option("Gearbox", Reader(_read_gearbox, ""), "The whole unit: housing, carriers, shafts, bearings and screws."),
    ] = None
    motor: Annotated[
        str | int | None,
        Option(
            "Gearbox",
            Reader(_read_motor, _MOTOR.metavar),
            "The motor that is screwed to the gearbox.",
            "a plain input shaft",
        ),
    ] = None
    output_shaft: Annotated[
        float | None,
        Option("Gearbox", Reader(_read_rod, "MM", "mm", limits=f"{_STOCK} mm"), "Its diameter.", "what the load needs"),
    ] = None

    @property
    def gearbox_words(self) -> list[str]:
        """What a default name tells of it."""
        return [str(word) for word in ("gearbox", self.motor) if word and self.gearbox]

    def _check(self) -> None:
        super()._check()
        if not self.gearbox:
            self._refuse("needs {@gearbox=true}", output_shaft=self.output_shaft)
            self._refuse("needs {@gearbox=true} (a bore that fits a motor is {@shaft})", motor=self.motor)
