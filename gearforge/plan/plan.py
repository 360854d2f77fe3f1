"""What a plan holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gearforge.body.record import Body
from gearforge.design.kinds import Design
from gearforge.errors import Concern, Finding
from gearforge.geometry.gear import Gear
from gearforge.geometry.pair import Pair
from gearforge.geometry.solve import Array
from gearforge.tooth.tooth import Tooth


@dataclass(frozen=True, eq=False)
class Recipe:
    """All that is needed to build one part."""

    tooth: Tooth
    body: Body

    @property
    def gear(self) -> Gear:
        return self.tooth.gear


@dataclass(frozen=True, eq=False)
class Member:
    """A gear in the assembly. Planets are several members with one recipe."""

    name: str
    index: int  # of its recipe, and of its values in the design's options
    recipe: Recipe
    placement: Array  # from the part's file into the assembly


@dataclass(frozen=True, eq=False)
class Mating:
    """Two members in mesh, an external gear first."""

    numbers: tuple[int, int]  # of the members
    first: Member
    second: Member

    @property
    def pair(self) -> Pair:
        return Pair(self.first.recipe.gear, self.second.recipe.gear)

    @property
    def indices(self) -> tuple[int, int]:
        return self.first.index, self.second.index

    @property
    def teeth(self) -> tuple[Tooth, Tooth]:
        return self.first.recipe.tooth, self.second.recipe.tooth

    @property
    def relative(self) -> Array:
        """From the second gear's file into the first's."""
        return np.linalg.inv(self.first.placement) @ self.second.placement


@dataclass(frozen=True, eq=False)
class Plan:
    """A design with every default resolved, and all that follows from it."""

    design: Design
    name: str  # the design's, made safe as a file name
    recipes: list[Recipe]
    members: list[Member]
    matings: list[Mating]
    concerns: list[Concern] = field(default_factory=list)  # met on the way, before their remedies are tried
    warnings: list[Finding] = field(default_factory=list)
    # More for the report: by a recipe's index, by a mating's `indices`, and at its top level.
    gear_notes: Mapping[int, Mapping[str, Any]] = field(default_factory=dict)
    pair_notes: Mapping[tuple[int, int], Mapping[str, Any]] = field(default_factory=dict)
    notes: Mapping[str, Any] = field(default_factory=dict)

    @property
    def distinct_matings(self) -> list[Mating]:
        """One of each kind: every planet meshes as the first does."""
        return list({mating.indices: mating for mating in reversed(self.matings)}.values())[::-1]

    def stem(self, index: int) -> str:
        """The name of a part's files, without their suffix."""
        return self.name if len(self.recipes) == 1 else f"{self.name}-{self.recipes[index].gear.role}"
