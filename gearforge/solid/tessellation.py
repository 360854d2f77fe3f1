"""The mesh of a solid. One pitch is sampled from the solid's own surfaces and repeated; the kernel meshes the core.

The kernel's mesher is not used on the teeth: it needs fifteen times the triangles to hold a tolerance on them.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import ceil, sqrt

import numpy as np
import shapely
from OCP.BRep import BRep_Tool
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTools import BRepTools
from OCP.IMeshTools import IMeshTools_Parameters
from OCP.TopAbs import TopAbs_Orientation
from OCP.TopLoc import TopLoc_Location

from gearforge.core.arrays import Array
from gearforge.core.errors import BuildError
from gearforge.parts.blank import Seat
from gearforge.parts.part import Body
from gearforge.parts.shapes import Point
from gearforge.solid import bar
from gearforge.solid.engraving import engraved_face
from gearforge.solid.kernel import Shape, compound
from gearforge.solid.row import Row
from gearforge.solid.sampling import sample
from gearforge.solid.triangles import Indices, grid_triangles, polygon_triangles, ring_triangles


@dataclass
class Triangles:
    """Vertices and triangles, as they are gathered."""

    vertices: Array = field(default_factory=lambda: np.empty((0, 3)))
    faces: list[Indices] = field(default_factory=list)
    chord_error: float = 0.0  # measured on the flanks

    def add(self, points: Array) -> Indices:
        """Takes in points (…, 3), and gives their numbers in the same shape."""
        numbers = len(self.vertices) + np.arange(points.size // 3).reshape(points.shape[:-1])
        self.vertices = np.vstack([self.vertices, points.reshape(-1, 3)])
        return numbers


def _repeated(row: Row, points: Array, numbers: range) -> Array:
    motions = np.array([row.wrap.motion(number * row.wrap.gear.pitch) for number in numbers])
    moved = points.reshape(-1, 3) @ motions[:, :3, :3].transpose(0, 2, 1) + motions[:, None, :3, 3]
    return np.asarray(moved.reshape(len(numbers), *points.shape))


def _add_teeth(mesh: Triangles, row: Row, tolerance: float, error: float) -> tuple[Indices, list[int]]:
    """Adds a row's strips. Gives the grid of its vertices, and where in it the stations are."""
    grids, cells, chord_error = sample(row, tolerance, error)
    points, diagonals = [], []
    for strips, numbers in row.runs:
        run = _repeated(row, np.concatenate([grids[id(strip)].points[:-1] for strip in strips]), numbers)
        points.append(run.reshape(-1, *run.shape[2:]))
        diagonals += [np.concatenate([grids[id(strip)].diagonals for strip in strips])] * len(numbers)
    if not row.is_closed:
        points.append(_repeated(row, grids[id(strips[-1])].points[-1], numbers))
    grid = mesh.add(np.concatenate(points))
    grid = np.vstack([grid, grid[:1]]) if row.is_closed else grid
    mesh.faces.append(grid_triangles(grid, np.concatenate(diagonals)))
    mesh.chord_error = max(mesh.chord_error, chord_error)
    return grid, [0, *np.cumsum(cells)]


def _add_end(mesh: Triangles, row: Row, end: int, outline: Indices, corner: Point, error: float) -> Indices:
    """Adds the end face of a round row, down to a ring half way between its teeth and the core. Gives that ring."""
    root, teeth = row.root(end), row.wrap.gear.teeth
    ring = (row.edge(end, corner)[:2] + corner) / 2
    down = (corner - root[:2]) / np.linalg.norm(corner - root[:2])

    def flat(distance: Array, angle: Array) -> Array:
        """The cone rolled out. `distance` runs down it from the ring."""
        radius, turned = ring[0] + distance * down[0], angle * down[0]
        sag = radius * angle * np.sin(turned / 2) * np.sinc(turned / (2 * np.pi))
        return np.column_stack([radius * angle * np.sinc(turned / np.pi), distance - sag])

    def in_space(distance: Array, angle: Array) -> Array:
        return row.wrap.cartesian(np.column_stack([ring + distance[:, None] * down, root[2] + angle]))

    step = (len(outline) - 1) // teeth
    x, y, z = mesh.vertices[outline[: step + 1]].T
    distances = (np.column_stack([np.hypot(x, y), z]) - ring) @ down
    around = np.linspace(0, row.sweep, ceil(abs(row.sweep) * sqrt(ring[0] / (8 * error))) + 1)
    angles = np.unwrap(np.arctan2(y, x)) - np.arctan2(y[0], x[0])
    boundary = flat(np.concatenate([distances, 0 * around]), np.concatenate([angles, around[::-1]]))
    inner = np.empty((2, 0))
    if abs(down[1]) > 1e-6:  # a cone is curved, so a tooth's end needs points inside it as well
        gap = max(sqrt(8 * error * ring[0] / abs(down[1])), 0.05 * row.wrap.gear.module)
        lines = np.arange(-gap / 2, distances.min(), -gap), np.arange(angles.min(), angles.max(), gap / ring[0])
        inner = np.array([axis.ravel() for axis in np.meshgrid(*lines)])
        inner = inner[:, shapely.contains_xy(shapely.Polygon(boundary).buffer(-gap / 3), *flat(*inner).T)]
    triangles = polygon_triangles(boundary, flat(*inner))
    rings = mesh.add(_repeated(row, in_space(0 * around[:-1], around[:-1]), range(teeth)))
    insides = mesh.add(_repeated(row, in_space(*inner), range(teeth)))
    edges = outline[np.arange(teeth)[:, None] * step + np.arange(step + 1)]
    numbers = np.hstack([edges, np.roll(rings[:, :1], -1, axis=0), rings[:, ::-1], insides])
    mesh.faces.append(numbers[:, triangles if end else triangles[:, ::-1]].reshape(-1, 3))
    return rings.ravel()


def add_core(mesh: Triangles, faces: Sequence[Shape], error: float) -> Indices:
    """Adds these faces of the core, as the kernel meshes them. Gives the numbers of their vertices."""
    settings = IMeshTools_Parameters()
    settings.Deflection, settings.Angle, settings.Relative, settings.InParallel = error, 0.5, False, False
    settings.ControlSurfaceDeflection = False  # cones and cylinders follow from their edges
    core, corners = compound(faces), []
    BRepMesh_IncrementalMesh(core, settings)
    for face in faces:
        location = TopLoc_Location()
        facets = BRep_Tool.Triangulation_s(face, location)
        if facets is None:
            raise BuildError("The kernel could not mesh a face of the body.")
        motion = location.Transformation()
        nodes = np.array([facets.Node(n + 1).Transformed(motion).Coord() for n in range(facets.NbNodes())])
        triangles = np.array([facets.Triangle(n + 1).Get() for n in range(facets.NbTriangles())]) - 1
        corners.append(
            nodes[triangles[:, ::-1] if face.Orientation() == TopAbs_Orientation.TopAbs_REVERSED else triangles]
        )
    BRepTools.Clean_s(core)
    points, triangles = np.unique(np.concatenate(corners).reshape(-1, 3) + 0.0, axis=0, return_inverse=True)
    triangles = triangles.reshape(-1, 3)
    # in an order of their own, since the kernel's order of faces may differ from run to run
    triangles = np.take_along_axis(triangles, (triangles.argmin(axis=1)[:, None] + np.arange(3)) % 3, axis=1)
    numbers = mesh.add(points)
    mesh.faces.append(numbers[triangles[np.lexsort(triangles.T)]])
    return numbers


def round_mesh(
    rows: Sequence[Row], seats: Sequence[Seat], faces: Sequence[Shape], tolerance: float, error: float
) -> Triangles:
    """The triangles of a round part. `faces` are those of its core that the teeth leave bare.

    `tolerance` is the chord error on the flanks, and `error` that elsewhere.
    """
    ends = [(row, end, seat[end]) for row, seat in zip(rows, seats, strict=True) for end in (0, -1)]
    mesh = Triangles()
    inside = add_core(mesh, faces, error)
    x, y, z = mesh.vertices[inside].T
    grids = {row: _add_teeth(mesh, row, tolerance, error)[0] for row in rows}
    for row, end, corner in ends:
        ring = _add_end(mesh, row, end, grids[row][:, end], corner, error)
        circle = inside[np.hypot(np.hypot(x, y) - corner[0], z - corner[1]) < 1e-6]
        band = ring_triangles(mesh.vertices, *((ring, circle) if end else (circle, ring)))
        mesh.faces.append(band if row.wrap.rate > 0 else band[:, ::-1])
    return mesh


def rack_mesh(rows: Sequence[Row], body: Body, tolerance: float, error: float) -> Triangles:
    """The same for a rack."""
    mesh = Triangles()
    grids = [_add_teeth(mesh, row, tolerance, error) for row in rows]
    loops = bar.loops(rows)
    corners = dict.fromkeys(corner for loop in loops for corner in loop if corner.level != "root")
    numbers = dict(zip(corners, mesh.add(np.array([bar.position(c, rows, body) for c in corners])), strict=True))

    def side(start: bar.Corner, end: bar.Corner) -> Indices:
        """The vertices from one corner up to the next."""
        if start.level != "root":
            return np.array([numbers[start]])
        grid, stations = grids[start.row]
        if end.level != "root":
            return grid[[-start.side], stations[start.station]]
        if start.side != end.side:
            return grid[:: end.side - start.side, stations[start.station]][:-1]
        return np.asarray(
            grid[-start.side, np.arange(stations[start.station], stations[end.station], end.station - start.station)]
        )

    for loop in loops:
        outline = np.concatenate([side(*ends) for ends in pairwise([*loop, loop[0]])])
        points = mesh.vertices[outline]
        normal = bar.normal_of(points)
        if body.engraving and normal[2] > 0.999 and abs(points[0, 2] - body.engraving.z) < 1e-6:
            more, triangles = engraved_face(points, body.engraving)
            mesh.faces.append(np.concatenate([outline, mesh.add(more)])[triangles])
        else:
            mesh.faces.append(outline[polygon_triangles(np.delete(points, np.argmax(np.abs(normal)), axis=1))])
    return mesh
