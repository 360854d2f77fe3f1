"""The letters that a label can hold."""

import unicodedata
from functools import cache
from typing import Any

from gearforge.design.options import shown, text
from gearforge.design.presets import table

Stroke = list[tuple[int, int]]

_LONGEST = 100
_ALIKE = str.maketrans("–—−‘’“”ŁłĐđ", "---''\"\"LLDD")


@cache
def glyphs() -> dict[str, list[Stroke]]:
    """Each letter's strokes, on a grid where capitals are 6 high and the pen is 1 wide."""
    return {
        letter: [[(int(x), int(y)) for x, y in zip(run[::2], run[1::2], strict=True)] for run in strokes.split()]
        for letter, strokes in table("font").items()
    }


def lettering(label: str) -> str:
    """A label as it is engraved: in capitals and without accents.

    >>> lettering("Vzorka č. 5, α=20°")
    'VZORKA C. 5, α=20°'
    """
    bare = (letter for letter in unicodedata.normalize("NFKD", label) if not unicodedata.combining(letter))
    return " ".join("".join(letter if letter in glyphs() else letter.upper() for letter in bare).split()).translate(
        _ALIKE
    )


def read_label(value: Any) -> str:
    """Text that the font can write."""
    label = text(_LONGEST).read(value)
    unknown = [letter for letter in label if set(lettering(letter)) - {" ", *glyphs()}]
    if unknown or not lettering(label):
        raise ValueError(
            f"{shown((unknown or label)[0])} cannot be engraved; use Latin letters, digits and punctuation"
        )
    return str(label)
