"""Simulates tests of the polymer study's first sample, with known answers. Nothing here was measured.

The formulas are written out again on purpose, so that the evaluation is not tested against itself.
"""

from collections.abc import Iterator, Sequence
from math import exp, pi
from pathlib import Path

import numpy as np

FRICTION = 0.31
"""The true one. The rating has 0.4 for PA66 on itself."""
SLOPE, LIFE_AT_8_NM, SCATTER = 6.0, 2e5, 0.12
"""Of the true lives: k, the median cycles at 8 N·m, and the standard deviation of their logarithm."""
TIME_CONSTANT, AMBIENT = 420.0, 22.0
LOSS_FACTOR = 0.1398  # H_V of that sample
WARMING = 83.9 / 0.8, 97.9 / 0.8  # K on each flank for μ·T = 1 N·m at 1385 rpm, from the study's own results
PLAN = ((30, 0.0, 692.5), (60, 1.0, 1385), *((15, own, 1385) for own in (1.2, 1.4, 1.6, 1.8)), (120, 2.0, 1385))
"""The study's steps: minutes, N·m at the first gear, and rpm."""
HEADER = "time (s),torque (Nm),output torque (Nm),speed (rpm),temperature 1 (°C),temperature 2 (°C),ambient (°C)"
_BEARING, _SEAL = 0.98, 10 / (1385 * pi / 30)  # a seal's drag on the input shaft, in N·m


def readings(
    plan: Sequence[Sequence[float]] = PLAN, interval: float = 60.0, seed: int = 1, friction: float = FRICTION
) -> Iterator[list[float]]:
    """The rows of a log, under the `HEADER`. Without load the brake is off, and the gears drive the output's seals."""
    random, time, heat = np.random.default_rng(seed), 0.0, np.full(2, AMBIENT)
    efficiency = 1 - friction * LOSS_FACTOR
    for minutes, wanted, speed in plan:
        torque = wanted or 2 * _SEAL / (efficiency * _BEARING**2)
        sensed = torque / _BEARING**2 + 2 * _SEAL, (torque * efficiency * _BEARING**2 - 2 * _SEAL) * 30 / 36
        settled = AMBIENT + np.array(WARMING) * friction * torque * (speed / 1385) ** 0.35
        for _ in range(round(60 * minutes / interval)):
            time, heat = time + interval, settled + (heat - settled) * exp(-interval / TIME_CONSTANT)
            true = np.array([*sensed, speed, *heat, AMBIENT])
            yield [time, *(true + random.normal(0, [0.003, 0.003, 1, 0.15, 0.15, 0.1])).tolist()]


def log_text(rows: Iterator[list[float]], header: str = HEADER) -> str:
    """As CSV."""
    forms = "g", ".4f", ".4f", ".0f", ".1f", ".1f", ".1f"
    return "".join(f"{line}\n" for line in [header, *(",".join(map(format, row, forms)) for row in rows)])


def lives(torques: Sequence[float], seed: int = 1) -> list[tuple[float, int]]:
    """The cycles at which a tooth breaks under each torque, with the root held at one temperature."""
    random = np.random.default_rng(seed)
    return [(own, round(LIFE_AT_8_NM * (8 / own) ** SLOPE * 10 ** random.normal(0, SCATTER))) for own in torques]


def files() -> dict[str, str]:
    """The texts of the two examples, by their names."""
    title = "# SIMULATED by tools/simulated_logs.py, and not measured."
    first, rest = log_text(readings(), f"{HEADER},sample").split("\n", 2)[1:]
    run = f"{title} The true friction is {FRICTION}.\n{HEADER},sample\n{first},sample-1\n{rest}"
    rows = [f"sample-1,{torque},{cycles},40,root\n" for torque, cycles in lives([10, 8, 6.5, 5.5] * 3)]
    header = "sample,torque (Nm),cycles,root temperature (°C),result\n"
    table = f"{title} The true slope is {SLOPE:g}.\n{header}{''.join(rows)}sample-1,4,10000000,40,runout\n"
    return {"simulated-run.csv": run, "simulated-lives.csv": table}


if __name__ == "__main__":
    for name, text in files().items():
        (Path(__file__).parents[1] / "profiles" / name).write_text(text, encoding="utf-8")
