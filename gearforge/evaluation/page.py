"""The page on which the measurements stand beside the prediction."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from gearforge.datasheet import chart
from gearforge.datasheet.page import Block, Cell, Figure, Notes, Row, Section, Table, write_page
from gearforge.evaluation.fatigue import SURVIVING, Curve
from gearforge.evaluation.report import EvaluationReport, StepEntry
from gearforge.evaluation.runs import Run
from gearforge.evaluation.words import STEP_COLUMNS, by_run, findings, step_cells

_MOST_DRAWN = 1500  # readings of a column
_COLOURS = chart.RED, "#d98e04", "#6a3d9a", "#1b7f5c"
_TORQUE = "Torque at the first gear, N·m"


def _points(
    x: ArrayLike, y: ArrayLike, colour: str, name: str, symbol: str = "circle", errors: ArrayLike = ()
) -> chart.Plot:
    marks = {"mode": "markers", "marker": {"color": colour, "size": 8, "symbol": symbol}}
    bars = {"error_y": {"array": chart.values(errors), "color": colour, "thickness": 1}} if np.size(errors) else {}
    return {**chart.line(x, y, colour, name), **marks, **bars}


def _log(run: Run) -> Figure:
    every = slice(None, None, -(-len(run.time) // _MOST_DRAWN))
    minutes, keys = run.time / 60, [key for key in run.columns if key[0].endswith("temperature")]
    traces = [{**chart.line(minutes[every], run.columns["torque", ""][every], chart.FAINT, "torque", 1), "yaxis": "y2"}]
    for key, colour in zip(keys, _COLOURS * len(keys), strict=False):
        traces.append(chart.line(minutes[every], run.columns[key][every], colour, " ".join(key).replace("_", " "), 1.5))
    heats = [(minutes[step.place][[0, -1]], heat) for step in run.steps for heat in step.heats]
    ends = [own for both, _ in heats for own in (*both, np.nan)]
    for name, colour, dash, levels in (
        (
            "settles at",
            chart.INK,
            "dot",
            [heat.settling.temperature if heat.settling.is_known else None for _, heat in heats],
        ),
        ("predicted", chart.BLUE, "dash", [heat.predicted for _, heat in heats]),
    ):
        if any(level is not None for level in levels):
            traces.append(chart.line(ends, np.repeat(np.array(levels, float), 3), colour, name, 1.5, dash))
    right = chart.axis(
        "Input torque, N·m", overlaying="y", side="right", showgrid=False, rangemode="tozero", tickmode="auto"
    )
    plot = chart.plot(traces, chart.axis("Time, min"), chart.axis("Temperature, °C"), yaxis2=right)
    return Figure("The run", plot, wide=True, height=340)


def _against_torque(steps: Sequence[StepEntry], friction: float) -> Iterator[Figure]:
    torques = [step["torque"] for step in steps]
    ends = [0.95 * min(torques), 1.05 * max(torques)]

    def column(values: Sequence[float | None]) -> ArrayLike:
        return np.array(values, float)

    def figure(title: str, unit: str, traces: list[chart.Plot], predicted: float | None, caption: str) -> Figure:
        traces += [chart.line(ends, [predicted] * 2, chart.BLUE, "predicted", 1.5, "dash")] if predicted else []
        return Figure(title, chart.plot(traces, chart.axis(_TORQUE), chart.axis(unit)), caption)

    if any(step["efficiency"] for step in steps):
        shares, errors = (
            column([step["efficiency"] for step in steps]),
            column([step["efficiency_error"] for step in steps]),
        )
        traces, caption = (
            [_points(torques, shares, chart.RED, "measured", errors=errors)],
            "The bars are standard errors.",
        )
        yield figure("Efficiency of the teeth", "%", traces, steps[0]["predicted_efficiency"], caption)
    ways = (
        ([step["friction_by_losses"] for step in steps], chart.RED, "by the losses", "circle"),
        ([step["friction_by_heat"] for step in steps], chart.INK, "by the temperatures", "diamond-open"),
    )
    if traces := [_points(torques, column(values), *style) for values, *style in ways if any(values)]:
        yield figure("Coefficient of friction", "μ", traces, friction, "Unsettled temperatures are left out.")


def _run(run: Run, title: str, steps: Sequence[StepEntry]) -> Section:
    rows = [Row(number, list(map(Cell, cells))) for number, *cells in map(step_cells, steps)]
    blocks: list[Block] = [_log(run)]
    if loaded := [step for step in steps if not step["idle"]]:
        blocks += _against_torque(loaded, run.specimen.mesh.coefficient)
    return Section(title, [*blocks, Table("Steps", list(map(Cell, STEP_COLUMNS[1:])), rows, wide=True)])


def _fatigue(curve: Curve) -> Section:
    traces = []
    for ending, name, colour, symbol in (
        ("root", "broke at the root", chart.RED, "circle"),
        ("runout", "runout", chart.INK, "triangle-right-open"),
        ("other", "failed otherwise", chart.FAINT, "x-thin-open"),
    ):
        if lives := [life for life in curve.lives if life.ending == ending and curve.stress_of(life)]:
            stresses = [curve.stress_of(life) or 0.0 for life in lives]
            traces.append(_points([life.cycles for life in lives], stresses, colour, name, symbol))
    counts = [life.cycles for life in curve.lives]
    cycles = np.geomspace(max(min(counts) / 2, 1), 2 * max(counts), 40)
    if not curve.why_not:
        traces.append(chart.line(cycles, curve.median(cycles), chart.RED, "half survive"))
        traces.append(chart.line(cycles, curve.lower(cycles), chart.INK, f"{100 * SURVIVING:g} % survive", 1.5, "dot"))
    if curve.predicted(cycles[0]):
        predicted = [curve.predicted(count) or np.nan for count in cycles]
        traces.append(chart.line(cycles, predicted, chart.BLUE, "predicted", 1.5, "dash"))
    across = chart.axis("Load cycles", type="log", exponentformat="power", dtick="D2", minorloglabels="complete")
    axes = across, chart.axis("Root stress, MPa", type="log", minorloglabels="complete")
    caption = f"Each stress is brought to solid teeth at {curve.temperature:.0f} °C, the root of the hottest test."
    figure = Figure("Lives", chart.plot(traces, *axes), caption, wide=True, height=380)
    return Section(f"Fatigue of {curve.material.name}", [figure])


def write_evaluation_page(path: Path, report: EvaluationReport, runs: Sequence[Run], curves: Sequence[Curve]) -> None:
    """One HTML file that works offline."""
    warnings = [(warning["code"], warning["message"]) for warning in report["warnings"]]
    sections = [
        Section("Findings", [Notes(list(findings(report)))]),
        Section("Warnings", [Notes(warnings, "warn")] if warnings else []),
        *(_run(run, *own) for run, own in zip(runs, by_run(report["steps"]), strict=True)),
        *map(_fatigue, curves),
    ]
    headline = {
        "Data": "simulated" if report["simulated"] else "measured",
        "Steps": str(len(report["steps"])),
        "Lives": str(sum(len(curve.lives) for curve in curves)),
        "Warnings": str(len(warnings) or "none"),
    }
    write_page(path, report["name"], "tests against the prediction", list(headline.items()), sections)
