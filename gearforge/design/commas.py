"""Commas that were read as decimal marks, but may have meant something else."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from gearforge.design.options import Option, flag, spell
from gearforge.errors import Finding

_COMMA = re.compile(r"\s*(-?[1-9]\d*),(\d+)\s*", re.ASCII)


@dataclass(frozen=True)
class Commas:
    """The text of each option that was typed with such a comma. It plays no part when designs are compared."""

    typed: Mapping[str, str] = field(default_factory=dict, compare=False)

    @classmethod
    def among(cls, options: Mapping[str, Any]) -> "Commas":
        return cls({name: text for name, text in options.items() if isinstance(text, str) and _COMMA.fullmatch(text)})

    def warnings(self, options: Mapping[str, Option], gears: int) -> Iterator[Finding]:
        """One for each comma that could also part two gears' values, or the thousands."""
        for name, text in self.typed.items():
            before, _, after = text.strip().partition(",")
            reader = options[name].reader if name in options else None
            if not (reader and reader.limits):  # a name or a label
                continue
            readings = {f"{before}:{after}": "a value for each gear"} if reader.per_gear and gears > 1 else {}
            readings |= {before + after: "thousands"} if len(after) == 3 and len(before) <= 3 else {}
            for other, meaning in readings.items():
                try:
                    value, meant = reader.read(text), reader.read(other)
                except ValueError:
                    continue
                yield Finding(
                    "decimal-comma",
                    f"{flag(name)} {text.strip()} is read as {spell(value)}. If you meant {meaning}, write "
                    f"{flag(name)} {other}; a decimal point leaves no doubt.",
                    {name: meant},
                )
                break
