"""Poses: rigid motions, as 4×4 matrices that act on column vectors."""

from math import cos, sin
from typing import TypeAlias

import numpy as np

from gearforge.core.arrays import Array

Pose: TypeAlias = Array


def turn(angle: float, axis: int = 2) -> Pose:
    """Rotation about X (0), Y (1) or Z (2)."""
    matrix, a, b = np.eye(4), (axis + 1) % 3, (axis + 2) % 3
    matrix[a, a] = matrix[b, b] = cos(angle)
    matrix[a, b], matrix[b, a] = -sin(angle), sin(angle)
    return matrix


def move(x: float = 0.0, y: float = 0.0, z: float = 0.0) -> Pose:
    """Translation."""
    matrix = np.eye(4)
    matrix[:3, 3] = x, y, z
    return matrix


def transformed(points: Array, matrix: Pose) -> Array:
    """Points (…, 3) under a 4×4 matrix."""
    return np.asarray(points @ matrix[:3, :3].T + matrix[:3, 3])


def spin_of(pose: Pose, frame: Pose | None = None) -> float:
    """The angle by which a pose turns a gear about Z, or about that of a frame."""
    x, y = (pose if frame is None else np.linalg.inv(frame) @ pose)[:2, 0]
    return float(np.arctan2(y, x))


def about(point: Array, rotation: Pose) -> Pose:
    """The same rotation about another point than the origin."""
    return np.asarray(move(*point) @ rotation @ move(*-point))


def are_parallel(relative: Pose) -> bool:
    """Whether a pose leaves the Z axis parallel to itself, either way up, but for errors of rounding."""
    return bool(abs(relative[2, 2]) > 1 - 1e-9)


def enlarged(pose: Pose, factor: float) -> Pose:
    """The pose that a part has when it and its whole assembly are enlarged about their origins."""
    matrix = pose.copy()
    matrix[:3, 3] *= factor
    return matrix
