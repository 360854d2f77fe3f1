"""`build`, and what it gives."""

from collections.abc import Iterable
from copy import deepcopy
from dataclasses import replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from gearforge.building import CheckedPart, make_parts, plan_for, prove, prove_gearbox
from gearforge.core.arrays import Array
from gearforge.core.errors import DesignError, Finding, GearforgeError
from gearforge.design.design import Design
from gearforge.io.assembly import assembly
from gearforge.io.buy import write_list_to_buy
from gearforge.io.formats import chosen, writer
from gearforge.io.job import Job
from gearforge.io.leftovers import LEFTOVER, endings, leftover_warning, leftovers
from gearforge.io.report import report_bytes
from gearforge.io.staging import staged
from gearforge.part import Part
from gearforge.plan import Plan
from gearforge.report.document import report_of
from gearforge.report.gearbox import enter_proof
from gearforge.report.types import Report, warning_entry
from gearforge.wording.findings import notice_for

if TYPE_CHECKING:
    import cadquery


def _stamp(path: Path) -> tuple[int, int] | None:
    """A file's size and time, which change when it is written again."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


class Result:
    """A design's gears and its report. `build` makes it."""

    def __init__(self, plan: Plan, parts: list[CheckedPart], document: Report) -> None:
        self._plan, self._parts, self._report = plan, parts, document
        self._as_built = document  # each export starts from this, and adds its files and its own warnings
        self._written: dict[Path, tuple[int, int] | None] = {}  # by its exports, with their stamps
        self.gears: tuple[Part, ...] = tuple(
            Part(gear, parts[plan.gearset.part_number(gear.member)] if parts else None, plan.placement(gear.member))
            for gear in plan.gearset.gears
        )

    def __repr__(self) -> str:
        return f"<Result {self.name}>"

    @property
    def name(self) -> str:
        """What its files are called."""
        return self._plan.name

    @property
    def design(self) -> Design:
        """The design with every default filled in."""
        return self._plan.design

    @property
    def warnings(self) -> tuple[Finding, ...]:
        return tuple(Finding(**warning) for warning in self._report["warnings"])

    @property
    def report(self) -> Report:
        """A copy of the report. After `export` it names the files that were written."""
        return deepcopy(self._report)

    def _made(self) -> list[CheckedPart]:
        if not self._parts:
            raise GearforgeError("A dry run has no parts; build the design without dry_run.")
        return self._parts

    @cached_property
    def assembly(self) -> "cadquery.Assembly":
        """Your own copy of the gears in mesh, or of the whole gearbox, named and coloured as in the STEP assembly."""
        return assembly(self._plan, self._made())

    def along_path(self, pair: int = 0) -> dict[str, Array]:
        """Sliding, curvature and, under a load, speed and heat along a pair's path of contact, as arrays."""
        meshes = self._plan.gearset.meshes
        if not 0 <= pair < len(meshes):
            raise DesignError(f"This design has {len(meshes)} pairs, so there is no pair {pair}.")
        return self._plan.along_path(meshes[pair])

    def _warn_of_leftovers(self, job: Job, folder: Path, with_page: bool) -> None:
        """Names the files that stay beside the new ones. What this very result wrote earlier is up to date."""
        current = {f"{self.name}.json", *(path.name for path in job.stage.iterdir())}
        if with_page:
            current.add(f"{self.name}.html")
        found = (folder.absolute() / name for name in leftovers(folder, self.name, current, endings(folder)))
        if names := [path.name for path in found if self._written.get(path) != _stamp(path)]:
            job.warn(LEFTOVER, leftover_warning(names).message)

    def export(
        self,
        output: str | PathLike[str] = "output",
        formats: Iterable[str] = ("stl",),
        *,
        slice: bool = False,
        slicer_config: str | PathLike[str] | None = None,
    ) -> list[Path]:
        """Writes the parts and the report into a folder, all of them or none, and gives their paths.

        `slice` adds G-code from PrusaSlicer, made with the presets last chosen there. A `slicer_config` does so with
        the settings in that file. Other files of the same name stay in the folder, and a warning names them.
        """
        names, folder, document = chosen(formats, self.design), Path(output), deepcopy(self._as_built)
        parts, slicer = self._made(), None
        if slice or slicer_config is not None:
            from gearforge.io.slicer import gcode, program

            slicer = program.prepare(self.design.machine, slicer_config)
        with staged(folder) as stage:
            job = Job(self._plan, parts, document, stage)
            if slicer:
                gcode.write(job, slicer)
            if self._plan.gearset.unit:
                write_list_to_buy(job)
            for name in names:
                if name != "html":
                    writer(name)(job)
            self._warn_of_leftovers(job, folder, with_page="html" in names)
            if "html" in names:  # the page shows the warnings
                writer("html")(job)
            (stage / f"{self.name}.json").write_bytes(report_bytes(document))
            written = sorted(folder / path.name for path in stage.iterdir())
        self._report = document
        self._written |= {path.absolute(): _stamp(path) for path in written}
        return written


def build(design: Design, *, dry_run: bool = False) -> Result:
    """Makes a design's gears, checks each mesh, and rolls each pair.

    Raises DesignError if the design is wrong, and BuildError if a check fails. A `dry_run` gives the numbers alone,
    and imports no CAD kernel.
    """
    return build_with(design, (), dry_run)


def build_with(design: Design, warnings: Iterable[Finding], dry_run: bool) -> Result:
    """As `build`, with warnings about how the design was given, which go into its report."""
    plan = plan_for(design, dry_run)
    plan = replace(plan, warnings=[*warnings, *plan.warnings])
    if dry_run:
        return Result(plan, [], report_of(plan))
    return result_of(plan, make_parts(design, plan))


def result_of(plan: Plan, parts: list[CheckedPart]) -> Result:
    """The result of a plan whose parts are made, perhaps for another plan of the same geometry."""
    from gearforge.verify.overhangs import overhang_faults

    document, gearset = report_of(plan), plan.gearset
    for gear, entry in zip(gearset.gears, document["gears"], strict=True):
        checks = parts[gearset.part_number(gear.member)].checks
        entry["checks"] = checks[gear.member.part.toothings.index(gear.toothing)].copy()
    for mesh, pair in zip(gearset.meshes, document["pairs"], strict=True):
        pair["roll"] = prove(mesh, *(parts[gearset.part_number(gear.member)] for gear in mesh.gears))
    if gearset.unit:
        enter_proof(document, gearset, [part.checks[0] for part in parts], prove_gearbox(gearset, parts))
    for found in overhang_faults(gearset, [part.mesh for part in parts]):
        document["warnings"].append(warning_entry(notice_for(plan.design, found)))
    return Result(plan, parts, document)
