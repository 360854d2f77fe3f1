"""Crossed helical pairs, also called screw gears."""

from collections.abc import Sequence
from math import cos, radians
from typing import TYPE_CHECKING, Annotated

from gearforge.core.faults import Phrase, phrase
from gearforge.design.design import Defaults
from gearforge.design.options import Numbers, Option, number
from gearforge.design.per_gear import each
from gearforge.kinds.parallel import Hand
from gearforge.kinds.ratios import SHIFT_SUMS, Teeth, reach_misfit
from gearforge.kinds.skew import Cylinders

if TYPE_CHECKING:
    from gearforge.teeth.gear import Gear

STEEPEST_HELIX = 75.0
LEAST_SHAFT_ANGLE, WIDEST_SHAFT_ANGLE = 5.0, 140.0


class Crossed(Cylinders):
    """Two helical gears on crossed shafts. They touch in a point, so they suit light loads."""

    kind = "crossed"
    rank = 9
    examples = ("-m 2 -z 15:24 --bore 8", "-m 1.5 -z 12:36 --helix-angle 60:30")
    example_teeth = "15:24"
    has_flat_outline = True
    hidden_options = ("transverse_module", "transverse_pressure_angle")

    shaft_angle: Annotated[
        float | None,
        Option(
            "Helix",
            number(LEAST_SHAFT_ANGLE, WIDEST_SHAFT_ANGLE, "deg"),
            "Between the shafts.",
            "90, or what the helix angles give",
        ),
    ] = None
    helix_angle: Annotated[
        Numbers,
        Option(
            "Helix",
            each(number(-STEEPEST_HELIX, STEEPEST_HELIX, "deg")),
            "On each pitch circle; a negative one is of the other hand. With a --shaft-angle, give one gear's.",
            "half the shaft angle",
        ),
    ] = None
    hand: Hand = None

    @property
    def typed_helices(self) -> tuple[float | None, ...]:
        """Beside a shaft angle, one helix angle is the first gear's."""
        angles = self.helix_angle  # not by `numbers`, since the teeth may follow from these angles
        if isinstance(angles, int | float):
            return angles, None if self.shaft_angle else angles
        return (angles[0], angles[-1]) if isinstance(angles, tuple) else (None, None)

    @property
    def wanted_shaft_angle(self) -> float | None:
        """None if both helix angles are given, and decide it."""
        return self.shaft_angle or (90.0 if None in self.typed_helices else None)

    @property
    def plain_helices(self) -> tuple[float, float]:
        """The helix angles in degrees, as they are without profile shift."""
        (first, second), total = self.typed_helices, self.wanted_shaft_angle or 0.0
        if first is None:
            first = total / 2 if second is None else total - second
        return first, total - first if second is None else second

    def _plain_distance(self, teeth: Teeth) -> float:
        """In modules, without profile shift."""
        return sum(count / cos(radians(angle)) for count, angle in zip(teeth, self.plain_helices, strict=True)) / 2

    def _distance_misfit(self, teeth: Teeth) -> float | None:
        if not self.distance_to_reach:
            return None
        return reach_misfit(self.distance_to_reach / self.module_mm - self._plain_distance(teeth), *SHIFT_SUMS)

    def _first_module(self) -> float:
        if self.tip_diameter:
            return self.size[1] / (self.tooth_counts[0] / cos(radians(self.plain_helices[0])) + 2 * self.addenda[0])
        return self.size[1] / self._plain_distance(self.tooth_counts)

    def _better_module(self, gears: Sequence["Gear"]) -> float:
        if self.tip_diameter:
            return super()._better_module(gears)
        return gears[0].module * self.size[1] / gears[1].driven_by(gears[0]).mounting()["centre_distance"]

    def nominal_gears(self) -> tuple[list["Gear"], Defaults]:
        from gearforge.kinds.layout.screws import screw_gears

        return screw_gears(self)

    def own_distance(self) -> float:
        from gearforge.kinds.layout.screws import centre_distance

        return centre_distance(self)

    def can_be_stacked(self, index: int) -> bool:
        return True

    @property
    def shift_reaches_distance(self) -> bool:
        return bool(self.distance_to_reach)

    def instructions(self, gears: Sequence["Gear"]) -> list[Phrase]:
        return [phrase("assemble-screws")]

    @property
    def description(self) -> str:
        return "crossed helical pair"

    @property
    def telling_words(self) -> list[str]:
        angles = "-".join(f"{angle:.4g}" for angle in self.plain_helices)
        return [
            *super().telling_words,
            *([f"{angles}deg"] if angles != "45-45" else []),
            *(["left"] if self.hand == "left" else []),
        ]

    def _check(self) -> None:
        super()._check()
        reason = "differs between crossed gears, which share only their normal section"
        self._refuse(
            reason, transverse_module=self.transverse_module, transverse_pressure_angle=self.transverse_pressure_angle
        )
        if None not in self.typed_helices:
            self._refuse("follows from the two values of {@helix_angle}", shaft_angle=self.shaft_angle)
        first, second = self.plain_helices
        if max(abs(first), abs(second)) > STEEPEST_HELIX:
            reason = f"leaves the other gear a helix of over {STEEPEST_HELIX:g}°, which is a worm's"
            self._refuse(reason, helix_angle=self.helix_angle)
        if abs(first + second) > WIDEST_SHAFT_ANGLE:
            self._refuse(f"sets the shafts over {WIDEST_SHAFT_ANGLE:g}° apart", helix_angle=self.helix_angle)
        if abs(first + second) < LEAST_SHAFT_ANGLE:
            self._refuse(
                f"sets the shafts under {LEAST_SHAFT_ANGLE:g}° apart, as for helical gears",
                helix_angle=self.helix_angle,
            )
