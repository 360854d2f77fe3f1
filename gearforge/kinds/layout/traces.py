"""From a bevel design's choice of trace to the curve, with defaults that reach across the face."""

from dataclasses import dataclass
from math import acos, asin, ceil, degrees, floor, radians
from typing import Any

import numpy as np

from gearforge.core.errors import Change
from gearforge.core.faults import Refusal, phrase, refusal
from gearforge.core.rounding import round_down, round_up
from gearforge.kinds.bevel import CUT_TRACES, EPICYCLOIDS, Bevel
from gearforge.teeth.trace import Chevron, Cutter, Logarithmic, Palloid, Skew, Spiral

_STEEPEST = radians(72)  # beyond this a tooth runs almost round the gear, and its normal section vanishes
_CURVES: dict[str, type[Spiral]] = {"palloid": Palloid, "logarithmic": Logarithmic, "herringbone": Chevron}
_USUAL_ANGLES = {"straight": 0.0, "zerol": 0.0, "skew": 25.0, "cyclo-palloid": 30.0, "herringbone": 30.0}
UNIFORM_DEPTH_TRACES = ("kurvex", "palloid", *EPICYCLOIDS)


@dataclass(frozen=True)
class Face:
    """The ring of the crown gear that the trace must cross, by its distances from the apex."""

    toe: float
    mean: float
    end: float  # the heel, or beyond it where a printable heel may carry the teeth on
    crown_teeth: float


def _curve(name: str, face: Face, spiral_angle: float, cutter_radius: float, blade_groups: int) -> Spiral:
    angle = radians(spiral_angle)
    if name in CUT_TRACES:
        return Cutter(angle, face.mean, cutter_radius, blade_groups / face.crown_teeth if name in EPICYCLOIDS else 0)
    return _CURVES.get(name, Skew)(angle, face.mean)


def _reaches(curve: Spiral, face: Face) -> bool:
    with np.errstate(invalid="ignore", divide="ignore"):
        ends = np.array([0.98 * face.toe, 1.005 * face.end])  # a margin, since the curve is singular where it ends
        return bool(np.all(np.abs(curve.spiral_angle(ends)) < _STEEPEST) and np.all(np.isfinite(curve.offset(ends))))


def _usual_angle(name: str, face: Face) -> float:
    usual, ratio = _USUAL_ANGLES.get(name, 35.0), face.toe / face.mean
    if name == "palloid":
        return min(max(usual, float(ceil(degrees(acos(0.96 * ratio))))), 60.0)
    return max(min(usual, float(floor(degrees(asin(0.85 * ratio))))), 1.0) if name == "skew" else usual


def _refusal(design: Bevel, face: Face, settings: dict[str, Any]) -> Refusal:
    scans = {"spiral_angle": np.arange(1.0, 61)} if design.trace != "zerol" else {}
    if design.trace in CUT_TRACES:
        scans = {"cutter_radius": face.mean * np.geomspace(0.05, 20, 121)} | scans
    ranges, remedies = [], list[Change]()
    for name, values in scans.items():
        good = [
            float(value) for value in values if _reaches(_curve(design.trace, face, **settings | {name: value}), face)
        ]
        if good:
            low, high = round_up(good[0]), round_down(good[-1])
            is_open = good[-1] == values[-1] and name == "cutter_radius"
            ranges.append(phrase("reaches-from" if is_open else "reaches-between", low={name: low}, high=high))
            remedies += [{name: low if settings[name] < low else high}, {name: None}]
    remedies += [{name: None} for name in ("blade_groups", "width")]
    remedies += [{"width": round_down((face.mean - face.toe) * share, 2)} for share in (1.5, 1, 0.5)]
    return refusal("trace-too-short", remedies, trace=design.trace, ranges=ranges)


def bevel_trace(design: Bevel, face: Face) -> tuple[Spiral, dict[str, Any]]:
    """The design's trace, and its options as they were resolved."""
    settings: dict[str, Any] = {
        "spiral_angle": _usual_angle(design.trace, face) if design.spiral_angle is None else design.spiral_angle,
        "cutter_radius": design.cutter_radius or face.mean,
        "blade_groups": design.blade_groups or max(1, min(5, int(face.crown_teeth / 5))),
    }
    curve = _curve(design.trace, face, **settings)
    if not _reaches(curve, face):
        raise _refusal(design, face, settings)
    applies = {"cutter_radius": CUT_TRACES, "blade_groups": EPICYCLOIDS}
    resolved = {name: value for name, value in settings.items() if design.trace in applies.get(name, [design.trace])}
    return curve, resolved | ({} if design.trace == "straight" else {"hand": design.hand or "right"})
