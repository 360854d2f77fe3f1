"""The mesh checks on an STL file."""

from pathlib import Path
from typing import Any

import numpy as np

from gearforge.design.text import FORMAT_VERSION
from gearforge.verify.stl_file import read_stl


def check_file(path: Path) -> dict[str, Any]:
    """What was measured, and the faults. Raises DesignError if the file is not a whole STL file."""
    triangles, encoding = read_stl(path)
    from trimesh import Trimesh  # slow, so only now

    from gearforge.verify.soundness import faults, soundness

    mesh = Trimesh(triangles.reshape(-1, 3) + np.float32(0), np.arange(3 * len(triangles)).reshape(-1, 3))
    checks, uses = soundness(mesh), np.bincount(mesh.edges_unique_inverse)
    found = faults(checks)
    checks |= {"open_edges": int(np.sum(uses == 1)), "overused_edges": int(np.sum(uses > 2))}
    if not (checks["watertight"] and checks["winding_consistent"]):
        del checks["volume"]  # it has none
    return {
        "format_version": FORMAT_VERSION,
        "file": str(path),
        "encoding": encoding,
        "sound": not found,
        "faults": found,
        "size": mesh.extents.tolist(),
        "checks": checks,
    }
