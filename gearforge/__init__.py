"""Gears that print and run.

The names below are the public API; everything else in the package may change. Each is imported when it is first used,
so that importing gearforge costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gearforge.version import __version__ as __version__

if TYPE_CHECKING:
    from gearforge.core.errors import BuildError, DesignError, Finding, GearforgeError
    from gearforge.costing.run import Costing, cost
    from gearforge.design.design import Design
    from gearforge.design.materials import Material
    from gearforge.design.printing import Printer
    from gearforge.evaluation.run import Evaluation, evaluate
    from gearforge.family.outcome import FamilyResult, Outcome
    from gearforge.family.run import build_family
    from gearforge.identification import Candidate, Identification, identify
    from gearforge.io.designs import load
    from gearforge.io.families import Family, load_family
    from gearforge.kinds.bevel import Bevel
    from gearforge.kinds.compound import Compound
    from gearforge.kinds.crossed import Crossed
    from gearforge.kinds.face import Face
    from gearforge.kinds.helical import Helical
    from gearforge.kinds.hypoid import Hypoid
    from gearforge.kinds.planetary import Planetary
    from gearforge.kinds.rack import Rack
    from gearforge.kinds.ring import Ring
    from gearforge.kinds.spur import Spur
    from gearforge.kinds.train import Train
    from gearforge.kinds.worm import Worm
    from gearforge.part import Part
    from gearforge.result import Result, build
    from gearforge.searching import Proposal, Shortlist, search
    from gearforge.stand.run import rig

__all__ = [
    "Bevel",
    "BuildError",
    "Candidate",
    "Compound",
    "Costing",
    "Crossed",
    "Design",
    "DesignError",
    "Evaluation",
    "Face",
    "Family",
    "FamilyResult",
    "Finding",
    "GearforgeError",
    "Helical",
    "Hypoid",
    "Identification",
    "Material",
    "Outcome",
    "Part",
    "Planetary",
    "Printer",
    "Proposal",
    "Rack",
    "Result",
    "Ring",
    "Shortlist",
    "Spur",
    "Train",
    "Worm",
    "build",
    "build_family",
    "cost",
    "evaluate",
    "identify",
    "load",
    "load_family",
    "rig",
    "search",
]

_HOMES = {
    "core.errors": ("BuildError", "DesignError", "Finding", "GearforgeError"),
    "stand.run": ("rig",),
    "evaluation.run": ("Evaluation", "evaluate"),
    "costing.run": ("Costing", "cost"),
    "design.design": ("Design",),
    "design.materials": ("Material",),
    "design.printing": ("Printer",),
    "family.outcome": ("FamilyResult", "Outcome"),
    "family.run": ("build_family",),
    "identification": ("Candidate", "Identification", "identify"),
    "io.designs": ("load",),
    "io.families": ("Family", "load_family"),
    "part": ("Part",),
    "result": ("Result", "build"),
    "searching": ("Proposal", "Shortlist", "search"),
}

if not TYPE_CHECKING:  # so that a type checker still reports a misspelt name

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"gearforge.{home}"), name)
        if name in __all__:
            return import_module("gearforge.kinds").KINDS[name.lower()]
        raise AttributeError(f"module 'gearforge' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
