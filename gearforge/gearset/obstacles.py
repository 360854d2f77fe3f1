"""Parts and shafts that stand in each other's way. The teeth of a mesh are the gap engine's to check."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np

from gearforge.core.poses import are_parallel
from gearforge.gearset.envelopes import Envelope
from gearforge.gearset.gearset import Member, Mesh, Shaft

_LEAST_GAP = 0.2  # mm, or modules on finer gears, between parts that do not mesh

Where = Literal["between", "below", "above"]


class Blocked(NamedTuple):
    """A member in the way of a shaft: between that shaft's own parts, or beyond its lower or its upper end."""

    shaft: Shaft
    member: Member
    where: Where


def stages_of(member: Member) -> set[int]:
    return {toothing.stage for toothing in member.part.toothings}


def _gap(member: Member) -> float:
    return _LEAST_GAP * min(1.0, *(toothing.gear.module for toothing in member.part.toothings))


def has_wide_hub(member: Member) -> bool:
    """Whether its hub stands out beyond the roots of the teeth that it is next to."""
    blank = member.part.blank
    return bool(blank.hub and blank.hub.radius > min(radius for seat in blank.rows[-1].seats for radius, _ in seat))


def _flange(member: Member) -> Envelope | None:
    flange = member.part.blank.flange
    return Envelope.tube(member.placement, 0.0, flange.radius, flange.low, flange.high) if flange else None


def _overhanging(member: Member) -> list[Envelope]:
    """What stands out beyond a member's roots, besides its teeth."""
    return [*([Envelope.of_hub(member)] if has_wide_hub(member) else []), *filter(None, [_flange(member)])]


def flange_hits(member: Member, other: Member) -> bool:
    """Whether a member's flange is what comes too near another member."""
    return any(flange.meets(Envelope.of(other), _gap(member)) for flange in filter(None, [_flange(member)]))


def hub_hits(member: Member, other: Member) -> bool:
    """Whether a member's hub is what comes too near another member."""
    return has_wide_hub(member) and Envelope.of_hub(member).meets(Envelope.of(other), _gap(member))


def collide(one: Member, other: Member, meshes: Sequence[Mesh]) -> bool:
    """Whether two members touch anywhere in a turn, but for their teeth in mesh."""
    if not stages_of(one) & stages_of(other):
        return Envelope.in_orbit(one).meets(Envelope.in_orbit(other), min(_gap(one), _gap(other)))
    is_plain = len(one.part.toothings) == len(other.part.toothings) == 1
    if is_plain and not (_overhanging(one) or _overhanging(other)):
        return False  # within a stage, what lies inside the roots is clear of all else
    in_mesh = {gear.member for mesh in meshes for gear in mesh.gears}
    if not {one, other} <= in_mesh:
        return False  # a rack's envelope has no ends, so the piece that is in mesh stands for all
    return Envelope.of(one).meets(Envelope.of(other), 0.0, {mesh.toothings for mesh in meshes})


def collisions(members: Sequence[Member], meshes: Sequence[Mesh]) -> Iterator[tuple[Member, Member]]:
    """The pairs of members that touch."""
    return (pair for pair in combinations(members, 2) if collide(*pair, meshes))


def is_in_line(shaft: Shaft, envelope: Envelope) -> bool:
    """Whether an envelope is swept about a shaft's own axis."""
    relative = np.linalg.inv(shaft.frame) @ envelope.frame
    return envelope.is_round and are_parallel(relative) and bool(np.hypot(*relative[:2, 3]) < 1e-3)


def _place_of(shaft: Shaft, radius: float, ends: Sequence[float], envelope: Envelope, gap: float) -> Where | None:
    """Where an envelope meets a rod of this radius, whose own parts lie between these heights."""
    if is_in_line(shaft, envelope):
        return None
    middle = float((np.linalg.inv(shaft.frame) @ envelope.frame)[2, 3])
    reach = float(np.hypot(*np.abs(envelope.bounds).max(axis=0)))
    stretches: dict[Where, tuple[float, float]] = {
        "between": (min(ends), max(ends)),
        "below": (middle - reach, min(ends)),
        "above": (max(ends), middle + reach),
    }
    for where, (low, high) in stretches.items():
        if low < high and Envelope.tube(shaft.frame, 0.0, radius, low, high).meets(envelope, gap):
            return where
    return None


def blocked(shaft: Shaft, members: Sequence[Member], among: Sequence[Member], least: float = 0.0) -> Iterator[Blocked]:
    """The members, of those `among`, that stand in the way of the rod through a shaft's bores.

    Parts in line with the shaft turn round it, or on one of their own that meets it end to end. Where its
    parts have no bores, the rod has the radius `least`.
    """
    own = [member for member in members if member.shaft is shaft]
    radius = max((member.part.body.bore.shaft_radius for member in own if member.part.body.bore), default=least)
    if not radius or shaft.carrier:
        return
    poses = [(np.linalg.inv(shaft.frame) @ member.placement, member.part.blank.height) for member in own]
    ends = [float(pose[2, 3] + pose[2, 2] * z) for pose, height in poses for z in (0.0, height)]
    for member in among:
        # a mate's teeth end short of the shaft, at the gear that they mesh with, but its hub or its flange may not
        is_mate = len(member.part.toothings) == 1 and any(stages_of(member) <= stages_of(other) for other in own)
        envelopes = _overhanging(member) if is_mate else [Envelope.in_orbit(member)]
        places = [_place_of(shaft, radius, ends, envelope, _gap(member)) for envelope in envelopes]
        yield from (Blocked(shaft, member, where) for where in dict.fromkeys(places) if where)
