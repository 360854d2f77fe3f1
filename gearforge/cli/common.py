"""What every command that makes gears shares: its output options, and the way from a design to files and a summary."""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gearforge.cli.completion import one_of
from gearforge.cli.slips import slips
from gearforge.core.errors import DesignError, Finding
from gearforge.design.design import Design
from gearforge.design.printing import DEFAULT_PRINTER, read_printer
from gearforge.io.formats import WRITERS, chosen
from gearforge.io.staging import check_writable
from gearforge.report.types import Report

if TYPE_CHECKING:
    from gearforge.result import Result


def _option(*flags: str, help: str, **settings: Any) -> Any:
    return typer.Option(*flags, help=help, rich_help_panel="Output", **settings)


@dataclass(frozen=True)
class Output:
    """Where the results go. Each field is an option of every command that makes gears."""

    output: Annotated[Path, _option("--output", "-o", metavar="DIR", help="Folder for the files.")] = Path("output")
    formats: Annotated[
        list[str] | None,
        _option(
            "--format",
            "-f",
            metavar="FORMAT",
            show_default="stl",
            help=f"{', '.join(WRITERS)}; repeatable.",
            autocompletion=one_of(WRITERS),
        ),
    ] = None
    as_json: Annotated[bool, _option("--json", metavar="", help="Print the report, and nothing else.")] = False
    verbose: Annotated[bool, _option("--verbose", metavar="", help="Also the rating's notes and all its advice.")] = (
        False
    )
    dry_run: Annotated[bool, _option("--dry-run", metavar="", help="The numbers only: no solids and no files.")] = False
    slice: Annotated[
        bool, _option("--slice", metavar="", help="Also G-code from PrusaSlicer, with print time, filament and cost.")
    ] = False
    slicer_config: Annotated[
        Path | None,
        _option(
            "--slicer-config",
            metavar="FILE",
            help="Slice with these settings, from PrusaSlicer's File > Export > Export Config. "
            "Default: the presets last chosen in PrusaSlicer.",
        ),
    ] = None

    def check(self, design: Design | None = None) -> list[str]:
        """Fails now, before a long build, if these options cannot be met. Gives the formats to write."""
        formats = chosen(self.formats or ["stl"], design)
        slices = self.slice or self.slicer_config is not None
        if slices and self.dry_run:
            raise DesignError(f"--{'slice' if self.slice else 'slicer-config'} needs the parts; leave out --dry-run.")
        if not self.dry_run:
            check_writable(self.output)
        if slices:
            from gearforge.io.slicer.program import prepare

            prepare(design.machine if design else read_printer(DEFAULT_PRINTER), self.slicer_config)
        return formats


def print_json(document: Any) -> None:
    """Strict JSON, in ASCII so that it passes through any terminal."""
    print(json.dumps(document, indent=2, allow_nan=False))


def hand_over(
    result: "Result", output: Output, formats: list[str], summary: Callable[[Report, list[Path], bool], None]
) -> None:
    """Writes a result's files, and prints its report or else a `summary` of that, and then its warnings."""
    from gearforge.cli.summary import print_warnings

    files = []
    if not output.dry_run:
        files = result.export(output.output, formats, slice=output.slice, slicer_config=output.slicer_config)
    if output.as_json:
        print_json(result.report)
    else:
        summary(result.report, files, output.verbose)
    print_warnings(result.report)


def deliver(design: Design, output: Output, warnings: Iterable[Finding] = ()) -> None:
    """Builds one design, writes its files, and says what came of it. `warnings` are about the file that it is from."""
    from gearforge.cli.summary import print_summary
    from gearforge.result import build_with

    formats = output.check(design)
    hand_over(build_with(design, [*slips(output.output), *warnings], output.dry_run), output, formats, print_summary)
