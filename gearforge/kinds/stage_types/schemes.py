"""Which types of stage a need allows, and in which orders."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from gearforge.kinds.stage_types.base import StageType
from gearforge.kinds.stage_types.cones import Cones
from gearforge.kinds.stage_types.need import KIND_NAMES, MOST_STAGES, Need
from gearforge.kinds.stage_types.pairs import Pairs
from gearforge.kinds.stage_types.planets import Planets, SplitRings
from gearforge.kinds.stage_types.worms import Worms

TYPES: tuple[StageType, ...] = Cones(), Worms(), Pairs(), Planets(), SplitRings()
"""In the order in which they may follow each other: what bears torque best comes last."""


class Scheme(NamedTuple):
    """The type of each stage, by its place among the `TYPES`."""

    types: tuple[int, ...]
    doubles_back: bool = False  # pairs that go back and forth between two axes

    @property
    def stages(self) -> list[StageType]:
        return [TYPES[number] for number in self.types]

    @property
    def is_all_offset(self) -> bool:
        return all(own.is_offset for own in self.stages)

    @property
    def axes(self) -> str:
        if self.stages[0].turns_corner:
            return "right-angle"
        returns = self.doubles_back and len(self.types) % 2 == 0
        return "parallel" if self.stages[0].is_offset and not returns else "coaxial"

    def bound_stages(self, has_distance: bool) -> list[int]:
        """Those that must be made to a distance: the first pair's, or what the others leave of the need's."""
        spanning = [number for number, own in enumerate(self.stages) if own.takes_distance]
        if self.doubles_back:
            return spanning if has_distance else spanning[1:]
        return spanning[-1:] if has_distance else []


def _kinds(need: Need) -> tuple[str, ...]:
    if need.kind:
        return need.kind
    if need.rank == "ratio" and not need.self_locking:  # change gears and clocks
        return {"right-angle": ("spur", "bevel", "worm"), "coaxial": ("spur", "planetary", "split-ring")}.get(
            need.axes or "", ("spur",)
        )
    return tuple(kind for kind in KIND_NAMES if kind != "bevel" or need.axes)  # a bevel pair does nothing else better


def styles_for(need: Need, own: StageType) -> list[int]:
    """The numbers of a type's styles that may be used. Without a load, nothing speaks for any but the plain teeth."""
    if own.is_crossed and need.heat_model == "vdi":
        return []
    profile, kinds = need.profile or (None if need.load else "standard"), _kinds(need)
    return [
        number
        for number, style in enumerate(own.styles)
        if style.kind in kinds
        and profile in (None, style.profile)
        and (need.load or not style.shift)
        and not (need.gearbox and own.has_carrier and style.helix_angle)  # whose thrust would run on plastic
        and (need.load or need.centre_distance or not style.helix_angle or (need.kind and style.kind == "helical"))
    ]


def _every_scheme(count: int) -> Iterator[Scheme]:
    for types in product(range(len(TYPES)), repeat=count):
        scheme = Scheme(types)
        later, earlier = scheme.stages[1:], scheme.stages[:-1]
        is_in_order = list(types) == sorted(types) and not any(own.turns_corner for own in later)
        if is_in_order and not any(own.may_lock and own.has_carrier for own in earlier):  # one split ring is enough
            yield scheme
            if count in (2, 3) and scheme.is_all_offset:
                yield Scheme(types, doubles_back=True)


def _suits_distance(need: Need, scheme: Scheme) -> bool:
    """Pairs span one, or a worm alone. That is taken only where it is asked for, since its axes cross."""
    if not need.centre_distance:
        return not (scheme.doubles_back and scheme.axes == "parallel")
    if scheme.axes != "right-angle":
        return scheme.axes == "parallel"
    first, *others = scheme.stages
    is_asked = bool(need.axes or need.kind or need.self_locking)
    return is_asked and first.takes_distance and not any(own.takes_distance for own in others)


def schemes_for(need: Need) -> list[Scheme]:
    """Those that suit the need's axes and kinds, the shortest first."""
    fewest, most = need.stages or (1, MOST_STAGES)
    usable = {number for number, own in enumerate(TYPES) if styles_for(need, own)}
    return [
        scheme
        for count in range(fewest, most + 1)
        for scheme in _every_scheme(count)
        if set(scheme.types) <= usable
        and (
            scheme.axes == need.axes
            if need.axes
            else not (scheme.doubles_back and scheme.axes == "coaxial" and need.rank == "ratio")
        )
        and (not need.self_locking or any(own.may_lock for own in scheme.stages))
        and not (need.gearbox and scheme.doubles_back and count > 2)  # a gear between two others has no bearings
        and _suits_distance(need, scheme)
    ]
