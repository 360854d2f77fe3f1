"""Contact without load, as a marking test shows it: rigid flanks, turned through a pitch while they just touch.

A grid of points on each gear's flank is carried through the mesh, and its gap to the mate's flank is looked up. Doing
so both ways puts every edge of either tooth on a grid. The least gap at each step is the transmission error; what is
left of a point's gap, at its closest, is the pattern.
"""

from dataclasses import dataclass

import numpy as np

from gearforge.geometry.assembly import transformed
from gearforge.geometry.gear import DRIVE, SIDES
from gearforge.geometry.solve import Array
from gearforge.tooth.lookup import Lookup, on_face
from gearforge.tooth.mounting import Errors, mounted, pitch_point
from gearforge.tooth.tooth import Piece, Tooth

STEPS = 32  # in a pitch
_ACROSS, _ALONG = 41, 25  # points on a flank


@dataclass(frozen=True)
class Pattern:
    """How close the mate comes to each point of one flank. Rows run from the start of the flank to the tip."""

    w: Array  # (columns,)
    heights: Array  # (rows, columns), in mm above the pitch surface
    gap: Array  # the same shape, in mm normal to the flank; infinite where the mate never passes


@dataclass(frozen=True)
class Touch:
    """One side of the teeth in contact."""

    play: Array  # (STEPS,): how far the pair turns from the middle of its nominal play until they touch
    patterns: tuple[Pattern, Pattern]

    @property
    def error(self) -> Array:
        """How far the driven gear lags behind its most advanced position, in mm along the pitch circle."""
        return self.play - self.play.min()


@dataclass(frozen=True)
class Marking:
    """The result for a pair."""

    sides: tuple[Touch, Touch]
    clearance: float  # the least, from a tip to the mate's root

    @property
    def backlash(self) -> Array:
        return self.sides[0].play + self.sides[1].play


def _vertex(values: Array, axis: int) -> tuple[Array, Array]:
    """Where, in steps, the minimum along an axis lies, and how low it is: by a parabola through the nearest three."""
    nearest = values.argmin(axis)
    index = nearest.clip(1, values.shape[axis] - 2)
    before, middle, after = (
        np.take_along_axis(values, np.expand_dims(index + step, axis), axis).squeeze(axis) for step in (-1, 0, 1)
    )
    with np.errstate(invalid="ignore", divide="ignore"):
        bend, slope = before - 2 * middle + after, (after - before) / 2
        fits = np.isfinite(bend) & (np.abs(slope) < bend)
        lowest = np.where(fits, middle - slope**2 / (2 * bend), values.min(axis))
        return np.where(fits, index - slope / bend, nearest), lowest


def _columns(tooth: Tooth, mate: Tooth) -> Array:
    """Evenly over the face, and wherever either flank has an end or a corner."""
    width = tooth.gear.width
    shift = 0.0 if tooth.gear.cone else (width - mate.gear.width) / 2
    corners = [station.w + by for each, by in ((tooth, 0.0), (mate, shift)) for row in each.rows for station in row]
    return np.unique(np.clip([*np.linspace(0, width, _ALONG), *corners], 0, width).round(10))


class _Sweep:
    """The points of one flank on their way through the mesh."""

    def __init__(self, own: Lookup, mate: Lookup, side: int, into_mate: Array, mesh: Array) -> None:
        self.tooth, self.mate, self.side, self.into_mate, self.w = own.tooth, mate, side, into_mate, own.columns
        wrap, self.step = self.tooth.wrap, self.tooth.gear.pitch / STEPS
        w, u = np.meshgrid(self.w, np.linspace(0, 1, _ACROSS))
        self.points = self.tooth.at(Piece(side), u, w)
        self.heights = self.tooth.flat(Piece(side), u, w)[1] * self.tooth.gear.scale(w)
        # each column has its own steps, so that a long helix costs no more than a straight tooth
        centres = np.round((wrap.flat(mesh)[0] - self.points[_ACROSS // 2, :, 2] / wrap.rate) / self.step).astype(int)
        self.steps = centres + self._window(centres)[:, None]

    def _carried(self, points: Array, advance: Array) -> Array:
        """Points (radius, z, sweep) of the advanced gear, in the mate's file."""
        wrap = self.tooth.wrap
        return transformed(wrap.cartesian(points + advance[..., None] * [0, 0, wrap.rate]), self.into_mate)

    def _window(self, centres: Array) -> Array:
        """The steps, from the pitch point, at which the flank is between the mate's teeth."""
        mate, middle, stride = self.mate.tooth, len(self.w) // 2, STEPS // 4
        reach = (mate if self.tooth.gear.is_rack else self.tooth).gear.teeth * STEPS // 2
        steps = np.arange(-reach, reach, stride)
        points = self._carried(self.points[::5, middle], (centres[middle] + steps[:, None]) * self.step)
        tip = np.max(mate.gear.heights(np.array([0.0, mate.gear.width]))[0])
        inside = steps[(mate.wrap.flat(points)[1].min(axis=1) < tip) | (steps == 0)]
        return np.arange(inside.min() - stride, inside.max() + stride + 1)

    def _gaps(self, points: Array, steps: Array, ahead: tuple[float, float]) -> tuple[Array, float]:
        advance = steps * self.step
        gaps, clearance = self.mate.gap(self.side, self._carried(points, advance + ahead[0]), ahead[1] - advance)
        return np.where(on_face(self.tooth, self.w), gaps, np.inf), clearance

    def rough_play(self) -> float:
        """The least gap at the exact ratio, from a few of the points."""
        return float(self._gaps(self.points[::4], self.steps[::4, None], (0.0, 0.0))[0].min())

    def gaps(self, ahead: tuple[float, float]) -> tuple[Array, Array, float]:
        """The gaps (steps, rows, columns), the least in each column, and the clearance.

        This gear and its mate are so much `ahead` of the exact ratio.
        """
        gaps, clearance = self._gaps(self.points, self.steps[:, None], ahead)
        # measured again where the parabola points, so that a corner of the flank cannot mislead it
        closest = self.tooth.at(Piece(self.side), _vertex(gaps, 1)[0] / (_ACROSS - 1), self.w + 0 * self.steps)
        return gaps, np.minimum(gaps.min(axis=1), self._gaps(closest, self.steps, ahead)[0]), clearance

    def pattern(self, gaps: Array) -> Pattern:
        """From the gaps along the pitch circle that are left when the pair touches."""
        wrap, small = self.tooth.wrap, 1e-4
        points = wrap.cartesian(self.points)
        normals = np.cross(np.gradient(points, axis=0), np.gradient(points, self.w, axis=1))
        speeds = (wrap.cartesian(self.points + np.array([0, 0, small * wrap.rate])) - points) / small
        facing = np.abs(np.sum(normals * speeds, axis=-1)) / np.linalg.norm(normals, axis=-1)
        return Pattern(self.w, self.heights, np.maximum(_vertex(gaps, 0)[1], 0) * facing)


def _touch(first: _Sweep, second: _Sweep) -> tuple[Touch, float] | None:
    sign = 1 if first.side == DRIVE else -1
    # The play is taken up first: only a small gap is the same whichever gear closes it.
    taken = min(first.rough_play(), second.rough_play())
    if not np.isfinite(taken):
        return None
    found = first.gaps((0.0, sign * taken)), second.gaps((sign * taken, 0.0))
    phases, least = (first.steps % STEPS, -second.steps % STEPS), np.full(STEPS, np.inf)
    for (_, closest, _), phase in zip(found, phases, strict=True):
        np.minimum.at(least, phase, closest)
    if not np.isfinite(least).all():
        return None
    one, other = (
        sweep.pattern(gaps - least[phase][:, None])
        for sweep, (gaps, _, _), phase in zip((first, second), found, phases, strict=True)
    )
    return Touch(least + taken, (one, other)), min(clearance for _, _, clearance in found)


def mark(first: Tooth, second: Tooth, relative: Array, errors: Errors) -> Marking | None:
    """The contact of both sides of a pair's teeth, or None if at some moment no tooth can reach another.

    `relative` takes the second gear's file into the first's when there are no errors.
    """
    mesh = pitch_point(first.wrap, second.wrap, relative)
    into_first = mounted(first.wrap, second.wrap, relative, errors)
    into_second = np.linalg.inv(into_first)
    one, other = Lookup(first, _columns(first, second)), Lookup(second, _columns(second, first))
    drive, coast = (
        _touch(
            _Sweep(one, other, side, into_second, mesh),
            _Sweep(other, one, side, into_first, transformed(mesh, into_second)),
        )
        for side in SIDES
    )
    return Marking((drive[0], coast[0]), min(drive[1], coast[1])) if drive and coast else None
