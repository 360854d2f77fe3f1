"""Checks that hold for any printable mesh, whoever made it."""

from typing import Any

import numpy as np
from trimesh import Trimesh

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


def faults(checks: dict[str, Any]) -> list[str]:
    """What is wrong with a mesh that measured so; empty if nothing is."""
    found = [fault for key, fault in _FAULTS.items() if not checks[key]]
    if not found and checks["volume"] <= 0:
        found.append("it is inside out or has no volume")
    if checks["bodies"] != 1:
        found.append(f"it has {checks['bodies']} bodies")
    if checks["degenerate_faces"]:
        found.append(f"{checks['degenerate_faces']} of its triangles have no area")
    return found
