"""One design's data sheet: which sections it has, and in what order."""

from dataclasses import replace
from typing import Any

from gearforge.core.dialect import listed, spell
from gearforge.datasheet.cones import axial_section
from gearforge.datasheet.contact import contact_blocks
from gearforge.datasheet.gearbox import gearbox_sections
from gearforge.datasheet.page import Block, Facts, Notes, Section, write_page
from gearforge.datasheet.sliding import along_figures
from gearforge.datasheet.stand import stand_sections
from gearforge.datasheet.tables import dimension_tables, inspection_tables, rating_blocks
from gearforge.datasheet.teeth import teeth_alone, teeth_along, teeth_in_mesh
from gearforge.datasheet.view import view
from gearforge.design.design import Design
from gearforge.gearset.gearset import Mesh
from gearforge.io.designs import all_options
from gearforge.io.job import Job
from gearforge.plan import Plan
from gearforge.report.reading import distinct_gears, rack_pieces, teeth_in_words
from gearforge.report.types import Entry, GearEntry, Report


def _kind(design: Design) -> str:
    return " · ".join([design.description, *design.telling_words, *design.gearbox_words, "data sheet"])


def headline(report: Report, gears: list[GearEntry]) -> list[tuple[str, str]]:
    """The few figures that stand at the top, for a report and its distinct gears."""
    facts = [
        ("Module", listed(f"{gear['dimensions']['module']:.4g}" for gear in gears) + " mm"),
        ("Teeth", teeth_in_words(report).replace(":", " : ")),
    ]
    first: Entry = report["pairs"][0] if report["pairs"] else gears[0]["dimensions"]
    if "stages" in report:
        first = {"whole_ratio": report.get("ratio"), "efficiency": report.get("efficiency")}
    elif not report["pairs"] and len(gears) > 1:
        first = {}
    forms = {
        "whole_ratio": ("Ratio", "{:.5g}"),
        "efficiency": ("Efficiency", "{:.1f} %"),
        "centre_distance": ("Centre distance", "{:.3f} mm"),
        "shaft_angle": ("Shaft angle", "{:g}°"),
        **({} if "centre_distance" in first else {"axis_offset": ("Offset", "{:g} mm")}),
        "true_contact_ratio": ("Contact ratio", "{:.2f}"),
        "backlash": ("Backlash", "{:.3g} mm"),
        "tip_diameter": ("Tip diameter", "{:.3f} mm"),
        "length": ("Length", "{:.3f} mm"),
        "width": ("Face width", "{:g} mm"),
    }
    facts += [(name, form.format(first[key])) for key, (name, form) in forms.items() if first.get(key) is not None]
    if len(pieces := rack_pieces(report)) > 1:
        counts, length = (sum(it["teeth"] for it in pieces), sum(it["dimensions"]["length"] for it in pieces))
        facts.append(("Whole rack", f"{counts} teeth, {length:.1f} mm, in {len(pieces)} pieces"))
    if "verdict" in report and (passes := report["verdict"]["passes"]) is not None:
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


def _inputs(options: Entry) -> Facts:
    units = {name: option.reader.unit for name, option in all_options().items()}
    shown = {name: value for name, value in options.items() if name not in ("name", "stages") and value is not None}
    return Facts(
        [(name.replace("_", " "), f"{_typed(value)} {units.get(name, '')}".strip()) for name, value in shown.items()]
    )


def _files(plan: Plan, report: Report) -> Notes:
    owners = zip(plan.gearset.all_members, report["parts"], strict=True)
    files = {member.part.name: list(entry.get("files", {}).values()) for member, entry in owners}
    files["design"] = [*report["files"].values(), f"{plan.name}.json"]
    lines = [(owner, ", ".join(names)) for owner, names in files.items() if names]
    if factor := report.get("enlargement"):
        lines.append(("shrinkage", f"The files are {factor:.5g} times the sizes on this sheet, to allow for it."))
    return Notes(lines)


def write_design_page(job: Job) -> None:
    """Writes the sheet, and enters it in the report."""
    plan, report, path = job.plan, job.report, job.design_file("html", ".html")
    gearset, gears, meshes = plan.gearset, distinct_gears(report), plan.gearset.distinct_meshes
    entries = [report["pairs"][gearset.meshes.index(mesh)] for mesh in meshes]
    pairs = [(entry, [report["gears"][number] for number in entry["gears"]]) for entry in entries]

    def titled(title: str, mesh: Mesh) -> str:
        return f"{title}: {mesh.first.toothing.title} and {mesh.pair.second.role}" if len(meshes) > 1 else title

    drawings: list[Block] = [view(job, wide=len(gears) > 2)]
    drawings += [
        teeth_along(gearset, mesh.second)
        if mesh.is_crossed
        else replace(teeth_in_mesh(gearset, mesh), title=titled("Teeth in mesh", mesh))
        for mesh in meshes
    ]
    drawings += [teeth_alone(toothing) for toothing in gearset.toothings if not meshes]
    drawings += [axial_section(mesh, job) for mesh in meshes if mesh.pair.shaft_angle and not mesh.is_crossed]
    warnings = [(warning["code"], warning["message"]) for warning in report["warnings"]]
    instructions = [
        (f"Stage {it['stage']}" if "stage" in it else "", text) for it in entries for text in it.get("instructions", ())
    ]
    stages = enumerate(report["design"].get("stages", ()), 1)
    sections = [
        *stand_sections(report),
        *gearbox_sections(job),
        Section("Geometry", drawings),
        Section("Warnings", [Notes(warnings, "warn")] if warnings else []),
        Section("Printing and assembly", [Notes(instructions)] if instructions else []),
        Section("Dimensions", dimension_tables(report, gears, pairs), flows=True),
        Section("Inspection", inspection_tables(gears, pairs), flows=True),
        *(Section(titled("Along the path of contact", mesh), along_figures(plan, mesh)) for mesh in meshes),
        *(Section(titled("Contact pattern", mesh), contact_blocks(plan, mesh)) for mesh in meshes),
        Section("Rating", rating_blocks(report, pairs), flows=True),
        Section("Design, with every default filled in", [_inputs(report["design"])]),
        *(Section(f"Design of stage {number}", [_inputs(options)]) for number, options in stages),
        Section("Files", [_files(plan, report)]),
    ]
    write_page(path, plan.design.name or plan.name, _kind(plan.design), headline(report, gears), sections)
