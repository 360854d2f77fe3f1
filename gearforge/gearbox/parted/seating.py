"""Chooses the bearings of a parted housing's shafts, and finds their places clear of all that turns in it."""

from itertools import combinations

import numpy as np
import shapely

from gearforge.core.poses import are_parallel
from gearforge.gearbox.kit import FACE_GAP, THIN_WALL
from gearforge.gearbox.line import Line
from gearforge.gearbox.loads import Loads
from gearforge.gearbox.parted.collars import hold
from gearforge.gearbox.parted.rooms import FURTHEST, PAST, first_where, is_clear
from gearforge.gearbox.parted.shafts import Shafts
from gearforge.gearbox.shapes import FAR, Tube
from gearforge.gearbox.sizing import bearing_for, likely_span


def _bearing_room(shafts: Shafts, line: Line) -> float:
    """Two parallel shafts share the room between them."""
    poses = [np.linalg.inv(line.frame) @ other.frame for other in shafts.rods if other is not line]
    distances = [float(np.hypot(*pose[:2, 3])) for pose in poses if are_parallel(pose)]
    return (min((own for own in distances if own > 1e-3), default=FAR) - THIN_WALL - shafts.kit.allowance) / 2


def choose_bearings(shafts: Shafts, loads: Loads) -> None:
    """Their sizes, and the side of its gears on which each shaft has them. Raises Refusal.

    Where two axes cross, the later shaft passes and the earlier one stops short.
    """
    for line in reversed(shafts.rods):
        span, room = likely_span(loads.on_shaft(line.shaft), line.gears), _bearing_room(shafts, line)
        line.bearing_size = bearing_for(line.bore.diameter, span, loads.speed(line.shaft), loads, room)
        radius, others = line.spacer_radius(shafts.kit), shafts.others(line)
        rooms = {way: shafts.room(line, Tube(radius, *sorted((line.end(way), way * FAR)))) for way in (-1, 1)}
        if not (free := [way for way, room in rooms.items() if is_clear(room, others, PAST)]):
            raise shafts.no_room(line)
        line.side = free[0] if len(free) == 1 else 0
        shafts.sided.append(line)


def _seat_lying(shafts: Shafts, line: Line) -> None:
    """Each bearing moves outward until there is a wall all round it."""
    others = [other for other in shafts.lines if other is not line]
    rooms = [*shafts.rooms(shafts.lines), *(shafts.rod(own) for own in others if own in shafts.rods and not own.seats)]
    taken = shapely.union_all([room.area for room in rooms])

    def is_walled(tube: Tube) -> bool:
        return not shapely.dwithin(shafts.room(line, tube).area, taken, THIN_WALL)

    def seat(start: float, way: int) -> float:
        def fits(near: float) -> bool:
            low = line.seat_at(near, way)
            return is_walled(Tube(shafts.kit.hole(line.bearing.outside), low, low + line.bearing.width))

        if (near := first_where(fits, start, way, FURTHEST)) is None:
            raise shafts.no_room(line)
        return near

    if not (way := line.side):
        line.seats = [line.seat_at(seat(line.end(way), way), way) for way in (-1, 1)]
        return
    near = seat(line.end(way), way)
    span = max(line.depth - line.bearing.width, abs(near - (line.end(1) + line.end(-1)) / 2))  # at least the overhang
    line.seats = sorted([line.seat_at(near, way), line.seat_at(seat(near + way * round(span), way), way)])
    if line not in shafts.exits:  # so that the collar which holds it in can lie inside the housing
        collar = line.collar_at(line.behind(way) + way * (THIN_WALL + FACE_GAP + 0.5), way)
        if not is_walled(collar):
            raise shafts.no_room(line)
        line.collars.append(collar.low)


def _seat_upright(shafts: Shafts) -> None:
    """All stand on one floor and under one ceiling, beyond any hollow that would reach into a pocket."""
    upright = [line for line in shafts.rods if line in shafts.upright]
    lying = shafts.rooms([line for line in shafts.lines if line not in shafts.upright])
    pockets = [shafts.room(line, Tube(line.bearing.outside / 2, -FAR, FAR)) for line in upright]
    heights = [*shafts.levels(), *([0.0] if lying else [])]
    heights += [z for room in lying if not is_clear(room, pockets, THIN_WALL) for z in (room.low, room.high)]
    shafts.floor, shafts.ceiling = min(heights) - FACE_GAP, max(heights) + FACE_GAP
    for line in upright:
        faces = {
            -shafts.up(line): shafts.place(line, shafts.floor),
            shafts.up(line): shafts.place(line, shafts.ceiling),
        }
        if way := line.side:
            line.overhang_from(faces[way], faces[way] + way * line.depth)
        else:
            line.seats = [line.seat_at(faces[way], way) for way in (-1, 1)]
    for one, other in combinations(upright, 2):
        rooms = [shafts.room(other, tube) for tube in shafts.seats(other)]
        if not all(is_clear(shafts.room(one, tube), rooms, THIN_WALL - 0.1) for tube in shafts.seats(one)):
            raise shafts.no_room(one)


def seat(shafts: Shafts) -> None:
    """Places the bearings and the inner collars, once the exits are known. Raises Refusal or Loose."""
    for line in reversed(shafts.rods):
        hold(shafts, line)
    for line in reversed(shafts.rods):
        if line not in shafts.upright:
            _seat_lying(shafts, line)
    _seat_upright(shafts)
