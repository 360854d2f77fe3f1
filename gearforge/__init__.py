"""Gears that print and run.

The names below are the public API; everything else in the package may change. Each is imported when it is first used,
so that importing gearforge costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gearforge.version import __version__ as __version__

if TYPE_CHECKING:
    from gearforge.design.family import Family, load_family
    from gearforge.design.files import load
    from gearforge.design.kinds import Bevel, Design, Helical, Planetary, Rack, Ring, Spur
    from gearforge.design.materials import Material
    from gearforge.design.printing import Printer
    from gearforge.errors import BuildError, DesignError, Finding, GearforgeError
    from gearforge.family.outcome import FamilyResult, Outcome
    from gearforge.family.run import build_family
    from gearforge.part import Part
    from gearforge.result import Result, build

__all__ = [
    "Bevel",
    "BuildError",
    "Design",
    "DesignError",
    "Family",
    "FamilyResult",
    "Finding",
    "GearforgeError",
    "Helical",
    "Material",
    "Outcome",
    "Part",
    "Planetary",
    "Printer",
    "Rack",
    "Result",
    "Ring",
    "Spur",
    "build",
    "build_family",
    "load",
    "load_family",
]

_HOMES = {
    "design.family": ("Family", "load_family"),
    "design.files": ("load",),
    "design.kinds": ("Bevel", "Design", "Helical", "Planetary", "Rack", "Ring", "Spur"),
    "design.materials": ("Material",),
    "design.printing": ("Printer",),
    "errors": ("BuildError", "DesignError", "Finding", "GearforgeError"),
    "family.outcome": ("FamilyResult", "Outcome"),
    "family.run": ("build_family",),
    "part": ("Part",),
    "result": ("Result", "build"),
}

if not TYPE_CHECKING:  # so that a type checker still reports a misspelt name

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"gearforge.{home}"), name)
        raise AttributeError(f"module 'gearforge' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
