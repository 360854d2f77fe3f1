"""From a design that asks for a gearbox to its gearset with the whole unit."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from gearforge.core.faults import Fault, Phrase, Refusal, phrase, refusal
from gearforge.core.poses import Pose, transformed
from gearforge.core.rounding import round_down
from gearforge.design.design import Design
from gearforge.gearbox import rules
from gearforge.gearbox.bores import with_bores
from gearforge.gearbox.case import Case
from gearforge.gearbox.inputs import Input, OnCase, OnMotor, OnRod
from gearforge.gearbox.kit import Kit
from gearforge.gearbox.limits import overloads
from gearforge.gearbox.line import Line, carried
from gearforge.gearbox.loads import Loads
from gearforge.gearbox.motor import MOTOR, OutOfReach
from gearforge.gearbox.parting import parting_frames
from gearforge.gearbox.regrown import with_members
from gearforge.gearbox.rooms import point_on
from gearforge.gearbox.seating import Loose, Seating
from gearforge.gearbox.shapes import FLIP, along, corners_of
from gearforge.gearbox.stack import PlanetaryStack
from gearforge.gearset.gearset import Gearset
from gearforge.gearset.unit import Unit

_SET_SCREW = "M3"
_MOST_FLOAT = 1.5  # mm in a parted housing, where two gears end to end add their gaps


def _lines(gearset: Gearset, stages: int) -> Iterator[Line]:
    """The shafts of so many stages, from the input on."""
    members = [member for member in gearset.members if member.part.toothings[0].stage < stages]
    shafts = list(dict.fromkeys(member.shaft for member in members))
    for number, shaft in enumerate(shafts, 1):
        own = [member for member in members if member.shaft is shaft]
        bore, frame = own[0].part.body.bore, own[0].placement
        assert bore
        name = (
            "input shaft"
            if number == 1
            else "output shaft"
            if shaft is gearset.stages[-1].output
            else f"shaft {number}"
        )
        parts = sorted((carried(member, frame) for member in own), key=lambda part: part.low)
        yield Line(name, shaft, frame, bore, parts, is_locked=any(member.part.body.fastening for member in own))


def _seating(
    kit: Kit, gearset: Gearset, loads: Loads, frame: Pose, is_on_motor: bool, toward: Pose | None
) -> Seating | None:
    """The shafts in a housing with this frame: with an upright input in the base, and an upright output in the lid.

    The output must lead `toward` a planetary stage, if there is one. None if they cannot leave the housing so.
    """
    lines = list(_lines(gearset, rules.first_with_carrier(gearset)))
    seating, first, last = Seating(kit, gearset, lines, frame, is_on_motor), lines[0], lines[-1]
    seating.choose(loads)
    centre = np.mean([point_on(line.frame, (line.end(-1) + line.end(1)) / 2) for line in lines], axis=0)
    for line, wanted in ((first, -1), (last, 1)):
        if seating.is_upright(line):
            seating.exits[line] = wanted * seating.up(line)
        else:
            beyond = (point_on(line.frame, line.end(1)) + point_on(line.frame, line.end(-1))) / 2 - centre
            seating.exits[line] = line.side or (1 if beyond @ along(line.frame) > 1e-3 else -1)
    is_led = toward is None or (seating.is_upright(last) and along(toward) @ along(frame) > 0)
    is_driven = not is_on_motor or (seating.is_upright(first) and seating.up(first) > 0)
    return (
        seating if is_led and is_driven and all(line.side in (0, way) for line, way in seating.exits.items()) else None
    )


def _cases(
    kit: Kit, gearset: Gearset, loads: Loads, is_on_motor: bool, toward: Pose | None
) -> Iterator[tuple[Seating, Pose]]:
    """Each way to part the housing. A bevel wheel lies in the base where it can, so that its pinion is laid on it."""
    frames = [line.frame for line in _lines(gearset, rules.first_with_carrier(gearset))]
    if not (planes := parting_frames(frames)):
        raise refusal("no-parting-plane", [{"layout": None}, {"shaft_angle": None}, {"gearbox": None}])
    for frame in (own for plane in planes for own in (plane, plane @ FLIP)):
        if seating := _seating(kit, gearset, loads, frame, is_on_motor, toward):
            yield seating, frame


def _case(
    kit: Kit, gearset: Gearset, loads: Loads, is_on_motor: bool, stack: PlanetaryStack | None
) -> tuple[Case, OnCase | None]:
    """The first parted housing that can be laid out, with what stands on it. Raises Refusal or OutOfReach."""
    failure: Exception = OutOfReach() if is_on_motor else refusal("no-way-out", [{"layout": None}, {"gearbox": None}])
    for seating, frame in _cases(kit, gearset, loads, is_on_motor, stack.frame if stack else None):
        try:
            seating.seat()
            drive = OnCase(kit, seating.lines[-1], stack.sun, stack.floor, loads) if stack else None
            if stack and drive:
                stack.size(drive)
            case = Case(kit, gearset, seating, frame, drive.rider(stack.radius) if stack and drive else None)
            case.lay_out()
        except (Refusal, OutOfReach) as error:
            failure = failure if is_on_motor else error
        else:
            return case, drive
    raise failure


def _notes(gearset: Gearset, loads: Loads, stack: PlanetaryStack | None) -> Iterator[Phrase]:
    yield phrase("never-printed")
    if not loads.is_given:
        yield phrase("sized-without-load", torque=loads.torque)
    if stack and any(tier.sun.part.toothings[0].gear.helix_angle for tier in stack.tiers):
        yield phrase("plain-thrust")


def _largest(kit: Kit) -> tuple[str, list[float]]:
    sizes = {
        part.name: np.ptp(np.vstack([corners_of(own) for own in part.in_file(part.stock)]), axis=0)
        for part in kit.parts
    }
    name = max(sizes, key=lambda name: sizes[name][:2].max())
    return name, sizes[name].tolist()


def _unit(gearset: Gearset, is_on_motor: bool) -> Gearset:
    design, first = gearset.design, rules.first_with_carrier(gearset)
    kit, loads, motor = Kit(gearset.stages[0].design), Loads(gearset), design.motor and str(design.motor)
    stack = PlanetaryStack(kit, gearset, first, loads) if first < len(gearset.stages) else None
    area, members = 0.0, {}
    if first:
        case, on_case = _case(kit, gearset, loads, is_on_motor, stack)
        case.draw()
        frame, area = case.frame, case.area
        if stack and on_case:
            on_case.stand_on(case)
            stack.draw(on_case, case.top - float((np.linalg.inv(frame) @ stack.frame)[2, 3]) - on_case.bottom)
        else:
            case.assemble(loads)
        housing = [case.base, case.lid, *(stack.housing if stack else ())]
    elif stack:
        drive: Input = (
            OnMotor(kit, str(motor), stack.sun, stack.floor)
            if is_on_motor
            else OnRod(kit, motor or None, stack.sun, stack.floor, loads)
        )
        stack.size(drive)
        stack.draw(drive)
        frame, housing = stack.housing[0].placement, stack.housing
    if stack:
        area += stack.area - (2 * np.pi * stack.radius**2 if first else 0.0)
        members = {gear.name: gear for tier in stack.tiers for gear in tier.gears}
    corners = transformed(
        np.vstack([corners_of(shape) for part in housing for shape in part.stock]), np.linalg.inv(frame)
    )
    unit = Unit(
        kit.members(),
        kit.steps,
        kit.screws,
        kit.locks,
        kit.shafts,
        loads.torque,
        MOTOR if motor else None,
        max(_MOST_FLOAT if first else 0.0, stack.most_float if stack else 0.0),
        np.ptp(corners, axis=0).round(1).tolist(),
        _largest(kit),
        frame,
        round_down(area / 1e6),
        list(_notes(gearset, loads, stack)),
    )
    faults: Sequence[Fault] = list(overloads(gearset, unit, loads)) if loads.is_given else []
    housed = with_members(gearset, members) if stack else gearset
    return replace(housed, unit=unit, faults=[*housed.faults, *faults])


def housed(design: Design, draft: Callable[[Design], Gearset]) -> Gearset:
    """The gearset of a design with a gearbox. `draft` lays out its gears alone. Raises Refusal."""
    rules.check(plain := draft(design))
    tries_motor_shaft = True
    while True:  # each round gives up the motor's shaft, or locks one more rod
        fitted, is_on_motor = with_bores(plain, Loads(plain), tries_motor_shaft)
        try:
            return _unit(draft(fitted), is_on_motor)
        except OutOfReach:
            tries_motor_shaft = False
        except Loose as loose:
            row = loose.gear.part.toothings[-1]
            screwed = design.stage_designs()[row.stage].change_for(row.index, set_screw=_SET_SCREW)
            plain = draft(design := design.replace(**design.for_whole(row.stage, screwed)))
