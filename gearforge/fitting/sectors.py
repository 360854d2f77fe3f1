"""How many teeth a sector gear keeps."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil, floor

from gearforge.core.faults import refusal
from gearforge.design.design import Design
from gearforge.teeth.gear import Gear

_FEWEST = 3  # so that one tooth can be rolled right through the mesh
_NARROWEST_CUT = 0.5  # pitches


def _sector(design: Design, index: int, gear: Gear, angle: float) -> Gear:
    sector = replace(gear, sector_teeth=max(round(angle * gear.teeth / 360), 1))
    start, end = sector.wrap((0.0, 0.0, 0.0)).ends
    most = sector.sector_teeth + floor(gear.teeth - _NARROWEST_CUT - (end - start) / gear.pitch + 1e-9)
    if not _FEWEST <= sector.sector_teeth <= most:
        least, widest = ceil(360 * _FEWEST / gear.teeth), floor(360 * most / gear.teeth)
        nearest = [design.change_for(index, sector=float(min(max(angle, least), widest)))] if most >= _FEWEST else []
        values = {"sector": angle, "role": gear.role, "count": sector.sector_teeth, "fewest": _FEWEST}
        raise refusal("odd-sector", [*nearest, {"sector": None}], **values)
    return sector


def with_sectors(design: Design, gears: Sequence[Gear]) -> list[Gear]:
    """The gears, each with the whole number of teeth that is nearest to its sector's angle."""
    if not design.sector:
        return list(gears)
    angles = [design.body(index).sector for index in range(len(gears))]
    return [
        _sector(design, index, gears[index], angle) if angle else gears[index] for index, angle in enumerate(angles)
    ]
