"""A gearbox in the report: its pieces, what its shafts carry, what to buy, and how it goes together."""

from collections import Counter
from collections.abc import Mapping, Sequence

from gearforge.gearset.gearset import Gearset
from gearforge.gearset.unit import ALLOWED_STRESS, Move, ShaftLoad, Step, Unit
from gearforge.report.types import BearingEntry, ChecksEntry, GearboxEntry, Report, ShaftEntry, StepEntry
from gearforge.wording.catalogue import text_of


def _shaft(shaft: ShaftLoad) -> ShaftEntry:
    bearings: list[BearingEntry] = [
        {
            "part": own.name,
            "size": own.size,
            "radial": own.radial,
            "axial": own.axial,
            "static_safety": own.static_safety,
            "life": own.life,
        }
        for own in shaft.bearings
    ]
    return {
        "part": shaft.name,
        "diameter": shaft.diameter,
        "speed": shaft.speed,
        "torque": shaft.torque,
        "stress": shaft.stress,
        "safety": ALLOWED_STRESS / shaft.stress if shaft.stress else None,
        "hub_pressure": shaft.pressure,
        "allowed_pressure": shaft.allowed_pressure,
        "bearings": bearings,
    }


def _step(step: Step) -> StepEntry:
    names = [name for action in step.actions if isinstance(action, Move) for name in action.names]
    return {"text": text_of(step.said), "parts": list(dict.fromkeys(names))}


def gearbox_entry(unit: Unit) -> GearboxEntry:
    counts = Counter((member.part.name, member.part.bought) for member in unit.members)
    return {
        "size": list(unit.size),
        "housing_area": unit.area,
        "torque": unit.torque,
        "shafts": list(map(_shaft, unit.shafts)),
        "buy": sorted(
            ({"count": count, "name": name, "order": order} for (name, order), count in counts.items() if order),
            key=lambda entry: entry["order"],
        ),
        "steps": list(map(_step, unit.steps)),
        "notes": list(map(text_of, unit.notes)),
        "proved": False,
    }


def enter_proof(
    report: Report, gearset: Gearset, checks: Sequence[ChecksEntry], end_floats: Mapping[str, float]
) -> None:
    """Enters what was measured on a gearbox that has passed. The `checks` are those of each different part."""
    report["gearbox"]["proved"] = True
    for member, entry in zip(gearset.all_members, report["parts"], strict=True):
        if not (member.part.toothings or member.part.bought):
            entry["checks"] = checks[gearset.part_number(member)].copy()
        if member.name in end_floats:
            entry["end_float"] = round(end_floats[member.name], 2)
