"""The turned blank of a bevel gear: back and front cones, a flat front, and a flat back to stand on.

Points are (radius, z) with the apex at the origin until the mounting distance is known.
"""

from dataclasses import dataclass
from math import ceil

import numpy as np

from gearforge.core.arrays import Array
from gearforge.core.errors import Change
from gearforge.core.faults import Phrase, phrase
from gearforge.core.roots import last_good
from gearforge.core.rounding import round_down, round_up
from gearforge.parts.blank import MARGIN, Blank, Hub, Row, Web
from gearforge.parts.context import LARGEST, BodyContext
from gearforge.parts.label import EDGE
from gearforge.parts.on_shaft import LEAST_WALL, Form
from gearforge.parts.shapes import Point
from gearforge.teeth.cone import BevelGear, cone_point, printable_lean

_SHORTEST_HUB = 1.0  # mm
# In modules:
RECESS = 0.5  # of the front cone below the roots
WEB, _LEAST_WEB = 2.5, 0.5  # between the front and the back
_INWARD = 1.5  # how far the back cone may run inward from the roots before it turns into a cylinder


def _point(gear: BevelGear, distance: float, height: float) -> Array:
    return np.array(cone_point(gear, distance, height))


def _heel(gear: BevelGear, lean: float) -> tuple[Array, Array]:
    """Where the heel's end face meets the root cone, and the direction in which it goes on from there."""
    beyond = gear.beyond_heel(lean)
    root = _point(gear, gear.cone_distance + beyond, -gear.dedendum - beyond * gear.root_slope)
    down = root - _point(gear, gear.cone_distance, gear.addendum)
    return root, down / np.linalg.norm(down)


def _toe(gear: BevelGear, depth: float) -> Array:
    """The point of the front cone that lies `depth` modules of the toe below the roots."""
    height = (gear.heights(gear.width)[1] + depth * gear.module) * gear.scale(gear.width)
    return _point(gear, gear.cone_distance - gear.width, -float(height))


def _lowest(gear: BevelGear, lean: float) -> float:
    root, down = _heel(gear, lean)
    return float(root[1] + 2 * MARGIN * gear.module * down[1])


def _room(gear: BevelGear) -> float:
    """The radius within which a hole may run through the gear."""
    root, down = _heel(gear, 0.0)
    return float(min(_toe(gear, MARGIN)[0], _toe(gear, 0.0)[0], root[0] + 2 * MARGIN * gear.module * min(down[0], 0)))


def _least_back(gear: BevelGear) -> float:
    """The shortest distance from the apex to the back that leaves a whole back cone and a web."""
    return -min(_lowest(gear, 0.0), float(_toe(gear, RECESS)[1]) - _LEAST_WEB * gear.module)


def _usual_back(gear: BevelGear, datum: float) -> float:
    """A round distance from a datum above the apex to the back that leaves a sound web, and room for either heel."""
    needed = -min(_lowest(gear, printable_lean(gear.pitch_angle)), float(_toe(gear, RECESS)[1]) - WEB * gear.module)
    step = 0.5 if gear.module >= 1 else 0.1
    return round(ceil((max(needed, _least_back(gear)) + datum) / step) * step, 9)


def _front(gear: BevelGear, clear: float) -> Array:
    """Where the front cone meets the flat front, outside the radius `clear`."""
    least = max(clear, float(_toe(gear, 0.0)[0]) / 2)
    if _toe(gear, RECESS)[0] >= least:
        return _toe(gear, RECESS)
    return _toe(gear, last_good(lambda depth: _toe(gear, depth)[0] >= least, MARGIN, RECESS))


def _behind(gear: BevelGear, lean: float, back: float, clear: float) -> list[Array]:
    """From the heel's root to the back: along the cone, and down a cylinder if the cone would run too far."""
    root, down = _heel(gear, lean)
    module, to_back = gear.module, (-back - root[1]) / down[1]
    sideways = min(_INWARD * module, root[0] - max(clear, root[0] / 2)) if down[0] < 0 else RECESS * module
    if to_back * abs(down[0]) <= sideways:
        return [root, root + to_back * down]
    length = max(min(sideways / abs(down[0]), to_back + 3 * MARGIN * module / down[1]), MARGIN * module)
    corner = root + length * down
    return [root, corner, np.array([corner[0], -back])]


def _chamfered(points: list[Array], chamfer: float) -> list[Array]:
    """The same wall, with its corner at the bed cut off if it is steeper than a chamfer."""
    rise = points[-2] - points[-1]
    if not chamfer or rise[1] <= 1.05 * rise[0]:
        return points
    size = min(chamfer, rise[1] / 2)
    upper = points[-1] + rise * size / rise[1]
    return [*points[:-1], upper, upper - size]


@dataclass(frozen=True)
class Cone(Form):
    """A bevel gear's blank, with its hub at the back, on the bed."""

    context: BodyContext
    gear: BevelGear
    mounting_distance: float | None  # as typed
    has_printable_heel: bool
    datum: float = 0.0  # how far above the apex the mounting distance is measured from

    hub_on_bed = True

    @property
    def contexts(self) -> list[BodyContext]:
        return [self.context]

    def core(self, context: BodyContext) -> float:
        return _room(self.gear)

    def usual_hub_length(self, diameter: float, for_screws: float) -> float:
        """It gives way to a typed mounting distance."""
        usual = float(ceil(max(diameter / 3, for_screws)))
        room = (
            self.mounting_distance - self.datum - _least_back(self.gear) if self.mounting_distance is not None else 0.0
        )
        return min(usual, round_down(room, 2)) if room >= _SHORTEST_HUB else usual

    def thicker(self, blank: Blank, lacking: float) -> Change:
        return self.context.change(mounting_distance=float(ceil(blank.rows[0].origin[2] + self.datum + lacking + 1)))

    def _distance(self, hub_length: float) -> float:
        """From the apex to the bed."""
        context, least = self.context, _least_back(self.gear) + hub_length + self.datum
        usual = _usual_back(self.gear, self.datum) + hub_length
        distance = usual if self.mounting_distance is None else self.mounting_distance
        if distance < least:
            room = hub_length - (least - distance)
            remedies = [context.change(hub_length=round_down(room, 2))] if room >= _SHORTEST_HUB else []
            remedies.append(context.change(mounting_distance=round_up(least, 4)))
            raise context.refusal(
                "short-mounting-distance", remedies, mounting_distance=distance, least=round_up(least, 5)
            )
        if distance > (most := round_down(usual + LARGEST * 2 * self.gear.pitch_radius)):
            remedies = [context.without("mounting_distance")]
            raise context.refusal(
                "long-mounting-distance", remedies, mounting_distance=distance, most=most, times=LARGEST
            )
        return distance - self.datum

    def _lean(self, back: float) -> float:
        """A mounting distance that is too short for the printable heel gets the steepest heel that fits."""
        lean = printable_lean(self.gear.pitch_angle) if self.has_printable_heel else 0.0
        if _lowest(self.gear, lean) < -back - 1e-9:
            return round(last_good(lambda value: _lowest(self.gear, value) >= -back, 0.0, lean), 3)
        return lean

    def blank(self, hub: Point | None, reach: float, chamfer: float) -> Blank:
        gear, distance = self.gear, self._distance(hub[1] if hub else 0.0)
        back, margin = distance - (hub[1] if hub else 0.0), MARGIN * gear.module
        lean, clear = self._lean(back), reach + LEAST_WALL * gear.module
        narrow_hub = hub[0] + margin if hub and hub[0] < _heel(gear, lean)[0][0] - 3 * margin else 0.0
        wall = _behind(gear, lean, back, max(clear, narrow_hub))
        if hub:
            if abs(hub[0] - wall[-1][0]) > margin / 10:
                wall.append(np.array([hub[0], -back]))
            wall.append(np.array([wall[-1][0], -distance]))
        front = _front(gear, clear)
        corners = [np.array([0.0, -distance]), *_chamfered(wall, chamfer)[:0:-1], front, np.array([0.0, front[1]])]
        outline = [(float(radius), round(float(z) + distance, 12)) for radius, z in corners]
        row = Row([(outline[-3], outline[-2])], (0.0, 0.0, distance), is_on_bed=False, heel_lean=lean)
        (flat, top), behind = outline[-2], max(radius for radius, z in outline if abs(z - (distance - back)) < 1e-9)
        roots = min(_room(gear), flat, behind + gear.module)  # a hole must come out of both flat faces
        web = Web(distance - back, top, roots, flat - max(EDGE, gear.module / 2), hub[0] if hub else 0.0, False)
        return Blank(outline, [row], float(wall[-1][0]), Hub(hub[0], 0.0, hub[1]) if hub else None, web)

    def dimensions(self, blank: Blank) -> dict[str, float]:
        return {"mounting_distance": round(blank.rows[0].origin[2] + self.datum, 9)}

    def overhangs(self, blank: Blank) -> list[Phrase]:
        found = [phrase("overhang-back")] if blank.hub else []
        if blank.rows[0].heel_lean < printable_lean(self.gear.pitch_angle) - 0.05:
            change: dict[str, object] = {} if self.has_printable_heel else {"heel": "printable"}
            distance = _usual_back(self.gear, self.datum) + (blank.hub.high if blank.hub else 0.0)
            if blank.rows[0].origin[2] + self.datum < distance - 1e-9:
                change |= self.context.change(mounting_distance=distance)
            found.append(phrase("overhang-heel", change=change))
        elif not blank.hub and self.gear.helix_angle:
            found.append(phrase("overhang-spiral"))
        return found
