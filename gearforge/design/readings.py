"""What a user has measured on a gear that is to be identified."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Any, NamedTuple

from gearforge.core.dialect import dialect, flag, spell, words
from gearforge.core.errors import DesignError
from gearforge.design.gearing import MAX_TEETH, MIN_TEETH
from gearforge.design.model import Model
from gearforge.design.options import Option, Reader, number, shown, whole

USUAL_ACCURACY = 0.05  # mm; estimated for callipers in unpractised hands

Spans = Mapping[int, float | str] | Sequence[str | tuple[int, float | str]] | str
"""The span over each number of teeth: {3: 15.321}, or as text, "3=15.321"."""

_LENGTH = number(0.1, 100_000, "mm")
_TEETH = whole(MIN_TEETH, MAX_TEETH)
_GROUP = "Readings"


class Measure(NamedTuple):
    """Something that can be measured: the name of its option and, for a span, the teeth that it is over."""

    name: str
    teeth: int = 0

    @property
    def is_length(self) -> bool:
        return self != TIP_HELIX_ANGLE


TIP_DIAMETER, ROOT_DIAMETER = Measure("tip_diameter"), Measure("root_diameter")
MATE_TIP_DIAMETER, CENTRE_DISTANCE = Measure("mate_tip_diameter"), Measure("centre_distance")
TIP_HELIX_ANGLE = Measure("tip_helix_angle")


def span_over(count: int) -> Measure:
    """The span over so many teeth."""
    return Measure("span", count)


def as_given(measure: Measure, value: float) -> str:
    """A reading as this user writes it."""
    if dialect() == "python":
        return f"span={{{measure.teeth}: {spell(value)}}}" if measure.teeth else f"{measure.name}={spell(value)}"
    return f"{flag(measure.name)} {f'{measure.teeth}=' if measure.teeth else ''}{spell(value)}"


def _read_teeth(value: Any) -> int:
    if isinstance(value, list | tuple) or ":" in str(value):
        raise ValueError(words("give the teeth of the gear that you measured, and its mate's as {@mate_teeth}"))
    return int(_TEETH.read(value))


def _read_spans(value: Any) -> dict[int, float] | None:
    if isinstance(value, Mapping):
        value = list(value.items())
    spans: dict[int, float] = {}
    for item in value if isinstance(value, list | tuple) else [value]:
        parts = item.split("=") if isinstance(item, str) else item
        if not (isinstance(parts, list | tuple) and len(parts) == 2):
            example = as_given(span_over(3), 15.32)
            raise ValueError(f"{shown(item)} will not do; give the teeth spanned and the length, as in {example}")
        count, length = whole(1, MAX_TEETH).read(parts[0]), _LENGTH.read(parts[1])
        if spans.setdefault(count, length) != length:
            raise ValueError(
                f"the span over {count} teeth is given as {spans[count]:g} and as {length:g} mm; "
                "give it once, as the mean of your readings"
            )
    return dict(sorted(spans.items())) or None


class Readings(Model):
    """The tooth count of an external spur or helical gear, and whatever else is known of it."""

    teeth: Annotated[int, Option(_GROUP, replace(_TEETH, read=_read_teeth), "Count the gear's teeth.", flags=("-z",))]
    tip_diameter: Annotated[float | None, Option(_GROUP, _LENGTH, "Over the tips.")] = None
    span: Annotated[
        Mapping[int, float] | None,
        Option(
            _GROUP,
            Reader(_read_spans, "K=MM", "mm", repeats=True),
            "The length over K teeth, with the jaws on their outer flanks: 3=15.32 is 15.32 mm over three. Repeatable.",
        ),
    ] = None
    root_diameter: Annotated[float | None, Option(_GROUP, _LENGTH, "Across the roots.")] = None
    tip_helix_angle: Annotated[
        float | None, Option(_GROUP, number(0, 65, "deg"), "Of the tips to the axis; 0 if straight.")
    ] = None
    mate_teeth: Annotated[int | None, Option(_GROUP, _TEETH, "Teeth of the gear that it meshes with.")] = None
    mate_tip_diameter: Annotated[float | None, Option(_GROUP, _LENGTH, "Over that gear's tips.")] = None
    centre_distance: Annotated[
        float | None, Option(_GROUP, _LENGTH, "Between the two axes.", flags=("--center-distance",))
    ] = None
    accuracy: Annotated[float, Option(_GROUP, number(0.001, 2, "mm"), "A length's error.")] = USUAL_ACCURACY

    @classmethod
    def _normalised(cls, options: dict[str, Any]) -> dict[str, Any]:
        if (distance := options.pop("center_distance", None)) is not None:
            if options.get("centre_distance") is not None:
                raise DesignError(words("{@center_distance} says the same as {@centre_distance}; keep one."))
            options["centre_distance"] = distance
        return super()._normalised(options)

    @property
    def measured(self) -> dict[Measure, float]:
        """Every reading, in mm or degrees."""
        values = {
            TIP_DIAMETER: self.tip_diameter,
            **{span_over(count): length for count, length in (self.span or {}).items()},
            ROOT_DIAMETER: self.root_diameter,
            TIP_HELIX_ANGLE: self.tip_helix_angle,
            MATE_TIP_DIAMETER: self.mate_tip_diameter,
            CENTRE_DISTANCE: self.centre_distance,
        }
        return {measure: value for measure, value in values.items() if value is not None}

    def without(self, measure: Measure) -> "Readings":
        """The other readings, of which one must be a length."""
        if measure.teeth:
            return self.replace(span={count: own for count, own in (self.span or {}).items() if count != measure.teeth})
        return self.replace(**{measure.name: None})

    def _check(self) -> None:
        super()._check()
        for measure in (MATE_TIP_DIAMETER, CENTRE_DISTANCE):
            if measure in self.measured and not self.mate_teeth:
                raise DesignError(
                    words("{name!o} needs {@mate_teeth}: count the other gear's teeth.", name=measure.name)
                )
        if not any(measure.is_length for measure in self.measured):
            raise DesignError(
                words(
                    "A tooth count does not tell the size: give the {@tip_diameter}, and if you can a {@span} or two."
                )
            )
        spans = [measure for measure in self.measured if measure.teeth]
        if spans and spans[-1].teeth >= self.teeth:
            raise DesignError(
                f"{as_given(spans[-1], self.measured[spans[-1]])} is over too many teeth for a gear of {self.teeth}: "
                f"measure over about {self.teeth // 9 + 1}."
            )
        for smaller, larger in [*pairwise(spans), *((own, TIP_DIAMETER) for own in (ROOT_DIAMETER, *spans))]:
            self._check_order(smaller, larger)

    def _check_order(self, smaller: Measure, larger: Measure) -> None:
        measured = self.measured
        if smaller in measured and larger in measured and measured[smaller] >= measured[larger]:
            first, second = (as_given(measure, measured[measure]) for measure in (smaller, larger))
            raise DesignError(
                f"{first} and {second} contradict each other: the first must be less. Measure both again."
            )
