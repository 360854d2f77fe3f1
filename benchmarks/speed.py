"""Speed beside py-gearworks, start-up, and growth with the number of teeth. Each time is a median.

python -m benchmarks.speed PEER_PYTHON
"""

import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

PAIRS = {
    "straight bevel": {"kind": "bevel", "module": 2, "teeth": (25, 50), "width": 14},
    "spiral bevel": {"kind": "bevel", "module": 2, "teeth": (25, 50), "width": 14, "trace": "spiral"},
    "spur": {"kind": "spur", "module": 2, "teeth": (36, 30), "width": (14, 10)},
}
CROSSED = {
    "worm": {"kind": "worm", "module": 2, "teeth": (1, 30)},
    "hypoid": {"kind": "hypoid", "module": 2, "teeth": (13, 42)},
    "face": {"kind": "face", "module": 2, "teeth": (20, 60)},
    "crossed helical": {"kind": "crossed", "module": 2, "teeth": (15, 24)},
}
COMMAND = [sys.executable, "-m", "gearforge"]
BEVEL = [*COMMAND, "bevel", "-m", "2", "-z", "25:50", "-b", "14"]
PEER = str(Path(__file__).with_name("peer.py"))


def warm(task: Callable[[], object], runs: int = 5) -> float:
    times = []
    for _ in range(runs + 1):
        start = time.perf_counter()
        task()
        times.append(time.perf_counter() - start)
    return median(times[1:])


def process(command: list[str], runs: int) -> tuple[float, float]:
    """Seconds and peak MB of a whole process. Run these before this one grows: a child starts with its size."""
    found = []
    for _ in range(runs):
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status:
            raise SystemExit(f"failed: {command}")
        found.append((time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6))
    return median(seconds for seconds, _ in found), max(size for _, size in found)


def whole_processes(peer: str, folder: str) -> None:
    ours, theirs = process([*BEVEL, "-o", folder], 5), process([peer, PEER, folder, "1", "straight bevel"], 3)
    print("\nWhole process, straight bevel pair")
    print(f"  gearforge {ours[0]:.2f} s, {ours[1]:.0f} MB; peer {theirs[0]:.2f} s, {theirs[1]:.0f} MB", end="; ")
    print(f"{ours[0] / theirs[0]:.2f} of the peer's time")
    kernel = process([sys.executable, "-c", "import cadquery"], 7)[0]
    print(f"\nStart-up, against {kernel:.2f} s for a process that only imports CadQuery")
    load = ["--torque", "2", "--speed", "100", "--material", "pom"]
    for name, command in {
        "--help": [*COMMAND, "--help"],
        "bevel --help": [*COMMAND, "bevel", "--help"],
        "--dry-run": [*BEVEL, "--dry-run"],
        "--dry-run, rated": [*BEVEL, "--dry-run", *load],
    }.items():
        seconds = process(command, 9)[0]
        print(f"  {name:18}{seconds:.2f} s, {seconds / kernel:.2f} of it")


def _one_gear(teeth: int) -> list[str]:
    return [*COMMAND, "spur", "-m", "2", "-z", str(teeth), "-b", "14", "--name", "grown"]


def growth_of_memory(folder: str) -> dict[int, float]:
    return {teeth: process([*_one_gear(teeth), "-o", folder], 1)[1] for teeth in (36, 360, 1000)}


def growth(folder: str, memory: dict[int, float]) -> None:
    from gearforge import Spur, build

    build(Spur(module=2, teeth=12)).export(folder, ["step"])
    print("\nOne spur gear, module 2, 14 mm wide: warm time to STL, and to STEP too; files; whole process")
    for teeth, size in memory.items():
        design = Spur(module=2, teeth=teeth, width=14, name="grown")
        stl = warm(lambda design=design: build(design).export(folder), 3)
        start = time.perf_counter()
        build(design).export(folder, ["stl", "step"])
        step = time.perf_counter() - start
        files = [Path(folder, f"grown.{suffix}").stat().st_size / 1e6 for suffix in ("stl", "step")]
        print(
            f"  {teeth:5} teeth  {stl:5.2f} s {step:6.2f} s",
            f" STL {files[0]:5.1f} MB  STEP {files[1]:5.1f} MB  {size:.0f} MB",
        )


def warm_processes(peer: str, folder: str) -> None:
    from gearforge import build
    from gearforge.building import prove
    from gearforge.io.designs import design_from

    theirs = json.loads(subprocess.run([peer, PEER, folder, "3", *PAIRS], check=True, capture_output=True).stdout)
    print("\nWarm process, design to checked and rolled STL")
    for name, options in PAIRS.items():
        ours = warm(lambda options=options: build(design_from(options)).export(folder))
        result = build(design_from(options))
        roll = warm(lambda result=result: prove(result._plan.gearset.meshes[0], *result._parts))
        solids, files = map(median, zip(*theirs[name][1:], strict=True))
        print(
            f"  {name:15}{ours:.3f} s (roll {roll:.3f} s); peer {files:.2f} s: {files / ours:.1f} times as fast", end=""
        )
        print(f" ({solids / ours:.1f} against its solids alone)")


def crossed_axes(folder: str) -> None:
    """Each round builds every pair once, so that they share the machine's moods."""
    from gearforge import build
    from gearforge.io.designs import design_from
    from gearforge.teeth.enveloped import enveloped

    pairs = {"spiral bevel": PAIRS["spiral bevel"], **CROSSED}
    times: dict[str, list[float]] = {name: [] for name in pairs}
    for _ in range(6):
        for name, options in pairs.items():
            enveloped.cache_clear()
            start = time.perf_counter()
            build(design_from(options)).export(folder)
            times[name].append(time.perf_counter() - start)
    print("\nWarm process, pairs on crossed axes, each with its envelope generated anew")
    for name, found in times.items():
        print(
            f"  {name:16}{median(found[1:]):.2f} s, {median(found[1:]) / median(times['spiral bevel'][1:]):.1f} times"
        )


def main(peer: str) -> None:
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as folder:
        whole_processes(peer, folder)
        memory = growth_of_memory(folder)
        warm_processes(peer, folder)
        crossed_axes(folder)
        growth(folder, memory)


if __name__ == "__main__":
    main(*sys.argv[1:])
