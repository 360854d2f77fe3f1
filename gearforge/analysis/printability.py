"""Teeth that the printer cannot make, and parts that its bed cannot hold. Overhangs are measured on the triangles."""

from collections.abc import Iterator, Sequence
from math import ceil, floor, inf

import numpy as np

from gearforge.core.dialect import listed
from gearforge.core.errors import Change
from gearforge.core.faults import Fault, fault, phrase
from gearforge.core.rounding import round_down
from gearforge.design.alternatives import growth, resized, same_size
from gearforge.design.design import Design
from gearforge.design.gearing import MIN_MODULE, MIN_TEETH
from gearforge.design.printing import FINEST_MODULE
from gearforge.fitting.tips import as_printed, least_tip, lowered_tips, mean_module, tip_thickness
from gearforge.gearset.gearset import Gearset, Stage
from gearforge.gearset.unit import Unit
from gearforge.parts.part import Part
from gearforge.teeth.gear import Gear

_NARROWEST_FACE = 0.2  # of the cone distance, for a bevel gear whose face is narrowed to coarsen its teeth


def _coarser(design: Design, factor: float) -> Iterator[Change]:
    """Teeth that are at least so much larger: fewer on gears of the same size, or else larger gears."""
    yield from same_size(design, 1 / factor)
    for more in (1.0, 1.05, 1.15, 1.3, 1.6):
        yield resized(design, design.module_mm * factor * more)


def _fine_module(design: Design, gear: Gear, line: float) -> Iterator[Fault]:
    module, finest = mean_module(gear), FINEST_MODULE * line
    if module < finest:
        remedies, share = list(_coarser(design, finest / module)), 2 * (1 - finest / gear.module)
        if module < gear.module and share >= _NARROWEST_FACE:
            remedies.insert(0, {"width": round_down(share * gear.cone_distance, 2)})
        where = [phrase("at-mid-face")] if module < gear.module else []
        yield fault("fine-module", remedies, severity=1 - module / finest, size=module, where=where, line=line)


def printing_faults(stage: Stage) -> Iterator[Fault]:
    """Teeth that are too fine for the printer's line, and tips that are too thin for it or for its backlash."""
    design, teeth = stage.design, [toothing.flank for toothing in stage.toothings]
    line, backlash, usual = design.machine.line_width or 0.0, 2 * teeth[-1].thinning, design.usual_backlash
    yield from _fine_module(design, teeth[0].gear, line)
    tips = [tip_thickness(tooth) for tooth in teeth]
    if min(tips) >= line and backlash >= usual:
        return
    printed, wanted = as_printed(design, [tooth.gear for tooth in teeth]), max(line, usual / 2)
    thin = [index for index, tooth in enumerate(printed) if tip_thickness(tooth) < wanted]
    remedies = [lowered_tips(design, printed, thin, wanted), *_coarser(design, 1.1), *_coarser(design, 2)]
    if backlash < usual:
        yield fault("backlash-reduced", remedies, severity=1 - backlash / usual, usual=usual, reduced=backlash)
    if min(tips) < line:
        tooth = teeth[tips.index(min(tips))]
        values = {"role": tooth.gear.role, "thickness": round_down(least_tip(tooth), 2), "line": line}
        yield fault("thin-tip", remedies, severity=1 - min(tips) / line, **values)


def _size(part: Part) -> tuple[float, float, float]:
    """Along X, Y and Z of its file."""
    (radius, height), gear = part.reach, part.toothings[0].gear
    if part.body.plan_view:
        length, breadth = np.ptp(part.body.plan_view, axis=0)
        return float(length), float(breadth), height
    if part.is_round:
        return 2 * radius, 2 * radius, height
    lean = np.ptp(gear.trace.offset(np.linspace(-0.5, 0.5, 5) * gear.width))
    tenon = max((x for x, _ in part.body.joints[0]), default=0.0)
    return gear.teeth * gear.pitch + float(lean) + tenon, radius, height


def _narrower(gearset: Gearset, part: Part, side: float) -> Iterator[Change]:
    """Changes that may bring a round part within a square of this side, those that keep its teeth first."""
    toothing = max(part.toothings, key=lambda toothing: toothing.gear.pitch_radius)
    design, gear, hub = gearset.stages[toothing.stage].design, toothing.gear, part.blank.hub
    if hub and 2 * hub.radius > side:
        yield design.change_for(toothing.index, hub_diameter=float(floor(side)))
    toothed = 2 * float(max(polygon[:, 0].max() for polygon in toothing.outline))
    rim = part.body.dimensions.get("outer_diameter", toothed) - toothed
    if rim and toothed < side:
        yield (
            {"outer_diameter": float(floor(side))}
            if "outer_diameter" in design.given()
            else {"rim": round_down((side - toothed) / 2, 2)}
        )
    for factor in ((side - rim) / toothed, side / (toothed + rim), 0.9 * side / (toothed + rim)):
        if factor < 1 and factor * gear.module >= MIN_MODULE:
            size = resized(design, factor * gear.module)
            yield {**size, **design.scaled_lengths(growth(design, size))}


def _excess(size: Sequence[float], bed: Sequence[float]) -> float:
    """The share by which a part is too large for a bed, whichever way round it lies there."""
    room = [*sorted(bed[:2]), *(bed[2:] or [inf])]
    return max(side / limit for side, limit in zip([*sorted(size[:2]), size[2]], room, strict=True)) - 1


def _in_words(sides: Sequence[float]) -> str:
    return " × ".join(f"{side:.4g}" for side in sides)


def _housing_fault(gearset: Gearset, unit: Unit, bed: Sequence[float]) -> Iterator[Fault]:
    """It is charged to the stage that has the largest gear."""
    sizes = {name: [gearset.design.enlargement * side for side in size] for name, size in unit.printed_sizes.items()}
    name = max(sizes, key=lambda name: _excess(sizes[name], bed))
    if (excess := _excess(sizes[name], bed)) > 0:
        stage = max(gearset.toothings, key=lambda toothing: toothing.gear.pitch_radius).stage
        design = gearset.stages[stage].design
        remedies = [resized(design, design.module_mm / (1 + share * excess)) for share in (1.3, 2, 3)]
        values = {"name": name, "size": _in_words(sizes[name]), "bed": _in_words(bed), "others": []}
        folded = [{"layout": "folded"}] if len(gearset.stages) > 1 else []
        yield Fault(
            "larger-than-bed",
            {**values, "cures": [phrase("smaller-part")]},
            (*folded, *remedies),
            stage,
            severity=excess,
        )


def bed_faults(gearset: Gearset) -> Iterator[Fault]:
    """One fault for each stage that has a part larger than the bed. It is that of the largest, and names the others.

    Of a gearbox it is the housing's, which is larger than any gear.
    """
    if gearset.unit:
        if bed := gearset.design.machine.bed:
            yield from _housing_fault(gearset, gearset.unit, bed)
        return
    for number, stage in enumerate(gearset.stages):
        if not (bed := stage.design.machine.bed):
            continue
        room, parts = (
            [*sorted(bed[:2]), *(bed[2:] or [inf])],
            [
                part
                for part in gearset.parts
                if max(part.toothings, key=lambda toothing: toothing.gear.pitch_radius).stage == number
            ],
        )
        extents = {part: [gearset.design.enlargement * side for side in _size(part)] for part in parts}
        sizes = {part: [*sorted(size[:2]), size[2]] for part, size in extents.items()}
        excess = {part: _excess(size, bed) for part, size in extents.items()}
        if not (large := sorted((part for part in parts if excess[part] > 0), key=lambda part: -excess[part])):
            continue
        part, (short, long, high) = large[0], sizes[large[0]]
        gear, cures, remedies = part.toothings[0].gear, [], list[Change]()
        if high > room[2]:
            cures.append(
                phrase(
                    "lower-part",
                    excess=ceil(high - room[2]),
                    option=[*part.body.dimensions.keys() & {"mounting_distance"}] or ["width"],
                )
            )
        teeth = gear.teeth - ceil((long - room[1]) / (gearset.design.enlargement * gear.pitch))
        if not part.is_round and short <= room[0] and MIN_TEETH <= teeth < gear.teeth:
            cures.append(phrase("in-lengths"))
            remedies.append({"split": True})
        elif short > room[0] or long > room[1]:
            cures.append(phrase("smaller-part"))
            remedies += _narrower(gearset, part, room[0] / gearset.design.enlargement) if part.is_round else []
        others = [phrase("so-is", names=listed(f"the {other.name}" for other in large[1:]))] if large[1:] else []
        values = {
            "name": part.name,
            "size": _in_words(extents[part]),
            "bed": _in_words(bed),
            "others": others,
            "cures": cures,
        }
        yield Fault("larger-than-bed", values, tuple(remedies), number, severity=excess[part])
