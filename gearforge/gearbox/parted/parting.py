"""The plane in which a housing is parted. Every shaft stands upright on it or lies in it, so that both halves print."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from gearforge.core.arrays import Array
from gearforge.core.poses import Pose

_SAME = 1e-6


def _normals(frames: Sequence[Pose]) -> Iterator[Array]:
    """Those of the shafts themselves come first, from the last one back."""
    yield from (frame[:3, 2] for frame in reversed(frames))
    for one, other in combinations(frames, 2):
        for second in (other[:3, 2], other[:3, 3] - one[:3, 3]):
            if (size := np.linalg.norm(normal := np.cross(one[:3, 2], second))) > _SAME:
                yield normal / size


def _frame(frames: Sequence[Pose], normal: Array) -> Pose | None:
    """Its X follows the first shaft that lies in it, or else leads from the first shaft to the last."""
    cosines = np.abs([frame[:3, 2] @ normal for frame in frames])
    lying = [frame for frame, cosine in zip(frames, cosines, strict=True) if cosine < _SAME]
    if (cosines > 1 - _SAME).sum() + len(lying) < len(frames) or (
        lying and np.ptp([it[:3, 3] @ normal for it in lying]) > 1e-4
    ):
        return None
    origin, ways = (lying or frames)[0][:3, 3], [frame[:3, 2] for frame in lying]
    ways += [frame[:3, 3] - origin for frame in reversed(frames)]
    x = next(flat for way in ways if np.linalg.norm(flat := way - way @ normal * normal) > 1e-3)
    x, frame = x / np.linalg.norm(x), np.eye(4)
    frame[:3] = np.column_stack([x, np.cross(normal, x), normal, origin])
    return frame


def parting_frames(frames: Sequence[Pose]) -> list[Pose]:
    """A frame on each such plane, the best first, for shafts along the Z axes of these frames."""
    found: list[Pose] = []
    for normal in _normals(frames):
        if (
            all(abs(normal @ known[:3, 2]) < 1 - _SAME for known in found)
            and (own := _frame(frames, normal)) is not None
        ):
            found.append(own)
    return found
