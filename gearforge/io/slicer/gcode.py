"""Slicing a job's plates, and reading what the slicer says of them."""

import re
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from textwrap import shorten
from typing import Any, cast

import numpy as np
import shapely

from gearforge.core.dialect import flag, words
from gearforge.core.errors import BuildError, DesignError
from gearforge.io.job import Job
from gearforge.io.plate import Bed, Plate, plates
from gearforge.io.slicer.fumes import formaldehyde_warning, hottest_nozzle, is_filament_pom, is_of_pom
from gearforge.io.slicer.presets import EXPORT
from gearforge.io.slicer.program import Slicer
from gearforge.io.threemf import walls_of, write_plate
from gearforge.report.types import SlicingEntry

_SECONDS = {"d": 86400, "h": 3600, "m": 60, "s": 1}
_FIGURES = {
    "filament_length": "filament used [mm]",
    "filament_mass": "total filament used [g]",
    "cost": "total filament cost",
}
_TIME = "estimated printing time (normal mode)"
_LAST_LINE = "; prusaslicer_config = end"


def seconds(duration: str) -> int:
    """A time as the slicer writes it.

    >>> seconds("1d 2h 3m 4s")
    93784
    """
    return sum(int(count) * _SECONDS[unit] for count, unit in re.findall(r"(\d+)([dhms])", duration))


def _figures(path: Path) -> dict[str, Any] | None:
    """The estimates at the end of a G-code file; None if it has no end, as on a full disk."""
    notes, is_whole = {}, False
    with path.open(encoding="utf-8", errors="replace") as file:
        for line in file:
            if line.startswith("; ") and " = " in line:
                key, _, value = line[2:].partition(" = ")
                notes[key], is_whole = value, is_whole or line.rstrip() == _LAST_LINE
    if not is_whole or _TIME not in notes:
        return None
    sums = {key: sum(map(float, notes.get(note, "0").split(","))) for key, note in _FIGURES.items()}
    # a mass or a cost of nothing means that the settings have no density or no price
    return {"print_time": seconds(notes[_TIME])} | {key: value for key, value in sums.items() if value}


def _commands(path: Path) -> Iterator[bytes]:
    """The lines of a G-code file that a printer acts on, without their comments."""
    with path.open("rb") as file:
        for line in file:
            if command := line.partition(b";")[0].strip():
                yield command


def _stops_early(processed: Path, plain: Path) -> bool:
    """Whether post-processed G-code is only the beginning of the plain one, so that some of its moves are missing.

    A script may change anything, so G-code that differs in any other way is taken to be what the script meant.
    """
    expected, differs = _commands(plain), False
    for command in _commands(processed):
        original = next(expected, b"")
        if differs or not original.startswith(command):
            return False
        differs = command != original  # only the last line may be cut in the middle
    return any(command.startswith(b"G1 X") for command in expected)


def _bed(slicer: Slicer) -> Bed:
    """The slicer's bed, less the room that its skirt and its brim take."""
    settings = slicer.settings
    corners = [corner.split("x") for corner in settings["bed_shape"].split(",")]
    area = shapely.MultiPoint(np.array(corners, float)).convex_hull if len(corners) > 2 else shapely.Polygon()
    line = 2 * float(settings["nozzle_diameter"].split(",")[0])
    skirt = float(settings["skirt_distance"]) + line * int(settings["skirts"]) if int(settings["skirts"]) else 0.0
    area = area.buffer(-skirt - float(settings["brim_width"]))
    if area.is_empty:
        raise DesignError(f"The slicer's bed_shape leaves no room to print in. {words(EXPORT)}")
    return Bed(area, float(settings["max_print_height"]))


def _line_width(slicer: Slicer) -> float:
    """Of the perimeters. Where the settings leave it to the slicer or tie it to the layer, the slicer's usual one."""
    widths = (slicer.settings[key] for key in ("perimeter_extrusion_width", "extrusion_width"))
    width = next((width for width in widths if float(width.rstrip("%"))), None)
    if width is None:
        return 1.125 * float(slicer.settings["nozzle_diameter"].split(",")[0])
    return float(width[:-1]) / 100 * float(slicer.settings["layer_height"]) if width.endswith("%") else float(width)


def _gcode(slicer: Slicer, model: Path, name: str) -> Path:
    """Slices a model into a file of this name beside it."""
    done, said = slicer.run(model.parent, "--export-gcode", "--dont-arrange", "--output", name, model.name)
    if not done or not model.with_name(name).exists():
        raise BuildError(f"PrusaSlicer made no G-code: {said}. Nothing was written.")
    return model.with_name(name)


def _slice(job: Job, slicer: Slicer, plate: Plate, walls: dict[int, int], target: Path) -> dict[str, Any]:
    """Writes one plate's G-code, and gives its entry in the report.

    A script may strip the comments that hold the figures. They are therefore read from G-code made without the
    scripts, and the plate is sliced again with them.
    """
    with tempfile.TemporaryDirectory(dir=job.stage) as scratch:
        model = Path(scratch, "gears.3mf")
        write_plate(job, plate.poses, walls, model)
        gcode = _gcode(slicer.without_scripts(), model, "gears.gcode")
        if (figures := _figures(gcode)) is None:
            raise BuildError("PrusaSlicer's G-code is cut short. Is the disk full? Nothing was written.")
        if slicer.has_scripts:
            plain = gcode.replace(Path(scratch, "plain.gcode"))
            gcode = _gcode(slicer, model, gcode.name)
            if _stops_early(gcode, plain):
                raise BuildError(
                    f"The G-code is cut short after the post-processing scripts of {slicer.name}. "
                    "Check them, and that the disk has room. Nothing was written."
                )
        gcode.replace(target)
    gears = sorted(gear for number in plate.poses for gear in job.report["parts"][number]["gears"])
    return {"file": target.name, "gears": gears, "parts": sorted(plate.poses), **figures}


def _plates(job: Job, slicer: Slicer, asker: str) -> list[Plate]:
    """The job's parts on the slicer's bed. Raises DesignError if one does not fit."""
    bed = _bed(slicer)
    found = plates(job, bed)
    if not found[-1].fits:
        raise DesignError(
            f"{asker}: the {job.members[min(found[-1].poses)].name} does not fit the {bed} "
            "that the slicer's bed "
            f"leaves inside the skirt. Lower {flag('module')}, or give the {flag('slicer_config')} of a larger printer."
        )
    return found


def _walls(job: Job, slicer: Slicer) -> dict[int, int]:
    return walls_of(job, _line_width(slicer), int(slicer.settings["perimeters"]))


def _warn(job: Job, slicer: Slicer, sliced: Sequence[Mapping[str, Any]]) -> None:
    """Of settings that the slicer passed over, and of the fumes of POM on any of these plates."""
    if slicer.unknown:
        job.warn(
            "slicer-unknown-settings",
            f"This PrusaSlicer passed over these settings of {slicer.name}: {shorten(', '.join(slicer.unknown), 200)}. "
            "Correct their spelling, or use the version that exported them.",
        )
    of_pom = {number: member.part.name for number, member in enumerate(job.members) if is_of_pom(job, slicer, member)}
    if files := [job.stage / plate["file"] for plate in sliced if of_pom.keys() & plate["parts"]]:
        names = [name for number, name in of_pom.items() if not job.members[number].part.bought]
        nozzle = hottest_nozzle(chain(*map(_commands, files)))
        job.warn("formaldehyde", formaldehyde_warning(names, nozzle, is_filament=is_filament_pom(slicer)))


def slice_apart(job: Job, slicer: Slicer) -> list[dict[str, Any]]:
    """The slicer's figures for each of the job's gears, alone on the bed. No post-processing script is run."""
    walls, sliced = _walls(job, slicer), {}
    poses = {number: pose for plate in _plates(job, slicer, "Slicing") for number, pose in plate.poses.items()}
    for number, member in enumerate(job.members):
        if member.part.toothings and (index := job.index(member)) not in sliced:
            alone, target = Plate({number: poses[number]}), job.stage / f"part-{index}.gcode"
            sliced[index] = _slice(job, slicer.without_scripts(), alone, walls, target)
    _warn(job, slicer, list(sliced.values()))
    return [sliced[index] for index in sorted(sliced)]


def write(job: Job, slicer: Slicer) -> None:
    """One G-code file for each plate that the slicer's bed needs, and the report's `slicing`."""
    found, walls = _plates(job, slicer, flag("slice")), _walls(job, slicer)
    sliced = []
    for number, plate in enumerate(found, 1):
        key, ending = (
            f"gcode_{number}" if number > 1 else "gcode",
            (f"-plate-{number}" if len(found) > 1 else "") + ".gcode",
        )
        sliced.append(_slice(job, slicer, plate, walls, job.design_file(key, ending)))
    known = [key for key in ("print_time", *_FIGURES) if key in sliced[0]]
    slicing = {
        "settings": slicer.source,
        **({"settings_name": slicer.name} if slicer.name else {}),
        **({"post_processed": True} if slicer.has_scripts else {}),
        "perimeters": [walls[job.index(gear.member)] for gear in job.plan.gearset.gears],
        **{key: round(sum(plate.get(key, 0) for plate in sliced), 2) for key in known},
        "plates": sliced,
    }
    job.report["slicing"] = cast("SlicingEntry", slicing)
    _warn(job, slicer, sliced)
    if slicer.source == "defaults":
        job.warn(
            "slicer-defaults",
            "No printer is set up in PrusaSlicer, so this G-code is good for its estimates, but not made for your "
            f"machine or filament. {words(EXPORT)}",
        )
