"""`gearforge identify`."""

from inspect import Parameter, Signature
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gearforge.cli.common import print_json
from gearforge.cli.signature import model_parameters
from gearforge.cli.slips import WatchfulCommand, slips
from gearforge.cli.terminal import complain, console, say, table
from gearforge.design.readings import Readings

if TYPE_CHECKING:
    from gearforge.identification import Candidate, Identification

_EXAMPLES = (
    "-z 20 --tip-diameter 44 --span 3=15.32 --span 4=21.23",
    "-z 18 --tip-diameter 43.7 --tip-helix-angle 27",
    "-z 20 --mate-teeth 40 --centre-distance 45",
)
_AS_JSON = Annotated[bool, typer.Option("--json", metavar="", help="Print JSON, and nothing else.")]


def _cells(rank: int, candidate: "Candidate") -> dict[str, str]:
    from gearforge.wording.identification import chance_in_words

    return {
        "": str(rank),
        "size": candidate.size + ("" if candidate.is_standard else " (no standard)"),
        "pressure angle": f"{candidate.pressure_angle:g}°",
        "shift": f"{candidate.shift:g}" + ("" if candidate.mate_shift is None else f":{candidate.mate_shift:g}"),
        "helix": f"{candidate.helix_angle:g}°",
        "misfit, mm": f"{candidate.misfit:.2f}",
        "chance": chance_in_words(candidate.probability),
    }


def _print(found: "Identification") -> None:
    rows = [_cells(rank, candidate) for rank, candidate in enumerate(found.candidates, 1)]
    has_helix = any(candidate.helix_angle for candidate in found.candidates)
    header = [title for title in rows[0] if title != "helix" or has_helix]
    listing = table(header, [[row[title] for title in header] for row in rows])
    listing.columns[1].justify = "left"  # an inch size starts with a digit, and is still a name
    listing.columns[-1].justify = "right"
    console().print(listing)
    console().print()
    if found.advice:
        say("Measure", found.advice)
    for number, note in enumerate(found.notes):
        say("" if number else "Note", note.message)
    for rank, candidate in enumerate(found.candidates, 1):
        console().print(f"{f'Make {rank}':10}{candidate.command}", soft_wrap=True)


def add_identify(app: typer.Typer) -> None:
    """Adds the command."""

    def identify(as_json: bool, **options: Any) -> None:
        """Find out what a gear is from what you can measure on it.

        Best are the tip diameter and two spans, over about a ninth of the teeth and over one more. Lengths are mm.
        """
        readings = Readings(**options)

        from gearforge.identification import identify_from

        for warning in slips(None):
            complain("Warning", warning.message, "yellow")
        found = identify_from(readings)
        if as_json:
            print_json(found.report)
        else:
            _print(found)

    as_json = Parameter("as_json", Parameter.KEYWORD_ONLY, default=False, annotation=_AS_JSON)
    parameters = [*model_parameters(Readings), as_json]
    identify.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    identify.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    examples = "\n\n".join(["Examples:", *(f"gearforge identify {example}" for example in _EXAMPLES)])
    app.command(cls=WatchfulCommand, rich_help_panel="Tools", epilog=examples)(identify)
