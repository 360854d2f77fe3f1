"""Planetary sets: the sun drives and the ring is held. The output is the carrier, or else a second ring."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from math import cos, floor, radians
from typing import TYPE_CHECKING, Annotated, Any

from gearforge.core.dialect import flag, words
from gearforge.core.errors import Change, DesignError
from gearforge.core.faults import Phrase, Refusal, phrase
from gearforge.design.body_rules import Mounting
from gearforge.design.design import Defaults
from gearforge.design.gearing import MAX_TEETH, MIN_TEETH
from gearforge.design.options import Option, whole
from gearforge.kinds.ratios import SHIFT_SUMS, Teeth
from gearforge.kinds.rimmed import Ringed

if TYPE_CHECKING:
    from gearforge.gearset.placing import Arrangement
    from gearforge.parts.context import BodyContext
    from gearforge.parts.part import BodyDraft
    from gearforge.teeth.gear import Gear

PLANETS = whole(1, 24)
_SUN, _PLANET, _RING, _OUTPUT_RING = range(4)
_MOST_INWARD = 0.04  # of a ring's centre distance: standard teeth then keep a working pressure angle of 12°
_MOST_OUTWARD = 3  # teeth that profile shift can make up in a ring, and leave a contact ratio of about 1.2


class Planetary(Ringed):
    """A sun, its planets and the ring round them; or a split ring, for a very high ratio."""

    kind = "planetary"
    rank = 6
    examples = (
        "-m 1.5 -z 18:21 --planets 3 --bore 5",
        "-m 1.5 --ratio 5 --helix-angle 25 --trace herringbone",
        "-m 1.5 -z 18:21:60 --output-ring 63",
    )
    sizes = (2, 3)
    example_teeth = "18:21"
    part_names = ("sun", "planet", "ring", "output ring")
    assembly_advice = "print-in-mesh"
    hidden_options = ("sector",)

    planets: Annotated[int, Option("Size", PLANETS, "How many, evenly spaced.")] = 3
    output_ring: Annotated[
        int | None,
        Option("Size", whole(MIN_TEETH, MAX_TEETH), "Teeth of a second ring on the same planets, which is the output."),
    ] = None

    @property
    def description(self) -> str:
        return "split-ring planetary set" if self.output_ring else "planetary set"

    @property
    def roles(self) -> tuple[str, ...]:
        return self.part_names[: len(self.tooth_counts)]

    @cached_property
    def _all_teeth(self) -> tuple[int, ...]:
        sun, planet, *ring = super().tooth_counts
        return (sun, planet, *(ring or [sun + 2 * planet]), *filter(None, [self.output_ring]))

    @property
    def tooth_counts(self) -> tuple[int, ...]:
        return self._all_teeth

    @property
    def free_teeth(self) -> tuple[int, ...]:
        """The ring's count among them only if it is not the plain one."""
        sun, planet, ring = self.tooth_counts[:3]
        return (sun, planet) if ring == sun + 2 * planet and not self.output_ring else (sun, planet, ring)

    @property
    def teeth_in_name(self) -> tuple[int, ...]:
        return self.tooth_counts if self.output_ring else self.free_teeth

    @property
    def mountings(self) -> tuple[Mounting, ...]:
        return ("shaft", "pin", "rim", "rim") if self.output_ring else ("shaft", "pin", "rim")

    @property
    def signs(self) -> tuple[int, ...]:
        return (1, 1, *(-1 for _ in self.tooth_counts[_RING:]))

    # Ratio

    def ratio_of(self, teeth: Teeth) -> float:
        from gearforge.formulas.planetary import ratios, split_ring_ratio

        sun, _, ring = (*teeth, teeth[0] + 2 * teeth[1])[:3]
        return float(split_ring_ratio(sun, ring, self.output_ring) if self.output_ring else ratios(sun, ring)[0])

    def _partners(self, first: int) -> Iterator[Teeth]:
        from gearforge.kinds.layout.planets import have_room

        nearest = floor(first * (self.wanted_ratio / 2 - 1))
        for planet in range(nearest - self.planets // 2, nearest + self.planets // 2 + 2):
            if first + 2 * planet <= MAX_TEETH and have_room(first, planet, first + 2 * planet, self.planets):
                yield first, planet

    def _ratio_out_of_reach(self) -> DesignError:
        if self.planets < 3 or self.wanted_ratio < 3:
            return super()._ratio_out_of_reach()
        text = "{@ratio=} needs planets so large that {@planets=} would hit each other. Use fewer planets."
        text += " For a far higher ratio, make a train or give {@teeth} and an {@output_ring}."
        return DesignError(words(text, ratio=self.ratio, planets=self.planets), {"planets": 2})

    def extra_numbers(self) -> Mapping[str, Any]:
        from gearforge.formulas.planetary import ratios

        held = map(float, ratios(self.tooth_counts[_SUN], self.tooth_counts[_RING]))
        return {"ratios": dict(zip(("ring_held", "sun_held", "carrier_held"), held, strict=True))}

    # Profile shift

    def following_shifts(self, shifts: Sequence[float], helix_angle: float) -> list[float]:
        from gearforge.kinds.layout.planets import shifts_of_rings

        return shifts_of_rings(self, helix_angle, shifts)

    def shared_distance(self, helix_angle: float) -> float | None:
        """A ring bears an outward shift better than an inward one, so the sun and the planets go out to the largest."""
        sun, planet, *rings = self.tooth_counts
        most, fewest = (pick(rings) - sun - 2 * planet for pick in (max, min))
        if most > 0:
            more = min(most, max(2 * SHIFT_SUMS[1], most - _MOST_INWARD * (max(rings) - planet)))
        else:  # they come in only for a ring that could not go out so far
            more = max(min(fewest + _MOST_OUTWARD, 0), 2 * SHIFT_SUMS[0])
        module = self.module_mm / cos(radians(helix_angle))
        return (sun + planet + more) * module / 2 if more else None

    @property
    def solved_shifts(self) -> list[int]:
        if self.shift is None and self.shared_distance(0.0):
            return list(range(len(self.tooth_counts)))
        return super().solved_shifts

    @property
    def shift_signs(self) -> tuple[int, ...]:
        return (1, -1)

    def nominal_gears(self) -> tuple[list["Gear"], Defaults]:
        from gearforge.kinds.layout.parallel import parallel_gears
        from gearforge.kinds.layout.planets import other_rings, out_of_reach, shallower_rings

        try:
            gears, defaults = super().nominal_gears()
            shallower = shallower_rings(self, gears) if len(self.free_teeth) > 2 else {}
            return parallel_gears(self.replace(**shallower)) if shallower else (gears, defaults)
        except Refusal as refused:  # the rings may be too far from the plain one
            if len(self.free_teeth) == 2:
                raise
            found = refused.fault
            if found.code == "distance-out-of-reach" and not self.distance_to_reach:
                index = max(range(_RING, len(self.tooth_counts)), key=lambda index: self.tooth_counts[index])
                found = out_of_reach(self, index)
            raise Refusal(replace(found, remedies=(*found.remedies, *other_rings(self)))) from None

    def distance_in_teeth(self, teeth: Sequence[int]) -> int | None:
        return teeth[_SUN] + teeth[_PLANET]

    def with_teeth(self, teeth: Sequence[int]) -> Change:
        """The rings keep their difference from the plain one, which is all that profile shift can make up."""
        (sun, planet, *rings), (new_sun, new_planet) = self.tooth_counts, teeth[:2]
        ring, *output = (count - sun - 2 * planet + new_sun + 2 * new_planet for count in rings)
        change: dict[str, object] = {"teeth": (new_sun, new_planet, ring)[: len(self.free_teeth)]}
        return change | ({"output_ring": output[0]} if output else {})

    # Parts

    @property
    def face_widths(self) -> tuple[float, ...]:
        """With a split ring one width is each ring's, and the sun and the planets reach across both."""
        from gearforge.kinds.layout.planets import across_rings

        widths = super().face_widths
        if not self.output_ring:
            return widths
        own = self.numbers(self.width if isinstance(self.width, tuple) else None)[:_RING]
        return (*(width or across_rings(widths[_RING:], self.module_mm) for width in own), *widths[_RING:])

    def arrange(self, gears: Sequence["Gear"]) -> "Arrangement":
        from gearforge.kinds.layout.planets import round_the_sun

        return round_the_sun(self, gears)

    def can_be_stacked(self, index: int) -> bool:
        """In a gearbox, a wall stands between the sun and the pair that drives it."""
        return super().can_be_stacked(index) and not self.gearbox

    def timing_marks(self, gears: Sequence["Gear"], index: int) -> list[float]:
        """A split ring needs no carrier, but its second ring goes on only if the planets stand evenly."""
        from gearforge.kinds.layout.planets import toward_planets

        if not self.output_ring or self.planets == 1 or index not in (_SUN, _RING):
            return []
        return toward_planets(self, gears, index)

    def body_of(self, context: "BodyContext", groove: float) -> "BodyDraft":
        """Two rings have the same outside."""
        from gearforge.parts.rimmed import ring, usual_outside

        if not self.output_ring or context.index < _RING or self.rim or self.outer_diameter:
            return super().body_of(context, groove)
        outside = max(usual_outside(replace(context, index=index)) for index in (_RING, _OUTPUT_RING))
        return ring(context, None, outside, groove)

    def rating_notes(self) -> list[Phrase]:
        return [phrase("rated-planetary"), *([phrase("rated-split-ring")] if self.output_ring else [])]

    def _value_counts(self) -> tuple[int, ...]:
        return tuple(range(2, len(self.tooth_counts) + 1))

    def _check_teeth(self) -> None:
        if isinstance(self.teeth, tuple) and len(self.teeth) > max(self.sizes):
            raise DesignError(words("{@teeth} is sun:planet or sun:planet:ring; a second ring is the {@output_ring}."))
        super()._check_teeth()
        if self.output_ring:
            self._refuse("cannot choose a split ring's teeth: give them with {@teeth}", ratio=self.ratio)
        sun, planet, *rings = self.tooth_counts
        if rings[0] > MAX_TEETH:
            raise DesignError(
                f"{flag('teeth')}: the ring would have {rings[0]} teeth; keep sun + 2 planets within {MAX_TEETH}."
            )
        for name, count in zip(("teeth", "output_ring"), rings, strict=False):
            if count <= planet:
                text = "{name!o}: a ring has about the sun's teeth plus twice a planet's, which is {plain}."
                raise DesignError(words(text, name=name, plain=sun + 2 * planet))
        if self.output_ring == rings[0]:
            text = "{@output_ring=} has the held ring's teeth, so it would stand still; give it {more} or {fewer}."
            counts = {"more": rings[0] + self.planets, "fewer": rings[0] - self.planets}
            raise DesignError(words(text, output_ring=self.output_ring, **counts), {"output_ring": counts["more"]})

    def _check(self) -> None:
        super()._check()
        if self.output_ring and self.trace not in (None, "helical"):
            self._refuse(f"{self.trace} would leave each half of a split ring one hand", trace=self.trace)
