"""Planetary sets: the sun drives, the ring is held, and the carrier is the output."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any

from gearforge.core.dialect import flag
from gearforge.core.errors import DesignError
from gearforge.core.faults import Phrase, phrase
from gearforge.design.body import Mounting
from gearforge.design.design import Installation
from gearforge.design.gearing import MAX_TEETH
from gearforge.design.options import Option, whole
from gearforge.kinds.parallel import Ringed

if TYPE_CHECKING:
    from gearforge.gearset.placing import Arrangement
    from gearforge.teeth.gear import Gear

PLANETS = whole(1, 24)


class Planetary(Ringed):
    """A sun, its planets and the ring round them."""

    kind = "planetary"
    rank = 6
    examples = ("-m 1.5 -z 18:21 --planets 3 --bore 5", "-m 1.5 -z 18:21 --helix-angle 25 --trace herringbone")
    sizes = (2, 3)
    example_teeth = "18:21"
    part_names = ("sun", "planet", "ring")
    assembly_advice = "print-in-mesh"

    planets: Annotated[int, Option("Size", PLANETS, "How many, evenly spaced.")] = 3

    @property
    def description(self) -> str:
        return "planetary set"

    @property
    def free_teeth(self) -> tuple[int, ...]:
        return super().tooth_counts[:2]

    @property
    def tooth_counts(self) -> tuple[int, ...]:
        sun, planet = self.free_teeth
        return (sun, planet, sun + 2 * planet)

    @property
    def mountings(self) -> tuple[Mounting, ...]:
        return ("shaft", "pin", "rim")

    def last_shift(self, shifts: Sequence[float]) -> float:
        return shifts[0] + 2 * shifts[1]

    def arrange(self, gears: Sequence["Gear"]) -> "Arrangement":
        from gearforge.kinds.layout.planets import round_the_sun

        return round_the_sun(gears, self.planets)

    def installation(self) -> Installation:
        stage = super().installation()
        return stage._replace(ratio=1 + stage.ratio)

    def extra_numbers(self) -> Mapping[str, Any]:
        from gearforge.formulas.planetary import ratios

        held = map(float, ratios(self.tooth_counts[0], self.tooth_counts[2]))
        return {"ratios": dict(zip(("ring_held", "sun_held", "carrier_held"), held, strict=True))}

    def rating_notes(self) -> list[Phrase]:
        return [phrase("rated-planetary")]

    def _value_counts(self) -> tuple[int, ...]:
        return (2, 3)

    def _check(self) -> None:
        super()._check()
        sun, planet, ring = self.tooth_counts
        if self.for_each(self.teeth)[2] not in (None, ring):
            raise DesignError(
                f"{flag('teeth')}: the ring has the sun's teeth plus twice a planet's: {sun}:{planet}:{ring}."
            )
        if ring > MAX_TEETH:
            raise DesignError(
                f"{flag('teeth')}: the ring would have {ring} teeth; keep sun + 2 planets within {MAX_TEETH}."
            )
