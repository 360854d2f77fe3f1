"""One page that sets a search's candidates beside each other."""

from collections.abc import Callable, Sequence
from math import prod
from pathlib import Path
from typing import NamedTuple

from gearforge.core.dialect import spell
from gearforge.datasheet import chart
from gearforge.datasheet.page import Cell, Facts, Figure, Notes, Row, Section, Table, number, write_page
from gearforge.kinds.stage_types.need import Need
from gearforge.searching import Proposal, Shortlist
from gearforge.wording.search import layout_in_brief

_BEST = "#e8883a"


class _Measure(NamedTuple):
    name: str
    unit: str
    form: str
    of: Callable[[Proposal], float | None]


def _measures(need: Need) -> list[_Measure]:
    return [
        _Measure("Ratio error", "%", ".3g", lambda own: round(100 * abs(own.ratio / need.ratio - 1), 11)),
        _Measure("Mass", "g", ",g", lambda own: own.mass),
        _Measure("Efficiency", "%", ".1f", lambda own: own.efficiency),
        _Measure("Flank", "°C", ".0f", lambda own: own.temperature),
        _Measure("Margin", "× load", ".2f", lambda own: own.margin),
    ]


def _against_size(candidates: Sequence[Proposal], measure: _Measure) -> Figure:
    volumes = [prod(own.size) / 1000 for own in candidates]
    trace = {
        "type": "scatter",
        "mode": "markers+text",
        "x": chart.values(volumes),
        "y": chart.values([measure.of(own) or 0.0 for own in candidates], 12),
        "text": [str(rank) for rank in range(1, len(candidates) + 1)],
        "textfont": {"color": "white", "size": 11},
        "hovertext": ["<br>".join(chart.label(stage, 60) for stage in own.stages) for own in candidates],
        "hovertemplate": "%{hovertext}<br>%{x:.3~r} cm³, %{y:.3~r} " + chart.label(measure.unit) + "<extra></extra>",
        "marker": {"size": 20, "opacity": 0.85, "color": [_BEST, *[chart.BLUE] * (len(candidates) - 1)]},
        "cliponaxis": False,
    }
    plot = chart.plot([trace], chart.axis("box round the gears, cm³"), chart.axis(measure.unit), showlegend=False)
    return Figure(measure.name, plot, height=280)


def _table(candidates: Sequence[Proposal], measures: Sequence[_Measure]) -> Table:
    header = [Cell("Ratio"), Cell("Size", note="mm"), *(Cell(own.name, note=own.unit) for own in measures)]
    rows = []
    for rank, own in enumerate(candidates, 1):
        cells = [Cell(f"{own.ratio:.7g}"), Cell(" × ".join(f"{side:.0f}" for side in own.size))]
        cells += [number(measure.of(own), measure.form) for measure in measures]
        stages = " ".join([" → ".join(own.stages), *layout_in_brief(own.layout, len(own.stages))])
        rows.append(Row(f"{rank}.  {stages}", cells))
    return Table("Stages", header, rows, wide=True)


def write_search_page(need: Need, found: Shortlist, path: Path) -> None:
    """Writes the page."""
    candidates = found.candidates
    measures = [measure for measure in _measures(need) if measure.of(candidates[0]) is not None]
    given = {
        name: value for name, value in need.given().items() if name in need.model_fields_set and value is not False
    }
    asked = [
        (name.replace("_", " "), f"{spell(own)} {need.options()[name].reader.unit}") for name, own in given.items()
    ]
    headline = [("Ratio", f"{need.ratio:.7g}"), ("Ranked by", need.rank), ("Stages screened", f"{found.evaluated:,}")]
    plotted = measures[1:] if need.load and need.rank != "ratio" else measures
    ranked = list(enumerate(candidates, 1))
    remarks = [("", note.message) for note in found.notes]
    remarks += [(f"{rank}.", warning.message) for rank, own in ranked for warning in own.warnings]
    sections = [
        Section("Candidates", [_table(candidates, measures), *([Notes(remarks)] if remarks else [])]),
        Section("What size buys", [_against_size(candidates, measure) for measure in plotted]),
        Section("Commands", [Notes([(f"{rank}.", own.command or "") for rank, own in ranked])]),
        Section("The need", [Facts(asked)]),
    ]
    write_page(path, need.name or f"Gears for a ratio of {need.ratio:.7g}", "Search", headline, sections)
