"""Gathers a gearbox's pieces and the steps of its assembly, while its parts are drawn round each other."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from gearforge.core.arrays import Array
from gearforge.core.faults import Phrase, phrase
from gearforge.core.poses import Pose
from gearforge.core.tolerances import ELSEWHERE
from gearforge.design.design import Design
from gearforge.gearbox.shapes import cylinder
from gearforge.gearset.gearset import Member, Shaft
from gearforge.gearset.unit import Move, Screwed, ShaftLoad, Step, Tightening
from gearforge.parts.bore import Bore
from gearforge.parts.part import Body, Part
from gearforge.parts.shapes import Fused, Point, Tool, moved

STILL = Shaft(np.eye(4), is_held=True)
"""The housing, and all that is fixed to it."""

# In mm. They are usual in printed housings, and come from no standard.
WALL = 3.0
THIN_WALL = 1.5  # between two holes, and round a pocket
CLEARANCE = 1.5  # round the tips of a gear
FACE_GAP = 1.0  # between a face that turns and one that does not
END_FLOAT = 0.2
_COARSEST = 0.005  # chord error, since the chords of a seat narrow it

Action = Move | Tightening


@dataclass(eq=False)
class Printed:
    """A printed part whose shape is still growing. Its shapes lie in the frame of the assembly."""

    name: str
    placement: Pose
    shaft: Shaft = STILL
    stock: list[Tool] = field(default_factory=list)
    cuts: list[Tool] = field(default_factory=list)

    def add(self, frame: Pose, *shapes: Tool) -> None:
        self.stock += [moved(shape, frame) for shape in shapes]

    def cut(self, frame: Pose, *tools: Tool) -> None:
        self.cuts += [moved(tool, frame) for tool in tools]

    def in_file(self, tools: Iterable[Tool]) -> list[Tool]:
        return [moved(tool, np.linalg.inv(self.placement)) for tool in tools]

    def on_gear(self, part: Part) -> Part:
        """A gear with these cuts as well."""
        return replace(part, body=replace(part.body, cuts=[*part.body.cuts, *self.in_file(self.cuts)]))


class Kit:
    """`design` is a stage's, whose printer makes the parts."""

    def __init__(self, design: Design) -> None:
        self.allowance, self.chamfer = design.hole_allowance, design.machine.foot_chamfer
        self._tolerance = min(ELSEWHERE * design.tolerance, _COARSEST)
        self.steps: list[Step] = []
        self.screws: list[Screwed] = []
        self.locks: list[Sequence[str]] = []
        self.shafts: list[ShaftLoad] = []
        self._printed: list[Printed] = []
        self._members: dict[str, Member] = {}
        self._spacers: dict[tuple[Bore, float, float], Part] = {}
        self._copies: Counter[str] = Counter()

    def hole(self, diameter: float) -> float:
        """The radius that is drawn for a hole of this diameter."""
        return (diameter + self.allowance) / 2

    def mouth(self, radius: float, z: float, inward: float) -> list[Point]:
        """The side of a hole where it comes out on the bed, at `z`: from outside the part to the end of the chamfer."""
        size = self.chamfer or 1.0
        wider = radius + 2 * self.chamfer
        return [(wider, z - inward * size), (radius, z + inward * self.chamfer)]

    def printed(self, name: str, placement: Pose, shaft: Shaft = STILL) -> Printed:
        self._printed.append(part := Printed(name, placement, shaft))
        return part

    def one(self, part: Part, placement: Pose, shaft: Shaft = STILL, name: str | None = None) -> str:
        """Adds a part of which there is no other copy, and gives its name."""
        name = name or part.name
        self._members[name] = Member(name, part, placement, shaft)
        return name

    def copy(self, part: Part, placement: Pose, shaft: Shaft = STILL) -> str:
        """Adds a further copy of a part, and gives its name."""
        self._copies[part.name] += 1
        return self.one(part, placement, shaft, f"{part.name} #{self._copies[part.name]}")

    def spacer(self, rod: float | Bore, radius: float, length: float, placement: Pose, shaft: Shaft) -> str:
        """Adds a printed spacer for a rod of this diameter, or one that fills the flats of a bore's rod as well."""
        bore = replace(rod, allowance=self.allowance) if isinstance(rod, Bore) else Bore(rod, "round", self.allowance)
        outer, length = round(radius, 2), round(length, 6)
        if (sizes := (bore, outer, length)) not in self._spacers:
            tools = bore.tools(length, min(self.chamfer, length / 3, (outer - bore.radius) / 3))
            features = {"bore": bore.diameter, "outer_diameter": 2 * outer, "length": length}
            body = Body(cylinder(outer, 0.0, length), tools, features=features)
            self._spacers[sizes] = Part(f"spacer {len(self._spacers) + 1}", body, (), self._tolerance)
        return self.copy(self._spacers[sizes], placement, shaft)

    def part_name(self, name: str) -> str:
        """What the steps call a piece: equal ones go by the same name, and a spacer is known by its length."""
        part = self._members[name].part if name in self._members else None
        if part in self._spacers.values() and part:
            return f"{part.name} ({part.body.features['length']:.3g} mm long)"
        return part.name if part else name

    def step(self, said: Phrase, actions: Iterable[Action]) -> None:
        if done := list(actions):
            self.steps.append(Step(said, done))

    def items(self, names: Iterable[str]) -> list[Phrase]:
        """Pieces as a step lists them."""
        return [phrase("piece", name=self.part_name(name)) for name in names]

    def press_bearings(self, part: str, moves: Sequence[Move]) -> None:
        """The step in which bearings go into a part of the housing."""
        self.step(phrase("press-bearings", part=part, items=self.items(own.names[0] for own in moves)), moves)

    def lower(self, names: Sequence[str], part: str, down: Array) -> None:
        """The step in which shafts go into one: several together, if they are in each other's way."""
        items = [phrase("the-piece", name=name) for name in names]
        said = phrase("lower-together" if len(names) > 1 else "lower-shaft", items=items, part=part)
        self.step(said, [Move(names, part, down)])

    def members(self) -> list[Member]:
        """Every piece, with the printed parts as they are by now."""
        finished = []
        for own in self._printed:
            stock = own.in_file(own.stock)
            body = Body(Fused(stock) if len(stock) > 1 else stock[0], own.in_file(own.cuts))
            finished.append(Member(own.name, Part(own.name, body, (), self._tolerance), own.placement, own.shaft))
        return [*finished, *self._members.values()]
