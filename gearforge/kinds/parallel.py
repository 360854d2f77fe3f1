"""The bases of the kinds whose axes are parallel."""

from collections.abc import Iterator, Sequence
from math import acos, cos, degrees, radians
from typing import TYPE_CHECKING, Annotated, ClassVar, NamedTuple

from gearforge.core.dialect import words
from gearforge.core.errors import Change, DesignError
from gearforge.core.rounding import round_up
from gearforge.design.design import Defaults, FlankChoice, Installation
from gearforge.design.options import Option, choice, compact, number, tooth_length
from gearforge.design.per_gear import MOST_GEARS
from gearforge.kinds.ratios import SHIFT_SUMS, Teeth, reach_misfit
from gearforge.kinds.stage import HAND, CoastAngle, OneStage, RollingCircle

if TYPE_CHECKING:
    from gearforge.parts.context import BodyContext
    from gearforge.parts.part import BodyDraft
    from gearforge.teeth.gear import Gear

MAX_HELIX_ANGLE, USUAL_HELIX_ANGLE = 60.0, 20.0
USUAL_WIDTHS = 8, 10  # modules, of straight teeth and of helical ones
_ORDINARY_HELIX = (8.0, 40.0)  # degrees to which the teeth for a ratio may leave the helix angle
HELIX_ANGLE = number(0, MAX_HELIX_ANGLE, "deg")
TRACE = choice("helical", "double", "herringbone", "double-herringbone")
CentreDistance = Annotated[
    float | None,
    Option(
        "Shift",
        number(0.1, 100_000, "mm"),
        "Between the shafts. Without a module it gives the module. With one, the sum of the profile shifts is solved "
        "for it, and --shift divides that (X:none, auto or balanced); on a helical pair without --helix-angle, that "
        "angle is solved instead.",
        flags=("--center-distance",),
    ),
]
HelixAngle = Annotated[
    float | None, Option("Helix", HELIX_ANGLE, "On the pitch circle.", "20 for helical teeth, else 0")
]
Hand = Annotated[str | None, Option("Helix", HAND, "Of the first gear.", "right")]
Trace = Annotated[str | None, Option("Helix", TRACE, "double has a groove between its halves.", "helical")]
Groove = Annotated[
    float | None, Option("Helix", tooth_length(0.05, 500), "Of a double trace; part of the width.", "1.5 modules")
]


class HelixChoice(NamedTuple):
    """How a design's teeth wind round the axis. An angle of None is left open."""

    angle: float | None = 0.0
    hand: str | None = None
    trace: str | None = None
    groove: float | None = None

    @property
    def usual_angle(self) -> float:
        """The helix angle in degrees, where no centre distance decides it."""
        return USUAL_HELIX_ANGLE if self.angle is None else self.angle


class Parallel(OneStage):
    """A stage of cylindrical gears, the last of which may be a ring or a rack."""

    mate_sign: ClassVar[int] = 1
    """The sign of the curvature of the first gear's mate."""

    @property
    def helix(self) -> HelixChoice:
        return HelixChoice()

    @property
    def typed_distance(self) -> float | None:
        """The centre distance, if the user gave one."""
        return None

    @property
    def signs(self) -> tuple[int, ...]:
        """The sign of each gear's curvature."""
        return (1,) * len(self.tooth_counts)

    def following_shifts(self, shifts: Sequence[float], helix_angle: float) -> list[float]:
        """The profile shifts of those last gears whose shift follows from the others'. The angle is in degrees."""
        return []

    def shared_distance(self, helix_angle: float) -> float | None:
        """The centre distance for meshes that must share one, and would not without profile shift."""
        return None

    @property
    def face_widths(self) -> tuple[float, ...]:
        """Each gear's face width, as typed or by default."""
        is_helical = self.helix.usual_angle
        return self.numbers_or(self.width, round(USUAL_WIDTHS[1 if is_helical else 0] * self.module_mm, 9))

    @property
    def size(self) -> tuple[str, float]:
        if self.typed_distance and not any(self._sizes().values()):
            return "centre_distance", self.typed_distance
        return super().size

    @property
    def module_mm(self) -> float:
        if self.transverse_module:
            return self.transverse_module * cos(radians(self.helix.usual_angle))
        return super().module_mm

    def _first_module(self) -> float:
        cosine = cos(radians(self.helix.usual_angle))
        if self.tip_diameter:
            return self.tip_diameter / (self.tooth_counts[0] / cosine + 2 * self.signs[0] * self.addenda[0])
        return 2 * self.size[1] * cosine / (self.distance_in_teeth(self.free_teeth) or 1)

    def _better_module(self, gears: Sequence["Gear"]) -> float:
        if self.tip_diameter:
            return super()._better_module(gears)
        return gears[0].module * self.size[1] / gears[1].driven_by(gears[0]).mounting()["centre_distance"]

    @property
    def distance_to_reach(self) -> float | None:
        """The typed centre distance, unless it has given the module."""
        return None if self.size[0] == "centre_distance" else self.typed_distance

    @property
    def helix_reaches_distance(self) -> bool:
        """Whether the helix angle is solved for the centre distance. In the transverse system it has no say in that."""
        return bool(self.distance_to_reach) and self.helix.angle is None and not self.transverse_module

    @property
    def shift_reaches_distance(self) -> bool:
        return bool(self.distance_to_reach) and not self.helix_reaches_distance

    def teeth_at(self, distance: float) -> float:
        """The z₂ ± z₁ that have this centre distance without profile shift."""
        return 2 * distance * cos(radians(self.helix.usual_angle)) / self.module_mm

    def _distance_misfit(self, teeth: Teeth) -> float | None:
        if not self.distance_to_reach:
            return None
        total = abs(teeth[0] + self.mate_sign * teeth[1])
        if self.helix_reaches_distance:
            cosine = total * self.module_mm / (2 * self.distance_to_reach)
            angle = degrees(acos(cosine)) if cosine <= 1 else 1 - cosine
            return reach_misfit(angle - USUAL_HELIX_ANGLE, *(it - USUAL_HELIX_ANGLE for it in _ORDINARY_HELIX))
        return reach_misfit((self.teeth_at(self.distance_to_reach) - total) / 2, *SHIFT_SUMS)

    def nominal_gears(self) -> tuple[list["Gear"], Defaults]:
        from gearforge.kinds.layout.parallel import parallel_gears

        return parallel_gears(self)

    def groove_width(self, gears: Sequence["Gear"]) -> float:
        from gearforge.kinds.layout.parallel import groove_width

        return groove_width(self, gears)

    def body_of(self, context: "BodyContext", groove: float) -> "BodyDraft":
        from gearforge.parts.on_shaft import on_shaft
        from gearforge.parts.stack import Stack, Tier

        return on_shaft(Stack([Tier(context, groove)]))

    def can_be_stacked(self, index: int) -> bool:
        return self.mountings[index] == "shaft"

    def distance_in_teeth(self, teeth: Sequence[int]) -> int | None:
        return abs(teeth[0] + self.signs[1] * teeth[1]) if len(teeth) == 2 else None

    def reference_distances(self) -> tuple[float, ...]:
        """The centre distances without profile shift; of a single gear, its own share."""
        teeth, scale = self.tooth_counts, self.module_mm / (2 * cos(radians(self.helix.usual_angle)))
        signed = [sign * count for sign, count in zip(self.signs, teeth, strict=True)]
        return tuple(abs(sum(signed[index : index + 2])) * scale for index in range(max(len(teeth) - 1, 1)))

    def installation(self) -> Installation:
        from gearforge.kinds.layout.parallel import centre_distances

        teeth, typed = self.tooth_counts, self.typed_distance
        distances = (typed,) if typed else centre_distances(self)[: max(self.signs.count(1) - 1, 1)]
        if len(teeth) == 1:
            return Installation("mate", distances, teeth[0])
        return Installation("centre-distance", distances, self.ratio_of(self.free_teeth), (typed,))

    def shared_teeth(self, index: int, more: int) -> Iterator[Change]:
        if len(self.free_teeth) == 2 and index < 2 and self.signs[1]:
            gain, (first, second) = more if index == 0 or self.signs[1] < 0 else -more, self.free_teeth
            yield {"teeth": (first + gain, second - self.signs[1] * gain)}

    def distance_kept(self, distance: float) -> Change:
        return {"centre_distance": round(distance, 4)} if "centre_distance" in self.options() else {}

    def scaled_lengths(self, factor: float) -> Change:
        return {"centre_distance": round(self.distance_to_reach * factor, 4)} if self.distance_to_reach else {}

    @property
    def telling_words(self) -> list[str]:
        profile = [self.profile] if self.profile and self.profile != "standard" else []
        words = [self.helix.trace, self.flank_choice.name, self.helix.hand]
        return [*profile, *(word for word in words if word and word not in ("helical", "involute", "right"))]

    def _check_teeth(self) -> None:
        if self.typed_distance and self.size[0] == "tip_diameter":
            text = "{@tip_diameter} and {@centre_distance} each give the module; keep one, or give the {@module}."
            raise DesignError(words(text), {"tip_diameter": None})
        super()._check_teeth()

    def _check(self) -> None:
        super()._check()
        if len(self.tooth_counts) == 1:
            self._refuse("needs a pair of gears", centre_distance=self.typed_distance)
        if self.flank_choice.name != "involute":
            reason = f"needs involute teeth, not {self.flank_choice.name} ones"
            self._refuse(reason, centre_distance=self.distance_to_reach)


class External(Parallel):
    """One external gear, a pair, or a chain with idlers between its ends."""

    sizes = range(1, MOST_GEARS + 1)

    centre_distance: CentreDistance = None
    flank: Annotated[
        str,
        Option("Flank", choice("involute", "cycloid", "crc"), "The curve; crc has constant relative curvature."),
    ] = "involute"
    rolling_circle: RollingCircle = None
    coast_angle: CoastAngle = None

    @property
    def typed_distance(self) -> float | None:
        return self.centre_distance

    @property
    def flank_choice(self) -> FlankChoice:
        return FlankChoice(self.flank, self.coast_angle, self.numbers(self.rolling_circle))

    def scaled_lengths(self, factor: float) -> Change:
        circles = [circle and round_up(circle * factor, 4) for circle in self.numbers(self.rolling_circle)]
        return {**super().scaled_lengths(factor), **({"rolling_circle": compact(circles)} if any(circles) else {})}

    def _check(self) -> None:
        super()._check()
        if len(self.tooth_counts) == 1:
            self._refuse_kept_tips()
        if len(self.tooth_counts) > 2:
            balanced = self.shift if self.shift == "balanced" else None
            self._refuse("is for one mesh, and a chain has several", centre_distance=self.centre_distance)
            self._refuse("balanced is for one mesh, and a chain has several", shift=balanced)
            self._refuse("does not suit an idler, which carries on both flanks", coast_angle=self.coast_angle)


class Helix(Parallel):
    """A stage whose teeth may wind round the axis."""

    is_helical: ClassVar[bool] = False
    """Whether they do so unless the user says otherwise."""

    helix_angle: HelixAngle = None
    hand: Hand = None
    trace: Trace = None
    groove: Groove = None

    @property
    def helix(self) -> HelixChoice:
        is_open = self.helix_angle is None and (self.is_helical or self.trace)
        return HelixChoice(None if is_open else self.helix_angle or 0.0, self.hand, self.trace, self.groove)

    def _check(self) -> None:
        super()._check()
        if self.trace != "double":
            self._refuse("needs {@trace=double}", groove=self.groove)
        if self.helix_angle == 0:
            self._refuse("has no meaning at {@helix_angle=0}", hand=self.hand, trace=self.trace)
        if self.helix.angle == 0:
            self._refuse("needs a {@helix_angle}", hand=self.hand)
