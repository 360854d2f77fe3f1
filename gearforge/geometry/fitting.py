"""Makes the teeth of a set of gears fit each other: tips shortened, root radii shrunk, impossible teeth refused."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import ceil, degrees, floor, gcd

from gearforge.design.gearing import INCH
from gearforge.design.kinds import Design
from gearforge.design.options import round_down, round_up
from gearforge.design.presets import PROFILES, BasicRack
from gearforge.design.printing import FINEST_MODULE
from gearforge.errors import Change, Refusal
from gearforge.geometry import internal
from gearforge.geometry.contact import active, lowest_contact
from gearforge.geometry.gear import Gear
from gearforge.geometry.generation import fillet, is_cuttable, largest_rounding, rounding_that_ends_at
from gearforge.geometry.pair import Pair
from gearforge.geometry.solve import NoRoot, last_good

FILLET_SLACK = 1e-3  # modules: ISO 53 rounds its root radius of 0.37995 up to 0.38, and that is no interference
_LEAST_CLEARANCE = 0.01  # modules
_FINEST_STEP = 2  # teeth that are smaller still would be far too weak for the same load
_NEAR_ENOUGH = 1.4  # how far whole numbers of teeth may miss a factor that was asked for


def basic_rack(design: Design) -> BasicRack:
    """The preset that supplies what the design does not say."""
    return PROFILES[design.profile or "standard"]


def mates(gears: Sequence[Gear]) -> list[tuple[int, int]]:
    """Which gears mesh: each with the next, the external one first."""
    return [(b, a) if gears[a].curvature <= 0 else (a, b) for a, b in pairwise(range(len(gears)))]


def pairs_of(gears: Sequence[Gear]) -> list[Pair]:
    """The pairs of `mates`."""
    return [Pair(gears[a], gears[b]) for a, b in mates(gears)]


def plainer(design: Design) -> Iterator[Change]:
    """Changes toward ordinary teeth, for a refusal that has no more exact remedy."""
    unusual = ["shift", "thickness_shift", "centre_distance", "addendum", "dedendum", "root_radius", "coast_angle"]
    unusual += ["pressure_angle", "rolling_circle", "taper", "profile", "spiral_angle", "helix_angle", "width"]
    typed = [name for name in unusual if getattr(design, name, None) is not None]
    yield from ({name: None} for name in typed)
    yield {"shift": "auto"}
    if getattr(design, "flank", "involute") != "involute":
        yield {"flank": "involute", "rolling_circle": None}
    if getattr(design, "proportions", "standard") != "standard":
        yield {"proportions": "standard"}
    yield dict.fromkeys(typed)
    yield from more_teeth(design, 1.5, 2, 4)


def _with_teeth(teeth: Sequence[int]) -> Change:
    return {"teeth": tuple(teeth) if len(teeth) > 1 else teeth[0]}


def same_size(design: Design, factor: float) -> Iterator[Change]:
    """The same pitch circles with about `factor` times the teeth, and a module to match, if whole numbers allow it."""
    teeth = design.tooth_counts[:2]
    if len(teeth) < 2:
        return  # a single gear must go on meshing with the mate that it has
    parts = gcd(*teeth)
    count = ceil(parts * factor - 1e-9) if factor > 1 else floor(parts * factor + 1e-9)
    is_printable = count and design.normal_module * parts / count >= FINEST_MODULE * (design.machine.line_width or 0.0)
    if is_printable and max(count / parts / factor, factor * parts / count) < _NEAR_ENOUGH and factor <= _FINEST_STEP:
        size = {"module": design.module * parts / count} if design.module else {}
        size = size or {"diametral_pitch": INCH / design.normal_module * count / parts}
        rounded = {name: float(f"{value:.6g}") for name, value in size.items()}
        yield {**_with_teeth([number // parts * count for number in teeth]), **rounded}


def more_teeth(design: Design, *factors: float) -> Iterator[Change]:
    """The same ratio with so many times the teeth: on gears of the same size, and then on larger ones."""
    for factor in factors:
        yield from same_size(design, factor)
    for factor in factors:
        yield _with_teeth([round(count * factor) for count in design.tooth_counts[:2]])


def lower(design: Design, name: str, index: int | None = None) -> Iterator[Change]:
    """Ever smaller values of the addendum or the dedendum, for one gear or for all."""
    values = design.each(name, getattr(basic_rack(design), name))
    for factor in (0.95, 0.9, 0.8, 0.7, 0.6, 0.45):
        value = round(values[index or 0] * factor, 2)
        yield {name: value} if index is None else design.change_for(index, name, value)


def keep_clearance(gears: Sequence[Gear], design: Design) -> list[Gear]:
    """The gears with their tips shortened by what their shifts take from the clearance."""
    cuts = [0.0] * len(gears)
    for indices, pair in zip(mates(gears), pairs_of(gears), strict=True):
        try:
            lost = pair.lost_clearance if design.shorten_tips else 0 * pair.spread
        except NoRoot:
            fault = "the pinion's teeth are too thick for the ring" if pair.second.is_ring else "the teeth are too thin"
            alike = [{"shift": max(gears[0].shift, 0.0)}] if design.kind == "ring" else []
            raise Refusal(f"--shift: {fault} to mesh at any centre distance.", [*alike, *plainer(design)]) from None
        for index in indices:
            cuts[index] = max(cuts[index], lost)
    return [gear.shortened(cut) for gear, cut in zip(gears, cuts, strict=True)]


def _check_depth(gear: Gear, index: int, design: Design) -> None:
    flats = [gear.at(w) for w in gear.places]
    if min(flat.addendum + flat.dedendum for flat in flats) < 0.1 * gear.unit:
        raise Refusal(f"The {gear.role}'s teeth have no height left: see --addendum and --shift.", plainer(design))
    if max(flat.dedendum for flat in flats) * gear.curvature > 0.85:
        raise Refusal(f"The {gear.role}'s roots reach its axis: see --teeth, --dedendum and --shift.", plainer(design))
    if not is_cuttable(gear):
        raise _too_deep(gear, index, design)


def _too_deep(gear: Gear, index: int, design: Design) -> Refusal:
    angle, dedendum = degrees(gear.pressure_angles[0]), design.each("dedendum", basic_rack(design).dedendum)[index]
    excess = last_good(lambda less: is_cuttable(gear.shallower(less * gear.unit)), dedendum / 2, 0.0, 8)
    shallower = design.change_for(index, "dedendum", round_down(dedendum - excess - 0.02, 3))
    steps = [{"pressure_angle": float(value)} for value in range(int(angle) - 1, 13, -2)]
    chosen = [design.each(name)[index] for name in ("dedendum", "pressure_angle", "coast_angle", "thickness_shift")]
    is_preset = not any(chosen) and design.each("proportions")[0] != "gleason"
    fault = f"The rack that generates the {gear.role}'s teeth comes to a point before it reaches their root"
    if gear.tool_curvature or not gear.curvature:
        fault = f"The {gear.role}'s flanks cross before they reach the root"
    return Refusal(
        f"{fault}: the --dedendum is too deep for "
        + (f"a --pressure-angle of {angle:g}°." if gear.is_involute else "this --flank."),
        [shallower, *steps[:6], *lower(design, "dedendum", index), *plainer(design)],
        shallower if is_preset and dedendum - excess > basic_rack(design).addendum + 0.05 else None,
    )


def _with_rounding(gear: Gear, most: float) -> Gear:
    """To nine places in modules, so that the figure in a report gives the very same tooth again."""
    return replace(gear, rounding=floor(most / gear.unit * 1e9) / 1e9 * gear.unit)


def _fit_to_rack(gear: Gear, index: int, design: Design) -> Gear:
    largest = largest_rounding(replace(gear, rounding=0.0))
    if design.each("root_radius")[index] is None:
        return gear if gear.rounding <= largest else _with_rounding(gear, largest)
    if gear.rounding > largest + 1e-9:
        limit = round_down(largest / gear.unit, 2)
        raise Refusal(
            f"--root-radius {gear.rounding / gear.unit:g} does not fit the {gear.role}'s root; the most is {limit:g}.",
            [{"root_radius": limit}, {"root_radius": None}],
        )
    return gear


def _cure_internal(gears: list[Gear], design: Design) -> None:
    for index, gear in enumerate(gears):
        excess = internal.inside_base_circle(gear)
        if excess and not design.shorten_tips:
            raise Refusal(
                f"With --no-shorten-tips the {gear.role}'s tips lie inside its base circle, where no involute exists.",
                [{"shorten_tips": True}],
            )
        gears[index] = gear.shortened(excess)
    for a, b in mates(gears):
        if gears[b].curvature < 0 and design.shorten_tips:
            gears[b] = gears[b].shortened(internal.into_fillet(Pair(gears[a], gears[b])))
            cure = internal.fouling_cure(Pair(gears[a], gears[b]))
            shorter = Pair(gears[a].shortened(cure), gears[b].shortened(cure))
            if cure and active(shorter).ratio + shorter.overlap_ratio < 1:
                raise Refusal(
                    "--teeth: the tips of the pinion and the internal gear hit each other as they leave the mesh, "
                    "and tips short enough to pass would not stay in contact.",
                    [*({"teeth": (gears[a].teeth, gears[b].teeth + n)} for n in range(1, 13)), *plainer(design)],
                )
            gears[a], gears[b] = shorter.gears


def rounding_clear_of_mate(pair: Pair, member: int) -> float:
    """The largest root radius of one gear of a pair at which its mate's tip stays off the fillet."""
    gear = pair.gears[member]
    return min(
        rounding_that_ends_at(gear.at(w), side, lowest_contact(pair, side, w)[member])
        for w in {*pair.first.places, *pair.second.places}
        for side in gear.sides
    )


def _check_mesh(pair: Pair, indices: tuple[int, int], design: Design) -> None:
    for member, gear in enumerate(pair.gears):
        gap = min(pair.at(w).clearances[member] for w in (0.0, pair.width)) / gear.unit
        if gap < _LEAST_CLEARANCE:
            mate = indices[1 - member]
            deeper = design.each("dedendum", basic_rack(design).dedendum)[mate] + round_up(0.1 - gap, 2)
            raise Refusal(
                f"The {gear.role}'s tips reach its mate's roots: the --dedendum must exceed the --addendum.",
                [{"shorten_tips": True}, design.change_for(mate, "dedendum", round(deeper, 3)), *plainer(design)],
            )


def _check_flank(gear: Gear, design: Design) -> None:
    for w in gear.places:
        for side in gear.sides:
            path = gear.paths[side]
            tip = float(path.reach(gear.at(w).addendum, gear.curvature))
            if tip >= path.domain[1]:
                raise Refusal(
                    f"The {gear.role}'s flank ends below its tip: the --addendum is too high for this --flank.",
                    [*lower(design, "addendum"), *plainer(design)],
                )
            if tip - fillet(gear, side, w).flank_start < 0.1 * gear.unit:
                raise Refusal(
                    f"The {gear.role}'s fillet or undercut leaves it no flank: see --shift and --teeth.",
                    plainer(design),
                )


def fit(gears: Sequence[Gear], design: Design) -> list[Gear]:
    """The gears as they will be made. Raises Refusal for teeth that cannot exist or cannot mesh."""
    fitted = keep_clearance(gears, design)
    for index, gear in enumerate(fitted):
        if gear.curvature > 0 and not gear.is_involute and not is_cuttable(gear):
            gear = replace(gear, formed_root=True)
        _check_depth(gear, index, design)
        fitted[index] = _fit_to_rack(gear, index, design)
    roundings = [gear.rounding for gear in fitted]
    _cure_internal(fitted, design)
    for indices in mates(fitted):
        pair = Pair(fitted[indices[0]], fitted[indices[1]])
        _check_mesh(pair, indices, design)
        for member, index in enumerate(indices):
            gear, clear = fitted[index], rounding_clear_of_mate(pair, member)
            if design.each("root_radius")[index] is None and 0 <= clear < gear.rounding - FILLET_SLACK * gear.unit:
                fitted[index] = _with_rounding(gear, clear)
    if any(gear.curvature < 0 for gear in gears) and [gear.rounding for gear in fitted] != roundings:
        # a smaller root radius may leave room for longer internal teeth
        return fit([replace(gear, rounding=new.rounding) for gear, new in zip(gears, fitted, strict=True)], design)
    for gear in fitted:
        _check_flank(gear, design)
    if any(active(pair, side).ratio < 0.1 for pair in pairs_of(fitted) for side in pair.first.sides):
        raise Refusal("The flanks never touch: see --addendum, --shift and --teeth.", plainer(design))
    return fitted
