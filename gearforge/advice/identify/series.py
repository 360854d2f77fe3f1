"""The standard systems of teeth, and how common each is."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from gearforge.design.presets import PROFILES, table
from gearforge.design.units import INCH

FULL_DEPTH = PROFILES["standard"]
_STUB_ADDENDUM, _STUB_ANGLE = 0.8, 20.0  # the American stub tooth, second hand


@dataclass(frozen=True)
class ToothSystem:
    """A size, a pressure angle in degrees and a depth. A module of None is of no series, and is left to be fitted."""

    module: float | None
    pressure_angle: float
    addendum: float = FULL_DEPTH.addendum
    diametral_pitch: float | None = None
    depth_pitch: float | None = None  # the second number of a Fellows stub

    @property
    def dedendum(self) -> float:
        """The usual one in modules. Stub teeth keep its proportion to the addendum."""
        return self.addendum * FULL_DEPTH.dedendum / FULL_DEPTH.addendum

    @property
    def is_stub(self) -> bool:
        return self.addendum < FULL_DEPTH.addendum


def _angles(series: Mapping[str, Any]) -> Iterator[tuple[float, float]]:
    return ((float(angle), share) for angle, share in series["pressure_angles"].items())


def _of_series(
    series: Mapping[str, Any], weights: Mapping[str, float], is_inch: bool
) -> Iterator[tuple[ToothSystem, float]]:
    sizes = {float(size): weight for name, weight in weights.items() for size in series[name]}
    for size, weight in sizes.items():
        module, pitch = (INCH / size, size) if is_inch else (size, None)
        for angle, share in _angles(series):
            chance = series["share"] * share * weight / sum(sizes.values())
            stubs = series["stub_share"] if angle == _STUB_ANGLE else 0.0
            yield ToothSystem(module, angle, diametral_pitch=pitch), chance * (1 - stubs)
            if stubs:
                yield ToothSystem(module, angle, _STUB_ADDENDUM, pitch), chance * stubs


@cache
def systems() -> tuple[tuple[ToothSystem, float], ...]:
    """Every system, with the chance that a gear of which nothing is known has it."""
    data = table("series")
    chances = dict(_of_series(data["module"], data["weights"], False))
    chances.update(_of_series(data["diametral_pitch"], data["weights"], True))
    fellows = data["fellows"]
    for pitch, depth in fellows["pitches"]:
        # 4/5 and 8/10 are American stubs as well, and are listed once
        twin = chances.pop(ToothSystem(INCH / pitch, _STUB_ANGLE, pitch / depth, pitch), 0.0)
        system = ToothSystem(INCH / pitch, _STUB_ANGLE, pitch / depth, float(pitch), float(depth))
        chances[system] = twin + fellows["share"] / len(fellows["pitches"])
    for angle, share in _angles(data["module"]):
        chances[ToothSystem(None, angle)] = data["other"]["share"] * share
    return tuple(chances.items())
