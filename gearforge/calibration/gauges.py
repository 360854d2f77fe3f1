"""The gauges as plain shapes: a plate with a ladder of slots and a ladder of holes, and a tongue to try in the slots.

A printer's error moves every wall along its normal, so what a pair loses is normal backlash, j_n = j_t cos α.
The slots have parallel sides and are wider than the tongue by that much. A wedge-shaped tooth would need a stop to set
its depth, and the stop would be printed with the same error.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import cos, radians

from gearforge.core.poses import move
from gearforge.design.presets import PROFILES
from gearforge.design.printing import Printer
from gearforge.parts.bore import polygon_hole, rectangle, round_hole
from gearforge.parts.label import Strip, laid_out
from gearforge.parts.part import Body
from gearforge.parts.shapes import BEYOND, Engraving, Point, Stack, Tool

_RUNGS = 7
# In mm:
_THICKNESS = 3.0
_TONGUE, _SLOT_DEPTH, _HANDLE = 3.0, 5.0, 10.0  # the tongue is about as thick as a tooth of module 2
_WALL = 2.5
_PEN = 0.5
_MOST_CHAMFER = 0.75


def ladder(usual: float, least: int) -> list[int]:
    """Hundredths of a millimetre about the printer's present value, in steps of a quarter of it.

    >>> ladder(0.2, 0), ladder(0.0, -100)
    ([5, 10, 15, 20, 25, 30, 35], [-15, -10, -5, 0, 5, 10, 15])
    """
    step = max(round(25 * abs(usual)), 2) if usual else 5
    first = max(round(100 * usual) - _RUNGS // 2 * step, least)
    return list(range(first, first + _RUNGS * step, step))


@dataclass(frozen=True)
class Gauges:
    """For a printer, and a steel shaft that the user has."""

    printer: Printer
    shaft: float

    @property
    def backlashes(self) -> list[int]:
        return ladder(self.printer.backlash, 0)

    @property
    def allowances(self) -> list[int]:
        return ladder(self.printer.bore_allowance, -100)

    @property
    def _chamfer(self) -> float:
        """A flared first layer must not decide the fit."""
        return min(self.printer.foot_chamfer, _MOST_CHAMFER) if self.printer.foot_chamfer >= 0.01 else 0.0

    def _slab(self, corners: Callable[[float], list[Point]]) -> Stack:
        foot = [(0.0, -self._chamfer), (self._chamfer, 0.0)] if self._chamfer else [(0.0, 0.0)]
        return Stack([(z, corners(growth)) for z, growth in [*foot, (_THICKNESS, 0.0)]])

    def _slot(self, width: float) -> Stack:
        def corners(growth: float) -> list[Point]:
            return rectangle(-width / 2 - growth, width / 2 + growth, -BEYOND, _SLOT_DEPTH + growth)

        return polygon_hole(corners, _THICKNESS, self._chamfer)

    def plate(self) -> Body:
        """Slots along its front edge and holes behind them, each with its mark on the side of the plate's middle."""
        slots = [_TONGUE + mark / 100 * cos(radians(PROFILES["standard"].pressure_angle)) for mark in self.backlashes]
        holes = [self.shaft + mark / 100 for mark in self.allowances]
        pen = max(_PEN, self.printer.line_width or 0.0)
        digits, line = max(len(str(mark)) for mark in (*self.backlashes, *self.allowances)), 7 * pen + _WALL
        pitch = max(max(*slots, *holes) + _WALL, (6.2 * digits + 4) * pen)
        row = _SLOT_DEPTH + 2 * line + holes[-1] / 2
        tools: list[Tool] = []
        letters = []
        for rung, marks in enumerate(zip(self.backlashes, self.allowances, strict=True)):
            x = _WALL / 2 + (rung + 0.5) * pitch
            tools.append(replace(self._slot(slots[rung]), pose=move(x)))
            tools.append(replace(round_hole(holes[rung] / 2, _THICKNESS, self._chamfer), pose=move(x, row)))
            for mark, y in zip(marks, (line / 2 - 0.3, 1.5 * line + 0.3), strict=True):
                place = Strip(_THICKNESS, _THICKNESS, x, _SLOT_DEPTH + y, pitch, line)
                letters += laid_out(pen, place, [str(mark)]).letters
        length, breadth = _RUNGS * pitch + _WALL, row + holes[-1] / 2 + _WALL
        blank = self._slab(lambda growth: rectangle(-growth, length + growth, -growth, breadth + growth))
        return Body(blank, tools, Engraving(letters, pen, _THICKNESS, 0.6))

    def tongue(self) -> Body:
        """A tongue along +Y, on a handle."""

        def corners(growth: float) -> list[Point]:
            handle, tongue = _HANDLE / 2 + growth, _TONGUE / 2 + growth
            right = [
                (handle, -_HANDLE - growth),
                (handle, growth),
                (tongue, growth),
                (tongue, _SLOT_DEPTH + 1 + growth),
            ]
            return [*right, *((-x, y) for x, y in reversed(right))]

        return Body(self._slab(corners))
