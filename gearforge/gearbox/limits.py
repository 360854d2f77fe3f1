"""Where a gearbox's shafts, hubs and bearings do not carry the load that was given."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from gearforge.core.errors import Change
from gearforge.core.faults import Fault, Phrase, fault, phrase
from gearforge.core.rounding import round_down, round_up
from gearforge.design.design import Design
from gearforge.design.hardware import MOTORS, RODS
from gearforge.gearbox.loads import Loads
from gearforge.gearbox.motor import MOTOR
from gearforge.gearset.gearset import Gearset
from gearforge.gearset.unit import ALLOWED_STRESS, ShaftLoad, Unit, piece_name


class _Limit(NamedTuple):
    excess: float  # the load over the one that is allowed
    shaft: ShaftLoad
    said: Phrase

    @property
    def is_passed(self) -> bool:
        return self.excess > 1 + 1e-9


def _name(shaft: ShaftLoad) -> str:
    return "motor's shaft" if shaft.name == MOTOR else piece_name(shaft.name)


def _limits(shaft: ShaftLoad, life: float) -> Iterator[_Limit]:
    name = _name(shaft)
    said = phrase("stress-in-rod", name=name, stress=shaft.stress, allowed=ALLOWED_STRESS)
    yield _Limit(shaft.stress / ALLOWED_STRESS, shaft, said)
    if shaft.pressure and shaft.allowed_pressure:
        said = phrase("pressure-on-hub", name=name, pressure=round_up(shaft.pressure), allowed=shaft.allowed_pressure)
        yield _Limit(shaft.pressure / shaft.allowed_pressure, shaft, said)
    for bearing in shaft.bearings:
        if bearing.static_safety:
            yield _Limit(1 / bearing.static_safety, shaft, phrase("bearing-dented", name=name, size=bearing.size))
        if bearing.life:  # which falls with the cube of the load
            said = phrase("bearing-short-lived", name=name, size=bearing.size, hours=round_down(bearing.life, 2))
            yield _Limit((life / bearing.life) ** (1 / 3), shaft, said)


def _worst(unit: Unit, life: float) -> _Limit:
    return max((limit for shaft in unit.shafts for limit in _limits(shaft, life)), key=lambda it: it.excess)


def _scaled(shaft: ShaftLoad, share: float) -> ShaftLoad:
    """Under a share of its load. It has no speed, and so its bearings have no life."""
    bearings = [
        own._replace(
            radial=share * own.radial,
            axial=share * own.axial,
            static_safety=own.static_safety and own.static_safety / share,
        )
        for own in shaft.bearings
    ]
    pressure = shaft.pressure and share * shaft.pressure
    return shaft._replace(
        torque=share * shaft.torque, stress=share * shaft.stress, pressure=pressure, bearings=bearings
    )


def with_capacity(unit: Unit, loads: Loads) -> Unit:
    """The unit with its notes on the most that it bears. If no load was given, its figures stay within that."""
    worst = _worst(unit, 0.0)
    most, name, notes = round_down(loads.peak / worst.excess, 2), _name(worst.shaft), list(unit.notes)
    if not loads.is_given and worst.is_passed:
        unit = replace(unit, torque=most, shafts=[_scaled(shaft, most / loads.peak) for shaft in unit.shafts])
        notes.append(phrase("bears-less", torque=most, name=name))
    elif not loads.is_given:
        notes.append(phrase("sized-without-load", torque=loads.torque))
    if (motor := loads.gearset.design.motor) and (usual := MOTORS[str(motor)].torque) > most:
        notes.append(phrase("motor-is-stronger", motor=usual, torque=most, name=name))
    return replace(unit, notes=notes)


def too_thin(unit: Unit, loads: Loads) -> dict[str, float]:
    """The diameters of the shafts that pass a limit, by the names of their gears."""
    return {
        shaft.gear: shaft.diameter
        for shaft in unit.shafts
        if shaft.gear and any(limit.is_passed for limit in _limits(shaft, loads.life))
    }


def _thicker(gearset: Gearset, typed: Design, shaft: ShaftLoad) -> tuple[int | None, list[Change]]:
    """The stage and the changes for a thicker shaft, if the user chose this one. Else it is the thickest that fits."""
    sizes = [size for size in RODS if size > shaft.diameter][:4]
    gear = next((member for member in gearset.members if member.name == shaft.gear), None)
    if typed.output_shaft and (not gear or gear.shaft is gearset.stages[-1].output):
        return None, [{"output_shaft": size} for size in sizes]
    if not gear:
        return None, []
    row = gear.part.toothings[0]
    design = typed.stage_designs()[row.stage]
    if not (choice := design.body(row.index)).bore:
        return None, []
    flats = [
        {"across_flats": RODS[size].flats} if choice.across_flats and choice.bore_shape == "d" else {} for size in sizes
    ]
    return row.stage, [design.change_for(row.index, bore=size, **own) for size, own in zip(sizes, flats, strict=True)]


def overloads(gearset: Gearset, typed: Design, unit: Unit, loads: Loads) -> Iterator[Fault]:
    """One fault, for the limit that is passed by most. `typed` is the design without the bores that were chosen."""
    worst = _worst(unit, loads.life)
    if worst.is_passed:
        stage, remedies = _thicker(gearset, typed, worst.shaft)
        most = {
            name: round_down(value / worst.excess)
            for name, value in (("torque", typed.torque), ("peak_torque", typed.peak_torque))
            if value
        }
        found = fault("shaft-overloaded", remedies, severity=1 - 1 / worst.excess, said=worst.said, most=most)
        yield found if stage is None or not remedies else found.of_stage(stage)
