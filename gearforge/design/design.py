"""The base of every kind of design: its options, and the questions that only a kind can answer."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

from gearforge.core.dialect import flag
from gearforge.core.errors import Change, DesignError
from gearforge.core.faults import Phrase
from gearforge.design.alignment import Alignment
from gearforge.design.body_rules import BodyRules
from gearforge.design.flank import Modifications
from gearforge.design.gearing import SIZES
from gearforge.design.load import Load
from gearforge.design.options import Option, shown

if TYPE_CHECKING:
    from gearforge.gearset.gearset import Gearset
    from gearforge.teeth.gear import Gear

Defaults = Mapping[str, Any]
"""The values that were chosen for options left open, by their names. A tuple holds one for each gear."""


class FlankChoice(NamedTuple):
    """The curve that a design's flanks follow."""

    name: str = "involute"
    coast_angle: float | None = None
    rolling_circles: tuple[float | None, ...] = ()


class Installation(NamedTuple):
    """What one stage fixes of the machine round it."""

    measure: str  # the code of the words for its `distances`, such as "centre-distance"
    distances: tuple[float, ...]  # in mm
    ratio: float  # for a rack, the travel; for a single gear, its teeth
    typed: tuple[float | None, ...] = ()  # the distances that the user typed, which no default stands in for


class Design(Alignment, Load, Modifications, BodyRules):
    """Any design. Make one through a kind, such as `Spur` or `Bevel`.

    The rest of the package knows a design only by what is declared here. A design has one stage or several, and each
    stage is a design again, of gears that mesh or of one gear.
    """

    loaded_kinds: ClassVar[dict[str, type["Design"]]] = {}
    """Every class so far that has a `kind`."""
    kinds: ClassVar[Mapping[str, type["Design"]]] = loaded_kinds
    """All the kinds. `gearforge.kinds` puts a mapping here that loads them."""
    rank: ClassVar[int] = 100
    """Its place in lists of the kinds."""
    examples: ClassVar[tuple[str, ...]] = ()
    """Options for its command, which the help shows."""
    part_names: ClassVar[tuple[str, ...]] = ()
    """What its parts are called in the names of files, with N for a number."""
    always_each: ClassVar[tuple[str, ...]] = ("teeth",)
    """Options whose one value would not serve all its gears, so that a resolved design has one for each."""
    hidden_options: ClassVar[tuple[str, ...]] = ()
    """Options that it takes only to say why they do not apply."""
    has_flat_outline: ClassVar[bool] = True
    """Whether DXF and SVG can hold its parts."""

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            """`normal_module` is an option of a worm, and on any other design a released name for `module_mm`."""
            return self.module_mm if name == "normal_module" else super().__getattr__(name)

    def __init_subclass__(cls, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        if "kind" in vars(cls):
            Design.loaded_kinds.setdefault(cls.kind, cls)

    @classmethod
    def options(cls) -> dict[str, Option]:
        hidden = {name: replace(super(Design, cls).options()[name], is_hidden=True) for name in cls.hidden_options}
        return {**super().options(), **hidden} if hidden else super().options()

    @classmethod
    def _unknown(cls, key: str) -> str:
        owners = [kind for kind, model in cls.kinds.items() if key in model.model_fields]
        if owners:
            return f"{flag(key)} applies to {', '.join(owners)} designs, not to a {cls.kind} one; remove it."
        return super()._unknown(key).replace(f"of a {cls.__name__.lower()}", f"of a {cls.kind} design")

    @classmethod
    def _normalised(cls, options: dict[str, Any]) -> dict[str, Any]:
        if cls is Design:
            raise DesignError("Design is only the base class; use a kind, such as Spur or Bevel.")
        kind = options.pop("kind", cls.kind)
        if str(kind).strip().lower() != cls.kind:
            raise DesignError(f"kind is {shown(kind)}, but this is a {cls.kind} design; remove it.")
        return super()._normalised(options)

    def _check(self) -> None:
        super()._check()
        if self.filling and all(material and material.made_by != "fdm" for material in self.materials):
            self._refuse("needs a {@material} that is a filament", perimeters=self.perimeters, infill=self.infill)

    # What the whole design answers.

    def gearset(self) -> "Gearset":
        """Its parts on their shafts. Raises Refusal if they cannot be made."""
        raise NotImplementedError

    @property
    def default_name(self) -> str:
        """A name that tells the design."""
        raise NotImplementedError

    @property
    def description(self) -> str:
        """What it is, in a few words."""
        return self.kind

    @property
    def telling_words(self) -> list[str]:
        """What sets its teeth apart from the plainest of its kind."""
        return []

    @property
    def layout_name(self) -> str:
        """How its stages stand to each other."""
        return "inline"

    def stage_designs(self) -> Sequence["Design"]:
        """The design of each stage."""
        return (self,)

    def stage_title(self, stage: int | None) -> str | None:
        """What messages call a stage, such as "stage 2", if they name it."""
        return None

    def for_whole(self, stage: int | None, change: Change) -> Change:
        """The change to this design that makes a change to one stage's options."""
        return change

    def with_stage_changes(self, changes: Sequence[Change]) -> Self:
        """The design with a change to each of its stages, all made at once."""
        return self.replace(**changes[0])

    def by_stage(self, change: Change) -> list[tuple[str | None, Change]]:
        """A change taken apart again: what it does to the whole, and to each stage that has options of its own."""
        return [(None, change)]

    def resolved(self, stages: Sequence[Defaults], whole: Defaults) -> Self:
        """The design with the defaults filled in that were chosen for its stages and for the whole."""
        return self.replace(**{**stages[0], **whole})

    def extra_numbers(self) -> Mapping[str, Any]:
        """What a kind adds at the top of the report."""
        return {}

    # What a stage answers.

    def nominal_gears(self) -> tuple[list["Gear"], Defaults]:
        """Its different gears in the order of its teeth, fitted to each other, and the defaults chosen on the way."""
        raise NotImplementedError

    def installation(self) -> Installation:
        """Where it puts its shafts, even if its teeth cannot be made."""
        raise NotImplementedError

    @property
    def flank_choice(self) -> FlankChoice:
        return FlankChoice()

    @property
    def free_teeth(self) -> tuple[int, ...]:
        """The tooth counts that the user chooses. Any others follow from them."""
        return self.tooth_counts

    @property
    def sets_own_heights(self) -> bool:
        """Whether a system of proportions sets the addendum, the dedendum and the shift."""
        return False

    def has_preset_flanks(self, index: int) -> bool:
        """Whether the user left the slope and the thickness of a gear's teeth to the profile."""
        angles = self.pressure_angle, self.transverse_pressure_angle, self.flank_choice.coast_angle
        return not (any(angles) or self.sets_own_heights)

    @property
    def essential_options(self) -> set[str]:
        """Those that no remedy may simply take away."""
        return {"name", "teeth", "ratio", "length", "stages", *SIZES}

    @property
    def worked_out(self) -> Defaults:
        """The module and the teeth, in place of the options that they follow from."""
        return {}

    @property
    def has_fixed_tips(self) -> bool:
        """Whether a typed size holds its tips where they are, so that none may be lowered without asking."""
        return False

    def keeping_module(self, change: Change) -> Change:
        """The change, with what it takes to leave the module alone where that follows from other options."""
        return change

    @property
    def enveloped_gears(self) -> list[int]:
        """The gears whose teeth their mate sweeps out, so that the user has no say in their tips."""
        return []

    @property
    def solved_shifts(self) -> list[int]:
        """The gears whose profile shift is left to be solved."""
        return list(range(len(self.tooth_counts))) if isinstance(self.shift, str) else []

    @property
    def shift_signs(self) -> tuple[int, ...]:
        """For each gear that takes a shift, how it must follow the first gear's for the shafts to stay."""
        return tuple((-1) ** index for index in range(len(self.free_teeth)))

    def traded_shift(self, shifts: Sequence[float], more: float) -> Change:
        """The change that adds to the first gear's shift, and to the others' what keeps the shafts in place."""
        traded = [round(shift + sign * more, 4) + 0.0 for shift, sign in zip(shifts, self.shift_signs, strict=False)]
        return {"shift": tuple(traded) if len(traded) > 1 else traded[0]}

    def distance_in_teeth(self, teeth: Sequence[int]) -> int | None:
        """What the distance between the shafts is in proportion to, if these are the free teeth and a sum tells it."""
        return None

    def with_teeth(self, teeth: Sequence[int]) -> Change:
        """The change to these free teeth."""
        return {"teeth": tuple(teeth) if len(teeth) > 1 else teeth[0]}

    def shared_teeth(self, index: int, more: int) -> Iterator[Change]:
        """The change, if there is one, that gives a gear more teeth at the same distance between the shafts."""
        yield from ()

    def distance_kept(self, distance: float) -> Change:
        """The change that has the shift solved for this distance between the shafts; empty if it cannot be."""
        return {}

    def scaled_lengths(self, factor: float) -> Change:
        """The typed lengths that must grow and shrink with the module, times a factor."""
        return {}

    def timing_marks(self, gears: Sequence["Gear"], index: int) -> list[float]:
        """The angles in a gear's file at which it needs a mark, to be put in rightly."""
        return []

    def instructions(self, gears: Sequence["Gear"]) -> list[Phrase]:
        """What must be said of its gears: first how they are put together, and then how they are printed."""
        return []

    def rating_notes(self) -> list[Phrase]:
        """What must be said of how this kind is rated."""
        return []
