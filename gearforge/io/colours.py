"""The colour that tells a part from its mates, the same in every format."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gearforge.parts.part import Part

Colour = tuple[float, float, float]

_COLOURS = ("#E8883A", "#3D7EBF", "#6BA368", "#8E6BB0", "#C9A93B", "#3FA7A3", "#C8625F", "#7D8793")
_PALE, _STEEL = ("#D9D2C0", "#BFCBD6", "#CBD6BF"), "#5E646B"


def hex_colour(index: int, part: "Part | None" = None) -> str:
    """The sRGB colour of the design's part number `index`, as #RRGGBB. Of a gearbox, only the gears are bright."""
    if part and not part.toothings:
        return _STEEL if part.bought else _PALE[index % len(_PALE)]
    return _COLOURS[index % len(_COLOURS)]


def colour(index: int, part: "Part | None" = None) -> Colour:
    """The same as red, green and blue, from 0 to 1."""
    red, green, blue = (value / 255 for value in bytes.fromhex(hex_colour(index, part)[1:]))
    return red, green, blue
