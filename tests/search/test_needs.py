"""What a search promises of every design that it lists, and what it says when it lists none."""

from math import prod

import pytest

from benchmarks.search import broken_promises, some_need
from gearforge import DesignError, Material, search
from gearforge.core.dialect import speaking

LOAD = {"output_torque": 1, "speed": 300, "life": 100, "material": "petg", "lubrication": "grease"}


@pytest.fixture(autouse=True)
def _as_on_the_command_line():
    with speaking("search"):
        yield


def _met(need):
    """A need's list, after the remedy if it has to give."""
    try:
        return need, search(**need)
    except DesignError as error:
        assert error.remedy, error
        changed = {name: value for name, value in {**need, **error.remedy}.items() if value is not None}
        return changed, search(**changed)


@pytest.mark.parametrize("seed", [*range(6), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(6, 40))])
def test_every_candidate_keeps_its_need(seed):
    need, found = _met({**some_need(seed), "top": 2})
    assert [list(broken_promises(need, own)) for own in found.candidates] in ([[]], [[], []])


@pytest.mark.parametrize(
    "need",
    [
        {"ratio": 3, "kind": "helical", "centre_distance": 47.3},
        {"ratio": 2, "kind": "bevel", "bore": 4},
        {"ratio": 5, "kind": "planetary", "stages": 1},
        {"ratio": 150, "kind": "split-ring", "self_locking": True, "lubrication": "dry", "output_torque": 0.1},
        {"ratio": 20, "kind": "worm", "centre_distance": 40, "material": "steel:pom"},
    ],
    ids=lambda need: need["kind"],
)
def test_each_kind_is_found_and_builds_and_rolls(need):
    need = {**LOAD, **need}
    (best,) = search(**need, top=1).candidates
    assert best.stages[0].startswith(need["kind"])
    assert list(broken_promises(need, best, dry_run=False)) == []


def test_a_broken_promise_is_noticed():
    need = {"ratio": 3, "stages": 1, "kind": "spur", **LOAD}
    (best,) = search(**need, top=1).candidates
    asked = {"ratio": 3.5, "output_torque": 2, "self_locking": True, "max_size": (1, 1, 1), "axes": "coaxial"}
    assert [len(list(broken_promises({**need, name: value}, best))) for name, value in asked.items()] == [1] * 5


def test_the_list_is_varied_and_in_order_and_always_the_same():
    need = {"ratio": 14, "kind": ["spur", "planetary"], "stages": 2, **LOAD}
    found = search(**need)
    volumes = [prod(own.size) for own in found.candidates]
    assert len(volumes) == 5 and volumes == sorted(volumes)
    assert len({tuple(stage.split()[0] for stage in own.stages) for own in found.candidates}) >= 3
    assert search(**need).report == found.report


@pytest.mark.parametrize(
    "need",
    [
        {"ratio": 7, "centre_distance": 66, "bore": 20, "max_size": (107, 145, 33), "module": 2},
        {"ratio": 4, "centre_distance": 15},
    ],
    ids=["planets and tips", "the order of the stages"],
)
def test_no_two_rows_look_the_same(need):
    rows = [tuple(sorted(own.stages)) for own in search(**need).candidates]
    assert len(set(rows)) == len(rows)


def test_each_rank_puts_its_own_best_first():
    need = {"ratio": 3.1, "stages": 1, "axes": "parallel", "max_size": (150, 110, 30), "top": 1, **LOAD}
    figures = {
        "size": lambda own: prod(own.size),
        "mass": lambda own: own.mass,
        "efficiency": lambda own: -own.efficiency,
        "temperature": lambda own: own.temperature,
    }
    best = {rank: search(**need, rank=rank).candidates[0] for rank in figures}
    for rank, figure in figures.items():
        assert figure(best[rank]) == min(map(figure, best.values())), rank
    assert (
        best["size"].efficiency < best["efficiency"].efficiency
        and best["size"].temperature > best["temperature"].temperature
    )


def test_pairs_are_folded_where_they_would_not_fit_in_line():
    need = {"ratio": 27, "kind": "spur", "stages": 3, "module": 1, "teeth_range": (17, 60), "top": 1}
    in_line = search(**need).candidates[0]
    folded = search(**need, max_size=(40, 110, 110)).candidates[0]
    assert (in_line.design.layout, folded.design.layout) == (None, "folded")
    assert in_line.size[0] > 110 >= max(folded.size) and folded.size[0] < 40


def test_a_high_ratio_goes_back_and_forth_between_two_close_shafts():
    need = {"ratio": 30, "kind": "spur", "centre_distance": 35, "bore": 3, "top": 1}
    (best,) = search(**need).candidates
    assert (best.design.layout, len(best.stages), list(broken_promises(need, best))) == ("coaxial", 3, [])


@pytest.mark.parametrize(
    "need",
    [
        {"ratio": 2, "centre_distance": 150, "max_size": (250, 130, 30)},
        {"ratio": 1, "centre_distance": 300},
        {"ratio": 2, "centre_distance": 150, "module": 1, "kind": "spur", "stages": 2},
        {"ratio": 2, "axes": "right-angle", "kind": ["worm", "spur"], "stages": 2, "self_locking": True},
        {"ratio": 12, "axes": "coaxial", "kind": "spur", "module": 1, "ratio_tolerance": 0, "max_size": (82, 52, 20)},
        {"ratio": 1000, "axes": "coaxial", "self_locking": True},
        {"ratio": 3600, "axes": "coaxial", **LOAD, "output_torque": 0.002},
    ],
    ids=["in a box", "far apart", "large pinions", "down and up", "motion work", "a split ring locks", "no torque"],
)
def test_an_unlikely_design_is_found_before_a_need_is_refused(need):
    (best,) = search(**need, top=1).candidates
    assert list(broken_promises(need, best)) == []


def test_a_swelling_material_gets_the_backlash_that_it_needs():
    need = {"ratio": 4, "stages": 1, "kind": "spur", **LOAD, "material": "nylon", "output_torque": 20, "speed": 30}
    best = search(**need, top=1).candidates[0]
    assert best.design.backlash > 0.3
    assert list(broken_promises(need, best)) == []


def test_the_printer_limits_the_teeth_and_the_parts():
    fine, coarse = (search(ratio=4, stages=1, printer=name, top=1).candidates[0] for name in ("resin", "fdm-0.6"))
    assert fine.design.module < 0.5 and coarse.design.module > 1.75 * 0.65
    with pytest.raises(DesignError, match=r"bed holds a part of \d+ mm"):
        search(ratio=4, kind="spur", stages=1, **{**LOAD, "output_torque": 10}, printer="resin")


def test_two_materials_meet_in_every_mesh():
    best = search(ratio=5, kind="planetary", stages=1, **{**LOAD, "material": "nylon:petg"}, top=1).candidates[0]
    assert [own.name for own in best.design.materials] == ["nylon", "petg", "nylon"]


def test_an_object_has_a_design_and_no_command():
    material = Material(base="petg", name="mine")
    found = search(ratio=2, stages=1, kind="spur", **{**LOAD, "material": material}, top=1)
    assert found.candidates[0].command is None
    assert found.report["candidates"][0]["design"]["material"]["name"] == "mine"


ONE_PAIR = {"ratio": 3, "stages": 1, "kind": "spur", "top": 1}


@pytest.mark.parametrize(
    ("need", "name", "tighter"),
    [
        ({**ONE_PAIR, **LOAD, "max_size": (60, 20, 40)}, "max_size", lambda box: [0.9 * side for side in box]),
        ({**ONE_PAIR, **LOAD, "centre_distance": 20}, "centre_distance", lambda distance: 0.85 * distance),
        ({**ONE_PAIR, **LOAD, "output_torque": 500}, "output_torque", lambda torque: 1.3 * torque),
        ({**ONE_PAIR, **LOAD, "module": 0.5}, "module", lambda modules: (0.5, modules[1] - 0.1)),
        ({**ONE_PAIR, "ratio": 30, "teeth_range": (17, 60)}, "stages", lambda stages: stages[1] - 1),
        (
            {"ratio": 3.14159, "teeth_range": (17, 60), "kind": "bevel", "ratio_tolerance": 0},
            "ratio_tolerance",
            lambda own: 0.9 * own,
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_the_limit_and_about_the_least_that_it_must_give(need, name, tighter):
    with pytest.raises(DesignError, match=f"--{name.replace('_', '-')} is in the way") as refused:
        search(**need)
    assert list(refused.value.remedy) == [name]
    assert search(**{**need, **refused.value.remedy}).candidates
    with pytest.raises(DesignError):
        search(**{**need, name: tighter(refused.value.remedy[name])})


def test_two_limits_give_together_where_neither_is_enough():
    need = {**ONE_PAIR, **LOAD, "output_torque": 500, "max_size": (20, 20, 20)}
    with pytest.raises(DesignError, match="--max-size and --output-torque are in the way") as refused:
        search(**need)
    assert search(**{**need, **refused.value.remedy}).candidates
