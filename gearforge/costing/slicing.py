"""Each gear's printing time and filament, from PrusaSlicer."""

import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from gearforge.building import make_parts
from gearforge.core.errors import BuildError, DesignError, Finding
from gearforge.costing.inputs import Printed
from gearforge.io.job import Job
from gearforge.io.slicer.gcode import slice_apart
from gearforge.io.slicer.program import Slicer, prepare
from gearforge.plan import Plan
from gearforge.report.document import report_of


@dataclass(frozen=True)
class Sliced:
    """The slicer's estimates for each different gear, alone on the bed. A list is None if it has no such figure."""

    minutes: list[float]
    grams: list[float] | None
    filament_costs: list[float] | None
    settings: str  # as the report's `slicing.settings`
    settings_name: str
    warnings: list[Finding]


def _slicer(plan: Plan, printed: Printed) -> Slicer:
    try:
        slicer = prepare(plan.design.machine, printed.slicer_config, "Slicing")
    except DesignError as error:
        raise DesignError(f"{error} To do without the slicer, give each gear's time.") from None
    has_density = float(slicer.settings["filament_density"].split(",")[0] or 0) > 0
    if printed.filament_price and printed.filament_mass is None and not has_density:
        raise DesignError(
            f"filament_price needs the mass, and the slicer's settings ({slicer.name}) have no filament_density; "
            "set it there, or give each gear's filament_mass."
        )
    return slicer


def slice_gears(plan: Plan, printed: Printed) -> Sliced:
    """Builds the gears, without any gearbox round them, and slices them in a folder that is then removed."""
    slicer, plan = _slicer(plan, printed), replace(plan, gearset=replace(plan.gearset, unit=None), warnings=())
    parts = make_parts(plan.design, plan)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            job = Job(plan, parts, report_of(plan), Path(scratch))
            found = slice_apart(job, slicer)
    except OSError as error:
        raise BuildError(f"The gears could not be sliced: {error.strerror}. Make room for temporary files.") from error
    warnings = [Finding(**warning) for warning in job.report["warnings"]]
    if slicer.source == "defaults":
        message = "No printer is set up in PrusaSlicer, so the times and masses are for its default speeds and for PLA."
        warnings.append(Finding("slicer-defaults", f"{message} Give your exported settings as slicer_config."))

    def figures(key: str) -> list[float] | None:
        """The G-code rounds them to hundredths, so that a tiny gear's may be missing."""
        return [gear.get(key, 0.0) for gear in found] if any(key in gear for gear in found) else None

    costs = None if slicer.source == "defaults" else figures("cost")  # the default price is in nobody's currency
    minutes = [gear["print_time"] / 60 for gear in found]
    return Sliced(minutes, figures("filament_mass"), costs, slicer.source, slicer.name, warnings)
