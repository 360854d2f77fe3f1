"""The mesh checks on an STL file, which may hold one body or a plate of several."""

from pathlib import Path
from typing import Any

import numpy as np

from gearforge.design.text import FORMAT_VERSION
from gearforge.verify.stl_file import read_stl


def check_file(path: Path) -> dict[str, Any]:
    """What was measured, and the faults. Raises DesignError if the file is not a whole STL file."""
    triangles, encoding = read_stl(path)
    from gearforge.verify.bodies import body_faults  # slow, so only now
    from gearforge.verify.large_mesh import LargeMesh
    from gearforge.verify.soundness import has_volume, surface_faults

    mesh = LargeMesh(triangles)
    del triangles  # and with them the file's bytes
    checks = mesh.soundness()
    found = surface_faults(checks)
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
        "size": np.ptp(mesh.bounds, axis=0).tolist(),
        "checks": checks,
    }
