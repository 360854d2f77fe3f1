"""One design's data sheet: which sections it has, and in what order."""

from typing import Any

from gearforge.design.options import spell
from gearforge.export.job import Job
from gearforge.export.sheet.cones import axial_section
from gearforge.export.sheet.contact import contact_blocks
from gearforge.export.sheet.page import Block, Facts, Notes, Section, write_page
from gearforge.export.sheet.sliding import along_figures
from gearforge.export.sheet.tables import dimension_tables, inspection_tables, rating_blocks
from gearforge.export.sheet.teeth import teeth_alone, teeth_in_mesh
from gearforge.export.sheet.view import view
from gearforge.plan.plan import Mating, Plan
from gearforge.plan.report import Report


def _kind(plan: Plan) -> str:
    design = plan.design
    if plan.matings:
        what = {"ring": "pinion and ring", "rack": "pinion and rack", "planetary": "planetary set"}
    else:
        what = {"ring": "ring gear", "rack": "rack"}
    kind = what.get(design.kind, f"{design.kind} {'pair' if plan.matings else 'gear'}")
    trace, flank = (getattr(design, name, None) for name in ("trace", "flank"))
    words = [kind, *[str(trace)] * (trace not in (None, design.kind))]
    words += [f"{flank} flanks"] * (flank not in (None, "involute"))
    return " · ".join([*words, "data sheet"])


def _headline(report: Report, gears: list[Report]) -> list[tuple[str, str]]:
    facts = [
        ("Module", f"{gears[0]['dimensions']['module']:.4g} mm"),
        ("Teeth", " : ".join(str(gear["teeth"]) for gear in gears)),
    ]
    first = report["pairs"][0] if report["pairs"] else gears[0]["dimensions"]
    forms = {
        "centre_distance": ("Centre distance", "{:.3f} mm"),
        "shaft_angle": ("Shaft angle", "{:g}°"),
        "true_contact_ratio": ("Contact ratio", "{:.2f}"),
        "backlash": ("Backlash", "{:.3g} mm"),
        "tip_diameter": ("Tip diameter", "{:.3f} mm"),
        "length": ("Length", "{:.3f} mm"),
        "width": ("Face width", "{:g} mm"),
    }
    facts += [(name, form.format(first[key])) for key, (name, form) in forms.items() if key in first]
    if (passes := report.get("verdict", {}).get("passes")) is not None:
        facts.append(("Rating", "passes" if passes else "fails"))
    return [*facts, ("Warnings", str(len(report["warnings"]) or "none"))]


def _typed(value: Any) -> str:
    """Much as on the command line; a printer or a material goes by its name."""
    if isinstance(value, list):
        return " : ".join(map(_typed, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return (
        str(value.get("name", ""))
        if isinstance(value, dict)
        else f"{value:.6g}"
        if isinstance(value, float)
        else spell(value)
    )


def _inputs(plan: Plan, report: Report) -> Facts:
    units = {name: option.reader.unit for name, option in plan.design.options().items()}
    return Facts(
        [
            (name.replace("_", " "), f"{_typed(value)} {units.get(name, '')}".strip())
            for name, value in report["design"].items()
            if name != "name"
        ]
    )


def _files(plan: Plan, report: Report) -> Notes:
    gears = {gear["role"]: list(gear.get("files", {}).values()) for gear in report["gears"]}
    files = gears | {"design": [*report["files"].values(), f"{plan.name}.json"]}
    return Notes([(owner, ", ".join(names)) for owner, names in files.items() if names])


def write_design_page(job: Job) -> None:
    """Writes the sheet, and enters it in the report."""
    plan, report, path = job.plan, job.report, job.design_file("html", ".html")
    matings = plan.distinct_matings
    gears = list({gear["role"]: gear for gear in report["gears"]}.values())
    pairs = [
        (report["pairs"][plan.matings.index(mating)], [report["gears"][number] for number in mating.numbers])
        for mating in matings
    ]

    def titled(title: str, mating: Mating) -> str:
        return title + f": {mating.pair.first.role} and {mating.pair.second.role}" * (len(matings) > 1)

    drawings: list[Block] = [view(plan, job.parts, wide=len(matings) > 1)]
    drawings += [teeth_in_mesh(mating) for mating in matings] or [teeth_alone(plan.members[0])]
    drawings += [axial_section(mating, job.parts) for mating in matings if mating.pair.first.cone]
    warnings = [(warning["code"], warning["message"]) for warning in report["warnings"]]
    sections = [
        Section("Geometry", drawings),
        Section("Warnings", [Notes(warnings, "warn")] if warnings else []),
        Section("Dimensions", dimension_tables(report, gears, pairs), flows=True),
        Section("Inspection", inspection_tables(gears, pairs), flows=True),
        *(Section(titled("Along the path of contact", mating), along_figures(plan, mating)) for mating in matings),
        *(Section(titled("Contact pattern", mating), contact_blocks(plan.design, mating)) for mating in matings),
        Section("Rating", rating_blocks(report, pairs), flows=True),
        Section("Design, with every default filled in", [_inputs(plan, report)]),
        Section("Files", [_files(plan, report)]),
    ]
    write_page(path, plan.design.name or plan.name, _kind(plan), _headline(report, gears), sections)
