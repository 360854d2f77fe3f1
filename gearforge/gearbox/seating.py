"""Finds the places of the bearings and the collars of a parted housing's shafts, clear of all that turns in it."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import shapely

from gearforge.core.faults import Refusal, fault
from gearforge.core.poses import Pose, are_parallel
from gearforge.design.alternatives import roomier
from gearforge.gearbox.kit import CLEARANCE, FACE_GAP, THIN_WALL, Kit
from gearforge.gearbox.line import BLIND, Line
from gearforge.gearbox.loads import Loads
from gearforge.gearbox.rooms import Room, first_where, is_clear, of_tube, swept
from gearforge.gearbox.shapes import FAR, Tube
from gearforge.gearbox.sizing import bearing_for, likely_span
from gearforge.gearset.gearset import Gearset, Member

_PAST = 0.2  # mm between a spacer or a collar and the gear of another shaft
_FURTHEST = 300.0  # mm that a bearing or a collar may stand from its gear
_FACING = 1.5  # mm between two gears end to end, which then hold each other on their rods


class Loose(Exception):
    """A rod has no room for a collar, so this gear on it needs a set screw."""

    def __init__(self, gear: Member) -> None:
        super().__init__(gear.name)
        self.gear = gear


class Seating:
    """The shafts of one housing, whose frame is given. The first of them may be the motor's, which has no bearings."""

    def __init__(self, kit: Kit, gearset: Gearset, lines: Sequence[Line], frame: Pose, is_on_motor: bool) -> None:
        self._kit, self._gearset, self.lines = kit, gearset, lines
        self.rods = lines[is_on_motor:]
        self.frames = {line: np.linalg.inv(frame) @ line.frame for line in lines}
        self.gears = {line: list(self._gear_rooms(line, np.linalg.inv(frame))) for line in lines}
        self.exits: dict[Line, int] = {}  # the way that each leaves the housing
        self._sided: list[Line] = []  # whose rods are known to run on, one way or both
        self.floor, self.ceiling = -FACE_GAP, FACE_GAP  # of the chambers of upright shafts

    @staticmethod
    def _gear_rooms(line: Line, inward: Pose) -> Iterator[Room]:
        """The blank of an upright gear is taken step by step, since other gears reach over its wider ones."""
        for gear in line.gears:
            frame, (blank, *teeth) = inward @ gear.placement, gear.part.envelope
            sides = np.stack([blank[1], np.roll(blank[1], -1, axis=0)], axis=1)
            yield from (swept(frame, side) for side in sides if side[:, 0].all() and side[0, 1] != side[1, 1])
            yield from (swept(frame, polygon, row) for row, polygon in teeth)

    def is_upright(self, line: Line) -> bool:
        return are_parallel(self.frames[line])

    def up(self, line: Line) -> int:
        """The way along an upright shaft that leads to the lid."""
        return int(np.sign(self.frames[line][2, 2]))

    def place(self, line: Line, height: float) -> float:
        """The place on an upright shaft at a height."""
        return float((height - self.frames[line][2, 3]) * self.up(line))

    def room(self, line: Line, tube: Tube) -> Room:
        return of_tube(self.frames[line], tube)

    def no_room(self, line: Line) -> Refusal:
        stage = line.gears[-1].part.toothings[-1].stage
        return Refusal(
            fault("no-room-for-bearings", roomier(self._gearset.stages[stage].design), rod=line.name).of_stage(stage)
        )

    def turning(self, line: Line) -> list[Room]:
        """All that is known so far to turn with a shaft."""
        tubes = [line.collar_at(low, 1) for low in line.collars]
        if line in self._sided:
            low, high = (line.end(way) if line.side == -way else way * FAR for way in (-1, 1))
            tubes.append(Tube(line.spacer_radius(self._kit), low, high))
        return [*self.gears[line], *(self.room(line, tube) for tube in tubes)]

    def others(self, line: Line) -> list[Room]:
        return [room for other in self.lines if other is not line for room in self.turning(other)]

    def _choose_bearings(self, loads: Loads) -> None:
        """Two parallel shafts share the room between them."""
        for line in self.rods:
            own = self.frames[line]
            apart = [np.linalg.inv(own) @ self.frames[other] for other in self.rods if other is not line]
            distances = [float(np.hypot(*pose[:2, 3])) for pose in apart if are_parallel(pose)]
            room = (min((it for it in distances if it > 1e-3), default=FAR) - THIN_WALL - self._kit.allowance) / 2
            span = likely_span(loads.pushes(line.gears), line.gears)
            line.bearing_size = bearing_for(line.bore.diameter, span, loads.speed(line.shaft), loads, room)

    def _choose_sides(self) -> None:
        """Where two axes cross, the later shaft passes and the earlier one stops short."""
        for line in reversed(self.rods):
            radius, others = line.spacer_radius(self._kit), self.others(line)
            rooms = {way: self.room(line, Tube(radius, *sorted((line.end(way), way * FAR)))) for way in (-1, 1)}
            if not (free := [way for way, room in rooms.items() if is_clear(room, others, _PAST)]):
                raise self.no_room(line)
            line.side = free[0] if len(free) == 1 else 0
            self._sided.append(line)

    def _collar(self, line: Line, way: int) -> Tube | None:
        """The nearest place beyond its gears, outside any hollow in them."""
        start = line.end(way)
        for gear in line.gears:
            own = np.linalg.inv(line.frame) @ gear.placement
            for _, polygon in gear.part.envelope:
                inside = shapely.clip_by_rect(shapely.Polygon(polygon), -1, -FAR, line.collar.radius + 0.5, FAR)
                ends = [own[2, 3] + own[2, 2] * z for z in inside.bounds[1::2] if not inside.is_empty]
                start = way * max([way * start, *(way * float(z) for z in ends)])
        start, others = (
            line.end(way) + way * float(np.ceil(2 * way * (start - line.end(way)) - 1e-6)) / 2,
            self.others(line),
        )

        def fits(near: float) -> bool:
            return is_clear(self.room(line, line.collar_at(near, way)), others, 2 * _PAST)

        near = first_where(fits, start, way, 2 * line.collar.high if line.side == -way else _FURTHEST)
        if near is None or not is_clear(
            self.room(line, Tube(line.spacer_radius(self._kit), *sorted((start, near)))), others, 0.0
        ):
            return None
        return line.collar_at(near, way)

    def is_faced(self, line: Line, way: int) -> bool:
        """Whether another shaft's gear stands right at the end of this one's."""
        beyond = self.room(line, Tube(line.bore.radius, *sorted((line.end(way), line.end(way) + way * _FACING))))
        on_axis = [
            other for other in self.lines if other is not line and are_parallel(np.linalg.inv(line.frame) @ other.frame)
        ]
        return not is_clear(beyond, [room for other in on_axis for room in self.gears[other] if not room.toothing], 0.0)

    def _levels(self) -> tuple[float, float]:
        rooms = [room for line in self.lines if self.is_upright(line) for room in self.gears[line]]
        rooms += [
            self.room(line, line.collar_at(low, 1))
            for line in self.rods
            if self.is_upright(line)
            for low in line.collars
        ]
        return min((room.low for room in rooms), default=0.0), max((room.high for room in rooms), default=0.0)

    def _add_collar(self, line: Line) -> None:
        """A rod that leaves the housing is clamped to what it carries. A collar in front holds an overhung gear too."""
        if line.is_locked or not (line.side or line in self.exits):
            return
        if line.side:
            found = [self._collar(line, line.side if self.is_faced(line, -line.side) else -line.side)]
        else:
            found = [self._collar(line, way) for way in (self.exits[line], -self.exits[line])]
        if not (tubes := [tube for tube in found if tube]):
            raise Loose(line.gears[-1 if line.side < 0 else 0])
        low, high = self._levels()

        def growth(tube: Tube) -> float:
            room = self.room(line, tube)
            return max(low - room.low, room.high - high, 0.0) if self.is_upright(line) else 0.0

        line.collars.append(min(tubes, key=growth).low)

    def chamber_radius(self, line: Line) -> float:
        """Of an upright shaft."""
        radii = [gear.part.reach[0] for gear in line.gears]
        if line in self.rods:
            radii += [line.bearing.outside / 2, *(line.collar.radius for _ in line.collars)]
        return max(radii) + CLEARANCE

    def chambers(self, line: Line) -> list[Tube]:
        """The hollows round what turns with a shaft."""
        if self.is_upright(line):
            return [Tube(self.chamber_radius(line), *sorted(self.place(line, z) for z in (self.floor, self.ceiling)))]
        tubes = [line.collar_at(low, 1) for low in line.collars]
        for gear in line.gears:
            own, (radius, height) = np.linalg.inv(line.frame) @ gear.placement, gear.part.reach
            tubes.append(Tube(radius, *sorted(float(own[2, 3] + own[2, 2] * z) for z in (0.0, height))))
        return [Tube(tube.radius + CLEARANCE, tube.low - FACE_GAP, tube.high + FACE_GAP) for tube in tubes]

    def seats(self, line: Line) -> list[Tube]:
        """The hollows for a shaft's bearings. Those that lie down have their allowance on the side without thrust."""
        radius, width = self._kit.hole(line.bearing.outside), line.bearing.width
        slack = 0.0 if self.is_upright(line) else max(self._kit.allowance, 0.0)
        ways = (line.side, -line.side)[:: line.side] if line.side else (-1, 1)
        return [
            Tube(radius, low - slack * (way > 0), low + width + slack * (way < 0))
            for low, way in zip(line.seats, ways, strict=False)
        ]

    def channel(self, line: Line, with_exit: bool = False) -> Tube:
        """The hollow along a whole rod."""
        low, high = (line.end(way) if line.side == -way else line.behind(way) + way * BLIND for way in (-1, 1))
        ways = (self.exits.get(line), line.side) if with_exit else ()
        return Tube(line.shoulder(self._kit), -FAR if -1 in ways else low, FAR if 1 in ways else high)

    def hollows(self, line: Line, with_exit: bool = False) -> list[Tube]:
        return [*self.chambers(line), *([self.channel(line, with_exit), *self.seats(line)] if line.seats else [])]

    def _seat_lying(self, line: Line) -> None:
        """Each bearing moves outward until there is a wall all round it."""
        taken = [
            self.room(other, tube).area
            for other in self.lines
            for tube in (self.chambers(line) if other is line else self.hollows(other))
        ]
        taken += [self.turning(other)[-1].area for other in self.rods if other is not line and not other.seats]
        area, radius = shapely.union_all(taken), self._kit.hole(line.bearing.outside)

        def seat(start: float, way: int) -> float:
            def fits(near: float) -> bool:
                tube = Tube(radius, low := line.seat_at(near, way), low + line.bearing.width)
                return not shapely.dwithin(self.room(line, tube).area, area, THIN_WALL)

            if (near := first_where(fits, start, way, _FURTHEST)) is None:
                raise self.no_room(line)
            return near

        if way := line.side:
            near = seat(line.end(way), way)
            span = max(line.depth - line.bearing.width, abs(near - (line.end(1) + line.end(-1)) / 2))
            line.seats = sorted([line.seat_at(near, way), line.seat_at(seat(near + way * round(span), way), way)])
        else:
            line.seats = [line.seat_at(seat(line.end(way), way), way) for way in (-1, 1)]

    def _seat_upright(self, has_plane: bool) -> None:
        """All stand on one floor and under one ceiling, beyond any hollow that would reach into a pocket."""
        upright = [line for line in self.rods if self.is_upright(line)]
        lying = [
            self.room(line, tube) for line in self.lines if not self.is_upright(line) for tube in self.hollows(line)
        ]
        pockets = [self.room(line, Tube(line.bearing.outside / 2, -FAR, FAR)) for line in upright]
        near = [room for room in lying if not is_clear(room, pockets, THIN_WALL)]
        low, high = self._levels()
        self.floor = min([low, *(room.low for room in near), *[0.0][:has_plane]]) - FACE_GAP
        self.ceiling = max([high, *(room.high for room in near), *[0.0][:has_plane]]) + FACE_GAP
        for line in upright:
            faces = dict(zip((-self.up(line), self.up(line)), (self.floor, self.ceiling), strict=True))
            if way := line.side:
                line.overhang_from(start := self.place(line, faces[way]), start + way * line.depth)
            else:
                line.seats = [line.seat_at(self.place(line, faces[way]), way) for way in (-1, 1)]
        for one, other in combinations(upright, 2):
            rooms = [self.room(other, tube) for tube in self.seats(other)]
            if not all(is_clear(self.room(one, tube), rooms, THIN_WALL - 0.1) for tube in self.seats(one)):
                raise self.no_room(one)

    def choose(self, loads: Loads) -> None:
        """The size of each shaft's bearings, and the side on which they stand. Raises Refusal."""
        self._choose_bearings(loads)
        self._choose_sides()

    def seat(self) -> None:
        """Then, once the `exits` are known, their places and those of the inner collars. Raises Refusal or Loose."""
        for line in reversed(self.rods):
            self._add_collar(line)
        lying = [line for line in self.rods if not self.is_upright(line)]
        for line in reversed(lying):
            self._seat_lying(line)
        self._seat_upright(bool(lying))
