"""The base of the kinds whose axes cross: screw gears, worms, hypoids and face gears."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, ClassVar, NamedTuple

from gearforge.core.dialect import as_typed, flag, words
from gearforge.core.errors import Change, DesignError
from gearforge.core.faults import Phrase, phrase
from gearforge.design.design import Defaults, Installation
from gearforge.design.options import Numbers, Option, number
from gearforge.design.per_gear import each
from gearforge.kinds.stage import OneStage

if TYPE_CHECKING:
    from gearforge.parts.context import BodyContext
    from gearforge.parts.part import BodyDraft
    from gearforge.teeth.gear import Gear

MountingDistance = Annotated[
    Numbers,
    Option(
        "Bevel",
        each(number(-1e6, 1e6, "mm")),
        "From the mate's axis to the face that stands on the bed.",
        "what leaves a sound back",
    ),
]
Distance = Annotated[
    float | None,
    Option(
        "Shift",
        number(0.1, 100_000, "mm"),
        "Between the shafts. Without a module it gives the module; with one, the profile shift is solved for it.",
        flags=("--center-distance",),
    ),
]

CROWNED_AS_MODULE = 2.0  # mm


class Crowning(NamedTuple):
    """What an enveloped gear gets by default, in modules, so that 0.2 mm of error leave the contact off its edges."""

    gear: int
    lead: float
    profile: float


class SkewAxes(OneStage):
    """A pair on crossed axes. A kind gives `nominal_gears` and `installation`, as any does."""

    sizes = (2,)
    has_flat_outline = False
    shift_words: ClassVar[tuple[str, ...]] = ("auto",)
    """The words that its shift may be."""

    @property
    def usual_crowning(self) -> Crowning | None:
        """That of its enveloped gear, if it has one."""
        return None

    @property
    def enveloped_gears(self) -> list[int]:
        return [self.usual_crowning.gear] if self.usual_crowning else []

    def _crowned(self, typed: Sequence[float | None], default: float) -> tuple[float, ...]:
        """Typed amounts, with a default for the enveloped gear."""
        defaults = [round(default, 6) if index in self.enveloped_gears else 0.0 for index in range(len(typed))]
        return tuple(usual if amount is None else amount for amount, usual in zip(typed, defaults, strict=True))

    @property
    def _crowned_as(self) -> float:
        """The module for which crowning is sized. Errors of mounting do not change with the teeth."""
        return min(2 * self.module_mm, CROWNED_AS_MODULE)

    @property
    def lead_crownings(self) -> Numbers:
        share = self.usual_crowning.lead if self.usual_crowning else 0.0
        return self._crowned(self.typed_lead_crowning, share * max(self.module_mm, self._crowned_as))

    @property
    def typed_lead_crowning(self) -> tuple[float | None, ...]:
        return self.numbers(self.lead_crowning)

    @property
    def profile_crownings(self) -> Numbers:
        """Its default goes with the lead crowning, so that none of that gives the exact envelope."""
        usual = self.usual_crowning
        share = usual.profile if usual and self.numbers(self.lead_crownings)[usual.gear] else 0.0
        return self._crowned(self.numbers(self.profile_crowning), share * self._crowned_as)

    def flank_defaults(self, gears: Sequence["Gear"]) -> Defaults:
        """The values of the options for the profile and the crowning."""
        from gearforge.fitting.flanks import profile_defaults

        crowning = {"lead_crowning": self.lead_crownings, "profile_crowning": self.profile_crownings}
        return profile_defaults(self, gears) | (crowning if self.usual_crowning else {})

    def body_of(self, context: "BodyContext", groove: float) -> "BodyDraft":
        from gearforge.parts.on_shaft import on_shaft
        from gearforge.parts.stack import Stack, Tier

        return on_shaft(Stack([Tier(context)]))

    def rating_notes(self) -> list[Phrase]:
        return [phrase("rated-crossed")]

    def _refuse_for_gear(self, index: int, reason: str, names: Sequence[str]) -> None:
        """Refuses options that were given for this gear in particular."""
        for name, value in self.given().items():
            if name in names and isinstance(value, tuple) and len(value) == len(self.roles) and value[index]:
                others = tuple(None if number == index else own for number, own in enumerate(value))
                change = {name: others if any(others) else None}
                cure = f"use {as_typed(change)}" if any(others) else "leave it out"
                raise DesignError(f"{flag(name)} {words(reason)}: {cure}.", change)

    def _check(self) -> None:
        super()._check()
        if isinstance(self.shift, str) and self.shift not in self.shift_words:
            raise DesignError(
                f"{flag('shift')}: {self.kind} gears cannot be {self.shift}; give a number.", {"shift": None}
            )
        if self.heat_model == "vdi":
            self._refuse("vdi was not made for so much sliding as crossed axes have", heat_model=self.heat_model)


class Cylinders(SkewAxes):
    """A pair on crossed axes whose pitch surfaces are cylinders, a centre distance apart."""

    centre_distance: Distance = None

    @property
    def size(self) -> tuple[str, float]:
        if self.centre_distance and not any(self._sizes().values()):
            return "centre_distance", self.centre_distance
        return super().size

    @property
    def distance_to_reach(self) -> float | None:
        """The typed centre distance, unless it has given the module."""
        return None if self.size[0] == "centre_distance" else self.centre_distance

    def own_distance(self) -> float:
        """The centre distance that its shifts give, even if its teeth cannot be made."""
        raise NotImplementedError

    def installation(self) -> Installation:
        distance = self.centre_distance or self.own_distance()
        return Installation("centre-distance", (distance,), self.ratio_of(self.free_teeth), (self.centre_distance,))

    def distance_kept(self, distance: float) -> Change:
        return {"centre_distance": round(distance, 4)}

    def scaled_lengths(self, factor: float) -> Change:
        return {"centre_distance": round(self.distance_to_reach * factor, 4)} if self.distance_to_reach else {}

    def _check_teeth(self) -> None:
        if self.size[0] == "tip_diameter":
            self._refuse("gives the module, as {@tip_diameter} does", centre_distance=self.centre_distance)
        super()._check_teeth()
