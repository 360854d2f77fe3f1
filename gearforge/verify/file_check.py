"""The mesh checks on an STL file, which may hold one body or a plate of several."""

from pathlib import Path
from typing import Any

import numpy as np

from gearforge.design.text import FORMAT_VERSION
from gearforge.verify.stl_file import read_stl


def check_file(path: Path) -> dict[str, Any]:
    """What was measured, and the faults. Raises DesignError if the file is not a whole STL file."""
    triangles, encoding = read_stl(path)
    from trimesh import Trimesh  # slow, so only now

    from gearforge.verify.bodies import body_faults
    from gearforge.verify.soundness import has_volume, soundness, surface_faults

    mesh = Trimesh(triangles.reshape(-1, 3) + np.float32(0), np.arange(3 * len(triangles)).reshape(-1, 3))
    checks, uses = soundness(mesh), np.bincount(mesh.edges_unique_inverse)
    found = surface_faults(checks)
    checks |= {"open_edges": int(np.sum(uses == 1)), "overused_edges": int(np.sum(uses > 2))}
    if has_volume(checks):
        faults_of_bodies, checks["overlapping_bodies"] = body_faults(mesh)
        found += faults_of_bodies
    else:
        del checks["volume"]
    return {
        "format_version": FORMAT_VERSION,
        "file": str(path),
        "encoding": encoding,
        "sound": not found,
        "faults": found,
        "size": mesh.extents.tolist(),
        "checks": checks,
    }
