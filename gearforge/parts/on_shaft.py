"""The body of a part that sits on a shaft. What does not fit is refused with the size that would."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any, ClassVar

from gearforge.core.errors import Change
from gearforge.core.faults import Fault, Phrase
from gearforge.core.roots import last_good
from gearforge.core.rounding import round_down
from gearforge.design.alternatives import fallback_changes
from gearforge.design.body import BodyChoice
from gearforge.design.hardware import BEARINGS, SCREWS, thread_diameter
from gearforge.parts.blank import MARGIN, Blank
from gearforge.parts.bore import Bore, bore_of
from gearforge.parts.context import BodyContext
from gearforge.parts.faces import Faces, share_out
from gearforge.parts.flange import Flange
from gearforge.parts.hub import fastening_in, hub_of, usual_diameter
from gearforge.parts.label import label_on
from gearforge.parts.part import CHAMFERS_IN_A_WALL, Body, BodyDraft
from gearforge.parts.screws import Fastening
from gearforge.parts.sector import arc_of
from gearforge.parts.shapes import Point, Revolved, Tool
from gearforge.parts.sockets import (
    NutPocket,
    bolt_faults,
    nut_pocket_of,
    room_round,
    spline_depth,
    spline_faults,
    spline_tools,
)
from gearforge.parts.web import LEAST_RIB

LEAST_WALL = 0.05
"""Modules between a hole and the edge of the core."""
_ON_TOP = ("clamp", "set_screw", "set_screws", "nut_pocket")  # the options that follow the last gear
_MOST_BEARINGS = 8  # that are tried as a remedy


class Form(ABC):
    """The shape of a blank on a shaft. The hub follows the options of its last gear, and the web those of its first."""

    hub_on_bed: ClassVar[bool] = False

    @property
    @abstractmethod
    def contexts(self) -> list[BodyContext]:
        """Its gears, from the bed up."""

    @property
    def flange(self) -> Flange | None:
        return None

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
    """Holes of the same kind that stay within this radius: a bearing for the same shaft, and else the largest."""
    if bore.bearing:
        fitting = [name for name, size in BEARINGS.items() if replace(bore, diameter=size.outside).reach < room]
        shaft = bore.bearing.bore
        fitting.sort(key=lambda name: (BEARINGS[name].bore == shaft, BEARINGS[name].bore < shaft, BEARINGS[name]))
        yield from (context.change(bearing=name) for name in reversed(fitting[-_MOST_BEARINGS:]))
    elif context.choice.nut_pocket:  # its bolt must pass, so the nut shrinks with the bore
        smaller = [size for size in reversed(SCREWS) if replace(bore, diameter=thread_diameter(size)).reach < room]
        yield from (context.change(nut_pocket=size, bore=None) for size in smaller[:2])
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


def _sunk(form: Form, pocket: NutPocket, plain: Blank) -> tuple[NutPocket, list[Fault]]:
    """The pocket at its depth, and a fault if the wall round it is thin."""
    context = form.contexts[-1]
    pocket, sound = pocket.sunk(context, plain, partial(form.thicker, plain)), max(context.sound_wall, 1.0)
    wall = plain.narrowest_above(plain.axis_height - pocket.depth) - pocket.reach
    remedies = room_round(context, pocket, sound, sound - wall)
    if wall <= LEAST_WALL * context.gear.module:
        remedies.append(context.without("nut_pocket"))
        raise context.refusal("no-room-for-nut", remedies, nut_pocket=pocket.size, across=2 * pocket.reach)
    return pocket, context.thin_wall("at-nut", wall, remedies)


def _sector_cut(form: Form, blank: Blank, boss: float) -> tuple[list[Tool], list[Point]]:
    """What makes a sector of the blank, and the points round that."""
    context = form.contexts[0]
    if not (arc := arc_of(context)):
        return [], []
    most = min(blank.least_seat, form.core(context)) - LEAST_WALL * context.gear.module
    if blank.hub and blank.hub.radius >= most:
        remedies = [context.change(hub_diameter=round_down(2 * most - 1, 2)), context.without("sector")]
        raise context.refusal("hub-beyond-sector", remedies, diameter=2 * blank.hub.radius)
    boss, tips = min(boss, most), context.gear.radius(context.gear.addendum)
    knee = most - context.gear.module
    return [arc.cut(blank, boss, knee if knee > boss + context.gear.module else 0.0)], arc.plan_view(
        boss, max(tips, *(radius for radius, _ in blank.outline)), True
    )


def _chamfer_limit(form: Form, plain: Blank, reach: float, fastening: Fastening | None, faces: Faces) -> float:
    walls = [min(plain.bed_radius, plain.least_seat if plain.rows[0].is_on_bed else plain.bed_radius) - reach]
    if fastening and form.hub_on_bed:
        walls.append(plain.bed_radius - fastening.reach)
    walls += [bolts.wall for bolts in (faces.bolts, form.flange and form.flange.bolts) if bolts]
    if faces.windows:
        walls.append(LEAST_RIB)
    height = form.flange.thickness if form.flange else plain.height
    return min(min(walls) / CHAMFERS_IN_A_WALL, (plain.least_seat - reach) / 2, height / 3)


def _defaults(form: Form, plain: Blank, bore: Bore | None, hub: Point | None, faces: Faces) -> list[dict[str, Any]]:
    """For each of its gears, the values that were chosen for its options."""
    defaults: list[dict[str, Any]] = [{} for _ in form.contexts]
    for own, context in zip(defaults, form.contexts, strict=True):
        own |= {"bore_shape": bore.shape, "across_flats": bore.flats} if bore and context.choice.bore else {}
    defaults[-1] |= {"hub_diameter": 2 * hub[0], "hub_length": hub[1]} if hub else {}
    defaults[0] |= form.dimensions(plain) | (faces.bolts.resolved if faces.bolts else {})
    if flange := form.flange:
        defaults[0] |= {"flange_diameter": 2 * flange.radius, "flange_thickness": flange.thickness}
        defaults[0] |= flange.bolts.resolved if flange.bolts else {}
    return defaults


def on_shaft(form: Form) -> BodyDraft:
    """The body of this form, with its bore, hub, screws, flange, web and label."""
    first, last = form.contexts[0], form.contexts[-1]
    bore = bore_of(first)
    hub, pocket = hub_of(last, bore, form.hub_on_bed, form.usual_hub_length), nut_pocket_of(last, bore)
    reach = pocket.reach if pocket else bore.reach if bore else 0.0  # on the top face
    for context in sorted(form.contexts, key=form.core):
        _check_core(context, bore, form.core(context))
    if bore and hub:
        _check_hub_wall(last, bore, hub, form.hub_on_bed)
    plain, faults, features = form.blank(hub, reach, 0.0), list[Fault](), dict[str, float]()
    if bore:
        _check_bearing(form, bore, plain)
    if pocket:
        pocket, faults = _sunk(form, pocket, plain)
        faults += bolt_faults(last, pocket, bore)
        features["nut_pocket_depth"] = pocket.depth
    if bore and bore.shape == "spline":
        features["spline_depth"] = spline_depth(first, bore, plain, form.hub_on_bed, partial(form.thicker, plain))
        faults += spline_faults(first)
    fastening = fastening_in(last, bore, hub, plain, form.usual_hub_length)
    faces = share_out(first, plain, reach, fastening)
    engraving, label_faults = label_on(faces.fields, first)
    faults = [*(_thin_walls(form, bore, hub, fastening) if bore else []), *faults, *label_faults]
    features |= {"timing_marks": len(faces.marks)} if faces.marks else {}

    defaults = _defaults(form, plain, bore, hub, faces)
    sizes = {name: value for own in defaults for name, value in own.items() if name in BodyChoice._fields}
    on_top = {name: value for name, value in last.choice._asdict().items() if name in _ON_TOP}
    choice = first.choice._replace(**on_top, **sizes)

    def holes(blank: Blank, chamfer: float) -> Iterator[Tool]:
        """Those for bought parts."""
        if bore and bore.shape == "spline":
            yield from spline_tools(bore, blank, features["spline_depth"], form.hub_on_bed, chamfer)
        elif bore:
            yield from bore.tools(blank.height, chamfer)
        if pocket:
            yield pocket.tool(blank)
        if fastening:
            yield from fastening.tools(blank)
        if faces.bolts:
            yield from faces.bolts.tools(blank.height, 0.0 if hub and form.hub_on_bed else chamfer)
        if form.flange and form.flange.bolts:
            yield from form.flange.bolts.tools(form.flange.thickness, chamfer)

    def finish(chamfer: float) -> Body:
        blank = form.blank(hub, reach, chamfer) if chamfer else plain
        tools, (cut, plan_view) = list(holes(blank, chamfer)), _sector_cut(form, blank, faces.boss)
        return Body(
            Revolved(blank.outline),
            [*tools, *faces.windows, *faces.marks, *cut],
            engraving,
            blank,
            bore,
            fastening,
            choice,
            fits_bought_parts=bool(tools),
            defaults=defaults,
            dimensions=form.dimensions(blank),
            overhangs=form.overhangs(blank),
            faults=faults,
            features=features,
            plan_view=plan_view,
        )

    return BodyDraft(plain, _chamfer_limit(form, plain, bore.reach if bore else 0.0, fastening, faces), finish)
