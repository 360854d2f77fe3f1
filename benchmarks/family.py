"""How a family scales: `python -m benchmarks.family`. It needs Linux, to pin a run to some cores.

Each figure is of a whole `gearforge build` process with its workers, into an empty folder.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

TARGET = 0.65  # of the time on one core, on two


class Run(NamedTuple):
    seconds: float
    parent: float  # peak resident memory, in MB
    worker: float  # that of the largest worker


def _table(count: int) -> str:
    """Spur pairs that all differ, and whose sizes repeat every 50, so that 50 and 500 hold the same largest part."""
    rows = (f"spur,2,{18 + n % 10},{30 + n // 10 % 5 * 3},{8 + n // 50 * 0.25},8" for n in range(count))
    return "\n".join(["kind,module,teeth_1,teeth_2,width,bore", *rows])


def _peak(process: psutil.Process) -> float:
    """The kernel's own high-water mark, so that no peak falls between two looks."""
    with suppress(OSError, IndexError):
        return int(Path(f"/proc/{process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1000
    return 0.0


def measure(count: int, cores: list[int]) -> Run:
    """Builds `count` different pairs on these cores."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pairs.csv").write_text(_table(count), encoding="utf-8")
        command = [sys.executable, "-m", "gearforge", "build", "pairs.csv"]
        parent, worker, start = 0.0, 0.0, time.perf_counter()
        process = psutil.Popen(
            command, cwd=folder, stdout=subprocess.DEVNULL, preexec_fn=lambda: os.sched_setaffinity(0, cores)
        )
        while process.poll() is None:
            with suppress(psutil.Error):
                parent, worker = max(parent, _peak(process)), max([worker, *map(_peak, process.children())])
            time.sleep(0.1)
        seconds = time.perf_counter() - start
        if len(list(Path(folder, "output").glob("*.stl"))) != 2 * count:
            sys.exit("Not every pair was built.")
    return Run(seconds, parent, worker)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pairs", type=int, default=100, help="for the time")
    parser.add_argument("--sizes", type=int, nargs="+", default=[50, 500], help="for the memory")
    options = parser.parse_args(arguments or [])
    cores = sorted(os.sched_getaffinity(0))[:2]
    if len(cores) < 2:
        sys.exit("This benchmark needs two cores.")
    one, two = (measure(options.pairs, cores[:count]).seconds for count in (1, 2))
    print(f"{options.pairs} different spur pairs: {one:.1f} s on one core, {two:.1f} s on two")
    print(f"ratio {two / one:.2f}, target at most {TARGET}")
    for size in options.sizes:
        run = measure(size, cores)
        print(f"{size} samples: peak {run.parent:.0f} MB in the command, {run.worker:.0f} MB in a worker")


if __name__ == "__main__":
    main(sys.argv[1:])
