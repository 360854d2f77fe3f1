"""How well one gear gives off heat, and how much it stores. All is in SI units."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gearforge.analysis.rating.mesh import RatedGear
from gearforge.analysis.rating.properties import Properties
from gearforge.core.arrays import Array, Values
from gearforge.formulas import cooling as formulas

STILL = 10.0
"""W/(m²·K) from a surface at rest: about half by rising air, and half by radiation."""

_STEEL = 46.0  # W/(m·K), of the shaft
_USUAL_SHAFT = 0.25  # of the root diameter, where the design has no bore
_RIM = 3.0  # modules of material behind the teeth of a ring or a rack
_TIP_LAND = 0.7  # modules


class Body(NamedTuple):
    """What the cooling of a gear, or of many, depends on. A bevel gear's sizes are those at mid-face."""

    teeth: Values
    pitch: Values
    depth: Values
    width: Values
    helix_angle: Values
    pitch_radius: Values
    root_radius: Values
    is_disc: bool  # a ring and a rack are not, and are taken to stand still
    shaft: Values | None
    mates: Values
    solidity: Values


class Cooling(NamedTuple):
    """In W/K, and the heat that the warm part of the gear stores in J/K."""

    to_air: Array  # that round the gears, which a housing keeps warm
    to_outside: Array  # through the shaft, and into circulating oil
    capacity: Array


def _series(film: Values, conductivity: float, thickness: Values) -> Values:
    """A film coefficient, referred to the mean temperature of a slab that is warmed evenly and cooled on both sides."""
    return 1 / (1 / film + thickness / (6 * conductivity))


def _through_shaft(body: Body, conductivity: float, radius: Array, film: Values) -> Array:
    """From the roots, across a disc that loses heat on its way, into a long steel shaft."""
    shaft = np.minimum(2 * _USUAL_SHAFT * radius if body.shaft is None else body.shaft, 1.9 * radius)
    across = np.log(2 * radius / shaft) / (2 * np.pi * conductivity * body.width)
    left = 1 / np.cosh(np.minimum(np.sqrt(2 * film / (conductivity * body.width)) * (radius - shaft / 2), 50.0))
    return np.asarray(left / (across + 1 / formulas.rod_conductance(STILL, _STEEL, shaft)))


def cooling_of(body: Body, made_of: Properties, speed: Values, swept: Values, in_oil: bool) -> Cooling:
    """That of gears at this pitch speed, whose mesh sweeps so many m²/s. Either all of them run, or none does.

    The air between the teeth goes round with them, and is changed once in each mesh. The tips and the ends of the
    teeth are flat plates in the wind, and the sides a fin.
    """
    (teeth, pitch, depth, width, *_), conductivity, is_running = body, made_of.conductivity, np.any(speed)
    lengthwise = 1 / np.cos(body.helix_angle)
    module, thickness = pitch / (np.pi * lengthwise), pitch / (2 * lengthwise)
    wind = formulas.plate_film(formulas.AIR, speed, depth)
    outer = STILL + wind if body.is_disc else STILL
    flanks, land = teeth * width * (2 * depth * lengthwise + pitch / 4), _TIP_LAND * module * lengthwise
    tips = teeth * width * land * _series(outer, conductivity, thickness)
    ends = teeth * pitch * depth * _series(outer, conductivity, width)
    spaces, outside = teeth * width * (pitch - land) * STILL, np.zeros_like(wind)
    if is_running:
        flow = formulas.AIR.heat_capacity * swept * depth / 2 * body.mates
        spaces = spaces + formulas.stream_conductance(flow, flanks * _series(wind, conductivity, thickness))
    if is_running and in_oil:
        outside = flanks * _series(formulas.plate_film(formulas.OIL, speed, depth), conductivity, thickness)
    if body.is_disc:
        radius, film = np.maximum(body.root_radius, module), STILL + formulas.disc_film(speed / body.pitch_radius)
        side = formulas.fin_depth(film, conductivity, width, radius / 2) * teeth * pitch * radius / body.pitch_radius
        outside = outside + _through_shaft(body, conductivity, radius, film)
    else:
        film = np.asarray(STILL)
        side = formulas.fin_depth(film, conductivity, width, _RIM * module) * teeth * pitch
    volume = width * (teeth * pitch * depth / 2 + side) * body.solidity
    return Cooling(tips + ends + spaces + 2 * film * side, outside, volume * made_of.heat_capacity)


@lru_cache(maxsize=64)
def cooling(own: RatedGear, speed: float, swept: float, in_oil: bool) -> Cooling:
    """The same for one gear of a gearset."""
    gear = own.gear
    scale, is_disc = float(gear.scale(gear.width / 2)) / 1000, gear.curvature > 0 or gear.pitch_angle > 0
    body = Body(
        gear.working_teeth,
        gear.pitch * scale,
        (gear.addendum + gear.dedendum) * scale,
        gear.width / 1000,
        gear.helix_angle,
        gear.pitch_radius * scale if is_disc else 0.0,
        gear.radius(-gear.dedendum) * scale if is_disc else 0.0,
        is_disc,
        own.shaft / 1000 if own.shaft else None,
        own.mates,
        own.solidity,
    )
    return cooling_of(body, own.properties, speed, swept, in_oil)
