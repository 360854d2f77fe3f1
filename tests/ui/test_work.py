"""The page's values and its workers, without a browser."""

import asyncio
import json
import os
import signal
import time
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.designs import random_design
from gearforge import Design, DesignError, Spur, build, load
from gearforge.io.designs import design_from
from gearforge.io.report import report_bytes
from gearforge.kinds import KINDS
from gearforge.ui import work
from gearforge.ui.values import address_of, changed, command_of, design_file_of, example_of, options_in, values_at
from gearforge.ui.warm_worker import WarmWorker

ROOT = Path(__file__).parents[2]


def approximately(value):
    """A command line has ten digits of each number."""
    if isinstance(value, dict):
        return {key: approximately(own) for key, own in value.items()}
    return list(map(approximately, value)) if isinstance(value, list) else pytest.approx(value, abs=1e-6)


def design_of(values):
    return design_from(options_in(values, KINDS[values["kind"]]))


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_starts_from_an_example_without_a_warning(kind):
    values = {"kind": kind, **example_of(KINDS[kind], KINDS[kind].examples[0])}
    assert work.attempt(work.numbers, KINDS[kind], values).warnings == []


@pytest.mark.parametrize("number", range(0, 42, 3))
def test_a_report_gives_the_same_design_by_its_address_its_command_and_its_file(number, tmp_path, run):
    report = build(design_from(random_design(number, seed=3)[0]), dry_run=True).report
    values = values_at(address_of(work.opened(report_bytes(report))))
    (path := tmp_path / "design.toml").write_text(design_file_of(values), encoding="utf-8")
    for again in (design_of(values), load(path)):
        assert build(again, dry_run=True).report["gears"] == report["gears"]
    assert run(f"{command_of(values).removeprefix('gearforge ')} --dry-run --json").report["gears"] == approximately(
        report["gears"]
    )


def test_a_material_and_a_printer_of_ones_own_are_kept_whole(tmp_path):
    own = Spur(
        module=2,
        teeth=(20, 30),
        torque=1,
        material=({"base": "pom", "strength": 61}, "pa66"),
        printer={"backlash": 0.17},
    )
    values = values_at(address_of(work.opened(report_bytes(build(own, dry_run=True).report))))
    (path := tmp_path / "design.toml").write_text(design_file_of(values), encoding="utf-8")
    assert command_of(values) is None and "name" not in values
    for again in (design_of(values), load(path)):
        assert (again.materials, again.machine) == (own.materials, own.machine)


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"kind": "spur", "module": "2", "teeth": "20:40", "width": "wide"}, "width"),
        ({"kind": "spur", "module": "2", "teeth": "20:40", "motor": "nema17"}, "motor"),
        ({"kind": "planetary", "module": "1", "teeth": "18:22"}, None),
        ({"kind": "train", "module": "1", "stages": "18:54\n18:45 bore=30"}, "stages"),
        ({"kind": "train", "module": "1", "stages": "18:54\n18:45 width=x"}, "stages"),
    ],
)
def test_a_refusal_names_its_field_and_its_remedy_works_in_the_form(values, field):
    model = KINDS[values["kind"]]
    remark = work.attempt(work.numbers, model, values)
    assert remark.is_refusal and remark.field == (field or remark.field) and remark.field in model.options()
    if "not a number" not in remark.message:
        assert isinstance(work.attempt(work.numbers, model, changed(values, remark.remedy)), work.Figures)


@pytest.mark.parametrize("key", ["printer", "material", "material_file"])
def test_no_file_is_read_by_a_name_in_a_form_a_stage_a_search_or_an_upload(key, tmp_path):
    (path := tmp_path / "own.toml").write_text("backlash = 0.3\n" if key == "printer" else '[pla]\nbase = "pom"\n')
    named = {"material": "pla", key: str(path)}
    pair = {"kind": "spur", "module": "2", "teeth": "20:40", **named}
    assert design_of(pair)
    for job, given_to in (
        (work.numbers, pair),
        (work.numbers, {"kind": "train", "module": "2", "material": "pla", "stages": f"20:40 {key}={path}"}),
        (work.searched, {"ratio": "2", "torque": "1", "speed": "30", **named}),
        (work.opened, json.dumps(pair).encode()),
    ):
        assert "reads none by its name" in work.attempt(job, Design, given_to).message


_FILE = (ROOT / "profiles" / "hcr-pair.toml").read_bytes()


@given(st.integers(0, len(_FILE)), st.integers(0, 30), st.binary(max_size=6) | st.text(max_size=6).map(str.encode))
def test_any_upload_gives_a_design_or_a_refusal(start, length, other):
    try:
        values = work.opened(_FILE[:start] + other + _FILE[start + length :])
    except DesignError as error:
        assert "/tmp" not in str(error)
    else:
        assert design_of(values_at(address_of(values)))


@given(
    st.sampled_from(["teeth", "stages", "gearbox", "name", "x", "stages.json", "material.json"]),
    st.text('a1:="[]{},\n', max_size=8),
)
def test_any_address_gives_a_command_and_a_file_or_none(key, text):
    try:
        values = values_at(address_of({"kind": "train", "module": "2", key: text}))
    except DesignError:
        assert key.endswith(".json")
    else:
        assert all(own is None or isinstance(own, str) for own in (command_of(values), design_file_of(values)))


def spins(marker):
    Path(marker).write_text(str(os.getpid()))
    while True:
        pass


def hangs(marker):
    """As inside the kernel, where Python hears nothing."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Path(marker).write_text(str(os.getpid()))
    time.sleep(1000)


def with_a_worker(story, **options):
    async def told():
        worker = WarmWorker(**options)
        try:
            return await story(worker)
        finally:
            worker.stop()

    return asyncio.run(told())


@pytest.mark.parametrize("job", [spins, pytest.param(hangs, marks=pytest.mark.slow)])
def test_a_newer_job_cancels_an_older_one_in_the_same_warm_worker_if_that_hears(job, tmp_path):
    async def story(worker):
        older = asyncio.create_task(worker.run(job, Design, marker := tmp_path / "started"))
        while not (marker.exists() and marker.read_text()):
            assert not older.done(), older.result()
            await asyncio.sleep(0.02)
        older.cancel()
        return int(marker.read_text()), await worker.run(os.getpid, Design)

    first, second = with_a_worker(story)
    assert isinstance(second, int) and (first == second) == (job is spins)


@pytest.mark.slow
def test_a_crash_and_a_hang_are_told_and_the_next_job_is_done(tmp_path):
    async def story(worker):
        crashed, hung = await worker.run(os.abort, Design), await worker.run(hangs, Design, tmp_path / "started")
        return (
            crashed.message,
            hung.message,
            await worker.run(work.numbers, Spur, {"kind": "spur", "module": "2", "teeth": "20"}),
        )

    crashed, hung, figures = with_a_worker(story, timeout=20)
    assert "has died" in crashed and "given up after 20 s" in hung and figures.name == "spur-m2-z20"
