"""What holds a hub on its shaft: a set screw in a captive nut, or a clamp.

Pockets open at the hub's free end, which is on top, or on the bed under a bevel gear. Every roof slopes at 45°.
"""

from dataclasses import dataclass, replace
from math import cos, hypot, pi, sin, sqrt
from typing import NamedTuple

import numpy as np

from gearforge.core.poses import Pose, move, turn
from gearforge.design.hardware import Screw
from gearforge.parts.blank import Blank
from gearforge.parts.bore import Bore
from gearforge.parts.shapes import BEYOND, Point, Prism, Tool, teardrop

# In mm:
_COVER = 0.9  # over a hole, and between the bore and a hole or a pocket
_CLEAR = 0.3  # between the gear's face and a cut that comes out of the hub's side
_LEAST_WALL = 0.8
_AMPLE_WALL = 2.0
NUT_CLEARANCE = 0.1  # in its pocket, besides the allowance
_SLIT, _JAW = 1.0, 3.0

_ACROSS = turn(pi / 2) @ turn(pi / 2, 0)  # a prism's (x, y, z) become the part's (y, z, x)


class ScrewPlace(NamedTuple):
    """Where a screw and its nut lie in a hub."""

    pose: Pose  # with Z the way that it is driven in: at the seat of its head, or at the tip of a set screw
    nut: float  # the z there at which its nut begins


@dataclass(frozen=True)
class Fastening:
    """A screw that lies along X, across a hub."""

    screw: Screw
    bore: Bore
    on_bed: bool  # where the hub's free end is

    @property
    def _hole(self) -> float:
        return (self.screw.close_hole + self.bore.allowance) / 2

    @property
    def _nut(self) -> float:
        """Half the width of the nut's pocket."""
        return (self.screw.nut_flats + NUT_CLEARANCE + self.bore.allowance) / 2

    @property
    def _inset(self) -> float:
        """From the free end to the screw, so that the nut does not stand out."""
        return max(2 * self._nut / sqrt(3), self._hole * (1 if self.on_bed else sqrt(2)) + _COVER)

    def _end(self, blank: Blank) -> float:
        return 0.0 if self.on_bed else blank.height

    def _z(self, blank: Blank, inward: float) -> float:
        return inward if self.on_bed else blank.height - inward

    def _pocket_section(self, half: float) -> list[Point]:
        """(y, distance from the free end). The nut's shoulders stop it in line with the screw."""
        shoulder = self._inset + half / sqrt(3)
        ridge = shoulder + (half if self.on_bed else half / sqrt(3))
        return [(-half, -BEYOND), (-half, shoulder), (0.0, ridge), (half, shoulder), (half, -BEYOND)]

    def _across(self, blank: Blank, section: list[Point], start: float, end: float, y: float = 0.0) -> Prism:
        return Prism([((y + side, self._z(blank, inward)),) for side, inward in section], start, end, _ACROSS)

    def _teardrop(self, blank: Blank, start: float, end: float, y: float = 0.0) -> Prism:
        return teardrop(self._hole, start, end, move(0.0, y, self._z(blank, self._inset)) @ _ACROSS)

    def _inward(self, blank: Blank, x: float, y: float = 0.0) -> Pose:
        """At a point of a screw's axis, with Z along −X, and X across the flats of its nut."""
        return np.asarray(move(x, y, self._z(blank, self._inset)) @ turn(-pi / 2, 1) @ turn(pi / 2))

    @property
    def least_length(self) -> float:
        """The length of the shortest hub that holds it."""
        raise NotImplementedError

    @property
    def usual_length(self) -> float:
        """A length of hub that keeps a nut under a bevel gear out of its web."""
        return 1.35 * self.least_length

    @property
    def reach(self) -> float:
        """From the axis to where the wall that takes the screw's load begins."""
        raise NotImplementedError

    def fitted(self, blank: Blank) -> "Fastening | None":
        """The form of it that this blank's hub can hold, if any."""
        raise NotImplementedError

    def tools(self, blank: Blank) -> list[Tool]:
        """What to cut."""
        raise NotImplementedError

    def places(self, blank: Blank) -> list[ScrewPlace]:
        """Of each screw, when it is tight."""
        raise NotImplementedError


@dataclass(frozen=True)
class SetScrew(Fastening):
    """It bears on the flat or the key. The nut presses outward, so in a tight hub its pocket opens into the bore."""

    count: int = 1
    is_open: bool = False

    @property
    def _span(self) -> tuple[float, float]:
        """The x of the pocket's two sides."""
        start = self.bore.face + (0.0 if self.is_open else _COVER)
        if self.count > 1:  # far enough out to leave a wall between two pockets
            half = self.bore.screw_angles(self.count)[1] / 2
            start = max(start, self.bore.radius + _COVER, (self._nut * cos(half) + _LEAST_WALL / 2) / sin(half))
        end = start + self.screw.nut_height + NUT_CLEARANCE + self.bore.allowance
        return start - self.is_open * min(_CLEAR, start / 2), end

    @property
    def least_length(self) -> float:
        return self._inset + self._hole * (sqrt(2) if self.on_bed else 1) + _CLEAR

    @property
    def reach(self) -> float:
        return hypot(self._span[1], self._nut)

    def _holds(self, blank: Blank, wall: float) -> bool:
        assert blank.hub
        corners = [(hypot(self._span[1], y), self._z(blank, inward)) for y, inward in self._pocket_section(self._nut)]
        (r1, z1), (r2, z2) = corners[1:3]
        points = [
            (r1, self._z(blank, self._inset)),
            *((r1 + (r2 - r1) * n / 4, z1 + (z2 - z1) * n / 4) for n in range(5)),
        ]
        buried = min(blank.depth(*point, self._end(blank)) for point in points)
        return blank.hub.radius - self.reach >= wall and buried >= wall / 2 + _LEAST_WALL / 4

    def fitted(self, blank: Blank) -> "SetScrew | None":
        opened = replace(self, is_open=self.count == 1)
        return self if self._holds(blank, _AMPLE_WALL) else opened if opened._holds(blank, _LEAST_WALL) else None

    def tools(self, blank: Blank) -> list[Tool]:
        assert blank.hub
        pocket, tools = self._across(blank, self._pocket_section(self._nut), *self._span), list[Tool]()
        for angle in self.bore.screw_angles(self.count):
            wall = self.bore.wall_toward(angle)
            # a hole nearly as wide as the bore would graze its sides, so it goes no deeper than the screw's tip must
            deep = wall / 4 if angle else 0.0
            through = deep if self._hole < 0.8 * self.bore.radius else wall - min(_CLEAR, wall / 2)
            hole = self._teardrop(blank, sum(self._span) / 2 if self.is_open else through, blank.hub.radius + BEYOND)
            tools += [replace(tool, pose=turn(angle) @ tool.pose) for tool in (pocket, hole)]
        return tools

    def places(self, blank: Blank) -> list[ScrewPlace]:
        tips = {angle: self.bore.shaft_toward(angle) for angle in self.bore.screw_angles(self.count)}
        return [ScrewPlace(turn(angle) @ self._inward(blank, tip), tip - self._span[1]) for angle, tip in tips.items()]


@dataclass(frozen=True)
class Clamp(Fastening):
    """A slit through the hub, and a screw on each side of the shaft. Both halves close, so the gear stays centred."""

    @property
    def _head(self) -> float:
        return max(self._nut, (self.screw.head + NUT_CLEARANCE + self.bore.allowance) / 2)

    @property
    def _offset(self) -> float:
        """From the axis to each screw."""
        return (self.bore.radius if self.bore.key else self.bore.reach) + _COVER + self._hole

    @property
    def _jaw(self) -> float:
        """From the middle of the slit to the seat of a head or a nut."""
        return max(_JAW, sqrt((self.bore.reach + _COVER) ** 2 - max(self._offset - self._head, 0.0) ** 2))

    @property
    def least_length(self) -> float:
        return self._pocket_section(self._head)[2][1] + 2 * _CLEAR

    @property
    def usual_length(self) -> float:
        """A length of hub at which the two halves bend."""
        return 1.4 * self.least_length

    @property
    def reach(self) -> float:
        return hypot(self._jaw, self._offset + self._hole)

    def fitted(self, blank: Blank) -> "Clamp | None":
        return self if blank.depth(self.reach, self._z(blank, self._inset), self._end(blank)) >= _LEAST_WALL else None

    def tools(self, blank: Blank) -> list[Tool]:
        assert blank.hub
        far, half = blank.hub.radius + BEYOND, _SLIT / 2
        root = (blank.hub.high if self.on_bed else blank.height - blank.rows[-1].seats[-1][1][1]) - _CLEAR
        section = [(-half, -BEYOND), (-half, root - half), (0.0, root), (half, root - half), (half, -BEYOND)]
        tools: list[Tool] = [replace(self._across(blank, section, -far, far), pose=turn(pi / 2) @ _ACROSS)]
        for y in (-self._offset, self._offset):
            tools += [
                self._teardrop(blank, -far - BEYOND, far + BEYOND, y),
                self._across(blank, self._pocket_section(self._head), self._jaw, far, y),
                self._across(blank, self._pocket_section(self._nut), -far, -self._jaw, y),
            ]
        return tools

    def places(self, blank: Blank) -> list[ScrewPlace]:
        return [ScrewPlace(self._inward(blank, self._jaw, y), 2 * self._jaw) for y in (-self._offset, self._offset)]
