"""Compound gears: several rows of teeth on one body."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from string import ascii_lowercase
from typing import TYPE_CHECKING, Annotated, Any, Self

from gearforge.core.dialect import as_typed, flag, spell
from gearforge.core.errors import Change, DesignError
from gearforge.design.design import Defaults
from gearforge.design.gearbox import GEARBOX_OPTIONS
from gearforge.design.options import Numbers, Option, Words, compact
from gearforge.design.per_gear import each
from gearforge.kinds.composite import Composite
from gearforge.kinds.helical import Helical
from gearforge.kinds.spur import Spur
from gearforge.kinds.stage import OneStage

if TYPE_CHECKING:
    from gearforge.gearset.gearset import Gearset

_HELP_FOR_ROWS = {
    "hand": "Of each row.",
    "module": "Size of the teeth: the normal module.",
    "tip_diameter": "Of each row, in place of --module.",
}


def _for_each_row(name: str) -> Option:
    """A helical gear's option, with a value for each row."""
    option = Helical.options()[name]
    text = _HELP_FOR_ROWS.get(name, option.help)
    return Option(option.group, each(option.reader), text, option.default, option.flags)


class Compound(Composite):
    """One part with two or more rows of teeth, from the bed up. Each row has its own module, helix and width."""

    kind = "compound"
    rank = 7
    examples = ("-m 0.8:1 -z 40:18 -b 6:8 --bore 4", "-m 1.5 -z 45:18 --helix-angle 20:none --bearing 625")
    stage_word = "row"
    hidden_options = GEARBOX_OPTIONS

    module: Annotated[Numbers, _for_each_row("module")] = None  # type: ignore[assignment]
    diametral_pitch: Annotated[Numbers, _for_each_row("diametral_pitch")] = None  # type: ignore[assignment]
    transverse_module: Annotated[Numbers, _for_each_row("transverse_module")] = None  # type: ignore[assignment]
    circular_pitch: Annotated[Numbers, _for_each_row("circular_pitch")] = None  # type: ignore[assignment]
    tip_diameter: Annotated[Numbers, _for_each_row("tip_diameter")] = None
    transverse_pressure_angle: Annotated[Numbers, _for_each_row("transverse_pressure_angle")] = None  # type: ignore[assignment]
    profile: Annotated[Words, _for_each_row("profile")] = None  # type: ignore[assignment]
    pressure_angle: Annotated[Numbers, _for_each_row("pressure_angle")] = None  # type: ignore[assignment]
    backlash: Annotated[Numbers, _for_each_row("backlash")] = None  # type: ignore[assignment]
    helix_angle: Annotated[Numbers, _for_each_row("helix_angle")] = None
    hand: Annotated[Words, _for_each_row("hand")] = None
    trace: Annotated[Words, _for_each_row("trace")] = None
    groove: Annotated[Numbers, _for_each_row("groove")] = None

    @classmethod
    def options(cls) -> dict[str, Option]:
        """The help leaves out those that need a mesh."""
        return {
            name: replace(
                option,
                is_hidden=(option.group in ("Load", "Contact analysis") and "material" not in name) or name == "sector",
            )
            for name, option in super().options().items()
        }

    @classmethod
    def _is_of_rows(cls, name: str) -> bool:
        """Whether each row has its own value of an option. The body, the material and the chamfer are the part's."""
        option = cls.options()[name]
        return option.reader.per_gear and option.group != "Body" and name not in ("material", "foot_chamfer")

    @cached_property
    def _rows(self) -> list[OneStage]:
        given = {name: value for name, value in self.given().items() if name != "name"}
        shared = {name: value for name, value in given.items() if not isinstance(value, tuple)}
        rows, idle = [], [dict[str, str]() for _ in self.tooth_counts]
        for row in range(len(self.tooth_counts)):
            own = {name: value[row] for name, value in given.items() if name not in shared and value[row] is not None}
            is_helical = self.numbers(self.helix_angle)[row] or self.for_each(self.trace)[row]
            if self.numbers(self.helix_angle)[row] == 0 and "trace" not in own:
                is_helical, own = False, {name: value for name, value in own.items() if name != "helix_angle"}
            model = Helical if is_helical or own.keys() & {"hand", "groove"} else Spur
            own = own if is_helical or model is Spur else {**own, "helix_angle": 0.0}  # which refuses them by name
            try:
                rows.append(self._stage_design(row, model, shared, own, idle[row]))
            except DesignError as error:
                kept = {name: value for name, value in error.remedy.items() if isinstance(value, tuple) and any(value)}
                raise DesignError(f"{error} That is {as_typed(kept)}." if kept else str(error), error.remedy) from None
        self._refuse_idle([{name: why for name, why in own.items() if shared[name] != 0} for own in idle])
        return rows

    def stage_designs(self) -> Sequence[OneStage]:
        return self._rows

    def gearset(self) -> "Gearset":
        from gearforge.kinds.layout.assembly import stack

        return stack(self, self._rows)

    @property
    def description(self) -> str:
        return "compound gear"

    @property
    def default_name(self) -> str:
        first, *others = (row.size_in_name for row in self._rows)
        size = "-".join([first, *(other.lstrip(ascii_lowercase) for other in others if set(others) != {first})])
        return f"{self.kind}-{size}-z{spell(self.teeth)}".replace(":", "-")

    def for_whole(self, stage: int | None, change: Change) -> Change:
        if stage is None:
            return change
        of_row = {name: value for name, value in change.items() if name in self.options() and self._is_of_rows(name)}
        if isinstance(of_row.get("shift"), str):  # a word serves all the rows
            del of_row["shift"]
        return {**change, **self.change_for(stage, **of_row)}

    def resolved(self, stages: Sequence[Defaults], whole: Defaults) -> Self:
        options: dict[str, Any] = {}
        for name in dict.fromkeys(name for own in stages for name in own if name in self.options()):
            values = [own.get(name) for own in stages]
            first_given = next((value for value in values if value is not None), None)
            options[name] = compact(values) if self._is_of_rows(name) else first_given
        return self.replace(**{**options, **whole})

    def _check(self) -> None:
        if not isinstance(self.teeth, tuple) or None in self.teeth:
            raise DesignError(f"{flag('teeth')} needs a number for each of two or more rows, such as 40:12.")
        self._refuse("is for a gear with one row of teeth", sector=self.sector)
        self._check_value_counts()
        for name, value in self.given().items():
            if isinstance(value, tuple) and not self._is_of_rows(name):
                one = next(item for item in value if item is not None)
                raise DesignError(f"{flag(name)}: a compound gear is one part, so give one value.", {name: one})
        self.stage_designs()
