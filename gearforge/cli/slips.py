"""Slips on the command line that are accepted, but probably do not do what was meant."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from typer.core import TyperCommand

from gearforge.core.errors import Finding
from gearforge.io.formats import WRITERS

_SUFFIXES = {**{name: name for name in WRITERS}, "stp": "step", "gcode": None, "json": None}
_repeated: ContextVar[tuple[Finding, ...]] = ContextVar("repeated", default=())


class WatchfulCommand(TyperCommand):
    """A command that notices an option which is given twice, since only its last value counts."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        given = self.make_parser(ctx).parse_args(args=list(args))[2]
        counts = Counter(option for option in given if not (option.multiple or getattr(option, "is_flag", False)))
        _repeated.set(
            tuple(_repeat(option.opts[0], _values(option.opts, args)) for option, count in counts.items() if count > 1)
        )
        return super().parse_args(ctx, args)


def _values(flags: Sequence[str], args: Sequence[str]) -> list[str]:
    """All that was given for one option, whether as `-z 15`, `-z15` or `--teeth=15`."""
    found = []
    for word, following in zip(args, [*args[1:], ""], strict=True):
        name, equals, value = word.partition("=")
        if name in flags:
            found.append(value if equals else following)
        elif word[:2] in flags:
            found.append(word[2:])
    return found


def _repeat(flag: str, values: Sequence[str]) -> Finding:
    from gearforge.io.designs import all_options

    option = all_options().get(flag.lstrip("-").replace("-", "_"))
    is_for_gears = option and option.reader.per_gear and not any(":" in value for value in values)
    remedy = f"for a value for each gear, write {flag} {':'.join(values)}" if is_for_gears else "give it once"
    return Finding(
        "repeated-option", f"{flag} is given more than once, and only the last, {values[-1]}, counts: {remedy}."
    )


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
