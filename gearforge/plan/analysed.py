"""Adds the contact analysis to a plan."""

from collections.abc import Iterator
from dataclasses import replace
from math import radians
from typing import Any

from gearforge.design.alignment import ERRORS, MARKING_THICKNESS
from gearforge.design.kinds import Design
from gearforge.design.options import as_typed, flag, round_up
from gearforge.errors import Finding
from gearforge.plan.plan import Mating, Plan
from gearforge.plan.reliefs import relief_of
from gearforge.tooth.marking import Marking, Touch, mark
from gearforge.tooth.mounting import Errors
from gearforge.tooth.pattern import NOTICEABLE, TIPS, edges, extent, marked

SIDE_NAMES = ("drive", "coast")
_ROWS, _COLUMNS = 6, 24  # of the pattern as text
_DIGITS = 5  # of a millimetre; the analysis is no finer
_TRIES, _DEEPEST = 3, 0.05  # of a cure for edge contact: how often it is raised, and to how many modules at most


def marking_of(design: Design, mating: Mating) -> Marking | None:
    """A pair's contact with the design's errors and modifications, or None if its teeth lose each other."""
    first, second = (design.each("mounting_distance_error", 0.0)[index] for index in mating.indices)
    # it is the planet that leans, and it comes first in its mesh with the ring
    lean = -1 if design.kind == "planetary" and mating.pair.second.is_ring else 1
    tilt, skew = (lean * radians(angle or 0.0) for angle in (design.tilt_error, design.skew_error))
    errors = Errors(design.centre_distance_error or 0.0, (first, second), tilt, skew)
    one, other = (
        replace(tooth, relief=relief_of(tooth.gear, index, design)[0])
        for tooth, index in zip(mating.teeth, mating.indices, strict=True)
    )
    return mark(one, other, mating.relative, errors)


def _side(mating: Mating, touch: Touch, thickness: float) -> dict[str, Any]:
    area, across, along = extent(mating.teeth[0], touch.patterns[0], thickness)
    cells = marked(touch.patterns[0], thickness, _ROWS, _COLUMNS)
    return {
        "transmission_error": round(float(touch.error.max()), _DIGITS),
        "transmission_curve": touch.error.round(_DIGITS).tolist(),
        "edges": list(edges(mating.teeth, touch)),
        "area": round(area, 3),
        "along": [round(share, 3) for share in along],
        "across": [round(share, 3) for share in across],
        "pattern": ["".join(".#"[cell] for cell in row) for row in cells[::-1].tolist()],
    }


def contact_numbers(design: Design, mating: Mating, marking: Marking) -> dict[str, Any]:
    """A pair's `contact` in the report."""
    thickness = design.marking_thickness or MARKING_THICKNESS
    return {
        "backlash_min": round(float(marking.backlash.min()), _DIGITS) + 0.0,
        "backlash_max": round(float(marking.backlash.max()), _DIGITS) + 0.0,
        **{name: _side(mating, touch, thickness) for name, touch in zip(SIDE_NAMES, marking.sides, strict=True)},
    }


def _edges(mating: Mating, marking: Marking) -> dict[str, float]:
    """Of both sides, each with its greater mismatch."""
    found = [item for touch in marking.sides for item in edges(mating.teeth, touch).items()]
    return dict(sorted(found, key=lambda item: item[1]))


def _cure(design: Design, mating: Mating, found: dict[str, float]) -> dict[str, float]:
    """Modifications that have been tried and take the contact off all edges, or none."""
    change: dict[str, float] = {}
    for _ in range(_TRIES):
        for name, mismatch in found.items():
            option, share = ("profile_crowning", 1.0) if name in TIPS else ("lead_crowning", 0.5)
            present = max(design.each(option, 0.0))
            change[option] = max(round_up(max(present + share * mismatch, 1.5 * present), 2), change.get(option, 0.0))
        if max(change.values()) > _DEEPEST * design.normal_module:
            break
        design = design.replace(**change)
        marking = marking_of(design, mating)
        if marking is None:
            break
        if not (found := _edges(mating, marking)):
            return change
    return {}


def _findings(design: Design, mating: Mating, marking: Marking | None) -> Iterator[Finding]:
    gear = mating.pair.first
    names = f"the {gear.role} and the {mating.pair.second.role}"
    errors = " and ".join(flag(name) for name in ERRORS if any(design.each(name)))
    if marking is None:
        remedy = f"mount them with less {errors}" if errors else "give them a higher --addendum"
        yield Finding("out-of-mesh", f"The teeth of {names} miss each other, so no contact is reported: {remedy}.")
        return
    overlap = -float(marking.backlash.min())
    if errors and marking.clearance < 0:
        yield Finding("no-clearance", f"The tips of {names} run into the roots: mount them with less {errors}.")
        return
    if errors and overlap > NOTICEABLE * gear.module / 4:
        backlash = round_up((design.backlash or 0) + 1.1 * overlap, 2)
        yield Finding(
            "no-backlash",
            f"With {errors}, {names} lose all their backlash and jam by {overlap:.3f} mm: "
            f"mount them more exactly, or raise --backlash to {backlash:g}.",
            {"backlash": backlash},
        )
    if found := _edges(mating, marking):
        cure = _cure(design, mating, found)
        otherwise = f"mount them with less {errors}" if errors else "raise the contact ratio, or modify the flanks less"
        where, remedy = ", ".join(sorted(found)), f"give them {as_typed(cure)}" if cure else otherwise
        message = f"{names.capitalize()} touch on an edge (the {gear.role}'s {where}): {remedy}."
        yield Finding("edge-contact", message, cure)


def analysed(plan: Plan) -> Plan:
    """The plan with the transmission error and the contact pattern noted, if the design asks for them."""
    if not plan.design.asks_for_contact:
        return plan
    design = plan.design.replace(marking_thickness=plan.design.marking_thickness or MARKING_THICKNESS)
    notes, warnings = dict(plan.pair_notes), list(plan.warnings)
    for mating in plan.distinct_matings:
        marking = marking_of(design, mating)
        warnings += _findings(design, mating, marking)
        if marking:
            contact = contact_numbers(design, mating, marking)
            notes[mating.indices] = {**notes.get(mating.indices, {}), "contact": contact}
    return replace(plan, design=design, pair_notes=notes, warnings=warnings)
