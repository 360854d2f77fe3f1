"""Spline surfaces through a tooth's patches. The solid's faces are these, and its mesh is sampled from them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline

from gearforge.core.arrays import Array
from gearforge.core.errors import BuildError
from gearforge.teeth.gear import DRIVE
from gearforge.teeth.tooth import Band, Piece, Tooth

_ACROSS, _ALONG = 3, 5  # highest degrees: across the tooth the nodes are uneven, and a higher one would ripple
_MOST_NODES = 1025


@dataclass(frozen=True, eq=False)
class Curve:
    """A spline through `nodes`, which are (radius, z, sweep), at these parameters from 0 to 1."""

    spline: BSpline
    parameters: Array
    nodes: Array

    @property
    def sag(self) -> float:
        """How far it leaves the straight line between its ends, in the axial section."""
        points = (self.nodes[:, :2] - self.nodes[0, :2]) @ np.array([1, 1j])
        return float(np.abs((points * points[-1].conjugate()).imag).max() / abs(points[-1]))


@dataclass(frozen=True, eq=False)
class Sheet:
    """A spline surface through a grid of nodes. u rises with t and v with w, so ∂u × ∂v points out of the gear."""

    across: BSpline  # bases: they give each pole's weight
    along: BSpline
    poles: Array
    u: Array
    v: Array
    nodes: Array
    is_fillet: bool

    def __call__(self, u: Array, v: Array, du: int = 0, dv: int = 0) -> Array:
        """Points or derivatives on a grid, (len(u), len(v), 3)."""
        return np.asarray(self.along(v, dv) @ np.tensordot(self.across(u, du), self.poles, axes=1))

    @property
    def extrusion(self) -> Array | None:
        """The vector along which its first rib is drawn out, if it is no more than that, as on straight teeth."""
        steps = self.poles[:, -1] - self.poles[:, 0]
        return steps[0] if self.poles.shape[1] == 2 and np.ptp(steps, axis=0).max() < 1e-9 else None

    def rail(self, end: int) -> Curve:
        """The edge along the face at the start (0) or the end (-1) of u."""
        return Curve(BSpline(self.along.t, self.poles[end], self.along.k), self.v, self.nodes[end])

    def rib(self, end: int) -> Curve:
        """The edge across the tooth at the start (0) or the end (-1) of v."""
        return Curve(BSpline(self.across.t, self.poles[:, end], self.across.k), self.u, self.nodes[:, end])


def _through(points: Array, u: Array, v: Array, nodes: Array, is_fillet: bool) -> Sheet:
    across = make_interp_spline(u, points, k=min(_ACROSS, len(u) - 1))
    along = make_interp_spline(v, across.c, k=min(_ALONG, len(v) - 1), axis=1)
    bases = [BSpline(spline.t, np.eye(len(spline.c)), spline.k) for spline in (across, along)]
    return Sheet(bases[0], bases[1], along.c.transpose(1, 0, 2), u, v, nodes, is_fillet)


def _strip(
    tooth: Tooth, piece: Piece, bands: Sequence[Band], count: int, counts: list[int]
) -> tuple[list[Sheet], Array]:
    """One piece's sheets, and for each their errors (across, along) at points between the nodes."""
    shares = np.linspace(1, 0, 2 * count - 1) if piece.side == DRIVE else np.linspace(0, 1, 2 * count - 1)
    steps = [4 if nodes == 2 else 2 for nodes in counts]
    vs = [np.linspace(0, 1, (nodes - 1) * step + 1) for nodes, step in zip(counts, steps, strict=True)]
    grids = [tooth.patch(piece, band, shares, v) for band, v in zip(bands, vs, strict=True)]
    points = [tooth.wrap.cartesian(grid) for grid in grids]
    # by length, since the natural parameter stands still at a base circle and would leave the face no normal there
    lengths = np.linalg.norm(np.diff(points[-1][:, -1], axis=0), axis=1).cumsum()
    u = np.concatenate([[0.0], lengths / lengths[-1]])
    sheets, errors = [], []
    for grid, exact, v, step in zip(grids, points, vs, steps, strict=True):
        sheet = _through(exact[::2, ::step], u[::2], v[::step], grid[::2, ::step], piece.is_fillet)
        miss, tangent = sheet(u, v) - exact, sheet(u[1::2], v[::step], du=1)
        aside = np.linalg.norm(np.cross(miss[1::2, ::step], tangent), axis=-1) / np.linalg.norm(tangent, axis=-1)
        sheets.append(sheet)
        # an edge also lies on a cone, whose own coordinates are polar: it must be as true in those
        ribs = tooth.wrap.cartesian(make_interp_spline(sheet.u, sheet.nodes[:, [0, -1]], k=sheet.across.k)(u))
        apart = np.linalg.norm(ribs - sheet(u, v[[0, -1]]), axis=-1)
        rails = make_interp_spline(sheet.v, sheet.nodes[[0, -1]], k=sheet.along.k, axis=1)(v)
        along = np.concatenate([miss[::2], tooth.wrap.cartesian(rails) - exact[[0, -1]]])
        errors.append((max(aside.max(), apart.max() / 2), np.linalg.norm(along, axis=-1).max()))
    return sheets, np.array(errors)


def fit(tooth: Tooth, pieces: Sequence[Piece], bands: Sequence[Band], tolerance: float) -> list[list[Sheet]]:
    """For each piece its sheet in each band, within `tolerance` of the exact tooth. Neighbours share their nodes."""
    fewest = 5 if tooth.gear.own_profiles else 2  # threads and envelopes are never straight
    across, along = [17] * len(pieces), [fewest] * len(bands)
    while True:
        strips = [_strip(tooth, piece, bands, count, along) for piece, count in zip(pieces, across, strict=True)]
        coarse = ~(np.array([errors for _, errors in strips]) <= tolerance)
        if not coarse.any():
            return [sheets for sheets, _ in strips]
        across = [2 * count - 1 if coarse[piece, :, 0].any() else count for piece, count in enumerate(across)]
        along = [2 * count - 1 if coarse[:, band, 1].any() else count for band, count in enumerate(along)]
        if max(*across, *along) > _MOST_NODES:
            raise BuildError(f"No smooth face follows the {tooth.gear.role}'s flanks to {tolerance:g} mm.")
