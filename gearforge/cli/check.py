"""`gearforge check`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gearforge.cli.common import print_json
from gearforge.cli.terminal import complain, say
from gearforge.core.errors import DesignError
from gearforge.design.text import FORMAT_VERSION

Findings = dict[str, Any]


def _print(found: Findings) -> None:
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


def _remedy(found: Findings) -> str:
    if found["checks"].get("overlapping_bodies") and len(found["faults"]) == 1:
        return "Move them apart, or unite them if they are one part."
    return "Export it again from a solid model, or repair it in a mesh editor."


def _findings(file: Path) -> Findings:
    """What the checks find. A file that cannot be read has an `error` instead, so that the next is still checked."""
    from gearforge.verify.file_check import check_file

    try:
        return check_file(file)
    except DesignError as error:
        return {"format_version": FORMAT_VERSION, "file": str(file), "sound": False, "error": str(error)}


def check(
    files: Annotated[list[Path], typer.Argument(metavar="FILE", help="STL files, binary or ASCII, from any program.")],
    as_json: Annotated[
        bool,
        typer.Option(
            "--json", metavar="", help="Print the findings as JSON, and nothing else; a list for several files."
        ),
    ] = False,
) -> None:
    """Check that STL files hold closed bodies: one each, or a plate of several.

    Exits with 0 if all do, 2 if a file is truncated or is not STL, and otherwise 1 if one fails a check.
    """
    results: list[Findings] = []
    for file in files:
        found = _findings(file)
        if not as_json and "error" not in found:
            if results:
                print()
            _print(found)
        if "error" in found:
            complain("Error", found["error"], "red")
        elif not found["sound"]:
            complain("Error", f"{file} failed its checks: {'; '.join(found['faults'])}. {_remedy(found)}", "red")
        results.append(found)
    is_unreadable = any("error" in found for found in results)
    sound = sum(found["sound"] for found in results)
    if len(files) == 1:
        if as_json and not is_unreadable:
            print_json(results[0])
    elif as_json:
        print_json(results)
    else:
        print()
        say("Files", f"{sound} of {len(files)} sound")
    if sound < len(files):
        raise typer.Exit(2 if is_unreadable else 1)


def add_check(app: typer.Typer) -> None:
    """Adds the command."""
    app.command(rich_help_panel="Tools", epilog="Example: gearforge check output/bevel-m2-z25-50-pinion.stl")(check)
