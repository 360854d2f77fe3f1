"""The shafts of a parted housing in its frame, and the room that each takes so far."""

from collections.abc import Iterator, Sequence

import numpy as np

from gearforge.core.faults import Refusal, fault
from gearforge.core.poses import Pose, are_parallel
from gearforge.design.alternatives import roomier
from gearforge.gearbox.kit import CLEARANCE, FACE_GAP, Kit
from gearforge.gearbox.line import BLIND, Line
from gearforge.gearbox.parted.rooms import Room, of_tube, swept
from gearforge.gearbox.shapes import FAR, Tube
from gearforge.gearset.gearset import Gearset

_FACING = 1.5  # mm between two gears end to end, which then hold each other on their rods


def _gear_rooms(line: Line, inward: Pose) -> Iterator[Room]:
    """A blank is taken step by step, since other gears reach over its wider steps."""
    for gear in line.gears:
        frame, ((_, blank), *teeth) = inward @ gear.placement, gear.part.envelope
        sides = np.stack([blank, np.roll(blank, -1, axis=0)], axis=1)
        yield from (swept(frame, side) for side in sides if side[:, 0].all() and side[0, 1] != side[1, 1])
        yield from (swept(frame, polygon, row) for row, polygon in teeth)


class Shafts:
    """The `frame` has Z from the base to the lid. Each shaft is upright, or lies in the plane z = 0.

    The first of the `lines` may be the motor's own shaft, which is not among the `rods`.
    """

    def __init__(self, kit: Kit, gearset: Gearset, lines: Sequence[Line], frame: Pose, is_on_motor: bool) -> None:
        self.kit, self.gearset, self.lines, self.frame = kit, gearset, lines, frame
        self.rods = lines[1:] if is_on_motor else lines
        self.frames = {line: np.linalg.inv(frame) @ line.frame for line in lines}
        self.gears = {line: list(_gear_rooms(line, np.linalg.inv(frame))) for line in lines}
        self.upright = [line for line in lines if are_parallel(self.frames[line])]
        self.sided: list[Line] = []  # whose rods are known to run on, one way or both
        self.exits: dict[Line, int] = {}  # the way that the input and the output leave the housing
        self.floor, self.ceiling = -FACE_GAP, FACE_GAP  # of the chambers of upright shafts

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
        remedies = [*roomier(self.gearset.stages[stage].design), {"gearbox": None}]
        return Refusal(fault("no-room-for-bearings", remedies, rod=line.name).of_stage(stage))

    def rod(self, line: Line) -> Room:
        """That of a rod with its spacers, without end where it runs on."""
        low, high = (line.end(way) if line.side == -way else way * FAR for way in (-1, 1))
        return self.room(line, Tube(line.spacer_radius(self.kit), low, high))

    def turning(self, line: Line) -> list[Room]:
        """All that is known so far to turn with a shaft."""
        collars = [self.room(line, tube) for tube in line.collar_tubes]
        return [*self.gears[line], *collars, *([self.rod(line)] if line in self.sided else [])]

    def others(self, line: Line) -> list[Room]:
        """The same for all other shafts."""
        return [room for other in self.lines if other is not line for room in self.turning(other)]

    def is_faced(self, line: Line, way: int) -> bool:
        """Whether the gear of another shaft on the same axis stands right at the end of this one's."""
        for other in (other for other in self.lines if other is not line):
            relative = np.linalg.inv(line.frame) @ other.frame
            ends = [way * (relative[2, 3] + relative[2, 2] * other.end(own) - line.end(way)) for own in (-1, 1)]
            if are_parallel(relative) and np.hypot(*relative[:2, 3]) < 1e-3 and 0 <= min(ends) <= _FACING:
                return True
        return False

    def levels(self) -> tuple[float, float]:
        """The heights between which the gears and the collars of the upright shafts lie."""
        rooms = [room for line in self.upright for room in self.gears[line]]
        rooms += [self.room(line, tube) for line in self.upright for tube in line.collar_tubes]
        rooms += [self.room(line, Tube(1.0, line.end(-1), line.end(1))) for line in self.upright]
        return min((room.low for room in rooms), default=0.0), max((room.high for room in rooms), default=0.0)

    def chambers(self, line: Line) -> list[Tube]:
        """The hollows round what turns with a shaft."""
        tubes = line.collar_tubes
        for gear in line.gears:
            own, (radius, height) = np.linalg.inv(line.frame) @ gear.placement, gear.part.reach
            tubes.append(Tube(radius, *sorted(float(own[2, 3] + own[2, 2] * z) for z in (0.0, height))))
        if line not in self.upright:
            tubes += [Tube(line.bore.radius, line.end(-1), line.end(1))] if line.head else []
            return [Tube(tube.radius + CLEARANCE, tube.low - FACE_GAP, tube.high + FACE_GAP) for tube in tubes]
        radius = max(*(tube.radius for tube in tubes), line.bearing.outside / 2 if line in self.rods else 0.0)
        return [Tube(radius + CLEARANCE, *sorted(self.place(line, z) for z in (self.floor, self.ceiling)))]

    def seats(self, line: Line) -> list[Tube]:
        """The hollows for a shaft's bearings. Those that lie down have their allowance on the side without thrust."""
        if not line.seats:
            return []
        radius, width = self.kit.hole(line.bearing.outside), line.bearing.width
        if line in self.upright and not line.side:  # each pocket is open to the chamber
            (chamber,) = self.chambers(line)
            return [Tube(radius, line.behind(-1), chamber.low), Tube(radius, chamber.high, line.behind(1))]
        slack = 0.0 if line in self.upright else max(self.kit.allowance, 0.0)
        lower, upper = ((slack, 0.0), (0.0, slack)) if line.side else ((0.0, slack), (slack, 0.0))
        return [
            Tube(radius, low - under, low + width + over)
            for low, (under, over) in zip(line.seats, (lower, upper), strict=True)
        ]

    def hollows(self, line: Line, with_exit: bool = False) -> list[Tube]:
        """All of one shaft's. Its way out of the housing has no end."""
        if not line.seats:
            return self.chambers(line)
        ends = {
            way: line.end(way) if line.side == -way else way * max(way * line.behind(way) + BLIND, way * line.end(way))
            for way in (-1, 1)
        }
        ends |= {self.exits[line]: self.exits[line] * FAR} if with_exit and line in self.exits else {}
        return [*self.chambers(line), Tube(line.shoulder(self.kit), ends[-1], ends[1]), *self.seats(line)]

    def rooms(self, lines: Sequence[Line], with_exits: bool = False) -> list[Room]:
        """Those of the hollows of some shafts."""
        return [self.room(line, tube) for line in lines for tube in self.hollows(line, with_exits)]
