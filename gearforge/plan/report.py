"""The numbers of a plan, as the report holds them: millimetres and degrees."""

from math import cos, degrees
from typing import Any

from gearforge.design.body import BOLT_OPTIONS
from gearforge.design.options import plain
from gearforge.design.text import FORMAT_VERSION
from gearforge.geometry.contact import active, between_tips
from gearforge.geometry.gear import COAST, DRIVE, Gear
from gearforge.geometry.generation import fillet
from gearforge.geometry.trace import Spiral
from gearforge.plan.plan import Mating, Member, Plan, Recipe

Report = dict[str, Any]
_BODY = ("shaft", "bearing", "hub_diameter", "hub_length", "set_screw", "clamp", "spokes", "lightening_holes")
POWER_FLOWS = {"ring_held": "sun to carrier", "sun_held": "ring to carrier", "carrier_held": "sun to ring"}


def _circles(gear: Gear, radius: float) -> Report:
    """The diameters of a gear whose pitch circle has this radius."""
    circles = {
        "pitch_diameter": 2 * radius,
        "tip_diameter": 2 * radius * (1 + gear.curvature * gear.addendum),
        "root_diameter": 2 * radius * (1 - gear.curvature * gear.dedendum),
    }
    if gear.is_involute:
        for side in gear.sides:
            circles["base_diameter" + "_coast" * side] = 2 * radius * cos(gear.transverse_angle(side))
    return circles


def _cone(recipe: Recipe) -> Report:
    gear = recipe.gear
    assert gear.cone and isinstance(gear.trace, Spiral)
    outer, inner = (degrees(gear.trace.spiral_angle(gear.cone.distance - w)) for w in (0.0, gear.width))
    numbers: Report = {
        "pitch_angle": degrees(gear.cone.pitch_angle),
        "tip_angle": degrees(gear.cone.tip_angle),
        "root_angle": degrees(gear.cone.root_angle),
        "cone_distance": gear.cone.distance,
        "apex_to_crown": -float(gear.cone.meridian(gear.cone.distance, gear.addendum)[1]),
        "mounting_distance": recipe.body.blank.origin[2],
        "thickness_shift": gear.thickening / gear.module + 0.0,
        "spiral_angle": degrees(gear.helix_angle),
        "spiral_angle_outer": outer,
        "spiral_angle_inner": inner,
    }
    if gear.curvature:
        radius = 1 / abs(gear.curvature)
        numbers["virtual"] = {"teeth": 2 * radius / gear.module, **_circles(gear, radius)}
    return numbers


def hand(gear: Gear) -> str | None:
    """Right or left, or None for straight teeth. Internal teeth are named like the pinion that they mesh with."""
    if not (gear.helix_angle or (gear.cone and abs(float(gear.trace.lead(gear.cone.distance))) > 1e-12)):
        return None
    return "right" if (gear.hand > 0) == (gear.curvature >= 0) else "left"


def dimensions(recipe: Recipe) -> Report:
    """A gear's nominal dimensions; a bevel gear's at its outer end."""
    gear = recipe.gear
    numbers: Report = {} if gear.is_rack else _circles(gear, gear.pitch_radius)
    numbers |= {
        "module": gear.module,
        "width": gear.width,
        "addendum": gear.addendum,
        "dedendum": gear.dedendum,
        "shift": gear.shift,
        "root_radius": gear.rounding / gear.unit,
        "transverse_pitch": gear.pitch,
        "transverse_pressure_angle": degrees(gear.transverse_angle()),
        "tooth_thickness": gear.half_thickness(DRIVE) + gear.half_thickness(COAST),
    }
    if gear.cone:
        numbers |= _cone(recipe)
    elif gear.is_rack:
        line = recipe.body.blank.origin[1]
        numbers |= {"length": gear.teeth * gear.pitch, "pitch_line_height": line, "height": line + gear.addendum}
    else:
        start = gear.paths[DRIVE].point(fillet(gear, DRIVE).flank_start, gear.curvature)[1]
        numbers["form_diameter"] = 2 * gear.radius(float(start))
    if gear.is_ring:
        numbers["outer_diameter"] = 2 * recipe.body.blank.bed_radius
    if gear.helix_angle and not gear.cone:
        numbers["helix_angle"] = degrees(gear.helix_angle)
    return numbers


def _body(plan: Plan, member: Member) -> Report:
    """What the gear has inside its teeth, by the names of the options, with the bore and the keyway as they are."""
    options = {name: plan.design.each(name)[member.index] for name in (*_BODY, *BOLT_OPTIONS)}
    if bore := member.recipe.body.bore:
        options |= {"bore": bore.diameter, "bore_shape": bore.shape, "across_flats": bore.flats}
        options |= {"key_width": bore.key.width, "key_depth": bore.key.hub_depth} if bore.key else {}
    return {name: value for name, value in options.items() if value is not None}


def _gear(plan: Plan, member: Member) -> Report:
    gear = member.recipe.gear
    return {
        "name": member.name,
        "role": gear.role,
        "teeth": gear.teeth,
        **({"hand": hand(gear)} if hand(gear) else {}),
        "placement": (member.placement.round(12) + 0.0).tolist(),
        "dimensions": dimensions(member.recipe),
        "body": _body(plan, member),
        **plan.gear_notes.get(member.index, {}),
    }


def _pair(plan: Plan, mating: Mating) -> Report:
    pair = mating.pair
    middle, real = pair.at(pair.width / 2), active(pair)
    at_start, at_end = real.specific_sliding(real.start), real.specific_sliding(real.end)
    numbers: Report = {"gears": list(mating.numbers)}
    numbers |= (
        {"shaft_angle": degrees(pair.shaft_angle)} if pair.first.cone else {"centre_distance": pair.centre_distance}
    )
    numbers |= {} if pair.second.is_rack else {"ratio": pair.second.teeth / pair.first.teeth}
    numbers |= {
        "working_pressure_angle": degrees(pair.working_path().angle(0.0)),
        "backlash": plan.design.backlash,
        "clearance": list(pair.clearances),
        "contact_ratio": between_tips(middle).ratio,
        "true_contact_ratio": real.ratio,
        "overlap_ratio": pair.overlap_ratio,
        "sliding_tip": [float(at_end[0]), float(at_start[1])],
        "sliding_root": [float(at_start[0]), float(at_end[1])],
    }
    if pair.first.is_involute or real.path.angle(0.0):  # a cycloid's has no limit at the pitch point
        numbers["relative_curvature"] = float(real.relative_curvature(0.0) / pair.first.scale(pair.width / 2))
    if COAST in pair.first.sides:
        numbers["contact_ratio_coast"] = between_tips(middle, COAST).ratio
        numbers["true_contact_ratio_coast"] = active(pair, COAST).ratio
        numbers["drive_direction"] = "anticlockwise"  # of the pair's first gear, seen from its +Z, when it drives
    return numbers | dict(plan.pair_notes.get(mating.indices, {}))


def planetary_ratios(sun: int, ring: int) -> Report:
    """Input speed over output speed, with each member held (Willis).

    >>> planetary_ratios(20, 60)
    {'ring_held': 4.0, 'sun_held': 1.3333333333333333, 'carrier_held': -3.0}
    """
    return {"ring_held": 1 + ring / sun, "sun_held": 1 + sun / ring, "carrier_held": -ring / sun}


def report(plan: Plan) -> Report:
    """All that is known before anything is built."""
    design = plan.design
    document: Report = {
        "format_version": FORMAT_VERSION,
        "name": plan.name,
        "design": {"kind": design.kind, **plain(design)},
        "warnings": [plain(vars(finding)) for finding in plan.warnings],
        "gears": [_gear(plan, member) for member in plan.members],
        "pairs": [_pair(plan, mating) for mating in plan.matings],
    }
    if design.kind == "planetary":
        document["ratios"] = planetary_ratios(design.tooth_counts[0], design.tooth_counts[2])
    return document | dict(plan.notes)
