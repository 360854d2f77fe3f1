"""The tolerances that several layers must agree on. One that a single module uses is named there."""

COARSEST = 0.01
"""Modules of chord error. A coarser mesh or outline could cross itself at a thin tip."""
ELSEWHERE = 2.5
"""Times the mesh's tolerance, for faces that touch no mate."""
SINGLE_PRECISION = 3e-7
"""The relative error of a coordinate in an STL file."""
FILLET_SLACK = 1e-3
"""Modules. ISO 53 rounds its root radius of 0.37995 up to 0.38, and that is no interference."""
RUNNING_SHARE = 1 / 3
"""Modules of `running_clearance`, on all but fine teeth."""
SLIGHT_UNDERCUT = 0.006
"""Modules of undercut that do not count. So much have 17 teeth, the textbooks' limit."""


def allowed_overlap(module: float) -> float:
    """The overlap in mm that counts as touching. It is the error of rolling outlines that are polygons."""
    return 0.001 + 0.0003 * module


def running_clearance(module: float) -> float:
    """The gap in mm along the shaft between two faces that pass each other. It allows for end float and warping."""
    return max(0.5, round(module * RUNNING_SHARE, 1))
