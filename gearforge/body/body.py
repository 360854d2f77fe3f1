"""One gear's body, from the design's options. What does not fit is refused with the size that would."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from gearforge.body import blank as blanks
from gearforge.body import cone as cones
from gearforge.body.blank import MARGIN, Blank
from gearforge.body.bore import Bore, bore_of
from gearforge.body.shapes import Point, Tool
from gearforge.design.kinds import Design
from gearforge.design.options import round_down, round_up
from gearforge.errors import Change, Finding, Refusal
from gearforge.geometry.fitting import plainer
from gearforge.geometry.gear import Gear
from gearforge.geometry.solve import last_good

_USUAL_RIM = 3.0  # modules
_LEAST_WALL = 0.05  # modules between a hole and the edge of the core
_CHAMFERS_IN_A_WALL = 3.0  # one on each side, a corner's being √2 as wide, and some face left to stand on


@dataclass(frozen=True)
class Setting:
    """What a body must take from the rest of the plan."""

    bore_allowance: float = 0.0
    printable_heel: bool = False
    groove: float = 0.0
    chamfer: float = 0.0


@dataclass(frozen=True)
class Body:
    """A blank and what is cut out of it."""

    blank: Blank
    wall: float  # the thinnest, from the bore to the roots or to the hub's outside; of a ring or a rack, its rim
    chamfer_limit: float
    bore: Bore | None = None
    tools: list[Tool] = field(default_factory=list)
    resolved: dict[str, Any] = field(default_factory=dict)  # this gear's value of each option that has a default
    findings: list[Finding] = field(default_factory=list)


def _hub(design: Design, index: int) -> Point | None:
    diameter, length = design.each("hub_diameter")[index], design.each("hub_length")[index]
    if diameter and not length:
        raise Refusal("--hub-diameter needs a --hub-length.", [design.change_for(index, "hub_length", diameter / 2)])
    return (diameter / 2, length) if diameter else None


def _smaller_bore(design: Design, index: int, bore: Bore, room: float) -> list[Change]:
    fits = last_good(lambda size: replace(bore, diameter=size).reach < room, 0.0, bore.diameter)
    smaller = [design.change_for(index, "bore", round_down(fits * share, 2)) for share in (0.999, 0.8)]
    return [*smaller, design.change_for(index, "bore_shape", "round"), {"bore": None, "bore_shape": None}]


def _bevel(gear: Gear, index: int, design: Design, setting: Setting, reach: float) -> Callable[[float], Blank]:
    hub = _hub(design, index)
    hub_length = hub[1] if hub else 0.0
    distance = design.each("mounting_distance", cones.usual_back(gear) + hub_length)[index]
    least = cones.least_back(gear) + hub_length
    if distance < least:
        raise Refusal(
            f"--mounting-distance {distance:g} would cut into the {gear.role}'s teeth or web; "
            f"the least is {round_up(least, 5):g} mm.",
            [design.change_for(index, "mounting_distance", round_up(least, 4))],
        )
    return partial(cones.cone, gear, hub, distance, setting.printable_heel, reach + _LEAST_WALL * gear.module)


def _on_shaft(gear: Gear, index: int, design: Design, setting: Setting) -> Body:
    bore, hub = bore_of(design, index, setting.bore_allowance), _hub(design, index)
    reach, least_wall = bore.reach if bore else 0.0, _LEAST_WALL * gear.module
    core = cones.room(gear) if gear.cone else gear.radius(-gear.dedendum) - MARGIN * gear.module
    if core <= least_wall:
        raise Refusal(f"The {gear.role}'s roots reach its axis: see --teeth and --dedendum.", plainer(design))
    if bore and reach >= core - least_wall:
        raise Refusal(
            f"--bore {bore.diameter:g} cuts through the roots of the {gear.role}, "
            f"which leave a circle of {2 * (core - least_wall):.2f} mm for it.",
            _smaller_bore(design, index, bore, core - least_wall),
        )
    if hub and reach >= hub[0] - least_wall:
        raise Refusal(
            f"--hub-diameter {2 * hub[0]:g} leaves no wall round the {gear.role}'s bore.",
            [design.change_for(index, "hub_diameter", round_up(2 * reach + max(4.0, reach), 2))],
        )
    make = (
        _bevel(gear, index, design, setting, reach)
        if gear.cone
        else partial(blanks.disc, gear, hub, groove=setting.groove)
    )
    plain = make(0.0)
    at_bed = min(plain.bed_radius, plain.seat_radii[0] if not gear.cone else plain.bed_radius) - reach
    limit = min(at_bed / _CHAMFERS_IN_A_WALL, (plain.seat_radii[0] - reach) / 2, plain.height / 3)
    blank = make(setting.chamfer)
    return Body(
        blank,
        wall=min(core + MARGIN * gear.module, hub[0] if hub else core + gear.module) - reach,
        chamfer_limit=limit,
        bore=bore,
        tools=bore.tools(blank.height, setting.chamfer) if bore else [],
        resolved={"bore_shape": bore and bore.shape} | ({"mounting_distance": blank.origin[2]} if gear.cone else {}),
    )


def _rimmed(gear: Gear, design: Design, setting: Setting) -> Body:
    outside, margin = getattr(design, "outer_diameter", None), MARGIN * gear.module
    root = gear.radius(-gear.dedendum)
    thickness = outside / 2 - root if outside else getattr(design, "rim", None) or _USUAL_RIM * gear.module
    if thickness < 2 * margin:
        usual = _USUAL_RIM * gear.module
        name, value = ("outer_diameter", 2 * (root + usual)) if outside else ("rim", usual)
        raise Refusal(f"--{name.replace('_', '-')} leaves no rim behind the roots.", [{name: round_up(value)}])
    blank = (blanks.rim if gear.is_ring else blanks.bar)(gear, thickness, setting.chamfer, setting.groove)
    return Body(blank, wall=thickness, chamfer_limit=(thickness - margin) / _CHAMFERS_IN_A_WALL)


def body_of(gear: Gear, index: int, design: Design, setting: Setting) -> Body:
    """The body of the design's gear number `index`."""
    return _on_shaft(gear, index, design, setting) if design.external[index] else _rimmed(gear, design, setting)
