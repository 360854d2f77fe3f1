"""What a search knows of a type of stage."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple

import numpy as np

from gearforge.core.arrays import Array, Values
from gearforge.design.presets import PROFILES, contact_limits
from gearforge.fitting.batches import Racks
from gearforge.kinds.parallel import USUAL_WIDTHS
from gearforge.teeth.batch import Stages

_FEW_TEETH = 17  # fewer need a shift, which thins their tips
COUNTS = 4
"""How many whole numbers tell a stage's teeth. A type that needs fewer leaves the rest 0."""


class Style(NamedTuple):
    """One way to shape a stage's teeth."""

    kind: str  # as the user chooses it
    profile: str = "standard"
    helix_angle: float = 0.0  # in degrees
    shift: float = 0.0  # of the smaller gear, unless it needs more
    tip_drop: float = 0.0  # by which the tips of gears with few teeth are lowered, for a fine module to print
    quotient: float = 0.0  # a worm's diameter in modules
    is_basic: bool = False  # it is among the few by which teeth are first compared


class Choices(NamedTuple):
    """Stages of one type, all but their module."""

    teeth: Array  # (COUNTS, n)
    style: Array  # its number among the type's
    width: Array  # in modules; 0 for the kind's default
    distance: Array  # between its axes, in modules; 0 if that is free


class Friction(NamedTuple):
    """The coefficient by which the losses are found, and the lowest plausible one."""

    usual: float
    least: float


class StageType(ABC):
    """The stages that share a shape of gearset."""

    styles: ClassVar[Sequence[Style]]
    widths: ClassVar[Sequence[float]] = (6.0, 9.0, 12.0)
    """In modules, from the narrowest that runs true to the widest over which the load still spreads."""
    is_offset: ClassVar[bool] = False
    """Whether its output is parallel to its input, and beside it."""
    turns_corner: ClassVar[bool] = False
    takes_distance: ClassVar[bool] = False
    """Whether it can be made to a centre distance."""
    has_carrier: ClassVar[bool] = False
    """Whether a carrier or a ring is its output, so that the next stage must leave room for a plate."""
    is_crossed: ClassVar[bool] = False
    may_lock: ClassVar[bool] = False

    @abstractmethod
    def teeth(self, fewest: int, most: int) -> Array:
        """All that it can have, as (COUNTS, n), if every gear has so many."""

    @abstractmethod
    def ratios(self, teeth: Array) -> Array:
        """Without their sign."""

    def counts(self, teeth: Array) -> Array:
        """Those of the numbers that are the teeth of a gear, as (k, n)."""
        return teeth[:2]

    def distances(self, choices: Choices) -> Array:
        """(2, n): the least and the most in modules that it can be made to, if it `takes_distance`."""
        return np.ones((2, len(choices.style)))

    @abstractmethod
    def stages(self, choices: Choices, friction: Friction) -> Stages:
        """Their geometry."""

    @abstractmethod
    def options(self, choice: Choices, settings: Sequence[float], module: float) -> dict[str, Any]:
        """The `kind` and the options that make one of its stages."""

    def for_each_gear(self, first: Any, second: Any) -> tuple[Any, ...]:
        """Each gear's material, such that the two meet in every mesh."""
        return first, second

    def bores(self, first: Values, second: float) -> tuple[Values, Values]:
        """Those of its first two gears, given its input's and its output's."""
        return first, second

    def style_of(self, choice: Choices) -> Style:
        return self.styles[int(choice.style)]

    def racks(self, choices: Choices) -> Racks:
        """Each one's basic rack. Helical teeth must keep their contact without their overlap."""
        table = []
        for style in self.styles:
            rack, (least, high, low) = PROFILES[style.profile], contact_limits(style.profile)
            table.append((np.radians(rack.pressure_angle), *rack[1:4], max(least, high), low))
        return Racks(*np.array(table).T[:, choices.style])

    def helix_angles(self, choices: Choices) -> Array:
        return np.asarray(np.radians([style.helix_angle for style in self.styles])[choices.style])

    def wanted_shifts(self, choices: Choices) -> Array:
        return np.asarray(np.array([style.shift for style in self.styles])[choices.style])

    def tip_drops(self, choices: Choices) -> Array:
        """(2, n): by how much the tips of the first two gears are lowered."""
        return np.where(
            choices.teeth[:2] < _FEW_TEETH, np.array([own.tip_drop for own in self.styles])[choices.style], 0.0
        )

    def is_distinct(self, choices: Choices) -> Array:
        """Whether its style makes a stage another than the plain one, which lowered tips do only on few teeth."""
        has_drop = np.array([own.tip_drop > 0 for own in self.styles])[choices.style]
        return np.asarray(~has_drop | self.tip_drops(choices).any(axis=0))

    def shape_options(self, choice: Choices, module: float) -> dict[str, Any]:
        """The options for the width, the profile, the helix and the tips. None stands for the default."""
        style, drops = self.style_of(choice), self.tip_drops(choice).tolist()
        addenda = tuple(round(PROFILES[style.profile].addendum - drop, 6) if drop else None for drop in drops)
        return {
            "width": round(float(choice.width) * module, 3) or None,
            "profile": None if style.profile == "standard" else style.profile,
            "helix_angle": style.helix_angle or None,
            "addendum": addenda if any(addenda) else None,
        }


def every_two(firsts: range, seconds: range) -> Array:
    """Each of the first counts with each of the second, as (COUNTS, n)."""
    teeth = np.zeros((COUNTS, len(firsts) * len(seconds)), int)
    teeth[:2] = np.array(np.meshgrid(firsts, seconds, indexing="ij")).reshape(2, -1)
    return teeth


def face_widths(choices: Choices, helix_angles: Array) -> Array:
    """Those of cylindrical gears, with the default where none is chosen."""
    return np.where(choices.width > 0, choices.width, np.where(helix_angles > 0, *USUAL_WIDTHS[::-1]))


def disc(radius: Array, width: Array) -> Array:
    """The volume of a gear that is filled to this radius."""
    return np.asarray(np.pi * radius**2 * width)
