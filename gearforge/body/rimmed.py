"""The body of a ring or a rack: a rim behind the roots."""

from dataclasses import replace
from math import ceil

from gearforge.body import blank as blanks
from gearforge.body.blank import MARGIN
from gearforge.body.bolts import Bolts, bolts_of, least_circle, placed
from gearforge.body.label import CLEAR_OF_ROOTS, EDGE, Field, Sector, Strip, is_legible, label_on
from gearforge.body.record import CHAMFERS_IN_A_WALL, Body, Setting
from gearforge.body.site import LARGEST, Site
from gearforge.design.options import as_typed, flag, round_up
from gearforge.errors import Change, Refusal

_USUAL_RIM = 3.0  # modules


def _rim_of(site: Site, thickness: float) -> Change:
    """The change that gives at least this rim, by whichever option was typed."""
    if site.option("outer_diameter"):
        return {"outer_diameter": ceil(20 * (site.gear.radius(-site.gear.dedendum) + thickness)) / 10}
    return {"rim": round_up(thickness, 2)}


def _fields(site: Site, thickness: float, bolts: Bolts | None) -> list[Field]:
    gear = site.gear
    breadth = thickness - CLEAR_OF_ROOTS * gear.module - EDGE
    if gear.is_rack:
        length = gear.teeth * gear.pitch
        middle = length / 2 - gear.hand * float(gear.trace.lead(gear.width / 2))
        return [Strip(gear.width, gear.width, middle, EDGE + breadth / 2, length - 2 * EDGE, breadth)]
    outer = gear.radius(-gear.dedendum) + thickness - EDGE
    band = Sector(gear.width, gear.width, outer - breadth, outer)
    return [*bolts.fields(band)] if bolts else [band]


def _for_label(site: Site, thickness: float, bolts: Bolts | None) -> str:
    """Advice on a rim that is wide enough for the label, if a few mm more will do."""
    label, rims = site.design.label, (round_up(thickness + more, 2) for more in range(1, 9))
    wide = next((rim for rim in rims if label and is_legible(label, _fields(site, rim, bolts), site)), None)
    return f"use {as_typed(_rim_of(site, wide))}" if wide else ""


def rimmed(site: Site, setting: Setting) -> Body:
    """A rim that is not typed grows to hold the bolts."""
    gear, outside, bolts = site.gear, site.option("outer_diameter"), bolts_of(site)
    root, margin, usual = gear.radius(-gear.dedendum), MARGIN * gear.module, _USUAL_RIM * gear.module
    if bolts:
        inner = root + bolts.to_roots(gear.module)
        circle = max(bolts.radius, least_circle(bolts, inner) / 2)
        usual = ceil(2 * max(root + usual, circle + bolts.ample)) / 2 - root
    thickness = outside / 2 - root if outside else site.option("rim", usual)
    if thickness < 2 * margin:
        cure = _rim_of(site, usual)
        raise Refusal(f"{flag(*cure)} leaves no rim behind the roots.", [cure])
    if gear.is_ring and root + thickness > LARGEST * root:
        name = next((name for name in ("outer_diameter", "rim", "bolt_circle") if site.option(name)), "bolts")
        raise Refusal(
            f"{flag(name)} makes the ring {2 * (root + thickness):.4g} mm across, over {LARGEST} root diameters.",
            [site.without(name), *site.enlarged((root + thickness) / (LARGEST * root))],
        )
    blank = (blanks.rim if gear.is_ring else blanks.bar)(gear, thickness, setting.chamfer, setting.groove)
    wall = thickness - margin
    if bolts:
        bolts = placed(site, bolts, inner, root + thickness - bolts.to_edge, [_rim_of(site, usual)])
        wall = min(root + thickness - bolts.radius, bolts.radius - root - margin, bolts.to_edge + 1) - bolts.hole
    engraving, concerns = label_on(_fields(site, thickness, bolts), site, _for_label(site, thickness, bolts))
    return Body(
        replace(blank, engraving=engraving),
        wall=thickness,
        chamfer_limit=wall / CHAMFERS_IN_A_WALL,
        tools=bolts.tools(gear.width, setting.chamfer) if bolts else [],
        resolved=bolts.resolved if bolts else {},
        concerns=site.thin_wall("behind the roots", thickness, [_rim_of(site, site.sound_wall)]) + concerns,
    )
