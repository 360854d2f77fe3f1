"""Sliding and heat along the path of contact."""

import numpy as np

from gearforge.datasheet import chart
from gearforge.datasheet.page import Block, Figure, Notes
from gearforge.gearset.gearset import Mesh
from gearforge.io.colours import hex_colour
from gearforge.plan import Plan

_STEEPEST = -10.0  # specific sliding has no limit at a base circle, and would flatten the rest of the curve


def along_figures(plan: Plan, mesh: Mesh) -> list[Block]:
    """Two figures from the geometry, and two more under a load."""
    arrays, gears = plan.along_path(mesh), mesh.pair.gears
    s = arrays["position"]
    x = chart.axis(f"from the pitch point toward the {gears[0].role}'s tip, mm")

    def curve(title: str, key: str, unit: str, colour: str, caption: str, highest: float | None = None) -> Figure:
        trace = chart.line(s, arrays[key], colour, title.lower()) | {"showlegend": False}
        y = chart.axis(unit, rangemode="tozero", **({"range": [0, highest]} if highest else {}))
        return Figure(
            title, chart.plot([trace | {"fill": "tozeroy", "fillcolor": colour + "18"}], x, y), caption, height=240
        )

    sliding, curvature = arrays["specific_sliding"], arrays["relative_curvature"]
    traces = [
        chart.line(s, own, hex_colour(plan.gearset.part_number(placed.member)), gear.role)
        for own, placed, gear in zip(sliding, mesh.gears, gears, strict=True)
    ]
    y = chart.axis("ζ", **({"range": [_STEEPEST, 1.5]} if sliding.min() < _STEEPEST else {}))
    usual = 6 * float(np.median(curvature))
    blocks: list[Block] = [
        Figure("Specific sliding", chart.plot(traces, x, y), "A flank wears where it is far below zero.", height=240),
        curve(
            "Relative curvature",
            "relative_curvature",
            "1/mm",
            chart.BLUE,
            "The flank pressure grows with its square root.",
            usual if curvature.max() > usual else None,
        ),
    ]
    if "sliding_speed" in arrays:
        blocks.append(curve("Sliding speed", "sliding_speed", "m/s", chart.BLUE, "Of one flank over the other."))
    if "heat" not in arrays:
        return [
            *blocks,
            Notes([("", "No data on heat: it needs a torque, a speed and a material of known friction.")]),
        ]
    caption = "The friction power of one pair of teeth. It steps where another pair takes up or leaves the load."
    return [*blocks, curve("Heat", "heat", "W", chart.RED, caption)]
