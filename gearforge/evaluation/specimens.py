"""The samples that were tested, and what the rating predicts of one at any load."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from gearforge.analysis.rating.assessment import Assessment, assess
from gearforge.analysis.rating.drive import Drive, drive_of
from gearforge.analysis.rating.friction import Friction
from gearforge.analysis.rating.mesh import RatedMesh
from gearforge.analysis.rating.service import Service
from gearforge.core.errors import DesignError
from gearforge.core.roots import NoRoot, find_root
from gearforge.design.design import Design
from gearforge.design.guesses import nearest, offer
from gearforge.design.materials import FRICTION_RANGE
from gearforge.design.options import shown
from gearforge.evaluation.tables import Table
from gearforge.gearset.gearset import Gearset
from gearforge.gearset.motion import Motion
from gearforge.stand.samples import loaded_pair

_FOR_EVER = 1e6  # hours, after which any gear has settled


@dataclass(frozen=True, eq=False)
class Specimen:
    """One sample of a design or a family."""

    name: str
    gearset: Gearset

    @cached_property
    def _drive(self) -> Drive:
        return drive_of(self.gearset)

    @cached_property
    def service(self) -> Service:
        """As it was designed."""
        return Service.of(self.gearset)

    @property
    def mesh(self) -> RatedMesh:
        return self._drive.meshes[0]

    @cached_property
    def ratio(self) -> float:
        """The first gear's speed over the second's."""
        return 1 / abs(Motion(self.gearset).speed(self.gearset.stages[0].output))

    @property
    def pairing(self) -> tuple[str, str, str]:
        """What its friction depends on: the names of its two materials, and its lubrication."""
        first, second = sorted(gear.material.name for gear in self.mesh.gears)
        return first, second, self.mesh.lubrication

    def gear_called(self, word: str) -> int | None:
        """Which of its gears a number or a role stands for."""
        names = [(str(number), f"gear {number}", own.gear.role) for number, own in enumerate(self.mesh.gears, 1)]
        return next((index for index, own in enumerate(names) if word.lower().removesuffix(".0") in own), None)

    def at(self, torque: float, speed: float, ambient: float, friction: float | None = None) -> Assessment:
        """Its rating when it has run steadily for long, with the rating's own friction or with another."""
        mesh = replace(self.mesh, friction=Friction(friction, is_typed=True)) if friction else self.mesh
        steady = replace(self.service, application_factor=1.0, peak_torque=None, duty=1.0, life=_FOR_EVER)
        return assess(
            replace(self._drive, meshes=[mesh]), replace(steady, torque=torque, speed=speed, ambient=ambient)
        )[0]

    def friction_for(self, efficiency: float) -> float | None:
        """μ = (1 − η)/H_V, or its like on crossed axes. None if no coefficient that a mesh can have gives that."""
        try:
            return find_root(lambda friction: self.mesh.efficiency_at(friction, True) - efficiency, *FRICTION_RANGE)
        except NoRoot:
            return None


def _words(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", name.casefold()))


class Specimens:
    """Finds the sample that a table or a row is of, and works out only those."""

    def __init__(self, designs: Sequence[Design]) -> None:
        self._designs = {str(design.name): design for design in designs}
        self.tested: dict[str, Specimen] = {}

    def _specimen(self, name: str) -> Specimen:
        if name not in self.tested:
            design = self._designs[name]
            gearset = loaded_pair(design, len(self._designs) > 1)
            if not all(design.stage_designs()[0].materials):
                raise DesignError(f"{name} has no material, and so no prediction; give it the nearest preset.")
            self.tested[name] = Specimen(name, gearset)
        return self.tested[name]

    def of(self, table: Table, said: str) -> Specimen:
        """In a family, a row names its sample, or else its sheet or its file does."""
        if len(self._designs) == 1 or said in self._designs:
            return self._specimen(said if said in self._designs else next(iter(self._designs)))
        for text in map(_words, [said] if said else table.names):
            named = [name for name in self._designs if f" {_words(name)} " in f" {text} "]
            if longest := [name for name in named if all(_words(other) in _words(name) for other in named)]:
                return self._specimen(longest[0])
        hint = offer(nearest(said, self._designs)) if said else ""
        cause = f"{shown(said)} is not one of the samples" if said else "nothing says which sample this is"
        raise DesignError(
            f"{table.source}: {cause}.{hint} Put a name such as {next(iter(self._designs))} in a column headed "
            "sample, or in the name of the file."
        )
