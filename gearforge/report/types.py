"""The report's keys and their types. Lengths are mm and angles degrees; docs/report.md says what each means."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Final, NotRequired, TypedDict, final

from gearforge.core.errors import Finding
from gearforge.design.options import plain
from gearforge.report.stand_types import StandEntry

if TYPE_CHECKING:
    from gearforge.analysis.inspection import Inspection

Entry = Mapping[str, Any]
"""Any table of a report, for code that goes through its keys by a list of them."""

Matrix = list[list[float]]
Each = list[float | None]
"""A value for each gear of a pair, or None where the data for it are missing."""


class WarningEntry(TypedDict):
    code: str
    message: str
    remedy: dict[str, Any]


class MaterialEntry(TypedDict):
    name: str
    density: float | None


class DimensionsEntry(TypedDict, total=False):
    module: float
    width: float
    addendum: float
    dedendum: float
    shift: float
    root_radius: float
    transverse_pitch: float
    transverse_pressure_angle: float
    tooth_thickness: float
    pitch_diameter: float
    tip_diameter: float
    root_diameter: float
    base_diameter: float
    base_diameter_coast: float
    form_diameter: float
    helix_angle: float
    outer_diameter: float
    length: float
    height: float
    pitch_line_height: float
    pitch_angle: float
    tip_angle: float
    root_angle: float
    cone_distance: float
    apex_to_crown: float
    mounting_distance: float
    thickness_shift: float
    spiral_angle: float
    spiral_angle_outer: float
    spiral_angle_inner: float
    virtual: dict[str, float]
    lead_angle: float
    lead: float
    axial_pitch: float
    throat_diameter: float
    throat_radius: float
    inner_diameter: float


class ChecksEntry(TypedDict):
    watertight: bool
    winding_consistent: bool
    bodies: int
    degenerate_faces: int
    triangles: int
    volume: float
    solid_volume: float
    tip_diameter: NotRequired[float]
    tip_height: NotRequired[float]
    chord_error: NotRequired[float]  # these two of a part that has teeth
    flank_deviation: NotRequired[float]
    size: list[float]


class GearEntry(TypedDict):
    name: str
    role: str
    title: str
    stage: NotRequired[int]
    teeth: int
    hand: NotRequired[str]
    placement: Matrix
    dimensions: DimensionsEntry
    body: dict[str, float | str]  # by the names of the options
    inspection: NotRequired["Inspection"]
    material: NotRequired[MaterialEntry]
    checks: NotRequired[ChecksEntry]
    files: NotRequired[dict[str, str]]
    perimeters: NotRequired[int]
    infill: NotRequired[float]


class PartEntry(TypedDict):
    name: str
    placement: Matrix
    gears: list[int]
    files: NotRequired[dict[str, str]]
    bought: NotRequired[str]
    dimensions: NotRequired[dict[str, float]]  # of a spacer
    checks: NotRequired[ChecksEntry]  # of a printed part without teeth
    end_float: NotRequired[float]


class BearingEntry(TypedDict):
    part: str
    size: str
    radial: float
    axial: float
    static_safety: float | None
    life: float | None


class ShaftEntry(TypedDict):
    part: str
    diameter: float
    speed: float | None
    torque: float
    stress: float
    safety: float | None
    hub_pressure: float | None
    allowed_pressure: float | None
    bearings: list[BearingEntry]


class PurchaseEntry(TypedDict):
    count: int
    name: str
    order: str


class StepEntry(TypedDict):
    text: str
    parts: list[str]


class GearboxEntry(TypedDict):
    size: list[float]
    housing_area: float
    torque: float
    shafts: list[ShaftEntry]
    buy: list[PurchaseEntry]
    steps: list[StepEntry]
    notes: list[str]
    proved: bool


class SidewaysForces(TypedDict):
    radial: list[float]
    axial: list[float]
    normal: float


class ForcesEntry(SidewaysForces):
    tangential: float
    mate_tangential: NotRequired[float]
    rotation: NotRequired[str]
    reverse: NotRequired[SidewaysForces]


class RatingEntry(TypedDict):
    estimate: bool
    heat_model: str | None
    friction: float | None
    loss_factor: float
    efficiency: float | None
    reverse_efficiency: float | None
    self_locking: bool | None
    power_loss: float | None
    sliding_speed: Each
    cycles: Each
    root_temperature: Each
    flank_temperature: Each
    temperature_limit: Each
    safe_root_temperature: Each
    safe_flank_temperature: Each
    temperature_ceiling: Each
    solidity: list[float]
    root_stress: Each
    wear: Each
    key_pressure: Each
    root_safety: Each
    flank_safety: Each
    wear_safety: Each
    peak_safety: Each
    key_safety: Each
    flank_pressure: float | None
    deflection: float | None
    deflection_safety: float | None
    thermal_backlash_loss: float | None
    moisture_backlash_loss: float | None
    stand_ins: list[str]
    notes: list[str]


class FlankContact(TypedDict):
    transmission_error: float
    transmission_curve: list[float]
    edges: list[str]
    area: float
    along: list[float]
    across: list[float]
    pattern: list[str]


class ContactEntry(TypedDict):
    backlash_min: float
    backlash_max: float
    drive: FlankContact
    coast: FlankContact


class RollEntry(TypedDict):
    backlash_min: float
    backlash_max: float
    transmission_error: float


class PairEntry(TypedDict):
    gears: list[int]
    stage: NotRequired[int]
    centre_distance: NotRequired[float]
    shaft_angle: NotRequired[float]
    axis_offset: NotRequired[float]
    instructions: NotRequired[list[str]]
    ratio: NotRequired[float]
    working_pressure_angle: float
    backlash: float
    clearance: list[float]
    contact_ratio: float
    true_contact_ratio: float
    overlap_ratio: float
    sliding_tip: list[float]
    sliding_root: list[float]
    relative_curvature: NotRequired[float]
    contact_ratio_coast: NotRequired[float]
    true_contact_ratio_coast: NotRequired[float]
    drive_direction: NotRequired[str]
    forces: NotRequired[ForcesEntry]
    rating: NotRequired[RatingEntry]
    contact: NotRequired[ContactEntry]
    roll: NotRequired[RollEntry]


class VerdictEntry(TypedDict):
    passes: bool | None
    limit: str | None
    stage: NotRequired[int | None]
    max_torque: float | None
    failure_torque: float | None
    failure_mode: str | None
    wear_life: float | None
    max_peak_torque: float | None
    advice: str | None
    best_advice: str | None
    change: dict[str, Any] | None
    summary: str


class Transmission(TypedDict, total=False):
    """What one stage, or a whole design, makes of its input."""

    ratio: float
    travel: float
    efficiency: float
    reverse_efficiency: float
    self_locking: bool
    output_speed: float
    output_torque: float
    output_force: float


class StageEntry(Transmission):
    kind: str


class Estimates(TypedDict, total=False):
    print_time: float
    filament_length: float
    filament_mass: float
    cost: float


class PlateEntry(Estimates):
    file: str
    gears: list[int]
    parts: list[int]


class SlicingEntry(Estimates):
    settings: str
    settings_name: NotRequired[str]
    post_processed: NotRequired[bool]
    perimeters: list[int]
    plates: list[PlateEntry]


@final
class Report(Transmission):
    format_version: int
    name: str
    design: dict[str, Any]  # the options, whose types their models declare
    warnings: list[WarningEntry]
    gears: list[GearEntry]
    parts: list[PartEntry]
    pairs: list[PairEntry]
    stages: NotRequired[list[StageEntry]]
    output_backlash: NotRequired[float]
    enlargement: NotRequired[float]
    locking_friction: NotRequired[float]
    ratios: NotRequired[dict[str, float]]
    verdict: NotRequired[VerdictEntry]
    gearbox: NotRequired[GearboxEntry]
    rig: NotRequired[StandEntry]
    files: NotRequired[dict[str, str]]
    slicing: NotRequired[SlicingEntry]


@final
class Failure(TypedDict):
    """Stands for the report of a family's sample that could not be made."""

    name: str
    error: str


SIDE_NAMES: Final = ("drive", "coast")

POWER_FLOWS = {"ring_held": "sun to carrier", "sun_held": "ring to carrier", "carrier_held": "sun to ring"}
"""The way that the power takes for each key of `ratios`."""


def warning_entry(finding: Finding) -> WarningEntry:
    return {"code": finding.code, "message": finding.message, "remedy": plain(finding.remedy)}
