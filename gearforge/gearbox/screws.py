"""Screwed joints: their holes and pockets, their screws and nuts, and how those go in."""

from collections.abc import Iterable, Sequence
from math import cos, pi
from typing import NamedTuple

from gearforge.core.faults import refusal
from gearforge.core.poses import Pose, move
from gearforge.design.hardware import SCREWS, stock_lengths, thread_diameter
from gearforge.gearbox import bought
from gearforge.gearbox.kit import STILL, Action, Kit, Printed
from gearforge.gearbox.shapes import ROOF, along, cylinder, hexagonal
from gearforge.gearset.gearset import Shaft
from gearforge.gearset.unit import Move, Screwed, Tightening
from gearforge.parts.blank import Blank
from gearforge.parts.bore import hexagon
from gearforge.parts.screws import NUT_CLEARANCE, Fastening, SetScrew
from gearforge.parts.shapes import BEYOND, Stack, Tool

PAST_NUT = 0.3  # mm of a screw's tip
SUNK = 0.3  # mm by which a head or a tip lies under a face that something passes over
_HEAD_CLEARANCE = 0.4  # mm on the diameter, besides the allowance


class Fastened(NamedTuple):
    """How some screws go in. Their nuts must be in their pockets first."""

    nuts: list[Action]
    screws: list[Action]
    screw: str  # what each is called

    @property
    def names(self) -> list[str]:
        """Of its pieces."""
        return [action.names[0] for action in (*self.nuts, *self.screws) if isinstance(action, Move)]


def together(joints: Iterable[Fastened]) -> Fastened:
    """Several joints that have the same screw, as one."""
    nuts, screws, names = zip(*joints, strict=True)
    return Fastened([action for own in nuts for action in own], [action for own in screws for action in own], names[0])


def stock_length(size: str, least: float, most: float = 0.0) -> float:
    """The longest screw between two lengths, or else the shortest beyond the first. Raises Refusal if there is none."""
    if not (lengths := [length for length in stock_lengths(size) if length >= least - 1e-9]):
        raise refusal("no-stock-screw", [{"width": None}, {"gearbox": None}], size=size, length=least)
    return max((length for length in lengths if length <= most + 1e-9), default=lengths[0])


def size_for(sizes: Sequence[str], grip: float) -> str:
    """The first of these sizes, or of thicker ones, that is stocked long enough for a nut beyond this grip."""
    sizes = [*sizes, "M6", "M8"]
    return next(
        (size for size in sizes if stock_lengths(size)[-1] >= grip + 1.5 * thread_diameter(size) + 1), sizes[-1]
    )


class Screws:
    """The screws of one size. In each frame that is given, Z is the way that the screw is driven in."""

    def __init__(self, kit: Kit, size: str) -> None:
        self._kit, self.size, own = kit, size, SCREWS[size]
        self.head_height, self.nut_height = thread_diameter(size), own.nut_height
        self.hole = kit.hole(own.close_hole)
        self.head = kit.hole(own.head + _HEAD_CLEARANCE)  # the radius of its counterbore
        self._nut = kit.hole(own.nut_flats + NUT_CLEARANCE)
        self.pocket = self._nut / cos(pi / 6)  # the radius of a nut's
        self.roof = ROOF * (self._nut - self.hole / 2)  # the height of that over a pocket that opens on the bed
        self.beyond_seat = own.nut_height + PAST_NUT  # from the seat of the nut to the tip of the screw

    def shank(self, length: float) -> Tool:
        return cylinder(self.hole, -BEYOND, length)

    def counterbore(self, depth: float) -> Tool:
        return cylinder(self.head, -depth, 0.0)

    def nut_pocket(self, length: float, depth: float, has_roof: bool = False) -> Tool:
        """For a screw of this length. It goes on so far from the seat of the nut."""
        seat = length - self.beyond_seat
        if not has_roof:
            return hexagonal(2 * self._nut, seat, seat + depth)
        corners = hexagon(self._nut)
        return Stack([(seat - self.roof, hexagon(self.hole / 2)), (seat, corners), (seat + depth, corners)])

    def into(self, frame: Pose, length: float, onto: str, mate: str, shaft: Shaft = STILL) -> Fastened:
        """Adds a screw whose head lies on the piece `onto`, and whose thread goes into `mate`."""
        name = self._kit.copy(bought.screw(self.size, length), frame, shaft)
        self._kit.screws.append(Screwed(name, self.size, mate))
        key = Tightening(name, frame @ move(z=-self.head_height), SCREWS[self.size].head / 2)
        return Fastened([], [Move([name], onto, along(frame)), key], self._kit.part_name(name))

    def with_nut(self, frame: Pose, length: float, onto: str, holder: str, shaft: Shaft = STILL) -> Fastened:
        """The same with a nut, which goes into the piece `holder` from beyond the screw's tip."""
        name = self._kit.copy(bought.nut(self.size), frame @ move(z=length - self.beyond_seat), shaft)
        return self.into(frame, length, onto, name, shaft)._replace(nuts=[Move([name], holder, along(frame, -1))])

    def through(
        self, frames: Sequence[Pose], length: float, parts: Sequence[Printed], depth: float, has_roof: bool
    ) -> Fastened:
        """Screws through some parts, with their heads on the first and their nuts in pockets of the last."""
        first, last = parts[0], parts[-1]
        for frame in frames:
            last.cut(frame, self.nut_pocket(length, depth, has_roof))
            for part in parts:
                part.cut(frame, self.shank(length))
        return together(self.with_nut(frame, length, first.name, last.name, first.shaft) for frame in frames)


def in_hub(kit: Kit, fastening: Fastening, blank: Blank, placement: Pose, name: str, shaft: Shaft) -> Fastened:
    """Adds the screws and the nuts of a hub that has its pockets already. The nuts go in from its free end."""
    size = next(size for size, own in SCREWS.items() if own is fastening.screw)
    screws, joints = Screws(kit, size), []
    for place in fastening.places(blank):
        frame = placement @ place.pose
        nut = kit.copy(bought.nut(size), frame @ move(z=place.nut), shaft)
        if isinstance(fastening, SetScrew):
            length = next(own for own in stock_lengths(size, is_set_screw=True) if own >= -place.nut)
            screw = kit.copy(bought.set_screw(size, length), frame, shaft)
            kit.screws.append(Screwed(screw, size, nut, has_head=False))
            key = Tightening(screw, frame @ move(z=-length), thread_diameter(size) / 3)
            joint = Fastened([], [Move([screw], name, along(frame)), key], kit.part_name(screw))
        else:
            joint = screws.into(frame, stock_length(size, place.nut + screws.nut_height), name, nut, shaft)
        joints.append(joint._replace(nuts=[Move([nut], name, along(placement, 1 if fastening.on_bed else -1))]))
    return together(joints)
