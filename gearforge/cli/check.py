"""`gearforge check`."""

from pathlib import Path
from typing import Annotated

import typer

from gearforge.cli.common import print_json
from gearforge.cli.terminal import Report, say
from gearforge.errors import BuildError


def _print(found: Report) -> None:
    checks = found["checks"]
    edges = f"no: {checks['open_edges']:,} open edges, {checks['overused_edges']:,} with more than two triangles"
    say("File", f"{found['file']}: {found['encoding']} STL, {checks['triangles']:,} triangles")
    say("Size", " × ".join(f"{side:.3f}" for side in found["size"]) + " mm")
    if "volume" in checks:
        say("Volume", f"{checks['volume']:,.6g} mm³" if abs(checks["volume"]) < 1e5 else f"{checks['volume']:,.0f} mm³")
    say("Closed", "yes" if checks["watertight"] else edges)
    say("Winding", "consistent" if checks["winding_consistent"] else "not consistent")
    say("Bodies", str(checks["bodies"]))
    say("Verdict", "sound" if found["sound"] else "not sound")


def check(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An STL file, binary or ASCII, from any program.")],
    as_json: Annotated[
        bool, typer.Option("--json", metavar="", help="Print the findings as JSON, and nothing else.")
    ] = False,
) -> None:
    """Check that an STL file holds one closed body.

    Exits with 0 if it does, 1 if it fails a check, and 2 if the file is truncated or is not STL.
    """
    from gearforge.verify.file_check import check_file

    found = check_file(file)
    (print_json if as_json else _print)(found)
    if not found["sound"]:
        raise BuildError(
            f"{file} failed its checks: {'; '.join(found['faults'])}. "
            "Export it again as one solid, or repair it in a mesh editor."
        )


def add_check(app: typer.Typer) -> None:
    """Adds the command."""
    app.command(rich_help_panel="Tools", epilog="Example: gearforge check output/bevel-m2-z25-50-pinion.stl")(check)
