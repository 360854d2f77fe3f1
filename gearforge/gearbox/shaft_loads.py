"""What a rod, or the motor's own shaft, carries once its bearings and its gears have their places."""

from collections.abc import Sequence

import numpy as np

from gearforge.core.poses import Pose
from gearforge.design.hardware import Motor
from gearforge.gearbox.line import Line
from gearforge.gearbox.loads import Loads, Push
from gearforge.gearbox.motor import MOTOR, OutOfReach
from gearforge.gearbox.sizing import HubPressure, bearing_load, core_of, hub_pressures, span_of, stress_in
from gearforge.gearset.gearset import Member
from gearforge.gearset.unit import ShaftLoad


def on_line(line: Line, loads: Loads, pushes: Sequence[Push], hubs: Sequence[HubPressure] = ()) -> ShaftLoad:
    """The `hubs` are those of a planetary stage, besides the line's own gears."""
    first, second = (seat + line.bearing.width / 2 for seat in line.seats)
    span, speed, twist = span_of(pushes, line.frame, first, second), loads.speed(line.shaft), loads.twist(line.shaft)
    pressures = [*hub_pressures(line.bore, line.gears, loads), *hubs]
    pressure, allowed = max(pressures, key=lambda own: own.excess) if pressures else (None, None)
    bearings = [
        bearing_load(name, line.bearing_size, radial, span.axial, speed, loads)
        for name, radial in zip(line.named("bearing"), span.radial, strict=True)
    ]
    stress, gear = stress_in(line.bore, span, twist, loads), min(line.gears, key=core_of).name if line.gears else None
    return ShaftLoad(line.name, gear, line.bore.diameter, twist, stress, pressure, allowed, bearings, speed)


def on_motor(motor: Motor, face: Pose, gear: Member, loads: Loads) -> ShaftLoad:
    """The shaft bends from the motor's `face`, and drives only that length of the gear which it reaches.

    Raises OutOfReach where the load that was given needs the gear's whole length.
    """
    bore, twist, own = gear.part.body.bore, loads.twist(gear.shaft), loads.own(gear)
    assert bore
    share = (motor.shaft_length - float((np.linalg.inv(face) @ gear.placement)[2, 3])) / gear.part.blank.axis_height
    (whole,) = hub_pressures(bore, [gear], loads)
    if loads.is_given and share < whole.excess <= 1:
        raise OutOfReach
    frame = own.placement @ np.linalg.inv(gear.placement) @ face  # as if the gear had not been moved
    span = span_of(loads.on_shaft(gear.shaft), frame, -motor.length, 0.0)
    stress, pressure = stress_in(bore, span, twist, loads), whole.pressure / min(share, 1.0)
    return ShaftLoad(
        MOTOR, gear.name, bore.diameter, twist, stress, pressure, whole.allowed, [], loads.speed(gear.shaft)
    )
