"""Closed flat curves of straight sides and arcs."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import atan, sin

import numpy as np
from scipy.spatial import KDTree

from gearforge.core.arrays import Array


@dataclass(frozen=True, eq=False)
class Loop:
    """A closed curve. Each row is a corner's x and y, and the bulge of the side from there to the next.

    The bulge is tan(angle / 4) of an arc, positive if it runs anticlockwise, and 0 for a straight side.
    """

    corners: Array

    def sides(self) -> Iterator[tuple[complex, complex, float]]:
        """The start, the end and the bulge of each side."""
        points = self.corners[:, 0] + 1j * self.corners[:, 1]
        return zip(points.tolist(), np.roll(points, -1).tolist(), self.corners[:, 2].tolist(), strict=True)

    @property
    def circle(self) -> tuple[complex, float] | None:
        """The centre and the radius, if the loop is a circle."""
        if not self.corners[:, 2].all():
            return None
        centres, radii = np.transpose([arc(*side) for side in self.sides()])
        is_round = np.abs(centres - centres[0]).max() < 1e-6
        return (complex(centres.mean()), float(radii.real.mean())) if is_round else None

    @property
    def area(self) -> float:
        """Positive if the loop runs anticlockwise."""
        area = 0.0
        for start, end, bulge in self.sides():
            angle = 4 * atan(bulge)
            segment = arc(start, end, bulge)[1] ** 2 * (angle - sin(angle)) if bulge else 0.0
            area += ((start.conjugate() * end).imag + segment) / 2
        return area

    def reversed(self) -> "Loop":
        return Loop(np.column_stack([self.corners[::-1, :2], -np.roll(self.corners[::-1, 2], -1)]))


def arc(start: complex, end: complex, bulge: float) -> tuple[complex, float]:
    """The centre and the radius of a side that bulges.

    >>> arc(1, -1, 1.0)
    (0j, 1.0)
    """
    centre = (start + end) / 2 + 1j * (end - start) * (1 - bulge**2) / (4 * bulge)
    return centre, abs(start - centre)


def joined(edges: list[Array], gap: float) -> list[Loop]:
    """The loops that edges form end to end, or none if they do not close. An edge is rows of a loop, with both ends."""
    # edge n has the ends 2n and 2n + 1
    ends, numbers = np.concatenate([edge[[0, -1], :2] for edge in edges]), np.arange(2 * len(edges))
    distances, nearest = KDTree(ends).query(ends, 2)
    partner = np.where(nearest[:, 0] == numbers, nearest[:, 1], nearest[:, 0])
    if distances.max() > gap or (partner[partner] != numbers).any():
        return []
    loops, used = [], np.zeros(len(edges), bool)
    for end in numbers[::2]:
        run = []
        while not used[end // 2]:
            used[end // 2], edge = True, edges[end // 2]
            run.append((edge[::-1] * (1, 1, -1) if end % 2 else edge)[:-1])
            end = partner[end ^ 1]
        loops += [Loop(np.concatenate(run))] if run else []
    return loops
