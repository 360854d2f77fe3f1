"""Chooses stock rods and bearings for their loads, and works out what they then carry."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gearforge.analysis.rating.drive import key_length
from gearforge.core.poses import Pose, transformed
from gearforge.design.hardware import BEARING_RATINGS, BEARINGS, RODS
from gearforge.formulas.shafts import bearing_life, flat_pressure, shaft_stress, static_load
from gearforge.formulas.strength import key_pressure
from gearforge.gearbox.loads import Loads, Push
from gearforge.gearset.gearset import Member
from gearforge.gearset.unit import ALLOWED_STRESS, BearingLoad
from gearforge.parts.blank import MARGIN
from gearforge.parts.bore import Bore

# The thinnest rods that are chosen where the gears have room. One under 5 mm bends and is hard to file, and the
# output also takes the user's own pulley or lever.
_USUAL_ROD, _USUAL_OUTPUT = 5.0, 8.0
_REACH = 8.0  # mm from a gear to the middle of its bearing, before the housing is known


class Span(NamedTuple):
    """What a shaft and its two bearings carry, in N and N·m. Forces add as if all acted one way: these are bounds."""

    radial: tuple[float, float]
    axial: float
    bending: float


def span_of(pushes: Sequence[Push], frame: Pose, first: float, second: float) -> Span:
    """For bearings whose middles lie at these two places along the frame's Z axis, the lower first."""
    radial, bending, length = np.zeros(2), 0.0, second - first
    for push in pushes:
        z, tilt = float(transformed(push.point, np.linalg.inv(frame))[2]), push.axial * push.radius
        radial += (push.across * np.abs([second - z, z - first]) + tilt) / length
        share = max(second - z, z - first) / length
        lever = (second - z) * (z - first) / length if share <= 1 else max(first - z, z - second)
        bending += (push.across * lever + tilt * min(share, 1.0)) / 1000
    return Span((float(radial[0]), float(radial[1])), sum(push.axial for push in pushes), bending)


def likely_span(pushes: Sequence[Push], members: Sequence[Member]) -> Span:
    """The same with a bearing a little beyond each end of the gears."""
    frame = members[0].placement
    poses = [(np.linalg.inv(frame) @ member.placement, member.part.reach[1]) for member in members]
    ends = [float(pose[2, 3] + pose[2, 2] * z) for pose, height in poses for z in (0.0, height)]
    return span_of(pushes, frame, min(ends) - _REACH, max(ends) + _REACH)


def core_of(member: Member) -> float:
    """The radius within which a hole may run through a gear."""
    blank = member.part.blank
    roots = blank.web.roots - MARGIN * member.part.toothings[0].gear.module if blank.web else blank.least_seat
    return min(blank.least_seat, roots if member.part.toothings[0].gear.pitch_angle else blank.least_seat)


def thinnest_section(bore: Bore) -> float:
    """The diameter of the round shaft that fits inside this one, with its flats or its keyway."""
    return bore.diameter - bore.key.shaft_depth if bore.key else bore.flats or bore.diameter


def stress_in(bore: Bore, span: Span, twist: float, loads: Loads) -> float:
    """At the peak of the load."""
    return float(shaft_stress(span.bending * loads.peak / loads.torque, twist, thinnest_section(bore)))


def pressure_on(bore: Bore, torque: float, length: float) -> float | None:
    """That of the flats on a hub of this length; None without any."""
    if not (bore.flats and torque):
        return None
    count = 2 if bore.shape == "double-d" else 1
    return float(flat_pressure(torque / count, bore.diameter, (bore.diameter - bore.flats) / count, length))


class HubPressure(NamedTuple):
    """That of a flat or a key on a hub, in MPa at the peak."""

    pressure: float
    allowed: float

    @property
    def excess(self) -> float:
        return self.pressure / self.allowed


def hub_pressures(bore: Bore, members: Sequence[Member], loads: Loads) -> Iterator[HubPressure]:
    """For each of these gears that a flat or a key drives. A clamp drives by friction instead."""
    for member in (member for member in members if not member.part.body.choice.clamp):
        row, torque = member.part.toothings[0], loads.at_hub(member)
        if key := bore.key:
            length = key_length(loads.gearset, member.part, key)
            pressure: float | None = float(key_pressure(torque, bore.diameter, length, key.height - key.shaft_depth))
        else:
            pressure = pressure_on(bore, torque, member.part.blank.axis_height)
        if pressure:
            yield HubPressure(pressure, loads.allowed_pressure(row))


def carries(bore: Bore, members: Sequence[Member], span: Span, loads: Loads) -> bool:
    """Whether the shaft for such a bore is strong enough, and its flat or its key large enough."""
    is_strong = stress_in(bore, span, loads.twist(members[0].shaft), loads) <= ALLOWED_STRESS
    return is_strong and all(own.excess <= 1 for own in hub_pressures(bore, members, loads))


def rods_within(radius: float, is_output: bool) -> list[float]:
    """The stock sizes that fit, in the order in which they are tried."""
    fitting = [diameter for diameter in RODS if diameter / 2 <= radius]
    least = _USUAL_OUTPUT if is_output else _USUAL_ROD
    return [diameter for diameter in fitting if diameter >= least] or fitting[-1:]


def bearing_load(name: str, size: str, radial: float, axial: float, speed: float | None, loads: Loads) -> BearingLoad:
    """The static safety is that at the peak of the load."""
    rating, static = BEARING_RATINGS[size]
    if radial + axial < 1e-9:
        return BearingLoad(name, size, 0.0, 0.0, None, None)
    safety = static / float(static_load(radial, axial)) * loads.torque / loads.peak
    life = float(bearing_life(rating, static, radial, axial, speed)) if speed else None
    return BearingLoad(name, size, radial, axial, safety, life)


def _lasts(size: str, span: Span, speed: float | None, loads: Loads) -> bool:
    bearing = bearing_load("", size, max(span.radial), span.axial, speed, loads)
    return (bearing.static_safety or 1.0) >= 1 and (bearing.life or loads.life) >= loads.life


def bearing_for(diameter: float, span: Span, speed: float | None, loads: Loads, room: float) -> str:
    """The first for this rod that stays within a radius and lasts. Else the strongest that fits, or the smallest."""
    sizes = [size for size in BEARING_RATINGS if BEARINGS[size].bore == diameter]
    if not (fitting := [size for size in sizes if BEARINGS[size].outside / 2 <= room]):
        return min(sizes, key=lambda size: BEARINGS[size].outside)
    lasting = (size for size in fitting if _lasts(size, span, speed, loads))
    return next(lasting, max(fitting, key=BEARING_RATINGS.__getitem__))


def has_bearing(diameter: float, span: Span, speed: float | None, loads: Loads) -> bool:
    """Whether any stock bearing for this rod lasts."""
    return _lasts(bearing_for(diameter, span, speed, loads, np.inf), span, speed, loads)
