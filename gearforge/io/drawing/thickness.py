"""What a tooth should measure, and between which limits.

A design states no accuracy grade, so the limits come from its backlash. Each gear may take back half of its own share
of that, or give as much more: a pair then keeps between a half and one and a half times its backlash.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gearforge.analysis.gauge import Gauge
from gearforge.analysis.inspection import gauge_of
from gearforge.io.drawing.sizes import figure
from gearforge.io.drawing.subject import Row
from gearforge.teeth.gear import SIDES
from gearforge.teeth.tooth import Tooth
from gearforge.teeth.worm import ThroatedWheel

NARROWEST_BAND = 0.02
"""Modules between the limits, for a design with little or no backlash. It is no standard's figure."""


class Measure(NamedTuple):
    """A size in mm with its deviations, and how the instrument is set for it."""

    name: str
    symbol: str
    size: float
    upper: float
    lower: float
    setting: str


def _band(tooth: Tooth) -> float:
    """The width of the tolerance along the pitch circle."""
    gear = tooth.gear
    return max(tooth.thinning, NARROWEST_BAND * gear.pitch / np.pi)


def is_widened(tooth: Tooth) -> bool:
    """Whether the backlash alone would give too narrow a tolerance."""
    return _band(tooth) > tooth.thinning + 1e-12


def _limits(tooth: Tooth) -> tuple[float, float]:
    """The thinning of the thickest tooth, and of the thinnest."""
    return tooth.thinning / 2, tooth.thinning / 2 + _band(tooth)


def _gauged(row: Row) -> Iterator[Measure]:
    """The report's measures. One whose instrument would leave the flank at a limit is left out."""
    tooth, found = row.toothing.flank, row.entry.get("inspection", {})
    gauges = [replace(gauge_of(tooth), thinning=thinning) for thinning in _limits(tooth)]

    def measure(
        name: str, symbol: str, size: float, setting: str, read: Callable[[Gauge], tuple[float, float] | None]
    ) -> Iterator[Measure]:
        limits = [reading[0] - size for gauge in gauges if (reading := read(gauge))]
        if len(limits) == 2:
            yield Measure(name, symbol, size, max(limits), min(limits), setting)

    place = "at the heel, " if tooth.gear.pitch_angle else ""
    if "span" in found:
        count = found["span_teeth"]
        setting = f"over {count} teeth" if count > 1 else "over 1 tooth"
        yield from measure("Span", "Wk", found["span"], setting, lambda gauge: gauge.span(count))
    if "over_pins" in found:
        pin, curvature = found["pin_diameter"], tooth.gear.curvature
        tool = "ball" if tooth.gear.helix_angle else "pin"
        name = f"Over {tool}s" if curvature > 0 else f"Between {tool}s" if curvature else f"From back over one {tool}"
        yield from measure(name, "M", found["over_pins"], f"{tool} Ø{figure(pin)}", lambda gauge: gauge.over_pins(pin))
    if "constant_chord" in found:
        setting = f"{place}depth {found['constant_chord_height']:.3f}"
        yield from measure("Constant chord", "sc", found["constant_chord"], setting, Gauge.constant_chord)
    if "chordal_thickness" in found:
        setting = f"{place}depth {found['chordal_height']:.3f}"
        name = "Normal chordal thickness" if tooth.gear.gauged_helix_angle > 1e-9 else "Chordal thickness"
        yield from measure(name, "s", found["chordal_thickness"], setting, Gauge.chordal)


def _from_flanks(tooth: Tooth) -> Measure:
    """Of teeth for which no formula holds: the arc between the flanks at mid-face, turned square to the tooth."""
    gear, shares = tooth.gear, np.linspace(0, 1, 200)
    w, height, arc = gear.width / 2, gear.profile_shift_mm, 0.0
    for side in SIDES:
        t, h = np.hstack([tooth.flat(piece, shares, w) for piece in tooth.pieces(side)])
        arc += float(np.interp(height, h, t))
    share, setting = float(gear.normal_share(height, w)), f"mid-face, depth {float(gear.under_tips(height, w)):.3f}"
    if isinstance(gear, ThroatedWheel):
        setting += "\nfrom the throat"
    elif gear.pitch_angle:  # mid-face is not on the table's pitch diameter
        setting += f"\nat Ø{2 * float(tooth.wrap.meridian(height, w)[0]):.3f}"
    upper, lower = (share * (tooth.thinning - thinning) for thinning in _limits(tooth))
    return Measure("Normal thickness", "sn", share * arc, upper, lower, setting)


def measures(row: Row) -> list[Measure]:
    """At least one."""
    return list(_gauged(row)) or [_from_flanks(row.toothing.flank)]
