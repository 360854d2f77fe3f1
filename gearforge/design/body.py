"""The options for what lies inside the teeth, and the gears that each of them serves."""

import re
from typing import Annotated, Any, Literal, NamedTuple

from gearforge.core.dialect import as_typed, words
from gearforge.core.errors import DesignError
from gearforge.design.font import read_label
from gearforge.design.hardware import BEARINGS, SCREWS, SHAFTS, thread_diameter
from gearforge.design.options import Numbers, Option, Reader, Words, choice, each, number, whole
from gearforge.design.printing import Printing


def _spelt(names: Reader, *spellings: tuple[str, str]) -> Reader:
    """A choice whose name is also written in other ways, as "NEMA 17", "608ZZ" or "M2,5" are."""

    def read(value: Any) -> Any:
        text = str(value).strip().lower().replace(",", ".")
        for pattern, replacement in spellings:
            text = re.sub(pattern, replacement, text)
        return names.read(text)

    return Reader(read, names.metavar)


_SIZE = each(number(0.1, 50_000, "mm"))
_SHAFT = each(
    _spelt(
        choice(*SHAFTS),
        (r"(?<=nema)[ _-]|^rs[ _-]?(?=\d{3})|(?<=\d{3})\.0$", ""),
        (r"^(servo|25t|servo[ _-]?25t?)$", "servo-25t"),
    )
)
_SHIELDS = r"[ -]?2?(zz?|rs)$"  # which leave the size as it is, but for a 688's
_BEARING = each(
    _spelt(choice(*BEARINGS), (rf"^688{_SHIELDS}", "688zz"), (rf"(?<=\d{{3}})(\.0$|(?<!688){_SHIELDS})", ""))
)
_SCREW = each(_spelt(choice(*SCREWS), (r"\s", "")))
_SHAPE = each(choice("round", "keyway", "d", "double-d", "hex", "square", "cross"))
HOLES = ("shaft", "bore", "bearing")  # from the one that drives a gear best
KEY_OPTIONS = ("key_width", "key_depth")
FLANGE_OPTIONS = ("flange_diameter", "flange_thickness")
GRIPS = ("shaft", "bore_shape", *KEY_OPTIONS, "clamp", "set_screw", "set_screws", "nut_pocket", *FLANGE_OPTIONS)
"""The options that make a gear hold on to its shaft, which a planet must not."""
_USUAL_SET_SCREW = "M3"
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


class BodyChoice(NamedTuple):
    """What the options ask of one gear's body."""

    bore: float | None = None
    shaft: str | None = None
    bearing: str | None = None
    bore_shape: str | None = None
    across_flats: float | None = None
    key_width: float | None = None
    key_depth: float | None = None
    hub_diameter: float | None = None
    hub_length: float | None = None
    clamp: str | None = None
    set_screw: str | None = None
    set_screws: int | None = None
    nut_pocket: str | None = None
    flange_diameter: float | None = None
    flange_thickness: float | None = None
    sector: float | None = None
    spokes: int | None = None
    lightening_holes: int | None = None
    bolt_circle: float | None = None
    bolts: int | None = None
    bolt_size: str | None = None

    @property
    def hole(self) -> dict[str, Any]:
        """The options that make the hole for the shaft, by their names."""
        return dict(zip(self._fields, self[:7], strict=False))

    @property
    def has_hub(self) -> bool:
        return bool(self.hub_diameter or self.hub_length or self.clamp or self.set_screw)

    @property
    def has_flange(self) -> bool:
        return bool(self.flange_diameter or self.flange_thickness)

    @property
    def has_bolts(self) -> bool:
        return bool(self.bolt_circle or self.bolts or self.bolt_size)


class BodyOptions(Printing):
    """Bores, hubs and lighter webs, which external gears alone can have; bolt circles; the label."""

    bore: Annotated[
        Numbers, Option("Body", _SIZE, "Diameter of the shaft; a hex's or a square's across flats.", "no hole")
    ] = None
    bore_shape: Annotated[Words, Option("Body", _SHAPE, "Of the shaft.", "round")] = None
    across_flats: Annotated[
        Numbers,
        Option("Body", _SIZE, "Of a d or double-d shaft, or of a cross's arm.", "flats 0.5 deep; arms 3/8 of the bore"),
    ] = None
    key_width: Annotated[Numbers, Option("Body", _SIZE, "Of the key; it asks for a keyway.", "DIN 6885")] = None
    key_depth: Annotated[
        Numbers, Option("Body", _SIZE, "t₂, by which the keyway goes beyond the bore.", "DIN 6885, or half the width")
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
    set_screws: Annotated[
        Numbers, Option("Body", each(whole(1, 4)), "How many; they are M3 unless --set-screw says otherwise.", "1")
    ] = None
    nut_pocket: Annotated[
        Words, Option("Body", _SCREW, "A blind hexagon in the top, for a nut or a bolt's head of this size.")
    ] = None
    flange_diameter: Annotated[
        Numbers,
        Option("Body", _SIZE, "Of a disc under the teeth, which takes the bolt circle.", "no flange, or what it needs"),
    ] = None
    flange_thickness: Annotated[Numbers, Option("Body", _SIZE, "Of that disc.", "1.5 modules, at least 2 mm")] = None
    sector: Annotated[
        Numbers,
        Option(
            "Body",
            each(number(1, 359, "deg")),
            "Teeth on so much of the circle, and the rest cut away. One value serves the larger gear.",
            "all round",
        ),
    ] = None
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
    bolts: Annotated[
        Numbers,
        Option(
            "Body",
            each(whole(2, 48)),
            "Holes in the bolt circle, or along each piece of a rack.",
            "4; a ring's 6; a rack's 60 mm apart",
        ),
    ] = None
    bolt_size: Annotated[Words, Option("Body", _SCREW, "Of those bolts.", "M3")] = None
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
        return any((self.bore, self.shaft, self.bearing, self.nut_pocket, self.bolt_circle, self.bolts, self.bolt_size))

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
        """Whether an option has a meaning for this gear."""

        def has(*others: str) -> bool:
            return any(self.each(other)[index] for other in others)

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
