"""Where a gearbox's shafts, hubs and bearings do not carry the load that was given."""

from collections.abc import Iterator
from math import ceil

from gearforge.core.errors import Change
from gearforge.core.faults import Fault, fault
from gearforge.design.alternatives import resized
from gearforge.design.hardware import RODS
from gearforge.design.options import compact
from gearforge.gearbox.loads import Loads
from gearforge.gearbox.sizing import lasts
from gearforge.gearset.gearset import Gearset, Member
from gearforge.gearset.unit import ALLOWED_STRESS, ShaftLoad, Unit


def _gear_on(gearset: Gearset, unit: Unit, shaft: ShaftLoad) -> Member:
    """The smallest gear on a rod or on a pin. A carrier's rod has none, and gets the last one."""
    rod = next(member for member in unit.members if member.name == shaft.name)
    own = [
        gear
        for gear in gearset.members
        if (gear.shaft if shaft.torque or (shaft.pressure is None and not gear.shaft.carrier) else gear.shaft.carrier)
        is rod.shaft
    ]
    return min(own, key=lambda gear: gear.part.reach[0], default=gearset.members[-1])


def _stronger(gearset: Gearset, gear: Member, shaft: ShaftLoad, excess: float) -> Iterator[Change]:
    """Changes to its stage: a thicker shaft, wider gears, and larger ones."""
    row, thicker = gear.part.toothings[0], [size for size in RODS if size > shaft.diameter][:3]
    stage = gearset.stages[row.stage]
    if shaft.name == "output shaft" and (gearset.design.output_shaft or not gear.part.body.bore):
        yield from ({"output_shaft": size} for size in thicker)
    elif gear.part.body.bore:
        yield from (stage.design.change_for(row.index, bore=size, across_flats=None) for size in thicker)
    if excess < 2:
        yield {"width": compact([float(ceil(own.gear.width * excess)) for own in stage.toothings])}
    yield from (resized(stage.design, stage.design.module_mm * factor) for factor in (1.25, 1.5, 2))


def overloads(gearset: Gearset, unit: Unit, loads: Loads) -> Iterator[Fault]:
    """A fault for each limit that a shaft passes."""
    for shaft in unit.shafts:
        gear, name, found = _gear_on(gearset, unit, shaft), shaft.name.partition(" #")[0], {}
        if shaft.stress > ALLOWED_STRESS:
            found["shaft-overloaded"] = (
                shaft.stress / ALLOWED_STRESS,
                {"stress": shaft.stress, "allowed": ALLOWED_STRESS},
            )
        if shaft.pressure and shaft.allowed_pressure and shaft.pressure > shaft.allowed_pressure:
            values = {"pressure": shaft.pressure, "allowed": shaft.allowed_pressure}
            found["hub-overloaded"] = shaft.pressure / shaft.allowed_pressure, values
        if weak := [bearing for bearing in shaft.bearings if not lasts(bearing, loads)]:
            found["bearing-overloaded"] = 2.0, {"load": max(bearing.radial + bearing.axial for bearing in weak)}
        for code, (excess, values) in found.items():
            remedies = _stronger(gearset, gear, shaft, excess)
            yield fault(code, remedies, severity=1 - 1 / excess, subject=shaft.name, name=name, **values).of_stage(
                gear.part.toothings[0].stage
            )
