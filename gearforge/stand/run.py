"""`rig`: from samples to the stand that tests them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from gearforge.analysis.printability import bed_faults
from gearforge.building import make_parts, plan_for
from gearforge.core.dialect import spell
from gearforge.core.errors import DesignError, Finding
from gearforge.core.faults import Phrase, Refusal, fault, phrase
from gearforge.design.options import LONGEST_NAME, compact
from gearforge.plan import Plan
from gearforge.report.document import report_of
from gearforge.report.stand_types import StandEntry
from gearforge.result import Result, result_of
from gearforge.stand.box import from_block, in_box, obstacle
from gearforge.stand.reading import Setup, Source, setup_of
from gearforge.stand.samples import Mounted, mount, mounted
from gearforge.stand.shafts import Layout, layout_of
from gearforge.stand.sizing import shortfalls, stand_entry
from gearforge.wording.catalogue import text_of
from gearforge.wording.findings import notice_for, warning_for


def _notes(samples: Sequence[Mounted], entry: StandEntry, setup: Setup) -> Iterator[Phrase]:
    yield phrase("stand-never-built")
    bores, first = [end.bore for end in samples[0].ends], setup.designs[0].stage_designs()[0]
    if any(
        (own.bore, own.bore_shape) != (bore.diameter, bore.shape)
        for own, bore in zip(map(first.body, (0, 1)), bores, strict=True)
    ):
        sizes, shapes = compact([bore.diameter for bore in bores]), compact([bore.shape for bore in bores])
        yield phrase("bores-for-stand", bore=spell(sizes), bore_shape=spell(shapes))
    if len(samples) > 1:
        yield phrase("first-sample-drawn", name=samples[0].design.name)
    if not setup.stand.mesh_efficiency and any(sample.efficiency is None for sample in samples):
        yield phrase("mesh-loses-nothing")
    if (most := setup.stand.breakdown * entry["drive"]["rated_torque"]) > 2 * entry["sensors"]["ranges"][0]:
        yield phrase("limit-the-drive", most=most)


def _boxed(plan: Plan, samples: Sequence[Mounted], layout: Layout, dry_run: bool) -> Plan:
    """The plan with the test box. A dry run does without one that cannot be made, and says so."""
    if not (reason := obstacle(samples, layout)):
        try:
            gearset = in_box([mounted(samples[0].design, plan.gearset), *samples[1:]], layout)
        except Refusal:  # no screw is long enough
            reason = phrase("box-too-long")
        else:
            too_large = [warning_for(plan.design, [found], None) for found in (() if dry_run else bed_faults(gearset))]
            return replace(plan, gearset=gearset, warnings=[*plan.warnings, *too_large])
    warning = notice_for(plan.design, fault("no-test-box", reason=reason))
    if not dry_run:
        raise DesignError(f"{warning.message} {text_of(phrase('numbers-without-box'))}")
    return replace(plan, warnings=[*plan.warnings, warning])


def stand_for(setup: Setup, dry_run: bool, warnings: Iterable[Finding] = ()) -> Result:
    """As `rig`, with warnings about how it was asked for."""
    samples = mount(setup.designs)
    layout = layout_of(samples, setup.stand)
    design = samples[0].design.replace(name=f"{setup.name[: LONGEST_NAME - 4]}-rig")
    entry = stand_entry(setup.name, samples, layout, setup.stand)
    entry["notes"] = list(map(text_of, _notes(samples, entry, setup)))
    faults = shortfalls(entry, setup.stand, max(sample.loads.life for sample in samples))
    found = [*warnings, *setup.warnings, *(notice_for(design, own) for own in faults)]
    plan = _boxed(replace(plan_for(design, dry_run), warnings=found), samples, layout, dry_run)
    for sample, own in zip(samples, entry["samples"], strict=True) if plan.gearset.unit else ():
        own["from_block"] = from_block(sample, layout)
    plan = replace(plan, stand=entry)
    return Result(plan, [], report_of(plan)) if dry_run else result_of(plan, make_parts(design, plan))


def rig(samples: Source, *, dry_run: bool = False, encoding: str | None = None, **stand: Any) -> Result:
    """The stand that tests a design, several designs, or those of a design or family file.

    Further arguments are keys of the file's `[rig]` table, and take their place. The result is the test box with the
    first sample in it, and its report's `rig` has the stand. Raises DesignError and BuildError as `build` does.
    """
    return stand_for(setup_of(samples, encoding, stand), dry_run)
