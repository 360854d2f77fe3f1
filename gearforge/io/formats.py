"""The formats, and which designs they suit. A writer is imported only when it is used."""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import TYPE_CHECKING

from gearforge.core.dialect import as_typed, flag
from gearforge.core.errors import DesignError
from gearforge.design.design import Design
from gearforge.design.options import choice, read_as

if TYPE_CHECKING:
    from gearforge.io.job import Job

# format: the module that has its `write(job)`. The data sheet comes last, since it lists the files.
WRITERS = {
    "stl": "io.stl",
    "step": "io.step",
    "3mf": "io.threemf",
    "dxf": "io.dxf",
    "svg": "io.svg",
    "drawing": "io.drawing",
    "html": "datasheet",
}
LIST_TO_BUY = "-buy.csv"
"""The ending of the file that a gearbox gets with any format."""
DRAWING = "-drawing"
"""What a drawing adds to the name of its part's files."""
_OUTLINES = ("dxf", "svg")


def chosen(formats: Iterable[str] | str, design: Design | None = None) -> list[str]:
    """The formats, each once and in the order of writing. Raises DesignError for one that is unknown or unsuited."""
    asked = [formats] if isinstance(formats, str) else formats
    names = {read_as(flag("formats"), choice(*WRITERS).read, name) for name in asked}
    for name in _OUTLINES:
        if name in names and design and not design.has_flat_outline:
            raise DesignError(
                f"{as_typed({'formats': name})} is a flat outline, which a {design.description} does not have; "
                "use stl or step."
            )
    return [name for name in WRITERS if name in names]


def writer(name: str) -> Callable[["Job"], None]:
    """The function that writes a job in this format."""
    write: Callable[[Job], None] = import_module(f"gearforge.{WRITERS[name]}").write
    return write
