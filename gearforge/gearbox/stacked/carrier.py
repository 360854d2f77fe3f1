"""A planet carrier in two halves. Places are along the axis of the frame that is given."""

from collections.abc import Sequence
from math import cos, hypot, pi, sin

import numpy as np

from gearforge.core.faults import phrase
from gearforge.core.poses import Pose, move, turn
from gearforge.formulas.shafts import pin_stress
from gearforge.gearbox import bought
from gearforge.gearbox.bores import pin_force
from gearforge.gearbox.kit import END_FLOAT, THIN_WALL, Action, Kit, Printed
from gearforge.gearbox.line import spacer_radius
from gearforge.gearbox.loads import Loads
from gearforge.gearbox.screws import SUNK, Screws, stock_length
from gearforge.gearbox.shapes import FLIP, ROOF, along, cylinder, turned
from gearforge.gearbox.sizing import bearing_load, core_of
from gearforge.gearset.gearset import Member
from gearforge.gearset.unit import Move, ShaftLoad
from gearforge.parts.part import Part
from gearforge.parts.shapes import BEYOND

# In mm:
PASSING = 0.6  # between the carrier and teeth that it passes
RELIEF = 0.5  # by which a face falls back outside the ring on which it takes a thrust
_PLATE, _PIN_DEPTH = 4.0, 3.0
_BOSS, _WASHER = 0.8, 0.6  # under a planet and over it
_POST_WALL, _WIDEST_POST = 1.0, 8.0  # round a screw; and a radius
_RUNNING = 0.1  # on the diameter, between a planet and its pin
_POST_SCREWS = ("M3", "M2.5", "M2")


def bottom_under(face: float) -> float:
    """The height of a carrier's underside, for gears that begin at this one."""
    return face - _BOSS - _PLATE


class Carrier:
    """The sizes of one stage's, whose gears lie between two heights. `clear` is the radius of what stands on top.

    Steel pins go into blind holes of both halves. Where the planets leave room, posts between them space the halves
    and take screws; elsewhere the pins alone join the halves.
    """

    def __init__(
        self,
        kit: Kit,
        sun: Member,
        planets: Sequence[Member],
        rings: Sequence[Member],
        faces: tuple[float, float],
        clear: float,
    ) -> None:
        self._kit, self._count, bore = kit, len(planets), planets[0].part.body.bore
        assert bore
        self._bore, self._diameter = bore, 2 * bore.shaft_radius
        self._orbit = float(np.hypot(*(np.linalg.inv(sun.placement) @ planets[0].placement)[:2, 3]))
        self.hole = sun.part.reach[0] + PASSING
        self.radius = (
            min(float(polygon[:, 0].min()) for ring in rings for polygon in ring.part.toothings[0].outline) - PASSING
        )
        self._floor, self.ceiling = faces[0] - _BOSS, faces[1] + _WASHER + END_FLOAT
        self.bottom = bottom_under(faces[0])
        thickness = max(_PLATE, _PIN_DEPTH + ROOF * kit.hole(self._diameter) + 1) + RELIEF
        self._posts = self._post(planets[0].part.reach[0], clear)
        self._screws = self._screws_for(self._posts[1]) if self._posts else None
        if screws := self._screws:
            head = screws.head_height + SUNK + RELIEF
            least = self.ceiling + max(thickness, head + THIN_WALL) - head - self.bottom - SUNK
            self._length = stock_length(screws.size, least)
            self._seat = self.bottom + SUNK + self._length
            thickness = self._seat + head - self.ceiling
        self.top = self.ceiling + thickness
        self._joined: list[str] = []

    def _screws_for(self, post: float) -> Screws | None:
        return next((own for size in _POST_SCREWS if (own := Screws(self._kit, size)).hole + _POST_WALL <= post), None)

    def _post(self, planet: float, clear: float) -> tuple[float, float] | None:
        """The circle and the radius of the largest posts that take a screw, and leave room for its head and its nut."""
        best, angle = None, pi / self._count
        for circle in np.arange(self.hole, self.radius, 0.25):
            between = hypot(circle * cos(angle) - self._orbit, circle * sin(angle)) - planet - PASSING
            inside = min(circle - self.hole, self.radius - circle)
            radius = min(between, inside - 0.2, _WIDEST_POST)
            screws = self._screws_for(radius)
            is_roomy = screws and inside >= screws.pocket + 0.8 and circle - screws.head >= clear + 0.5
            if (
                screws
                and is_roomy
                and self.ceiling - self.bottom < stock_length(screws.size, 0, np.inf) - 3
                and (not best or radius >= best[1] - 1e-9)
            ):
                best = float(circle), float(radius)
        return best

    def fits_pins(self) -> bool:
        """Whether the lower half has a wall on both sides of each pin."""
        return min(self._orbit - self.hole, self.radius - self._orbit) >= self._kit.hole(self._diameter) + 0.8

    def running(self, planet: Member) -> Part:
        """A planet's part, with the clearance that lets it turn on a plain pin."""
        if self._bore.bearing:
            return planet.part
        reamed = Printed(planet.name, planet.placement)
        hole = cylinder(self._kit.hole(self._diameter + _RUNNING), -BEYOND, planet.part.blank.height + BEYOND)
        reamed.cut(planet.placement, hole)
        return reamed.on_gear(planet.part)

    def _planet(self, planet: Member, at: Pose, halves: tuple[Printed, Printed], loads: Loads | None) -> list[Action]:
        """Adds one planet's pin, with all on it. Gives the moves that put them on the lower half."""
        kit, (lower, upper), bearing = self._kit, halves, self._bore.bearing
        low, down, hole = float((np.linalg.inv(at) @ planet.placement)[2, 3]), along(at, -1), kit.hole(self._diameter)
        high, radius = low + planet.part.blank.height, spacer_radius(kit, self._diameter, bearing, core_of(planet))
        seats = [high - bearing.width * (count + 1) for count in range(self._bore.bearings)] if bearing else []
        lower.add(at, cylinder(radius, self._floor - BEYOND, min(seats, default=low)))
        lower.cut(at, cylinder(hole, self._floor - _PIN_DEPTH, high))
        end = self.ceiling + _PIN_DEPTH
        upper.cut(at, turned([*kit.mouth(hole, self.ceiling, 1), (hole, end), (0.1, end + ROOF * (hole - 0.1))]))
        length = float(np.floor(2 * (end - self._floor + _PIN_DEPTH - END_FLOAT)) / 2)
        pin = kit.copy(bought.pin(self._diameter, length), at @ move(z=self._floor - _PIN_DEPTH), lower.shaft)
        washer = kit.spacer(self._diameter, radius, self.ceiling - END_FLOAT - high, at @ move(z=high), lower.shaft)
        size = str(planet.part.body.choice.bearing)
        bearings = [kit.copy(bought.bearing(size), at @ move(z=seat), planet.shaft) for seat in reversed(seats)]
        self._pin, self._washer, self._joined = kit.part_name(pin), kit.part_name(washer), [*self._joined, pin]
        if loads:
            self._rate(planet, pin, bearings, loads)
        kit.locks += [(planet.name, name) for name in bearings]
        pressed = [Move([name], planet.name, down) for name in bearings]
        return [*pressed, *(Move([name], lower.name, down) for name in (pin, planet.name, washer))]

    def _rate(self, planet: Member, pin: str, bearings: Sequence[str], loads: Loads) -> None:
        force, width, speed = pin_force(planet, loads), planet.part.blank.height, loads.speed(loads.own(planet).shaft)
        row, size = planet.part.toothings[0], str(planet.part.body.choice.bearing)
        share = force * loads.torque / loads.peak / max(len(bearings), 1)
        pressure = None if bearings else force / (self._diameter * width)
        allowed = None if bearings else loads.allowed_pressure(row)
        rated = [bearing_load(name, size, share, 0.0, speed, loads) for name in bearings]
        stress = float(pin_stress(force, width, self._diameter))  # as if one half of the carrier held it
        self._kit.shafts.append(
            ShaftLoad(pin, planet.name, self._diameter, 0.0, stress, pressure, allowed, rated, speed, is_pin=True)
        )

    def draw(self, frame: Pose, name: str, upper: Printed, planets: Sequence[Member], loads: Loads) -> str:
        """Adds the lower half, which gets this name, and cuts the upper one. The steps join them round the planets."""
        kit, shaft = self._kit, planets[0].shaft.carrier
        assert shaft
        lower = kit.printed(name, frame @ move(z=self.bottom), shaft)
        lower.add(frame, cylinder(self.radius, self.bottom, self._floor))
        lower.cut(frame, turned([*kit.mouth(self.hole, self.bottom, 1), (self.hole, self._floor + BEYOND / 2)]))
        places = [(np.linalg.inv(frame) @ planet.placement)[:2, 3] for planet in planets]
        self._joined, actions = [lower.name, upper.name], list[Action]()
        for planet, place in zip(planets, places, strict=True):
            actions += self._planet(
                planet, frame @ move(*place), (lower, upper), loads if planet is planets[0] else None
            )
        bearings = [phrase("bearings-in-planets", count=self._bore.bearings)] if self._bore.bearing else []
        said = phrase(
            "fill-carrier",
            part=lower.name,
            pin=self._pin,
            washer=self._washer,
            planet=planets[0].part.name,
            bearings=bearings,
        )
        kit.step(said, actions)
        close = Move([upper.name], lower.name, along(frame, -1))
        if self._posts and self._screws:
            (circle, radius), screws = self._posts, self._screws
            posts = [frame @ turn(np.arctan2(y, x) + pi / self._count) @ move(circle) for x, y in places]
            seats = [post @ move(z=self._seat) @ FLIP for post in posts]
            for post, seat in zip(posts, seats, strict=True):
                lower.add(post, cylinder(radius, self._floor - BEYOND, self.ceiling))
                upper.cut(seat, screws.counterbore(self.top - self._seat + BEYOND))
            joint = screws.through(
                seats, self._length, [upper, lower], screws.beyond_seat + SUNK + BEYOND, has_roof=True
            )
            self._joined += joint.names
            said = phrase(
                "screw-carrier",
                part=upper.name,
                lower=lower.name,
                count=len(seats),
                screw=joint.screw,
                size=screws.size,
            )
            kit.step(said, [*joint.nuts, close, *joint.screws])
        else:
            kit.step(phrase("press-carrier", part=upper.name, gap=self.ceiling - self._floor), [close])
        kit.locks.append(self._joined)
        return lower.name
