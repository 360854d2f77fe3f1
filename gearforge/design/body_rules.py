"""Which gears each of the body's options serves, and the refusal of one that serves none."""

from typing import Any, Literal

from gearforge.core.dialect import as_typed, words
from gearforge.core.errors import DesignError
from gearforge.design.body import BOLT_OPTIONS, FLANGE_OPTIONS, GRIPS, HOLES, KEY_OPTIONS, BodyChoice, BodyOptions
from gearforge.design.gearbox import Housed
from gearforge.design.hardware import SHAFTS, thread_diameter

_USUAL_SET_SCREW = "M3"
_HUB = ("hub_diameter", "hub_length")

Mounting = Literal["shaft", "pin", "rim", "bar"]
"""How a gear is held: it drives a shaft, turns on a pin as a planet does, or has a ring's rim or a rack's bar."""

# What a gear must be to take each option, in the order in which they are checked.
_NEEDS = {
    "bore": "an external gear without a {@shaft} or a {@bearing}",
    "shaft": "an external gear without a {@bore} or a {@bearing} of its own",
    "bearing": "an external gear without a {@shaft} or a {@bore} of its own",
    "bore_shape": "a gear with a {@bore}",
    "across_flats": "a gear with {@bore_shape=d}, double-d or cross",
    **dict.fromkeys(KEY_OPTIONS, "a gear with a {@bore}, and no other {@bore_shape} than keyway"),
    "hub_diameter": "an external gear that {@hub_length} does not leave out",
    "hub_length": "an external gear that {@hub_diameter} does not leave out",
    "clamp": "a gear with a {@bore} or a {@shaft}, whose hub is not left out",
    "set_screw": "a gear with a {@bore} or a {@shaft} and no {@clamp}, whose hub is not left out",
    "set_screws": "a gear with a {@bore} or a {@shaft} and no {@clamp}, whose hub is not left out",
    "nut_pocket": "an external gear without a {@bearing}, a {@shaft}, a {@set_screw} or a {@clamp}",
    "sector": "a round gear at either end of its stage, and no planetary set",
    **dict.fromkeys(FLANGE_OPTIONS, "an external gear that is no {@sector}, which the other flange option has too"),
    "spokes": "an external gear that is no {@sector}",
    "lightening_holes": "an external gear without {@spokes} that is no {@sector}",
    "bolt_circle": "a round gear that the other bolt options do not leave out",
    **dict.fromkeys(("bolts", "bolt_size"), "a gear that the other bolt options do not leave out"),
}


class BodyRules(BodyOptions, Housed):
    """The body's options, shared out among the gears."""

    @property
    def mountings(self) -> tuple[Mounting, ...]:
        """How each gear is held."""
        return tuple("shaft" for _ in self.tooth_counts)

    @property
    def has_holes(self) -> bool:
        """Whether any hole is asked for that takes the bore allowance."""
        bolts = self.bolt_circle, self.bolts, self.bolt_size
        return any((self.bore, self.shaft, self.bearing, self.nut_pocket, self.gearbox, *bolts))

    def body(self, index: int) -> BodyChoice:
        """What is asked of one gear's body."""
        choice = BodyChoice(*(self.each(name)[index] for name in BodyChoice._fields))
        if choice.key_width or choice.key_depth:
            choice = choice._replace(bore_shape="keyway")
        return choice._replace(set_screw=choice.set_screw or _USUAL_SET_SCREW) if choice.set_screws else choice

    def _typed(self, name: str, index: int) -> Any:
        return super().each(name)[index]

    def _left_out(self, index: int, *names: str) -> bool:
        return any(self.__dict__[name] is not None and self._typed(name, index) is None for name in names)

    def _serves_all(self, name: str) -> bool:
        """Whether an option was given as one value."""
        return self.__dict__[name] is not None and not isinstance(self.__dict__[name], tuple)

    def _hole(self, index: int) -> str | None:
        """Which option makes an external gear's hole.

        A gear's own value comes before one for all. Of two for all, the first gear takes the one that drives it best,
        and the others the rest.
        """
        given = [name for name in HOLES if self._typed(name, index)]
        own = [name for name in given if not self._serves_all(name)]
        if own:
            return own[-1]
        if self.gearbox and index == 0 and "pin" in self.mountings:  # a bearing is then the planets'
            given = [name for name in given if name != "bearing"]
        return next(iter(given if index == 0 else given[::-1]), None)

    def _turns_on_pin(self, name: str, index: int) -> bool:
        """Whether this is a planet, which one value of an option that grips a shaft passes by in favour of the sun."""
        has_own_flats = name == "bore_shape" and isinstance(self.across_flats, tuple) and any(self.across_flats[1:])
        is_planet = self.mountings[index] == "pin" and not has_own_flats
        return is_planet and name in GRIPS and self._serves_all(name) and self._serves(name, 0)

    @property
    def _bolts_are_for_bar(self) -> bool:
        """Whether single values of the bolt options serve a rack, and not its pinion."""
        return False

    def _may_be_sector(self, index: int) -> bool:
        """An idler's two mates cannot both meet the same few teeth."""
        ends = [end for end in (len(self.mountings) - 1, 0) if self.mountings[end] != "bar"]
        if "pin" in self.mountings or index not in ends:
            return False
        return not self._serves_all("sector") or index == max(ends, key=lambda end: self.tooth_counts[end])

    def _serves(self, name: str, index: int) -> bool:
        """Whether an option has a meaning for this gear. In a gearbox, every external gear gets a bore."""

        def has(*others: str) -> bool:
            return any(self.each(other)[index] or (other == "bore" and self.gearbox) for other in others)

        if self._turns_on_pin(name, index):
            return False
        is_external = self.mountings[index] in ("shaft", "pin")
        if name == "sector":
            return self._may_be_sector(index)
        if name in BOLT_OPTIONS and self.mountings[index] == "bar":
            has_own = any(self._typed(other, index) and not self._serves_all(other) for other in BOLT_OPTIONS[1:])
            return name != "bolt_circle" and (has_own or self._bolts_are_for_bar)
        if name in BOLT_OPTIONS and self._bolts_are_for_bar:
            return False
        if name in BOLT_OPTIONS:
            by_gear = any(isinstance(value, tuple) for value in (self.bolt_circle, self.bolts, self.bolt_size))
            takes = self.mountings[index] == "rim" or (is_external and (by_gear or "rim" not in self.mountings))
            return takes and not self._left_out(index, *BOLT_OPTIONS)
        if not is_external:
            return False
        match name:
            case "shaft" | "bore" | "bearing":
                return self._hole(index) == name
            case "bore_shape":
                return has("bore")
            case "across_flats":
                return has("bore_shape") and self.for_each(self.bore_shape)[index] in ("d", "double-d", "cross")
            case "key_width" | "key_depth":
                return has("bore") and self._typed("bore_shape", index) in (None, "keyway")
            case "nut_pocket":
                is_gripped = any(self._typed(other, index) for other in ("set_screw", "set_screws", "clamp"))
                return self._hole(index) in (None, "bore") and not is_gripped
            case "flange_diameter" | "flange_thickness":
                return not (has("sector") or self._left_out(index, *FLANGE_OPTIONS))
            case "hub_diameter" | "hub_length":
                return not self._left_out(index, *_HUB)
            case "clamp" | "set_screw" | "set_screws":
                taken = name != "clamp" and (has("clamp") or self._left_out(index, "set_screw"))
                return has("bore", "shaft") and not self._left_out(index, *_HUB) and not taken
            case "spokes":
                return not has("sector")
            case "lightening_holes":
                return not has("spokes", "sector")
        return True

    def each(self, name: str) -> tuple[Any, ...]:
        """One value of a body's option serves only the gears that can take it."""
        values = super().each(name)
        if name in _NEEDS and self.__dict__[name] is not None:
            values = tuple(value if self._serves(name, index) else None for index, value in enumerate(values))
        if name == "bore" and "pin" in self.mountings and self._turns_on_pin("shaft", 1) and self._hole(1) == "shaft":
            return (values[0], SHAFTS[str(self.shaft)].diameter, *values[2:])  # a round hole of the same size
        if name == "bore" and self.nut_pocket:  # the bolt must pass
            nuts = [self._typed("nut_pocket", n) if self._serves("nut_pocket", n) else None for n in range(len(values))]
            return tuple(value or (nut and thread_diameter(nut)) for value, nut in zip(values, nuts, strict=True))
        return values

    def spelt_out(self) -> dict[str, tuple[Any, ...]]:
        """Each gear's value of the options whose one value does not serve all the external gears."""
        passed_by = [name for name in GRIPS if "pin" in self.mountings and self._turns_on_pin(name, 1)]
        if passed_by or sum(map(self._serves_all, HOLES)) > 1:
            return {name: self.each(name) for name in (*HOLES, *passed_by) if name != "bore_shape"}
        return {}

    def _check(self) -> None:
        super()._check()
        for name, needs in _NEEDS.items():
            if (typed := self.__dict__[name]) is None:
                continue
            if not any(used := self.each(name)):
                self._refuse(f"applies to no gear of this design: it needs {needs}", **{name: typed})
            own = typed if isinstance(typed, tuple) else ()
            for place in (index for index, value in enumerate(own) if value is not None and value != used[index]):
                raise DesignError(
                    f"{as_typed({name: typed})}: value {place + 1} applies to no gear, since it needs {words(needs)}. "
                    f"Use {as_typed({name: used})}.",
                    {name: used},
                )
        if not self.has_holes:
            self._refuse("needs a {@bore}, a {@shaft}, a {@bearing} or bolts", bore_allowance=self.bore_allowance)
