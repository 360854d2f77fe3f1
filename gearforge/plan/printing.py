"""Warnings about what the printer cannot make. Walls are the body's; overhangs and size are measured on the mesh."""

from collections.abc import Iterator
from math import cos

from gearforge.design.gearing import resized
from gearforge.design.options import flag
from gearforge.errors import Finding
from gearforge.plan.plan import Plan, Recipe

# In line widths:
_TIP = 2.0  # a perimeter goes out to the tip and back
_MODULE = 1.75  # the tooth then holds a perimeter on each flank and something between


def _tip(recipe: Recipe) -> float:
    """The least normal thickness of the tip, in mm."""
    gear = recipe.gear
    return min(recipe.tooth.thickness(w)[0] for w in (0.0, gear.width)) * cos(gear.helix_angle)


def _module_for_tip(recipe: Recipe, needed: float, backlash: float) -> float:
    """The module at which the tip, thinned by half of `backlash`, is thick enough."""
    gear = recipe.gear
    loss = (1 + gear.curvature * gear.addendum) * float(gear.scale(gear.width)) * cos(gear.helix_angle) / 2
    margin = 1.08 if gear.cone else 1.02  # a default width is rounded, which moves a bevel gear's toe
    return gear.module * margin * (needed + backlash * loss) / (_tip(recipe) + 2 * recipe.tooth.thinning * loss)


def _larger(plan: Plan, module: float) -> str:
    ((name, value),) = resized(plan.design, module).items()
    return f"{'raise' if name == 'module' else 'lower'} {flag(name)} to {value:g}"


def printing_warnings(plan: Plan) -> Iterator[Finding]:
    """Teeth that are too fine for the printer's line."""
    printer = plan.design.machine
    line, backlash = printer.line_width, max(printer.backlash, plan.design.backlash or 0.0)
    if not line:
        return
    gear = plan.recipes[0].gear
    smallest = gear.module * float(gear.scale(gear.width))
    if smallest < _MODULE * line:
        yield Finding(
            "fine-module",
            f"Module {smallest:.3g}{' at the toe' if gear.cone else ''} is too fine for a nozzle or beam that lays "
            f"{line:g} mm lines: {_larger(plan, gear.module * _MODULE * line / smallest)}, "
            "or choose a finer --printer.",
        )
    worst = min(plan.recipes, key=_tip)
    if _tip(worst) < _TIP * line:
        module = max(_module_for_tip(recipe, _TIP * line, backlash) for recipe in plan.recipes)
        larger = f"{_larger(plan, module)}, " if module < 4 * gear.module else ""
        yield Finding(
            "thin-tip",
            f"The {worst.gear.role}'s tips are {_tip(worst):.2f} mm thick, under two {line:g} mm lines, and will print "
            f"rounded: {larger}lower --addendum, or choose a finer --printer.",
        )
