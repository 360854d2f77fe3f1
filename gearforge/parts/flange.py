"""A flange: a disc on the bed, wider than the teeth that stand on it, which takes the bolt circle."""

from dataclasses import dataclass
from math import ceil

from gearforge.core.rounding import round_down, round_up
from gearforge.design.body import FLANGE_OPTIONS
from gearforge.parts.blank import MARGIN
from gearforge.parts.bolts import Bolts, bolts_of, least_circle, placed
from gearforge.parts.context import LARGEST, BodyContext

_USUAL_THICKNESS, _THINNEST = 1.5, 2.0  # modules, and mm
_USUAL_LIP = 2.0  # modules or mm, whichever is more, beyond the tips


@dataclass(frozen=True)
class Flange:
    radius: float
    thickness: float
    bolts: Bolts | None


def flange_of(context: BodyContext, footing: float) -> Flange | None:
    """The gear's flange, given the radius that its teeth take. Either size alone is enough to ask for one."""
    choice, module = context.choice, context.gear.module
    if not choice.has_flange:
        return None
    usual, bolts = footing + _USUAL_LIP * max(module, 1.0), bolts_of(context, 4)
    if bolts:
        usual = max(usual, max(bolts.radius, least_circle(bolts, footing + bolts.head) / 2) + bolts.ample)
    diameter = choice.flange_diameter or float(ceil(2 * usual))
    thickness = choice.flange_thickness or round_up(max(_USUAL_THICKNESS * module, _THINNEST), 2)
    least, most = round_up(2 * (footing + MARGIN * module), 4), round_down(LARGEST * 2 * footing)
    wider = context.change(flange_diameter=float(ceil(2 * usual)))
    if diameter < least:
        remedies = [context.change(flange_diameter=float(ceil(least))), wider, context.without(*FLANGE_OPTIONS)]
        raise context.refusal("flange-too-small", remedies, flange_diameter=diameter, least=least)
    for name, size in zip(FLANGE_OPTIONS, (diameter, thickness), strict=True):
        if size > most:
            remedies = [context.change(**{name: most}), context.without(*FLANGE_OPTIONS, "bolt_circle")]
            raise context.refusal("hub-too-large", remedies, size={name: size}, most=most, times=LARGEST)
    if bolts:
        bolts = placed(context, bolts, footing + bolts.head, diameter / 2 - bolts.to_edge, [wider])
    return Flange(diameter / 2, thickness, bolts)
