"""The checks of a rating: each figure against the bound at which it is safe, and that at which it fails."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from gearforge.analysis.rating.assessment import Assessment, Safeties, assess
from gearforge.analysis.rating.drive import Drive
from gearforge.analysis.rating.mesh import RatedGear
from gearforge.analysis.rating.properties import Figure, Properties
from gearforge.analysis.rating.service import Service


class Safety(NamedTuple):
    """What a safety is called as a limit, the least that passes, and that at which failure is expected."""

    name: str
    least: float
    at_failure: float | None = 1.0


ROOT, FLANK, PEAK = Safety("root strength", 2.0), Safety("flank pressure", 1.4), Safety("peak load", 1.5)
WEAR = Safety("wear", 1.0, 0.5)  # VDI 2736 allows 0.1 to 0.2 modules
KEY = Safety("key pressure", 1.0, 0.35)  # the hub yields at about three times what is allowed
DEFLECTION = Safety("deflection", 1.0, None)  # teeth that bend too far are loud, and need not fail

SAFETIES = {
    "root_safety": ROOT,
    "flank_safety": FLANK,
    "wear_safety": WEAR,
    "peak_safety": PEAK,
    "key_safety": KEY,
    "deflection_safety": DEFLECTION,
}
"""By their keys in the report."""

_NOTICEABLE = 1.1
TEMPERATURE = "temperature"
WARMING_SAFETY = 2.0
"""On the warming that the heat balance gives, since the friction of a print is known no better than that."""


@dataclass(frozen=True)
class Check:
    """One figure against its bounds: a temperature must stay under them, a safety reach them."""

    name: str
    stage: int
    gear: RatedGear | None  # None for the teeth of both
    value: float | None
    bound: float | None
    failing_bound: float | None
    slack: float = 1.0  # by which the truth may be better, where stand-ins have a part in the value
    place: str = ""  # of a temperature: root or flank
    ambient: float = 0.0
    may_fail_later: bool = False  # the limit at which it really fails is not known

    @property
    def identity(self) -> tuple[str, int, int | None]:
        """The same for the same check at another load, or in a changed design."""
        return self.name, self.stage, self.gear.toothing.index if self.gear else None

    @property
    def is_stand_in(self) -> bool:
        """Whether it rests noticeably on a figure that the material lacks."""
        return self.slack > _NOTICEABLE

    def _reserve(self, bound: float | None) -> float:
        if self.value is None or bound is None:
            return inf
        if self.name != TEMPERATURE:
            return self.value / bound
        return max(bound - self.ambient, 0.0) / max(self.value - self.ambient, 1e-30)

    @property
    def reserve(self) -> float:
        """By what factor it is safe: 1 at its bound, and infinite if it cannot be made."""
        return self._reserve(self.bound)

    @property
    def reserve_to_failure(self) -> float:
        return self._reserve(self.failing_bound)

    @property
    def holds(self) -> bool | None:
        return None if self.value is None or self.bound is None else self.reserve >= 1


class HeatBounds(NamedTuple):
    """The temperatures up to which a flank or a root is safe, and at which it fails."""

    safe: float | None
    failing: float | None


def heat_bounds(own: Properties, service: Service) -> tuple[HeatBounds, HeatBounds]:
    """Those of a material's flank and of its root.

    VDI's flank is safe up to the long-term limit, and fails as it melts. The balance's warming has a safety.
    """
    lasting, flash, ambient = own.lasting_limit, own.flash_limit, service.ambient
    if service.heat_model == "vdi":
        return HeatBounds(lasting, own.material.ceiling), HeatBounds(lasting, lasting)
    flank, root = (
        HeatBounds(limit if limit is None or limit < ambient else ambient + (limit - ambient) / WARMING_SAFETY, limit)
        for limit in (flash, lasting)
    )
    return flank, root


def heat_checks(found: Assessment, member: int) -> tuple[Check, Check]:
    """Those of one gear's flank and of its root."""
    own, loads, ambient = found.mesh.gears[member], found.loads[member], found.service.ambient
    slack = inf if found.mesh.friction and found.mesh.friction.is_assumed else 1.0

    def check(place: str, value: float | None, bounds: HeatBounds) -> Check:
        is_unsure = place == "flank" and bounds.failing == own.properties.lasting_limit
        return Check(TEMPERATURE, found.mesh.stage, own, value, *bounds, slack, place, ambient, is_unsure)

    flank, root = heat_bounds(own.properties, found.service)
    return check("flank", loads.flank_temperature, flank), check("root", loads.root_temperature, root)


def _of_mesh(found: Assessment) -> Iterator[Check]:
    mesh = found.mesh
    members = [member for member in (0, 1) if not mesh.gears[member].material.is_metal]

    def check(safety: Safety, gear: RatedGear | None, figure: Figure | None) -> Check:
        value, slack = figure or (None, 1.0)
        return Check(safety.name, mesh.stage, gear, value, safety.least, safety.at_failure, slack)

    for member in members:
        yield from heat_checks(found, member)
    for number, safety in enumerate(SAFETIES[key] for key in Safeties._fields):
        for member in members:
            gear, is_dry = mesh.gears[member], mesh.lubrication == "dry"
            applies = {FLANK: not is_dry or gear.material.flank_fatigue_dry, WEAR: is_dry, KEY: gear.key}
            if applies.get(safety, True):
                yield check(safety, gear, found.safeties[member][number])
    if members:
        yield check(DEFLECTION, None, found.deflection_safety)


def checks_of(assessments: Iterable[Assessment]) -> list[Check]:
    """Every check that applies to the plastic gears, whether or not it can be made."""
    return [check for found in assessments for check in _of_mesh(found)]


def checks(drive: Drive, service: Service) -> list[Check]:
    """The same, of a drive in a service."""
    return checks_of(assess(drive, service)) if drive.has_materials else []
