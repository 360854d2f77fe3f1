"""The sizes of a parted housing whose shafts have their bearings: its heights, its outline and its screws."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import pi
from typing import NamedTuple

import numpy as np
import shapely

from gearforge.core.arrays import Array
from gearforge.core.poses import Pose, move, turn
from gearforge.gearbox import feet
from gearforge.gearbox.kit import END_FLOAT, FACE_GAP, THIN_WALL, WALL
from gearforge.gearbox.line import BLIND, Line
from gearforge.gearbox.motor import MotorFace, Mount, OutOfReach
from gearforge.gearbox.parted.outline import outline_round
from gearforge.gearbox.parted.rooms import Room, disc, first_where, is_clear, point_on
from gearforge.gearbox.parted.shafts import Shafts
from gearforge.gearbox.screws import Screws, size_for, stock_length
from gearforge.gearbox.shapes import FAR, FLIP, Tube, on_circle
from gearforge.gearbox.sizing import core_of
from gearforge.parts.shapes import Point

SPIGOT = 1.2
"""The height in mm of the cone round each screw that centres the lid."""
_END_WALL = 2.0  # mm behind the blind end of a rod
_SCREW_SIZES = {"M3": 170.0, "M4": 280.0, "M5": np.inf}  # each up to this diagonal of the housing, in mm
_ANGLES = [pi / 12 * step for step in (0, 3, 6, 9, 1, 2, 4, 5, 7, 8, 10, 11)]  # at which a pattern of holes is tried


class Rider(NamedTuple):
    """What a planetary unit on the lid takes of it, round the output shaft. It is screwed on from inside."""

    radius: float
    holes: float  # the radius of the circle of its four screws
    head: float  # the radius of their counterbores
    thickness: float  # that the lid needs for them


class Layout:
    """Making one raises Refusal if there is no room, and OutOfReach if the first gear cannot sit on the motor."""

    def __init__(self, shafts: Shafts, rider: Rider | None) -> None:
        self.shafts, self.rider, self.input, self.output = shafts, rider, shafts.lines[0], shafts.lines[-1]
        kit, motor, is_on_motor = shafts.kit, shafts.gearset.design.motor, self.input not in shafts.rods
        self.face = MotorFace(kit, str(motor)) if is_on_motor else None
        self.mount = Mount(kit, str(motor), self.input) if motor and not is_on_motor else None
        self.has_upright_input = self.input in shafts.upright
        self._holes: list[shapely.Geometry] = []  # besides those for the shafts
        self.motor_angle = self._place_motor()
        self.rider_angle = self._pattern(self.output, 1, on_circle(rider.holes, 4, pi / 4), rider.head) if rider else 0
        self.middle = (shafts.floor + shafts.ceiling) / 2 if shafts.upright == list(shafts.lines) else 0.0
        self.bottom, top = self._bottom(), self._top()
        bounds = shapely.total_bounds([room.area for room in shafts.rooms(shafts.lines)]).reshape(2, 2)
        sizes = [size for size, most in _SCREW_SIZES.items() if np.hypot(*np.ptp(bounds, axis=0)) <= most]
        self.screws = screws = Screws(kit, size_for(sizes, top - self.middle + WALL))
        least = top - self.middle + WALL + screws.roof + screws.beyond_seat
        self.screw_length = stock_length(screws.size, least, top - self.bottom)
        self.top = max(top, self.bottom + self.screw_length)
        self._widen_spans()
        self.rounding = max(screws.pocket, screws.hole + 2 * SPIGOT) + THIN_WALL + 0.5  # of the corners
        self.bounds, self.places = self._outline()
        for (line, one), (_, other) in combinations(self._outside_rooms(), 2):
            if one.meets(other, FACE_GAP / 2):
                raise OutOfReach if self.face else shafts.no_room(line)

    def _pockets(self, way: int) -> shapely.Geometry:
        """The area of all hollows that reach into the floor, or into the ceiling."""
        level, rooms = self.shafts.ceiling if way > 0 else self.shafts.floor, self.shafts.rooms(self.shafts.rods)
        return shapely.union_all(
            [own.area for own in rooms if way * ((own.high if way > 0 else own.low) - level) > 1e-6]
        )

    def _pattern(self, line: Line, way: int, places: Sequence[Pose], radius: float) -> float:
        """The angle at which holes round an upright shaft are clear of the pockets there. They are then kept free."""
        centre, taken = move(*self.shafts.frames[line][:2, 3]), self._pockets(way)
        for angle in _ANGLES:
            holes = [disc((centre @ turn(angle) @ place)[:2, 3], radius) for place in places]
            if not shapely.dwithin(taken, holes, THIN_WALL / 2).any():
                self._holes += holes
                return angle
        raise OutOfReach if self.face and line is self.input else self.shafts.no_room(line)

    @property
    def stop(self) -> Tube | None:
        """The boss on the lid that keeps a gear on the motor's shaft, unless the output's gear does that."""
        line, shafts = self.input, self.shafts
        if not self.face or shafts.is_faced(line, 1):
            return None
        radius = min(line.bore.radius + WALL, core_of(line.gears[0]))
        return Tube(radius, line.end(1) + END_FLOAT, shafts.place(line, shafts.ceiling))

    def _place_motor(self) -> float:
        """Gives the angle of its screws, or of its mount's."""
        line, shafts = self.input, self.shafts
        if self.face:
            pilot = disc(shafts.frames[line][:2, 3], self.face.pilot)
            is_stopped = not self.stop or is_clear(shafts.room(line, self.stop), shafts.others(line), END_FLOAT)
            if not is_stopped or shapely.dwithin(pilot, self._pockets(-1), THIN_WALL):
                raise OutOfReach
            self._holes.append(pilot)
            return self._pattern(line, -1, self.face.holes(np.eye(4)), self.face.pocket)
        if self.mount and self.has_upright_input:
            return self._pattern(line, -1, self.mount.places(np.eye(4)), self.mount.pocket)
        return 0.0

    def _least_outside(self, way: int) -> float:
        """The height of an outside that leaves a wall round every hollow. Overhung bearings come out in it."""
        shafts, needs = self.shafts, [way * self.middle + feet.LEAST_HEIGHT]
        for line in shafts.lines:
            if line in shafts.upright:
                walls = [(tube, WALL) for tube in shafts.chambers(line)]
                walls += [(tube, 0.0 if line.side else BLIND + _END_WALL) for tube in shafts.seats(line)]
            else:
                walls = [(tube, WALL) for tube in shafts.hollows(line)]
            needs += [way * z + wall for tube, wall in walls for z in shafts.room(line, tube)[1:3]]
        return way * float(max(needs))

    def _bottom(self) -> float:
        shafts, bottom = self.shafts, self._least_outside(-1)
        if self.face:
            low = float(shafts.frames[self.input][2, 3]) + self.input.end(-1)
            return self.face.behind_gear(self.input.gears[0], low, min(bottom, shafts.floor - self.face.thickness))
        if self.mount and self.has_upright_input:
            return min(bottom, shafts.floor - self.mount.depth)
        return min(bottom, -self.mount.half_sides[1] - FACE_GAP) if self.mount else bottom  # to clear the table

    def _top(self) -> float:
        if not self.rider:
            return self._least_outside(1)
        under_rider = self.mount.half_sides[1] + FACE_GAP if self.mount and not self.has_upright_input else -np.inf
        return max(self._least_outside(1), self.shafts.ceiling + self.rider.thickness, under_rider)

    def _widen_spans(self) -> None:
        """The bearing at which an upright shaft leaves a thick wall moves out, nearer to the user's own load."""
        for line, way in self.shafts.exits.items():
            if line in self.shafts.upright and line.seats and not line.side:
                line.seats[-1 if way > 0 else 0] = line.seat_at(self.outside(line) - way * (BLIND + _END_WALL), -way)

    def _nut_areas(self, mount: Mount, place: float, depth: float) -> list[shapely.Geometry]:
        """Those of a mount's nuts and screws in the end wall, from a place on the input shaft so far inward."""
        frame, way = self.shafts.frames[self.input], self.shafts.exits[self.input]
        left, right = sorted(point_on(frame, z)[0] for z in (place, place - way * depth))
        middles = (frame[1, 3] - mount.ear, frame[1, 3] + mount.ear)
        return [shapely.box(left, y - mount.pocket, right, y + mount.pocket) for y in middles]

    def _outline(self) -> tuple[Array, list[Point]]:
        shafts = self.shafts
        inside, taken = (
            [*(room.area for room in shafts.rooms(shafts.lines, own)), *self._holes] for own in (False, True)
        )
        if (mount := self.mount) and not self.has_upright_input:
            way, hollow = shafts.exits[self.input], shapely.union_all(inside)

            def is_walled(place: float) -> bool:
                return not shapely.dwithin(hollow, self._nut_areas(mount, place, mount.depth), THIN_WALL).any()

            face = first_where(is_walled, self.input.behind(way) + way * WALL, way, FAR)
            assert face is not None
            inside += self._nut_areas(mount, face - way * WALL, mount.depth - WALL)
            taken += self._nut_areas(mount, face + way * FAR, FAR + mount.depth)
        if self.rider:
            taken.append(disc(shafts.frames[self.output][:2, 3], self.rider.radius - 1))
        low, high = shapely.total_bounds(inside).reshape(2, 2)
        bounds = np.array([np.floor(2 * (low - WALL)), np.ceil(2 * (high + WALL))]) / 2
        if not (found := outline_round(bounds, shapely.union_all(taken), self.rounding - 0.5, self.rounding)):
            raise shafts.no_room(self.output)
        return found

    def way_out(self, line: Line) -> int:
        """That of a rod which leaves the housing, if only for its collar; else 0."""
        return self.shafts.exits.get(line, line.side if line in self.shafts.upright else 0)

    def outside(self, line: Line) -> float:
        """The place at which such a rod, and a collar on it, have left the housing."""
        shafts, way = self.shafts, self.way_out(line)
        if line in shafts.upright:
            return shafts.place(line, self.top if way == shafts.up(line) else self.bottom)
        outline, frame = shapely.box(*self.bounds.ravel()), shafts.frames[line]
        if abs(frame[0, 2]) > 1 - 1e-9:
            return float((self.bounds[-1 if way * frame[0, 2] > 0 else 0, 0] - frame[0, 3]) * frame[0, 2])

        def is_out(place: float) -> bool:
            return not outline.intersects(shafts.room(line, line.collar_at(place, way)).area)

        place = first_where(is_out, line.behind(way), way, FAR)
        assert place is not None
        return place

    def _outside_rooms(self) -> Iterator[tuple[Line, Room]]:
        """What stands out of the housing on each shaft: the motor, a planetary unit, a collar or the rod alone."""
        for line in filter(self.way_out, self.shafts.lines):
            way, drive = self.way_out(line), self.face or self.mount
            radius = (
                drive.reach if drive and line is self.input else line.collar.radius if line.side else line.bore.radius
            )
            if self.mount and line is self.input and not self.has_upright_input:
                radius = self.mount.half_sides[0]
            elif self.rider and line is self.output:
                radius = self.rider.radius
            room = self.shafts.room(line, Tube(radius, *sorted((self.outside(line) + way * FACE_GAP, way * FAR))))
            yield (
                line,
                room
                if line in self.shafts.upright
                else room._replace(low=max(room.low, self.bottom), high=min(room.high, self.top - FACE_GAP)),
            )

    def on_axis(self, line: Line, height: float) -> Pose:
        """The housing's frame, moved to a height on an upright shaft."""
        x, y = self.shafts.frames[line][:2, 3]
        return self.shafts.frame @ move(x, y, height)

    @property
    def motor_frame(self) -> Pose:
        """On the outside of the housing, with Z toward the motor, as a `Mount` takes it."""
        line, shafts = self.input, self.shafts
        if self.has_upright_input:
            return np.asarray(self.on_axis(line, self.bottom) @ turn(self.motor_angle) @ FLIP)
        way, own = shafts.exits[line], shafts.frames[line]
        outward = turn(pi / 2 * np.sign(way * own[0, 2])) @ turn(pi / 2, 0)
        outward = outward @ turn(pi if self.rider else 0.0)  # with Y up, unless a planetary unit stands there
        return np.asarray(shafts.frame @ move(*point_on(own, self.outside(line))) @ outward)

    @property
    def area(self) -> float:
        """Of its outside in mm², without the feet."""
        (length, breadth), radius = np.ptp(self.bounds, axis=0), self.rounding
        face, girth = length * breadth - (4 - pi) * radius**2, 2 * (length + breadth) - (8 - 2 * pi) * radius
        return float(2 * face + girth * (self.top - self.bottom))
