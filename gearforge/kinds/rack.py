"""Racks, with or without their pinion."""

from collections.abc import Sequence
from functools import cached_property
from math import cos, pi, radians
from typing import TYPE_CHECKING, Annotated

from gearforge.core.dialect import words
from gearforge.core.errors import Change, DesignError
from gearforge.core.faults import Phrase, phrase
from gearforge.core.rounding import round_down, round_up
from gearforge.design.body_rules import Mounting
from gearforge.design.design import Defaults, FlankChoice, Installation
from gearforge.design.gearbox import GEARBOX_OPTIONS
from gearforge.design.gearing import MAX_TEETH, MIN_TEETH
from gearforge.design.options import Option, number, switch
from gearforge.design.printing import DEFAULT_PRINTER, read_printer
from gearforge.kinds.rimmed import Rimmed
from gearforge.kinds.stage import CoastAngle

if TYPE_CHECKING:
    from gearforge.parts.context import BodyContext
    from gearforge.parts.part import BodyDraft


class Rack(Rimmed):
    """A pinion and a rack, or the rack alone."""

    kind = "rack"
    rank = 5
    examples = ("-m 2 -z 20:15 -b 10 --bore 8", "-m 2 --length 600 --split --bolts 3", "-m 2 -z 20 --length 150")
    example_teeth = "20:15"
    part_names = ("pinion", "rack", "rack N")
    always_each = ("teeth", "bolts", "bolt_size")
    hidden_options = ("ratio", *GEARBOX_OPTIONS)

    length: Annotated[
        float | None,
        Option("Size", number(1, 100_000, "mm"), "Of the rack, to the nearest pitch. --teeth is then the pinion's."),
    ] = None
    split: Annotated[bool, Option("Body", switch(), "In pieces that fit the printer's bed, and join on pitch.")] = False
    coast_angle: CoastAngle = None

    @cached_property
    def _pitch(self) -> float:
        design = self.replace(length=None, teeth=(self.teeth, MIN_TEETH)) if self.tip_diameter else self
        return pi * design.module_mm / cos(radians(self.helix.usual_angle))

    @property
    def tooth_counts(self) -> tuple[int, ...]:
        if not self.length:
            return super().tooth_counts
        return (*([self.teeth] if isinstance(self.teeth, int) else []), round(self.length / self._pitch))

    @property
    def roles(self) -> tuple[str, ...]:
        return ("pinion", "rack")[-len(self.tooth_counts) :]

    @property
    def worked_out(self) -> Defaults:
        teeth = {**super().with_teeth(self.tooth_counts), "length": None} if self.length else {}
        return {**super().worked_out, **teeth}

    def with_teeth(self, teeth: Sequence[int]) -> Change:
        """A rack that was given by its length keeps that."""
        return {"teeth": teeth[0]} if self.length and len(teeth) > 1 else super().with_teeth(teeth)

    @property
    def _bolts_are_for_bar(self) -> bool:
        """They are the pinion's if there is one, unless the rack has a length or is split."""
        is_single = not any(isinstance(value, tuple) for value in (self.bolts, self.bolt_size))
        return len(self.tooth_counts) == 1 or (bool(self.length or self.split) and is_single and not self.bolt_circle)

    @property
    def has_holes(self) -> bool:
        return self.split or super().has_holes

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

    def following_shifts(self, shifts: Sequence[float], helix_angle: float) -> list[float]:
        return [0.0]

    def body_of(self, context: "BodyContext", groove: float) -> "BodyDraft":
        from gearforge.parts.rack import bar

        if self.mountings[context.index] != "bar":
            return super().body_of(context, groove)
        bed = self.machine.bed or read_printer(DEFAULT_PRINTER).bed
        return bar(context, self.rim, groove, max(bed[:2]) / self.enlargement if bed and self.split else None)

    def installation(self) -> Installation:
        if len(self.tooth_counts) == 1:
            return Installation("rack", (), 1.0)
        return Installation("rack", super().installation().distances, self.tooth_counts[0] * self.module_mm)

    def rating_notes(self) -> list[Phrase]:
        return [phrase("rated-rack")]

    def _check_teeth(self) -> None:
        self._refuse("has no meaning for a rack", ratio=self.ratio)
        if self.tip_diameter and not (self.teeth if self.length else isinstance(self.teeth, tuple)):
            self._refuse("is a pinion's, and a rack alone has none", tip_diameter=self.tip_diameter)
        if not self.length:
            return super()._check_teeth()
        if isinstance(self.teeth, tuple):
            self._refuse("follows from the rack's {@teeth} that you gave", length=self.length)
        if not MIN_TEETH <= self.tooth_counts[-1] <= MAX_TEETH:
            least, most = round_up(MIN_TEETH * self._pitch), round_down(MAX_TEETH * self._pitch)
            text = "{@length=}: a rack has {fewest} to {teeth} teeth, which at this pitch are {least:g} to {most:g} mm."
            values = {"length": self.length, "fewest": MIN_TEETH, "teeth": MAX_TEETH, "least": least, "most": most}
            raise DesignError(words(text, **values), {"length": min(max(self.length, least), most)})

    def _check(self) -> None:
        super()._check()
        self._refuse_kept_tips()
        if len(self.tooth_counts) == 1 and self.shift:
            self._refuse("applies to a pinion, not to a rack", shift=self.shift)
        if isinstance(self.shift, tuple) and self.shift[1]:
            raise DesignError(words("{@shift}: a rack has none; give the pinion's alone."), {"shift": self.shift[0]})
