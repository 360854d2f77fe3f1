"""Internal gears, with or without their pinion."""

from collections.abc import Iterator

from gearforge.core.dialect import words
from gearforge.core.errors import DesignError
from gearforge.design.design import FlankChoice
from gearforge.design.gearbox import GEARBOX_OPTIONS
from gearforge.kinds.ratios import Teeth
from gearforge.kinds.rimmed import Ringed
from gearforge.kinds.stage import CoastAngle

_LEAST_DIFFERENCE = 10  # of teeth, at which standard tips pass each other as they leave the mesh


class Ring(Ringed):
    """A pinion and an internal gear, or the internal gear alone."""

    kind = "ring"
    rank = 4
    examples = ("-m 2 -z 20:50 -b 10", "-m 2 -z 50 --outer-diameter 130")
    example_teeth = "20:50"
    part_names = ("pinion", "ring")
    assembly_advice = "from-the-side"
    mate_sign = -1
    hidden_options = GEARBOX_OPTIONS

    coast_angle: CoastAngle = None

    @property
    def description(self) -> str:
        return "pinion and ring" if len(self.tooth_counts) > 1 else "ring gear"

    @property
    def flank_choice(self) -> FlankChoice:
        return FlankChoice(coast_angle=self.coast_angle)

    @property
    def shift_signs(self) -> tuple[int, ...]:
        return (1,) * len(self.tooth_counts)

    def _partners(self, first: int) -> Iterator[Teeth]:
        return (teeth for teeth in super()._partners(first) if teeth[1] - first >= _LEAST_DIFFERENCE)

    def _check(self) -> None:
        super()._check()
        if len(self.tooth_counts) == 2 and self.tooth_counts[1] <= self.tooth_counts[0]:
            raise DesignError(
                words("{@teeth}: the pinion comes first, and the ring needs more teeth than it, as in 20:50.")
            )
