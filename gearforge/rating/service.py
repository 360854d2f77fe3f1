"""What a set of gears is made of, and how it runs."""

from dataclasses import dataclass
from typing import Self

from gearforge.design.load import RUNNING_DEFAULTS, Load
from gearforge.design.materials import Material

UNKNOWN = Material(name="unknown")
"""Stands for the material of a design that names none."""


@dataclass(frozen=True)
class Service:
    """The load options, in their own units, with the defaults filled in."""

    torque: float
    speed: float | None
    materials: tuple[Material, ...]
    application_factor: float
    peak_torque: float | None
    life: float
    lubrication: str
    friction: float | None
    ambient: float
    housing: str
    housing_area: float | None
    duty: float

    @classmethod
    def of(cls, design: Load) -> Self:
        """Of a design that has a torque."""
        assert design.torque
        names = (*RUNNING_DEFAULTS, "speed", "peak_torque", "friction", "housing_area")
        options = {**dict.fromkeys(names), **RUNNING_DEFAULTS, **design.given()}
        return cls(
            design.torque,
            materials=design.each("material", UNKNOWN),
            application_factor=design.application_factor or 1.0,
            **{name: options[name] for name in names},
        )

    @property
    def has_materials(self) -> bool:
        return self.materials[0] is not UNKNOWN

    @property
    def peak(self) -> float:
        """The largest torque that the gears meet."""
        return max(self.peak_torque or 0.0, self.application_factor * self.torque)
