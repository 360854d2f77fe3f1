"""Commas that were read as decimal marks, but may have meant something else."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from gearforge.design.options import Option

_COMMA = re.compile(r"\s*+(-?[1-9]\d*+),(\d++)((?![eE][\d+-])[^:,]*+)", re.ASCII)  # and any unit


@dataclass(frozen=True)
class Commas:
    """The text of each option that was typed with such a comma. It plays no part when designs are compared."""

    typed: Mapping[str, str] = field(default_factory=dict, compare=False)

    @classmethod
    def among(cls, options: Mapping[str, Any]) -> "Commas":
        return cls({name: text for name, text in options.items() if isinstance(text, str) and _COMMA.fullmatch(text)})

    def readings(self, options: Mapping[str, Option], gears: int) -> Iterator[tuple[str, str, str]]:
        """For each other reading, as a colon or a mark of thousands: the option, its text, and that reading."""
        for name, text in self.typed.items():
            before, after, unit = _COMMA.findall(text.strip())[0]
            if name in options and options[name].reader.limits:  # or else it is a name or a label
                if options[name].reader.per_gear and gears > 1:
                    yield name, text.strip(), f"{before}{unit}:{after}{unit}"
                if len(after) == 3 and len(before) <= 3:
                    yield name, text.strip(), before + after + unit
