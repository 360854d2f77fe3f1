"""The body of a part that sits on a shaft. What does not fit is refused with the size that would."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any, ClassVar

from gearforge.core.errors import Change
from gearforge.core.faults import Fault, Phrase
from gearforge.core.roots import last_good
from gearforge.core.rounding import round_down
from gearforge.design.alternatives import fallback_changes
from gearforge.design.body import BodyChoice
from gearforge.design.hardware import BEARINGS
from gearforge.parts.blank import MARGIN, Blank
from gearforge.parts.bore import Bore, bore_of
from gearforge.parts.context import BodyContext
from gearforge.parts.faces import share_out
from gearforge.parts.hub import fastening_in, hub_of, usual_diameter
from gearforge.parts.label import label_on
from gearforge.parts.part import CHAMFERS_IN_A_WALL, Body, BodyDraft
from gearforge.parts.screws import Fastening
from gearforge.parts.shapes import Point, Revolved
from gearforge.parts.web import LEAST_RIB

LEAST_WALL = 0.05
"""Modules between a hole and the edge of the core."""


class Form(ABC):
    """The shape of a blank on a shaft. The hub follows the options of its last gear, and the web those of its first."""

    hub_on_bed: ClassVar[bool] = False

    @property
    @abstractmethod
    def contexts(self) -> list[BodyContext]:
        """Its gears, from the bed up."""

    @abstractmethod
    def core(self, context: BodyContext) -> float:
        """The radius within which a hole may run through one of its gears."""

    @abstractmethod
    def usual_hub_length(self, diameter: float, for_screws: float) -> float:
        """The length of a hub of this diameter, of which screws take so much."""

    @abstractmethod
    def blank(self, hub: Point | None, reach: float, chamfer: float) -> Blank:
        """The blank, with a hub of (radius, length), and flat faces round a hole of this reach."""

    @abstractmethod
    def thicker(self, blank: Blank, lacking: float) -> Change:
        """The change to its last gear that makes the blank at least so much thicker."""

    @abstractmethod
    def overhangs(self, blank: Blank) -> list[Phrase]:
        """What to do about each place of the blank or the teeth that may need support."""

    def dimensions(self, blank: Blank) -> dict[str, float]:
        """The sizes of the blank that are options too, by their names."""
        return {}


def _smaller_holes(context: BodyContext, bore: Bore, room: float) -> Iterator[Change]:
    """Holes of the same kind that stay within this radius, the largest first."""
    if bore.bearing:
        fitting = [name for name, size in BEARINGS.items() if replace(bore, diameter=size.outside).reach < room]
        yield from (context.change(bearing=name) for name in reversed(fitting))
    elif context.choice.bore and replace(bore, diameter=0.2).reach < room:
        size = round_down(0.999 * last_good(lambda d: replace(bore, diameter=d).reach < room, 0.2, bore.diameter), 2)
        if bore.key and not replace(bore, diameter=size).key:
            yield context.change(bore=size, bore_shape="round")
        elif bore.flats and context.choice.across_flats:
            yield context.change(bore=size, across_flats=round_down(size * bore.flats / bore.diameter))
        else:
            yield context.change(bore=size)


def _check_core(context: BodyContext, bore: Bore | None, core: float) -> None:
    least_wall, choice = LEAST_WALL * context.gear.module, context.choice
    if core <= least_wall:
        raise context.refusal("roots-reach-axis", fallback_changes(context.design))
    if bore and bore.reach >= core - least_wall:
        sound = max(context.sound_wall, context.gear.module / 2)
        name = "bearing" if choice.bearing else "shaft" if choice.shaft else "bore"
        remedies = [*_smaller_holes(context, bore, core - sound), *context.enlarged((bore.reach + sound) / core)]
        raise context.refusal(
            "bore-cuts-roots",
            [*remedies, context.without(name)],
            hole={name: choice.bearing or choice.shaft or choice.bore},
            room=2 * (core - least_wall),
        )


def _check_hub_wall(context: BodyContext, bore: Bore, hub: Point, on_bed: bool) -> None:
    if bore.reach >= hub[0] - LEAST_WALL * context.gear.module:
        usual = context.change(hub_diameter=usual_diameter(context, bore, on_bed))
        remedies = [usual, context.without("hub_diameter", "hub_length")]
        raise context.refusal("no-wall-in-hub", remedies, hub_diameter=2 * hub[0])


def _check_bearing(form: Form, bore: Bore, blank: Blank) -> None:
    context, lacking = form.contexts[-1], bore.bearing.width - blank.height if bore.bearing else 0.0
    if lacking > 1e-9:
        remedies = [form.thicker(blank, lacking), context.without("bearing")]
        raise context.refusal("bearing-too-wide", remedies, bearing=context.choice.bearing, lacking=lacking)


def _thin_walls(form: Form, bore: Bore, hub: Point | None, fastening: Fastening | None) -> list[Fault]:
    place = "at-keyway" if bore.key else "at-bearing" if bore.bearing else "at-bore"
    context, top = min(form.contexts, key=form.core), form.contexts[-1]
    roots, sound = form.core(context) + MARGIN * context.gear.module, context.sound_wall
    remedies = chain(_smaller_holes(context, bore, roots - sound), context.enlarged((bore.reach + sound) / roots))
    faults = context.thin_wall(place, roots - bore.reach, remedies)
    if hub:
        reach = max(bore.reach, fastening.reach if fastening else 0.0)
        wider = top.change(hub_diameter=usual_diameter(top, bore, form.hub_on_bed))
        faults += top.thin_wall("at-nut" if reach > bore.reach else "in-hub", hub[0] - reach, [wider])
    return faults


def on_shaft(form: Form) -> BodyDraft:
    """The body of this form, with its bore, hub, screws, web and label."""
    first, last = form.contexts[0], form.contexts[-1]
    bore = bore_of(first)
    hub, reach = hub_of(last, bore, form.hub_on_bed, form.usual_hub_length), bore.reach if bore else 0.0
    for context in sorted(form.contexts, key=form.core):
        _check_core(context, bore, form.core(context))
    if bore and hub:
        _check_hub_wall(last, bore, hub, form.hub_on_bed)
    plain = form.blank(hub, reach, 0.0)
    if bore:
        _check_bearing(form, bore, plain)
    fastening = fastening_in(last, bore, hub, plain, form.usual_hub_length)
    faces = share_out(first, plain, reach, fastening)
    engraving, label_faults = label_on(faces.fields, first)

    walls = [min(plain.bed_radius, plain.least_seat if plain.rows[0].is_on_bed else plain.bed_radius) - reach]
    if fastening and form.hub_on_bed:
        walls.append(plain.bed_radius - fastening.reach)
    if faces.bolts:
        walls.append(faces.bolts.wall)
    if faces.windows:
        walls.append(LEAST_RIB)

    defaults: list[dict[str, Any]] = [{} for _ in form.contexts]
    for own, context in zip(defaults, form.contexts, strict=True):
        own |= {"bore_shape": bore.shape, "across_flats": bore.flats} if bore and context.choice.bore else {}
    defaults[-1] |= {"hub_diameter": 2 * hub[0], "hub_length": hub[1]} if hub else {}
    defaults[0] |= form.dimensions(plain) | (faces.bolts.resolved if faces.bolts else {})

    sizes = {name: value for own in defaults for name, value in own.items() if name in BodyChoice._fields}
    choice = first.choice._replace(clamp=last.choice.clamp, set_screw=last.choice.set_screw, **sizes)

    def finish(chamfer: float) -> Body:
        blank = form.blank(hub, reach, chamfer) if chamfer else plain
        tools = bore.tools(blank.height, chamfer) if bore else []
        tools += fastening.tools(blank) if fastening else []
        if faces.bolts:
            tools += faces.bolts.tools(blank.height, 0.0 if hub and form.hub_on_bed else chamfer)
        return Body(
            Revolved(blank.outline),
            [*tools, *faces.windows],
            engraving,
            blank,
            bore,
            choice,
            fits_bought_parts=bool(tools),
            defaults=defaults,
            dimensions=form.dimensions(blank),
            overhangs=form.overhangs(blank),
            faults=[*(_thin_walls(form, bore, hub, fastening) if bore else []), *label_faults],
        )

    limit = min(min(walls) / CHAMFERS_IN_A_WALL, (plain.least_seat - reach) / 2, plain.height / 3)
    return BodyDraft(plain, limit, finish)
