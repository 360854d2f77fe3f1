"""The turned blank of a bevel gear: back and front cones, a flat front, and a flat back to stand on.

Points are (radius, z) with the apex at the origin until the mounting distance is known.
"""

from math import ceil

import numpy as np

from gearforge.body.blank import MARGIN, Blank, Hub
from gearforge.body.shapes import Point
from gearforge.geometry.gear import Gear
from gearforge.geometry.solve import Array, last_good

# In modules:
_RECESS = 0.5  # of the front cone below the roots
_WEB, _LEAST_WEB = 2.5, 0.5  # between the front and the back
_INWARD = 1.5  # how far the back cone may run inward from the roots before it turns into a cylinder


def _point(gear: Gear, distance: float, height: float) -> Array:
    assert gear.cone
    return np.array(gear.cone.meridian(distance, height))


def _heel(gear: Gear, lean: float) -> tuple[Array, Array]:
    """Where the heel's end face meets the root cone, and the direction in which it goes on from there."""
    assert gear.cone
    beyond = gear.beyond_heel(lean)
    root = _point(gear, gear.cone.distance + beyond, -gear.dedendum - beyond * gear.cone.root_slope)
    down = root - _point(gear, gear.cone.distance, gear.addendum)
    return root, down / np.linalg.norm(down)


def _toe(gear: Gear, depth: float) -> Array:
    """The point of the front cone that lies `depth` modules of the toe below the roots."""
    assert gear.cone
    height = (gear.heights(gear.width)[1] + depth * gear.module) * gear.scale(gear.width)
    return _point(gear, gear.cone.distance - gear.width, -float(height))


def _lowest(gear: Gear, lean: float) -> float:
    root, down = _heel(gear, lean)
    return float(root[1] + 2 * MARGIN * gear.module * down[1])


def room(gear: Gear) -> float:
    """The radius within which a hole may run through the gear."""
    root, down = _heel(gear, 0.0)
    return float(min(_toe(gear, MARGIN)[0], _toe(gear, 0.0)[0], root[0] + 2 * MARGIN * gear.module * min(down[0], 0)))


def least_back(gear: Gear) -> float:
    """The shortest distance from the apex to the back that leaves a whole back cone and a web."""
    return -min(_lowest(gear, 0.0), float(_toe(gear, _RECESS)[1]) - _LEAST_WEB * gear.module)


def usual_back(gear: Gear) -> float:
    """A round distance from the apex to the back that leaves a sound web, and room for either heel."""
    needed = -min(_lowest(gear, gear.printable_lean), float(_toe(gear, _RECESS)[1]) - _WEB * gear.module)
    step = 0.5 if gear.module >= 1 else 0.1
    return round(ceil(max(needed, least_back(gear)) / step) * step, 9)


def _front(gear: Gear, clear: float) -> Array:
    """Where the front cone meets the flat front, outside the radius `clear`."""
    least = max(clear, float(_toe(gear, 0.0)[0]) / 2)
    if _toe(gear, _RECESS)[0] >= least:
        return _toe(gear, _RECESS)
    return _toe(gear, last_good(lambda depth: _toe(gear, depth)[0] >= least, MARGIN, _RECESS))


def _behind(gear: Gear, lean: float, back: float, clear: float) -> list[Array]:
    """From the heel's root to the back: along the cone, and down a cylinder if the cone would run too far."""
    root, down = _heel(gear, lean)
    module, to_back = gear.module, (-back - root[1]) / down[1]
    sideways = min(_INWARD * module, root[0] - max(clear, root[0] / 2)) if down[0] < 0 else _RECESS * module
    if to_back * abs(down[0]) <= sideways:
        return [root, root + to_back * down]
    length = max(min(sideways / abs(down[0]), to_back + 3 * MARGIN * module / down[1]), MARGIN * module)
    corner = root + length * down
    return [root, corner, np.array([corner[0], -back])]


def _chamfered(points: list[Array], chamfer: float) -> list[Array]:
    """The same wall, with its corner at the bed cut off if it is steeper than a chamfer."""
    rise = points[-2] - points[-1]
    if not chamfer or rise[1] <= 1.05 * rise[0]:
        return points
    size = min(chamfer, rise[1] / 2)
    upper = points[-1] + rise * size / rise[1]
    return [*points[:-1], upper, upper - size]


def cone(
    gear: Gear, hub: Point | None, mounting_distance: float, printable: bool, clear: float, chamfer: float
) -> Blank:
    """The blank, with its hub of (radius, length) at the back and flat faces out to the radius `clear` at least.

    A mounting distance too short for the printable heel gets the steepest heel that fits.
    """
    back, margin = mounting_distance - (hub[1] if hub else 0.0), MARGIN * gear.module
    lean = gear.printable_lean if printable else 0.0
    if _lowest(gear, lean) < -back - 1e-9:
        lean = round(last_good(lambda value: _lowest(gear, value) >= -back, 0.0, lean), 3)
    narrow_hub = hub[0] + margin if hub and hub[0] < _heel(gear, lean)[0][0] - 3 * margin else 0.0
    wall = _behind(gear, lean, back, max(clear, narrow_hub))
    if hub:
        wall += [np.array([hub[0], -back])] * bool(abs(hub[0] - wall[-1][0]) > margin / 10)
        wall += [np.array([wall[-1][0], -mounting_distance])]
    bed_radius, front = float(wall[-1][0]), _front(gear, clear)
    corners = [np.array([0.0, -mounting_distance]), *_chamfered(wall, chamfer)[:0:-1], front, np.array([0.0, front[1]])]
    outline = [(float(radius), round(float(z) + mounting_distance, 12)) for radius, z in corners]
    return Blank(
        outline,
        seats=[(outline[-3], outline[-2])],
        origin=(0.0, 0.0, mounting_distance),
        face=(mounting_distance - back, outline[-1][1]),
        hub=Hub(hub[0], 0.0, hub[1]) if hub else None,
        heel_lean=lean,
        bed_radius=bed_radius,
    )
