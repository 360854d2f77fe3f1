"""Blind holes about the axis: the pocket for a nut or a bolt's head, and the socket for a servo's spline."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import ceil, cos, pi, sin

from gearforge.core.errors import Change
from gearforge.core.faults import Fault
from gearforge.design.hardware import SCREWS, SPLINE, thread_diameter
from gearforge.parts.blank import Blank
from gearforge.parts.bore import Bore, hexagon, round_hole
from gearforge.parts.context import BodyContext
from gearforge.parts.screws import NUT_CLEARANCE
from gearforge.parts.shapes import BEYOND, Common, Point, Prism, Revolved, Tool

# In mm:
_FLOOR = 1.2  # that the bolt pulls on; and a quarter of the part's height, if that is more
_LEDGE = 0.4  # round the bore, on which a nut lies
_OFF_THE_CASE = 0.3  # by which a spline stands out of its socket, so that the gear clears the servo

Thicker = Callable[[float], Change]
"""The change that makes the part at least so much thicker."""


def _prism(corners: list[Point], low: float, high: float) -> Prism:
    return Prism([(corner,) for corner in corners], low, high)


def _depth(context: BodyContext, option: Change, blank: Blank, full: float, floor: float, thicker: Thicker) -> float:
    """The `full` depth, or in a thin part down to half of it."""
    if (room := blank.axis_height - floor) < full / 2:
        remedies = [thicker(full + floor - blank.axis_height), context.without(*option)]
        raise context.refusal("socket-too-deep", remedies, option=option, least=full / 2 + floor)
    return round(min(full, room), 6)


@dataclass(frozen=True)
class NutPocket:
    """A hexagon in the top, with a flat toward +X."""

    size: str
    allowance: float
    depth: float = 0.0

    @property
    def _half(self) -> float:
        return (SCREWS[self.size].nut_flats + NUT_CLEARANCE + self.allowance) / 2

    @property
    def reach(self) -> float:
        """From the axis to its corners."""
        return self._half / cos(pi / 6)

    def holds(self, bore: Bore) -> bool:
        """Whether the nut has a ledge to lie on."""
        return self._half - bore.reach >= _LEDGE

    def sunk(self, context: BodyContext, blank: Blank, thicker: Thicker) -> "NutPocket":
        """With the nut flush, unless the part is too thin for that."""
        full, floor = SCREWS[self.size].nut_height + NUT_CLEARANCE, max(_FLOOR, min(blank.axis_height / 4, 2 * _FLOOR))
        return replace(self, depth=_depth(context, {"nut_pocket": self.size}, blank, full, floor, thicker))

    def tool(self, blank: Blank) -> Tool:
        return _prism(hexagon(self._half), blank.axis_height - self.depth, blank.height + BEYOND)


def nut_pocket_of(context: BodyContext, bore: Bore | None) -> NutPocket | None:
    """The gear's pocket, which has no depth yet."""
    if not (context.choice.nut_pocket and bore):
        return None
    pocket = NutPocket(context.choice.nut_pocket, context.allowance)
    if not pocket.holds(bore):
        larger = [context.change(nut_pocket=size) for size in SCREWS if replace(pocket, size=size).holds(bore)]
        remedies = [*larger[:1], context.without("nut_pocket")]
        raise context.refusal("nut-falls-through", remedies, nut_pocket=pocket.size, bore=bore.diameter)
    return pocket


def bolt_faults(context: BodyContext, pocket: NutPocket, bore: Bore | None) -> list[Fault]:
    """A fault if the nut's own bolt does not pass through the bore."""
    if not bore or bore.diameter >= (thread := thread_diameter(pocket.size)):
        return []
    smaller = [context.change(nut_pocket=size) for size in SCREWS if thread_diameter(size) <= bore.diameter]
    remedies = [*smaller[-1:], context.change(bore=thread)]
    return [context.fault("bolt-does-not-pass", remedies, size=pocket.size, bore=bore.diameter)]


def room_round(context: BodyContext, pocket: NutPocket, wall: float, lacking: float) -> list[Change]:
    """Changes that leave so much more wall round a pocket: a hub to hold it, or a larger gear."""
    hub = context.change(hub_diameter=float(ceil(2 * (pocket.reach + wall))), hub_length=None)
    return [hub, *context.enlarged((pocket.reach + wall) / max(pocket.reach + wall - lacking, 0.1))]


def _spline_corners(bore: Bore) -> list[Point]:
    """Its teeth meet at their feet, so each has three corners."""
    tip, root, step = bore.radius, bore.radius - SPLINE.tooth_height, 2 * pi / SPLINE.teeth
    half = SPLINE.tooth_tip / bore.diameter
    polar = [
        (radius, n * step + angle)
        for n in range(SPLINE.teeth)
        for radius, angle in ((tip, -half), (tip, half), (root, step / 2))
    ]
    return [(radius * cos(angle), radius * sin(angle)) for radius, angle in polar]


def spline_depth(context: BodyContext, bore: Bore, blank: Blank, on_bed: bool, thicker: Thicker) -> float:
    """How deep the socket is. One that opens on the bed needs room for its 45° roof."""
    floor = _FLOOR + (bore.radius - _screw_hole(bore) if on_bed else 0.0)
    return _depth(context, {"shaft": context.choice.shaft}, blank, SPLINE.length - _OFF_THE_CASE, floor, thicker)


def _screw_hole(bore: Bore) -> float:
    return (SCREWS[SPLINE.screw].close_hole + bore.allowance) / 2


def spline_tools(bore: Bore, blank: Blank, depth: float, on_bed: bool, chamfer: float) -> list[Tool]:
    """The socket, on the side of the hub, and the hole for the servo's own screw."""
    corners, screw = _spline_corners(bore), _screw_hole(bore)
    if not on_bed:
        socket = _prism(corners, blank.axis_height - depth, blank.height + BEYOND)
        return [socket, round_hole(screw, blank.height, chamfer)]

    def cone(z: float) -> Revolved:
        """Of 45°, with the radius of the spline's tips at this height."""
        apex = z + bore.radius
        return Revolved(
            [(0.0, -BEYOND), (apex + BEYOND, -BEYOND), (screw / 2, apex - screw / 2), (0.0, apex - screw / 2)]
        )

    tools: list[Tool] = [
        Common(_prism(corners, -2 * BEYOND, depth + bore.radius), cone(depth)),
        round_hole(screw, blank.height, 0.0),
    ]
    return [*tools, cone(chamfer)] if chamfer else tools


def spline_faults(context: BodyContext) -> list[Fault]:
    """A printer whose line is wider than the spline's teeth are high makes a round hole of it."""
    line = context.design.machine.line_width or 0.0
    return [context.fault("fine-spline", height=SPLINE.tooth_height, line=line)] if line > SPLINE.tooth_height else []
