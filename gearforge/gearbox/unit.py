"""From a design that asks for a gearbox to its gearset with the whole unit."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from math import pi
from typing import NamedTuple

import numpy as np

from gearforge.core.faults import Phrase, Refusal, phrase
from gearforge.core.poses import Pose, transformed
from gearforge.core.rounding import round_down
from gearforge.design.design import Design
from gearforge.gearbox import rules
from gearforge.gearbox.bores import with_bores
from gearforge.gearbox.kit import Kit, Printed
from gearforge.gearbox.limits import overloads, too_thin, with_capacity
from gearforge.gearbox.loads import Loads
from gearforge.gearbox.motor import MOTOR, OutOfReach
from gearforge.gearbox.parted.case import Case
from gearforge.gearbox.parted.collars import Loose
from gearforge.gearbox.parted.trials import layout_of
from gearforge.gearbox.shapes import corners_of
from gearforge.gearbox.stacked.inputs import OnCase, OnMotor, OnRod
from gearforge.gearbox.stacked.regrown import with_members
from gearforge.gearbox.stacked.stack import PlanetaryStack
from gearforge.gearset.gearset import Gearset, Member
from gearforge.gearset.unit import Unit

_SET_SCREWS = ("M3", "M2.5", "M2")
MOST_FLOAT = 1.5  # mm in a parted housing, where two gears end to end add their gaps


class Housing(NamedTuple):
    """The printed parts that stand still."""

    frame: Pose
    parts: Sequence[Printed]
    area: float  # in mm²
    most_float: float
    gears: Mapping[str, Member]  # that it has moved or changed


def _parted(kit: Kit, gearset: Gearset, loads: Loads, is_on_motor: bool) -> Housing:
    case = Case(layout := layout_of(kit, gearset, loads, is_on_motor))
    case.assemble(loads)
    return Housing(layout.shafts.frame, [case.base, case.lid], layout.area, MOST_FLOAT, {})


def _stacked(kit: Kit, gearset: Gearset, loads: Loads, is_on_motor: bool) -> Housing:
    stack, motor = PlanetaryStack(kit, gearset, loads), gearset.design.motor
    name = None if motor is None else str(motor)
    drive = (
        OnMotor(kit, name, stack.sun, stack.floor, loads)
        if name and is_on_motor
        else OnRod(kit, name, stack.sun, stack.floor, loads)
    )
    stack.size(drive)
    stack.draw(drive)
    return Housing(stack.housing[0].placement, stack.housing, stack.area, stack.most_float, stack.gears)


def _stacked_on_parted(kit: Kit, gearset: Gearset, loads: Loads, is_on_motor: bool) -> Housing:
    stack = PlanetaryStack(kit, gearset, loads)
    drive = OnCase(kit, stack.sun, stack.floor, loads, stack.size)
    drive.case = case = Case(layout := layout_of(kit, gearset, loads, is_on_motor, stack.frame, drive.rider_on))
    height = float((np.linalg.inv(layout.shafts.frame) @ stack.frame)[2, 3])
    stack.draw(drive, layout.top - height - drive.bottom)
    area = layout.area + stack.area - 2 * pi * stack.radius**2
    return Housing(
        layout.shafts.frame,
        [case.base, case.lid, *stack.housing],
        area,
        max(MOST_FLOAT, stack.most_float),
        stack.gears,
    )


def _notes(gearset: Gearset) -> Iterator[Phrase]:
    yield phrase("never-printed")
    if any(rules.has_carrier(stage) and stage.toothings[0].gear.helix_angle for stage in gearset.stages):
        yield phrase("plain-thrust")
    choices = {member.name: member.part.body.choice for member in gearset.members}
    if gripped := [name for name, own in choices.items() if own.clamp or (own.set_screw and own.bore_shape == "round")]:
        yield phrase("unrated-grip", gears=[phrase("the-piece", name=name) for name in gripped])


def _size(parts: Sequence[Printed], frame: Pose) -> list[float]:
    """Along the axes of a frame."""
    corners = np.vstack([corners_of(shape) for part in parts for shape in part.stock])
    return list(np.ptp(transformed(corners, np.linalg.inv(frame)), axis=0).round(1).tolist())


def unit_of(kit: Kit, housing: Housing, torque: float, motor: str | None, notes: Sequence[Phrase]) -> Unit:
    """All that a kit has gathered."""
    return Unit(
        members=kit.members(),
        steps=kit.steps,
        screws=kit.screws,
        locks=kit.locks,
        shafts=kit.shafts,
        torque=torque,
        motor=motor,
        most_float=housing.most_float,
        size=_size(housing.parts, housing.frame),
        printed_sizes={part.name: _size([part], part.placement) for part in housing.parts},
        frame=housing.frame,
        area=round_down(housing.area / 1e6),
        notes=notes,
    )


def _with_unit(gearset: Gearset, typed: Design, is_on_motor: bool) -> Gearset:
    first, kit, loads = rules.first_with_carrier(gearset), Kit(gearset.stages[0].design), Loads(gearset)
    make = _parted if first == len(gearset.stages) else _stacked_on_parted if first else _stacked
    housing = make(kit, gearset, loads, is_on_motor)
    unit = unit_of(kit, housing, loads.torque, MOTOR if gearset.design.motor else None, list(_notes(gearset)))
    faults = list(overloads(gearset, typed, unit, loads)) if loads.is_given else []
    gearset = with_members(gearset, housing.gears)
    return replace(gearset, unit=with_capacity(unit, loads), faults=[*gearset.faults, *faults])


def _with_set_screw(design: Design, loose: Loose, draft: Callable[[Design], Gearset]) -> Design:
    """The design with the largest of the usual set screws that the loose gear's hub has room for. Raises Refusal."""
    row = loose.gear.part.toothings[-1]
    for size in _SET_SCREWS:
        change = design.stage_designs()[row.stage].change_for(row.index, set_screw=size)
        with suppress(Refusal):
            plain = draft(screwed := design.replace(**design.for_whole(row.stage, change)))
            draft(with_bores(plain, False, {})[0])
            return screwed
    raise loose.refusal


def _fitted(plain: Gearset, design: Design, draft: Callable[[Design], Gearset], thin: Mapping[str, float]) -> Gearset:
    tries_motor_shaft = True
    while True:  # each round gives up the motor's shaft, or locks one more rod
        fitted, is_on_motor = with_bores(plain, tries_motor_shaft, thin)
        try:
            return _with_unit(draft(fitted), design, is_on_motor)
        except OutOfReach:
            tries_motor_shaft = False
        except Loose as loose:
            plain = draft(design := _with_set_screw(design, loose, draft))


def housed(design: Design, draft: Callable[[Design], Gearset]) -> Gearset:
    """The gearset of a design with a gearbox. `draft` lays out its gears alone. Raises Refusal.

    Rods are chosen before their bearings have their places. One that then proves too thin is chosen again.
    """
    rules.check(plain := draft(design))
    thin: dict[str, float] = {}
    gearset = _fitted(plain, design, draft, thin)
    if not design.torque:
        return gearset
    loads = Loads(plain)
    with suppress(Refusal):  # the unit has no room for the thicker rod, and keeps its warning
        while gearset.unit and (failed := too_thin(gearset.unit, loads)):
            if with_bores(plain, True, thin | failed)[0] == with_bores(plain, True, thin)[0]:
                break
            gearset = _fitted(plain, design, draft, thin := thin | failed)
    return gearset
