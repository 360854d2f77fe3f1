"""The centre lines and the sizes of the section."""

from cmath import rect
from collections.abc import Iterator
from math import pi, radians, tan

import numpy as np

from gearforge.io.drawing.marks import Line, line
from gearforge.io.drawing.sizes import ABOVE, BELOW, DIAMETER, LEFT, RIGHT, Angle, Length, with_nominal
from gearforge.io.drawing.subject import Row, Subject
from gearforge.io.drawing.views import holes
from gearforge.parts.part import Part
from gearforge.parts.shapes import Revolved

_SAME = 1e-6  # mm
_FARTHEST_APEX = 1.5  # cone distances from the pitch apex; the angle of a more slender cone is only in the table


def _corners(part: Part) -> list[complex]:
    """Those of the upper half of the section."""
    return [complex(z, radius) for _, polygon in part.envelope for radius, z in polygon]


def _at_height(part: Part, z: float, side: complex) -> complex:
    """The outermost corner at this height in the file, or else the point on the axis."""
    return complex(z, side.imag * max((own.imag for own in _corners(part) if abs(own.real - z) < _SAME), default=0.0))


def _at_radius(part: Part, radius: float, side: complex) -> complex:
    """The corner at this radius that lies farthest to one side."""
    corner = min(_corners(part), key=lambda own: (round(abs(own.imag - radius), 5), -side.real * own.real))
    return complex(corner.real, radius)


def _on_pitch_line(row: Row, share: float, height: float = 0.0) -> complex:
    """The point at this share of the face, and so far toward the tips."""
    radius, z = row.toothing.flank.wrap.meridian(height, share * row.toothing.gear.width)
    return complex(float(z), float(radius))


def _length(part: Part, name: str, low: float, high: float, side: complex, wording: str = "<>") -> Length:
    return Length(name, _at_height(part, low, side), _at_height(part, high, side), side, wording)


def _diameter(name: str, point: complex, side: complex, is_whole: bool = True) -> Length:
    """A sector has a radius in its place."""
    if is_whole:
        return Length(name, point.conjugate(), point, side, DIAMETER)
    return Length(name.replace("diameter", "radius"), complex(point.real), point, side, "R<>")


def _teeth_on_cylinder(part: Part, row: Row, side: complex, lengths: complex) -> Iterator[Length]:
    sizes, is_whole = row.sizes, not row.arc
    low, middle, high = (_on_pitch_line(row, share) for share in (0.0, 0.5, 1.0))
    yield _diameter("pitch_diameter", high if side == RIGHT else low, side, is_whole)
    yield _diameter("tip_diameter", _at_radius(part, sizes["tip_diameter"] / 2, side), side, is_whole)
    if "throat_diameter" in sizes:
        yield _diameter("throat_diameter", complex(middle.real, sizes["throat_diameter"] / 2), side, is_whole)
        yield Length("mid_plane", _at_height(part, 0.0, lengths), middle, lengths)
    if "outer_diameter" in sizes:
        yield _diameter("outer_diameter", _at_radius(part, sizes["outer_diameter"] / 2, side), side, is_whole)
    yield from _face(part, row, lengths)


def _face(part: Part, row: Row, side: complex) -> Iterator[Length]:
    """The face width, where it begins, and the groove of double helical teeth."""
    low, high = (_on_pitch_line(row, share) for share in (0.0, 1.0))
    start, end = (max(own, _at_height(part, own.real, side), key=lambda point: point.imag) for own in (low, high))
    yield Length("width", start, end, side)
    yield Length("face_start", _at_height(part, 0.0, side), start, side)
    if len(seats := row.toothing.seats) > 1:
        yield _length(part, "groove", seats[0][1][1], seats[1][0][1], side)


def _cones(row: Row, apex: float) -> Iterator[Length | Angle]:
    """All lie above the axis: the angles round the back, and the lengths along the cone outside the tips."""
    gear, sizes = row.toothing.gear, row.sizes
    cones = {
        "root_angle": (sizes["root_angle"], -gear.dedendum),
        "pitch_angle": (sizes["pitch_angle"], 0.0),
        "tip_angle": (sizes["tip_angle"], gear.addendum),
    }
    for name, (angle, height) in cones.items():
        heel = _on_pitch_line(row, 0.0, height)
        vertex = heel.real + heel.imag / tan(radians(angle)) if angle > 0 else np.inf
        if abs(vertex - apex) < _FARTHEST_APEX * gear.cone_distance:
            yield Angle(name, complex(vertex), heel, complex(vertex - abs(heel - vertex)))
    heel, toe = _on_pitch_line(row, 0.0), _on_pitch_line(row, 1.0)
    side = rect(1.0, pi / 2 - gear.pitch_angle)
    yield Length("width", heel, toe, side, "b = <>")
    yield Length("cone_distance", heel, complex(apex), side, "Re = <>")


def _recess(part: Part, row: Row) -> Iterator[Length]:
    """The floor of the hollow inside a bevel gear's toe, unless the bore takes all of it."""
    floor, bore = part.blank.axis_height, part.body.bore
    radius = min((radius for radius, z in part.blank.section if radius and abs(z - floor) < _SAME), default=0.0)
    if floor < part.reach[1] - _SAME and radius > (bore.radius if bore else 0.0):
        yield _diameter("recess_diameter", complex(floor, radius), RIGHT, not row.arc)


def _teeth_on_cone(part: Part, row: Row, lengths: complex) -> Iterator[Length | Angle]:
    gear, sizes, apex, is_whole = row.toothing.gear, row.sizes, row.toothing.flank.wrap.origin[2], not row.arc
    crown, back = _on_pitch_line(row, 0.0, gear.addendum), _at_height(part, 0.0, lengths)
    mirrored, distance = complex(crown.real, lengths.imag * crown.imag), sizes["mounting_distance"]
    datum = "apex" if abs(distance - apex) < _SAME else "mate's axis"
    yield Length("mounting_distance", back, complex(distance), lengths, f"<> to {datum}")
    yield Length("back_to_crown", back, mirrored, lengths)
    yield _length(part, "back_to_front", 0.0, part.blank.axis_height, lengths)
    if "cone_distance" in sizes:
        yield _diameter("pitch_diameter", _on_pitch_line(row, 0.0), RIGHT, is_whole)
        yield _diameter("tip_diameter", crown, RIGHT, is_whole)
        yield from _recess(part, row)
        yield from _cones(row, apex)
    else:
        yield _diameter("inner_diameter", _on_pitch_line(row, 1.0, gear.addendum), RIGHT, is_whole)
        yield _diameter("outer_diameter", crown, RIGHT, is_whole)


def _body(subject: Subject, lengths: complex) -> Iterator[Length]:
    part, entry = subject.part, subject.rows[0].entry["body"]
    blank, bore, top = part.blank, part.body.bore, part.blank.height
    if hub := blank.hub:
        side, length = LEFT if hub.is_on_bed else RIGHT, float(entry["hub_length"])
        yield _diameter("hub_diameter", complex(hub.low if hub.is_on_bed else hub.high, hub.radius), side)
        yield _length(part, "hub_length", hub.high - length, hub.high, lengths)
    if flange := blank.flange:
        yield _diameter("flange_diameter", complex(flange.low, flange.radius), LEFT, not subject.rows[0].arc)
        yield _length(part, "flange_thickness", flange.low, flange.high, lengths)
    if "shaft_end_diameter" in entry:
        length = float(entry["shaft_end_length"])
        end = _diameter("shaft_end_diameter", complex(0.0, float(entry["shaft_end_diameter"]) / 2), LEFT)
        yield end._replace(wording=f"2× {DIAMETER}")
        yield _length(part, "shaft_end_length", 0.0, length, lengths)
        yield _length(part, "shaft_end_length", top - length, top, lengths)
    if bore and bore.bearing and isinstance(seat := bore.tools(top, 0.0)[0], Revolved):
        through, floor = min((radius, -z) for radius, z in seat.outline if radius)
        if through < bore.radius:
            corner = complex(-floor, -bore.radius)
            wording = with_nominal(DIAMETER, 2 * through - bore.allowance, bore.allowance)
            yield Length("shoulder_diameter", -1j * through, 1j * through, LEFT, wording)
            yield Length("seat_depth", corner, complex(top, corner.imag), BELOW)


def _rack(part: Part, row: Row) -> Iterator[Length]:
    back, sizes = complex(row.sizes["width"]), row.sizes
    yield Length("pitch_line_height", back, back + 1j * sizes["pitch_line_height"], RIGHT)
    yield Length("height", back, back + 1j * sizes["height"], RIGHT)
    yield from _face(part, row, ABOVE)


def section_sizes(subject: Subject) -> list[Length | Angle]:
    """Each length once: an overall length that is also the face width is left out."""
    part, first = subject.part, subject.rows[0]
    if not part.is_round:
        return [size for size in _rack(part, first) if size.size > _SAME]
    found: list[Length | Angle] = []
    lengths = BELOW if first.toothing.gear.pitch_angle and not first.arc else ABOVE
    for number, row in enumerate(subject.rows):
        if row.toothing.gear.pitch_angle:
            found += _teeth_on_cone(part, row, lengths)
        else:
            found += _teeth_on_cylinder(part, row, LEFT if 2 * number + 1 < len(subject.rows) else RIGHT, lengths)
    found += [*_body(subject, lengths), _length(part, "overall_length", 0.0, part.reach[1], lengths)]
    if part.reach[0] > max(size.end.imag for size in found if size.name.endswith(("diameter", "radius"))) + _SAME:
        found.append(_diameter("overall_diameter", _at_radius(part, part.reach[0], RIGHT), RIGHT, not first.arc))
    distinct: dict[object, Length | Angle] = {}
    for size in found:
        if isinstance(size, Angle) or size.side in (LEFT, RIGHT):
            distinct[size] = size
        elif size.size > _SAME:
            ends = sorted(round((point / size.side).imag, 5) for point in (size.start, size.end))
            distinct.setdefault((size.side, *ends), size)
    return list(distinct.values())


def section_centre_lines(subject: Subject, beyond: float) -> Iterator[Line]:
    """The axis, the pitch lines and the axes of holes, which stand out of the part by so much."""
    part = subject.part
    distance = max(row.sizes.get("mounting_distance", 0.0) for row in subject.rows)
    apex = max(row.toothing.flank.wrap.origin[2] for row in subject.rows)
    if part.is_round:
        yield line("CENTRE", -beyond, max(part.reach[1], distance, apex) + beyond)
    if distance:
        yield line("CENTRE", distance - 1j * beyond, distance + 1j * beyond)
    for row in subject.rows:
        heel, toe = _on_pitch_line(row, 0.0), _on_pitch_line(row, 1.0)
        more = beyond * (toe - heel) / abs(toe - heel)
        end = complex(row.toothing.flank.wrap.origin[2]) if "cone_distance" in row.sizes else toe + more
        for side in row.sides:
            yield line("CENTRE", *(complex(own.real, side * own.imag) for own in (heel - more, end)))
    cut = (hole.centre.imag for hole in holes(subject) if abs(hole.centre.real) < _SAME or not part.is_round)
    for height in dict.fromkeys(cut):
        yield line("CENTRE", complex(-beyond, height), complex(part.blank.height + beyond, height))
