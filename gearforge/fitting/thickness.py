"""Teeth that are too thin to exist: whose fault it is, and what would cure it."""

from collections.abc import Sequence
from dataclasses import replace
from math import cos

import numpy as np

from gearforge.core.errors import Change
from gearforge.core.faults import Refusal, fault
from gearforge.core.rounding import round_down
from gearforge.design.alternatives import fallback_changes, lower_addenda
from gearforge.design.design import Design
from gearforge.fitting.tips import lowered_addendum, printable_tip, thinning_of
from gearforge.teeth.gear import Gear
from gearforge.teeth.relief import Relief
from gearforge.teeth.tooth import Tooth

# In modules:
POINTED = 0.02  # a tooth that is thinner than this anywhere has no face left there
_SOUND_TIP = 0.25


def thinnest(tooth: Tooth) -> tuple[float, float]:
    """The least thickness at the tip, and anywhere, in modules of the place where it is found."""
    gear = tooth.gear
    places = [0.0, gear.width] if gear.is_tapered or tooth.relief else [0.0]
    places += gear.corners if gear.has_curved_lands else []
    places += [-gear.overrun] if tooth.relief and tooth.heel_lean else []
    tip, anywhere = np.min([np.array(tooth.thickness(w)) / gear.scale(w) for w in places], axis=0) / gear.module
    return float(tip), float(anywhere)


def _lower_addendum(tooth: Tooth, gears: Sequence[Gear], index: int, design: Design) -> Change:
    """The change to a tip that is sound without backlash, and that the printer can lay with it."""
    gear, addendum = tooth.gear, design.addenda[index]
    sound = _SOUND_TIP * gear.module * float(gear.scale(gear.width)) * cos(gear.helix_angle)
    printed = replace(tooth, thinning=thinning_of(gear, gears, design.usual_backlash))
    lowest = min(
        lowered_addendum(addendum, Tooth(tooth.wrap), sound),
        lowered_addendum(addendum, printed, printable_tip(design, gear)),
    )
    return design.change_for(index, addendum=lowest)


def too_thin(tooth: Tooth, gears: Sequence[Gear], index: int, design: Design) -> Refusal:
    """The refusal of a tooth that is thinner than `POINTED`, on the gear number `index` of its stage's."""
    is_pointed = thinnest(tooth)[0] < POINTED
    remedies: list[Change] = []
    adjustment = None
    if tooth.relief and thinnest(replace(tooth, relief=Relief()))[1] >= POINTED:
        blamed = list(amounts := design.amounts(index))
        for share in (0.5, 0.2, 0.05):
            less = {name: round_down(amount * share, 2) for name, amount in amounts.items()}
            remedies.append(design.change_for(index, **less))
    elif thinnest(replace(tooth, thinning=0.0))[1] >= 2 * POINTED:
        blamed = ["backlash"]
        remedies += [{"backlash": round_down(2 * tooth.thinning * share, 2)} for share in (0.7, 0.5, 0.2, 0)]
    elif is_pointed and not design.sets_own_heights:
        blamed = ["addendum", "pressure_angle", "shift"]
        remedies += [_lower_addendum(tooth, gears, index, design), *lower_addenda(design, index)]
        is_preset = design.numbers(design.addendum)[index] is None and design.has_preset_flanks(index)
        if is_preset and design.shift in (None, "auto", "balanced"):
            adjustment = remedies[0]
    else:
        blamed = ["shift", "teeth"]
    code = "pointed" if is_pointed else "cut-through"
    found = fault(code, [*remedies, *fallback_changes(design)], role=tooth.gear.role, blamed=blamed)
    return Refusal(replace(found, adjustment=adjustment))
