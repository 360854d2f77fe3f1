"""The gear that a body is made for, and the remedies and faults that all of its features share."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import ceil

from gearforge.core.errors import Change
from gearforge.core.faults import Fault, Refusal, fault, phrase
from gearforge.core.tolerances import running_clearance
from gearforge.design.alternatives import resized
from gearforge.design.body import BodyChoice
from gearforge.design.design import Design
from gearforge.teeth.gear import Gear

LARGEST = 20
"""The gear's diameters that a hub, a boss or a rim may measure. Beyond that, meshing is slow and STL too coarse."""
LINES_IN_A_WALL = 3
_MOST_SHIFT = 0.5  # modules that a gear may take from its mate to make room for its bore


@dataclass(frozen=True)
class BodyContext:
    """The gear number `index` of one stage, with all that stage's gears and its design."""

    gears: tuple[Gear, ...]
    index: int
    design: Design
    stage: int

    @property
    def gear(self) -> Gear:
        return self.gears[self.index]

    @cached_property
    def choice(self) -> BodyChoice:
        """What the options ask of this gear's body."""
        return self.design.body(self.index)

    @property
    def allowance(self) -> float:
        """What the printer needs on the diameter of a hole."""
        return self.design.hole_allowance

    @property
    def sound_wall(self) -> float:
        """The thinnest wall that the printer makes well."""
        return LINES_IN_A_WALL * (self.design.machine.line_width or 0.0)

    @property
    def run_out(self) -> float:
        """How far its teeth must go on below their face, so that their mates pass over a shoulder there."""
        if len(self.gears) == 1:
            return 0.0
        return running_clearance(self.gear.module) + (max(gear.width for gear in self.gears) - self.gear.width) / 2

    def change(self, **values: object) -> Change:
        """New values for this gear alone."""
        return self.design.change_for(self.index, **values)

    def without(self, *names: str) -> Change:
        """Takes options away from this gear, and from the design if no other gear has them."""
        kept = self.change(**dict.fromkeys(names))
        return {name: values if any(values or ()) else None for name, values in kept.items()}

    def enlarged(self, factor: float) -> Iterator[Change]:
        """Changes that make the gear's roots so much larger: its mate's shift, a larger module, or its mate's teeth."""
        gear, signs = self.gear, self.design.shift_signs
        growth = (factor - 1) * gear.radius(-gear.dedendum) / gear.module
        shift = ceil(100 * growth / float(gear.scale(gear.width))) / 100
        if shift <= _MOST_SHIFT and len(signs) > 1 and self.index < len(signs):
            yield self.design.traded_shift([other.shift for other in self.gears], signs[self.index] * shift)
        for more in (1.0, 1.1, 1.25, 1.5, 2.0, 3.0):
            yield resized(self.design, gear.module * factor * more)
        for more_teeth in range(ceil(2 * growth), ceil(2 * growth) + 3):
            yield from self.design.shared_teeth(self.index, more_teeth)

    def fault(self, code: str, remedies: Iterable[Change] = (), /, severity: float = 0.0, **values: object) -> Fault:
        """A fault of this gear, whose words may name its `role`."""
        values = {"subject": self.gear.role, "role": self.gear.role, **values}
        return fault(code, remedies, severity=severity, **values).of_stage(self.stage)

    def refusal(self, code: str, remedies: Iterable[Change] = (), /, **values: object) -> Refusal:
        """The same as a refusal."""
        return Refusal(Fault(code, {"role": self.gear.role, **values}, tuple(remedies), self.stage))

    def thin_wall(self, place: str, wall: float, remedies: Iterable[Change]) -> list[Fault]:
        """A fault if this wall is thinner than the printer makes well. `place` is the code of the words for it."""
        if wall >= self.sound_wall - 1e-9:
            return []
        values = {"subject": (self.gear.role, place), "place": phrase(place), "wall": wall, "sound": self.sound_wall}
        return [self.fault("thin-wall", remedies, 1 - wall / self.sound_wall, **values)]
