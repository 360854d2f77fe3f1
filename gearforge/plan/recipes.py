"""From nominal gears to parts as they are printed: allowances, modifications and bodies."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gearforge.body.body import Setting, body_of
from gearforge.design.flank import AMOUNTS, AMOUNTS_ALONG
from gearforge.design.kinds import Design
from gearforge.design.options import round_down
from gearforge.errors import Change, Finding, Refusal
from gearforge.geometry.fitting import lower, plainer
from gearforge.geometry.gear import Gear
from gearforge.plan.plan import Recipe
from gearforge.plan.reliefs import relief_of
from gearforge.tooth.tooth import Tooth
from gearforge.tooth.wrap import wrap_for

# In modules:
_POINTED = 0.02  # a tooth that is thinner than this anywhere has no face left there
_USUAL_GROOVE = 1.5
_LEAST_CHAMFER = 0.01


def thinnest(tooth: Tooth) -> tuple[float, float]:
    """The least thickness at the tip, and anywhere, in modules of the place where it is found."""
    gear = tooth.gear
    places = [0.0, gear.width] if gear.is_tapered or tooth.relief else [0.0]
    places += [-gear.overrun] * bool(tooth.relief and tooth.heel_lean)
    tip, anywhere = np.min([np.array(tooth.thickness(w)) / gear.scale(w) for w in places], axis=0) / gear.module
    return float(tip), float(anywhere)


def _too_thin(tooth: Tooth, index: int, design: Design) -> Refusal:
    gear, (tip, _) = tooth.gear, thinnest(tooth)
    modified = [name for name in (*AMOUNTS, *AMOUNTS_ALONG) if design.each(name)[index]]
    candidates: list[Change] = []
    if tooth.relief and thinnest(replace(tooth, relief=type(tooth.relief)()))[1] >= _POINTED:
        blame = " and ".join("--" + name.replace("_", "-") for name in modified)
        for share in (0.5, 0.2, 0.05):
            halved = {name: round_down(design.each(name)[index] * share, 2) for name in modified}
            candidates.append(
                {k: v for name in modified for k, v in design.change_for(index, name, halved[name]).items()}
            )
    elif thinnest(replace(tooth, thinning=0.0))[1] >= 2 * _POINTED:
        blame = "--backlash"
        candidates += [{"backlash": round_down(2 * tooth.thinning * share, 2)} for share in (0.7, 0.5, 0.2, 0)]
    else:
        blame = "--addendum, --pressure-angle and --shift" if tip < _POINTED else "--shift and --teeth"
        candidates += (
            lower(design, "addendum", index) if tip < _POINTED and design.each("proportions")[0] != "gleason" else []
        )
    fault = "come to a point below the tip circle" if tip < _POINTED else "are cut through above the root"
    return Refusal(f"The {gear.role}'s teeth {fault}: see {blame}.", [*candidates, *plainer(design)])


def _groove(design: Design, gears: Sequence[Gear]) -> float:
    if getattr(design, "trace", None) != "double":
        return 0.0
    width = min(gear.width for gear in gears)
    groove = getattr(design, "groove", None) or max(min(_USUAL_GROOVE * gears[0].module, width / 4), 0.05)
    if groove > 0.8 * width:
        raise Refusal(
            f"--groove {groove:g} leaves no teeth: it is part of the --width.", [{"groove": round_down(width / 4)}]
        )
    return groove


def _backlash(design: Design, teeth: Sequence[Tooth]) -> tuple[float, list[Finding]]:
    """As typed; or the printer's, which shrinks with the module below 1 and never takes half of a tip."""
    if design.backlash is not None:
        return design.backlash, []
    module = design.normal_module
    usual = round(design.machine.backlash * min(module, 1.0), 9)
    spare = min(thinnest(tooth)[1] - 2 * _POINTED for tooth in teeth) * module if usual else 0.0
    if usual <= 1.4 * spare or spare <= 0:
        return usual, []
    backlash = round_down(1.4 * spare, 2)
    return backlash, [
        Finding(
            "backlash-reduced",
            f"The teeth are too thin for the printer's backlash of {usual:g} mm and get {backlash:g} mm, so they may "
            "bind: choose a larger --module or a lower --addendum.",
        )
    ]


def _chamfer(design: Design, index: int, tooth: Tooth, body_limit: float) -> float:
    """As typed, or as much of the printer's as the teeth and the walls can bear."""
    gear, typed = tooth.gear, design.each("foot_chamfer")[index]
    wanted = design.machine.foot_chamfer if typed is None else typed
    if not wanted:
        return 0.0
    limit = body_limit
    if not gear.cone:
        limit = min(
            limit, tooth.chamfer_limit(), tooth.rows[0][1].w / 2 / replace(tooth, chamfer=1.0).foot, gear.module
        )
    if typed is not None and typed > limit:
        most = round_down(limit, 2)
        raise Refusal(
            f"--foot-chamfer {typed:g} is more than the {gear.role}'s tips or walls can bear; the most is {most:g} mm.",
            [design.change_for(index, "foot_chamfer", most)],
        )
    chamfer = wanted if wanted <= limit else round_down(limit, 2)
    if chamfer < _LEAST_CHAMFER * gear.module and typed is not None:
        raise Refusal(
            f"--foot-chamfer {typed:g} is too small to model.", [design.change_for(index, "foot_chamfer", 0.0)]
        )
    return chamfer if chamfer >= _LEAST_CHAMFER * gear.module else 0.0


def _by_gear(values: Sequence[dict[str, Any]]) -> dict[str, Any]:
    names = dict.fromkeys(name for own in values for name in own)
    return {name: tuple(own.get(name) for own in values) for name in names}


def recipes_for(design: Design, gears: Sequence[Gear]) -> tuple[list[Recipe], dict[str, Any], list[Finding]]:
    """Each gear's recipe, the options that were resolved on the way, and warnings."""
    printer = design.machine
    heel = getattr(design, "heel", None) or ("printable" if printer.process == "fdm" else "cone")
    allowance = printer.bore_allowance if design.bore_allowance is None else design.bore_allowance
    setting = Setting(allowance, heel == "printable", _groove(design, gears))
    bodies = [body_of(gear, index, design, setting) for index, gear in enumerate(gears)]
    reliefs = [relief_of(gear, index, design) for index, gear in enumerate(gears)]
    teeth = [
        Tooth(wrap_for(gear, body.blank.origin), relief=relief, heel_lean=body.blank.heel_lean, groove=setting.groove)
        for gear, body, (relief, _) in zip(gears, bodies, reliefs, strict=True)
    ]
    backlash, findings = _backlash(design, teeth)
    recipes, own = [], []
    for index, gear in enumerate(gears):
        tooth = replace(teeth[index], thinning=backlash / 2)
        if thinnest(tooth)[1] < _POINTED:
            raise _too_thin(tooth, index, design)
        chamfer = _chamfer(design, index, tooth, bodies[index].chamfer_limit)
        body = body_of(gear, index, design, replace(setting, chamfer=chamfer)) if chamfer else bodies[index]
        recipes.append(Recipe(replace(tooth, chamfer=0.0 if gear.cone else chamfer), body))
        own.append(reliefs[index][1] | body.resolved | {"foot_chamfer": chamfer})
        findings += body.findings
    resolved = _by_gear(own) | {"printer": printer, "backlash": backlash}
    optional = {
        "heel": heel,
        "groove": setting.groove or None,
        "bore_allowance": allowance if any(recipe.body.tools for recipe in recipes) else None,
        "rim": None if getattr(design, "outer_diameter", None) else recipes[-1].body.wall,
    }
    return recipes, resolved | {name: value for name, value in optional.items() if name in design.options()}, findings
