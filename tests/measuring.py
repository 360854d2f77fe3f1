"""Ways to get at designs and to measure parts, shared by the tests."""

import shlex
from functools import cache

import numpy as np

from gearforge import build
from gearforge.building import plan_for
from gearforge.io.designs import design_from

_SHORT = {"-m": "module", "-z": "teeth", "-b": "width"}


def design(line, **changes):
    """The design of a command line, such as "spur -m 2 -z 20:40"."""
    kind, *words = shlex.split(line)
    options = {}
    for flag, value in zip(words[::2], words[1::2], strict=True):
        name = _SHORT.get(flag, flag[2:].replace("-", "_"))
        options[name] = [*options.get(name, ()), value] if name == "stage" else value
    return design_from({"kind": kind, **options, **changes})


def numbers(line):
    return build(design(line), dry_run=True).report


def planned(line):
    return plan_for(design(line), dry_run=True)


@cache
def built(line):
    return build(design(line))


def laid_out(result):
    """The plates on which a result's parts lie, on the default printer's bed."""
    import shapely

    from gearforge.io.job import Job
    from gearforge.io.plate import Bed, plates

    return plates(Job(result._plan, result._parts, result.report, None), Bed(shapely.box(0, 0, 220, 220)))


def codes(report):
    return {warning["code"] for warning in report["warnings"]}


def warning(report, code):
    return next(warning["message"] for warning in report["warnings"] if warning["code"] == code)


def distance(point, shape):
    """From a point to the nearest face of a CadQuery shape."""
    import cadquery

    return cadquery.Vertex.makeVertex(*point).distance(shape)


def faces_near(solid, point, reach):
    """The faces of a solid whose boxes come within reach of a point, as one shape: measuring to them is quick."""
    import cadquery

    def is_near(face):
        corners = np.array([vertex.toTuple() for vertex in face.Vertices()])
        return np.all(corners.min(axis=0) - reach < point) and np.all(point < corners.max(axis=0) + reach)

    return cadquery.Compound.makeCompound([face for face in solid.Faces() if is_near(face)])


def tooth_middle(mesh, radius, z, near):
    """The angle of the middle of the tooth nearest to the angle `near`, where a circle about the axis cuts a mesh."""
    from trimesh.intersections import mesh_plane

    lines, faces = mesh_plane(mesh, [0, 0, 1], [0, 0, z], return_faces=True)
    ends = lines[..., 0] + 1j * lines[..., 1]
    outside = np.abs(ends) - radius
    cut = outside[:, 0] * outside[:, 1] < 0
    points = ends[cut, 0] + (ends[cut, 1] - ends[cut, 0]) * outside[cut, 0] / (outside[cut, 0] - outside[cut, 1])
    leading = (mesh.face_normals[faces[cut], :2] @ [1, 1j] / points).imag > 0
    angles = np.angle(points / np.exp(1j * near))
    rises, falls = np.sort(angles[~leading])[:-1], np.sort(angles[leading])
    middles = (rises + falls[np.searchsorted(falls, rises)]) / 2
    return near + middles[np.abs(middles).argmin()]
