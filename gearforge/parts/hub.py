"""The size of a hub, and whether it holds its screws."""

from collections.abc import Callable, Iterator
from math import ceil

from gearforge.core.errors import Change
from gearforge.core.rounding import round_down
from gearforge.design.hardware import SCREWS
from gearforge.parts.blank import Blank
from gearforge.parts.bore import Bore
from gearforge.parts.context import LARGEST, BodyContext
from gearforge.parts.screws import Clamp, Fastening, SetScrew
from gearforge.parts.shapes import Point
from gearforge.parts.sockets import nut_pocket_of

UsualLength = Callable[[float, float], float]
"""The length of a hub, given its diameter and the length that its screws take."""

_USUAL_WALL, _UNDER_NUT = 2.5, 0.5  # mm


def _fastening(context: BodyContext, bore: Bore | None, on_bed: bool) -> Fastening | None:
    if bore and context.choice.set_screw:
        return SetScrew(SCREWS[context.choice.set_screw], bore, on_bed, context.choice.set_screws or 1)
    return Clamp(SCREWS[context.choice.clamp], bore, on_bed) if bore and context.choice.clamp else None


def collar(context: BodyContext, reach: float) -> float:
    """The radius out to which a hole of this reach wants full material."""
    return reach + max(_USUAL_WALL, reach / 2, context.sound_wall)


def usual_diameter(context: BodyContext, bore: Bore | None, on_bed: bool) -> float:
    """The diameter of a hub that leaves a sound wall round the bore and the screws."""
    if not bore:
        return float(ceil(context.gear.pitch_radius))
    fastening = _fastening(context, bore, on_bed)
    round_screws = fastening.reach + max(_USUAL_WALL, context.sound_wall) if fastening else 0.0
    pocket = nut_pocket_of(context, bore)
    return float(ceil(2 * max(collar(context, pocket.reach if pocket else bore.reach), round_screws)))


def hub_of(context: BodyContext, bore: Bore | None, on_bed: bool, usual_length: UsualLength) -> Point | None:
    """(radius, length). A screw, or either size alone, is enough to ask for a hub."""
    choice, fastening = context.choice, _fastening(context, bore, on_bed)
    if not choice.has_hub:
        return None
    most = round_down(LARGEST * 2 * context.gear.radius(context.gear.addendum))
    for name, size in {"hub_diameter": choice.hub_diameter, "hub_length": choice.hub_length}.items():
        if size and size > most:
            remedies = [context.without(name), context.change(**{name: most})]
            raise context.refusal("hub-too-large", remedies, size={name: size}, most=most, times=LARGEST)
    diameter = choice.hub_diameter or usual_diameter(context, bore, on_bed)
    inside = SCREWS[choice.nut_pocket].nut_height + _UNDER_NUT if choice.nut_pocket and not on_bed else 0.0
    return diameter / 2, choice.hub_length or usual_length(diameter, fastening.usual_length if fastening else inside)


def _larger_hubs(context: BodyContext, fastening: Fastening, hub: Point, usual_length: UsualLength) -> Iterator[Change]:
    """Only sizes that were typed change: the others follow by themselves."""
    typed = {"hub_diameter": context.choice.hub_diameter, "hub_length": context.choice.hub_length}
    sound = float(ceil(2 * (fastening.reach + max(context.sound_wall, 1.2))))
    for diameter in dict.fromkeys([2 * hub[0], max(sound, 2 * hub[0])]):
        least, usual = max(hub[1], ceil(fastening.least_length)), usual_length(diameter, fastening.usual_length)
        for length in dict.fromkeys([least, max(least, (least + usual) // 2), max(least, usual)]):
            sizes = {"hub_diameter": diameter, "hub_length": float(length)}
            yield context.change(**{name: size for name, size in sizes.items() if typed[name] not in (None, size)})


def fastening_in(
    context: BodyContext, bore: Bore | None, hub: Point | None, blank: Blank, usual_length: UsualLength
) -> Fastening | None:
    """The gear's set screw or clamp, as it fits this blank."""
    wanted = _fastening(context, bore, bool(blank.hub and blank.hub.is_on_bed))
    if not (wanted and hub):
        return None
    if hub[1] >= wanted.least_length and (fitted := wanted.fitted(blank)):
        return fitted
    name, size = (
        ("set_screw", context.choice.set_screw) if context.choice.set_screw else ("clamp", context.choice.clamp)
    )
    smaller = [context.change(**{name: other}) for other, screw in reversed(SCREWS.items()) if screw < wanted.screw]
    fewer = [context.change(set_screws=count) for count in range((context.choice.set_screws or 1) - 1, 0, -1)]
    remedies = [*_larger_hubs(context, wanted, hub, usual_length), *smaller, *fewer]
    if blank.hub and blank.hub.is_on_bed and not context.choice.hub_length:  # it gave way to the mounting distance
        remedies.append(context.change(hub_length=float(ceil(wanted.usual_length))))
    raise context.refusal(
        "no-room-for-screw",
        [*remedies, context.without(name, "set_screws")],
        screw={name: size},
        diameter=2 * hub[0],
        length=hub[1],
    )
