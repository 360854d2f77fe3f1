"""Rates many stages at once, with the formulas, the data and the bounds that `assessment` and `checks` use for one."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gearforge.analysis.rating.assessment import ALLOWED_DEFLECTION, ALLOWED_WEAR, REVERSED_BENDING
from gearforge.analysis.rating.checks import DEFLECTION, FLANK, PEAK, ROOT, WEAR, heat_bounds
from gearforge.analysis.rating.friction import friction_of
from gearforge.analysis.rating.growth import MADE_AT, NEARLY_ALL
from gearforge.analysis.rating.properties import Properties
from gearforge.analysis.rating.screen_heat import ContactHeat, Heating, Rises, Working, contact_of
from gearforge.analysis.rating.service import Service
from gearforge.analysis.rating.tables import Tables
from gearforge.core.arrays import Array, Values
from gearforge.design.design import Design
from gearforge.formulas import strength as formulas
from gearforge.formulas.heat import backlash_loss
from gearforge.teeth.batch import SOME_BACKLASH, Gears, Meshes, Stages

_SOUND_TIP = 0.1  # modules that a tip keeps with its backlash, whatever the printer
_ROUNDED_UP = 0.01  # mm by which the backlash that is advised may exceed what is needed
_CANNOT_RUN = 0.8  # the margin of teeth that bind or are too thin: a step of the module often cures the latter


class Inputs(NamedTuple):
    """What comes into each stage."""

    torque: Array
    speed: Array
    housing_share: Array  # of a housing whose area is typed


class Prepared(NamedTuple):
    """Stages, with all of their rating that depends on neither their module nor their load."""

    stages: Stages
    contacts: tuple[ContactHeat, ...]


class Screened(NamedTuple):
    """The rating of each stage."""

    margin: Array  # about the factor by which its torque could grow; it passes from 1 on
    temperature: Array  # of its hottest plastic flank


class _Side(NamedTuple):
    """One of the two gears of a mesh, as it runs."""

    gear: Gears
    solidity: Values
    root: Array  # °C
    flank: Array
    static: Array  # what `Tables.static` gives


def backlash_of(pair: Design, modules: Array) -> Array:
    """The backlash in mm that a design would have at these modules."""
    return pair.machine.backlash * np.minimum(modules, 1.0) if pair.backlash is None else pair.backlash + 0 * modules


def with_backlash(figure: Array, backlash: Values) -> Array:
    """A figure (2, n) of a batch, at a backlash in modules."""
    return np.asarray(figure[0] + (figure[1] - figure[0]) * (backlash / SOME_BACKLASH))


def has_sound_tips(pair: Design, stages: Stages, module: Array, backlash: Array) -> Array:
    """Whether a design's printer lays every tip, at a module in mm and a backlash in modules."""
    least = np.maximum((pair.machine.line_width or 0.0) / module, _SOUND_TIP)
    return np.asarray(np.all([with_backlash(gear.tip, backlash) >= least for gear in stages.gears], axis=0))


class Screen:
    """For stages that are made and run as a given rated pair is, whatever its teeth, its torque and its speed."""

    def __init__(self, pair: Design, is_crossed: bool) -> None:
        self._pair, self._service, self._lubrication = (
            pair,
            Service.asked_by(pair, is_crossed),
            pair.lubrication or "dry",
        )
        materials = [material for material in pair.materials if material]
        tables = {own: Tables(Properties(own), self._service.ambient, self._lubrication) for own in set(materials)}
        self._tables, friction = [tables[own] for own in materials], friction_of(pair, materials)
        self._friction = friction.coefficient if friction else 0.0

    @property
    def heat_model(self) -> str:
        return self._service.heat_model

    @property
    def ambient(self) -> float:
        return self._service.ambient

    def _made_of(self, gear: Gears) -> Properties:
        return self._tables[gear.material].properties

    def prepared(self, stages: Stages) -> Prepared:
        if self._service.heat_model == "vdi":
            return Prepared(stages, ())
        own = [[self._made_of(stages.gears[number]) for number in mesh.gears] for mesh in stages.meshes]
        both = zip(stages.meshes, own, strict=True)
        return Prepared(stages, tuple(contact_of(*each, self._service.ambient, self._friction) for each in both))

    def _solidity(self, gear: Gears, module: Array, backlash: Array) -> Values:
        if not (filling := self._pair.filling) or self._made_of(gear).material.made_by != "fdm":
            return 1.0
        return formulas.solidity(with_backlash(gear.section, backlash) * module, filling.wall, filling.infill / 100)

    def _warming(
        self, own: Prepared, working: Sequence[Working], module: Array, loads: Inputs, solid: Sequence[Values]
    ) -> Rises:
        service, room = self._service, own.stages.room
        length, breadth = room.back + room.distance + room.front, 2 * room.breadth
        box = 2e-6 * (length * breadth + room.height * (length + breadth)) * module**2
        area = service.housing_area * loads.housing_share if service.housing_area else box
        made_of = [self._made_of(gear) for gear in own.stages.gears]
        heating = Heating(own.stages, module, working, made_of, service, self._friction, self._lubrication, area)
        return heating.by_balance(own.contacts, solid) if own.contacts else heating.after_vdi()

    def _running_backlash(self, stages: Stages, module: Array, roots: Sequence[Array]) -> tuple[Array, Array]:
        """The backlash in modules that heat and moisture ask for, and whether the teeth can be given so much."""
        usual, growths = backlash_of(self._pair, module), []
        for gear, root in zip(stages.gears, roots, strict=True):
            own = self._made_of(gear)
            rise = np.minimum(root, own.material.ceiling or np.inf) - MADE_AT
            growths.append(gear.reach * module * (own.expansion * rise + own.swelling))
        each = [backlash_loss(sum(growths[number] for number in mesh.gears), mesh.path.angle) for mesh in stages.meshes]
        lost = np.max(each, axis=0)
        lacks = (lost > NEARLY_ALL * usual) & bool(self._pair.backlash or self._pair.machine.backlash)
        if self._pair.backlash is not None or not lacks.any():
            return usual / module, ~lacks
        backlash = (usual + lacks * (lost + _ROUNDED_UP)) / module
        return backlash, has_sound_tips(self._pair, stages, module, backlash)

    def rated(self, own: Prepared, module: Array, loads: Inputs) -> Screened:
        """At these modules in mm."""
        service, (gears, meshes, *_) = self._service, own.stages
        backlash = backlash_of(self._pair, module) / module
        working = [_working(mesh, module, loads) for mesh in meshes]
        solid = [self._solidity(gear, module, backlash) for gear in gears]
        heat = self._warming(own, working, module, loads, solid)
        roots = [service.ambient + rise for rise in heat.roots]
        backlash, holds = self._running_backlash(own.stages, module, roots)
        static = [self._tables[gear.material].static(root) for gear, root in zip(gears, roots, strict=True)]
        margin, hottest = np.full(len(module), np.inf), np.full(len(module), service.ambient)
        for number, mesh in enumerate(meshes):
            flanks = [service.ambient + rise for rise in heat.flanks[number]]
            sides = [
                _Side(gears[index], solid[index], roots[index], flank, static[index])
                for index, flank in zip(mesh.gears, flanks, strict=True)
            ]
            for reserve in self._reserves(mesh, working[number], sides, module, backlash):
                margin = np.minimum(margin, reserve)
            for side in sides:
                if not self._made_of(side.gear).material.is_metal:
                    hottest = np.maximum(hottest, side.flank)
        return Screened(np.where(holds, margin, np.minimum(margin, _CANNOT_RUN)), hottest)

    def _reserves(
        self, mesh: Meshes, own: Working, sides: Sequence[_Side], module: Array, backlash: Array
    ) -> Iterator[Array]:
        """Each check's, as a factor on the torque."""
        service, normal, ratios = self._service, mesh.module * module, (mesh.path.ratio, mesh.overlap_ratio)
        made_of, force = [self._made_of(side.gear) for side in sides], service.application_factor * own.force
        moduli = [side.static[2] * side.solidity for side in sides]
        bent = formulas.tip_deflection(own.force, own.width, mesh.helix_angle, moduli)
        yield ALLOWED_DEFLECTION * normal / (bent * DEFLECTION.least)
        for member, (side, properties) in enumerate(zip(sides, made_of, strict=True)):
            if properties.material.is_metal:
                continue
            gear, tables = side.gear, self._tables[side.gear.material]
            width, form = np.minimum(gear.length * module, own.width + 2 * normal), with_backlash(gear.form, backlash)
            stress = formulas.root_stress(force, form, width, normal, ratios, mesh.helix_angle)
            at_failure = 2 * properties.layer_share(gear.is_across_layers).value * side.solidity / stress
            yield (
                side.static[0] * at_failure * service.application_factor * service.torque / (service.peak * PEAK.least)
            )
            for bounds, reached in zip(heat_bounds(properties, service), (side.flank, side.root), strict=True):
                yield max((bounds.safe or 0.0) - service.ambient, 0.0) / np.maximum(reached - service.ambient, 1e-30)
            seconds = 3600 * service.life * gear.mates
            cycles = 1000 * own.speed * seconds / (gear.teeth * sides[1].gear.pitch * module)
            fatigue = tables.root_fatigue(side.root, cycles) * (REVERSED_BENDING if gear.is_reversed else 1.0)
            yield fatigue * at_failure / ROOT.least
            if self._lubrication == "dry":
                rate = properties.wear(made_of[1 - member].material).value
                rubbed = own.width + (mesh.crossing.travels[member] * module if mesh.crossing else 0.0)
                area = mesh.flank_lengths[member] * module * np.minimum(rubbed, gear.length * module)
                worn = formulas.wear_depth(own.power * seconds, mesh.loss_factor, rate, area)
                yield ALLOWED_WEAR * normal / (worn * WEAR.least)
            if self._lubrication != "dry" or properties.material.flank_fatigue_dry:
                poisson = [each.material.poisson_ratio for each in made_of]
                elasticity = formulas.elasticity_factor([each.static[1] for each in sides], poisson)
                zone = mesh.zone / module
                pressure = formulas.flank_pressure(force, elasticity, zone, own.width, ratios, mesh.helix_angle)
                lasting = side.flank if service.heat_model == "vdi" else side.root
                yield (tables.flank_fatigue(lasting, cycles) / (pressure * FLANK.least)) ** 2


def _working(mesh: Meshes, module: Array, loads: Inputs) -> Working:
    force, speed = loads.torque * mesh.force / module, mesh.travel * module * loads.speed * (np.pi / 30_000)
    if crossing := mesh.crossing:
        return Working(
            force * crossing.load_factor, speed, force * speed, mesh.width * module * crossing.narrowing(module)
        )
    return Working(force, speed, force * speed, mesh.width * module)
