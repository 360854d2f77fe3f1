"""Timing marks: dimples in the top face, close behind the roots."""

from dataclasses import replace

from gearforge.core.poses import move, turn
from gearforge.parts.blank import MARGIN
from gearforge.parts.context import BodyContext
from gearforge.parts.label import DEPTH, EDGE
from gearforge.parts.shapes import BEYOND, Revolved, Tool

_RADIUS, _SMALLEST = 0.5, 0.75  # modules, and mm


def marks_on(context: BodyContext, z: float, room: float) -> tuple[list[Tool], float]:
    """The gear's marks on the face at `z`, and how far behind the roots they reach. They need so much `room` there."""
    gear, radius = context.gear, max(_RADIUS * context.gear.module, _SMALLEST)
    behind = 2 * MARGIN * gear.module + radius
    if (taken := behind + radius + EDGE) > room:
        return [], 0.0
    floor, circle = z - min(DEPTH, gear.width / 4), gear.radius(-gear.dedendum - behind)
    dimple = Revolved([(0.0, floor), (radius, floor), (radius, z + BEYOND), (0.0, z + BEYOND)])
    angles = context.design.timing_marks(context.gears, context.index)
    return [replace(dimple, pose=turn(angle) @ move(circle)) for angle in angles], taken if angles else 0.0
