"""Reads a contact pattern as a fitter would: where it lies, how large it is, and whether it is on an edge."""

import numpy as np
from numpy.typing import NDArray

from gearforge.analysis.tooth_contact import Pattern, Touch
from gearforge.core.arrays import Array
from gearforge.teeth.flank import on_face
from gearforge.teeth.tooth import Tooth

TIPS = ("tip", "root")  # where each gear's tip lies on the first gear's flank
NOTICEABLE = 0.002  # modules by which flanks must be out of parallel, or out of step, for an edge to carry alone
_TOUCHING = 0.0001  # modules of gap that still count as touching
_FAR = 1e3  # mm; stands in for an infinite gap where gaps are interpolated


def cells(count: int) -> Array:
    """The middles of so many equal cells from 0 to 1.

    >>> cells(2).tolist()
    [0.25, 0.75]
    """
    return (np.arange(count) + 0.5) / count


def resampled(pattern: Pattern, across: Array, along: Array) -> Array:
    """The gap at these shares of the flank's height and of the face."""
    shares = (pattern.heights - pattern.heights[0]) / (pattern.heights[-1] - pattern.heights[0])
    gap = np.minimum(pattern.gap, _FAR)
    rows = np.array([np.interp(across, *column) for column in zip(shares.T, gap.T, strict=True)]).T
    return np.array([np.interp(along * pattern.w[-1], pattern.w, row) for row in rows])


def marked(pattern: Pattern, thickness: float, rows: int, columns: int) -> NDArray[np.bool_]:
    """Which cells of the flank a compound of this thickness marks, if only in part."""
    fine = resampled(pattern, np.linspace(0, 1, 8 * rows), np.linspace(0, 1, 8 * columns)) < thickness
    return np.asarray(fine.reshape(rows, 8, columns, 8).any(axis=(1, 3)))


def extent(tooth: Tooth, pattern: Pattern, thickness: float) -> tuple[float, list[float], list[float]]:
    """The marked share of the flank, and its range across and along it, as shares of the height and of the face."""
    across, along = (np.linspace(0, 1, 201),) * 2
    along = np.union1d(along, pattern.w / pattern.w[-1])
    gap = resampled(pattern, across, along)
    row, column = np.nonzero(gap <= max(thickness, gap.min()))
    area = (resampled(pattern, cells(200), cells(200)) < thickness)[:, on_face(tooth, cells(200) * pattern.w[-1])]
    return float(area.mean()), across[[row.min(), row.max()]].tolist(), along[[column.min(), column.max()]].tolist()


def edges(teeth: tuple[Tooth, Tooth], touch: Touch) -> dict[str, float]:
    """The edges that carry the contact, each with the mismatch in mm that puts it there.

    They are named as on the first gear: an end, its "tip", or its "root", where the mate's tip meets it. Conjugate
    flanks touch up to all their edges, but none of these carries alone, and none is listed.
    """
    module, found = teeth[0].gear.module, dict[str, float]()
    touching, noticeable = _TOUCHING * module, NOTICEABLE * module
    for tooth, pattern, tip in zip(teeth, touch.patterns, TIPS, strict=True):
        along, across = pattern.gap.min(axis=0), pattern.gap.min(axis=1)
        reached = along[np.isfinite(along)]
        # a quantile, since the mate may pass only a corner of the last column
        opening = float(np.quantile(reached, 0.8)) / 0.8 if len(reached) else 0.0
        for name, w in zip(tooth.gear.end_names, (tooth.faces[0][0], tooth.faces[-1][1]), strict=True):
            if along[np.abs(pattern.w - w).argmin()] < touching and opening > noticeable:
                found[name] = max(opening, found.get(name, 0.0))
        upper = across[2 * len(across) // 3]
        mismatch = max(float(touch.error.max()), 3 * float(upper) if np.isfinite(upper) else 0.0)
        if across[-1] < touching and mismatch > noticeable:
            found[tip] = mismatch
    return found
