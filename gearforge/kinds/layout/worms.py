"""Worm pairs: from a design to its gears."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from math import atan, ceil, cos, degrees, pi, sin, sqrt, tan
from typing import Any

from gearforge.core.errors import Change
from gearforge.core.faults import Fault, Phrase, Refusal, fault, phrase, refusal
from gearforge.core.roots import NoRoot, find_root
from gearforge.core.rounding import round_down, round_up
from gearforge.core.tolerances import SLIGHT_UNDERCUT
from gearforge.design.alternatives import fallback_changes, more_teeth, shallower_dedenda
from gearforge.design.gearing import MAX_SHIFT
from gearforge.formulas.crossed import drops_in
from gearforge.formulas.involute import base_helix_angle, transverse_pressure_angle
from gearforge.kinds.layout.cutting import cut, fitting_radius, usual_radius
from gearforge.kinds.layout.screws import check_clearance, cylinder_fields, distance_and_angle, in_mesh
from gearforge.kinds.worm import Worm
from gearforge.parts.blank import MARGIN
from gearforge.parts.context import BodyContext
from gearforge.parts.journals import Journalled
from gearforge.parts.on_shaft import on_shaft
from gearforge.parts.part import Body, BodyDraft
from gearforge.parts.stack import Tier
from gearforge.teeth.crossed import Crossing, MeanPoint
from gearforge.teeth.cylinder import CylindricalGear
from gearforge.teeth.gear import DRIVE, Gear
from gearforge.teeth.path import Involute
from gearforge.teeth.worm import Thread, ThroatedWheel, WormGear

_MOST_TURNS = 20  # of a thread round its worm
_FLAT_ENOUGH = 25.0  # degrees of pressure angle, below which a larger one is advised for printing
# In modules:
ABOVE_THROAT = 0.5  # of the wheel's outside
_LEAST_FLAT = 0.3  # of the outside cylinder, beside the throat
_LEAST_TOOTH = 0.6  # high, at the ends of a throated wheel
_LEAST_CORE = 0.5  # of the worm's root radius


def _normal_module(design: Worm) -> float:
    return design.axial_module * cos(design.lead_angle)


def _hand(design: Worm) -> int:
    return -1 if design.hand == "left" else 1


def _path(angle: float, helix: float) -> Involute:
    return Involute(float(transverse_pressure_angle(angle, helix)))


def _worm(design: Worm) -> WormGear:
    helix, length = _hand(design) * (pi / 2 - design.lead_angle), design.face_widths[0]
    fields = cylinder_fields(design, 0, "worm", (_normal_module(design), helix, length), 0.0)
    angles = cylinder_fields(design, 1, "wheel", (1.0, design.lead_angle, 1.0), 0.0)["pressure_angles"]
    path = _path(angles[0], helix)  # a typed transverse angle is the axial one
    fields.update(pressure_angles=angles, paths=(path, path))
    worm = WormGear(**fields, form=design.worm_form or "zi")
    clearance = (design.dedenda[0] - design.addenda[1]) * worm.unit
    worm = replace(worm, tool_tip_radius=fitting_radius(design, 0, worm, clearance, _room_at_root(worm, design)))
    larger = [{"worm_diameter": round_up(design.diameter * more, 2)} for more in (1.1, 1.25, 1.5, 2, 3)]
    lacks_involute = worm.form == "zi" and worm.radius(Thread(worm).start) < 1.01 * worm.base_radius
    if lacks_involute and design.is_throated and not design.worm_form:
        return _worm(design.replace(worm_form="zn"))
    if lacks_involute or worm.radius(-worm.dedendum) < _LEAST_CORE * worm.unit:
        raise refusal("worm-too-thin", [*larger, {"worm_form": "za"}], worm_diameter=design.diameter)
    if (turns := length / (worm.teeth * worm.axial_pitch)) > _MOST_TURNS:
        remedies = [design.change_for(0, width=round_down(length * _MOST_TURNS / turns)), {"width": None}]
        raise refusal("too-many-turns", remedies, width=length, role="worm", turns=turns, most=_MOST_TURNS)
    return worm


def _half_width(worm: WormGear, h: float) -> float:
    """Half the thread's thickness at a height, across it."""
    return float(worm.side_at(DRIVE, h)) * cos(worm.helix_angle)


def _room_at_root(worm: WormGear, design: Worm) -> float:
    """Half the width of the space at the root, as a sharp tool would leave it."""
    angle = worm.pressure_angles[0]
    if (room := worm.pitch * cos(worm.helix_angle) / 4 - worm.dedendum * tan(angle)) < 0.02 * worm.unit:
        remedies = [*shallower_dedenda(design, 0), *fallback_changes(design)]
        raise refusal("flanks-cross", remedies, role="worm", shape=phrase("this-flank"))
    return room


def _free_of_undercut(design: Worm, worm: WormGear) -> float:
    """The wheel's least shift, from its mid-plane: x = h_a1 − z₂·sin²α_x/2."""
    axial = worm.axial_angle
    return design.addenda[0] - design.tooth_counts[1] * design.axial_module / design.module_mm * sin(axial) ** 2 / 2


def _helical(design: Worm, worm: WormGear, shift: float) -> list[Gear]:
    """With the helix angle that leaves the shafts at a right angle. Raises NoRoot."""

    def wheel(helix: float) -> Gear:
        sizes = _normal_module(design), _hand(design) * helix, design.face_widths[1]
        fields = cylinder_fields(design, 1, "wheel", sizes, shift)
        path = _path(worm.pressure_angles[0], helix)
        gear = replace(CylindricalGear(**fields), pressure_angles=worm.pressure_angles, paths=(path, path))
        clearance = (design.dedenda[1] - design.addenda[0]) * gear.unit
        return replace(gear, tool_tip_radius=usual_radius(design, 1, gear, clearance, worm.pressure_angles[0]))

    helix = design.lead_angle
    for _ in range(100):
        if abs(miss := abs(distance_and_angle([worm, wheel(helix)])[1]) - pi / 2) < 1e-12:
            return [worm, wheel(helix)]
        helix -= miss
    raise NoRoot


def _shift(design: Worm, worm: WormGear) -> float:
    if not (distance := design.distance_to_reach):
        is_least = design.shift == "auto"
        return max(ceil(1e4 * _free_of_undercut(design, worm)) / 1e4, 0.0) if is_least else design.wheel_shift or 0.0
    own = design.plain_distance
    shift = (distance - own) / design.module_mm
    with suppress(NoRoot):
        if abs(shift) <= MAX_SHIFT / 2:
            if not design.is_throated and abs(shift) > 1e-9:
                ends = shift - 0.3, shift + 0.3
                shift = find_root(lambda x: distance_and_angle(_helical(design, worm, x))[0] - distance, *ends)
            return round(shift, 12) + 0.0
    remedies: list[Change] = [{"worm_diameter": round(design.diameter + 2 * (distance - own), 6)}]
    remedies.append({"centre_distance": round(own, 3)})
    raise refusal("distance-out-of-reach", remedies, centre_distance=distance, own=own)


def centre_distance(design: Worm) -> float:
    """Where a design's shift puts its shafts. A helical wheel's moves them by a little less than itself."""
    shift = design.wheel_shift or 0.0
    with suppress(Refusal, NoRoot):
        if shift and not design.is_throated:
            return distance_and_angle(_helical(design, _worm(design), shift))[0]
    return design.plain_distance + shift * design.module_mm


def _blank(design: Worm, worm: WormGear, shift: float) -> ThroatedWheel:
    """The throated wheel before it is cut."""
    unit, width = worm.unit, design.face_widths[1]
    fields = cylinder_fields(
        design, 1, "wheel", (_normal_module(design), _hand(design) * design.lead_angle, width), shift
    )
    throat, axis = fields["addendum"], worm.pitch_radius + shift * unit
    fields["addendum"] = min(throat + ABOVE_THROAT * unit, axis)
    wheel = ThroatedWheel(**fields, worm_height=axis, throat=throat)
    runs_out_to_ends = wheel.throat_width > width - 2 * _LEAST_FLAT * unit and width / 2 < axis - throat
    if runs_out_to_ends:
        wheel = replace(wheel, addendum=axis - sqrt((axis - throat) ** 2 - width**2 / 4))
    if wheel.dedendum * wheel.curvature > 0.85:
        raise refusal("roots-reach-axis", fallback_changes(design), role="wheel")
    if float(sum(wheel.heights(0.0))) < _LEAST_TOOTH * unit:
        lowest = axis - wheel.addendum + _LEAST_TOOTH * unit
        most = round_down(2 * sqrt(max((axis + wheel.dedendum) ** 2 - lowest**2, 0.0)), 2)
        remedies = [
            design.change_for(1, width=size) for size in (round_down(share * most, 2) for share in (1, 0.9, 0.8))
        ]
        raise refusal("wheel-too-wide", [*remedies, {"width": None}, *fallback_changes(design)], width=width, most=most)
    return wheel


def _throated(design: Worm, worm: WormGear, shift: float) -> list[Gear]:
    wheel, angle = _blank(design, worm, shift), worm.pressure_angles[0]
    lift, radius = shift * worm.unit, wheel.worm_height
    lead = atan(worm.pitch_radius * tan(worm.lead_angle) / radius)
    clearances = wheel.dedendum + lift - worm.addendum, worm.dedendum + lift - wheel.throat
    for gear, clearance in zip((worm, wheel), clearances, strict=True):
        check_clearance(gear, clearance, design)
    # the mid-plane is a rack and a spur gear, whose path of contact is here taken into the normal section
    axial, on_worm = _path(angle, lead), worm.width / 2 * cos(lead) * cos(angle)
    scale = cos(lead) * cos(angle) / cos(axial.pressure_angle)
    first, second = (
        min(scale * float(axial.reach(height, curvature)), on_worm)
        for height, curvature in ((worm.addendum - lift, 0.0), (wheel.throat, wheel.curvature))
    )
    curvature = wheel.curvature * cos(float(base_helix_angle(angle, lead))) ** 2
    points = (
        MeanPoint(radius, 0.0, 0.0, worm.hand * (pi / 2 - lead), 0.0, (first, first), clearances[0]),
        MeanPoint(wheel.pitch_radius, 0.0, 0.0, worm.hand * lead, curvature, (second, second), clearances[1]),
    )
    room = _half_width(worm, worm.addendum + clearances[0])
    cures = [design.change_for(1, width=round_down(share * wheel.width, 2)) for share in (0.85, 0.7, 0.5)]
    cures += [{"shift": "auto"}, {"worm_diameter": None}, {"wheel": "helical"}]
    return [worm, cut(design, 1, replace(wheel, crossing=Crossing(points, (angle, angle))), worm, room, cures)]


def _journal(design: Worm, worm: Gear) -> tuple[float, float]:
    """The diameter and the length of each shaft end."""
    diameter = design.shaft_end_diameter or round_down(4 / 3 * worm.radius(-worm.dedendum), 1)
    return diameter, design.shaft_end_length or round(1.5 * diameter, 6)


def journalled(design: Worm, context: BodyContext) -> BodyDraft:
    """The body of a worm with shaft ends."""
    (diameter, length), worm = _journal(design, context.gear), context.gear
    if diameter > (most := round_down(2 * (worm.radius(-worm.dedendum) - 2 * MARGIN * worm.module))):
        wider = {"worm_diameter": round_up(design.diameter + diameter - most + 0.01, 3)}
        raise context.refusal(
            "shaft-ends-too-thick", [{"shaft_end_diameter": most}, wider], shaft_end_diameter=diameter, most=most
        )
    draft = on_shaft(Journalled([Tier(context)], (diameter / 2, length)))

    def finish(chamfer: float) -> Body:
        body = draft.finish(chamfer)
        return replace(body, features={**body.features, "shaft_end_diameter": diameter, "shaft_end_length": length})

    return draft._replace(finish=finish)


def worm_gears(design: Worm) -> tuple[list[Gear], dict[str, Any]]:
    """A design's gears, and the defaults that were chosen for it."""
    worm = _worm(design)
    shift = _shift(design, worm)
    gears = _throated(design, worm, shift) if design.is_throated else in_mesh(_helical(design, worm, shift), design)
    own = {
        "centre_distance": None,
        "shift": (0.0, shift),
        "hand": design.hand or "right",
        "worm_diameter": design.diameter,
        "worm_form": worm.form,
    }
    if design.has_shaft_ends:
        own["shaft_end_diameter"], own["shaft_end_length"] = _journal(design, worm)
    return gears, {**design.flank_defaults(gears), **own}


def worm_faults(design: Worm, gears: Sequence[Gear]) -> Iterator[Fault]:
    """A throated wheel that is undercut, and a helical one that does not run evenly with its worm."""
    worm, wheel = gears
    assert isinstance(worm, WormGear)
    if design.is_throated and (lacking := _free_of_undercut(design, worm) - wheel.shift) > SLIGHT_UNDERCUT:
        remedies: list[Change] = [{"pressure_angle": 25.0}, {"shift": "auto", "centre_distance": None}]
        whose = [phrase("teeth-of", role="wheel", count=wheel.teeth)]
        yield fault("undercut", [*remedies, *more_teeth(design, 2)], severity=lacking, whose=whose)
    if not design.is_throated and worm.form != "zi":
        yield fault("uneven-worm", [{"worm_form": "zi"}, {"wheel": "throated"}], form=worm.form.upper())


def instructions(design: Worm, gears: Sequence[Gear]) -> list[Phrase]:
    """How the pair goes together, and how the worm is printed."""
    worm = gears[0]
    assert isinstance(worm, WormGear)
    axial, root = worm.axial_angle, 2 * worm.radius(-worm.dedendum)
    if not design.is_throated:
        assembly = phrase("assemble-helical-wheel")
    # the rule is for ZA worms; with the normal angle it is on the safe side of a ZN worm that was tried
    elif drops_in(
        axial if worm.form == "za" else worm.pressure_angles[0],
        worm.lead_angle,
        worm.pitch_radius / worm.radius(worm.addendum),
    ):
        assembly = phrase("assemble-worm", root=root)
    else:
        assembly = phrase("screw-worm-in", root=root)
    if design.machine.process != "fdm":
        return [assembly, *([phrase("stand-worm-up")] if design.machine.process != "none" else [])]
    overhang, layer = 90 - round(degrees(axial)), round_down(min(0.06 * worm.unit, 0.2), 2)
    flatter = [phrase("flatter-thread")] if design.stated_pressure_angle < _FLAT_ENOUGH else []
    printing = phrase("print-worm", overhang=overhang, layer=layer, more=flatter)
    return [assembly, printing, *([phrase("printed-shaft-ends")] if design.has_shaft_ends else [])]
