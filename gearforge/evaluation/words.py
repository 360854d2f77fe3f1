"""An evaluation's figures in words, for the terminal and for its page."""

from collections.abc import Iterator, Sequence

from gearforge.evaluation.fatigue import SURVIVING
from gearforge.evaluation.report import EvaluationReport, FatigueEntry, FrictionEntry, MeanEntry, StepEntry

STEP_COLUMNS = "step", "N·m", "rpm", "min", "η, %", "μ", "°C", "predicted", "state"
_NONE = "–"


def step_cells(step: StepEntry) -> list[str]:
    """What stands under the `STEP_COLUMNS`. Of several temperatures it is the highest."""
    heat = max(step["temperatures"], key=lambda own: own["temperature"], default=None)
    friction = step["friction_by_losses"] or step["friction_by_heat"]
    return [
        str(step["step"]),
        "idle" if step["idle"] else f"{step['torque']:.3g}",
        f"{step['speed']:.0f}",
        f"{step['duration'] / 60:.0f}",
        _NONE if step["efficiency"] is None else f"{step['efficiency']:.2f}",
        f"{friction:.3f}" if friction else _NONE,
        f"{heat['temperature']:.1f}" if heat else _NONE,
        f"{heat['predicted']:.1f}" if heat and heat["predicted"] is not None else _NONE,
        heat["state"] if heat else _NONE,
    ]


def by_run(steps: Sequence[StepEntry]) -> Iterator[tuple[str, list[StepEntry]]]:
    """The steps of each run, under its title."""
    starts = [place for place, step in enumerate(steps) if step["step"] == 1]
    for start, end in zip(starts, [*starts[1:], len(steps)], strict=False):
        yield f"{steps[start]['sample']}: {steps[start]['log']}", list(steps[start:end])


def _mean(mean: MeanEntry) -> str:
    scatter = f" ± {mean['scatter']:.2g}" if mean["scatter"] is not None else ""
    return f"{mean['mean']:.3f}{scatter} in {mean['points']} step{'s' * (mean['points'] > 1)}"


def _friction(entry: FrictionEntry) -> str:
    ways = {"the losses": entry["by_losses"], "the temperatures": entry["by_heat"]}
    found = ", and ".join(f"{_mean(mean)} by {way}" for way, mean in ways.items() if mean)
    predicted = f"; the rating had {entry['predicted']:g}" if entry["predicted"] else ""
    return f"{' on '.join(entry['materials'])}, {entry['lubrication']}: {found}{predicted}"


def _fatigue(entry: FatigueEntry) -> str:
    if not (curve := entry["curve"]):
        return f"{entry['material']}: no curve"
    predicted = f"; the rating had {entry['predicted']:.3g}" if entry["predicted"] else ""
    return (
        f"{entry['material']} at {entry['temperature']:.0f} °C, from {curve['points']} broken teeth: for a million "
        f"cycles, half the gears survive a root stress of {curve['median']:.3g} MPa and {100 * SURVIVING:g} % survive "
        f"{curve['lower']:.3g}"
        f"{predicted}. The slope k is {curve['slope']:.1f} ± {curve['slope_error']:.1f}, and lives scatter by a factor "
        f"of {10 ** curve['scatter']:.2f}"
    )


def findings(report: EvaluationReport) -> Iterator[tuple[str, str]]:
    """Each with its label."""
    losses = report["losses"]
    if report["steps"]:
        taken = (
            f"{100 - losses['bearing_efficiency']:.3g} % for each bearing and {losses['seal_loss']:g} W for each seal"
        )
        yield "Losses", f"{taken} are taken off"
    yield from (("Friction", _friction(entry)) for entry in report["friction"])
    yield from (("Fatigue", _fatigue(entry)) for entry in report["fatigue"])
    yield from (("Material", f"{keys['name']}. {keys['source']}") for keys in report["materials"])
    yield from (("Note", note) for note in report["notes"])
