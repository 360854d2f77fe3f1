"""One gear's body, from the design's options. What does not fit is refused with the size that would."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain
from math import ceil

from gearforge.body import blank as blanks
from gearforge.body import cone as cones
from gearforge.body.blank import MARGIN, Blank
from gearforge.body.bore import Bore, bore_of
from gearforge.body.faces import share_out
from gearforge.body.hub import SHORTEST_HUB, fastening_in, hub_of, usual_diameter
from gearforge.body.label import label_on
from gearforge.body.record import CHAMFERS_IN_A_WALL, Body, Setting
from gearforge.body.rimmed import rimmed
from gearforge.body.screws import Fastening
from gearforge.body.shapes import Point
from gearforge.body.site import LARGEST, Site
from gearforge.body.web import LEAST_RIB
from gearforge.design.hardware import BEARINGS
from gearforge.design.kinds import Design
from gearforge.design.options import round_down, round_up, spell
from gearforge.errors import Change, Concern, Refusal
from gearforge.geometry.fitting import plainer
from gearforge.geometry.gear import Gear
from gearforge.geometry.solve import last_good

_LEAST_WALL = 0.05  # modules between a hole and the edge of the core


def _hole_option(site: Site) -> str:
    return next(name for name in ("bearing", "shaft", "bore") if site.option(name))


def _smaller_holes(site: Site, bore: Bore, room: float) -> Iterator[Change]:
    """Holes of the same kind that stay within this radius, the largest first."""
    if bore.bearing:
        fitting = [name for name, size in BEARINGS.items() if replace(bore, diameter=size.outside).reach < room]
        yield from (site.change(bearing=name) for name in reversed(fitting))
    elif site.option("bore") and replace(bore, diameter=0.2).reach < room:
        size = round_down(0.999 * last_good(lambda d: replace(bore, diameter=d).reach < room, 0.2, bore.diameter), 2)
        if bore.key and not replace(bore, diameter=size).key:
            yield site.change(bore=size, bore_shape="round")
        elif bore.flats and site.option("across_flats"):
            yield site.change(bore=size, across_flats=round_down(size * bore.flats / bore.diameter))
        else:
            yield site.change(bore=size)


def _check_bore(site: Site, bore: Bore, core: float, hub: Point | None) -> None:
    gear, name, least_wall = site.gear, _hole_option(site), _LEAST_WALL * site.gear.module
    if bore.reach >= core - least_wall:
        sound = max(site.sound_wall, gear.module / 2)
        raise Refusal(
            f"--{name} {spell(site.option(name))} cuts through the roots of the {gear.role}, "
            f"which leave a circle of {2 * (core - least_wall):.2f} mm for it.",
            [
                *_smaller_holes(site, bore, core - sound),
                *site.enlarged((bore.reach + sound) / core),
                site.without(name),
            ],
        )
    if hub and bore.reach >= hub[0] - least_wall:
        raise Refusal(
            f"--hub-diameter {2 * hub[0]:g} leaves no wall round the {gear.role}'s bore.",
            [site.change(hub_diameter=usual_diameter(site, bore)), site.without("hub_diameter", "hub_length")],
        )


def _check_bearing(site: Site, bore: Bore, blank: Blank) -> None:
    lacking = bore.bearing.width - blank.height if bore.bearing else 0.0
    if lacking > 1e-9:
        name, size = ("mounting_distance", blank.origin[2]) if site.gear.cone else ("width", site.gear.width)
        raise Refusal(
            f"--bearing {site.option('bearing')} is {lacking:.3g} mm wider than the {site.gear.role} is thick.",
            [site.change(**{name: float(ceil(size + lacking + 1))}), site.without("bearing")],
        )


def _bevel(site: Site, hub: Point | None, printable: bool, reach: float) -> Callable[[float], Blank]:
    gear, hub_length = site.gear, hub[1] if hub else 0.0
    distance = site.option("mounting_distance", cones.usual_back(gear) + hub_length)
    least = cones.least_back(gear) + hub_length
    if distance < least:
        room = hub_length - (least - distance)
        shorter = [site.change(hub_length=round_down(room, 2))] if room >= SHORTEST_HUB else []
        raise Refusal(
            f"--mounting-distance {distance:g} would cut into the {gear.role}'s teeth or web; "
            f"the least is {round_up(least, 5):g} mm.",
            [*shorter, site.change(mounting_distance=round_up(least, 4))],
        )
    most = round_down(cones.usual_back(gear) + hub_length + LARGEST * 2 * gear.pitch_radius)
    if distance > most:
        raise Refusal(
            f"--mounting-distance {distance:g} puts the {gear.role} on a boss of over {LARGEST} times its diameter; "
            f"the most is {most:g} mm.",
            [site.without("mounting_distance")],
        )
    return partial(cones.cone, gear, hub, distance, printable, reach + _LEAST_WALL * gear.module)


def _thin_walls(site: Site, bore: Bore, roots: float, hub: Point | None, fastening: Fastening | None) -> list[Concern]:
    place = "at the keyway" if bore.key else "at the bearing" if bore.bearing else "at the bore"
    cures = chain(
        _smaller_holes(site, bore, roots - site.sound_wall), site.enlarged((bore.reach + site.sound_wall) / roots)
    )
    concerns = site.thin_wall(place, roots - bore.reach, cures)
    if hub:
        reach = max(bore.reach, fastening.reach if fastening else 0.0)
        place = "at the nut" if reach > bore.reach else f"{place}, in the hub,"
        concerns += site.thin_wall(place, hub[0] - reach, [site.change(hub_diameter=usual_diameter(site, bore))])
    return concerns


def _on_shaft(site: Site, setting: Setting) -> Body:
    gear, bore = site.gear, bore_of(site.design, site.index, site.allowance)
    hub, reach = hub_of(site, bore), bore.reach if bore else 0.0
    core = cones.room(gear) if gear.cone else gear.radius(-gear.dedendum) - MARGIN * gear.module
    if core <= _LEAST_WALL * gear.module:
        raise Refusal(f"The {gear.role}'s roots reach its axis: see --teeth and --dedendum.", plainer(site.design))
    if bore:
        _check_bore(site, bore, core, hub)
    make = (
        _bevel(site, hub, setting.printable_heel, reach)
        if gear.cone
        else partial(blanks.disc, gear, hub, groove=setting.groove)
    )
    plain, blank, roots = make(0.0), make(setting.chamfer), core + MARGIN * gear.module
    if bore:
        _check_bearing(site, bore, plain)
    fastening = fastening_in(site, bore, hub, plain)
    faces = share_out(site, plain, reach, fastening)
    engraving, concerns = label_on(faces.fields, site)

    at_bed = [min(plain.bed_radius, plain.bed_radius if gear.cone else plain.seat_radii[0]) - reach]
    at_bed += [plain.bed_radius - fastening.reach] if fastening and gear.cone else []
    at_bed += [faces.bolts.wall] if faces.bolts else []
    at_bed += [LEAST_RIB] * bool(faces.windows)
    tools = bore.tools(blank.height, setting.chamfer) if bore else []
    tools += fastening.tools(blank) if fastening else []
    tools += faces.bolts.tools(blank.height, 0.0 if blank.face[0] else setting.chamfer) if faces.bolts else []
    resolved = {"bore_shape": bore.shape, "across_flats": bore.flats} if bore and site.option("bore") else {}
    resolved |= {"hub_diameter": 2 * hub[0], "hub_length": hub[1]} if hub else {}
    resolved |= {"mounting_distance": blank.origin[2]} if gear.cone else {}
    return Body(
        replace(blank, engraving=engraving),
        wall=min(roots, hub[0] if hub else roots) - reach,
        chamfer_limit=min(min(at_bed) / CHAMFERS_IN_A_WALL, (plain.seat_radii[0] - reach) / 2, plain.height / 3),
        bore=bore,
        tools=tools,
        windows=faces.windows,
        resolved=resolved | (faces.bolts.resolved if faces.bolts else {}),
        concerns=(_thin_walls(site, bore, roots, hub, fastening) if bore else []) + concerns,
    )


def body_of(gear: Gear, index: int, design: Design, setting: Setting) -> Body:
    """The body of the design's gear number `index`."""
    site = Site(gear, index, design, setting.bore_allowance)
    return _on_shaft(site, setting) if design.external[index] else rimmed(site, setting)
