"""The options for what lies inside the teeth: bores and hubs."""

from typing import Annotated

from gearforge.design.options import Numbers, Option, Words, choice, each, number
from gearforge.design.printing import Printing

_SIZE = each(number(0.1, 50_000, "mm"))


class BodyOptions(Printing):
    """Bores and hubs, which external gears alone can have."""

    bore: Annotated[Numbers, Option("Body", _SIZE, "Diameter of the shaft.", "no hole")] = None
    bore_shape: Annotated[
        Words, Option("Body", each(choice("round", "keyway")), "A keyway follows DIN 6885.", "round")
    ] = None
    hub_diameter: Annotated[Numbers, Option("Body", _SIZE, "Outside of the hub.", "no hub")] = None
    hub_length: Annotated[Numbers, Option("Body", _SIZE, "How far the hub stands out.", "no hub")] = None

    def _check(self) -> None:
        super()._check()
        self._needs(self.bore, "needs a --bore", "bore_shape", "bore_allowance")
