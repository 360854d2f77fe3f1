"""The whole stand for its samples, as the report has it, and where it falls short."""

from collections.abc import Iterator, Sequence

import numpy as np

from gearforge.core.faults import Fault, fault
from gearforge.core.rounding import round_down, round_up
from gearforge.design.options import plain
from gearforge.gearbox.loads import Push
from gearforge.report.stand_types import StandEntry, StandSampleEntry
from gearforge.stand.equipment import RESERVE, Balance, balance_of, belt_for, machine_for, sensors_for
from gearforge.stand.options import Stand
from gearforge.stand.samples import Mounted
from gearforge.stand.shafts import Layout, beams_of, worst_of

_LEAST_SAFETY = 1.5  # of a shaft, against yield and against fatigue. A judgement.
_FASTEST_BELT = 80.0  # m/s, as the polymer study has it for its belt
_FASTEST_MOTOR = 4200.0  # rpm of a small four-pole motor on an inverter. An estimate.


def _sample(sample: Mounted, balance: Balance) -> StandSampleEntry:
    return {
        "name": str(sample.design.name),
        "design": {"kind": sample.design.kind, **plain(sample.design)},
        "efficiency": None if sample.efficiency is None else 100 * sample.efficiency,
        "input_power": balance.taken.power,
        "output_power": balance.given.power,
        "tooth_force": sample.ends[0].pushes[0].across,
    }


def stand_entry(name: str, samples: Sequence[Mounted], layout: Layout, stand: Stand) -> StandEntry:
    """Each figure is that of the sample which asks most of it."""
    balances = [balance_of(sample, stand) for sample in samples]
    drive = machine_for([own.taken for own in balances], stand.drive_torque)
    belt = belt_for(drive, max(2 * sample.gearset.toothings[0].gear.pitch_radius for sample in samples), stand)
    *beams, countershaft = beams_of(samples[0], layout, stand)
    loaded = [
        [
            beam.under(end.pushes, end.frame, flow.torque, end.speed, stand)
            for beam, end, flow in zip(beams, sample.ends, balance[:2], strict=True)
        ]
        for sample, balance in zip(samples, balances, strict=True)
    ]
    shafts = list(map(worst_of, zip(*loaded, strict=True)))
    pull = Push(np.zeros(3), 0.0, belt["pull"], belt["shaft_load"], 0.0)
    worst, sensors = worst_of(shafts), sensors_for(balances, stand)
    return {
        "name": name,
        "inputs": plain(stand),
        "input_power": drive["power"],
        "input_torque": drive["torque"],
        "output_power": max(own.given.power for own in balances),
        "output_torque": max(own.given.torque for own in balances),
        "bearing_loads": worst["bearing_loads"],
        "shaft_stress": worst["shaft_stress"],
        "static_safety": worst["static_safety"],
        "fatigue_safety": worst["fatigue_safety"],
        "bearing_life": worst["bearing_life"],
        "shafts": [*shafts, countershaft.under([pull], np.eye(4), drive["torque"], drive["speed"], stand)],
        "drive": drive,
        "brake": machine_for([own.given for own in balances], stand.brake_torque),
        "belt": belt,
        "coupling_torques": [RESERVE * torque for torque in sensors["torques"]],
        "sensors": sensors,
        "samples": [_sample(sample, balance) for sample, balance in zip(samples, balances, strict=True)],
        "notes": [],
    }


def shortfalls(entry: StandEntry, stand: Stand, hours: float) -> Iterator[Fault]:
    """`hours` is the longest life that a sample is designed for."""
    for shaft in entry["shafts"]:
        name, shorter = shaft["name"], "pulley_overhang" if shaft is entry["shafts"][-1] else "overhang"
        if (safety := min(shaft["static_safety"], shaft["fatigue_safety"])) < _LEAST_SAFETY:
            yield fault("stand-shaft-weak", name=name, safety=round_down(safety, 2), least=_LEAST_SAFETY, key=shorter)
        if shaft["bearing_life"] < hours:
            life = round_down(shaft["bearing_life"], 2)
            yield fault("stand-bearing-short-lived", name=name, size=shaft["bearing"], life=life, hours=hours)
    for key, typed, needed in (
        ("drive_torque", stand.drive_torque, entry["drive"]["least_rated_torque"]),
        ("brake_torque", stand.brake_torque, entry["brake"]["least_rated_torque"]),
        ("coupling_torque", stand.coupling_torque, max(entry["coupling_torques"])),
        ("sensor_range", stand.sensor_range, max(entry["sensors"]["torques"])),
        ("sensor_speed", stand.sensor_speed, entry["sensors"]["speed"]),
    ):
        if typed and typed < needed:
            yield fault("stand-too-small", key=key, typed=typed, needed=round_up(needed))
    for what, speed, most, unit in (
        ("belt", entry["belt"]["speed"], _FASTEST_BELT, "m/s"),
        ("faster motor", entry["sensors"]["speed"], _FASTEST_MOTOR, "rpm"),
    ):
        if speed > most:
            yield fault("stand-too-fast", what=what, speed=speed, most=most, unit=unit)
    if not entry["belt"]["width"]:
        yield fault("no-stock-belt", width=entry["belt"]["least_width"])
    if names := [sample["name"] for sample in entry["samples"] if sample["output_power"] <= 0]:
        yield fault("losses-take-all", name=names[0])
