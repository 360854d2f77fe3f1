"""The gear that a body is made for, and the remedies and warnings that all of its features share."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import ceil
from typing import Any

from gearforge.design.gearing import resized
from gearforge.design.kinds import Design
from gearforge.errors import Change, Concern
from gearforge.geometry.gear import Gear

LARGEST = 20
"""The gear's diameters that a hub, a boss or a rim may measure. Beyond that, meshing is slow and STL too coarse."""
_LINES_IN_A_WALL = 3


@dataclass(frozen=True)
class Site:
    """One gear of a design, and the printer's allowance on its holes."""

    gear: Gear
    index: int
    design: Design
    allowance: float

    def option(self, name: str, default: Any = None) -> Any:
        """This gear's value of an option."""
        return self.design.each(name, default)[self.index]

    def change(self, **values: Any) -> Change:
        """New values for this gear alone."""
        return {name: self.design.change_for(self.index, name, value)[name] for name, value in values.items()}

    def without(self, *names: str) -> Change:
        """Takes options away from this gear, and from the design if no other gear has them."""
        kept = self.change(**dict.fromkeys(names))
        return {name: values if any(values or ()) else None for name, values in kept.items()}

    def enlarged(self, factor: float) -> Iterator[Change]:
        """Changes that make the gear at least so much larger: larger modules, and teeth taken from its mate."""
        for more in (1.0, 1.1, 1.25, 1.5, 2.0, 3.0):
            yield resized(self.design, self.gear.module * factor * more)
        teeth = self.design.tooth_counts
        if len(teeth) > 1 and self.index < 2 and self.design.kind not in ("bevel", "rack"):
            least = ceil((factor - 1) * (teeth[self.index] - 2 * self.gear.dedendum / self.gear.module))
            signs = (1, 1) if self.design.kind == "ring" else (-1, 1) if self.index else (1, -1)
            for more in range(least, least + 3):
                yield {"teeth": (teeth[0] + signs[0] * more, teeth[1] + signs[1] * more)}

    @property
    def sound_wall(self) -> float:
        """The thinnest wall that the printer makes well."""
        return _LINES_IN_A_WALL * (self.design.machine.line_width or 0.0)

    def thin_wall(self, place: str, wall: float, cures: Iterable[Change]) -> list[Concern]:
        """A concern if this wall is thinner than that."""
        if wall >= self.sound_wall - 1e-9:
            return []
        role, cures = self.gear.role, list(cures)
        cause = f"The {role}'s wall {place} is only {wall:.2f} mm"
        return [Concern("thin-wall", cause, f"it needs {self.sound_wall:.2f} mm", cures, f"{role} {place}")]
