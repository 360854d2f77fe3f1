"""Teeth that are too thin to exist: whose fault it is, and what would cure it."""

from dataclasses import replace
from math import cos

import numpy as np

from gearforge.design.flank import AMOUNTS, AMOUNTS_ALONG
from gearforge.design.kinds import Design
from gearforge.design.options import flag, round_down
from gearforge.errors import Change, Refusal
from gearforge.geometry.fitting import lower, plainer
from gearforge.plan.tips import finest_module, lowered_addendum, printable_tip, usual_backlash
from gearforge.tooth.relief import Relief
from gearforge.tooth.tooth import Tooth

# In modules:
POINTED = 0.02  # a tooth that is thinner than this anywhere has no face left there
_SOUND_TIP = 0.25


def thinnest(tooth: Tooth) -> tuple[float, float]:
    """The least thickness at the tip, and anywhere, in modules of the place where it is found."""
    gear = tooth.gear
    places = [0.0, gear.width] if gear.is_tapered or tooth.relief else [0.0]
    places += [-gear.overrun] * bool(tooth.relief and tooth.heel_lean)
    tip, anywhere = np.min([np.array(tooth.thickness(w)) / gear.scale(w) for w in places], axis=0) / gear.module
    return float(tip), float(anywhere)


def _lower_addendum(tooth: Tooth, index: int, design: Design) -> Change:
    """To a tip that is sound without backlash, and that the printer can lay with it."""
    gear = tooth.gear
    sound = lowered_addendum(design, index, Tooth(tooth.wrap), _SOUND_TIP * finest_module(gear) * cos(gear.helix_angle))
    printed = replace(tooth, thinning=usual_backlash(design) / 2)
    return design.change_for(
        index, "addendum", min(sound, lowered_addendum(design, index, printed, printable_tip(design, gear)))
    )


def too_thin(tooth: Tooth, index: int, design: Design) -> Refusal:
    """The refusal of a tooth that is thinner than `POINTED`."""
    is_pointed = thinnest(tooth)[0] < POINTED
    candidates: list[Change] = []
    adjustment = None
    if tooth.relief and thinnest(replace(tooth, relief=Relief()))[1] >= POINTED:
        modified = {name: amount for name in (*AMOUNTS, *AMOUNTS_ALONG) if (amount := design.each(name)[index])}
        blame = " and ".join(map(flag, modified))
        for share in (0.5, 0.2, 0.05):
            less = {name: round_down(amount * share, 2) for name, amount in modified.items()}
            candidates.append({name: design.change_for(index, name, amount)[name] for name, amount in less.items()})
    elif thinnest(replace(tooth, thinning=0.0))[1] >= 2 * POINTED:
        blame = "--backlash"
        candidates += [{"backlash": round_down(2 * tooth.thinning * share, 2)} for share in (0.7, 0.5, 0.2, 0)]
    elif is_pointed and design.each("proportions")[0] != "gleason":
        blame = "--addendum, --pressure-angle and --shift"
        candidates += [_lower_addendum(tooth, index, design), *lower(design, "addendum", index)]
        chosen = [design.each(name)[index] for name in ("addendum", "pressure_angle", "coast_angle", "thickness_shift")]
        if not any(chosen) and design.shift in (None, "auto", "balanced"):
            adjustment = candidates[0]
    else:
        blame = "--shift and --teeth"
    fault = "come to a point below the tip circle" if is_pointed else "are cut through above the root"
    return Refusal(f"The {tooth.gear.role}'s teeth {fault}: see {blame}.", [*candidates, *plainer(design)], adjustment)
