"""The soundness sweep: each random design is refused with a remedy that works, or gives sound parts that roll.

python -m benchmarks.sweep [--count 1000] [--first 0] [--seed 1]
"""

import argparse
import faulthandler
import json
import multiprocessing
import os
import sys
import tempfile
import time
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from benchmarks.designs import Options, random_design
from gearforge import DesignError, Result, build, load
from gearforge.io.designs import design_from

_HANG = 600  # seconds for one design


def _built(options: Options) -> tuple[Result, bool]:
    """The result, and whether a remedy had to be followed to get it."""
    try:
        return build(design_from(options)), False
    except DesignError as error:
        if not error.remedy:
            raise AssertionError(f"refused without a remedy: {error}") from None
        return build(design_from(options | error.remedy)), True


def _check_files(result: Result, folder: Path) -> None:
    import cadquery
    import trimesh

    result.export(folder, ["stl", "step"])
    report = json.loads((folder / f"{result.name}.json").read_text(encoding="utf-8"))
    for stl, step in {(part["files"]["stl"], part["files"]["step"]) for part in report["parts"] if "files" in part}:
        mesh = trimesh.load_mesh(folder / stl)
        assert mesh.is_volume and mesh.body_count == 1, f"{stl} is not one closed body"
        solids = cadquery.importers.importStep(str(folder / step)).solids().vals()
        assert len(solids) == 1 and solids[0].isValid(), f"{step} does not read back as one valid solid"
        slack = 0.002 * mesh.volume + 2.5 * result.design.tolerance * mesh.area
        volume = solids[0].Volume(1e-4)  # without a precision the kernel can be off by 0.3 % on curved teeth
        assert abs(volume - mesh.volume) < slack, f"{step} and its STL differ in volume"
    if name := report.get("files", {}).get("step"):
        solids = cadquery.importers.importStep(str(folder / name)).solids().vals()
        assert len(solids) == len(report["parts"]), f"{name} does not hold each part once"
    assert build(load(folder / f"{result.name}.json"), dry_run=True).design == result.design, "its report differs"


def _check_roll(result: Result, is_ordinary: bool) -> None:
    """`build` has refused any collision. An ordinary pair must also have the backlash that was asked for."""
    for pair in result.report["pairs"]:
        module, roll = result.gears[pair["gears"][0]].dimensions["module"], pair["roll"]
        is_bevel = "shaft_angle" in pair and "axis_offset" not in pair
        slack = 0.01 + (0.0025 * module if is_bevel else 0.0)  # the back-cone involute's own error
        stage = result.design.stage_designs()[pair.get("stage", 1) - 1]
        slack += 2 * max(
            stage.numbers_or(stage.profile_crowning, 0.0)
        )  # which an envelope has by default, on each side
        if is_ordinary and pair["true_contact_ratio"] >= 1:
            miss = max(abs(roll[key] - pair["backlash"]) for key in ("backlash_min", "backlash_max"))
            assert miss <= slack and roll["transmission_error"] <= slack / 2, f"rolls badly: {roll}"


def try_design(number: int, seed: int, files: bool = True) -> tuple[str, str]:
    """How one design fared, and if it failed, why."""
    options, is_ordinary = random_design(number, seed)
    faulthandler.dump_traceback_later(_HANG, exit=True, file=sys.__stderr__ or 2)
    try:
        result, remedied = _built(options)
        assert not (is_ordinary and remedied), "an ordinary design was refused"
        _check_roll(result, is_ordinary)
        if files:
            with tempfile.TemporaryDirectory() as folder:
                _check_files(result, Path(folder))
    except Exception:
        return "failed", f"{number}: {options}\n{traceback.format_exc(limit=-1)}"
    finally:
        faulthandler.cancel_dump_traceback_later()
    return "built after its remedy" if remedied else "built", ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--no-files", action="store_true", help="skip writing and reading back, which takes most time")
    arguments, outcomes, start = parser.parse_args(), Counter[str](), time.perf_counter()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    task = partial(try_design, seed=arguments.seed, files=not arguments.no_files)
    with ProcessPoolExecutor(arguments.jobs, multiprocessing.get_context("spawn")) as pool:
        for outcome, detail in pool.map(task, range(arguments.first, arguments.first + arguments.count)):
            outcomes[outcome] += 1
            print(detail, end="", flush=True)
    tally = ", ".join(f"{outcomes[name]} {name}" for name in ("built", "built after its remedy", "failed"))
    print(f"{arguments.count} designs in {time.perf_counter() - start:.0f} s: {tally}")
    return 1 if outcomes["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
