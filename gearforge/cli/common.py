"""What every command that makes gears shares: its output options, and the way from a design to files and a summary."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from gearforge.design.kinds import Design
from gearforge.export.formats import WRITERS, chosen
from gearforge.export.staging import check_writable


def _option(*flags: str, help: str, **settings: Any) -> Any:
    return typer.Option(*flags, help=help, rich_help_panel="Output", **settings)


@dataclass(frozen=True)
class Output:
    """Where the results go. Each field is an option of every command that makes gears."""

    output: Annotated[Path, _option("--output", "-o", metavar="DIR", help="Folder for the files.")] = Path("output")
    formats: Annotated[
        list[str] | None,
        _option("--format", "-f", metavar="FORMAT", show_default="stl", help=f"{', '.join(WRITERS)}; repeatable."),
    ] = None
    as_json: Annotated[bool, _option("--json", help="Print the report, and nothing else.")] = False
    dry_run: Annotated[bool, _option("--dry-run", help="The numbers only: no solids and no files.")] = False


def print_json(document: Any) -> None:
    """Strict JSON, in ASCII so that it passes through any terminal."""
    print(json.dumps(document, indent=2, allow_nan=False))


def deliver(design: Design, output: Output) -> None:
    """Builds one design, writes its files, and says what came of it."""
    from gearforge.cli.summary import print_summary, print_warnings
    from gearforge.result import build

    formats = chosen(output.formats or ["stl"], design)
    if not output.dry_run:
        check_writable(output.output)
    result = build(design, dry_run=output.dry_run)
    files = [] if output.dry_run else result.export(output.output, formats)
    if output.as_json:
        print_json(result.report)
    else:
        print_summary(result.report, files)
    print_warnings(result.report)
