"""How fast the search is, and whether it keeps its promises on seeded needs.

python -m benchmarks.search                     the times
python -m benchmarks.search --needs 60 [--seed 2] [--build]
"""

import argparse
import random
import sys
import time
from collections.abc import Iterator
from statistics import median
from typing import Any

from benchmarks.speed import COMMAND, process, warm

_LOAD = {"speed": 300, "material": "petg", "life": 100}
_THREE_STAGES = ["search", "--ratio", "30", "--stages", "3", "--output-torque", "2", "--speed", "300", "--material"]
_PAIRS = 100_000
_MATERIALS = "petg", "pla", "abs", "nylon", "pom", "pa66", "steel:pom", "sls-pa12"


def some_need(seed: int) -> dict[str, Any]:
    """An ordinary one, with each of its limits now and then. Some cannot be met."""
    chance = random.Random(seed)
    need: dict[str, Any] = {"ratio": round(10 ** chance.uniform(-0.5, 2.3), chance.choice([1, 3]))}
    limits = {
        "axes": (0.4, ["parallel", "coaxial", "right-angle"]),
        "stages": (0.4, [1, 2, 3, (1, 2)]),
        "max_size": (0.3, [(160, 120, 70), (80, 80, 60), (50, 200, 100)]),
        "teeth_range": (0.2, [(12, 60), (17, 90), (10, 200)]),
        "ratio_tolerance": (0.2, [0.1, 5]),
        "module": (0.1, [1.5, (1, 2)]),
        "bore": (0.25, [5, (3, 8)]),
        "printer": (0.25, ["fdm-0.6", "resin", "sls", "none"]),
        "self_locking": (0.1 if need["ratio"] > 20 else 0, [True]),
        "rank": (0.3, ["ratio", "mass"]),
    }
    if chance.random() < 0.8:
        name = chance.choice(["torque", "output_torque"])
        need[name] = float(f"{10 ** chance.uniform(-1.3, 0.7) / (need['ratio'] if name == 'torque' else 1):.2g}")
        need |= {"speed": chance.choice([30, 300, 3000]), "material": chance.choice(_MATERIALS)}
        limits |= {
            "lubrication": (0.6, ["grease", "grease", "oil"]),
            "life": (0.7, [1, 20, 200]),
            "housing": (0.2, ["closed", "half-open"]),
            "duty": (0.15, [0.2]),
            "ambient": (0.15, [-10, 40]),
            "application_factor": (0.15, [1.5]),
            "peak_torque": (0.15, [5 * need[name]]),
            "rank": (0.5, ["mass", "efficiency", "temperature", "ratio"]),
        }
    need |= {name: chance.choice(values) for name, (share, values) in limits.items() if chance.random() < share}
    if need.get("axes") != "coaxial" and chance.random() < 0.15:
        need["centre_distance"] = chance.choice([40, 63.5, 100])
    return need


def broken_promises(need: dict[str, Any], candidate: Any, dry_run: bool = True) -> Iterator[str]:
    """What is wrong with a candidate, by the report of its design alone."""
    import numpy as np

    from gearforge import build

    report = build(candidate.design, dry_run=dry_run).report
    ratio, verdict = abs(report["ratio"]), report.get("verdict", {})
    # a printed worm always needs a word on its overhang, once its triangles are there to be measured
    yield from (own["code"] for own in report["warnings"] if own["code"] not in ("outside-range", "overhang"))
    if abs(ratio / need["ratio"] - 1) > need.get("ratio_tolerance", 1) / 100 + 1e-12 or ratio != candidate.ratio:
        yield f"ratio {ratio}"
    if "speed" in need and not (verdict["passes"] and verdict["max_torque"] == candidate.max_torque):
        yield f"verdict {verdict['summary']}"
    if report.get("output_torque", 0) < need.get("output_torque", 0) * (1 - 1e-9):
        yield f"output torque {report['output_torque']}"
    if need.get("self_locking") and not report.get("self_locking", report.get("locking_friction", 1) <= 0.1):
        yield "does not lock"
    if any(side > most for side, most in zip(candidate.size, need.get("max_size", ()), strict=False)):
        yield f"size {candidate.size}"
    first, last = (np.array(report["gears"][number]["placement"]) for number in (0, -1))
    across, along = np.cross(first[:3, 2], last[:3, 2]), last[:3, 3] - first[:3, 3]
    is_square = np.linalg.norm(across) > 0.5
    distance = abs(across @ along) if is_square else np.linalg.norm(np.cross(first[:3, 2], along))
    axes = "right-angle" if is_square else "coaxial" if distance < 1e-3 else "parallel"
    if axes != need.get("axes", axes) or abs(distance - need.get("centre_distance", distance)) > 1e-3:
        yield f"{axes}, {distance} mm apart"


def try_needs(count: int, seed: int, dry_run: bool) -> int:
    """A need that is refused must be met after its remedy."""
    from gearforge import DesignError, search

    failed, met, refused, designs, times = 0, 0, 0, 0, []
    for number in range(1000 * seed, 1000 * seed + count):
        need, start, said = some_need(number), time.perf_counter(), ""
        try:
            found = search(**need)
            met += 1
            times.append(time.perf_counter() - start)
        except DesignError as error:
            said, refused = f" after {time.perf_counter() - start:.1f} s: {error}", refused + 1
            changed = {name: value for name, value in {**need, **error.remedy}.items() if value is not None}
            found, need = (search(**changed), changed) if error.remedy else (None, need)
        candidates = found.candidates if found else ()
        broken = [(own.command, fault) for own in candidates for fault in broken_promises(need, own, dry_run)]
        failed, designs = failed + bool(broken), designs + len(candidates)
        took = said or f" in {times[-1]:.1f} s"
        print(number, some_need(number), f"{len(candidates)} designs{took}", *broken, flush=True)
    print(f"{met} needs met, in a median of {median(times):.1f} s and at most {max(times):.1f} s; {refused} refused")
    print(f"{designs} designs; {failed} needs broke a promise")
    return failed


def rate_pairs() -> int:
    """Different spur pairs, each from its teeth to its margin under the heat balance. Gives their number."""
    import numpy as np

    from gearforge.advice.search.sizing import drafted
    from gearforge.advice.search.space import Space
    from gearforge.analysis.rating.screen import Inputs
    from gearforge.kinds.stage_types.base import Choices, every_two
    from gearforge.kinds.stage_types.need import Need
    from gearforge.kinds.stage_types.schemes import TYPES

    space, count = Space(Need(ratio=2, torque=0.1, **_LOAD), lambda _: None), 0
    teeth, screen = every_two(range(17, 117), range(17, 17 + _PAIRS // 100)), space.screen(False)
    choices = Choices(teeth, np.ones(_PAIRS, int), np.full(_PAIRS, 9.0), np.zeros(_PAIRS))
    for drafts in drafted(space, [own.is_offset for own in TYPES].index(True), np.arange(_PAIRS), choices):
        ones = np.ones(len(drafts.owner))
        count += len(
            screen.rated(screen.prepared(drafts.stages), 2 * ones, Inputs(0.1 * ones, 300 * ones, ones)).margin
        )
    return count


def times() -> None:
    pair = [*COMMAND, "spur", "-m", "2", "-z", "20:40", "--dry-run"]
    print("\nSearch: the whole command for three stages, against a dry run's")
    for load in ("petg --life 100", "pom --lubrication grease"):
        dry, (seconds, size) = process(pair, 5)[0], process([*COMMAND, *_THREE_STAGES, *load.split()], 5)
        print(f"  {load:26}{seconds:.2f} s, {seconds / dry:.1f} times {dry:.2f} s; {size:.0f} MB")

    from gearforge import Spur, build

    assert rate_pairs() == _PAIRS
    seconds = warm(rate_pairs)
    print(f"  {_PAIRS:,} rated pairs take {seconds:.2f} s, which is the time of")
    for name, load in {"without a load": {}, "with the same load": {"torque": 0.1, **_LOAD}}.items():
        dry = warm(lambda load=load: build(Spur(module=2, teeth=(20, 40), **load), dry_run=True), 15)
        print(f"    {seconds / dry:4.1f} warm dry runs of a pair {name}, of {1000 * dry:.0f} ms")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--needs", type=int, help="try so many needs, and take no times")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--build", action="store_true", help="make and roll the solids of every candidate too")
    asked = parser.parse_args()
    sys.exit(bool(try_needs(asked.needs, asked.seed, not asked.build)) if asked.needs else times())
