"""Gears on parallel axes, and racks: from a design to its gears."""

from collections.abc import Sequence
from contextlib import suppress
from math import ceil, cos, floor, log, pi, radians, tan
from typing import Any

from gearforge.design.gearing import MAX_SHIFT, MAX_TEETH, MIN_TEETH
from gearforge.design.kinds import MAX_HELIX_ANGLE, Design, Planetary
from gearforge.design.options import round_down, round_up
from gearforge.errors import Change, Refusal
from gearforge.geometry import flanks, shift
from gearforge.geometry.assembly import planets_fit
from gearforge.geometry.fitting import basic_rack, fit, keep_clearance, pairs_of
from gearforge.geometry.gear import Gear
from gearforge.geometry.roles import roles
from gearforge.geometry.solve import NoRoot, root
from gearforge.geometry.trace import Helix

_USUAL_HELIX_ANGLE = 20.0
_SHIFT_SUMS = (-0.5, 1.0)  # by how many modules an ordinary pair's shifts move its shafts
_RATIO_PER_TOOTH = 0.005  # the error of ratio that is as bad as one tooth which shift must make up for
_MOST_TURNS = 20  # of a tooth round its gear: a face that winds further would need too many poles


def _gears(design: Design, helix_degrees: float, shifts: Sequence[float]) -> list[Gear]:
    module, rack, helix = design.normal_module, basic_rack(design), radians(helix_degrees)
    names, pitch = roles(design), pi * module / cos(helix)
    signs = [{"ring": -1, "rack": 0}.get(role, 1) for role in names]
    curvatures = [sign * 2 * pi / (teeth * pitch) for sign, teeth in zip(signs, design.tooth_counts, strict=True)]
    widths = design.each("width", round((10 if helix else 8) * module, 9))
    quarter = min(widths) / 4
    reversals = {"double": (0.0,), "herringbone": (0.0,), "double-herringbone": (-quarter, 0.0, quarter)}
    hand = (-1 if getattr(design, "hand", None) == "left" else 1) * (signs[0] or 1)
    gears = []
    for index, paths in enumerate(flanks.paths(design, curvatures, helix)):
        offset = shifts[index] * module * signs[index]
        gears.append(
            Gear(
                role=names[index],
                teeth=design.tooth_counts[index],
                module=module,
                pitch=pitch,
                curvature=curvatures[index],
                pressure_angles=flanks.pressure_angles(design),
                paths=paths,
                addendum=design.each("addendum", rack.addendum)[index] * module + offset,
                dedendum=design.each("dedendum", rack.dedendum)[index] * module - offset,
                offset=offset,
                unit=module,
                rounding=design.each("root_radius", rack.root_radius)[index] * module,
                width=widths[index],
                trace=Helix(helix, reversals.get(getattr(design, "trace", ""), ())),
                helix_angle=helix,
                hand=hand * (-1) ** index,
            )
        )
    return gears


def _completed(design: Design, shifts: Sequence[float]) -> list[float]:
    """Every gear's shift, from those of the external ones. A ring's keeps the centre distance; a rack has none."""
    if len(shifts) == len(design.tooth_counts):
        return list(shifts)
    return [*shifts, {"planetary": shifts[0] + 2 * shifts[-1], "ring": shifts[0]}.get(design.kind, 0.0)]


def _teeth_for(design: Design, helix: float, distance: float) -> list[Change]:
    """Other teeth that reach this centre distance with an ordinary shift, those nearest to the ratio first."""
    first, second = design.tooth_counts[:2]
    sign = -1 if design.kind == "ring" else 1
    ideal = 2 * distance * cos(radians(helix)) / design.normal_module  # z₂ ± z₁ without shift
    found = []
    for total in range(ceil(ideal - 2 * _SHIFT_SUMS[1]), floor(ideal - 2 * _SHIFT_SUMS[0]) + 1):
        middle = round(total * first / (second + sign * first))
        found += [(teeth, total - sign * teeth) for teeth in range(middle - 3, middle + 4)]
    found = [teeth for teeth in found if MIN_TEETH <= min(teeth) <= max(teeth) <= MAX_TEETH]
    if isinstance(design, Planetary):
        found = [teeth for teeth in found if planets_fit(*teeth, design.planets)]

    def misfit(teeth: tuple[int, int]) -> float:
        ratio = abs(log(teeth[1] * first / (teeth[0] * second)))
        return ratio + _RATIO_PER_TOOTH * abs(teeth[1] + sign * teeth[0] - ideal)

    return [{"teeth": teeth} for teeth in sorted(found, key=misfit)[:4]]


def _shift_sum(design: Design, helix: float, distance: float) -> float:
    """x₁ + x₂ toward the tips that gives this centre distance."""
    pair = pairs_of(_gears(design, helix, [0.0] * len(design.tooth_counts)))[0]
    usual = abs(pair.reference_distance)
    total = pair.shift_for(distance / usual) / design.normal_module
    if distance / usual <= pair.least_spread or abs(total) > MAX_SHIFT:
        raise Refusal(
            f"--centre-distance {distance:g} is too far from these gears' own, {usual:.3f} mm, to be reached by shift.",
            [{"centre_distance": round(usual, 3)}],
        )
    return total


def _shifts(design: Design, helix: float, distance: float | None) -> list[float]:
    count, asked = len(design.tooth_counts), design.shift
    total = _shift_sum(design, helix, distance) if distance else 0.0

    def shared(first: float) -> list[float]:
        return _completed(design, [first, {"ring": first - total, "rack": 0.0}.get(design.kind, total - first)])

    def share(first: float) -> list[Gear]:
        return _gears(design, helix, shared(first))

    if asked == "balanced" or (distance and asked is None):
        return shared(shift.balanced(share, total / 2, design))
    if asked == "auto" and distance:
        return shared(shift.shared_without_undercut(share, 0.0 if design.kind == "ring" else total / 2, design))
    if asked == "auto":
        external = sum(design.external) or count
        least = shift.without_undercut(lambda xs: _gears(design, helix, _completed(design, xs)), external, design)
        return _completed(design, least)
    typed = list(design.each("shift"))
    if distance:
        second = typed[1] or 0.0
        first = typed[0] if typed[0] is not None else total + (second if design.kind == "ring" else -second)
        if typed[1] is not None and abs(shared(first)[1] - second) > 1e-4:
            raise Refusal(
                f"--shift and --centre-distance disagree: {distance:g} mm needs {first:g}:{shared(first)[1]:.4f}.",
                [{"shift": (first, None)}, {"shift": None}],
            )
        return shared(first)
    if design.kind not in ("planetary", "rack"):
        return [value or 0.0 for value in typed]
    shifts = _completed(design, [value or 0.0 for value in typed[:-1]] or [0.0])
    if isinstance(asked, tuple) and typed[-1] is not None and abs(typed[-1] - shifts[-1]) > 1e-6:
        raise Refusal(
            f"--shift: the ring's must be the sun's plus twice a planet's, {shifts[-1]:g}, for the planets to fit.",
            [{"shift": tuple(shifts[:2])}],
        )
    return shifts


def _helix_for(design: Design, distance: float) -> float:
    """The helix angle in degrees that gives this centre distance."""

    def centre_distance(helix: float) -> float:
        gears = keep_clearance(_gears(design, helix, _shifts(design, helix, None)), design)
        return pairs_of(gears)[0].centre_distance

    try:
        return root(lambda helix: centre_distance(helix) - distance, 0.0, MAX_HELIX_ANGLE)
    except NoRoot:
        low, high = round_up(centre_distance(0.0), 5), round_down(centre_distance(MAX_HELIX_ANGLE), 5)
        raise Refusal(
            f"--centre-distance {distance:g}: helix angles give these gears {low:g} to {high:g} mm. "
            "With a --helix-angle it is reached by shift.",
            [{"helix_angle": 10.0}, {"centre_distance": round(centre_distance(_USUAL_HELIX_ANGLE), 1)}],
        ) from None


def _check_turns(gears: Sequence[Gear], design: Design) -> None:
    for index, gear in enumerate(gears):
        turns = gear.width * tan(gear.helix_angle) * abs(gear.curvature) / (2 * pi)
        if turns > _MOST_TURNS:
            raise Refusal(
                f"--width {gear.width:g} winds the {gear.role}'s teeth {turns:.0f} times round it; "
                f"the limit is {_MOST_TURNS}.",
                [design.change_for(index, "width", round_down(gear.width * _MOST_TURNS / turns)), {"width": None}],
            )


def _usual_helix(design: Design) -> float:
    """The helix angle in degrees, where no centre distance decides it."""
    helix = getattr(design, "helix_angle", None)
    is_helical = design.kind == "helical" or getattr(design, "trace", None)
    return helix or 0.0 if helix is not None or not is_helical else _USUAL_HELIX_ANGLE


def other_teeth(design: Design) -> list[Change]:
    """Teeth that suit a typed centre distance, which may be why the typed ones cannot be laid out."""
    distance = getattr(design, "centre_distance", None)
    return _teeth_for(design, _usual_helix(design), distance) if distance else []


def shaft_distance(design: Design) -> float:
    """Where the design puts its second shaft, even if its teeth cannot be made.

    That is the centre distance; with a rack, the distance to its reference line; and for a single gear, its own share.
    """
    if distance := getattr(design, "centre_distance", None):
        return float(distance)
    helix = _usual_helix(design)
    with suppress(Refusal, NoRoot):
        gears = _gears(design, helix, _shifts(design, helix, None))
        return pairs_of(gears)[0].centre_distance if len(gears) > 1 else gears[0].radius(gears[0].offset)
    first, second, *_ = (*design.tooth_counts, 0)
    teeth = abs(first + {"ring": -second, "rack": 0}.get(design.kind, second))
    return teeth * design.normal_module / (2 * cos(radians(helix)))


def cylindrical_gears(design: Design) -> tuple[list[Gear], dict[str, Any]]:
    """The gears of a spur, helical, ring, rack or planetary design, and its options as they were resolved."""
    helix, distance = _usual_helix(design), getattr(design, "centre_distance", None)
    if distance and not shift.is_solved_for_distance(design):
        helix, distance = _helix_for(design, distance), None
    shifts = _shifts(design, helix, distance)
    shift.check_limit(shifts, design)
    gears = fit(_gears(design, helix, shifts), design)
    _check_turns(gears, design)
    resolved = flanks.resolved_profile(design, gears) | {"shift": tuple(shifts) if any(shifts) else 0.0}
    for name, value in {
        "centre_distance": None,
        "helix_angle": helix,
        "hand": getattr(design, "hand", None) or "right" if helix else None,
        "trace": getattr(design, "trace", None) or "helical" if helix else None,
    }.items():
        if name in design.options():
            resolved[name] = value
    return gears, resolved
