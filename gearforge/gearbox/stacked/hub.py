"""The hub through which the last stage of a planetary unit drives the output shaft."""

from math import ceil

from gearforge.core.faults import phrase
from gearforge.core.poses import Pose
from gearforge.core.rounding import half_up
from gearforge.design.hardware import RODS, SCREWS
from gearforge.gearbox.kit import Kit, Printed
from gearforge.gearbox.loads import Loads
from gearforge.gearbox.screws import in_hub
from gearforge.gearbox.shapes import Tube, stepped
from gearforge.gearbox.sizing import HubPressure, Span, pressure_on, rods_within, stress_in
from gearforge.gearset.gearset import Gearset
from gearforge.gearset.unit import ALLOWED_STRESS, Move
from gearforge.parts.blank import Blank, Hub
from gearforge.parts.bore import Bore
from gearforge.parts.screws import SetScrew

_PLATE = 5.0  # mm of the bore that lie in the plate under the hub, at the least
_WALL = 2.5  # mm outside the nut


class OutputHub:
    """It has a flat, and a set screw that holds the rod. `room` is the radius inside the ring's teeth."""

    def __init__(self, kit: Kit, gearset: Gearset, loads: Loads, room: float) -> None:
        stage, self._kit = gearset.stages[-1], kit
        self._twist, self._allowed = loads.twist(stage.output), loads.allowed_on_carrier(stage)
        typed = gearset.design.output_shaft
        sizes = [typed] if typed else rods_within(max(room / 2, 2.5), is_output=True)
        for diameter in sizes:
            self.bore = Bore(diameter, "d", kit.allowance, RODS[diameter].flats)
            self._size = "M3" if diameter < 12 else "M4"
            self._screw = SetScrew(SCREWS[self._size], self.bore, on_bed=False)
            needed = (pressure_on(self.bore, self._twist, 1.0) or 0.0) / self._allowed - _PLATE
            self.length = float(ceil(max(min(needed, 1.5 * diameter), self._screw.usual_length)))
            if needed <= self.length and stress_in(self.bore, Span((0, 0), 0, 0), self._twist, loads) <= ALLOWED_STRESS:
                break
        self.radius = half_up(self._screw.reach + _WALL)

    def draw(self, plate: Printed, radius: float, thickness: float) -> None:
        """Gives a part, in its own frame, its plate of this size and the hub."""
        self._height = thickness + self.length
        stock = stepped([Tube(radius, 0.0, thickness), Tube(self.radius, thickness, self._height)])
        self._blank = Blank(stock.outline, [], radius, Hub(self.radius, thickness, self._height))
        plate.add(plate.placement, stock)
        plate.cut(plate.placement, *self.bore.tools(self._height, self._kit.chamfer), *self._screw.tools(self._blank))

    def clamp(self, plate: Printed, rod: str, up: Pose) -> None:
        """The step that fixes the rod in it."""
        joint = in_hub(self._kit, self._screw, self._blank, plate.placement, plate.name, plate.shaft)
        self._kit.locks.append((rod, plate.name, *joint.names))
        said = phrase("clamp-output", part=plate.name, rod=rod, screw=joint.screw, size=self._size)
        self._kit.step(said, [*joint.nuts, Move([rod], plate.name, -up[:3, 2]), *joint.screws])

    @property
    def pressure(self) -> HubPressure:
        return HubPressure(pressure_on(self.bore, self._twist, self._height) or 0.0, self._allowed)
