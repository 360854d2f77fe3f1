"""What a body holds, and what it is made with."""

from dataclasses import dataclass, field
from typing import Any

from gearforge.body.blank import Blank
from gearforge.body.bore import Bore
from gearforge.body.shapes import Tool
from gearforge.errors import Concern

CHAMFERS_IN_A_WALL = 3.0
"""One on each side, a corner's being √2 as wide, and some face left to stand on."""


@dataclass(frozen=True)
class Setting:
    """What a body must take from the rest of the plan."""

    bore_allowance: float = 0.0
    printable_heel: bool = False
    groove: float = 0.0
    chamfer: float = 0.0


@dataclass(frozen=True)
class Body:
    """A blank and what is cut out of it."""

    blank: Blank
    wall: float  # the thinnest, from the bore to the roots or to the hub's outside; of a ring or a rack, its rim
    chamfer_limit: float
    bore: Bore | None = None
    tools: list[Tool] = field(default_factory=list)  # cuts that fit bought parts, and so carry the bore allowance
    windows: list[Tool] = field(default_factory=list)  # cuts that only make it lighter
    resolved: dict[str, Any] = field(default_factory=dict)  # this gear's value of each option that has a default
    concerns: list[Concern] = field(default_factory=list)
