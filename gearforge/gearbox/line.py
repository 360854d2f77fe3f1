"""One shaft with all that sits on it: gears, spacers, collars and two bearings. Places are along its own Z axis."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import floor, pi
from typing import NamedTuple

import numpy as np

from gearforge.core.faults import phrase
from gearforge.core.poses import Pose, move, turn
from gearforge.design.hardware import BEARINGS, RODS, Bearing
from gearforge.gearbox import bought
from gearforge.gearbox.kit import END_FLOAT, FACE_GAP, Action, Kit
from gearforge.gearbox.loads import Loads, Push
from gearforge.gearbox.screws import in_hub
from gearforge.gearbox.shapes import FAR, ROOF, Tube, along, turned
from gearforge.gearbox.sizing import bearing_load, core_of, hub_pressures, span_of, stress_in
from gearforge.gearset.gearset import Member, Shaft
from gearforge.gearset.unit import Move, ShaftLoad, Tightening
from gearforge.parts.bore import Bore
from gearforge.parts.shapes import Revolved

SHORTEST_SPACER = 0.4  # mm, which is two layers
_SPACER_WALL = 0.9  # mm, which is two lines
_PAST_BORE = 0.5  # mm by which a flat goes on
_OUTER_FLAT, _ROUND_PART = 18.0, 2.0  # mm of a rod that stands out
KEY_RADIUS = 1.5  # mm, of the key for a collar's screw
HEAD = 2.0
"""Millimetres that a flat stops short of a rod's end, where that holds a gear in place of a collar."""
BLIND = 1.0
"""Millimetres of room behind a bearing where its rod ends. The rod takes half of them."""


class Carried(NamedTuple):
    """A part on a shaft, from one end of its bore to the other."""

    name: str
    low: float
    high: float
    gear: Member | None = None


class _Piece(NamedTuple):
    low: float
    high: float
    name: str
    sort: str  # "carried", "bearing", "collar" or "spacer"


def carried(member: Member, frame: Pose) -> Carried:
    own = np.linalg.inv(frame) @ member.placement
    low, high = sorted(float(own[2, 3] + own[2, 2] * z) for z in (0.0, member.part.blank.axis_height))
    return Carried(member.name, low, high, member)


def spacer_radius(kit: Kit, diameter: float, bearing: Bearing | None, most: float = np.inf) -> float:
    """It stays on the bearing's inner ring, and within a gear's roots as far as a wall allows."""
    usual = bearing.inner_ring if bearing else diameter / 2 + 1.5
    return max(min(usual, most), kit.hole(diameter) + _SPACER_WALL)


@dataclass(eq=False)
class Line:
    """Its places are filled in as the housing is laid out round it, and `fit` then adds its pieces to the kit.

    Its bearings straddle what it carries, or else both stand on one side of that, and a collar outside holds it in.
    """

    name: str
    shaft: Shaft
    frame: Pose  # with X toward the rod's flat
    bore: Bore
    parts: list[Carried]
    bearing_size: str = ""
    side: int = 0  # on which both bearings stand, as the sign of z; 0 if they straddle
    seats: list[float] = field(default_factory=list)  # the lower end of each bearing
    collars: list[float] = field(default_factory=list)  # and of each collar
    ends: dict[int, float] = field(default_factory=dict)  # of the rod, where it does not end at its last piece
    outer_flat: float = 0.0  # its length, at the end that leaves the housing
    head: float = 0.0  # the length of the round end in front of an overhung gear, if it has one
    is_locked: bool = False  # a screw holds one of its parts on the rod
    pieces: list[_Piece] = field(default_factory=list)

    @property
    def bearing(self) -> Bearing:
        return BEARINGS[self.bearing_size]

    @property
    def gears(self) -> list[Member]:
        return [part.gear for part in self.parts if part.gear]

    @property
    def collar(self) -> Tube:
        """The size of one."""
        own = RODS[self.bore.diameter]
        return Tube(own.collar / 2, 0.0, own.collar_width)

    def collar_at(self, near: float, way: int) -> Tube:
        """One that begins at a place and goes on one way."""
        return Tube(self.collar.radius, *sorted((near, near + way * self.collar.high)))

    @property
    def collar_tubes(self) -> list[Tube]:
        return [self.collar_at(low, 1) for low in self.collars]

    def seat_at(self, near: float, way: int) -> float:
        """The lower end of such a bearing."""
        return near if way > 0 else near - self.bearing.width

    def end(self, way: int) -> float:
        """Of its parts, its collars and its head so far."""
        places = [z for part in self.parts for z in (part.low, part.high)]
        places += [z for low in self.collars for z in (low, low + self.collar.high)]
        return (max(places) if way > 0 else min(places)) + (way * self.head if way == -self.side else 0.0)

    def behind(self, way: int) -> float:
        """The far face of its last bearing one way."""
        return max(self.seats) + self.bearing.width if way > 0 else min(self.seats)

    def spacer_radius(self, kit: Kit) -> float:
        core = min((core_of(gear) for gear in self.gears), default=np.inf)
        return spacer_radius(kit, self.bore.diameter, self.bearing, core)

    def shoulder(self, kit: Kit) -> float:
        """The radius of the hole through the shoulder behind a bearing."""
        return max(self.bearing.outside / 2 - self.bearing.shoulder, self.spacer_radius(kit) + 0.5)

    @property
    def depth(self) -> float:
        """What two bearings on one side take of a wall, at the least."""
        return 2 * self.bearing.width + max(3.0, self.bore.diameter / 2)

    def overhang_from(self, near: float, far: float) -> None:
        """Seats both bearings in a wall between two places."""
        self.seats = sorted([self.seat_at(near, self.side), self.seat_at(far, -self.side)])

    def pockets(self, kit: Kit) -> Revolved:
        """The hole through a wall that prints on its outside, with a bearing in each of its faces."""
        way, width, radius, shoulder = self.side, self.bearing.width, kit.hole(self.bearing.outside), self.shoulder(kit)
        near, far = self.behind(-way), self.behind(way)
        inner, outer = near + way * width, far - way * width
        side = [(radius, near - way * FACE_GAP / 2), (radius, inner), (shoulder, inner)]
        tight = self.bearing.outside / 2  # the cone stops the bearing at its very edge
        side += [(shoulder, outer - way * ROOF * (tight - shoulder)), (radius, outer + way * ROOF * (radius - tight))]
        return turned([*side, *reversed(kit.mouth(radius, far, -way))])

    def _in_order(self, kit: Kit) -> Iterator[_Piece]:
        """Its parts, bearings and collars."""
        yield from (_Piece(part.low, part.high, part.name, "carried") for part in self.parts)
        for sort, part, lows, width in (
            ("bearing", bought.bearing(self.bearing_size), self.seats, self.bearing.width),
            ("collar", bought.collar(self.bore.diameter), sorted(self.collars), self.collar.high),
        ):
            yield from (_Piece(low, low + width, kit.copy(part, self.at(low), self.shaft), sort) for low in lows)

    def at(self, z: float) -> Pose:
        return self.frame @ move(z=z)

    def _loose_side(self) -> int:
        """Where the end float goes: in front of a bevel gear, whose back then lies at its mounting distance."""
        cones = [gear for gear in self.gears if gear.part.toothings[0].gear.pitch_angle]
        return int(np.sign(along(cones[0].placement) @ along(self.frame))) if cones else 1

    def _spacers(self, kit: Kit, pieces: Sequence[_Piece]) -> Iterator[_Piece]:
        """One for each gap. Between two bearings the housing's shoulder does that, and a collar is set without play."""
        gaps = [(one, other) for one, other in pairwise(pieces) if not one.sort == other.sort == "bearing"]
        way = 0 if self.side else self._loose_side()
        at_bearing = [gap for gap in gaps if way and gap[way > 0].sort == "bearing" and gap[way > 0].low in self.seats]
        for gap in gaps:
            low, high = gap[0].high, gap[1].low
            if gap in at_bearing[:1] if way < 0 else gap in at_bearing[-1:]:
                low, high = (low, high - END_FLOAT) if way > 0 else (low + END_FLOAT, high)
            if high - low >= SHORTEST_SPACER - 1e-6:
                name = kit.spacer(self.bore.diameter, self.spacer_radius(kit), high - low, self.at(low), self.shaft)
                yield _Piece(low, high, name, "spacer")

    def _rod_end(self, way: int) -> float:
        is_blind = self.pieces[-1 if way > 0 else 0].sort == "bearing"
        return self.ends.get(way, self.behind(way) + way * BLIND / 2 if is_blind else self.end(way))

    @property
    def _inner_end(self) -> int:
        """The way to the end of the rod from which its parts go on."""
        return self.side if self.head else -(self.side or next(iter(self.ends), 1))

    def _flats(self) -> Iterator[list[float]]:
        """From that end to just beyond its parts. The bearing at the exit sits on round rod, and keeps grease in."""
        way = self._inner_end
        beyond = min(way * z for part in self.parts for z in (part.low, part.high)) - (0.0 if self.head else _PAST_BORE)
        yield sorted((way * beyond, way * FAR))
        if self.outer_flat and not self.head:
            yield sorted((self.ends[-way] + way * self.outer_flat, -way * FAR))

    def stand_out(self, place: float, way: int) -> None:
        """Lets the rod go on from a place, with a flat, for the user's own coupling or pulley."""
        self.outer_flat = max(_OUTER_FLAT, 2 * self.bore.diameter)
        self.ends[way] = place + way * (self.outer_flat + _ROUND_PART)

    def fit(self, kit: Kit) -> None:
        """Adds the rod, and all on it but the parts that it carries."""
        fixed = sorted(self._in_order(kit))
        self.pieces = sorted([*fixed, *self._spacers(kit, fixed)])
        low, high = self._rod_end(-1), self._rod_end(1)
        length = floor(10 * (high - low) + 1e-6) / 10
        low = high - length if self.side < 0 else low  # the end in front of an overhung gear is the exact one
        keys = [(part.low + 1 - low, part.high - 1 - low) for part in self.parts if self.bore.key]
        flats = sorted((start - low, end - low) for start, end in self._flats())
        kit.one(bought.rod(self.name, self.bore, length, flats, keys), self.at(low), self.shaft)
        kit.locks += [(self.name, piece.name) for piece in self.pieces if piece.sort == "collar"]

    def pressed_in(self, part: str, way: int) -> list[Move]:
        """The moves that put its bearings into the wall that it meets one way."""
        names = self.named("bearing")[::way]
        if not self.side:
            return [Move(names[-1:], part, along(self.frame, way))]
        return [Move(names[:1], part, along(self.frame, way)), Move(names[1:], part, along(self.frame, -way))]

    def named(self, sort: str) -> list[str]:
        return [piece.name for piece in self.pieces if piece.sort == sort]

    def _put_on(self, kit: Kit, piece: _Piece, way: int) -> Iterator[Action]:
        """Slides one piece on, moving one way, with its key and its screws."""
        slide = Move([piece.name], self.name, along(self.frame, way))
        gear = next((part.gear for part in self.parts if part.name == piece.name), None)
        if piece.sort == "carried" and (key := self.bore.key):
            place = self.at(piece.low + 1) @ move(self.bore.diameter / 2 - key.shaft_depth)
            name = kit.copy(bought.key(key, round(piece.high - piece.low - 2, 6)), place, self.shaft)
            kit.locks.append((self.name, name))
            yield Move([name], self.name, -self.frame[:3, 0])
        if gear and (fastening := gear.part.body.fastening):
            joint = in_hub(kit, fastening, gear.part.blank, gear.placement, gear.name, self.shaft)
            kit.locks.append((self.name, gear.name, *joint.names))
            yield from (*joint.nuts, slide, *joint.screws)
            return
        yield slide
        if piece.sort == "collar":
            socket = self.at((piece.low + piece.high) / 2) @ move(self.collar.radius) @ turn(-pi / 2, 1)
            yield Tightening(piece.name, socket, KEY_RADIUS)

    def _outside(self) -> list[_Piece]:
        """What lies beyond two bearings on one side, from the housing outward."""
        beyond = [
            piece for piece in self.pieces if self.side * ((piece.low + piece.high) / 2 - self.behind(self.side)) > 0
        ]
        return beyond[:: self.side] if self.side else []

    def thread(self, kit: Kit, with_bearings: bool) -> None:
        """The step that puts its pieces on the rod. Unless its bearings go on too, nothing beyond them does."""
        way = self._inner_end
        left_out = [] if with_bearings else self._outside()
        pieces = [
            piece
            for piece in self.pieces[::way]
            if piece not in left_out and (with_bearings or piece.sort != "bearing")
        ]
        start = (pieces[0].low - self._rod_end(-1)) if way > 0 else (self._rod_end(1) - pieces[0].high)
        is_tightened = any(piece.sort == "collar" for piece in pieces) or any(
            gear.part.body.fastening for gear in self.gears
        )
        said = phrase(
            "thread-rod",
            rod=self.name,
            items=kit.items(piece.name for piece in pieces),
            start=max(start, 0.0),
            keys=[phrase("with-keys")] if self.bore.key else [],
            screws=[phrase("tighten-on-rod")] if is_tightened else [],
        )
        kit.step(said, (action for piece in pieces for action in self._put_on(kit, piece, -way)))

    def close(self, kit: Kit) -> None:
        """The step that puts on what `thread` has left out."""
        pieces = self._outside()
        said = phrase("hold-rod", rod=self.name, items=kit.items(piece.name for piece in pieces))
        kit.step(said, (action for piece in pieces for action in self._put_on(kit, piece, -self.side)))

    def rate(
        self,
        kit: Kit,
        loads: Loads,
        pushes: Sequence[Push],
        hubs: Sequence[tuple[float, float]] = (),
        thrust: float = 0.0,
    ) -> None:
        """Enters what it carries. The `hubs`, each with its pressure and the allowed one, and the `thrust` are those of
        a planetary stage.
        """
        first, second = (seat + self.bearing.width / 2 for seat in self.seats)
        span, speed, twist = (
            span_of(pushes, self.frame, first, second),
            loads.speed(self.shaft),
            loads.twist(self.shaft),
        )
        pressures = [*hub_pressures(self.bore, self.gears, loads), *hubs]
        pressure, allowed = max(pressures, key=lambda pair: pair[0] / pair[1]) if pressures else (None, None)
        bearings = [
            bearing_load(name, self.bearing_size, radial, span.axial + thrust, speed, loads)
            for name, radial in zip(self.named("bearing"), span.radial, strict=True)
        ]
        stress = stress_in(self.bore, span, twist, loads)
        gear = min(self.gears, key=core_of).name if self.gears else None
        kit.shafts.append(
            ShaftLoad(self.name, gear, self.bore.diameter, twist, stress, pressure, allowed, bearings, speed)
        )
