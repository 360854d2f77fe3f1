"""Builds every kind of gear, trace and flank, writes every format and reads every kind of input, in the current folder.

It needs only what a user installs, so that tools/try-lowest.sh can run it where the tests' own tools are missing.
"""

import contextlib
import io
import shlex
import shutil
import sys
from pathlib import Path

from gearforge.cli.main import main
from gearforge.io.formats import WRITERS
from gearforge.kinds.bevel import BEVEL_TRACES

_EVERY_FORMAT = " ".join(f"-f {name}" for name in WRITERS)
_RATED = "--torque 0.5 --speed 500 --material pom"
_HELICAL_TRACES = ("helical", "double", "herringbone", "double-herringbone")

COMMANDS = [
    "--help",
    "bevel --help",
    "list",
    f"spur -m 2 -z 18:27 -b 6 --bore 8 --bore-shape keyway {_RATED} --name pair {_EVERY_FORMAT}",
    "spur -m 2 -z 18:27 -b 6 --flank cycloid",
    "spur -m 2 -z 18:27 -b 6 --flank crc",
    "spur -m 2 -z 18:27 -b 6 --tip-relief 0.03 --lead-crowning 0.03 -f html",
    *(f"helical -m 2 -z 18:20 -b 12 --trace {trace}" for trace in _HELICAL_TRACES),
    *(f"bevel -m 2 -z 18:24 -b 6 --trace {trace}" for trace in BEVEL_TRACES),
    f"bevel -m 2 -z 18:24 -b 6 --trace spiral {_RATED} -f step -f 3mf -f drawing -f html",
    "bevel -m 2 -z 18:24 -b 6 --flank spherical",
    f"ring -m 2 -z 18:40 -b 6 {_EVERY_FORMAT}",
    f"rack -m 2 -z 18:6 -b 6 --helix-angle 15 {_EVERY_FORMAT}",
    f"planetary -m 1.5 -z 18:18 -b 6 {_EVERY_FORMAT}",
    f"crossed -m 2 -z 12:15 -b 10 {_EVERY_FORMAT}",
    f"worm -m 2 -z 2:24 -b 24:10 --shaft-end-diameter 8 {_RATED} -f step -f 3mf -f html",
    "worm -m 2 -z 2:24 -b 24:10 --wheel helical",
    "hypoid -m 2 -z 11:30 -f step",
    "face -m 2 -z 18:45 -f step",
    "planetary -m 1.5 -z 18:21 --output-ring 63 -b 4",
    f"spur -m 2 -z 18:40 -b 6 --sector 90 --nut-pocket M4 {_EVERY_FORMAT}",
    f"rack -m 4 --length 300 -b 1/4in --split --bolts 2 --label A {_EVERY_FORMAT}",
    "identify -z 20 --tip-diameter 44 --span 3=15.32 --span 4=21.23",
    "spur -m 2 -z 18:20:24 -b 6",
    "compound -m 1:1.5 -z 50:18 -b 6 -f step -f 3mf -f html",
    f"train -m 1.5 -b 6 --stage 'bevel 18:27' --stage 18:40 --stage 18:30 {_RATED} -f step -f 3mf -f html",
    "planetary -m 1 -z 18:21 -b 6 --gearbox --motor nema17 -f step -f 3mf -f html",
    "bevel -m 1.5 -z 20:30 --gearbox",
    "rig profiles/polymer-rig.toml -f 3mf -f html",
    "evaluate profiles/polymer-rig.toml profiles/simulated-run.csv profiles/simulated-lives.csv",
    "cost profiles/bevel-cost.toml --quantity 20",
    "calibrate",
    "check output/pair-pinion.stl output/pair-wheel.stl plate.stl",
    "build output/pair.json -o again",
    "build sweep.toml -o sweep -f stl -f html",
    "build table.csv -o csv --labels",
    "build table.xlsx -o xlsx",
]


def _write_inputs() -> None:
    import openpyxl
    import trimesh

    shutil.copytree(Path(__file__).parents[1] / "profiles", "profiles")
    rows = [("name", "kind", "module", "teeth"), ("a", "spur", 2, 30), ("b", "helical", 2, 30)]
    Path("table.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows), encoding="utf-8")
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    workbook.active.merge_cells("C2:C3")
    workbook.save("table.xlsx")
    Path("sweep.toml").write_text('kind = "spur"\nmodule = 2\nteeth = [20, 30]\n[sweep]\nwidth = [4, 6]\n', "utf-8")
    (trimesh.creation.annulus(5, 8, 2) + trimesh.creation.cylinder(3, 2)).export("plate.stl")


def _run(line: str) -> None:
    """Runs a command of gearforge quietly. If it fails, this shows what it said and exits."""
    said = io.StringIO()
    try:
        with contextlib.redirect_stdout(said), contextlib.redirect_stderr(said):
            main(shlex.split(line))
    except SystemExit as stop:
        if stop.code:
            sys.exit(f"{said.getvalue()}\n`gearforge {line}` ended with status {stop.code}.")
    print(f"ok: gearforge {line}", flush=True)


def _run_on_a_cluster() -> None:
    from distributed import LocalCluster

    local = {"host": "127.0.0.1", "protocol": "tcp://", "processes": False, "dashboard_address": None}
    no_pages = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, scheduler_kwargs=no_pages, **local) as cluster:
        _run(f"build table.csv -o dask --scheduler {cluster.scheduler_address}")
        if not any(worker.state.executed_count for worker in cluster.workers.values()):
            sys.exit("The Dask cluster built no sample.")


if __name__ == "__main__":
    _write_inputs()
    for command in COMMANDS:
        _run(command)
    _run_on_a_cluster()
