"""The body of a ring or a rack: a rim or a bar behind the roots."""

from collections.abc import Callable
from math import ceil, pi

from gearforge.core.errors import Change
from gearforge.core.faults import Fault
from gearforge.core.poses import turn
from gearforge.core.rounding import round_up
from gearforge.parts.blank import MARGIN, Blank, Row, seats
from gearforge.parts.bolts import Bolts, bolts_of, least_circle, placed
from gearforge.parts.context import LARGEST, BodyContext
from gearforge.parts.label import CLEAR_OF_ROOTS, EDGE, Field, Sector, Strip, is_legible, label_on
from gearforge.parts.part import CHAMFERS_IN_A_WALL, Body, BodyDraft
from gearforge.parts.shapes import Engraving, Prism, Revolved
from gearforge.parts.stack import teeth_overhangs
from gearforge.teeth.gear import Gear

_USUAL_RIM = 3.0  # modules

RimChange = Callable[[float], Change]
"""The change that gives a rim at least so thick."""


def _check_rim(context: BodyContext, thickness: float, usual: Change) -> None:
    if thickness < 2 * MARGIN * context.gear.module:
        raise context.refusal("no-rim", [usual], option=list(usual))


def _label(
    context: BodyContext, thickness: float, fields: Callable[[float], list[Field]], rim_of: RimChange
) -> tuple[Engraving | None, list[Fault]]:
    """The label on the rim, and the faults of the label and of the rim's wall."""
    label, rims = context.design.label, (round_up(thickness + more, 2) for more in range(1, 9))
    wide = next((rim for rim in rims if label and is_legible(label, fields(rim), context)), None)
    engraving, faults = label_on(fields(thickness), context, rim_of(wide) if wide else None)
    return engraving, [*context.thin_wall("behind-roots", thickness, [rim_of(context.sound_wall)]), *faults]


def _label_breadth(gear: Gear, thickness: float) -> float:
    return thickness - CLEAR_OF_ROOTS * gear.module - EDGE


def _ring_blank(gear: Gear, thickness: float, chamfer: float, groove: float) -> Blank:
    root, width = gear.radius(-gear.dedendum), gear.width
    seat, outside = root + MARGIN * gear.module, root + thickness
    own = seats((seat + chamfer, seat, seat), 0.0, width, groove)
    foot = [(outside, chamfer), (outside - chamfer, 0.0)] if chamfer else [(outside, 0.0)]
    outline = [*(point for ends in own for point in ends), (outside, width), *foot]
    return Blank(outline, [Row(own, (0.0, 0.0, width / 2))], outside)


def ring(context: BodyContext, rim: float | None, outer_diameter: float | None, groove: float) -> BodyDraft:
    """A ring's body. A rim that is not typed, either way, grows to hold the bolts."""
    gear, bolts = context.gear, bolts_of(context, 6)
    root, margin, usual = gear.radius(-gear.dedendum), MARGIN * gear.module, _USUAL_RIM * gear.module

    def rim_of(thickness: float) -> Change:
        return (
            {"outer_diameter": ceil(20 * (root + thickness)) / 10}
            if outer_diameter
            else {"rim": round_up(thickness, 2)}
        )

    if bolts:
        circle = max(bolts.radius, least_circle(bolts, root + bolts.to_roots(gear.module)) / 2)
        usual = ceil(2 * max(root + usual, circle + bolts.ample)) / 2 - root
    thickness = outer_diameter / 2 - root if outer_diameter else rim or usual
    _check_rim(context, thickness, rim_of(usual))
    if root + thickness > LARGEST * root:
        name = (
            "outer_diameter"
            if outer_diameter
            else "rim"
            if rim
            else "bolt_circle"
            if context.choice.bolt_circle
            else "bolts"
        )
        remedies = [context.without(name), *context.enlarged((root + thickness) / (LARGEST * root))]
        raise context.refusal("ring-too-large", remedies, option=name, size=2 * (root + thickness), times=LARGEST)
    wall = thickness - margin
    if bolts:
        inner, outer = root + bolts.to_roots(gear.module), root + thickness - bolts.to_edge
        bolts = placed(context, bolts, inner, outer, [rim_of(usual)])
        wall = min(root + thickness - bolts.radius, bolts.radius - root - margin, bolts.to_edge + 1) - bolts.hole

    def fields(thickness: float, bolts: Bolts | None = bolts) -> list[Field]:
        outer = root + thickness - EDGE
        band = Sector(gear.width, gear.width, outer - _label_breadth(gear, thickness), outer)
        return [*bolts.fields(band)] if bolts else [band]

    engraving, faults = _label(context, thickness, fields, rim_of)

    def finish(chamfer: float) -> Body:
        blank = _ring_blank(gear, thickness, chamfer, groove)
        return Body(
            Revolved(blank.outline),
            bolts.tools(gear.width, chamfer) if bolts else [],
            engraving,
            blank,
            choice=context.choice._replace(**bolts.resolved) if bolts else context.choice,
            fits_bought_parts=bool(bolts),
            defaults=[({} if outer_diameter else {"rim": thickness}) | (bolts.resolved if bolts else {})],
            dimensions={"outer_diameter": 2 * blank.bed_radius},
            overhangs=teeth_overhangs(gear, groove),
            faults=faults,
        )

    return BodyDraft(_ring_blank(gear, thickness, 0.0, groove), wall / CHAMFERS_IN_A_WALL, finish)


def _bar_blank(gear: Gear, thickness: float, chamfer: float, groove: float) -> Blank:
    """The back lies on y = 0. At mid-face the bar runs from x = 0 for a whole number of pitches."""
    seat, width = thickness - MARGIN * gear.module, gear.width
    own = seats((seat - chamfer, seat, seat), 0.0, width, groove)
    outline = [(0.0, 0.0), *(point for ends in own for point in ends), (0.0, width)]
    return Blank(outline, [Row(own, ((gear.teeth - 0.5) * gear.pitch, thickness + gear.dedendum, width / 2))], seat)


def bar(context: BodyContext, rim: float | None, groove: float) -> BodyDraft:
    """A rack's body."""
    gear, usual = context.gear, _USUAL_RIM * context.gear.module
    thickness, length = rim or usual, gear.teeth * gear.pitch

    def rim_of(thickness: float) -> Change:
        return {"rim": round_up(thickness, 2)}

    def fields(thickness: float) -> list[Field]:
        breadth, middle = (
            _label_breadth(gear, thickness),
            length / 2 - gear.hand * float(gear.trace.offset(gear.width / 2)),
        )
        return [Strip(gear.width, gear.width, middle, EDGE + breadth / 2, length - 2 * EDGE, breadth)]

    _check_rim(context, thickness, rim_of(usual))
    engraving, faults = _label(context, thickness, fields, rim_of)

    def finish(chamfer: float) -> Body:
        blank, line = _bar_blank(gear, thickness, chamfer, groove), thickness + gear.dedendum
        return Body(
            Prism([(point,) for point in blank.outline], 0.0, length, turn(pi / 2) @ turn(pi / 2, 0)),
            engraving=engraving,
            blank=blank,
            defaults=[{"rim": thickness}],
            dimensions={"pitch_line_height": line, "height": line + gear.addendum},
            overhangs=teeth_overhangs(gear, groove),
            faults=faults,
        )

    limit = (thickness - MARGIN * gear.module) / CHAMFERS_IN_A_WALL
    return BodyDraft(_bar_blank(gear, thickness, 0.0, groove), limit, finish)
