"""The evaluation of simulated tests, whose true answers are known."""

import json
import tomllib
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from gearforge import DesignError, Spur, Worm, build, evaluate, load_family
from gearforge.evaluation.settling import settling_of
from gearforge.evaluation.steps import steps_in
from tests.measuring import codes, warning
from tests.stand.logs import LOSSES, SAMPLE, evaluated, lives_text, without
from tools import simulated_logs
from tools.pictures_sheet import browse
from tools.simulated_logs import FRICTION, LOSS_FACTOR, PLAN, SLOPE, TIME_CONSTANT, WARMING, lives, log_text, readings

PROFILES = Path(__file__).parents[2] / "profiles"
EXAMPLE = PROFILES / "polymer-rig.toml", [PROFILES / "simulated-run.csv", PROFILES / "simulated-lives.csv"]
LONG_STEPS = [(45, torque, 1385) for torque in (1.0, 1.5, 2.0)]


@cache
def example():
    return evaluate(*EXAMPLE)


def test_the_examples_are_the_simulations_and_say_so():
    for name, text in simulated_logs.files().items():
        assert (PROFILES / name).read_text(encoding="utf-8") == text
    assert example().report["simulated"] and example().materials["pa66"].source.startswith("SIMULATED")
    assert example().warnings == ()


def test_each_step_of_the_plan_is_found_with_its_true_figures():
    idle, *steps = example().report["steps"]
    assert idle["idle"] and idle["efficiency"] is None
    for step, (minutes, torque, speed) in zip(steps, PLAN[1:], strict=True):
        assert (step["torque"], step["speed"], step["readings"]) == pytest.approx((torque, speed, minutes), rel=0.005)
        assert abs(step["efficiency"] - 100 * (1 - FRICTION * LOSS_FACTOR)) < 4 * step["efficiency_error"]
        for heat, warming in zip(step["temperatures"], WARMING, strict=True):
            assert abs(heat["temperature"] - (22 + warming * FRICTION * torque)) < 2 * heat["error"]
            assert heat["state"] == ("extrapolated" if minutes == 15 else "settled")
            assert heat["predicted"] == pytest.approx(22 + warming * 0.4 * torque, abs=0.5)
    assert steps[-1]["temperatures"][0]["time_constant"] == pytest.approx(TIME_CONSTANT, rel=0.1)


@pytest.mark.parametrize("true", [0.12, 0.55])
def test_both_ways_give_the_true_friction(true, tmp_path):
    (found,) = evaluated(tmp_path, log_text(readings(LONG_STEPS, 20, friction=true))).report["friction"]
    assert (found["by_losses"]["mean"], found["by_heat"]["mean"]) == pytest.approx((true, true), abs=0.005)
    assert (found["points"], found["predicted"]) == (3, 0.4) and 0 < found["scatter"] < 0.01


def test_losses_that_are_not_taken_off_are_noticed(tmp_path):
    report = evaluated(tmp_path, log_text(readings()), seal_loss=0).report
    assert report["friction"][0]["mean"] > 3 * FRICTION and {"idle-losses", "heat-disagrees"} <= codes(report)
    remedy = next(own["remedy"] for own in report["warnings"] if own["code"] == "idle-losses")
    assert remedy["seal_loss"] == pytest.approx(10, rel=0.15)
    report = evaluated(tmp_path, log_text(readings(LONG_STEPS)), seal_loss=25).report
    assert "impossible-efficiency" in codes(report) and report["friction"] == []


def test_a_log_without_an_output_torque_gives_the_friction_by_its_heat(tmp_path):
    found = evaluated(tmp_path, without(log_text(readings(LONG_STEPS)), "output torque"))
    assert found.materials["pa66"].friction == pytest.approx(FRICTION, abs=0.003)
    assert "from temperatures" in " ".join(found.report["notes"]) and not found.report["simulated"]


@pytest.mark.parametrize(
    ("plan", "interval", "state", "said"),
    [([(3, 2.0, 1385)], 10, "unsettled", "has not settled"), ([(20, 2.0, 1385)], 300, "too few readings", "too few")],
)
def test_a_temperature_that_is_not_known_is_said_to_be_so(plan, interval, state, said, tmp_path):
    text = log_text(readings(plan, interval))
    report = evaluated(tmp_path, text).report
    assert report["steps"][0]["temperatures"][0]["state"] == state and said in warning(report, "unsettled")
    assert report["friction"][0]["by_heat"] is None and "one step" in warning(report, "too-few-points")
    found = evaluated(tmp_path, without(text, "output torque"))
    assert found.materials == {} and "nothing-found" in codes(found.report)


def test_the_error_of_a_settled_temperature_holds_the_truth_nineteen_times_in_twenty():
    random, time = np.random.default_rng(3), np.arange(0.0, 900, 20)
    found = [settling_of(time, 80 - 20 * np.exp(-time / 400) + random.normal(0, 0.2, 45), 20) for _ in range(200)]
    assert {own.state for own in found} == {"extrapolated"}
    assert 0.9 <= np.mean([abs(own.temperature - 80) <= own.error for own in found]) <= 0.99


@pytest.mark.parametrize(
    ("curve", "state"),
    [
        (lambda t: 50 + 0 * t, "settled"),
        (lambda t: 50 + t / 100, "unsettled"),
        (lambda t: 50 + np.exp(t / 600), "unsettled"),
    ],
)
def test_a_level_temperature_is_settled_and_one_that_runs_away_is_not(curve, state):
    time = np.arange(0.0, 1800, 10)
    assert settling_of(time, curve(time) + np.random.default_rng(1).normal(0, 0.1, 180), 20).state == state


def test_ramps_spikes_and_pauses_leave_the_steps_as_they_are():
    time = np.concatenate([np.arange(2400.0), 5000 + np.arange(600.0)])
    torque = np.interp(time, [0, 30, 1200, 1220], [0, 1, 1, 1.2]) + np.random.default_rng(2).normal(0, 0.02, 3000)
    torque[[500, 1800]] = 0, 9
    ends = [(own.start, own.stop) for own in steps_in(time, [np.abs(torque)])]
    assert np.allclose(ends, [(30, 1210), (1210, 2400), (2400, 3000)], atol=12)


def test_the_lives_give_the_true_slope_and_scatter(tmp_path):
    (found,) = evaluated(tmp_path, lives_text(lives([10, 8, 6.5, 5.5] * 25))).report["fatigue"]
    curve, stress = found["curve"], found["lives"][1]["root_stress"]  # at 8 N·m
    assert abs(curve["slope"] - SLOPE) < curve["slope_error"] < 0.3
    assert curve["scatter"] == pytest.approx(simulated_logs.SCATTER, rel=0.2)
    assert curve["median"] == pytest.approx(stress * (simulated_logs.LIFE_AT_8_NM / 1e6) ** (1 / SLOPE), rel=0.02)


@pytest.mark.parametrize(
    "changes",
    [
        {"lubrication": "oil"},
        {"material": "petg", "lubrication": "oil", "infill": 30, "perimeters": 1, "printer": "fdm-0.4"},
    ],
)
def test_by_the_new_material_nine_in_ten_tested_gears_outlast_their_rating(changes, tmp_path):
    """A root safety of 1 is the break. The temperatures are the rating's here, and rise with the torque."""
    sample, tests = SAMPLE.replace(speed=300, **changes), lives([10, 8, 6.5, 5.5] * 15, seed=4)
    assert ("above-yield" in codes(evaluated(tmp_path, lives_text(tests), sample).report)) == ("infill" in changes)
    tests = [(torque / 2, cycles) for torque, cycles in tests]
    found = evaluated(tmp_path, lives_text(tests, temperature=None), sample)
    path = found.export(tmp_path)[0]

    def safety(torque, cycles):
        rated = sample.replace(material=str(path), torque=torque, life=cycles / (60 * 360), key_length=None)
        return min(build(rated, dry_run=True).report["pairs"][0]["rating"]["root_safety"])

    middle = [safety(torque, np.quantile([own for at, own in tests if at == torque], 0.1)) for torque in (4, 3.25)]
    assert middle == pytest.approx([1, 1], abs=0.04)


def test_tests_at_different_temperatures_overrate_no_service(tmp_path):
    """The true material softens less than its preset, by 0.5 % for each K."""

    def true_cycles(torque, temperature):
        return 1e5 * (3 * (1 - 0.005 * (temperature - 25)) / torque) ** 6

    tests = [(2, 25), (2.5, 35), (3, 50)] * 2
    rows = "".join(
        f"{torque},{true_cycles(torque, at) * (1 + row / 100):.0f},{at}\n" for row, (torque, at) in enumerate(tests)
    )
    sample = SAMPLE.replace(material="petg", lubrication="oil", housing="open", housing_area=None, speed=60)
    found = evaluated(tmp_path, f"torque,cycles,root temperature\n{rows}", sample)
    assert "temperatures-differ" in codes(found.report)
    for torque, temperature in [(3, 25), (3, 50), (2, 25), (2, 50)]:
        service = {"torque": torque, "ambient": temperature, "life": true_cycles(torque, temperature) / (60 * 72)}
        report = build(sample.replace(material=found.materials["petg"], **service), dry_run=True).report
        assert 0.4 < min(report["pairs"][0]["rating"]["root_safety"]) < 1.02
    far_beyond = sample.replace(material=found.materials["petg"], torque=0.1, life=1e5)
    assert "extrapolated" in warning(build(far_beyond, dry_run=True).report, "outside-range")


def test_a_noisy_logger_neither_raises_the_efficiency_nor_hides_a_step(tmp_path):
    random, torque = np.random.default_rng(5), np.repeat([0.2, 0.3], 6000)
    columns = np.arange(12_000) / 10, *(own * torque + random.normal(0, 0.03, 12_000) for own in (1, 0.95 * 30 / 36))
    text = "time,torque,output torque,speed\n" + "".join(
        "{:g},{:.4f},{:.4f},1385\n".format(*row) for row in zip(*columns, strict=True)
    )
    steps = evaluated(tmp_path, text, bearing_efficiency=100, seal_loss=0).report["steps"]
    assert [step["torque"] for step in steps] == pytest.approx([0.2, 0.3], rel=0.01)
    assert all(abs(step["efficiency"] - 95) < 3 * step["efficiency_error"] < 1.3 for step in steps)


def test_a_slow_warming_and_coarse_readings_are_not_taken_for_settled():
    time = np.arange(0.0, 1800, 10)
    slow = 20 + 40 * (1 - np.exp(-time / 200)) + 10 * (1 - np.exp(-time / 7200))
    assert settling_of(time, slow + np.random.default_rng(1).normal(0, 0.1, 180), 20).state == "unsettled"
    assert settling_of(time[:12], np.full(12, 30.0), 20).state == "unsettled"
    assert settling_of(3 * time, np.full(180, 30.0), 20)[:3] == ("settled", 30, 0.5)


def test_cooler_service_than_any_test_earns_nothing_and_hotter_loses():
    def strength(ambient):
        rated = SAMPLE.replace(
            material=example().materials["pa66"], lubrication="oil", housing="open", housing_area=None
        )
        return build(rated.replace(ambient=ambient), dry_run=True).report["pairs"][0]["rating"]["root_safety"][1]

    assert strength(0) == pytest.approx(strength(40)) and strength(80) < 0.8 * strength(40)


@pytest.mark.parametrize(
    ("tests", "said"),
    [
        ([(8, 1e5), (6, 1e6)], "needs 3 teeth"),
        ([(8, 1e5), (8, 2e5), (8, 3e5)], "same stress"),
        ([(8, 1e6), (7, 1e5), (6, 1e4)], "do not fall"),
    ],
)
def test_too_few_lives_give_no_curve(tests, said, tmp_path):
    found = evaluated(tmp_path, lives_text(tests))
    assert said in warning(found.report, "too-few-points") and found.materials == {}
    assert [path.suffix for path in found.export(tmp_path)] == [".html", ".json"]


def test_a_curve_from_a_few_lives_is_cautious_and_warned_of(tmp_path):
    report = evaluated(tmp_path, lives_text(lives([10, 8, 6.5, 5.5]))).report
    assert "rests on 4 broken teeth" in warning(report, "too-few-points")
    assert report["fatigue"][0]["curve"]["lower"] < report["fatigue"][0]["curve"]["median"]


def test_runouts_and_other_failures_stay_out_of_the_curve(tmp_path):
    text = lives_text(lives([10, 8, 6.5] * 2))
    more = "4,1e7,40,Run-out\n9,100,40,melted\n5,3e6,40,did not break\n9,1000,200,root\n"
    plain, other = (evaluated(tmp_path, own).report for own in (text, text + more))
    assert [life["ending"] for life in other["fatigue"][0]["lives"][6:]] == ["runout", "other", "runout", "root"]
    assert other["fatigue"][0]["curve"] == pytest.approx(plain["fatigue"][0]["curve"])
    assert "too-hot-for-fatigue" in codes(other)


def test_hours_become_the_cycles_of_the_gear_that_broke(tmp_path):
    text = "torque,speed,life (h),gear,temperature\n3,1000,2,pinion,80\n3,1000,2,wheel,80\n"
    pinion, wheel = evaluated(tmp_path, text).report["fatigue"][0]["lives"]
    assert (pinion["cycles"], wheel["cycles"]) == pytest.approx((144_000, 120_000))
    assert 20 < pinion["root_temperature"] < wheel["root_temperature"] < 50  # the camera has seen the flank


@pytest.mark.parametrize(
    ("changes", "key"),
    [({}, "friction"), ({"material": ("steel", "pa66")}, "friction_on_metal"), ({"lubrication": "grease"}, None)],
)
def test_the_friction_reaches_the_rating(changes, key, tmp_path):
    sample = SAMPLE.replace(**changes)
    found = evaluated(tmp_path, log_text(readings(LONG_STEPS)), sample)
    if not key:
        assert found.materials == {} and "friction = 0.3" in " ".join(found.report["notes"])
        return
    path = str(found.export(tmp_path)[0])
    assert key in tomllib.loads(Path(path).read_text(encoding="utf-8"))
    rated = sample.replace(material=("steel", path) if changes else path)
    assert build(rated, dry_run=True).report["pairs"][0]["rating"]["friction"] == pytest.approx(FRICTION, abs=0.01)


def test_a_worms_friction_is_found_through_its_own_efficiency(tmp_path):
    worm = Worm(module=2, teeth=(2, 40), material=("steel", "pom"), torque=0.2, speed=1000, friction=0.17)
    output = build(worm, dry_run=True).report["output_torque"]
    text = "time,torque,output torque,speed\n" + "".join(f"{60 * row},0.2,{output},1000\n" for row in range(9))
    found = evaluated(tmp_path, text, worm.replace(friction=None), bearing_efficiency=100, seal_loss=0)
    assert found.report["friction"][0]["mean"] == pytest.approx(0.17)


def test_a_log_finds_its_sample_in_a_family_by_its_name(tmp_path):
    family, text = load_family(PROFILES / "polymer-samples.toml"), log_text(readings(LONG_STEPS))
    for name in ("Sample 5 dry, second try.csv", "monday.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
    report = evaluate(family, tmp_path / "Sample 5 dry, second try.csv", **LOSSES).report
    assert {step["sample"] for step in report["steps"]} == {"sample-5-dry"}
    with pytest.raises(DesignError, match="which sample this is"):
        evaluate(family, tmp_path / "monday.csv")


@pytest.mark.parametrize(
    ("sample", "said"),
    [
        (SAMPLE.replace(torque=None, speed=None, material=None, housing=None, housing_area=None), "a torque"),
        (Spur(module=2, teeth=(36, 30), torque=2, speed=1385), "no material"),
    ],
)
def test_a_design_without_a_prediction_is_refused(sample, said, tmp_path):
    with pytest.raises(DesignError, match=said):
        evaluated(tmp_path, log_text(readings(LONG_STEPS)), sample)


def test_the_command_writes_its_files_and_a_users_text_stays_text(run, tmp_path, chromium):
    name = '<script>alert(1)</script>"\\'
    own = {"name": name, "strength": 60, "modulus": 2500, "temperature_limit": 140, "process": "moulded"}
    keys = {"kind": "spur", "name": name, "module": 2, "teeth": [36, 30], "torque": 2, "speed": 1385, "material": own}
    (tmp_path / "own.json").write_text(json.dumps(keys), encoding="utf-8")
    ran = run("evaluate own.json --seal-loss 10 --bearing-efficiency 98%", *EXAMPLE[1])
    assert ran.status == 0 and "extrapolated" in ran.out
    page, _, material = sorted((tmp_path / "output").iterdir())
    stored = tomllib.loads(material.read_text(encoding="utf-8"))
    assert (stored["name"], stored["strength"]) == (f"{name}-simulated", 60) and "root_fatigue" in stored
    shown = browse(chromium, page, "--dump-dom")
    assert shown.stdout.count('class="main-svg"') >= 4 and "<script>alert" not in shown.stdout
    assert "Uncaught" not in shown.stderr


def test_a_file_that_was_read_is_not_written_over(tmp_path):
    (path := tmp_path / "test-evaluation.json").write_text(log_text(readings(LONG_STEPS)), encoding="utf-8")
    with pytest.raises(DesignError, match="written over"):
        evaluate(SAMPLE, path, **LOSSES).export(tmp_path)
