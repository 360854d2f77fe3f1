"""`gearforge search`."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from inspect import Parameter
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gearforge.cli.commands import Command
from gearforge.cli.common import Output, deliver, print_json
from gearforge.cli.signature import model_parameters, with_output
from gearforge.cli.slips import slips
from gearforge.cli.terminal import complain, console, say, table
from gearforge.core.dialect import listed, speaking
from gearforge.core.errors import DesignError
from gearforge.core.filenames import file_stem
from gearforge.design.options import read_as, whole

if TYPE_CHECKING:
    from rich.status import Status

    from gearforge.kinds.stage_types.need import Need
    from gearforge.searching import Proposal, Shortlist

_HELP = """Find the gears for a ratio, a load and a space.

It lists a few designs that have been laid out, rolled and rated. --pick N builds one of them, and takes the options of
the output as any command does. Without it, -f html writes a page that compares them.
"""
_EXAMPLES = (
    "--ratio 30 --output-torque 2 --speed 300 --material petg --lubrication grease",
    "--ratio 5 --centre-distance 60 --stages 1 --torque 0.15 --speed 100 --life 100 --material petg --pick 1",
    "--ratio 6.931 --stages 2 --teeth-range 12:60 --module 1 --rank ratio",
)
_PATIENCE = 1.0  # seconds before any progress is shown


@contextmanager
def _progress() -> Iterator[Callable[[str], None]]:
    """Says on a terminal what a long search is doing."""
    with ExitStack() as stack:
        terminal, start, shown = console(errors=True), time.monotonic(), list["Status"]()

        def tell(doing: str) -> None:
            if not shown and terminal.is_terminal and time.monotonic() - start > _PATIENCE:
                shown.append(stack.enter_context(terminal.status(doing)))
            for status in shown:
                status.update(f"Searching for {time.monotonic() - start:.0f} s: {doing}")

        yield tell


def _cells(rank: int, own: "Proposal", need: "Need") -> dict[str, str | None]:
    from gearforge.wording.search import layout_in_brief

    def figure(value: float | None, form: str) -> str | None:
        return None if value is None else format(value, form)

    return {
        "": str(rank),
        "stages": "\n".join([*own.stages, *layout_in_brief(own.layout, len(own.stages))]),
        "ratio": f"{own.ratio:.10g}" if need.rank == "ratio" else f"{float(f'{own.ratio:.5g}'):g}",
        "error, %": f"{round(100 * (own.ratio / need.ratio - 1), 11):z.2g}" if need.rank == "ratio" else None,
        "size, mm": "×".join(f"{side:.0f}" for side in own.size),
        "mass, g": f"{own.mass:g}",
        "eff., %": figure(own.efficiency, ".0f"),
        "flank, °C": figure(own.temperature, ".0f"),
        "margin": figure(own.margin, ".2f"),
    }


def _print(need: "Need", found: "Shortlist") -> None:
    ranked = list(enumerate(found.candidates, 1))
    rows = [_cells(rank, own, need) for rank, own in ranked]
    header = [title for title, cell in rows[0].items() if cell is not None]
    listing = table(
        [title.replace(", ", "\n") for title in header], [[row[title] or "" for title in header] for row in rows]
    )
    listing.padding = 0, 0, 0, 1
    console().print(listing)
    console().print()
    remarks = [note.message for note in found.notes]
    if stretched := [str(rank) for rank, own in ranked if own.warnings]:
        remarks.append(f"The rating of {listed(stretched)} stretches a formula or a material's data; --pick says how.")
    for number, remark in enumerate(remarks):
        say("" if number else "Note", remark)
    for rank, own in ranked:
        console().print(f"{f'Make {rank}':10}{own.command or f'--pick {rank}'}", soft_wrap=True)
    say("Next", "Add --pick 1 to this same line to build the first, or run a command above.")


def _check_listing(output: Output) -> None:
    """Without --pick there are no parts, so the page is the only file."""
    for_parts = {"--dry-run": output.dry_run, "--verbose": output.verbose, "--slice": output.slice}
    if given := [name for name, value in {**for_parts, "--slicer-config": output.slicer_config}.items() if value]:
        raise DesignError(f"{given[0]} is for the design that is picked; add --pick 1, or leave it out.")
    if output.formats and (others := [name for name in output.check() if name != "html"]):
        raise DesignError(f"--format {others[0]} is for the design that is picked; add --pick 1, or give -f html.")
    if not output.formats and output.output != Output.output:
        raise DesignError("--output: a list alone writes no file; add --pick 1 or -f html, or leave it out.")


def _list(need: "Need", found: "Shortlist", output: Output) -> None:
    report = dict(found.report)
    if output.formats:
        from gearforge.datasheet.search import write_search_page
        from gearforge.io.staging import staged

        name = f"{file_stem(need.name or f'ratio-{need.ratio:.7g}')}-search.html"
        with staged(output.output) as stage:
            write_search_page(need, found, stage / name)
        report["files"] = {"html": name}
    if output.as_json:
        print_json(report)
        return
    _print(need, found)
    if output.formats:
        say("Wrote", str(output.output / name))


def _run(output: Output, pick: str | None, **options: Any) -> None:
    from gearforge.kinds.stage_types.need import MOST_LISTED, Need

    with speaking("search"):
        need = Need(**options)
        number = 0 if pick is None else read_as("--pick", whole(1, MOST_LISTED).read, pick)
        if number > need.top:
            raise DesignError(f"--pick {number} is beyond the {need.top} that are listed; add --top {number}.")
        if number:
            output.check()
        else:
            _check_listing(output)

        from gearforge.searching import search_for

        for warning in () if number else slips(output.output if output.formats else None):
            complain("Warning", warning.message, "yellow")
        with _progress() as tell:
            found = search_for(need, tell)
    if number > len(found.candidates):
        raise DesignError(f"--pick {number}: the list ends at {len(found.candidates)}; pick one of those.")
    if not number:
        _list(need, found, output)
        return
    if not output.as_json and (command := found.candidates[number - 1].command):
        console().print(f"{'Picked':10}{command}", soft_wrap=True)
    deliver(found.candidates[number - 1].design, output)


def _add(app: typer.Typer, command: Callable[..., None]) -> None:
    examples = "\n".join(f"gearforge search {example}" for example in _EXAMPLES)
    app.command("search", cls=Command, help=_HELP, epilog=examples, rich_help_panel="Make gears")(command)


def add_search(app: typer.Typer) -> None:
    """Adds the command's name and summary. `search_with_options` gives the command that runs."""
    _add(app, lambda: None)


def search_with_options() -> Any:
    """The command with all its options."""
    from gearforge.kinds.stage_types.need import Need

    declared = typer.Option("--pick", metavar="N", help="Build the design of this rank.", rich_help_panel="List")
    pick = Parameter("pick", Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[str | None, declared])
    app = typer.Typer(add_completion=False)
    with speaking("search"):
        _add(app, with_output(_run, [*model_parameters(Need), pick]))
    return typer.main.get_command(app)
