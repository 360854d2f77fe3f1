"""Files that an earlier run left under a design's name. They are named in a warning, and never deleted."""

import re
from collections.abc import Collection, Sequence
from functools import cache
from pathlib import Path

from gearforge.core.dialect import flag
from gearforge.core.errors import Finding
from gearforge.design.gearbox import GEARBOX_PARTS
from gearforge.io.formats import DRAWING, LIST_TO_BUY, WRITERS
from gearforge.kinds import KINDS

LEFTOVER = "leftover-files"
_MOST_NAMED = 40


@cache
def part_ending() -> str:
    """The pattern of what a part adds to its design's name, such as -pinion or -stage-2-idler-1."""
    known = [*GEARBOX_PARTS, *(name for model in KINDS.values() for name in model.part_names)]
    names = {name.replace(" N", r"-\d+").replace(" ", "-") for name in known}
    return rf"-(?:stage-\d-)?(?:{'|'.join(sorted(names))})"


def endings(folder: Path) -> list[str]:
    """What may follow a design's name in the names of its files, with the parts and plates that the folder holds."""
    of_part = rf"{part_ending()}(?:\.(?:stl|step|dxf|svg)|{DRAWING}\.(?:pdf|dxf))"
    ending = re.compile(rf"(?=({of_part}|-plate-\d+\.(?:gcode|3mf))$)")
    found = {match[1] for path in folder.glob("*-*.*") for match in ending.finditer(path.name)}
    suffixes = {f".{suffix}" for suffix in (*WRITERS, "gcode", "json") if suffix != "drawing"}
    return sorted({*found, *suffixes, "-assembly.step", f"{DRAWING}.pdf", f"{DRAWING}.dxf", LIST_TO_BUY})


def leftovers(folder: Path, stem: str, current: Collection[str], known_endings: Sequence[str]) -> list[str]:
    """The files in a folder that bear this design's name, but are not among its `current` ones.

    A file that has a report of its own, as a-wheel.stl has in a-wheel.json, belongs to another design.
    """
    names = (stem + ending for ending in known_endings)
    found = [Path(name) for name in names if name not in current and (folder / name).is_file()]

    def is_of_another(file: Path) -> bool:
        owners = {file.stem, file.stem.removesuffix(DRAWING)} - {stem}
        return any((folder / f"{owner}.json").exists() for owner in owners)

    return [file.name for file in found if not is_of_another(file)]


def leftover_warning(names: Sequence[str]) -> Finding:
    """What to say of such files."""
    listed = ", ".join(names[:_MOST_NAMED])
    if len(names) > _MOST_NAMED:
        listed += f" and {len(names) - _MOST_NAMED} more"
    return Finding(
        LEFTOVER,
        f"The output folder holds files that this run did not write, and that may be of an earlier design: {listed}. "
        f"Delete them, write them again, or choose another {flag('output')}.",
    )
