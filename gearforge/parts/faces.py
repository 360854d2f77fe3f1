"""Shares an external gear's flat faces out among its bolts, the openings in its web and its label."""

from dataclasses import dataclass, replace
from math import pi

from gearforge.parts.blank import Blank, Web
from gearforge.parts.bolts import Bolts, bolts_of, least_circle, placed
from gearforge.parts.context import BodyContext
from gearforge.parts.hub import collar
from gearforge.parts.label import DEPTH, EDGE, Circle, Field, Sector
from gearforge.parts.marks import marks_on
from gearforge.parts.screws import Fastening, SetScrew
from gearforge.parts.sector import arc_of
from gearforge.parts.shapes import Tool
from gearforge.parts.web import is_lightened, openings, rim_under_roots

_BESIDE_HUB = 1.0  # mm of face round a hub
_MOST_GROWTH = 1.5  # of a gear, as a remedy for bolts that do not fit
_LABEL_BAND = 5.0  # mm that a label takes from the openings; at most a third of the web


@dataclass(frozen=True)
class Faces:
    """What each feature got."""

    bolts: Bolts | None
    windows: list[Tool]
    fields: list[Field]
    marks: list[Tool]
    boss: float  # the radius out to which a sector must stay whole


def _round_field(z: float, thickness: float, hole: float, outer: float) -> list[Field]:
    middle: list[Field] = [] if hole else [Circle(z, thickness, outer)]
    return [*middle, Sector(z, thickness, hole + EDGE, outer)]


def _bolts(context: BodyContext, web: Web, reach: float) -> Bolts | None:
    if context.choice.has_flange or not (bolts := bolts_of(context, 4)):
        return None
    inner = max(reach + bolts.to_edge, web.boss + bolts.head if web.boss else 0.0)
    to_roots = bolts.to_roots(context.gear.module)
    roomy = least_circle(bolts, max(inner, collar(context, reach) + bolts.head)) / 2
    if not bolts.radius and roomy + to_roots <= web.roots:
        bolts = replace(bolts, radius=roomy)
    needed = max(bolts.radius, least_circle(bolts, inner) / 2) + to_roots
    larger = [*context.enlarged(max(needed / web.roots, 1.02))] if needed < _MOST_GROWTH * web.roots else []
    return placed(context, bolts, inner, web.roots - to_roots, larger)


def _on_boss(blank: Blank, reach: float, fastening: Fastening | None) -> list[Field]:
    """The room for a label on the hub or the teeth that stand on top of the web."""
    hub, flat = blank.hub, blank.rows[-1].seats[-1][1][0]
    # where a hub stands out over the teeth, letters could go through a thin edge
    edge = (flat if not hub else hub.radius if hub.high - hub.low >= 1.5 * DEPTH else min(hub.radius, flat)) - EDGE
    if not fastening:
        return _round_field(blank.height, blank.height, reach, edge)
    beside_screw = Sector(blank.height, blank.height, reach + EDGE, edge, middle=pi, span=pi)
    return [beside_screw] if isinstance(fastening, SetScrew) and fastening.count == 1 else []


def share_out(context: BodyContext, blank: Blank, reach: float, fastening: Fastening | None) -> Faces:
    """From the axis outward: the bore of this `reach` or the boss, the bolts, the openings, and the label."""
    web = blank.web
    assert web
    bolts, has_boss_on_top = _bolts(context, web, reach), web.boss and web.boss_on_top
    on_top, clear, top, thickness = web.boss if has_boss_on_top else reach, web.clear, web.top, web.top - web.back
    marks, taken = marks_on(context, top, web.roots - on_top)
    clear = min(clear, web.roots - taken)
    windows: list[Tool] = []
    beyond: list[Field] = []
    round_bolts = bolts.radius + max(bolts.ample, bolts.head) if bolts else 0.0
    inner = max(collar(context, reach), web.boss + _BESIDE_HUB if web.boss else 0.0, round_bolts)
    if is_lightened(context):
        outer = web.roots - rim_under_roots(context)
        if context.design.label and outer - inner > _LABEL_BAND * 1.5:
            outer = min(outer, max(clear - _LABEL_BAND - EDGE, outer - (outer - inner) / 3))
        windows = openings(context, inner, outer, blank.height)
        beyond, clear = [Sector(top, thickness, outer + EDGE, clear)], inner - EDGE
    fields = _round_field(top, thickness, on_top, clear)
    if bolts:
        fields = [*bolts.fields(Sector(top, thickness, on_top + EDGE, clear))]
        fields += _round_field(top, thickness, on_top, bolts.radius - bolts.head - EDGE)[:-1]
    if arc := arc_of(context):
        fields = [arc.field(Sector(top, thickness, max(on_top, round_bolts) + EDGE, clear))]
    on_boss = _on_boss(blank, reach, fastening) if has_boss_on_top else []
    return Faces(bolts, windows, [*beyond, *fields, *on_boss], marks, inner)
