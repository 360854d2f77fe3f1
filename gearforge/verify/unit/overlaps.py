"""No two pieces overlap, at rest or anywhere in a turn. Teeth in mesh are the roll's to check."""

from collections.abc import Iterator
from itertools import combinations

from gearforge.gearset.gearset import Member, Shaft
from gearforge.verify.unit.pieces import Pieces, Solid, is_on_axis, overlap


def _pairs(pieces: Pieces) -> Iterator[tuple[Member, Member]]:
    for one, other in combinations(pieces.members.values(), 2):
        if frozenset((one.name, other.name)) not in pieces.meshes:
            yield one, other


def at_rest(pieces: Pieces) -> Iterator[str]:
    """What is wrong, in words."""
    for one, other in _pairs(pieces):
        if any(pieces.near(pieces.boxes[one.name], [other.name])) and (
            volume := overlap(pieces.solids[one.name], pieces.solids[other.name])
        ):
            yield f"the {one.name} and the {other.name} overlap by {volume:.2g} mm³"


def _axle(pieces: Pieces, shaft: Shaft) -> str:
    """A piece whose own axis is that of a shaft."""
    return next(
        name for name, member in pieces.members.items() if member.shaft is shaft and is_on_axis(member, shaft.frame)
    )


def _rooms(pieces: Pieces, axles: dict[Shaft, str], one: Member, other: Member) -> tuple[Solid, Solid]:
    """What the two take of the room while they move against each other. The first is one that turns."""

    def whole(member: Member) -> Solid:
        if member.shaft.is_held:
            return pieces.solids[member.name]
        return pieces.turned(member.name, axles[member.shaft.carrier or member.shaft])

    if one.shaft.carrier and one.shaft.carrier is other.shaft:
        return pieces.turned(one.name), pieces.solids[other.name]
    if one.shaft.carrier and one.shaft.carrier is other.shaft.carrier:
        return pieces.turned(one.name), pieces.turned(other.name)
    return whole(one), whole(other)


def in_a_turn(pieces: Pieces) -> Iterator[str]:
    """What is wrong, in words."""
    shafts = {member.shaft for member in pieces.members.values() if not (member.shaft.is_held or member.shaft.carrier)}
    axles, driven = {shaft: _axle(pieces, shaft) for shaft in shafts}, pieces.gearset.stages[0].input
    for pair in _pairs(pieces):
        one, other = sorted(pair, key=lambda member: (member.shaft.is_held, not member.shaft.carrier))
        is_on_motor = other.name == pieces.unit.motor and one.shaft is driven  # whose shaft turns too
        if not (one.shaft is other.shaft or one.shaft.is_held or is_on_motor) and overlap(
            *_rooms(pieces, axles, one, other)
        ):
            yield f"the {one.name} hits the {other.name} as it turns"
