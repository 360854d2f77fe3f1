"""Finds out, before anything is built, whether teeth, parts or shafts would run into each other."""

from collections.abc import Iterator

import numpy as np

from gearforge.analysis.rolling import exact_roll
from gearforge.analysis.skew_rolling import exact_skew_roll
from gearforge.core.dialect import listed
from gearforge.core.errors import Change
from gearforge.core.faults import Fault, Refusal, fault
from gearforge.core.rounding import round_down, round_up
from gearforge.core.tolerances import allowed_overlap
from gearforge.design.alternatives import fallback_changes, lower_addenda, roomier
from gearforge.gearset.gearset import Gearset, Member, Mesh
from gearforge.gearset.obstacles import blocked, collisions, flange_hits, has_wide_hub, hub_hits, stages_of
from gearforge.teeth.path_of_contact import active

_UNEVEN = 0.005  # mm of transmission error


def _teeth(gearset: Gearset, mesh: Mesh) -> Iterator[Fault]:
    stage, pair = gearset.stages[mesh.stage], mesh.pair
    rolled = (exact_skew_roll if mesh.is_crossed else exact_roll)(*mesh.measured, mesh.as_measured(mesh.relative))
    gear = pair.first
    if rolled.overlap > allowed_overlap(gear.module):
        remedies: list[Change] = [{"shorten_tips": True}, {"root_radius": None}]
        remedies.append({"backlash": round_up(mesh.backlash + 2.2 * rolled.overlap, 2)})
        remedies += [*lower_addenda(stage.design), *fallback_changes(stage.design)]
        found = fault("teeth-collide", remedies, first=gear.role, second=pair.second.role, overlap=rolled.overlap)
        raise Refusal(found.of_stage(mesh.stage))
    if (
        mesh.is_crossed
        or gear.is_conjugate
        or rolled.transmission_error <= _UNEVEN
        or any(flank.relief for flank in mesh.flanks)
    ):
        return
    if all(active(pair, side).ratio > 1 for side in gear.sides):
        yield fault("back-cone-error", [{"flank": "spherical"}], error=rolled.transmission_error).of_stage(mesh.stage)


def _smaller_hubs(gearset: Gearset, member: Member) -> tuple[int, list[Change]]:
    """The stage of a wide hub, and the changes to it that narrow the hub down to the roots of its gear."""
    top, blank = member.part.toothings[-1], member.part.blank
    assert blank.hub
    design, sizes = (
        gearset.resolved.stage_designs()[top.stage],
        2 * np.linspace(blank.hub.radius, top.seats[0][0][0] if blank.hub.is_on_bed else top.seats[-1][1][0], 6),
    )
    return top.stage, [design.change_for(top.index, hub_diameter=round_down(float(size))) for size in sizes[1:]]


def _smaller_flanges(gearset: Gearset, member: Member) -> tuple[int, list[Change]]:
    """The same for a flange, down to the tips of its gear, and then none."""
    low, blank = member.part.toothings[0], member.part.blank
    design = gearset.resolved.stage_designs()[low.stage]
    sizes = 2 * np.linspace(blank.bed_radius, low.seats[0][0][0], 6)[1:-1]
    narrower = [design.change_for(low.index, flange_diameter=round_down(float(size))) for size in sizes]
    return low.stage, [*narrower, design.change_for(low.index, flange_diameter=None, flange_thickness=None)]


def _check_parts(gearset: Gearset) -> None:
    for one, other in collisions(gearset.members, gearset.meshes):
        for member, obstacle in ((one, other), (other, one)):
            if hub_hits(member, obstacle):
                stage, remedies = _smaller_hubs(gearset, member)
                values = {"name": member.name, "other": obstacle.name, "diameter": member.part.body.choice.hub_diameter}
                raise Refusal(Fault("hub-collides", values, tuple(remedies), stage))
        if flanged := [pair for pair in ((other, one), (one, other)) if flange_hits(*pair)]:
            member, obstacle = flanged[0]
            stage, remedies = _smaller_flanges(gearset, member)
            raise Refusal(
                Fault("flange-collides", {"name": member.name, "other": obstacle.name}, tuple(remedies), stage)
            )
        stage = max(stages_of(one) | stages_of(other))
        found = fault("parts-collide", roomier(gearset.stages[stage].design), one=one.name, other=other.name)
        raise Refusal(found.of_stage(stage))


def _shaft(gearset: Gearset, own: Member) -> Iterator[Fault]:
    """A shaft needs a bearing at one end at least, and is better held at both."""
    others = [member for member in gearset.members if member.shaft is not own.shaft]
    if not (found := list(blocked(own.shaft, gearset.members, others))):
        return
    ends, obstacle = {item.where for item in found}, found[0].member
    carried = {number for member in gearset.members if member.shaft is own.shaft for number in stages_of(member)}
    if has_wide_hub(obstacle) and stages_of(obstacle) <= carried:
        stage, remedies = _smaller_hubs(gearset, obstacle)
    elif obstacle.part.blank.flange and stages_of(obstacle) <= carried:
        stage, remedies = _smaller_flanges(gearset, obstacle)
    else:
        stage = min(carried, key=lambda number: min(abs(number - other) for other in stages_of(obstacle)))
        remedies = roomier(gearset.stages[stage].design)
    values = {"subject": own.name, "name": own.name, "others": listed(item.member.part.name for item in found)}
    if "between" in ends or len(ends) > 1:
        raise Refusal(Fault("shaft-blocked", values, tuple(remedies), stage))
    yield Fault("shaft-one-sided", values, tuple(remedies), stage)


def running_faults(gearset: Gearset) -> list[Fault]:
    """What is amiss when a gearset turns. Raises Refusal for a collision."""
    faults = [found for mesh in gearset.distinct_meshes for found in _teeth(gearset, mesh)]
    _check_parts(gearset)
    if gearset.unit:  # whose shafts have their bearings already
        return faults
    firsts = {member.shaft: member for member in reversed(gearset.members)}
    return faults + [found for member in reversed(firsts.values()) for found in _shaft(gearset, member)]
