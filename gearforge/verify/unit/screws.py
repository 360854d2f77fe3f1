"""Every screw has a stock length, lies on its seat, and has enough of its thread in a nut that cannot turn."""

from collections.abc import Iterator

import numpy as np
from manifold3d import Manifold

from gearforge.core.poses import move, turn
from gearforge.design.hardware import SCREWS, stock_lengths, thread_diameter
from gearforge.gearset.unit import Screwed
from gearforge.verify.unit.pieces import Pieces, box_of, placed

_PULL = 0.5  # mm by which a screw and its nut are drawn together, and must then meet the parts between them


def _faults(pieces: Pieces, screw: Screwed) -> Iterator[str]:
    member, mate, diameter = pieces.members[screw.name], pieces.members[screw.into], thread_diameter(screw.size)
    low, high = box_of(pieces.own[member.part])[:, 2]
    start = 0.0 if screw.has_head else low
    if not np.isclose(high - start, stock_lengths(screw.size, not screw.has_head), atol=1e-3).any():
        yield f"the {screw.name} is {high - start:.1f} mm long, which is no stock length"
    thread = placed(Manifold.cylinder(high - start, diameter / 2 + 0.2, -1, 12), move(z=start))
    grip = thread ^ placed(pieces.solids[screw.into], np.linalg.inv(member.placement))
    depth = 0.0 if grip.is_empty() else float(np.ptp(box_of(grip)[:, 2]))
    if depth < SCREWS[screw.size].nut_height - 0.01:
        yield f"the {screw.name} has only {depth:.1f} mm of thread in the {screw.into}"
    others, forward = [name for name in pieces.members if name not in (screw.name, screw.into)], member.placement[:3, 2]
    if not pieces.hits(pieces.solids[screw.name].translate(_PULL * forward), others):
        yield f"the {screw.name} tightens on nothing"
    if screw.into != pieces.unit.motor:
        if not pieces.hits(pieces.solids[screw.into].translate(-_PULL * forward), others):
            yield f"the {screw.into} has no seat"
        if not pieces.hits(placed(pieces.own[mate.part], mate.placement @ turn(np.pi / 6)), others):
            yield f"the {screw.into} can turn in its pocket"


def faults(pieces: Pieces) -> Iterator[str]:
    """What is wrong, in words."""
    return (found for screw in pieces.unit.screws for found in _faults(pieces, screw))
