"""The test box: a block with two overhung shafts, and a cover over the gears with a hole for the camera over each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import pi, sqrt

import numpy as np

from gearforge.core.arrays import box_surface
from gearforge.core.faults import Phrase, phrase
from gearforge.core.poses import Pose, move, transformed, turn
from gearforge.core.rounding import half_up
from gearforge.design.hardware import BEARINGS, RODS
from gearforge.gearbox import feet, line_steps, shaft_loads
from gearforge.gearbox.kit import CLEARANCE, FACE_GAP, THIN_WALL, WALL, Action, Kit, Printed
from gearforge.gearbox.line import Line
from gearforge.gearbox.screws import SUNK, Screws, size_for, stock_length
from gearforge.gearbox.shapes import FLIP, along, cylinder, rounded_box
from gearforge.gearbox.unit import MOST_FLOAT, Housing, unit_of
from gearforge.gearset.gearset import Gearset
from gearforge.gearset.unit import Move
from gearforge.parts.shapes import BEYOND, teardrop
from gearforge.stand.samples import Mounted
from gearforge.stand.shafts import Layout, too_short

# In mm:
_PLATE = 8.0  # of the block, to which the cover is screwed
_ABOVE_SOLE = 6.0  # so that the lower nuts go in over the foot
_FOR_COUPLING = 20.0  # of each shaft, at the least
_PAST_COLLAR = 1.0
_LARGEST_WINDOW = 30.0


def obstacle(samples: Sequence[Mounted], layout: Layout) -> Phrase | None:
    """Why no one box holds these samples, if none does."""
    first, distance = samples[0], samples[0].centre_distance
    for sample in samples:
        if not (distance and sample.centre_distance):
            return phrase("box-needs-parallel")
        if abs(sample.centre_distance - distance) > 0.005:
            names = {"one": first.design.name, "other": sample.design.name}
            return phrase("box-has-one-distance", **names, first=distance, second=sample.centre_distance)
    assert distance
    if short := too_short(samples, layout):
        return phrase("box-too-short", key=short[0], least=short[1])
    collars = [RODS[end.bore.diameter].collar / 2 for end in first.ends]
    tips = [max(sample.ends[index].gear.part.reach[0] for sample in samples) for index in (0, 1)]
    pockets = sum(BEARINGS[size].outside / 2 for size in layout.bearings) + 2 * THIN_WALL
    is_clear = max(collars[0] + tips[1], collars[1] + tips[0]) + FACE_GAP / 2 <= distance and pockets <= distance
    return None if is_clear else phrase("box-too-narrow")


def _face(layout: Layout) -> float:
    """The place of the block's face along the shafts, where the wider near bearing ends."""
    return -layout.overhang + max(BEARINGS[size].width for size in layout.bearings) / 2


def from_block(sample: Mounted, layout: Layout) -> list[float]:
    """How far the back of each of its gears lies from the block's face."""
    return [round(end.seat.low - _face(layout), 2) for end in sample.ends]


class _Box:
    """It is drawn round the first sample, with room for all. Its frame lies at mid-face, with X toward the output."""

    def __init__(self, samples: Sequence[Mounted], layout: Layout) -> None:
        self._samples, self._layout, self._drawn = samples, layout, samples[0]
        self.kit, (first, second) = Kit(self._drawn.gearset.stages[0].design), self._drawn.ends
        x, y, _ = transformed(second.frame[:3, 3], np.linalg.inv(first.frame))
        self.frame: Pose = first.frame @ turn(float(np.arctan2(y, x)))
        self._axes, self._face = (0.0, float(np.hypot(x, y))), _face(layout)
        self._back = -layout.span - self._face - 2 * layout.overhang
        self._lines = [self._line(index) for index in (0, 1)]
        self._radii = [
            max(
                line.collar.radius + 2 * CLEARANCE, *(own.ends[index].gear.part.reach[0] + CLEARANCE for own in samples)
            )
            for index, line in enumerate(self._lines)
        ]
        self._ceiling = max(line.ends[1] for line in self._lines) + CLEARANCE
        grip = self._ceiling + WALL - self._face + _PLATE
        self._screws = Screws(self.kit, size_for(("M4",), grip))
        self._screw_length = stock_length(self._screws.size, grip)
        self._top = self._face - _PLATE + self._screw_length + SUNK
        self._outline()
        self.block, self.cover = self._block(), self._cover()

    def _line(self, index: int) -> Line:
        end, layout, seats = self._drawn.ends[index], self._layout, [own.ends[index].seat for own in self._samples]
        name, size = ("input shaft", "output shaft")[index], layout.bearings[index]
        room = min(seat.low for seat in seats), max(seat.high for seat in seats)
        line = Line(name, end.gear.shaft, end.frame, end.bore, [end.seat], size, side=-1, room=room)
        line.overhang_from(self._face, self._back)
        width = line.collar.high
        line.collars = [self._back - FACE_GAP - width, room[0] - 2 * width, end.seat.low - width, end.seat.high]
        outside = line.collars[0] - max(_FOR_COUPLING, 1.5 * end.bore.diameter)
        line.ends = {-1: outside, 1: room[1] + width + _PAST_COLLAR}
        return line

    def _outline(self) -> None:
        """The cover's screws stand in its corners, clear of the gears and of the block's body."""
        edge, self._body = (
            self._screws.pocket + THIN_WALL,
            max(line.bearing.outside for line in self._lines) / 2 + 2 * WALL,
        )
        self._half = half_up(max(*self._radii, self._body) + WALL)
        reaches = [
            half_up(
                max(sqrt(max((radius + edge) ** 2 - (self._half - edge) ** 2, 0.0)), self._body + edge, radius) + edge
            )
            for radius in self._radii
        ]
        self._x = -reaches[0], self._axes[1] + reaches[1]
        self._places = [(x, y * (self._half - edge)) for x in (self._x[0] + edge, self._x[1] - edge) for y in (-1, 1)]

    def _block(self) -> Printed:
        """It prints on its face."""
        kit, frame, floor = self.kit, self.frame, -self._half - _ABOVE_SOLE
        block = kit.printed("bearing block", frame @ move(sum(self._x) / 2, 0.0, self._face) @ FLIP)
        plate, whole = (self._face - _PLATE, self._face), (self._back, self._face)
        block.add(frame, rounded_box(self._x, (floor, self._half), plate, WALL))
        block.add(frame, rounded_box((-self._body, self._axes[1] + self._body), (floor, self._body), whole, WALL))
        feet.sole(kit, block, frame, self._x, floor, whole)
        for line in self._lines:
            block.cut(line.frame, replace(line, side=1).pockets(kit))
        return block

    def _cover(self) -> Printed:
        """It prints on its outside. Each window lies halfway from its gear's axis to the mesh."""
        kit, frame, heights = self.kit, self.frame, (self._face, self._top)
        cover = kit.printed("cover", frame @ move(sum(self._x) / 2, 0.0, self._top) @ FLIP)
        cover.add(frame, rounded_box(self._x, (-self._half, self._half), heights, WALL))
        mesh = self._drawn.ends[0].pushes[0].radius
        largest = min(_LARGEST_WINDOW / 2, self._axes[1] / 4 - THIN_WALL, (-self._face - WALL) / sqrt(2), self._ceiling)
        for axis, radius in zip(self._axes, self._radii, strict=True):
            cover.cut(frame @ move(axis), cylinder(radius, self._face - BEYOND, self._top - WALL))
            upward = frame @ move((axis + mesh) / 2) @ turn(-pi / 2, 0)
            cover.cut(upward, teardrop(min(largest, radius / 3), 0.0, self._half + BEYOND, np.eye(4)))
        return cover

    def _samples_on(self) -> Iterator[Action]:
        """Both gears slide on in mesh, which herringbone teeth need, with any screws loose in their hubs."""
        kit, lines, after = self.kit, self._lines, list[Action]()
        for line in lines:
            behind, gear, in_front = line.pieces[-3:]
            actions = [own for piece in (behind, gear, in_front) for own in line_steps.put_on(kit, line, piece, -1)]
            slide = next(at for at, own in enumerate(actions) if isinstance(own, Move) and gear.name in own.names)
            screws = [own for own in actions[slide:] if isinstance(own, Move) and own.onto == gear.name]
            yield from (*actions[:slide], *screws)
            after += [own for own in actions[slide + 1 :] if not any(own is screw for screw in screws)]
        yield Move([line.parts[0].name for line in lines], lines[0].name, along(self.frame, -1))
        yield from after

    def assemble(self) -> None:
        """The sample and the cover go on last, so that they come off with all else in place."""
        kit, block, loads = self.kit, self.block, self._drawn.loads
        seats = [self.frame @ move(x, y, self._top) @ FLIP for x, y in self._places]
        closing = self._screws.through(seats, self._screw_length, [self.cover, block], _PLATE, has_roof=False)
        kit.step(phrase("press-nuts", part=block.name, count=len(seats), size=self._screws.size), closing.nuts)
        for line in self._lines:
            line.fit(kit)
            kit.shafts.append(shaft_loads.on_line(line, loads, loads.on_shaft(line.shaft)))
        kit.press_bearings(
            block.name, [own for line in self._lines for own in line_steps.pressed_in(line, block.name, -1)]
        )
        for line in self._lines:
            line_steps.thread(kit, replace(line, pieces=line.pieces[:-3], parts=[]), with_bearings=False)
            kit.step(phrase("shaft-through", rod=line.name), [Move([line.name], block.name, along(self.frame, -1))])
            line_steps.close(kit, line)
        first, second = from_block(self._drawn, self._layout)
        keys = [phrase("with-keys")] if any(line.bore.key for line in self._lines) else []
        kit.step(phrase("mount-sample", first=first, second=second, keys=keys), self._samples_on())
        said = phrase("close-cover", count=len(seats), screw=closing.screw)
        kit.step(said, [Move([self.cover.name], block.name, along(self.frame, -1)), *closing.screws])

    @property
    def area(self) -> float:
        """Of the outside of the cover and the plate, in mm²."""
        sides = np.array([self._x[1] - self._x[0], 2 * self._half, self._top - self._face + _PLATE])
        return box_surface(sides)


def in_box(samples: Sequence[Mounted], layout: Layout) -> Gearset:
    """The first sample's gearset with the box, for samples that have no `obstacle`. Raises Refusal."""
    drawn = _Box(samples, layout)
    drawn.assemble()
    housing = Housing(drawn.frame, [drawn.block, drawn.cover], drawn.area, MOST_FLOAT, {})
    unit = unit_of(drawn.kit, housing, samples[0].loads.torque, None, [phrase("never-printed")])
    return replace(samples[0].gearset, unit=unit)
