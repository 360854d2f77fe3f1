"""A need: what a drive must do, and the limits that it must keep."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Annotated, Any

from gearforge.core.dialect import flag, words
from gearforge.core.errors import DesignError
from gearforge.design.design import Design
from gearforge.design.gearbox import GEARBOX_OPTIONS
from gearforge.design.gearing import MAX_MODULE, MAX_TEETH, MIN_MODULE
from gearforge.design.hardware import RODS, SHAFTS
from gearforge.design.model import Model
from gearforge.design.options import Option, Reader, choice, number, shown, switch, whole
from gearforge.design.printing import read_box
from gearforge.kinds.sized import read_ratio
from gearforge.kinds.spur import Spur

MOST_STAGES = 4
FEWEST_TEETH = 8
"""Below this no shift leaves an involute pinion both free of undercut and with a tip."""
USUAL_TEETH = 12, 120
KIND_NAMES = "spur", "helical", "planetary", "split-ring", "bevel", "worm"
RUNNING = (
    *("speed", "life", "lubrication", "friction", "ambient", "housing", "housing_area", "duty", "heat_model"),
    "application_factor",
)
"""The options of the load that every candidate takes as they are."""
_MAKING = "material", "material_file", "printer", "backlash", "perimeters", "infill", "name", *GEARBOX_OPTIONS
MOST_LISTED = 30
_RATIO, _TORQUE = number(1e-5, 1e5), Design.options()["torque"].reader
_NEED, _LIMITS, _LIST = "Need", "Limits", "List"


def _two(one: Reader, example: str, is_range: bool = True) -> Reader:
    """Two values, or one that stands for both."""

    def read(value: Any) -> tuple[Any, Any]:
        parts = value.split(":") if isinstance(value, str) else value if isinstance(value, list | tuple) else [value]
        if len(parts) not in (1, 2):
            raise ValueError(f"{shown(value)} will not do; give one value or two, as in {example}")
        first, last = one.read(parts[0]), one.read(parts[-1])
        if is_range and first > last:
            raise ValueError(f"{shown(value)} runs backward; write {last:g}:{first:g}")
        return first, last

    return replace(one, read=read, metavar=f"{one.metavar}[:{one.metavar}]")


def _read_kinds(value: Any) -> tuple[str, ...]:
    given = value if isinstance(value, list | tuple) else [value]
    names = {choice(*KIND_NAMES).read(name) for item in given for name in str(item).replace(":", ",").split(",")}
    if not names:
        raise ValueError(f"name one or more of {', '.join(KIND_NAMES)}")
    return tuple(kind for kind in KIND_NAMES if kind in names)


def _same(name: str, help: str = "") -> Option:
    """An option as a design declares it."""
    option = Design.options()[name]
    return replace(option, help=help or option.help)


def _as_typed(name: str, help: str = "") -> Option:
    """The same, kept as it was given so that a candidate's command can repeat it. `Need.pair` reads it."""
    option = _same(name, help)
    return replace(option, reader=replace(option.reader, read=lambda value: value))


class Need(Model):
    """The options of a search."""

    ratio: Annotated[
        float,
        Option(
            _NEED,
            Reader(partial(read_ratio, limits=_RATIO), "RATIO", limits=_RATIO.limits),
            "The input's speed over the output's, as 30 or 22:7. Below 1 the output is the faster.",
        ),
    ]
    ratio_tolerance: Annotated[
        float, Option(_NEED, number(0, 50, "%"), "By how much it may be missed, in per cent.")
    ] = 1.0
    axes: Annotated[
        str | None,
        Option(_NEED, choice("parallel", "coaxial", "right-angle"), "How the output lies to the input.", "any"),
    ] = None
    centre_distance: Annotated[
        float | None,
        Option(_NEED, number(1, 100_000, "mm"), "Between the input and the output.", flags=("--center-distance",)),
    ] = None
    self_locking: Annotated[bool, Option(_NEED, switch(), "The output cannot drive the input.")] = False
    bore: Annotated[
        tuple[float, float] | None,
        Option(_NEED, _two(number(0.5, 500, "mm"), "5:8", False), "For the input shaft, and for all the others."),
    ] = None

    max_size: Annotated[
        tuple[float, ...] | None,
        Option(
            _LIMITS,
            Reader(partial(read_box, side=number(1, 100_000, "mm"), counts=[3], example="160:120:70"), "X:Y:Z", "mm"),
            "A box that the gears or their gearbox must fit, whichever way round.",
        ),
    ] = None
    stages: Annotated[
        tuple[int, int] | None,
        Option(
            _LIMITS,
            _two(whole(1, MOST_STAGES), "2 or 1:3"),
            "How many stages: a number, or a range.",
            f"1:{MOST_STAGES}",
        ),
    ] = None
    teeth_range: Annotated[
        tuple[int, int],
        Option(_LIMITS, _two(whole(FEWEST_TEETH, MAX_TEETH), "12:60"), "Of every gear but a worm.", "12:120"),
    ] = USUAL_TEETH
    kind: Annotated[
        tuple[str, ...] | None,
        Option(
            _LIMITS,
            Reader(_read_kinds, "|".join(KIND_NAMES), repeats=True),
            "What the stages may be; repeatable.",
            "all that suit the axes; spur, when ranked by ratio",
        ),
    ] = None
    module: Annotated[
        tuple[float, float] | None,
        Option(_LIMITS, _two(number(MIN_MODULE, MAX_MODULE, "mm"), "1 or 1:2"), "One, or a range.", "0.3:20", ("-m",)),
    ] = None
    profile: Annotated[
        str | None,
        Option(_LIMITS, choice("standard", "hcr", "lcr"), "Of every stage.", "any under a load, else standard"),
    ] = None

    rank: Annotated[
        str, Option(_LIST, choice("size", "mass", "efficiency", "temperature", "ratio"), "What counts as best.")
    ] = "size"
    top: Annotated[int, Option(_LIST, whole(1, MOST_LISTED), "How many designs to list.")] = 5

    output_torque: Annotated[float | None, Option("Load", _TORQUE, "In N·m, in place of --torque.")] = None
    torque: Annotated[float | None, _same("torque", "At the input, in N·m.")] = None
    peak_torque: Annotated[float | None, _same("peak_torque", "The most that the same shaft ever meets.")] = None
    speed: Annotated[float | None, _same("speed", "Of the input.")] = None
    material: Annotated[
        Any, _as_typed("material", "One of `gearforge list materials`, or FILE.toml; or DRIVING:DRIVEN.")
    ] = None
    material_file: Annotated[Any, _as_typed("material_file")] = None
    life: Annotated[float | None, _same("life")] = None
    lubrication: Annotated[str | None, _same("lubrication")] = None
    friction: Annotated[float | None, _same("friction")] = None
    ambient: Annotated[float | None, _same("ambient")] = None
    housing: Annotated[str | None, _same("housing")] = None
    housing_area: Annotated[float | None, _same("housing_area")] = None
    duty: Annotated[float | None, _same("duty")] = None
    heat_model: Annotated[str | None, _same("heat_model")] = None
    application_factor: Annotated[float | None, _same("application_factor")] = None

    gearbox: Annotated[bool | None, _same("gearbox", "Each design is a whole unit, whose housing is its size.")] = None
    motor: Annotated[str | int | None, _same("motor")] = None
    output_shaft: Annotated[float | None, _same("output_shaft")] = None

    printer: Annotated[Any, _as_typed("printer", "Its line limits the teeth, and its bed the parts.")] = None
    backlash: Annotated[float | None, _same("backlash")] = None
    perimeters: Annotated[int | None, _same("perimeters")] = None
    infill: Annotated[float | None, _same("infill")] = None
    name: Annotated[str | None, _same("name")] = None

    @classmethod
    def _normalised(cls, options: dict[str, Any]) -> dict[str, Any]:
        if (american := options.pop("center_distance", None)) is not None:
            if options.get("centre_distance") is not None:
                raise DesignError(f"{flag('center_distance')} says the same as {flag('centre_distance')}; keep one.")
            options["centre_distance"] = american
        return super()._normalised(options)

    @property
    def load(self) -> float | None:
        """The torque that was given, at whichever shaft."""
        return self.torque or self.output_torque

    @property
    def handed_on(self) -> Mapping[str, Any]:
        """The options that go into every candidate as they are."""
        given = {name: value for name, value in self.given().items() if name in (*RUNNING, *_MAKING)}
        return {"output_shaft": self.bore[1], **given} if self.gearbox and self.bore else given

    @property
    def least_bores(self) -> tuple[float, float] | None:
        """What the first gear and the others must have room for. A gearbox chooses its own rods, if it can."""
        if not self.gearbox:
            return self.bore
        first, others = self.bore or (min(RODS), min(RODS))
        return max(first, SHAFTS[str(self.motor)].diameter if self.motor else 0.0), others

    @cached_property
    def pair(self) -> Design:
        """Some pair that is made and run as every stage will be. It reads and checks those options."""
        return Spur(module=2, teeth=(20, 40), torque=self.load, peak_torque=self.peak_torque, **self.handed_on)

    def _refuse(self, is_wrong: object, text: str, *without: str) -> None:
        if is_wrong:
            raise DesignError(words(text, **self.given()), dict.fromkeys(without))

    def _check(self) -> None:
        refuse = self._refuse
        refuse(
            self.torque and self.output_torque,
            "{@output_torque} follows from the {@torque}; give one of them.",
            "torque",
        )
        refuse(self.speed and not self.load, "{@speed} needs a {@torque} or an {@output_torque}.", "speed")
        refuse(self.load and not self.material, "A load needs a {@material} to be rated, such as {@material=petg}.")
        refuse(self.load and not self.speed, "A load needs the input's {@speed} in rpm; by hand that is about 30.")
        is_low = self.output_torque and self.peak_torque and self.peak_torque < self.output_torque
        refuse(
            is_low, "{@peak_torque=} is below the {@output_torque}, and both are the output's; raise it.", "peak_torque"
        )
        for size in (size for size in self.bore or () if self.gearbox and size not in RODS):
            text = "{@bore}: a gearbox has no bearing for a rod of {size:g} mm; give sizes from {sizes}."
            raise DesignError(words(text, size=size, sizes=", ".join(f"{own:g}" for own in RODS)))
        differs = self.bore and self.output_shaft not in (None, self.bore[1])
        refuse(differs, "{@output_shaft=} and {@bore=} differ on the same shaft; leave one out.", "output_shaft")
        materials: Sequence[Any] = self.pair.materials
        is_metal = self.load and all(own.is_metal for own in materials)
        refuse(
            is_metal, "{@material}: only plastic gears are rated; give a plastic for one of the two, as in steel:pom."
        )
        needs_load = self.rank in ("efficiency", "temperature") and not self.load
        refuse(needs_load, "{@rank=} needs a torque, a {@speed} and a {@material}.", "rank")
        on_one_axis = self.centre_distance and self.axes == "coaxial"
        refuse(
            on_one_axis,
            "{@axes=} leaves no {@centre_distance} between input and output; leave one out.",
            "centre_distance",
        )
