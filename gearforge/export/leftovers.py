"""Files that an earlier run left under a design's name. They are named in a warning, and never deleted."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path

from gearforge.errors import Finding
from gearforge.export.formats import WRITERS
from gearforge.geometry.roles import ROLES

LEFTOVER = "leftover-files"
_MOST_NAMED = 40  # more than one design can leave, so that only a family's list is ever cut short


def endings(folder: Path) -> list[str]:
    """All that can follow a design's name in the name of one of its files, with as many plates as the folder holds."""
    found = (re.search(r"-plate-\d+\.gcode$", path.name) for path in folder.glob("*-plate-*.gcode"))
    of_parts = [f"-{role}.{suffix}" for role in ROLES for suffix in ("stl", "step", "dxf", "svg")]
    of_design = [f".{suffix}" for suffix in (*WRITERS, "gcode", "json")]
    return sorted({*of_parts, *of_design, "-assembly.step", *(plate[0] for plate in found if plate)})


def leftovers(folder: Path, stem: str, current: Collection[str], known_endings: Sequence[str]) -> list[str]:
    """The files in a folder that bear this design's name, but are not among its `current` ones.

    A file that has a report of its own, as a-wheel.stl has in a-wheel.json, belongs to another design.
    """
    names = (stem + ending for ending in known_endings)
    found = [Path(name) for name in names if name not in current and (folder / name).is_file()]
    return [file.name for file in found if file.stem == stem or not (folder / file.with_suffix(".json")).exists()]


def leftover_warning(names: Sequence[str]) -> Finding:
    """What to say of such files."""
    listed = ", ".join(names[:_MOST_NAMED])
    if len(names) > _MOST_NAMED:
        listed += f" and {len(names) - _MOST_NAMED} more"
    return Finding(
        LEFTOVER,
        f"The output folder holds files that this run did not write, and that may be of an earlier design: {listed}. "
        "Delete them, write them again, or choose another --output.",
    )
