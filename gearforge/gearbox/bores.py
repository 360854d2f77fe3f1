"""Gives each gear the bore for its rod, its pin or the motor's shaft, as a change to the design."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from gearforge.core.errors import Change
from gearforge.core.faults import Refusal
from gearforge.design.body import BodyChoice
from gearforge.design.design import Design
from gearforge.design.hardware import RODS, SHAFTS
from gearforge.formulas.shafts import pin_stress
from gearforge.gearbox.loads import Loads
from gearforge.gearbox.rules import first_with_carrier
from gearforge.gearbox.sizing import Span, carries, core_of, has_bearing, likely_span, rods_within
from gearforge.gearset.gearset import Gearset, Member, Shaft
from gearforge.gearset.unit import ALLOWED_STRESS
from gearforge.parts.bore import Bore, key_for
from gearforge.parts.context import BodyContext
from gearforge.parts.on_shaft import LEAST_WALL
from gearforge.parts.part import Toothing

THINNEST_PIN = 2.0  # mm
_PINS = (THINNEST_PIN, *RODS)
_PIN_SHARE = 0.3  # of a planet's core, which leaves it a sound wall
_FLAT = 0.5  # mm deep, on a motor's shaft that has none
_MOST_THRUST = 20.0  # N that a plain face takes at the speed of a motor. An estimate.


class Hole(NamedTuple):
    """The options of one gear's bore."""

    bore: float | None
    bore_shape: str | None = None
    across_flats: float | None = None
    bearing: str | None = None


def context_of(gearset: Gearset, row: Toothing) -> BodyContext:
    stage = gearset.stages[row.stage]
    return BodyContext(tuple(own.gear for own in stage.toothings), row.index, stage.design, row.stage)


def _tightest(gearset: Gearset, members: Sequence[Member]) -> tuple[BodyContext, float]:
    """The gear on a shaft that has the least room for it, and the radius of its core."""
    member = min(members, key=core_of)
    return context_of(gearset, min(member.part.toothings, key=lambda row: row.gear.pitch_radius)), core_of(member)


def _too_small(context: BodyContext, core: float, diameter: float, code: str, **values: object) -> Refusal:
    needed = (diameter + context.allowance) / 2 + max(context.sound_wall, context.gear.module / 2)
    room = max(2 * (core - LEAST_WALL * context.gear.module) - context.allowance, 0.0)
    return context.refusal(code, context.enlarged(needed / core), diameter=diameter, room=room, **values)


def _check_stock(context: BodyContext, typed: float | None, sizes: Sequence[float]) -> None:
    """Raises Refusal for a bore that was typed, and that no rod has."""
    if typed and typed not in sizes:
        nearest, is_own = sorted(sizes, key=lambda size: abs(size - typed))[:3], isinstance(context.design.bore, tuple)
        remedies = [context.change(bore=size) if is_own else {"bore": size} for size in nearest]
        raise context.refusal("no-stock-rod", remedies, bore=typed, sizes=", ".join(f"{size:g}" for size in sizes))


def _shaped(diameter: float, choices: Sequence[BodyChoice], is_driving: bool, flats: float | None = None) -> Bore:
    """The bore as far as it was typed for any gear on the shaft. Without that, a flat passes the torque."""
    typed = next((choice for choice in choices if choice.bore_shape), choices[0])
    shape = typed.bore_shape or ("d" if is_driving and not all(choice.clamp for choice in choices) else "round")
    flats = flats or RODS[diameter].flats
    across = {"d": flats, "double-d": 2 * flats - diameter}.get(shape)
    if across:  # what was typed for a rod does not hold on the motor's shaft
        across = next((own.across_flats for own in choices if own.across_flats and own.bore == diameter), across)
    return Bore(diameter, shape, 0.0, across, key_size=(typed.key_width, typed.key_depth))


class _Fitter:
    """Works on a gearset that has only the bores that were typed."""

    def __init__(self, gearset: Gearset, loads: Loads, tries_motor_shaft: bool, too_thin: Mapping[str, float]) -> None:
        self._gearset, self._loads, self._design = gearset, loads, gearset.design
        self._tries_motor_shaft, self.is_on_motor = tries_motor_shaft, False
        self._too_thin = too_thin

    def _carries(self, bore: Bore, members: Sequence[Member], span: Span) -> bool:
        has_failed = any(bore.diameter <= self._too_thin.get(member.name, 0.0) for member in members)
        return not has_failed and carries(bore, members, span, self._loads)

    def _contexts(self, members: Sequence[Member]) -> list[BodyContext]:
        return [context_of(self._gearset, row) for member in members for row in member.part.toothings]

    def _typed(self, shaft: Shaft, members: Sequence[Member]) -> float | None:
        """One value for all leaves the first gear to the motor, and the last to the output shaft's own option."""
        context, stages, wanted = self._contexts(members)[0], self._gearset.stages, self._design.output_shaft
        typed = next((own.choice.bore for own in self._contexts(members) if own.choice.bore), None)
        is_own = isinstance(context.design.bore, tuple)
        if shaft is stages[-1].output and wanted:
            if is_own and typed not in (None, wanted):
                raise context.refusal("two-output-shafts", [{"output_shaft": None}], output_shaft=wanted, bore=typed)
            return wanted
        _check_stock(context, typed, list(RODS))
        return typed

    def _on_motor(self, members: Sequence[Member]) -> Bore | None:
        """The bore for the motor's own shaft, if the first gear sits on that. Raises Refusal if it is too thick."""
        (context, core), name = _tightest(self._gearset, members), str(self._design.motor)
        shaft, choice, first = SHAFTS[name], context.choice, self._gearset.meshes[0]
        bore = _shaped(shaft.diameter, [choice], True, shaft.flats or round(shaft.diameter - _FLAT, 6))
        is_typed_away = isinstance(context.design.bore, tuple) and choice.bore not in (None, shaft.diameter)
        is_plain = bore.shape == "d" and not (choice.set_screw or choice.clamp or is_typed_away)
        is_parallel = not (first.is_crossed or first.pair.shaft_angle)
        thrust = sum(push.axial for push in self._loads.pushes(members))
        if not (self._tries_motor_shaft and is_plain and is_parallel and thrust <= _MOST_THRUST):
            return None
        if (shaft.diameter + context.allowance) / 2 >= core - LEAST_WALL * context.gear.module:
            raise _too_small(context, core, shaft.diameter, "motor-shaft-too-thick", motor=name)
        span = likely_span(self._loads.on_rod(members), members)
        if not self._loads.is_given or self._carries(bore, members, span) or choice.bore == shaft.diameter:
            return bore
        return None if self._on_rod(members[0].shaft, members).diameter > shaft.diameter else bore

    def _on_rod(self, shaft: Shaft, members: Sequence[Member]) -> Bore:
        choices, is_driving = [own.choice for own in self._contexts(members)], self._loads.twist(shaft) > 0
        context, core = _tightest(self._gearset, members)
        if typed := self._typed(shaft, members):
            return _shaped(typed, choices, is_driving)
        room = core - context.allowance / 2
        sizes = rods_within(room - context.sound_wall, shaft is self._gearset.stages[-1].output)
        sizes = sizes or [size for size in [min(RODS)] if size / 2 < room - LEAST_WALL * context.gear.module]
        if not sizes:
            raise _too_small(context, core, min(RODS), "no-room-for-rod")
        bores = [_shaped(size, choices, is_driving) for size in sizes]
        bores = [bore for bore in bores if bore.shape != "keyway" or key_for(bore.diameter)] or bores
        loads = self._loads
        span, speed = likely_span(loads.on_shaft(shaft), members), loads.speed(shaft)
        strong = [bore for bore in bores if self._carries(bore, members, span)] or bores[-1:]
        return next((bore for bore in strong if has_bearing(bore.diameter, span, speed, loads)), strong[-1])

    def _check_grip(self, bore: Bore, members: Sequence[Member]) -> None:
        for member in members:
            context, choice = self._contexts([member])[-1], member.part.body.choice
            if bore.shape == "round" and self._loads.at_hub(member) and not (choice.set_screw or choice.clamp):
                raise context.refusal("no-grip", [context.without("bore_shape"), {"bore_shape": None}])

    def _pin(self, planet: Member) -> Hole:
        (context, core), choice = _tightest(self._gearset, [planet]), planet.part.body.choice
        if choice.bearing or choice.bore:
            _check_stock(context, None if choice.bearing else choice.bore, _PINS)
            return Hole(choice.bore, bearing=choice.bearing and str(choice.bearing))
        room = core - context.allowance / 2 - context.sound_wall
        if not (sizes := [size for size in _PINS if size / 2 <= room]):
            raise _too_small(context, core, THINNEST_PIN, "no-room-for-rod")
        force, length = pin_force(planet, self._loads), planet.part.blank.height
        usual = max((size for size in sizes if size / 2 <= _PIN_SHARE * core), default=sizes[min(1, len(sizes) - 1)])
        strong = (size for size in sizes if size >= min(usual, 8) and pin_stress(force, length, size) <= ALLOWED_STRESS)
        return Hole(next(strong, sizes[-1]))

    def holes(self) -> Iterator[tuple[Toothing, Hole]]:
        """A sun after the first is one part with the carrier before it, and has no bore."""
        gearset, first = self._gearset, first_with_carrier(self._gearset)
        yield from ((stage.toothings[0], Hole(None)) for stage in gearset.stages[first + 1 :])
        for shaft in dict.fromkeys(member.shaft for member in gearset.members):
            members = [member for member in gearset.members if member.shaft is shaft]
            members = [own for own in members if own.part.toothings[0].stage <= first or shaft.carrier]
            if not members or members[0].part.toothings[0].gear.curvature < 0:
                continue
            if shaft.carrier:
                hole = self._pin(members[0])
            else:
                on_motor = self._on_motor(members) if self._design.motor and shaft is gearset.stages[0].input else None
                self.is_on_motor |= bool(on_motor)
                self._check_grip(bore := on_motor or self._on_rod(shaft, members), members)
                hole = Hole(bore.diameter, bore.shape, bore.flats)
            yield from ((row, hole) for member in members for row in member.part.toothings)


def pin_force(planet: Member, loads: Loads) -> float:
    """In N at the peak. The tangential forces of a planet's meshes are added, and the radial ones cancel."""
    return sum(push.tangential for push in loads.pushes([planet])) * loads.peak / loads.torque


def _stage_change(design: Design, holes: dict[int, Hole]) -> Change:
    kept = [
        Hole(own.bore, own.bore_shape, own.across_flats, own.bearing)
        for own in map(design.body, range(len(design.tooth_counts)))
    ]
    columns = zip(*(holes.get(index, hole) for index, hole in enumerate(kept)), strict=True)
    return {name: values if any(values) else None for name, values in zip(Hole._fields, columns, strict=True)}


def with_bores(gearset: Gearset, tries_motor_shaft: bool, too_thin: Mapping[str, float]) -> tuple[Design, bool]:
    """The design with its bores, and whether its first gear then sits on the motor's shaft. Raises Refusal.

    `too_thin` has the diameters that are known not to do, by the names of their gears.
    """
    fitter, design = _Fitter(gearset, Loads(gearset), tries_motor_shaft, too_thin), gearset.design
    holes = list(fitter.holes())
    changes = [
        _stage_change(stage.design, {row.index: hole for row, hole in holes if row.stage == number})
        for number, stage in enumerate(gearset.stages)
    ]
    return design.with_stage_changes(changes), fitter.is_on_motor
