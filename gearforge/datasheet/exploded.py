"""A gearbox taken apart: each piece stands off along the way that it goes in."""

from collections.abc import Mapping
from itertools import product

import numpy as np

from gearforge.core.arrays import Array
from gearforge.gearset.unit import Move, Unit

_GAP = 4.0  # mm between two pieces


def _shift(moving: Array, still: Array, outward: Array) -> float:
    """How far some boxes (n, 2, 3) must go to stand beyond all the others that lie in their way."""
    across = np.abs(outward) < 0.5
    overlaps = np.minimum(moving[:, None, 1], still[:, 1]) > np.maximum(moving[:, None, 0], still[:, 0])
    ends = [np.array([[*product(*box.T)] for box in boxes]) @ outward for boxes in (moving, still)]
    depths = ends[1].max(axis=1) - ends[0].min(axis=1)[:, None]
    return float(depths[overlaps[..., across].all(axis=-1)].max(initial=0.0)) + _GAP


def offsets(unit: Unit, boxes: Mapping[str, Array]) -> dict[str, Array]:
    """By how much each piece is moved in the unit's frame, given its box there."""
    moved, groups = {name: np.zeros(3) for name in boxes}, {name: [name] for name in boxes}
    for action in (action for step in unit.steps for action in step.actions if isinstance(action, Move)):
        moving, still = [name for own in action.names for name in groups[own]], groups[action.onto]
        outward = -unit.frame[:3, :3].T @ action.direction
        placed = [np.array([boxes[name] + moved[name] for name in names]) for names in (moving, still)]
        shift = outward * _shift(placed[0], placed[1], outward)
        moved |= {name: moved[name] + shift for name in moving}
        groups |= {name: [*moving, *still] for name in (*moving, *still)}
    return moved
