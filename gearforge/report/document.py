"""A plan's numbers, as the report holds them."""

from math import degrees, pi, prod
from typing import Any, cast

from gearforge.analysis.rating.drive import locking_friction
from gearforge.analysis.rating.notes import notes
from gearforge.core.poses import Pose
from gearforge.design.options import plain
from gearforge.design.text import FORMAT_VERSION
from gearforge.gearset.gearset import Member, Mesh, PlacedGear
from gearforge.gearset.motion import Motion
from gearforge.parts.part import Body
from gearforge.plan import Plan
from gearforge.report.contact import contact_entry
from gearforge.report.gearbox import gearbox_entry
from gearforge.report.rating import forces_entry, rating_entry, verdict_entry
from gearforge.report.types import (
    DimensionsEntry,
    GearEntry,
    Matrix,
    PairEntry,
    PartEntry,
    Report,
    Transmission,
    warning_entry,
)
from gearforge.teeth.gear import COAST, Gear
from gearforge.teeth.path_of_contact import active, between_tips
from gearforge.wording.catalogue import text_of


def dimensions_of(gear: PlacedGear) -> DimensionsEntry:
    """The nominal dimensions of a gear's teeth, and those of its body that a machine depends on."""
    return cast("DimensionsEntry", {**gear.toothing.gear.dimensions(), **gear.member.part.body.dimensions})


def _matrix(pose: Pose) -> Matrix:
    return list((pose.round(12) + 0.0).tolist())


def _body(body: Body, gear: Gear) -> dict[str, float | str]:
    """What a part has inside its teeth, by the names of the options, with the bore and the keyway as they are."""
    options: dict[str, Any] = {**body.choice._asdict(), **body.features, "sector_teeth": gear.sector_teeth or None}
    if bore := body.bore:
        options |= {"bore": bore.diameter, "bore_shape": bore.shape, "across_flats": bore.flats}
        options |= {"key_width": bore.key.width, "key_depth": bore.key.hub_depth} if bore.key else {}
    return {name: value for name, value in options.items() if value is not None}


def _gear(plan: Plan, placed: PlacedGear) -> GearEntry:
    toothing, gear = placed.toothing, placed.toothing.gear
    entry: GearEntry = {
        "name": placed.name,
        "role": gear.role,
        "title": toothing.title,
        "teeth": gear.teeth,
        "placement": _matrix(plan.placement(placed.member)),
        "dimensions": dimensions_of(placed),
        "body": _body(placed.member.part.body, gear),
    }
    if plan.has_stages:
        entry["stage"] = toothing.stage + 1
    if filling := plan.gearset.stages[toothing.stage].design.filling:
        entry["perimeters"], entry["infill"] = filling.perimeters, filling.infill
    if gear.hand_name:
        entry["hand"] = gear.hand_name
    if inspection := plan.inspection[plan.gearset.stages[toothing.stage].toothings[toothing.index]]:  # also of a piece
        entry["inspection"] = inspection.copy()
    if material := plan.gearset.stages[toothing.stage].design.materials[toothing.index]:
        entry["material"] = {"name": material.name, "density": material.density}
    return entry


def _part(plan: Plan, member: Member) -> PartEntry:
    part, placement = member.part, _matrix(plan.placement(member))
    entry: PartEntry = {"name": member.name, "placement": placement, "gears": plan.gearset.gear_numbers(member)}
    if part.bought:
        entry["bought"] = part.bought
    if part.body.features and not part.toothings:
        entry["dimensions"] = dict(part.body.features)
    return entry


def _geometry(mesh: Mesh, gears: list[int]) -> PairEntry:
    pair = mesh.pair
    middle, real = pair.at(pair.width / 2), active(pair)
    at_start, at_end = real.specific_sliding(real.start), real.specific_sliding(real.end)
    entry: PairEntry = {
        "gears": gears,
        "working_pressure_angle": degrees(pair.working_path().angle(0.0)),
        "backlash": mesh.backlash,
        "clearance": list(pair.clearances),
        "contact_ratio": between_tips(middle).ratio,
        "true_contact_ratio": real.ratio,
        "overlap_ratio": pair.overlap_ratio,
        "sliding_tip": [float(at_end[0]), float(at_start[1])],
        "sliding_root": [float(at_start[0]), float(at_end[1])],
    }
    entry.update(cast("PairEntry", pair.mounting()))
    if pair.ratio:
        entry["ratio"] = pair.ratio
    if pair.first.is_involute or real.path.angle(0.0):  # a cycloid's has no limit at the pitch point
        entry["relative_curvature"] = float(real.relative_curvature(0.0) / pair.contact_scale)
    if COAST in pair.first.sides:
        entry["contact_ratio_coast"] = between_tips(middle, COAST).ratio
        entry["true_contact_ratio_coast"] = active(pair, COAST).ratio
    if COAST in pair.first.sides and not mesh.is_crossed:
        entry["drive_direction"] = "anticlockwise"  # of the pair's first gear, seen from its +Z, when it drives
    return entry


def _pair(plan: Plan, mesh: Mesh) -> PairEntry:
    gearset, number = plan.gearset, plan.gearset.distinct_number(mesh)
    entry, design = (
        _geometry(mesh, [gearset.gears.index(gear) for gear in mesh.gears]),
        gearset.stages[mesh.stage].design,
    )
    if plan.has_stages:
        entry["stage"] = mesh.stage + 1
    # The first says how the pair goes together, and a gearbox has its own steps for that.
    if instructions := design.instructions(mesh.pair.gears)[1 if gearset.unit else 0 :]:
        entry["instructions"] = list(map(text_of, instructions))
    if rating := plan.rating:
        rated = rating.drive.meshes[number]
        entry["forces"] = forces_entry(rated, rating.drive.tangential(rated, rating.service.torque))
        if rating.assessments:
            found = rating.assessments[number]
            entry["rating"] = rating_entry(found, [*design.rating_notes(), *notes(rating.drive, found)])
    if marking := plan.markings.get(gearset.distinct_meshes[number]):
        entry["contact"] = contact_entry(gearset.distinct_meshes[number], marking, design.compound_thickness)
    return entry


def _transmission(plan: Plan, motion: Motion, stages: range) -> Transmission:
    """What these stages make of their input. The speed and the torque are those at their end."""
    first, last = plan.gearset.stages[stages[0]], plan.gearset.stages[stages[-1]]
    ratio, moved, turns = (
        motion.ratio(first.input, last.output),
        abs(motion.speed(last.output)),
        last.toothings[-1].flank.wrap.is_closed,
    )
    entry: Transmission = {"ratio": ratio} if turns else {"travel": 2 * pi / abs(ratio)}
    if rating := plan.rating:
        shares, torque = [rating.drive.efficiencies[number] for number in stages], rating.service.torque
        load = torque * rating.drive.passed_on(stages.stop) / moved
        entry.update({"output_torque": load} if turns else {"output_force": 1000 * load})
        if speed := rating.service.speed:
            entry["output_speed"] = speed * moved if turns else speed * moved * pi / 30
        if None not in shares:
            entry["efficiency"] = 100 * prod(share.forward for share in shares if share)
            entry["reverse_efficiency"] = 100 * prod(share.backward for share in shares if share)
            entry["self_locking"] = any(share.locks for share in shares if share)
    return entry


def report_of(plan: Plan) -> Report:
    """All that is known before anything is built."""
    design, gearset = plan.design, plan.gearset
    report: Report = {
        "format_version": FORMAT_VERSION,
        "name": plan.name,
        "design": {"kind": design.kind, **plain(design)},
        "warnings": [warning_entry(finding) for finding in plan.warnings],
        "gears": [_gear(plan, gear) for gear in gearset.gears],
        "parts": [_part(plan, member) for member in gearset.all_members],
        "pairs": [_pair(plan, mesh) for mesh in gearset.meshes],
    }
    if design.enlargement != 1:
        report["enlargement"] = design.enlargement
    if gearset.meshes:
        motion, count = Motion(gearset), len(gearset.stages)
        report.update(cast("Report", _transmission(plan, motion, range(count))))
        report["output_backlash"] = degrees(motion.output_backlash) if "ratio" in report else motion.output_backlash
        if friction := locking_friction(gearset, motion):
            report["locking_friction"] = friction
        if plan.has_stages:
            report["stages"] = [
                {"kind": stage.design.kind, **_transmission(plan, motion, range(number, number + 1))}
                for number, stage in enumerate(gearset.stages)
            ]
    if plan.rating and plan.rating.verdict:
        report["verdict"] = verdict_entry(plan, plan.rating, plan.rating.verdict)
    if gearset.unit:
        report["gearbox"] = gearbox_entry(gearset.unit)
    if plan.stand:
        report["rig"] = plan.stand
    report.update(cast("Report", design.extra_numbers()))
    return report
