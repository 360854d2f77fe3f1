"""A part: a blank, its cuts, and any number of toothings."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gearforge.core.arrays import Array
from gearforge.core.faults import Fault, Phrase
from gearforge.design.body import BodyChoice
from gearforge.parts.blank import Blank, Seat
from gearforge.parts.bore import Bore
from gearforge.parts.screws import Fastening
from gearforge.parts.shapes import Engraving, Point, Tool
from gearforge.teeth.gear import Gear
from gearforge.teeth.tooth import Tooth

NOTHING = BodyChoice()
CHAMFERS_IN_A_WALL = 3.0
"""A wall must be three chamfers thick, so that a flat remains between its two chamfers."""


@dataclass(frozen=True, eq=False)
class Body:
    """What a part is without its teeth. A part that has no teeth needs no more than the first three fields."""

    stock: Tool
    cuts: Sequence[Tool] = ()
    engraving: Engraving | None = None
    blank: Blank | None = None  # the stock of a gear, with the places of its teeth and its hub
    bore: Bore | None = None
    fastening: Fastening | None = None
    choice: BodyChoice = NOTHING  # what was asked of it, with the sizes that were chosen
    fits_bought_parts: bool = False  # some cut carries the bore allowance
    defaults: Sequence[Mapping[str, Any]] = ()  # for each toothing, its gear's value of the options that were left open
    dimensions: Mapping[str, float] = field(default_factory=dict)  # that a machine round it depends on
    overhangs: Sequence[Phrase] = ()  # what to do about each place that may need support
    faults: Sequence[Fault] = ()
    features: Mapping[str, float] = field(default_factory=dict)  # sizes and counts that no option names
    plan_view: Sequence[Point] = ()  # (x, y) round a sector
    joints: tuple[Sequence[Point], Sequence[Point]] = ((), ())  # a rack's two ends: see `gearforge.parts.rack`
    pieces: Sequence[tuple[Gear, "Body"]] = ()  # in which a rack is made, along +X


class BodyDraft(NamedTuple):
    """A body that still needs its chamfer at the bed, since that depends on the teeth as well."""

    blank: Blank
    chamfer_limit: float
    finish: Callable[[float], Body]


@dataclass(frozen=True, eq=False)
class Toothing:
    """One row of teeth on a part. It is gear number `index` of its `stage`, both counted from 0."""

    flank: Tooth
    seats: Sequence[Seat]  # one for each half of a double helical gear, and else one
    title: str  # tells it from the design's other toothings
    stage: int
    index: int

    @property
    def gear(self) -> Gear:
        return self.flank.gear

    @cached_property
    def outline(self) -> list[Array]:
        """The polygons (radius, z) that its teeth sweep in the axial section."""
        return self.flank.axial_section()


@dataclass(frozen=True, eq=False)
class Part:
    """All that is needed to build one piece, in the frame of its file: lying as it prints, on z = 0."""

    name: str
    body: Body
    toothings: Sequence[Toothing]  # from the bed up
    tolerance: float  # of its mesh
    bought: str | None = None  # what to order, if it is not printed; it then has no file, and its own frame

    @property
    def blank(self) -> Blank:
        """The blank of a part that has teeth."""
        assert self.body.blank
        return self.body.blank

    @property
    def is_round(self) -> bool:
        """Whether it turns about its Z axis."""
        return all(toothing.flank.wrap.is_closed for toothing in self.toothings)

    @cached_property
    def envelope(self) -> list[tuple[Toothing | None, Array]]:
        """The polygons (radius, z) that a part with teeth sweeps as it moves: its blank's, and each toothing's."""
        teeth = [(toothing, polygon) for toothing in self.toothings for polygon in toothing.outline]
        return [(None, np.array(self.blank.section)), *teeth]

    @cached_property
    def reach(self) -> tuple[float, float]:
        """The greatest radius and the greatest z of its envelope."""
        radius, height = np.vstack([polygon for _, polygon in self.envelope]).max(axis=0)
        return float(radius), float(height)
