"""The options that every kind of gear has for its size and its teeth."""

from collections.abc import Sequence
from typing import Annotated, Any, ClassVar

from gearforge.design.model import Model
from gearforge.design.options import (
    Numbers,
    Option,
    british,
    choice,
    each,
    flag,
    number,
    read_as,
    round_down,
    round_up,
    switch,
    text,
    whole,
    word_or,
)
from gearforge.design.presets import PROFILES
from gearforge.errors import Change, DesignError, Finding

MIN_TEETH, MAX_TEETH = 4, 1000
MIN_MODULE, MAX_MODULE = 0.1, 50.0
MAX_SHIFT = 3.0
INCH = 25.4


class Gearing(Model):
    """Size, profile and shift. Each further group of options builds on this one."""

    kind: ClassVar[str]

    name: Annotated[str | None, Option("Output", text(), "Name of the files.", "one that tells the design")] = None
    module: Annotated[
        float | None,
        Option(
            "Size",
            number(MIN_MODULE, MAX_MODULE, "mm"),
            "Size of the teeth: the normal module, or a bevel gear's outer transverse one.",
            flags=("-m",),
        ),
    ] = None
    diametral_pitch: Annotated[
        float | None,
        Option("Size", number(INCH / MAX_MODULE, INCH / MIN_MODULE), "Teeth per inch, in place of --module."),
    ] = None
    teeth: Annotated[
        int | Sequence[int] | str,
        Option(
            "Size",
            each(whole(MIN_TEETH, MAX_TEETH)),
            "Teeth of each gear, such as 25:50: pinion before ring or rack, sun before planet.",
            flags=("-z",),
        ),
    ]
    width: Annotated[
        Numbers,
        Option(
            "Size",
            each(number(0.1, 2000, "mm")),
            "Face width.",
            "8 modules; helical, 10 modules; bevel, 0.28 of the cone distance and at most 10 modules",
            ("-b",),
        ),
    ] = None
    profile: Annotated[
        str | None, Option("Profile", choice(*PROFILES), "Basic rack; the next options override it.", "standard")
    ] = None
    pressure_angle: Annotated[
        float | None, Option("Profile", number(5, 45, "deg"), "Normal pressure angle.", "the profile's")
    ] = None
    addendum: Annotated[
        Numbers, Option("Profile", each(number(0.1, 2.5, "modules")), "Height of the tip.", "the profile's")
    ] = None
    dedendum: Annotated[
        Numbers, Option("Profile", each(number(0.1, 3, "modules")), "Depth of the root.", "the profile's")
    ] = None
    root_radius: Annotated[
        Numbers,
        Option("Profile", each(number(0, 1, "modules")), "Rounding of the rack's tip.", "the profile's, or what fits"),
    ] = None
    shift: Annotated[
        Numbers,
        Option(
            "Shift",
            word_or(("auto", "balanced"), each(number(-MAX_SHIFT, MAX_SHIFT, "modules"))),
            "Profile shift. auto is the least that avoids undercut; balanced equalises the specific sliding.",
            "0",
        ),
    ] = None
    shorten_tips: Annotated[
        bool, Option("Shift", switch(), "By default, tips are shortened where a shifted or an internal pair needs it.")
    ] = True

    @classmethod
    def _normalised(cls, options: dict[str, Any]) -> dict[str, Any]:
        options = super()._normalised(options)
        for other in [key for key in options if british(key) != key]:
            if options[other] is None:
                del options[other]
            elif british(other) in options:
                raise DesignError(f"{flag(other)} says the same as {flag(british(other))}; keep one.")
            else:
                options[british(other)] = options.pop(other)
        if "no_shorten_tips" in options and "shorten_tips" not in options:
            options["shorten_tips"] = not read_as("--no-shorten-tips", switch().read, options.pop("no_shorten_tips"))
        return options

    @property
    def tooth_counts(self) -> tuple[int, ...]:
        """The teeth of each different gear."""
        teeth: Any = self.teeth
        return teeth if isinstance(teeth, tuple) else (teeth,)

    @property
    def external(self) -> tuple[bool, ...]:
        """For each gear, whether it sits on a shaft. Rings and racks do not."""
        return (True,) * len(self.tooth_counts)

    @property
    def normal_module(self) -> float:
        """The module in mm, whichever way it was given."""
        return self.module or INCH / (self.diametral_pitch or 1)

    def each(self, name: str, default: Any = None) -> tuple[Any, ...]:
        """An option's value for each gear, with `default` where it has none."""
        count = len(self.tooth_counts)
        value = getattr(self, name, None)
        values = (*value, *[None] * (count - len(value))) if isinstance(value, tuple) else (value,) * count
        return tuple(default if item is None else item for item in values)

    def change_for(self, index: int, name: str, value: Any) -> dict[str, Any]:
        """The change that gives one gear a new value of an option, and leaves the others theirs."""
        values = [None if isinstance(item, str) and name == "shift" else item for item in self.each(name)]
        values[index] = value
        return {name: tuple(values) if len(values) > 1 else value}

    def doubtful_commas(self) -> list[Finding]:
        """Warnings of values such as "5,8", which is 5.8 and not 5:8."""
        return list(self._commas.warnings(self.options(), len(self.tooth_counts)))

    def _needs(self, present: object, reason: str, *names: str) -> None:
        """Refuse each of these options unless `present` is true: none is accepted and ignored."""
        for name in names:
            if not present and getattr(self, name, None) is not None:
                raise DesignError(f"{flag(name)} {reason}; leave it out.", {name: None})

    def _value_counts(self) -> tuple[int, ...]:
        return (len(self.tooth_counts),)

    def _check(self) -> None:
        super()._check()
        if self.module is None and self.diametral_pitch is None:
            raise DesignError("--module is missing: give the size of the teeth in mm (-m 2), or --diametral-pitch.")
        self._needs(self.module is None, "says the same as --module", "diametral_pitch")
        if None in self.tooth_counts:
            raise DesignError("--teeth needs a number for each gear, such as 25:50.")
        for name, option in self.options().items():
            value = getattr(self, name)
            if option.reader.per_gear and isinstance(value, tuple) and len(value) not in self._value_counts():
                count = len(self.tooth_counts)
                raise DesignError(
                    f"{flag(name)} has {len(value)} values, but the design has {count} gear{'s' * (count > 1)}: "
                    "give one value for all, or one for each."
                )


def resized(design: Gearing, module: float) -> Change:
    """The change to a round size near this module, and no nearer to the present one, by the option that is in use."""
    larger = module > design.normal_module
    if design.module:
        return {"module": (round_up if larger else round_down)(module, 2)}
    return {"diametral_pitch": (round_down if larger else round_up)(INCH / module, 2)}
