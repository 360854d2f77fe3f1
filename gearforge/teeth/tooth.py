"""One tooth as it is built. Every kind of gear becomes this, and the solid is made from nothing else.

Across the tooth its surface is cut into pieces (fillet, flank), and along it into bands, so that every patch is smooth.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from gearforge.core.arrays import Array, Values
from gearforge.core.roots import NoRoot
from gearforge.teeth.flank import Mask, PolarMap, on_face
from gearforge.teeth.gear import COAST, DRIVE, SIDES, Gear, Side
from gearforge.teeth.path import Cycloid
from gearforge.teeth.profile import profiles_of
from gearforge.teeth.relief import Relief
from gearforge.teeth.wrap import Wrap

_NARROWEST = 0.01  # of a flank or a face: corners closer than this are merged, since a sliver serves nobody
_OVERHANG = 0.01  # of the face: the end faces of two mates never quite coincide, and both still count as touching


@dataclass(frozen=True)
class Piece:
    """A smooth stretch of one side. Its parameter runs from the root toward the tip."""

    side: int
    start: float = 0.0  # shares of the flank
    end: float = 1.0
    is_fillet: bool = False

    def share(self, u: Values) -> Values:
        """How far up the whole flank a point is. All of the fillet counts as the flank's start."""
        return 0.0 if self.is_fillet else self.start + u * (self.end - self.start)


@dataclass(frozen=True)
class Station:
    """A cut across the teeth, between two bands or at an end."""

    w: float  # at the tip
    lean: float = 0.0  # how much `w` falls for each mm below the tip: a printable heel
    place: float | None = None  # a corner of the trace: the cut follows this place instead
    inset: float = 0.0  # the chamfer at the bed


Band = tuple[Station, Station]


def _merged(corners: Iterable[float], fixed: list[float], least: float) -> list[float]:
    kept = list(fixed)
    for corner in corners:
        if min(fixed) < corner < max(fixed) and all(abs(corner - other) > least for other in kept):
            kept.append(corner)
    return sorted(kept)


@dataclass(frozen=True)
class Tooth:
    """A gear's tooth with its backlash, modifications and chamfer, in the frame of the part's file. It is a `Flank`."""

    wrap: Wrap
    thinning: float = 0.0  # this gear's share of the backlash
    relief: Relief = field(default_factory=Relief)
    chamfer: float = 0.0
    heel_lean: float = 0.0
    groove: float = 0.0
    run_out: float = 0.0  # how far the teeth go on below w = 0, down to the face that they stand on

    @property
    def gear(self) -> Gear:
        return self.wrap.gear

    @property
    def foot(self) -> float:
        """The chamfer's height. Helical teeth lean already, so theirs is steeper, to overhang less than 50° in all."""
        return self.chamfer / float(np.sqrt(np.clip(1.15 - np.tan(self.gear.helix_angle) ** 2, 0.25, 1)))

    @cached_property
    def profiles(self) -> tuple[Side, Side]:
        return profiles_of(self.gear)

    def pieces(self, side: int) -> list[Piece]:
        """From the root to the tip."""
        corners = self.relief.corners_across
        if isinstance(self.gear.paths[side], Cycloid):
            start, tip = self.profiles[side].roll_range(self.gear.width / 2)
            corners = [float(start / (start - tip)), *corners]
        shares = _merged(corners, [0.0, 1.0], _NARROWEST)
        return [Piece(side, is_fillet=True), *(Piece(side, *ends) for ends in pairwise(shares))]

    @cached_property
    def rows(self) -> list[list[Station]]:
        """The stations of each row of teeth, from the bed or the heel on. A groove makes two rows."""
        gear, width = self.gear, self.gear.width
        start = 0.0 - self.run_out
        special = {start: Station(start, self.heel_lean, inset=self.chamfer)}
        for place in gear.trace.kinks:
            w = float(self.wrap.along_face(gear.addendum, place))
            special[w] = Station(w, place=place)
        halves = [(start, (width - self.groove) / 2), ((width + self.groove) / 2, width)]
        corners = [share * width for share in self.relief.corners_along]
        rows = []
        for low, high in halves if self.groove else [(start, width)]:
            fixed = {low, high, *(w for w in (*special, *gear.corners, self.foot or start) if low < w < high)}
            rows.append([special.get(w, Station(w)) for w in _merged(corners, sorted(fixed), _NARROWEST * width)])
        return rows

    def _flat(self, piece: Piece, u: Values, w: Values) -> tuple[Array, Array]:
        """(t, h) without offsets."""
        profile = self.profiles[piece.side]
        if piece.is_fillet:
            return profile.root(u, w)
        ends: list[Values] = [piece.start, piece.end]
        if self.gear.is_tapered and isinstance(self.gear.paths[piece.side], Cycloid):
            # the pitch point is a corner, and its share of the flank changes along the face
            start, tip = profile.roll_range(w)
            middle_start, middle_tip = profile.roll_range(self.gear.width / 2)
            corner = float(middle_start / (middle_start - middle_tip))
            ends = [start / (start - tip) if end == corner else end for end in ends]
        return profile.flank(ends[0] + u * (ends[1] - ends[0]), w)

    def _solve(self, piece: Piece, u: Array, w_for: Callable[[Array, Array], Array], guess: Values) -> Array:
        """The `w` of each point that satisfies w = w_for(h, w), by iteration."""
        w = np.zeros(np.shape(u)) + guess
        h = self._flat(piece, u, w)[1]
        tapered = self.gear.is_tapered
        for _ in range(200):
            w, before = w_for(h, w), w
            if np.abs(w - before).max() < 1e-11 * max(self.gear.module, 1.0):
                return w
            h = self._flat(piece, u, w)[1] if tapered else h
        raise NoRoot

    def _on_station(self, piece: Piece, u: Array, station: Station) -> Array:
        gear, place = self.gear, station.place
        if place is not None:
            return self._solve(piece, u, lambda h, _: self.wrap.along_face(h, place), station.w)
        if station.lean:
            distance = gear.cone_distance
            return self._solve(piece, u, lambda h, _: (h - gear.addendum) / (1 / station.lean + h / distance), 0.0)
        return np.full(np.shape(u), station.w)

    def _wrapped(self, side: int, t: Array, h: Array, w: Values) -> Array:
        t = (t if side == DRIVE else -t) + self.wrap.trace_offset(h, w)
        radius, z = self.wrap.meridian(h, w)
        points = np.empty((*np.broadcast(radius, z, t).shape, 3))
        points[..., 0], points[..., 1], points[..., 2] = radius, z, t * self.wrap.rate
        return points

    def _removal(self, piece: Piece, u: Values, w: Array) -> Array:
        """What the modifications take from t. Turning the flank leaves tip and root on their own cones."""
        step, share = 1e-4, piece.share(u)
        if piece.is_fillet and w.ndim == 2 and (w == w[0]).all():  # it is then the same all across a patch
            w = w[:1]
        inside = 1e-3 + 0.998 * share  # off the base circle, where the flank has no normal

        def point(du: float = 0.0, dw: float = 0.0) -> Array:
            return self._wrapped(piece.side, *self._flat(Piece(piece.side), inside + du, w + dw), w + dw)

        t, h = self._flat(Piece(piece.side), inside, w)
        here, turned = (self.wrap.cartesian(self._wrapped(piece.side, t + dt, h, w)) for dt in (0.0, step))
        across, around = self.wrap.cartesian(point(du=step)) - here, turned - here
        # a corner of the trace mirrors the normal, so either side of it will do, but not a step across it
        ahead, behind = (np.cross(across, self.wrap.cartesian(point(dw=dw)) - here) for dw in (step, -step))
        facing = [np.abs(np.sum(n * around, axis=-1)) / (step * np.linalg.norm(n, axis=-1)) for n in (ahead, behind)]
        along = np.maximum(w, 0.0) if self.run_out else w  # a run-out keeps the relief of the face's end
        return np.asarray(self.relief.depth(share, along / self.gear.width) / np.minimum(*facing))

    def _chamfer_slide(self, piece: Piece, u: Values) -> Array:
        """What the chamfer takes from t for each mm that it lowers the outline, so that it is 45° to the flank.

        That is tan(θ/2) where the outline rises at θ. It is taken at the flank's two ends and spread evenly from
        there, which keeps the face smooth also where an undercut makes a corner.
        """
        t, h = self._flat(Piece(piece.side), np.array([[0.01, 0.99], [0.02, 1.0]]), 0.0)
        stretch = 1 + self.gear.curvature * h[1]
        slides = np.tan(np.arctan2(h[1] - h[0], (t[0] - t[1]) * stretch) / 2) / stretch
        # a helical flank that already leans out over the bed needs that much less
        lean = float(self.wrap.trace_offset(0.0, 1e-3) - self.wrap.trace_offset(0.0, 0.0)) / 1e-3
        start, tip = np.maximum(slides - max(lean if piece.side == DRIVE else -lean, 0.0), 0.0)
        return np.asarray(start * u if piece.is_fillet else start + piece.share(u) * (tip - start))

    def flat(self, piece: Piece, u: Values, w: Values, inset: Values = 0.0) -> tuple[Array, Array]:
        """(t, h) as built, with t from the tooth's middle toward the piece's side, before the trace turns it."""
        t, h = self._flat(piece, u, w)
        t = t - self.thinning / 2
        if self.relief:
            t = t - self._removal(piece, u, np.asarray(w) + 0 * t)
        if np.count_nonzero(inset):
            return t - inset * self._chamfer_slide(piece, u), h - inset
        return t, h

    def at(self, piece: Piece, u: Values, w: Values) -> Array:
        """(radius, z, sweep) of a piece's points, (…, 3), leaving the chamfer aside."""
        return self._wrapped(piece.side, *self.flat(piece, u, w), w)

    def patch(self, piece: Piece, band: Band, u: Array, v: Array) -> Array:
        """(radius, z, sweep) on a grid (len(u), len(v), 3); v runs from 0 to 1 over the band."""
        if band[0].inset and self.gear.has_curved_lands and np.any(v % 1):  # a chamfer's lands are cones all the same
            ends = self.patch(piece, band, u, np.arange(2.0))
            return np.asarray(ends[:, :1] + v[:, None] * (ends[:, 1:] - ends[:, :1]))
        low, high = (self._on_station(piece, u, station)[:, None] for station in band)
        w, inset = low + v * (high - low), band[0].inset + v * (band[1].inset - band[0].inset)
        return self._wrapped(piece.side, *self.flat(piece, u[:, None], w, inset), w)

    def _at_places(self, side: int, places: Array, count: int) -> Array:
        """(t, h, w), as (3, places, points), of one side from root to tip, with `count` points on each piece."""
        u, places = np.broadcast_arrays(np.linspace(0, 1, count), np.asarray(places)[:, None])
        found = []
        for piece in self.pieces(side):
            w = self._solve(piece, u, lambda h, _: self.wrap.along_face(h, places), self.wrap.along_face(0.0, places))
            found.append(np.array([*self.flat(piece, u, w), w]))
        return np.concatenate([found[0], *(piece[..., 1:] for piece in found[1:])], axis=-1)

    def section(self, side: int, place: float, count: int = 40) -> Array:
        """(x, y, z) of one side, from the root to the tip, at one place."""
        return self.wrap.cartesian(self._wrapped(side, *self._at_places(side, np.array([place]), count)[:, 0]))

    def root_height(self, place: float) -> float:
        """The `h` of the roots at one place."""
        station = Station(float(self.wrap.along_face(0.0, place)), place=place)
        return -float(self.gear.heights(self._on_station(self.pieces(DRIVE)[0], np.zeros(1), station))[1][0])

    @property
    def faces(self) -> list[tuple[float, float]]:
        """The ranges of `w` that have whole flanks: above the chamfer, and beside a groove."""
        return [(max(row[0].w, self.foot), row[-1].w) for row in self.rows]

    @property
    def corners(self) -> list[float]:
        """The values of `w` at which the flank ends or has a corner."""
        return [station.w for row in self.rows for station in row]

    def covers(self, w: Array) -> Mask:
        """Whether a point of the mate at `w` can meet the teeth."""
        return on_face(self, w, _OVERHANG * self.gear.width)

    def points(self, side: int, across: Values, w: Values) -> Array:
        """(radius, z, sweep) of the flank, from 0 at its start to 1 at the tip."""
        return self.at(Piece(side), across, w)

    def normals(self, side: int, across: Values, w: Values) -> Array:
        """The flank's unit normals. They are taken just inside it, since it has none on a base circle."""
        across, step = np.clip(across, 1e-3, 1 - 1e-3), 1e-5
        here, up, along = (
            self.wrap.cartesian(self.points(side, across + du, w + dw)) for du, dw in ((0, 0), (step, 0), (0, step))
        )
        normals = np.cross(up - here, along - here)
        return np.asarray(normals / np.linalg.norm(normals, axis=-1, keepdims=True))

    def polar_map(self, places: Sequence[float] | Array, count: int = 400) -> PolarMap:
        """θ(r, z) of the exact tooth, from `count` points on each of its pieces."""
        drive = self._at_places(DRIVE, np.asarray(places), count)
        coast = self._at_places(COAST, np.asarray(places), count) if self.profiles[0] is not self.profiles[1] else drive
        sections = [((drive[0, n], drive[1, n]), (-coast[0, n], coast[1, n])) for n in range(len(places))]
        return PolarMap(self.wrap, places, sections, drive[1, :, 0], self.covers)

    def axial_section(self) -> list[Array]:
        """For each row, the corners (radius, z) that it sweeps: root and tip at w = 0, then tip and root at the top.

        Curved lands have further corners between those.
        """
        (fillet, *_, top), along = self.pieces(DRIVE), np.linspace(0, 1, 25 if self.gear.has_curved_lands else 2)
        corners = []
        for row in self.rows:
            band = (replace(row[0], inset=0.0), row[-1])
            root, tip = (
                self.patch(piece, band, np.array([u]), along)[0, :, :2] for piece, u in ((fillet, 0), (top, 1))
            )
            corners.append(np.array([root[0], *tip, *root[:0:-1]], dtype=float))
        return corners

    def thickness(self, w: float) -> tuple[float, float]:
        """The arc across the tooth at the tip, and at the narrowest place of all, in the transverse section."""
        u = np.linspace(0, 1, 25)
        sides = [np.hstack([self.flat(piece, u, w) for piece in self.pieces(side)]) for side in SIDES]
        (t, h), (other_t, other_h) = sides
        across = (t + np.interp(h, other_h, other_t)) * self.gear.girth(h, w)
        return float(across[-1]), float(across.min())

    def chamfer_limit(self) -> float:
        """The chamfer that takes 0.8 of the tooth's thickness, at the tip or at a waist."""
        tip, narrowest = self.thickness(0.0)
        stretch = 1 + self.gear.curvature * self.gear.addendum
        slides = [sum(float(self._chamfer_slide(Piece(side), u)) for side in SIDES) for u in (1.0, 0.0)]
        at_ends = 0.8 * min(tip / (slides[0] * stretch), narrowest / slides[1] if narrowest < tip else np.inf)
        # a waist that is thicker than the tip can still be cut through first, since the chamfer takes more there
        u, fillets = np.linspace(0.04, 1, 25), [Piece(side, is_fillet=True) for side in SIDES]
        across = sum(self.flat(piece, u, 0.0)[0] for piece in fillets)
        taken = np.maximum(sum(self._chamfer_slide(piece, u) for piece in fillets), 1e-9)
        return min(at_ends, 0.9 * float(np.min(across / taken)))
