"""From a design's flank modifications, in mm, to one gear's relief."""

from typing import Any

from gearforge.design.kinds import Design
from gearforge.design.options import flag, round_down, round_up
from gearforge.errors import Refusal
from gearforge.geometry.gear import DRIVE, Gear
from gearforge.tooth.profile import Profile
from gearforge.tooth.relief import Ramp, Relief

_SHORTEST = 0.03  # share of the flank or the face


def relief_of(gear: Gear, index: int, design: Design) -> tuple[Relief, dict[str, Any]]:
    """The relief, and this gear's value of each option that has a default.

    On a bevel gear, lengths across the tooth hold at mid-face. On an asymmetric one they hold on the drive flank.
    """
    resolved: dict[str, Any] = {}

    def value(name: str, default: Any = 0.0) -> Any:
        return design.each(name, default)[index]

    def within(name: str, default: float, low: float, high: float) -> float:
        size = resolved[name] = value(name, default)
        if not low <= size <= high:
            low, high = round_up(low), round_down(high)
            raise Refusal(
                f"{flag(name)} {size:g} does not fit the {gear.role}; it takes {low:g} to {high:g} mm.",
                [design.change_for(index, name, min(max(size, low), high)), {name: None}],
            )
        return size

    def ramp(name: str, whole: float, usual: float, longest: float) -> Ramp:
        if not value(name):
            return Ramp()
        resolved[f"{name}_shape"] = value(f"{name}_shape", "linear")
        length = within(f"{name}_length", max(usual * whole, 0.01), _SHORTEST * whole, longest * whole)
        return Ramp(value(name), length / whole, resolved[f"{name}_shape"])

    middle = gear.width / 2
    start, tip = Profile(gear, DRIVE).roll_range(middle)
    roll_length = float((tip - start) * gear.scale(middle))
    offset = within("lead_crowning_offset", 0.0, -middle, middle) if value("lead_crowning") else 0.0
    relief = Relief(
        tip=ramp("tip_relief", roll_length, 0.2, 0.9),
        root=ramp("root_relief", roll_length, 0.2, 0.9),
        ends=ramp("end_relief", gear.width, 0.15, 0.45),
        profile_crowning=value("profile_crowning"),
        profile_slope=value("profile_slope"),
        lead_crowning=value("lead_crowning"),
        peak=0.5 + offset / gear.width,
        lead_slope=value("lead_slope"),
        twist=value("twist"),
    )
    return relief, resolved
