"""The size of a hub, and whether it holds its screws."""

from collections.abc import Iterator
from math import ceil, inf

from gearforge.body.blank import CONE_SHARE, MARGIN, Blank
from gearforge.body.bore import Bore
from gearforge.body.cone import least_back
from gearforge.body.screws import Clamp, Fastening, SetScrew
from gearforge.body.shapes import Point
from gearforge.body.site import LARGEST, Site
from gearforge.design.hardware import SCREWS
from gearforge.design.options import flag, round_down
from gearforge.errors import Change, Refusal

_USUAL_WALL, SHORTEST_HUB = 2.5, 1.0  # mm
_FASTENINGS = {"set_screw": SetScrew, "clamp": Clamp}


def _option(site: Site) -> str | None:
    return next((name for name in _FASTENINGS if site.option(name)), None)


def _fastening(site: Site, bore: Bore | None) -> Fastening | None:
    name = _option(site)
    return _FASTENINGS[name](SCREWS[site.option(name)], bore, bool(site.gear.cone)) if name and bore else None


def collar(site: Site, reach: float) -> float:
    """The radius out to which a hole of this reach wants full material."""
    return reach + max(_USUAL_WALL, reach / 2, site.sound_wall)


def usual_diameter(site: Site, bore: Bore | None) -> float:
    """A hub that leaves a sound wall round the bore and the screws."""
    if not bore:
        return float(ceil(site.gear.pitch_radius))
    fastening = _fastening(site, bore)
    round_screws = fastening.reach + max(_USUAL_WALL, site.sound_wall) if fastening else 0.0
    return float(ceil(2 * max(collar(site, bore.reach), round_screws)))


def _usual_length(site: Site, bore: Bore | None, diameter: float) -> float:
    gear, fastening = site.gear, _fastening(site, bore)
    cone = 0.0 if gear.cone else max(diameter / 2 - gear.radius(-gear.dedendum) + MARGIN * gear.module, 0.0)
    # a clamp's halves must bend, and a nut under a bevel gear must stay out of its web
    screws = fastening.least_length * (1.4 if isinstance(fastening, Clamp) else 1.35) if fastening else 0.0
    return float(ceil(max(diameter / 3, cone + screws, cone / CONE_SHARE + 0.01)))


def _room_behind(site: Site) -> float:
    """The length that a typed mounting distance leaves for a bevel gear's hub; no limit if it leaves none."""
    distance = site.option("mounting_distance")
    room = distance - least_back(site.gear) if distance is not None else 0.0
    return round_down(room, 2) if room >= SHORTEST_HUB else inf


def hub_of(site: Site, bore: Bore | None) -> Point | None:
    """(radius, length). A screw, or either size alone, is enough to ask for a hub."""
    diameter, length = site.option("hub_diameter"), site.option("hub_length")
    if not (diameter or length or _option(site)):
        return None
    most = round_down(LARGEST * 2 * site.gear.radius(site.gear.addendum))
    for name in ("hub_diameter", "hub_length"):
        if site.option(name, 0.0) > most:
            raise Refusal(
                f"{flag(name)} {site.option(name):g} is over {LARGEST} times the {site.gear.role}'s own diameter; "
                f"the most is {most:g} mm.",
                [site.without(name), site.change(**{name: most})],
            )
    diameter = diameter or usual_diameter(site, bore)
    return diameter / 2, length or min(_usual_length(site, bore, diameter), _room_behind(site))


def _larger_hubs(site: Site, fastening: Fastening, hub: Point) -> Iterator[Change]:
    """Only sizes that were typed change: the others follow by themselves."""
    typed = [name for name in ("hub_diameter", "hub_length") if site.option(name)]
    sound = float(ceil(2 * (fastening.reach + max(site.sound_wall, 1.2))))
    for diameter in dict.fromkeys([2 * hub[0], max(sound, 2 * hub[0])]):
        least, usual = max(hub[1], ceil(fastening.least_length)), _usual_length(site, fastening.bore, diameter)
        for length in dict.fromkeys([least, max(least, (least + usual) // 2), max(least, usual)]):
            sizes = {"hub_diameter": diameter, "hub_length": float(length)}
            yield site.change(**{name: sizes[name] for name in typed if sizes[name] != site.option(name)})


def fastening_in(site: Site, bore: Bore | None, hub: Point | None, blank: Blank) -> Fastening | None:
    """The gear's set screw or clamp, as it fits this blank."""
    name, wanted = _option(site), _fastening(site, bore)
    if not (name and wanted and hub):
        return None
    if hub[1] >= wanted.least_length and (fitted := wanted.fitted(blank)):
        return fitted
    sizes = list(SCREWS)
    smaller = [site.change(**{name: size}) for size in reversed(sizes[: sizes.index(site.option(name))])]
    raise Refusal(
        f"{flag(name)} {site.option(name)} and its nut have no room in the {site.gear.role}'s hub, "
        f"which is {2 * hub[0]:g} mm across and {hub[1]:g} long.",
        [*_larger_hubs(site, wanted, hub), *smaller, site.without(name)],
    )
