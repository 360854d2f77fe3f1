"""A bevel pair's axial section, with its cones and mounting distances. The apex is the origin."""

from math import degrees

import numpy as np
import shapely
from trimesh.intersections import mesh_plane

from gearforge.building import CheckedPart
from gearforge.core.arrays import Array
from gearforge.datasheet import chart
from gearforge.datasheet.page import Figure, number
from gearforge.gearset.gearset import Mesh
from gearforge.io.angles import dms
from gearforge.io.colours import hex_colour
from gearforge.io.job import Job
from gearforge.teeth.cone import cone_point


def cut_body(part: CheckedPart) -> list[Array]:
    """The outlines, as (x, z), of the part's section through its axis, without the teeth."""
    module, corners = part.part.toothings[0].gear.module, part.part.toothings[0].outline[0]
    beside = (0.0, 1e-3 * module, 0.0)  # the mesh has seams in the plane of the axis itself
    segments = mesh_plane(part.mesh, (0.0, 1.0, 0.0), beside)[..., ::2]
    section = shapely.build_area(shapely.union_all(shapely.linestrings(segments), grid_size=1e-5 * module))
    for side in (1, -1):
        section = section.difference(shapely.Polygon(corners * [side, 1]).buffer(0.01 * module, join_style="mitre"))
    pieces = [piece.simplify(0.005 * module) for piece in shapely.get_parts(section) if piece.area > 0.1 * module**2]
    return [shapely.get_coordinates(ring) for piece in pieces for ring in shapely.get_rings(piece)]


class _Frame:
    """Takes (x, z) of one part's file into the drawing, where the part's axis is turned by `angle`."""

    def __init__(self, part: CheckedPart, angle: float) -> None:
        self.angle, self.apex = angle, part.part.blank.rows[0].origin[2]

    def __call__(self, points: object) -> Array:
        x, z = np.asarray(points, dtype=float).T
        turned = (x + 1j * (z - self.apex)) * np.exp(1j * self.angle)
        return np.array([turned.real, turned.imag])


def _joined(outlines: list[Array]) -> Array:
    return np.vstack([np.vstack([outline, outline[:1], [[np.nan, np.nan]]]) for outline in outlines])[:-1]


def _part(part: CheckedPart, index: int, frame: _Frame) -> list[chart.Plot]:
    colour, corners = hex_colour(index), part.part.toothings[0].outline[0]
    hatch = {
        "shape": "/\\"[index % 2],
        "size": 7,
        "solidity": 0.15,
        "fgcolor": colour,
        "bgcolor": chart.tint(colour, 0.12),
    }
    body = chart.through(frame(_joined(cut_body(part))), colour, part.part.name, 1.5)
    teeth = chart.through(frame(_joined([corners, corners * [-1, 1]])), colour, width=1.5)
    return [
        body | {"fill": "toself", "fillpattern": hatch, "hoverinfo": "skip"},
        teeth | {"fill": "toself", "fillcolor": colour + "40"},
    ]


def _lines(part: CheckedPart, frame: _Frame, away: int) -> tuple[list[chart.Plot], list[chart.Plot]]:
    """The axis, the cones and the mounting distance, which stands on the side `away` from the mate; and their texts."""
    gear, apex, corners = part.part.toothings[0].gear, frame.apex, part.part.toothings[0].outline[0]
    radius, z = (float(value) for value in cone_point(gear, gear.cone_distance, 0.0))
    step, top = 0.1 * gear.cone_distance, max(apex, float(part.mesh.bounds[1, 2]))
    outside = away * (float(np.abs(part.mesh.bounds[:, 0]).max()) + step)
    traces = [
        chart.through(frame([(0, min(0, apex) - step), (0, top + step)]), chart.INK, width=0.8, dash=chart.CENTRE_LINE),
        chart.through(
            frame([(-radius, apex + z), (0, apex), (radius, apex + z)]), chart.RED, width=1, dash=chart.CENTRE_LINE
        ),
    ]
    for heel, toe in ((corners[0], corners[3]), (corners[1], corners[2])):
        # root and tip cone, on toward the axis, but no farther than the apex is
        onward = (toe - heel) / np.linalg.norm(toe - heel)
        end = toe + onward * min(gear.cone_distance - gear.width, toe[0] / max(-onward[0], 1e-9))
        traces.append(chart.through(frame(np.array([toe, end]) * [away, 1]), chart.FAINT, width=0.6, dash="dot"))
    for level, start in ((0.0, away * part.part.blank.bed_radius), (apex, 0.0)):
        traces.append(
            chart.through(frame([(start, level), (outside + away * step / 4, level)]), chart.FAINT, width=0.6)
        )
    (x0, x1), (y0, y1) = frame([(outside, 0.0), (outside, apex)]).tolist()
    arrow = {"x": x0, "y": y0, "ax": x1, "ay": y1, "axref": "x", "ayref": "y", "text": "", "arrowside": "end+start"}
    arrow |= {"arrowhead": 2, "startarrowhead": 2, "arrowwidth": 1, "arrowsize": 1.4, "startarrowsize": 1.4}

    def text(words: str, point: tuple[float, float], slope: float) -> chart.Plot:
        x, y = frame(point).tolist()
        upright = 90 - (degrees(frame.angle + slope) + 89.999) % 180
        return {"x": x, "y": y, "text": words, "showarrow": False, "textangle": upright, "bgcolor": "white"}

    angle = f"δ = {dms(degrees(gear.pitch_angle))}"
    texts = [
        arrow | {"arrowcolor": chart.INK},
        text(number(apex, ".3f").text, (outside + away * step / 2.5, apex / 2), np.pi / 2),
        text(angle, (0.4 * away * radius, apex + 0.4 * z), np.arctan2(z, away * radius))
        | {"font": {"color": chart.RED}},
    ]
    return traces, texts


def axial_section(mesh: Mesh, job: Job) -> Figure:
    """The first gear's axis is level, with its back to the left."""
    bodies, lines, texts = (list[chart.Plot]() for _ in range(3))
    parts, indices = job.parts, [job.index(gear.member) for gear in mesh.gears]
    for index, angle, away in zip(indices, (0.0, mesh.pair.shaft_angle), (-1, 1), strict=True):
        frame = _Frame(parts[index], angle - np.pi / 2)
        more, words = _lines(parts[index], frame, away)
        bodies, lines, texts = bodies + _part(parts[index], index, frame), lines + more, texts + words
    lines[1] |= {"name": "pitch cones", "showlegend": True}
    lines[2] |= {"name": "tip and root cones", "showlegend": True}
    points = np.hstack([np.array([trace["x"], trace["y"]], dtype=float) for trace in bodies + lines])
    low, high = np.nanmin(points, axis=1), np.nanmax(points, axis=1)
    ranges = np.array([low, high]).T + 0.06 * (high - low).max() * np.array([-1, 1])
    plot = chart.drawing(bodies + lines, *ranges, annotations=texts)
    plot["layout"]["legend"] |= {"traceorder": "normal", "x": 0.5, "xanchor": "center"}
    caption = "The arrows are the mounting distances, from the apex to each gear's back. The teeth are shown uncut."
    return Figure("Axial section", plot, caption, wide=True, height=560)
