"""What faces add to a solid's volume, each as the cone that joins it to the origin: V = ⅓ ∮ x·n dA."""

from collections.abc import Iterable, Sequence

import numpy as np
from OCP.BRepGProp import BRepGProp_Domain, BRepGProp_Face, BRepGProp_Vinert
from OCP.gp import gp_Pnt

from gearforge.parts.shapes import Point
from gearforge.solid.kernel import Shape
from gearforge.solid.row import Row

_POINTS = 513  # on each edge


def of_faces(faces: Iterable[Shape], *precision: float) -> float:
    """By the kernel. Splines need a `precision`."""
    origin = gp_Pnt(0, 0, 0)
    return sum(
        BRepGProp_Vinert(BRepGProp_Face(face, bool(precision)), BRepGProp_Domain(face), origin, *precision).Mass()
        for face in faces
    )


def of_ends(row: Row, seat: tuple[Point, Point]) -> float:
    """Of both end faces of a round row, from the edges of one pitch: the kernel would integrate round every tooth.

    A face swept from the seat's corner (r₀, z₀) to the outline (r, z, θ) adds ⅙ ∮ (z₀·r − r₀·z)·(r₀ + r) dθ.
    """
    volume, u = 0.0, np.linspace(0, 1, _POINTS)
    for end, sign in ((0, -1), (-1, 1)):
        x, y, z = np.concatenate([strip[end].rib(end).spline(u) for strip in row.sheets]).T
        (r0, z0), radius, angle = seat[end], np.hypot(x, y), np.unwrap(np.arctan2(y, x))
        swept = (z0 * radius - r0 * z) * (r0 + radius) / 6  # constant over a land, so that needs no points
        volume += sign * float(np.trapezoid([*swept, swept[0]], [*angle, angle[0] + row.sweep]))
    return row.wrap.gear.teeth * volume


def of_open_row(row: Row, faces: Sequence[Shape]) -> float:
    """Of all the faces of a sector's row, in their order. Each run is integrated once, since it repeats by turning."""
    volume, start = 0.0, 0
    for strips, numbers in row.runs:
        count = sum(map(len, strips))
        volume += len(numbers) * of_faces(faces[start : start + count], 1e-5)
        start += len(numbers) * count
    return volume
