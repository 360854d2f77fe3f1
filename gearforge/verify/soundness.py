"""Checks that hold for any printable mesh, whoever made it."""

from typing import Any

import numpy as np
from trimesh import Trimesh

INSIDE_OUT = "it is inside out or has no volume"
_FAULTS = {
    "watertight": "it is not closed",
    "winding_consistent": "its triangles are not wound consistently",
}


def soundness(mesh: Trimesh) -> dict[str, Any]:
    """The measurements, for a mesh whose coincident vertices have been merged."""
    corners = mesh.triangles
    return {
        "watertight": bool(mesh.is_watertight),
        "winding_consistent": bool(mesh.is_winding_consistent),
        "bodies": int(mesh.body_count),
        "degenerate_faces": int(np.count_nonzero(~mesh.nondegenerate_faces())),
        "triangles": len(corners),
        "volume": float(np.einsum("ij,ij->", corners[:, 0], mesh.triangles_cross) / 6),
    }


def surface_faults(checks: dict[str, Any]) -> list[str]:
    """What is wrong with the triangles of a mesh that measured so, however many bodies they form."""
    found = [fault for key, fault in _FAULTS.items() if not checks[key]]
    if checks["degenerate_faces"]:
        found.append(f"{checks['degenerate_faces']} of its triangles have no area")
    return found


def has_volume(checks: dict[str, Any]) -> bool:
    """Whether the mesh has an inside, so that its volume means something."""
    return all(checks[key] for key in _FAULTS)


def faults(checks: dict[str, Any]) -> list[str]:
    """What is wrong with one part's mesh that measured so; empty if nothing is."""
    found = surface_faults(checks)
    if has_volume(checks) and checks["volume"] <= 0:
        found.append(INSIDE_OUT)
    if checks["bodies"] != 1:
        found.append(f"it has {checks['bodies']} bodies")
    return found
