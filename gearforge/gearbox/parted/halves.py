"""Draws the base and the lid. Each prints on its outside, so that every hollow is open upward."""

from math import cos, floor, sin
from typing import NamedTuple

import numpy as np

from gearforge.core.poses import move
from gearforge.gearbox import feet
from gearforge.gearbox.kit import END_FLOAT, FACE_GAP, Printed
from gearforge.gearbox.line import Line
from gearforge.gearbox.parted.layout import SPIGOT, Layout
from gearforge.gearbox.screws import Fastened
from gearforge.gearbox.shapes import FLIP, Tube, box, cylinder, rounded_box, stepped, turned
from gearforge.parts.shapes import BEYOND, Revolved


class Halves(NamedTuple):
    base: Printed
    lid: Printed
    closing: Fastened


def _sole_plane(layout: Layout) -> float:
    """The y on which the housing stands: low enough for the motor, and for a planetary unit on the lid."""
    frames, lowest = layout.shafts.frames, [float(layout.bounds[0, 1])]
    if sides := layout.mount.half_sides if layout.mount else layout.face and (layout.face.motor.size / 2,) * 2:
        reach = abs(sin(layout.motor_angle)) * sides[0] + abs(cos(layout.motor_angle)) * sides[1]
        lowest.append(frames[layout.input][1, 3] - reach - FACE_GAP)
    if layout.rider:
        lowest.append(frames[layout.output][1, 3] - layout.rider.radius - FACE_GAP)
    return floor(2 * min(lowest)) / 2


def _blanks(layout: Layout) -> tuple[Printed, Printed]:
    """With an upright input the housing stands on its side, and otherwise on its base."""
    kit, frame, (x, y) = layout.shafts.kit, layout.shafts.frame, map(tuple, layout.bounds.T.tolist())
    centre = frame @ move(sum(x) / 2, sum(y) / 2)
    base = kit.printed("base", centre @ move(z=layout.bottom))
    lid = kit.printed("lid", centre @ move(z=layout.top) @ FLIP)
    for half, z in ((base, (layout.bottom, layout.middle)), (lid, (layout.middle, layout.top))):
        half.add(frame, rounded_box(x, y, z, layout.rounding))
        if layout.has_upright_input:
            half.add(frame, box(x, (_sole_plane(layout), y[0] + layout.rounding), z))
            feet.sole(kit, half, frame, x, _sole_plane(layout), z)
    if not layout.has_upright_input:
        feet.ears(kit, base, frame, x, y, layout.bottom)
    return base, lid


def _hollow(layout: Layout, line: Line, base: Printed, lid: Printed) -> None:
    shafts, has_pockets = layout.shafts, line in layout.shafts.upright and line.side
    reach = float(np.linalg.norm([*np.ptp(layout.bounds, axis=0), layout.top - layout.bottom]))
    tubes = shafts.chambers(line) if has_pockets else shafts.hollows(line, with_exit=True)
    tubes = [Tube(own.radius, max(own.low, line.end(-1) - reach), min(own.high, line.end(1) + reach)) for own in tubes]
    tools = [stepped(tubes), *([line.pockets(shafts.kit)] if has_pockets else [])]
    base.cut(line.frame, *tools)
    if line is layout.input and (stop := layout.stop):
        ((radius, low, high),) = tubes
        lid.add(line.frame, cylinder(*stop))
        inner = [(stop.radius, high), (stop.radius, stop.low), (0.0, stop.low), (0.0, low)]
        tools = [Revolved([(radius, low), (radius, high), *inner])]
    lid.cut(line.frame, *tools)


def _joint(layout: Layout, base: Printed, lid: Printed) -> Fastened:
    frame, screws = layout.shafts.frame, layout.screws
    foot = screws.hole + 2 * SPIGOT
    mouth, depth = foot + max(layout.shafts.kit.allowance, 0.0) / 2, SPIGOT + END_FLOAT
    for x, y in layout.places:
        base.add(frame @ move(x, y, layout.middle), turned([(foot, 0.0), (foot - SPIGOT, SPIGOT)]))
        lid.cut(frame @ move(x, y, layout.middle), turned([(mouth + BEYOND, -BEYOND), (mouth - depth, depth)]))
    seats = [frame @ move(x, y, layout.top) @ FLIP for x, y in layout.places]
    return screws.through(seats, layout.screw_length, [lid, base], layout.top - layout.bottom, has_roof=True)


def halves_of(layout: Layout) -> Halves:
    """Adds both to the kit, with the screws that close them."""
    base, lid = _blanks(layout)
    for line in layout.shafts.lines:
        _hollow(layout, line, base, lid)
    return Halves(base, lid, _joint(layout, base, lid))
