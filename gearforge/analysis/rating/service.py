"""How a gearset runs: the load options that hold for all its stages."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from gearforge.core.arrays import box_surface
from gearforge.core.poses import transformed
from gearforge.core.rounding import round_down
from gearforge.design.design import Design
from gearforge.gearset.gearset import Gearset


@dataclass(frozen=True)
class Service:
    """In the options' own units, with the defaults filled in. The torque and the speed are the first gear's."""

    torque: float
    speed: float | None
    application_factor: float
    peak_torque: float | None
    life: float
    ambient: float
    housing: str
    housing_area: float | None
    duty: float
    heat_model: str

    @classmethod
    def of(cls, gearset: Gearset) -> Self:
        """The service of a gearset whose design has a torque."""
        is_crossed, design = any(mesh.is_crossed for mesh in gearset.meshes), gearset.design
        service = cls.asked_by(design, is_crossed)
        is_sized = service.housing == "open" or service.housing_area
        if is_sized:
            return service
        return replace(service, housing_area=gearset.unit.area if gearset.unit else box_area(gearset))

    @classmethod
    def asked_by(cls, design: Design, is_crossed: bool) -> Self:
        """The same before the gears are laid out, so without the default area of a housing."""
        assert design.torque
        is_printed = any(material and material.is_printed for material in design.materials)
        return cls(
            design.torque,
            design.speed,
            design.application_factor or 1.0,
            design.peak_torque,
            design.life or 1000.0,
            20.0 if design.ambient is None else design.ambient,
            design.housing or ("closed" if design.gearbox else "open"),
            design.housing_area,
            design.duty or 1.0,
            design.heat_model or ("balance" if is_printed or is_crossed else "vdi"),
        )

    @property
    def peak(self) -> float:
        """The largest torque that the gears meet."""
        return max(self.peak_torque or 0.0, self.application_factor * self.torque)


def box_area(gearset: Gearset) -> float:
    """The surface in m² of the box that just holds the teeth in mesh."""
    corners = []
    for placed in gearset.gears:
        gear, wrap = placed.toothing.gear, placed.toothing.flank.wrap
        heights, places = np.meshgrid([gear.addendum, -gear.dedendum], [0.0, gear.width])
        radius, z = (values.reshape(-1, 1) for values in wrap.meridian(heights, places))
        sweep = np.radians(np.arange(0, 360, 5)) if wrap.is_closed else np.array([-0.5, gear.teeth - 0.5]) * gear.pitch
        points = wrap.cartesian(np.stack(np.broadcast_arrays(radius, z, sweep), axis=-1))
        corners.append(transformed(points.reshape(-1, 3), placed.member.placement))
    sides = np.ptp(np.concatenate(corners), axis=0)
    return max(round_down(1e-6 * box_surface(sides)), 1e-7)
