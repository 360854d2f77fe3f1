"""The steps of the assembly can be done in order: each piece has a free way in, and each screw room for its key."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

import numpy as np
from manifold3d import CrossSection, Manifold

from gearforge.core.arrays import Array
from gearforge.core.poses import move, turn
from gearforge.gearset.gearset import Mesh
from gearforge.gearset.unit import Move, Tightening
from gearforge.verify.unit.pieces import Pieces, Solid, box_of, overlap, placed

KEY_LENGTH = 60.0
"""Millimetres of straight room that a hexagon key is given."""
_FIRST_OFFSETS, _STEP = (0.4, 1.0), 1.5  # mm at which a way in is tried; no two pieces together are thinner than a step
_TURNS = 7  # places at which a screw on a shaft may be brought to the key; no circle of screws has so many


def _corners(box: Array) -> Array:
    return np.array(list(product(*box.T)))


def _offsets(one: Array, other: Array, way: Array) -> Array:
    """The distances along a way at which one box, taken along it, meets another."""
    low, high = 0.0, np.inf
    for axis in range(3):
        gaps = other[0, axis] - one[1, axis], other[1, axis] - one[0, axis]
        if abs(way[axis]) > 1e-9:
            first, last = sorted(gap / way[axis] for gap in gaps)
            low, high = max(low, first), min(high, last)
        elif gaps[0] >= 0 or gaps[1] <= 0:
            return np.empty(0)
    offsets = np.array([*_FIRST_OFFSETS, *np.arange(2 * _FIRST_OFFSETS[1], max(high, 0.0), _STEP)])
    return np.asarray(offsets[(offsets > low) & (offsets < high)])


class _Bench:
    """What has been joined so far."""

    def __init__(self, pieces: Pieces) -> None:
        self._pieces = pieces
        self.groups = {name: frozenset([name]) for name in pieces.members}
        self.tightened: set[str] = set()

    def _turning_in(self, mesh: Mesh, moving: str, way: Array) -> tuple[Solid, Solid] | None:
        """Helical teeth turn as they slide into mesh along their axes: then each is only the room of its gear."""
        pieces, rows = self._pieces, {gear.member.name: gear for gear in mesh.gears}
        is_along = all(abs(gear.member.placement[:3, 2] @ way) > 1 - 1e-9 for gear in mesh.gears)
        if not is_along or not mesh.first.toothing.gear.helix_angle or mesh.first.toothing.gear.trace.kinks:
            return None
        still = next(gear for name, gear in rows.items() if name != moving)
        teeth = CrossSection.even_odd([np.vstack(still.toothing.outline)]).offset(0.05).revolve(180)
        return pieces.turned(moving), pieces.turned(still.member.name) - placed(teeth, still.member.placement)

    def _blocks(self, moving: str, still: str, way: Array) -> bool:
        """Whether a piece cannot be drawn out along a way past another."""
        pieces = self._pieces
        if not len(offsets := _offsets(pieces.boxes[moving], pieces.boxes[still], way)):
            return False
        mesh = pieces.meshes.get(frozenset((moving, still)))
        one, other = (mesh and self._turning_in(mesh, moving, way)) or (pieces.solids[moving], pieces.solids[still])
        corners = np.vstack([pieces.boxes[moving], pieces.boxes[moving] + offsets[-1] * way])
        lane = Manifold.hull_points(np.vstack([_corners(corners[:2]), _corners(corners[2:])]))
        if (other := other ^ lane).is_empty():
            return False
        return any(overlap(one.translate(offset * way), other) for offset in _offsets(box_of(one), box_of(other), way))

    def _cannot_be_meshed(self, groups: Sequence[frozenset[str]]) -> Iterator[str]:
        """External teeth are brought into mesh from the side. Internal ones cannot be."""
        for one, other in (pair for first, second in combinations(groups, 2) for pair in product(first, second)):
            if (mesh := self._pieces.meshes.get(frozenset((one, other)))) and mesh.second.toothing.gear.curvature < 0:
                yield f"the {one} and the {other} cannot be brought into mesh beforehand"

    def move(self, action: Move) -> Iterator[str]:
        groups, base = [self.groups[name] for name in action.names], self.groups[action.onto]
        moving = frozenset().union(*groups)
        if moving & base:
            yield f"the {action.names[0]} is put in twice"
            return
        yield from self._cannot_be_meshed(groups)
        for name, other in product(sorted(moving), sorted(base)):
            if self._blocks(name, other, -action.direction):
                yield f"the {other} is in the way of the {name}"
        self.groups |= dict.fromkeys(moving | base, moving | base)

    def tighten(self, action: Tightening) -> Iterator[str]:
        pieces, member = self._pieces, self._pieces.members[action.name]
        self.tightened.add(action.name)
        key = placed(Manifold.cylinder(KEY_LENGTH, action.radius, -1, 16), action.socket @ move(z=-KEY_LENGTH))
        present = sorted(self.groups[action.name] - {action.name})
        own = [name for name in present if pieces.members[name].shaft is member.shaft]
        frame, count = member.shaft.frame, 1 if member.shaft.is_held else _TURNS
        turns = (frame @ turn(2 * np.pi * number / count) @ np.linalg.inv(frame) for number in range(count))
        others = [name for name in present if name not in own]
        if pieces.hits(key, own) or all(pieces.hits(placed(key, pose), others) for pose in turns):
            yield f"no key reaches the {action.name}"


def faults(pieces: Pieces) -> Iterator[str]:
    """What is wrong, in words."""
    bench = _Bench(pieces)
    for number, step in enumerate(pieces.unit.steps, 1):
        for action in step.actions:
            found = bench.move(action) if isinstance(action, Move) else bench.tighten(action)
            yield from (f"in step {number}, {text}" for text in found)
    whole = max(bench.groups.values(), key=len)
    yield from (f"no step puts in the {name}" for name in pieces.members if name not in whole)
    yield from (f"no step tightens the {it.name}" for it in pieces.unit.screws if it.name not in bench.tightened)
