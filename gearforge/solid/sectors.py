"""Splits the end faces of a gear with very many teeth into sectors.

The kernel's time to check or to read a face grows with the square of its edges or faster: one face round 1000 teeth
takes it minutes. Sectors keep that in proportion to the teeth. An ordinary gear keeps its one face at each end.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from OCP.TopExp import TopExp

from gearforge.parts.shapes import Point
from gearforge.solid import kernel
from gearforge.solid.kernel import BUILDER, Shape
from gearforge.solid.row import Row
from gearforge.solid.swept import Swept, arc
from gearforge.solid.teeth import Rib, Teeth, lay

_MOST_TEETH = 120  # round one face
_TEETH_IN_A_SECTOR = 25


def _split(row: Row, ribs: list[Rib], end: int, corner: Point, tolerance: float) -> tuple[list[Shape], list[Rib]]:
    """The sectors, which reach half way from the roots to the core, and the few ribs along their other side."""
    wrap, count = row.wrap, len(row.wrap.gear.tooth_numbers)
    firsts = [n for n, rib in enumerate(ribs) if n == 0 or rib.number != ribs[n - 1].number] + [len(ribs)]
    # a rack's outermost teeth stay on the main face, so that its ends keep their edges
    first, last = (0, count) if row.is_closed else (1, count - 1)
    cuts = [*range(first, last, _TEETH_IN_A_SECTOR), last]
    tops = [
        ribs[firsts[first]].start + np.array([0, 0, (wrap.gear.tooth_numbers.start + cut) * row.sweep]) for cut in cuts
    ]
    edge = row.tip(end)[:2] if row.stands_within(end, corner) else tops[0][:2]
    feet = [np.array([*(edge + corner) / 2, top[2]]) for top in tops]
    lowers, posts = [], []
    for cut, foot, top in zip(cuts[: len(cuts) - row.is_closed], feet, tops, strict=False):
        lowers.append(kernel.vertex(wrap.cartesian(foot), tolerance))
        line, upper = kernel.line(*wrap.cartesian(np.array([foot, top]))), TopExp.FirstVertex_s(ribs[firsts[cut]].edge)
        posts.append(kernel.edge(*line, lowers[-1], upper, tolerance))
    faces, sides = [], []
    for n, (start, stop) in enumerate(pairwise(cuts)):
        own, following = ribs[firsts[start] : firsts[stop]], (n + 1) % len(posts)
        swept = Swept.end_face(row, end, corner, seam=(tops[n][2] + tops[n + 1][2]) / 2 - np.pi)
        face = kernel.face(swept.surface, swept.flipped)
        sides.append(Rib(kernel.edge(*arc(wrap, *feet[n : n + 2]), lowers[n], lowers[following], tolerance), feet[n]))
        lay([*own, sides[-1]], face, swept, row, tolerance)
        for post, at in ((posts[n], n), (posts[following], n + 1)) if not swept.is_plane else ():
            BUILDER.UpdateEdge(post, swept.generator_on(feet[at], tops[at]), face, tolerance)
        loop = [posts[n], *(rib.edge for rib in own), posts[following].Reversed(), sides[-1].edge.Reversed()]
        kernel.bound(face, loop if end else [item.Reversed() for item in loop[::-1]])
        faces.append(face)
    if not row.is_closed:
        down, up = Rib(posts[0].Reversed(), tops[0]), Rib(posts[-1], feet[-1])
        sides = [*ribs[: firsts[first]], down, *sides, up, *ribs[firsts[last] :]]
    return faces, sides


def with_sectors(row: Row, teeth: Teeth, seat: tuple[Point, Point]) -> Teeth:
    """The same teeth; if they are many, with sectors at both ends and a border of few edges.

    A bevel sector gear keeps its one face, since the border's radial edges have no image on its cone.
    """
    gear = row.wrap.gear
    if len(gear.tooth_numbers) <= _MOST_TEETH or (gear.sector_teeth and gear.pitch_angle):
        return teeth
    (low, low_ribs), (high, high_ribs) = (
        _split(row, teeth.ends[end], end, seat[end], teeth.tolerance) for end in (0, -1)
    )
    return replace(teeth, sectors=[*low, *high], ends=(low_ribs, high_ribs))
