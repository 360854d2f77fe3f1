"""The formats, and which designs they suit. A writer is imported only when it is used."""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import TYPE_CHECKING

from gearforge.design.kinds import Design
from gearforge.design.options import choice, read_as
from gearforge.errors import DesignError

if TYPE_CHECKING:
    from gearforge.export.job import Job

# format: the module of this package that has its `write(job)`. The data sheet comes last, since it lists the files.
WRITERS = {"stl": "stl", "step": "step", "3mf": "threemf", "dxf": "dxf", "svg": "svg", "html": "sheet"}
_OUTLINES = ("dxf", "svg")


def chosen(formats: Iterable[str] | str, design: Design | None = None) -> list[str]:
    """The formats, each once and in the order of writing. Raises DesignError for one that is unknown or unsuited."""
    asked = [formats] if isinstance(formats, str) else formats
    names = {read_as("--format", choice(*WRITERS).read, name) for name in asked}
    for name in _OUTLINES:
        if name in names and design and design.kind == "bevel":
            raise DesignError(f"--format {name} is a flat outline, which a bevel gear does not have; use stl or step.")
    return [name for name in WRITERS if name in names]


def writer(name: str) -> Callable[["Job"], None]:
    """The function that writes a job in this format."""
    return import_module(f"gearforge.export.{WRITERS[name]}").write
