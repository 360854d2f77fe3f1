"""A plan's forces, rating and verdict, as the report holds them."""

from collections.abc import Iterable

from gearforge.analysis.rating.assessment import Assessment
from gearforge.analysis.rating.checks import checks_of, heat_checks
from gearforge.analysis.rating.forces import ROTATIONS, Forces, better_side, forces
from gearforge.analysis.rating.growth import backlash_lost
from gearforge.analysis.rating.mesh import UNKNOWN, RatedMesh
from gearforge.analysis.rating.properties import Figure
from gearforge.analysis.rating.rating import Rating
from gearforge.analysis.rating.verdict import Verdict
from gearforge.core.faults import Phrase
from gearforge.design.options import plain
from gearforge.plan import Plan
from gearforge.report.types import ForcesEntry, RatingEntry, SidewaysForces, VerdictEntry
from gearforge.teeth.gear import COAST
from gearforge.wording.catalogue import text_of
from gearforge.wording.verdict import advice_of, summary_of


def _sideways(found: Forces) -> SidewaysForces:
    return {"radial": list(found.radial), "axial": list(found.axial), "normal": found.normal}


def forces_entry(mesh: RatedMesh, tangential: float) -> ForcesEntry:
    """In the better direction, and where it makes a difference in the other one too."""
    side = better_side(mesh.pair)
    ahead, back = (forces(mesh.pair, tangential, own, mesh.coefficient) for own in (side, COAST - side))
    entry: ForcesEntry = {
        "tangential": ahead.tangential[0],
        "radial": list(ahead.radial),
        "axial": list(ahead.axial),
        "normal": ahead.normal,
    }
    if mesh.pair.second.crossing:
        entry["mate_tangential"] = ahead.tangential[1]
    if (back.radial, back.axial) != (ahead.radial, ahead.axial):
        entry["rotation"], entry["reverse"] = ROTATIONS[side], _sideways(back)
    return entry


def _value(figure: Figure | None) -> float | None:
    return figure.value if figure else None


def rating_entry(found: Assessment, remarks: Iterable[Phrase]) -> RatingEntry:
    """The figures of one mesh. The heat balance's temperatures stop at the ceiling; VDI's are the formula's own."""
    mesh, loss, loads, safeties = found.mesh, found.mesh.loss_share, found.loads, found.safeties
    materials, model = [gear.material for gear in mesh.gears], found.service.heat_model
    heats = [heat_checks(found, member) for member in (0, 1)]
    lost = backlash_lost(found) if materials[0] is not UNKNOWN else None

    def reached(temperatures: Iterable[float | None]) -> list[float | None]:
        both = zip(temperatures, materials, strict=True)
        return [material.reaches(value) if value and model == "balance" else value for value, material in both]

    return {
        "estimate": found.is_estimate,
        "heat_model": model if found.service.speed and lost else None,
        "friction": mesh.friction.coefficient if mesh.friction else None,
        "loss_factor": mesh.loss_factor,
        "efficiency": None if loss is None else max(100 * (1 - loss), 0.0),
        "reverse_efficiency": None if loss is None else max(100 * mesh.efficiency_at(mesh.coefficient, False), 0.0),
        "self_locking": mesh.efficiency_at(mesh.friction.least, False) <= 0 if mesh.friction else None,
        "power_loss": found.power_loss,
        "sliding_speed": [own.sliding_speed for own in loads],
        "cycles": [own.cycles for own in loads],
        "root_temperature": reached(own.root_temperature for own in loads),
        "flank_temperature": reached(own.flank_temperature for own in loads),
        "temperature_limit": [material.temperature_limit for material in materials],
        "safe_root_temperature": [root.bound for _, root in heats],
        "safe_flank_temperature": [flank.bound for flank, _ in heats],
        "temperature_ceiling": [material.ceiling for material in materials],
        "solidity": [gear.solidity for gear in mesh.gears],
        "root_stress": [own.root_stress for own in loads],
        "wear": [own.wear for own in loads],
        "key_pressure": [own.key_pressure for own in loads],
        "root_safety": [_value(own.root_safety) for own in safeties],
        "flank_safety": [_value(own.flank_safety) for own in safeties],
        "wear_safety": [_value(own.wear_safety) for own in safeties],
        "peak_safety": [_value(own.peak_safety) for own in safeties],
        "key_safety": [_value(own.key_safety) for own in safeties],
        "flank_pressure": found.flank_pressure,
        "deflection": _value(found.deflection),
        "deflection_safety": _value(found.deflection_safety),
        "thermal_backlash_loss": lost.thermal if lost else None,
        "moisture_backlash_loss": lost.moisture if lost else None,
        "stand_ins": list(dict.fromkeys(check.name for check in checks_of([found]) if check.is_stand_in)),
        "notes": list(dict.fromkeys(map(text_of, remarks))),
    }


def verdict_entry(plan: Plan, rating: Rating, verdict: Verdict) -> VerdictEntry:
    limit = verdict.limit
    entry: VerdictEntry = {
        "passes": verdict.passes,
        "limit": limit.name if limit else None,
        "max_torque": verdict.capacity.torque if verdict.capacity else None,
        "failure_torque": verdict.failure.torque if verdict.failure else None,
        "failure_mode": verdict.failure.limit.name if verdict.failure else None,
        "wear_life": verdict.wear_life,
        "max_peak_torque": verdict.largest_peak,
        "advice": advice_of(plan.design, plan.offers),
        "best_advice": advice_of(plan.design, plan.offers[:1]),
        "change": plain(plan.offers[0].remedy.change) if plan.offers else None,
        "summary": summary_of(plan.design, rating, verdict),
    }
    if plan.has_stages:
        entry["stage"] = limit.stage + 1 if limit else None
    return entry
