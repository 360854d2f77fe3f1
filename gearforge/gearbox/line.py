"""One shaft with all that sits on it: gears, spacers, collars and two bearings. Places are along its own Z axis."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import floor
from typing import NamedTuple

import numpy as np

from gearforge.analysis.rating.drive import key_length
from gearforge.core.poses import Pose, move
from gearforge.design.hardware import BEARINGS, RODS, Bearing
from gearforge.gearbox import bought
from gearforge.gearbox.kit import END_FLOAT, FACE_GAP, Kit
from gearforge.gearbox.shapes import FAR, ROOF, Tube, along, turned
from gearforge.gearbox.sizing import core_of
from gearforge.gearset.gearset import Gearset, Member, Shaft
from gearforge.parts.bore import Bore
from gearforge.parts.shapes import Point, Revolved

SHORTEST_SPACER = 0.4  # mm, which is two layers
_SPACER_WALL = 0.9  # mm, which is two lines
_PAST_BORE = 0.5  # mm by which a flat goes on
_OUTER_FLAT, _ROUND_PART = 18.0, 2.0  # mm of a rod that stands out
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
    key: Point | None = None  # between which its key lies


class Piece(NamedTuple):
    """Anything that is slid onto a rod."""

    low: float
    high: float
    name: str
    sort: str  # "carried", "bearing", "collar" or "spacer"


def carried(member: Member, frame: Pose, gearset: Gearset) -> Carried:
    """A key lies in the middle of its gear, and is as long as the rating takes it."""
    own, bore = np.linalg.inv(frame) @ member.placement, member.part.body.bore
    low, high = sorted(float(own[2, 3] + own[2, 2] * z) for z in (0.0, member.part.blank.axis_height))
    if not (bore and bore.key):
        return Carried(member.name, low, high, member)
    middle, half = (low + high) / 2, key_length(gearset, member.part, bore.key) / 2
    return Carried(member.name, low, high, member, (middle - half, middle + half))


def least_depth(width: float, rod: float) -> float:
    """What two bearings of this width take of one wall, with a shoulder between them."""
    return 2 * width + max(3.0, rod / 2)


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
    outer_key: Point | None = None  # the ends of the keyway for a gear outside the housing
    room: Point | None = None  # where other gears may take the place of its own; a keyway then runs out at the top
    is_locked: bool = False  # a screw holds one of its parts on the rod
    pieces: list[Piece] = field(default_factory=list)

    @property
    def bearing(self) -> Bearing:
        return BEARINGS[self.bearing_size]

    @property
    def gears(self) -> list[Member]:
        return [part.gear for part in self.parts if part.gear]

    @property
    def collar(self) -> Tube:
        """The size of a collar for this rod."""
        own = RODS[self.bore.diameter]
        return Tube(own.collar / 2, 0.0, own.collar_width)

    def collar_at(self, near: float, way: int) -> Tube:
        """A collar that begins at a place and goes on one way."""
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
        return least_depth(self.bearing.width, self.bore.diameter)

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

    def _in_order(self, kit: Kit) -> Iterator[Piece]:
        """Its parts, bearings and collars."""
        yield from (Piece(part.low, part.high, part.name, "carried") for part in self.parts)
        for sort, part, lows, width in (
            ("bearing", bought.bearing(self.bearing_size), self.seats, self.bearing.width),
            ("collar", bought.collar(self.bore.diameter), sorted(self.collars), self.collar.high),
        ):
            yield from (Piece(low, low + width, kit.copy(part, self.at(low), self.shaft), sort) for low in lows)

    def at(self, z: float) -> Pose:
        return self.frame @ move(z=z)

    def _loose_side(self) -> int:
        """Where the end float goes: in front of a bevel gear, whose back then lies at its mounting distance."""
        cones = [gear for gear in self.gears if gear.part.toothings[0].gear.pitch_angle]
        return int(np.sign(along(cones[0].placement) @ along(self.frame))) if cones else 1

    def _spacers(self, kit: Kit, pieces: Sequence[Piece]) -> Iterator[Piece]:
        """One for each gap. Between two bearings the housing's shoulder does that, and a collar is set without play."""
        gaps = [(one, other) for one, other in pairwise(pieces) if one.sort != other.sort or one.sort == "carried"]
        way = 0 if self.side else self._loose_side()
        outermost = (gaps[-1] if way > 0 else gaps[0]) if way else None
        hole, radius = self.bore if self.head else self.bore.diameter, self.spacer_radius(kit)
        for gap in gaps:
            low, high = gap[0].high, gap[1].low
            if gap is outermost:
                low, high = (low, high - END_FLOAT) if way > 0 else (low + END_FLOAT, high)
            if high - low >= SHORTEST_SPACER - 1e-6:
                yield Piece(low, high, kit.spacer(hole, radius, high - low, self.at(low), self.shaft), "spacer")

    def rod_end(self, way: int) -> float:
        is_blind = self.pieces[-1 if way > 0 else 0].sort == "bearing"
        return self.ends.get(way, self.behind(way) + way * BLIND / 2 if is_blind else self.end(way))

    @property
    def inner_end(self) -> int:
        """The way to the end of the rod from which its parts go on."""
        return self.side if self.head else -(self.side or next(iter(self.ends), 1))

    def _flats(self) -> Iterator[list[float]]:
        """From that end to just beyond its parts. The bearing at the exit sits on round rod, and keeps grease in.

        Behind a head the flat must run through the bearings, and there the spacers fill it.
        """
        way = self.inner_end
        places = self.room or [z for part in self.parts for z in (part.low, part.high)]
        beyond = min(way * z for z in places) - (0.0 if self.head else _PAST_BORE)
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
        low, high = self.rod_end(-1), self.rod_end(1)
        length = floor(10 * (high - low) + 1e-6) / 10
        low = high - length if self.side < 0 else low  # the end in front of an overhung gear is the exact one
        keyways = [(self.room[0], low + length)] if self.room else [*(own.key for own in self.parts), self.outer_key]
        keys = sorted((key[0] - low, key[1] - low) for key in keyways if key)
        flats = sorted((start - low, end - low) for start, end in self._flats())
        kit.one(bought.rod(self.name, self.bore, length, flats, keys, self.inner_end), self.at(low), self.shaft)
        kit.locks += [(self.name, piece.name) for piece in self.pieces if piece.sort == "collar"]

    def named(self, sort: str) -> list[str]:
        return [piece.name for piece in self.pieces if piece.sort == sort]
