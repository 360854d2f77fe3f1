"""Slips on the command line that are accepted, but probably do not do what was meant."""

from collections import Counter
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from typer.core import TyperCommand

from gearforge.errors import Finding
from gearforge.export.formats import WRITERS

_SUFFIXES = {**{name: name for name in WRITERS}, "stp": "step", "gcode": None, "json": None}
_repeated: ContextVar[tuple[Finding, ...]] = ContextVar("repeated", default=())


class WatchfulCommand(TyperCommand):
    """A command that notices an option which is given twice, since only its last value counts."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        values, _, given = self.make_parser(ctx).parse_args(args=list(args))
        counts = Counter(option for option in given if not (option.multiple or getattr(option, "is_flag", False)))
        twice = [option for option, count in counts.items() if count > 1]
        _repeated.set(tuple(_repeat(option.opts[0], values[option.name or ""]) for option in twice))
        return super().parse_args(ctx, args)


def _repeat(flag: str, last: Any) -> Finding:
    from gearforge.design.files import all_options

    option = all_options().get(flag.lstrip("-").replace("-", "_"))
    example = "20:40" if flag == "--teeth" else "FIRST:SECOND"
    remedy = f"for two gears, write {flag} {example}" if option and option.reader.per_gear else "give it once"
    return Finding("repeated-option", f"{flag} is given more than once, and only the last, {last}, counts: {remedy}.")


def slips(output: Path | None) -> Iterator[Finding]:
    """Warnings of options that were given twice, and of an output folder that is named like a file."""
    yield from _repeated.get()
    if output and (suffix := output.suffix.lower().lstrip(".")) in _SUFFIXES:
        wanted = f" --format {_SUFFIXES[suffix]}" if _SUFFIXES[suffix] else ""
        yield Finding(
            "output-is-folder",
            f"--output names a folder, so the files go into a folder called {output.name}: to name the files, "
            f"use --name {output.stem}{wanted}.",
        )
