"""The rim behind the roots of a ring, and what a rack's bar has in common with it."""

from collections.abc import Callable
from dataclasses import replace
from math import ceil

from gearforge.core.errors import Change
from gearforge.core.faults import Fault
from gearforge.core.rounding import round_up
from gearforge.parts.blank import MARGIN, Blank, Row, seats
from gearforge.parts.bolts import Bolts, bolts_of, least_circle, placed
from gearforge.parts.context import LARGEST, BodyContext
from gearforge.parts.label import CLEAR_OF_ROOTS, EDGE, Field, Sector, is_legible, label_on
from gearforge.parts.marks import marks_on
from gearforge.parts.part import CHAMFERS_IN_A_WALL, Body, BodyDraft
from gearforge.parts.sector import arc_of
from gearforge.parts.shapes import Engraving, Revolved
from gearforge.parts.stack import teeth_overhangs
from gearforge.teeth.gear import Gear

USUAL_RIM = 3.0  # modules

RimChange = Callable[[float], Change]
"""The change that gives a rim at least so thick."""


def check_rim(context: BodyContext, thickness: float, usual: Change) -> None:
    """Refuses a rim that is too thin to exist."""
    if thickness < 2 * MARGIN * context.gear.module:
        raise context.refusal("no-rim", [usual], option=list(usual))


def rim_label(
    context: BodyContext, thickness: float, fields: Callable[[float], list[Field]], rim_of: RimChange
) -> tuple[Engraving | None, list[Fault]]:
    """The label on the rim, and the faults of the label and of the rim's wall."""
    label, rims = context.design.label, (round_up(thickness + more, 2) for more in range(1, 9))
    wide = next((rim for rim in rims if label and is_legible(label, fields(rim), context)), None)
    engraving, faults = label_on(fields(thickness), context, rim_of(wide) if wide else None)
    return engraving, [*context.thin_wall("behind-roots", thickness, [rim_of(context.sound_wall)]), *faults]


def label_breadth(gear: Gear, thickness: float) -> float:
    """What a rim leaves for a label."""
    return thickness - CLEAR_OF_ROOTS * gear.module - EDGE


def _ring_blank(gear: Gear, thickness: float, chamfer: float, groove: float) -> Blank:
    root, width = gear.radius(-gear.dedendum), gear.width
    seat, outside = root + MARGIN * gear.module, root + thickness
    own = seats((seat + chamfer, seat, seat), 0.0, width, groove)
    foot = [(outside, chamfer), (outside - chamfer, 0.0)] if chamfer else [(outside, 0.0)]
    outline = [*(point for ends in own for point in ends), (outside, width), *foot]
    return Blank(outline, [Row(own, (0.0, 0.0, width / 2))], outside)


def _bolts(context: BodyContext) -> Bolts | None:
    """Those of a sector share its arc."""
    bolts, arc = bolts_of(context, 3 if context.gear.sector_teeth else 6), arc_of(context)
    return replace(bolts, start=arc.start, span=arc.span) if bolts and arc else bolts


def _usual_rim(context: BodyContext) -> float:
    """It grows to hold the bolts."""
    gear, usual = context.gear, USUAL_RIM * context.gear.module
    if not (bolts := _bolts(context)):
        return usual
    root = gear.radius(-gear.dedendum)
    circle = max(bolts.radius, least_circle(bolts, root + bolts.to_roots(gear.module)) / 2)
    return ceil(2 * max(root + usual, circle + bolts.ample)) / 2 - root


def usual_outside(context: BodyContext) -> float:
    """A ring's outer diameter by default, in whole millimetres."""
    return float(ceil(2 * (context.gear.radius(-context.gear.dedendum) + _usual_rim(context)) - 1e-9))


def ring(context: BodyContext, rim: float | None, outer_diameter: float | None, groove: float) -> BodyDraft:
    """A ring's body, with a rim that is given either way, or else the usual one."""
    gear, bolts, arc = context.gear, _bolts(context), arc_of(context)
    root, margin, usual = gear.radius(-gear.dedendum), MARGIN * gear.module, _usual_rim(context)

    def rim_of(thickness: float) -> Change:
        return (
            {"outer_diameter": ceil(20 * (root + thickness)) / 10}
            if outer_diameter
            else {"rim": round_up(thickness, 2)}
        )

    thickness = outer_diameter / 2 - root if outer_diameter else rim or usual
    check_rim(context, thickness, rim_of(usual))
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

    marks, marked = marks_on(context, gear.width, thickness)

    def fields(thickness: float, bolts: Bolts | None = bolts) -> list[Field]:
        outer = root + thickness - EDGE
        band = Sector(gear.width, gear.width, max(outer - label_breadth(gear, thickness), root + marked), outer)
        band = arc.field(band) if arc else band
        return [*bolts.fields(band)] if bolts else [band]

    engraving, faults = rim_label(context, thickness, fields, rim_of)

    def finish(chamfer: float) -> Body:
        blank = _ring_blank(gear, thickness, chamfer, groove)
        cuts = [*(bolts.tools(gear.width, chamfer) if bolts else []), *marks]
        size = {"outer_diameter": outer_diameter} if outer_diameter else {"rim": thickness}
        return Body(
            Revolved(blank.outline),
            [*cuts, arc.cut(blank, root / 2)] if arc else cuts,
            engraving,
            blank,
            choice=context.choice._replace(**bolts.resolved) if bolts else context.choice,
            fits_bought_parts=bool(bolts),
            defaults=[size | (bolts.resolved if bolts else {})],
            dimensions={"outer_diameter": 2 * blank.bed_radius},
            overhangs=teeth_overhangs(gear, groove),
            faults=faults,
            features={"timing_marks": len(marks)} if marks else {},
            plan_view=arc.plan_view(gear.radius(gear.addendum), blank.bed_radius, False) if arc else (),
        )

    return BodyDraft(_ring_blank(gear, thickness, 0.0, groove), wall / CHAMFERS_IN_A_WALL, finish)
