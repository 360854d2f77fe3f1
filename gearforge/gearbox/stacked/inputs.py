"""What drives a planetary unit's first sun: a motor's own shaft, a rod in the input plate, or a housing's output."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from math import pi

import numpy as np

from gearforge.core.faults import phrase
from gearforge.core.poses import Pose, move, turn
from gearforge.gearbox import line_steps, shaft_loads
from gearforge.gearbox.kit import END_FLOAT, FACE_GAP, THIN_WALL, WALL, Kit, Printed
from gearforge.gearbox.line import Line, carried
from gearforge.gearbox.loads import Loads
from gearforge.gearbox.motor import MOTOR, MotorFace, Mount
from gearforge.gearbox.parted.case import Case
from gearforge.gearbox.parted.layout import Rider
from gearforge.gearbox.screws import SUNK, Screws, stock_length
from gearforge.gearbox.shapes import FLIP, along, cylinder, on_circle, turned
from gearforge.gearbox.sizing import bearing_for, hub_pressures, likely_span
from gearforge.gearbox.stacked.carrier import RELIEF
from gearforge.gearset.gearset import Member
from gearforge.gearset.unit import Move
from gearforge.parts.shapes import BEYOND


class Input(ABC):
    """Heights are along the unit's axis, from the first sun's lower face. The plate's inside lies at `floor`."""

    plate_name = "input plate"
    has_feet = True
    bottom: float  # of the plate
    hole: float  # the radius of the hole in its middle
    reach: float  # of its other holes, which the ties must stay outside
    overhang: float = 0.0  # how far a motor reaches from the axis

    @abstractmethod
    def fit(self, plate: Printed, frame: Pose, sun: Member, joint: float) -> None:
        """Cuts the plate up to the height `joint`, and adds the pieces and the steps up to the sun in its place."""


class OnMotor(Input):
    """The sun floats on the flat of the motor's shaft. Raises OutOfReach if that is too short."""

    plate_name = "motor plate"

    def __init__(self, kit: Kit, motor: str, sun: Member, floor: float, loads: Loads) -> None:
        self._kit, self._loads, self._face = kit, loads, (face := MotorFace(kit, motor))
        self.bottom = face.behind_gear(sun, 0.0, floor - RELIEF - face.thickness)
        self.hole, self.overhang = face.pilot, face.reach
        self.reach = max(face.pilot, face.motor.hole_radius - face.pocket / 2)  # its screws stand between the ties

    def fit(self, plate: Printed, frame: Pose, sun: Member, joint: float) -> None:
        face = frame @ move(z=self.bottom) @ turn(0.0 if self._face.motor.is_square else pi / 4)
        self._face.fit(plate, face, joint - self.bottom, sun)
        self._kit.shafts.insert(0, shaft_loads.on_motor(self._face.motor, face, sun, self._loads))
        spacer = self._face.spacer(face, sun)
        said = phrase("sun-on-shaft", spacer=self._kit.part_name(spacer), sun=sun.name, rod="motor's shaft", keys=[])
        self._kit.step(said, [Move([name], MOTOR, along(face, -1)) for name in (spacer, sun.name)])


class OnRod(Input):
    """The sun floats on a rod that two bearings and two collars hold in the plate. A motor drives it by a coupling."""

    def __init__(self, kit: Kit, motor: str | None, sun: Member, floor: float, loads: Loads) -> None:
        assert sun.part.body.bore
        self._kit, self._loads, self._sun, bore = kit, loads, sun, sun.part.body.bore
        span, parts = likely_span(loads.on_rod([sun]), [sun]), [carried(sun, sun.placement, loads.gearset)]
        size = bearing_for(bore.diameter, span, loads.speed(sun.shaft), loads, np.inf)
        self._line = line = Line("input shaft", sun.shaft, sun.placement, bore, parts, size, side=-1)
        line.collars.append(floor - END_FLOAT - line.collar.high)
        self._recess = line.end(-1) - FACE_GAP
        self.bottom = self._recess - line.depth
        self.hole = self.reach = max(line.collar.radius, line.bearing.outside / 2) + 1
        self._mount = Mount(kit, motor, line) if motor else None
        if self._mount:
            self.reach, self.overhang = self._mount.ear - self._mount.pocket / 2, self._mount.reach

    def fit(self, plate: Printed, frame: Pose, sun: Member, joint: float) -> None:
        kit, line, mount = self._kit, self._line, self._mount
        line.overhang_from(self._recess, self.bottom)
        line.collars.append(line.collar_at(self.bottom - FACE_GAP, -1).low)
        if mount:
            line.ends[-1] = self.bottom - mount.rod_end
        else:
            line.stand_out(line.end(-1), -1)
        plate.cut(frame, cylinder(self.hole, self._recess, joint), line.pockets(kit))
        line.fit(kit)
        kit.shafts.insert(0, shaft_loads.on_line(line, self._loads, self._loads.on_rod([self._sun])))
        kit.press_bearings(plate.name, line_steps.pressed_in(line, plate.name, -1))
        if mount:
            mount.prepare(frame @ move(z=self.bottom) @ turn(pi / 4) @ FLIP, [plate], joint - self.bottom)
        line_steps.thread(kit, line, with_bearings=False)
        kit.lower([line.name], plate.name, along(frame, -1))
        line_steps.close(kit, line)
        if mount:
            mount.attach()


class OnCase(Input):
    """The unit stands on the lid of a parted housing, whose output shaft goes on into the sun."""

    plate_name = "adapter plate"
    has_feet = False

    case: Case  # which is laid out for its `rider_on`

    def __init__(self, kit: Kit, sun: Member, floor: float, loads: Loads, sized: Callable[[Input], float]) -> None:
        """`sized` sizes the unit for this input, and gives its radius."""
        self._kit, self._sun, self._floor, self._loads, self._sized = kit, sun, floor, loads, sized
        self._screws = Screws(kit, "M3")
        self._length = stock_length(self._screws.size, 2 * WALL + self._screws.beyond_seat)

    def rider_on(self, line: Line) -> Rider:
        """Sizes the plate for a housing's output shaft, and gives what the unit then takes of the lid."""
        screws, collar = self._screws, line.collar.high + FACE_GAP + END_FLOAT if line.side else 0.0
        self.bottom = self._floor - max(self._length - WALL + SUNK + RELIEF, collar)
        self.hole = max(line.shoulder(self._kit), line.collar.radius + 1 if line.side else 0.0)
        self._circle = max(line.bearing.outside / 2, self.hole) + screws.pocket + THIN_WALL + 0.5
        self.reach = self._circle + screws.pocket
        return Rider(self._sized(self), self._circle, screws.head, WALL + screws.head_height + SUNK)

    def fit(self, plate: Printed, frame: Pose, sun: Member, joint: float) -> None:
        kit, case, layout, screws = self._kit, self.case, self.case.layout, self._screws
        line = layout.output
        face = layout.on_axis(line, layout.top) @ turn(layout.rider_angle)
        seats = [face @ place @ move(z=-WALL) for place in on_circle(self._circle, 4, pi / 4)]
        for seat in seats:
            case.lid.cut(seat, screws.counterbore(layout.top - layout.middle + BEYOND))
        plate.cut(face, turned([*kit.mouth(self.hole, 0.0, 1), (self.hole, joint - self.bottom)]))
        bolted = screws.through(seats, self._length, [case.lid, plate], joint - self.bottom - WALL, has_roof=False)
        said = phrase("screw-adapter", plate=plate.name, screw=bolted.screw)
        kit.step(said, [*bolted.nuts, Move([plate.name], case.lid.name, along(face, -1)), *bolted.screws])
        way, own = int(np.sign(along(line.frame) @ along(frame))), carried(sun, line.frame, self._loads.gearset)
        line.ends[way], start = own.high if way > 0 else own.low, line.end(way) if line.side else line.behind(way)
        line.outer_flat = own.high - own.low + FACE_GAP
        if own.key:  # the plate's rim is in the way from the side, so the keyway is open at the rod's end
            line.outer_key = (own.key[0], own.high) if way > 0 else (own.low, own.key[1])
        case.assemble(self._loads, list(hub_pressures(line.bore, [self._sun], self._loads)))
        length = abs((own.low if way > 0 else own.high) - start) - END_FLOAT
        spacer = kit.spacer(line.bore.diameter, line.spacer_radius(kit), length, frame @ move(z=-length), line.shaft)
        keys = [phrase("key-before-sun")] if own.key else []
        said = phrase("sun-on-shaft", spacer=kit.part_name(spacer), sun=sun.name, rod=line.name, keys=keys)
        first, last = (Move([name], line.name, along(face, -1)) for name in (spacer, sun.name))
        kit.step(said, [first, *line_steps.key_laid_in(kit, line, own, along(face, -1)), last])
