"""Concerns about teeth that the printer cannot make. Walls are the body's; overhangs are measured on the mesh."""

from collections.abc import Iterator

from gearforge.design.gearing import resized
from gearforge.design.kinds import Design
from gearforge.design.options import round_down
from gearforge.design.printing import FINEST_MODULE
from gearforge.errors import Change, Concern
from gearforge.geometry.fitting import same_size
from gearforge.plan.plan import Plan
from gearforge.plan.tips import (
    as_printed,
    finest_module,
    lowered_tips,
    tip_thickness,
    usual_backlash,
)

_NARROWEST_FACE = 0.2  # of the cone distance, for a bevel gear whose face is narrowed to coarsen its toe


def _coarser(design: Design, factor: float) -> Iterator[Change]:
    """Teeth that are at least so much larger: fewer on gears of the same size, or else larger gears."""
    yield from same_size(design, 1 / factor)
    for more in (1.0, 1.05, 1.15, 1.3, 1.6):
        yield resized(design, design.normal_module * factor * more)


def printing_concerns(design: Design, plan: Plan) -> Iterator[Concern]:
    """Teeth that are too fine for the printer's line, and tips that are too thin for it or for its backlash."""
    line, gears = design.machine.line_width or 0.0, [recipe.gear for recipe in plan.recipes]
    gear, smallest = gears[0], finest_module(gears[0])
    if smallest < FINEST_MODULE * line:
        cures = list(_coarser(design, FINEST_MODULE * line / smallest))
        if gear.cone and (share := 1 - FINEST_MODULE * line / gear.module) >= _NARROWEST_FACE:
            cures.insert(0, {"width": round_down(share * gear.cone.distance, 2)})
        yield Concern(
            "fine-module",
            f"Module {smallest:.3g}{' at the toe' if gear.cone else ''} is too fine for a nozzle or beam that lays "
            f"{line:g} mm lines",
            "choose larger teeth or a finer --printer",
            cures,
        )
    tips = [tip_thickness(recipe.tooth) for recipe in plan.recipes]
    backlash, usual = plan.design.backlash or 0.0, usual_backlash(design)
    if min(tips) >= line and backlash >= usual:
        return
    teeth, wanted = as_printed(design, gears), max(line, usual / 2)
    thin = [index for index, tooth in enumerate(teeth) if tip_thickness(tooth) < wanted]
    cures = [lowered_tips(design, teeth, thin, wanted), *_coarser(design, 1.1), *_coarser(design, 2)]
    otherwise = "lower the --addendum or the --shift, or choose larger teeth or a finer --printer"
    if backlash < usual:
        cause = f"The teeth are too thin for the printer's backlash of {usual:g} mm and get {backlash:g} mm"
        yield Concern("backlash-reduced", f"{cause}, so they may bind", otherwise, cures, follows=("fine-module",))
    if min(tips) < line:
        yield Concern(
            "thin-tip",
            f"The {gears[tips.index(min(tips))].role}'s tips are {round_down(min(tips), 2):g} mm thick, under one "
            f"{line:g} mm line, and will print short and rounded",
            otherwise,
            cures,
            follows=("fine-module", "backlash-reduced"),
        )
