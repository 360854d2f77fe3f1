"""The stages of a planetary unit, stacked along its axis, each with its carrier and the plate that it drives."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import pi

import numpy as np

from gearforge.core.faults import phrase
from gearforge.core.poses import Pose, move
from gearforge.core.rounding import half_up
from gearforge.design.hardware import SCREWS
from gearforge.gearbox.bores import context_of
from gearforge.gearbox.kit import CLEARANCE, THIN_WALL, Kit, Printed
from gearforge.gearbox.loads import Loads
from gearforge.gearbox.screws import SUNK, Screws, size_for, stock_length, together
from gearforge.gearbox.shapes import FLIP, along, cylinder, on_circle, sleeve
from gearforge.gearbox.stacked.carrier import PASSING, RELIEF, Carrier
from gearforge.gearbox.stacked.regrown import bolted_ring, carried_by, sun_on_plate
from gearforge.gearset.gearset import Gearset, Member
from gearforge.gearset.unit import Move
from gearforge.parts.blank import MARGIN
from gearforge.parts.bolts import Bolts
from gearforge.parts.shapes import BEYOND

THRUST_GAP = 0.4
"""Millimetres between two plates that turn on each other."""
THRUST_RING = 3.0
"""The breadth in mm on which they touch."""
_RING_SCREWS = 6


def heights(member: Member, frame: Pose) -> tuple[float, float]:
    """Of its two faces, along the frame's axis."""
    low = float((np.linalg.inv(frame) @ member.placement)[2, 3])
    return low, low + member.part.blank.height


def root_radius(ring: Member) -> float:
    gear = ring.part.toothings[0].gear
    return gear.radius(-gear.dedendum)


def least_circle(kit: Kit, ring: Member, screws: Screws) -> float:
    """The radius of the smallest circle on which such screws pass through a ring's rim."""
    bolts = Bolts(4, screws.size, kit.hole(SCREWS[screws.size].normal_hole), 2.0)
    return root_radius(ring) + bolts.to_roots(ring.part.toothings[0].gear.module)


@dataclass(eq=False)
class Tier:
    """One stage, in the `frame` of the stack. Its held ring comes before any output ring."""

    title: str  # before the names of its parts
    frame: Pose
    sun: Member
    planets: list[Member]
    rings: list[Member]

    @property
    def gears(self) -> list[Member]:
        return [self.sun, *self.planets, *self.rings]

    @property
    def faces(self) -> tuple[float, float]:
        """Between which all its teeth lie."""
        rows = [
            (
                heights(gear, self.frame)[0] + gear.part.toothings[0].flank.wrap.origin[2],
                gear.part.toothings[0].gear.width / 2,
            )
            for gear in self.gears
        ]
        return min(middle - half for middle, half in rows), max(middle + half for middle, half in rows)

    def carry(self, pose: Pose) -> None:
        """Moves its gears, by a pose in the frame of the stack."""
        pose = self.frame @ pose @ np.linalg.inv(self.frame)
        self.sun = carried_by(self.sun, pose)
        self.planets, self.rings = ([carried_by(gear, pose) for gear in own] for own in (self.planets, self.rings))

    def size(self, kit: Kit, gearset: Gearset, clear: float) -> None:
        """Sizes its carrier and the plate that it drives, on which something of the radius `clear` stands."""
        is_split = len(self.rings) > 1
        self.carrier = carrier = Carrier(
            kit, self.sun, self.planets, self.rings, self.faces, 0.0 if is_split else clear
        )
        if not carrier.fits_pins():
            context = context_of(gearset, self.planets[0].part.toothings[0])
            raise context.refusal("no-room-for-pins", [context.without("bore", "bearing"), *context.enlarged(1.1)])
        running = carrier.running(self.planets[0])
        self.planets = [replace(planet, part=running) for planet in self.planets]
        self.plate, self.radius = (carrier.ceiling, carrier.top), max(carrier.radius, clear + THRUST_RING + 1)
        if is_split:
            ring, low = self.rings[1], carrier.top + THRUST_GAP
            self._screws = screws = Screws(
                kit, size_for(("M3", "M4", "M5"), low - heights(ring, self.frame)[1] + 2 * THIN_WALL)
            )
            self._circle = half_up(
                max(
                    least_circle(kit, ring, screws),
                    root_radius(ring) + screws.pocket + THIN_WALL,
                    clear + screws.head + 0.5,
                )
            )
            self.radius, (bottom, top) = half_up(self._circle + screws.pocket + THIN_WALL), heights(ring, self.frame)
            nut = max(top - THIN_WALL - screws.roof - screws.beyond_seat, bottom + SUNK)
            self._length = stock_length(screws.size, low + 2 * THIN_WALL - nut)
            self._seat = max(low + 2 * THIN_WALL, bottom + SUNK + self._length)
            self.plate = low, self._seat + screws.head_height + SUNK + RELIEF
            self.rings[1] = bolted_ring(gearset, ring, self.radius, self._circle, _RING_SCREWS, screws.size)

    @property
    def hollow(self) -> float:
        """The radius that the housing leaves free above its held ring."""
        return max(root_radius(self.rings[0]) + 1, self.radius + (CLEARANCE if len(self.rings) > 1 else PASSING))

    def drive(self, gearset: Gearset, after: "Tier") -> Printed:
        """Makes its plate one part with the next sun, which must stand in its place by now."""
        low, high = self.plate
        after.sun = sun_on_plate(gearset, after.sun, self.radius, high - low, heights(after.sun, self.frame)[0] - high)
        plate = Printed(after.sun.name, after.sun.placement, after.sun.shaft)
        plate.cut(
            self.frame, sleeve(after.carrier.hole + THRUST_RING, self.radius + BEYOND, high - RELIEF, high + BEYOND)
        )
        return plate

    def draw(self, kit: Kit, plate: Printed, loads: Loads) -> list[str]:
        """Adds its carrier, and joins the `plate` to what drives it. Gives the pieces that then go into the stack."""
        carrier, frame, lower = self.carrier, self.frame, f"{self.title}lower carrier"
        if len(self.rings) == 1:
            return [carrier.draw(frame, lower, plate, self.planets, loads)]
        shaft = self.planets[0].shaft.carrier
        assert shaft
        upper = kit.printed(f"{self.title}upper carrier", frame @ move(z=carrier.ceiling), shaft)
        upper.add(frame, cylinder(carrier.radius, carrier.ceiling, carrier.top))
        return [carrier.draw(frame, lower, upper, self.planets, loads), self._join_ring(kit, plate)]

    def _join_ring(self, kit: Kit, plate: Printed) -> str:
        """An output ring drives the plate through a spacer ring that reaches past the carrier."""
        ring, screws, frame = self.rings[1], self._screws, self.frame
        top = heights(ring, frame)[1]
        spacer = kit.printed(f"{self.title}output spacer", frame @ move(z=top), ring.shaft)
        spacer.add(frame, sleeve(root_radius(ring), self.radius, top, self.plate[0]))
        holder, rise = Printed(ring.name, ring.placement, ring.shaft), self._seat - heights(ring, frame)[0]
        seats = [
            ring.placement @ place @ move(z=rise) @ FLIP
            for place in on_circle(self._circle, _RING_SCREWS, pi / _RING_SCREWS)
        ]
        for seat in seats:
            plate.cut(seat, screws.counterbore(self.plate[1] - self._seat + BEYOND))
            holder.cut(seat, screws.nut_pocket(self._length, rise, has_roof=True))  # it has the holes already
            for part in (plate, spacer):
                part.cut(seat, screws.shank(self._length))
        joint = together(screws.with_nut(seat, self._length, plate.name, ring.name, plate.shaft) for seat in seats)
        self.rings[1] = replace(ring, part=holder.on_gear(ring.part))
        said = phrase(
            "screw-output-ring",
            ring=ring.name,
            spacer=spacer.name,
            plate=plate.name,
            count=len(seats),
            screw=joint.screw,
            size=screws.size,
        )
        kit.step(
            said,
            [*joint.nuts, *(Move([part.name], ring.name, along(frame, -1)) for part in (spacer, plate)), *joint.screws],
        )
        kit.locks.append([ring.name, spacer.name, plate.name, *joint.names])
        return ring.name


def tiers_of(gearset: Gearset, first: int, frame: Pose) -> Iterator[Tier]:
    """The stages from this one on."""
    for number in range(first, len(gearset.stages)):
        sun, *others = (member for member in gearset.members if member.part.toothings[0].stage == number)
        title = gearset.design.stage_title(number)
        planets, rings = [it for it in others if it.shaft.carrier], [it for it in others if not it.shaft.carrier]
        yield Tier(f"{title} " if title else "", frame, sun, planets, rings)


def footing(sun: Member) -> float:
    """The radius that a sun takes on its plate."""
    return sun.part.reach[0] + 2 * MARGIN * sun.part.toothings[0].gear.module
