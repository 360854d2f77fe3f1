"""The options for what lies inside the teeth."""

import re
from typing import Annotated, Any, NamedTuple

from gearforge.design.font import read_label
from gearforge.design.gearbox import MOTOR_SPELLING
from gearforge.design.hardware import BEARINGS, SCREWS, SHAFTS
from gearforge.design.options import Numbers, Option, Reader, Words, choice, number, whole
from gearforge.design.per_gear import each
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
_SHAFT = each(_spelt(choice(*SHAFTS), (MOTOR_SPELLING, ""), (r"^(servo|25t|servo[ _-]?25t?)$", "servo-25t")))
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
BOLT_OPTIONS = ("bolt_circle", "bolts", "bolt_size")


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
