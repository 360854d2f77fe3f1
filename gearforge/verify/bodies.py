"""The bodies of a closed mesh, each judged by itself: the sum of their volumes would hide one that is inside out."""

from collections.abc import Sequence

import numpy as np
import shapely

from gearforge.core.arrays import Array
from gearforge.verify.large_mesh import LargeMesh, Numbers, batches
from gearforge.verify.soundness import INSIDE_OUT

_PROBES, _LEAST_PROBES = 2000, 50  # points of each body at which the other bodies are looked for
_DEPTH = 1e-6  # of the largest coordinate, or some ten steps of single precision: bodies nearer than this only touch
_SLANT = np.array([0.0137, 0.0071])  # x and y for each z of the rays, so that they run along no wall and meet no edge


def _winding_numbers(mesh: LargeMesh, faces: Numbers, points: Array) -> Array:
    """For each point, 1 if it is inside this closed surface, −1 if that faces inward as well, and 0 outside.

    This counts the triangles through which a ray from the point leaves, less those through which it enters.
    """
    starts = points[:, :2] - points[:, 2:] * _SLANT
    tree, numbers = shapely.STRtree(shapely.points(starts)), np.zeros(len(points), int)
    for own in batches(len(faces)):
        triangles = mesh.triangles(faces[own])
        batch = triangles[..., :2] - triangles[..., 2:] * _SLANT
        face, point = tree.query(shapely.box(*batch.min(axis=1).T, *batch.max(axis=1).T))
        x, y = (batch[face] - starts[point, None]).T
        weights = np.roll(x, -1, axis=0) * np.roll(y, -2, axis=0) - np.roll(y, -1, axis=0) * np.roll(x, -2, axis=0)
        facing = (weights > 0).all(axis=0).astype(int) - (weights < 0).all(axis=0)
        heights = triangles[face, :, 2].T - points[point, 2]
        np.add.at(numbers, point, facing * (facing * np.sum(weights * heights, axis=0) > 0))
    return numbers


def _enclosures(mesh: LargeMesh, bodies: Sequence[Numbers], all_areas: Array, depth: float) -> list[Array]:
    """For points just under the surface of each body, in how many other bodies they lie, less the cavities."""
    chance, areas = np.random.default_rng(0), (all_areas[faces] + 1e-300 for faces in bodies)
    # the middles of its triangles, which find a small body's corners, and points spread evenly over its area
    middles = [faces if len(faces) <= _PROBES else chance.choice(faces, _PROBES, replace=False) for faces in bodies]
    spread = max(_PROBES // len(bodies), _LEAST_PROBES)
    probed = [
        np.append(own, chance.choice(faces, spread, p=area / area.sum()))
        for own, faces, area in zip(middles, bodies, areas, strict=True)
    ]
    weights = np.vstack(
        [np.vstack([np.full((len(own), 3), 1 / 3), chance.dirichlet([2, 2, 2], spread)]) for own in middles]
    )
    counts, faces = [len(own) for own in probed], np.concatenate(probed)
    normals = mesh.crosses(faces) / (2 * all_areas[faces, None] + 1e-300)
    points = np.einsum("ij,ijk->ik", weights, mesh.triangles(faces)) - depth * normals
    owners, found = np.repeat(np.arange(len(bodies)), counts), np.zeros(len(points), int)
    tree = shapely.STRtree(shapely.points(points[:, :2]))
    for body, own in enumerate(bodies):
        x, y = (mesh.vertices[:, axis][mesh.faces[own]] for axis in (0, 1))
        near = tree.query(shapely.box(x.min(), y.min(), x.max(), y.max()))
        del x, y
        near = near[owners[near] != body]
        if len(near):
            found[near] += _winding_numbers(mesh, own, points[near])
    return np.split(found, np.cumsum(counts)[:-1])


def body_faults(mesh: LargeMesh) -> tuple[list[str], int]:
    """What is wrong with the bodies of a closed and consistently wound mesh, and how many reach into another.

    A surface that faces inward is sound where it lies within a body: it is the wall of a cavity.
    """
    labels = mesh.body_numbers()
    bodies = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
    origins = mesh.triangles(np.array([faces[0] for faces in bodies]))[:, 0]  # so that a flat body's volume is 0
    volumes, areas = np.zeros(len(bodies)), np.empty(len(labels))
    for own in batches(len(labels)):
        crosses, corners = mesh.crosses(own), mesh.triangles(own)[:, 0] - origins[labels[own]]
        np.add.at(volumes, labels[own], np.einsum("ij,ij->i", corners, crosses) / 6)
        areas[own] = np.linalg.norm(crosses, axis=1) / 2
    if len(bodies) == 1:
        return [] if volumes[0] > 0 else [INSIDE_OUT], 0
    depth = _DEPTH * float(np.abs(mesh.bounds).max())
    is_flat = np.abs(volumes) <= depth / 10 * np.bincount(labels, areas)
    inside_out = overlapping = 0
    for volume, flat, enclosures in zip(volumes, is_flat, _enclosures(mesh, bodies, areas, depth), strict=True):
        if flat or (volume < 0 and enclosures.min() < 1):
            inside_out += 1
        elif volume > 0 and enclosures.max() > 0:
            overlapping += 1
    found = []
    if inside_out:
        found.append(f"it is inside out or has no volume in {inside_out} of its {len(bodies)} bodies")
    if overlapping:
        found.append("some of its bodies overlap")
    return found, overlapping
