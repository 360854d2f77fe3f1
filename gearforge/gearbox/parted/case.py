"""Puts a parted housing together, step by step, and adds its pieces to the kit on the way."""

from collections.abc import Sequence

from gearforge.core.faults import phrase
from gearforge.gearbox import line_steps, shaft_loads
from gearforge.gearbox.kit import FACE_GAP, Printed
from gearforge.gearbox.line import Line
from gearforge.gearbox.loads import Loads
from gearforge.gearbox.motor import MOTOR
from gearforge.gearbox.parted.halves import halves_of
from gearforge.gearbox.parted.layout import Layout
from gearforge.gearbox.parted.lowering import lowering_order
from gearforge.gearbox.shapes import FLIP, along
from gearforge.gearbox.sizing import HubPressure
from gearforge.gearset.unit import Move
from gearforge.parts.shapes import BEYOND


class Case:
    """Making one draws both halves and fits out the base. `assemble` does the rest."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self._shafts, self._kit = layout, layout.shafts, layout.shafts.kit
        self.base, self.lid, self._closing = halves_of(layout)
        for line in filter(layout.way_out, self._shafts.rods):
            self._lead_out(line)
        said = phrase("press-nuts", part=self.base.name, count=len(layout.places), size=layout.screws.size)
        self._kit.step(said, self._closing.nuts)
        self._fit_motor()

    def _lead_out(self, line: Line) -> None:
        """Gives a rod what lies at the housing's outside."""
        layout, way = self.layout, self.layout.way_out(line)
        end = face = layout.outside(line)
        if line.side:
            if line in self._shafts.upright:
                line.overhang_from(line.behind(-way), face)
            line.collars.append(line.collar_at(face + way * FACE_GAP, way).low)
            end = line.end(way)
        if layout.mount and line is layout.input:
            line.ends[way] = face + way * layout.mount.rod_end
        elif line in self._shafts.exits:
            line.stand_out(end, way)

    def _fit_motor(self) -> None:
        layout, kit, base = self.layout, self._kit, self.base
        depth = layout.middle - layout.bottom + BEYOND
        if layout.face:
            frame, gear = layout.motor_frame @ FLIP, layout.input.gears[0]
            layout.face.fit(base, frame, depth, gear)
            spacer = layout.face.spacer(frame, gear)
            kit.step(phrase("spacer-on-motor", spacer=kit.part_name(spacer)), [Move([spacer], MOTOR, along(frame, -1))])
        elif layout.mount and layout.has_upright_input:
            layout.mount.prepare(layout.motor_frame, [base], depth)
        elif layout.mount:
            layout.mount.prepare(layout.motor_frame, [base, self.lid], None)

    def _in(self, way: int) -> list[Line]:
        """The upright rods that have a bearing in the floor, or in the ceiling."""
        shafts = self._shafts
        return [line for line in shafts.rods if line in shafts.upright and line.side != -way * shafts.up(line)]

    def _press_bearings(self, half: Printed, way: int) -> None:
        shafts, lines = self._shafts, self._in(way)
        moves = [move for line in lines for move in line_steps.pressed_in(line, half.name, way * shafts.up(line))]
        self._kit.press_bearings(half.name, moves)

    def _lower(self) -> None:
        shafts, base = self._shafts, self.base.name
        for line in shafts.rods:
            line_steps.thread(self._kit, line, with_bearings=line not in shafts.upright)
        for group in lowering_order(shafts):
            names = [line.name if line in shafts.rods else line.gears[0].name for line in group]
            self._kit.lower(names, base, along(shafts.frame, -1))

    def assemble(self, loads: Loads, output_hubs: Sequence[HubPressure] = ()) -> None:
        """Adds the shafts, and the steps up to the closed housing. The `output_hubs` are a sun's on the lid."""
        layout, kit = self.layout, self._kit
        if layout.face:
            face, gear = layout.motor_frame @ FLIP, layout.input.gears[0]
            kit.shafts.append(shaft_loads.on_motor(layout.face.motor, face, gear, loads))
        for line in self._shafts.rods:
            line.fit(kit)
            hubs = output_hubs if line is layout.output else ()
            kit.shafts.append(shaft_loads.on_line(line, loads, loads.on_shaft(line.shaft), hubs))
        self._press_bearings(self.base, -1)
        self._press_bearings(self.lid, 1)
        self._lower()
        for line in self._in(-1):
            line_steps.close(kit, line)
        if layout.mount and layout.has_upright_input:  # while its nuts can still be reached
            layout.mount.attach()
        said = phrase("close-lid", count=len(layout.places), screw=self._closing.screw)
        kit.step(said, [Move([self.lid.name], self.base.name, along(self._shafts.frame, -1)), *self._closing.screws])
        for line in self._in(1):
            line_steps.close(kit, line)
        if layout.mount and not layout.has_upright_input:
            layout.mount.attach()
