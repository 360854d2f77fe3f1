"""A planetary unit: an input plate, the rings with spacers between them, and a cap, tied together by long screws."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import pi

import numpy as np

from gearforge.core.faults import phrase
from gearforge.core.poses import move, spin_of, turn
from gearforge.core.rounding import half_up
from gearforge.design.hardware import BEARINGS
from gearforge.gearbox import feet, line_steps, shaft_loads
from gearforge.gearbox.kit import FACE_GAP, THIN_WALL, WALL, Kit, Printed
from gearforge.gearbox.line import Carried, Line
from gearforge.gearbox.loads import Loads
from gearforge.gearbox.rules import first_with_carrier
from gearforge.gearbox.screws import Screws, size_for, stock_length
from gearforge.gearbox.shapes import FLIP, along, box, on_circle, turned
from gearforge.gearbox.sizing import bearing_for, likely_span
from gearforge.gearbox.stacked.carrier import RELIEF, bottom_under
from gearforge.gearbox.stacked.hub import OutputHub
from gearforge.gearbox.stacked.inputs import Input
from gearforge.gearbox.stacked.regrown import bolted_ring
from gearforge.gearbox.stacked.tiers import (
    THRUST_GAP,
    THRUST_RING,
    Tier,
    footing,
    heights,
    least_circle,
    root_radius,
    tiers_of,
)
from gearforge.gearset.gearset import Gearset, Member
from gearforge.gearset.unit import Move
from gearforge.parts.shapes import BEYOND, Point, Revolved

_LIP, _LIP_HEIGHT = 1.6, 2.0  # mm: the wall round a ring that centres it
_TIE_SIZES = {"M3": 50.0, "M4": 85.0, "M5": np.inf}  # each up to this radius of the rings, in mm
_MOST_FOR_FOUR = 55.0  # mm of radius, beyond which there are eight ties


class PlanetaryStack:
    """Its `frame` lies on the axis, with Z toward the output, and X and Y toward ties."""

    def __init__(self, kit: Kit, gearset: Gearset, loads: Loads) -> None:
        self._kit, self._gearset, self._loads, first = kit, gearset, loads, first_with_carrier(gearset)
        self.sun = next(member for member in gearset.members if member.part.toothings[0].stage == first)
        self.frame = self.sun.placement
        self.tiers = list(tiers_of(gearset, first, self.frame))
        last = self.tiers[-1]
        self._hub = OutputHub(kit, gearset, loads, root_radius(last.rings[0]))
        self._stack()
        self._pushes = loads.on_rod(last.rings[1:] or [last.sun])
        span, output = likely_span(self._pushes, [last.sun]), gearset.stages[-1].output
        size = bearing_for(self._hub.bore.diameter, span, loads.speed(output), loads, last.hollow)
        self._output = Line("output shaft", output, self.frame, self._hub.bore, [], size, side=1, is_locked=True)

    def _stack(self) -> None:
        """Sizes each stage, and sets the next on it, turned so that the holes of their held rings are in line."""
        kit, tiers = self._kit, self.tiers
        for tier, after in zip(tiers, [*tiers[1:], None], strict=True):
            tier.size(kit, self._gearset, footing(after.sun) if after else self._hub.radius)
            if after:
                spin = spin_of(tiers[0].rings[0].placement, self.frame) - spin_of(after.rings[0].placement, self.frame)
                after.carry(move(z=tier.plate[1] + THRUST_GAP - bottom_under(after.faces[0])) @ turn(spin))

    @property
    def floor(self) -> float:
        """The height of the face that the first carrier turns on."""
        return self.tiers[0].carrier.bottom - THRUST_GAP

    @property
    def _ceiling(self) -> float:
        return self.tiers[-1].plate[1] + self._hub.length + FACE_GAP

    def size(self, drive: Input) -> float:
        """Chooses the ties, and gives the radius of the outside."""
        kit, tiers = self._kit, self.tiers
        least = self._ceiling + self._output.depth - heights(tiers[0].rings[0], self.frame)[0] + THIN_WALL
        sizes = [size for size, most in _TIE_SIZES.items() if max(tier.hollow for tier in tiers) <= most]
        self._screws = screws = Screws(kit, size_for(sizes, least))
        circles = [
            own
            for tier in tiers
            for own in (least_circle(kit, tier.rings[0], screws), tier.hollow + screws.hole + THIN_WALL)
        ]
        circles += [tiers[0].hollow + screws.pocket + 1, drive.reach + screws.pocket + THIN_WALL]
        circles.append(BEARINGS[self._output.bearing_size].outside / 2 + screws.head + WALL)
        self._circle = half_up(max(circles))
        self._radius = half_up(self._circle + screws.pocket + THIN_WALL)
        self._count = 4 if self._radius <= _MOST_FOR_FOUR else 8
        return self.radius

    @property
    def radius(self) -> float:
        """Of its outside."""
        return self._kit.hole(2 * self._radius) + _LIP

    def _lip(self, z: float, height: float) -> list[Point]:
        """The outline round a ring's outside, from a face at `z` on."""
        inner = self._kit.hole(2 * self._radius)
        return [(self.radius, z + height), (inner, z + height), (inner, z)]

    def _lip_height(self, tier: Tier) -> float:
        """A lip under a ring also centres any spacer above that."""
        low, high = heights(tier.rings[0], self.frame)
        return min(_LIP_HEIGHT, (high - low - THRUST_GAP) / 2) if tier is self.tiers[-1] else high - low + _LIP_HEIGHT

    def _input_plate(self, name: str, bottom: float, hole: float) -> Printed:
        first, frame = self.tiers[0], self._ties
        joint, ring = heights(first.rings[0], frame)[0], max(first.carrier.hole, hole) + THRUST_RING
        plate = self._kit.printed(name, frame @ move(z=bottom))
        plate.add(frame, turned([(self.radius, bottom), *self._lip(joint, self._lip_height(first))]))
        hollow = root_radius(first.rings[0]) + 1
        step = (
            [(hollow, self.floor - RELIEF), (ring, self.floor - RELIEF), (ring, self.floor)]
            if ring < hollow - 1
            else [(hollow, self.floor)]
        )
        plate.cut(frame, Revolved([(0.0, joint + BEYOND), (hollow, joint + BEYOND), *step, (0.0, self.floor)]))
        return plate

    def _spacer(self, tier: Tier, after: Tier) -> Printed:
        low, high = heights(tier.rings[0], self._ties)[1], heights(after.rings[0], self._ties)[0]
        spacer = self._kit.printed(f"{tier.title}distance tube", self._ties @ move(z=low))
        wide, narrow = tier.hollow, root_radius(after.rings[0]) + 1
        foot = [
            (self._radius, low),
            (self._radius, low + _LIP_HEIGHT + THRUST_GAP),
            (self.radius, low + _LIP_HEIGHT + THRUST_GAP + self.radius - self._radius),
        ]
        inside = [(max(wide, narrow), high), (max(wide, narrow), low)]
        spacer.add(self._ties, Revolved([*foot, *self._lip(high, self._lip_height(after)), *inside]))
        return spacer

    def _cap(self, top: float) -> Printed:
        last, frame = self.tiers[-1], self._ties
        joint, cap = heights(last.rings[0], frame)[1], self._kit.printed("cap", frame @ move(z=top) @ FLIP)
        cap.add(frame, turned([(self.radius, top), *self._lip(joint, -self._lip_height(last))]))
        hub = max(self._hub.radius + WALL, self._output.bearing.outside / 2 + 1)
        step = (
            [(last.hollow, last.plate[1] + FACE_GAP), (hub, last.plate[1] + FACE_GAP)] if hub < last.hollow - 1 else []
        )
        cap.cut(frame, turned([(last.hollow, joint - BEYOND), *step, (hub if step else last.hollow, self._ceiling)]))
        cap.cut(self._output.frame, self._output.pockets(self._kit))
        return cap

    def _plates(self) -> list[Printed]:
        """The plate that each stage drives."""
        last = self.tiers[-1]
        plates = [tier.drive(self._gearset, after) for tier, after in pairwise(self.tiers)]
        name = f"{last.title}{'upper carrier' if len(last.rings) == 1 else 'output plate'}"
        plates.append(self._kit.printed(name, self.frame @ move(z=last.plate[0]), self._output.shaft))
        self._hub.draw(plates[-1], last.radius, last.plate[1] - last.plate[0])
        return plates

    def _output_line(self, plate: Printed, top: float) -> None:
        line, (low, high) = self._output, self.tiers[-1].plate
        line.frame, line.parts = self.frame, [Carried(plate.name, low, high + self._hub.length)]
        line.overhang_from(self._ceiling, top)
        line.collars.append(top + FACE_GAP)
        line.stand_out(line.end(1), 1)
        line.fit(self._kit)
        self._kit.shafts.append(shaft_loads.on_line(line, self._loads, self._pushes, [self._hub.pressure]))

    def _add_feet(self, parts: Sequence[tuple[Printed, Point]], reach: float) -> None:
        plane, half = -half_up(max(self.radius, reach) + FACE_GAP), self.radius / 2
        for part, z in parts:
            part.add(self._ties, box((-half, half), (plane, -self._circle + WALL), z))
            feet.sole(self._kit, part, self._ties, (-self.radius, self.radius), plane, z)

    def draw(self, drive: Input, rise: float = 0.0) -> None:
        """Moves it so far along its axis, and adds its pieces and their steps."""
        kit, tiers, screws = self._kit, self.tiers, self._screws
        self.frame = self.frame @ move(z=rise)
        for tier in tiers:
            tier.carry(move(z=rise))
            tier.frame, tier.rings[0] = (
                self.frame,
                bolted_ring(self._gearset, tier.rings[0], self._radius, self._circle, self._count, screws.size),
            )
        self._ties = frame = self.frame @ turn(spin_of(tiers[0].rings[0].placement, self.frame) + pi / self._count)
        joints = heights(tiers[0].rings[0], frame)[0], heights(tiers[-1].rings[0], frame)[1]
        self._bottom = bottom = drive.bottom
        least = (top := self._ceiling + self._output.depth) - joints[0] + THIN_WALL + screws.roof + screws.beyond_seat
        length = stock_length(screws.size, least, top - bottom)
        self._top = top = max(top, bottom + length)
        plates = self._plates()
        self._output_line(plates[-1], top)
        base, cap = self._input_plate(drive.plate_name, bottom, drive.hole), self._cap(top)
        spacers = [self._spacer(*pair) for pair in pairwise(tiers)]
        self.housing = [base, *spacers, cap]
        if drive.has_feet:
            self._add_feet([(base, (bottom, joints[0])), (cap, (joints[1], top))], drive.overhang)
        seats = [frame @ place @ move(z=top) @ FLIP for place in on_circle(self._circle, self._count)]
        ties = screws.through(seats, length, [cap, *spacers, base], top - bottom, has_roof=True)
        kit.step(phrase("press-nuts", part=base.name, count=self._count, size=screws.size), ties.nuts)
        drive.fit(base, frame, tiers[0].sun, joints[0] + BEYOND)
        self._build_up(base, plates, spacers)
        kit.press_bearings(cap.name, line_steps.pressed_in(self._output, cap.name, 1))
        spacer = self._output.named("spacer")[0]
        said = phrase("close-cap", spacer=kit.part_name(spacer), count=self._count, screw=ties.screw)
        kit.step(said, [*(Move([name], base.name, along(frame, -1)) for name in (spacer, cap.name)), *ties.screws])
        line_steps.close(kit, self._output)

    def _build_up(self, base: Printed, plates: Sequence[Printed], spacers: Sequence[Printed]) -> None:
        """Puts each carrier together, and then into its ring."""
        kit, down = self._kit, along(self.frame, -1)
        for tier, plate, under in zip(self.tiers, plates, [None, *spacers], strict=True):
            pieces = tier.draw(kit, plate, self._loads)
            if tier is self.tiers[-1]:
                self._hub.clamp(plate, self._output.name, self.frame)
            names = [*([under.name] if under else []), tier.rings[0].name]
            said = phrase(
                "stack-stage",
                items=[phrase("the-piece", name=name) for name in names],
                carrier=f"{tier.title}carrier",
                then=[phrase("then-output-ring", ring=name) for name in pieces[1:]],
            )
            kit.step(said, [Move([name], base.name, down) for name in (*names, *pieces)])
        for after, plate in zip(self.tiers[1:], plates, strict=False):
            after.sun = replace(after.sun, part=plate.on_gear(after.sun.part))

    @property
    def gears(self) -> dict[str, Member]:
        """In their places and with their new bodies, by their names."""
        return {gear.name: gear for tier in self.tiers for gear in tier.gears}

    @property
    def area(self) -> float:
        """Of its outside in mm², without the feet."""
        return 2 * pi * self.radius * (self.radius + self._top - self._bottom)

    @property
    def most_float(self) -> float:
        """How far a gear may slide before the gaps between the plates are used up."""
        slack = max(tier.faces[1] - tier.faces[0] - tier.sun.part.toothings[0].gear.width for tier in self.tiers)
        return 1.2 + slack + THRUST_GAP * sum(len(tier.rings) for tier in self.tiers)
