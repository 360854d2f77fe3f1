"""Feet, with holes for the user's own screws."""

from math import pi

from gearforge.core.poses import Pose, move, turn
from gearforge.gearbox.kit import Kit, Printed
from gearforge.gearbox.shapes import box, cylinder, rounded_box
from gearforge.parts.shapes import BEYOND, Point, teardrop

# In mm:
_THICKNESS = 5.0
_LUG = 12.0  # by which a foot stands out
_HOLE = 4.5  # for an M4 screw
LEAST_HEIGHT = 10.0
"""Of a part that has a sole, for the roofs of its holes."""


def sole(kit: Kit, part: Printed, frame: Pose, x: Point, y: float, z: Point) -> None:
    """Gives a part a foot along its side, so that it stands on the plane `y` with the frame's Z axis level.

    The foot goes beyond the part, which lies between the two `x`.
    """
    part.add(frame, box((x[0] - _LUG, x[1] + _LUG), (y, y + _THICKNESS), z))
    is_upright = part.placement[:3, 2] @ frame[:3, 2] > 0
    middle = sum(z) / 2 - (0.5 if is_upright else -0.5)
    holes = [frame @ move(place, y, middle) for place in (x[0] - _LUG / 2, x[1] + _LUG / 2)]
    lying = turn(pi / 2 if is_upright else -pi / 2, 0)  # with its roof up as it prints
    for hole in holes:
        part.cut(hole, teardrop(kit.hole(_HOLE), -_THICKNESS - BEYOND, _THICKNESS + BEYOND, lying))


def ears(kit: Kit, part: Printed, frame: Pose, x: Point, y: Point, z: float) -> None:
    """Widens a part's floor, which lies at `z`, to both sides."""
    part.add(frame, rounded_box(x, (y[0] - _LUG, y[1] + _LUG), (z, z + _THICKNESS), _LUG / 2))
    holes = [
        frame @ move(u, v, z) for u in (x[0] + _LUG / 2, x[1] - _LUG / 2) for v in (y[0] - _LUG / 2, y[1] + _LUG / 2)
    ]
    for hole in holes:
        part.cut(hole, cylinder(kit.hole(_HOLE), -BEYOND, _THICKNESS + BEYOND))
