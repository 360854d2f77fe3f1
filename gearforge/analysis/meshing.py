"""Faults in how the teeth of one stage work together, each with the changes that may cure it."""

from collections.abc import Iterator, Sequence
from math import ceil, inf

from gearforge.core.errors import Change
from gearforge.core.faults import Fault, fault, phrase
from gearforge.core.rounding import round_down, round_up
from gearforge.core.tolerances import FILLET_SLACK, SLIGHT_UNDERCUT
from gearforge.design.alternatives import lower_addenda, more_teeth
from gearforge.design.design import Design
from gearforge.design.options import compact
from gearforge.design.presets import contact_limits
from gearforge.fitting.mates import pairs_of, radius_clear_of_mate
from gearforge.gearset.gearset import Stage
from gearforge.teeth import internal
from gearforge.teeth.gear import COAST, Gear
from gearforge.teeth.generation import undercut_shift
from gearforge.teeth.pair import Pair
from gearforge.teeth.path_of_contact import active

_USUAL_ANGLES = (14.5, 17.5, 20.0, 25.0)
_MORE_TEETH = (1.25, 1.5, 2, 3)


def _other_angles(design: Design, larger: bool) -> Iterator[Change]:
    """The next two usual pressure angles. A single gear must keep that of its mate."""
    name = "transverse_pressure_angle" if design.transverse_pressure_angle else "pressure_angle"
    angle = design.stated_pressure_angle
    others = (
        [other for other in _USUAL_ANGLES if other > angle]
        if larger
        else [other for other in reversed(_USUAL_ANGLES) if other < angle]
    )
    if len(design.tooth_counts) > 1:
        yield from ({name: other} for other in others[:2])


def _undercut_remedies(design: Design, gears: Sequence[Gear], lacking: Sequence[float]) -> Iterator[Change]:
    shifts, signs = [gear.shift for gear in gears], design.shift_signs
    worst = max(range(len(signs)), key=lambda index: lacking[index])
    opposed = [lack for lack, sign in zip(lacking, signs, strict=False) if sign != signs[worst]]
    for margin in (0.0, 0.03, 0.08):  # a shift can shrink the root radius, which asks for more shift
        if all(lacking[worst] + lack + margin <= 0 for lack in opposed):
            first = signs[worst] * ceil(100 * (signs[worst] * shifts[0] + lacking[worst] + margin)) / 100
            yield design.traded_shift(shifts, first - shifts[0])
    yield from _other_angles(design, larger=True)
    yield from more_teeth(design, *_MORE_TEETH)
    yield {"shift": "auto"}


def _undercut(design: Design, gears: Sequence[Gear]) -> Iterator[Fault]:
    lacking = [undercut_shift(gear) - gear.shift for gear in gears]
    cut = [gear for gear, shift in zip(gears, lacking, strict=True) if shift > SLIGHT_UNDERCUT]
    if cut:
        whose = [phrase("teeth-of", role=gear.role, count=gear.teeth) for gear in cut]
        yield fault("undercut", _undercut_remedies(design, gears, lacking), severity=max(lacking), whose=whose)


def _fillets(design: Design, pair: Pair) -> Iterator[Fault]:
    reached, radii = [], []
    for member, gear in enumerate(pair.gears):
        clear = radius_clear_of_mate(pair, member)
        if clear < gear.tool_tip_radius - FILLET_SLACK * gear.unit:
            reached.append(phrase("tips-reach-fillet", mate=pair.gears[1 - member].role, role=gear.role))
            radii.append(clear / gear.unit)
    if reached:
        remedies: list[Change] = [
            {"root_radius": round_down(min(radii), 2)},
            {"shorten_tips": True},
            *lower_addenda(design),
        ]
        yield fault("tip-in-fillet", remedies, subject=pair.second.role, reached=reached)
    if pair.second.curvature < 0 and internal.tips_foul(pair):
        yield fault("tip-interference", [{"shorten_tips": True}])


def _more_contact(design: Design, pair: Pair) -> Iterator[Change]:
    if pair.second.crossing and design.width:  # whose path of contact may run off a narrow face
        yield from ({"width": tuple(round_up(more * gear.width, 2) for gear in pair.gears)} for more in (1.5, 2, 4, 8))
    for more in (0.05, 0.1, 0.2, 0.4):
        higher = [round(addendum + more, 3) for addendum in design.addenda]
        deeper = tuple(max(dedendum, round(max(higher) + 0.15, 3)) for dedendum in design.dedenda)
        yield {"addendum": compact(higher)} | ({"dedendum": compact(deeper)} if deeper != design.dedenda else {})
    yield from _other_angles(design, larger=False)
    yield from more_teeth(design, *_MORE_TEETH)


def _contact(design: Design, pairs: Sequence[Pair]) -> Iterator[Fault]:
    """The faults of the worst flank of the worst pair."""
    sides = [(active(pair, side).ratio, pair.overlap_ratio, side) for pair in pairs for side in pair.first.sides]
    total, side = min((ratio + overlap, side) for ratio, overlap, side in sides)
    driving = [ratio for ratio, _, side in sides if side != COAST]
    least, high, low = contact_limits(design.profile)
    if total < least:
        flank = [phrase("on-coast-flank")] if side == COAST else []
        effect = phrase("contact-is-lost" if total < 1 else "contact-is-fragile")
        values = {"where": flank, "ratio": round_down(total), "effect": effect}
        yield fault("low-contact-ratio", _more_contact(design, pairs[0]), severity=1 - total / least, **values)
    if min(driving) < high:
        remedies = more_teeth(design, *_MORE_TEETH)
        yield fault("not-hcr", remedies, severity=1 - min(driving) / high, ratio=round_down(min(driving)))
    if max(driving) > low:
        yield fault("not-lcr", lower_addenda(design), severity=max(driving) / low - 1, ratio=round_up(max(driving)))


def meshing_faults(stage: Stage) -> Iterator[Fault]:
    """All that is amiss with a stage's nominal teeth."""
    design, gears = stage.design, [toothing.gear for toothing in stage.toothings]
    yield from _undercut(design, gears)
    for pair in (pairs := pairs_of(gears)):
        yield from _fillets(design, pair) if not pair.second.crossing else ()  # which only the roll can tell
    if pairs:
        yield from _contact(design, pairs)
    if not gears[0].is_involute:
        distance = phrase("exact-distance" if gears[0].cone_distance == inf else "exact-mounting")
        yield fault("exact-centre-distance", flank=phrase(f"{design.flank_choice.name}-teeth"), distance=distance)
