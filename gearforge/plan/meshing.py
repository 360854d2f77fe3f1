"""Concerns about how the teeth work together, each with the changes that may cure it."""

from collections.abc import Iterator, Sequence
from math import ceil

from gearforge.design.kinds import Design
from gearforge.design.options import compact, round_down, round_up
from gearforge.errors import Change, Concern
from gearforge.geometry import internal
from gearforge.geometry.contact import active
from gearforge.geometry.fitting import FILLET_SLACK, basic_rack, lower, more_teeth, rounding_clear_of_mate
from gearforge.geometry.gear import COAST, Gear
from gearforge.geometry.generation import undercut_shift
from gearforge.geometry.pair import Pair
from gearforge.geometry.shift import traded
from gearforge.plan.plan import Mating, Plan

_SLIGHT = 0.006  # modules of undercut that do not count: so much have 17 teeth, the textbooks' limit
_SMOOTH_RATIO = 1.1  # below this, an error of printing or assembly can break the contact
_LCR_RATIO = 1.25  # above this a pair is an ordinary one
_USUAL_ANGLES = (14.5, 17.5, 20.0, 25.0, 30.0)


def _other_angles(design: Design, larger: bool) -> Iterator[Change]:
    """The next usual pressure angle. A single gear must keep that of its mate."""
    angle = design.pressure_angle or basic_rack(design).pressure_angle
    others = sorted(
        (other for other in _USUAL_ANGLES if (other > angle if larger else other < angle)), reverse=not larger
    )
    if len(design.tooth_counts) > 1:
        yield from ({"pressure_angle": other} for other in others[:2] if other <= 25)


def _undercut_cures(design: Design, gears: Sequence[Gear], lacking: Sequence[float]) -> Iterator[Change]:
    for margin in (0.0, 0.03, 0.08):  # a shift can shrink the root radius, which asks for more shift
        if lacking[0] > _SLIGHT:
            first = ceil(100 * (gears[0].shift + lacking[0] + margin)) / 100
        else:
            first = -ceil(100 * (lacking[1] + margin - gears[0].shift)) / 100
        if len(gears) == 1 or gears[1].curvature <= 0 or lacking[0] + lacking[1] + margin <= 0:
            yield traded(design, gears, first)
    yield from _other_angles(design, larger=True)
    yield from more_teeth(design, 1.25, 1.5, 2, 3)
    yield {"shift": "auto"}


def _undercut(design: Design, gears: Sequence[Gear]) -> Iterator[Concern]:
    lacking = [undercut_shift(gear) - gear.shift for gear in gears]
    if cut := [f"{gear.role}'s {gear.teeth}" for gear, shift in zip(gears, lacking, strict=True) if shift > _SLIGHT]:
        yield Concern(
            "undercut",
            f"The {' and the '.join(cut)} teeth are undercut, which weakens them",
            "give the gears more --teeth or a larger --pressure-angle",
            list(_undercut_cures(design, gears, lacking)),
        )


def _fillets(design: Design, mating: Mating) -> Iterator[Concern]:
    pair, reached = mating.pair, {}
    for member, gear in enumerate(pair.gears):
        clear = rounding_clear_of_mate(pair, member)
        if clear < gear.rounding - FILLET_SLACK * gear.unit:
            reached[f"{pair.gears[1 - member].role}'s tips reach the {gear.role}'s fillet"] = clear / gear.unit
    if reached:
        clear = min(reached.values())
        yield Concern(
            "tip-in-fillet",
            f"The {' and the '.join(reached)}",
            "lower the --addendum or the --root-radius",
            [{"root_radius": round_down(clear, 2)}, {"shorten_tips": True}, *lower(design, "addendum")],
            pair.second.role,
            follows=("undercut",),
        )
    if pair.second.curvature < 0 and internal.tips_foul(pair):
        yield Concern(
            "tip-interference",
            "The tips interfere as they leave the mesh",
            "give the gears --teeth that differ more",
            [{"shorten_tips": True}],
        )


def _more_contact(design: Design) -> Iterator[Change]:
    rack = basic_rack(design)
    addenda, dedenda = design.each("addendum", rack.addendum), design.each("dedendum", rack.dedendum)
    for more in (0.05, 0.1, 0.2, 0.4):
        higher = [round(addendum + more, 3) for addendum in addenda]
        deeper = [max(dedendum, round(max(higher) + 0.15, 3)) for dedendum in dedenda]
        yield {"addendum": compact(higher)} | ({"dedendum": compact(deeper)} if deeper != list(dedenda) else {})
    yield from _other_angles(design, larger=False)
    yield from more_teeth(design, 1.25, 1.5, 2, 3)


def _contact(design: Design, pairs: Sequence[Pair]) -> Iterator[Concern]:
    """Of the worst flank of the worst pair."""
    sides = [(active(pair, side).ratio, pair.overlap_ratio, side) for pair in pairs for side in pair.first.sides]
    total, side = min((ratio + overlap, side) for ratio, overlap, side in sides)
    driving = [ratio for ratio, _, side in sides if side != COAST]
    if total < (1.0 if design.profile == "lcr" else _SMOOTH_RATIO):
        flank = " on the coast flank" if side == COAST else ""
        effect = "the teeth lose contact" if total < 1 else "a small error will break the contact"
        yield Concern(
            "low-contact-ratio",
            f"The contact ratio{flank} is only {round_down(total):g}, so {effect}",
            "give the gears more --teeth, a higher --addendum or a smaller --pressure-angle",
            list(_more_contact(design)),
            follows=("undercut",),
        )
    if design.profile == "hcr" and min(driving) < 2:
        yield Concern(
            "not-hcr",
            f"The HCR profile gives these gears a contact ratio of {round_down(min(driving)):g}, short of 2",
            "give them more --teeth, with a smaller --module to keep their size",
            list(more_teeth(design, 1.25, 1.5, 2, 3)),
        )
    if design.profile == "lcr" and max(driving) > _LCR_RATIO:
        yield Concern(
            "not-lcr",
            f"The LCR profile gives these gears a contact ratio of {round_up(max(driving)):g}, well over 1",
            "lower the --addendum",
            list(lower(design, "addendum")),
        )


def _kinds(design: Design, gear: Gear) -> Iterator[Concern]:
    if gear.cone and gear.width > gear.cone.distance / 3:
        yield Concern(
            "wide-face",
            "The face is wider than a third of the cone distance, so the toe is weak and carries little",
            f"lower --width to {round_down(gear.cone.distance / 3):g}",
            [{"width": round_down(gear.cone.distance / 3)}],
        )
    if not gear.is_involute:
        distance = "mounting distances" if gear.cone else "centre distance"
        yield Concern(
            "exact-centre-distance",
            f"{'CRC' if design.each('flank')[0] == 'crc' else 'Cycloid'} teeth run evenly only at the exact {distance}",
            "hold it, or use --flank involute where you cannot",
        )
    if design.kind in ("planetary", "ring") and gear.trace.kinks and len(design.tooth_counts) > 1:
        inner = "planets" if design.kind == "planetary" else "pinions"
        in_place = "print the set in mesh from the assembly file of --format step, or split the ring"
        way = in_place if inner == "planets" else "bring it in from the side"
        yield Concern(
            "herringbone-assembly",
            f"Herringbone {inner} cannot be slid into the ring along the axis",
            f"{way}, or use --trace helical",
        )


def meshing_concerns(design: Design, plan: Plan) -> Iterator[Concern]:
    """All that is amiss with the nominal teeth of a design's plan."""
    gears = [recipe.gear for recipe in plan.recipes]
    yield from _undercut(design, gears)
    for mating in plan.distinct_matings:
        yield from _fillets(design, mating)
    if plan.matings:
        yield from _contact(design, [mating.pair for mating in plan.distinct_matings])
    yield from _kinds(design, gears[0])
