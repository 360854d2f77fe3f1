"""From nominal gears to parts as they are printed: allowances, modifications and bodies."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gearforge.body.body import body_of
from gearforge.body.label import NO_LABEL
from gearforge.body.record import Body, Setting
from gearforge.design.kinds import Design
from gearforge.design.options import round_down
from gearforge.errors import Refusal
from gearforge.geometry.gear import Gear
from gearforge.plan.plan import Recipe
from gearforge.plan.reliefs import relief_of
from gearforge.plan.thickness import POINTED, thinnest, too_thin
from gearforge.plan.tips import usual_backlash
from gearforge.tooth.tooth import Tooth
from gearforge.tooth.wrap import wrap_for

# In modules:
_USUAL_GROOVE = 1.5
_LEAST_CHAMFER = 0.01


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


def _backlash(design: Design, teeth: Sequence[Tooth]) -> float:
    """As typed; or the printer's, as far as the tips can bear it."""
    usual = usual_backlash(design)
    if design.backlash is not None or not usual:
        return usual
    spare = min(thinnest(tooth)[1] - 2 * POINTED for tooth in teeth) * design.normal_module
    return usual if usual <= 1.4 * spare or spare <= 0 else round_down(1.4 * spare, 2)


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
    if typed is not None and typed > limit + 1e-8:
        most = round_down(limit, 2)
        raise Refusal(
            f"--foot-chamfer {typed:g} is more than the {gear.role}'s tips or walls can bear; the most is {most:g} mm.",
            [design.change_for(index, "foot_chamfer", most)],
        )
    chamfer = wanted if wanted <= limit + 1e-8 else round_down(limit, 2)
    if chamfer < _LEAST_CHAMFER * gear.module and typed is not None:
        raise Refusal(
            f"--foot-chamfer {typed:g} is too small to model.", [design.change_for(index, "foot_chamfer", 0.0)]
        )
    return chamfer if chamfer >= _LEAST_CHAMFER * gear.module else 0.0


def _check_label(design: Design, bodies: Sequence[Body]) -> None:
    """A label may be left off a small part, but not off all."""
    if design.label and not any(body.blank.engraving for body in bodies):
        causes = [str(concern) for body in bodies for concern in body.concerns if concern.code == NO_LABEL]
        raise Refusal(" ".join(causes), [{"label": None}])


def _by_gear(values: Sequence[dict[str, Any]]) -> dict[str, Any]:
    names = dict.fromkeys(name for own in values for name in own)
    return {name: tuple(own.get(name) for own in values) for name in names}


def recipes_for(design: Design, gears: Sequence[Gear]) -> tuple[list[Recipe], dict[str, Any]]:
    """Each gear's recipe, and the options that were resolved on the way."""
    printer = design.machine
    heel = getattr(design, "heel", None) or ("printable" if printer.process == "fdm" else "cone")
    allowance = printer.bore_allowance if design.bore_allowance is None else design.bore_allowance
    setting = Setting(allowance, heel == "printable", _groove(design, gears))
    bodies = [body_of(gear, index, design, setting) for index, gear in enumerate(gears)]
    _check_label(design, bodies)
    reliefs = [relief_of(gear, index, design) for index, gear in enumerate(gears)]
    teeth = [
        Tooth(wrap_for(gear, body.blank.origin), relief=relief, heel_lean=body.blank.heel_lean, groove=setting.groove)
        for gear, body, (relief, _) in zip(gears, bodies, reliefs, strict=True)
    ]
    backlash = _backlash(design, teeth)
    recipes, own = [], []
    for index, gear in enumerate(gears):
        tooth = replace(teeth[index], thinning=backlash / 2)
        if thinnest(tooth)[1] < POINTED:
            raise too_thin(tooth, index, design)
        chamfer = _chamfer(design, index, tooth, bodies[index].chamfer_limit)
        body = body_of(gear, index, design, replace(setting, chamfer=chamfer)) if chamfer else bodies[index]
        recipes.append(Recipe(replace(tooth, chamfer=0.0 if gear.cone else chamfer), body))
        own.append(reliefs[index][1] | body.resolved | {"foot_chamfer": chamfer})
    resolved = _by_gear(own) | design.for_each_gear() | {"printer": printer, "backlash": backlash}
    optional = {
        "heel": heel,
        "groove": setting.groove or None,
        "bore_allowance": allowance if any(recipe.body.tools for recipe in recipes) else None,
        "rim": None if getattr(design, "outer_diameter", None) else recipes[-1].body.wall,
    }
    return recipes, resolved | {name: value for name, value in optional.items() if name in design.options()}
