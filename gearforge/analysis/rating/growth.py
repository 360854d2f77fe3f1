"""The backlash that heat and moisture take from a mesh whose shafts stay where they are."""

from math import cos
from typing import NamedTuple

from gearforge.analysis.rating.assessment import Assessment
from gearforge.formulas.heat import backlash_loss
from gearforge.formulas.involute import transverse_pressure_angle
from gearforge.teeth.gear import Gear

MADE_AT = 20.0  # °C, at which sizes are stated (ISO 1)
NEARLY_ALL = 0.9
"""The share of its backlash that a mesh may lose."""


class BacklashLoss(NamedTuple):
    """In mm. It is negative where the mesh opens, as in the cold, or where a ring grows more than its pinion."""

    thermal: float | None
    moisture: float


def _reach(gear: Gear) -> float:
    """How far the teeth move toward their mate as the gear doubles in size. A rack's stay, and a ring's draw back."""
    if not gear.curvature:
        return 0.0
    return gear.pitch_radius * abs(cos(gear.pitch_angle)) * (1 if gear.curvature > 0 else -1)


def backlash_lost(found: Assessment) -> BacklashLoss:
    """The whole gear is taken at the temperature of its roots, and a metal one that has none at the ambient."""
    thermal = moisture = 0.0
    for own, loads in zip(found.mesh.gears, found.loads, strict=True):
        temperature = found.service.ambient if loads.root_temperature is None else loads.root_temperature
        reach, material = _reach(own.gear), own.material
        # a ring's growth opens its mesh, so it gets no credit for a stand-in
        if reach > 0 or material.expansion is not None:
            thermal += reach * own.properties.expansion * (material.reaches(temperature) - MADE_AT)
        if reach > 0 or material.swelling is not None:
            moisture += reach * own.properties.swelling
    contact = found.mesh.contact  # a cycloid has no pressure angle at the pitch point, and gets its largest
    angle = float(contact.path.angle(0.0)) or max(
        abs(float(contact.path.angle(s))) for s in (contact.start, contact.end)
    )
    if crossing := found.mesh.pair.second.crossing:  # whose path of contact is that of the normal section
        angle = float(transverse_pressure_angle(angle, crossing.helix_angles[1]))
    return BacklashLoss(
        float(backlash_loss(thermal, angle)) if found.service.speed else None, float(backlash_loss(moisture, angle))
    )
