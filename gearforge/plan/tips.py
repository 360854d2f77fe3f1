"""Tips that the printer can lay: how thick they are, and how a solved shift is made to leave such a tip."""

from collections.abc import Sequence
from dataclasses import replace
from math import cos, floor
from typing import Any, NamedTuple

import numpy as np

from gearforge.design.kinds import Design
from gearforge.design.options import as_typed, compact
from gearforge.design.printing import FINEST_MODULE
from gearforge.errors import Change, Concern, DesignError
from gearforge.geometry.contact import active
from gearforge.geometry.fitting import basic_rack, pairs_of
from gearforge.geometry.gear import SIDES, Gear
from gearforge.geometry.layout import lay_out
from gearforge.geometry.shift import is_solved_for_distance, traded
from gearforge.geometry.solve import Array
from gearforge.plan.reliefs import relief_of
from gearforge.tooth.relief import Relief
from gearforge.tooth.tooth import Piece, Tooth
from gearforge.tooth.wrap import wrap_for

_MOST_LOWERED = 0.6  # of the addendum
_ROUNDS = 8  # a balanced shift grows as the tip is lowered, so the two are solved in turn


class Layout(NamedTuple):
    """A design's gears, with the options that were resolved for them."""

    design: Design
    gears: list[Gear]
    resolved: dict[str, Any]


def _ends(tooth: Tooth) -> tuple[float, ...]:
    return (0.0, tooth.gear.width) if tooth.gear.cone or tooth.relief else (0.0,)


def _across(tooth: Tooth, shares: Array, w: float) -> tuple[Array, Array]:
    """The tooth's normal thickness in mm, and the height, at these shares of its flank."""
    gear = tooth.gear
    (t, h), (other_t, other_h) = (tooth.flat(Piece(side), shares, w) for side in SIDES)
    arc = (t + np.interp(h, other_h, other_t)) * (1 + gear.curvature * h) * gear.scale(w)
    return arc * cos(gear.helix_angle), h


def tip_thickness(tooth: Tooth) -> float:
    """The least normal thickness of the tip, in mm."""
    return min(float(_across(tooth, np.ones(1), w)[0][0]) for w in _ends(tooth))


def finest_module(gear: Gear) -> float:
    """The module, or a bevel gear's at its toe."""
    return gear.module * float(gear.scale(gear.width))


def usual_backlash(design: Design) -> float:
    """As typed, or the printer's, which shrinks with the module below 1."""
    if design.backlash is not None:
        return design.backlash
    return round(design.machine.backlash * min(design.normal_module, 1.0), 9)


def printable_tip(design: Design, gear: Gear) -> float:
    """One of the printer's lines. Teeth that are too fine for the printer in any case get less, in proportion."""
    return min(design.machine.line_width or 0.0, finest_module(gear) / FINEST_MODULE)


def as_printed(design: Design, gears: Sequence[Gear]) -> list[Tooth]:
    """The teeth with their modifications and all of the usual backlash."""
    return [
        Tooth(wrap_for(gear, (0.0, 0.0, 0.0)), usual_backlash(design) / 2, relief_of(gear, index, design)[0])
        for index, gear in enumerate(gears)
    ]


def lowered_addendum(design: Design, index: int, tooth: Tooth, thickness: float) -> float:
    """The gear's addendum, lowered to a hundredth of a module at which its tip is so many mm thick."""
    gear, addendum = tooth.gear, design.each("addendum", basic_rack(design).addendum)[index]

    lowering = 0.0
    for w in _ends(tooth):
        across, h = _across(replace(tooth, relief=Relief()), np.linspace(0, 1, 200), w)
        relieved = across[-1] - _across(tooth, np.ones(1), w)[0][0]  # a relief comes down with the tip
        thick = h[across - relieved >= thickness]
        lowering = max(lowering, (h[-1] - thick[-1]) / gear.unit if len(thick) else addendum)
    return max(floor(100 * (addendum - min(lowering, _MOST_LOWERED * addendum))) / 100, 0.1)


def lowered_tips(design: Design, teeth: Sequence[Tooth], thin: Sequence[int], thickness: float) -> Change:
    """The change that lowers the tips of the gears numbered `thin` until they are so many mm thick."""
    addenda = list(design.each("addendum", basic_rack(design).addendum))
    for index in thin:
        addenda[index] = lowered_addendum(design, index, teeth[index], thickness)
    return {"addendum": compact(addenda)}


def _solved(design: Design) -> list[int]:
    """The gears whose shift is left to be solved."""
    by_distance = is_solved_for_distance(design)
    shifts = design.each("shift")
    return [index for index, shift in enumerate(shifts) if isinstance(shift, str) or (by_distance and shift is None)]


def _thin(layout: Layout, among: Sequence[int], thickness: float) -> list[int]:
    teeth = as_printed(layout.design, layout.gears)
    return [index for index in among if layout.gears[index].offset and tip_thickness(teeth[index]) < thickness]


def _changed(layout: Layout, change: Change) -> Layout | None:
    try:
        design = layout.design.replace(**change)
        return Layout(design, *lay_out(design))
    except DesignError:
        return None


def _with_lower_tips(layout: Layout, free: Sequence[int], thickness: float) -> Layout | None:
    """None if the teeth would then lose contact."""
    for _ in range(_ROUNDS):
        if not (thin := _thin(layout, free, thickness)):
            break
        change = lowered_tips(layout.design, as_printed(layout.design, layout.gears), thin, thickness)
        if not (lower := _changed(layout, change)):
            return None
        layout = lower
    pairs = pairs_of(layout.gears)
    return layout if all(active(pair).ratio + pair.overlap_ratio >= 1 for pair in pairs) else None


def _with_less_shift(layout: Layout, thin: int, among: Sequence[int], thickness: float) -> Layout | None:
    """The shift, shared out so that less of it goes to the thin gear; None if no share leaves all the tips thick."""
    design, gears = layout.design, layout.gears
    step = -0.02 if thin == 0 else 0.02
    for count in range(1, int(abs(gears[thin].shift / step)) + 2):
        shared = _changed(layout, traded(design, gears, round(gears[0].shift + count * step, 2)))
        if shared and thin not in (left := _thin(shared, among, thickness)):
            return None if left else shared
    return None


def lay_out_printable(design: Design) -> tuple[Layout, list[Concern]]:
    """The design's gears, such that a solved shift leaves tips that the printer can lay.

    A tip that the user has left open is lowered. Otherwise the shift is shared out less evenly, if it may be.
    """
    layout, solved = Layout(design, *lay_out(design)), _solved(design)
    thickness = printable_tip(design, layout.gears[0])
    if not (thickness and solved and (thin := _thin(layout, solved, thickness))):
        return layout, []
    free = [index for index in solved if design.each("addendum")[index] is None and design.shorten_tips]
    if set(thin) <= set(free):
        lower = _with_lower_tips(layout, free, thickness) or _with_lower_tips(layout, free, thickness / 2)
        if lower and (design.profile not in (None, "standard") or _thin(layout, solved, 0.0)):
            return lower, [adjusted("addendum", "be too thin to print", lower.resolved)]
        return lower or layout, []
    may_be_shared = design.shift != "auto" and {0, 1} <= set(solved) and thin[0] < 2
    if may_be_shared and (shared := _with_less_shift(layout, thin[0], solved, thickness)):
        return shared, [adjusted("shift", "be too thin to print", shared.resolved)] if design.shift else []
    return layout, []


def adjusted(name: str, fault: str, resolved: Change) -> Concern:
    """The warning that an addendum, a dedendum or a balanced shift has given way."""
    value = resolved[name]
    used = as_typed({name: compact(value) if isinstance(value, tuple) else value})
    asked = "a balanced shift" if name == "shift" else f"the profile's {name}"
    return Concern(
        "profile-adjusted",
        f"With {asked} these teeth would {fault}, so they get {used}",
        "type that to accept it, or choose another --profile or more --teeth",
        subject=name,
    )
