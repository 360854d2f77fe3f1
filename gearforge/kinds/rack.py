"""Racks, with or without their pinion."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from gearforge.core.dialect import words
from gearforge.core.errors import DesignError
from gearforge.core.faults import Phrase, phrase
from gearforge.design.body import Mounting
from gearforge.design.design import FlankChoice, Installation
from gearforge.kinds.parallel import Rimmed
from gearforge.kinds.stage import CoastAngle

if TYPE_CHECKING:
    from gearforge.parts.context import BodyContext
    from gearforge.parts.part import BodyDraft


class Rack(Rimmed):
    """A pinion and a rack, or the rack alone."""

    kind = "rack"
    rank = 5
    examples = ("-m 2 -z 20:15 -b 10 --bore 8", "-m 2 -z 30 --rim 10")
    example_teeth = "20:15"
    part_names = ("pinion", "rack")

    coast_angle: CoastAngle = None

    @property
    def description(self) -> str:
        return "pinion and rack" if len(self.tooth_counts) > 1 else "rack"

    @property
    def flank_choice(self) -> FlankChoice:
        return FlankChoice(coast_angle=self.coast_angle)

    @property
    def signs(self) -> tuple[int, ...]:
        return (*super().signs[1:], 0)

    @property
    def mountings(self) -> tuple[Mounting, ...]:
        return (*super().mountings[1:], "bar")

    @property
    def shift_signs(self) -> tuple[int, ...]:
        return (1,)

    def last_shift(self, shifts: Sequence[float]) -> float:
        return 0.0

    def body_of(self, context: "BodyContext", groove: float) -> "BodyDraft":
        from gearforge.parts.rimmed import bar

        return (
            bar(context, self.rim, groove)
            if self.mountings[context.index] == "bar"
            else super().body_of(context, groove)
        )

    def installation(self) -> Installation:
        if len(self.tooth_counts) == 1:
            return Installation("rack", (), 1.0)
        return Installation("rack", super().installation().distances, self.tooth_counts[0] * self.normal_module)

    def rating_notes(self) -> list[Phrase]:
        return [phrase("rated-rack")]

    def _check(self) -> None:
        super()._check()
        self._refuse_kept_tips()
        if len(self.tooth_counts) == 1 and self.shift:
            self._refuse("applies to a pinion, not to a rack", shift=self.shift)
        if isinstance(self.shift, tuple) and self.shift[1]:
            raise DesignError(words("{@shift}: a rack has none; give the pinion's alone."), {"shift": self.shift[0]})
