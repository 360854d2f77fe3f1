"""The colour that tells a part from its mates, the same in every format."""

Colour = tuple[float, float, float]

_COLOURS = ("#E8883A", "#3D7EBF", "#6BA368", "#8E6BB0", "#C9A93B", "#3FA7A3", "#C8625F", "#7D8793")


def hex_colour(index: int) -> str:
    """The sRGB colour of the design's part number `index`, as #RRGGBB."""
    return _COLOURS[index % len(_COLOURS)]


def colour(index: int) -> Colour:
    """The same as red, green and blue, from 0 to 1."""
    red, green, blue = (value / 255 for value in bytes.fromhex(hex_colour(index)[1:]))
    return red, green, blue
