"""The font, and how much room a text takes in it. It comes with Matplotlib, and so is the same on every machine."""

from functools import cache
from pathlib import Path

from fontTools.ttLib import TTFont
from matplotlib import get_data_path

FONT = Path(get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
CAPITAL = 0.729
"""The height of the font's capitals, in ems."""
HEIGHT = 2.5
"""Of the capitals in dimensions, tables and notes, in mm."""
ABOVE, BELOW = 1.1, 0.3
"""How far letters reach from their baseline, in heights."""
_UNKNOWN = "\ufffd"  # a question mark, as wide as a Chinese character


@cache
def _advances() -> dict[str, float]:
    """The width of each character, in ems."""
    with TTFont(FONT) as font:
        return {chr(code): font["hmtx"][name][0] / font["head"].unitsPerEm for code, name in font.getBestCmap().items()}


def lacking(text: str) -> set[str]:
    """Those of its characters that the font does not have."""
    return {character for character in text if character not in _advances()}


def printable(text: str) -> str:
    """The text with a question mark for each of those."""
    return "".join(character if character in _advances() else _UNKNOWN for character in text)


def width(text: str, height: float = HEIGHT) -> float:
    return sum(_advances()[character] for character in printable(text)) * height / CAPITAL


def wrapped(text: str, room: float, height: float = HEIGHT) -> list[str]:
    """Lines that fit into this width. They break at spaces, and inside a word only if that is too long by itself.

    >>> wrapped("over two pins", 17)
    ['over two', 'pins']
    """
    lines = [""]
    for word in text.split(" "):
        if lines[-1] and width(f"{lines[-1]} {word}", height) > room:
            lines.append("")
        for character in f" {word}" if lines[-1] else word:
            if lines[-1] and width(lines[-1] + character, height) > room:
                lines.append("")
            lines[-1] += character
    return lines
