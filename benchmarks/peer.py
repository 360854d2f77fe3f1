"""Times py-gearworks on the benchmark's pairs. It runs in the peer's own environment.

python peer.py FOLDER RUNS PAIR...   # prints, for each pair, the seconds to its solids and to its STL files
"""

import json
import math
import sys
import time
from pathlib import Path

import build123d
import py_gearworks


def _gears(pair: str) -> list:
    if pair == "spur":
        return [py_gearworks.SpurGear(number_of_teeth=z, module=2, height=b) for z, b in ((36, 14), (30, 10))]
    spiral = math.radians(35) if pair == "spiral bevel" else 0
    return [
        py_gearworks.BevelGear(
            number_of_teeth=z, module=2, height=14, cone_angle=2 * math.atan2(z, mate), helix_angle=sign * spiral
        )
        for z, mate, sign in ((25, 50, 1), (50, 25, -1))
    ]


def _timed(pair: str, folder: Path) -> tuple[float, float]:
    start = time.perf_counter()
    parts = [gear.build_part() for gear in _gears(pair)]
    solids = time.perf_counter() - start
    for number, part in enumerate(parts):
        build123d.export_stl(part, str(folder / f"peer-{number}.stl"), tolerance=0.01)
    return solids, time.perf_counter() - start


if __name__ == "__main__":
    folder, runs, *pairs = sys.argv[1:]
    print(json.dumps({pair: [_timed(pair, Path(folder)) for _ in range(int(runs))] for pair in pairs}))
