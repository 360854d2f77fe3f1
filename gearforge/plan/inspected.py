"""The inspection dimensions of a plan's gears, as they are built."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from gearforge.design.kinds import Design
from gearforge.design.options import flag
from gearforge.errors import Refusal
from gearforge.geometry.inspection import Gauge, Reading
from gearforge.plan.plan import Plan, Recipe


def gauge_of(recipe: Recipe) -> Gauge:
    """The gear with its backlash and its modifications."""
    gear, relief = recipe.gear, recipe.tooth.relief
    along = 0.0 if gear.cone else 0.5
    corners = [[station.w for station in row if station.place is not None] for row in recipe.tooth.rows]
    ends = [[row[0].w, *turns, row[-1].w] for row, turns in zip(recipe.tooth.rows, corners, strict=True)]
    return Gauge(
        gear,
        recipe.tooth.thinning,
        (lambda across: float(relief.depth(across, along))) if relief else None,
        back=recipe.body.blank.origin[1],
        room=max(high - low for row in ends for low, high in pairwise(row)),
    )


def _measured(
    design: Design, index: int, name: str, role: str, measure: Callable[[Any], Reading | None], best: Callable[[], Any]
) -> tuple[Any, float] | None:
    """The option's value for one gear, typed or best, and the size that it gives."""
    typed = design.each(name)[index]
    value = typed or best()
    if reading := value and measure(value):
        return value, reading.size
    if typed:
        better = best()
        why = "its teeth or its face leave no place for it"
        if better:
            why = f"the instrument would not rest on its flanks, as it does at {better:g}"
        raise Refusal(
            f"{flag(name)} {typed:g} cannot measure the {role}: {why}.",
            [design.change_for(index, name, better), {name: None}],
        )
    return None


def _refuse_idle(design: Design, name: str, applies: list[bool], what: str) -> None:
    value = getattr(design, name)
    idle = [typed and not fits for typed, fits in zip(design.each(name), applies, strict=True)]
    if any(idle) if isinstance(value, tuple) else all(idle):
        kept = tuple(typed if fits else None for typed, fits in zip(design.each(name), applies, strict=True))
        raise Refusal(f"{flag(name)} applies only to {what}.", [{name: kept if any(kept) else None}])


def inspected(plan: Plan) -> list[dict[str, Any]]:
    """Each recipe's `inspection` in the report. A measure that does not apply is left out."""
    design, gauges, found = plan.design, [gauge_of(recipe) for recipe in plan.recipes], []
    teeth = "with symmetric involute teeth"
    _refuse_idle(design, "span_teeth", [g.has_span for g in gauges], f"external spur and helical gears {teeth}")
    _refuse_idle(design, "pin_diameter", [g.takes_pins for g in gauges], f"cylindrical gears and racks {teeth}")
    for index, gauge in enumerate(gauges):
        role = gauge.gear.role
        measures = {
            ("chordal_thickness", "chordal_height"): gauge.chordal(),
            ("constant_chord", "constant_chord_height"): gauge.constant_chord(),
            ("span_teeth", "span"): gauge.has_span
            and _measured(design, index, "span_teeth", role, gauge.span, gauge.best_span),
            ("pin_diameter", "over_pins"): gauge.takes_pins
            and _measured(design, index, "pin_diameter", role, gauge.over_pins, gauge.best_pin),
        }
        found.append({k: v for keys, values in measures.items() if values for k, v in zip(keys, values, strict=True)})
    return found
