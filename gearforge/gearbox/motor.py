"""A motor on a face of the housing: with its own shaft in the first gear, or on a mount with a coupling."""

from collections.abc import Sequence
from math import hypot, pi

import numpy as np

from gearforge.core.faults import phrase
from gearforge.core.poses import Pose, move, spin_of, turn
from gearforge.design.hardware import MOTORS, RODS, SCREWS, SHAFTS
from gearforge.gearbox import bought
from gearforge.gearbox.kit import CLEARANCE, END_FLOAT, FACE_GAP, THIN_WALL, WALL, Kit, Printed
from gearforge.gearbox.line import Line, spacer_radius
from gearforge.gearbox.screws import SUNK, Screws, size_for, stock_length, together
from gearforge.gearbox.shapes import FLIP, along, box, cylinder, on_circle, rounded_box, turned
from gearforge.gearbox.sizing import core_of
from gearforge.gearset.gearset import Member
from gearforge.gearset.unit import Move, Tightening
from gearforge.parts.shapes import BEYOND

MOTOR = "motor"
_LARGE_MOTOR = 50.0  # mm across its face
_WINDOW = 7.0  # mm wide, for the key that tightens the coupling


class OutOfReach(Exception):
    """The first gear cannot sit on the motor's own shaft, so it needs a rod and a coupling."""


class MotorFace:
    """The wall that a motor is screwed to. A frame lies on its outside, with Z along the motor's shaft."""

    def __init__(self, kit: Kit, name: str) -> None:
        self._kit, self._name, self.motor = kit, name, MOTORS[name]
        self._screws = own = Screws(kit, self.motor.screw)
        self.pilot = kit.hole(self.motor.boss + 0.2)  # a maker's boss may be so much larger
        if self.motor.is_tapped:  # its heads are sunk in the inside, and its thread goes in by its own diameter
            self._length = stock_length(own.size, WALL + own.head_height)
            self._seat, self.pocket = self._length - own.head_height, own.head
            self.thickness = self._seat + own.head_height + SUNK
        else:  # its nuts are sunk there
            self._length = stock_length(own.size, self.motor.depth + WALL + own.beyond_seat)
            self._seat, self.pocket = -self.motor.depth, own.pocket
            self.thickness = self._length - self.motor.depth + SUNK

    @property
    def reach(self) -> float:
        """Of the motor from its axis."""
        return self.motor.size / 2 * (np.sqrt(2) if self.motor.is_square else 1)

    def holes(self, frame: Pose) -> list[Pose]:
        return [frame @ hole for hole in bought.motor_holes(self._name)]

    def behind_gear(self, gear: Member, low: float, most: float) -> float:
        """The place of the face for a gear from `low` up, at or below `most`. The shaft ends in the gear.

        Raises OutOfReach if too little of it is in there.
        """
        width, shaft = gear.part.blank.axis_height, SHAFTS[self._name].diameter
        room = width - bought.SHAFT_SLACK
        face = min(most, low + room - self.motor.shaft_length, low - self.motor.boss_height - FACE_GAP)
        if face + self.motor.shaft_length - low < min(room, max(width / 2, shaft)) - 1e-6:
            raise OutOfReach
        return face

    def fit(self, wall: Printed, frame: Pose, depth: float, gear: Member | None = None) -> None:
        """Cuts the holes so deep into a part that prints on this face, and screws the motor on."""
        kit, screws = self._kit, self._screws
        spin = spin_of(gear.placement, frame) if gear else 0.0
        kit.one(bought.motor(self._name, gear.part.body.bore if gear else None, spin), frame)
        wall.cut(frame, turned([*kit.mouth(self.pilot, 0.0, 1), (self.pilot, depth)]))
        seats = [hole @ move(z=self._seat) for hole in self.holes(frame)]
        if self.motor.is_tapped:
            for seat in seats:
                wall.cut(seat @ FLIP, screws.shank(self._seat + BEYOND), screws.counterbore(depth - self._seat))
            joint = together(screws.into(seat @ FLIP, self._length, wall.name, MOTOR) for seat in seats)
        else:
            joint = screws.through(
                seats, self._length, [wall], depth - self.thickness + screws.beyond_seat + SUNK, False
            )
        how = phrase("from-inside" if self.motor.is_tapped else "through-flange", size=screws.size)
        said = phrase("screw-motor", part=wall.name, count=len(seats), screw=joint.screw, how=how)
        kit.step(said, [*joint.nuts, Move([MOTOR], wall.name, along(frame)), *joint.screws])

    def spacer(self, frame: Pose, gear: Member) -> str:
        """Adds the spacer between the motor's boss and a gear on its shaft."""
        diameter, boss = SHAFTS[self._name].diameter, self.motor.boss_height
        length = float((np.linalg.inv(frame) @ gear.placement)[2, 3]) - boss - END_FLOAT
        radius = spacer_radius(self._kit, diameter, None, core_of(gear))
        return self._kit.spacer(diameter, radius, length, frame @ move(z=boss + END_FLOAT), gear.shaft)


class Mount:
    """The block between a motor and the housing, round the coupling. Two screws hold it.

    A frame lies on the housing's outside, with Z pointing away from that, X toward a screw, and Y toward the window.
    """

    def __init__(self, kit: Kit, name: str, line: Line) -> None:
        self._kit, self._name, self._line, self._face = kit, name, line, MotorFace(kit, name)
        rod, motor = RODS[line.bore.diameter], self._face.motor
        self._coupling = rod.coupling / 2, rod.coupling_length
        self._free = max(
            motor.boss_height + FACE_GAP, self._face.thickness, motor.shaft_length - rod.coupling_length / 2 + 1
        )
        self._collar = FACE_GAP + rod.collar_width if line.side else 0.0
        least = self._collar + FACE_GAP + rod.coupling_length + self._free
        sizes = ("M4", "M5") if motor.size > _LARGE_MOTOR else ("M3", "M4", "M5")
        self._screws = own = Screws(kit, size_for(sizes, least + WALL))
        self._screw_length = stock_length(own.size, least + WALL + own.beyond_seat)
        self.length = self._screw_length - WALL - own.beyond_seat
        self._hollow = max(self._coupling[0] + CLEARANCE, rod.collar / 2 + CLEARANCE, self._face.pilot + 0.5)
        self.ear = max(motor.size / 2 + SCREWS[own.size].head / 2 + 0.8, self._hollow + WALL + own.hole)
        self.pocket, self.depth = own.pocket, WALL + own.beyond_seat + FACE_GAP  # of each nut, and of each screw's hole
        self.half_sides = self.ear + own.head + 1, max(motor.size / 2, self._hollow + WALL)

    @property
    def reach(self) -> float:
        return hypot(*self.half_sides)

    @property
    def rod_end(self) -> float:
        """How far the rod stands out of the housing."""
        return self.length - self._free - self._coupling[1] / 2 - 1

    def places(self, frame: Pose) -> list[Pose]:
        """Of its screws on the housing's face."""
        return [frame @ place for place in on_circle(self.ear, 2)]

    def _block(self, frame: Pose) -> Printed:
        kit, top = self._kit, frame @ move(z=self.length) @ FLIP
        mount, (x, y) = kit.printed("motor mount", top), self.half_sides
        mount.add(top, rounded_box((-x, x), (-y, y), (0.0, self.length), 2 * WALL))
        mount.cut(top, cylinder(self._hollow, WALL, self.length + BEYOND))
        mount.cut(frame, box((-_WINDOW / 2, _WINDOW / 2), (0.0, y + BEYOND), (-BEYOND, self.length - self._free)))
        self._face.fit(mount, top, self.length + BEYOND)
        return mount

    def prepare(self, frame: Pose, walls: Sequence[Printed], room: float | None) -> None:
        """Draws it, puts the motor and the coupling on it, and its nuts into the first of some walls.

        Their pockets are open for so much `room` inward, or else lie between the two walls.
        """
        kit, screws, mount = self._kit, self._screws, self._block(frame)
        radius, length = self._coupling
        place = frame @ move(z=self.length - self._free - length)
        name = kit.one(bought.coupling(self._line.bore.diameter, SHAFTS[self._name].diameter), place, self._line.shaft)
        sockets = [place @ move(y=radius, z=z) @ turn(pi / 2, 0) for z in (length - 4, 4)]
        self._clamp = Tightening(name, sockets[1], THIN_WALL)
        kit.step(phrase("clamp-coupling"), [Move([name], MOTOR, along(frame)), Tightening(name, sockets[0], THIN_WALL)])
        kit.locks.append((self._line.name, name))
        seats = [seat @ move(z=self.length) @ FLIP for seat in self.places(frame)]
        for seat in seats:
            mount.cut(seat, screws.shank(self.length + BEYOND))
            pocket = screws.nut_pocket(self._screw_length, room - WALL if room else screws.beyond_seat + kit.allowance)
            for wall in walls:
                wall.cut(seat, screws.shank(self.length + self.depth), pocket)
        self._joint = together(screws.with_nut(seat, self._screw_length, mount.name, walls[0].name) for seat in seats)
        self._move = Move([mount.name], walls[0].name, along(frame, -1))
        nuts = [action for action in self._joint.nuts if isinstance(action, Move)]
        kit.step(
            phrase("mount-nuts", part=walls[0].name),
            (own._replace(direction=along(walls[0].placement, -1)) for own in nuts),
        )

    def attach(self) -> None:
        """The step that screws it on."""
        said = phrase("screw-mount", screw=self._joint.screw, rod=self._line.name)
        self._kit.step(said, [self._move, *self._joint.screws, self._clamp])
