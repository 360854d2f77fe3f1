"""Adds forces, the rating and the inspection dimensions to a plan."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from gearforge.design.load import RUNNING_DEFAULTS
from gearforge.design.options import compact, plain
from gearforge.errors import Finding
from gearforge.geometry.gear import COAST, SIDES
from gearforge.plan.advice import best_change
from gearforge.plan.inspected import inspected
from gearforge.plan.loaded import box_area, train_of
from gearforge.plan.plan import Plan
from gearforge.rating import remarks
from gearforge.rating.assessment import TEMPERATURE, assess, checks
from gearforge.rating.forces import ROTATIONS, better_side, forces, pinion_of
from gearforge.rating.service import Service
from gearforge.rating.train import Mesh, Train
from gearforge.rating.verdict import capacity, in_figures, largest_peak, limit_of, passes, summary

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


def _verdict(plan: Plan, train: Train, service: Service, estimate: bool) -> tuple[Notes, list[Finding]]:
    """The report's `verdict`, and a warning for each check that fails, but for heat, which has its own."""
    found = checks(train, service) if service.has_materials else []
    most = capacity(train, service) if found else None
    limit, peak = limit_of(found, most), largest_peak(service, found)
    advice = most and best_change(plan.design, train, most, peak)
    verdict = {
        "passes": passes(found),
        "limit": limit and limit.name,
        "max_torque": most and most.torque,
        "max_peak_torque": peak,
        "advice": advice and advice.text,
        "change": plain(advice.change) if advice and advice.change else None,
        "summary": summary(train, service, found, most, estimate),
    }
    failed = [in_figures(train, check) for check in found if check.holds is False and check.name != TEMPERATURE]
    return verdict, [Finding("overloaded", f"The load is too high for {'; '.join(failed)}.")] * bool(failed)


def _with_remedy(finding: Finding, verdict: Notes, service: Service) -> Finding:
    if finding.code not in ("temperature", "overloaded"):
        return finding
    most, peak = verdict["max_torque"], verdict["max_peak_torque"]
    limits = [f"--torque to {most:g}"] if most and most < service.torque else []
    limits += [f"--peak-torque to {peak:g}"] if peak and peak < (service.peak_torque or 0) else []
    remedy = f"Lower {' and '.join(limits)}." if most and limits else "Choose another --material, or a lower --ambient."
    return replace(finding, message=f"{finding.message} {remedy}")


def _loaded(plan: Plan, train: Train) -> Plan:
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
            warnings += remarks.warnings(train, mesh, service, figures)
        pairs[mesh.indices] = {**pairs.get(mesh.indices, {}), **entry}
    if ratings:
        notes["verdict"], failures = _verdict(plan, train, service, any(figures["estimate"] for figures in ratings))
        warnings = [_with_remedy(finding, notes["verdict"], service) for finding in (*failures, *warnings)]
    return replace(plan, pair_notes=pairs, notes=notes, warnings=[*plan.warnings, *dict.fromkeys(warnings)])


def rated(plan: Plan, advise: bool) -> Plan:
    """The plan with its load options resolved and the results noted.

    Without `advise` it only refuses what a full run would refuse, and adds nothing.
    """
    design = plan.design
    train = train_of(design, plan.recipes)
    inspection = inspected(plan) if advise or design.span_teeth or design.pin_diameter else []
    if not advise:
        return plan
    gears = {}
    for index, (own, material) in enumerate(zip(inspection, design.each("material"), strict=True)):
        gears[index] = {**plan.gear_notes.get(index, {}), **({"inspection": own} if own else {})}
        gears[index] |= {"material": {"name": material.name, "density": material.density}} if material else {}
    plan = replace(plan, design=design.replace(**_defaults(plan, train, inspection)), gear_notes=gears)
    return _loaded(plan, train) if design.torque else plan
