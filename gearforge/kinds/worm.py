"""Worms, with a throated wheel or a helical one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import asin, atan, cos, degrees, inf
from typing import TYPE_CHECKING, Annotated

from gearforge.core.dialect import flag, words
from gearforge.core.errors import Change, DesignError
from gearforge.core.faults import Fault, Phrase
from gearforge.core.rounding import round_up
from gearforge.design.body import FLANGE_OPTIONS
from gearforge.design.design import Defaults, Design
from gearforge.design.gearing import MAX_MODULE, MAX_TEETH, MIN_MODULE
from gearforge.design.options import Numbers, Option, choice, number, whole
from gearforge.design.per_gear import each
from gearforge.kinds.parallel import Hand
from gearforge.kinds.ratios import SHIFT_SUMS, Teeth, ratio_misfit, reach_misfit
from gearforge.kinds.skew import Crowning, Cylinders

if TYPE_CHECKING:
    from gearforge.parts.context import BodyContext
    from gearforge.parts.part import BodyDraft
    from gearforge.teeth.gear import Gear

MOST_STARTS, FEWEST_TEETH = 8, 8
STEEPEST_LEAD = 45.0  # degrees
_USUAL_QUOTIENT, _FOR_EACH_START = 10.0, 2.5  # of the worm's diameter, in modules; the second keeps the lead under 22°
_ENOUGH_TEETH = 24  # on a wheel that is chosen for a ratio
THROATED_CROWNING = Crowning(1, 0.04, 0.012)
_SIZE = number(0.1, 5000, "mm")


class Worm(Cylinders):
    """A worm and its wheel, on shafts at a right angle. The module is the worm's axial one."""

    kind = "worm"
    rank = 10
    examples = ("-m 2 -z 1:30 --bore 6:8", "-m 1.5 -z 2:41 --wheel helical --shaft-end-diameter 8 --bore 8")
    example_teeth = "1:30"
    part_names = ("worm", "wheel")
    hidden_options = ("tip_diameter", "transverse_module")
    always_each = ("teeth", "width", "shift", "lead_crowning")

    module: Annotated[
        float | None,
        replace(Design.options()["module"], help="The worm's axial module, which is the wheel's transverse one."),
    ] = None
    teeth: Annotated[
        int | Sequence[int] | str | None,
        replace(
            Design.options()["teeth"], reader=each(whole(1, MAX_TEETH)), help="The worm's starts and the wheel's teeth."
        ),
    ] = None
    width: Annotated[
        Numbers,
        replace(
            Design.options()["width"],
            help="The worm's length and the wheel's face width; one value is the wheel's.",
            default="π·m·(4.5 + 0.02·z₂), and 2·m·√(q + 1)",
        ),
    ] = None
    normal_module: Annotated[
        float | None,
        Option("Size", number(MIN_MODULE, MAX_MODULE, "mm"), "Across the thread, in place of --module."),
    ] = None
    worm_diameter: Annotated[
        float | None, Option("Size", _SIZE, "The worm's pitch diameter.", "10 modules, or 2.5 for each start")
    ] = None
    worm_form: Annotated[
        str | None,
        Option(
            "Flank",
            choice("zi", "za", "zn"),
            "zi is involute; za is straight in the axial section, zn in the normal.",
            "zi, or zn on a worm that is too steep for that",
        ),
    ] = None
    wheel: Annotated[
        str,
        Option("Flank", choice("throated", "helical"), "throated wraps round the worm; helical forgives its place."),
    ] = "throated"
    hand: Hand = None
    shaft_end_diameter: Annotated[
        float | None, Option("Body", _SIZE, "Makes the worm one piece with two shaft ends.", "two thirds of its root")
    ] = None
    shaft_end_length: Annotated[float | None, Option("Body", _SIZE, "Of each.", "1.5 times their diameter")] = None

    @property
    def roles(self) -> tuple[str, ...]:
        return "worm", "wheel"

    @property
    def is_throated(self) -> bool:
        return self.wheel == "throated"

    @property
    def has_shaft_ends(self) -> bool:
        return bool(self.shaft_end_diameter or self.shaft_end_length)

    def _sizes(self) -> dict[str, float | None]:
        return {**super()._sizes(), "normal_module": self.normal_module}

    @property
    def diameter(self) -> float:
        """The worm's pitch diameter."""
        return self.worm_diameter or round(self._quotient * self.module_mm, 9)

    @property
    def _quotient(self) -> float:
        return max(_USUAL_QUOTIENT, _FOR_EACH_START * self.tooth_counts[0])

    @property
    def lead_angle(self) -> float:
        """In radians, on the pitch cylinder."""
        rise = self.tooth_counts[0] * self.module_mm / self.diameter
        return asin(min(rise, 1.0)) if self.normal_module else atan(rise)

    @property
    def axial_module(self) -> float:
        return self.module_mm / cos(self.lead_angle) if self.normal_module else self.module_mm

    @property
    def face_widths(self) -> tuple[float, float]:
        """The worm's length and the wheel's face width."""
        from gearforge.formulas.crossed import usual_worm_sizes

        module, (length, width) = self.axial_module, self._wheels(self.width)
        long, wide = map(float, usual_worm_sizes(module, self.diameter, self.tooth_counts[1]))
        return length or round_up(long, 2), width or round(wide, 1 if module >= 0.5 else 2)

    def _wheels(self, option: Numbers) -> tuple[float | None, ...]:
        """An option for each gear, of which one value is the wheel's alone."""
        return self.numbers(option) if isinstance(option, tuple) else (None, self.numbers(option)[1])

    @property
    def wheel_shift(self) -> float | None:
        return self._wheels(self.shift)[1]

    @property
    def usual_crowning(self) -> Crowning | None:
        return THROATED_CROWNING if self.is_throated else None

    @property
    def typed_lead_crowning(self) -> tuple[float | None, ...]:
        return self._wheels(self.lead_crowning)

    def each(self, name: str) -> tuple[object, ...]:
        is_wheels = name in ("width", "lead_crowning")
        return self._wheels(self.__dict__[name]) if is_wheels else super().each(name)

    def _serves(self, name: str, index: int) -> bool:
        """A worm with shaft ends has nothing else, and a throated wheel leaves no room for a flange."""
        if (not index and (self.has_shaft_ends or name == "sector")) or (
            index and self.is_throated and name in FLANGE_OPTIONS
        ):
            return False
        is_for_web = name in ("spokes", "lightening_holes", "bolt_circle", "bolts", "bolt_size", *FLANGE_OPTIONS)
        return super()._serves(name, index) and bool(index or not (is_for_web and self._serves_all(name)))

    def _distance_misfit(self, teeth: Teeth) -> float | None:
        if not self.distance_to_reach:
            return None
        plain = self.replace(ratio=None, teeth=teeth, centre_distance=None)
        return reach_misfit((self.distance_to_reach - plain.plain_distance) / self.module_mm, *SHIFT_SUMS)

    def _misfit(self, teeth: Teeth) -> float:
        """Without a distance to reach, the best has the fewest starts that leave the wheel enough teeth."""
        try:
            of_size = self._distance_misfit(teeth)
        except DesignError:  # too many starts for a typed diameter
            return inf
        of_size = max(_ENOUGH_TEETH - teeth[1], 0) if of_size is None else of_size
        return ratio_misfit(self.ratio_of(teeth), self.wanted_ratio) + of_size

    def choose_teeth(self) -> Teeth:
        starts = [self.teeth] if isinstance(self.teeth, int) else range(1, MOST_STARTS + 1)
        found = [(count, round(count * self.wanted_ratio)) for count in starts]
        if not (found := [teeth for teeth in found if FEWEST_TEETH <= teeth[1] <= MAX_TEETH]):
            raise self._ratio_out_of_reach()
        return min(found, key=self._misfit)

    def _first_module(self) -> float:
        teeth = self.tooth_counts[1] + 2 * (self.wheel_shift or 0.0)
        return (2 * self.size[1] - (self.worm_diameter or 0.0)) / (
            teeth + (0 if self.worm_diameter else self._quotient)
        )

    def _better_module(self, gears: Sequence["Gear"]) -> float:
        fixed, now = (self.worm_diameter or 0.0) / 2, gears[1].driven_by(gears[0]).mounting()["centre_distance"]
        return gears[0].module * (self.size[1] - fixed) / (now - fixed)

    @property
    def size_in_name(self) -> str:
        return f"mn{self.normal_module:g}" if self.normal_module else super().size_in_name

    def nominal_gears(self) -> tuple[list["Gear"], Defaults]:
        from gearforge.kinds.layout.worms import worm_gears

        return worm_gears(self)

    @property
    def plain_distance(self) -> float:
        """The centre distance without profile shift."""
        return (self.diameter + self.tooth_counts[1] * self.axial_module) / 2

    def own_distance(self) -> float:
        from gearforge.kinds.layout.worms import centre_distance

        return centre_distance(self)

    @property
    def own_shaft_options(self) -> tuple[str, ...]:
        return ("shaft_end_diameter", "shaft_end_length") if self.has_shaft_ends else ()

    def body_of(self, context: "BodyContext", groove: float) -> "BodyDraft":
        from gearforge.kinds.layout.worms import journalled

        return (
            journalled(self, context) if self.has_shaft_ends and not context.index else super().body_of(context, groove)
        )

    def own_faults(self, gears: Sequence["Gear"]) -> Iterator[Fault]:
        from gearforge.kinds.layout.worms import worm_faults

        return worm_faults(self, gears)

    def instructions(self, gears: Sequence["Gear"]) -> list[Phrase]:
        from gearforge.kinds.layout.worms import instructions

        return instructions(self, gears)

    @property
    def solved_shifts(self) -> list[int]:
        return [1] if self.shift == "auto" or self.distance_to_reach else []

    @property
    def shift_signs(self) -> tuple[int, ...]:
        return 0, 1

    def traded_shift(self, shifts: Sequence[float], more: float) -> Change:
        """A worm takes no shift, so the wheel's moves the shafts."""
        return {"shift": round(shifts[1] + abs(more), 4), "centre_distance": None}

    def scaled_lengths(self, factor: float) -> Change:
        diameter = {"worm_diameter": round_up(self.worm_diameter * factor, 4)} if self.worm_diameter else {}
        return {**super().scaled_lengths(factor), **diameter}

    @property
    def telling_words(self) -> list[str]:
        own = [self.worm_form or "zi", self.wheel, self.hand or "right"]
        return [*super().telling_words, *(word for word in own if word not in ("zi", "throated", "right"))]

    def _check_teeth(self) -> None:
        self._refuse("is not one that gives a worm's module; give the {@worm_diameter}", tip_diameter=self.tip_diameter)
        super()._check_teeth()
        starts, teeth = self.tooth_counts
        if starts > MOST_STARTS or teeth < FEWEST_TEETH:
            text = "{@teeth} is a worm's 1 to {most} starts and a wheel's {fewest} or more teeth, such as 1:30."
            raise DesignError(words(text, most=MOST_STARTS, fewest=FEWEST_TEETH))

    def _check(self) -> None:
        if self.is_throated:
            self._refuse_for_gear(1, "needs {@wheel=helical}, and does not go on a throated one", FLANGE_OPTIONS)
        if self.has_shaft_ends:
            self._refuse_for_gear(
                0, "does not go on a worm with shaft ends", ("bore", "shaft", "bearing", "hub_diameter")
            )
        super()._check()
        if self._wheels(self.shift)[0]:
            raise DesignError(
                f"{flag('shift')}: a worm takes none; give the wheel's alone.", {"shift": self.wheel_shift}
            )
        if self.is_throated:
            self._refuse_kept_tips()
        if self.worm_diameter and self.centre_distance and self.worm_diameter >= 2 * self.centre_distance:
            self._refuse("leaves no room for a wheel at this {@centre_distance}", worm_diameter=self.worm_diameter)
        if self.distance_to_reach:
            self._refuse("follows from the {@centre_distance}", shift=self.shift)

    def _check_last(self) -> None:
        super()._check_last()
        if degrees(self.lead_angle) > STEEPEST_LEAD + 1e-9:
            usual = round(self._quotient * self.module_mm, 6)
            text = "{@worm_diameter=} gives the worm a lead angle of over {most:g}°; use {usual}, or fewer starts."
            values = {"worm_diameter": self.worm_diameter, "most": STEEPEST_LEAD, "usual": {"worm_diameter": usual}}
            raise DesignError(words(text, **values), {"worm_diameter": usual})
