"""One centre distance for all the pairs of a coaxial train."""

from collections.abc import Sequence
from typing import TypeGuard

from gearforge.core.dialect import words
from gearforge.core.errors import Change, DesignError
from gearforge.design.design import Design
from gearforge.kinds.parallel import Parallel
from gearforge.kinds.stage import OneStage

_BRIDGED = 2.5  # modules of difference between coaxial stages that the shifts of both can make up
_LARGER_SHARE = 2 / 3  # of the difference between coaxial stages that the smaller makes up: it bears shift better


def is_offset(design: OneStage) -> TypeGuard[Parallel]:
    """Whether a stage is a pair whose output is parallel to its input, and beside it."""
    return isinstance(design, Parallel) and design.mountings[1:] in (("shaft",), ("rim",))


def _has_typed_shifts(design: Parallel) -> bool:
    return None not in design.numbers(design.shift)


def _common_distance(distances: Sequence[float], module: float) -> float:
    """The centre distance for coaxial stages with these of their own. If none suits all, it is that of the most."""
    low, high = min(distances), max(distances)
    if high - low <= module:
        return high
    if high - low <= _BRIDGED * module:
        return round(low + _LARGER_SHARE * (high - low), 2)
    return max(distances, key=lambda own: (sum(0 <= own - other <= module for other in distances), own))


def _changed(train: Design, number: int, design: Parallel, change: Change) -> OneStage:
    if design.typed_distance or design.tip_diameter or design.flank_choice.name != "involute":
        text = "Stage {number} cannot take the centre distance of {distance:.5g} mm that {@layout=coaxial} needs."
        own = {"centre_distance": None, "tip_diameter": None, "module": float(f"{design.module_mm:.6g}")}
        own = own if design.size[0] in own else {"centre_distance": None}
        remedy = train.for_whole(number, own) if design.flank_choice.name == "involute" else {"layout": None}
        raise DesignError(words(text, number=number + 1, distance=change["centre_distance"]), remedy)
    return design.replace(**change)


def at_one_distance(train: Design, stages: Sequence[OneStage]) -> list[OneStage]:
    """A train's stages, with its pairs at the distance of the first whose own is fixed, or else at a common one."""
    pairs = {number: design for number, design in enumerate(stages) if is_offset(design)}
    own = {number: design.installation().distances[0] for number, design in pairs.items()}
    fixed = [own[number] for number, design in pairs.items() if design.typed_distance or _has_typed_shifts(design)]
    distance = fixed[0] if fixed else _common_distance(list(own.values()), train.module_mm)
    designs = list(stages)
    for number, design in pairs.items():
        if abs(own[number] - distance) > 1e-6:
            angle = {"helix_angle": design.helix.usual_angle} if design.helix.angle is None else {}
            designs[number] = _changed(train, number, design, {"centre_distance": distance, **angle})
    return designs
