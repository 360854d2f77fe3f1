"""The flow of power through the stand, and the motors, the belt, the couplings and the sensors that it needs."""

from collections.abc import Sequence
from math import ceil, floor, log10, pi
from typing import NamedTuple

from gearforge.formulas.stand import before_shaft, behind_shaft, belt_forces, belt_width, power
from gearforge.report.stand_types import BeltEntry, MachineEntry, SensorsEntry
from gearforge.stand.options import Stand
from gearforge.stand.samples import Mounted

# Rated powers of IEC 60072 in W, and widths of toothed belts in mm. Both are from memory.
_POWERS = 60, 90, 120, 180, 250, 370, 550, 750, 1100, 1500, 2200, 3000, 4000, 5500, 7500, 11000, 15000, 18500, 22000
_BELT_WIDTHS = 6, 10, 16, 25, 32, 50, 75, 100
_BASE_SPEED = 1400.0  # rpm of a four-pole motor at 50 Hz. An inverter holds its torque below that, and its power above.
_MOTOR_RESERVE = 1.25  # a judgement
RESERVE = 1.5
"""The factor on the torque by which couplings and sensors are chosen, which the polymer study has for couplings."""
_USUAL_PULLEY = 40  # teeth


class Flow(NamedTuple):
    """At one end of the test box."""

    power: float
    speed: float

    @property
    def torque(self) -> float:
        return self.power / float(power(1.0, self.speed))


class Balance(NamedTuple):
    """The flow of one sample's power."""

    taken: Flow
    at_output_gear: Flow
    given: Flow


def balance_of(sample: Mounted, stand: Stand) -> Balance:
    """Teeth whose efficiency is not known are taken to lose nothing, which asks most of the brake."""
    first, second = (end.speed for end in sample.ends)
    losses, at_gear = (stand.bearing_efficiency / 100, stand.seal_loss), float(power(sample.torque, first))
    passed = at_gear * (stand.mesh_efficiency / 100 if stand.mesh_efficiency else sample.efficiency or 1.0)
    taken, given = float(before_shaft(at_gear, *losses)), float(behind_shaft(passed, *losses))
    return Balance(Flow(taken, first), Flow(passed, second), Flow(given, second))


def machine_for(flows: Sequence[Flow], rated_torque: float | None) -> MachineEntry:
    """What the drive or the brake must do, and the smallest standard motor that does it with a reserve."""
    needed = max(float(power(abs(flow.torque), max(flow.speed, _BASE_SPEED))) for flow in flows)
    at_base = float(power(1.0, _BASE_SPEED))
    standard = next((size for size in _POWERS if size >= _MOTOR_RESERVE * needed), None)
    return {
        "power": max(abs(flow.power) for flow in flows),
        "torque": max(abs(flow.torque) for flow in flows),
        "speed": max(flow.speed for flow in flows),
        "motor_power": standard,
        "least_rated_torque": needed / at_base,
        "rated_torque": rated_torque or (standard or _MOTOR_RESERVE * needed) / at_base,
    }


def belt_for(drive: MachineEntry, first_gear: float, stand: Stand) -> BeltEntry:
    """It runs 1:1 from the drive to the countershaft. A pulley that is chosen is as large as the `first_gear`."""
    pitch = stand.belt_pitch
    teeth = stand.pulley_teeth or max(_USUAL_PULLEY, ceil(pi * first_gear / pitch))
    diameter = teeth * pitch / pi
    distance = max((stand.drive_width + stand.brake_width) / 2 + stand.motor_gap, 1.5 * diameter)
    count = round(2 * distance / pitch + teeth)
    least = float(belt_width(stand.breakdown * drive["rated_torque"], teeth, stand.belt_rating))
    pull, pretension, load = map(float, belt_forces(drive["torque"], diameter))
    return {
        "pitch": pitch,
        "pulley_teeth": teeth,
        "pulley_diameter": diameter,
        "teeth": count,
        "length": count * pitch,
        "centre_distance": (count - teeth) * pitch / 2,
        "least_width": least,
        "width": next((width for width in _BELT_WIDTHS if width >= least), None),
        "speed": pi * diameter * drive["speed"] / 60_000,
        "pull": pull,
        "pretension": pretension,
        "shaft_load": load,
    }


def _round_range(least: float) -> float:
    """The next of 1, 2, 5, 10 and so on.

    >>> _round_range(3.3), _round_range(0.11)
    (5.0, 0.2)
    """
    decade = 10.0 ** floor(log10(least))
    return next(round(step * decade, 12) for step in (1, 2, 5, 10) if step * decade >= least)


def sensors_for(balances: Sequence[Balance], stand: Stand) -> SensorsEntry:
    """One at each end, each with the range that its own torque needs."""
    ends = [own.taken for own in balances], [own.given for own in balances]
    needed = [max(max(abs(flow.torque) for flow in flows), 1e-6) for flows in ends]
    ranges = [stand.sensor_range or _round_range(RESERVE * torque) for torque in needed]
    errors = [  # of the two powers at the gears, each as a share of its own
        ranges[0] / own.taken.torque + ranges[1] / own.at_output_gear.torque for own in balances
    ]
    return {
        "torques": needed,
        "ranges": ranges,
        "speed": max(flow.speed for flows in ends for flow in flows),
        "efficiency_error": stand.sensor_accuracy * max(errors),
    }
