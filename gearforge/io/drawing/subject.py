"""All that is known of the part on one sheet."""

from dataclasses import dataclass
from math import pi

from gearforge.building import CheckedPart
from gearforge.design.design import Design
from gearforge.io.job import Job
from gearforge.parts.part import Part, Toothing
from gearforge.report.types import DimensionsEntry, GearEntry, PairEntry


@dataclass(frozen=True, eq=False)
class Row:
    """One row of teeth, with its entry in the report."""

    toothing: Toothing
    entry: GearEntry
    design: Design  # of its stage
    mates: list[tuple[GearEntry, PairEntry]]

    @property
    def sizes(self) -> DimensionsEntry:
        return self.entry["dimensions"]

    @property
    def arc(self) -> tuple[float, float] | None:
        """The angles in the part's file between which a sector is whole."""
        if not self.toothing.gear.sector_teeth:
            return None
        wrap = self.toothing.flank.wrap
        start, end = sorted(t * wrap.rate for t in wrap.ends)
        return start, end

    @property
    def sides(self) -> tuple[int, ...]:
        """Where the section meets its teeth: 1 above the axis, and -1 below."""
        is_whole = not self.arc or self.arc[0] <= -pi or self.arc[1] >= pi
        return (1, -1) if is_whole and self.toothing.flank.wrap.is_closed else (1,)


@dataclass(frozen=True, eq=False)
class Subject:
    name: str  # of the design, as it was typed
    stem: str
    design: Design
    built: CheckedPart
    rows: list[Row]
    count: int  # how many the design needs

    @property
    def part(self) -> Part:
        return self.built.part

    @property
    def allowance(self) -> float:
        """By how much its holes are wider than nominal."""
        body = self.part.body
        if body.bore:
            return body.bore.allowance
        return self.rows[0].design.hole_allowance if body.fits_bought_parts or any(body.joints) else 0.0


def _mates(job: Job, toothing: Toothing) -> list[tuple[GearEntry, PairEntry]]:
    """Each different one. A stage and a place in it tell a gear, for all planets and for all pieces of a rack."""
    found: dict[tuple[int, int], tuple[GearEntry, PairEntry]] = {}
    for mesh, pair in zip(job.plan.gearset.meshes, job.report["pairs"], strict=True):
        slots = [(own.stage, own.index) for own in mesh.toothings]
        if (slot := (toothing.stage, toothing.index)) in slots:
            other = 1 - slots.index(slot)
            found.setdefault(slots[other], (job.report["gears"][pair["gears"][other]], pair))
    return list(found.values())


def subject_of(job: Job, index: int) -> Subject:
    """One of a job's `gears`."""
    plan, built = job.plan, job.parts[index]
    entries = {gear.toothing: entry for gear, entry in zip(plan.gearset.gears, job.report["gears"], strict=True)}
    designs = plan.design.stage_designs()
    rows = [Row(own, entries[own], designs[own.stage], _mates(job, own)) for own in built.part.toothings]
    count = sum(member.part is built.part for member in job.members)
    return Subject(plan.design.name or plan.name, job.stem(index), plan.design, built, rows, count)
