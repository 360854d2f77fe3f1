"""Tips that the printer can lay: how thick they are, and how a solved profile shift is made to leave such a tip."""

from collections.abc import Sequence
from dataclasses import replace
from math import cos, floor
from typing import NamedTuple

import numpy as np

from gearforge.core.arrays import Array
from gearforge.core.errors import Change, DesignError
from gearforge.core.faults import Fault, fault, phrase
from gearforge.design.design import Defaults, Design
from gearforge.design.options import compact
from gearforge.design.printing import FINEST_MODULE
from gearforge.fitting.mates import pairs_of
from gearforge.fitting.reliefs import relief_of
from gearforge.teeth.gear import SIDES, Gear
from gearforge.teeth.path_of_contact import active
from gearforge.teeth.relief import Relief
from gearforge.teeth.tooth import Piece, Tooth

_MOST_LOWERED = 0.6  # of the addendum
_MUCH_LOWER = 0.75  # of an enveloped gear's addendum, below which the user is told
AT_AN_END = 0.85  # of its thickness is enough for a tapered or crowned tip at the end of the face
_ROUNDS = 8  # a balanced shift grows as the tip is lowered, so the two are solved in turn


class Nominal(NamedTuple):
    """A stage's gears, with the design that gave them and the defaults that were chosen."""

    design: Design
    gears: list[Gear]
    defaults: Defaults


def _places(tooth: Tooth) -> dict[float, float]:
    """The values of `w` at which the tip is judged, each with the share of a thickness that is asked of it there."""
    gear = tooth.gear
    if gear.scale(gear.width) < 1 or tooth.relief or gear.has_curved_lands:
        return dict.fromkeys((0.0, *gear.corners, gear.width), AT_AN_END) | {gear.width / 2: 1.0}
    return {0.0: 1.0}


def _across(tooth: Tooth, shares: Array, w: float) -> tuple[Array, Array]:
    """The tooth's normal thickness in mm, and the height, at these shares of its flank."""
    gear = tooth.gear
    (t, h), (other_t, other_h) = (tooth.flat(Piece(side), shares, w) for side in SIDES)
    arc = (t + np.interp(h, other_h, other_t)) * gear.girth(h, w)
    return arc * cos(gear.helix_angle), h


def _tip_at(tooth: Tooth, w: float) -> float:
    return float(_across(tooth, np.ones(1), w)[0][0])


def least_tip(tooth: Tooth) -> float:
    """The least normal thickness of the tip along the face, in mm."""
    return min(_tip_at(tooth, w) for w in _places(tooth))


def tip_thickness(tooth: Tooth) -> float:
    """The thickness in mm that the tip counts as having: that at mid-face, unless it is much thinner at an end."""
    return min(_tip_at(tooth, w) / share for w, share in _places(tooth).items())


def mean_module(gear: Gear) -> float:
    """The module at mid-face."""
    return gear.module * float(gear.scale(gear.width / 2))


def printable_tip(design: Design, gear: Gear) -> float:
    """One of the printer's lines. Teeth that are too fine for the printer in any case get less, in proportion."""
    line = design.machine.line_width or 0.0
    return (
        line
        if mean_module(gear) >= FINEST_MODULE * line
        else gear.module * float(gear.scale(gear.width)) / FINEST_MODULE
    )


def thinning_of(gear: Gear, gears: Sequence[Gear], backlash: float) -> float:
    """A gear's half of its stage's backlash, along its own pitch circle. On crossed axes that is not the second's."""
    return backlash / 2 * (gear.pitch / gears[-1].pitch if gears[-1].crossing else 1)


def as_printed(design: Design, gears: Sequence[Gear]) -> list[Tooth]:
    """The teeth with their modifications and all of the usual backlash."""
    return [
        Tooth(
            gear.wrap((0.0, 0.0, 0.0)),
            thinning_of(gear, gears, design.usual_backlash),
            relief_of(gear, index, design)[0],
        )
        for index, gear in enumerate(gears)
    ]


def lowered_addendum(addendum: float, tooth: Tooth, thickness: float) -> float:
    """A tooth's addendum in modules, lowered to a hundredth at which its tip is so many mm thick."""
    lowering = 0.0
    for w, share in _places(tooth).items():
        across, h = _across(replace(tooth, relief=Relief()), np.linspace(0, 1, 200), w)
        relieved = across[-1] - _tip_at(tooth, w)  # a relief comes down with the tip
        thick = h[across - relieved >= share * thickness]
        lowering = max(lowering, (h[-1] - thick[-1]) / tooth.gear.unit if len(thick) else addendum)
    return max(floor(100 * (addendum - min(lowering, _MOST_LOWERED * addendum))) / 100, 0.1)


def lowered_tips(design: Design, teeth: Sequence[Tooth], thin: Sequence[int], thickness: float) -> Change:
    """The change that lowers the tips of the gears numbered `thin` until they are so many mm thick."""
    addenda = list(design.addenda)
    for index in thin:
        addenda[index] = lowered_addendum(addenda[index], teeth[index], thickness)
    return {"addendum": compact(addenda)}


def _thin(nominal: Nominal, among: Sequence[int], thickness: float) -> list[int]:
    teeth = as_printed(nominal.design, nominal.gears)
    return [index for index in among if tip_thickness(teeth[index]) < thickness]


def _changed(nominal: Nominal, change: Change) -> Nominal | None:
    try:
        design = nominal.design.replace(**change)
        return Nominal(design, *design.nominal_gears())
    except DesignError:
        return None


def _with_lower_tips(nominal: Nominal, free: Sequence[int], thickness: float) -> Nominal | None:
    """The stage with lower tips, or None if its teeth would then lose contact."""
    for _ in range(_ROUNDS):
        if not (thin := _thin(nominal, free, thickness)):
            break
        change = lowered_tips(nominal.design, as_printed(nominal.design, nominal.gears), thin, thickness)
        if not (lower := _changed(nominal, change)):
            return None
        nominal = lower
    return nominal if all(active(pair).ratio + pair.overlap_ratio >= 1 for pair in pairs_of(nominal.gears)) else None


def _with_less_shift(nominal: Nominal, thin: int, among: Sequence[int], thickness: float) -> Nominal | None:
    """The stage with less of its shift on the thin gear, or None if no share leaves all the tips thick."""
    shifts, step = [gear.shift for gear in nominal.gears], -0.02 if thin == 0 else 0.02
    for count in range(1, int(abs(shifts[thin] / step)) + 2):
        more = round(shifts[0] + count * step, 2) - shifts[0]
        shared = _changed(nominal, nominal.design.traded_shift(shifts, more))
        if shared and thin not in (left := _thin(shared, among, thickness)):
            return None if left else shared
    return None


def adjusted(name: str, cause: str, defaults: Defaults) -> Fault:
    """The warning that an addendum, a dedendum or a balanced shift has given way. `cause` is the code of a phrase."""
    value = compact(defaults[name]) if isinstance(defaults[name], tuple) else defaults[name]
    asked = phrase("balanced-shift") if name == "shift" else phrase("of-profile", name=name)
    return fault("profile-adjusted", subject=name, asked=asked, effect=phrase(cause), used={name: value})


def with_printable_tips(design: Design) -> tuple[Nominal, list[Fault]]:
    """A stage's gears, such that a solved profile shift or an envelope leaves tips that the printer can lay.

    A tip that the user has left open is lowered. Otherwise the shift is shared out less evenly, if it may be.
    """
    nominal = Nominal(design, *design.nominal_gears())
    thickness = printable_tip(design, nominal.gears[0])
    is_too_fine = thickness < (design.machine.line_width or 0.0)  # so that unshifted tips are thin in any case
    solved = [index for index in design.solved_shifts if nominal.gears[index].profile_shift_mm or not is_too_fine]
    solved = sorted({*solved, *(() if is_too_fine else design.enveloped_gears)})
    if design.has_fixed_tips or not (thickness and solved and (thin := _thin(nominal, solved, thickness))):
        return nominal, []
    free = [index for index in solved if design.numbers(design.addendum)[index] is None and design.shorten_tips]
    if set(thin) <= set(free):
        lower = _with_lower_tips(nominal, free, thickness) or _with_lower_tips(nominal, free, thickness / 2)
        is_much = lower and any(
            lower.design.addenda[n] < _MUCH_LOWER * design.addenda[n] for n in design.enveloped_gears
        )
        if lower and (is_much or design.profile not in (None, "standard") or _thin(nominal, solved, 0.0)):
            return lower, [adjusted("addendum", "too-thin-to-print", lower.defaults)]
        return lower or nominal, []
    may_be_shared = design.shift != "auto" and {0, 1} <= set(solved) and thin[0] < 2
    if may_be_shared and (shared := _with_less_shift(nominal, thin[0], solved, thickness)):
        return shared, [adjusted("shift", "too-thin-to-print", shared.defaults)] if design.shift else []
    return nominal, []
