"""Everything that turns is held both ways along its axis, and every rod runs in two bearings that have their seats."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf, pi

import numpy as np
import shapely
from shapely import affinity

from gearforge.gearset.gearset import Member
from gearforge.verify.unit.pieces import Pieces, is_on_axis, overlap

_ANGLES = 0.0, pi / 2  # of the planes through an axis in which its pieces are cut
_SLIDING = 0.03  # mm that are taken off each side, so that a piece slides in a hole of its own size
_MOST_PLAY = 0.5  # mm on the radius, besides the printer's allowance


def _sides(area: shapely.Geometry) -> np.ndarray:
    """Those (n, 2, 2) of its outlines that are not along the axis."""
    rings = [
        shapely.get_coordinates(ring)
        for part in shapely.get_parts(area)
        if part.area
        for ring in shapely.get_rings(part)
    ]
    sides = np.vstack([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings]) if rings else np.empty((0, 2, 2))
    return np.asarray(sides[np.abs(sides[:, 0, 0] - sides[:, 1, 0]) > 1e-6])


def _rise(points: np.ndarray, sides: np.ndarray) -> np.ndarray:
    """How far each side lies above each point that is under it or over it."""
    (x1, y1), (x2, y2), (x, y) = sides[:, 0].T, sides[:, 1].T, points.T[..., None]
    share = (x - x1) / (x2 - x1)
    return np.asarray((y1 + share * (y2 - y1) - y)[(share >= 0) & (share <= 1)])


def _gaps(moving: shapely.Geometry, other: shapely.Geometry) -> tuple[float, float]:
    """How far a section can slide up, and how far down, before it meets another."""
    narrowed = affinity.translate(moving, _SLIDING) & affinity.translate(moving, -_SLIDING)
    own, others = _sides(narrowed), _sides(other)
    rises = np.concatenate([_rise(own.reshape(-1, 2), others), -_rise(others.reshape(-1, 2), own)])
    slack = 0.01  # a face that touches may lie so far inside the other
    is_ahead = np.abs(rises) > slack
    gaps = []
    for way in (1, -1):
        is_touching = (~is_ahead).any() and (affinity.translate(narrowed, 0, way * 5 * slack) & other).area > slack / 5
        gaps.append(0.0 if is_touching else float((way * rises[is_ahead & (way * rises > 0)]).min(initial=inf)))
    return gaps[0], gaps[1]


class _Axis:
    """The pieces that turn about the axis of one gear, and the pieces that may stop them."""

    def __init__(self, pieces: Pieces, gear: Member) -> None:
        self._pieces, self._gear, members, carrier = pieces, gear, pieces.members, gear.shaft.carrier
        in_joints = {name for screw in pieces.unit.screws for name in (screw.name, screw.into)} - {pieces.unit.motor}
        on_axis = [
            name for name, member in members.items() if is_on_axis(member, gear.placement) and name not in in_joints
        ]
        turning = [(name, members[name].shaft) for name in on_axis if not members[name].shaft.is_held]
        # The planets of two stages may stand in line, and each is held by its own carrier.
        self.names = [name for name, shaft in turning if not carrier or carrier in (shaft, shaft.carrier)]
        self._stops = [
            name
            for name, member in members.items()
            if name not in (*self.names, *in_joints) and (member.shaft is carrier if carrier else member.shaft.is_held)
        ]

    def _gaps(self, name: str, other: str) -> tuple[float, float]:
        if frozenset((name, other)) in self._pieces.meshes:
            return inf, inf
        sections = [[self._pieces.section(own, self._gear.name, angle) for own in (name, other)] for angle in _ANGLES]
        found = [_gaps(moving, still) for moving, still in sections if moving.area and still.area]
        return min((up for up, _ in found), default=inf), min((down for _, down in found), default=inf)

    def travels(self) -> dict[str, tuple[float, float]]:
        """How far each can slide either way, pushing the others before it, until something fixed stops them."""
        pieces, everything, reach = self._pieces, [*self.names, *self._stops], self._pieces.unit.most_float
        count, margin = len(self.names), np.abs(self._gear.placement[:3, 2]) * reach + 0.01
        links = np.full((2, count + 1, count + 1), inf)  # the last stands for all that is fixed
        for row, name in enumerate(self.names):
            for other in pieces.near(pieces.boxes[name] + [-margin, margin], everything[row + 1 :]):
                column, (up, down) = min(everything.index(other), count), self._gaps(name, other)
                links[:, row, column] = np.minimum(links[:, row, column], (up, down))
                if column < count:
                    links[:, column, row] = down, up
        for lock in pieces.unit.locks:
            rows = [row for row, name in enumerate(self.names) if name in lock]
            links[np.ix_((0, 1), rows, rows)] = 0.0
        for middle in range(count):
            links = np.minimum(links, links[:, :, middle, None] + links[:, None, middle, :])
        return {name: (float(links[0, row, -1]), float(links[1, row, -1])) for row, name in enumerate(self.names)}


def travels(pieces: Pieces) -> dict[str, tuple[float, float]]:
    """For each piece that turns, how far in mm it can slide one way and the other."""
    found: dict[str, tuple[float, float]] = {}
    for gear in pieces.gearset.members:
        if not gear.shaft.is_held and gear.name not in found:
            found |= _Axis(pieces, gear).travels()
    return found


def loose(pieces: Pieces, found: Mapping[str, Sequence[float]]) -> Iterator[str]:
    """What is wrong with these travels, in words."""
    for name, both in found.items():
        if (most := max(both)) > pieces.unit.most_float:
            yield (
                f"nothing holds the {name} along its axis" if most == inf else f"the {name} can slide by {most:.1f} mm"
            )


def _is_enclosed(pieces: Pieces, name: str, among: Sequence[str], play: float) -> bool:
    """Whether it meets one of some pieces in every direction across its axis."""
    frame = pieces.members[name].placement
    ways = [
        play * (np.cos(angle) * frame[:3, 0] + np.sin(angle) * frame[:3, 1])
        for angle in (pi / 2, 7 * pi / 6, 11 * pi / 6)
    ]
    return all(
        any(overlap(pieces.solids[name].translate(way), pieces.solids[other]) for other in among) for way in ways
    )


def unsupported(pieces: Pieces) -> Iterator[str]:
    """What is wrong with the bearings of the rods, in words."""
    housing = [name for name, member in pieces.members.items() if member.shaft.is_held and not member.part.bought]
    play = _MOST_PLAY + max(pieces.gearset.stages[0].design.hole_allowance, 0.0) / 2
    for shaft in (shaft for shaft in pieces.unit.shafts if not shaft.is_pin and shaft.name != pieces.unit.motor):
        bearings = [bearing.name for bearing in shaft.bearings if bearing.name in pieces.members]
        holding = [
            name
            for name in bearings
            if _is_enclosed(pieces, name, housing, play)
            and _is_enclosed(pieces, shaft.name, [name], _MOST_PLAY + shaft.diameter / 8)
        ]
        if len(holding) < 2:
            yield f"the {shaft.name} does not run in two bearings that the housing holds"
