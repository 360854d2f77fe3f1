"""Each check of a gearbox passes a sound unit, and catches one that has been spoilt."""

from dataclasses import replace

import numpy as np
import pytest
from manifold3d import Manifold

from gearforge import BuildError, build
from gearforge.core.poses import move, turn
from gearforge.gearbox import line
from gearforge.gearset.unit import Move
from gearforge.verify.unit import holding, order, overlaps, screws
from gearforge.verify.unit.pieces import box_of, placed, swept
from tests.gearbox.units import PAIR, PLANETARY, TWO_ALIKE, built, housed, pieces_of


def spoilt(command=PAIR, *, without=(), moved=None, solids=None, **unit):
    """A unit's pieces, some of them left out, moved in their own frames, or changed by a function of their solid."""
    result = built(command)
    gearset = result._plan.gearset
    members = [
        replace(member, placement=member.placement @ (moved or {}).get(member.name, np.eye(4)))
        for member in gearset.unit.members
        if member.name not in without
    ]
    pieces = pieces_of(result, replace(gearset, unit=replace(gearset.unit, members=members, **unit)))
    for name, change in (solids or {}).items():
        member = pieces.members[name]
        pieces.own[member.part] = change(pieces.own[member.part])
        pieces.solids[name] = placed(pieces.own[member.part], member.placement)
        pieces.boxes[name] = box_of(pieces.solids[name])
    return pieces


def first(word, command=PAIR):
    return next(name for name in pieces_of(built(command)).members if name.startswith(word))


def lump(pieces_frame, name, point, size, command=PAIR):
    """A function that adds a cube to a piece, at a point in the frame of another."""
    members = pieces_of(built(command)).members
    pose = np.linalg.inv(members[name].placement) @ members[pieces_frame].placement @ move(*point)
    return lambda solid: solid + placed(Manifold.cube([size] * 3, True), pose)


def steps_of(command=PAIR):
    return list(built(command)._plan.gearset.unit.steps)


def test_the_room_of_a_turning_bar_is_its_cylinder_less_the_hole():
    bar = Manifold.cube([4, 6, 2]).translate([3, -3, 0])
    assert swept(bar).volume() == pytest.approx(np.pi * (7**2 + 3**2 - 3**2) * 2, rel=1e-3)


def test_pieces_that_overlap_are_caught():
    found = list(overlaps.at_rest(spoilt(moved={first("bearing"): move(0.4)})))
    assert any("bearing" in text and ("base" in text or "lid" in text) for text in found)


def test_a_lump_between_two_teeth_is_caught_only_in_a_turn():
    gap = turn(np.pi + np.pi / 18) @ np.array([14.2, 0, 3, 1])  # away from the wheel
    pieces = spoilt(solids={"base": lump("pinion", "base", gap[:3], 0.8)})
    assert list(overlaps.at_rest(pieces)) == []
    assert list(overlaps.in_a_turn(pieces)) == ["the pinion hits the base as it turns"]


def test_a_lump_between_two_planets_is_caught_in_their_orbit():
    point = turn(np.pi / 3) @ np.array([29.5, 0, 3, 1])  # beyond the carrier's posts, inside the ring
    pieces = spoilt(PLANETARY, solids={"cap": lump("sun", "cap", point[:3] * [0.975, 0.975, 1], 0.3, PLANETARY)})
    assert list(overlaps.at_rest(pieces)) == []
    assert "the planet 1 hits the cap as it turns" in list(overlaps.in_a_turn(pieces))


def test_the_end_float_is_measured():
    travels = holding.travels(spoilt())
    assert sum(travels["wheel"]) == pytest.approx(0.2, abs=0.01)
    assert sum(travels["output shaft"]) == pytest.approx(0.2, abs=0.01)


def test_a_rod_without_its_collar_is_caught():
    locks = [lock for lock in built(PAIR)._plan.gearset.unit.locks if "output shaft" not in lock]
    pieces = spoilt(locks=locks)
    assert list(holding.loose(pieces, holding.travels(pieces))) == ["nothing holds the output shaft along its axis"]


def test_a_gear_without_its_spacer_is_caught():
    pieces = spoilt(PLANETARY)
    spacer = next(
        name
        for name in pieces.members
        if name.startswith("spacer") and pieces.members[name].shaft is pieces.members["sun"].shaft
    )
    pieces = spoilt(PLANETARY, without=[spacer])
    assert [text for text in holding.loose(pieces, holding.travels(pieces)) if "the sun" in text]


def test_a_rod_in_one_bearing_is_caught():
    assert list(holding.unsupported(spoilt())) == []
    assert len(list(holding.unsupported(spoilt(without=[first("bearing")])))) == 1


def test_a_bearing_in_too_wide_a_seat_is_caught():
    pieces = spoilt(solids={first("bearing"): lambda solid: solid ^ Manifold.cylinder(20, 7, -1, 60)})
    assert len(list(holding.unsupported(pieces))) == 1


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda solid: solid.scale([1, 1, 1.03]), "no stock length"),
        (lambda solid: solid.trim_by_plane([0, 0, -1], 5 - box_of(solid)[1, 2]), "mm of thread"),
        (lambda solid: solid ^ Manifold.cylinder(200, 1.5, -1, 30, True), "tightens on nothing"),
    ],
)
def test_a_wrong_screw_is_caught(change, fault):
    assert list(screws.faults(spoilt())) == []
    assert [text for text in screws.faults(spoilt(solids={first("screw"): change})) if fault in text]


def test_a_nut_that_can_turn_is_caught():
    pieces = spoilt(solids={first("nut"): lambda solid: solid ^ Manifold.cylinder(9, 2.7, -1, 30, True)})
    assert [text for text in screws.faults(pieces) if "can turn in its pocket" in text]


def test_a_screw_under_an_obstacle_is_caught():
    screw = first("screw")
    found = list(order.faults(spoilt(solids={"lid": lump(screw, "lid", (0, 0, -55), 3)})))
    assert [text for text in found if f"no key reaches the {screw}" in text]


def test_a_lid_that_goes_on_before_the_gears_is_caught():
    steps = steps_of()
    closing = next(step for step in steps if step.said.code == "close-lid")
    steps.remove(closing)
    steps.insert(next(number for number, step in enumerate(steps) if step.said.code == "lower-shaft"), closing)
    assert [text for text in order.faults(spoilt(steps=steps)) if "the lid is in the way of the wheel" in text]


def test_a_piece_or_a_screw_that_no_step_has_is_caught():
    found = list(order.faults(spoilt(steps=steps_of()[:-1])))
    assert "no step puts in the lid" in found
    assert f"no step tightens the {first('screw')}" in found


@pytest.mark.slow
@pytest.mark.parametrize(("trace", "slides_in"), [("helical", True), ("herringbone", False)])
def test_herringbones_go_in_only_together(trace, slides_in):
    command = f"helical -m 1.5 -z 18:27 -b 10 --helix-angle 25 --trace {trace} --tolerance 0.01"
    steps = steps_of(command)
    assert any(step.said.code == "lower-together" for step in steps) != slides_in

    def singly(action):
        return [action._replace(names=[name]) for name in action.names] if isinstance(action, Move) else [action]

    steps = [step._replace(actions=[own for action in step.actions for own in singly(action)]) for step in steps]
    assert (list(order.faults(spoilt(command, steps=steps))) == []) == slides_in


@pytest.mark.slow
def test_planets_of_two_stages_that_stand_in_line_are_each_held_by_their_own_carrier():
    floats = [part["end_float"] for part in built(TWO_ALIKE).report["parts"] if "planet" in part["name"]]
    assert len(floats) == 6 and 0 < min(floats) <= max(floats) < 1


def test_planets_cannot_be_brought_into_a_ring_from_the_side():
    steps = steps_of(PLANETARY)
    number = next(number for number, step in enumerate(steps) if step.said.code == "stack-stage")
    ring, carrier = steps[number].actions
    steps[number] = steps[number]._replace(actions=[ring._replace(names=[*ring.names, *carrier.names])])
    assert [text for text in order.faults(spoilt(PLANETARY, steps=steps)) if "cannot be brought into mesh" in text]


def test_a_unit_that_fails_its_proof_is_not_delivered(monkeypatch):
    monkeypatch.setattr(line, "END_FLOAT", -0.5)
    with pytest.raises(BuildError, match=r"failed its proof: .*overlap"):
        build(housed(PAIR))
