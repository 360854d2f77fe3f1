"""Where a gear's mate stands when the pair is mounted with errors."""

from dataclasses import dataclass

import numpy as np

from gearforge.geometry.assembly import move, transformed, turn
from gearforge.geometry.solve import Array
from gearforge.tooth.wrap import Wrap


@dataclass(frozen=True)
class Errors:
    """Errors of assembly, in mm and radians. All but `axial` move the second gear."""

    centre: float = 0.0
    axial: tuple[float, float] = (0.0, 0.0)  # of each gear, toward its own −Z
    tilt: float = 0.0  # in the plane of the axes
    skew: float = 0.0  # across it


def _toward_mesh(second: Wrap, relative: Array) -> float:
    """The angle about the first gear's axis at which it meets the second."""
    if second.gear.cone:
        x, y = -relative[:2, 2]
    elif second.gear.is_rack:
        x, y = -relative[:2, 1]
    else:
        x, y = relative[:2, 3] * np.sign(second.gear.curvature)
    return float(np.arctan2(y, x))


def pitch_point(first: Wrap, second: Wrap, relative: Array) -> Array:
    """Where the first gear's pitch surface faces the second at mid-face, in the first gear's file."""
    width = min(first.gear.width, second.gear.width) if first.gear.cone else first.gear.width
    return first.cartesian(np.array([*first.meridian(0.0, width / 2), _toward_mesh(second, relative)]))


def _about(point: Array, rotation: Array) -> Array:
    return move(*point) @ rotation @ move(*-point)


def mounted(first: Wrap, second: Wrap, relative: Array, errors: Errors) -> Array:
    """`relative`, from the second gear's file into the first's, with the errors.

    Shafts turn about the pitch point at mid-face, so that the error of angle brings none of distance with it.
    A bevel pair's tilt is about its apex: an error of the shaft angle.
    """
    frame = turn(_toward_mesh(second, relative))  # the axes lie in its XZ plane, and the mesh toward +X
    point = transformed(pitch_point(first, second, relative), frame.T)
    if first.gear.cone and second.gear.cone:
        lie = turn(-first.gear.cone.pitch_angle - second.gear.cone.pitch_angle, 1)
        shift, tilt = move(y=errors.centre), _about(np.array(first.origin), turn(-errors.tilt, 1))
    else:
        lie = np.eye(4)
        shift = move(-errors.centre if second.gear.is_ring else errors.centre)
        tilt = _about(point, turn(errors.tilt, 1))
    skew = _about(point, lie @ turn(errors.skew, 0) @ lie.T)
    error = frame @ shift @ tilt @ skew @ frame.T
    return move(z=errors.axial[0]) @ error @ relative @ move(z=-errors.axial[1])
