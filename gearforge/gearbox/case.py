"""A housing in two halves, a base and a lid, for gears that each turn on a shaft."""

from collections.abc import Iterator, Sequence
from math import pi
from typing import NamedTuple

import numpy as np
import shapely

from gearforge.core.arrays import Array
from gearforge.core.faults import phrase
from gearforge.core.poses import Pose, move, turn
from gearforge.gearbox import feet
from gearforge.gearbox.kit import END_FLOAT, FACE_GAP, THIN_WALL, WALL, Action, Kit, Printed
from gearforge.gearbox.line import BLIND, Line, protrusion
from gearforge.gearbox.loads import Loads
from gearforge.gearbox.lowering import lowering_order
from gearforge.gearbox.motor import MOTOR, MotorFace, Mount, OutOfReach
from gearforge.gearbox.outline import outline_round
from gearforge.gearbox.rooms import Room, disc, first_where, is_clear, point_on
from gearforge.gearbox.screws import Fastened, Screws, size_for, stock_length
from gearforge.gearbox.seating import Seating
from gearforge.gearbox.shapes import FAR, FLIP, Tube, along, box, cylinder, on_circle, rounded_box, stepped, turned
from gearforge.gearbox.sizing import core_of
from gearforge.gearset.gearset import Gearset
from gearforge.gearset.unit import Move
from gearforge.parts.shapes import BEYOND, Point, Revolved

_END_WALL = 2.0  # mm behind the blind end of a rod
_SPIGOT = 1.2  # mm: the height of the cone round each screw that centres the lid
_SCREW_SIZES = {"M3": 170.0, "M4": 280.0, "M5": np.inf}  # each up to this diagonal of the housing, in mm
_ANGLES = [pi / 12 * step for step in (0, 3, 6, 9, 1, 2, 4, 5, 7, 8, 10, 11)]  # at which a pattern of holes is tried


class Rider(NamedTuple):
    """What a planetary stack on the lid takes of it, round the output shaft. It is screwed on from inside."""

    radius: float
    holes: float  # the radius of the circle of its four screws
    head: float  # the radius of their counterbores
    thickness: float  # that the lid needs for them


class Case:
    """Works in the housing's `frame`, whose Z leads from the base to the lid. Shafts that lie down do so at z = 0."""

    def __init__(self, kit: Kit, gearset: Gearset, seating: Seating, frame: Pose, rider: Rider | None) -> None:
        self._kit, self._gearset, self._seating, self.frame, self._rider = kit, gearset, seating, frame, rider
        self._input, self.output = seating.lines[0], seating.lines[-1]
        motor, is_on_motor = gearset.design.motor, self._input not in seating.rods
        self._face = MotorFace(kit, str(motor)) if is_on_motor else None
        self._mount = Mount(kit, str(motor), self._input) if motor and not is_on_motor else None
        self._holes: list[shapely.Geometry] = []  # besides those for the shafts
        self._motor_angle = self.rider_angle = 0.0

    def _rooms(self, with_exits: bool) -> list[Room]:
        seating = self._seating
        return [seating.room(line, tube) for line in seating.lines for tube in seating.hollows(line, with_exits)]

    def _pockets(self, way: int, but: Line | None = None) -> list[shapely.Geometry]:
        """The areas of the pockets in the floor or in the ceiling, and of the hollows of shafts that lie down."""
        seating, level = self._seating, self._seating.ceiling if way > 0 else self._seating.floor
        rooms = [seating.room(line, tube) for line in seating.rods if line is not but for tube in seating.hollows(line)]
        return [room.area for room in rooms if way * ((room.high if way > 0 else room.low) - level) > 1e-6]

    def _pattern(self, line: Line, way: int, places: Sequence[Pose], radius: float) -> float | None:
        """The angle at which holes round an upright shaft are clear of the pockets there. They are then kept free."""
        centre, taken = move(*self._seating.frames[line][:2, 3]), shapely.union_all(self._pockets(way))
        for angle in _ANGLES:
            holes = [disc((centre @ turn(angle) @ place)[:2, 3], radius) for place in places]
            if not shapely.dwithin(taken, holes, THIN_WALL / 2).any():
                self._holes += holes
                return angle
        return None

    def _place_motor(self) -> None:
        """Raises OutOfReach, or Refusal if there is no room for a mount either."""
        line, seating = self._input, self._seating
        if face := self._face:
            pilot, stop = disc(seating.frames[line][:2, 3], face.pilot), seating.room(line, self._stop())
            angle = self._pattern(line, -1, face.holes(np.eye(4)), face.pocket)
            is_stopped = seating.is_faced(line, 1) or is_clear(stop, seating.others(line), END_FLOAT)
            if angle is None or not is_stopped or shapely.dwithin(pilot, self._pockets(-1), THIN_WALL).any():
                raise OutOfReach
            self._holes.append(pilot)
            self._motor_angle = angle
        elif self._mount and seating.is_upright(line):
            if (angle := self._pattern(line, -1, self._mount.places(np.eye(4)), self._mount.pocket)) is None:
                raise seating.no_room(line)
            self._motor_angle = angle

    def _stop(self) -> Tube:
        """The boss on the lid that keeps a gear on the motor's shaft."""
        line = self._input
        radius = min(line.bore.radius + WALL, core_of(line.gears[0]))
        return Tube(radius, line.end(1) + END_FLOAT, self._seating.place(line, self._seating.ceiling))

    def _heights(self) -> tuple[float, float, float]:
        """Of the base's outside, of the parting plane and of the lid's outside."""
        seating = self._seating
        pockets = [
            seating.room(line, tube)
            for line in seating.rods
            if seating.is_upright(line)
            for tube in seating.seats(line)
        ]
        overhung = [
            seating.room(line, tube)
            for line in seating.rods
            if seating.is_upright(line) and line.side
            for tube in seating.seats(line)
        ]
        walled = [
            room
            for line in seating.lines
            for room in (
                seating.room(line, tube)
                for tube in (seating.chambers(line) if seating.is_upright(line) else seating.hollows(line))
            )
        ]
        blind = [room for room in pockets if room[1:] not in [own[1:] for own in overhung]]
        middle = (seating.floor + seating.ceiling) / 2 if all(map(seating.is_upright, seating.lines)) else 0.0

        def outside(way: int) -> float:
            margins = ((walled, WALL), (blind, BLIND + _END_WALL), (overhung, 0.0))
            needs = [way * (room.high if way > 0 else room.low) + margin for own, margin in margins for room in own]
            return way * max(*needs, way * middle + feet.LEAST_HEIGHT)

        bottom, top = outside(-1), outside(1)
        if self._rider:
            top = max(top, seating.ceiling + self._rider.thickness)
        if self._face:
            start = seating.frames[self._input][2, 3] + self._input.end(-1)
            bottom = self._face.behind_gear(
                self._input.gears[0], start, min(bottom, seating.floor - self._face.thickness)
            )
        elif self._mount and seating.is_upright(self._input):
            bottom = min(bottom, seating.floor - self._mount.depth)
        elif self._mount:
            bottom = min(bottom, -self._mount.half_sides[1] - FACE_GAP)  # so that the motor clears the table
        return bottom, middle, top

    def _nut_rooms(self, place: float, depth: float) -> list[shapely.Geometry]:
        """The areas of a mount's nuts and screws in the end wall, from a place on the input shaft inward."""
        assert self._mount
        frame, way, radius = self._seating.frames[self._input], self._seating.exits[self._input], self._mount.pocket
        x, y = sorted(point_on(frame, z)[0] for z in (place, place - way * depth)), frame[1, 3]
        return [shapely.box(x[0], at - radius, x[1], at + radius) for at in (y - self._mount.ear, y + self._mount.ear)]

    def _outline(self, screws: Screws) -> tuple[Array, list[Point]]:
        seating, line = self._seating, self._input
        inside = [*(room.area for room in self._rooms(False)), *self._holes]
        taken = [*(room.area for room in self._rooms(True)), *self._holes]
        if self._mount and not seating.is_upright(line):
            way, hollow, depth = seating.exits[line], shapely.union_all(inside), self._mount.depth

            def is_walled(place: float) -> bool:
                return not shapely.dwithin(hollow, self._nut_rooms(place, depth), THIN_WALL).any()

            face = first_where(is_walled, line.behind(way) + way * WALL, way, FAR)
            assert face is not None
            inside += self._nut_rooms(face - way * WALL, depth - WALL)
            taken += self._nut_rooms(face + way * FAR, FAR + depth)
        if self._rider:
            taken.append(disc(seating.frames[self.output][:2, 3], self._rider.radius - 1))
        bounds = shapely.total_bounds(inside).reshape(2, 2) + np.array([[-WALL], [WALL]])
        bounds = np.array([np.floor(2 * bounds[0]), np.ceil(2 * bounds[1])]) / 2
        room = max(screws.pocket, screws.hole + 2 * _SPIGOT) + THIN_WALL
        if not (found := outline_round(bounds, shapely.union_all(taken), room, room + 0.5)):
            raise seating.no_room(self.output)
        self._rounding = room + 0.5
        return found

    def lay_out(self) -> None:
        """Fixes its sizes. Raises Refusal, or OutOfReach."""
        seating, rider = self._seating, self._rider
        self._place_motor()
        if rider:
            if (angle := self._pattern(self.output, 1, on_circle(rider.holes, 4, pi / 4), rider.head)) is None:
                raise seating.no_room(self.output)
            self.rider_angle = angle
        self._bottom, self.middle, self.top = self._heights()
        diagonal = np.hypot(
            *np.ptp(shapely.total_bounds([room.area for room in self._rooms(False)]).reshape(2, 2), axis=0)
        )
        sizes = [size for size, most in _SCREW_SIZES.items() if diagonal <= most]
        self._screws = screws = Screws(self._kit, size_for([*sizes, "M6", "M8"], self.top - self.middle + 4 * WALL))
        least = self.top - self.middle + WALL + screws.roof + screws.beyond_seat
        self._length = stock_length(screws.size, least, self.top - self._bottom)
        self.top = max(self.top, self._bottom + self._length)
        self._bounds, self._places = self._outline(screws)

    def _outside(self, line: Line, way: int) -> float:
        """The place at which a rod, and a collar on it, have left the housing."""
        seating = self._seating
        if seating.is_upright(line):
            return seating.place(line, self.top if way == seating.up(line) else self._bottom)
        outline, frame = shapely.box(*self._bounds.ravel()), seating.frames[line]
        if abs(frame[0, 2]) > 1 - 1e-9:
            return float((self._bounds[int(way * frame[0, 2] > 0), 0] - frame[0, 3]) * frame[0, 2])
        place = first_where(
            lambda z: not outline.intersects(seating.room(line, line.collar_at(z, way)).area),
            line.behind(way),
            way,
            FAR,
        )
        assert place is not None
        return place

    def _finish(self, line: Line) -> None:
        """Gives a rod what lies at the housing's outside."""
        seating, way = self._seating, line.side or self._seating.exits.get(line)
        if not way:
            return
        end = face = self._outside(line, way)
        if line.side:
            if seating.is_upright(line):
                line.overhang_from(line.behind(-way), face)
            line.collars.append(line.collar_at(face + way * FACE_GAP, way).low)
            end = line.end(way)
        if line in seating.exits:
            is_coupled = self._mount and line is self._input
            line.ends[way] = (
                face + way * self._mount.rod_end
                if self._mount and is_coupled
                else end + way * protrusion(line.bore.diameter)
            )

    def _halves(self) -> tuple[Printed, Printed]:
        kit, frame, (x, y) = self._kit, self.frame, map(tuple, self._bounds.T.tolist())
        centre = frame @ move(sum(x) / 2, sum(y) / 2)
        base, lid = (
            kit.printed("base", centre @ move(z=self._bottom)),
            kit.printed("lid", centre @ move(z=self.top) @ FLIP),
        )
        base.add(frame, rounded_box(x, y, (self._bottom, self.middle), self._rounding))
        lid.add(frame, rounded_box(x, y, (self.middle, self.top), self._rounding))
        if self._seating.is_upright(self._input):
            self._add_sole(base, lid, x, y)
        else:
            self.feet = feet.ears(kit, base, frame, x, y, self._bottom)
        return base, lid

    def _add_sole(self, base: Printed, lid: Printed, x: Point, y: Point) -> None:
        """It lies low enough for the motor, and for a stack on the lid."""
        frames, beside = self._seating.frames, self._face or self._mount
        lowest = [y[0], *([frames[self._input][1, 3] - self._motor_reach() - FACE_GAP] if beside else [])]
        lowest += [frames[self.output][1, 3] - self._rider.radius - FACE_GAP] if self._rider else []
        self.feet, plane = [], float(np.floor(2 * min(lowest)) / 2)
        for part, z in ((base, (self._bottom, self.middle)), (lid, (self.middle, self.top))):
            part.add(self.frame, box(x, (plane, y[0] + self._rounding), z))
            self.feet += feet.sole(self._kit, part, self.frame, x, plane, z)

    def _motor_reach(self) -> float:
        """How far the motor or its mount reaches toward the sole."""
        sides = self._mount.half_sides if self._mount else (self._face.motor.size / 2,) * 2 if self._face else (0, 0)
        return float(np.abs([np.sin(self._motor_angle), np.cos(self._motor_angle)]) @ sides)

    def _hollow(self, line: Line, base: Printed, lid: Printed) -> None:
        seating, reach = self._seating, float(np.linalg.norm([*np.ptp(self._bounds, axis=0), self.top - self._bottom]))
        has_pockets = seating.is_upright(line) and line.side
        tubes = seating.chambers(line) if has_pockets else seating.hollows(line, True)
        tools = [
            stepped(
                [
                    Tube(radius, max(low, line.end(-1) - reach), min(high, line.end(1) + reach))
                    for radius, low, high in tubes
                ]
            )
        ]
        tools += [line.pockets(self._kit)] if has_pockets else []
        base.cut(line.frame, *tools)
        if line in seating.rods or seating.is_faced(line, 1):
            lid.cut(line.frame, *tools)
            return
        (radius, low, high), stop = tubes[0], self._stop()
        lid.add(line.frame, cylinder(stop.radius, stop.low, high))
        inner = [(stop.radius, high), (stop.radius, stop.low), (0.0, stop.low), (0.0, low)]
        lid.cut(line.frame, Revolved([(radius, low), (radius, high), *inner]))

    def _joint(self, base: Printed, lid: Printed) -> Fastened:
        screws, gap = self._screws, max(self._kit.allowance, 0.0) / 2
        foot = screws.hole + 2 * _SPIGOT
        for x, y in self._places:
            at = self.frame @ move(x, y, self.middle)
            base.add(at, turned([(foot, 0.0), (foot - _SPIGOT, _SPIGOT)]))
            lid.cut(
                at, turned([(foot + gap + BEYOND, -BEYOND), (foot + gap - _SPIGOT - END_FLOAT, _SPIGOT + END_FLOAT)])
            )
        frames = [self.frame @ move(x, y, self.top) @ FLIP for x, y in self._places]
        return screws.through(frames, self._length, [lid, base], self.top - self._bottom, has_roof=True)

    def on_axis(self, line: Line, height: float) -> Pose:
        """The housing's frame, moved to a height on an upright shaft."""
        x, y = self._seating.frames[line][:2, 3]
        return self.frame @ move(x, y, height)

    def _motor_frame(self) -> Pose:
        """On the outside of the housing, with Z toward the motor's side of it."""
        line, seating = self._input, self._seating
        if seating.is_upright(line):
            return np.asarray(self.on_axis(line, self._bottom) @ turn(self._motor_angle) @ FLIP)
        way, own = seating.exits[line], seating.frames[line]
        outward = turn(pi / 2 * np.sign(way * own[0, 2])) @ turn(pi / 2, 0)  # with Y up
        return np.asarray(self.frame @ move(*point_on(own, self._outside(line, way))) @ outward)

    def _press_bearings(self, half: Printed, way: int) -> None:
        """Those of upright shafts, into the floor or into the ceiling."""
        seating, kit, moves = self._seating, self._kit, list[Action]()
        for line in (line for line in seating.rods if seating.is_upright(line)):
            toward = way * seating.up(line)
            names = line.named("bearing")[::toward]
            if line.side == toward:
                moves += [
                    Move([name], half.name, along(line.frame, sign))
                    for name, sign in zip(names, (toward, -toward), strict=True)
                ]
            elif not line.side:
                moves.append(Move(names[-1:], half.name, along(line.frame, toward)))
        items = [phrase("piece", name=kit.part_name(it.names[0])) for it in moves if isinstance(it, Move)]
        kit.step(phrase("press-bearings", part=half.name, items=items), moves)

    def _lower(self, base: Printed) -> None:
        seating, kit, down = self._seating, self._kit, along(self.frame, -1)
        for line in seating.rods:
            line.thread(kit, with_bearings=not seating.is_upright(line))
        for group in lowering_order(seating, self._gearset.meshes):
            names = [line.name if line in seating.rods else line.gears[0].name for line in group]
            said = phrase(
                "lower-together" if len(group) > 1 else "lower-shaft",
                items=[phrase("the-piece", name=name) for name in names],
                part=base.name,
            )
            kit.step(said, [Move(names, base.name, down)])

    def _close_rods(self, way: int) -> Iterator[Line]:
        """The overhung shafts that stand in the base, or in the lid."""
        return (
            line
            for line in self._seating.rods
            if self._seating.is_upright(line) and line.side == way * self._seating.up(line)
        )

    def draw(self) -> None:
        """Adds both halves and the shafts' pieces, but for the output's, and fits out the base."""
        seating, kit, mount = self._seating, self._kit, self._mount
        for line in seating.rods:
            self._finish(line)
        self.base, self.lid = base, lid = self._halves()
        for line in seating.lines:
            self._hollow(line, base, lid)
        self._closing = self._joint(base, lid)
        kit.step(
            phrase("press-nuts", part=base.name, count=len(self._places), size=self._screws.size), self._closing.nuts
        )
        if self._face:
            frame, gear = self._motor_frame() @ FLIP, self._input.gears[0]
            self._face.fit(base, frame, self.middle - self._bottom + BEYOND, gear)
            spacer = self._face.spacer(frame, gear)
            kit.step(phrase("spacer-on-motor", spacer=kit.part_name(spacer)), [Move([spacer], MOTOR, along(frame, -1))])
        elif mount:
            is_upright = seating.is_upright(self._input)
            room = self.middle - self._bottom + BEYOND if is_upright else None
            kit.step(
                phrase("mount-nuts", part=base.name),
                mount.prepare(self._motor_frame(), [base] if is_upright else [base, lid], room),
            )

    def assemble(self, loads: Loads, output_hubs: Sequence[tuple[float, float]] = ()) -> None:
        """Adds the shafts' pieces, and the steps from the fitted base to the closed housing."""
        seating, kit, base, lid = self._seating, self._kit, self.base, self.lid
        for line in seating.rods:
            line.fit(kit)
            line.rate(kit, loads, loads.pushes(line.gears), output_hubs if line is self.output else ())
        self._press_bearings(base, -1)
        self._press_bearings(lid, 1)
        self._lower(base)
        for line in self._close_rods(-1):
            line.close(kit)
        if self._mount and seating.is_upright(self._input):
            self._mount.attach()
        said = phrase("close-lid", count=len(self._places), screw=self._closing.screw)
        kit.step(said, [Move([lid.name], base.name, along(self.frame, -1)), *self._closing.screws])
        for line in self._close_rods(1):
            line.close(kit)
        if self._mount and not seating.is_upright(self._input):
            self._mount.attach()

    @property
    def area(self) -> float:
        """Of its outside in mm², without the feet."""
        (length, breadth), height, radius = np.ptp(self._bounds, axis=0), self.top - self._bottom, self._rounding
        face, girth = length * breadth - (4 - pi) * radius**2, 2 * (length + breadth) - (8 - 2 * pi) * radius
        return float(2 * face + girth * height)
