"""A gearbox on the data sheet: whole, in section and taken apart, with its steps, its list to buy and its shafts."""

from collections import Counter
from math import pi

import numpy as np

from gearforge.core.poses import Pose, are_parallel, move, turn
from gearforge.datasheet import chart
from gearforge.datasheet.exploded import offsets
from gearforge.datasheet.page import Block, Cell, Figure, Notes, Row, Section, Table, number
from gearforge.datasheet.view import in_space
from gearforge.gearset.unit import piece_name
from gearforge.io.colours import hex_colour
from gearforge.io.job import Job
from gearforge.report.reading import hours_in_words
from gearforge.report.types import GearboxEntry, Report, ShaftEntry
from gearforge.verify.unit.pieces import Pieces, box_of, placed

_LYING = turn(pi / 2, 1) @ turn(pi / 2)  # a unit with its Z to the right, standing on its sole


def _exploded(job: Job, pieces: Pieces) -> Figure:
    inward = np.linalg.inv(pieces.unit.frame)
    moved = offsets(pieces.unit, {name: box_of(placed(solid, inward)) for name, solid in pieces.solids.items()})
    poses = {member: _LYING @ move(*moved[member.name]) @ inward @ member.placement for member in job.members}
    caption = "Point at a piece for its name. Drag to turn, scroll to zoom."
    return Figure("Taken apart", in_space(job, poses, (0.12, -1.15, 0.45), False), caption, wide=True, height=520)


def _plane(pieces: Pieces) -> Pose:
    """Through the output shaft and the input shaft, or through the output and along the unit's X."""
    frame, stages = pieces.unit.frame, pieces.gearset.stages
    output = np.linalg.inv(frame) @ stages[-1].output.frame
    return frame @ move(y=output[1, 3]) @ turn(pi / 2, 0) if are_parallel(output) else frame


def _section(job: Job, pieces: Pieces) -> Figure:
    inward, shapes, corners = np.linalg.inv(_plane(pieces)), [], []
    for member in job.members:
        if loops := placed(pieces.solids[member.name], inward).slice(1e-3).simplify(0.02).to_polygons():
            path = "".join("M" + "L".join(f"{x:.2f},{y:.2f}" for x, y in loop) + "Z" for loop in loops)
            fill = hex_colour(job.index(member), member.part)
            shapes.append({"type": "path", "path": path, "fillcolor": fill, "line": {"width": 0.6, "color": chart.INK}})
            corners += loops
    low, high = np.vstack(corners).min(axis=0) - 3, np.vstack(corners).max(axis=0) + 3
    plot = chart.drawing([chart.line([], [], chart.INK)], (low[0], high[0]), (low[1], high[1]), shapes=shapes)
    return Figure(
        "Section through the output shaft", plot, "Bought parts are dark, and drawn as simple solids.", height=440
    )


def _to_print(report: Report) -> Table:
    parts = {piece_name(part["name"]): part for part in report["parts"] if "checks" in part}
    counts = Counter(piece_name(part["name"]) for part in report["parts"])
    rows = [
        Row(name, [Cell(str(counts[name])), Cell(" × ".join(f"{side:.1f}" for side in part["checks"]["size"]))])
        for name, part in parts.items()
    ]
    return Table("To print, besides the gears", [Cell("Count"), Cell("Size, mm")], rows)


def _shaft_row(shaft: ShaftEntry) -> Row:
    bearings, pressure, allowed = shaft["bearings"], shaft["hub_pressure"], shaft["allowed_pressure"]
    lives, none = [own["life"] for own in bearings if own["life"]], Cell("–", "faint")
    cells = [number(shaft["diameter"], "g"), number(shaft["torque"], ".3g")]
    cells.append(number(shaft["stress"], ".0f", bad=(shaft["safety"] or 1) < 1))
    cells.append(
        Cell(f"{pressure:.3g}", "bad" if pressure > allowed else "", f"of {allowed:.3g}")
        if pressure and allowed
        else none
    )
    loads = [f"{max(own['radial'] for own in bearings):.3g} / {bearings[0]['axial']:.3g}"] if bearings else []
    texts = [[own["size"] for own in bearings], loads, [hours_in_words(min(lives))] if lives else []]
    return Row(piece_name(shaft["part"]), [*cells, *(Cell(own[0]) if own else none for own in texts)])


def _shafts(unit: GearboxEntry) -> Table:
    titles = {"Diameter": "mm", "Torque": "N·m", "Stress": "MPa", "On the hub": "MPa", "Bearings": ""}
    header = [Cell(title, note=note) for title, note in {**titles, "Radial / axial": "N", "Life": "L₁₀"}.items()]
    caption = f"For {unit['torque']:.3g} N·m at the input. Your own loads on the ends of the shafts are not included."
    return Table("Shafts and pins", header, list(map(_shaft_row, unit["shafts"])), caption, wide=True)


def gearbox_sections(job: Job) -> list[Section]:
    """None for a design without a gearbox."""
    if not (unit := job.report.get("gearbox")):
        return []
    pieces = Pieces(job.plan.gearset, {part.part: (part.built.vertices, part.built.faces) for part in job.parts})
    ground = _LYING if are_parallel(np.linalg.inv(pieces.unit.frame) @ job.members[0].placement) else np.eye(4)
    poses = {member: ground @ np.linalg.inv(pieces.unit.frame) @ member.placement for member in job.members}
    whole: list[Block] = [
        Figure("The unit", in_space(job, poses, (1.2, -1.65, 1.0), False), "Drag to turn, scroll to zoom.", height=440),
        _section(job, pieces),
        Notes([("", note) for note in unit["notes"]]),
        *([] if "rig" in job.report else [_shafts(unit)]),
    ]
    to_buy = Table("To buy", [Cell("Count")], [Row(item["order"], [Cell(str(item["count"]))]) for item in unit["buy"]])
    steps = Notes([(str(number), step["text"]) for number, step in enumerate(unit["steps"], 1)])
    return [
        Section("Gearbox", whole),
        Section("Putting it together", [_exploded(job, pieces), to_buy, _to_print(job.report), steps]),
    ]
