"""Where a gear's mate stands when the pair is mounted with errors."""

from dataclasses import dataclass

import numpy as np

from gearforge.core.poses import Pose, move, transformed, turn
from gearforge.teeth.pair import Pair, pitch_point
from gearforge.teeth.wrap import Wrap


@dataclass(frozen=True)
class Errors:
    """Errors of assembly, in mm and radians. All but `axial` move the second gear."""

    centre: float = 0.0
    axial: tuple[float, float] = (0.0, 0.0)  # of each gear, toward its own −Z
    tilt: float = 0.0  # in the plane of the axes
    skew: float = 0.0  # across it


def mounted(first: Wrap, pair: Pair, relative: Pose, errors: Errors) -> Pose:
    """`relative`, the pose of the second gear's file in the first's, with the errors."""
    frame = turn(pair.toward_mesh(relative))  # the axes lie in its XZ plane, and the mesh toward +X
    point = transformed(pitch_point(first, pair, relative), frame.T)
    error = pair.misalignment(errors.centre, errors.tilt, errors.skew, point, np.array(first.origin))
    return np.asarray(move(z=errors.axial[0]) @ frame @ error @ frame.T @ relative @ move(z=-errors.axial[1]))
