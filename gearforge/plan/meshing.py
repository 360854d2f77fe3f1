"""Warnings about how the teeth work together. Each has a remedy."""

from collections.abc import Callable, Iterator
from operator import sub

from gearforge.design.kinds import Design
from gearforge.design.options import flag, round_down, round_up, spell
from gearforge.errors import Change, Finding
from gearforge.geometry import internal
from gearforge.geometry.contact import active
from gearforge.geometry.fitting import FILLET_SLACK, more_teeth, rounding_clear_of_mate
from gearforge.geometry.gear import COAST, Gear
from gearforge.geometry.generation import undercut_shift
from gearforge.geometry.pair import Pair
from gearforge.plan.plan import Plan

Trial = Callable[[Change], Plan | None]
"""Plans the user's design with a change; None if that is refused."""

_SLIGHT = 1e-3  # modules of undercut that do not count
_SMOOTH_RATIO = 1.1  # below this, an error of printing or assembly can break the contact
_LCR_RATIO = 1.25  # above this a pair is an ordinary one


def _depths(plan: Plan) -> list[float]:
    """By how much shift each gear is undercut."""
    return [max(undercut_shift(recipe.gear) - recipe.gear.shift, 0.0) for recipe in plan.recipes]


def _undercut_cures(plan: Plan, index: int) -> Iterator[Change]:
    design, least = plan.design, undercut_shift(plan.recipes[index].gear)
    for margin in (0.005, 0.03, 0.08):  # a shift can shrink the root radius, which asks for more shift
        shift = round(least + margin, 2)
        if design.kind == "bevel":
            yield {"shift": (shift, -shift) if index == 0 else (-shift, shift)}
        elif design.kind != "planetary":
            yield design.change_for(index, "shift", shift)
    yield {"shift": "auto"}
    yield from more_teeth(design, 1.25, 1.5, 2, 3)


def _undercut(plan: Plan, index: int, tried: Trial) -> Iterator[Finding]:
    """A remedy must free this gear, and undercut no other further."""
    gear, allowed = plan.recipes[index].gear, _depths(plan)
    if allowed[index] <= _SLIGHT:
        return
    allowed[index] = 0.0
    remedy = "give it more --teeth or a larger --pressure-angle"
    for change in _undercut_cures(plan, index):
        if (cured := tried(change)) and max(map(sub, _depths(cured), allowed)) <= _SLIGHT:
            ((name, value),) = change.items()
            remedy = "use --shift auto" if value == "auto" else f"raise {flag(name)} to {spell(value)}"
            break
    yield Finding("undercut", f"The {gear.role}'s {gear.teeth} teeth are undercut, which weakens them: {remedy}.")


def _fillets(design: Design, pair: Pair) -> Iterator[Finding]:
    for member, gear in enumerate(pair.gears):
        clear = rounding_clear_of_mate(pair, member)
        if clear < gear.rounding - FILLET_SLACK * gear.unit:
            remedy = f"lower --root-radius to {round_down(clear / gear.unit, 2):g}"
            if clear < 0:
                remedy = "lower the --addendum" if design.shorten_tips else "leave out --no-shorten-tips"
            mate = pair.gears[1 - member].role
            yield Finding("tip-in-fillet", f"The {mate}'s tips reach the {gear.role}'s fillet: {remedy}.")
    if pair.second.curvature < 0 and internal.tips_foul(pair):
        yield Finding(
            "tip-interference",
            "The tips interfere as they leave the mesh: leave out --no-shorten-tips, or give the gears "
            "--teeth that differ more.",
        )


def _contact(design: Design, pair: Pair) -> Iterator[Finding]:
    for side in pair.first.sides:
        ratio = active(pair, side).ratio
        total, flank = ratio + pair.overlap_ratio, " on the coast flank" if side == COAST else ""
        if total < (1.0 if design.profile == "lcr" else _SMOOTH_RATIO):
            effect = "the teeth lose contact" if total < 1 else "a small error will break the contact"
            yield Finding(
                "low-contact-ratio",
                f"The contact ratio{flank} is only {round_down(total):g}, so {effect}: give the gears more --teeth, a "
                "higher --addendum or a smaller --pressure-angle, and cure any undercut.",
            )
        if design.profile == "hcr" and ratio < 2 and side != COAST:
            yield Finding(
                "not-hcr",
                f"The HCR profile gives these gears a contact ratio of {round_down(ratio):g}, short of 2: "
                "give them more --teeth, with a smaller --module to keep their size.",
            )
        if design.profile == "lcr" and ratio > _LCR_RATIO and side != COAST:
            yield Finding(
                "not-lcr",
                f"The LCR profile gives these gears a contact ratio of {round_up(ratio):g}, well over 1: "
                "lower the --addendum.",
            )


def _kinds(design: Design, gear: Gear) -> Iterator[Finding]:
    if gear.cone and gear.width > gear.cone.distance / 3:
        yield Finding(
            "wide-face",
            f"The face is wider than a third of the cone distance, so the toe is weak and carries little: "
            f"lower --width to {round_down(gear.cone.distance / 3):g}.",
        )
    if not gear.is_involute:
        distance = "mounting distances" if gear.cone else "centre distance"
        yield Finding(
            "exact-centre-distance",
            f"{'CRC' if design.each('flank')[0] == 'crc' else 'Cycloid'} teeth run evenly only at the exact "
            f"{distance}: hold it, or use --flank involute where you cannot.",
        )
    if design.kind in ("planetary", "ring") and gear.trace.kinks and len(design.tooth_counts) > 1:
        inner = "planets" if design.kind == "planetary" else "pinions"
        in_place = "print the set in mesh from the assembly file of --format step, or split the ring"
        way = in_place if inner == "planets" else "bring it in from the side"
        yield Finding(
            "herringbone-assembly",
            f"Herringbone {inner} cannot be slid into the ring along the axis: {way}, or use --trace helical.",
        )


def meshing_warnings(plan: Plan, tried: Trial) -> Iterator[Finding]:
    """All that is amiss with the nominal teeth."""
    for index in range(len(plan.recipes)):
        yield from _undercut(plan, index, tried)
    for mating in plan.distinct_matings:
        yield from _fillets(plan.design, mating.pair)
        yield from _contact(plan.design, mating.pair)
    yield from _kinds(plan.design, plan.recipes[0].gear)
