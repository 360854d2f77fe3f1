"""The keys of a test stand in the report, and their types. docs/rig.md says what each means."""

from typing import Any, NotRequired, TypedDict


class StandShaftEntry(TypedDict):
    name: str
    diameter: float
    least_diameter: float
    span: float
    overhang: float
    bearing: str
    speed: float
    torque: float
    bending: float
    bearing_loads: list[float]
    axial_load: float
    shaft_stress: float
    static_safety: float
    fatigue_safety: float
    bearing_life: float


class MachineEntry(TypedDict):
    power: float
    torque: float
    speed: float
    motor_power: float | None
    least_rated_torque: float
    rated_torque: float


class BeltEntry(TypedDict):
    pitch: float
    pulley_teeth: int
    pulley_diameter: float
    teeth: int
    length: float
    centre_distance: float
    least_width: float
    width: float | None
    speed: float
    pull: float
    pretension: float
    shaft_load: float


class SensorsEntry(TypedDict):
    torques: list[float]
    ranges: list[float]
    speed: float
    efficiency_error: float


class StandSampleEntry(TypedDict):
    name: str
    design: dict[str, Any]
    efficiency: float | None
    input_power: float
    output_power: float
    tooth_force: float
    from_block: NotRequired[list[float]]


class StandEntry(TypedDict):
    name: str
    inputs: dict[str, Any]
    input_power: float
    input_torque: float
    output_power: float
    output_torque: float
    bearing_loads: list[float]
    shaft_stress: float
    static_safety: float
    fatigue_safety: float
    bearing_life: float
    shafts: list[StandShaftEntry]
    drive: MachineEntry
    brake: MachineEntry
    belt: BeltEntry
    coupling_torques: list[float]
    sensors: SensorsEntry
    samples: list[StandSampleEntry]
    notes: list[str]
