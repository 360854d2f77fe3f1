"""The centre lines and the sizes of the end view: the bore, the holes, a sector's angle and a rack's length."""

from cmath import rect
from collections.abc import Iterator
from math import hypot, pi

from gearforge.io.drawing.marks import Line, arc, line
from gearforge.io.drawing.sizes import ABOVE, BELOW, DIAMETER, LEFT, Angle, Length, with_nominal
from gearforge.io.drawing.subject import Subject
from gearforge.io.drawing.views import Hole, holes
from gearforge.parts.bore import Bore

BORE_FIT, KEY_FIT = "H7", "JS9"
"""The usual fits of a machined hub."""


def _across(name: str, half: float, height: float, side: complex, wording: str) -> Length:
    return Length(name, complex(-half, height), complex(half, height), side, wording)


def _upright(name: str, low: float, high: float, wording: str) -> Length:
    return Length(name, 1j * low, 1j * high, LEFT, wording)


def _bore(bore: Bore) -> Iterator[Length]:
    radius, face, more = bore.radius, bore.face, bore.allowance
    if bore.shape in ("hex", "square"):
        yield _upright("bore", -face, face, with_nominal("<> A/F", bore.diameter, more))
    elif bore.shape == "cross" and bore.flats:
        yield _upright("bore", -face, face, with_nominal("<>", bore.diameter, more))
        yield _across("across_flats", (bore.flats + more) / 2, face, ABOVE, with_nominal("<>", bore.flats, more))
    else:
        fit = "" if bore.shape == "spline" else BORE_FIT
        yield _across("bore", radius, 0.0, BELOW, with_nominal(DIAMETER, bore.diameter, more, fit))
    if bore.has_flats and bore.flats:
        low = -radius if bore.shape == "d" else -face
        yield _upright("across_flats", low, face, with_nominal("<>", bore.flats, more))
    if key := bore.key:
        yield _across("key_width", (key.width + more) / 2, face, ABOVE, with_nominal("<>", key.width, more, KEY_FIT))
        yield _upright("over_keyway", -radius, face, with_nominal("<>", bore.diameter + key.hub_depth, more))


def _patterns(subject: Subject) -> list[list[Hole]]:
    """The holes, in groups of one size on one circle, or along a rack."""
    groups: dict[tuple[float, float], list[Hole]] = {}
    for hole in holes(subject):
        circle = abs(hole.centre) if subject.part.is_round else 0.0
        groups.setdefault((round(hole.radius, 6), round(circle, 6)), []).append(hole)
    return list(groups.values())


def _holes(subject: Subject, group: list[Hole]) -> Iterator[Length]:
    (centre, radius), circle = min(group, key=lambda hole: hole.centre.real), abs(group[0].centre)
    wording, entry = f"{len(group)}× {DIAMETER}", subject.rows[0].entry["body"]
    is_for_bolts = "bolts" in entry and abs(float(entry.get("bolt_circle", 2 * circle)) - 2 * circle) < 1e-6
    if is_for_bolts:
        wording += f" for {entry['bolt_size']}"
        wording = with_nominal(wording, 2 * radius - subject.allowance, subject.allowance)
    side = BELOW if centre.imag < 0 and subject.part.is_round else ABOVE
    yield Length("hole_diameter", centre - radius, centre + radius, side, wording)
    if not subject.part.is_round:
        yield Length("first_hole", 0j, centre, BELOW)
        yield Length("bolt_spacing", centre, centre + float(entry["bolt_spacing"]), BELOW, "<> between holes")
        yield Length("bolt_line", 0j, centre, LEFT)
    elif subject.rows[0].arc:
        yield _upright("hole_circle_radius", 0.0, circle, "R<>")
    else:
        yield _upright("bolt_circle" if is_for_bolts else "hole_circle", -circle, circle, DIAMETER)


def end_sizes(subject: Subject) -> Iterator[Length | Angle]:
    part, first = subject.part, subject.rows[0]
    if part.body.bore:
        yield from _bore(part.body.bore)
    for group in _patterns(subject):
        yield from _holes(subject, group)
    if first.arc:
        start, end = (rect(first.sizes["pitch_diameter"] / 2, angle + pi / 2) for angle in first.arc)
        yield Angle("sector_angle", 0j, start, end)
    if first.arc and first.toothing.gear.curvature > 0:
        boss = min(hypot(*point) for point in part.body.plan_view)
        yield _upright("boss_radius", -boss, 0.0, "R<>")
    if not part.is_round:
        wording = "<> at mid-face" if first.toothing.gear.helix_angle else "<>"
        yield Length("length", 0j, complex(first.sizes["length"]), BELOW, wording)


def end_centre_lines(subject: Subject, low: complex, high: complex, beyond: float) -> Iterator[Line]:
    """The axes, the pitch circles and the places of holes, in a view with these corners."""
    part, first = subject.part, subject.rows[0]
    height = 0.0 if part.is_round else first.sizes["pitch_line_height"]
    yield line("CENTRE", complex(low.real - beyond, height), complex(high.real + beyond, height))
    span = [angle + pi / 2 for angle in first.arc] if first.arc else [0.0, 2 * pi]
    for row in subject.rows:
        if "tip_diameter" in row.sizes:
            yield arc("CENTRE", 0j, row.sizes["pitch_diameter"] / 2, *span)
    for group in _patterns(subject):
        if part.is_round:
            yield arc("CENTRE", 0j, abs(group[0].centre), *span)
        for centre, radius in group:
            for along in [centre / abs(centre)] if part.is_round else [1, 1j]:
                yield line("CENTRE", *(centre + way * along * (radius + beyond / 2) for way in (-1, 1)))
