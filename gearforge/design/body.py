"""The options for what lies inside the teeth, and the gears that each of them serves."""

import re
from typing import Annotated, Any, Literal, NamedTuple

from gearforge.core.dialect import as_typed, words
from gearforge.core.errors import DesignError
from gearforge.design.font import read_label
from gearforge.design.hardware import BEARINGS, SCREWS, SHAFTS
from gearforge.design.options import Numbers, Option, Reader, Words, choice, each, number, whole
from gearforge.design.printing import Printing


def _spelt(names: Reader, idle: str) -> Reader:
    """A choice whose name may carry marks that say nothing of its size, as in "NEMA 17", "608ZZ" or "M2,5"."""
    return Reader(lambda value: names.read(re.sub(idle, "", str(value).lower().replace(",", "."))), names.metavar)


_SIZE = each(number(0.1, 50_000, "mm"))
_SHAFT = each(_spelt(choice(*SHAFTS), r"(?<=nema)[ _-]"))
_BEARING = each(_spelt(choice(*BEARINGS), r"(?<=\d{3})(\.0|[ -]?2?(zz?|rs))\s*$"))
_SCREW = each(_spelt(choice(*SCREWS), r"\s"))
_SHAPE = each(choice("round", "keyway", "d", "double-d", "hex"))
HOLES = ("shaft", "bore", "bearing")  # from the one that drives a gear best
GRIPS = ("shaft", "bore_shape", "clamp", "set_screw")
"""The options that make a gear hold on to its shaft, which a planet must not."""
_HUB = ("hub_diameter", "hub_length")
BOLT_OPTIONS = ("bolt_circle", "bolts", "bolt_size")

Mounting = Literal["shaft", "pin", "rim", "bar"]
"""How a gear is held: it drives a shaft, turns on a pin as a planet does, or has a ring's rim or a rack's bar."""

# What a gear must be to take each option, in the order in which they are checked.
_NEEDS = {
    "bore": "an external gear without a {@shaft} or a {@bearing}",
    "shaft": "an external gear without a {@bore} or a {@bearing} of its own",
    "bearing": "an external gear without a {@shaft} or a {@bore} of its own",
    "bore_shape": "a gear with a {@bore}",
    "across_flats": "a gear with {@bore_shape=d} or double-d",
    "hub_diameter": "an external gear that {@hub_length} does not leave out",
    "hub_length": "an external gear that {@hub_diameter} does not leave out",
    "clamp": "a gear with a {@bore} or a {@shaft}, whose hub is not left out",
    "set_screw": "a gear with a {@bore} or a {@shaft} and no {@clamp}, whose hub is not left out",
    "spokes": "an external gear",
    "lightening_holes": "an external gear without {@spokes}",
    **dict.fromkeys(BOLT_OPTIONS, "a round gear that the other bolt options do not leave out"),
}


class BodyChoice(NamedTuple):
    """What the options ask of one gear's body."""

    bore: float | None = None
    shaft: str | None = None
    bearing: str | None = None
    bore_shape: str | None = None
    across_flats: float | None = None
    hub_diameter: float | None = None
    hub_length: float | None = None
    clamp: str | None = None
    set_screw: str | None = None
    spokes: int | None = None
    lightening_holes: int | None = None
    bolt_circle: float | None = None
    bolts: int | None = None
    bolt_size: str | None = None

    @property
    def hole(self) -> dict[str, Any]:
        """The options that make the hole for the shaft, by their names."""
        return dict(zip(self._fields, self[:5], strict=False))

    @property
    def has_hub(self) -> bool:
        return bool(self.hub_diameter or self.hub_length or self.clamp or self.set_screw)

    @property
    def has_bolts(self) -> bool:
        return bool(self.bolt_circle or self.bolts or self.bolt_size)


class BodyOptions(Printing):
    """Bores, hubs and lighter webs, which external gears alone can have; bolt circles; the label."""

    bore: Annotated[Numbers, Option("Body", _SIZE, "Diameter of the shaft; a hex's across flats.", "no hole")] = None
    bore_shape: Annotated[Words, Option("Body", _SHAPE, "A keyway follows DIN 6885.", "round")] = None
    across_flats: Annotated[
        Numbers, Option("Body", _SIZE, "Of a d or double-d shaft.", "flats 0.5 deep, less under a 3 mm bore")
    ] = None
    shaft: Annotated[
        Words, Option("Body", _SHAFT, "A motor's shaft. Beside one --bore or --bearing, it is the first gear's.")
    ] = None
    bearing: Annotated[Words | int, Option("Body", _BEARING, "A seat for this ball bearing, in place of --bore.")] = (
        None
    )
    hub_diameter: Annotated[Numbers, Option("Body", _SIZE, "Outside of the hub.", "no hub, or what it needs")] = None
    hub_length: Annotated[Numbers, Option("Body", _SIZE, "How far the hub stands out.", "no hub, or what it needs")] = (
        None
    )
    set_screw: Annotated[Words, Option("Body", _SCREW, "A radial screw in the hub, with a captive nut.")] = None
    clamp: Annotated[Words, Option("Body", _SCREW, "Splits the hub; two of these screws close it on the shaft.")] = None
    lightening_holes: Annotated[Numbers, Option("Body", each(whole(3, 24)), "Round holes in the web.")] = None
    spokes: Annotated[Numbers, Option("Body", each(whole(3, 24)), "Spokes in place of a full web.")] = None
    bolt_circle: Annotated[
        Numbers,
        Option(
            "Body",
            each(number(1, 10_000, "mm")),
            "Diameter of a circle of bolt holes. Where there is a ring, one value serves the ring alone.",
            "no bolts, or a small one that fits",
        ),
    ] = None
    bolts: Annotated[Numbers, Option("Body", each(whole(2, 48)), "Holes in the bolt circle.", "4; a ring's 6")] = None
    bolt_size: Annotated[Words, Option("Body", _SCREW, "Of the bolts in the bolt circle.", "M3")] = None
    label: Annotated[
        str | None, Option("Body", Reader(read_label, "TEXT"), "Engraved on top of each part, clear of the teeth.")
    ] = None

    @property
    def mountings(self) -> tuple[Mounting, ...]:
        """How each gear is held."""
        return tuple("shaft" for _ in self.tooth_counts)

    @property
    def has_holes(self) -> bool:
        """Whether any hole is asked for that takes the bore allowance."""
        return bool(self.bore or self.shaft or self.bearing or self.bolt_circle or self.bolts or self.bolt_size)

    def body(self, index: int) -> BodyChoice:
        """What is asked of one gear's body."""
        return BodyChoice(*(self.each(name)[index] for name in BodyChoice._fields))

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
        return next(iter(given if index == 0 else given[::-1]), None)

    def _turns_on_pin(self, name: str, index: int) -> bool:
        """Whether this is a planet, which one value of an option that grips a shaft passes by in favour of the sun."""
        has_own_flats = name == "bore_shape" and isinstance(self.across_flats, tuple) and any(self.across_flats[1:])
        is_planet = self.mountings[index] == "pin" and not has_own_flats
        return is_planet and name in GRIPS and self._serves_all(name) and self._serves(name, 0)

    def _serves(self, name: str, index: int) -> bool:
        """Whether an option has a meaning for this gear."""

        def has(*others: str) -> bool:
            return any(self.each(other)[index] for other in others)

        if self._turns_on_pin(name, index):
            return False
        is_external = self.mountings[index] in ("shaft", "pin")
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
                return has("bore_shape") and self.for_each(self.bore_shape)[index] in ("d", "double-d")
            case "hub_diameter" | "hub_length":
                return not self._left_out(index, *_HUB)
            case "clamp" | "set_screw":
                taken = name == "set_screw" and has("clamp")
                return has("bore", "shaft") and not self._left_out(index, *_HUB) and not taken
            case "lightening_holes":
                return not has("spokes")
        return True

    def each(self, name: str) -> tuple[Any, ...]:
        """One value of a body's option serves only the gears that can take it."""
        values = super().each(name)
        if name in _NEEDS and self.__dict__[name] is not None:
            values = tuple(value if self._serves(name, index) else None for index, value in enumerate(values))
        if name == "bore" and "pin" in self.mountings and self._turns_on_pin("shaft", 1) and self._hole(1) == "shaft":
            return (values[0], SHAFTS[str(self.shaft)].diameter, *values[2:])  # a round hole of the same size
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
            if isinstance(typed, tuple) and typed != used[: len(typed)]:
                place = next(index for index, value in enumerate(typed) if value != used[index])
                raise DesignError(
                    f"{as_typed({name: typed})}: value {place + 1} applies to no gear, since it needs {words(needs)}. "
                    f"Use {as_typed({name: used})}.",
                    {name: used},
                )
        if not self.has_holes:
            self._refuse("needs a {@bore}, a {@shaft}, a {@bearing} or bolts", bore_allowance=self.bore_allowance)
