"""Tries each way to part a housing round some stages, until one has room for everything."""

from collections.abc import Callable, Iterator

import numpy as np

from gearforge.core.faults import Refusal, refusal
from gearforge.core.poses import Pose
from gearforge.gearbox.kit import Kit
from gearforge.gearbox.line import Line, carried
from gearforge.gearbox.loads import Loads
from gearforge.gearbox.motor import OutOfReach
from gearforge.gearbox.parted.layout import Layout, Rider
from gearforge.gearbox.parted.parting import parting_frames
from gearforge.gearbox.parted.rooms import point_on
from gearforge.gearbox.parted.seating import choose_bearings, seat
from gearforge.gearbox.parted.shafts import Shafts
from gearforge.gearbox.rules import first_with_carrier
from gearforge.gearbox.shapes import FLIP, along
from gearforge.gearset.gearset import Gearset


def _lines(gearset: Gearset) -> Iterator[Line]:
    """The shafts of the stages before any planetary one, from the input on."""
    members = [member for member in gearset.members if member.part.toothings[0].stage < first_with_carrier(gearset)]
    names = {gearset.stages[0].input: "input shaft", gearset.stages[-1].output: "output shaft"}
    for number, shaft in enumerate(dict.fromkeys(member.shaft for member in members), 1):
        own = [member for member in members if member.shaft is shaft]
        bore, frame = own[0].part.body.bore, own[0].placement
        assert bore
        parts = sorted((carried(member, frame, gearset) for member in own), key=lambda part: part.low)
        is_locked = any(member.part.body.fastening for member in own)
        yield Line(names.get(shaft, f"shaft {number}"), shaft, frame, bore, parts, is_locked=is_locked)


def _middle(line: Line) -> np.ndarray:
    return point_on(line.frame, (line.end(-1) + line.end(1)) / 2)


def _finds_exits(shafts: Shafts, toward: Pose | None) -> bool:
    """An upright input leaves through the base, and an upright output through the lid; any other by its nearer end.

    Gives whether they can, and whether the output then leads `toward` a planetary unit.
    """
    first, last = shafts.lines[0], shafts.lines[-1]
    centre = np.mean([_middle(line) for line in shafts.lines], axis=0)
    for line, half in ((first, -1), (last, 1)):
        nearer = 1 if (_middle(line) - centre) @ along(line.frame) > 1e-3 else -1
        shafts.exits[line] = half * shafts.up(line) if line in shafts.upright else line.side or nearer
    is_led = toward is None or (last in shafts.upright and float(along(toward) @ along(shafts.frame)) > 0)
    is_driven = first in shafts.rods or (first in shafts.upright and shafts.up(first) > 0)
    return is_led and is_driven and all(line.side in (0, way) for line, way in shafts.exits.items())


def layout_of(
    kit: Kit,
    gearset: Gearset,
    loads: Loads,
    is_on_motor: bool,
    toward: Pose | None = None,
    rider_on: Callable[[Line], Rider | None] = lambda _: None,
) -> Layout:
    """A planetary unit may stand on the output, in the direction of `toward`. Raises Refusal, Loose or OutOfReach."""
    if not (planes := parting_frames([line.frame for line in _lines(gearset)])):
        raise refusal("no-parting-plane", [{"layout": None}, {"shaft_angle": None}, {"gearbox": None}])
    failure: Exception = refusal("no-way-out", [{"layout": None}, {"gearbox": None}])
    for frame in (own for plane in planes for own in (plane, plane @ FLIP)):
        shafts = Shafts(kit, gearset, list(_lines(gearset)), frame, is_on_motor)
        try:
            choose_bearings(shafts, loads)
            if _finds_exits(shafts, toward):
                seat(shafts)
                return Layout(shafts, rider_on(shafts.lines[-1]))
        except (Refusal, OutOfReach) as error:
            failure = error
    raise OutOfReach if is_on_motor else failure
