"""What holds each rod and its gears together inside a parted housing."""

from itertools import product
from math import ceil

import numpy as np
import shapely

from gearforge.core.faults import Refusal
from gearforge.gearbox.line import HEAD, Line
from gearforge.gearbox.line_steps import KEY_RADIUS
from gearforge.gearbox.parted.rooms import FURTHEST, PAST, first_where, is_clear
from gearforge.gearbox.parted.shafts import Shafts
from gearforge.gearbox.shapes import FAR, Tube
from gearforge.gearset.gearset import Member


class Loose(Exception):
    """A rod has no room for a collar, so this gear on it needs a set screw. The refusal holds if it can have none."""

    def __init__(self, gear: Member, refusal: Refusal) -> None:
        super().__init__(gear.name)
        self.gear, self.refusal = gear, refusal


def _out_of_hollows(line: Line, way: int) -> float:
    """The nearest place beyond its gears for a collar and for its key. A bevel gear's toe is hollow."""
    beyond, reaches = 0.0, {line.collar.radius + 2 * PAST: 0.0, FAR: line.collar.high / 2 - KEY_RADIUS - PAST}
    for gear, (radius, sunk) in product(line.gears, reaches.items()):
        own = np.linalg.inv(line.frame) @ gear.placement
        for _, polygon in gear.part.envelope:
            inside = shapely.Polygon(polygon).buffer(0) & shapely.box(-1, -FAR, radius, FAR)
            ends = [] if inside.is_empty else [float(own[2, 3] + own[2, 2] * z) for z in inside.bounds[1::2]]
            beyond = max([beyond, *(way * (z - line.end(way)) - sunk for z in ends)])
    return line.end(way) + way * ceil(2 * beyond - 1e-6) / 2


def _collar(shafts: Shafts, line: Line, way: int) -> Tube | None:
    """The nearest one beyond its gears that clears the other shafts, and whose spacer does."""
    start, others = _out_of_hollows(line, way), shafts.others(line)

    def fits(near: float) -> bool:
        return is_clear(shafts.room(line, line.collar_at(near, way)), others, 2 * PAST)

    if (near := first_where(fits, start, way, 2 * line.collar.high if line.side == -way else FURTHEST)) is None:
        return None
    spacer = Tube(line.spacer_radius(shafts.kit), *sorted((start, near)))
    return line.collar_at(near, way) if near == start or is_clear(shafts.room(line, spacer), others, 0.0) else None


def _has_room_for_head(shafts: Shafts, line: Line) -> bool:
    end = line.end(-line.side)
    head = Tube(line.bore.radius, *sorted((end, end - line.side * HEAD)))
    return line.bore.has_flats and is_clear(shafts.room(line, head), shafts.others(line), 2 * PAST)


def hold(shafts: Shafts, line: Line) -> None:
    """A rod that leaves the housing gets a collar beside its gears, and an overhung one gets it in front of them.

    Where none fits there, the rod's flat stops short of its end, which leaves a head. Raises Loose if that fails too.
    """
    if line.is_locked or not (line.side or line in shafts.exits):
        return
    if line.side:
        ways = [line.side if shafts.is_faced(line, -line.side) else -line.side]
    else:
        ways = [shafts.exits[line], -shafts.exits[line]]
    (low, high), tubes = shafts.levels(), [tube for way in ways if (tube := _collar(shafts, line, way))]

    def growth(tube: Tube) -> float:
        room = shafts.room(line, tube)
        return max(low - room.low, room.high - high, 0.0) if line in shafts.upright else 0.0

    if tubes:
        line.collars.append(min(tubes, key=growth).low)
    elif line.side and _has_room_for_head(shafts, line):
        line.head = HEAD
    else:
        raise Loose(line.gears[-1 if line.side < 0 else 0], shafts.no_room(line))
