"""A plan's forces, rating and verdict, as the report holds them."""

from collections.abc import Iterable

from gearforge.analysis.rating.assessment import Assessment
from gearforge.analysis.rating.forces import ROTATIONS, better_side, forces
from gearforge.analysis.rating.rating import Rating
from gearforge.analysis.rating.verdict import Verdict
from gearforge.core.faults import Phrase
from gearforge.design.options import plain
from gearforge.plan import Plan
from gearforge.report.types import ForcesEntry, RatingEntry, SidewaysForces, VerdictEntry
from gearforge.teeth.gear import COAST
from gearforge.teeth.pair import Pair
from gearforge.wording.catalogue import text_of
from gearforge.wording.verdict import advice_of, summary_of


def _sideways(pair: Pair, tangential: float, side: int) -> SidewaysForces:
    found = forces(pair, tangential, side)
    return {"radial": list(found.radial), "axial": list(found.axial)}


def forces_entry(pair: Pair, tangential: float) -> ForcesEntry:
    """In the better direction, and where it makes a difference in the other one too."""
    side = better_side(pair)
    ahead, back = _sideways(pair, tangential, side), _sideways(pair, tangential, COAST - side)
    entry: ForcesEntry = {"tangential": tangential, "radial": ahead["radial"], "axial": ahead["axial"]}
    if back != ahead:
        entry["rotation"], entry["reverse"] = ROTATIONS[side], back
    return entry


def rating_entry(found: Assessment, remarks: Iterable[Phrase]) -> RatingEntry:
    """The figures of one mesh."""
    mesh, loss, loads, safeties = found.mesh, found.mesh.loss_share, found.loads, found.safeties
    return {
        "estimate": found.is_estimate,
        "friction": mesh.friction.coefficient if mesh.friction else None,
        "loss_factor": mesh.loss_factor,
        "efficiency": None if loss is None else max(100 * (1 - loss), 0.0),
        "power_loss": found.power_loss,
        "sliding_speed": [own.sliding_speed for own in loads],
        "cycles": [own.cycles for own in loads],
        "root_temperature": [own.root_temperature for own in loads],
        "flank_temperature": [own.flank_temperature for own in loads],
        "temperature_limit": [own.temperature_limit for own in loads],
        "root_stress": [own.root_stress for own in loads],
        "wear": [own.wear for own in loads],
        "key_pressure": [own.key_pressure for own in loads],
        "root_safety": [own.root_safety for own in safeties],
        "flank_safety": [own.flank_safety for own in safeties],
        "wear_safety": [own.wear_safety for own in safeties],
        "peak_safety": [own.peak_safety for own in safeties],
        "key_safety": [own.key_safety for own in safeties],
        "flank_pressure": found.flank_pressure,
        "deflection": found.deflection,
        "deflection_safety": found.deflection_safety,
        "notes": list(dict.fromkeys(map(text_of, remarks))),
    }


def verdict_entry(plan: Plan, rating: Rating, verdict: Verdict) -> VerdictEntry:
    limit = verdict.limit
    entry: VerdictEntry = {
        "passes": verdict.passes,
        "limit": limit.name if limit else None,
        "max_torque": verdict.capacity.torque if verdict.capacity else None,
        "max_peak_torque": verdict.largest_peak,
        "advice": advice_of(plan.design, plan.offers),
        "change": plain(plan.offers[0].remedy.change) if plan.offers else None,
        "summary": summary_of(plan.design, rating, verdict),
    }
    if plan.has_stages:
        entry["stage"] = limit.stage + 1 if limit else None
    return entry
