"""What happens along the path of contact, as arrays."""

import numpy as np

from gearforge.geometry.solve import Array
from gearforge.plan.loaded import train_of
from gearforge.plan.plan import Mating, Plan
from gearforge.rating.heat import friction, mesh_power
from gearforge.rating.service import Service
from gearforge.rating.sliding import friction_share, load_share

_POINTS = 201


def along_path(plan: Plan, mating: Mating) -> dict[str, Array]:
    """The drive flanks, from the first gear's root to its tip; of a bevel pair, at mid-face.

    `sliding_speed` needs a speed, and `heat` materials as well.
    """
    train = train_of(plan.design, plan.recipes)
    mesh = next(mesh for mesh in train.meshes if mesh.indices == mating.indices)
    contact = mesh.contact
    s = np.linspace(contact.start, contact.end, _POINTS)
    arrays = {
        "position": s * mesh.scale,
        "specific_sliding": np.array(contact.specific_sliding(s)),
        "relative_curvature": contact.relative_curvature(s) / mesh.scale,
        "load_share": load_share(contact, s, mesh.overlap_ratio),
    }
    if plan.design.speed:
        service = Service.of(plan.design)
        arrays["sliding_speed"] = contact.sliding_speed(s) * train.pitch_speed(plan.design.speed) * mesh.pair.spread
        if rubbing := friction(mesh, service):
            scale = mesh_power(train, service) * rubbing.coefficient * mesh.obliquity
            arrays["heat"] = friction_share(contact, s, mesh.overlap_ratio) * scale
    return arrays
