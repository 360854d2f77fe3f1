"""The order in which the shafts are lowered into a housing's base."""

import numpy as np
import shapely

from gearforge.gearbox.line import Line
from gearforge.gearbox.parted.rooms import Room
from gearforge.gearbox.parted.shafts import Shafts
from gearforge.gearset.gearset import Mesh


def _slides_into_mesh(mesh: Mesh) -> bool:
    """Whether one gear can be pushed along its axis into mesh with the other. Helical teeth turn as they go."""
    return not (mesh.is_crossed or mesh.pair.shaft_angle or mesh.first.toothing.gear.trace.kinks)


def _is_under(one: Room, other: Room) -> bool:
    """Whether the first cannot come down to its place once the other is there."""
    return bool(other.high > one.low + 1e-6 and shapely.intersects(one.area, other.area))


def lowering_order(shafts: Shafts) -> list[list[Line]]:
    """The shafts in groups, in their order. Those of one group are in each other's way, and go in together."""
    lines, rooms = shafts.lines, [shafts.turning(line) for line in shafts.lines]
    sliding = {frozenset(mesh.toothings) for mesh in shafts.gearset.meshes if _slides_into_mesh(mesh)}
    before = np.eye(len(lines), dtype=bool)
    for first, second in zip(*np.nonzero(~before), strict=True):
        passing = sliding if lines[first] in shafts.upright else set()
        before[first, second] = any(
            _is_under(one, other) and frozenset((one.toothing, other.toothing)) not in passing
            for one in rooms[first]
            for other in rooms[second]
        )
    before = np.linalg.matrix_power(before, len(lines))  # and all that follows from that
    groups = dict.fromkeys(tuple(np.flatnonzero(row).tolist()) for row in before & before.T)
    return [[lines[number] for number in group] for group in sorted(groups, key=lambda it: before[:, it[0]].sum())]
