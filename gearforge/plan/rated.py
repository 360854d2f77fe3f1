"""Adds forces, the rating and the inspection dimensions to a plan."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from gearforge.design.kinds import Design
from gearforge.design.load import RUNNING_DEFAULTS
from gearforge.design.options import compact, flag, plain
from gearforge.errors import Finding
from gearforge.geometry.gear import COAST, SIDES
from gearforge.plan.advice import best_change
from gearforge.plan.inspected import inspected
from gearforge.plan.loaded import box_area, train_of
from gearforge.plan.plan import Plan
from gearforge.plan.warnings import Steps
from gearforge.rating import remarks
from gearforge.rating.assessment import assess, checks
from gearforge.rating.forces import ROTATIONS, better_side, forces, pinion_of
from gearforge.rating.service import Service
from gearforge.rating.train import Mesh, Train
from gearforge.rating.verdict import capacity, largest_peak, limit_of, passes, summary

Notes = dict[str, Any]


def _defaults(plan: Plan, train: Train, inspection: list[Notes]) -> Notes:
    """The value of each option that has a default and a meaning in this design."""
    design = plan.design
    options = {name: compact([own.get(name) for own in inspection]) for name in ("span_teeth", "pin_diameter")}
    options["material"] = compact(design.each("material"))
    if design.torque:
        options["key_length"] = compact([seat and seat.length for seat in train.keys])
    if design.torque and design.material:
        options["application_factor"] = design.application_factor or 1.0
    if design.speed and design.material:
        options |= {name: usual for name, usual in RUNNING_DEFAULTS.items() if getattr(design, name) is None}
    if design.housing not in (None, "open"):
        options["housing_area"] = design.housing_area or box_area(plan)
    return options


def _forces(mesh: Mesh, tangential: float) -> Notes:
    """In the better direction, and where it makes a difference in the other one too."""
    side = better_side(mesh.pair)
    ahead, back = (plain(vars(forces(mesh.pair, tangential, flank))) for flank in (side, COAST - side))
    return {"tangential": tangential, **ahead} | (
        {"rotation": ROTATIONS[side], "reverse": back} if back != ahead else {}
    )


def _pulled_in(mesh: Mesh, tangential: float) -> Iterator[Finding]:
    member, driver = pinion_of(mesh.pair), mesh.pair.first.role
    for side in SIDES:
        if (axial := forces(mesh.pair, tangential, side).axial[member]) < 0:
            yield Finding(
                "pulled-in",
                f"When the {driver} drives turning {ROTATIONS[side]}, seen from its apex, {-axial:.3g} N pull the "
                f"{mesh.pair.gears[member].role} into the mesh, where it can jam: hold it both ways along its shaft, "
                "or drive the other way; the other --hand swaps the two directions.",
            )


def _verdict(typed: Design, plan: Plan, train: Train, estimate: bool, steps: Steps) -> Notes:
    """The report's `verdict`."""
    service = Service.of(plan.design)
    found = checks(train, service) if service.has_materials else []
    most = capacity(train, service) if found else None
    limit, peak = limit_of(found, most), largest_peak(service, found)
    advice = most and best_change(typed, plan, train, most, peak, steps)
    return {
        "passes": passes(found),
        "limit": limit and limit.name,
        "max_torque": most and most.torque,
        "max_peak_torque": peak,
        "advice": advice and advice.text,
        "change": plain(advice.change) if advice and advice.change else None,
        "summary": summary(train, service, found, most, estimate),
    }


def _with_remedy(finding: Finding, verdict: Notes, service: Service) -> Finding:
    most, peak = verdict["max_torque"], verdict["max_peak_torque"]
    change = {"torque": most} if most and most < service.torque else {}
    change |= {"peak_torque": peak} if peak and peak < (service.peak_torque or 0) else {}
    if not (most and change):
        return replace(finding, message=f"{finding.message} Choose another --material, or a lower --ambient.")
    limits = " and ".join(f"{flag(name)} to {value:g}" for name, value in change.items())
    running = "" if service.speed else ", and give the --speed: gears that run carry far less"
    return Finding(finding.code, f"{finding.message} Lower {limits}{running}.", change)


def _loaded(typed: Design, plan: Plan, train: Train, steps: Steps) -> Plan:
    """The plan with its forces and, given a speed or materials, its rating."""
    service, pairs, notes = Service.of(plan.design), dict(plan.pair_notes), dict(plan.notes)
    warnings: list[Finding] = []
    tangential, ratings = train.tangential(service.torque), []
    for mesh in train.meshes:
        entry = {"forces": _forces(mesh, tangential)}
        warnings += _pulled_in(mesh, tangential)
        if service.speed or service.has_materials:
            ratings.append(figures := assess(train, mesh, service))
            entry["rating"] = figures | {"notes": remarks.notes(train, mesh, service, figures)}
        pairs[mesh.indices] = {**pairs.get(mesh.indices, {}), **entry}
    if ratings:
        notes["verdict"] = verdict = _verdict(typed, plan, train, any(item["estimate"] for item in ratings), steps)
    if service.has_materials:
        warnings += [_with_remedy(finding, verdict, service) for finding in remarks.failures(train, service)]
        warnings += remarks.outside_range(train, service, ratings)
    return replace(plan, pair_notes=pairs, notes=notes, warnings=[*plan.warnings, *warnings])


def check_load_options(plan: Plan) -> None:
    """Raises Refusal for a key length, a span or a pin that does not fit the plan's gears."""
    train_of(plan.design, plan.recipes)
    if plan.design.span_teeth or plan.design.pin_diameter:
        inspected(plan)


def rated(typed: Design, plan: Plan, steps: Steps) -> Plan:
    """The plan of a typed design, with its load options resolved and the results noted."""
    design, inspection = plan.design, inspected(plan)
    train, gears = train_of(design, plan.recipes), {}
    for index, (own, material) in enumerate(zip(inspection, design.each("material"), strict=True)):
        gears[index] = {**plan.gear_notes.get(index, {}), **({"inspection": own} if own else {})}
        gears[index] |= {"material": {"name": material.name, "density": material.density}} if material else {}
    plan = replace(plan, design=design.replace(**_defaults(plan, train, inspection)), gear_notes=gears)
    return _loaded(typed, plan, train, steps) if design.torque else plan
