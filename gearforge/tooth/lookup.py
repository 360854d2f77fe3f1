"""A tooth's sides as tables t(h, w), so that the gap between a flank and any point is a lookup."""

import numpy as np
from numpy.typing import NDArray

from gearforge.geometry.gear import DRIVE, SIDES
from gearforge.geometry.solve import Array, Values
from gearforge.tooth.tooth import Piece, Tooth

_FILLET, _FLANK = 300, 500  # cells of the table
_OVERHANG = 0.01  # of the face: the end faces of two mates never quite coincide, and both still count as touching


def faces(tooth: Tooth) -> list[tuple[float, float]]:
    """The ranges of `w` that have whole flanks: above the chamfer, and beside a groove."""
    return [(max(row[0].w, tooth.foot), row[-1].w) for row in tooth.rows]


def on_face(tooth: Tooth, w: Array, overhang: float = 1e-9) -> NDArray[np.bool_]:
    """Whether there is a flank at `w`."""
    return np.logical_or.reduce([(w >= low - overhang) & (w <= high + overhang) for low, high in faces(tooth)])


class Lookup:
    """Both sides of a tooth, from the root to the tip, at the values `columns` of `w`."""

    def __init__(self, tooth: Tooth, columns: Array) -> None:
        self.tooth, self.columns = tooth, columns
        drive = self._table(DRIVE)
        self._tables = [drive if side == DRIVE or side not in tooth.gear.sides else self._table(side) for side in SIDES]

    def _table(self, side: int) -> tuple[Array, Array]:
        """The heights (3, columns) of root, start of the flank and tip, and t at even steps between them."""
        parts, ends = [], []
        for piece, cells in ((Piece(side, is_fillet=True), _FILLET), (Piece(side), _FLANK)):
            shares = np.linspace(0, 1, cells + 1)
            t, h = self.tooth.flat(piece, *np.meshgrid(shares, self.columns))
            parts.append(np.array([np.interp(b[0] + shares * (b[-1] - b[0]), b, a) for a, b in zip(t, h, strict=True)]))
            ends.append((h[:, 0], h[:, -1]))
        return np.array([ends[0][0], *ends[1]]), np.hstack([parts[0][:, :-1], parts[1]])

    def _side(self, side: int, h: Array, w: Array) -> tuple[Array, Array, Array]:
        """t of a side, and the heights of its root and its tip."""
        heights, table = self._tables[side]
        root, start, tip = (np.interp(w, self.columns, row) for row in heights)
        above = h - start
        row = _FILLET + above * np.where(above < 0, _FILLET / np.maximum(start - root, 1e-9), _FLANK / (tip - start))
        row = row.clip(0, _FILLET + _FLANK - 1e-9)
        column = np.interp(w, self.columns, np.arange(len(self.columns))).clip(0, len(self.columns) - 1 - 1e-9)
        i, j = column.astype(int), row.astype(int)
        near, far = (table[k, j] + (row - j) * (table[k, j + 1] - table[k, j]) for k in (i, i + 1))
        return near + (column - i) * (far - near), root, tip

    def gap(self, side: int, points: Array, advance: Values) -> tuple[Array, float]:
        """How far the gear, advanced along its pitch circle, can go on until this side of a tooth meets each point.

        It is negative for a point in a tooth, and infinite for one that no tooth passes. The second result is the
        least height of any point above the roots.
        """
        wrap, gear = self.tooth.wrap, self.tooth.gear
        t, h, place = wrap.flat(points)
        w = wrap.along_face(h, place)  # type: ignore[arg-type]
        highest = self._tables[side][0][2].max()
        near = (h <= highest + 1e-9) & on_face(self.tooth, w, _OVERHANG * gear.width)
        t, h, w = (t - advance)[near], h[near], w[near]
        flank, root, tip = self._side(side, h, w)
        half = (flank + self._side(1 - side, h, w)[0]) / 2 if len(gear.sides) > 1 else flank
        ahead = (t - wrap.lead(h, w)) * (1 if side == DRIVE else -1) - flank
        gaps = np.full(near.shape, np.inf)
        gaps[near] = np.where((h <= tip + 1e-9) & ~np.isnan(ahead), (ahead + half) % gear.pitch - half, np.inf)
        return gaps, float((h - root).min(initial=np.inf))
