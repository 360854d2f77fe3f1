"""Shares an external gear's flat faces out among its bolts, the openings in its web and its label."""

from dataclasses import dataclass, replace
from math import pi

from gearforge.body import cone as cones
from gearforge.body.blank import MARGIN, Blank
from gearforge.body.bolts import Bolts, bolts_of, least_circle, placed
from gearforge.body.hub import collar
from gearforge.body.label import CLEAR_OF_ROOTS, DEPTH, EDGE, Circle, Field, Sector
from gearforge.body.screws import Fastening
from gearforge.body.shapes import Tool
from gearforge.body.site import Site
from gearforge.body.web import is_lightened, openings, rim_under_roots

_BESIDE_HUB = 1.0  # mm of face round a hub
_MOST_GROWTH = 1.5  # of a gear, as a remedy for bolts that do not fit
_LABEL_BAND = 5.0  # mm that a label takes from the openings; at most a third of the web


@dataclass(frozen=True)
class Faces:
    """What each feature got."""

    bolts: Bolts | None
    windows: list[Tool]
    fields: list[Field]


def _round_field(z: float, thickness: float, hole: float, outer: float) -> list[Field]:
    middle: list[Field] = [] if hole else [Circle(z, thickness, outer)]
    return [*middle, Sector(z, thickness, hole + EDGE, outer)]


def _bolts(site: Site, blank: Blank, reach: float, roots: float) -> Bolts | None:
    if not (bolts := bolts_of(site)):
        return None
    inner = max(reach + bolts.to_edge, blank.hub.radius + bolts.head if blank.hub else 0.0)
    to_roots = bolts.to_roots(site.gear.module)
    roomy = least_circle(bolts, max(inner, collar(site, reach) + bolts.head)) / 2
    if not bolts.radius and roomy + to_roots <= roots:
        bolts = replace(bolts, radius=roomy)
    needed = max(bolts.radius, least_circle(bolts, inner) / 2) + to_roots
    larger = [*site.enlarged(max(needed / roots, 1.02))] if needed < _MOST_GROWTH * roots else []
    return placed(site, bolts, inner, roots - to_roots, larger)


def share_out(site: Site, blank: Blank, reach: float, fastening: Fastening | None) -> Faces:
    """From the axis outward: the bore of this `reach` or the hub, the bolts, the openings, and the label."""
    gear, hub, (back, top) = site.gear, blank.hub, blank.face
    flat = blank.seats[-1][1][0]  # the radius of the upper face
    roots = flat + MARGIN * gear.module
    if gear.cone:  # a hole must come out of both flat faces
        behind = max(radius for radius, z in blank.outline if abs(z - back) < 1e-9)
        roots = min(cones.room(gear), flat, behind + gear.module)
    bolts = _bolts(site, blank, reach, roots)
    on_top = hub.radius if hub and not gear.cone else reach
    clear = flat - (CLEAR_OF_ROOTS - MARGIN) * gear.module if not gear.cone else flat - max(EDGE, gear.module / 2)
    windows: list[Tool] = []
    beyond: list[Field] = []
    if is_lightened(site):
        inner = max(collar(site, reach), hub.radius + _BESIDE_HUB if hub else 0.0)
        inner = max(inner, bolts.radius + max(bolts.ample, bolts.head) if bolts else 0.0)
        outer = roots - rim_under_roots(site)
        if site.design.label and outer - inner > _LABEL_BAND * 1.5:
            outer = min(outer, max(clear - _LABEL_BAND - EDGE, outer - (outer - inner) / 3))
        windows = openings(site, inner, outer, blank.height)
        beyond, clear = [Sector(top, top - back, outer + EDGE, clear)], inner - EDGE
    fields = _round_field(top, top - back, on_top, clear)
    if bolts:
        fields = [*bolts.fields(Sector(top, top - back, on_top + EDGE, clear))]
        fields += _round_field(top, top - back, on_top, bolts.radius - bolts.head - EDGE)[:-1]
    if hub and not gear.cone:
        # where a hub stands out over the teeth, letters could go through a thin edge
        edge = (hub.radius if hub.high - hub.low >= 1.5 * DEPTH else min(hub.radius, flat)) - EDGE
        if not fastening:
            fields += _round_field(hub.high, hub.high, reach, edge)
        elif site.option("set_screw"):
            fields.append(Sector(hub.high, hub.high, reach + EDGE, edge, middle=pi, span=pi))
    return Faces(bolts, windows, [*beyond, *fields])
