"""The stand's overhung shafts: their bearings and their lengths, and what they carry."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gearforge.core.errors import DesignError
from gearforge.core.poses import Pose
from gearforge.core.rounding import half_up, round_up
from gearforge.design.hardware import BEARING_RATINGS, BEARINGS, RODS
from gearforge.formulas.shafts import bearing_life, shaft_stress
from gearforge.formulas.stand import fatigue_safety, notched_limit
from gearforge.gearbox.kit import FACE_GAP, THIN_WALL
from gearforge.gearbox.line import least_depth
from gearforge.gearbox.loads import Push
from gearforge.gearbox.sizing import bearing_for, span_of, thinnest_section
from gearforge.report.stand_types import StandShaftEntry
from gearforge.stand.options import Stand
from gearforge.stand.samples import Mounted

_SPAN = 1.5  # overhangs, as on the polymer study's stand


class Layout(NamedTuple):
    """Both shafts have these lengths, between the middles of their bearings and of their gears' faces."""

    span: float
    overhang: float
    bearings: Sequence[str]  # the size on each shaft


def _least_overhang(samples: Sequence[Mounted], bearings: Sequence[str]) -> float:
    """Behind a gear lie two collars: one sets its place, and one holds the shaft while it is changed."""
    return max(
        BEARINGS[size].width / 2 + FACE_GAP + 2 * RODS[end.bore.diameter].collar_width - end.seat.low
        for sample in samples
        for end, size in zip(sample.ends, bearings, strict=True)
    )


def _lengths(samples: Sequence[Mounted], bearings: Sequence[str], stand: Stand) -> Layout:
    overhang = stand.overhang or half_up(_least_overhang(samples, bearings))
    return Layout(stand.span or half_up(_SPAN * overhang), overhang, bearings)


def _bearing(samples: Sequence[Mounted], index: int, layout: Layout) -> str:
    """The strongest that any sample asks for on one shaft."""
    sizes = []
    for sample in samples:
        end, room = sample.ends[index], ((sample.centre_distance or np.inf) - 2 * THIN_WALL) / 2
        span = span_of(end.pushes, end.frame, -layout.overhang - layout.span, -layout.overhang)
        sizes.append(bearing_for(end.bore.diameter, span, end.speed, sample.loads, room))
    return max(sizes, key=BEARING_RATINGS.__getitem__)


def layout_of(samples: Sequence[Mounted], stand: Stand) -> Layout:
    """What was typed, and the rest as the samples need it. Raises DesignError for what does not fit their bores."""
    rods = [end.bore.diameter for end in samples[0].ends]
    fitting = [[size for size in BEARING_RATINGS if BEARINGS[size].bore == rod] for rod in rods]
    if (stand.least_diameter or 0.0) > min(rods):
        raise DesignError(f"least_diameter is more than the gears' bore of {min(rods):g} mm; give that or less.")
    if stand.bearing_rating and rods[0] != rods[1]:
        raise DesignError("bearing_rating is for four equal bearings, and the two bores differ; leave it out.")
    if not stand.bearing:
        first = _lengths(samples, [sizes[0] for sizes in fitting], stand)
        return _lengths(samples, [_bearing(samples, index, first) for index in (0, 1)], stand)
    if not all(stand.bearing in sizes for sizes in fitting):
        cure = f"give {' or '.join(fitting[0])}" if rods[0] == rods[1] else "leave it out"
        bores = " and ".join(f"{rod:g}" for rod in dict.fromkeys(rods))
        raise DesignError(f"bearing {stand.bearing} does not fit the gears' bores of {bores} mm; {cure}.")
    return _lengths(samples, [str(stand.bearing)] * 2, stand)


def too_short(samples: Sequence[Mounted], layout: Layout) -> tuple[str, float] | None:
    """The key of a length that leaves the test box no room for collars or bearings, and the least that would."""
    widths = [
        (BEARINGS[size].width, end.bore.diameter) for size, end in zip(layout.bearings, samples[0].ends, strict=True)
    ]
    least_span = max(least_depth(width, rod) - width for width, rod in widths)
    for key, length, least in (
        ("overhang", layout.overhang, _least_overhang(samples, layout.bearings)),
        ("span", layout.span, least_span),
    ):
        if length < least - 1e-6:
            return key, round_up(least)
    return None


class Beam(NamedTuple):
    """A shaft of the stand that is loaded at the origin of a frame, beyond both its bearings."""

    name: str
    rod: float
    least_diameter: float
    bearing: str
    span: float
    overhang: float

    def under(self, pushes: Sequence[Push], frame: Pose, torque: float, speed: float, stand: Stand) -> StandShaftEntry:
        span = span_of(pushes, frame, -self.overhang - self.span, -self.overhang)
        (far, near), (rating, static) = span.radial, BEARING_RATINGS[self.bearing]
        factors = stand.size_factor, stand.surface_factor, stand.stress_concentration, stand.notch_sensitivity
        limit, diameter = notched_limit(stand.fatigue_limit, *factors), self.least_diameter
        stress = float(shaft_stress(span.bending, torque, diameter))
        return {
            "name": self.name,
            "diameter": self.rod,
            "least_diameter": diameter,
            "span": self.span,
            "overhang": self.overhang,
            "bearing": self.bearing,
            "speed": speed,
            "torque": torque,
            "bending": span.bending,
            "bearing_loads": [near, far],
            "axial_load": span.axial,
            "shaft_stress": stress,
            "static_safety": stand.yield_strength / stress,
            "fatigue_safety": float(fatigue_safety(span.bending, torque, diameter, limit, stand.yield_strength)),
            "bearing_life": float(bearing_life(stand.bearing_rating or rating, static, near, span.axial, speed)),
        }


def beams_of(sample: Mounted, layout: Layout, stand: Stand) -> list[Beam]:
    """The input shaft, the output shaft, and the countershaft, which is made like the first."""
    first, second = (
        Beam(name, end.bore.diameter, stand.least_diameter or thinnest_section(end.bore), size, *layout[:2])
        for name, end, size in zip(("input shaft", "output shaft"), sample.ends, layout.bearings, strict=True)
    )
    span, overhang = stand.countershaft_span or layout.span, stand.pulley_overhang or layout.overhang
    return [first, second, first._replace(name="countershaft", span=span, overhang=overhang)]


def worst_of(entries: Sequence[StandShaftEntry]) -> StandShaftEntry:
    """Each figure at its worst, among those of one shaft under several samples or of several shafts."""
    return {
        **entries[0],
        "speed": max(own["speed"] for own in entries),
        "torque": max(own["torque"] for own in entries),
        "bending": max(own["bending"] for own in entries),
        "bearing_loads": np.max([own["bearing_loads"] for own in entries], axis=0).tolist(),
        "axial_load": max(own["axial_load"] for own in entries),
        "shaft_stress": max(own["shaft_stress"] for own in entries),
        "static_safety": min(own["static_safety"] for own in entries),
        "fatigue_safety": min(own["fatigue_safety"] for own in entries),
        "bearing_life": min(own["bearing_life"] for own in entries),
    }
