"""3MF: every part on one plate, in mm, with the perimeters that its teeth need as PrusaSlicer's setting for it."""

import zipfile
from collections.abc import Iterator, Mapping, Sequence
from math import ceil
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

import numpy as np
import shapely
from trimesh import Trimesh

from gearforge.core.arrays import Array
from gearforge.core.dialect import flag
from gearforge.design.printing import LINE_SPACING, Filling, Printer
from gearforge.io.colours import hex_colour
from gearforge.io.job import Job
from gearforge.io.plate import GAP, Bed, Plate, plates
from gearforge.parts.part import Part
from gearforge.teeth.gear import SIDES
from gearforge.teeth.tooth import Tooth

_LEAST_PERIMETERS = 3
_HOUSING_WALLS = 3.0  # mm, in place of the thickness of a tooth
_BESIDE = 4 * GAP  # mm between the bed and what does not fit on it

_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_TYPES = f"""{_XML}<Types xmlns="{_PACKAGE}/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
<Default Extension="config" ContentType="application/xml"/>
</Types>
"""
_RELATIONS = f"""{_XML}<Relationships xmlns="{_PACKAGE}/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>
"""


def _thickest(tooth: Tooth) -> float:
    thickness, u = 0.0, np.linspace(0, 1, 9)
    for side in SIDES:
        t, h = np.hstack([tooth.flat(piece, u, 0.0) for piece in tooth.pieces(side) if not piece.is_fillet])
        thickness += np.max(t * (1 + tooth.gear.curvature * h))
    return thickness


def perimeters(part: Part, line_width: float) -> int:
    """As many as meet in the middle of a part's thickest tooth, which is s across: n = ⌈s / (2 · 0.9 · line)⌉."""
    thickness = max((_thickest(toothing.flank) for toothing in part.toothings), default=_HOUSING_WALLS)
    return max(ceil(thickness / (2 * LINE_SPACING * line_width)), _LEAST_PERIMETERS)


def walls_of(job: Job, line_width: float | None, least: int = 0) -> dict[int, int]:
    """The perimeters by the number of the part: as typed, or for solid teeth where the width of a line is known."""
    walls = {}
    for index, part in enumerate(job.printed):
        solid = max(perimeters(part.part, line_width / part.enlargement), least) if line_width else 0
        if count := max(filling.perimeters if filling else solid for filling in _fillings(job, index) or [None]):
            walls[index] = count
    return walls


def _fillings(job: Job, index: int) -> list[Filling | None]:
    """What is asked for each row of a part's teeth. The part gets the most of it."""
    return [job.plan.gearset.stages[row.stage].design.filling for row in job.parts[index].part.toothings]


def _name(job: Job, number: int) -> str:
    """A member's name in the slicer's list, in quotes."""
    return quoteattr(f"{job.plan.name} {job.members[number].name}" if len(job.members) > 1 else job.plan.name)


def _mesh(mesh: Trimesh) -> str:
    """Nine digits give back the very numbers of the STL file."""
    vertices = "".join(f'<vertex x="{x:.9g}" y="{y:.9g}" z="{z:.9g}"/>\n' for x, y, z in mesh.vertices.tolist())
    triangles = "".join(f'<triangle v1="{a}" v2="{b}" v3="{c}"/>\n' for a, b, c in mesh.faces.tolist())
    return f"<mesh>\n<vertices>\n{vertices}</vertices>\n<triangles>\n{triangles}</triangles>\n</mesh>\n"


def _model(job: Job, poses: Mapping[int, Array]) -> Iterator[str]:
    """The core file. Member n is the object n + 1: each planet is one, so that it has its own name and settings."""
    colours = len(job.members) + 1
    yield f'{_XML}<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">\n'
    yield f'<metadata name="Title">{escape(job.plan.name)}</metadata>\n'
    yield '<metadata name="Application">gearforge</metadata>\n'
    yield f'<resources>\n<basematerials id="{colours}">\n'
    for index, part in enumerate(job.printed):
        yield f'<base name="{part.part.name}" displaycolor="{hex_colour(index, part.part)}"/>\n'
    yield "</basematerials>\n"
    for number in sorted(poses):
        index = job.index(job.members[number])
        yield f'<object id="{number + 1}" type="model" name={_name(job, number)} pid="{colours}" pindex="{index}">\n'
        yield _mesh(job.parts[index].file_mesh) + "</object>\n"
    yield "</resources>\n<build>\n"
    for number in sorted(poses):
        matrix = " ".join(f"{value:z.6f}" for value in poses[number][:3].T.ravel())
        yield f'<item objectid="{number + 1}" transform="{matrix}"/>\n'
    yield "</build>\n</model>\n"


def _object_settings(walls: int | None, infill: float | None) -> dict[str, int | str]:
    """One object's own settings, of which there are always two at least.

    Since 2.7.2 PrusaSlicer offers to merge objects whose boxes meet, as a planet's and its ring's do, unless they
    have more than one setting. Extruder 0 is the default extruder, and wiping into an object is off by default.
    """
    settings: dict[str, int | str] = {"extruder": 0, **({"perimeters": walls} if walls else {"wipe_into_objects": 0})}
    if infill is not None:
        settings["fill_density"] = f"{infill:g}%"
    if infill == 100:  # which most patterns cannot lay
        settings["fill_pattern"] = "rectilinear"
    return settings


def _settings(job: Job, numbers: list[int], walls: Mapping[int, int]) -> Iterator[str]:
    """PrusaSlicer's settings for each object. Unlike a project's, they leave the user's presets alone."""
    yield f"{_XML}<config>\n"
    for number in numbers:
        index, name = job.index(job.members[number]), _name(job, number)
        yield f'<object id="{number + 1}">\n<metadata type="object" key="name" value={name}/>\n'
        infill = max((filling.infill for filling in _fillings(job, index) if filling), default=None)
        for key, value in _object_settings(walls.get(index), infill).items():
            yield f'<metadata type="object" key="{key}" value="{value}"/>\n'
        yield f'<volume firstid="0" lastid="{len(job.parts[index].file_mesh.faces) - 1}">\n'
        yield f'<metadata type="volume" key="name" value={name}/>\n</volume>\n</object>\n'
    yield "</config>\n"


def write_plate(job: Job, poses: Mapping[int, Array], walls: Mapping[int, int], path: Path) -> None:
    """Writes the members that have a pose. `walls` gives the perimeters, by the number of the part."""
    entries = {
        "[Content_Types].xml": _TYPES,
        "_rels/.rels": _RELATIONS,
        "3D/3dmodel.model": "".join(_model(job, poses)),
        "Metadata/Slic3r_PE_model.config": "".join(_settings(job, sorted(poses), walls)),
    }
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in entries.items():
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED, 3)  # undated, so always the same bytes


def _bed(job: Job, printer: Printer) -> Bed:
    """The printer's bed. Where it names none, one that holds everything."""
    if printer.bed:
        return Bed(shapely.box(0, 0, *printer.bed[:2]), *printer.bed[2:])
    sizes = [
        job.parts[job.index(member)].file_mesh.extents[:2].max() + 2 * GAP
        for member in job.members
        if not member.part.bought
    ]
    side = max(220.0, max(sizes) * ceil(len(sizes) ** 0.5))
    return Bed(shapely.box(0, 0, side, side))


def _on_one_plate(job: Job, bed: Bed, first: Plate, others: Sequence[Plate]) -> dict[int, Array]:
    """What does not fit lies beside the bed."""
    poses, edge = dict(first.poses), max(bed.area.bounds[2], first.taken.bounds[2])
    for plate in others:
        beside = plate.shifted(edge + _BESIDE - plate.taken.bounds[0], 0.0)
        poses, edge = poses | beside.poses, beside.taken.bounds[2]
    if others:
        names = ", ".join(job.members[number].name for plate in others for number in sorted(plate.poses))
        job.warn(
            "plate-full",
            f"Not every part fits on the bed of {bed}, so the 3MF file has these beside it: {names}. "
            f"Print them separately, or give your own bed in a {flag('printer')} file.",
        )
    return poses


def write(job: Job) -> None:
    """A gearbox gets a further file for each further plate."""
    printer = job.plan.design.machine
    first, *others = plates(job, bed := _bed(job, printer))
    each = (
        [plate.poses for plate in (first, *others)]
        if job.plan.gearset.unit
        else [_on_one_plate(job, bed, first, others)]
    )
    walls = walls_of(job, printer.line_width if printer.process == "fdm" else None)
    for gear, entry in zip(job.plan.gearset.gears, job.report["gears"], strict=True):
        if count := walls.get(job.index(gear.member)):
            entry["perimeters"] = count
    for number, poses in enumerate(each, 1):
        path = job.design_file(*(("3mf", ".3mf") if number == 1 else (f"3mf_{number}", f"-plate-{number}.3mf")))
        for member in poses:
            job.enter_member(member, "3mf", path.name)
        write_plate(job, poses, walls, path)
